//! Passing a breakpoint whose condition is plainly false, without stopping for an evaluation.
//!
//! A condition that only reads variables and slots and compares numbers needs no frame and no trial.
//! Anything else counts as unknown: the machine stops, and the debugger evaluates it properly.

use std::sync::Arc;

use super::Machine;
use super::quick::Action;
use crate::{Address, Capture, Entry, Intrinsic, Op, Operand, Primitive, Shortcut, Value};

/// A condition that needs more registers counts as unknown.
const REGISTERS: usize = 8;

impl Machine {
    /// Lets a run pass the breakpoint at an address while a condition, which was compiled for that
    /// instruction, is plainly false. This holds until the breakpoints change, or a restore.
    pub fn set_condition(&mut self, address: Address, condition: Arc<Entry>) {
        let conditions = &mut self.quick_code.conditions;
        conditions.retain(|&(other, _)| other != address);
        conditions.push((address, condition));
    }

    /// Whether the next instruction has a breakpoint at which the machine must stop.
    #[inline]
    pub(super) fn must_break(&self) -> bool {
        let address = self.address();
        self.quick_code.breaks_at(address) && {
            let mut conditions = self.quick_code.conditions.iter();
            let condition = conditions.find(|&&(other, _)| other == address);
            condition.is_none_or(|(_, entry)| self.peek(entry) != Some(Value::FALSE))
        }
    }

    fn peek(&self, condition: &Entry) -> Option<Value> {
        let code = self.code();
        let objects = self.objects();
        let stack = &self.state.stack;
        let mut registers = [Value::NIL; REGISTERS];
        registers[0] = stack.get(crate::Register::SELF);
        let mut address = code.function(condition.function).code.start;
        loop {
            let get = |register: crate::Register| registers.get(register.index()).copied();
            let operand = |operand| match operand {
                Operand::Register(register) => get(register),
                Operand::Integer(number) => Some(Value::from_i32(number)),
            };
            let mut next = address.next();
            let (dst, value) = match *code.op(address) {
                Op::Move { dst, src } => (dst, get(src)?),
                Op::Load { dst, value } => (dst, value),
                Op::Constant { dst, constant } => (dst, objects.constant(constant)),
                ref op @ (Op::Captured { dst, index } | Op::GetCell { dst, index }) => {
                    let is_cell = matches!(op, Op::GetCell { .. });
                    (
                        dst,
                        self.capture(condition.captures[usize::from(index)], is_cell)?,
                    )
                }
                Op::Field { dst, object, index } => {
                    (dst, objects.field(get(object)?, index as usize)?)
                }
                Op::Calculate {
                    dst,
                    a,
                    b,
                    operation,
                    is_narrow,
                    ..
                } => (dst, calculate(operation, is_narrow, get(a)?, operand(b)?)?),
                Op::Send {
                    dst,
                    receiver,
                    argument,
                    ..
                } => (
                    dst,
                    self.answer_plainly(address, get(receiver)?, operand(argument)?)?,
                ),
                Op::Leave { dst, src, to } if to > address => {
                    next = to;
                    (dst, get(src)?)
                }
                Op::Branch {
                    condition,
                    if_false,
                    ..
                } if if_false > address => {
                    match get(condition)? {
                        Value::TRUE => {}
                        Value::FALSE => next = if_false,
                        _ => return None,
                    }
                    (condition, get(condition)?)
                }
                Op::Jump { to } if to > address => {
                    address = to;
                    continue;
                }
                Op::Return { src } => return get(src),
                _ => return None,
            };
            *registers.get_mut(dst.index())? = value;
            address = next;
        }
    }

    /// What a block that the top frame made would find under one of its captures.
    fn capture(&self, capture: Capture, is_cell: bool) -> Option<Value> {
        let state = &self.state;
        match (capture, is_cell) {
            (Capture::Value(register), false) | (Capture::Cell(register), true) => {
                Some(state.stack.get(register))
            }
            (Capture::Inherited(index), false) => Some(state.captured(self.depth(), index)),
            (Capture::Inherited(index), true) => {
                Some(self.read_cell(state.captured(self.depth(), index)))
            }
            _ => None,
        }
    }

    /// The answer to a send that has run before, if that only reads a slot or calculates.
    fn answer_plainly(&self, send: Address, receiver: Value, argument: Value) -> Option<Value> {
        let objects = self.objects();
        match self
            .quick_code
            .cached(send.into(), objects.shape(receiver))?
        {
            Action::Read(index) => Some(objects.heap.field(receiver, index)),
            Action::ReadIn(holder, index) => {
                Some(objects.heap.field(objects.constant(holder), index))
            }
            Action::Constant(id) => Some(objects.constant(id)),
            Action::Primitive(
                &Primitive {
                    intrinsic: Some(operation),
                    ..
                }
                | &Primitive {
                    shortcut: Some(Shortcut::Logic(operation)),
                    ..
                },
            ) => calculate(operation, false, receiver, argument),
            _ => None,
        }
    }
}

fn calculate(operation: Intrinsic, is_narrow: bool, a: Value, b: Value) -> Option<Value> {
    let truth = |value| {
        [Value::FALSE, Value::TRUE]
            .iter()
            .position(|&it| it == value)
            .map(|it| it == 1)
    };
    match (operation, truth(a), truth(b)) {
        (Intrinsic::Not, Some(a), _) => Some(Value::boolean(!a)),
        (Intrinsic::And, Some(a), Some(b)) => Some(Value::boolean(a && b)),
        (Intrinsic::Or, Some(a), Some(b)) => Some(Value::boolean(a || b)),
        (Intrinsic::Same(wanted), ..) => Some(Value::boolean((a == b) == wanted)),
        (Intrinsic::Compare(_), ..) if a.is_float() && b.is_float() => operation.on_floats(a, b),
        (Intrinsic::Divide | Intrinsic::Not, ..) => None,
        _ if is_narrow => operation.on_narrow(a, b),
        _ => operation.on_small(a, b),
    }
}
