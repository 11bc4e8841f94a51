//! Integers, fractions and floats. A result is exact unless an operand is a float.

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_rational::Ratio;
use num_traits::float::FloatCore;
use num_traits::{FromPrimitive, Signed, ToPrimitive, Zero};
use solide_vm::{
    Answer, Call, Integer, Intrinsic, Objects, Primitive, Relation, Transfer, Trap, Value,
};

use super::objects::hash_value;
use super::{Landmark, Primitives, new_symbol};
use crate::describe::brief;
use crate::fault::{self, needs};
use crate::number::{self, Number};

macro_rules! operator {
    ($selector:literal, $operation:expr) => {
        (
            $selector,
            Primitive {
                run: |call| arithmetic(call, $selector, $operation),
                shortcut: None,
                intrinsic: Some($operation),
            },
        )
    };
}

macro_rules! real_function {
    ($selector:literal, $function:expr) => {
        (
            $selector,
            Primitive::new(|call| {
                real(call.objects, $selector, call.operands[0])
                    .map(|x| call.objects.new_float($function(x)))
            }),
        )
    };
}

pub(super) static CLASSES: &[(&str, Primitives)] = &[
    (
        "Number",
        &[
            operator!("+", Intrinsic::Add),
            operator!("-", Intrinsic::Subtract),
            operator!("*", Intrinsic::Multiply),
            operator!("/", Intrinsic::Divide),
            operator!("quo:", Intrinsic::Quotient),
            operator!("//", Intrinsic::FloorQuotient),
            operator!("\\\\", Intrinsic::Modulo),
            operator!("<", Intrinsic::Compare(Relation::LESS)),
            operator!("<=", Intrinsic::Compare(Relation::AT_MOST)),
            operator!("=", Intrinsic::Compare(Relation::EQUAL)),
            operator!("~=", Intrinsic::Compare(Relation::UNEQUAL)),
            operator!(">=", Intrinsic::Compare(Relation::AT_LEAST)),
            operator!(">", Intrinsic::Compare(Relation::GREATER)),
            ("hash", Primitive::new(hash)),
            (
                "truncated",
                Primitive::new(|call| whole(call, f64::trunc, Ratio::trunc)),
            ),
            (
                "floor",
                Primitive::new(|call| whole(call, f64::floor, Ratio::floor)),
            ),
            (
                "ceiling",
                Primitive::new(|call| whole(call, f64::ceil, Ratio::ceil)),
            ),
            (
                "rounded",
                Primitive::new(|call| whole(call, f64::round, Ratio::round)),
            ),
            (
                "asExactFraction",
                Primitive::new(|call| {
                    finite(call.objects, call.operands[0])
                        .map(|exact| new_exact(call.objects, exact))
                }),
            ),
            real_function!("asFloat", std::convert::identity),
            real_function!("sqrt", f64::sqrt),
            real_function!("exp", f64::exp),
            real_function!("ln", f64::ln),
            real_function!("log", f64::log10),
            real_function!("sin", f64::sin),
            real_function!("cos", f64::cos),
            real_function!("tan", f64::tan),
            real_function!("arcSin", f64::asin),
            real_function!("arcCos", f64::acos),
            real_function!("arcTan", f64::atan),
            (
                "arcTan:",
                Primitive::new(|call| on_reals(call, "arcTan:", f64::atan2)),
            ),
            (
                "_power:",
                Primitive::new(|call| on_reals(call, "raisedTo:", f64::powf)),
            ),
        ],
    ),
    (
        "Float",
        &[(
            "printString",
            Primitive::new(|call| {
                let text =
                    solide_syntax::float_text(real(call.objects, "printString", call.operands[0])?);
                Ok(call.objects.new_string(&text))
            }),
        )],
    ),
    (
        "Integer",
        &[
            (
                "printString",
                Primitive::new(|call| match call.operands[0].as_small() {
                    Some(small) => Ok(call.objects.new_string(itoa::Buffer::new().format(small))),
                    None => digits(call, 10),
                }),
            ),
            (
                "printString:",
                Primitive::new(|call| {
                    let base = call.operands[1]
                        .as_small()
                        .filter(|base| (2..=36).contains(base));
                    digits(
                        call,
                        base.ok_or_else(|| {
                            needs(
                                call.objects,
                                "printString:",
                                "a base from 2 to 36",
                                call.operands[1],
                            )
                        })? as u32,
                    )
                }),
            ),
            (
                "bitAnd:",
                Primitive::new(|call| on_integers(call, "bitAnd:", |a, b| a & b, |a, b| a & b))
                    .doing(Intrinsic::And),
            ),
            (
                "bitOr:",
                Primitive::new(|call| on_integers(call, "bitOr:", |a, b| a | b, |a, b| a | b))
                    .doing(Intrinsic::Or),
            ),
            (
                "bitXor:",
                Primitive::new(|call| on_integers(call, "bitXor:", |a, b| a ^ b, |a, b| a ^ b))
                    .doing(Intrinsic::Xor),
            ),
            (
                "gcd:",
                Primitive::new(|call| {
                    on_integers(call, "gcd:", |a, b| a.gcd(&b), |a, b| a.gcd(&b))
                }),
            ),
            ("bitShift:", Primitive::new(shift).doing(Intrinsic::Shift)),
        ],
    ),
];

