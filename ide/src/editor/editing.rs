//! Edits of the selected text: copying, cutting, pasting, completing, undoing and redoing.

use std::ops::Range;

use super::history::EditKind;
use super::lines::shown_as_one;
use super::view::LocalEdit;
use super::{Document, Selection, Selections, Transaction, View};

/// The text of the primary selection, unless that is empty.
pub fn selected_text(document: &Document, view: &View) -> Option<String> {
    let range = view.selection().range();
    (!range.is_empty()).then(|| document.text().slice(range).into())
}

/// The selected texts, each on a line of its own. With nothing selected, the cursors' lines.
pub fn copy(document: &Document, view: &View) -> String {
    let (copied, separator) = match whole_lines(document, view) {
        Some(lines) => (lines, ""),
        None => (view.selections().clone(), document.line_end().as_str()),
    };
    Vec::from_iter(
        copied
            .all()
            .iter()
            .map(|selection| document.text().slice(selection.range())),
    )
    .join(separator)
}

/// Deletes what [`copy`] copies.
pub fn cut(document: &mut Document, view: &mut View) {
    if let Some(lines) = whole_lines(document, view) {
        view.select(document, lines);
    }
    paste(document, view, "");
}

/// Puts `pasted` in place of each selection, as one step and with this text's line ends. If it has
/// a line for each of several selections, each gets its own.
pub fn paste(document: &mut Document, view: &mut View, pasted: &str) {
    let pasted = pasted.replace("\r\n", "\n").replace('\r', "\n");
    let count = view.selections().all().len();
    let is_dealt = count > 1 && pasted.lines().count() == count;
    let whole = pasted.replace('\n', document.line_end().as_str());
    let mut lines = pasted.lines();
    view.edit_each(document, EditKind::Other, |_, _, selection| {
        LocalEdit::replacing(
            selection.range(),
            if is_dealt {
                lines.next().unwrap_or_default().into()
            } else {
                whole.clone()
            },
        )
    });
}

/// Replaces `begun` with `name` before every cursor that follows it. The cursors go so many bytes
/// into the name.
pub fn complete(
    document: &mut Document,
    view: &mut View,
    begun: &str,
    name: &str,
    cursor_in_name: usize,
) {
    view.edit_each(document, EditKind::Other, |document, _, selection| {
        let start = selection
            .cursor
            .checked_sub(begun.len())
            .filter(|&start| document.text().has_at(start, begun));
        match start {
            Some(start) => LocalEdit::replacing_with_cursor(
                start..selection.cursor,
                name.into(),
                start + cursor_in_name,
            ),
            None => LocalEdit {
                replacements: Vec::new(),
                selection,
            },
        }
    });
}

/// Replaces ranges, which are in order, as one step. The selections follow the text.
pub fn rewrite(
    document: &mut Document,
    view: &mut View,
    edits: impl IntoIterator<Item = (Range<usize>, String)>,
) {
    view.catch_up(document);
    let transaction = Transaction::new(document.text(), edits);
    view.edit(document, transaction, EditKind::Other, None);
}

pub fn undo(document: &mut Document, view: &mut View) {
    let selections = document.undo();
    restore(document, view, selections);
}

pub fn redo(document: &mut Document, view: &mut View) {
    let selections = document.redo();
    restore(document, view, selections);
}

fn restore(document: &Document, view: &mut View, selections: Option<Selections>) {
    view.catch_up(document);
    let selections = selections.unwrap_or_else(|| view.selections().clone());
    view.select(document, selections);
}

/// The cursors' lines with their line ends and what is folded under them, if nothing is selected.
fn whole_lines(document: &Document, view: &View) -> Option<Selections> {
    let line_of = |selection: Selection| -> Range<usize> {
        let text = document.text();
        let lines = shown_as_one(text, view, text.line_of(selection.cursor));
        text.line_start(lines.start)..text.line_start(lines.end)
    };
    let is_bare = view
        .selections()
        .all()
        .iter()
        .all(|selection| selection.is_empty());
    is_bare.then(|| view.selections().map(|selection| line_of(selection).into()))
}
