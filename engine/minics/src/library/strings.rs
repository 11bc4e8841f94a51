//! Strings, and the console.

use solide_vm::{Answer, Call, Primitive, Trap, Value};

use super::{Primitives, arrays, collation, objects, text};
use crate::describe::brief;
use crate::fault;

pub(super) static OF_STRING: Primitives = &[
    ("string", Primitive::new(construct)),
    (
        "Length.get",
        Primitive::new(|call| length(call).map(Value::count)),
    ),
    (
        "_At",
        Primitive::new(|call| {
            let length = length(call)?;
            let [string, index] = [0, 1].map(|operand| call.operands[operand]);
            let character = index
                .as_small()
                .and_then(|index| call.objects.character_at(string, index.try_into().ok()?));
            Ok(Value::count(
                text::unit(
                    character
                        .ok_or_else(|| fault::out_of_range(call.objects, string, index, length))?,
                )
                .into(),
            ))
        }),
    ),
    (
        "ToString",
        Primitive::new(|call| length(call).map(|_| call.operands[0])),
    ),
    (
        "Equals",
        Primitive::new(|call| {
            length(call).map(|_| {
                Value::boolean(
                    call.objects.text(call.operands[0]) == call.objects.text(call.operands[1]),
                )
            })
        }),
    ),
    (
        "GetHashCode",
        Primitive::new(|call| own(call, 0).map(objects::hash_value)),
    ),
    (
        "Substring",
        Primitive::new(|call| {
            let part = range(call, 1, length(call)?)?;
            call.objects
                .substring(call.operands[0], part)
                .unwrap_or(Ok(Value::NIL))
        }),
    ),
    (
        "ToUpper",
        Primitive::new(|call| {
            own(call, 0)
                .map(|text| String::from_iter(text.chars().map(upper)))
                .and_then(|text| call.objects.try_string(&text))
        }),
    ),
    (
        "ToLower",
        Primitive::new(|call| {
            own(call, 0)
                .map(|text| String::from_iter(text.chars().map(lower)))
                .and_then(|text| call.objects.try_string(&text))
        }),
    ),
    ("IndexOf", Primitive::new(index_of)),
    (
        "LastIndexOf",
        Primitive::new(|call| {
            let whole = own(call, 0)?;
            Ok(whole
                .rfind(&search_argument(call)?)
                .map_or(Value::from_i32(-1), |at| {
                    Value::count(whole[..at].chars().count())
                }))
        }),
    ),
    (
        "_Characters",
        Primitive::new(|call| {
            let units = Vec::from_iter(
                own(call, 0)?
                    .chars()
                    .map(|character| Value::count(text::unit(character).into())),
            );
            call.objects
                .elements_mut(call.operands[1])
                .unwrap_or_default()
                .copy_from_slice(&units);
            Ok(call.operands[1])
        }),
    ),
    (
        "Concat",
        Primitive::new(|call| {
            let parts = arrays::elements(call.objects, call.operands[0])?
                .iter()
                .filter_map(|&part| call.objects.str(part));
            call.objects.reserve(parts.clone().map(str::len).sum())?;
            call.objects.try_string(&String::from_iter(parts))
        }),
    ),
    (
        "Compare",
        Primitive::new(|call| {
            let [a, b] = [0, 1].map(|operand| call.objects.str(call.operands[operand]));
            Ok(Value::from_i32(a.zip(b).map_or(a.cmp(&b), |(a, b)| {
                collation::compare(a, b, call.operands.get(2) == Some(&Value::TRUE))
            }) as i32))
        }),
    ),
    (
        "_Write",
        Primitive::new(|call| {
            let line = text::decode(call.objects.str(call.operands[0]).unwrap_or_default())
                .into_owned()
                + if call.operands[1] == Value::TRUE {
                    "\n"
                } else {
                    ""
                };
            call.write_text(&line).map(|()| Value::NIL)
        }),
    ),
    (
        "_Line",
        Primitive::new(|call| {
            let line = call.read_line()?.unwrap_or(Value::NIL);
            let encoded = call
                .objects
                .str(line)
                .filter(|line| !line.is_ascii())
                .map(|line| text::encode(line).into_owned());
            Ok(encoded.map_or(line, |encoded| call.objects.new_string(&encoded)))
        }),
    ),
];

