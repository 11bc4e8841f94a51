//! A value in one word.
//!
//! ```text
//! iiii…iii1   an integer of 63 bits
//! ffff…ff10   a float: its own 64 bits, rotated so that two of its exponent's are the tag
//! cccc…c100   a character
//! oooo…o000   an object: its offset in the heap, in bytes
//! ```
//!
//! That covers zero, the infinities, NaN, and magnitudes from 2⁻¹²⁷ to 2¹²⁹. Other floats are in
//! the heap. nil, true and false are ordinary objects that the collector never moves.

/// A small integer, a float, a character, or a reference to an object.
///
/// The collector moves objects, so a reference kept outside the machine is good only until the
/// machine runs again. [`Objects::keep`](crate::Objects::keep) holds one for longer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub struct Value(pub(crate) u64);

impl Value {
    /// The absence of a value.
    pub const NIL: Value = Value::at(0);
    /// Truth.
    pub const TRUE: Value = Value::at(2);
    /// Falsehood.
    pub const FALSE: Value = Value::at(4);

    /// Moves the common exponents to where their bits 9 and 8 are the tag.
    const FLOAT_BIAS: u64 = 640 << 52;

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

    /// A size or an index.
    #[inline]
    pub const fn count(size: usize) -> Value {
        Value((size as u64) << 1 | 1)
    }

    /// The integer that this value is, if it is a small one.
    #[inline]
    pub fn as_small(self) -> Option<i64> {
        self.is_small().then_some(self.0 as i64 >> 1)
    }

    /// A character.
    pub const fn character(character: char) -> Value {
        Value((character as u64) << 3 | 0b100)
    }

    /// The character that this value is.
    pub fn as_character(self) -> Option<char> {
        char::from_u32((self.0 >> 3) as u32).filter(|_| self.0 & 0b111 == 0b100)
    }

    /// A float, if it needs no room in the heap.
    #[inline(always)]
    pub(crate) fn float(number: f64) -> Option<Value> {
        let value = Value(
            number
                .to_bits()
                .wrapping_add(Self::FLOAT_BIAS)
                .rotate_left(4),
        );
        value.is_float().then_some(value)
    }

    #[inline(always)]
    pub(crate) fn as_float(self) -> Option<f64> {
        self.is_float()
            .then(|| f64::from_bits(self.0.rotate_right(4).wrapping_sub(Self::FLOAT_BIAS)))
    }

    #[inline(always)]
    pub(crate) const fn is_float(self) -> bool {
        self.0 & 0b11 == 0b10
    }

    /// Whether the value lies in the heap, where it may move.
    #[inline(always)]
    pub const fn is_object(self) -> bool {
        self.0 & 0b111 == 0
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
    fn common_floats_need_no_heap() {
        for number in [0.0, -0.0, 1.0, -0.1, 1e-38, 1e38, f64::INFINITY, f64::NAN] {
            let back = Value::float(number).and_then(Value::as_float);
            assert_eq!(back.map(f64::to_bits), Some(number.to_bits()));
        }
        assert_eq!([1e-39, 1e39].map(Value::float), [None, None]);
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
