//! What each instruction does.
//!
//! An instruction either completes, or traps and leaves the state as it was.

use super::send::Send;
use super::stack::Frame;
use super::{Machine, State};
use crate::memory::heap::{BLOCK_CAPTURES, BLOCK_HOME, BLOCK_SELF, BlockHead, PAYLOAD};
use crate::{
    Address, Breach, Call, Capture, Code, Expected, FunctionId, Home, Host, Intrinsic, Op,
    Register, Transfer, Trap, Value,
};

impl Machine {
    /// Runs the next instruction, and specialises it for its next time.
    pub(super) fn execute(&mut self, host: &mut dyn Host) -> Result<(), Trap> {
        match self.try_execute(host) {
            Err(trap @ (Trap::Transfer(_) | Trap::Fault(_))) => self.handle_trap(trap, host),
            done => done,
        }
    }

    #[inline]
    fn try_execute(&mut self, host: &mut dyn Host) -> Result<(), Trap> {
        let address = self.address();
        self.coverage.note(address);
        if let Some(send) = Send::at(address, self.code()) {
            return self.send(&send, host);
        }
        if self.depth() == State::MAIN_DEPTH
            && self.state.floor == 0
            && self.task() == crate::TaskId::MAIN
            && ends_main(address, self.code())
        {
            if let Op::Return { src } = *self.code().op(address) {
                self.state.status = self.state.runtime.status_of(self.state.stack.get(src));
            }
            self.state.has_ended = true;
            return Ok(());
        }
        self.quick_code
            .quicken(address, &self.state.image, &self.state.stack);
        let next = self.state.execute_op(address, host)?;
        if next <= address && !matches!(self.code().op(address), Op::Return { .. }) {
            self.state.clock += 1;
        }
        self.state.stack.top_mut().pc = next.into();
        Ok(())
    }

    /// Fails unless a frame can start at `window`.
    pub(super) fn make_room_for_frame(&mut self, window: usize) -> Result<(), Trap> {
        if self.depth() >= self.max_frames {
            return Err(self.breached(Breach::Depth(self.max_frames - 1)).into());
        }
        let needed = self.registers_needed(window);
        if !self.state.stack.has_room(needed) {
            let size = self.state.stack.size(needed);
            if size + 8 * self.objects().heap.top > self.objects().limit {
                return Err(Trap::Memory);
            }
            self.state.stack.make_room(needed);
        }
        Ok(())
    }
}

/// Whether an instruction is where a main function returns. Its variables stay shared.
pub(super) fn ends_main(address: Address, code: &Code) -> bool {
    let is_return = |address| matches!(code.op(address), Op::Return { .. });
    let returns = is_return(address)
        || matches!(code.op(address), Op::Close { .. } if is_return(address.next()));
    returns && code.function_at(address).signature.is_main
}

impl State {
    /// The frame of the main function, which the entry calls.
    pub(super) const MAIN_DEPTH: usize = 2;

