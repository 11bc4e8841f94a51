//! Finding what refers to an object.

use super::Machine;
use crate::{Activation, Register, Symbol, Value};

/// A place that holds a given value.
#[derive(Clone, Debug)]
pub enum Referrer {
    /// A register of a frame, with its variable's name if it has one.
    Frame(Activation, Register, Option<String>),
    /// A slot of an object.
    Slot(Value, Symbol),
    /// An element of an array, counted from 0.
    Element(Value, usize),
    /// A variable that a block has captured.
    Capture(Value, String),
}

impl Machine {
    /// The frames, innermost first, and then the live objects that hold `target`.
    pub fn referrers(&self, target: Value) -> impl Iterator<Item = Referrer> {
        let objects = self.objects();
        let is_target = move |value: Value| objects.identical(value, target);
        let held = move |depth| {
            self.live_registers(depth)
                .map(move |register| self.register(depth, register))
        };
        let depths = (1..=self.depth()).rev();
        let frames = depths
            .clone()
            .filter(move |&depth| held(depth).any(is_target))
            .flat_map(move |depth| {
                let found = self
                    .registers(depth)
                    .filter(move |&(.., value)| is_target(value));
                found.filter_map(move |(register, variable, _)| {
                    let owns = |activation: &Activation| {
                        variable.is_none_or(|v| v.scope == self.mark(*activation).scope)
                    };
                    let activation = self.activations_in(depth).find(owns)?;
                    Some(Referrer::Frame(
                        activation,
                        register,
                        variable.map(|variable| variable.name.clone()),
                    ))
                })
            });
        let holders =
            objects
                .reach(depths.flat_map(held))
                .objects
                .into_iter()
                .flat_map(move |holder| {
                    let slots = objects
                        .slots(holder)
                        .iter()
                        .filter(move |&&slot| objects.read(holder, slot).is_some_and(is_target));
                    let elements = objects
                        .elements(holder)
                        .unwrap_or_default()
                        .iter()
                        .enumerate();
                    let elements = elements.filter(move |&(_, &element)| is_target(element));
                    let captures = self
                        .block_variables(holder)
                        .filter(move |&(_, value)| is_target(value));
                    (slots.map(move |slot| Referrer::Slot(holder, slot.name)))
                        .chain(elements.map(move |(index, _)| Referrer::Element(holder, index)))
                        .chain(captures.map(move |(variable, _)| {
                            Referrer::Capture(holder, variable.name.clone())
                        }))
                });
        frames.chain(holders)
    }
}
