//! UTF-8 strings that know their length in characters.

use std::ops::Range;

use super::heap::{PAYLOAD, high, low, pack};
use crate::{Answer, Kind, Objects, Trap, Value};

impl Objects {
    /// The UTF-8 of a string; `None` for anything else.
    #[inline]
    pub fn text(&self, value: Value) -> Option<&[u8]> {
        (self.shape(value).kind() == Kind::String).then(|| &self.bytes()[self.byte_range(value)])
    }

    /// How many characters a string has; `None` for anything else.
    #[inline]
    pub fn length(&self, value: Value) -> Option<usize> {
        (self.shape(value).kind() == Kind::String).then(|| high(self.heap.get(value, PAYLOAD)))
    }

    /// A new string. The caller answers for its size.
    #[inline]
    pub fn new_string(&mut self, text: &str) -> Value {
        let characters = if text.is_ascii() {
            text.len()
        } else {
            text.chars().count()
        };
        let (string, at) = self.allocate_string(text.len(), characters);
        self.bytes_mut()[at..at + text.len()].copy_from_slice(text.as_bytes());
        string
    }

    /// A new string, if it fits.
    ///
    /// # Errors
    /// It does not.
    pub fn try_string(&mut self, text: &str) -> Answer {
        self.reserve(text.len())?;
        if text.len() > self.longest_string() {
            return Err(Trap::Memory);
        }
        Ok(self.new_string(text))
    }

    /// The text of a string; `None` for anything else. Unlike [`Objects::text`], it takes time.
    pub fn str(&self, value: Value) -> Option<&str> {
        std::str::from_utf8(self.text(value)?).ok()
    }

    /// The first `width` characters of a string, and whether it has more.
    pub fn start_of_text(&self, value: Value, width: usize) -> Option<(String, bool)> {
        let text = self.text(value)?;
        let start = &text[..offset_of(text, width)];
        Some((
            String::from_utf8_lossy(start).into(),
            start.len() < text.len(),
        ))
    }

    /// One character of a string, counted from 0.
    pub fn character_at(&self, string: Value, index: usize) -> Option<char> {
        let text = self.text(string)?;
        if Some(text.len()) == self.length(string) {
            return text.get(index).map(|&byte| byte.into());
        }
        let from = &text[offset_of(text, index)..];
        from[..from.len().min(4)]
            .utf8_chunks()
            .next()?
            .valid()
            .chars()
            .next()
    }

    /// Changes one character of a string, or of the string in a box. If the text grows or shrinks,
    /// the string becomes a box around a new string.
    pub fn set_character(&mut self, string: Value, index: usize, new: char) -> Option<Answer> {
        let inner = self.unbox(string);
        let (old, range) = (self.character_at(inner, index)?, self.byte_range(inner));
        let is_ascii = Some(range.len()) == self.length(inner);
        let at = if is_ascii {
            index
        } else {
            offset_of(self.text(inner)?, index)
        };
        self.heap.touch(inner, None);
        if old.len_utf8() == new.len_utf8() {
            new.encode_utf8(&mut self.bytes_mut()[range.start + at..]);
            return Some(Ok(string));
        }
        let mut text = self.str(inner)?.to_owned();
        text.replace_range(at..at + old.len_utf8(), new.encode_utf8(&mut [0; 4]));
        Some(self.try_string(&text).map(|changed| {
            let boxed = self.shapes.of_content(
                Kind::Boxed,
                self.nature(string),
                self.slots(string).to_vec(),
            );
            self.reshape(string, boxed);
            self.heap.set(string, PAYLOAD, changed.0);
            string
        }))
    }

    /// One string after another; `None` unless both are strings.
    pub fn concatenate(&mut self, a: Value, b: Value) -> Option<Answer> {
        let characters = self.length(a)? + self.length(b)?;
        Some(self.join([self.byte_range(a), self.byte_range(b)], characters))
    }

    /// The characters of a string that lie in `range`; `None` if it is no string.
    pub fn substring(&mut self, string: Value, range: Range<usize>) -> Option<Answer> {
        let (length, whole) = (self.length(string)?, self.byte_range(string));
        let end = range.end.min(length);
        let start = range.start.min(end);
        let (from, to) = if whole.len() == length {
            (start, end)
        } else {
            let text = &self.bytes()[whole.clone()];
            let from = offset_of(text, start);
            (from, from + offset_of(&text[from..], end - start))
        };
        let part = whole.start + from..whole.start + to;
        Some(self.join([part], end - start))
    }

    /// The most bytes that a string can have.
    pub(crate) fn longest_string(&self) -> usize {
        self.limit.min(u32::MAX as usize / 4 * 3)
    }

    #[inline]
    fn join<const N: usize>(&mut self, parts: [Range<usize>; N], characters: usize) -> Answer {
        let size = parts.iter().map(Range::len).sum();
        self.reserve(size)?;
        if size > self.longest_string() {
            return Err(Trap::Memory);
        }
        let (string, mut at) = self.allocate_string(size, characters);
        for part in parts {
            self.bytes_mut().copy_within(part.clone(), at);
            at += part.len();
        }
        Ok(string)
    }

    /// A string whose text the caller must fill in, and where that starts.
    #[inline]
    fn allocate_string(&mut self, size: usize, characters: usize) -> (Value, usize) {
        let words = size.div_ceil(8);
        let string = self.heap.allocate(self.literals.string, 1 + words, 0);
        // The padding is zeroed, so that payloads can be compared as words.
        self.heap.set(string, PAYLOAD + words, 0);
        self.heap.set(string, PAYLOAD, pack(size, characters));
        (string, 8 * (string.word() + PAYLOAD + 1))
    }

    #[inline]
    fn byte_range(&self, string: Value) -> Range<usize> {
        let start = 8 * (string.word() + PAYLOAD + 1);
        start..start + low(self.heap.get(string, PAYLOAD))
    }

    #[inline]
    fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.heap.words)
    }

    #[inline]
    fn bytes_mut(&mut self) -> &mut [u8] {
        bytemuck::cast_slice_mut(&mut self.heap.words)
    }
}

/// Where the character with this index starts in UTF-8, or the end.
fn offset_of(text: &[u8], character: usize) -> usize {
    (0..text.len())
        .filter(|&at| text[at] & 0xc0 != 0x80)
        .nth(character)
        .unwrap_or(text.len())
}
