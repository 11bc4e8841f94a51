//! Going on elsewhere: a send in place of another, an exit from many frames, a rescued fault.

use super::send::Send;
use super::{Machine, State};
use crate::{
    Address, Addressee, Breach, Fault, Host, Marker, Objects, Op, Operand, Register, Site, Symbol,
    Transfer, Trap, Value,
};

impl Machine {
    /// Completes an instruction that has trapped with a transfer or a fault, if it can be.
    #[inline(never)]
    pub(super) fn handle_trap(&mut self, mut trap: Trap, host: &mut dyn Host) -> Result<(), Trap> {
        // Messages that only name one another take no frames, so they have a limit of their own.
        const MAX_CONSECUTIVE_TRANSFERS: usize = 1000;
        let mut send = Send::at(self.address(), self.code());
        for _ in 0..MAX_CONSECUTIVE_TRANSFERS {
            let transfer = match trap {
                Trap::Transfer(transfer) => *transfer,
                Trap::Fault(fault) => match self.runtime().recover(self, &fault) {
                    Some(Ok(answer)) => {
                        self.complete(answer);
                        return Ok(());
                    }
                    Some(Err(Trap::Transfer(transfer))) => *transfer,
                    Some(Err(other)) => return Err(other),
                    None => self.rescue(fault, send.take())?,
                },
                other => return Err(other),
            };
            let outcome = match transfer {
                Transfer::Exit { depth, value } => self.exit(depth, value),
                Transfer::Goto { depth, address } => self.goto(depth, address),
                Transfer::End(status) => self.end_with(status),
                Transfer::Service(service, operands) => {
                    service(self, &operands, host).map(|answer| self.complete(answer))
                }
                Transfer::Send { selector, operands } => {
                    let substitute = send.insert(self.substitute(selector, &operands)?);
                    let operands = self.first_operands(substitute);
                    self.resolve(operands[0], &substitute.site, substitute.address)
                        .and_then(|target| self.deliver(target, substitute, operands, host))
                }
            };
            trap = match outcome {
                Ok(()) => return Ok(()),
                Err(next) => next,
            };
        }
        Err(self
            .breached(Breach::Depth(MAX_CONSECUTIVE_TRANSFERS))
            .into())
    }

    /// Lets the language go on elsewhere when the heap is full.
    #[cold]
    pub(super) fn handle_out_of_memory(
        &mut self,
        trap: Trap,
        host: &mut dyn Host,
    ) -> Result<(), Trap> {
        let Trap::Memory = trap else { return Err(trap) };
        let fault = self.breached(Breach::Memory(self.objects().limit));
        match self.runtime().recover(self, &fault) {
            Some(Err(transfer @ Trap::Transfer(_))) => self.handle_trap(transfer, host),
            _ => Err(trap),
        }
    }

    /// What the next instruction works on, if it is a send or runs a primitive.
    pub fn operands(&self) -> Vec<Value> {
        let stack = &self.state.stack;
        if let Some(send) = Send::at(self.address(), self.code()) {
            return self.all_operands(&send, self.first_operands(&send));
        }
        match *self.code().op(self.address()) {
            Op::Apply { first, count, .. } => {
                stack.registers[stack.place(first)..][..count.into()].to_vec()
            }
            Op::Calculate { a, b, .. } => vec![stack.get(a), stack.operand(b)],
            Op::Get { array, index, .. } => vec![stack.get(array), stack.get(index)],
            Op::Put {
                array, index, src, ..
            } => vec![stack.get(array), stack.get(index), stack.get(src)],
            _ => Vec::new(),
        }
    }

    /// The send that tells the program's handler of a fault.
    fn rescue(&mut self, fault: Box<Fault>, failed: Option<Send>) -> Result<Transfer, Trap> {
        let Some((rescuer, selector)) = self.state.runtime.rescuer(self, &fault) else {
            return Err(Trap::Fault(fault));
        };
        let quick_code = self.objects_mut().new_string(&fault.message);
        let [receiver, message] = failed.map_or([Value::NIL; 2], |send| {
            let operands = self.first_operands(&send);
            [operands[0], self.reify(&send, operands)]
        });
        Ok(Transfer::Send {
            selector,
            operands: vec![rescuer, quick_code, receiver, message],
        })
    }

