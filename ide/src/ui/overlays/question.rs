//! A message with a row of answers. The first is chosen at the start, so it must be harmless.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{Flow, Overlay};
use crate::editor::width;
use crate::ui::app::App;
use crate::ui::canvas::{Canvas, wrap};
use crate::ui::input::Input;

const WIDTH: usize = 60;

pub struct Question {
    title: &'static str,
    message: String,
    choices: Vec<Choice>,
    chosen: usize,
    takes_letters: bool,
}

struct Choice {
    label: &'static str,
    action: Box<dyn FnOnce(&mut App)>,
    area: Rect,
}

impl Question {
    pub fn new(title: &'static str, message: String) -> Self {
        Self {
            title,
            message,
            choices: Vec::new(),
            chosen: 0,
            takes_letters: true,
        }
    }

    /// A message that can only be acknowledged.
    pub fn notice(title: &'static str, message: String) -> Self {
        Self::new(title, message).choice("OK", |_| {})
    }

    /// Adds an answer. Its first letter is its key.
    pub fn choice(mut self, label: &'static str, action: impl FnOnce(&mut App) + 'static) -> Self {
        self.choices.push(Choice {
            label,
            action: Box::new(action),
            area: Rect::ZERO,
        });
        self
    }

    /// Adds the answer that does what Esc does: nothing.
    pub fn cancel(self) -> Self {
        self.choice("Cancel", |_| {})
    }

    /// For a question that may appear while the user is typing: letters do not answer it.
    pub fn unprompted(self) -> Self {
        Self {
            takes_letters: false,
            ..self
        }
    }
}

impl Overlay for Question {
    fn update(&mut self, app: &mut App, input: Input) -> Flow {
        let count = self.choices.len();
        let answer = match input {
            Input::Key(key) => match key.code {
                KeyCode::Esc => return Flow::Close,
                KeyCode::Enter => Some(self.chosen),
                KeyCode::Left | KeyCode::Right | KeyCode::Tab => {
                    let step = if key.code == KeyCode::Left || key.shift {
                        count - 1
                    } else {
                        1
                    };
                    self.chosen = (self.chosen + step) % count;
                    None
                }
                _ => key
                    .character()
                    .filter(|_| self.takes_letters)
                    .and_then(|letter| {
                        let is_its_key =
                            |choice: &Choice| choice.label.starts_with(letter.to_ascii_uppercase());
                        self.choices.iter().position(is_its_key)
                    }),
            },
            Input::Pointer(pointer) if pointer.is_click() => self
                .choices
                .iter()
                .position(|choice| pointer.is_in(choice.area)),
            _ => None,
        };
        let Some(index) = answer else {
            return Flow::Stay;
        };
        (self.choices.swap_remove(index).action)(app);
        Flow::Close
    }

    fn draw(&mut self, _: &App, screen: &mut Canvas) {
        let lines = wrap(&self.message, WIDTH.min(screen.width()).saturating_sub(4));
        let canvas = &mut screen.popup(screen.centred(WIDTH, lines.len() + 4), self.title);
        let last = canvas.height().saturating_sub(1);
        for (y, line) in lines.iter().enumerate().take(last) {
            canvas.print(1, y, line, Style::new());
        }
        let mut x = 1;
        for (index, choice) in self.choices.iter_mut().enumerate() {
            let label = format!("[ {} ]", choice.label);
            choice.area = canvas.locate(x, last, width(&label));
            let button = &mut canvas.within(choice.area);
            x += button.print(0, 0, &label, Style::new()) + 2;
            if self.takes_letters {
                button.span(2, 0, 1).tint(Style::new().underlined());
            }
            if index == self.chosen {
                button.tint(button.theme.chosen);
            }
        }
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        &[("←→", "move"), ("Enter", "choose"), ("Esc", "cancel")]
    }
}