type Exact = Ratio<BigInt>;

pub fn new_number(objects: &mut Objects, number: &Number) -> Value {
    match number {
        Number::Integer(integer) => objects.new_integer(integer.clone()),
        Number::Fraction(numerator, denominator) => new_exact(
            objects,
            Ratio::new_raw(numerator.clone(), denominator.clone()),
        ),
        Number::Float(float) => objects.new_float(*float),
    }
}

/// Hashes a number. Equal numbers have equal hashes, whatever their classes.
pub(super) fn hash(call: &mut Call) -> Answer {
    if call.operands[0].as_small().is_some() {
        return Ok(call.operands[0]);
    }
    let float = real(call.objects, "hash", call.operands[0])?;
    Ok(float
        .to_i64()
        .filter(|_| float.fract() == 0.0)
        .and_then(Value::small)
        .unwrap_or_else(|| hash_value(float.to_bits())))
}

fn arithmetic(call: &mut Call, selector: &'static str, operation: Intrinsic) -> Answer {
    let objects = &mut *call.objects;
    let a = call.operands[0];
    let b = call.operands[1];
    if let Some(answer) = objects.arithmetic(operation, a, b) {
        return answer;
    }
    let Some((x, y)) = nearest_float(objects, a).zip(nearest_float(objects, b)) else {
        return with_non_number(call, selector, operation);
    };
    let is_inexact = objects.float(a).or(objects.float(b)).is_some();
    let divides = !matches!(
        operation,
        Intrinsic::Add | Intrinsic::Subtract | Intrinsic::Multiply | Intrinsic::Compare(_)
    );
    if divides && (b == Value::from_i32(0) || (is_inexact && y == 0.0)) {
        return Err(fault::new(
            fault::ZERO_DIVIDE,
            format!(
                "{} {selector} {} divides by zero",
                brief(objects, a),
                brief(objects, b)
            ),
        )
        .into());
    }
    match operation {
        // Rounding keeps the order, so only a tie needs a closer look.
        Intrinsic::Compare(relation) => {
            let closer = || {
                exact(objects, a)
                    .zip(exact(objects, b))
                    .map(|(a, b)| a.cmp(&b))
            };
            Ok(Value::boolean(relation.holds(
                (x == y).then(closer).flatten().or(x.partial_cmp(&y)),
            )))
        }
        Intrinsic::Quotient if is_inexact => float_to_integer(objects, (x / y).trunc()),
        Intrinsic::FloorQuotient if is_inexact => float_to_integer(objects, (x / y).floor()),
        _ if is_inexact => Ok(objects.new_float(
            operation
                .on_reals(x, y)
                .unwrap_or_else(|| x - (x / y).floor() * y),
        )),
        _ => on_exact(objects, operation, a, b),
    }
}

fn on_exact(objects: &mut Objects, operation: Intrinsic, a: Value, b: Value) -> Answer {
    let a = finite(objects, a)?;
    let b = finite(objects, b)?;
    objects.reserve(
        [&a, &b]
            .iter()
            .map(|x| (x.numer().bits() + x.denom().bits()) as usize / 4)
            .sum(),
    )?;
    let result = match operation {
        Intrinsic::Add => a + b,
        Intrinsic::Subtract => a - b,
        Intrinsic::Multiply => a * b,
        _ if b.is_zero() => {
            return Err(fault::new(fault::ZERO_DIVIDE, "this divides by zero").into());
        }
        Intrinsic::Quotient => (a / b).trunc(),
        Intrinsic::FloorQuotient => (a / b).floor(),
        Intrinsic::Remainder => a % b,
        Intrinsic::Modulo => &a - (&a / &b).floor() * b,
        _ => a / b,
    };
    Ok(new_exact(objects, result))
}

/// Does arithmetic with an argument that is no number. Such an argument may still know what to do.
#[cold]
fn with_non_number(call: &mut Call, selector: &str, operation: Intrinsic) -> Answer {
    let objects = &mut *call.objects;
    let a = call.operands[0];
    let b = call.operands[1];
    let adapt = objects.intern("adaptToNumber:andSend:");
    match operation {
        Intrinsic::Compare(relation @ (Relation::EQUAL | Relation::UNEQUAL)) => {
            Ok(Value::boolean(relation.holds(None)))
        }
        _ if objects.lookup(b, adapt, None).is_some() => Err(Transfer::Send {
            selector: adapt,
            operands: vec![b, a, new_symbol(objects, selector)],
        }
        .into()),
        _ => Err(needs(objects, selector, "a number", b)),
    }
}