    /// Runs any instruction but a send. Answers where the top frame goes on.
    fn execute_op(&mut self, address: Address, host: &mut dyn Host) -> Result<Address, Trap> {
        let stack = &mut self.stack;
        let objects = &mut self.image.objects;
        match *self.image.code.op(address) {
            Op::Move { dst, src } => stack.set(dst, stack.get(src)),
            Op::Load { dst, value } => stack.set(dst, value),
            Op::Constant { dst, constant } => stack.set(dst, objects.constant(constant)),
            Op::Captured { dst, index } => {
                let value = self.captured(self.stack.depth, index);
                self.stack.set(dst, value);
            }
            Op::GetCell { dst, index } => {
                let cell = self.captured(self.stack.depth, index);
                self.stack
                    .set(dst, self.stack.read_cell(cell, &self.image.objects));
            }
            Op::SetCell { src, index } => {
                let cell = self.captured(self.stack.depth, index);
                self.stack
                    .write_cell(cell, self.stack.get(src), &mut self.image.objects);
            }
            Op::MakeBlock {
                dst,
                function,
                ref captures,
            } => {
                let block = self.make_block(self.stack.depth, function, &captures.clone());
                self.stack.set(dst, block);
            }
            Op::Close { from } => stack.close_from(stack.place(from), objects),
            Op::New { dst, shape } => {
                let object = objects.new_object(shape);
                self.answer(dst, object);
            }
            Op::Send { .. } => unreachable!("sends are the machine's"),
            Op::Apply {
                dst,
                first,
                count,
                primitive,
            } => {
                let operands = &stack.registers[stack.place(first)..][..count.into()];
                let result = (primitive.run)(&mut Call {
                    objects,
                    operands,
                    host,
                })?;
                stack.set(dst, result);
            }
            Op::Check {
                value,
                expected,
                name,
            } => {
                let value = stack.get(value);
                let expected = match expected {
                    Expected::Register(ty) => stack.get(ty),
                    Expected::Constant(ty) => objects.constant(ty),
                };
                if !objects.conforms(value, expected) {
                    return Err(self
                        .runtime
                        .breached(
                            objects,
                            Breach::Type {
                                value,
                                expected,
                                name,
                                argument: None,
                            },
                        )
                        .into());
                }
            }
            Op::Calculate {
                dst,
                a,
                b,
                operation,
                primitive,
                tag,
                ..
            } => {
                let a = stack.get(a);
                let b = stack.operand(b);
                let result = match operation {
                    Intrinsic::Same(wanted) => Value::boolean((a == b) == wanted),
                    _ => (primitive.run)(&mut Call {
                        objects,
                        operands: &[a, b, Value::count(tag.into())],
                        host,
                    })?,
                };
                self.answer(dst, result);
            }
            Op::Field { dst, object, index } => {
                let value = self.field(object, index)?;
                self.stack.set(dst, value);
            }
            Op::SetField { src, object, index } => {
                self.field(object, index)?;
                self.image.objects.set_field(
                    self.stack.get(object),
                    index as usize,
                    self.stack.get(src),
                );
            }
            Op::Element { dst, array, index } => {
                let value = *self.element(array, index)?;
                self.stack.set(dst, value);
            }
            Op::SetElement { src, array, index } => *self.element(array, index)? = stack.get(src),
            Op::Fill {
                first,
                count,
                value,
            } => (0..count).for_each(|i| stack.set(first.plus(i), value)),
            Op::Get {
                dst,
                array,
                index,
                primitive,
            } => {
                let result = (primitive.run)(&mut Call {
                    objects,
                    operands: &[array, index].map(|r| stack.get(r)),
                    host,
                })?;
                self.answer(dst, result);
            }
            Op::Put {
                dst,
                array,
                index,
                src,
                primitive,
            } => {
                let result = (primitive.run)(&mut Call {
                    objects,
                    operands: &[array, index, src].map(|r| stack.get(r)),
                    host,
                })?;
                self.answer(dst, result);
            }
            Op::When { value, shape, to } if objects.shape(stack.get(value)) == shape => {
                return Ok(to);
            }
            Op::When { .. } => {}
            Op::Jump { to } => return Ok(to),
            Op::Branch {
                condition,
                if_false,
                otherwise,
            } => match stack.get(condition) {
                Value::TRUE => {}
                Value::FALSE => return Ok(if_false),
                _ => return Ok(otherwise),
            },
            Op::Leave { dst, src, to } => {
                self.answer(dst, self.stack.get(src));
                return Ok(to);
            }
            Op::Count {
                state,
                from,
                count,
                step,
                done,
                otherwise,
            } => {
                let from = from.map_or(Value::from_i32(1), |from| stack.get(from));
                let count = stack.get(count);
                let step = step.map_or(Value::from_i32(1), |step| stack.get(step));
                let Some(is_empty) = is_past_last(from, count, step) else {
                    return Ok(otherwise);
                };
                stack.set(state, Value::NIL);
                stack.set(state.plus(1), count);
                stack.set(state.plus(2), from);
                if is_empty {
                    return Ok(done);
                }
            }
            Op::Repeat {
                state,
                src,
                step,
                body,
            } => {
                let step = step.map_or(Value::from_i32(1), |step| stack.get(step));
                self.answer(state, self.stack.get(src));
                let [count, turn] = [1, 2].map(|i| self.stack.get(state.plus(i)));
                if let Some(next) = next_iteration(turn, count, step) {
                    self.stack.set(state.plus(2), next);
                    return Ok(body);
                }
            }
            Op::Return { src } => {
                self.result = stack.get(src);
                stack.depth -= 1;
                let caller = *stack.top();
                stack.registers[(caller.base + caller.result_register) as usize] = self.result;
                return Ok(caller.pc.into());
            }
            Op::ReturnHome { src } => {
                let home = self.home(self.stack.depth);
                if !self.is_alive(home) {
                    return Err(self
                        .runtime
                        .breached(&self.image.objects, Breach::DeadHome)
                        .into());
                }
                return Err(Transfer::Exit {
                    depth: home.depth - 1,
                    value: self.stack.get(src),
                }
                .into());
            }
        }
        Ok(address.next())
    }

    fn field(&self, object: Register, index: u32) -> Result<Value, Trap> {
        let objects = &self.image.objects;
        let object = self.stack.get(object);
        objects.field(object, index as usize).ok_or_else(|| {
            self.runtime
                .breached(objects, Breach::Missing(object))
                .into()
        })
    }

