//! Values of the simple types, and their arithmetic. The checker folds constants with the same
//! functions that the program runs, but `is_checked`. Then, as in Mono, a float also keeps the
//! precision of a double until it is [`Constant::stored`].

use std::cmp::Ordering;
use std::sync::Arc;

use solide_vm::{Intrinsic, Relation};

use crate::decimal::Decimal;
use crate::model::Ty;

#[derive(Clone, Debug)]
pub enum Constant {
    Null,
    Bool(bool),
    /// An integer, a char, or the value of an enum.
    Integer(i64),
    Real(f64),
    Decimal(Decimal),
    /// A string, with a character for each of its UTF-16 units, as `library::text` says.
    Text(Arc<str>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    Overflow,
    ZeroDivisor,
}

/// The binary operators that evaluate both operands, in the order of their tags.
pub const OPERATORS: [(&str, Intrinsic); 16] = [
    ("+", Intrinsic::Add),
    ("-", Intrinsic::Subtract),
    ("*", Intrinsic::Multiply),
    ("/", Intrinsic::Quotient),
    ("%", Intrinsic::Remainder),
    ("&", Intrinsic::And),
    ("|", Intrinsic::Or),
    ("^", Intrinsic::Xor),
    ("<<", Intrinsic::ShiftLeft),
    (">>", Intrinsic::ShiftRight),
    ("==", Intrinsic::Compare(Relation::EQUAL)),
    ("!=", Intrinsic::Compare(Relation::UNEQUAL)),
    ("<", Intrinsic::Compare(Relation::LESS)),
    ("<=", Intrinsic::Compare(Relation::AT_MOST)),
    (">", Intrinsic::Compare(Relation::GREATER)),
    (">=", Intrinsic::Compare(Relation::AT_LEAST)),
];

impl Constant {
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Null, Self::Null) => Some(Ordering::Equal),
            (Self::Bool(a), Self::Bool(b)) => a.partial_cmp(b),
            (Self::Integer(a), Self::Integer(b)) => a.partial_cmp(b),
            (Self::Real(a), Self::Real(b)) => a.partial_cmp(b),
            (Self::Decimal(a), Self::Decimal(b)) => Some(a.compare(*b)),
            (Self::Text(a), Self::Text(b)) => a.partial_cmp(b),
            _ => None,
        }
    }

    /// Applies a binary operation. The operands are of the type `ty`, but for the count of a shift.
    pub fn apply(
        &self,
        operation: Intrinsic,
        other: &Self,
        ty: Ty,
        is_checked: bool,
    ) -> Result<Self, Failure> {
        let divides = matches!(operation, Intrinsic::Quotient | Intrinsic::Remainder);
        Ok(match (self, other, operation) {
            (.., Intrinsic::Compare(relation)) => Self::Bool(relation.holds(self.compare(other))),
            (&Self::Bool(a), &Self::Bool(b), _) => {
                Self::Bool(integers(a.into(), operation, b.into()) == 1)
            }
            (_, Self::Integer(0) | Self::Decimal(Decimal { digits: 0, .. }), _) if divides => {
                return Err(Failure::ZeroDivisor);
            }
            (
                &Self::Integer(a),
                &Self::Integer(b),
                Intrinsic::ShiftLeft | Intrinsic::ShiftRight,
            ) => narrowed(
                integers(
                    a.into(),
                    operation,
                    (b & if ty == Ty::LONG { 63 } else { 31 }).into(),
                ),
                ty,
                false,
            )?,
            (&Self::Integer(a), &Self::Integer(b), _) => {
                if divides && !is_checked {
                    narrowed(i128::from(a) / i128::from(b), ty, true)?;
                }
                narrowed(integers(a.into(), operation, b.into()), ty, is_checked)?
            }
            (&Self::Real(a), &Self::Real(b), _) => real(
                operation
                    .on_reals(a, b)
                    .unwrap_or(if operation == Intrinsic::Remainder {
                        a % b
                    } else {
                        a / b
                    }),
                if is_checked { Ty::DOUBLE } else { ty },
            ),
            (&Self::Decimal(a), &Self::Decimal(b), _) => Self::Decimal(
                match operation {
                    Intrinsic::Add => a.add(b),
                    Intrinsic::Subtract => a.add(b.negated()),
                    Intrinsic::Multiply => a.multiply(b),
                    Intrinsic::Quotient => a.divide(b),
                    _ => a.remainder(b),
                }
                .ok_or(Failure::Overflow)?,
            ),
            _ => Self::Text(
                [self, other]
                    .iter()
                    .map(|part| {
                        if let Self::Text(text) = part {
                            &**text
                        } else {
                            ""
                        }
                    })
                    .collect::<String>()
                    .into(),
            ),
        })
    }

    /// The value as a variable of the type `ty` holds it.
    pub fn stored(&self, ty: Ty) -> Self {
        if let Self::Real(float) = *self {
            real(float, ty)
        } else {
            self.clone()
        }
    }

    /// Converts from one numeric type to another.
    pub fn converted(&self, from: Ty, to: Ty, is_checked: bool) -> Result<Self, Failure> {
        match (self, to) {
            (&Self::Integer(integer), Ty::FLOAT) => Ok(Self::Real((integer as f32).into())),
            (&Self::Integer(integer), Ty::DOUBLE) => Ok(Self::Real(integer as f64)),
            (&Self::Integer(integer), Ty::DECIMAL) => Ok(Self::Decimal(integer.into())),
            (&Self::Integer(integer), _) => narrowed(integer.into(), to, is_checked),
            (&Self::Real(float), Ty::FLOAT | Ty::DOUBLE) => Ok(real(float, to)),
            (&Self::Real(float), Ty::DECIMAL) => Decimal::of_float(
                float,
                if from == Ty::FLOAT && !is_checked {
                    7
                } else {
                    15
                },
            )
            .map(Self::Decimal)
            .ok_or(Failure::Overflow),
            (&Self::Real(float), _) if is_checked => {
                // Mono holds the number to the range before it cuts the fraction off.
                let is_number = !float.is_nan();
                narrowed(
                    if is_number {
                        (float.abs().ceil().copysign(float)) as i128
                    } else {
                        i128::MAX
                    },
                    to,
                    true,
                )?;
                narrowed(float as i128, to, true)
            }
            // What does not fit becomes the least integer, as on the processors that Mono runs on.
            (&Self::Real(float), Ty::LONG) => {
                Ok(Self::Integer(num_traits::cast(float).unwrap_or(i64::MIN)))
            }
            (&Self::Real(float), _) => narrowed(
                num_traits::cast(float).unwrap_or(i32::MIN).into(),
                to,
                false,
            ),
            (Self::Decimal(decimal), Ty::FLOAT | Ty::DOUBLE) => Ok(real(decimal.to_float(), to)),
            (Self::Decimal(decimal), _) if to != Ty::DECIMAL => narrowed(decimal.whole(), to, true),
            (other, _) => Ok(other.clone()),
        }
    }
}

fn integers(a: i128, operation: Intrinsic, b: i128) -> i128 {
    match operation {
        Intrinsic::Add => a + b,
        Intrinsic::Subtract => a - b,
        Intrinsic::Multiply => a * b,
        Intrinsic::Quotient => a / b,
        Intrinsic::Remainder => a % b,
        Intrinsic::And => a & b,
        Intrinsic::Or => a | b,
        Intrinsic::ShiftLeft => a << b,
        Intrinsic::ShiftRight => a >> b,
        _ => a ^ b,
    }
}

fn narrowed(exact: i128, ty: Ty, is_checked: bool) -> Result<Constant, Failure> {
    let wrapped: i64 = match ty {
        Ty::BYTE => (exact as u8).into(),
        Ty::CHAR => (exact as u16).into(),
        Ty::SHORT => (exact as i16).into(),
        Ty::LONG => exact as i64,
        _ => (exact as i32).into(),
    };
    if is_checked && exact != wrapped.into() {
        Err(Failure::Overflow)
    } else {
        Ok(Constant::Integer(wrapped))
    }
}

fn real(float: f64, ty: Ty) -> Constant {
    Constant::Real(if ty == Ty::FLOAT {
        (float as f32).into()
    } else {
        float
    })
}
