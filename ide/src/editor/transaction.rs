//! Edits as values: they invert, and say where a position goes.

use std::ops::Range;

use imara_diff::{Algorithm, Diff, InternedInput};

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
        let old = text.to_string();
        let input = InternedInput::new(old.as_str(), new);
        let new: Vec<_> = new.split_inclusive('\n').collect();
        let mut diff = Diff::compute(Algorithm::Myers, &input);
        diff.postprocess_no_heuristic(&input);
        let mut replacements = Vec::new();
        for hunk in diff.hunks() {
            let mut from = hunk.before.start as usize;
            let mut to = hunk.after.start as usize;
            let from_end = hunk.before.end as usize;
            let to_end = hunk.after.end as usize;
            while from < from_end && to < to_end {
                replacements.push((
                    text.line_start(from)..text.line_start(from + 1),
                    new[to].to_owned(),
                ));
                from += 1;
                to += 1;
            }
            replacements.push((
                text.line_start(from)..text.line_start(from_end),
                new[to..to_end].concat(),
            ));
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
