//! What is selected in a view: one range or several, each with a cursor at one end.

use std::ops::Range;

/// The text between where selecting began and the cursor.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Selection {
    pub anchor: usize,
    pub cursor: usize,
    /// The column that moving up and down aims for, across shorter lines.
    pub(super) goal_column: Option<usize>,
}

/// At least one selection. They are in order, and none overlaps another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selections {
    all: Vec<Selection>,
    /// The index of the one that was added last, which the view follows.
    primary: usize,
}

impl Selection {
    pub fn new(anchor: usize, cursor: usize) -> Self {
        Self {
            anchor,
            cursor,
            goal_column: None,
        }
    }

    /// A cursor with nothing selected.
    pub fn at(offset: usize) -> Self {
        Self::new(offset, offset)
    }

    pub fn range(self) -> Range<usize> {
        self.anchor.min(self.cursor)..self.anchor.max(self.cursor)
    }

    pub fn is_empty(self) -> bool {
        self.anchor == self.cursor
    }

    /// The selection, aiming for no other column than its cursor's.
    pub(super) fn without_goal(self) -> Self {
        Self::new(self.anchor, self.cursor)
    }

    /// The selection with both its ends moved by `map`.
    pub(super) fn map(self, map: impl Fn(usize) -> usize) -> Self {
        Self {
            anchor: map(self.anchor),
            cursor: map(self.cursor),
            ..self
        }
    }
}

impl From<Range<usize>> for Selection {
    fn from(range: Range<usize>) -> Self {
        Self::new(range.start, range.end)
    }
}

impl Selections {
    /// Puts `all`, which is not empty, in order, and merges those that overlap or whose cursor
    /// borders on another.
    pub(super) fn new(mut all: Vec<Selection>, primary: usize) -> Self {
        let primary = all[primary].range();
        all.sort_by_key(|selection| selection.range().start);
        all.dedup_by(|next, kept| {
            let Range { start, end } = kept.range();
            let has_bare_cursor = kept.is_empty() || next.is_empty();
            let merges = next.range().start < end || next.range().start == end && has_bare_cursor;
            if merges && next.range().end > end {
                *kept = match next.cursor < next.anchor {
                    true => Selection::new(next.range().end, start),
                    false => Selection::new(start, next.range().end),
                };
            }
            merges
        });
        let primary = all.partition_point(|selection| selection.range().start <= primary.start) - 1;
        Self { all, primary }
    }

    pub fn all(&self) -> &[Selection] {
        &self.all
    }

    pub fn primary(&self) -> Selection {
        self.all[self.primary]
    }

    /// Those that overlap `range` or border on it.
    pub fn touching(&self, range: &Range<usize>) -> &[Selection] {
        let first = self
            .all
            .partition_point(|selection| selection.range().end < range.start);
        let end = self
            .all
            .partition_point(|selection| selection.range().start <= range.end);
        &self.all[first..end.max(first)]
    }

    /// What `change` makes of each, in order.
    pub(super) fn map(&self, change: impl FnMut(Selection) -> Selection) -> Self {
        Self::new(self.all.iter().copied().map(change).collect(), self.primary)
    }

    /// These and a new primary selection.
    pub(super) fn with(&self, added: Selection) -> Self {
        Self::new([&self.all[..], &[added]].concat(), self.all.len())
    }

    /// These, with another selection in place of the primary one.
    pub(super) fn with_primary(&self, primary: Selection) -> Self {
        let mut all = self.all.clone();
        all[self.primary] = primary;
        Self::new(all, self.primary)
    }
}

impl From<Selection> for Selections {
    fn from(selection: Selection) -> Self {
        Self {
            all: vec![selection],
            primary: 0,
        }
    }
}

impl From<Range<usize>> for Selections {
    fn from(range: Range<usize>) -> Self {
        Selection::from(range).into()
    }
}
