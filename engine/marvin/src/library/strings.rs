//! Strings, symbols and characters.

use solide_vm::{Answer, Call, Objects, Primitive, Symbol, Trap, Value};

use super::arrays::{index, range, size};
use super::objects::{hash_value, name};
use super::{Landmark, Primitives, new_number};
use crate::fault::needs;
use crate::number::Number;
use crate::{describe, lexer};

pub(super) static CLASSES: &[(&str, Primitives)] = &[
    (
        "String class",
        &[
            (
                "new:withAll:",
                Primitive::new(|call| {
                    let size = size(call.objects, call.operands[1])?;
                    let character = character(call.objects, call.operands[2])?;
                    call.objects
                        .reserve(size.saturating_mul(character.len_utf8()))?;
                    call.objects.try_string(&character.to_string().repeat(size))
                }),
            ),
            ("_joining:", Primitive::new(join)),
        ],
    ),
    (
        "String",
        &[
            (
                "size",
                Primitive::new(|call| Ok(Value::count(length(call)))),
            ),
            (
                "at:",
                Primitive::new(|call| {
                    let index = index(call.objects, call.operands, length(call))?;
                    Ok(call
                        .objects
                        .character_at(call.objects.unbox(call.operands[0]), index)
                        .map_or(Value::NIL, Value::character))
                }),
            ),
            (
                "at:put:",
                Primitive::new(|call| {
                    let index = index(call.objects, call.operands, length(call))?;
                    let new = character(call.objects, call.operands[2])?;

                    call.objects
                        .set_character(call.operands[0], index, new)
                        .transpose()?;
                    Ok(call.operands[2])
                }),
            ),
            (
                ",",
                Primitive::new(|call| {
                    let [a, b] = [0, 1].map(|operand| call.objects.unbox(call.operands[operand]));
                    let refusal = |objects: &Objects| {
                        needs(
                            objects,
                            "`,`",
                            "a string (which printString makes of anything)",
                            b,
                        )
                    };
                    call.objects
                        .concatenate(a, b)
                        .unwrap_or_else(|| Err(refusal(call.objects)))
                }),
            ),
            (
                "copyFrom:to:",
                Primitive::new(|call| {
                    let part = range(call.objects, call.operands, length(call))?;
                    call.objects
                        .substring(call.objects.unbox(call.operands[0]), part)
                        .unwrap_or(Ok(Value::NIL))
                }),
            ),
            (
                "=",
                Primitive::new(|call| Ok(Value::boolean(bytes(call, 0) == bytes(call, 1)))),
            ),
            (
                "<",
                Primitive::new(|call| {
                    Ok(Value::boolean(
                        own(call)
                            < text(call.objects, "a comparison with a string", call.operands[1])?,
                    ))
                }),
            ),
            (
                "hash",
                Primitive::new(|call| Ok(hash_value(bytes(call, 0)))),
            ),
            (
                "asArray",
                Primitive::new(|call| {
                    call.objects.reserve(8 * length(call))?;
                    Ok(call
                        .objects
                        .new_array(&Vec::from_iter(own(call).chars().map(Value::character))))
                }),
            ),
            (
                "asSymbol",
                Primitive::new(|call| {
                    name(call.objects, "asSymbol", call.operands[0])
                        .map(|name| symbol(call.objects, name))
                }),
            ),
            (
                "asUppercase",
                Primitive::new(|call| call.objects.try_string(&own(call).to_uppercase())),
            ),
            (
                "asLowercase",
                Primitive::new(|call| call.objects.try_string(&own(call).to_lowercase())),
            ),
            (
                "withBlanksTrimmed",
                Primitive::new(|call| call.objects.try_string(&String::from(own(call).trim()))),
            ),
            ("asNumber", Primitive::new(read_number)),
            ("findString:startingAt:", Primitive::new(find)),
            (
                "printString",
                Primitive::new(|call| {
                    call.objects.try_string(
                        &describe::quoted(call.objects, call.operands[0], usize::MAX)
                            .unwrap_or_default(),
                    )
                }),
            ),
        ],
    ),
    (
        "Symbol",
        &[(
            "numArgs",
            Primitive::new(|call| {
                Ok(lexer::arity(own(call)).map_or(Value::from_i32(-1), Value::count))
            }),
        )],
    ),
    (
        "Character class",
        &[(
            "value:",
            Primitive::new(|call| {
                let character = call.operands[1]
                    .as_small()
                    .and_then(|code| char::from_u32(code.try_into().ok()?));
                character.map(Value::character).ok_or_else(|| {
                    needs(
                        call.objects,
                        "a Character",
                        "a Unicode code point",
                        call.operands[1],
                    )
                })
            }),
        )],
    ),
    (
        "Character",
        &[
            (
                "value",
                Primitive::new(|call| on_character(call, |c| Value::count(c as usize))),
            ),
            (
                "isLetter",
                Primitive::new(|call| on_character(call, |c| Value::boolean(c.is_alphabetic()))),
            ),
            (
                "isUppercase",
                Primitive::new(|call| on_character(call, |c| Value::boolean(c.is_uppercase()))),
            ),
            (
                "isLowercase",
                Primitive::new(|call| on_character(call, |c| Value::boolean(c.is_lowercase()))),
            ),
            (
                "isSeparator",
                Primitive::new(|call| on_character(call, |c| Value::boolean(c.is_whitespace()))),
            ),
            (
                "asUppercase",
                Primitive::new(|call| on_character(call, |c| in_case(c, c.to_uppercase()))),
            ),
            (
                "asLowercase",
                Primitive::new(|call| on_character(call, |c| in_case(c, c.to_lowercase()))),
            ),
            (
                "digitValue",
                Primitive::new(|call| {
                    on_character(call, |c| {
                        Value::from_i32(c.to_digit(36).map_or(-1, u32::cast_signed))
                    })
                }),
            ),
        ],
    ),
];

