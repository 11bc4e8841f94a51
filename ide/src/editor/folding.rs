//! Folding and unfolding: which lines belong under a line.

use std::ops::Range;

use super::{Document, Text, View, brackets};

/// Opens the fold on the cursor's line, or else folds the innermost block that holds that line.
/// Tells whether there was anything to do.
pub fn toggle(document: &Document, view: &mut View) -> bool {
    let text = document.text();
    let line = text.line_of(view.cursor());
    if toggle_at(document, view, line) {
        return true;
    }
    let mut depth = if is_blank(text, line) {
        usize::MAX
    } else {
        text.indentation(line).len() + 1
    };
    for above in (0..line).rev().filter(|&above| !is_blank(text, above)) {
        let own = text.indentation(above).len();
        if own >= depth {
            continue;
        }
        // A line as deep as the cursor's may have opened the block that the cursor's line closes.
        if block_under(document, above).is_some_and(|block| text.line_of(block.end) + 1 >= line) {
            return toggle_at(document, view, above);
        }
        depth = own;
    }
    false
}

/// Folds or unfolds the block under a line, and tells whether there is one.
pub fn toggle_at(document: &Document, view: &mut View, line: usize) -> bool {
    let line_end = document.text().line_range(line).end;
    if view.folds().after(line_end).is_some() {
        view.change_folds(|folds| folds.reveal(line_end + 1));
    } else if let Some(block) = block_under(document, line) {
        view.change_folds(|folds| folds.add([block]));
    } else {
        return false;
    }
    true
}

pub fn has_folds(view: &View) -> bool {
    !view.folds().is_empty()
}

pub fn unfold_all(view: &mut View) {
    view.change_folds(|folds| folds.clear());
}

/// From the end of a line to the end of the last line that belongs under it. Those are the lines
/// before the partner of a bracket that it leaves open, or else the lines that are indented further.
fn block_under(document: &Document, line: usize) -> Option<Range<usize>> {
    let text = document.text();
    let closing_line = |line| {
        let open = brackets::left_open(document, text.line_range(line), usize::MAX)?;
        Some(text.line_of(brackets::closer_of(document, open, usize::MAX)?))
    };
    let has_brace_below = line + 1 < text.line_count() && text.line(line + 1).trim() == "{";
    let last = match closing_line(line) {
        // A bracket that ends the block's last line, as is usual in Marvin, is hidden with it.
        Some(closing) if text.indentation(closing).len() > text.indentation(line).len() => closing,
        Some(closing) => closing.saturating_sub(1),
        // With its opening brace on a line of its own, a block is hidden with both braces.
        None if has_brace_below => closing_line(line + 1)?,
        None => last_indented_under(text, line)?,
    };
    (last > line).then(|| text.line_range(line).end..text.line_range(last).end)
}

/// Whether a line that follows the block under `heading` ends it, with a bracket or with `end`.
pub(super) fn closes_block(text: &Text, line: usize, heading: usize) -> bool {
    let content = text.line(line);
    let content = content.trim().trim_start_matches('|');
    text.indentation(line).len() >= text.indentation(heading).len()
        && (content == "end" || content.starts_with([')', ']', '}']))
}

fn last_indented_under(text: &Text, line: usize) -> Option<usize> {
    let depth = text.indentation(line).len();
    let below = (line + 1..text.line_count()).filter(|&below| !is_blank(text, below));
    below
        .take_while(|&below| !is_blank(text, line) && text.indentation(below).len() > depth)
        .last()
}

fn is_blank(text: &Text, line: usize) -> bool {
    text.indentation(line).end >= text.line_range(line).end
}
