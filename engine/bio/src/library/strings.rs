//! The built-ins of strings, whose indices count characters from 0.

use solide_vm::{Answer, Call, Trap, Value};

use super::patterns;
use super::values::{
    self, Arguments, Type, bounded, check_memory_limit, elementwise, new_sequence, type_error,
};
use crate::describe::print;

pub fn to_string(call: &mut Call) -> Answer {
    if call.type_of(0) == Type::String {
        return Ok(call.operands[0]);
    }
    let mut text = String::new();
    print(call.objects, call.operands[0], &mut text)?;
    call.objects.try_string(&text)
}

pub fn length(call: &mut Call) -> Answer {
    elementwise(call, |objects, one| {
        objects
            .length(one[0])
            .map(Value::count)
            .ok_or_else(|| type_error(objects, one[0], &[Type::String]))
    })
}

pub fn map(call: &mut Call, change: fn(&str) -> String) -> Answer {
    elementwise(call, |objects, one| {
        objects.try_string(&change(values::text(objects, one[0])?))
    })
}

pub fn substring(call: &mut Call) -> Answer {
    let (string, _) = call.of_type(0, &[Type::String])?;
    let range = call.range(call.objects.length(string).unwrap_or(0))?;
    call.objects
        .substring(string, range)
        .expect("it is a string")
}

/// The first argument, cut at the index that the second is.
fn cut<'a>(call: &'a Call) -> Result<(&'a str, &'a str), Trap> {
    let text = call.text(0)?;
    let size = call.objects.length(call.operands[0]).unwrap_or(0);
    Ok(split_at(text, bounded(call.int(1)?, Some(size), size)?))
}

fn split_at(text: &str, characters: usize) -> (&str, &str) {
    text.split_at(
        text.char_indices()
            .nth(characters)
            .map_or(text.len(), |(at, _)| at),
    )
}

pub fn insert(call: &mut Call) -> Answer {
    let part = call.text(2)?;
    let (before, after) = cut(call)?;
    call.objects.try_string(&[before, part, after].concat())
}

pub fn index(call: &mut Call, find: fn(&str, &str) -> Option<usize>) -> Answer {
    let text = call.text(0)?;
    Ok(find(text, call.text(1)?).map_or(Value::from_i32(-1), |at| {
        Value::count(text[..at].chars().count())
    }))
}

pub fn replace(call: &mut Call) -> Answer {
    let text = call.text(0)?;
    let (_, by) = call.of_type(1, &[Type::String, Type::Int])?;
    let replacement = call.text(2)?;
    let replaced = if by == Type::Int {
        let (before, rest) = cut(call)?;
        [
            before,
            replacement,
            split_at(rest, replacement.chars().count()).1,
        ]
        .concat()
    } else {
        patterns::replace(text, call.text(1)?, replacement, |size| {
            call.objects.reserve(size)
        })?
    };
    call.objects.try_string(&replaced)
}

pub fn split(call: &mut Call) -> Answer {
    let text = call.text(0)?.to_owned();
    let mut strings = Vec::new();
    for piece in patterns::split(&text, call.text(1)?)? {
        check_memory_limit(call.objects)?;
        strings.push(call.objects.try_string(piece)?);
    }
    new_sequence(call.objects, Type::Array, &strings)
}
