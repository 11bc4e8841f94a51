//! One line of text to type in, with the editor's own keys and a history.

use crossterm::event::KeyCode;
use ratatui::style::Style;

use super::{Histories, LineKey};
use crate::editor::typing::Pairing;
use crate::editor::{Document, Selection, View, editing, glyphs};
use crate::ui::actions::Action;
use crate::ui::terminal::{Canvas, Input};

pub struct LineInput {
    document: Document,
    view: View,
    /// The first column that shows.
    left: usize,
    /// The kind of line, which has a history of its own.
    kind: &'static str,
    /// The index of the line that is recalled from the history, and what had been typed before.
    recalled: Option<(usize, String)>,
}

impl LineInput {
    /// Starts with `text`, and the cursor after it.
    pub fn new(kind: &'static str, text: &str) -> Self {
        let document = Document::new("");
        let mut input = Self {
            view: View::new(&document),
            document,
            left: 0,
            kind,
            recalled: None,
        };
        input.paste(text);
        input
    }

    /// Starts with `text` selected, so that typing replaces it.
    pub fn offering(kind: &'static str, text: &str) -> Self {
        let mut input = Self::new(kind, text);
        input.select_all();
        input
    }

    pub fn text(&self) -> String {
        self.document.text().to_string()
    }

    pub fn has_history(&self, histories: &Histories) -> bool {
        !histories.of(self.kind).is_empty()
    }

    /// The hint at the history, for a line beside which the plain arrows mean something else.
    pub fn history_hint(&self, histories: &Histories) -> Option<(&'static str, &'static str)> {
        self.has_history(histories)
            .then_some(("Ctrl+↑↓", "history"))
    }

    /// The action that adds the text to the history.
    pub fn remember(&self) -> Action {
        Action::Remember(self.kind, self.text())
    }

    /// Tells whether the input was for it. A pointer is relative to the line's first cell.
    pub fn update(&mut self, input: Input, histories: &Histories) -> bool {
        match input {
            Input::Key(key) if key.ctrl && key.code.is_char('a') => self.select_all(),
            Input::Key(key) if key.ctrl && key.code == KeyCode::Up => self.recall(histories, -1),
            Input::Key(key) if key.ctrl && key.code == KeyCode::Down => self.recall(histories, 1),
            Input::Key(key) => match LineKey::of(key) {
                Some(key) => key.apply(&mut self.document, &mut self.view, Pairing::Off),
                None => return false,
            },
            Input::Paste(text) => self.paste(text),
            Input::Pointer(pointer) if pointer.is_click() && pointer.y == 0 => {
                let offset = self
                    .document
                    .text()
                    .offset_at(0, self.left.saturating_add_signed(pointer.x));
                self.view.select(&self.document, Selection::at(offset));
            }
            Input::Pointer(_) => return false,
        }
        true
    }

    /// Takes on the line before or after this one in the history. After the latest comes what had
    /// been typed.
    pub fn recall(&mut self, histories: &Histories, step: isize) {
        let lines = histories.of(self.kind);
        let (index, draft) = self.recalled.take().unwrap_or_else(|| {
            // The latest line may be on offer already.
            let is_latest = step < 0 && lines.last() == Some(&self.text());
            (lines.len() - usize::from(is_latest), self.text())
        });
        let index = index.saturating_add_signed(step);
        *self = Self::new(self.kind, lines.get(index).unwrap_or(&draft));
        self.recalled = (index < lines.len()).then_some((index, draft));
    }

    /// Draws on the canvas's first row.
    pub fn draw(&mut self, canvas: &mut Canvas) {
        let text = self.document.text();
        let selected = self.view.selection().range();
        let cursor = text.column_of(self.view.cursor());
        self.left = (cursor + 1).saturating_sub(canvas.width()).min(cursor);
        for glyph in glyphs(&text.line(0))
            .skip_while(|glyph| glyph.column < self.left)
            .take(canvas.width())
        {
            let style = if selected.contains(&glyph.offset) {
                canvas.theme.selection
            } else {
                Style::new()
            };
            canvas.put(glyph.column - self.left, 0, &glyph, style);
        }
        canvas.place_cursor(cursor - self.left, 0);
    }

    fn select_all(&mut self) {
        self.view
            .select(&self.document, 0..self.document.text().len());
    }

    fn paste(&mut self, text: &str) {
        let lines = Vec::from_iter(text.split(['\r', '\n']).filter(|line| !line.is_empty()));
        editing::paste(&mut self.document, &mut self.view, &lines.join(" "));
    }
}
