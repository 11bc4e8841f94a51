//! Checks, once, what the dispatch loop then takes for granted on every instruction.
//!
//! A failure is a mistake in a front end, never in a user's program.

use crate::{Address, Capture, Code, Expected, Function, Op, Operand, Register, Value};

pub(super) fn verify(function: &Function, ops: &[Op], code: &Code) {
    let name = &function.signature.name;
    let ends = matches!(
        ops.last(),
        Some(Op::Return { .. } | Op::Jump { .. } | Op::Leave { .. })
    );
    assert!(ends, "{name} runs off its end");
    for (address, op) in function.addresses().zip(ops) {
        assert!(
            is_valid(op, address, function, code),
            "{name} has an unsound {op:?}"
        );
    }
}

fn is_valid(op: &Op, address: Address, function: &Function, code: &Code) -> bool {
    let within = |register: Register| register.0 < function.registers;
    let writable = |register: Register| {
        within(register) && Some(register) != function.signature.block_register()
    };
    let captured =
        |index: u16| function.signature.is_block && usize::from(index) < function.captures;
    let inside = |to: Address| function.code.contains(&to);
    // Only the instructions that advance the clock may go backwards.
    let ahead = |to: Address| inside(to) && to > address;
    match *op {
        Op::Move { dst, src } => writable(dst) && within(src),
        Op::Apply {
            dst, first, count, ..
        } => writable(dst) && first.plus(count).0 <= function.registers,
        Op::Fill {
            first,
            count,
            value,
        } => !value.is_object() && (0..count).all(|i| writable(first.plus(i))),
        Op::When { value, to, .. } => within(value) && ahead(to),
        Op::Put {
            dst,
            array,
            index,
            src,
            ..
        } => writable(dst) && [array, index, src].into_iter().all(within),
        Op::Load { dst, value } => {
            writable(dst)
                && (!value.is_object() || [Value::NIL, Value::TRUE, Value::FALSE].contains(&value))
        }
        Op::Constant { dst, .. } | Op::New { dst, .. } => writable(dst),
        Op::Captured { dst, index } | Op::GetCell { dst, index } => {
            writable(dst) && captured(index)
        }
        Op::SetCell { src, index } => within(src) && captured(index),
        Op::MakeBlock {
            dst,
            function,
            ref captures,
        } => {
            let block = code.function(function);
            let is_held = |capture: &Capture| match *capture {
                Capture::Value(register) | Capture::Cell(register) => within(register),
                Capture::Inherited(index) => captured(index),
            };
            writable(dst)
                && block.signature.is_block
                && block.captures == captures.len()
                && captures.iter().all(is_held)
        }
        Op::Close { .. } => true,
        Op::Calculate { dst, a, b, .. } => {
            writable(dst) && within(a) && !matches!(b, Operand::Register(b) if !within(b))
        }
        Op::Field { dst, object, .. } => writable(dst) && within(object),
        Op::SetField { src, object, .. } => within(src) && within(object),
        Op::Element { dst, array, index }
        | Op::Get {
            dst, array, index, ..
        } => writable(dst) && within(array) && within(index),
        Op::SetElement { src, array, index } => within(src) && within(array) && within(index),
        Op::Check {
            value, expected, ..
        } => within(value) && !matches!(expected, Expected::Register(ty) if !within(ty)),
        Op::Send {
            dst,
            receiver,
            argument,
            window,
            site,
        } => {
            // Filling the window must destroy no operand, because a send may be tried again.
            let argument_is_safe = match argument {
                Operand::Register(argument) if site.arity == 0 => argument == receiver,
                Operand::Register(argument) => argument < window || argument == window.plus(1),
                Operand::Integer(_) => site.arity > 0,
            };
            let spares_the_block = function
                .signature
                .block_register()
                .is_none_or(|block| block < window);
            writable(dst)
                && within(window.plus(site.arity))
                && receiver <= window
                && argument_is_safe
                && spares_the_block
        }
        Op::Jump { to } => inside(to),
        Op::Branch {
            condition,
            if_false,
            otherwise,
        } => within(condition) && ahead(if_false) && ahead(otherwise),
        Op::Leave { dst, src, to } => writable(dst) && within(src) && inside(to),
        Op::Count {
            state,
            from,
            count,
            step,
            done,
            otherwise,
        } => {
            (0..3).all(|i| writable(state.plus(i)))
                && within(count)
                && from.is_none_or(within)
                && step.is_none_or(within)
                && ahead(done)
                && ahead(otherwise)
        }
        Op::Repeat {
            state,
            src,
            step,
            body,
        } => {
            (0..3).all(|i| writable(state.plus(i)))
                && within(src)
                && step.is_none_or(within)
                && inside(body)
        }
        Op::Return { src } => within(src),
        Op::ReturnHome { src } => within(src) && function.signature.is_block,
    }
}
