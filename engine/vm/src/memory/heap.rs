//! The layout of objects in one array of words.
//!
//! ```text
//! header   serial number : 35 | watched : 1 | shape : 28
//! fields   room : 32 | the word where the fields start : 32
//! payload  by kind, below
//! …        the fields, until they outgrow their room and move to the top of the heap
//! ```
//!
//! | kind       | payload                                                              |
//! |------------|----------------------------------------------------------------------|
//! | Boxed      | the value                                                            |
//! | String     | view : 1, characters : 31, bytes : 32; then UTF-8, or its buffer     |
//! | BigInteger | negative : 32, digits : 32; then 64-bit digits, least first          |
//! | WideFloat  | its bits                                                             |
//! | Array      | capacity : 32, length : 32; then the elements                        |
//! | Block      | [`BlockHead`]; its home; its `self`; then the captures               |
//! | Cell       | 1 + its register's place in the stack, or 0 once closed; the value   |
//!
//! References are offsets, not addresses, so copying the array is a snapshot.

use super::monitor::Monitor;
use crate::machine::quick::Pc;
use crate::{Kind, ShapeId, Value, Watched};

/// The word that says where an object's fields are.
pub(crate) const FIELDS: usize = 1;
/// The first word of an object's payload.
pub(crate) const PAYLOAD: usize = 2;
pub(crate) const BLOCK_HOME: usize = 3;
pub(crate) const BLOCK_SELF: usize = 4;
pub(crate) const BLOCK_CAPTURES: usize = 5;
pub(crate) const CELL_VALUE: usize = 3;
pub(crate) const ELEMENTS: usize = 3;
/// Set in the first word of a string whose text is the start of a buffer, which the next word is.
pub(crate) const VIEW: u64 = 1 << 63;
pub(crate) const VIEW_BUFFER: usize = 3;
/// Set in the header of an object whose slots a cached lookup has relied on.
pub(crate) const WATCHED: u64 = 1 << ShapeId::BITS;
/// What the serial number in a header counts in.
pub(crate) const SERIAL_UNIT: u64 = WATCHED << 1;

pub(crate) struct Heap {
    /// The heap itself, which is at least `top` and at least `threshold` long. What lies above
    /// `top` means nothing.
    pub words: Vec<u64>,
    pub top: usize,
    /// A collection is due when `top` passes this word.
    pub threshold: usize,
    /// The serial number of the next object, in its place in a header.
    pub next_serial: u64,
    /// The other semispace, kept so that its pages need not be mapped anew.
    pub spare: Vec<u64>,
    pub monitor: Monitor,
}

impl Heap {
    /// The least that is allocated between collections, in words: what a core's cache holds.
    pub const NURSERY: usize = 1 << 16;

    pub fn new() -> Self {
        Self {
            words: vec![0; 2 * Self::NURSERY],
            top: 0,
            threshold: Self::NURSERY,
            next_serial: 0,
            spare: Vec::new(),
            monitor: Monitor::default(),
        }
    }

    /// A new object, whose payload the caller must fill.
    #[inline]
    pub fn allocate(&mut self, shape: ShapeId, payload: usize, room: usize) -> Value {
        let at = self.claim(PAYLOAD + payload + room);
        self.words[at] = self.next_serial | u64::from(shape.0);
        self.words[at + FIELDS] = pack(at + PAYLOAD + payload, room);
        self.next_serial = self.next_serial.wrapping_add(SERIAL_UNIT);
        Value::at(at)
    }

    #[inline]
    fn claim(&mut self, size: usize) -> usize {
        let at = self.top;
        self.top += size;
        if self.top > self.words.len() {
            self.grow();
        }
        at
    }

    #[cold]
    pub fn grow(&mut self) {
        let needed = self.top.max(self.threshold);
        assert!(
            needed < u32::MAX as usize,
            "the memory limit keeps offsets within 32 bits"
        );
        if needed > self.words.len() {
            self.words.resize(needed + Self::NURSERY, 0);
        }
    }

    #[inline]
    pub fn is_due(&self) -> bool {
        self.top > self.threshold
    }

    #[inline]
    pub fn shape(&self, object: Value) -> ShapeId {
        shape_in(self.words[object.word()])
    }

    #[inline]
    pub fn serial(&self, object: Value) -> u64 {
        self.words[object.word()] / SERIAL_UNIT
    }

    #[inline]
    pub fn get(&self, object: Value, offset: usize) -> u64 {
        self.words[object.word() + offset]
    }