pub fn new_symbol(objects: &mut Objects, text: &str) -> Value {
    let name = objects.intern(text);
    symbol(objects, name)
}

pub fn is_symbol(objects: &Objects, value: Value) -> bool {
    objects.shape(value) == objects.shape(Landmark::Symbol.get(objects))
}

pub(super) fn symbol(objects: &mut Objects, name: Symbol) -> Value {
    objects.symbol_object(name, objects.shape(Landmark::Symbol.get(objects)))
}

/// The text of an argument of `selector`.
pub(super) fn text<'a>(
    objects: &'a Objects,
    selector: &str,
    value: Value,
) -> Result<&'a str, Trap> {
    objects
        .str(objects.unbox(value))
        .ok_or_else(|| needs(objects, selector, "a string", value))
}

fn bytes<'a>(call: &'a Call, operand: usize) -> Option<&'a [u8]> {
    call.objects
        .text(call.objects.unbox(call.operands[operand]))
}

fn own<'a>(call: &'a Call) -> &'a str {
    call.objects
        .str(call.objects.unbox(call.operands[0]))
        .unwrap_or_default()
}

fn length(call: &Call) -> usize {
    call.objects
        .length(call.objects.unbox(call.operands[0]))
        .unwrap_or(0)
}

fn character(objects: &Objects, value: Value) -> Result<char, Trap> {
    value
        .as_character()
        .ok_or_else(|| needs(objects, "a String", "characters as its elements", value))
}

fn on_character(call: &Call, function: impl Fn(char) -> Value) -> Answer {
    character(call.objects, call.operands[0]).map(function)
}

/// A character in another case. A character whose other case is several characters stays as it is.
fn in_case(old: char, mut new: impl ExactSizeIterator<Item = char>) -> Value {
    Value::character(if new.len() == 1 {
        new.next().unwrap_or(old)
    } else {
        old
    })
}

/// Makes one string of an array of characters and strings.
fn join(call: &mut Call) -> Answer {
    let objects = &mut *call.objects;
    let parts = objects.elements(call.operands[1]).unwrap_or_default();
    objects.reserve(
        parts
            .iter()
            .map(|&part| objects.text(objects.unbox(part)).map_or(1, <[u8]>::len))
            .sum(),
    )?;
    let mut whole = String::new();
    for &part in parts {
        match objects.str(objects.unbox(part)) {
            Some(text) => whole += text,
            None => whole.push(character(objects, part)?),
        }
    }
    objects.try_string(&whole)
}

/// The number that the string starts with, or nil.
fn read_number(call: &mut Call) -> Answer {
    let text = own(call).trim_start();
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    let number = Some(&digits[..lexer::number_length(digits)]).filter(|digits| !digits.is_empty());
    let number = number.and_then(|digits| Number::parse(digits, text.starts_with('-')).ok());
    Ok(number.map_or(Value::NIL, |number| new_number(call.objects, &number)))
}

fn find(call: &mut Call) -> Answer {
    let whole = own(call);
    let sought = text(call.objects, "a search in a string", call.operands[1])?;
    let skipped = size(call.objects, call.operands[2])?.saturating_sub(1);
    let start = if whole.len() == length(call) {
        skipped
    } else {
        whole
            .char_indices()
            .nth(skipped)
            .map_or(whole.len(), |(at, _)| at)
    };
    let rest = whole.get(start..).filter(|_| !sought.is_empty());
    let before = rest.and_then(|rest| Some(&rest[..rest.find(sought)?]));
    Ok(Value::count(
        before.map_or(0, |before| skipped + before.chars().count() + 1),
    ))
}
