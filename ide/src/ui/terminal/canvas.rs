//! A rectangle of the screen to draw in. Nothing drawn can leave it, or hold a control character.

use std::cell::Cell;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::Style;
use ratatui::symbols::merge::MergeStrategy;
use solide_themes::Theme;

use crate::editor::{Glyph, glyphs, width};

/// Coordinates count from the canvas's own top left cell. Styles are laid over what is there.
pub struct Canvas<'a> {
    pub theme: &'a Theme,
    /// Whether keys go to what is drawn here.
    pub has_focus: bool,
    area: Rect,
    buffer: &'a mut Buffer,
    cursor: &'a Cell<Option<Position>>,
}

impl<'a> Canvas<'a> {
    /// The cells between two hints.
    pub const HINT_GAP: usize = 2;

    pub fn new(
        buffer: &'a mut Buffer,
        theme: &'a Theme,
        cursor: &'a Cell<Option<Position>>,
    ) -> Self {
        Self {
            theme,
            has_focus: false,
            area: buffer.area,
            buffer,
            cursor,
        }
    }

    /// Where the canvas is on the screen.
    pub fn area(&self) -> Rect {
        self.area
    }

    pub fn width(&self) -> usize {
        self.area.width.into()
    }

    pub fn height(&self) -> usize {
        self.area.height.into()
    }

