//! The operations on numbers that the interpreter has instructions for, and floats in the heap.

use std::cmp::Ordering;

use super::heap::PAYLOAD;
use crate::{Kind, Objects, Value};

/// An operation on two small integers, or on two floats, that the machine can do by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intrinsic {
    /// The sum.
    Add,
    /// The difference.
    Subtract,
    /// The product.
    Multiply,
    /// The quotient of floats.
    Divide,
    /// The quotient of integers, truncated toward zero.
    Quotient,
    /// The remainder of truncated division, which has the sign of the dividend.
    Remainder,
    /// The quotient of integers, rounded down.
    FloorQuotient,
    /// The remainder of floored division, which has the sign of the divisor.
    Modulo,
    /// The bits that both integers have.
    And,
    /// The bits that either integer has.
    Or,
    /// The bits that only one of the integers has.
    Xor,
    /// The bits that the first integer lacks.
    Not,
    /// The first integer shifted left by the second.
    ShiftLeft,
    /// The first integer shifted right by the second, with its sign.
    ShiftRight,
    /// The first integer shifted left by the second, or right if the second is negative.
    Shift,
    /// Whether the two numbers are in this relation.
    Compare(Relation),
    /// Whether any two values are the same word; with `false`, whether they are not.
    Same(bool),
}

/// A set of the outcomes of a comparison: less, equal, greater and unordered, a bit for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Relation(u8);

#[expect(missing_docs, reason = "the names say it")]
impl Relation {
    pub const LESS: Self = Self(0b0001);
    pub const AT_MOST: Self = Self(0b0011);
    pub const EQUAL: Self = Self(0b0010);
    pub const UNEQUAL: Self = Self(0b1101);
    pub const AT_LEAST: Self = Self(0b0110);
    pub const GREATER: Self = Self(0b0100);

    pub fn negated(self) -> Self {
        Self(!self.0 & 0b1111)
    }

    #[inline(always)]
    pub fn holds(self, outcome: Option<Ordering>) -> bool {
        self.0 >> outcome.map_or(3, |ordering| ordering as i8 + 1) & 1 == 1
    }
}

impl Intrinsic {
    /// The result for two small integers, unless it is no small integer or there is none.
    #[inline(always)]
    pub(crate) fn on_small(self, a: Value, b: Value) -> Option<Value> {
        // With the tag, a is 2x + 1 and b is 2y + 1, and 64-bit overflow is 63-bit overflow.
        let a = a.0 as i64;
        let b = b.0 as i64;
        if a & b & 1 == 0 {
            return None;
        }
        let x = a >> 1;
        let y = b >> 1;
        let rounds_up = |remainder: i64| remainder != 0 && (remainder ^ y) < 0;
        let tagged = match self {
            Self::Add => a.checked_add(b - 1)?,
            Self::Subtract => a.checked_sub(b - 1)?,
            Self::Multiply => x.checked_mul(b - 1)? | 1,
            Self::Divide | Self::Same(_) => return None,
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => (a ^ b) | 1,
            Self::Not => !a | 1,
            Self::Shift if y < 0 => (a >> y.unsigned_abs().min(63)) | 1,
            Self::ShiftLeft | Self::Shift => {
                let by = u32::try_from(y).ok().filter(|&by| by < 62)?;
                return Value::small(x.checked_mul(1 << by)?);
            }
            Self::ShiftRight => (a >> u32::try_from(y).ok().filter(|&by| by < 64)?) | 1,
            Self::Quotient => return Value::small(x.checked_div(y)?),
            Self::Remainder => x.checked_rem(y)? << 1 | 1,
            Self::FloorQuotient => {
                return Value::small(x.checked_div(y)? - i64::from(rounds_up(x % y)));
            }
            Self::Modulo => {
                let remainder = x.checked_rem(y)?;
                (remainder + if rounds_up(remainder) { y } else { 0 }) << 1 | 1
            }
            Self::Compare(relation) => {
                return Some(Value::boolean(relation.holds(Some(a.cmp(&b)))));
            }
        };
        Some(Value(tagged as u64))
    }

    /// The result for two integers of 32 bits, which wrap around.
    #[inline(always)]
    pub(crate) fn on_narrow(self, a: Value, b: Value) -> Option<Value> {
        if a.0 & b.0 & 1 == 0 {
            return None;
        }
        let x = (a.0 >> 1) as i32;
        let y = (b.0 >> 1) as i32;
        Some(Value::from_i32(match self {
            Self::Add => x.wrapping_add(y),
            Self::Subtract => x.wrapping_sub(y),
            Self::Multiply => x.wrapping_mul(y),
            Self::Quotient => x.checked_div(y)?,
            Self::Remainder => x.checked_rem(y)?,
            Self::ShiftLeft => x.wrapping_shl(y as u32),
            Self::ShiftRight => x.wrapping_shr(y as u32),
            _ => return self.on_small(a, b),
        }))
    }

    /// The result for two floats of 32 bits.
    #[inline(always)]
    pub(crate) fn on_singles(self, a: Value, b: Value) -> Option<Value> {
        Value::float((self.on_reals(a.as_float()?, b.as_float()?)? as f32).into())
    }

    pub(crate) fn sign(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide | Self::Quotient => "/",
            Self::Remainder => "%",
            Self::FloorQuotient => "//",
            Self::Modulo => "mod",
            Self::And => "&",
            Self::Or => "|",
            Self::Xor => "^",
            Self::Not => "not",
            Self::ShiftLeft | Self::Shift => "<<",
            Self::ShiftRight => ">>",
            Self::Same(true) => "is",
            Self::Same(false) => "is not",

            Self::Compare(Relation(bits)) => [
                "never",
                "<",
                "=",
                "≤",
                ">",
                "<>",
                "≥",
                "ordered",
                "unordered",
                "not ≥",
                "not <>",
                "not >",
                "not ≤",
                "≠",
                "not <",
                "always",
            ][usize::from(bits)],
        }
    }

    /// The result for two floats, unless it needs room in the heap or there is none.
    #[inline(always)]
    pub(crate) fn on_floats(self, a: Value, b: Value) -> Option<Value> {
        let a = a.as_float()?;
        let b = b.as_float()?;
        match self {
            Self::Compare(relation) => Some(Value::boolean(relation.holds(a.partial_cmp(&b)))),
            _ => Value::float(self.on_reals(a, b)?),
        }
    }

    /// A sum, difference, product or quotient; `None` for a division by zero.
    #[inline(always)]
    pub fn on_reals(self, a: f64, b: f64) -> Option<f64> {
        match self {
            Self::Add => Some(a + b),
            Self::Subtract => Some(a - b),
            Self::Multiply => Some(a * b),
            Self::Divide if b != 0.0 => Some(a / b),
            _ => None,
        }
    }
}

impl Objects {
    /// The float that a value is.
    #[inline]
    pub fn float(&self, value: Value) -> Option<f64> {
        let wide = || f64::from_bits(self.heap.get(value, PAYLOAD));
        value
            .as_float()
            .or_else(|| (self.shape(value).kind() == Kind::WideFloat).then(wide))
    }

    /// A float as a value.
    #[inline]
    pub fn new_float(&mut self, number: f64) -> Value {
        Value::float(number).unwrap_or_else(|| {
            let object = self.heap.allocate(self.literals.wide_float, 1, 0);
            self.heap.set(object, PAYLOAD, number.to_bits());
            object
        })
    }
}
