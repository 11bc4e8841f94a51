//! Edits as values: they invert, and say where a position goes.

use std::ops::Range;
use std::time::{Duration, Instant};

use similar::{Algorithm, DiffTag};

use super::Text;

/// Replacements that happen together, in order of position and without overlap.
#[derive(Clone, Debug, Default)]
pub struct Transaction(Vec<Change>);

/// One replacement. `start` is a position in the text before the whole transaction.
#[derive(Clone, Debug)]
pub struct Change {
    pub start: usize,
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
        let changes = replacements.into_iter().map(|(range, inserted)| Change {
            start: range.start,
            removed: text.slice(range).into_owned(),
            inserted,
        });
        Self(
            changes
                .filter(|change| change.removed != change.inserted)
                .collect(),
        )
    }

    /// Turns `text` into `new` line by line, so that positions stay with their lines.
    pub fn diff(text: &Text, new: &str) -> Self {
        /// After this, the rest of the difference is found coarsely.
        const PATIENCE: Duration = Duration::from_millis(200);
        let old = text.to_string();
        let old: Vec<_> = old.split_inclusive('\n').collect();
        let new: Vec<_> = new.split_inclusive('\n').collect();
        let deadline = Some(Instant::now() + PATIENCE);
        let mut replacements = Vec::new();
        let (mut from, mut to) = (0, 0);
        for step in similar::capture_diff_slices_deadline(Algorithm::Myers, &old, &new, deadline) {
            let (from_end, to_end) = (from + step.old_range().len(), to + step.new_range().len());
            if step.tag() != DiffTag::Equal {
                while from < from_end && to < to_end {
                    replacements.push((
                        text.line_start(from)..text.line_start(from + 1),
                        new[to].to_owned(),
                    ));
                    (from, to) = (from + 1, to + 1);
                }
                replacements.push((
                    text.line_start(from)..text.line_start(from_end),
                    new[to..to_end].concat(),
                ));
            }
            (from, to) = (from_end, to_end);
        }
        Self::new(text, replacements)
    }

    pub fn changes(&self) -> &[Change] {
        &self.0
    }

    /// The transaction that undoes this one.
    pub fn inverted(&self) -> Self {
        let (mut removed, mut inserted) = (0, 0);
        let invert = |change: &Change| {
            let start = change.start + inserted - removed;
            removed += change.removed.len();
            inserted += change.inserted.len();
            Change {
                start,
                removed: change.inserted.clone(),
                inserted: change.removed.clone(),
            }
        };
        Self(self.0.iter().map(invert).collect())
    }

    /// Where `position` is afterwards. One in replaced text goes to the replacement's start.
    pub fn map(&self, position: usize, bias: Bias) -> usize {
        let (mut removed, mut inserted) = (0, 0);
        for change in &self.0 {
            if position < change.start || position == change.start && bias == Bias::Before {
                break;
            }
            if position < change.range().end {
                return change.start + inserted - removed;
            }
            removed += change.removed.len();
            inserted += change.inserted.len();
        }
        position + inserted - removed
    }
}
