//! Searches a text forwards, byte by byte.

use std::ops::Range;

use super::Text;

/// A reader keeps a chunk of the rope at hand, since seeking one takes longer than scanning a line.
pub struct Reader<'a> {
    text: &'a Text,
    /// Where `chunk` starts in the text.
    start: usize,
    chunk: &'a [u8],
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a Text) -> Self {
        Self {
            text,
            start: 0,
            chunk: &[],
        }
    }

    pub fn text(&self) -> &'a Text {
        self.text
    }

    /// Some of the bytes from `offset` on; none only at the end.
    fn bytes_from(&mut self, offset: usize) -> &'a [u8] {
        if !(self.start..self.start + self.chunk.len()).contains(&offset) {
            self.start = offset;
            self.chunk = self.text.chunk_from(offset);
        }
        &self.chunk[offset - self.start..]
    }

    pub fn byte(&mut self, offset: usize) -> Option<u8> {
        self.bytes_from(offset).first().copied()
    }

    /// Whether the text has `expected` at `offset`.
    pub fn has_at(&mut self, offset: usize, expected: &str) -> bool {
        (offset..)
            .zip(expected.bytes())
            .all(|(at, byte)| self.byte(at) == Some(byte))
    }

    /// The offset of the first byte in `range` that `is_sought`.
    pub fn find(&mut self, range: Range<usize>, is_sought: impl Fn(u8) -> bool) -> Option<usize> {
        let mut offset = range.start;
        while offset < range.end {
            let bytes = Some(self.bytes_from(offset)).filter(|bytes| !bytes.is_empty())?;
            if let Some(index) = bytes.iter().position(|&byte| is_sought(byte)) {
                return Some(offset + index).filter(|&found| found < range.end);
            }
            offset += bytes.len();
        }
        None
    }
}
