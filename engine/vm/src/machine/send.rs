//! Sending a message: from the action that it resolves to, to its effect.

use super::Machine;
use super::quick::{Action, Pc};
use super::resolve::Target;
use crate::memory::heap::{BLOCK_HOME, BLOCK_SELF};
use crate::{
    Address, Breach, Call, Code, Host, Op, Operand, Register, Site, Transfer, Trap, Value,
};

/// An [`Op::Send`] and its address.
#[derive(Clone, Copy)]
pub(super) struct Send {
    pub address: Address,
    pub dst: Register,
    pub receiver: Register,
    pub argument: Operand,
    pub window: Register,
    pub site: Site,
}

impl Send {
    #[inline]
    pub fn at(address: Address, code: &Code) -> Option<Self> {
        match *code.op(address) {
            Op::Send {
                dst,
                receiver,
                argument,
                window,
                site,
            } => Some(Self {
                address,
                dst,
                receiver,
                argument,
                window,
                site,
            }),
            _ => None,
        }
    }
}

impl Machine {
    pub(super) fn send(&mut self, send: &Send, host: &mut dyn Host) -> Result<(), Trap> {
        let operands = self.first_operands(send);
        let shape = self.objects().shape(operands[0]);
        let target = match self.quick_code.cached(send.address.into(), shape) {
            Some(action) => Target::ByShape(action),
            None => self.resolve(operands[0], &send.site, send.address)?,
        };
        if let Target::ByShape(action) = target
            && let Some(guard) = self.objects().guard_of_send(send, action)
        {
            self.quick_code.guard(send.address, guard);
            self.quick_code
                .quicken_send(send, shape, action, operands, &self.state.image);
        }
        self.deliver(target, send, operands, host)
    }

    /// The receiver and the first argument. Any others are in the window.
    pub(super) fn first_operands(&self, send: &Send) -> [Value; 2] {
        [
            self.state.stack.get(send.receiver),
            self.state.stack.operand(send.argument),
        ]
    }

    pub(super) fn all_operands(&self, send: &Send, first: [Value; 2]) -> Vec<Value> {
        let further = &self.state.stack.registers[self.state.stack.place(send.window) + 2..];
        first
            .iter()
            .chain(further)
            .copied()
            .take(usize::from(send.site.arity) + 1)
            .collect()
    }

    pub(super) fn deliver(
        &mut self,
        target: Target,
        send: &Send,
        operands: [Value; 2],
        host: &mut dyn Host,
    ) -> Result<(), Trap> {
        let (result, outcome) = match target {
            Target::Value(value) => (Some(value), Ok(())),
            Target::ByShape(action) | Target::Once(action) => {
                match self.perform_action(action, send, operands, host) {
                    Err(Trap::Halt) => (Some(operands[0]), Err(Trap::Halt)),
                    answer => (answer?, Ok(())),
                }
            }
        };
        if let Some(result) = result {
            self.state.answer(send.dst, result);
            self.state.stack.top_mut().pc = send.address.next().into();
        }
        outcome
    }

