//! Finding handlers on the stack. All else about exceptions is written in Marvin.
//!
//! A frame of `on:do:` has the kind of exception in register 1 and the handler in register 2. A
//! frame that runs a handler has that handler's frame in register 2, and a search that meets it
//! goes on below that frame.

use solide_vm::{
    Answer, Breach, Fault, Home, Machine, Marker, Objects, Primitive, Register, Symbol, Transfer,
    Trap, Value,
};

use super::{Primitives, classes, library_constant};
use crate::fault::{self, needs};
use crate::lexer;

pub(super) const GUARDING: Marker = Marker::Tag(0);
pub(super) const HANDLING: Marker = Marker::Tag(1);

pub(super) static CLASSES: &[(&str, Primitives)] = &[
    (
        "Exception",
        &[
            // Takes a frame, or nil for the top of the stack.
            (
                "_handlerBelow:",
                Primitive::new(|call| {
                    call.ask(|machine, operands, _| {
                        let start = Home::from_value(operands[1])
                            .map_or(machine.depth(), |frame| frame.depth.min(machine.depth()));
                        Ok(handler_below(machine, start, operands[0])
                            .map_or(Value::NIL, |depth| machine.frame(depth).to_value()))
                    })
                }),
            ),
            (
                "_blockOf:",
                Primitive::new(|call| {
                    call.ask(|machine, operands, _| {
                        Ok(machine
                            .register(guarding_frame_depth(machine, operands[1])?, Register(2)))
                    })
                }),
            ),
            (
                "_leave:with:",
                Primitive::new(|call| call.ask(|machine, operands, _| leave(machine, operands))),
            ),
            (
                "_fail:",
                Primitive::new(|call| {
                    let text = super::strings::text(call.objects, "signal:", call.operands[1])?;
                    Err(fault::new(fault::UNHANDLED, text).into())
                }),
            ),
        ],
    ),
    (
        "Exception class",
        &[(
            "subclass:",
            Primitive::new(|call| {
                let objects = &mut *call.objects;
                let written = call.operands[1];
                let name = super::objects::name(objects, "subclass:", written)?;
                let name = Some(objects.name(name).to_owned())
                    .filter(|name| lexer::arity(name) == Some(0));
                name.and_then(|name| classes::subclass(objects, call.operands[0], &name))
                    .ok_or_else(|| needs(objects, "subclass:", "an identifier", written))
            }),
        )],
    ),
];

/// The class that signals a fault, if a handler would take it.
pub fn rescuer(machine: &Machine, fault: &Fault) -> Option<(Value, Symbol)> {
    let class = match fault.code {
        fault::NOT_UNDERSTOOD | fault::READ_ONLY => "MessageNotUnderstood",
        fault::ZERO_DIVIDE => "ZeroDivide",
        fault::BAD_ARGUMENT | fault::CANNOT_RETURN => "Error",
        _ => return None,
    };
    let objects = machine.objects();
    let class = library_constant(objects, class)?;
    handler_below(
        machine,
        machine.depth(),
        objects.read_named(class, "_model")?,
    )?;
    Some((class, objects.symbol("_signal:receiver:message:")?))
}

fn handler_below(machine: &Machine, mut depth: usize, exception: Value) -> Option<usize> {
    loop {
        depth = depth.checked_sub(1).filter(|&depth| depth > 0)?;
        match machine.marker(depth) {
            GUARDING
                if handles(
                    machine.objects(),
                    machine.register(depth, Register(1)),
                    exception,
                ) =>
            {
                return Some(depth);
            }
            HANDLING => {
                depth = Home::from_value(machine.register(depth, Register(2)))
                    .map_or(depth, |frame| frame.depth.min(depth))
            }
            _ => {}
        }
    }
}

/// Whether a handler for `kind`, which is a class or an ExceptionSet, takes an exception.
fn handles(objects: &Objects, kind: Value, exception: Value) -> bool {
    let members = objects
        .read_named(kind, "_kinds")
        .and_then(|kinds| objects.elements(kinds));
    let mut traits = members
        .unwrap_or(std::slice::from_ref(&kind))
        .iter()
        .filter_map(|&class| objects.read_named(class, "_traits"));
    traits.any(|traits| objects.delegates_to(exception, traits))
}

/// The depth of a frame of `on:do:` that is still waiting for its block.
fn guarding_frame_depth(machine: &Machine, frame: Value) -> Result<usize, Trap> {
    let frame = Home::from_value(frame)
        .filter(|&frame| machine.is_alive(frame) && machine.marker(frame.depth) == GUARDING);
    let ended = || Fault {
        message: "this exception is not being handled".into(),
        hint: None,
        ..fault::breached(machine.objects(), Breach::DeadHome)
    };
    Ok(frame.ok_or_else(ended)?.depth)
}

fn leave(machine: &Machine, operands: &[Value]) -> Answer {
    Err(Transfer::Exit {
        depth: guarding_frame_depth(machine, operands[1])?,
        value: operands[2],
    }
    .into())
}
