//! The inner loop, which runs quick instructions through raw pointers.
//!
//! This is the VM's only `unsafe` code. It rests on these invariants:
//!
//! 1. Code is verified: registers lie within the frame, jumps within the function, and a block's
//!    register holds that block, with as many captures as its code reads.
//! 2. The stack has [`headroom`] registers above the base of every frame, and a call checks that
//!    it has them for the callee.
//! 3. Every register, field and constant that has the tag of an object is the offset of an object
//!    in the current heap. The collector runs only outside this loop, and mends them all.
//! 4. An object has the kind and the fields that its shape says, so a shape guard proves both.
//! 5. The heap's array is at least as long as its threshold.
//! 6. A front end closes a variable's cell before the variable's frame ends.
//! 7. A cached lookup is forgotten before the loop goes on after an ancestor's shape has changed.
//!
//! An instruction whose guard fails changes nothing that matters, and ends the loop.

#![allow(unsafe_code)]

mod chains;
mod listening;
mod operations;
mod sharing;

use std::sync::atomic::AtomicBool;

use rustc_hash::FxHashMap;

use super::State;
use super::quick::{Literal, Quick};
use super::quick_code::QuickCode;
use super::stack::Frame;
use super::tally::{Station, Tally};
use crate::memory::heap::{PAYLOAD, low};
use crate::{Address, Code, Expected, Host, Intrinsic, Register, ShapeId, Value};

/// How many registers must exist from the base of any frame on. A send writes up to two past its
/// last argument.
pub(super) fn headroom(code: &Code) -> usize {
    code.largest_frame() + 2
}

/// Runs until the clock reaches `deadline`, a collection is due, or an instruction needs the safe
/// interpreter.
#[inline(never)]
pub(super) fn run(
    state: &mut State,
    quick_code: &QuickCode,
    max_frames: usize,
    deadline: u64,
    host: &mut dyn Host,
) {
    // SAFETY: the module's invariants.
    let work = |cpu: &mut Cpu<false>, cold: &mut Cold| while unsafe { cpu.next(cold) }.is_some() {};
    with_cpu(state, quick_code, max_frames, deadline, host, work)
}

/// Who listens to the inner loop, and for what.
pub(super) struct Listener<'a> {
    pub tally: &'a mut Tally,
    pub counts_primitives: bool,
    /// The depth of the one frame whose instructions count, if not all do.
    pub counted: Option<usize>,
    pub alarm: &'a AtomicBool,
}

/// Like [`run`], but it counts, heeds the guards, and also ends at the alarm. Answers the last
/// instruction that has run, if any has.
#[inline(never)]
pub(super) fn run_listening(
    state: &mut State,
    quick_code: &QuickCode,
    max_frames: usize,
    deadline: u64,
    host: &mut dyn Host,
    listener: Listener,
) -> Option<Address> {
    let tally = listener.tally;
    assert_eq!(tally.stations.len(), quick_code.quick.len());
    let work = |cpu: &mut Cpu<true>, cold: &mut Cold| {
        cold.stations = tally.stations.as_mut_ptr();
        if listener.counts_primitives {
            cold.primitives = &raw mut tally.primitives;
        }
        let counted = listener
            .counted
            .map_or(std::ptr::null(), |depth| cold.frames.wrapping_add(depth));
        // SAFETY: the module's invariants, and the stations were just checked.
        unsafe { cpu.listen(cold, counted, listener.alarm) }
    };
    with_cpu(state, quick_code, max_frames, deadline, host, work).map(Address::from)
}

