//! Numbers as they are written and printed.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer as _;
use num_traits::{One, ToPrimitive, Zero};
use solide_vm::Integer;

#[derive(Debug)]
pub enum Number {
    Integer(Integer),
    /// A numerator and a denominator, in lowest terms.
    Fraction(BigInt, BigInt),
    Float(f64),
}

impl Number {
    /// The value of a number token, or what is wrong with it.
    pub fn parse(text: &str, is_negative: bool) -> Result<Number, String> {
        const MAX_EXPONENT: u32 = 100_000;
        if let Some(Integer::Small(small)) = Some(text.as_bytes())
            .filter(|text| text.len() < 19)
            .and_then(Integer::parse)
        {
            return Ok(Number::Integer(Integer::Small(if is_negative {
                -small
            } else {
                small
            })));
        }
        let (base, rest) = text.split_once('r').unwrap_or(("10", text));
        let base: u32 = base
            .parse()
            .ok()
            .filter(|&base| base >= 2)
            .ok_or("a number's base must be from 2 to 4294967295")?;
        let (mantissa, exponent) = rest.split_once('e').unwrap_or((rest, "0"));
        let exponent: i32 = (exponent.parse().ok())
            .filter(|exponent: &i32| exponent.unsigned_abs() <= MAX_EXPONENT)
            .ok_or(format!("an exponent may be at most {MAX_EXPONENT}"))?;
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = [whole, fraction]
            .concat()
            .chars()
            .map(|digit| {
                digit
                    .to_digit(36)
                    .filter(|&value| value < base)
                    .ok_or(format!("`{digit}` is no digit in base {base}"))
            })
            .collect::<Result<Vec<_>, _>>()?;
        let magnitude = BigInt::from(from_digits(&digits, base));
        let scale = i64::from(exponent) - fraction.len() as i64;
        let power = BigInt::from(base).pow(scale.unsigned_abs() as u32);
        let (numerator, denominator) = if scale < 0 {
            (magnitude, power)
        } else {
            (magnitude * power, BigInt::one())
        };
        if !fraction.is_empty() {
            let float = if base == 10 {
                rest.parse().map_err(|_| "this is no number")?
            } else {
                ratio(&numerator, &denominator)
            };
            return Ok(Number::Float(if is_negative { -float } else { float }));
        }
        let numerator = if is_negative { -numerator } else { numerator };
        if numerator.is_multiple_of(&denominator) {
            return Ok(Number::Integer((numerator / denominator).into()));
        }
        let common = (&numerator % &denominator).gcd(&denominator);
        Ok(Number::Fraction(numerator / &common, denominator / common))
    }
}

/// Splits a long number in halves, because reading digit by digit takes quadratic time.
fn from_digits(digits: &[u32], base: u32) -> BigUint {
    if digits.len() <= 64 {
        return digits
            .iter()
            .fold(BigUint::zero(), |sum, &digit| sum * base + digit);
    }
    let (leading, trailing) = digits.split_at(digits.len() / 2);
    from_digits(leading, base) * BigUint::from(base).pow(trailing.len() as u32)
        + from_digits(trailing, base)
}

/// The float nearest to a quotient, even if its parts are too large for floats.
pub fn ratio(numerator: &BigInt, denominator: &BigInt) -> f64 {
    let shift = 66 + denominator.bits() as i64 - numerator.bits() as i64;
    let (quotient, remainder) = if shift < 0 {
        numerator.div_rem(&(denominator << -shift))
    } else {
        (numerator << shift).div_rem(denominator)
    };
    // One more bit says whether anything was cut off, so that a tie is rounded only if it is one.
    let sticky = quotient.magnitude() << 1_u8 | BigUint::from(!remainder.is_zero());
    let exponent = (-shift - 1).clamp(-2000, 2000) as i32;
    let scaled = BigInt::from_biguint(quotient.sign(), sticky)
        .to_f64()
        .unwrap_or(f64::NAN);
    scaled * 2_f64.powi(exponent / 2) * 2_f64.powi(exponent - exponent / 2)
}
