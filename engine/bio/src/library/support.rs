//! The primitives that compiled code needs and that are no built-in functions.

use solide_vm::{Answer, Call, Intrinsic, Op, Operand, Primitive, Register, Value};

use super::table::BUILTINS;
use super::values::{Arguments, Landmark, Setting, Type, UNSET, new_sequence};
use super::{builtin, errors};
use crate::fault::Cause;

/// The slow path of an [`Op::Calculate`] whose tag is a built-in of two arguments.
pub static BINARY: Primitive = Primitive::new(|call| tagged(call, 2));
/// The slow path of an [`Op::Calculate`] whose tag is a built-in of one argument.
pub static UNARY: Primitive = Primitive::new(|call| tagged(call, 1));

pub static NO_LOCAL: Primitive = Primitive::new(|call| {
    Err(Cause::NoLocal.trap(format!("there is no local variable {}", call.text(0)?)))
});

pub static NO_CONDITION: Primitive = Primitive::new(|call| {
    Err(Cause::BadType.trap(format!(
        "a condition must be a bool, but this is {}",
        call.type_of(0).phrase()
    )))
});

pub static REQUIRE_OBSERVER: Primitive = Primitive::new(errors::require_observer);

pub static EXHAUSTION: Primitive = Primitive::new(|call| Ok(*Setting::Exhaustion.of(call.objects)));

/// Whether only the start is below the running function.
pub static IS_OUTERMOST: Primitive =
    Primitive::new(|call| call.ask(|machine, _, _| Ok(Value::boolean(machine.depth() == 2))));

pub static WRITE: Primitive =
    Primitive::new(|call| call.write(call.operands[0]).map(|()| Value::NIL));

pub static READ: Primitive = Primitive::new(|call| Ok(call.read_line()?.unwrap_or(Value::NIL)));

pub static ARRAY: Primitive =
    Primitive::new(|call| new_sequence(call.objects, Type::Array, call.operands));

/// The array of the program's name, which it takes, and its arguments.
pub static ARGUMENTS: Primitive = Primitive::new(|call| {
    let mut all = vec![call.operands[0]];
    let texts = call.arguments();
    all.extend(texts.iter().map(|text| call.objects.new_string(text)));
    Ok(call.objects.new_array(&all))
});

/// What FOREACH passes at an index of what it goes through; unset past the end.
pub static ELEMENT: Primitive = Primitive::new(|call| {
    let items = call.elements(0)?;
    let index = call.int(1)? as usize;
    Ok(
        match (
            call.type_of(0),
            items.get(index),
            items.get(2 * index..2 * index + 2),
        ) {
            (Type::Array, Some(&element), _) => call
                .objects
                .instantiate(Landmark::Element.get(call.objects), [element]),
            (Type::Tuple, _, Some(&[key, value])) => call
                .objects
                .instantiate(Landmark::Entry.get(call.objects), [key, value]),
            _ => UNSET,
        },
    )
});

/// Adds 1 to a register.
pub fn count_up(index: Register) -> Op {
    let tag = builtin("ADD").expect("it is built in").tag();
    Op::Calculate {
        dst: index,
        a: index,
        b: Operand::Integer(1),
        operation: Intrinsic::Add,
        is_narrow: true,
        primitive: &BINARY,
        tag,
    }
}

#[inline]
fn tagged(call: &mut Call, count: usize) -> Answer {
    let builtin = &BUILTINS[call.int(2)? as usize];
    call.operands = &call.operands[..count];
    (builtin.primitive.run)(call)
}
