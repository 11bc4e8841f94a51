//! The inner loop, which runs quick instructions through raw pointers.
//!
//! This is the VM's only `unsafe` code. It rests on these invariants:
//!
//! 1. Code is verified: registers lie within the frame, jumps within the function, and a block's
//!    register holds that block, with as many captures as its code reads.
//! 2. The stack has [`headroom`] registers above the base of every frame, and a call checks that
//!    it has them for the callee.
//! 3. Every register, field and constant that is not a small integer is the offset of an object
//!    in the current heap. The collector runs only outside this loop, and mends them all.
//! 4. An object has the kind and the fields that its shape says, so a shape guard proves both.
//! 5. The heap's array is at least as long as its threshold.
//! 6. A front end closes a variable's cell before the variable's frame ends.
//!
//! An instruction whose guard fails changes nothing that matters, and ends the loop.

#![allow(unsafe_code)]

use super::State;
use super::quick::{Action, Binary, Literal, Operands, Pc, Quick};
use super::stack::Frame;
use super::text::Text;
use crate::memory::heap::{
    BLOCK_CAPTURES, BLOCK_HOME, BLOCK_SELF, BlockHead, CELL_VALUE, FIELDS, ONE_BIRTH, PAYLOAD,
    high, low, pack, reshaped, shape_in,
};
use crate::{Call, Code, Host, Intrinsic, Primitive, Register, ShapeId, Value};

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
    text: &Text,
    most_frames: usize,
    deadline: u64,
    host: &mut dyn Host,
) {
    let stack = &mut state.stack;
    let (top, depth) = (*stack.top(), stack.depth);
    let last_base = stack.registers.len() - headroom(&state.image.code);
    let last_frame = most_frames.min(stack.frames.len() - 1).max(depth);
    assert!(top.base as usize <= last_base && text.quick.len() == state.image.code.len());
    let (registers, frames) = (stack.registers.as_mut_ptr(), stack.frames.as_mut_ptr());
    // SAFETY: the offsets were just checked, and the rest is the module's invariants.
    unsafe {
        let mut cold = Cold {
            registers,
            frames,
            last_base: registers.add(last_base),
            last_frame: frames.add(last_frame),
            deadline,
            first_open_above: stack
                .open_cells
                .last()
                .map_or(0, |&(place, _)| place as usize + 1),
            small_integer: state.image.objects.literals.small_integer,
            objects: &mut state.image.objects,
            text,
            host,
        };
        let mut cpu = Cpu {
            code: text.quick.as_ptr(),
            ip: text.quick.as_ptr().byte_add(top.pc.0 as usize),
            base: registers.add(top.base as usize),
            frame: frames.add(depth),
            heap: cold.objects.heap.words.as_mut_ptr(),
            result: state.result,
            clock: state.clock,
        };
        while cpu.next(&mut cold).is_some() {}
        (*cpu.frame).pc = cpu.pc();
        stack.depth = cpu.frame.offset_from_unsigned(frames);
        (state.result, state.clock) = (cpu.result, cpu.clock);
    }
}

/// What should live in the processor's registers.
struct Cpu {
    code: *const Quick,
    ip: *const Quick,
    base: *mut Value,
    frame: *mut Frame,
    heap: *mut u64,
    result: Value,
    clock: u64,
}

/// What is read too seldom for that.
struct Cold<'a> {
    registers: *mut Value,
    frames: *mut Frame,
    last_base: *mut Value,
    last_frame: *mut Frame,
    deadline: u64,
    /// No register from this place on has an open cell. Cells open and close outside the loop.
    first_open_above: usize,
    small_integer: ShapeId,
    objects: &'a mut crate::Objects,
    text: &'a Text,
    host: &'a mut dyn Host,
}

/// The right side of arithmetic.
trait Right: Copy {
    unsafe fn value(self, cpu: &Cpu) -> Value;
}

impl Right for Register {
    #[inline(always)]
    unsafe fn value(self, cpu: &Cpu) -> Value {
        // SAFETY: invariants 1 and 2.
        unsafe { cpu.get(self) }
    }
}

