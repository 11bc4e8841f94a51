//! Finds a bracket's partner, passing over strings and comments.
//!
//! Brackets are counted rather than read off the tree: they matter most while the tree is broken.

use std::ops::Range;

use super::{Document, Selection, View};

const PAIRS: [(u8, u8); 3] = [(b'(', b')'), (b'[', b']'), (b'{', b'}')];

/// How many bytes are searched on behalf of a key or a frame.
pub(super) const REACH: usize = 50_000;

/// The bracket at or just before `cursor`, and its partner if that is within reach.
pub fn matching(document: &Document, cursor: usize) -> Option<(usize, usize)> {
    matching_within(document, cursor, REACH)
}

/// Moves each cursor that stands by a bracket to the partner, however far that is.
pub fn go_to_partner(document: &Document, view: &mut View) {
    let reach = if view.has_several_cursors() {
        view.reach()
    } else {
        usize::MAX
    };
    let selections = view.selections().map(|selection| {
        matching_within(document, selection.cursor, reach)
            .map_or(selection, |(_, partner)| Selection::at(partner))
    });
    view.select(document, selections);
}

/// The bracket that closes `open`.
pub(super) fn closer(open: u8) -> Option<u8> {
    PAIRS.iter().find(|pair| pair.0 == open).map(|pair| pair.1)
}

/// The bracket that `close` closes.
pub(super) fn opener(close: u8) -> Option<u8> {
    PAIRS.iter().find(|pair| pair.1 == close).map(|pair| pair.0)
}

/// The partner of the opening bracket at `offset`, within `reach` bytes.
pub(super) fn closer_of(document: &Document, offset: usize, reach: usize) -> Option<usize> {
    let open = document.text().byte(offset)?;
    let after = (offset + 1..).zip(document.text().bytes_at(offset + 1));
    unmatched(document, after.take(reach), closer(open)?, open)
}

/// The bracket that a `close` at `offset` would close, within `reach` bytes.
pub(super) fn unclosed_before(
    document: &Document,
    offset: usize,
    close: u8,
    reach: usize,
) -> Option<usize> {
    unmatched(
        document,
        document.text().bytes_before(offset).take(reach),
        opener(close)?,
        close,
    )
}

/// The offset of the innermost bracket that is opened in `range` and not closed there,
/// within `reach` bytes of its end.
pub(super) fn left_open(document: &Document, range: Range<usize>, reach: usize) -> Option<usize> {
    let mut depth = 0_usize;
    for (offset, byte) in document
        .text()
        .bytes_before(range.end)
        .take(range.len().min(reach))
    {
        if opener(byte).is_some() && document.is_code(offset) {
            depth += 1;
        } else if closer(byte).is_some() && document.is_code(offset) {
            let Some(outer) = depth.checked_sub(1) else {
                return Some(offset);
            };
            depth = outer;
        }
    }
    None
}

/// Whether a `close` after `cursor` lacks its opening bracket. That is known only if the text's
/// start is within `reach`.
pub(super) fn has_spare_closer(
    document: &Document,
    cursor: usize,
    close: u8,
    reach: usize,
) -> bool {
    let Some(open) = opener(close).filter(|_| cursor <= reach) else {
        return false;
    };
    let mut depth = 0_usize;
    for (offset, byte) in document.text().bytes_at(0).enumerate().take(cursor + reach) {
        if byte == open && document.is_code(offset) {
            depth += 1;
        } else if byte == close && document.is_code(offset) {
            if depth == 0 && offset >= cursor {
                return true;
            }
            depth = depth.saturating_sub(1);
        }
    }
    false
}

fn matching_within(document: &Document, cursor: usize, reach: usize) -> Option<(usize, usize)> {
    let with_partner = |offset| {
        let is_bracket =
            |&byte: &u8| closer(byte).or(opener(byte)).is_some() && document.is_code(offset);
        let bracket = document.text().byte(offset).filter(is_bracket)?;
        let partner = closer_of(document, offset, reach)
            .or_else(|| unclosed_before(document, offset, bracket, reach))?;
        Some((offset, partner))
    };
    with_partner(cursor).or_else(|| with_partner(cursor.checked_sub(1)?))
}

/// The first `sought` bracket in code that no `nesting` bracket before it takes for its partner.
fn unmatched(
    document: &Document,
    bytes: impl Iterator<Item = (usize, u8)>,
    sought: u8,
    nesting: u8,
) -> Option<usize> {
    let mut depth = 0;
    for (offset, byte) in bytes {
        if byte == nesting && document.is_code(offset) {
            depth += 1;
        } else if byte == sought && document.is_code(offset) {
            if depth == 0 {
                return Some(offset);
            }
            depth -= 1;
        }
    }
    None
}