    fn element(&mut self, array: Register, index: Register) -> Result<&mut Value, Trap> {
        let objects = &mut self.image.objects;
        let array = self.stack.get(array);
        let index = self.stack.get(index);
        let breach = match (
            objects.elements(array).map(<[Value]>::len),
            index.as_small(),
        ) {
            (Some(length), Some(at)) if (at as usize) < length => {
                return Ok(&mut objects.elements_mut(array).unwrap_or_default()[at as usize]);
            }
            (Some(_), _) => Breach::Index { array, index },
            (None, _) => Breach::Missing(array),
        };
        Err(self.runtime.breached(objects, breach).into())
    }

    /// Completes a send.
    pub(super) fn answer(&mut self, dst: Register, value: Value) {
        self.stack.set(dst, value);
        self.result = value;
    }

    /// Starts a frame at `window`, for which there is room. Its result will go to `awaiting`.
    pub(super) fn push_frame(&mut self, entry: Address, window: usize, result_register: usize) {
        self.clock += 1;
        let caller = self.stack.top_mut();
        caller.result_register = result_register as u32;
        let base = caller.base + window as u32;
        self.stack.depth += 1;
        *self.stack.top_mut() = Frame {
            pc: entry.into(),
            base,
            result_register: 0,
            stamp: self.clock,
        };
    }

    /// The instruction that a frame is at: the next one in the top frame, the send in the others.
    pub(super) fn address_in(&self, depth: usize) -> Address {
        let next = Address::from(self.stack.frames[depth].pc);
        Address(next.0 - u32::from(depth < self.stack.depth && depth != self.floor))
    }

    pub(super) fn register_in(&self, depth: usize, register: Register) -> Value {
        self.stack.registers[self.stack.frames[depth].base as usize + register.index()]
    }

    /// The block that a frame is running.
    pub(super) fn block_in(&self, depth: usize) -> Option<Value> {
        let register = self
            .image
            .code
            .function_at(self.address_in(depth))
            .signature
            .block_register()?;
        Some(self.register_in(depth, register))
    }

    pub(super) fn captured(&self, depth: usize, index: u16) -> Value {
        let block = self
            .block_in(depth)
            .expect("verified code reads captures only in a block");
        Value(
            self.image
                .objects
                .heap
                .get(block, BLOCK_CAPTURES + usize::from(index)),
        )
    }

    /// Makes a block as the frame at `depth` would.
    pub(super) fn make_block(
        &mut self,
        depth: usize,
        function: FunctionId,
        captures: &[Capture],
    ) -> Value {
        let frame = self.stack.frames[depth];
        let outer = self.block_in(depth);
        let objects = &mut self.image.objects;
        let function = self.image.code.function(function);
        let head = BlockHead::new(
            function.code.start.into(),
            function.signature.arity,
            captures.len() as u16,
        );
        let home = outer.map_or(Home::pack(depth, frame.stamp), |outer| {
            objects.heap.get(outer, BLOCK_HOME)
        });
        let block = objects.heap.allocate(
            objects.literals.block,
            BLOCK_CAPTURES - PAYLOAD + captures.len(),
            0,
        );
        objects.heap.set(block, PAYLOAD, head.0);
        objects.heap.set(block, BLOCK_HOME, home);
        objects.heap.set(
            block,
            BLOCK_SELF,
            self.stack.registers[frame.base as usize].0,
        );
        for (offset, capture) in (BLOCK_CAPTURES..).zip(captures) {
            let value = match *capture {
                Capture::Value(register) => self.register_in(depth, register),
                Capture::Cell(register) => self.stack.cell_for(
                    frame.base as usize + register.index(),
                    &mut self.image.objects,
                ),
                Capture::Inherited(index) => self.captured(depth, index),
            };
            self.image.objects.heap.set(block, offset, value.0);
        }
        block
    }
}

/// Whether counting by `step` has passed `last` at `turn`. `None` if one of the three is no small
/// integer, or the step is zero.
#[inline(always)]
pub(super) fn is_past_last(turn: Value, last: Value, step: Value) -> Option<bool> {
    let turn = turn.as_small()?;
    let last = last.as_small()?;
    let step = step.as_small()?;
    (step != 0).then_some(if step > 0 { turn > last } else { turn < last })
}

#[inline(always)]
pub(super) fn next_iteration(turn: Value, last: Value, step: Value) -> Option<Value> {
    let next = Intrinsic::Add.on_small(turn, step)?;
    (!is_past_last(next, last, step)?).then_some(next)
}