fn nearest_float(objects: &Objects, value: Value) -> Option<f64> {
    let quotient =
        || exact(objects, value).map(|exact| number::ratio(exact.numer(), exact.denom()));
    value
        .as_small()
        .map(|small| small as f64)
        .or_else(|| objects.float(value))
        .or_else(quotient)
}

/// The value of any number that is finite.
fn exact(objects: &Objects, value: Value) -> Option<Exact> {
    let integer = |value| objects.integer(value).map(Integer::into_big);
    if let Some(float) = objects.float(value) {
        let (mantissa, exponent, sign) = float.is_finite().then(|| float.integer_decode())?;
        let mantissa = BigInt::from(mantissa) * sign;
        let power = BigInt::from(1) << exponent.unsigned_abs();
        Some(if exponent < 0 {
            Ratio::new(mantissa, power)
        } else {
            (mantissa * power).into()
        })
    } else if objects.shape(value) == objects.shape(Landmark::Fraction.get(objects)) {
        let part = |index: usize| integer(objects.field(value, index)?);
        Some(Ratio::new_raw(
            part(0)?,
            part(1).filter(Signed::is_positive)?,
        ))
    } else {
        integer(value).map(Exact::from)
    }
}

fn finite(objects: &Objects, value: Value) -> Result<Exact, Trap> {
    exact(objects, value).ok_or_else(|| needs(objects, "this", "a finite number", value))
}

fn real(objects: &Objects, selector: &str, value: Value) -> Result<f64, Trap> {
    nearest_float(objects, value).ok_or_else(|| needs(objects, selector, "a number", value))
}

fn new_exact(objects: &mut Objects, exact: Exact) -> Value {
    let is_whole = exact.is_integer();
    let (numerator, denominator) = exact.into_raw();
    let parts = [numerator, denominator].map(|part| objects.new_integer(part.into()));
    if is_whole {
        parts[0]
    } else {
        objects.instantiate(Landmark::Fraction.get(objects), parts)
    }
}

fn float_to_integer(objects: &mut Objects, float: f64) -> Answer {
    let integer = float
        .to_i64()
        .map(Integer::Small)
        .or_else(|| BigInt::from_f64(float).map(Integer::from));
    let refusal = || {
        fault::new(
            fault::BAD_ARGUMENT,
            format!("{} has no integer part", solide_syntax::float_text(float)),
        )
    };
    Ok(objects.new_integer(integer.ok_or_else(refusal)?))
}

fn whole(call: &mut Call, of_float: fn(f64) -> f64, of_exact: fn(&Exact) -> Exact) -> Answer {
    let objects = &mut *call.objects;
    let number = call.operands[0];
    match objects.float(number) {
        Some(float) => float_to_integer(objects, of_float(float)),
        None if objects.integer_size(number).is_some() => Ok(number),
        None => finite(objects, number).map(|exact| new_exact(objects, of_exact(&exact))),
    }
}

fn on_reals(call: &mut Call, selector: &str, function: fn(f64, f64) -> f64) -> Answer {
    let a = real(call.objects, selector, call.operands[0])?;
    let b = real(call.objects, selector, call.operands[1])?;
    Ok(call.objects.new_float(function(a, b)))
}

fn integer(call: &Call, selector: &str, operand: usize) -> Result<Integer, Trap> {
    call.objects
        .integer(call.operands[operand])
        .ok_or_else(|| needs(call.objects, selector, "an integer", call.operands[operand]))
}

#[inline]
fn on_integers(
    call: &mut Call,
    selector: &str,
    small: fn(i64, i64) -> i64,
    large: fn(BigInt, BigInt) -> BigInt,
) -> Answer {
    let result = match (integer(call, selector, 0)?, integer(call, selector, 1)?) {
        (Integer::Small(a), Integer::Small(b)) => Integer::Small(small(a, b)),
        (a, b) => large(a.into_big(), b.into_big()).into(),
    };
    Ok(call.objects.new_integer(result))
}

fn shift(call: &mut Call) -> Answer {
    let by = call.operands[1].as_small().ok_or_else(|| {
        needs(
            call.objects,
            "bitShift:",
            "a small integer",
            call.operands[1],
        )
    })?;
    let result = match integer(call, "bitShift:", 0)? {
        Integer::Small(number) if by <= 0 => Integer::Small(number >> by.unsigned_abs().min(63)),
        Integer::Small(number) if by < 63 && (number << by) >> by == number => {
            Integer::Small(number << by)
        }
        number if by <= 0 => (number.into_big() >> by.unsigned_abs()).into(),
        number => {
            call.objects.reserve(
                by as usize / 8 + 8 * call.objects.integer_size(call.operands[0]).unwrap_or(0),
            )?;
            (number.into_big() << by).into()
        }
    };
    Ok(call.objects.new_integer(result))
}

fn digits(call: &mut Call, base: u32) -> Answer {
    let number = integer(call, "printString", 0)?.into_big();
    call.objects
        .reserve(number.bits() as usize / base.ilog2() as usize)?;
    call.objects
        .try_string(&number.to_str_radix(base).to_uppercase())
}
