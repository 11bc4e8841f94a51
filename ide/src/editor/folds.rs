//! The parts of a text that a view hides.

use std::ops::Range;

use super::{Bias, Text, Transaction};

/// Each fold runs from the end of the line that stands for it to the end of its last hidden line.
#[derive(Clone, Default)]
pub struct Folds {
    /// In the order of their starts. Of two that overlap, one lies within the other.
    all: Vec<Range<usize>>,
    /// Those of `all` that lie within no other.
    outermost: Vec<Range<usize>>,
}

impl Folds {
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// The outermost fold that hides `offset`.
    pub fn hiding(&self, offset: usize) -> Option<&Range<usize>> {
        let index = self.outermost.partition_point(|fold| fold.end < offset);
        self.outermost.get(index).filter(|fold| fold.start < offset)
    }

    /// The fold that follows the visible line that ends at `line_end`.
    pub fn after(&self, line_end: usize) -> Option<&Range<usize>> {
        self.hiding(line_end + 1)
            .filter(|fold| fold.start == line_end)
    }

    /// The folds that lie within `range`.
    pub fn within(&self, range: Range<usize>) -> impl Iterator<Item = &Range<usize>> {
        let first = self.all.partition_point(|fold| fold.start < range.start);
        self.all[first..]
            .iter()
            .take_while(move |fold| fold.start < range.end)
            .filter(move |fold| fold.end <= range.end)
    }

    /// Adds folds. One that only partly lies within an earlier fold is dropped.
    pub fn add(&mut self, folds: impl IntoIterator<Item = Range<usize>>) {
        self.all.extend(folds);
        self.all.sort_by_key(|fold| fold.start);
        self.all.dedup_by_key(|fold| fold.start);
        let mut enclosing_ends: Vec<usize> = Vec::new();
        self.retain(|fold| {
            while enclosing_ends.pop_if(|end| *end < fold.start).is_some() {}
            let nests = enclosing_ends.last().is_none_or(|&end| fold.end <= end);
            enclosing_ends.extend(nests.then_some(fold.end));
            nests
        });
    }

    /// Opens the folds that hide `offset`.
    pub fn reveal(&mut self, offset: usize) {
        if self.hiding(offset).is_some() {
            self.retain(|fold| offset <= fold.start || fold.end < offset);
        }
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }

    /// Moves the folds with an edit. A fold opens if the edit reaches into it or breaks its line
    /// at the end, so that no change is hidden.
    pub fn follow(&mut self, transaction: &Transaction) {
        self.retain(|fold| {
            let mut changes = transaction.touching(fold).iter();
            let is_changed = changes.any(|change| {
                change.range().end > fold.start || change.inserted.contains(['\r', '\n'])
            });
            *fold =
                transaction.map(fold.start, Bias::After)..transaction.map(fold.end, Bias::After);
            !is_changed
        });
    }

    /// Opens the folds that do not run from a line's end to a line's end, as when an edit has made
    /// one line end of a stray CR and the LF after it.
    pub fn keep_whole_lines(&mut self, text: &Text) {
        let ends_line = |offset| text.line_range(text.line_of(offset)).end == offset;
        self.retain(|fold| ends_line(fold.start) && ends_line(fold.end));
    }

    fn retain(&mut self, keep: impl FnMut(&mut Range<usize>) -> bool) {
        self.all.retain_mut(keep);
        self.outermost.clone_from(&self.all);
        self.outermost.dedup_by(|next, kept| next.start <= kept.end);
    }
}
