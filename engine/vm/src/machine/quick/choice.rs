//! Chooses the quick form of an instruction, and of a send by what its lookup has found.

use super::{Action, Literal, Operands, Quick};
use crate::machine::execute::ends_main;
use crate::machine::send::Send;
use crate::machine::stack::Stack;
use crate::{Address, Code, Expected, Image, Kind, Op, Operand, Register, ShapeId, Shortcut};

impl Quick {
    /// The quick form of an instruction other than a send. It absorbs a second instruction only
    /// if that `is_free` of breakpoints.
    pub fn of(
        address: Address,
        image: &Image,
        stack: &Stack,
        is_free: impl Fn(Address) -> bool,
    ) -> Quick {
        let code = &image.code;
        let block = code
            .function_at(address)
            .signature
            .block_register()
            .unwrap_or(Register::SELF);
        match *code.op(address) {
            Op::Move { dst, src } => Quick::Move { dst, src },
            Op::Load { dst, value } => Quick::Load { dst, value },
            Op::Constant { dst, constant }
                if (constant.0 as usize) < image.objects.constants.values.len() =>
            {
                Quick::Constant {
                    dst,
                    index: constant.0,
                }
            }
            Op::Captured { dst, index } => Quick::Captured { dst, block, index },
            Op::GetCell { dst, index } => Quick::GetCell { dst, block, index },
            Op::SetCell { src, index } => Quick::SetCell { src, block, index },
            _ if ends_main(address, code) => Quick::Slow,
            Op::Close { from } => Quick::Close { from },
            Op::New { dst, shape } if image.objects.is_blank(shape, Kind::Plain) => {
                Quick::New { dst, shape }
            }
            Op::Apply {
                dst,
                first,
                count: 1,
                primitive,
            } if primitive.shortcut == Some(Shortcut::IsNil) => Quick::IsNil { dst, src: first },
            Op::Apply {
                dst,
                first,
                count,
                primitive,
            } => Quick::Apply {
                dst,
                first,
                count,
                primitive,
            },
            Op::Check {
                value, expected, ..
            } => {
                let objects = &image.objects;
                let met = stack.get(value);
                let shape = objects.shape(met);
                let parent = objects.parents(met).next();
                match expected {
                    Expected::Constant(ty) if parent != Some(objects.constant(ty)) => {
                        Quick::Check { value, expected }
                    }
                    Expected::Constant(_) if met.is_small() => Quick::CheckSmall { value },
                    Expected::Constant(_) if met.is_float() => Quick::CheckFloat { value },
                    Expected::Constant(ty) => Quick::CheckShape { value, shape, ty },
                    Expected::Register(_) => Quick::Check { value, expected },
                }
            }
            Op::Fill {
                first,
                count,
                value,
            } => Quick::Fill {
                first,
                count,
                value,
            },
            Op::Get {
                dst,
                array,
                index,
                primitive,
            } => Quick::Get {
                dst,
                array,
                index,
                primitive,
            },
            Op::Put {
                dst,
                array,
                index,
                src,
                primitive,
            } => Quick::Put {
                dst,
                array,
                index,
                src,
                shape: image.objects.literals.array,
                primitive,
            },
            Op::When { value, shape, to } => match shape.kind() {
                Kind::Character => Quick::WhenCharacter {
                    value,
                    to: to.into(),
                },
                Kind::SmallInteger | Kind::Float => Quick::Slow,
                _ => Quick::WhenObject {
                    value,
                    shape,
                    to: to.into(),
                },
            },
            Op::Jump { to } if to > address => Quick::Jump { to: to.into() },
            Op::Jump { to } if to != Code::HALT => Quick::Back { to: to.into() },
            Op::Field { dst, object, index } => Quick::Field { dst, object, index },
            Op::SetField { src, object, index } => Quick::SetField { src, object, index },
            Op::Element { dst, array, index } => Quick::Element { dst, array, index },
            Op::SetElement { src, array, index } => Quick::SetElement { src, array, index },
            Op::Branch {
                condition,
                if_false,
                ..
            } => Quick::Branch {
                condition,
                if_false: if_false.into(),
            },
            Op::Leave { dst, src, to } if to <= address => Quick::Loop {
                dst,
                src,
                to: to.into(),
            },
            Op::Leave { dst, src, to } if is_returned(dst, to, code, is_free) => {
                Quick::Return { src }
            }
            Op::Leave { dst, src, to } => Quick::Leave {
                dst,
                src,
                to: to.into(),
            },
            Op::Count {
                state,
                from,
                count,
                step,
                done,
                ..
            } => Quick::Count {
                state,
                from,
                count,
                step,
                done: done.into(),
            },
            Op::Repeat {
                state,
                src,
                step,
                body,
            } if body <= address => {
                let body = body.into();
                step.map_or(Quick::Repeat { state, src, body }, |step| Quick::Stride {
                    state,
                    src,
                    step,
                    body,
                })
            }
            Op::Return { src } => Quick::Return { src },
            _ => Quick::Slow,
        }
    }

