//! Strings. They are indexed by character, from 0.

use solide_vm::{Answer, Call, Objects, Primitive, Relation, Trap, Value};

use super::grids::{Selection, out_of_range};
use super::{Primitives, Prototype, numbers, operands};
use crate::ast::INDEXING;
use crate::fault::{self, needs};

pub(super) static TABLES: &[(&[Prototype], Primitives)] = &[(
    &[Prototype::String],
    &[
        (
            "add",
            Primitive::new(|call| {
                let [a, b] = operands(call, "add")?.map(|operand| call.objects.unbox(operand));
                let refusal = |objects: &Objects| {
                    fault::wrong_type(
                        objects,
                        "what is added to a String",
                        Prototype::String.get(objects),
                        b,
                    )
                    .with_hint("`toString` makes one")
                };
                call.objects
                    .concatenate(a, b)
                    .unwrap_or_else(|| Err(refusal(call.objects).into()))
            }),
        ),
        (
            "equal",
            Primitive::new(|call| equal(call, "equal").map(Value::boolean)),
        ),
        (
            "noteq",
            Primitive::new(|call| equal(call, "noteq").map(|is_equal| Value::boolean(!is_equal))),
        ),
        (
            "less",
            Primitive::new(|call| compare(call, "less", Relation::LESS)),
        ),
        (
            "lesseq",
            Primitive::new(|call| compare(call, "lesseq", Relation::AT_MOST)),
        ),
        (
            "greater",
            Primitive::new(|call| compare(call, "greater", Relation::GREATER)),
        ),
        (
            "greatereq",
            Primitive::new(|call| compare(call, "greatereq", Relation::AT_LEAST)),
        ),
        (
            "length",
            Primitive::new(|call| {
                operands(call, "length").map(|[string]| Value::count(length(call.objects, string)))
            }),
        ),
        (
            "size",
            Primitive::new(|call| {
                operands(call, "size").map(|[string]| Value::count(length(call.objects, string)))
            }),
        ),
        (
            "toString",
            Primitive::new(|call| operands(call, "toString").map(|[string]| string)),
        ),
        (
            "toUpper",
            Primitive::new(|call| changed(call, "toUpper", str::to_uppercase)),
        ),
        (
            "toLower",
            Primitive::new(|call| changed(call, "toLower", str::to_lowercase)),
        ),
        (
            "trim",
            Primitive::new(|call| changed(call, "trim", |text| text.trim().into())),
        ),
        (
            "toNumber",
            Primitive::new(|call| {
                operands(call, "toNumber")
                    .and_then(|[string]| numbers::parse(call.objects, Prototype::Number, string))
            }),
        ),
        (
            "toFNumber",
            Primitive::new(|call| {
                operands(call, "toFNumber")
                    .and_then(|[string]| numbers::parse(call.objects, Prototype::FNumber, string))
            }),
        ),
        (
            "indexOf",
            Primitive::new(|call| {
                let [whole, part] = operands(call, "indexOf")?;
                let whole = text(call.objects, "indexOf", whole)?;
                let part = text(call.objects, "indexOf", part)?;
                Ok(whole.find(part).map_or(Value::from_i32(-1), |at| {
                    Value::count(whole[..at].chars().count())
                }))
            }),
        ),
        (
            "selGet",
            Primitive::new(|call| {
                operands(call, "selGet").and_then(|[string, selector]| {
                    select(call.objects, string, Selection::of(call.objects, selector)?)
                })
            }),
        ),
        (
            INDEXING[0],
            Primitive::new(|call| {
                select(
                    call.objects,
                    call.operands[0],
                    Selection::of_indices(call.objects, &call.operands[1..])?,
                )
            }),
        ),
        ("setAt", Primitive::new(set_at)),
    ],
)];

pub static COPY: Primitive = Primitive::new(|call| call.objects.copy(call.operands[0]));

/// Whether a value's `read` is the built-in one, which is meant to replace it.
pub static IS_READ_INTO: Primitive = Primitive::new(|call| {
    Ok(Value::boolean(
        call.objects.nature(call.operands[0]).is_exact
            || Prototype::String.is_prototype_of(call.objects, call.operands[0]),
    ))
});

pub(super) fn text<'a>(objects: &'a Objects, who: &str, value: Value) -> Result<&'a str, Trap> {
    objects
        .str(objects.unbox(value))
        .ok_or_else(|| needs(objects, who, "a String", value))
}

/// Takes what `toString` has answered, and whether the line ends.
pub(super) fn write(call: &mut Call) -> Answer {
    let line = text(call.objects, "printing", call.operands[0])?.to_owned()
        + if call.operands[1] == Value::TRUE {
            "\n"
        } else {
            ""
        };
    call.write_text(&line).map(|()| Value::NIL)
}

fn length(objects: &Objects, string: Value) -> usize {
    objects.length(objects.unbox(string)).unwrap_or(0)
}

fn equal(call: &Call, selector: &str) -> Result<bool, Trap> {
    operands(call, selector)
        .map(|operands: [Value; 2]| {
            operands.map(|operand| call.objects.text(call.objects.unbox(operand)))
        })
        .map(|[a, b]| a == b)
}

fn compare(call: &Call, selector: &str, relation: Relation) -> Answer {
    let [a, b] = operands(call, selector)?;
    Ok(Value::boolean(relation.holds(
        text(call.objects, selector, a)?.partial_cmp(text(call.objects, selector, b)?),
    )))
}

fn changed(call: &mut Call, selector: &str, change: fn(&str) -> String) -> Answer {
    let [string] = operands(call, selector)?;
    call.objects
        .try_string(&change(text(call.objects, selector, string)?))
}

fn select(objects: &mut Objects, string: Value, selection: Selection) -> Answer {
    if selection.dimensions[1].is_some() {
        return Err(fault::new("mplus::index", "a String has only one dimension").into());
    }
    let part = selection.range(objects, 0, length(objects, string), string)?;
    objects
        .substring(objects.unbox(string), part)
        .unwrap_or(Ok(Value::NIL))
}

fn set_at(call: &mut Call) -> Answer {
    let [string, index, new] = operands(call, "setAt")?;
    let objects = &mut *call.objects;
    let character = objects
        .character_at(objects.unbox(new), 0)
        .filter(|_| length(objects, new) == 1);
    let character =
        character.ok_or_else(|| needs(objects, "setAt", "a String of one character", new))?;
    let at = Selection::of_indices(objects, &[index])?
        .range(objects, 0, length(objects, string), string)?
        .start;
    objects
        .set_character(string, at, character)
        .unwrap_or_else(|| Err(out_of_range(objects, at as i64, 0, string)))
}
