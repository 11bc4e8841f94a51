//! Brackets and quotes that close themselves, are stepped over, and are deleted in pairs.

use std::ops::Range;

use solide_grammar::LiteralEnd;

use super::brackets::{closer, has_spare_closer, opener};
use super::view::LocalEdit;
use super::{Document, Selection, Text, View, indentation};

/// Typing an opening character around a selection wraps it, and keeps it selected.
pub fn wrap(document: &Document, selection: Selection, typed: u8) -> Option<LocalEdit> {
    let Range { start, end } = selection.range();
    let close = partner(document, typed)
        .filter(|_| start < end && document.takes_code_at(start) && document.takes_code_at(end))?;
    Some(LocalEdit {
        replacements: vec![
            (start..start, char::from(typed).into()),
            (end..end, char::from(close).into()),
        ],
        selection: selection.map(|offset| offset + 1),
    })
}

/// Typing an opening character in code adds its partner, unless it stands against a word or the
/// text has a closing bracket to spare, as after the opening one has been deleted.
pub fn open(document: &Document, view: &View, cursor: usize, typed: u8) -> Option<LocalEdit> {
    let text = document.text();
    let close = partner(document, typed)?;
    let is_free = text
        .byte(cursor)
        .is_none_or(|next| next.is_ascii_whitespace() || b")]}.,;".contains(&next))
        // Without a partner, the quote would be closed by the one that opens the next literal.
        || close == typed && document.literal_holding(cursor).is_some_and(|next| next.range.start == cursor && next.is_closed);
    let previous = text.bytes_before(cursor).next().map(|(_, byte)| byte);
    let follows_word = previous
        .is_some_and(|byte| byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii());
    let pairs = is_free
        && !(close == typed && follows_word)
        && document.takes_code_at(cursor)
        && !has_spare_closer(document, cursor, close, view.reach());
    pairs.then(|| {
        LocalEdit::replacing_with_cursor(
            cursor..cursor,
            String::from_iter([typed, close].map(char::from)),
            cursor + 1,
        )
    })
}

/// Typing a closing character that is there already moves past it.
pub fn step_over(document: &Document, view: &View, cursor: usize, typed: u8) -> Option<LocalEdit> {
    let text = document.text();
    let past = LocalEdit {
        replacements: Vec::new(),
        selection: Selection::at(cursor + 1),
    };
    if opener(typed).is_none() {
        let is_there = text.byte(cursor) == Some(typed)
            && partner(document, typed).is_some()
            && !is_escaped(document, cursor);
        return (is_there && (view.is_auto_closer(cursor) || is_closing_quote(document, cursor)))
            .then_some(past);
    }
    let found = text.find_byte(cursor..cursor + view.reach(), |byte| {
        !byte.is_ascii_whitespace()
    })?;
    if text.byte(found) != Some(typed)
        || !document.is_code(found)
        || !document.takes_code_at(cursor)
    {
        return None;
    }
    if found == cursor {
        return (view.is_auto_closer(cursor)
            || !needs_closer(document, cursor, typed, view.reach()))
        .then_some(past);
    }
    view.is_auto_closer(found)
        .then(|| pull_up(text, cursor, found))
}

/// Brings a closing bracket that blanks or Enter have pushed ahead back to `cursor`, where the
/// user types it. If it starts the cursor's line, that takes on the bracket's indentation.
fn pull_up(text: &Text, cursor: usize, bracket: usize) -> LocalEdit {
    let line = text.line_of(cursor);
    let mut replacements = vec![(cursor..bracket, String::new())];
    let mut after = cursor + 1;
    if text.line_of(bracket) > line && indentation::is_place_of_closer(text, cursor) {
        let old = text.indentation(line).start..text.indentation(line).end.min(cursor);
        let new = indentation::of_line_at(text, bracket);
        after = after + new.len() - old.len();
        replacements.insert(0, (old, new));
    }
    LocalEdit {
        replacements,
        selection: Selection::at(after),
    }
}

/// The two characters around `cursor`, if they are a pair in code with nothing between them.
pub fn empty_pair(document: &Document, cursor: usize) -> Option<Range<usize>> {
    let text = document.text();
    let start = cursor.checked_sub(1)?;
    let close = partner(document, text.byte(start)?)?;
    let opens_here = match document.literal_holding(start) {
        // The opening mark may have a prefix, as `@"` has in C#.
        Some(literal) => {
            literal.range.start == start
                || literal.range.start + literal.kind.open.len() == cursor
                    && is_closing_quote(document, cursor)
        }
        None => document.is_code(start),
    };
    (text.byte(cursor) == Some(close) && opens_here).then_some(start..cursor + 1)
}

/// What closes `open` in the document's language. Plain text has no pairs.
fn partner(document: &Document, open: u8) -> Option<u8> {
    let is_quote = document.grammar()?.literals().iter().any(|literal| {
        let ends_alike = matches!(literal.end, LiteralEnd::Mark(mark) | LiteralEnd::MarkOnLine(mark) if mark == literal.open);
        ends_alike && literal.open.as_bytes() == [open]
    });
    closer(open).or(is_quote.then_some(open))
}

/// Whether the character after `cursor` is the mark that ends a string or a comment.
fn is_closing_quote(document: &Document, cursor: usize) -> bool {
    let literal = document
        .literal_around(cursor)
        .filter(|literal| literal.kind.end != LiteralEnd::Character);
    literal.is_some_and(|literal| literal.is_closed && literal.range.end == cursor + 1)
}

/// Whether a backslash in a string takes the meaning from a character typed at `cursor`.
fn is_escaped(document: &Document, cursor: usize) -> bool {
    let backslashes = document
        .text()
        .bytes_before(cursor)
        .take_while(|&(_, byte)| byte == b'\\')
        .count();
    backslashes % 2 == 1
        && document
            .literal_around(cursor)
            .is_some_and(|literal| literal.kind.has_escapes)
}

/// Whether a bracket that `close` would close is opened before `cursor` on its line, and left open
/// there. Only `reach` bytes on either side count.
fn needs_closer(document: &Document, cursor: usize, close: u8, reach: usize) -> bool {
    let text = document.text();
    let line = text.line_range(text.line_of(cursor));
    let near = line.start.max(cursor.saturating_sub(reach))..line.end.min(cursor + reach);
    let mut open = Vec::new();
    for (offset, byte) in near.clone().zip(text.bytes_at(near.start)) {
        if closer(byte) == Some(close) && document.is_code(offset) {
            open.push(offset);
        } else if byte == close && document.is_code(offset) {
            open.pop();
        }
    }
    open.first().is_some_and(|&unclosed| unclosed < cursor)
}