    #[inline]
    pub fn set(&mut self, object: Value, offset: usize, word: u64) {
        self.words[object.word() + offset] = word;
    }

    #[inline]
    pub fn field(&self, object: Value, index: u32) -> Value {
        Value(self.words[low(self.get(object, FIELDS)) + index as usize])
    }

    #[inline]
    pub fn set_field(&mut self, object: Value, index: u32, value: Value) {
        self.touch(object, Some(Watched::Field(index)));
        let fields = low(self.get(object, FIELDS));
        self.words[fields + index as usize] = value.0;
    }

    /// The words of an object's payload that are values.
    pub fn payload_values(&self, object: Value) -> &[u64] {
        let at = object.word();
        let kind = self.shape(object).kind();
        let end = at + PAYLOAD + payload_size(&self.words, at, kind);
        &self.words[first_value(kind).map_or(end, |offset| at + offset)..end]
    }

    #[inline]
    pub fn set_shape(&mut self, object: Value, shape: ShapeId) {
        self.set(object, 0, reshaped(self.get(object, 0), shape));
    }

    /// Gives an object that has `index` fields one more, and the shape that says so.
    pub fn extend(&mut self, object: Value, shape: ShapeId, index: u32, value: Value) {
        let count = index as usize;
        let place = self.get(object, FIELDS);
        if count >= high(place) {
            let room = (2 * count).max(2);
            let moved = self.claim(room);
            self.words
                .copy_within(low(place)..low(place) + count, moved);
            self.set(object, FIELDS, pack(moved, room));
        }
        self.set_shape(object, shape);
        self.set_field(object, index, value);
    }
}

impl Clone for Heap {
    fn clone(&self) -> Self {
        let mut words = Vec::new();
        // A snapshot keeps the words apart.
        if !self.words.is_empty() {
            words = vec![0; self.top.max(self.threshold)];
            words[..self.top].copy_from_slice(&self.words[..self.top]);
        }
        Self {
            words,
            spare: Vec::new(),
            monitor: Monitor::default(),
            ..*self
        }
    }
}

/// The first word of a block's payload.
#[derive(Clone, Copy)]
pub(crate) struct BlockHead(pub u64);

impl BlockHead {
    pub fn new(entry: Pc, arity: u16, captures: u16) -> Self {
        Self(u64::from(entry.0) | u64::from(arity) << 32 | u64::from(captures) << 48)
    }

    #[inline]
    pub fn entry(self) -> Pc {
        Pc(self.0 as u32)
    }

    #[inline]
    pub fn arity(self) -> u16 {
        (self.0 >> 32) as u16
    }

    #[inline]
    pub fn captures(self) -> usize {
        (self.0 >> 48) as usize
    }
}

/// How many words of payload the object at `at` has.
#[inline]
pub(crate) fn payload_size(words: &[u64], at: usize, kind: Kind) -> usize {
    match kind {
        Kind::Plain | Kind::SmallInteger | Kind::Float | Kind::Character => 0,
        Kind::Boxed | Kind::WideFloat => 1,
        Kind::Array => 1 + high(words[at + PAYLOAD]),
        Kind::Cell => 2,
        Kind::String if words[at + PAYLOAD] & VIEW != 0 => 2,
        Kind::String => 1 + low(words[at + PAYLOAD]).div_ceil(8),
        Kind::BigInteger => 1 + low(words[at + PAYLOAD]),
        Kind::Block => BLOCK_CAPTURES - PAYLOAD + BlockHead(words[at + PAYLOAD]).captures(),
    }
}

/// The word of an object from which on its payload is values, if it has any.
#[inline]
pub(crate) fn first_value(kind: Kind) -> Option<usize> {
    match kind {
        Kind::Boxed => Some(PAYLOAD),
        Kind::Block => Some(BLOCK_SELF),
        Kind::Cell => Some(CELL_VALUE),
        Kind::Array => Some(ELEMENTS),
        _ => None,
    }
}

#[inline]
pub(crate) fn shape_in(header: u64) -> ShapeId {
    ShapeId((header & (WATCHED - 1)) as u32)
}

#[inline]
pub(crate) fn reshaped(header: u64, shape: ShapeId) -> u64 {
    header & !(WATCHED - 1) | u64::from(shape.0)
}

#[inline]
pub(crate) fn pack(low: usize, high: usize) -> u64 {
    low as u64 | (high as u64) << 32
}

#[inline]
pub(crate) fn low(word: u64) -> usize {
    word as u32 as usize
}

#[inline]
pub(crate) fn high(word: u64) -> usize {
    (word >> 32) as usize
}
