//! Asks for one line of text, and stays until the answer is good.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;

use super::{Flow, Overlay, dismiss};
use crate::ui::actions::{Actions, Prompt};
use crate::ui::commands::Context;
use crate::ui::model::Model;
use crate::ui::terminal::{Canvas, Input, wrap};
use crate::ui::widgets::LineInput;

const COLUMNS: usize = 56;

pub struct PromptBox {
    prompt: Prompt,
    answer: LineInput,
    area: Rect,
}

impl PromptBox {
    pub fn new(prompt: Prompt) -> Self {
        let answer = if prompt.is_selected {
            LineInput::offering(prompt.history, &prompt.offer)
        } else {
            LineInput::new(prompt.history, &prompt.offer)
        };
        Self {
            prompt,
            answer,
            area: Rect::ZERO,
        }
    }
}

impl Overlay for PromptBox {
    fn update(&mut self, input: Input, context: Context, out: &mut Actions) -> Flow {
        let histories = &context.model.histories;
        match input.code() {
            Some(KeyCode::Enter) => match (self.prompt.submit)(&self.answer.text()) {
                Ok(action) => {
                    out.push(self.answer.remember().then(action));
                    return Flow::Close;
                }
                Err(objection) => {
                    self.prompt.objection = Some(objection);
                    return Flow::Stay;
                }
            },
            Some(KeyCode::Up) => self.answer.recall(histories, -1),
            Some(KeyCode::Down) => self.answer.recall(histories, 1),
            _ if input
                .within(self.area)
                .is_some_and(|input| self.answer.update(input, histories)) => {}
            _ => return dismiss(input, self.area, context),
        }
        self.prompt.objection = None;
        Flow::Stay
    }

    fn draw(&mut self, _: Context, screen: &mut Canvas) {
        let (remark, style) = match &self.prompt.objection {
            Some(objection) => (objection, screen.theme.error),
            None => (&self.prompt.note, screen.theme.dim),
        };
        let mut lines = wrap(remark, COLUMNS.min(screen.width()).saturating_sub(4));
        lines.retain(|line| !line.is_empty());
        let mut area = screen.centred(COLUMNS, 3);
        area.height += lines.len().min(screen.height() / 2) as u16;
        let canvas = &mut screen.popup(area, &self.prompt.title);
        self.area = canvas.locate(1, 0, canvas.width().saturating_sub(2));
        self.answer.draw(&mut canvas.within(self.area));
        for (y, line) in (1..).zip(lines) {
            canvas.print(1, y, line, style);
        }
    }

    fn hints(&self, model: &Model) -> Vec<(&'static str, &'static str)> {
        let history = self
            .answer
            .has_history(&model.histories)
            .then_some(("↑↓", "history"));
        [("Enter", "confirm"), ("Esc", "cancel")]
            .into_iter()
            .chain(history)
            .collect()
    }
}
