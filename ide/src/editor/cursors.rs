//! Getting several cursors, and going back to one.

use std::ops::Range;

use super::motion::{across_rows, is_in_names, name_at};
use super::{Document, Selection, Selections, View};

/// Selecting all occurrences stops here, so that no key takes long.
pub const MOST_CURSORS: usize = 10_000;

/// Why no selection was added.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum NoOccurrence {
    #[error("put the cursor on a name, or select some text")]
    NothingToSeek,
    #[error("every occurrence is selected")]
    AllSelected,
    #[error("there are {0} occurrences, and at most {MOST_CURSORS} cursors; use Replace")]
    TooMany(usize),
}

/// Selects the name at each cursor or, once something is selected, its next occurrence too.
pub fn add_next_occurrence(document: &Document, view: &mut View) -> Result<(), NoOccurrence> {
    let sought = sought(document, view)?;
    if view.selection().is_empty() {
        let name = |selection: Selection| {
            name_at(document.text(), selection.cursor).filter(|_| selection.is_empty())
        };
        view.select(
            document,
            view.selections()
                .map(|selection| name(selection).map_or(selection, Selection::from)),
        );
        return Ok(());
    }
    let mut all = occurrences(document, view, sought.clone());
    let next = all.partition_point(|found| found.start < sought.end);
    all.rotate_left(next);
    let is_free = |found: &Range<usize>| {
        let mut near = view
            .selections()
            .touching(found)
            .iter()
            .map(|selection| selection.range());
        !near.any(|selected| selected.start < found.end && found.start < selected.end)
    };
    let found = all
        .into_iter()
        .find(is_free)
        .ok_or(NoOccurrence::AllSelected)?;
    view.select(document, view.selections().with(found.into()));
    Ok(())
}

/// Selects every occurrence of the selected text, or of the name at the cursor.
pub fn select_all_occurrences(document: &Document, view: &mut View) -> Result<(), NoOccurrence> {
    let sought = sought(document, view)?;
    let all = occurrences(document, view, sought.clone());
    if all.len() > MOST_CURSORS {
        return Err(NoOccurrence::TooMany(all.len()));
    }
    let others = all
        .into_iter()
        .filter(|found| found.end <= sought.start || sought.end <= found.start);
    let all = std::iter::once(sought.clone())
        .chain(others)
        .map(Selection::from);
    view.select(document, Selections::new(all.collect(), 0));
    Ok(())
}

/// Adds a cursor in the row below the last, or with a negative `down` above the first.
pub fn add_in_next_row(document: &Document, view: &mut View, down: isize) {
    let all = view.selections().all();
    let outermost = if down < 0 { all[0] } else { all[all.len() - 1] };
    let rows = view.rows(document);
    let added = across_rows(&rows, outermost, down);
    if rows.at(added.cursor) != rows.at(outermost.cursor) {
        view.select(document, view.selections().with(added));
    }
}

/// Adds a cursor at `offset`, or takes away the selection that is there, unless it is the only one.
pub fn toggle_at(document: &Document, view: &mut View, offset: usize) {
    let selections = view.selections();
    let hit = selections
        .touching(&(offset..offset))
        .first()
        .filter(|_| view.has_several_cursors());
    let changed = match hit {
        Some(hit) => {
            let others = Vec::from_iter(
                selections
                    .all()
                    .iter()
                    .copied()
                    .filter(|other| other != hit),
            );
            let last = others.len() - 1;
            Selections::new(others, last)
        }
        None => selections.with(Selection::at(offset)),
    };
    view.select(document, changed);
}

/// Moves the primary cursor to `offset`, and leaves its anchor and the other selections.
pub fn extend_to(document: &Document, view: &mut View, offset: usize) {
    view.select(
        document,
        view.selections()
            .with_primary(Selection::new(view.selection().anchor, offset)),
    );
}

/// The primary selection, or else the name at its cursor.
fn sought(document: &Document, view: &View) -> Result<Range<usize>, NoOccurrence> {
    match view.selection().is_empty() {
        true => name_at(document.text(), view.cursor()).ok_or(NoOccurrence::NothingToSeek),
        false => Ok(view.selection().range()),
    }
}

/// Where the text of `sought` stands. While only whole names are selected, a name is not found
/// inside longer names.
fn occurrences(document: &Document, view: &View, sought: Range<usize>) -> Vec<Range<usize>> {
    let text = document.text().to_string();
    let is_whole = |found: &Range<usize>| {
        !text[..found.start].ends_with(is_in_names) && !text[found.end..].starts_with(is_in_names)
    };
    let seeks_name = name_at(document.text(), sought.start) == Some(sought.clone())
        && view
            .selections()
            .all()
            .iter()
            .all(|selection| selection.is_empty() || is_whole(&selection.range()));
    // A letter is not found in an accented letter whose accent is a character of its own.
    let ends_grapheme = |end: usize| {
        text[end..].starts_with(|next: char| next.is_ascii()) || document.text().snap(end) == end
    };
    let all = text
        .match_indices(&text[sought])
        .map(|(start, found)| start..start + found.len());
    all.filter(|found| (!seeks_name || is_whole(found)) && ends_grapheme(found.end))
        .collect()
}
