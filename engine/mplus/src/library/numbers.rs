//! Number, FNumber, Complex and FComplex.

use num_complex::{Complex, Complex64};
use solide_vm::{Answer, Call, Integer, Intrinsic, Objects, Primitive, Relation, Trap, Value};

use super::{Primitives, Prototype, algebra, operands, strings};
use crate::describe::brief;
use crate::fault::{self, needs};
use crate::number::{Number, Undefined};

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

/// A function that is real for a real number, and complex for a complex one.
macro_rules! function {
    ($selector:literal, $name:ident) => {
        (
            $selector,
            Primitive::new(|call| {
                unary(call, $selector, |x| {
                    Some(x.real().map_or_else(
                        || Number::FloatComplex(x.complex().$name()),
                        |x| Number::Float(x.$name()),
                    ))
                })
            }),
        )
    };
}

const REAL: &[Prototype] = &[Prototype::Number, Prototype::FNumber];
const ALL: &[Prototype] = &[
    Prototype::Number,
    Prototype::FNumber,
    Prototype::Complex,
    Prototype::FComplex,
];

pub(super) static TABLES: &[(&[Prototype], Primitives)] = &[
    (
        ALL,
        &[
            operator!("add", Intrinsic::Add),
            operator!("sub", Intrinsic::Subtract),
            operator!("mul", Intrinsic::Multiply),
            operator!("modulo", Intrinsic::Remainder),
            operator!("less", Intrinsic::Compare(Relation::LESS)),
            operator!("lesseq", Intrinsic::Compare(Relation::AT_MOST)),
            operator!("equal", Intrinsic::Compare(Relation::EQUAL)),
            operator!("noteq", Intrinsic::Compare(Relation::UNEQUAL)),
            operator!("greatereq", Intrinsic::Compare(Relation::AT_LEAST)),
            operator!("greater", Intrinsic::Compare(Relation::GREATER)),
            function!("exp", exp),
            function!("ln", ln),
            function!("log", ln),
            function!("log10", log10),
            function!("log2", log2),
            function!("sin", sin),
            function!("cos", cos),
            function!("tan", tan),
            function!("asin", asin),
            function!("acos", acos),
            function!("atan", atan),
            function!("sinh", sinh),
            function!("cosh", cosh),
            function!("tanh", tanh),
            (
                "sqrt",
                Primitive::new(|call| {
                    unary(call, "sqrt", |x| {
                        Some(if let Number::Float(x) = x {
                            Number::Float(x.sqrt())
                        } else {
                            Number::FloatComplex(x.complex().sqrt())
                        })
                    })
                }),
            ),
            (
                "abs",
                Primitive::new(|call| {
                    unary(call, "abs", |x| {
                        if let Number::Integer(x) = x {
                            x.checked_abs().map(Number::Integer)
                        } else {
                            Some(Number::Float(x.complex().norm()))
                        }
                    })
                }),
            ),
            (
                "arg",
                Primitive::new(|call| {
                    unary(call, "arg", |x| Some(Number::Float(x.complex().arg())))
                }),
            ),
            (
                "conj",
                Primitive::new(|call| {
                    unary(call, "conj", |x| match x {
                        Number::Complex(Complex { re, im }) => {
                            Some(Number::Complex(Complex::new(re, im.checked_neg()?)))
                        }
                        Number::FloatComplex(x) => Some(Number::FloatComplex(x.conj())),
                        real => Some(real),
                    })
                }),
            ),
            ("pow", Primitive::new(power)),
        ],
    ),
    (
        &[Prototype::Number],
        &[operator!("div", Intrinsic::Quotient)],
    ),
    (
        &[Prototype::FNumber, Prototype::Complex, Prototype::FComplex],
        &[operator!("div", Intrinsic::Divide)],
    ),
    (
        REAL,
        &[
            (
                "floor",
                Primitive::new(|call| whole(call, "floor", f64::floor)),
            ),
            (
                "ceil",
                Primitive::new(|call| whole(call, "ceil", f64::ceil)),
            ),
            (
                "round",
                Primitive::new(|call| whole(call, "round", f64::round)),
            ),
            (
                "toNumber",
                Primitive::new(|call| whole(call, "toNumber", f64::trunc)),
            ),
            (
                "toFNumber",
                Primitive::new(|call| unary(call, "toFNumber", |x| x.real().map(Number::Float))),
            ),
            (
                "atan2",
                Primitive::new(|call| {
                    let [y, x] = operands(call, "atan2")?;
                    let angle =
                        real(call.objects, "atan2", y)?.atan2(real(call.objects, "atan2", x)?);
                    Ok(call.objects.new_float(angle))
                }),
            ),
            (
                "format",
                Primitive::new(|call| {
                    let [value, places] = operands(call, "format")?;
                    let count = places
                        .as_small()
                        .filter(|places| (0..=100).contains(places))
                        .ok_or_else(|| {
                            needs(call.objects, "format", "from 0 to 100 places", places)
                        })?;
                    let text = format!(
                        "{:.*}",
                        count as usize,
                        real(call.objects, "format", value)?
                    );
                    Ok(call.objects.new_string(&text))
                }),
            ),
        ],
    ),
];

