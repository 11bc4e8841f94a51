//! The built-ins of numbers and truth. Ints have 32 bits and wrap; floats have single precision.

use std::cmp::Ordering;

use solide_vm::{Answer, Call, Intrinsic, Objects, Relation, Trap, Value};

use super::values::{self, Arguments, Type, UNSET, elementwise, type_error};
use crate::describe::describe;
use crate::fault::Cause;

#[derive(Clone, Copy)]
pub enum Number {
    Int(i32),
    Float(f32),
}

impl Number {
    #[inline]
    pub fn of(objects: &Objects, value: Value) -> Result<Self, Trap> {
        match value.as_small() {
            Some(number) => Ok(Self::Int(number as i32)),
            None => objects
                .float(value)
                .map(|number| Self::Float(number as f32))
                .ok_or_else(|| type_error(objects, value, &[Type::Int, Type::Float])),
        }
    }

    #[inline]
    fn float(self) -> f32 {
        match self {
            Self::Int(number) => number as f32,
            Self::Float(number) => number,
        }
    }

    #[inline]
    pub fn compare(self, other: Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => Some(a.cmp(&b)),
            _ => self.float().partial_cmp(&other.float()),
        }
    }

    #[inline]
    fn combine(self, operation: Intrinsic, other: Self) -> Result<Self, Trap> {
        let by_zero = || Err(Cause::DivisionByZero.trap("division by zero"));
        let x = self.float();
        let y = other.float();
        Ok(match (self, other, operation) {
            (Self::Int(a), Self::Int(b), Intrinsic::Add) => Self::Int(a.wrapping_add(b)),
            (Self::Int(a), Self::Int(b), Intrinsic::Subtract) => Self::Int(a.wrapping_sub(b)),
            (Self::Int(a), Self::Int(b), Intrinsic::Multiply) => Self::Int(a.wrapping_mul(b)),
            (Self::Int(_), Self::Int(0), _) => return by_zero(),
            (Self::Int(a), Self::Int(b), Intrinsic::Quotient) => Self::Int(a.wrapping_div(b)),
            (Self::Int(a), Self::Int(b), _) => Self::Int(a.wrapping_rem(b)),
            (.., Intrinsic::Add) => Self::Float(x + y),
            (.., Intrinsic::Subtract) => Self::Float(x - y),
            (.., Intrinsic::Multiply) => Self::Float(x * y),
            (.., Intrinsic::Quotient) if y == 0.0 => return by_zero(),
            (.., Intrinsic::Quotient) => Self::Float(x / y),
            _ => Self::Float(x % y),
        })
    }

    #[inline(always)]
    pub fn value(self, objects: &mut Objects) -> Value {
        match self {
            Self::Int(number) => Value::from_i32(number),
            Self::Float(number) => objects.new_float(number.into()),
        }
    }
}

#[inline]
fn fold(objects: &mut Objects, operation: Intrinsic, operands: &[Value]) -> Answer {
    if operation == Intrinsic::Add && objects.length(operands[0]).is_some() {
        return join(objects, operands);
    }
    let mut result = Number::of(objects, operands[0])?;
    for &operand in &operands[1..] {
        result = result.combine(operation, Number::of(objects, operand)?)?;
    }
    Ok(result.value(objects))
}

fn join(objects: &mut Objects, strings: &[Value]) -> Answer {
    if let &[a, b] = strings
        && let Some(joined) = objects.concatenate(a, b)
    {
        return joined;
    }
    let parts = strings
        .iter()
        .map(|&string| values::text(objects, string))
        .collect::<Result<Vec<_>, _>>()?;
    objects.reserve(parts.iter().map(|part| part.len()).sum())?;
    objects.try_string(&parts.concat())
}

#[inline]
pub fn calculate(call: &mut Call, operation: Intrinsic) -> Answer {
    elementwise(call, |objects, operands| fold(objects, operation, operands))
}

pub fn reduce(call: &mut Call, operation: Intrinsic) -> Answer {
    let elements = call.elements(0)?.to_vec();
    if elements.is_empty() {
        Ok(Value::NIL)
    } else {
        fold(call.objects, operation, &elements)
    }
}

/// Takes a variable's value and the step.
pub fn step(call: &mut Call, operation: Intrinsic) -> Answer {
    if call.operands[0] == UNSET {
        return Err(Cause::NoLocal.trap("there is no such local variable"));
    }
    if call.type_of(0) == Type::Int {
        call.int(1)?;
    }
    Number::of(call.objects, call.operands[0])?;
    fold(call.objects, operation, call.operands)
}

#[inline]
pub fn compare(call: &mut Call, relation: Relation) -> Answer {
    elementwise(call, |objects, pair| {
        Ok(Value::boolean(relation.holds(
            Number::of(objects, pair[0])?.compare(Number::of(objects, pair[1])?),
        )))
    })
}

pub fn is_in_range(call: &mut Call) -> Answer {
    let [number, min, max] = [0, 1, 2].map(|index| Number::of(call.objects, call.operands[index]));
    let number = number?;
    let min = min?;
    let max = max?;
    if Relation::GREATER.holds(min.compare(max)) {
        return Err(Cause::MinAboveMax.trap("the min is greater than the max"));
    }
    Ok(Value::boolean(
        Relation::AT_MOST.holds(min.compare(number))
            && Relation::AT_MOST.holds(number.compare(max)),
    ))
}