/// Moves the state into the processor's registers for some work, and back.
#[inline(always)]
fn with_cpu<const LISTENS: bool, T>(
    state: &mut State,
    quick_code: &QuickCode,
    max_frames: usize,
    deadline: u64,
    host: &mut dyn Host,
    work: impl FnOnce(&mut Cpu<LISTENS>, &mut Cold) -> T,
) -> T {
    let stack = &mut state.stack;
    let top = *stack.top();
    let depth = stack.depth;
    let last_base = stack.registers.len() - headroom(&state.image.code);
    let last_frame = max_frames.min(stack.frames.len() - 1).max(depth);
    assert!(top.base as usize <= last_base && quick_code.quick.len() == state.image.code.len());
    let registers = stack.registers.as_mut_ptr();
    let frames = stack.frames.as_mut_ptr();
    // SAFETY: the offsets were just checked, and the rest is the module's invariants.
    unsafe {
        let mut cold = Cold {
            registers,
            frames,
            last_base: registers.add(last_base),
            last_frame: frames.add(last_frame),
            deadline,
            open_cells: &mut stack.open_cells,
            objects: &mut state.image.objects,
            quick_code,
            host,
            stations: std::ptr::null_mut(),
            primitives: std::ptr::null_mut(),
        };
        let mut cpu = Cpu {
            code: quick_code.quick.as_ptr(),
            ip: quick_code.quick.as_ptr().byte_add(top.pc.0 as usize),
            base: registers.add(top.base as usize),
            frame: frames.add(depth),
            heap: cold.objects.heap.words.as_mut_ptr(),
            result: state.result,
            clock: state.clock,
        };
        let done = work(&mut cpu, &mut cold);
        (*cpu.frame).pc = cpu.pc();
        stack.depth = cpu.frame.offset_from_unsigned(frames);
        state.result = cpu.result;
        state.clock = cpu.clock;
        done
    }
}

/// The interpreter's state that should live in the processor's registers.
struct Cpu<const LISTENS: bool> {
    code: *const Quick,
    ip: *const Quick,
    base: *mut Value,
    frame: *mut Frame,
    heap: *mut u64,
    result: Value,
    clock: u64,
}

/// The interpreter's state that is read too seldom to earn a processor register.
struct Cold<'a> {
    registers: *mut Value,
    frames: *mut Frame,
    last_base: *mut Value,
    last_frame: *mut Frame,
    deadline: u64,
    open_cells: &'a mut Vec<(u32, Value)>,
    objects: &'a mut crate::Objects,
    quick_code: &'a QuickCode,
    host: &'a mut dyn Host,
    /// Null unless the loop listens.
    stations: *mut Station,
    /// Null unless the calls of primitives are counted.
    primitives: *mut FxHashMap<(Address, ShapeId), u64>,
}

impl Cold<'_> {
    /// `Some` unless a primitive has left work for the safe interpreter.
    #[inline(always)]
    fn is_settled(&self) -> Option<()> {
        guard(
            !(self.objects.heap.is_due()
                | self.objects.has_stale_lookups
                | self.objects.heap.monitor.touched.is_some()),
        )
    }

    #[inline(always)]
    unsafe fn constant(&self, index: u32) -> Value {
        // SAFETY: the index was within the table when the instruction was specialised, and the
        // table shrinks only by a restore, which forgets every specialised instruction.
        unsafe { *self.objects.constants.values.get_unchecked(index as usize) }
    }
}

/// The right side of arithmetic.
trait RightOperand: Copy {
    unsafe fn value<const LISTENS: bool>(self, cpu: &Cpu<LISTENS>) -> Value;
}

impl RightOperand for Register {
    #[inline(always)]
    unsafe fn value<const LISTENS: bool>(self, cpu: &Cpu<LISTENS>) -> Value {
        // SAFETY: invariants 1 and 2.
        unsafe { cpu.get(self) }
    }
}

impl RightOperand for Literal {
    #[inline(always)]
    unsafe fn value<const LISTENS: bool>(self, _: &Cpu<LISTENS>) -> Value {
        Value::from_i32(self.0)
    }
}

#[inline(never)]
fn on_integers(operation: Intrinsic, is_narrow: bool, a: Value, b: Value) -> Option<Value> {
    if is_narrow {
        operation.on_narrow(a, b)
    } else {
        operation.on_small(a, b)
    }
}

