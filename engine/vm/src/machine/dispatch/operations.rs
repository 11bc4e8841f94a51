//! The steps that quick instructions are made of. All rest on the parent module's invariants.

use super::{Cold, Cpu, RightOperand, conforms, guard};
use crate::machine::execute::{is_past_last, next_iteration};
use crate::machine::quick::{Action, Binary, Literal, Operands, Pc, Quick};
use crate::memory::heap::{
    BLOCK_SELF, BlockHead, ELEMENTS, FIELDS, PAYLOAD, SERIAL_UNIT, WATCHED, high, low, pack,
    reshaped, shape_in,
};
use crate::{Call, ConstantId, Intrinsic, Primitive, Register, Relation, ShapeId, Value};

#[allow(
    unsafe_op_in_unsafe_fn,
    reason = "all of it rests on the same invariants"
)]
impl<const LISTENS: bool> Cpu<LISTENS> {
    #[inline(always)]
    pub(super) unsafe fn send(
        &mut self,
        send: &Operands,
        literal: Option<Literal>,
        cold: &mut Cold,
    ) -> Option<()> {
        let receiver = self.get(send.receiver);
        let argument = literal.map_or(self.get(send.argument), |literal| literal.value(self));
        match cold
            .quick_code
            .cached(self.pc(), self.shape(receiver, cold))?
        {
            Action::Call(entry) => self.call(send, entry, receiver, argument, cold),
            Action::Read(index) => self.answer(send.dst, *self.field(receiver, index)),
            Action::Write(index) => {
                *self.field(receiver, index) = argument;
                self.answer(send.dst, receiver)
            }
            Action::Extend(index, to) => self.extend(send.dst, receiver, index, to, argument),
            Action::Constant(id) => self.answer(send.dst, cold.constant(id.0)),
            Action::ReadIn(holder, index) => {
                self.answer(send.dst, *self.field(cold.constant(holder.0), index))
            }
            Action::WriteIn(holder, index) => {
                *self.field(cold.constant(holder.0), index) = argument;
                self.answer(send.dst, receiver)
            }
            Action::CallTyped(entry, types) => {
                self.call_typed(send, entry, types, receiver, argument, cold)
            }
            Action::Store(ty, index) => {
                *self.field(receiver, index) = self.check(argument, cold.constant(ty.0), cold)?;
                self.answer(send.dst, receiver)
            }
            Action::StoreIn(ty, holder, index) => {
                *self.field(cold.constant(holder.0), index) =
                    self.check(argument, cold.constant(ty.0), cold)?;
                self.answer(send.dst, receiver)
            }
            Action::StoreNew(ty, index, to) => self.extend(
                send.dst,
                receiver,
                index,
                to,
                self.check(argument, cold.constant(ty.0), cold)?,
            ),
            Action::Rewrite(..)
            | Action::Assign(_)
            | Action::CallBlock(_)
            | Action::Forward(_)
            | Action::Handler(_) => None,
            Action::Invoke => self.invoke(send, receiver, argument, cold),
            Action::Primitive(primitive) if LISTENS => {
                let pc = self.pc();
                let shape = self.shape(receiver, cold);
                let outcome = self.primitive(send, primitive, receiver, argument, cold);
                if let Some(primitives) = cold.primitives.as_mut().filter(|_| self.pc() != pc) {
                    *primitives.entry((pc.into(), shape)).or_default() += 1;
                }
                outcome
            }
            Action::Primitive(primitive) => {
                self.primitive(send, primitive, receiver, argument, cold)
            }
        }
    }

    #[inline(always)]
    pub(super) unsafe fn call(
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
        *base = receiver;
        *base.add(1) = argument;
        (*self.frame).pc = Pc(self.pc().0 + size_of::<Quick>() as u32);
        (*self.frame).result_register = send.dst.0.into();
        self.frame = self.frame.add(1);
        (*self.frame).base = base.offset_from_unsigned(cold.registers) as u32;
        (*self.frame).stamp = self.clock;
        if LISTENS {
            (*cold.stations.byte_add(entry.0 as usize)).entries += 1;
        }
        self.base = base;
        self.jump(entry)
    }

