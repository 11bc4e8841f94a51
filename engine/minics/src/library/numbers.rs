//! The methods of the simple types, and Math.

use solide_vm::{Answer, Call, Primitive, Value};

use super::types::{self, constant_of, value_of};
use super::{Primitives, format, objects, strings, text};
use crate::constant::{Constant, Failure};
use crate::decimal::Decimal;
use crate::describe::brief;
use crate::fault;
use crate::model::{ClassId, PREDEFINED, Ty};

pub(super) static OF_MATH: Primitives = &[
    ("Sqrt", Primitive::new(|call| unary(call, f64::sqrt))),
    ("Floor", Primitive::new(|call| unary(call, f64::floor))),
    ("Ceiling", Primitive::new(|call| unary(call, f64::ceil))),
    ("Truncate", Primitive::new(|call| unary(call, f64::trunc))),
    (
        "Round",
        Primitive::new(|call| unary(call, f64::round_ties_even)),
    ),
    ("Exp", Primitive::new(|call| unary(call, f64::exp))),
    ("Log", Primitive::new(|call| unary(call, f64::ln))),
    ("Log10", Primitive::new(|call| unary(call, f64::log10))),
    ("Sin", Primitive::new(|call| unary(call, f64::sin))),
    ("Cos", Primitive::new(|call| unary(call, f64::cos))),
    ("Tan", Primitive::new(|call| unary(call, f64::tan))),
    ("Asin", Primitive::new(|call| unary(call, f64::asin))),
    ("Acos", Primitive::new(|call| unary(call, f64::acos))),
    ("Atan", Primitive::new(|call| unary(call, f64::atan))),
    ("Sinh", Primitive::new(|call| unary(call, f64::sinh))),
    ("Cosh", Primitive::new(|call| unary(call, f64::cosh))),
    ("Tanh", Primitive::new(|call| unary(call, f64::tanh))),
    (
        "Atan2",
        Primitive::new(|call| Ok(call.objects.new_float(real(call, 0).atan2(real(call, 1))))),
    ),
    (
        "Pow",
        Primitive::new(|call| Ok(call.objects.new_float(real(call, 0).powf(real(call, 1))))),
    ),
    (
        "_Round",
        Primitive::new(|call| {
            let places = call.operands[1].as_small().unwrap_or(0) as u32;
            Ok(on_decimal(call, |decimal| decimal.rounded(places)))
        }),
    ),
];

/// The primitives that all simple types share. A receiver may be boxed.
pub(super) static SHARED: Primitives = &[
    (
        "Negate",
        Primitive::new(|call| Ok(on_decimal(call, Decimal::negated))),
    ),
    (
        "IsLetter",
        Primitive::new(|call| Ok(Value::boolean(character(call).is_alphabetic()))),
    ),
    (
        "IsUpper",
        Primitive::new(|call| Ok(Value::boolean(character(call).is_uppercase()))),
    ),
    (
        "IsLower",
        Primitive::new(|call| Ok(Value::boolean(character(call).is_lowercase()))),
    ),
    (
        "IsWhiteSpace",
        Primitive::new(|call| Ok(Value::boolean(character(call).is_whitespace()))),
    ),
    (
        "ToUpper",
        Primitive::new(|call| {
            Ok(Value::count(
                text::unit(strings::upper(character(call))).into(),
            ))
        }),
    ),
    (
        "ToLower",
        Primitive::new(|call| {
            Ok(Value::count(
                text::unit(strings::lower(character(call))).into(),
            ))
        }),
    ),
    (
        "_Fail",
        Primitive::new(|call| {
            let known = [
                "FormatException",
                "OverflowException",
                "ArgumentOutOfRangeException",
            ];
            Err(fault::new(
                known[call.operands[0].as_small().unwrap_or(0) as usize],
                strings::own(call, 1)?,
            ))
        }),
    ),
];

