//! How a text's lines become rows of the screen: folded lines get none, and wrapped ones several.

use std::cell::RefCell;
use std::ops::Range;

use super::folds::Folds;
use super::ruler::Ruler;
use super::{Text, glyphs, width};

/// How much further than its line a wrapped row is indented.
const HANGING_INDENT: usize = 2;

/// A line, or a part of a wrapped line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    pub line: usize,
    /// Its bytes, without a line end.
    pub range: Range<usize>,
    /// How many blank cells stand before its text.
    pub indent: usize,
    pub starts_line: bool,
    pub ends_line: bool,
    /// How many lines are folded away after it.
    pub folded_lines: usize,
}

/// The rows of a text, worked out line by line as they are asked for.
pub struct Rows<'a> {
    text: &'a Text,
    folds: &'a Folds,
    wrap_width: Option<usize>,
    /// The rows of the line that was last asked about.
    last_line: RefCell<Vec<Row>>,
    column_ruler: RefCell<Ruler>,
    offset_ruler: RefCell<Ruler>,
}

impl Row {
    /// Whether a cursor at `offset` stands in this row.
    pub fn holds(&self, offset: usize) -> bool {
        self.range.contains(&offset) || self.ends_line && offset == self.range.end
    }

    /// The column of an offset that the row holds.
    pub fn column_of(&self, text: &Text, offset: usize) -> usize {
        self.column_by(&mut Ruler::default(), text, offset)
    }

    /// The grapheme that covers a column, or else the last place that the row holds.
    pub fn offset_at(&self, text: &Text, column: usize) -> usize {
        self.offset_by(&mut Ruler::default(), text, column)
    }

    fn column_by(&self, ruler: &mut Ruler, text: &Text, offset: usize) -> usize {
        self.indent + ruler.column_of(text, self.range.start, offset)
    }

    fn offset_by(&self, ruler: &mut Ruler, text: &Text, column: usize) -> usize {
        match ruler.offset_at(text, &self.range, column.saturating_sub(self.indent)) {
            Some(offset) => offset,
            None if self.ends_line => self.range.end,
            None => text.previous_grapheme(self.range.end),
        }
    }
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a Text, folds: &'a Folds, wrap_width: Option<usize>) -> Self {
        Self {
            text,
            folds,
            wrap_width,
            last_line: RefCell::default(),
            column_ruler: RefCell::default(),
            offset_ruler: RefCell::default(),
        }
    }

    pub fn text(&self) -> &Text {
        self.text
    }

    /// The row that holds `offset`, or that stands for the fold that hides it.
    pub fn at(&self, offset: usize) -> Row {
        let offset = self.folds.hiding(offset).map_or(offset, |fold| fold.start);
        let line = self.text.line_of(offset);
        let mut rows = self.last_line.borrow_mut();
        if rows.first().is_none_or(|row| row.line != line) {
            *rows = self.of_line(line);
        }
        rows[rows.partition_point(|row| row.range.start <= offset) - 1].clone()
    }

    /// [`Row::column_of`], for asking about many cursors in order.
    pub fn column_of(&self, row: &Row, offset: usize) -> usize {
        row.column_by(&mut self.column_ruler.borrow_mut(), self.text, offset)
    }

    /// [`Row::offset_at`], for asking about many cursors in order.
    pub fn offset_at(&self, row: &Row, column: usize) -> usize {
        row.offset_by(&mut self.offset_ruler.borrow_mut(), self.text, column)
    }

    pub fn next(&self, row: &Row) -> Option<Row> {
        if !row.ends_line {
            return Some(self.at(row.range.end));
        }
        let line = row.line + row.folded_lines + 1;
        (line < self.text.line_count()).then(|| self.at(self.text.line_start(line)))
    }

    pub fn previous(&self, row: &Row) -> Option<Row> {
        match row.starts_line {
            true => Some(self.at(self.text.line_range(row.line.checked_sub(1)?).end)),
            false => Some(self.at(row.range.start - 1)),
        }
    }

    /// The row so far below another, or as far as the text goes.
    pub fn step(&self, mut row: Row, down: isize) -> Row {
        if self.wrap_width.is_none() && self.folds.is_empty() {
            return self.at(self.text.line_start(row.line.saturating_add_signed(down)));
        }
        for _ in 0..down.unsigned_abs() {
            match if down < 0 {
                self.previous(&row)
            } else {
                self.next(&row)
            } {
                Some(neighbour) => row = neighbour,
                None => break,
            }
        }
        row
    }

    fn of_line(&self, line: usize) -> Vec<Row> {
        let range = self.text.line_range(line);
        let folded_lines = self
            .folds
            .after(range.end)
            .map_or(0, |fold| self.text.line_of(fold.end) - line);
        let mut last = Row {
            line,
            range: range.clone(),
            indent: 0,
            starts_line: true,
            ends_line: true,
            folded_lines,
        };
        let mut rows = Vec::new();
        if let Some(columns) = self.wrap_width {
            let content = self.text.slice(range.clone());
            let indentation = width(&self.text.slice(self.text.indentation(line)));
            let indent = (indentation + HANGING_INDENT).min(columns / 2);
            while let Some(length) = break_in(
                &content[last.range.start - range.start..],
                columns - last.indent,
            ) {
                let end = last.range.start + length;
                rows.push(Row {
                    range: last.range.start..end,
                    ends_line: false,
                    folded_lines: 0,
                    ..last
                });
                last = Row {
                    range: end..range.end,
                    indent,
                    starts_line: false,
                    ..last
                };
            }
        }
        rows.push(last);
        rows
    }
}

/// Where to break `text` so that the first part fits in `columns`: after a space if there is one
/// beyond the indentation. `None` if all of it fits.
fn break_in(text: &str, columns: usize) -> Option<usize> {
    let mut after_space = None;
    let mut has_word = false;
    let mut follows_space = false;
    let mut filled = 0;
    for glyph in glyphs(text) {
        let is_space = glyph.shown.starts_with(' ');
        if has_word && follows_space && !is_space {
            after_space = Some(glyph.offset);
        }
        // A space that ends a row may take the column that is kept for a cursor at the line's end.
        let may_hang = is_space && glyph.offset + 1 < text.len();
        if glyph.offset > 0 && glyph.column + glyph.width > columns + usize::from(may_hang) {
            return after_space.or(Some(glyph.offset));
        }
        has_word |= !is_space;
        follows_space = is_space;
        filled += glyph.width;
    }
    // A last glyph that is wider than a row leaves no room for a cursor after it.
    (filled > columns).then_some(text.len())
}
