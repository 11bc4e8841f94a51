//! Setting a variable, a slot or an element, by the rules of the program's language.

use solide_engine::vm::{
    Activation, Change, ConstantId, Content, Location, Machine, Role, Slot, Value,
};

use crate::inspect::outline::Storage;
use crate::inspect::types::type_of_slot;

/// A place that waits for the value of an evaluation.
pub(crate) struct PendingWrite {
    /// The object that has the place, or a variable's type.
    kept: ConstantId,
    target: Target,
}

#[derive(Clone, Copy)]
enum Target {
    Variable(Activation, Location),
    Slot(Slot),
    /// An ancestor's slot, of which the object gets its own copy.
    Inherited(Slot),
    Element(usize),
    /// A variable that lies in an array, at this index and with this type.
    Shared(usize, ConstantId),
}

impl PendingWrite {
    /// The write to a piece of storage, if the language allows it.
    pub fn of(
        machine: &mut Machine,
        activation: Activation,
        storage: Storage,
    ) -> Result<Self, String> {
        let (object, target, change) = match storage {
            Storage::Nowhere => {
                return Err(
                    "only a slot, an element, or a variable that has a value can be set".into(),
                );
            }
            Storage::Variable(_, Role::Receiver, _) => {
                return Err("the receiver cannot be changed".into());
            }
            Storage::Variable(Location::Captured(_), ..) => {
                return Err("the block has only a copy of it; set it in its own frame".into());
            }
            Storage::Variable(location, _, ty) => {
                (ty, Target::Variable(activation, location), None)
            }
            Storage::Shared(array, at, ty) => (
                array,
                Target::Shared(at, machine.objects_mut().pin(ty)),
                None,
            ),
            Storage::Slot(holder, slot) => (holder, Target::Slot(slot), Some(Change::Write(slot))),
            Storage::Inherited(heir, slot) => (heir, Target::Inherited(slot), Some(Change::Add)),
            Storage::Element(whole, at) => (whole, Target::Element(at), Some(Change::WriteElement)),
        };
        change.map_or(Ok(()), |change| machine.permits(object, change))?;
        let kept = machine.objects_mut().keep(object);
        Ok(Self { kept, target })
    }

    /// The value as the place would hold it, or why the place cannot hold it.
    pub fn convert_value(&self, machine: &mut Machine, value: Value) -> Result<Value, String> {
        const CHANGED: &str = "the expression has changed the place that it was to set";
        let objects = machine.objects();
        let runtime = machine.runtime();
        let object = objects.constant(self.kept);
        let is_there = match self.target {
            Target::Variable(..) | Target::Shared(..) => true,
            Target::Slot(slot) => objects.slots(object).contains(&slot),
            Target::Inherited(slot) => objects.own_slot(object, slot.name).is_none(),
            Target::Element(index) => objects
                .elements(elements_of(machine, object).0)
                .is_some_and(|elements| index < elements.len()),
        };
        match self.target {
            _ if !is_there => Err(CHANGED.into()),
            Target::Slot(slot) if matches!(slot.content, Content::Parent(_)) => machine
                .permits(object, Change::Parent(value))
                .map(|()| value),
            _ => {
                let ty = self.ty(machine);
                runtime.convert(machine.objects_mut(), value, ty)
            }
        }
    }

    /// The place's type, or nil.
    pub fn ty(&self, machine: &Machine) -> Value {
        let objects = machine.objects();
        match self.target {
            Target::Variable(..) => objects.constant(self.kept),
            Target::Shared(_, ty) => objects.constant(ty),
            Target::Slot(slot) | Target::Inherited(slot) => type_of_slot(objects, slot),
            Target::Element(_) => elements_of(machine, objects.constant(self.kept)).1,
        }
    }

    /// Puts a value that was converted in its place, if there is one.
    pub fn finish(self, machine: &mut Machine, value: Option<Value>) {
        let object = machine.objects().constant(self.kept);
        machine.objects_mut().release(self.kept);
        let Some(value) = value else {
            return;
        };
        match self.target {
            Target::Variable(activation, location) => {
                machine.set_variable(activation, location, value);
            }
            Target::Slot(slot) => machine.objects_mut().write(object, slot, value),
            Target::Inherited(Slot { name, access, .. }) => {
                machine.objects_mut().add_field(object, name, access, value);
            }
            Target::Element(index) | Target::Shared(index, _) => {
                let (array, _) = elements_of(machine, object);
                let elements = machine.objects_mut().elements_mut(array);
                elements.expect("it was admitted")[index] = value;
            }
        }
    }
}

/// The array that has an object's elements, and their type.
pub(crate) fn elements_of(machine: &Machine, object: Value) -> (Value, Value) {
    let objects = machine.objects();
    let runtime = machine.runtime();
    match runtime.grid(objects, object) {
        Some(grid) => (grid.elements, grid.ty),
        None => (
            object,
            runtime.element_type(objects, object).unwrap_or(Value::NIL),
        ),
    }
}
