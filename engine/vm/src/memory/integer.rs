//! Integers without bound: small ones in a value, large ones in the heap.

use std::fmt;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer as _;

use super::heap::{PAYLOAD, high, low, pack};
use crate::{Answer, Intrinsic, Kind, Objects, Value};

/// An integer taken out of the heap. It is `Small` whenever it fits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Integer {
    /// An integer that fits in 63 bits.
    Small(i64),
    /// An integer that needs more than 63 bits.
    Big(BigInt),
}

impl Integer {
    /// Reads decimal digits after an optional sign.
    pub fn parse(text: &[u8]) -> Option<Integer> {
        let digits = text
            .strip_prefix(b"-")
            .or(text.strip_prefix(b"+"))
            .unwrap_or(text);
        if digits.is_empty() || !digits.iter().all(u8::is_ascii_digit) {
            return None;
        }
        let negative = text[0] == b'-';
        if digits.len() <= 18 {
            let magnitude = digits
                .iter()
                .fold(0, |sum, digit| 10 * sum + i64::from(digit - b'0'));
            return Some(Integer::Small(if negative {
                -magnitude
            } else {
                magnitude
            }));
        }
        let sign = if negative { Sign::Minus } else { Sign::Plus };
        Some(BigInt::from_biguint(sign, parse_digits(digits)).into())
    }

    /// The number, whatever its size.
    pub fn into_big(self) -> BigInt {
        match self {
            Integer::Small(number) => number.into(),
            Integer::Big(number) => number,
        }
    }
}

/// Splits a long number in halves, because reading digit by digit takes quadratic time.
fn parse_digits(digits: &[u8]) -> BigUint {
    if digits.len() <= 4096 {
        return BigUint::parse_bytes(digits, 10).unwrap_or_default();
    }
    let (leading, trailing) = digits.split_at(digits.len() / 2);
    parse_digits(leading) * BigUint::from(10_u8).pow(trailing.len() as u32) + parse_digits(trailing)
}

impl From<BigInt> for Integer {
    fn from(number: BigInt) -> Self {
        match i64::try_from(&number) {
            Ok(small) if Value::small(small).is_some() => Integer::Small(small),
            _ => Integer::Big(number),
        }
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Integer::Small(number) => number.fmt(f),
            Integer::Big(number) => number.fmt(f),
        }
    }
}

impl Objects {
    /// The integer that a value is or boxes.
    #[inline]
    pub fn integer(&self, value: Value) -> Option<Integer> {
        let value = self.unbox(value);
        match value.as_small() {
            Some(small) => Some(Integer::Small(small)),
            None => self.big_integer(value).map(Integer::Big),
        }
    }

    /// How many 64-bit digits the integer has that a value is or boxes.
    pub fn integer_size(&self, value: Value) -> Option<usize> {
        let value = self.unbox(value);
        match self.shape(value).kind() {
            Kind::SmallInteger => Some(1),
            Kind::BigInteger => Some(low(self.heap.get(value, PAYLOAD))),
            _ => None,
        }
    }

    /// The integer that a value is or boxes, cut to about `width` digits.
    pub fn start_of_integer(&self, value: Value, width: usize) -> Option<String> {
        // Writing out a number of more words than this would take noticeable time at every step.
        const MAX_WORDS: usize = 256;
        let words = self.integer_size(value)?;
        if words > MAX_WORDS {
            return Some(format!("a number of over {} digits", (words - 1) * 19));
        }
        let digits = self.integer(value)?.to_string();
        let shown = width.max(20);
        Some(if digits.len() <= shown {
            digits
        } else {
            format!("{}…", &digits[..shown])
        })
    }

    fn big_integer(&self, value: Value) -> Option<BigInt> {
        let start = value.word() + PAYLOAD + 1;
        let digits = &self.heap.words[start..start + self.integer_size(value)?];
        let halves = digits
            .iter()
            .flat_map(|&digit| [low(digit) as u32, high(digit) as u32]);
        let sign = if high(self.heap.get(value, PAYLOAD)) == 0 {
            Sign::Plus
        } else {
            Sign::Minus
        };
        Some(BigInt::new(sign, halves.collect()))
    }

