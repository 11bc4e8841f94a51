//! The four kinds of number, and their arithmetic. A result is of the wider kind of its operands.

use std::cmp::Ordering;
use std::fmt;

use num_complex::{Complex, Complex64};
use solide_syntax::float_text;
use solide_vm::Intrinsic;

#[derive(Clone, Copy, Debug)]
pub enum Number {
    Integer(i64),
    Float(f64),
    Complex(Complex<i64>),
    FloatComplex(Complex64),
}

/// Why an operation has no result.
#[derive(Clone, Copy, Debug)]
pub enum Undefined {
    Overflow,
    ZeroDivisor,
    /// The operation is defined only for real numbers.
    NotReal,
}

impl Number {
    /// The value of a literal, or what is wrong with it.
    pub fn parse(text: &str, is_negative: bool) -> Result<Number, String> {
        let (digits, is_imaginary) = text
            .strip_suffix('i')
            .map_or((text, false), |digits| (digits, true));
        let sign = if is_negative { "-" } else { "" };
        let (digits, base) = match digits.strip_prefix("0x").or(digits.strip_prefix("0X")) {
            Some(hexadecimal) => (hexadecimal, 16),
            None if digits.contains(['.', 'e', 'E']) => {
                let float = format!("{sign}{digits}")
                    .parse()
                    .map_err(|_| "this is no number")?;
                return Ok(if is_imaginary {
                    Self::FloatComplex(Complex::new(0.0, float))
                } else {
                    Self::Float(float)
                });
            }
            None => (digits, if digits.starts_with('0') { 8 } else { 10 }),
        };
        if base == 8 && digits.contains(['8', '9']) {
            return Err("a number that starts with 0 is octal, and has no digits 8 and 9".into());
        }
        let integer = i64::from_str_radix(&format!("{sign}{digits}"), base)
            .map_err(|_| "this does not fit in a Number, which has 64 bits")?;
        Ok(if is_imaginary {
            Self::Complex(Complex::new(0, integer))
        } else {
            Self::Integer(integer)
        })
    }

    pub fn real(self) -> Option<f64> {
        match self {
            Self::Integer(integer) => Some(integer as f64),
            Self::Float(float) => Some(float),
            Self::Complex(_) | Self::FloatComplex(_) => None,
        }
    }

    pub fn complex(self) -> Complex64 {
        match self {
            Self::Integer(integer) => (integer as f64).into(),
            Self::Float(float) => float.into(),
            Self::Complex(Complex { re, im }) => Complex::new(re as f64, im as f64),
            Self::FloatComplex(complex) => complex,
        }
    }

    fn exact(self) -> Option<Complex<i128>> {
        match self {
            Self::Integer(integer) => Some(i128::from(integer).into()),
            Self::Complex(Complex { re, im }) => Some(Complex::new(re.into(), im.into())),
            Self::Float(_) | Self::FloatComplex(_) => None,
        }
    }

    /// Compares two numbers. Complex numbers are either equal or unordered.
    pub fn compare(self, other: Number) -> Option<Ordering> {
        match (
            self,
            other,
            self.exact().zip(other.exact()),
            self.real().zip(other.real()),
        ) {
            (Self::Integer(a), Self::Integer(b), ..) => Some(a.cmp(&b)),
            (.., Some((a, b))) => a.partial_cmp(&b),
            (.., Some((a, b)), _) => (a == b).then_some(Ordering::Equal),
            _ => (self.complex() == other.complex()).then_some(Ordering::Equal),
        }
    }

    /// A sum, difference, product, remainder, or else quotient.
    pub fn apply(self, operation: Intrinsic, other: Number) -> Result<Number, Undefined> {
        let reals = self.real().zip(other.real());
        if operation == Intrinsic::Remainder && reals.is_none() {
            return Err(Undefined::NotReal);
        }
        let Some((a, b)) = self.exact().zip(other.exact()) else {
            return Ok(match reals {
                Some((a, b)) => Self::Float(calculate(operation, a, b)),
                None => Self::FloatComplex(calculate(operation, self.complex(), other.complex())),
            });
        };
        if b == 0.into()
            && !matches!(
                operation,
                Intrinsic::Add | Intrinsic::Subtract | Intrinsic::Multiply
            )
        {
            return Err(Undefined::ZeroDivisor);
        } else if [a.im, b.im].contains(&i64::MIN.into())
            && !matches!(operation, Intrinsic::Add | Intrinsic::Subtract)
        {
            // Only in this case can a sum of two products pass 128 bits.
            return Err(Undefined::Overflow);
        }
        let narrow = |part: i128| i64::try_from(part).map_err(|_| Undefined::Overflow);
        Ok(match reals {
            Some(_) => Self::Integer(narrow(calculate(operation, a.re, b.re))?),
            None => {
                let Complex { re, im } = calculate(operation, a, b);
                Self::Complex(Complex::new(narrow(re)?, narrow(im)?))
            }
        })
    }
}

fn calculate<T: num_traits::NumOps>(operation: Intrinsic, a: T, b: T) -> T {
    match operation {
        Intrinsic::Add => a + b,
        Intrinsic::Subtract => a - b,
        Intrinsic::Multiply => a * b,
        Intrinsic::Remainder => a % b,
        _ => a / b,
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Integer(integer) => integer.fmt(f),
            Self::Float(float) => f.write_str(&float_text(float)),
            Self::Complex(Complex { re, im }) => write!(f, "{re}{im:+}i"),
            Self::FloatComplex(Complex { re, im }) => write!(
                f,
                "{}{}{}i",
                float_text(re + 0.0),
                if im < 0.0 { '-' } else { '+' },
                float_text(im.abs())
            ),
        }
    }
}
