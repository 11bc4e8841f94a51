//! The edits that single keys make, at every cursor: a character, Enter, Tab, Backspace and Delete.

use super::brackets::{self, closer};
use super::history::EditKind;
use super::indentation::Indenter;
use super::ruler::Ruler;
use super::view::LocalEdit;
use super::{Document, Motion, Selection, View, indentation, lines, motion, pairs};

/// Whether brackets and quotes come and go in pairs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pairing {
    On,
    Off,
}

/// Types a character in place of each selection.
pub fn character(document: &mut Document, view: &mut View, character: char, pairing: Pairing) {
    let kind = if character.is_whitespace() {
        EditKind::TypingBlank
    } else {
        EditKind::Typing
    };
    let byte = u8::try_from(character)
        .ok()
        .filter(u8::is_ascii_punctuation);
    let indenter = Indenter::new(view);
    let mut is_paired = Vec::new();
    view.edit_each(document, kind, |document, view, selection| {
        let pairable = byte.filter(|_| pairing == Pairing::On && document.grammar().is_some());
        let passed = pairable.and_then(|byte| match selection.is_empty() {
            true => pairs::step_over(document, view, selection.cursor, byte),
            false => pairs::wrap(document, selection, byte),
        });
        let pair = pairable
            .filter(|_| passed.is_none() && selection.is_empty())
            .and_then(|byte| pairs::open(document, view, selection.cursor, byte));
        is_paired.push(pair.is_some());
        passed
            .or(pair)
            .unwrap_or_else(|| plain(document, view, &indenter, selection, character))
    });
    // Selections that have merged no longer say which of them got a pair.
    if view.selections().all().len() == is_paired.len() {
        let selections = view.selections().all().iter().zip(is_paired);
        let cursors = Vec::from_iter(
            selections
                .filter(|(_, is_paired)| *is_paired)
                .map(|(selection, _)| selection.cursor),
        );
        view.note_auto_pairs(cursors.into_iter());
    }
}

/// Breaks the line and indents the new one. After an open bracket that is one level deeper, and
/// the bracket's partner gets a line of its own if it stands at the cursor.
pub fn new_line(document: &mut Document, view: &mut View) {
    let indenter = Indenter::new(view);
    view.edit_each(document, EditKind::Other, |document, view, selection| {
        let text = document.text();
        let line_end = document.line_end().as_str();
        let mut range = selection.range();
        let leading = text.indentation(text.line_of(range.start));
        if range.start <= leading.end && range.is_empty() {
            // The line moves down whole, and no blanks are left behind on the one above.
            return LocalEdit::replacing_with_cursor(
                leading.start..leading.start,
                line_end.into(),
                range.start + line_end.len(),
            );
        }
        while text.byte(range.end) == Some(b' ') && text.next_grapheme(range.end) == range.end + 1 {
            range.end += 1;
        }
        let open = brackets::left_open(document, leading.start..range.start, view.reach());
        let mut inserted = line_end.to_owned();
        inserted += &match open {
            Some(open) => indenter.under(text, open),
            None => indenter.after_break(document, range.clone()),
        };
        let cursor = range.start + inserted.len();
        if open.is_some_and(|open| text.byte(open).and_then(closer) == text.byte(range.end)) {
            inserted += line_end;
            inserted += &text.slice(leading);
        }
        LocalEdit::replacing_with_cursor(range, inserted, cursor)
    });
}

/// Indents the selected lines or, with nothing selected, types one level of indentation.
pub fn tab(document: &mut Document, view: &mut View) {
    if !view
        .selections()
        .all()
        .iter()
        .all(|selection| selection.is_empty())
    {
        return lines::indent(document, view);
    }
    let unit = indentation::unit(document.text());
    let mut ruler = Ruler::default();
    // The line of the last cursor, and how many blanks have been typed on that line.
    let mut last_line = 0;
    let mut added = 0;
    view.edit_each(document, EditKind::TypingBlank, |document, _, selection| {
        let text = document.text();
        let line = text.line_of(selection.cursor);
        if std::mem::replace(&mut last_line, line) != line {
            added = 0;
        }
        let column = ruler.column_of(text, text.line_start(line), selection.cursor) + added;
        let to_next_stop = &unit[column % unit.len()..];
        added += to_next_stop.len();
        LocalEdit::replacing(selection.range(), to_next_stop.into())
    });
}

/// Deletes each selection or, where there is only a cursor, what `motion` would pass over.
pub fn delete(document: &mut Document, view: &mut View, motion: Motion, pairing: Pairing) {
    let kind = if view.selection().is_empty() {
        EditKind::Deleting
    } else {
        EditKind::Other
    };
    view.edit_each(document, kind, |document, _, selection| {
        let cursor = selection.cursor;
        let range = if !selection.is_empty() {
            selection.range()
        } else if motion == Motion::Left
            && pairing == Pairing::On
            && let Some(pair) = pairs::empty_pair(document, cursor)
        {
            pair
        } else {
            Selection::new(cursor, motion::along_text(document.text(), cursor, motion)).range()
        };
        LocalEdit::replacing(range, String::new())
    });
}

/// Types a character without a partner, and indents its line anew if it calls for that.
fn plain(
    document: &Document,
    view: &View,
    indenter: &Indenter,
    selection: Selection,
    character: char,
) -> LocalEdit {
    let range = selection.range();
    let mut edit = LocalEdit::replacing(range.clone(), character.into());
    let byte = u8::try_from(character).ok();
    if let Some(new) = byte.and_then(|byte| indenter.after_typing(document, range.start, byte)) {
        let old = document
            .text()
            .indentation(document.text().line_of(range.start));
        // Of several cursors on a line, only the first may indent it.
        if view
            .selections()
            .touching(&(old.start..range.start))
            .first()
            == Some(&selection)
        {
            edit.selection = edit.selection.map(|offset| offset + new.len() - old.len());
            edit.replacements.insert(0, (old, new));
        }
    }
    edit
}
