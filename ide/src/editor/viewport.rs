//! Which part of a text shows, and how that follows the cursor.

use super::rows::{Row, Rows};
use super::{Bias, Execution, Transaction};

/// So many columns of a paused expression are brought into view, which is enough to tell it by.
const GLIMPSE: usize = 10;
/// A scroll by more rows than this is a jump, after which the cursor is put in the middle.
const LONGEST_STEP: usize = 2;

/// The room that a text is drawn in, without the gutter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TextArea {
    pub width: usize,
    pub height: usize,
    pub wraps_lines: bool,
}

#[derive(Clone, Default)]
pub struct Viewport {
    /// An offset in the first row that shows.
    top: usize,
    left: usize,
    area: TextArea,
    /// Whether the next frame leaves the cursor where it is, which the wheel may have put out of sight.
    is_settled: bool,
}

impl TextArea {
    /// The columns that a wrapped row may fill. One is left for a cursor at its end.
    pub(super) fn wrap_width(self) -> Option<usize> {
        (self.wraps_lines && self.width > 2).then(|| self.width - 1)
    }
}

impl Viewport {
    pub fn top(&self) -> usize {
        self.top
    }

    pub fn left(&self) -> usize {
        self.left
    }

    pub fn area(&self) -> TextArea {
        self.area
    }

    pub fn follow_cursor(&mut self) {
        self.is_settled = false;
    }

    /// Keeps the same text at the top across an edit.
    pub fn follow(&mut self, transaction: &Transaction) {
        self.top = transaction.map(self.top, Bias::Before);
    }

    pub fn scroll(&mut self, rows: &Rows, columns: isize, down: isize) {
        if !self.area.wraps_lines {
            self.left = self.left.saturating_add_signed(columns);
        }
        self.top = rows.step(rows.at(self.top), down).range.start;
    }

    pub fn fit(
        &mut self,
        rows: &Rows,
        area: TextArea,
        cursor: usize,
        execution: Option<&Execution>,
    ) {
        let was_resized =
            area.height != self.area.height || area.wrap_width() != self.area.wrap_width();
        let was_narrowed = area.width < self.area.width;
        self.area = area;
        let execution = execution.filter(|execution| execution.range.contains(&cursor));
        if !std::mem::replace(&mut self.is_settled, true) || was_resized {
            self.top = self.top_for(rows, cursor, execution.is_some());
            self.left = self.left_for(rows, cursor, execution);
        } else if was_narrowed {
            self.left = self.left_for(rows, cursor, execution);
        }
        // No room is left empty below the text while there is text above.
        let last_row = self.height() - 1;
        let bottom = rows.step(rows.at(self.top), last_row);
        self.top = rows.step(bottom, -last_row).range.start;
    }

    fn height(&self) -> isize {
        self.area.height.max(1) as isize
    }

    /// A step scrolls as little as it can. After a jump, the place is shown in its context.
    fn top_for(&self, rows: &Rows, cursor: usize, is_stepping: bool) -> usize {
        let cursor_row = rows.at(cursor);
        // Whoever steps through a program wants to see the whole line, and what comes next.
        let whole_line = self.rows_of_line(rows, &cursor_row).filter(|_| is_stepping);
        let (first, count) = whole_line.unwrap_or((cursor_row, 1));
        let spare = self.height() - count;
        let margin = if is_stepping {
            (self.height() / 4).min(2).min(spare / 2)
        } else {
            0
        };
        let above = |distance: isize| rows.step(first.clone(), -distance).range.start;
        let top = rows.at(self.top);
        let nearest = top
            .range
            .start
            .max(above(spare - margin))
            .min(above(margin));
        let reach = LONGEST_STEP as isize + count - 1;
        let near = rows.step(top.clone(), -reach).range.start..=rows.step(top, reach).range.start;
        if near.contains(&nearest) {
            nearest
        } else {
            above((spare + 1) / 2)
        }
    }

    /// The first row of a row's line and the number of its rows, if they all fit.
    fn rows_of_line(&self, rows: &Rows, row: &Row) -> Option<(Row, isize)> {
        let first = rows.at(rows.text().line_start(row.line));
        let mut own =
            std::iter::successors(Some(first.clone()), |row| rows.next(row)).take(self.area.height);
        let last = own.position(|row| row.ends_line)?;
        Some((first, last as isize + 1))
    }

    fn left_for(&self, rows: &Rows, cursor: usize, execution: Option<&Execution>) -> usize {
        if self.area.wrap_width().is_some() {
            return 0;
        }
        let text = rows.text();
        let column = text.column_of(cursor);
        let last = execution.map_or(column, |execution| {
            let end = execution.range.end.min(rows.at(cursor).range.end);
            text.column_of(end)
                .saturating_sub(1)
                .clamp(column, column + GLIMPSE)
        });
        let columns = self.area.width.saturating_sub(2);
        if last <= columns {
            0
        } else {
            self.left.max(last - columns).min(column)
        }
    }
}
