//! Finds a bracket's partner, passing over strings and comments.
//!
//! Brackets are counted rather than read off the tree: they matter most while the tree is broken.

use super::Document;

const PAIRS: [(u8, u8); 3] = [(b'(', b')'), (b'[', b']'), (b'{', b'}')];

/// How far a partner is sought. This is done for every frame.
const REACH: usize = 20_000;

/// The bracket that closes `open`.
pub fn closer(open: u8) -> Option<u8> {
    PAIRS.iter().find(|pair| pair.0 == open).map(|pair| pair.1)
}

/// The bracket that `close` closes.
pub fn opener(close: u8) -> Option<u8> {
    PAIRS.iter().find(|pair| pair.1 == close).map(|pair| pair.0)
}

impl Document {
    /// The bracket at or just before the cursor, and its partner.
    pub fn matching_brackets(&self) -> Option<(usize, usize)> {
        let cursor = self.cursor();
        let with_partner = |offset| Some((offset, self.partner(offset)?));
        with_partner(cursor).or_else(|| with_partner(cursor.checked_sub(1)?))
    }

    fn partner(&self, offset: usize) -> Option<usize> {
        let bracket = self.text().byte(offset).filter(|_| self.is_code(offset))?;
        match closer(bracket) {
            Some(close) => self.unmatched(
                (offset + 1..).zip(self.text().bytes_at(offset + 1)),
                close,
                bracket,
            ),
            None => self.unclosed_before(offset, bracket),
        }
    }

    /// The bracket that a `close` at `offset` would close.
    pub(super) fn unclosed_before(&self, offset: usize, close: u8) -> Option<usize> {
        let backwards = (0..offset)
            .rev()
            .zip(self.text().bytes_at(offset).reversed());
        self.unmatched(backwards, opener(close)?, close)
    }

    /// The innermost bracket that is opened between `start` and `end` and not closed there.
    pub(super) fn left_open(&self, start: usize, end: usize) -> Option<u8> {
        let mut open = Vec::new();
        for (offset, byte) in (start..end).zip(self.text().bytes_at(start)) {
            if closer(byte).is_some() && self.is_code(offset) {
                open.push(byte);
            } else if opener(byte).is_some() && self.is_code(offset) {
                open.pop();
            }
        }
        open.pop()
    }

    fn unmatched(
        &self,
        bytes: impl Iterator<Item = (usize, u8)>,
        sought: u8,
        nesting: u8,
    ) -> Option<usize> {
        let mut depth = 0;
        for (offset, byte) in bytes.take(REACH) {
            if byte == nesting && self.is_code(offset) {
                depth += 1;
            } else if byte == sought && self.is_code(offset) {
                if depth == 0 {
                    return Some(offset);
                }
                depth -= 1;
            }
        }
        None
    }
}