pub fn number(objects: &Objects, value: Value) -> Option<Number> {
    if let Some(real) = value
        .as_small()
        .map(Number::Integer)
        .or_else(|| objects.float(value).map(Number::Float))
    {
        return Some(real);
    } else if let Some(Integer::Big(large)) = objects.integer(value) {
        return i64::try_from(&large).ok().map(Number::Integer);
    }
    let part = |index| {
        objects
            .field(value, index)
            .filter(|&part| objects.field(part, 0).is_none())
            .and_then(|part| number(objects, part))
    };
    match (objects.nature(value).is_exact, part(0)?, part(1)?) {
        (true, Number::Integer(re), Number::Integer(im)) => {
            Some(Number::Complex(Complex::new(re, im)))
        }
        (true, Number::Float(re), Number::Float(im)) => {
            Some(Number::FloatComplex(Complex::new(re, im)))
        }
        _ => None,
    }
}

pub fn new_number(objects: &mut Objects, number: Number) -> Value {
    let (prototype, parts) = match number {
        Number::Integer(integer) => return objects.new_integer(Integer::Small(integer)),
        Number::Float(float) => return objects.new_float(float),
        Number::Complex(Complex { re, im }) => (Prototype::Complex, [re, im].map(Number::Integer)),
        Number::FloatComplex(Complex { re, im }) => {
            (Prototype::FComplex, [re, im].map(Number::Float))
        }
    };
    let parts = parts.map(|part| new_number(objects, part));
    prototype.instantiate(objects, parts)
}

/// The error of an operation that has no result.
#[cold]
pub(super) fn undefined(why: Undefined, a: Number, selector: &str, b: Number) -> Trap {
    match why {
        Undefined::Overflow => {
            fault::new("mplus::overflow", format!("{a}.{selector}({b}) overflows"))
                .with_hint("a Number has 64 bits; an FNumber has a wider range")
        }
        Undefined::ZeroDivisor => {
            fault::new("mplus::zero_divide", format!("{a} is divided by zero"))
        }
        Undefined::NotReal => fault::new(
            "mplus::type",
            format!("{selector} needs real numbers, not {a} and {b}"),
        ),
    }
    .into()
}

/// Takes a number or its prototype, and a line of input or Null.
pub(super) fn parse_like(call: &mut Call) -> Answer {
    let kinds = ALL.iter().chain([&Prototype::Boolean]);
    let kind = kinds
        .copied()
        .find(|kind| kind.is_prototype_of(call.objects, call.operands[0]))
        .unwrap_or(Prototype::Number);
    if call.operands[1] == Value::NIL {
        Ok(Value::NIL)
    } else {
        parse(call.objects, kind, call.operands[1])
    }
}

pub(super) fn parse(objects: &mut Objects, kind: Prototype, string: Value) -> Answer {
    let text = strings::text(objects, "reading", string)?.trim();
    let parsed = match kind {
        Prototype::Boolean if matches!(text, "True" | "False") => {
            return Ok(Value::boolean(text == "True"));
        }
        Prototype::Number => text.parse().ok().map(Number::Integer),
        Prototype::FNumber => text.parse().ok().map(Number::Float),
        Prototype::Complex => text.parse().ok().map(Number::Complex),
        Prototype::FComplex => text.parse().ok().map(Number::FloatComplex),
        _ => None,
    };
    let refusal = || {
        fault::new(
            "mplus::unreadable",
            format!(
                "{} is no {}",
                brief(objects, string),
                brief(objects, kind.get(objects))
            ),
        )
    };
    Ok(new_number(objects, parsed.ok_or_else(refusal)?))
}

