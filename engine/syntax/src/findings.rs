//! Collects diagnostics.

use std::collections::BTreeMap;

use crate::{Diagnostic, Span};

/// The diagnostics found so far.
///
/// A file that is in another language would have millions, so only the first of each status are kept.
/// Counting by status means that the cut never changes the exit status.
#[derive(Debug, Default)]
pub struct Findings {
    kept: Vec<Diagnostic>,
    counts: BTreeMap<u8, usize>,
    /// Where the first diagnostic of each status is that was not kept.
    first_omitted: BTreeMap<u8, Span>,
}

impl Findings {
    const MAX_PER_STATUS: usize = 500;

    /// Adds a diagnostic.
    pub fn add(&mut self, diagnostic: Diagnostic) {
        let count = self.counts.entry(diagnostic.status).or_default();
        *count += 1;
        if *count <= Self::MAX_PER_STATUS {
            self.kept.push(diagnostic);
        } else {
            self.first_omitted
                .entry(diagnostic.status)
                .or_insert(diagnostic.span);
        }
    }

    /// How many diagnostics there are, apart from warnings.
    pub fn errors(&self) -> usize {
        self.counts.range(1..).map(|(_, count)| count).sum()
    }

    /// Whether nothing is wrong, apart from warnings.
    pub fn is_empty(&self) -> bool {
        self.errors() == 0
    }

    /// Whether so much is wrong that a search for a good hint is wasted.
    pub fn is_crowded(&self) -> bool {
        self.kept.len() >= 100
    }

    /// The diagnostics in the order of the text, and then one for the omitted ones of each status.
    pub fn into_sorted(mut self) -> Vec<Diagnostic> {
        self.kept.sort_by_key(|d| (d.span.source, d.span.start));
        for (status, span) in self.first_omitted {
            let omitted = self.counts[&status] - Self::MAX_PER_STATUS;
            self.kept
                .push(Diagnostic::for_omitted(omitted, status, span));
        }
        self.kept
    }

    /// `value` if nothing was found.
    ///
    /// # Errors
    /// The diagnostics that were found.
    pub fn or_value<T>(self, value: T) -> Result<T, Vec<Diagnostic>> {
        if self.is_empty() {
            Ok(value)
        } else {
            Err(self.into_sorted())
        }
    }
}
