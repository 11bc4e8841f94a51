//! The edits of whole lines: indenting, commenting, duplicating and moving.

use std::ops::Range;

use solide_grammar::Comment;

use super::history::EditKind;
use super::{Document, Text, Transaction, View, folding, indentation};

type Replacements = Vec<(Range<usize>, String)>;

/// Indents the selected lines, or the cursors'.
pub fn indent(document: &mut Document, view: &mut View) {
    let unit = indentation::unit(document.text());
    let mut edits = Replacements::new();
    for_each_line(document, view, |start, line| {
        if !line.is_empty() {
            edits.push((start..start, unit.into()));
        }
    });
    rewrite(document, view, edits);
}

/// Takes one level of indentation from the selected lines, or from the cursors'.
pub fn outdent(document: &mut Document, view: &mut View) {
    let unit = indentation::unit(document.text());
    let mut edits = Replacements::new();
    for_each_line(document, view, |start, line| {
        let level = if line.starts_with('\t') {
            1
        } else {
            unit.len()
        };
        edits.push((start..start + depth_of(line).min(level), String::new()));
    });
    rewrite(document, view, edits);
}

/// Makes comments of the selected lines or, if all are comments, code. Blank lines stay.
pub fn toggle_comment(document: &mut Document, view: &mut View) {
    let Some(comment) = document.grammar().map(|grammar| grammar.comment()) else {
        return;
    };
    // The marks to remove, for as long as every line has been a comment.
    let mut marks = Some(Vec::new());
    let mut least_depth = usize::MAX;
    // A header has marks of its own.
    let code_start = document.code_start();
    for_each_line(document, view, |start, line| {
        let depth = depth_of(line);
        if depth < line.len() && start >= code_start {
            least_depth = least_depth.min(depth);
            marks.take_if(|marks| {
                find_marks(&line[depth..], start + depth, comment, marks).is_none()
            });
        }
    });
    if let Some(marks) = marks {
        return rewrite(
            document,
            view,
            marks
                .into_iter()
                .map(|mark| (mark, String::new()))
                .collect(),
        );
    }
    let mut edits = Replacements::new();
    for_each_line(document, view, |line_start, line| {
        if depth_of(line) == line.len() || line_start < code_start {
            return;
        }
        let start = line_start + least_depth;
        match comment {
            Comment::After(mark) => edits.push((start..start, format!("{mark} "))),
            Comment::Between(mark) => {
                let inner = line.match_indices(mark).map(|(at, _)| line_start + at);
                let places = [start]
                    .into_iter()
                    .chain(inner)
                    .chain([line_start + line.len()]);
                edits.extend(places.map(|at| (at..at, mark.to_string())));
            }
        }
    });
    rewrite(document, view, edits);
}

/// Puts a copy of the selected lines below them, and the selections in the copy.
pub fn duplicate(document: &mut Document, view: &mut View) {
    let text = document.text();
    let mut edits = Replacements::new();
    let mut shifts = Vec::new();
    let mut growth = 0;
    for lines in selected_lines(document, view) {
        let block = extent_of(text, lines);
        let copy = [document.line_end().as_str(), &text.slice(block.clone())].concat();
        growth += copy.len() as isize;
        shifts.push((block.start, growth));
        edits.push((block.end..block.end, copy));
    }
    rewrite_and_shift(document, view, edits, &shifts);
}

/// Swaps the selected lines with the one above or below, or with a whole fold. Breakpoints and
/// folds stay with their lines.
pub fn swap(document: &mut Document, view: &mut View, upwards: bool) {
    let text = document.text();
    let Some(swaps) = swaps(document, view, upwards) else {
        return;
    };
    let mut edits = Replacements::new();
    let mut shifts = Vec::new();
    let mut folds = Vec::new();
    for (upper, lower) in &swaps {
        let upper = extent_of(text, upper.clone());
        let lower = extent_of(text, lower.clone());
        let line_end = text.slice(upper.end..lower.start);
        let rise = -((lower.start - upper.start) as isize);
        let fall = (lower.end - upper.end) as isize;
        // Only the lines that are passed are rewritten, so that marks in the selected ones stay.
        if upwards {
            shifts.push((lower.start, rise));
            edits.push((upper.start..lower.start, String::new()));
            edits.push((
                lower.end..lower.end,
                [line_end, text.slice(upper.clone())].concat(),
            ));
        } else {
            shifts.push((upper.start, fall));
            edits.push((
                upper.start..upper.start,
                [text.slice(lower.clone()), line_end].concat(),
            ));
            edits.push((upper.end..lower.end, String::new()));
        }
        for (block, distance) in [(upper, fall), (lower, rise)] {
            let shifted = |fold: &Range<usize>| {
                fold.start.saturating_add_signed(distance)..fold.end.saturating_add_signed(distance)
            };
            folds.extend(view.folds().within(block).map(shifted));
        }
    }
    let new_line =
        |line: usize| match swaps.get(swaps.partition_point(|(_, lower)| lower.end <= line)) {
            Some((upper, lower)) if upper.contains(&line) => line + lower.len(),
            Some((upper, lower)) if lower.contains(&line) => line - upper.len(),
            _ => line,
        };
    document.reorder_lines(new_line, |document| {
        rewrite_and_shift(document, view, edits, &shifts)
    });
    view.change_folds(|all| {
        all.add(folds);
        all.keep_whole_lines(document.text());
    });
}

