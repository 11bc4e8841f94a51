//! What every object can do: identity, copying, reflection. Also classes, globals and the console.

use solide_vm::{Answer, Call, Kind, Objects, Primitive, Symbol, Transfer, Trap, Value};

use super::strings::{is_symbol, symbol, text};
use super::{Primitives, classes, global, is_prototype};
use crate::describe::brief;
use crate::fault::{self, needs};
use crate::lexer;

pub(super) static CLASSES: &[(&str, Primitives)] = &[
    (
        "Object",
        &[
            (
                "==",
                Primitive::new(|call| {
                    Ok(Value::boolean(
                        call.objects.identical(call.operands[0], call.operands[1]),
                    ))
                }),
            ),
            ("identityHash", Primitive::new(identity_hash)),
            ("shallowCopy", Primitive::new(shallow_copy)),
            ("halt", Primitive::new(|_| Err(Trap::Halt))),
            ("respondsTo:", Primitive::new(responds_to)),
            ("perform:", Primitive::new(perform)),
            ("perform:with:", Primitive::new(perform)),
            ("perform:with:with:", Primitive::new(perform)),
            ("perform:with:with:with:", Primitive::new(perform)),
            (
                "perform:withArguments:",
                Primitive::new(|call| {
                    let [receiver, selector, array] = [0, 1, 2].map(|index| call.operands[index]);
                    let arguments = call.objects.elements(array).ok_or_else(|| {
                        needs(call.objects, "perform:withArguments:", "an Array", array)
                    })?;
                    let operands = [&[receiver], arguments].concat();
                    send(call.objects, selector, operands)
                }),
            ),
            (
                "_brief",
                Primitive::new(|call| {
                    Ok(call
                        .objects
                        .new_string(&brief(call.objects, call.operands[0])))
                }),
            ),
        ],
    ),
    (
        "Class",
        &[(
            "name",
            Primitive::new(|call| {
                let name = call.objects.nature(call.operands[0]).name;
                Ok(name.map_or(Value::NIL, |name| symbol(call.objects, name)))
            }),
        )],
    ),
    (
        "Smalltalk class",
        &[
            (
                "_at:",
                Primitive::new(|call| Ok(find_global(call)?.unwrap_or(Value::NIL))),
            ),
            (
                "saveImage:",
                Primitive::new(|call| {
                    call.ask(|machine, operands, host| {
                        machine
                            .save_world(
                                "marvin",
                                text(machine.objects(), "saveImage:", operands[1])?,
                                host,
                            )
                            .map(|()| operands[0])
                    })
                }),
            ),
            (
                "includesKey:",
                Primitive::new(|call| Ok(Value::boolean(find_global(call)?.is_some()))),
            ),
            (
                "at:put:",
                Primitive::new(|call| {
                    let name = name(call.objects, "at:put:", call.operands[1])?;
                    classes::set_global(call.objects, name, call.operands[2]);
                    Ok(call.operands[2])
                }),
            ),
        ],
    ),
    (
        "Transcript class",
        &[(
            "_write:",
            Primitive::new(|call| {
                text(call.objects, "Transcript", call.operands[1])?;
                call.write(call.objects.unbox(call.operands[1]))?;
                Ok(call.operands[0])
            }),
        )],
    ),
    (
        "Stdin class",
        &[(
            "nextLine",
            Primitive::new(|call| Ok(call.read_line()?.unwrap_or(Value::NIL))),
        )],
    ),
];

/// The symbol that a string or a symbol spells, for `selector` to use as a name.
pub(super) fn name(objects: &mut Objects, selector: &str, value: Value) -> Result<Symbol, Trap> {
    let text = objects
        .str(objects.unbox(value))
        .ok_or_else(|| needs(objects, selector, "a symbol", value))?
        .to_owned();
    // Names and slots are not in the heap, but count toward its limit.
    objects.reserve(4096 + text.len())?;
    Ok(objects.intern(&text))
}

/// A hash as an integer that is never negative.
pub(super) fn hash_value(value: impl std::hash::Hash) -> Value {
    use std::hash::BuildHasher;
    Value::from_i32((rustc_hash::FxBuildHasher.hash_one(value) >> 2 & 0x3fff_ffff) as i32)
}

fn identity_hash(call: &mut Call) -> Answer {
    let receiver = call.operands[0];
    match call.objects.identity(receiver) {
        _ if is_symbol(call.objects, receiver) => Ok(hash_value(call.objects.text(receiver))),
        Some(identity) => Ok(hash_value(identity)),
        None if receiver.is_object() => super::numbers::hash(call),
        None => Ok(hash_value(receiver)),
    }
}

fn shallow_copy(call: &mut Call) -> Answer {
    let objects = &mut *call.objects;
    let receiver = call.operands[0];
    let is_the_only_one = [Value::NIL, Value::TRUE, Value::FALSE].contains(&receiver)
        || objects.nature(receiver).is_unique;
    match objects.shape(receiver).kind() {
        _ if is_prototype(objects, receiver) => super::prototypes::clone(call),
        Kind::Boxed => objects.copy(objects.unbox(receiver)),
        _ if is_the_only_one || is_symbol(objects, receiver) => Ok(receiver),
        _ => objects.copy(receiver),
    }
}

fn responds_to(call: &mut Call) -> Answer {
    let selector = name(call.objects, "respondsTo:", call.operands[1])?;
    Ok(Value::boolean(
        call.objects
            .lookup(call.operands[0], selector, None)
            .is_some(),
    ))
}

fn perform(call: &mut Call) -> Answer {
    send(
        call.objects,
        call.operands[1],
        [&call.operands[..1], &call.operands[2..]].concat(),
    )
}

fn send(objects: &mut Objects, written: Value, operands: Vec<Value>) -> Answer {
    let selector = name(objects, "perform:", written)?;
    let arity = lexer::arity(objects.name(selector))
        .ok_or_else(|| needs(objects, "perform:", "a selector", written))?;
    if arity + 1 != operands.len() {
        let takes = solide_syntax::count(arity, "argument");
        let given = operands.len() - 1;
        return Err(fault::new(
            fault::BAD_ARGUMENT,
            format!("{} takes {takes}, not {given}", brief(objects, written)),
        )
        .into());
    }
    Err(Transfer::Send { selector, operands }.into())
}

fn find_global(call: &mut Call) -> Result<Option<Value>, Trap> {
    let name = name(call.objects, "Smalltalk", call.operands[1])?;
    Ok(global(call.objects, name).map(|id| call.objects.constant(id)))
}
