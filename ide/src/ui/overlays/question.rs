//! A message with a row of answers.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{Flow, Overlay};
use crate::editor::width;
use crate::ui::actions::{Action, Actions, InboxAction, Manner, Question};
use crate::ui::commands::Context;
use crate::ui::model::Model;
use crate::ui::terminal::{Canvas, Input, wrap};

const WIDTH: usize = 60;

pub struct QuestionBox {
    question: Question,
    chosen: usize,
    /// Whether a frame has shown the question.
    is_seen: bool,
    /// Where each answer was last drawn.
    buttons: Vec<Rect>,
}

impl QuestionBox {
    pub fn new(question: Question) -> Self {
        Self {
            question,
            chosen: 0,
            is_seen: false,
            buttons: Vec::new(),
        }
    }

    /// Whether input is typing, or was sent before the user could see the question.
    fn is_for_the_text(&self, input: Input) -> bool {
        match input {
            Input::Key(key) => {
                let edits = matches!(key.code, KeyCode::Backspace | KeyCode::Delete);
                !self.is_seen || edits || key.character().is_some()
            }
            Input::Paste(_) => true,
            Input::Pointer(_) => false,
        }
    }
}

impl Overlay for QuestionBox {
    fn update(&mut self, input: Input, _: Context, out: &mut Actions) -> Flow {
        if self.question.manner == Manner::Late && self.is_for_the_text(input) {
            let question = std::mem::replace(&mut self.question, Question::new("", ""));
            out.push(InboxAction::Add(question));
            return Flow::CloseAndPass;
        }
        let Question {
            choices, on_escape, ..
        } = &mut self.question;
        let answer = match input {
            Input::Key(key) => match key.code {
                KeyCode::Esc => {
                    out.push(std::mem::replace(&mut **on_escape, Action::NOTHING));
                    return Flow::Close;
                }
                KeyCode::Enter => Some(self.chosen),
                KeyCode::Left | KeyCode::Right | KeyCode::Tab => {
                    let step = if key.code == KeyCode::Left || key.shift {
                        choices.len() - 1
                    } else {
                        1
                    };
                    self.chosen = (self.chosen + step) % choices.len();
                    None
                }
                _ => {
                    let letter = key.character();
                    letter.and_then(|letter| {
                        choices
                            .iter()
                            .position(|(label, _)| label.starts_with(letter.to_ascii_uppercase()))
                    })
                }
            },
            Input::Pointer(pointer) if pointer.is_click() => self
                .buttons
                .iter()
                .position(|&button| pointer.is_in(button)),
            _ => None,
        };
        let Some(index) = answer else {
            return Flow::Stay;
        };
        let (_, action) = choices.swap_remove(index);
        out.push(action);
        Flow::Close
    }

    fn draw(&mut self, _: Context, screen: &mut Canvas) {
        let Question {
            title,
            message,
            choices,
            manner,
            ..
        } = &self.question;
        let lines = wrap(message, WIDTH.min(screen.width()).saturating_sub(4));
        let canvas = &mut screen.popup(screen.centred(WIDTH, lines.len() + 4), title);
        let last = canvas.height().saturating_sub(1);
        for (y, line) in lines.iter().enumerate().take(last) {
            canvas.print(1, y, line, Style::new());
        }
        self.is_seen = true;
        self.buttons.clear();
        let mut x = 1;
        for (index, (label, _)) in choices.iter().enumerate() {
            let label = format!("[ {label} ]");
            let button = &mut canvas.span(x, last, width(&label));
            self.buttons.push(button.area());
            x += button.print(0, 0, &label, Style::new()) + 2;
            if *manner == Manner::Asked {
                button.span(2, 0, 1).tint(Style::new().underlined());
            }
            if index == self.chosen {
                button.tint(button.theme.chosen);
            }
        }
    }

    fn hints(&self, _: &Model) -> Vec<(&'static str, &'static str)> {
        vec![("←→", "move"), ("Enter", "choose"), ("Esc", "cancel")]
    }
}
