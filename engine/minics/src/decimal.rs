//! C#'s decimal. Its rules for the number of places, zero's too, show in what is printed.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{Signed, ToPrimitive};

/// `digits` of at most 96 bits, divided by ten to the `scale`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Decimal {
    pub digits: i128,
    pub scale: u32,
}

const MAX_SCALE: u32 = 28;

/// An operation answers `None` if it overflows.
impl Decimal {
    /// Reads digits with an optional sign, point and exponent.
    pub fn parse(text: &str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits: BigInt = Some([whole, fraction].concat())
            .filter(|digits| digits.len() < 1000 && !digits.contains('_'))?
            .parse()
            .ok()?;
        let scale = fraction.len() as i64 - exponent.parse::<i64>().ok()?.clamp(-2000, 2000);
        Self::nearest(
            &(digits * power(scale.min(0).unsigned_abs() as u32)),
            &power(scale.max(0) as u32),
            scale.max(0) as u32,
        )
    }

    /// The first `precision` digits of a float. They are found in floating point, as Mono finds them.
    pub fn of_float(float: f64, precision: i32) -> Option<Self> {
        let exponent = (float.abs().to_bits() >> 52) as i32 - 1022;
        match exponent {
            ..-94 => return Some(Self::default()),
            97.. => return None,
            _ => {}
        }
        let ten_to = |power: i32| 10_u128.pow(power.unsigned_abs()) as f64;
        // 19728 / 2^16 is the decimal logarithm of 2.
        let mut scale = (precision - 1 - ((exponent * 19728) >> 16)).min(MAX_SCALE as i32);
        if scale == -1 && float.abs() < ten_to(precision) {
            scale = 0;
        }
        let mut scaled = if scale < 0 {
            float / ten_to(scale)
        } else {
            float * ten_to(scale)
        };
        if scaled.abs() < ten_to(precision - 1) && scale < MAX_SCALE as i32 {
            scaled *= 10.0;
            scale += 1;
        }
        let digits = scaled.round_ties_even() as i128 * 10_i128.pow(scale.min(0).unsigned_abs());
        (digits.unsigned_abs() >> 96 == 0).then(|| {
            Self {
                digits,
                scale: scale.max(0) as u32,
            }
            .trimmed(0)
        })
    }

    pub fn to_float(self) -> f64 {
        let magnitude = self.digits.unsigned_abs();
        (magnitude as u64 as f64 + (magnitude >> 64) as f64 * 2_f64.powi(64))
            .copysign(self.digits as f64)
            / 10_u128.pow(self.scale) as f64
    }

    pub fn whole(self) -> i128 {
        self.digits / 10_i128.pow(self.scale)
    }

    pub fn negated(self) -> Self {
        Self {
            digits: -self.digits,
            ..self
        }
    }

    pub fn add(self, other: Self) -> Option<Self> {
        let (a, b, scale) = self.aligned(other);
        Self::nearest(&(a + b), &power(scale), scale)
    }

    pub fn multiply(self, other: Self) -> Option<Self> {
        let scale = self.scale + other.scale;
        let product = Self::nearest(
            &(BigInt::from(self.digits) * other.digits),
            &power(scale),
            scale,
        )?;
        let is_short = [self, other]
            .iter()
            .all(|factor| factor.digits.unsigned_abs() >> 32 == 0);
        let loses_places = if is_short {
            scale > MAX_SCALE + 19
        } else {
            self.digits == 0 || other.digits == 0
        };
        Some(if loses_places {
            Self::default()
        } else {
            product
        })
    }

    /// The quotient. The divisor must not be zero.
    pub fn divide(self, other: Self) -> Option<Self> {
        let (a, b, _) = self.aligned(other);
        let natural = self.scale.saturating_sub(other.scale);
        let is_exact = (&a * power(natural)).is_multiple_of(&b);
        Self::nearest(&(a * b.signum()), &b.abs(), MAX_SCALE)
            .map(|quotient| quotient.trimmed(if is_exact { natural } else { 0 }))
    }

    pub fn remainder(self, other: Self) -> Option<Self> {
        let (a, b, scale) = self.aligned(other);
        if a.abs() < b.abs() {
            Some(self)
        } else {
            Self::nearest(&(a % b), &power(scale), scale)
        }
    }

    pub fn compare(self, other: Self) -> Ordering {
        let (a, b, _) = self.aligned(other);
        a.cmp(&b)
    }

    /// The number rounded to at most so many places, a tie going to the even digit.
    pub fn rounded(self, places: u32) -> Self {
        Self::nearest(
            &self.digits.into(),
            &power(self.scale),
            self.scale.min(places),
        )
        .unwrap_or(self)
    }

    /// The number without the zeros that end it, down to so many places.
    pub fn trimmed(mut self, places: u32) -> Self {
        while self.scale > places && self.digits % 10 == 0 {
            self = Self {
                digits: self.digits / 10,
                scale: self.scale - 1,
            };
        }
        self
    }

    fn aligned(self, other: Self) -> (BigInt, BigInt, u32) {
        let scale = self.scale.max(other.scale);
        (
            power(scale - self.scale) * self.digits,
            power(scale - other.scale) * other.digits,
            scale,
        )
    }

    /// A quotient with a positive divisor, to as many of `places` as fit.
    fn nearest(dividend: &BigInt, divisor: &BigInt, places: u32) -> Option<Self> {
        (0..=places.min(MAX_SCALE)).rev().find_map(|scale| {
            let (quotient, remainder) = (dividend * power(scale)).div_mod_floor(divisor);
            let rounds_up = (remainder * 2_u8)
                .cmp(divisor)
                .then(quotient.is_odd().cmp(&false))
                == Ordering::Greater;
            (quotient + u8::from(rounds_up))
                .to_i128()
                .filter(|digits| digits.unsigned_abs() >> 96 == 0)
                .map(|digits| Self { digits, scale })
        })
    }
}

impl From<i64> for Decimal {
    fn from(integer: i64) -> Self {
        Self {
            digits: integer.into(),
            scale: 0,
        }
    }
}

fn power(exponent: u32) -> BigInt {
    BigInt::from(10).pow(exponent)
}
