//! How two outputs differ, in a few lines.

use std::fmt;
use std::time::Duration;

use serde::{Serialize, Serializer};
use similar::{ChangeTag, TextDiff};
use solide_engine::count;

const MOST_LINES: usize = 60;
/// In characters.
const LONGEST_LINE: usize = 200;

/// A line of a diff, without its line break.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DiffLine {
    Same(String),
    Missing(String),
    Extra(String),
    /// Words of ours.
    Note(String),
}

/// The first differences, with two lines around each.
pub(super) fn diff(expected: &str, actual: &str) -> Vec<DiffLine> {
    let (expected, actual, skipped) = around_first_difference(expected, actual);
    let diff = TextDiff::configure()
        .timeout(Duration::from_secs(1))
        .diff_slices(&expected, &actual);
    let mut lines = Vec::new();
    for group in diff.grouped_ops(2) {
        let first = skipped + group[0].old_range().start + 1;
        lines.push(DiffLine::Note(format!("at line {first}")));
        for operation in &group {
            let (old, new) = (operation.old_range(), operation.new_range());
            // Long lines are shown from just before the character at which they part.
            let start = match (expected[old].first(), actual[new].first()) {
                (Some(old), Some(new)) if old != new => {
                    let same = old.chars().zip(new.chars()).take_while(|(a, b)| a == b);
                    Some(same.count())
                        .filter(|&same| same > 60)
                        .map_or(0, |same| same - 30)
                }
                _ => 0,
            };
            for change in diff.iter_changes(operation) {
                if lines.len() >= MOST_LINES {
                    lines.push(DiffLine::Note("and more".into()));
                    return lines;
                }
                let line: &str = change.value();
                let text = shortened(line, start);
                lines.push(match change.tag() {
                    ChangeTag::Equal => DiffLine::Same(text),
                    ChangeTag::Delete => DiffLine::Missing(with_last_spaces_shown(text)),
                    ChangeTag::Insert => DiffLine::Extra(with_last_spaces_shown(text)),
                });
                if change.tag() != ChangeTag::Equal && !line.ends_with('\n') {
                    lines.push(DiffLine::Note("no line break at the end".into()));
                }
            }
        }
    }
    lines
}

/// More lines of each text than are ever shown, and how many come before them.
fn around_first_difference<'a>(a: &'a str, b: &'a str) -> (Vec<&'a str>, Vec<&'a str>, usize) {
    const COMPARED: usize = 10_000;
    let lines = |text: &'a str| text.split_inclusive('\n');
    let same = lines(a).zip(lines(b)).take_while(|(a, b)| a == b).count();
    let skipped = same.saturating_sub(2);
    let part = |text| lines(text).skip(skipped).take(COMPARED).collect();
    (part(a), part(b), skipped)
}

fn shortened(line: &str, start: usize) -> String {
    let mut rest = line.strip_suffix('\n').unwrap_or(line).chars().skip(start);
    let shown = String::from_iter(rest.by_ref().take(LONGEST_LINE));
    let dots = |is_cut| if is_cut { "…" } else { "" };
    format!("{}{shown}{}", dots(start > 0), dots(rest.next().is_some()))
}

fn with_last_spaces_shown(text: String) -> String {
    let kept = text.trim_end_matches(' ');
    kept.to_owned() + &"·".repeat(text.len() - kept.len())
}

impl DiffLine {
    /// The last lines of a text that is compared with nothing.
    pub(super) fn tail(text: &str) -> Vec<Self> {
        let skipped = text.lines().count().saturating_sub(MOST_LINES);
        let note = (skipped > 0).then(|| Self::Note(format!("after {}", count(skipped, "line"))));
        let lines = text.lines().skip(skipped);
        note.into_iter()
            .chain(lines.map(|line| Self::Same(shortened(line, 0))))
            .collect()
    }
}

impl fmt::Display for DiffLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Same(text) => write!(f, "  {text}"),
            Self::Missing(text) => write!(f, "- {text}"),
            Self::Extra(text) => write!(f, "+ {text}"),
            Self::Note(text) => write!(f, "@ {text}"),
        }
    }
}

impl Serialize for DiffLine {
    fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        output.collect_str(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(expected: &str, actual: &str) -> Vec<String> {
        Vec::from_iter(diff(expected, actual).iter().map(DiffLine::to_string))
    }

    #[test]
    fn what_the_eye_would_miss_is_marked() {
        assert_eq!(
            shown("1\n2\n3\n4\na\n", "1\n2\n3\n4\na "),
            [
                "@ at line 3",
                "  3",
                "  4",
                "- a",
                "+ a·",
                "@ no line break at the end"
            ]
        );
    }

    #[test]
    fn a_long_line_is_shown_where_it_differs() {
        let [old, new] = ["a", "b"].map(|end| format!("{}{end}\n", "ž".repeat(1000)));
        assert_eq!(shown(&old, &new)[2], format!("+ …{}b", "ž".repeat(30)));
    }

    #[test]
    fn a_long_diff_is_cut() {
        let lines = shown("", &"x\n".repeat(100_000));
        assert_eq!(lines.len(), MOST_LINES + 1);
        assert_eq!(lines[MOST_LINES], "@ and more");
    }
}