    /// An integer as a value.
    pub fn new_integer(&mut self, integer: Integer) -> Value {
        if let Integer::Small(number) = integer
            && let Some(small) = Value::small(number)
        {
            return small;
        }
        let number = integer.into_big();
        let digits = number.iter_u64_digits();
        let object = self
            .heap
            .allocate(self.literals.big_integer, 1 + digits.len(), 0);
        self.heap.set(
            object,
            PAYLOAD,
            pack(digits.len(), usize::from(number.sign() == Sign::Minus)),
        );
        for (word, digit) in self.heap.words[object.word() + PAYLOAD + 1..]
            .iter_mut()
            .zip(digits)
        {
            *word = digit;
        }
        object
    }

    /// Applies an operation to integers of any size, boxed or not. `None` if either is no integer,
    /// or if the operation has no result: a division by zero, or one on floats or bits.
    pub fn arithmetic(&mut self, operation: Intrinsic, a: Value, b: Value) -> Option<Answer> {
        let a = self.unbox(a);
        let b = self.unbox(b);
        if let Some(small) = operation.on_small(a, b) {
            return Some(Ok(small));
        }
        let sizes = (self.integer_size(a)?, self.integer_size(b)?);
        let digits = match operation {
            Intrinsic::Multiply => sizes.0 + sizes.1,
            Intrinsic::Add | Intrinsic::Subtract => sizes.0.max(sizes.1) + 1,
            Intrinsic::Compare(_) => 0,
            _ if b == Value::from_i32(0) => return None,
            Intrinsic::Quotient
            | Intrinsic::Remainder
            | Intrinsic::FloorQuotient
            | Intrinsic::Modulo => sizes.0.max(sizes.1),
            _ => return None,
        };
        if let Err(trap) = self.reserve(8 * digits) {
            return Some(Err(trap));
        }
        let a = self.integer(a)?.into_big();
        let b = self.integer(b)?.into_big();
        let result = match operation {
            Intrinsic::Add => a + b,
            Intrinsic::Subtract => a - b,
            Intrinsic::Multiply => a * b,
            Intrinsic::Quotient => a / b,
            Intrinsic::Remainder => a % b,
            Intrinsic::FloorQuotient => a.div_floor(&b),
            Intrinsic::Modulo => a.mod_floor(&b),
            Intrinsic::Compare(relation) => {
                return Some(Ok(Value::boolean(relation.holds(Some(a.cmp(&b))))));
            }
            _ => return None,
        };
        Some(Ok(self.new_integer(result.into())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_is_exact_on_both_sides_of_the_small_range() {
        let edge = 1_i128 << 62;
        let samples = [
            0,
            1,
            -1,
            2,
            -7,
            1 << 31,
            edge - 1,
            edge,
            -edge,
            -edge - 1,
            2 * edge - 1,
        ];
        let mut objects = Objects::new(false);
        for (x, y) in samples.iter().flat_map(|&x| samples.map(|y| (x, y))) {
            let [a, b] = [x, y].map(|n| objects.new_integer(BigInt::from(n).into()));
            let cases = [
                (Intrinsic::Add, Some(x + y)),
                (Intrinsic::Subtract, Some(x - y)),
                (Intrinsic::Multiply, Some(x * y)),
                (Intrinsic::Quotient, x.checked_div(y)),
                (Intrinsic::Remainder, x.checked_rem(y)),
                (
                    Intrinsic::FloorQuotient,
                    (y != 0).then(|| num_integer::div_floor(x, y)),
                ),
                (
                    Intrinsic::Modulo,
                    (y != 0).then(|| num_integer::mod_floor(x, y)),
                ),
            ];
            for (operation, expected) in cases {
                let result = objects.arithmetic(operation, a, b).map(Result::unwrap);
                let result = result.map(|value| objects.integer(value).unwrap());
                assert_eq!(
                    result,
                    expected.map(|n| BigInt::from(n).into()),
                    "{x} {operation:?} {y}"
                );
            }
            assert_eq!(
                objects
                    .arithmetic(Intrinsic::Compare(crate::Relation::GREATER), a, b)
                    .unwrap()
                    .unwrap(),
                Value::boolean(x > y)
            );
            assert_eq!(objects.identical(a, b), x == y);
        }
    }

    #[test]
    fn long_numbers_are_read_back_as_written() {
        let written = format!("-{}", "1230456007".repeat(1500));
        assert_eq!(
            Integer::parse(written.as_bytes()).unwrap().to_string(),
            written
        );
        for wrong in ["", "-", "+-1", "1_0", "1.5", " 1"] {
            assert_eq!(Integer::parse(wrong.as_bytes()), None, "{wrong}");
        }
    }
}