    /// Performs the action of a send. Answers the result, or `None` if a new frame will give the
    /// result.
    fn perform_action(
        &mut self,
        action: Action,
        send: &Send,
        operands: [Value; 2],
        host: &mut dyn Host,
    ) -> Result<Option<Value>, Trap> {
        let [receiver, argument] = operands;
        let objects = &mut self.state.image.objects;
        match action {
            Action::Read(index) => return Ok(Some(objects.heap.field(receiver, index))),
            Action::ReadIn(holder, index) => {
                return Ok(Some(objects.heap.field(objects.constant(holder), index)));
            }
            Action::Constant(id) => return Ok(Some(objects.constant(id))),
            Action::Write(index) => objects.heap.set_field(receiver, index, argument),
            Action::WriteIn(holder, index) => {
                objects
                    .heap
                    .set_field(objects.constant(holder), index, argument)
            }
            Action::Extend(_, shape) => objects.extend(receiver, shape, argument),
            Action::Assign(name) => objects.assign(receiver, name, argument),
            Action::Rewrite(ancestor, selector) => {
                let holder = ancestor.map_or(receiver, |id| objects.constant(id));
                let slot = objects
                    .own_slot(holder, selector)
                    .expect("the lookup has found it");
                objects.write(holder, slot, argument);
            }
            Action::Call(entry) => return self.call(entry, send, operands).map(|()| None),
            Action::Invoke => {
                let home_self = Value(objects.heap.get(receiver, BLOCK_SELF));
                return self
                    .invoke(receiver, send, [home_self, argument])
                    .map(|()| None);
            }
            Action::CallBlock(id) => {
                let block = objects.constant(id);
                return self.call_block(block, send, operands).map(|()| None);
            }
            Action::Primitive(primitive) => {
                self.notify_primitive(send, operands, primitive);
                let window = self.fill_window(send, operands);
                let operands =
                    &self.state.stack.registers[window..=window + usize::from(send.site.arity)];
                return (primitive.run)(&mut Call {
                    objects: &mut self.state.image.objects,
                    operands,
                    host,
                })
                .map(Some);
            }
            Action::CallTyped(entry, types) => {
                let arguments = self.all_operands(send, operands);
                if let Some((index, expected)) = self
                    .objects()
                    .first_type_mismatch(types, |index| arguments[1 + index])
                {
                    return Err(self
                        .breached(Breach::Type {
                            value: arguments[1 + index],
                            expected,
                            name: send.site.selector,
                            argument: Some(index),
                        })
                        .into());
                }
                return self.call(entry, send, operands).map(|()| None);
            }
            Action::Store(ty, ..) | Action::StoreIn(ty, ..) | Action::StoreNew(ty, ..)
                if !objects.conforms(argument, objects.constant(ty)) =>
            {
                let expected = objects.constant(ty);
                return Err(self
                    .breached(Breach::Type {
                        value: argument,
                        expected,
                        name: send.site.selector,
                        argument: None,
                    })
                    .into());
            }
            Action::Store(_, index) => objects.heap.set_field(receiver, index, argument),
            Action::StoreIn(_, holder, index) => {
                objects
                    .heap
                    .set_field(objects.constant(holder), index, argument)
            }
            Action::StoreNew(_, _, shape) => objects.extend(receiver, shape, argument),
            Action::Forward(parent) => {
                let operands = [objects.constant(parent), argument];
                return Err(Transfer::Send {
                    selector: send.site.selector,
                    operands: self.all_operands(send, operands),
                }
                .into());
            }
            Action::Handler(selector) => {
                let message = self.reify(send, operands);
                return Err(Transfer::Send {
                    selector,
                    operands: vec![receiver, message],
                }
                .into());
            }
        }
        Ok(Some(receiver))
    }

    pub(super) fn reify(&mut self, send: &Send, operands: [Value; 2]) -> Value {
        let operands = self.all_operands(send, operands);
        let state = &mut self.state;
        state
            .runtime
            .reify(&mut state.image.objects, send.site.selector, &operands[1..])
    }

    fn invoke(&mut self, block: Value, send: &Send, operands: [Value; 2]) -> Result<(), Trap> {
        let head = self
            .objects()
            .block_head(block)
            .filter(|head| head.arity() == send.site.arity);
        let head = head.ok_or_else(|| self.wrong_arity(block, &send.site))?;
        self.call(head.entry(), send, operands)?;
        self.state.stack.set(Register(send.site.arity + 1), block);
        Ok(())
    }

    /// Runs a copy of a block, whose home is the new frame.
    fn call_block(&mut self, block: Value, send: &Send, operands: [Value; 2]) -> Result<(), Trap> {
        let copy = self.objects_mut().copy(block)?;
        self.invoke(copy, send, operands)?;
        let home = self.frame(self.depth()).packed();
        let heap = &mut self.objects_mut().heap;
        heap.set(copy, BLOCK_HOME, home);
        heap.set(copy, BLOCK_SELF, operands[0].0);
        Ok(())
    }

    fn call(&mut self, entry: Pc, send: &Send, operands: [Value; 2]) -> Result<(), Trap> {
        self.make_room_for_frame(send.window.index())?;
        self.fill_window(send, operands);
        self.state.stack.top_mut().pc = send.address.next().into();
        self.state
            .push_frame(entry.into(), send.window.index(), send.dst.index());
        self.note_entry();
        Ok(())
    }

    fn fill_window(&mut self, send: &Send, operands: [Value; 2]) -> usize {
        let window = self.state.stack.place(send.window);
        self.state.stack.registers[window..window + 2].copy_from_slice(&operands);
        window
    }
}