    /// Lays out a send in place of the next instruction. Its window lies above the frame, so the
    /// instruction's own operands stay and it can be tried again.
    fn substitute(&mut self, selector: Symbol, operands: &[Value]) -> Result<Send, Trap> {
        let address = self.address();
        let arity = operands.len() - 1;
        let function = self.code().function_at(address);
        let window = Register(function.registers);
        let in_library = function.signature.is_library;
        let dst = self.destination().unwrap_or(window);
        let arity = u16::try_from(arity)
            .ok()
            .filter(|&arity| arity < u16::MAX)
            .ok_or(Trap::Memory)?;
        let needed = self.registers_needed(window.index() + operands.len());
        let stack = &mut self.state.stack;
        stack.make_room(needed);
        let place = stack.place(window);
        stack.registers[place..][..operands.len()].copy_from_slice(operands);
        let site = Site {
            selector,
            arity,
            addressee: Addressee::Other,
            in_library,
            marker: Marker::None,
        };
        let argument = Operand::Register(window.plus(arity.min(1)));
        Ok(Send {
            address,
            dst,
            receiver: window,
            argument,
            window,
            site,
        })
    }

    /// Where the answer to the next instruction goes.
    fn destination(&self) -> Option<Register> {
        match *self.code().op(self.address()) {
            Op::Send { dst, .. }
            | Op::Apply { dst, .. }
            | Op::Calculate { dst, .. }
            | Op::Get { dst, .. }
            | Op::Put { dst, .. } => Some(dst),
            _ => None,
        }
    }

    fn complete(&mut self, answer: Value) {
        if let Some(dst) = self.destination() {
            self.state.answer(dst, answer);
        }
        self.state.stack.top_mut().pc = self.address().next().into();
    }

    fn goto(&mut self, depth: usize, address: Address) -> Result<(), Trap> {
        if depth <= self.state.floor {
            return Err(self.breached(Breach::LeftEvaluation).into());
        }
        assert!(
            self.code()
                .function_at(self.state.address_in(depth))
                .code
                .contains(&address)
        );
        self.state.unwind_to(depth);
        self.state.stack.top_mut().pc = address.into();
        Ok(())
    }

    fn end_with(&mut self, status: Option<u8>) -> Result<(), Trap> {
        match (self.is_frozen(), status) {
            (true, Some(_)) => return Err(self.breached(Breach::LeftEvaluation).into()),
            // Only the evaluation ends, and the paused program keeps its tasks.
            (true, None) => {}
            (false, _) => {
                self.state.status = status;
                self.drop_tasks();
            }
        }
        match self.state.floor {
            0 => self.end(),
            floor => {
                self.state.unwind_to(floor);
                self.state.result = Value::NIL;
            }
        }
        Ok(())
    }

    fn exit(&mut self, target: usize, value: Value) -> Result<(), Trap> {
        if target < self.state.floor {
            return Err(self.breached(Breach::LeftEvaluation).into());
        }
        if !(1..self.depth()).contains(&target) {
            return Err(self.breached(Breach::DeadHome).into());
        }
        let cleanup =
            (target + 1..self.depth()).rfind(|&depth| self.marker(depth) == Marker::Cleanup);
        if let Some(depth) = cleanup {
            let exit = self.objects_mut().new_exit(target, value);
            self.state.unwind_to(depth);
            self.state.resume_with(exit);
        } else if target < State::MAIN_DEPTH && self.is_in_main() {
            self.end();
        } else {
            self.state.unwind_to(target);
            self.state.resume_with(value);
        }
        Ok(())
    }

    fn is_in_main(&self) -> bool {
        self.task() == crate::TaskId::MAIN
            && self
                .code()
                .function_at(self.state.address_in(State::MAIN_DEPTH))
                .signature
                .is_main
    }
}

impl State {
    /// Drops the frames above `depth`.
    pub(super) fn unwind_to(&mut self, depth: usize) {
        if depth < self.stack.depth {
            self.stack.close_from(
                self.stack.frames[depth + 1].base as usize,
                &mut self.image.objects,
            );
            self.stack.depth = depth;
        }
    }

    /// Answers the send that the top frame has been waiting for.
    fn resume_with(&mut self, value: Value) {
        let frame = *self.stack.top();
        self.stack.registers[(frame.base + frame.result_register) as usize] = value;
        self.result = value;
    }
}

impl Objects {
    /// The interrupted exit, if `value` is what a send marked [`Marker::Cleanup`] answers when an
    /// exit passes.
    pub fn interrupted_exit(&self, value: Value) -> Option<Transfer> {
        match *self
            .elements(value)
            .filter(|_| self.shape(value) == self.exit_shape)?
        {
            [depth, value] => Some(Transfer::Exit {
                depth: depth.as_small()?.try_into().ok()?,
                value,
            }),
            _ => None,
        }
    }

    fn new_exit(&mut self, depth: usize, value: Value) -> Value {
        let exit = self.new_array(&[Value::small(depth as i64).unwrap_or(Value::NIL), value]);
        self.heap.set_shape(exit, self.exit_shape);
        exit
    }
}
