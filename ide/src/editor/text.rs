//! A rope, addressed by bytes, lines, graphemes and columns.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use ropey::Rope;
use unicode_segmentation::GraphemeCursor;

use super::glyph::{glyphs, width};
use super::reader::Reader;

/// A text that is cheap to edit and to clone. It has at least one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Text(Rope);

impl Text {
    pub fn new(text: &str) -> Self {
        Self(Rope::from_str(text))
    }

    /// The length in bytes.
    pub fn len(&self) -> usize {
        self.0.len_bytes()
    }

    /// Whether it is exactly this text.
    pub fn is(&self, text: &str) -> bool {
        self.0 == text
    }

    /// Whether one is a clone of the other, and neither has changed since. It takes no time.
    pub fn is_clone_of(&self, other: &Text) -> bool {
        self.0.is_instance(&other.0)
    }

    /// The offset on a line after so many characters. Both numbers may be too large.
    pub fn offset_of(&self, line: usize, characters: usize) -> usize {
        let line = line.min(self.line_count() - 1);
        let skipped = self
            .line(line)
            .chars()
            .take(characters)
            .map(char::len_utf8)
            .sum::<usize>();
        self.line_start(line) + skipped
    }

    pub fn line_count(&self) -> usize {
        self.0.len_lines()
    }

    /// The line that holds `offset`; past the end, the last.
    pub fn line_of(&self, offset: usize) -> usize {
        self.0.byte_to_line(offset.min(self.len()))
    }

    /// Where a line starts; past the last line, the end of the text.
    pub fn line_start(&self, line: usize) -> usize {
        self.0.line_to_byte(line.min(self.line_count()))
    }

    /// The bytes of a line, without its line end.
    pub fn line_range(&self, line: usize) -> Range<usize> {
        let start = self.line_start(line);
        let mut end = self.line_start(line + 1);
        for terminator in [b'\n', b'\r'] {
            if end == start || self.0.byte(end - 1) != terminator {
                break;
            }
            end -= 1;
        }
        start..end
    }

