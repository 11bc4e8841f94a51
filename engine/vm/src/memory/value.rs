//! A value in one word.
//!
//! ```text
//! iiii…iii1   an integer of 63 bits
//! oooo…o000   an object: its offset in the heap, in bytes
//! ```
//!
//! The other patterns are free for floats and characters. nil, true and false are ordinary objects
//! that the collector never moves.

/// A small integer, or a reference to an object.
///
/// The collector moves objects, so a reference kept outside the machine is good only until the
/// machine runs again. [`Objects::keep`](crate::Objects::keep) holds one for longer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Value(pub(crate) u64);

impl Value {
    /// The absence of a value.
    pub const NIL: Value = Value::at(0);
    /// Truth.
    pub const TRUE: Value = Value::at(2);
    /// Falsehood.
    pub const FALSE: Value = Value::at(4);

    /// True or false.
    #[inline]
    pub const fn boolean(truth: bool) -> Value {
        if truth { Value::TRUE } else { Value::FALSE }
    }

    /// An integer that always fits.
    #[inline]
    pub const fn from_i32(number: i32) -> Value {
        Value(((number as i64) << 1 | 1) as u64)
    }

    /// An integer, if it fits in 63 bits.
    #[inline]
    pub fn small(number: i64) -> Option<Value> {
        number
            .checked_mul(2)
            .map(|doubled| Value(doubled as u64 | 1))
    }

    /// The integer that this is, if it is a small one.
    #[inline]
    pub fn as_small(self) -> Option<i64> {
        self.is_small().then_some(self.0 as i64 >> 1)
    }

    #[inline]
    pub(crate) const fn is_small(self) -> bool {
        self.0 & 1 == 1
    }

    /// The object whose header is this word of the heap.
    #[inline]
    pub(crate) const fn at(word: usize) -> Value {
        Value(word as u64 * 8)
    }

    /// The word of the heap that holds this object's header.
    #[inline]
    pub(crate) const fn word(self) -> usize {
        (self.0 / 8) as usize
    }
}

#[cfg(test)]
mod tests {
    use super::Value;

    #[test]
    fn a_value_is_one_word() {
        assert_eq!(size_of::<Value>(), 8);
    }

    #[test]
    fn small_integers_have_63_bits() {
        for fits in [0, -1, (1 << 62) - 1, -(1 << 62)] {
            assert_eq!(Value::small(fits).and_then(Value::as_small), Some(fits));
        }
        assert_eq!(Value::small(1 << 62), None);
        assert_eq!(Value::small(-(1 << 62) - 1), None);
    }
}
