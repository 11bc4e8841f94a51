//! A menu that has dropped down from the menu bar.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{Flow, Overlay, dismiss};
use crate::editor::width;
use crate::ui::actions::{Action, Actions, Menu};
use crate::ui::commands::{self, Command, Context};
use crate::ui::model::Model;
use crate::ui::terminal::{Canvas, Input};
use crate::ui::widgets::{ListAction, ListState};

pub struct OpenMenu {
    menu: Menu,
    commands: Vec<&'static Command>,
    list: ListState,
    area: Rect,
}

/// Where a menu's title stands on the top line, with a space on each side.
pub fn label_area(menu: Menu) -> Rect {
    let cells = |menu: Menu| menu.title().len() as u16 + 2;
    let x = Menu::ALL
        .into_iter()
        .take_while(|&other| other != menu)
        .map(cells)
        .sum();
    Rect::new(x, 0, cells(menu), 1)
}

impl OpenMenu {
    pub fn new(menu: Menu, context: Context) -> Self {
        let commands = commands::in_menu(menu);
        let mut list = ListState::default();
        list.choose(
            commands
                .iter()
                .position(|command| command.is_available(context))
                .unwrap_or(0),
        );
        Self {
            menu,
            commands,
            list,
            area: Rect::ZERO,
        }
    }

    /// The other menu that `input` leads to.
    fn neighbour(&self, input: Input) -> Option<Menu> {
        let beside = |step| Menu::ALL[(self.menu as usize + step) % Menu::ALL.len()];
        match input {
            Input::Key(key) if key.code == KeyCode::Right => Some(beside(1)),
            Input::Key(key) if key.code == KeyCode::Left => Some(beside(Menu::ALL.len() - 1)),
            Input::Key(key) => commands::menu_opened_by(key),
            Input::Pointer(pointer) if pointer.is_click() => Menu::ALL
                .into_iter()
                .find(|&menu| menu != self.menu && pointer.is_in(label_area(menu))),
            Input::Pointer(_) | Input::Paste(_) => None,
        }
    }
}

impl Overlay for OpenMenu {
    fn update(&mut self, input: Input, context: Context, out: &mut Actions) -> Flow {
        if let Some(menu) = self.neighbour(input) {
            *self = Self::new(menu, context);
            return Flow::Stay;
        }
        match input
            .within(self.area)
            .and_then(|input| self.list.update(input, self.commands.len()))
        {
            Some(ListAction::Activated(index)) => {
                let command = self.commands[index];
                out.push(Action::Command(command.title()));
                if command.is_available(context) {
                    Flow::Close
                } else {
                    Flow::Stay
                }
            }
            Some(_) => Flow::Stay,
            None => dismiss(input, self.area, context),
        }
    }

    fn draw(&mut self, context: Context, screen: &mut Canvas) {
        let theme = screen.theme;
        let keymap = &context.model.preferences.keymap;
        let count = self.commands.len();
        let label = label_area(self.menu);
        screen.within(label).tint(theme.chosen);

        let widest = self
            .commands
            .iter()
            .map(|command| width(command.title()) + width(&command.first_key(keymap)))
            .max();
        let columns = widest.unwrap_or(0) as u16 + 7;
        let x = label.x.min(screen.area().width.saturating_sub(columns));
        // A message on the bottom line stays in view.
        let room = screen
            .area()
            .height
            .saturating_sub(1 + u16::from(context.model.message.is_some()));
        let area = Rect::new(x, 1, columns, room.min(count as u16 + 2));
        let canvas = &mut screen.popup(area, "");
        self.area = canvas.area();
        self.list.draw(canvas, count, |row, index| {
            let command = self.commands[index];
            let (title, key) = if command.is_available(context) {
                (Style::new(), theme.key)
            } else {
                (theme.dim, theme.dim)
            };
            row.print_right(0, &format!("{} ", command.first_key(keymap)), key);
            row.print(1, 0, command.title(), title);
        });
        if self.list.visible(count, canvas.height()).end < count {
            screen.print(
                self.area.x.into(),
                self.area.bottom().into(),
                " ↓ more ",
                theme.key,
            );
        }
    }

    fn hints(&self, _: &Model) -> Vec<(&'static str, &'static str)> {
        vec![("←↑↓→", "move"), ("Enter", "run"), ("Esc", "close")]
    }
}
