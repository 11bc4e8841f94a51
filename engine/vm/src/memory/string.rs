//! UTF-8 strings that know their length in characters.
//!
//! A long string that comes of appending is a *view* of the start of a buffer. If no other view
//! goes further, the next append writes on in that buffer, so building a string takes linear time.
//! A buffer is a string that no program sees, with the bytes in use as its length in characters.

use std::ops::Range;

use super::heap::{PAYLOAD, VIEW, VIEW_BUFFER, high, low, pack};
use crate::{Answer, Kind, Objects, Trap, Value};

/// The least size of a string that is appended to as a view. A shorter string is copied.
const MIN_VIEW_BYTES: usize = 256;
/// Stands in place of a buffer's bytes in use, and says that a buffer has one view, which may
/// change it.
const PRIVATE: usize = (1 << 31) - 1;

impl Objects {
    /// The UTF-8 of a string; `None` for anything else.
    #[inline]
    pub fn text(&self, value: Value) -> Option<&[u8]> {
        (self.shape(value).kind() == Kind::String).then(|| &self.bytes()[self.byte_range(value)])
    }

    /// How many characters a string has; `None` for anything else.
    #[inline]
    pub fn length(&self, value: Value) -> Option<usize> {
        (self.shape(value).kind() == Kind::String)
            .then(|| high(self.heap.get(value, PAYLOAD) & !VIEW))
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
    /// The string does not fit in the heap.
    pub fn try_string(&mut self, text: &str) -> Answer {
        self.reserve(text.len())?;
        if text.len() > self.max_string_bytes() {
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
        if self.length(inner)? > index
            && let Err(trap) = self.unshare(inner)
        {
            return Some(Err(trap));
        }
        let old = self.character_at(inner, index)?;
        let range = self.byte_range(inner);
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
        let parts = [self.byte_range(a), self.byte_range(b)];
        Some(if parts[0].len() >= MIN_VIEW_BYTES.max(parts[1].len()) {
            self.append(a, parts, characters)
        } else {
            self.join(parts, characters)
        })
    }

    /// The characters of a string that lie in `range`; `None` if it is no string.
    pub fn substring(&mut self, string: Value, range: Range<usize>) -> Option<Answer> {
        let length = self.length(string)?;
        let whole = self.byte_range(string);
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
    pub(crate) fn max_string_bytes(&self) -> usize {
        self.limit.min(PRIVATE - 1)
    }

    /// A string with the text of `string` that is not a view.
    pub(super) fn flattened(&mut self, string: Value) -> Answer {
        match self.buffer(string) {
            Some(_) => self.without_identity(|this| {
                this.join([this.byte_range(string)], this.length(string).unwrap_or(0))
            }),
            None => Ok(string),
        }
    }

    fn append(
        &mut self,
        string: Value,
        [own, added]: [Range<usize>; 2],
        characters: usize,
    ) -> Answer {
        let size = own.len() + added.len();
        let old = self.buffer(string);
        let has_room = |&buffer: &Value| {
            let sizes = self.heap.get(buffer, PAYLOAD);
            high(sizes) == own.len() && size <= low(sizes)
        };
        let buffer = match old.filter(has_room) {
            Some(buffer) => buffer,
            // Only a string that is appended to a second time gets spare room.
            None => self.new_buffer(own.clone(), size, if old.is_some() { size / 2 } else { 0 })?,
        };
        let room = self.byte_range(buffer);
        self.bytes_mut().copy_within(added, room.start + own.len());
        self.heap.set(buffer, PAYLOAD, pack(room.len(), size));
        let view = self.heap.allocate(self.literals.string, 2, 0);
        self.heap.set(view, PAYLOAD, pack(size, characters) | VIEW);
        self.heap.set(view, VIEW_BUFFER, buffer.0);
        Ok(view)
    }

    /// Gives a view a buffer that it may change.
    fn unshare(&mut self, string: Value) -> Result<(), Trap> {
        if self
            .buffer(string)
            .is_some_and(|buffer| high(self.heap.get(buffer, PAYLOAD)) != PRIVATE)
        {
            let own = self.byte_range(string);
            let buffer = self.new_buffer(own.clone(), own.len(), 0)?;
            self.heap.set(buffer, PAYLOAD, pack(own.len(), PRIVATE));
            self.heap.set(string, VIEW_BUFFER, buffer.0);
        }
        Ok(())
    }

    /// A buffer that starts with a copy of the bytes in `start`, and has room for `size` bytes, and
    /// for `spare` more if they fit.
    fn new_buffer(&mut self, start: Range<usize>, size: usize, spare: usize) -> Answer {
        self.reserve(size)?;
        if size > self.max_string_bytes() {
            return Err(Trap::Memory);
        }
        let capacity = Some(size + spare)
            .filter(|&capacity| {
                capacity <= self.max_string_bytes() && self.reserve(capacity).is_ok()
            })
            .unwrap_or(size);
        let (buffer, at) = self.without_identity(|this| this.allocate_string(capacity, 0));
        self.bytes_mut().copy_within(start, at);
        Ok(buffer)
    }

    /// Makes something that no program sees, and whose making may differ in a replay.
    fn without_identity<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let next_serial = self.heap.next_serial;
        let made = make(self);
        self.heap.next_serial = next_serial;
        made
    }

    #[inline]
    fn buffer(&self, string: Value) -> Option<Value> {
        (self.heap.get(string, PAYLOAD) & VIEW != 0)
            .then(|| Value(self.heap.get(string, VIEW_BUFFER)))
    }

    #[inline]
    fn join<const N: usize>(&mut self, parts: [Range<usize>; N], characters: usize) -> Answer {
        let size = parts.iter().map(Range::len).sum();
        self.reserve(size)?;
        if size > self.max_string_bytes() {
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
        let start = 8 * (self.buffer(string).unwrap_or(string).word() + PAYLOAD + 1);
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

#[cfg(test)]
mod tests {
    use crate::{Objects, Value};

    #[test]
    fn strings_that_share_a_buffer_stay_apart() {
        let mut objects = Objects::new(false);
        let mut random = fastrand::Rng::with_seed(9);
        let first = "ž".repeat(120);
        let mut strings: Vec<(Value, String)> = vec![(objects.new_string(&first), first)];
        for _ in 0..2000 {
            let index = if random.bool() {
                strings.len() - 1
            } else {
                random.usize(..strings.len())
            };
            let (string, text) = strings[index].clone();
            match random.usize(..20) {
                0 => strings.push((objects.copy(string).unwrap(), text)),
                1 | 2 => {
                    let letter = ['č', 'ř'][random.usize(..2)];
                    objects.set_character(string, 0, letter).unwrap().unwrap();
                    strings[index].1.replace_range(..2, &letter.to_string());
                }
                3 => assert!(objects.collect(0, |copier| {
                    strings
                        .iter_mut()
                        .for_each(|(string, _)| copier.forward(string))
                })),
                _ => {
                    let tail = ["a", "bé", ""][random.usize(..3)].repeat(random.usize(..9));
                    let added = objects.new_string(&tail);
                    strings.push((
                        objects.concatenate(string, added).unwrap().unwrap(),
                        text + &tail,
                    ));
                }
            }
        }
        assert!(
            strings
                .iter()
                .filter(|&&(string, _)| objects.buffer(string).is_some())
                .count()
                > 500
        );
        for (string, text) in strings {
            assert_eq!(
                (objects.str(string), objects.length(string)),
                (Some(&*text), Some(text.chars().count()))
            );
        }
    }
}
