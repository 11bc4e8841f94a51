//! Edits as values: they invert, and say where a position goes.

use std::ops::Range;

use super::{Text, diff};

/// Where changes are closer together than so many bytes on average, it is quicker to copy all the
/// text between them than to seek each in the rope.
const DENSE: usize = 512;

/// Replacements that happen together, in order of position and without overlap.
#[derive(Clone, Debug, Default)]
pub struct Transaction(Vec<Change>);

/// One replacement.
#[derive(Clone, Debug)]
pub struct Change {
    /// Where it starts in the text before the whole transaction.
    pub start: usize,
    /// Where it starts in the text after the whole transaction.
    new_start: usize,
    pub removed: String,
    pub inserted: String,
}

/// Where a position goes when text is inserted exactly at it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bias {
    Before,
    After,
}

impl Change {
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.removed.len()
    }
}

impl Transaction {
    /// Replaces ranges of `text`, which must be in order and must not overlap.
    pub fn new(
        text: &Text,
        replacements: impl IntoIterator<Item = (Range<usize>, String)>,
    ) -> Self {
        let replacements = Vec::from_iter(replacements);
        let copy = dense_span(replacements.iter().map(|(range, _)| range.clone()))
            .map(|span| (span.start, text.slice(span)));
        let mut transaction = Self::default();
        for (range, inserted) in replacements {
            match &copy {
                Some((start, copy)) => transaction.push(
                    range.start,
                    &copy[range.start - start..range.end - start],
                    inserted,
                ),
                None => transaction.push(range.start, &text.slice(range), inserted),
            }
        }
        transaction
    }

    /// Turns `old` into `new` line by line, so that positions stay with their lines.
    pub fn diff(old: &str, new: &str) -> Self {
        let mut transaction = Self::default();
        if old == new {
            return transaction;
        }
        let old_starts = line_starts(old);
        let new_starts = line_starts(new);
        let mut replace = |removed: Range<usize>, inserted: Range<usize>| {
            let start = old_starts[removed.start];
            let inserted = &new[new_starts[inserted.start]..new_starts[inserted.end]];
            transaction.push(start, &old[start..old_starts[removed.end]], inserted.into());
        };
        for hunk in diff::hunks(old, new) {
            let from = hunk.old.start;
            let to = hunk.new.start;
            let paired = hunk.old.len().min(hunk.new.len());
            for line in 0..paired {
                replace(from + line..from + line + 1, to + line..to + line + 1);
            }
            replace(from + paired..hunk.old.end, to + paired..hunk.new.end);
        }
        transaction
    }

    pub fn changes(&self) -> &[Change] {
        &self.0
    }

    /// The changes that overlap `range` or border on it.
    pub(super) fn touching(&self, range: &Range<usize>) -> &[Change] {
        let first = self
            .0
            .partition_point(|change| change.range().end < range.start);
        let end = self.0.partition_point(|change| change.start <= range.end);
        &self.0[first..end]
    }

    /// Whether the byte at `offset` is removed or replaced.
    pub(super) fn removes(&self, offset: usize) -> bool {
        self.touching(&(offset..offset))
            .iter()
            .any(|change| change.range().contains(&offset))
    }

    /// The transaction that undoes this one.
    pub fn inverted(&self) -> Self {
        let invert = |change: &Change| Change {
            start: change.new_start,
            new_start: change.start,
            removed: change.inserted.clone(),
            inserted: change.removed.clone(),
        };
        Self(self.0.iter().map(invert).collect())
    }

    /// Where `position` is afterwards. One in replaced text goes to the replacement's start.
    pub fn map(&self, position: usize, bias: Bias) -> usize {
        let passed = self.0.partition_point(|change| {
            change.start < position || change.start == position && bias == Bias::After
        });
        let Some(last) = self.0[..passed].last() else {
            return position;
        };
        match position.checked_sub(last.range().end) {
            Some(distance) => last.new_start + last.inserted.len() + distance,
            None => last.new_start,
        }
    }

    /// Where `range` is afterwards. Text that is inserted at its ends stays outside.
    pub(super) fn map_range(&self, range: &Range<usize>) -> Range<usize> {
        let start = self.map(range.start, Bias::After);
        start..self.map(range.end, Bias::Before).max(start)
    }

    pub(super) fn apply_to(&self, text: &mut Text) {
        let Some(span) = dense_span(self.0.iter().map(Change::range)) else {
            // From the back, so that the earlier positions stay true.
            for change in self.0.iter().rev() {
                text.replace(change.range(), &change.inserted);
            }
            return;
        };
        let old = text.slice(span.clone());
        let mut new = String::with_capacity(old.len());
        let mut copied = span.start;
        for change in &self.0 {
            new += &old[copied - span.start..change.start - span.start];
            new += &change.inserted;
            copied = change.range().end;
        }
        text.replace(span, &new);
    }

    /// Adds a change after the others, unless it would change nothing.
    fn push(&mut self, start: usize, removed: &str, inserted: String) {
        if removed != inserted {
            let new_start = self.0.last().map_or(start, |last| {
                last.new_start + last.inserted.len() + start - last.range().end
            });
            self.0.push(Change {
                start,
                new_start,
                removed: removed.into(),
                inserted,
            });
        }
    }
}

/// All from the first of some ranges to the last, if there are several and they lie close together.
fn dense_span(
    mut ranges: impl DoubleEndedIterator<Item = Range<usize>> + ExactSizeIterator,
) -> Option<Range<usize>> {
    let count = ranges.len();
    let span = ranges.next()?.start..ranges.next_back()?.end;
    (span.len() < count * DENSE).then_some(span)
}

/// Where each line starts, and then where the text ends.
fn line_starts(text: &str) -> Vec<usize> {
    let ends = text.split_inclusive('\n').scan(0, |end, line| {
        *end += line.len();
        Some(*end)
    });
    std::iter::once(0).chain(ends).collect()
}