    /// A send for receivers of one shape.
    pub fn monomorphic(op: &Send, shape: ShapeId, action: Action) -> Quick {
        let Operand::Register(argument) = op.argument else {
            return Quick::polymorphic(op);
        };
        let dst = op.dst;
        let receiver = op.receiver;
        let send = Operands {
            dst,
            receiver,
            argument,
            window: op.window,
            arity: op.site.arity,
        };
        match action {
            Action::Read(index) => Quick::Read {
                dst,
                receiver,
                shape,
                index,
            },
            Action::Write(index) => Quick::Write {
                dst,
                receiver,
                argument,
                shape,
                index,
            },
            Action::Extend(index, to) => Quick::Extend {
                dst,
                receiver,
                argument,
                shape,
                index,
                to,
            },
            Action::Constant(id) => Quick::Inherit {
                dst,
                receiver,
                shape,
                index: id.0,
            },
            Action::ReadIn(holder, index) => Quick::ReadIn {
                dst,
                receiver,
                shape,
                holder,
                index,
            },
            Action::Store(ty, index) => Quick::Store {
                dst,
                receiver,
                argument,
                shape,
                index,
                ty,
            },
            Action::CallTyped(entry, types) => Quick::CallTyped {
                send,
                shape,
                entry,
                types,
            },
            Action::WriteIn(..)
            | Action::StoreIn(..)
            | Action::Rewrite(..)
            | Action::Assign(_)
            | Action::CallBlock(_)
            | Action::StoreNew(..)
            | Action::Forward(_)
            | Action::Handler(_) => Quick::polymorphic(op),
            Action::Call(entry) => Quick::Call { send, shape, entry },
            Action::Invoke => Quick::Invoke { send, shape },
            Action::Primitive(primitive) => Quick::Primitive {
                send,
                shape,
                primitive,
            },
        }
    }

    /// A send for receivers of any shape.
    pub fn polymorphic(op: &Send) -> Quick {
        let (argument, literal) = match op.argument {
            Operand::Register(argument) => (argument, None),
            Operand::Integer(number) => (op.receiver, Some(Literal(number))),
        };
        let send = Operands {
            dst: op.dst,
            receiver: op.receiver,
            argument,
            window: op.window,
            arity: op.site.arity,
        };
        Quick::Send { send, literal }
    }
}

/// Whether all that happens to `value` from `at` on is that it is returned.
fn is_returned(
    mut value: Register,
    mut at: Address,
    code: &Code,
    is_free: impl Fn(Address) -> bool,
) -> bool {
    while is_free(at) {
        match *code.op(at) {
            Op::Return { src } => return src == value && !ends_main(at, code),
            Op::Leave { dst, src, to } if src == value && to > at => {
                value = dst;
                at = to;
            }
            _ => break,
        }
    }
    false
}
