//! What has been typed at each kind of prompt.

use std::collections::BTreeMap;

const MOST_KEPT: usize = 100;
/// A longer line is more likely a slip of the paste than something to come back to.
const LONGEST_LINE: usize = 4 << 10;

/// The lines of each kind, the latest last.
#[derive(Clone, Default)]
pub struct Histories {
    lines: BTreeMap<String, Vec<String>>,
    revision: u64,
}

impl Histories {
    pub fn new(lines: BTreeMap<String, Vec<String>>) -> Self {
        Self { lines, revision: 0 }
    }

    pub fn of(&self, kind: &str) -> &[String] {
        self.lines.get(kind).map_or(&[], Vec::as_slice)
    }

    pub fn all(&self) -> &BTreeMap<String, Vec<String>> {
        &self.lines
    }

    /// A number that grows with every line that is added.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Makes a line the latest of its kind, unless it is blank.
    pub fn add(&mut self, kind: &str, line: String) {
        if !line.trim().is_empty() && line.len() <= LONGEST_LINE {
            let lines = self.lines.entry(kind.into()).or_default();
            lines.retain(|other| *other != line);
            lines.push(line);
            lines.drain(..lines.len().saturating_sub(MOST_KEPT));
            self.revision += 1;
        }
    }
}