/// Takes an array of strings to make one like.
pub static ARGUMENTS: Primitive = Primitive::new(|call| {
    let arguments = call.arguments();
    let array = call
        .objects
        .array_like(call.operands[0], arguments.len(), Value::NIL)?;
    let strings = Vec::from_iter(
        arguments
            .iter()
            .map(|argument| call.objects.new_string(&text::encode(argument))),
    );
    call.objects
        .elements_mut(array)
        .unwrap_or_default()
        .copy_from_slice(&strings);
    Ok(array)
});

pub(super) fn own<'a>(call: &'a Call, operand: usize) -> Result<&'a str, Trap> {
    call.objects
        .str(call.operands[operand])
        .ok_or_else(|| fault::null("characters").into())
}

pub(super) fn argument<'a>(call: &'a Call, operand: usize) -> Result<&'a str, Trap> {
    call.objects
        .str(call.operands[operand])
        .ok_or_else(|| fault::new("ArgumentNullException", "this needs a string, not null"))
}

pub(super) fn upper(character: char) -> char {
    single_char(character.to_uppercase()).unwrap_or(character)
}

pub(super) fn lower(character: char) -> char {
    single_char(character.to_lowercase()).unwrap_or(character)
}

fn single_char(mut characters: impl ExactSizeIterator<Item = char>) -> Option<char> {
    (characters.len() == 1).then(|| characters.next()).flatten()
}

#[inline]
fn length(call: &Call) -> Result<usize, Trap> {
    call.objects
        .length(call.operands[0])
        .ok_or_else(|| fault::null("characters").into())
}

/// The part that a start and a count give, which are the operands from `first` on and may be left out.
fn range(call: &Call, first: usize, length: usize) -> Result<std::ops::Range<usize>, Trap> {
    let number = |operand: usize| {
        call.operands
            .get(operand)
            .and_then(|value| value.as_small())
    };
    let start = number(first).unwrap_or(0);
    let end = number(first + 1).map_or(length as i64, |count| start + count);
    let refusal = || {
        fault::new(
            "ArgumentOutOfRangeException",
            format!(
                "the part from {start} up to {end} does not lie within {}",
                brief(call.objects, call.operands[0])
            ),
        )
    };
    (0 <= start && start <= end && end <= length as i64)
        .then_some(start as usize..end as usize)
        .ok_or_else(refusal)
}

fn construct(call: &mut Call) -> Answer {
    let character = |unit: &Value| text::character(unit.as_small().unwrap_or(0) as u16);
    let text = if call.operands[0].as_small().is_some() {
        let count = call.operands[1]
            .as_small()
            .and_then(|count| usize::try_from(count).ok());
        let count = count.ok_or_else(|| {
            fault::new("ArgumentOutOfRangeException", "a count cannot be negative")
        })?;
        call.objects.reserve(count)?;
        character(&call.operands[0]).to_string().repeat(count)
    } else {
        let units = call.objects.elements(call.operands[0]).unwrap_or_default();
        units[range(call, 1, units.len())?]
            .iter()
            .map(character)
            .collect()
    };
    call.objects.try_string(&text)
}

/// The first argument, which is a char or a string.
fn search_argument(call: &Call) -> Result<String, Trap> {
    call.operands[1].as_small().map_or_else(
        || argument(call, 1).map(String::from),
        |unit| Ok(text::character(unit as u16).into()),
    )
}

fn index_of(call: &mut Call) -> Answer {
    let whole = own(call, 0)?;
    let length = length(call)?;
    let std::ops::Range {
        start: skipped,
        end,
    } = range(call, 2, length)?;
    let rest = &whole[if whole.len() == length {
        skipped
    } else {
        whole
            .char_indices()
            .nth(skipped)
            .map_or(whole.len(), |(at, _)| at)
    }..];
    let sought = search_argument(call)?;
    let found = rest
        .find(&sought)
        .map(|at| skipped + rest[..at].chars().count());
    Ok(found
        .filter(|at| at + sought.chars().count() <= end)
        .map_or(Value::from_i32(-1), Value::count))
}