pub fn sqrt(call: &mut Call) -> Answer {
    elementwise(call, |objects, one| {
        Ok(Number::Float(Number::of(objects, one[0])?.float().sqrt()).value(objects))
    })
}

pub fn power(call: &mut Call) -> Answer {
    elementwise(call, |objects, pair| {
        let [base, exponent] = [Number::of(objects, pair[0])?, Number::of(objects, pair[1])?]
            .map(|number| f64::from(number.float()));
        Ok(Number::Float(base.powf(exponent) as f32).value(objects))
    })
}

pub fn negate(call: &mut Call) -> Answer {
    let negated = match Number::of(call.objects, call.operands[0])? {
        Number::Int(number) => Number::Int(number.wrapping_neg()),
        Number::Float(number) => Number::Float(-number),
    };
    Ok(negated.value(call.objects))
}

pub fn round(call: &mut Call, rounding: fn(f32) -> f32) -> Answer {
    Ok(Value::from_i32(
        match Number::of(call.objects, call.operands[0])? {
            Number::Int(number) => number,
            Number::Float(number) => rounding(number) as i32,
        },
    ))
}

pub fn on_ints(call: &mut Call, operation: fn(i32, i32) -> i32) -> Answer {
    elementwise(call, |objects, pair| {
        Ok(Value::from_i32(operation(
            values::int(objects, pair[0])?,
            values::int(objects, pair[1])?,
        )))
    })
}

/// The bits of a value whose type must be that of `first`.
#[inline]
fn bits(objects: &Objects, first: Value, value: Value) -> Result<i32, Trap> {
    match (first, value) {
        (Value::TRUE | Value::FALSE, Value::TRUE | Value::FALSE) => {
            Ok((value == Value::TRUE).into())
        }
        (Value::TRUE | Value::FALSE, _) => Err(type_error(objects, value, &[Type::Bool])),
        _ if first.as_small().is_some() => values::int(objects, value),
        _ => Err(type_error(objects, value, &[Type::Bool, Type::Int])),
    }
}

fn of_bits(first: Value, bits: i32) -> Value {
    if first.as_small().is_some() {
        Value::from_i32(bits)
    } else {
        Value::boolean(bits & 1 == 1)
    }
}

pub fn not(call: &mut Call) -> Answer {
    elementwise(call, |objects, one| {
        Ok(of_bits(one[0], !bits(objects, one[0], one[0])?))
    })
}

#[inline]
pub fn logic(call: &mut Call, operation: fn(i32, i32) -> i32) -> Answer {
    elementwise(call, |objects, all| {
        let result = all[1..]
            .iter()
            .try_fold(bits(objects, all[0], all[0])?, |result, &next| {
                bits(objects, all[0], next).map(|next| operation(result, next))
            });
        Ok(of_bits(all[0], result?))
    })
}

/// The argument as a number, which `parse` makes of a string.
fn converted(call: &Call, ty: Type, parse: fn(&str) -> Option<Number>) -> Result<Number, Trap> {
    match call.of_type(0, &[Type::Bool, Type::Int, Type::Float, Type::String])? {
        (truth, Type::Bool) => Ok(Number::Int((truth == Value::TRUE).into())),
        (string, Type::String) => parse(call.text(0)?).ok_or_else(|| {
            Cause::Conversion.trap(format!(
                "{} cannot be converted to {}",
                describe(call.objects, string, 60),
                ty.phrase()
            ))
        }),
        (number, _) => Number::of(call.objects, number),
    }
}

pub fn to_int(call: &mut Call) -> Answer {
    Ok(Value::from_i32(
        match converted(call, Type::Int, |text| text.parse().ok().map(Number::Int))? {
            Number::Int(number) => number,
            Number::Float(number) => (f64::from(number) + 0.5).floor() as i32,
        },
    ))
}

pub fn to_float(call: &mut Call) -> Answer {
    // Java's rules: white space and a suffix may stand around the number, and its words are exact.
    let parse = |text: &str| {
        let text = text.trim_matches(|c| c <= ' ');
        let is_word = matches!(text.trim_start_matches(['+', '-']), "NaN" | "Infinity");
        let digits = if is_word {
            text
        } else {
            text.strip_suffix(['f', 'F', 'd', 'D']).unwrap_or(text)
        };
        digits
            .parse()
            .ok()
            .filter(|_| is_word || digits.contains(|c: char| c.is_ascii_digit()))
            .map(Number::Float)
    };
    Ok(Number::Float(converted(call, Type::Float, parse)?.float()).value(call.objects))
}

pub fn to_bool(call: &mut Call) -> Answer {
    let parse = |text: &str| {
        text.parse::<bool>()
            .ok()
            .map(|truth| Number::Int(truth.into()))
    };
    Ok(Value::boolean(
        converted(call, Type::Bool, parse)?.float() != 0.0,
    ))
}