    /// The part of this canvas that lies in an `area` of the screen.
    pub fn within(&mut self, area: Rect) -> Canvas<'_> {
        let area = if self.area.intersects(area) {
            self.area.intersection(area)
        } else {
            Rect::ZERO
        };
        Canvas {
            area,
            buffer: self.buffer,
            ..*self
        }
    }

    /// Where on the screen some cells of a row are.
    pub fn locate(&self, x: usize, y: usize, width: usize) -> Rect {
        if x >= self.width() || y >= self.height() {
            return Rect::ZERO;
        }
        Rect::new(
            self.area.x + x as u16,
            self.area.y + y as u16,
            width.min(self.width() - x) as u16,
            1,
        )
    }

    /// Some cells of a row, as a canvas.
    pub fn span(&mut self, x: usize, y: usize, width: usize) -> Canvas<'_> {
        self.within(self.locate(x, y, width))
    }

    pub fn row(&mut self, y: usize) -> Canvas<'_> {
        self.span(0, y, usize::MAX)
    }

    /// At most `count` whole rows from `y` on, as a canvas.
    pub fn rows(&mut self, y: usize, count: usize) -> Canvas<'_> {
        let height = count.min(self.height().saturating_sub(y)) as u16;
        self.within(Rect {
            height,
            ..self.locate(0, y, usize::MAX)
        })
    }

    /// Blanks the canvas.
    pub fn clear(&mut self, style: Style) {
        let mut blank = ratatui::buffer::Cell::EMPTY;
        blank.set_style(self.theme.text.patch(style));
        for row in self.area.rows().filter(|row| !row.is_empty()) {
            let start = self.buffer.index_of(row.x, row.y);
            self.buffer.content[start..][..row.width.into()].fill(blank.clone());
        }
        // A wide character just outside would reach in.
        for y in self.area.top()..self.area.bottom() {
            let outside = self
                .area
                .x
                .checked_sub(1)
                .and_then(|x| self.buffer.cell_mut((x, y)));
            if let Some(cell) = outside.filter(|cell| width(cell.symbol()) > 1) {
                cell.set_symbol(" ");
            }
        }
    }

    /// Lays a style over all that has been drawn.
    pub fn tint(&mut self, style: Style) {
        self.buffer.set_style(self.area, style);
    }

    /// Draws one line of text, ending in `…` if it is cut, and gives the column after it.
    pub fn print(&mut self, x: usize, y: usize, text: &str, style: Style) -> usize {
        let mut end = x;
        for glyph in glyphs(text) {
            if end + glyph.width > self.width() {
                self.mark_cut(y, style);
                return self.width().max(x);
            }
            self.put(end, y, &glyph, style);
            end += glyph.width;
        }
        end
    }

    /// Draws text against the right edge, and gives the column where it starts.
    pub fn print_right(&mut self, y: usize, text: &str, style: Style) -> usize {
        let x = self.width().saturating_sub(width(text));
        self.print(x, y, text, style);
        x
    }

    /// Draws a key with what it does on the first row, and gives the column for the next hint.
    pub fn print_hint(&mut self, x: usize, key: &str, label: &str) -> usize {
        let x = self.print(x, 0, key, self.theme.key);
        self.print(x + 1, 0, label, Style::new()) + Self::HINT_GAP
    }

    /// Draws a glyph, if all of it fits.
    pub fn put(&mut self, x: usize, y: usize, glyph: &Glyph, mut style: Style) {
        let cells = self.locate(x, y, glyph.width);
        if usize::from(cells.width) == glyph.width && !cells.is_empty() {
            if glyph.is_escape {
                style = style.patch(self.theme.control_character);
            }
            let cell = &mut self.buffer[cells.as_position()];
            if glyph.width == 1 && glyph.shown.len() == 1 {
                cell.set_symbol(&glyph.shown).set_style(style);
                return;
            }
            let under = cell.style();
            self.buffer
                .set_stringn(cells.x, cells.y, &glyph.shown, glyph.width, style);
            self.buffer.set_style(cells, under.patch(style));
        }
    }

    /// Ends a row with `…`.
    pub fn mark_cut(&mut self, y: usize, style: Style) {
        let mut last = self.span(self.width().saturating_sub(1), y, 1);
        if let Some(cell) = last.area.positions().next() {
            let under = last.buffer[cell].style();
            last.clear(under.patch(style));
            last.buffer[cell].set_symbol("…");
        }
    }

    /// Puts the terminal's cursor here, if this canvas has the focus.
    pub fn place_cursor(&mut self, x: usize, y: usize) {
        let cell = self.locate(x, y, 1);
        if self.has_focus && !cell.is_empty() {
            self.cursor.set(Some(cell.as_position()));
        }
    }

    /// Draws a line around the edge, joining any lines that are there.
    pub fn border(&mut self, style: Style) {
        let area = self.area;
        if area.width < 2 || area.height < 2 {
            return;
        }
        let style = self.theme.text.patch(style);
        let left = area.x;
        let right = area.right() - 1;
        let top = area.y;
        let bottom = area.bottom() - 1;
        let corners = [
            (left, top, "┌"),
            (right, top, "┐"),
            (left, bottom, "└"),
            (right, bottom, "┘"),
        ];
        let across = (left + 1..right).flat_map(|x| [(x, top, "─"), (x, bottom, "─")]);
        let down = (top + 1..bottom).flat_map(|y| [(left, y, "│"), (right, y, "│")]);
        for (x, y, symbol) in across.chain(down).chain(corners) {
            let cell = &mut self.buffer[(x, y)];
            cell.modifier = self.theme.text.add_modifier;
            match cell.symbol() {
                " " => cell.set_symbol(symbol),
                present if present == symbol => cell,
                _ => cell.merge_symbol(symbol, MergeStrategy::Exact),
            }
            .set_style(style);
        }
    }

    /// Draws a titled box over an `area` of the screen, and gives its inside.
    pub fn popup(&mut self, area: Rect, title: &str) -> Canvas<'_> {
        let mut outer = self.within(area);
        let theme = outer.theme;
        outer.clear(theme.popup);
        outer.border(theme.popup.patch(theme.border_focused));
        if !title.is_empty() {
            let room = outer.width().saturating_sub(2);
            outer
                .span(1, 0, room)
                .print(0, 0, &format!(" {title} "), theme.title);
        }
        let inside = outer.area.inner(Margin::new(1, 1));
        self.within(inside)
    }

    /// Room for a box of at most this size: centred, in the upper part of the canvas.
    pub fn centred(&self, width: usize, height: usize) -> Rect {
        let width = width.min(self.width()) as u16;
        let height = height.min(self.height()) as u16;
        let x = (self.area.width - width) / 2;
        let y = (self.area.height - height) / 3;
        Rect::new(self.area.x + x, self.area.y + y, width, height)
    }
}

/// Breaks text into lines of at most `columns` cells, at spaces where it can.
pub fn wrap(text: &str, columns: usize) -> Vec<&str> {
    let mut lines = Vec::new();
    for mut rest in text.split('\n') {
        while let Some(over) = glyphs(rest)
            .skip(1)
            .find(|glyph| glyph.column + glyph.width > columns)
        {
            let space = if over.shown == " " {
                Some(over.offset)
            } else {
                rest[..over.offset].rfind(' ')
            };
            let (line, after) = rest.split_at(space.filter(|&at| at > 0).unwrap_or(over.offset));
            lines.push(line);
            rest = after.trim_start_matches(' ');
        }
        lines.push(rest);
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::wrap;

    #[test]
    fn wrapping_prefers_spaces_and_always_advances() {
        assert_eq!(wrap("one two three\nfour", 7), ["one two", "three", "four"]);
        assert_eq!(wrap("abcde 漢字", 3), ["abc", "de", "漢", "字"]);
        assert_eq!(wrap("ab", 0), ["a", "b"]);
    }
}