    #[inline(always)]
    pub(super) unsafe fn call_typed(
        &mut self,
        send: &Operands,
        entry: Pc,
        types: ConstantId,
        receiver: Value,
        argument: Value,
        cold: &Cold,
    ) -> Option<()> {
        let arguments = |index| {
            if index == 0 {
                argument
            } else {
                *self.base.add(send.window.index() + 1 + index)
            }
        };
        let types = cold.constant(types.0);
        for index in 0..send.arity.into() {
            self.check(
                arguments(index),
                Value(*self.word(types, ELEMENTS + index)),
                cold,
            )?;
        }
        self.call(send, entry, receiver, argument, cold)
    }

    #[inline(always)]
    pub(super) unsafe fn invoke(
        &mut self,
        send: &Operands,
        block: Value,
        argument: Value,
        cold: &Cold,
    ) -> Option<()> {
        let head = BlockHead(*self.word(block, PAYLOAD));
        let arity = send.arity;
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
    pub(super) unsafe fn primitive(
        &mut self,
        send: &Operands,
        primitive: &Primitive,
        receiver: Value,
        argument: Value,
        cold: &mut Cold,
    ) -> Option<()> {
        let window = self.base.add(send.window.index());
        *window = receiver;
        *window.add(1) = argument;
        let answer = self.apply(primitive, send.window, usize::from(send.arity) + 1, cold)?;
        self.answer(send.dst, answer)?;
        cold.is_settled()
    }

    #[inline(always)]
    pub(super) unsafe fn apply(
        &mut self,
        primitive: &Primitive,
        first: Register,
        count: usize,
        cold: &mut Cold,
    ) -> Option<Value> {
        self.run_primitive(
            primitive,
            std::slice::from_raw_parts(self.base.add(first.index()), count),
            cold,
        )
    }

    #[inline(always)]
    pub(super) unsafe fn run_primitive(
        &mut self,
        primitive: &Primitive,
        operands: &[Value],
        cold: &mut Cold,
    ) -> Option<Value> {
        let next_serial = cold.objects.heap.next_serial;
        let answer = (primitive.run)(&mut Call {
            objects: cold.objects,
            operands,
            host: cold.host,
        });
        self.heap = cold.objects.heap.words.as_mut_ptr();
        if answer.is_err() {
            // The safe interpreter runs the instruction again, and identities must not depend on
            // which came first.
            cold.objects.heap.next_serial = next_serial;
        }
        answer.ok()
    }

    #[inline(always)]
    pub(super) unsafe fn fall_back(
        &mut self,
        dst: Register,
        primitive: &Primitive,
        operands: &[Value],
        cold: &mut Cold,
    ) -> Option<()> {
        let result = self.run_primitive(primitive, operands, cold)?;
        self.answer(dst, result)?;
        cold.is_settled()
    }

    #[inline(always)]
    pub(super) unsafe fn jump_if(&mut self, is_rare: bool, to: Pc) -> Option<()> {
        if is_rare {
            std::hint::cold_path();
            self.jump(to)
        } else {
            self.advance(1)
        }
    }

    #[inline(always)]
    pub(super) unsafe fn extend(
        &mut self,
        dst: Register,
        object: Value,
        index: u32,
        to: ShapeId,
        value: Value,
    ) -> Option<()> {
        guard(
            (index as usize) < high(*self.word(object, FIELDS))
                && *self.word(object, 0) & WATCHED == 0,
        )?;
        *self.word(object, 0) = reshaped(*self.word(object, 0), to);
        *self.field(object, index) = value;
        self.answer(dst, object)
    }

    #[inline(always)]
    pub(super) unsafe fn arithmetic(
        &mut self,
        operation: Intrinsic,
        operands: &Binary<impl RightOperand>,
    ) -> Option<()> {
        let result = operation.on_small(self.get(operands.a), operands.b.value(self));
        guard(result.is_some())?;
        self.answer(operands.dst, result?)
    }

    #[inline(always)]
    pub(super) unsafe fn narrow(
        &mut self,
        operation: Intrinsic,
        operands: &Binary<impl RightOperand>,
    ) -> Option<()> {
        let result = operation.on_narrow(self.get(operands.a), operands.b.value(self));
        guard(result.is_some())?;
        self.answer(operands.dst, result?)
    }

    #[inline(always)]
    pub(super) unsafe fn known_field(
        &self,
        object: Register,
        index: u32,
        cold: &Cold,
    ) -> Option<*mut Value> {
        let object = self.get(object);
        guard(
            object.is_object()
                && index
                    < *cold
                        .objects
                        .shapes
                        .field_counts
                        .get_unchecked(shape_in(*self.word(object, 0)).index()),
        )?;
        Some(self.field(object, index))
    }

    #[inline(always)]
    pub(super) unsafe fn element(&self, array: Register, index: Register) -> Option<*mut Value> {
        let array = self.get(array);
        let index = self.get(index);
        self.element_at(self.array(array)?, index, 0)
    }

    #[inline(always)]
    unsafe fn array(&self, value: Value) -> Option<Value> {
        guard(value.is_object() && shape_in(*self.word(value, 0)).is_array()).map(|()| value)
    }

    /// The element of an array whose indices count from `first`.
    #[inline(always)]
    pub(super) unsafe fn element_at(
        &self,
        array: Value,
        index: Value,
        first: u64,
    ) -> Option<*mut Value> {
        // Any value but a small integer from `first` on comes to more than an array's length.
        let index = index.0.wrapping_sub(2 * first + 1).rotate_right(1) as usize;
        guard(index < low(*self.word(array, PAYLOAD)))
            .map(|()| self.word(array, ELEMENTS + index).cast())
    }

    /// The element of a grid, which has four fields.
    #[inline(always)]
    pub(super) unsafe fn in_row(&self, grid: Value, index: Register) -> Option<*mut Value> {
        guard(*self.field(grid, 0) == Value::count(1))?;
        self.element_at(self.array(*self.field(grid, 2))?, self.get(index), 0)
    }

    #[inline(always)]
    pub(super) unsafe fn in_grid(
        &self,
        grid: Value,
        row: Register,
        column: Register,
    ) -> Option<*mut Value> {
        let number = |value: Value| u32::try_from(value.as_small()?).ok().map(u64::from);
        let row = number(self.get(row))?;
        let column = number(self.get(column))?;
        let columns = number(*self.field(grid, 1))?;
        guard(row < number(*self.field(grid, 0))? && column < columns)?;
        let place = Value::small(i64::try_from(row * columns + column).ok()?)?;
        self.element_at(self.array(*self.field(grid, 2))?, place, 0)
    }

    #[inline(always)]
    pub(super) unsafe fn truth(&self, register: Register) -> Option<bool> {
        let value = self.get(register);
        guard((value == Value::TRUE) | (value == Value::FALSE)).map(|()| value == Value::TRUE)
    }

    /// The value, if it is of the type `ty`.
    #[inline(always)]
    pub(super) unsafe fn check(&self, value: Value, ty: Value, cold: &Cold) -> Option<Value> {
        let (parent, _) = *cold
            .objects
            .shapes
            .supertypes
            .get_unchecked(self.shape(value, cold).index());
        guard(
            parent.is_some_and(|parent| cold.constant(parent.0) == ty)
                || value == Value::NIL
                || conforms(cold.objects, value, ty),
        )
        .map(|()| value)
    }

    #[inline(always)]
    pub(super) unsafe fn floats(
        &mut self,
        operation: Intrinsic,
        operands: &Binary<Register>,
    ) -> Option<()> {
        let result = operation.on_floats(self.get(operands.a), self.get(operands.b));
        guard(result.is_some())?;
        self.answer(operands.dst, result?)
    }

    #[inline(always)]
    pub(super) unsafe fn compare(
        &mut self,
        relation: Relation,
        operands: &Binary<impl RightOperand>,
        if_false: Pc,
    ) -> Option<()> {
        self.arithmetic(Intrinsic::Compare(relation), operands)?;
        self.branch_on_result(if_false)
    }

    /// Does the `Branch` that a comparison has absorbed.
    #[inline(always)]
    pub(super) unsafe fn branch_on_result(&mut self, if_false: Pc) -> Option<()> {
        if self.result == Value::TRUE {
            // Without the hint this becomes a conditional move, and the next dispatch waits for it.
            std::hint::cold_path();
            self.advance(1)
        } else {
            self.jump(if_false)
        }
    }

    #[inline(always)]
    pub(super) unsafe fn count(
        &mut self,
        state: Register,
        from: Value,
        count: Value,
        step: Value,
        done: Pc,
    ) -> Option<()> {
        let is_empty = is_past_last(from, count, step)?;
        let state = self.base.add(state.index());
        *state = Value::NIL;
        *state.add(1) = count;
        *state.add(2) = from;
        if is_empty {
            self.jump(done)
        } else {
            self.advance(1)
        }
    }

    #[inline(always)]
    pub(super) unsafe fn repeat(
        &mut self,
        state: Register,
        src: Register,
        body: Pc,
        cold: &Cold,
    ) -> Option<()> {
        let counters = self.base.add(state.index() + 1);
        let count = (*counters).0 as i64;
        let turn = (*counters.add(1)).0 as i64;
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
    pub(super) unsafe fn stride(
        &mut self,
        state: Register,
        src: Register,
        step: Value,
        body: Pc,
        cold: &Cold,
    ) -> Option<()> {
        let counters = self.base.add(state.index() + 1);
        let Some(next) = next_iteration(*counters.add(1), *counters, step) else {
            std::hint::cold_path();
            return self.answer(state, self.get(src));
        };
        self.tick(cold)?;
        self.leave(state, src, body)?;
        *counters.add(1) = next;
        Some(())
    }

    #[inline(always)]
    pub(super) unsafe fn allocate(
        &mut self,
        shape: ShapeId,
        payload: usize,
        room: usize,
        cold: &mut Cold,
    ) -> Option<Value> {
        let heap = &mut cold.objects.heap;
        let at = heap.top;
        let end = heap.top + PAYLOAD + payload + room;
        guard(end <= heap.threshold)?;
        heap.top = end;
        *self.heap.add(at) = heap.next_serial | u64::from(shape.0);
        *self.heap.add(at + FIELDS) = pack(at + PAYLOAD + payload, room);
        heap.next_serial = heap.next_serial.wrapping_add(SERIAL_UNIT);
        Some(Value::at(at))
    }

    #[inline(always)]
    pub(super) unsafe fn leave(&mut self, dst: Register, src: Register, to: Pc) -> Option<()> {
        self.answer(dst, self.get(src))?;
        self.jump(to)
    }

    #[inline(always)]
    pub(super) unsafe fn answer(&mut self, dst: Register, value: Value) -> Option<()> {
        self.result = value;
        self.load(dst, value)
    }

    #[inline(always)]
    pub(super) unsafe fn load(&mut self, dst: Register, value: Value) -> Option<()> {
        *self.base.add(dst.index()) = value;
        self.advance(1)
    }

    #[inline(always)]
    pub(super) unsafe fn advance(&mut self, count: usize) -> Option<()> {
        self.ip = self.ip.add(count);
        Some(())
    }

    #[inline(always)]
    pub(super) unsafe fn jump(&mut self, to: Pc) -> Option<()> {
        self.ip = self.code.byte_add(to.0 as usize);
        Some(())
    }

    #[inline(always)]
    pub(super) fn tick(&mut self, cold: &Cold) -> Option<()> {
        guard(self.clock < cold.deadline).map(|()| self.clock += 1)
    }

    #[inline(always)]
    pub(super) unsafe fn pc(&self) -> Pc {
        Pc(self.ip.byte_offset_from_unsigned(self.code) as u32)
    }

    #[inline(always)]
    pub(super) unsafe fn get(&self, register: Register) -> Value {
        *self.base.add(register.index())
    }

    /// The object in a register, if it has this shape.
    #[inline(always)]
    pub(super) unsafe fn object_of(&self, register: Register, shape: ShapeId) -> Option<Value> {
        let value = self.get(register);
        guard(value.is_object() && shape_in(*self.word(value, 0)) == shape).map(|()| value)
    }

    /// The object or small integer in a register, if it has this shape.
    #[inline(always)]
    pub(super) unsafe fn value_of(
        &self,
        register: Register,
        shape: ShapeId,
        cold: &Cold,
    ) -> Option<Value> {
        let value = self.get(register);
        guard(self.shape(value, cold) == shape).map(|()| value)
    }

    #[inline(always)]
    pub(super) unsafe fn shape(&self, value: Value, cold: &Cold) -> ShapeId {
        if !value.is_object() {
            std::hint::cold_path();
            cold.objects.immediate_shape(value)
        } else {
            shape_in(*self.word(value, 0))
        }
    }

    #[inline(always)]
    pub(super) unsafe fn word(&self, object: Value, offset: usize) -> *mut u64 {
        self.heap.byte_add(object.0 as usize).add(offset)
    }

    #[inline(always)]
    pub(super) unsafe fn field(&self, object: Value, index: u32) -> *mut Value {
        self.heap
            .add(low(*self.word(object, FIELDS)) + index as usize)
            .cast()
    }
}
