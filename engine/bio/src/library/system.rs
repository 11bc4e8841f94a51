//! The remaining built-ins: output, assertions, random numbers, and questions about types.

use solide_vm::{Answer, Call, Value};

use super::collections::CONTAINERS;
use super::numbers::Number;
use super::values::{Arguments, Setting, Type, UNSET, new_sequence};
use super::{deep, dict, observers};
use crate::describe::{self, describe};
use crate::fault::fatal;

pub fn print(call: &mut Call, separator: &str, end: &str) -> Answer {
    let mut text = String::new();
    for (index, &value) in call.operands.iter().enumerate() {
        text += if index == 0 { "" } else { separator };
        describe::print(call.objects, value, &mut text)?;
    }
    write(call, &(text + end))
}

/// Writes a text, and answers it as a string.
pub fn write(call: &mut Call, text: &str) -> Answer {
    let string = call.objects.try_string(text)?;
    call.write_text(text).map(|()| string)
}

pub fn check_prompts(call: &mut Call) -> Answer {
    (0..call.operands.len())
        .try_for_each(|index| call.of_type(index, &[Type::String]).map(drop))
        .map(|()| Value::NIL)
}

pub fn switch_assertions(call: &mut Call, is_on: bool) -> Answer {
    *Setting::SkipsAssertions.of(call.objects) = Value::boolean(!is_on);
    Ok(Value::NIL)
}

fn assert(call: &mut Call, holds: bool, complaint: impl FnOnce(&Call) -> String) -> Answer {
    if holds || *Setting::SkipsAssertions.of(call.objects) == Value::TRUE {
        return Ok(Value::NIL);
    }
    Err(fatal(
        "bio::assertion",
        format!("an assertion has failed: {}", complaint(call)),
    )
    .into())
}

pub fn assert_bool(call: &mut Call, wanted: bool) -> Answer {
    let holds = call.of_type(0, &[Type::Bool])?.0 == Value::boolean(wanted);
    assert(call, holds, |_| {
        format!("expected {wanted}, got {}", !wanted)
    })
}

pub fn assert_equal(call: &mut Call, wanted: bool) -> Answer {
    let holds = deep::compare(call)? == wanted;
    assert(call, holds, |call| {
        let [expected, actual] =
            [0, 1].map(|index| describe(call.objects, call.operands[index], 200));
        format!(
            "expected {}{expected}, got {actual}",
            if wanted { "" } else { "anything but " }
        )
    })
}

/// SplitMix64, with a counter that is a small integer.
pub fn random(call: &mut Call) -> Answer {
    let counter = Setting::Random
        .of(call.objects)
        .as_small()
        .map_or_else(|| call.seed(), |last| last as u64 + 1)
        % (1 << 61);
    *Setting::Random.of(call.objects) = Value::count(counter as usize);
    let mut mixed = counter.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    mixed = (mixed ^ mixed >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    Ok(Number::Float((mixed >> 40) as f32 / (1 << 24) as f32).value(call.objects))
}

pub fn is_set(call: &mut Call) -> Answer {
    Ok(Value::boolean(call.operands[0] != UNSET))
}

#[inline]
pub fn is(call: &mut Call, types: &[Type]) -> Answer {
    call.non_error(0)
        .map(|_| Value::boolean(types.contains(&call.type_of(0))))
}

pub fn are_same_type(call: &mut Call) -> Answer {
    (0..call.operands.len()).try_for_each(|index| call.non_error(index).map(drop))?;
    Ok(Value::boolean(
        (1..call.operands.len()).all(|index| call.type_of(index) == call.type_of(0)),
    ))
}

pub fn has_field(call: &mut Call) -> Answer {
    let (whole, _) = call.of_type(0, &[Type::Struct])?;
    Ok(Value::boolean(
        call.text(1)?
            .split('.')
            .try_fold(whole, |holder, name| call.objects.read_named(holder, name))
            .is_some(),
    ))
}

/// What FOREACH goes through: an array of the elements, or a tuple of keys and values in turn.
pub fn start_iteration(call: &mut Call) -> Answer {
    let (container, ty) = call.of_type(0, CONTAINERS)?;
    observers::callable(call, 1, 2)?;
    let (ty, items) = match ty {
        Type::Dict => (
            Type::Tuple,
            dict::entries(call.objects, container)
                .flat_map(<[Value; 2]>::from)
                .collect(),
        ),
        _ => (Type::Array, call.elements(0)?.to_vec()),
    };
    new_sequence(call.objects, ty, &items)
}
