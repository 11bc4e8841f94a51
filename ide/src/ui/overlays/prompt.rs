//! Asks for one line of text, and stays until the answer is good.

use std::error::Error;

use crossterm::event::KeyCode;
use ratatui::layout::Rect;

use super::{Flow, Overlay, dismiss, within};
use crate::ui::app::App;
use crate::ui::canvas::{Canvas, wrap};
use crate::ui::input::Input;
use crate::ui::widgets::LineInput;

type Outcome = Result<(), Box<dyn Error>>;
type Submit = dyn Fn(&mut App, &str) -> Outcome;

pub struct Prompt {
    title: String,
    answer: LineInput,
    submit: Box<Submit>,
    note: String,
    objection: Option<String>,
    area: Rect,
}

impl Prompt {
    /// An error from `submit` is shown under the answer, which can then be mended.
    pub fn new(
        title: impl Into<String>,
        answer: &str,
        submit: impl Fn(&mut App, &str) -> Outcome + 'static,
    ) -> Self {
        Self {
            title: title.into(),
            answer: LineInput::new(answer),
            submit: Box::new(submit),
            note: String::new(),
            objection: None,
            area: Rect::ZERO,
        }
    }

    /// Says under the answer what it should be.
    pub fn with_note(self, note: impl Into<String>) -> Self {
        Self {
            note: note.into(),
            ..self
        }
    }

    /// Starts with an objection to the answer that is offered.
    pub fn objecting(self, objection: String) -> Self {
        Self {
            objection: Some(format!("✗ {objection}")),
            ..self
        }
    }

    /// Lets typing replace the answer that is offered.
    pub fn selected(mut self) -> Self {
        self.answer.select_all();
        self
    }
}

impl Overlay for Prompt {
    fn update(&mut self, app: &mut App, input: Input) -> Flow {
        if matches!(input, Input::Key(key) if key.code == KeyCode::Enter) {
            let outcome = (self.submit)(app, &self.answer.text());
            self.objection = outcome.err().map(|error| error.to_string());
            return if self.objection.is_some() {
                Flow::Stay
            } else {
                Flow::Close
            };
        }
        if within(input, self.area).is_some_and(|input| self.answer.update(input)) {
            self.objection = None;
            return Flow::Stay;
        }
        dismiss(app, input, self.area)
    }

    fn draw(&mut self, _: &App, screen: &mut Canvas) {
        const COLUMNS: usize = 56;
        let (remark, style) = match &self.objection {
            Some(objection) => (objection, screen.theme.error),
            None => (&self.note, screen.theme.dim),
        };
        let mut lines = wrap(remark, COLUMNS.min(screen.width()).saturating_sub(4));
        lines.retain(|line| !line.is_empty());
        let mut area = screen.centred(COLUMNS, 3);
        area.height += lines.len().min(screen.height() / 2) as u16;
        let canvas = &mut screen.popup(area, &self.title);
        self.area = canvas.locate(1, 0, canvas.width().saturating_sub(2));
        self.answer.draw(&mut canvas.within(self.area));
        for (y, line) in (1..).zip(lines) {
            canvas.print(1, y, line, style);
        }
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        &[("Enter", "confirm"), ("Esc", "cancel")]
    }
}
