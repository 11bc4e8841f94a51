//! Setting a variable, a slot or an element, by the rules of the program's language.

use solide_engine::vm::{
    Access, Activation, Change, ConstantId, Content, Location, Machine, Role, Slot, Value,
};

use crate::inspect::outline::Seat;

/// A place that waits for the value of an evaluation.
pub(crate) struct Setting {
    /// The object that has the place, or a variable's type.
    kept: ConstantId,
    target: Target,
}

#[derive(Clone, Copy)]
enum Target {
    Variable(Activation, Location),
    Slot(Slot),
    /// An ancestor's slot, of which the object gets its own.
    Inherited(Slot),
    Element(usize),
}

impl Setting {
    /// How a seat is set, if it may be.
    pub fn of(machine: &mut Machine, activation: Activation, seat: Seat) -> Result<Self, String> {
        let (object, target, change) = match seat {
            Seat::Nowhere => {
                return Err(
                    "only a slot, an element, or a variable that has a value can be set".into(),
                );
            }
            Seat::Variable(_, Role::Receiver, _) => {
                return Err("the receiver cannot be changed".into());
            }
            Seat::Variable(Location::Captured(_), ..) => {
                return Err("the block has only a copy of it; set it in its own frame".into());
            }
            Seat::Variable(location, _, ty) => (ty, Target::Variable(activation, location), None),
            Seat::Slot(holder, slot) => (holder, Target::Slot(slot), Some(Change::Write(slot))),
            Seat::Inherited(heir, slot) => (heir, Target::Inherited(slot), Some(Change::Add)),
            Seat::Element(whole, at) => (whole, Target::Element(at), Some(Change::WriteElement)),
        };
        change.map_or(Ok(()), |change| machine.permits(object, change))?;
        let kept = machine.objects_mut().keep(object);
        Ok(Self { kept, target })
    }

    /// What the place would hold of a value, or why it cannot.
    pub fn admit(&self, machine: &mut Machine, value: Value) -> Result<Value, String> {
        const CHANGED: &str = "the expression has changed the place that it was to set";
        let (objects, runtime) = (machine.objects(), machine.runtime());
        let object = objects.constant(self.kept);
        let ty = match self.target {
            Target::Variable(..) => object,
            Target::Slot(slot) if !objects.slots(object).contains(&slot) => {
                return Err(CHANGED.into());
            }
            Target::Inherited(slot) if objects.own_slot(object, slot.name).is_some() => {
                return Err(CHANGED.into());
            }
            Target::Slot(slot) | Target::Inherited(slot) => match (slot.content, slot.access) {
                (Content::Parent(_), _) => {
                    return machine
                        .permits(object, Change::Parent(value))
                        .map(|()| value);
                }
                (_, Access::Typed(ty)) => objects.constant(ty),
                _ => Value::NIL,
            },
            Target::Element(index) => {
                let (array, ty) = elements_of(machine, object);
                let elements = objects.elements(array).unwrap_or_default();
                elements.get(index).map(|_| ty).ok_or(CHANGED)?
            }
        };
        runtime.convert(machine.objects_mut(), value, ty)
    }

    /// Puts a value that was admitted in its place, if there is one.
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
            Target::Element(index) => {
                let (array, _) = elements_of(machine, object);
                let elements = machine.objects_mut().elements_mut(array);
                elements.expect("it was admitted")[index] = value;
            }
        }
    }
}

/// The array that has an object's elements, and their type.
fn elements_of(machine: &Machine, object: Value) -> (Value, Value) {
    let grid = machine.runtime().grid(machine.objects(), object);
    grid.map_or((object, Value::NIL), |grid| (grid.elements, grid.ty))
}
