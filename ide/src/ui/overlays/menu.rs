//! A menu that has dropped down from the menu bar.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{Flow, Overlay, dismiss, within};
use crate::editor::width;
use crate::ui::app::App;
use crate::ui::canvas::Canvas;
use crate::ui::commands::Menu;
use crate::ui::input::Input;
use crate::ui::route::Hotspot;
use crate::ui::widgets::{ListAction, ListState};

pub struct OpenMenu {
    menu: Menu,
    list: ListState,
    area: Rect,
}

impl OpenMenu {
    pub fn new(menu: Menu, app: &App) -> Self {
        let mut list = ListState::default();
        let first = menu
            .commands()
            .iter()
            .position(|command| command.is_available(app));
        list.choose(first.unwrap_or(0));
        Self {
            menu,
            list,
            area: Rect::ZERO,
        }
    }

    /// The other menu that `input` leads to.
    fn neighbour(&self, app: &App, input: Input) -> Option<Menu> {
        let beside = |step| Menu::ALL[(self.menu as usize + step) % Menu::ALL.len()];
        match input {
            Input::Key(key) if key.code == KeyCode::Right => Some(beside(1)),
            Input::Key(key) if key.code == KeyCode::Left => Some(beside(Menu::ALL.len() - 1)),
            Input::Key(key) => Menu::opened_by(key),
            Input::Pointer(pointer) => match app.mouse.hotspot_at(pointer) {
                Some(Hotspot::Menu(menu)) if pointer.is_click() && menu != self.menu => Some(menu),
                _ => None,
            },
            Input::Paste(_) => None,
        }
    }
}

impl Overlay for OpenMenu {
    fn update(&mut self, app: &mut App, input: Input) -> Flow {
        if let Some(menu) = self.neighbour(app, input) {
            *self = Self::new(menu, app);
            return Flow::Stay;
        }
        let commands = self.menu.commands();
        match within(input, self.area).and_then(|input| self.list.update(input, commands.len())) {
            Some(ListAction::Activated(index)) if commands[index].is_available(app) => {
                commands[index].run_if_available(app);
                Flow::Close
            }
            Some(_) => Flow::Stay,
            None => dismiss(app, input, self.area),
        }
    }

    fn draw(&mut self, app: &App, screen: &mut Canvas) {
        let theme = screen.theme;
        let mut hotspots = app.mouse.hotspots.iter();
        let label = hotspots
            .find(|(_, hotspot)| matches!(hotspot, Hotspot::Menu(menu) if *menu == self.menu));
        let label = label.map_or(Rect::ZERO, |&(area, _)| area);
        screen.within(label).tint(theme.chosen);

        let commands = self.menu.commands();
        let widest = commands
            .iter()
            .map(|command| width(command.title) + width(&command.first_key(app)))
            .max();
        let columns = widest.unwrap_or(0) as u16 + 7;
        let x = label.x.min(screen.area().width.saturating_sub(columns));
        let canvas = &mut screen.popup(Rect::new(x, 1, columns, commands.len() as u16 + 2), "");
        self.area = canvas.area();
        self.list.draw(canvas, commands.len(), |row, index| {
            let command = &commands[index];
            let (title, key) = if command.is_available(app) {
                (Style::new(), theme.key)
            } else {
                (theme.dim, theme.dim)
            };
            row.print_right(0, &format!("{} ", command.first_key(app)), key);
            row.print(1, 0, command.title, title);
        });
        if self.list.visible(commands.len(), canvas.height()).end < commands.len() {
            let (x, y) = (self.area.x.into(), self.area.bottom().into());
            screen.print(x, y, " ↓ more ", theme.key);
        }
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        &[("←↑↓→", "move"), ("Enter", "run"), ("Esc", "close")]
    }
}