    /// A line without its line end.
    pub fn line(&self, line: usize) -> Cow<'_, str> {
        self.slice(self.line_range(line))
    }

    /// The spaces and tabs that a line starts with.
    pub fn indentation(&self, line: usize) -> Range<usize> {
        let start = self.line_start(line);
        let blanks = self
            .0
            .bytes_at(start)
            .take_while(|byte| matches!(byte, b' ' | b'\t'));
        start..start + blanks.count()
    }

    pub fn slice(&self, range: Range<usize>) -> Cow<'_, str> {
        self.0.byte_slice(range).into()
    }

    pub fn byte(&self, offset: usize) -> Option<u8> {
        self.0.get_byte(offset)
    }

    /// The screen column of `offset`, counted from 0.
    pub fn column_of(&self, offset: usize) -> usize {
        width(&self.slice(self.line_start(self.line_of(offset))..offset))
    }

    /// How many characters stand before `offset` on its line. Messages count columns so.
    pub fn characters_before(&self, offset: usize) -> usize {
        let start = self.line_start(self.line_of(offset));
        self.0.byte_to_char(offset.min(self.len())) - self.0.byte_to_char(start)
    }

    /// The grapheme that covers a screen column, or else the line's end.
    pub fn offset_at(&self, line: usize, column: usize) -> usize {
        let range = self.line_range(line.min(self.line_count() - 1));
        let text = self.slice(range.clone());
        let covering = glyphs(&text).find(|glyph| column < glyph.column + glyph.width);
        covering.map_or(range.end, |glyph| range.start + glyph.offset)
    }

    /// The start of the character that holds `offset`, which may be any number.
    pub fn floor(&self, offset: usize) -> usize {
        self.0
            .char_to_byte(self.0.byte_to_char(offset.min(self.len())))
    }

    /// The end of the character that starts at `offset`, or else of the text.
    pub(super) fn offset_after_character(&self, offset: usize) -> usize {
        self.0
            .char_to_byte((self.0.byte_to_char(offset) + 1).min(self.0.len_chars()))
    }

    /// The start of the grapheme that holds `offset`, which may be any number.
    pub fn snap(&self, offset: usize) -> usize {
        if self.is_plain_boundary(offset) {
            return offset;
        }
        let offset = self.floor(offset);
        if offset == self.len() {
            offset
        } else {
            self.previous_grapheme(self.next_grapheme(offset))
        }
    }

    pub fn next_grapheme(&self, offset: usize) -> usize {
        if self.is_plain_boundary(offset + 1) {
            return offset + 1;
        }
        let line = self.line_of(offset);
        let start = self
            .plain_boundary_before(offset + 1)
            .unwrap_or_else(|| self.line_start(line));
        let end = self
            .plain_boundary_after(offset)
            .unwrap_or_else(|| self.line_start(line + 1));
        let text = self.slice(start..end);
        let next = GraphemeCursor::new(offset - start, text.len(), true).next_boundary(&text, 0);
        next.ok().flatten().map_or(offset, |next| start + next)
    }

    pub fn previous_grapheme(&self, offset: usize) -> usize {
        if offset > 0 && self.is_plain_boundary(offset - 1) {
            return offset - 1;
        }
        let line_start = || self.line_start(self.line_of(offset.saturating_sub(1)));
        let start = self
            .plain_boundary_before(offset)
            .unwrap_or_else(line_start);
        let text = self.slice(start..offset);
        let previous = GraphemeCursor::new(text.len(), text.len(), true).prev_boundary(&text, 0);
        previous
            .ok()
            .flatten()
            .map_or(offset, |previous| start + previous)
    }

    /// Whether `offset` lies between two ASCII characters of which the first is no CR. Graphemes
    /// always part there, so the line need not be read.
    fn is_plain_boundary(&self, offset: usize) -> bool {
        let before = offset.checked_sub(1).and_then(|before| self.byte(before));
        before
            .zip(self.byte(offset))
            .is_some_and(|(before, after)| is_plain_pair(before, after))
    }

    /// A plain boundary shortly before `offset`, if the same chunk of the rope has one.
    fn plain_boundary_before(&self, offset: usize) -> Option<usize> {
        let (chunk, start, ..) = self.0.get_chunk_at_byte(offset)?;
        let mut pairs = chunk.as_bytes()[..offset - start].array_windows();
        Some(start + pairs.rposition(|&[before, after]| is_plain_pair(before, after))? + 1)
    }

    /// A plain boundary shortly after `offset`, if the same chunk of the rope has one.
    fn plain_boundary_after(&self, offset: usize) -> Option<usize> {
        let mut pairs = self.chunk_from(offset).array_windows();
        Some(offset + pairs.position(|&[before, after]| is_plain_pair(before, after))? + 1)
    }

    /// Whether the text has `expected` at `offset`.
    pub(super) fn has_at(&self, offset: usize, expected: &str) -> bool {
        Reader::new(self).has_at(offset, expected)
    }

    /// The offset of the first byte in `range` that `is_sought`.
    pub(super) fn find_byte(
        &self,
        range: Range<usize>,
        is_sought: impl Fn(u8) -> bool,
    ) -> Option<usize> {
        Reader::new(self).find(range, is_sought)
    }

    /// The bytes before `offset` with their offsets, the nearest first.
    pub(super) fn bytes_before(&self, offset: usize) -> impl Iterator<Item = (usize, u8)> {
        (0..offset).rev().zip(self.0.bytes_at(offset).reversed())
    }

    /// Some of the bytes from `offset` on; none only at the end.
    pub(super) fn chunk_from(&self, offset: usize) -> &[u8] {
        let chunk = self.0.get_chunk_at_byte(offset);
        chunk.map_or(&[], |(chunk, start, ..)| {
            &chunk.as_bytes()[offset - start..]
        })
    }

    pub(super) fn bytes_at(&self, offset: usize) -> ropey::iter::Bytes<'_> {
        self.0.bytes_at(offset)
    }

    pub(super) fn replace(&mut self, range: Range<usize>, text: &str) {
        let start = self.0.byte_to_char(range.start);
        self.0.remove(start..self.0.byte_to_char(range.end));
        self.0.insert(start, text);
    }
}

fn is_plain_pair(before: u8, after: u8) -> bool {
    before.is_ascii() && after.is_ascii() && before != b'\r'
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
