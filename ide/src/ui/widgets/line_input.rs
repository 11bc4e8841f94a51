//! One line of text to type in, with the editor's own keys.

use ratatui::style::Style;

use crate::editor::{Document, Selection, glyphs};
use crate::ui::canvas::Canvas;
use crate::ui::input::Input;
use crate::ui::panes::edit_within_line;

pub struct LineInput {
    document: Document,
    /// The first column that shows.
    left: usize,
}

impl Default for LineInput {
    fn default() -> Self {
        Self::new("")
    }
}

impl LineInput {
    /// Starts with `text`, and the cursor after it.
    pub fn new(text: &str) -> Self {
        let mut input = Self {
            document: Document::new(""),
            left: 0,
        };
        input.update(Input::Paste(text));
        input
    }

    pub fn text(&self) -> String {
        self.document.text().to_string()
    }

    /// Selects everything, so that typing replaces it.
    pub fn select_all(&mut self) {
        self.document.select_line(0);
    }

    /// Tells whether the input was for it. A pointer is relative to the line's first cell.
    pub fn update(&mut self, input: Input) -> bool {
        match input {
            Input::Key(key) if key.ctrl && key.code.is_char('a') => self.select_all(),
            Input::Key(key) => return edit_within_line(&mut self.document, key, true),
            Input::Paste(text) => {
                let lines: Vec<_> = text
                    .split(['\r', '\n'])
                    .filter(|line| !line.is_empty())
                    .collect();
                self.document.paste(&lines.join(" "));
            }
            Input::Pointer(pointer) if pointer.is_click() && pointer.y == 0 => {
                let offset = self
                    .document
                    .text()
                    .offset_at(0, self.left.saturating_add_signed(pointer.x));
                self.document.select(Selection::at(offset));
            }
            Input::Pointer(_) => return false,
        }
        true
    }

    /// Draws on the canvas's first row.
    pub fn draw(&mut self, canvas: &mut Canvas) {
        let (text, selected) = (self.document.text(), self.document.selection().range());
        let cursor = text.column_of(self.document.cursor());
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
}
