//! Variables that hold a reference, and are shown as what it leads to.

use solide_engine::vm::{Activation, Declared, Referent, Value, Variable};

use super::Inspector;
use super::outline::Storage;

/// What a reference leads to.
pub(super) struct Followed {
    pub value: Value,
    pub storage: Storage,
    /// The place in words; empty for a local that holds the reference to itself.
    pub place: String,
}

impl Inspector<'_> {
    /// What a variable of the type `ty` refers to; `None` unless it holds a reference.
    pub(super) fn follow(
        &mut self,
        activation: Activation,
        variable: &Variable,
        ty: Value,
    ) -> Option<Followed> {
        let machine = self.machine;
        let objects = self.machine.objects();
        let reference = machine
            .variable(activation, variable)
            .filter(|_| is_reference(variable))?;
        let element = |array, index| objects.elements(array)?.get(index).copied();
        let (value, storage, place) = match machine.runtime().referent(objects, reference)? {
            Referent::Variable(name, array, index) => (
                element(array, index)?,
                Storage::Shared(array, index, ty),
                self.qualified_name(activation, reference, &name),
            ),
            Referent::Element(array, index) => (
                element(array, index)?,
                Storage::Element(array, index),
                format!(
                    "{} of {}",
                    self.element_name(array, index),
                    self.label(array)
                ),
            ),
            Referent::Slot(holder, slot) => (
                objects.read(holder, slot)?,
                Storage::Slot(holder, slot),
                format!("{} of {}", objects.name(slot.name), self.label(holder)),
            ),
        };
        Some(Followed {
            value,
            storage,
            place,
        })
    }

    /// A variable's name with the name of its frame: the outermost of the callers that have passed
    /// the reference on.
    fn qualified_name(&self, activation: Activation, reference: Value, name: &str) -> String {
        const FARTHEST: usize = 1000;
        let machine = self.machine;
        let holds_it = |&caller: &Activation| {
            let mut variables = machine.code().variables_at(caller.address).into_iter();
            variables.any(|variable| machine.variable(caller, variable) == Some(reference))
        };
        let callers = (1..activation.depth)
            .rev()
            .filter_map(|depth| machine.activations_in(depth).next());
        match callers
            .take_while(holds_it)
            .take(FARTHEST + 1)
            .enumerate()
            .last()
        {
            None => String::new(),
            Some((FARTHEST, _)) => format!("{name} in a distant caller"),
            Some((_, owner)) => format!("{name} in {}", machine.name(owner)),
        }
    }
}

fn is_reference(variable: &Variable) -> bool {
    matches!(variable.declared, Some(Declared::Through(_)))
}