/// The primitives of one simple type.
pub(super) fn of(ty: Ty) -> Primitives {
    const fn table<const CLASS: usize>() -> [(&'static str, Primitive); 6] {
        [
            ("ToString", Primitive::new(to_string::<CLASS>)),
            ("Equals", Primitive::new(equals::<CLASS>)),
            ("CompareTo", Primitive::new(compare::<CLASS>)),
            ("Parse", Primitive::new(parse::<CLASS>)),
            (
                "_Parses",
                Primitive::new(|call| Ok(Value::boolean(parse::<CLASS>(call).is_ok()))),
            ),
            ("GetHashCode", Primitive::new(hash::<CLASS>)),
        ]
    }
    static ALL: [[(&str, Primitive); 6]; 9] = [
        table::<2>(),
        table::<3>(),
        table::<4>(),
        table::<5>(),
        table::<6>(),
        table::<7>(),
        table::<8>(),
        table::<9>(),
        table::<10>(),
    ];
    ty.class()
        .and_then(|class| ALL.get(class.0.wrapping_sub(2)))
        .map_or(&[], |table| table)
}

fn simple(call: &Call, operand: usize) -> Constant {
    constant_of(call.objects, call.objects.unbox(call.operands[operand])).unwrap_or(Constant::Null)
}

fn real(call: &Call, operand: usize) -> f64 {
    call.objects
        .float(call.operands[operand])
        .unwrap_or(f64::NAN)
}

fn character(call: &Call) -> char {
    text::character(call.operands[0].as_small().unwrap_or(0) as u16)
}

fn unary(call: &mut Call, function: fn(f64) -> f64) -> Answer {
    Ok(call.objects.new_float(function(real(call, 0))))
}

fn on_decimal(call: &mut Call, function: impl Fn(Decimal) -> Decimal) -> Value {
    let Constant::Decimal(decimal) = simple(call, 0) else {
        return call.operands[0];
    };
    value_of(call.objects, &Constant::Decimal(function(decimal)))
}

fn to_string<const CLASS: usize>(call: &mut Call) -> Answer {
    let format = call
        .operands
        .get(1)
        .and_then(|&format| call.objects.str(format))
        .unwrap_or_default();
    let text = format::formatted(&simple(call, 0), Ty::Class(ClassId(CLASS)), format);
    let text = text.ok_or_else(|| {
        fault::new(
            "FormatException",
            format!(
                "`{format}` is no format for the type {}",
                PREDEFINED[CLASS].0
            ),
        )
    })?;
    Ok(call.objects.new_string(&text))
}

/// Compares the receiver with the argument. NaN is equal to itself here, and less than all else.
/// `None` if the argument is of another type.
fn order<const CLASS: usize>(call: &Call) -> Option<i32> {
    let a = simple(call, 0);
    let b = simple(call, 1);
    let class = objects::class_of(call.objects, call.operands[1]);
    let is_alike = call.operands[1] != Value::NIL
        && (class == Value::NIL || class == types::class(call.objects, ClassId(CLASS)));
    is_alike.then(|| match (&a, &b) {
        (Constant::Integer(a), Constant::Integer(b)) if CLASS < 6 => (a - b) as i32,
        _ => a.compare(&b).unwrap_or(a.compare(&a).cmp(&b.compare(&b))) as i32,
    })
}

fn hash<const CLASS: usize>(call: &mut Call) -> Answer {
    let folded = |bits: i64| (bits ^ bits >> 32) as i32;
    Ok(Value::from_i32(
        match (simple(call, 0), Ty::Class(ClassId(CLASS))) {
            (Constant::Integer(integer), Ty::LONG) => folded(integer),
            (Constant::Integer(integer), Ty::CHAR | Ty::SHORT) => {
                (integer & 0xffff | integer << 16) as i32
            }
            (Constant::Integer(integer), _) => integer as i32,
            (Constant::Bool(truth), _) => truth.into(),
            (Constant::Real(float), Ty::FLOAT) => (float as f32 + 0.0).to_bits() as i32,
            (Constant::Real(float), _) => folded((float + 0.0).to_bits() as i64),
            (other, ty) => return Ok(objects::hash_value(format::formatted(&other, ty, "E28"))),
        },
    ))
}

fn equals<const CLASS: usize>(call: &mut Call) -> Answer {
    Ok(Value::boolean(order::<CLASS>(call) == Some(0)))
}

fn compare<const CLASS: usize>(call: &mut Call) -> Answer {
    let order = order::<CLASS>(call).or((call.operands[1] == Value::NIL).then_some(1));
    order.map(Value::from_i32).ok_or_else(|| {
        fault::new(
            "ArgumentException",
            format!(
                "{} is not of the type {}",
                brief(call.objects, call.operands[1]),
                PREDEFINED[CLASS].0
            ),
        )
    })
}

fn parse<const CLASS: usize>(call: &mut Call) -> Answer {
    let whole = strings::argument(call, 0)?;
    let ty = Ty::Class(ClassId(CLASS));
    let name = PREDEFINED[CLASS].0;
    let text = whole.trim();
    let ungrouped = whole.trim().replace(',', "");
    let is_digits = |text: &str, signs: &str| {
        text.contains(|c: char| c.is_ascii_digit())
            && text
                .trim_start_matches(['+', '-'])
                .chars()
                .all(|c| c.is_ascii_digit() || signs.contains(c))
    };
    let parsed = match ty {
        Ty::BOOL => text
            .to_lowercase()
            .parse()
            .ok()
            .map(|truth| Ok(Constant::Bool(truth))),
        Ty::CHAR => whole
            .parse()
            .ok()
            .map(|character| Ok(Constant::Integer(text::unit(character).into()))),
        Ty::FLOAT | Ty::DOUBLE if matches!(text, "NaN" | "Infinity" | "-Infinity") => {
            text.parse().ok().map(|float| Ok(Constant::Real(float)))
        }
        Ty::FLOAT | Ty::DOUBLE => ungrouped
            .parse()
            .ok()
            .filter(|_| is_digits(&ungrouped, ".eE+-"))
            .map(|float| {
                Constant::Real(float)
                    .converted(Ty::DOUBLE, ty, true)
                    .ok()
                    .filter(|float| matches!(float, Constant::Real(float) if float.is_finite()))
                    .ok_or(Failure::Overflow)
            }),
        _ if ungrouped.parse::<f64>().is_err() => None,
        Ty::DECIMAL => is_digits(&ungrouped, ".").then(|| {
            Decimal::parse(&ungrouped)
                .map(Constant::Decimal)
                .ok_or(Failure::Overflow)
        }),
        _ => is_digits(text, "").then(|| {
            text.parse()
                .map_err(|_| Failure::Overflow)
                .and_then(|integer| Constant::Integer(integer).converted(Ty::LONG, ty, true))
        }),
    };
    let parsed = parsed.ok_or_else(|| {
        fault::new(
            "FormatException",
            format!(
                "{} is not a value of the type {name}",
                brief(call.objects, call.operands[0])
            ),
        )
    })?;
    Ok(value_of(
        call.objects,
        &parsed.map_err(|failure| fault::failed(failure, name))?,
    ))
}