#[inline(never)]
fn conforms(objects: &crate::Objects, value: Value, ty: Value) -> bool {
    objects.conforms(value, ty)
}

/// `Some` if `condition` holds, which it is expected to.
#[inline(always)]
fn guard(condition: bool) -> Option<()> {
    if condition {
        Some(())
    } else {
        std::hint::cold_path();
        None
    }
}

/// Every method requires the module's invariants. Those that answer `Option` run a whole
/// instruction and move `ip`, or answer `None` to end the loop.
#[allow(
    unsafe_op_in_unsafe_fn,
    reason = "all of it rests on the same invariants"
)]
impl<const LISTENS: bool> Cpu<LISTENS> {
    #[inline(always)]
    unsafe fn next(&mut self, cold: &mut Cold) -> Option<()> {
        match *self.ip {
            Quick::Slow | Quick::Break => guard(false),
            Quick::Move { dst, src } => self.load(dst, self.get(src)),
            Quick::Load { dst, value } => self.load(dst, value),
            Quick::Constant { dst, index } => self.load(dst, cold.constant(index)),
            Quick::Captured { dst, block, index } => self.load(dst, self.captured(block, index)),
            Quick::GetCell { dst, block, index } => {
                self.load(dst, *self.variable(self.captured(block, index), cold))
            }
            Quick::SetCell { src, block, index } => {
                *self.variable(self.captured(block, index), cold) = self.get(src);
                self.advance(1)
            }
            Quick::MakeBlock { dst, outer, head } => {
                let block = self.new_block(outer, head, cold)?;
                self.load(dst, block)
            }
            Quick::MakeClosure {
                dst,
                outer,
                first,
                head,
            } => self.make_closure(dst, outer, first, head, cold),
            Quick::Close { from } => self.close(from, cold),
            Quick::New { dst, shape } => {
                let room = *cold.objects.shapes.room.get_unchecked(shape.index());
                let object = self.allocate(shape, 0, room.into(), cold)?;
                self.answer(dst, object)
            }
            Quick::Apply {
                dst,
                first,
                count,
                primitive,
            } => {
                let answer = self.apply(primitive, first, count.into(), cold)?;
                self.load(dst, answer)?;
                cold.is_settled()
            }
            Quick::Check { value, expected } => {
                let ty = match expected {
                    Expected::Register(ty) => self.get(ty),
                    Expected::Constant(ty) => cold.constant(ty.0),
                };
                self.check(self.get(value), ty, cold)?;
                self.after_check(cold)
            }
            Quick::CheckShape { value, shape, ty } => {
                let value = self.get(value);
                if self.shape(value, cold) != shape {
                    self.check(value, cold.constant(ty.0), cold)?;
                }
                self.after_check(cold)
            }
            Quick::CheckSmall { value } => {
                guard(self.get(value).is_small())?;
                self.after_check(cold)
            }
            Quick::CheckFloat { value } => {
                guard(self.get(value).is_float())?;
                self.after_check(cold)
            }
            Quick::IsNil { dst, src } => {
                self.load(dst, Value::boolean(self.get(src) == Value::NIL))
            }
            Quick::Jump { to } => self.jump(to),
            Quick::Fill {
                first,
                count,
                value,
            } => {
                (0..count.into())
                    .for_each(|i| self.base.add(first.index() + i).write_volatile(value));
                self.advance(1)
            }
            Quick::Get {
                dst,
                array,
                index,
                primitive,
            } => match self.element(array, index) {
                Some(element) => self.answer(dst, *element),
                None => self.fall_back(dst, primitive, &[self.get(array), self.get(index)], cold),
            },
            Quick::Put {
                dst,
                array,
                index,
                src,
                shape,
                primitive,
            } => match self
                .object_of(array, shape)
                .and_then(|_| self.element(array, index))
            {
                Some(element) => {
                    *element = self.get(src);
                    self.answer(dst, *element)?;
                    self.then_when()
                }
                None => self.fall_back(
                    dst,
                    primitive,
                    &[self.get(array), self.get(index), self.get(src)],
                    cold,
                ),
            },
            Quick::WhenObject { .. } => self.when(),
            Quick::WhenCharacter { value, to } => {
                self.jump_if(self.get(value).0 & 0b111 == 0b100, to)
            }
            Quick::Back { to } => {
                self.tick(cold)?;
                self.jump(to)?;
                self.then_test()
            }
            Quick::Field { dst, object, index } => {
                let value = *self.known_field(object, index, cold)?;
                self.load(dst, value)
            }
            Quick::SetField { src, object, index } => {
                *self.known_field(object, index, cold)? = self.get(src);
                self.advance(1)
            }
            Quick::Element { dst, array, index } => {
                let value = *self.element(array, index)?;
                self.load(dst, value)
            }
            Quick::SetElement { src, array, index } => {
                *self.element(array, index)? = self.get(src);
                self.advance(1)
            }
            Quick::Branch {
                condition,
                if_false,
            } => {
                let condition = self.get(condition);
                if condition == Value::TRUE {
                    return self.advance(1);
                }
                guard(condition == Value::FALSE)?;
                self.jump(if_false)
            }
            Quick::Leave { dst, src, to } => self.leave(dst, src, to),
            Quick::Loop { dst, src, to } => {
                self.tick(cold)?;
                self.leave(dst, src, to)?;
                self.then_test()
            }
            Quick::Count {
                state,
                from,
                count,
                step,
                done,
            } => self.count(
                state,
                from.map_or(Value::from_i32(1), |from| self.get(from)),
                self.get(count),
                step.map_or(Value::from_i32(1), |step| self.get(step)),
                done,
            ),
            Quick::Repeat { state, src, body } => self.repeat(state, src, body, cold),
            Quick::Stride {
                state,
                src,
                step,
                body,
            } => self.stride(state, src, self.get(step), body, cold),
            Quick::Return { src } => {
                self.result = self.get(src);
                self.frame = self.frame.sub(1);
                self.base = cold.registers.add((*self.frame).base as usize);
                *self.base.add((*self.frame).result_register as usize) = self.result;
                self.jump((*self.frame).pc)
            }

            Quick::Read {
                dst,
                receiver,
                shape,
                index,
            } => {
                let object = self.object_of(receiver, shape)?;
                self.answer(dst, *self.field(object, index))
            }
            Quick::Write {
                dst,
                receiver,
                argument,
                shape,
                index,
            } => {
                let object = self.object_of(receiver, shape)?;
                *self.field(object, index) = self.get(argument);
                self.answer(dst, object)
            }
            Quick::Extend {
                dst,
                receiver,
                argument,
                shape,
                index,
                to,
            } => {
                let object = self.object_of(receiver, shape)?;
                self.extend(dst, object, index, to, self.get(argument))
            }
            Quick::Inherit {
                dst,
                receiver,
                shape,
                index,
            } => {
                self.value_of(receiver, shape, cold)?;
                self.answer(dst, cold.constant(index))
            }
            Quick::ReadIn {
                dst,
                receiver,
                shape,
                holder,
                index,
            } => {
                self.value_of(receiver, shape, cold)?;
                self.answer(dst, *self.field(cold.constant(holder.0), index))
            }
            Quick::Call {
                ref send,
                shape,
                entry,
            } => {
                let receiver = self.value_of(send.receiver, shape, cold)?;
                self.call(send, entry, receiver, self.get(send.argument), cold)
            }
            Quick::CallTyped {
                ref send,
                shape,
                entry,
                types,
            } => {
                let receiver = self.value_of(send.receiver, shape, cold)?;
                self.call_typed(send, entry, types, receiver, self.get(send.argument), cold)
            }
            Quick::Store {
                dst,
                receiver,
                argument,
                shape,
                index,
                ty,
            } => {
                let object = self.object_of(receiver, shape)?;
                *self.field(object, index) =
                    self.check(self.get(argument), cold.constant(ty.0), cold)?;
                self.answer(dst, object)
            }
            Quick::Invoke { ref send, shape } => {
                let block = self.object_of(send.receiver, shape)?;
                self.invoke(send, block, self.get(send.argument), cold)
            }
            Quick::Primitive {
                ref send,
                shape,
                primitive,
            } => {
                let receiver = self.value_of(send.receiver, shape, cold)?;
                self.primitive(send, primitive, receiver, self.get(send.argument), cold)
            }
            Quick::Send { ref send, literal } => self.send(send, literal, cold),

            Quick::Size { dst, array, shape } => self.answer(
                dst,
                Value::count(low(*self.word(self.object_of(array, shape)?, PAYLOAD))),
            ),
            Quick::At {
                dst,
                array,
                index,
                shape,
            } => self.answer(
                dst,
                *self.element_at(self.object_of(array, shape)?, self.get(index), 1)?,
            ),
            Quick::AtPut {
                dst,
                array,
                index,
                src,
                shape,
            } => {
                *self.element_at(self.object_of(array, shape)?, self.get(index), 1)? =
                    self.get(src);
                self.answer(dst, self.get(src))
            }
            Quick::InRow {
                dst,
                grid,
                index,
                shape,
            } => self.answer(dst, *self.in_row(self.object_of(grid, shape)?, index)?),
            Quick::PutInRow {
                dst,
                grid,
                index,
                src,
                shape,
            } => {
                let grid = self.object_of(grid, shape)?;
                guard(*self.field(grid, 3) == Value::NIL)?;
                *self.in_row(grid, index)? = self.get(src);
                self.answer(dst, grid)
            }
            Quick::InGrid {
                dst,
                grid,
                row,
                column,
                shape,
            } => self.answer(
                dst,
                *self.in_grid(self.object_of(grid, shape)?, row, column)?,
            ),
            Quick::Not { dst, src } => self.answer(dst, Value::boolean(!self.truth(src)?)),
            Quick::Logic(ref operands, is_and) => {
                let a = self.truth(operands.a)?;
                let b = self.truth(operands.b)?;
                self.answer(
                    operands.dst,
                    Value::boolean(if is_and { a & b } else { a | b }),
                )
            }

            Quick::Add(ref operands) => self.arithmetic(Intrinsic::Add, operands),
            Quick::AddLiteral(ref operands) => self.arithmetic(Intrinsic::Add, operands),
            Quick::Subtract(ref operands) => self.arithmetic(Intrinsic::Subtract, operands),
            Quick::SubtractLiteral(ref operands) => self.arithmetic(Intrinsic::Subtract, operands),
            Quick::Multiply(ref operands) => self.arithmetic(Intrinsic::Multiply, operands),
            Quick::MultiplyLiteral(ref operands) => self.arithmetic(Intrinsic::Multiply, operands),
            Quick::Quotient(ref operands) => self.arithmetic(Intrinsic::Quotient, operands),
            Quick::QuotientLiteral(ref operands) => self.arithmetic(Intrinsic::Quotient, operands),
            Quick::Remainder(ref operands) => self.arithmetic(Intrinsic::Remainder, operands),
            Quick::RemainderLiteral(ref operands) => {
                self.arithmetic(Intrinsic::Remainder, operands)
            }
            Quick::FloorQuotient(ref operands) => {
                self.arithmetic(Intrinsic::FloorQuotient, operands)
            }
            Quick::FloorQuotientLiteral(ref operands) => {
                self.arithmetic(Intrinsic::FloorQuotient, operands)
            }
            Quick::Modulo(ref operands) => self.arithmetic(Intrinsic::Modulo, operands),
            Quick::ModuloLiteral(ref operands) => self.arithmetic(Intrinsic::Modulo, operands),
            Quick::And(ref operands) => self.arithmetic(Intrinsic::And, operands),
            Quick::AndLiteral(ref operands) => self.arithmetic(Intrinsic::And, operands),
            Quick::Or(ref operands) => self.arithmetic(Intrinsic::Or, operands),
            Quick::Xor(ref operands) => self.arithmetic(Intrinsic::Xor, operands),
            Quick::ShiftRightLiteral(ref operands) => {
                self.arithmetic(Intrinsic::ShiftRight, operands)
            }
            Quick::Compare(ref operands, is) => self.arithmetic(Intrinsic::Compare(is), operands),
            Quick::CompareLiteral(ref operands, is) => {
                self.arithmetic(Intrinsic::Compare(is), operands)
            }
            Quick::If(ref operands, is, to) => self.compare(is, operands, to),
            Quick::IfLiteral(ref operands, is, to) => self.compare(is, operands, to),

            Quick::NarrowAdd(ref operands) => {
                self.narrow(Intrinsic::Add, operands)?;
                self.then_back(cold)
            }
            Quick::NarrowAddLiteral(ref operands) => {
                self.narrow(Intrinsic::Add, operands)?;
                self.then_back(cold)
            }
            Quick::NarrowSubtract(ref operands) => self.narrow(Intrinsic::Subtract, operands),
            Quick::NarrowMultiply(ref operands) => self.narrow(Intrinsic::Multiply, operands),
            Quick::NarrowRemainder(ref operands) => self.narrow(Intrinsic::Remainder, operands),
            Quick::NarrowMultiplyLiteral(ref operands) => {
                self.narrow(Intrinsic::Multiply, operands)
            }
            Quick::Integer(ref operands, operation, is_narrow) => self.answer(
                operands.dst,
                on_integers(
                    operation,
                    is_narrow,
                    self.get(operands.a),
                    self.get(operands.b),
                )?,
            ),
            Quick::IntegerLiteral(ref operands, operation, is_narrow) => self.answer(
                operands.dst,
                on_integers(
                    operation,
                    is_narrow,
                    self.get(operands.a),
                    operands.b.value(self),
                )?,
            ),
            Quick::Same(ref operands, wanted) => self.answer(
                operands.dst,
                Value::boolean((self.get(operands.a) == self.get(operands.b)) == wanted),
            ),
            Quick::IfSame(ref operands, wanted, to) => {
                self.answer(
                    operands.dst,
                    Value::boolean((self.get(operands.a) == self.get(operands.b)) == wanted),
                )?;
                self.branch_on_result(to)
            }
            Quick::Single(ref operands, operation) => self.answer(
                operands.dst,
                operation.on_singles(self.get(operands.a), self.get(operands.b))?,
            ),
            Quick::Calculate {
                dst,
                a,
                tag,
                is_literal,
                b,
                operation,
                is_narrow,
                primitive,
            } => {
                let operands = [
                    self.get(a),
                    if is_literal {
                        Value::from_i32(b)
                    } else {
                        self.get(Register(b as u16))
                    },
                    Value::count(tag.into()),
                ];
                let result = on_integers(operation, is_narrow, operands[0], operands[1])
                    .or_else(|| self.run_primitive(primitive, &operands, cold))?;
                self.answer(dst, result)?;
                cold.is_settled()
            }

            Quick::FloatAdd(ref operands) => self.floats(Intrinsic::Add, operands),
            Quick::FloatSubtract(ref operands) => self.floats(Intrinsic::Subtract, operands),
            Quick::FloatMultiply(ref operands) => self.floats(Intrinsic::Multiply, operands),
            Quick::FloatDivide(ref operands) => self.floats(Intrinsic::Divide, operands),
            Quick::FloatCompare(ref operands, is) => {
                self.floats(Intrinsic::Compare(is), operands)?;
                self.then_branch(operands.dst)
            }
        }
    }
}
