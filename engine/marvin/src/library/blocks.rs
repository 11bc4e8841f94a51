//! Running blocks, and what inlined control sends fail with.

use solide_vm::{Content, Marker, Method, Objects, Primitive, Transfer, Value};

use super::exceptions::{GUARDING, HANDLING};
use super::{Landmark, Primitives};
use crate::describe::brief;
use crate::fault::{self, needs};

pub(super) static CLASSES: &[(&str, Primitives)] = &[(
    "BlockClosure",
    &[
        (
            "numArgs",
            Primitive::new(|call| {
                Ok(Value::count(
                    call.objects.block_arity(call.operands[0]).unwrap_or(0),
                ))
            }),
        ),
        (
            "valueWithArguments:",
            Primitive::new(|call| {
                let objects = &mut *call.objects;
                let block = call.operands[0];
                let array = call.operands[1];
                let arity = objects.block_arity(block).unwrap_or(0);
                let Some(arguments) = objects
                    .elements(array)
                    .filter(|arguments| arguments.len() == arity)
                else {
                    return Err(needs(
                        objects,
                        "valueWithArguments:",
                        &format!("an Array of size {arity}"),
                        array,
                    ));
                };
                let operands = [&[block], arguments].concat();
                Err(Transfer::Send {
                    selector: objects.intern(&value_selector(arity)),
                    operands,
                }
                .into())
            }),
        ),
        (
            "_isExit:",
            Primitive::new(|call| {
                Ok(Value::boolean(
                    call.objects.interrupted_exit(call.operands[1]).is_some(),
                ))
            }),
        ),
        (
            "_proceed:",
            Primitive::new(|call| {
                call.objects
                    .interrupted_exit(call.operands[1])
                    .map_or(Ok(call.operands[1]), |exit| Err(exit.into()))
            }),
        ),
    ],
)];

pub static NOT_A_BOOLEAN: Primitive = Primitive::new(|call| {
    let message = format!(
        "a condition must be true or false, not {}",
        brief(call.objects, call.operands[0])
    );
    Err(fault::new(fault::BAD_ARGUMENT, message).into())
});

pub static NOT_A_COUNT: Primitive = Primitive::new(|_| {
    Err(fault::new(fault::BAD_ARGUMENT, "a size or an index must be an integer").into())
});

/// The real selector and the marker of a send that only the library's code has.
pub fn marked_send(written: &str) -> Option<(&'static str, Marker)> {
    Some(match written {
        "_protectedValue" => ("value", Marker::Cleanup),
        "_guardedValue" => ("value", GUARDING),
        "_handlingCull:" => ("cull:", HANDLING),
        _ => return None,
    })
}

/// The selector that runs a block with so many arguments.
pub fn value_selector(arity: usize) -> String {
    if arity == 0 {
        "value".into()
    } else {
        "value:".repeat(arity)
    }
}

pub fn define_value_method(objects: &mut Objects, arity: usize) {
    let blocks = Landmark::BlockTraits.get(objects);
    let selector = objects.intern(&value_selector(arity));
    if objects.own_slot(blocks, selector).is_none() {
        objects.define(blocks, selector, Content::Method(Method::Invoke));
    }
}
