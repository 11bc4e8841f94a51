//! From a lookup to the action that a send resolves to, and whether that can be cached.

use super::Machine;
use super::quick::Action;
use crate::{
    Access, Address, Addressee, Breach, Content, Found, Function, FunctionId, Message, Method,
    Miss, Site, Symbol, Trap, Value,
};

/// What a send resolves to.
pub(super) enum Target {
    /// An action that is the same for every receiver of this shape.
    ByShape(Action),
    /// An action for this receiver only.
    Once(Action),
    /// Data that an integer was given.
    Value(Value),
}

impl Machine {
    /// The holder whose parents the lookup of the send at `address` starts at, if not at the receiver.
    pub(super) fn super_holder(
        &self,
        receiver: Value,
        site: &Site,
        address: Address,
    ) -> Option<Value> {
        match site.addressee {
            Addressee::Own(_) | Addressee::Other | Addressee::Static(_) | Addressee::Assignee => {
                None
            }
            Addressee::Super(holder) | Addressee::Scope(holder) | Addressee::AssigneeIn(holder) => {
                Some(self.objects().constant(holder))
            }
            Addressee::Resend(holder) => self
                .holder_of(receiver, address)
                .or(Some(self.objects().constant(holder))),
        }
    }

    /// The last of a receiver and its ancestors that has the method which `address` lies in.
    fn holder_of(&self, receiver: Value, address: Address) -> Option<Value> {
        let objects = self.objects();
        let running = &self.code().function_at(address).signature;
        let is_its = |method: &Function| {
            method.signature.home == running.home
                && method
                    .signature
                    .span
                    .range()
                    .contains(&(self.code().mark(address).anchor as usize))
        };
        let is_running = |content: Content| match content {
            Content::Method(Method::Code(id)) => self
                .code()
                .versions(id)
                .any(|version| is_its(self.code().function(version))),
            Content::Method(Method::Deferred(number)) => self
                .code()
                .deferred(number)
                .is_some_and(|id| is_its(self.code().function(id))),
            Content::Method(Method::Block(id)) => self
                .block_function(objects.constant(id))
                .is_some_and(is_its),
            _ => false,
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
            return self
                .call_action(function, site, Access::ReadOnly)
                .map(Target::ByShape);
        }
        let above = self.super_holder(receiver, site, address);
        let key = (self.objects().shape(receiver), site.selector, site.arity);
        let assigns = matches!(
            site.addressee,
            Addressee::Assignee | Addressee::AssigneeIn(_)
        );
        let is_ordinary = above.is_none() && !assigns;
        if let Some(&action) = self.quick_code.found.get(&key).filter(|_| is_ordinary) {
            return Ok(Target::ByShape(action));
        }
        let found = self.objects().lookup(receiver, site.selector, above);
        let mut is_by_shape = self.objects_mut().watch(receiver, above, found);
        if let Addressee::Resend(_) = site.addressee {
            is_by_shape &= self.objects_mut().watch(receiver, None, None)
                && self.holder_of(receiver, address).is_some();
        }
        let action = match found {
            Some(found) if assigns => self.store(receiver, site, found)?,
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
        if is_by_shape && found.is_some() && is_ordinary {
            self.quick_code.found.insert(key, action);
        }
        Ok(if is_by_shape {
            Target::ByShape(action)
        } else {
            Target::Once(action)
        })
    }

    fn action(&mut self, receiver: Value, site: &Site, found: Found) -> Result<Action, Trap> {
        let slot = found.slot;
        let ancestor = found.place.kept;
        if let Some(parent) = found.place.forwarded_to {
            return Ok(Action::Forward(parent));
        }
        let writes = slot.name != site.selector;
        if !matches!(slot.content, Content::Method(_)) && site.arity != u16::from(writes) {
            return Err(self
                .breached(Breach::Arguments {
                    site: *site,
                    takes: None,
                })
                .into());
        }
        Ok(match (slot.content, writes, ancestor) {
            (Content::Field(index), false, None) => Action::Read(index),
            (Content::Field(index), false, Some(holder)) => Action::ReadIn(holder, index),
            (Content::Field(index), true, None) => Action::Write(index),
            (Content::Field(index), true, Some(holder)) => Action::WriteIn(holder, index),
            (Content::Constant(id) | Content::Parent(id), false, _) => Action::Constant(id),
            (Content::Constant(_) | Content::Parent(_), true, _) => {
                Action::Rewrite(ancestor, site.selector)
            }
            (Content::Method(Method::Code(id)), ..) => self.call_action(id, site, slot.access)?,
            (Content::Method(Method::Deferred(number)), ..) => {
                let id = self.compiled(number);
                self.call_action(id, site, slot.access)?
            }
            (Content::Method(Method::Block(id)), ..) => Action::CallBlock(id),
            (Content::Method(Method::Primitive(primitive)), ..) => Action::Primitive(primitive),
            (Content::Method(Method::Invoke), ..)
                if self.objects().block_head(receiver).is_some() =>
            {
                Action::Invoke
            }
            (Content::Method(Method::Invoke), ..) => return Err(self.wrong_arity(receiver, site)),
        })
    }

    fn compiled(&mut self, number: u32) -> FunctionId {
        self.code().deferred(number).unwrap_or_else(|| {
            self.extend(|runtime, image| {
                let function = runtime
                    .compile_deferred(image, number)
                    .expect("the library is well formed");
                image.code.note_deferred(number, function);
                function
            })
        })
    }

    fn call_action(&self, id: FunctionId, site: &Site, access: Access) -> Result<Action, Trap> {
        let function = self.code().function(self.code().latest(id));
        let entry = function.code.start.into();
        let arity = function.signature.arity;
        assert!(!function.signature.is_block);
        let count = |types| {
            self.objects()
                .elements(self.objects().constant(types))
                .map(<[Value]>::len)
        };
        match access {
            _ if arity != site.arity => Err(self
                .breached(Breach::Arguments {
                    site: *site,
                    takes: Some(arity),
                })
                .into()),
            Access::Takes(types) if arity > 0 && count(types) == Some(arity.into()) => {
                Ok(Action::CallTyped(entry, types))
            }
            _ => Ok(Action::Call(entry)),
        }
    }

    /// The action of an assignment to a slot that was found.
    fn store(
        &mut self,
        receiver: Value,
        site: &Site,
        Found { slot, place, .. }: Found,
    ) -> Result<Action, Trap> {
        let (Content::Field(index), Access::Assignable | Access::Typed(_), true) = (
            slot.content,
            slot.access,
            self.objects().can_have_slots(receiver) && !self.objects().nature(receiver).is_exact,
        ) else {
            return Err(self.breached(Breach::Unassignable(slot)).into());
        };
        let ty = if let Access::Typed(ty) = slot.access {
            Some(ty)
        } else {
            None
        };
        let objects = self.objects_mut();
        Ok(match (place.kept, site.addressee) {
            (None, _) => ty.map_or(Action::Write(index), |ty| Action::Store(ty, index)),
            (Some(holder), Addressee::AssigneeIn(_)) => ty
                .map_or(Action::WriteIn(holder, index), |ty| {
                    Action::StoreIn(ty, holder, index)
                }),
            (Some(_), _) => {
                objects.reserve(4096)?;
                let shape = objects.shape(receiver);
                let index = objects.shapes.field_counts[shape.index()];
                let shape = objects.shapes.with_field(shape, slot.name, slot.access);
                ty.map_or(Action::Extend(index, shape), |ty| {
                    Action::StoreNew(ty, index, shape)
                })
            }
        })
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
            objects.shapes.with_field(shape, name, Access::Assignable),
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
