//! How two outputs differ, in a few lines.

use std::fmt;
use std::ops::{ControlFlow, Range};

use imara_diff::{Algorithm, Diff, InternedInput};
use serde::{Serialize, Serializer};
use solide_engine::count;

const MOST_LINES: usize = 60;
/// How many unchanged lines are shown on each side of a change.
const CONTEXT: usize = 2;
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

/// A run of expected lines, and the actual lines that stand in its place. Either may be empty.
struct Change {
    missing: Range<usize>,
    extra: Range<usize>,
}

/// The first differences, with two lines around each.
pub(super) fn diff(expected: &str, actual: &str) -> Vec<DiffLine> {
    let (expected, actual, skipped) = around_first_difference(expected, actual);
    let changes = changes(&expected, &actual);
    let share_context = |a: &Change, b: &Change| b.missing.start - a.missing.end <= 2 * CONTEXT;
    let mut lines = Vec::new();
    for group in changes.chunk_by(share_context) {
        let first = group[0].missing.start.saturating_sub(CONTEXT);
        lines.push(DiffLine::Note(format!("at line {}", skipped + first + 1)));
        if push_group(&mut lines, group, &expected, &actual).is_break() {
            lines.push(DiffLine::Note("and more".into()));
            break;
        }
    }
    lines
}

fn changes(expected: &[&str], actual: &[&str]) -> Vec<Change> {
    let mut input = InternedInput::default();
    input.update_before(expected.iter().copied());
    input.update_after(actual.iter().copied());
    let mut diff = Diff::compute(Algorithm::Myers, &input);
    diff.postprocess_no_heuristic(&input);
    let indices = |range: Range<u32>| range.start as usize..range.end as usize;
    diff.hunks()
        .map(|hunk| Change {
            missing: indices(hunk.before),
            extra: indices(hunk.after),
        })
        .collect()
}

/// Adds neighbouring changes and the lines around them. Breaks if they do not all fit.
fn push_group(
    lines: &mut Vec<DiffLine>,
    group: &[Change],
    expected: &[&str],
    actual: &[&str],
) -> ControlFlow<()> {
    let mut next = group[0].missing.start.saturating_sub(CONTEXT);
    for change in group {
        let missing = &expected[change.missing.clone()];
        let extra = &actual[change.extra.clone()];
        let start = match (missing.first(), extra.first()) {
            (Some(old), Some(new)) => first_shown_character(old, new),
            _ => 0,
        };
        push_same(lines, &expected[next..change.missing.start])?;
        push_changed(lines, missing, start, DiffLine::Missing)?;
        push_changed(lines, extra, start, DiffLine::Extra)?;
        next = change.missing.end;
    }
    push_same(lines, &expected[next..expected.len().min(next + CONTEXT)])
}

fn push_same(lines: &mut Vec<DiffLine>, same: &[&str]) -> ControlFlow<()> {
    same.iter()
        .try_for_each(|line| push(lines, DiffLine::Same(shortened(line, 0))))
}

fn push_changed(
    lines: &mut Vec<DiffLine>,
    changed: &[&str],
    start: usize,
    kind: fn(String) -> DiffLine,
) -> ControlFlow<()> {
    for line in changed {
        push(lines, kind(with_last_spaces_shown(shortened(line, start))))?;
        if !line.ends_with('\n') {
            lines.push(DiffLine::Note("no line break at the end".into()));
        }
    }
    ControlFlow::Continue(())
}

/// Adds a line, or breaks if the diff has reached its greatest length.
fn push(lines: &mut Vec<DiffLine>, line: DiffLine) -> ControlFlow<()> {
    if lines.len() >= MOST_LINES {
        return ControlFlow::Break(());
    }
    lines.push(line);
    ControlFlow::Continue(())
}

/// Long lines are shown from just before the character at which they part.
fn first_shown_character(old: &str, new: &str) -> usize {
    let pairs = old.chars().zip(new.chars());
    let same = pairs.take_while(|(a, b)| a == b).count();
    if old != new && same > 60 {
        same - 30
    } else {
        0
    }
}

/// More lines of each text than are ever shown, and how many come before them.
fn around_first_difference<'a>(a: &'a str, b: &'a str) -> (Vec<&'a str>, Vec<&'a str>, usize) {
    const COMPARED: usize = 10_000;
    let lines = |text: &'a str| text.split_inclusive('\n');
    let same = lines(a).zip(lines(b)).take_while(|(a, b)| a == b).count();
    let skipped = same.saturating_sub(CONTEXT);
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
    fn changes_share_a_heading_if_their_contexts_touch() {
        let headings = |between: &str| {
            let mut lines = shown(&format!("a\n{between}b\n"), &format!("A\n{between}B\n"));
            lines.retain(|line| line.starts_with('@'));
            lines
        };
        assert_eq!(headings("2\n3\n4\n5\n"), ["@ at line 1"]);
        assert_eq!(headings("2\n3\n4\n5\n6\n"), ["@ at line 1", "@ at line 5"]);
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
