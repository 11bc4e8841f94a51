//! Objects, boxes and enums, and the conversions that are checked as the program runs.

use std::hash::BuildHasher;

use solide_vm::{Answer, Call, Objects, Primitive, Trap, Value};

use super::{Primitives, types};
use crate::describe::brief;
use crate::fault;
use crate::model::{ClassId, PREDEFINED};

pub(super) static OF_OBJECT: Primitives = &[
    (
        "Equals",
        Primitive::new(|call| Ok(Value::boolean(call.operands[0] == call.operands[1]))),
    ),
    (
        "GetHashCode",
        Primitive::new(|call| Ok(hash_value(call.objects.identity(call.operands[0])))),
    ),
    (
        "ToString",
        Primitive::new(|call| {
            let name = brief(call.objects, class_of(call.objects, call.operands[0]));
            let element = name.split('[').next().unwrap_or_default();
            let alias = PREDEFINED
                .iter()
                .find(|(keyword, _)| *keyword == element)
                .map(|(_, alias)| format!("System.{alias}{}", &name[element.len()..]));
            Ok(call.objects.new_string(&alias.unwrap_or(name)))
        }),
    ),
];

pub(super) static OF_ENUM: Primitives = &[
    (
        "GetHashCode",
        Primitive::new(|call| Ok(call.objects.unbox(call.operands[0]))),
    ),
    (
        "Equals",
        Primitive::new(|call| {
            let [a, b] = [0, 1].map(|index| {
                (
                    class_of(call.objects, call.operands[index]),
                    call.objects.unbox(call.operands[index]),
                )
            });
            Ok(Value::boolean(a == b))
        }),
    ),
    (
        "ToString",
        Primitive::new(|call| {
            let objects = &*call.objects;
            let value = call.objects.unbox(call.operands[0]);
            let text = types::member_name(objects, class_of(objects, call.operands[0]), value)
                .map_or_else(|| brief(objects, value), String::from);
            Ok(call.objects.new_string(&text))
        }),
    ),
];

/// Takes an instance to copy.
pub static NEW: Primitive = Primitive::new(|call| call.objects.copy(call.operands[0]));

/// Takes a value, and a box of its type.
pub static BOX: Primitive = Primitive::new(|call| {
    Ok(call
        .objects
        .new_box(call.objects.shape(call.operands[1]), call.operands[0]))
});

// This primitive and the other tests and casts take a reference and a type.
pub static IS: Primitive =
    Primitive::new(|call| Ok(Value::boolean(call.operands[0] != Value::NIL && fits(call))));
pub static AS: Primitive = Primitive::new(|call| {
    Ok(if fits(call) {
        call.operands[0]
    } else {
        Value::NIL
    })
});
pub static CAST: Primitive = Primitive::new(|call| {
    if fits(call) {
        Ok(call.operands[0])
    } else {
        Err(bad_cast(call.objects, call.operands[0], call.operands[1]))
    }
});
pub static UNBOX: Primitive =
    Primitive::new(|call| unbox(call.objects, call.operands[0], call.operands[1]));

pub(super) fn hash_value(value: impl std::hash::Hash) -> Value {
    Value::from_i32(rustc_hash::FxBuildHasher.hash_one(value) as i32 & i32::MAX)
}

pub(super) fn class_of(objects: &Objects, value: Value) -> Value {
    objects.lineage(value).next().unwrap_or(Value::NIL)
}

/// Unboxes a value. An enum can be unboxed as an int, and an int as an enum.
pub(super) fn unbox(objects: &Objects, boxed: Value, ty: Value) -> Answer {
    let is_int = |ty| ty == types::class(objects, ClassId(6)) || types::is_enum(objects, ty);
    match class_of(objects, boxed) {
        Value::NIL => Err(fault::null("value").into()),
        class if class == ty || (is_int(class) && is_int(ty)) => Ok(objects.unbox(boxed)),
        _ => Err(bad_cast(objects, boxed, ty)),
    }
}

fn fits(call: &Call) -> bool {
    call.objects.conforms(call.operands[0], call.operands[1])
}

#[cold]
pub(super) fn bad_cast(objects: &Objects, value: Value, ty: Value) -> Trap {
    fault::new(
        "InvalidCastException",
        format!(
            "an object of the type {} cannot be cast to {}",
            brief(objects, class_of(objects, value)),
            brief(objects, ty)
        ),
    )
}
