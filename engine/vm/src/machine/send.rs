//! Sending a message: from a lookup to a target, and from a target to its effect.

use super::Machine;
use super::quick::{Action, Pc};
use crate::memory::heap::BLOCK_SELF;
use crate::{
    Address, Addressee, Breach, Call, Content, Found, Host, Method, Operand, Register, Site,
    Symbol, Trap, Value,
};

/// An [`Op::Send`](crate::Op::Send) and its address.
#[derive(Clone, Copy)]
pub(super) struct Send {
    pub address: Address,
    pub dst: Register,
    pub receiver: Register,
    pub argument: Operand,
    pub window: Register,
    pub site: Site,
}

/// What a send comes to.
enum Target {
    /// The same for every receiver of this shape, so it can be cached.
    ByShape(Action),
    /// Data that is not in the receiver's own fields.
    Value(Value),
    /// An assignment to an integer's slot.
    Assign(Symbol),
}

impl Machine {
    pub(super) fn send(&mut self, send: Send, host: &mut dyn Host) -> Result<(), Trap> {
        let receiver = self.state.stack.get(send.receiver);
        let argument = match send.argument {
            Operand::Register(register) => self.state.stack.get(register),
            Operand::Integer(number) => Value::from_i32(number),
        };
        let shape = self.objects().shape(receiver);
        let target = match self.text.cached(send.address.into(), shape) {
            Some(action) => Target::ByShape(action),
            None => self.resolve(receiver, &send.site)?,
        };
        let result = match target {
            Target::ByShape(action) => {
                let small = receiver.is_small() && argument.is_small();
                self.text
                    .quicken_send(&send, shape, action, small, &self.state.image.code);
                self.act(action, &send, [receiver, argument], host)?
            }
            Target::Value(value) => Some(value),
            Target::Assign(name) => {
                self.state.image.objects.assign(receiver, name, argument);
                Some(receiver)
            }
        };
        if let Some(result) = result {
            self.state.answer(send.dst, result);
            self.state.stack.top_mut().pc = send.address.next().into();
        }
        Ok(())
    }

    /// The holder whose parents a site's lookup starts at, if not at the receiver.
    pub(super) fn above(&self, site: &Site) -> Option<Value> {
        match site.addressee {
            Addressee::Super(holder) => Some(self.objects().constant(holder)),
            Addressee::Own(_) | Addressee::Other => None,
        }
    }

    fn resolve(&mut self, receiver: Value, site: &Site) -> Result<Target, Trap> {
        let objects = self.objects();
        let Some(Found { holder, slot }) =
            objects.lookup(receiver, site.selector, self.above(site))
        else {
            let name = self.runtime.missed(objects, receiver, site)?;
            return self.assignment(receiver, name);
        };
        Ok(match slot.content {
            Content::Method(Method::Code(id)) => {
                let function = self.code().function(id);
                assert!(!function.signature.is_block && function.signature.arity == site.arity);
                Target::ByShape(Action::Call(function.code.start.into()))
            }
            Content::Method(Method::Primitive(primitive)) => {
                Target::ByShape(Action::Primitive(primitive))
            }
            Content::Method(Method::Invoke) if objects.block_head(receiver).is_some() => {
                Target::ByShape(Action::Invoke)
            }
            Content::Method(Method::Invoke) => return Err(self.wrong_arity(receiver, site)),
            Content::Field(index) if holder == receiver && !objects.is_integer(receiver) => {
                Target::ByShape(Action::Read(index))
            }
            _ => Target::Value(
                objects
                    .read(holder, slot)
                    .expect("a slot that is no method has a value"),
            ),
        })
    }

    fn assignment(&mut self, receiver: Value, name: Symbol) -> Result<Target, Trap> {
        let objects = &mut self.state.image.objects;
        if objects.is_integer(receiver) {
            return Ok(Target::Assign(name));
        }
        let shape = objects.shape(receiver);
        if let Some(Content::Field(index)) =
            objects.shapes.slot(shape, name).map(|slot| slot.content)
        {
            return Ok(Target::ByShape(Action::Write(index)));
        }
        if !objects.has_room_for(0) {
            return Err(Trap::Memory);
        }
        let index = objects.shapes.field_counts[shape.index()];
        Ok(Target::ByShape(Action::Extend(
            index,
            objects.shapes.with_field(shape, name),
        )))
    }

    /// Does what a send comes to. Answers its result, or `None` if a new frame will give that.
    fn act(
        &mut self,
        action: Action,
        send: &Send,
        operands: [Value; 2],
        host: &mut dyn Host,
    ) -> Result<Option<Value>, Trap> {
        let [receiver, argument] = operands;
        let heap = &mut self.state.image.objects.heap;
        match action {
            Action::Read(index) => return Ok(Some(heap.field(receiver, index))),
            Action::Write(index) => heap.set_field(receiver, index, argument),
            Action::Extend(index, shape) => heap.extend(receiver, shape, index, argument),
            Action::Call(entry) => return self.call(entry, send, operands).map(|()| None),
            Action::Invoke => {
                let home_self = Value(heap.get(receiver, BLOCK_SELF));
                let head = self
                    .objects()
                    .block_head(receiver)
                    .filter(|head| head.arity() == send.site.arity);
                let head = head.ok_or_else(|| self.wrong_arity(receiver, &send.site))?;
                self.call(head.entry(), send, [home_self, argument])?;
                self.state
                    .stack
                    .set(Register(send.site.arity + 1), receiver);
                return Ok(None);
            }
            Action::Primitive(primitive) => {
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
        }
        Ok(Some(receiver))
    }

    fn call(&mut self, entry: Pc, send: &Send, operands: [Value; 2]) -> Result<(), Trap> {
        self.make_room_for_frame(send.window.index())?;
        self.fill_window(send, operands);
        self.state.stack.top_mut().pc = send.address.next().into();
        self.state
            .push_frame(entry.into(), send.window.index(), send.dst.index());
        Ok(())
    }

    fn fill_window(&mut self, send: &Send, operands: [Value; 2]) -> usize {
        let window = self.state.stack.place(send.window);
        self.state.stack.registers[window..window + 2].copy_from_slice(&operands);
        window
    }

    fn wrong_arity(&self, block: Value, site: &Site) -> Trap {
        self.breached(Breach::Arity {
            block,
            selector: site.selector,
        })
        .into()
    }
}