fn any(objects: &Objects, selector: &str, value: Value) -> Result<Number, Trap> {
    number(objects, value).ok_or_else(|| needs(objects, selector, "a number", value))
}

fn real(objects: &Objects, selector: &str, value: Value) -> Result<f64, Trap> {
    any(objects, selector, value)?
        .real()
        .ok_or_else(|| needs(objects, selector, "a real number", value))
}

fn arithmetic(call: &mut Call, selector: &str, operation: Intrinsic) -> Answer {
    let [a, b] = operands(call, selector)?;
    let objects = &mut *call.objects;
    let pair = number(objects, a).zip(number(objects, b));
    match (operation, pair) {
        (Intrinsic::Compare(relation @ (Relation::EQUAL | Relation::UNEQUAL)), _) => {
            Ok(Value::boolean(relation.holds(pair.map_or(
                (a == b).then_some(std::cmp::Ordering::Equal),
                |(a, b)| a.compare(b),
            ))))
        }
        (Intrinsic::Multiply, None) if Prototype::Matrix.is_prototype_of(objects, b) => {
            algebra::scaled(objects, b, selector, operation, a)
        }
        (_, None) => any(objects, selector, a)
            .and_then(|_| any(objects, selector, b))
            .map(|_| Value::NIL),
        (Intrinsic::Compare(_), Some((a, b))) if a.real().and(b.real()).is_none() => {
            Err(undefined(Undefined::NotReal, a, selector, b))
        }
        (Intrinsic::Compare(relation), Some((a, b))) => {
            Ok(Value::boolean(relation.holds(a.compare(b))))
        }
        (_, Some((a, b))) => a
            .apply(operation, b)
            .map(|result| new_number(objects, result))
            .map_err(|why| undefined(why, a, selector, b)),
    }
}

/// Applies `function` to the receiver. The function answers `None` if its result does not fit.
fn unary(call: &mut Call, selector: &str, function: impl Fn(Number) -> Option<Number>) -> Answer {
    let x = operands(call, selector).and_then(|[x]| any(call.objects, selector, x))?;
    let result = function(x).ok_or_else(|| {
        fault::new(
            "mplus::overflow",
            format!("{x}.{selector}() does not fit in a Number"),
        )
    })?;
    Ok(new_number(call.objects, result))
}

fn whole(call: &mut Call, selector: &str, round: fn(f64) -> f64) -> Answer {
    unary(call, selector, |x| {
        if let Number::Float(x) = x {
            num_traits::cast(round(x)).map(Number::Integer)
        } else {
            Some(x)
        }
    })
}

/// Raises a number to a power. The result is exact for an exact base and an exponent that is a
/// Number and not negative.
fn power(call: &mut Call) -> Answer {
    let [base, exponent] = operands(call, "pow")?;
    let base = any(call.objects, "pow", base)?;
    let exponent = any(call.objects, "pow", exponent)?;
    let result = match (base, exponent, base.real().zip(exponent.real())) {
        (Number::Integer(_) | Number::Complex(_), Number::Integer(count @ 0..), _) => {
            let times = |a: Number, b| {
                a.apply(Intrinsic::Multiply, b)
                    .map_err(|why| undefined(why, base, "pow", exponent))
            };
            let one = if let Number::Complex(_) = base {
                Number::Complex(1.into())
            } else {
                Number::Integer(1)
            };
            (0..63).try_rfold(one, |result, bit| {
                times(result, result).and_then(|square| {
                    if count >> bit & 1 == 1 {
                        times(square, base)
                    } else {
                        Ok(square)
                    }
                })
            })?
        }
        (.., Some((base, exponent))) => Number::Float(base.powf(exponent)),
        (_, Number::Integer(count), _) if let Ok(count) = i32::try_from(count) => {
            Number::FloatComplex(base.complex().powi(count))
        }
        _ => Number::FloatComplex(Complex64::powc(base.complex(), exponent.complex())),
    };
    Ok(new_number(call.objects, result))
}
