//! From a lookup to the action that a send comes to, and whether that can be cached.

use super::Machine;
use super::quick::Action;
use crate::{
    Address, Addressee, Breach, Content, Found, FunctionId, Message, Method, Miss, Site, Symbol,
    Trap, Value,
};

/// What a send comes to.
pub(super) enum Target {
    /// The same for every receiver of this shape.
    ByShape(Action),
    /// For this receiver only.
    Once(Action),
    /// Data that an integer was given.
    Value(Value),
}

impl Machine {
    /// The holder whose parents the lookup of the send at `address` starts at, if not at the receiver.
    pub(super) fn above(&self, receiver: Value, site: &Site, address: Address) -> Option<Value> {
        match site.addressee {
            Addressee::Own(_) | Addressee::Other | Addressee::Static(_) => None,
            Addressee::Super(holder) => Some(self.objects().constant(holder)),
            Addressee::Resend(holder) => self
                .holder_of(receiver, address)
                .or(Some(self.objects().constant(holder))),
        }
    }

    /// The last of a receiver and its ancestors that has the method which `address` lies in.
    fn holder_of(&self, receiver: Value, address: Address) -> Option<Value> {
        let (objects, running) = (self.objects(), &self.code().function_at(address).signature);
        let is_running = |content: Content| {
            let function = match content {
                Content::Method(Method::Code(id)) => Some(self.code().function(id)),
                Content::Method(Method::Block(id)) => self.block_function(objects.constant(id)),
                _ => None,
            };
            function
                .map(|function| &function.signature)
                .is_some_and(|method| {
                    method.home == running.home
                        && method
                            .span
                            .range()
                            .contains(&(self.code().mark(address).anchor as usize))
                })
        };
        let order = objects
            .lookup_order(receiver, None)
            .map(|place| place.object);
        order
            .filter(|&object| {
                objects
                    .slots(object)
                    .iter()
                    .any(|slot| is_running(slot.content))
            })
            .last()
    }

    pub(super) fn resolve(
        &mut self,
        receiver: Value,
        site: &Site,
        address: Address,
    ) -> Result<Target, Trap> {
        if let Addressee::Static(function) = site.addressee {
            return Ok(Target::ByShape(self.calling(function, site)));
        }
        let (above, key) = (
            self.above(receiver, site, address),
            (self.objects().shape(receiver), site.selector),
        );
        if let Some(&action) = self.text.found.get(&key).filter(|_| above.is_none()) {
            return Ok(Target::ByShape(action));
        }
        let found = self.objects().lookup(receiver, site.selector, above);
        let mut is_by_shape = self.objects_mut().watch(receiver, above, found);
        if let Addressee::Resend(_) = site.addressee {
            is_by_shape &= self.objects_mut().watch(receiver, None, None)
                && self.holder_of(receiver, address).is_some();
        }
        let action = match found {
            Some(Found { holder, slot, .. })
                if self.objects().is_integer(receiver)
                    && holder == receiver
                    && slot.name == site.selector =>
            {
                return Ok(Target::Value(
                    self.objects().read(holder, slot).unwrap_or(Value::NIL),
                ));
            }
            Some(found) => self.action(receiver, site, found)?,
            None => match self.missed(&Message {
                receiver,
                site: *site,
                above,
            })? {
                Miss::Assign(name) => self.assignment(receiver, name)?,
                Miss::Answer(constant) => Action::Constant(constant),
                Miss::Handler(selector) => Action::Handler(selector),
            },
        };
        if is_by_shape && found.is_some() && above.is_none() {
            self.text.found.insert(key, action);
        }
        Ok(if is_by_shape {
            Target::ByShape(action)
        } else {
            Target::Once(action)
        })
    }

    fn action(&self, receiver: Value, site: &Site, found: Found) -> Result<Action, Trap> {
        let (slot, ancestor) = (found.slot, found.place.kept);
        if let Some(parent) = found.place.forwarded_to {
            return Ok(Action::Forward(parent));
        }
        Ok(match (slot.content, slot.name != site.selector, ancestor) {
            (Content::Field(index), false, None) => Action::Read(index),
            (Content::Field(index), false, Some(holder)) => Action::ReadIn(holder, index),
            (Content::Field(index), true, None) => Action::Write(index),
            (Content::Field(index), true, Some(holder)) => Action::WriteIn(holder, index),
            (Content::Constant(id) | Content::Parent(id), false, _) => Action::Constant(id),
            (Content::Constant(_) | Content::Parent(_), true, _) => {
                Action::Rewrite(ancestor, site.selector)
            }
            (Content::Method(Method::Code(id)), ..) => self.calling(id, site),
            (Content::Method(Method::Block(id)), ..) => Action::CallBlock(id),
            (Content::Method(Method::Primitive(primitive)), ..) => Action::Primitive(primitive),
            (Content::Method(Method::Query(query)), ..) => Action::Query(query),
            (Content::Method(Method::Invoke), ..)
                if self.objects().block_head(receiver).is_some() =>
            {
                Action::Invoke
            }
            (Content::Method(Method::Invoke), ..) => return Err(self.wrong_arity(receiver, site)),
        })
    }

    fn calling(&self, id: FunctionId, site: &Site) -> Action {
        let function = self.code().function(id);
        assert!(!function.signature.is_block && function.signature.arity == site.arity);
        Action::Call(function.code.start.into())
    }

    fn assignment(&mut self, receiver: Value, name: Symbol) -> Result<Action, Trap> {
        let objects = self.objects_mut();
        if objects.is_integer(receiver) {
            return Ok(Action::Assign(name));
        }
        let shape = objects.shape(receiver);
        if let Some(Content::Field(index)) =
            objects.shapes.slot(shape, name).map(|slot| slot.content)
        {
            return Ok(Action::Write(index));
        }
        if !objects.has_room_for(0) {
            return Err(Trap::Memory);
        }
        let index = objects.shapes.field_counts[shape.index()];
        Ok(Action::Extend(
            index,
            objects
                .shapes
                .with_field(shape, name, crate::Access::Assignable),
        ))
    }

    pub(super) fn wrong_arity(&self, block: Value, site: &Site) -> Trap {
        self.breached(Breach::Arity {
            block,
            selector: site.selector,
        })
        .into()
    }
}
