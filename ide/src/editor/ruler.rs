//! Converts between offsets and columns, without reading a row anew for each of its cursors.

use std::ops::Range;

use super::Text;
use super::glyph::{column_after, glyphs_from};

/// How many bytes of a row are read at a time.
const PIECE: usize = 64;

/// Measures rows of one unchanging text. It goes on from its last answer if that is on the way, so
/// questions from left to right read a row once. Columns count from the row's first byte.
#[derive(Clone, Copy, Default)]
pub struct Ruler {
    row_start: usize,
    offset: usize,
    column: usize,
}

impl Ruler {
    /// The column of `offset` in the row that starts at `row_start`.
    pub fn column_of(&mut self, text: &Text, row_start: usize, offset: usize) -> usize {
        if row_start != self.row_start || offset < self.offset {
            *self = Self::at_start(row_start);
        }
        self.column = column_after(self.column, &text.slice(self.offset..offset));
        self.offset = offset;
        self.column
    }

    /// The grapheme of `row` that covers a column, if the row reaches so far.
    pub fn offset_at(&mut self, text: &Text, row: &Range<usize>, column: usize) -> Option<usize> {
        if row.start != self.row_start || column < self.column {
            *self = Self::at_start(row.start);
        }
        while self.offset < row.end {
            let start = self.offset;
            let end = if start + PIECE < row.end {
                text.next_grapheme(text.snap(start + PIECE))
            } else {
                row.end
            };
            for glyph in glyphs_from(self.column, &text.slice(start..end)) {
                if column < glyph.column + glyph.width {
                    self.offset = start + glyph.offset;
                    return Some(self.offset);
                }
                self.column += glyph.width;
            }
            self.offset = end;
        }
        None
    }

    fn at_start(row_start: usize) -> Self {
        Self {
            row_start,
            offset: row_start,
            column: 0,
        }
    }
}