impl Right for Literal {
    #[inline(always)]
    unsafe fn value(self, _: &Cpu) -> Value {
        Value::from_i32(self.0)
    }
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
impl Cpu {
    #[inline(always)]
    unsafe fn next(&mut self, cold: &mut Cold) -> Option<()> {
        match *self.ip {
            Quick::Slow | Quick::Break => guard(false),
            Quick::Move { dst, src } => self.load(dst, self.get(src)),
            Quick::Load { dst, value } => self.load(dst, value),
            Quick::Constant { dst, index } => {
                self.load(dst, *cold.objects.constants.get_unchecked(index as usize))
            }
            Quick::Captured { dst, block, index } => self.load(dst, self.captured(block, index)),
            Quick::GetCell { dst, block, index } => {
                self.load(dst, *self.variable(self.captured(block, index), cold))
            }
            Quick::SetCell { src, block, index } => {
                *self.variable(self.captured(block, index), cold) = self.get(src);
                self.advance(1)
            }
            Quick::MakeBlock { dst, outer, head } => self.make_block(dst, outer, head, cold),
            Quick::Close { from } => {
                guard(
                    self.base.offset_from_unsigned(cold.registers) + from.index()
                        >= cold.first_open_above,
                )?;
                self.advance(1)
            }
            Quick::New { dst, shape } => {
                let room = *cold.objects.shapes.room.get_unchecked(shape.index());
                let object = self.allocate(shape, 0, room.into(), cold)?;
                self.answer(dst, object)
            }
            Quick::Jump { to } => self.jump(to),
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
                self.leave(dst, src, to)
            }
            Quick::Count { state, count, done } => self.count(state, self.get(count), done),
            Quick::Repeat { state, src, body } => self.repeat(state, src, body, cold),
            Quick::Return { src } => {
                self.result = self.get(src);
                self.frame = self.frame.sub(1);
                self.base = cold.registers.add((*self.frame).base as usize);
                *self.base.add((*self.frame).awaiting as usize) = self.result;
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
            Quick::Call {
                ref send,
                shape,
                entry,
            } => {
                let receiver = self.value_of(send.receiver, shape, cold)?;
                self.call(send, entry, receiver, self.get(send.argument), cold)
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

            Quick::Add(ref operands) => self.arithmetic(Intrinsic::Add, operands),
            Quick::AddLiteral(ref operands) => self.arithmetic(Intrinsic::Add, operands),
            Quick::Subtract(ref operands) => self.arithmetic(Intrinsic::Subtract, operands),
            Quick::SubtractLiteral(ref operands) => self.arithmetic(Intrinsic::Subtract, operands),
            Quick::Multiply(ref operands) => self.arithmetic(Intrinsic::Multiply, operands),
            Quick::MultiplyLiteral(ref operands) => self.arithmetic(Intrinsic::Multiply, operands),
            Quick::Quotient(ref operands) => self.arithmetic(Intrinsic::Quotient, operands),
            Quick::QuotientLiteral(ref operands) => self.arithmetic(Intrinsic::Quotient, operands),
            Quick::Greater(ref operands) => self.arithmetic(Intrinsic::Greater, operands),
            Quick::GreaterLiteral(ref operands) => self.arithmetic(Intrinsic::Greater, operands),
            Quick::Equal(ref operands) => self.arithmetic(Intrinsic::Equal, operands),
            Quick::EqualLiteral(ref operands) => self.arithmetic(Intrinsic::Equal, operands),
            Quick::IfGreater(ref operands, to) => self.compare(Intrinsic::Greater, operands, to),
            Quick::IfGreaterLiteral(ref operands, to) => {
                self.compare(Intrinsic::Greater, operands, to)
            }
            Quick::IfEqual(ref operands, to) => self.compare(Intrinsic::Equal, operands, to),
            Quick::IfEqualLiteral(ref operands, to) => self.compare(Intrinsic::Equal, operands, to),
        }
    }

    #[inline(always)]
    unsafe fn send(
        &mut self,
        send: &Operands,
        literal: Option<Literal>,
        cold: &mut Cold,
    ) -> Option<()> {
        let receiver = self.get(send.receiver);
        let argument = literal.map_or(self.get(send.argument), |literal| literal.value(self));
        match cold.text.cached(self.pc(), self.shape(receiver, cold))? {
            Action::Call(entry) => self.call(send, entry, receiver, argument, cold),
            Action::Read(index) => self.answer(send.dst, *self.field(receiver, index)),
            Action::Write(index) => {
                *self.field(receiver, index) = argument;
                self.answer(send.dst, receiver)
            }
            Action::Extend(index, to) => self.extend(send.dst, receiver, index, to, argument),
            Action::Invoke => self.invoke(send, receiver, argument, cold),
            Action::Primitive(primitive) => {
                self.primitive(send, primitive, receiver, argument, cold)
            }
        }
    }

    #[inline(always)]
    unsafe fn call(
        &mut self,
        send: &Operands,
        entry: Pc,
        receiver: Value,
        argument: Value,
        cold: &Cold,
    ) -> Option<()> {
        let base = self.base.add(send.window.index());
        guard(base <= cold.last_base && self.frame < cold.last_frame)?;
        self.tick(cold)?;
        (*base, *base.add(1)) = (receiver, argument);
        (*self.frame).pc = Pc(self.pc().0 + size_of::<Quick>() as u32);
        (*self.frame).awaiting = send.dst.0.into();
        self.frame = self.frame.add(1);
        (*self.frame).base = base.offset_from_unsigned(cold.registers) as u32;
        (*self.frame).stamp = self.clock as u32;
        self.base = base;
        self.jump(entry)
    }

    #[inline(always)]
    unsafe fn invoke(
        &mut self,
        send: &Operands,
        block: Value,
        argument: Value,
        cold: &Cold,
    ) -> Option<()> {
        let (head, arity) = (BlockHead(*self.word(block, PAYLOAD)), send.arity);
        guard(head.arity() == arity)?;
        self.call(
            send,
            head.entry(),
            Value(*self.word(block, BLOCK_SELF)),
            argument,
            cold,
        )?;
        *self.base.add(usize::from(arity) + 1) = block;
        Some(())
    }

    #[inline(always)]
    unsafe fn primitive(
        &mut self,
        send: &Operands,
        primitive: &Primitive,
        receiver: Value,
        argument: Value,
        cold: &mut Cold,
    ) -> Option<()> {
        let window = self.base.add(send.window.index());
        (*window, *window.add(1)) = (receiver, argument);
        let operands = std::slice::from_raw_parts(window, usize::from(send.arity) + 1);
        let answer = (primitive.run)(&mut Call {
            objects: cold.objects,
            operands,
            host: cold.host,
        });
        self.heap = cold.objects.heap.words.as_mut_ptr();
        self.answer(send.dst, answer.ok()?)?;
        guard(!cold.objects.heap.is_due())
    }

    #[inline(always)]
    unsafe fn extend(
        &mut self,
        dst: Register,
        object: Value,
        index: u32,
        to: ShapeId,
        value: Value,
    ) -> Option<()> {
        guard((index as usize) < high(*self.word(object, FIELDS)))?;
        *self.word(object, 0) = reshaped(*self.word(object, 0), to);
        *self.field(object, index) = value;
        self.answer(dst, object)
    }

    #[inline(always)]
    unsafe fn arithmetic(
        &mut self,
        operation: Intrinsic,
        operands: &Binary<impl Right>,
    ) -> Option<()> {
        let result = operation.on_small(self.get(operands.a), operands.b.value(self));
        guard(result.is_some())?;
        self.answer(operands.dst, result?)
    }

    #[inline(always)]
    unsafe fn compare(
        &mut self,
        operation: Intrinsic,
        operands: &Binary<impl Right>,
        if_false: Pc,
    ) -> Option<()> {
        self.arithmetic(operation, operands)?;
        if self.result == Value::TRUE {
            // Without the hint this becomes a conditional move, and the next dispatch waits for it.
            std::hint::cold_path();
            self.advance(1)
        } else {
            self.jump(if_false)
        }
    }

    #[inline(always)]
    unsafe fn count(&mut self, state: Register, count: Value, done: Pc) -> Option<()> {
        let turns = count.as_small()?;
        let state = self.base.add(state.index());
        (*state, *state.add(1), *state.add(2)) = (Value::NIL, count, Value::from_i32(1));
        if turns < 1 {
            self.jump(done)
        } else {
            self.advance(1)
        }
    }

    #[inline(always)]
    unsafe fn repeat(
        &mut self,
        state: Register,
        src: Register,
        body: Pc,
        cold: &Cold,
    ) -> Option<()> {
        let counters = self.base.add(state.index() + 1);
        let (count, turn) = ((*counters).0 as i64, (*counters.add(1)).0 as i64);
        if turn >= count {
            std::hint::cold_path();
            return self.answer(state, self.get(src));
        }
        self.tick(cold)?;
        self.leave(state, src, body)?;
        *counters.add(1) = Value((turn as u64 + 2) | 1);
        Some(())
    }

    #[inline(always)]
    unsafe fn make_block(
        &mut self,
        dst: Register,
        outer: Option<Register>,
        head: BlockHead,
        cold: &mut Cold,
    ) -> Option<()> {
        let block = self.allocate(
            cold.objects.literals.block,
            BLOCK_CAPTURES - PAYLOAD,
            0,
            cold,
        )?;
        *self.word(block, PAYLOAD) = head.0;
        *self.word(block, BLOCK_HOME) = match outer {
            Some(outer) => *self.word(self.get(outer), BLOCK_HOME),
            None => pack(
                self.frame.offset_from_unsigned(cold.frames),
                (*self.frame).stamp as usize,
            ),
        };
        *self.word(block, BLOCK_SELF) = (*self.base).0;
        self.load(dst, block)
    }

    #[inline(always)]
    unsafe fn allocate(
        &mut self,
        shape: ShapeId,
        payload: usize,
        room: usize,
        cold: &mut Cold,
    ) -> Option<Value> {
        let heap = &mut cold.objects.heap;
        let (at, end) = (heap.top, heap.top + PAYLOAD + payload + room);
        guard(end <= heap.threshold)?;
        heap.top = end;
        *self.heap.add(at) = heap.births | u64::from(shape.0);
        *self.heap.add(at + FIELDS) = pack(at + PAYLOAD + payload, room);
        heap.births = heap.births.wrapping_add(ONE_BIRTH);
        Some(Value::at(at))
    }

    #[inline(always)]
    unsafe fn leave(&mut self, dst: Register, src: Register, to: Pc) -> Option<()> {
        self.answer(dst, self.get(src))?;
        self.jump(to)
    }

    #[inline(always)]
    unsafe fn answer(&mut self, dst: Register, value: Value) -> Option<()> {
        self.result = value;
        self.load(dst, value)
    }

    #[inline(always)]
    unsafe fn load(&mut self, dst: Register, value: Value) -> Option<()> {
        *self.base.add(dst.index()) = value;
        self.advance(1)
    }

    #[inline(always)]
    unsafe fn advance(&mut self, count: usize) -> Option<()> {
        self.ip = self.ip.add(count);
        Some(())
    }

    #[inline(always)]
    unsafe fn jump(&mut self, to: Pc) -> Option<()> {
        self.ip = self.code.byte_add(to.0 as usize);
        Some(())
    }

    #[inline(always)]
    fn tick(&mut self, cold: &Cold) -> Option<()> {
        guard(self.clock < cold.deadline).map(|()| self.clock += 1)
    }

    #[inline(always)]
    unsafe fn pc(&self) -> Pc {
        Pc(self.ip.byte_offset_from_unsigned(self.code) as u32)
    }

    #[inline(always)]
    unsafe fn get(&self, register: Register) -> Value {
        *self.base.add(register.index())
    }

    /// The object in a register, if it has this shape.
    #[inline(always)]
    unsafe fn object_of(&self, register: Register, shape: ShapeId) -> Option<Value> {
        let value = self.get(register);
        guard(!value.is_small() && shape_in(*self.word(value, 0)) == shape).map(|()| value)
    }

    /// The object or small integer in a register, if it has this shape.
    #[inline(always)]
    unsafe fn value_of(&self, register: Register, shape: ShapeId, cold: &Cold) -> Option<Value> {
        let value = self.get(register);
        guard(self.shape(value, cold) == shape).map(|()| value)
    }

    #[inline(always)]
    unsafe fn shape(&self, value: Value, cold: &Cold) -> ShapeId {
        if value.is_small() {
            std::hint::cold_path();
            cold.small_integer
        } else {
            shape_in(*self.word(value, 0))
        }
    }

    #[inline(always)]
    unsafe fn word(&self, object: Value, offset: usize) -> *mut u64 {
        self.heap.byte_add(object.0 as usize).add(offset)
    }

    #[inline(always)]
    unsafe fn field(&self, object: Value, index: u32) -> *mut Value {
        self.heap
            .add(low(*self.word(object, FIELDS)) + index as usize)
            .cast()
    }

    #[inline(always)]
    unsafe fn captured(&self, block: Register, index: u16) -> Value {
        Value(*self.word(self.get(block), BLOCK_CAPTURES + usize::from(index)))
    }

    /// Where the variable of a cell is.
    #[inline(always)]
    unsafe fn variable(&self, cell: Value, cold: &Cold) -> *mut Value {
        match *self.word(cell, PAYLOAD) {
            0 => self.word(cell, CELL_VALUE).cast(),
            open => cold.registers.add(open as usize - 1),
        }
    }
}
