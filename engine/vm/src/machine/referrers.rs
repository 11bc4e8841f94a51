//! Finding what refers to an object.

use rustc_hash::FxHashSet;

use super::Machine;
use crate::{Activation, Grid, Register, Symbol, Value, Variable};

/// A place that holds a given value.
#[derive(Clone, Debug)]
pub enum Referrer {
    /// A register of a frame, with its variable's name if it has one.
    Frame(Activation, Register, Option<String>),
    /// A slot of an object.
    Slot(Value, Symbol),
    /// An element of an array, counted from 0.
    Element(Value, usize),
    /// An element of a [`Grid`](crate::Grid), by its row and column, counted from 0.
    Cell(Value, [usize; 2]),
    /// A variable that a block has captured.
    Capture(Value, String),
}

impl Machine {
    /// The frames of the shown task that hold `target`, innermost first.
    pub fn referring_frames(&self, target: Value) -> impl Iterator<Item = Referrer> {
        let is_target = move |value: Value| self.objects().identical(value, target);
        (1..=self.depth())
            .rev()
            .filter(move |&depth| self.held_in(depth).any(is_target))
            .flat_map(move |depth| {
                let found = self.registers(depth).filter(move |&(_, variable, value)| {
                    is_target(value) && !variable.is_some_and(Variable::is_hidden)
                });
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
            })
    }

    /// The live objects that hold `target`.
    pub fn referring_objects(&self, target: Value) -> impl Iterator<Item = Referrer> {
        let objects = self.objects();
        let is_target = move |value: Value| objects.identical(value, target);
        let grid = move |object| self.state.runtime.grid(objects, object);
        let mut holders = objects.reachable_from(self.held()).objects;
        // No program sees the array of a grid, or that of a method's types.
        let signatures = objects.constants.signatures.values();
        let unseen: FxHashSet<_> = (holders.iter())
            .filter_map(|&holder| Some(grid(holder)?.elements))
            .chain(signatures.map(|&id| objects.constant(id)))
            .collect();
        holders.retain(|holder| !unseen.contains(holder));
        holders.into_iter().flat_map(move |holder| {
            let slots = (objects.slots(holder).iter())
                .filter(move |&&slot| objects.read(holder, slot).is_some_and(is_target))
                .map(move |slot| Referrer::Slot(holder, slot.name));
            let grid = grid(holder);
            let elements = objects.elements(grid.map_or(holder, |grid| grid.elements));
            let elements = (elements.unwrap_or_default().iter().enumerate())
                .filter(move |&(_, &element)| is_target(element))
                .map(move |(index, _)| match grid {
                    Some(Grid { columns, .. }) => {
                        Referrer::Cell(holder, [index / columns, index % columns])
                    }
                    None => Referrer::Element(holder, index),
                });
            let captures = self
                .block_variables(holder)
                .filter(move |&(variable, value)| is_target(value) && !variable.is_hidden())
                .map(move |(variable, _)| Referrer::Capture(holder, variable.name.clone()));
            slots.chain(elements).chain(captures)
        })
    }

    /// What the frames of all tasks hold.
    pub(super) fn held(&self) -> impl Iterator<Item = Value> {
        (1..=self.depth())
            .rev()
            .flat_map(|depth| self.held_in(depth))
            .chain(self.state.tasks.held())
    }

    fn held_in(&self, depth: usize) -> impl Iterator<Item = Value> {
        self.live_registers(depth)
            .map(move |register| self.register(depth, register))
    }
}