/// The upper and the lower lines of each pair that [`swap`] exchanges. `None` if a selection is at
/// the edge of the text.
fn swaps(
    document: &Document,
    view: &View,
    upwards: bool,
) -> Option<Vec<(Range<usize>, Range<usize>)>> {
    let text = document.text();
    let mut blocks = selected_lines(document, view);
    // Runs that border on each other move as one.
    blocks.dedup_by(|next, kept| {
        let borders = next.start == kept.end;
        if borders {
            kept.end = next.end;
        }
        borders
    });
    // What follows the last line end is no line to swap with.
    let count = text.line_count() - usize::from(text.line_range(text.line_count() - 1).is_empty());
    let with_neighbour = |lines: Range<usize>| {
        let pair = match upwards {
            true => (shown_as_one(text, view, lines.start.checked_sub(1)?), lines),
            false => (lines.clone(), shown_as_one(text, view, lines.end)),
        };
        (pair.1.end <= count).then_some(pair)
    };
    blocks.into_iter().map(with_neighbour).collect()
}

/// A line, with the others of the folded block that it heads, closes or is hidden in.
pub(super) fn shown_as_one(text: &Text, view: &View, line: usize) -> Range<usize> {
    if view.folds().is_empty() || line >= text.line_count() {
        return line..line + 1;
    }
    let with_hidden = |line: usize| {
        let end = text.line_range(line).end;
        match view.folds().hiding(end).or(view.folds().after(end)) {
            Some(fold) => text.line_of(fold.start)..text.line_of(fold.end) + 1,
            None => line..line + 1,
        }
    };
    let closes_fold = |line: usize| {
        (1..text.line_count()).contains(&line) && {
            let above = with_hidden(line - 1);
            above.len() > 1 && folding::closes_block(text, line, above.start)
        }
    };
    let mut lines = with_hidden(line);
    while closes_fold(lines.start) {
        lines.start = with_hidden(lines.start - 1).start;
    }
    while closes_fold(lines.end) {
        lines.end = with_hidden(lines.end).end;
    }
    lines
}

/// The runs of lines that the selections touch, with the lines that are folded under them. A
/// selection that ends at a line's start does not include that line.
fn selected_lines(document: &Document, view: &View) -> Vec<Range<usize>> {
    let text = document.text();
    let mut blocks: Vec<Range<usize>> = Vec::new();
    for selection in view.selections().all() {
        let Range { start, end } = selection.range();
        let last = text.line_of(end.saturating_sub(1).max(start));
        let lines =
            shown_as_one(text, view, text.line_of(start)).start..shown_as_one(text, view, last).end;
        match blocks.last_mut() {
            Some(block) if lines.start < block.end => block.end = block.end.max(lines.end),
            _ => blocks.push(lines),
        }
    }
    blocks
}

/// Gives `visit` the offset and the text of each selected line. The rope is read once for each run
/// of lines, which is far quicker than once for each line.
fn for_each_line(document: &Document, view: &View, mut visit: impl FnMut(usize, &str)) {
    for lines in selected_lines(document, view) {
        let block = extent_of(document.text(), lines);
        let mut start = block.start;
        for line in document.text().slice(block).split_inclusive('\n') {
            visit(
                start,
                line.strip_suffix('\n')
                    .map_or(line, |line| line.strip_suffix('\r').unwrap_or(line)),
            );
            start += line.len();
        }
    }
}

/// The bytes of some lines, without the last line end.
fn extent_of(text: &Text, lines: Range<usize>) -> Range<usize> {
    text.line_start(lines.start)..text.line_range(lines.end - 1).end
}

/// How many spaces and tabs a line starts with.
fn depth_of(line: &str) -> usize {
    line.len() - line.trim_start_matches([' ', '\t']).len()
}

fn rewrite(document: &mut Document, view: &mut View, edits: Replacements) {
    view.edit(
        document,
        Transaction::new(document.text(), edits),
        EditKind::Other,
        None,
    );
}

/// Makes the edits, and moves each selection by the last of `shifts` that starts before it.
fn rewrite_and_shift(
    document: &mut Document,
    view: &mut View,
    edits: Replacements,
    shifts: &[(usize, isize)],
) {
    let selections = view.selections().map(|selection| {
        let (_, distance) =
            shifts[shifts.partition_point(|&(start, _)| start <= selection.range().start) - 1];
        selection.map(|offset| offset.saturating_add_signed(distance))
    });
    view.edit(
        document,
        Transaction::new(document.text(), edits),
        EditKind::Other,
        Some(selections),
    );
}

/// Adds to `marks` what must go to make code of `line`, which stands at `start`. `None` if the
/// line is no comment.
fn find_marks(
    line: &str,
    start: usize,
    comment: Comment,
    marks: &mut Vec<Range<usize>>,
) -> Option<()> {
    match comment {
        Comment::After(mark) => {
            let space = line.strip_prefix(mark)?.starts_with(' ');
            marks.push(start..start + mark.len() + usize::from(space));
        }
        Comment::Between(mark) => {
            let inner = line.trim_end().strip_prefix(mark)?.strip_suffix(mark)?;
            let size = mark.len_utf8();
            let one_at = |at: usize| start + at..start + at + size;
            marks.push(one_at(0));
            let mut found = inner.match_indices(mark).map(|(at, _)| at);
            while let Some(first) = found.next() {
                found.next().filter(|&second| second == first + size)?;
                marks.push(one_at(size + first));
            }
            marks.push(one_at(size + inner.len()));
        }
    }
    Some(())
}
