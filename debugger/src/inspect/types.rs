//! The types of variables, slots and arguments, in a language that has them.

use solide_engine::vm::{Access, Declared, Objects, Slot, Value, Variable};

use super::Inspector;

/// The type of what a slot holds, or nil.
pub(crate) fn type_of_slot(objects: &Objects, slot: Slot) -> Value {
    match slot.access {
        Access::Typed(ty) => objects.constant(ty),
        _ => Value::NIL,
    }
}

impl Inspector<'_> {
    /// What a program would call a type. Nil, which stands for any, has no name.
    pub(super) fn type_name(&mut self, ty: Value) -> String {
        if ty == Value::NIL {
            return String::new();
        }
        let objects = self.machine.objects();
        let globals = self.machine.objects().globals();
        let global = || {
            let mut slots = objects.slots(globals).iter();
            let slot = slots.find(|&&slot| objects.read(globals, slot) == Some(ty))?;
            Some(objects.name(slot.name))
        };
        let name = objects.proper_name(ty).or_else(global);
        name.map_or_else(|| self.label(ty), String::from)
    }

    /// The type of a data slot, or those of a method's arguments in parentheses.
    pub(super) fn slot_type(&mut self, access: Access) -> String {
        let objects = self.machine.objects();
        match access {
            Access::Typed(ty) => self.type_name(objects.constant(ty)),
            Access::Takes(types) => {
                let types = objects
                    .elements(objects.constant(types))
                    .unwrap_or_default();
                let names = Vec::from_iter(types.iter().map(|&ty| self.type_name(ty)));
                format!("({})", names.join(", "))
            }
            Access::ReadOnly | Access::Assignable | Access::Writer(_) => String::new(),
        }
    }

    /// A variable's type, or nil, and the name of the type. `visible` are the variables around it,
    /// with their values, innermost first.
    pub(super) fn variable_type(
        &mut self,
        variable: &Variable,
        visible: &[(&Variable, Option<Value>)],
    ) -> (Value, String) {
        let objects = self.machine.objects();
        let ty = match variable.declared {
            None => None,
            Some(Declared::Constant(ty) | Declared::Through(ty)) => Some(objects.constant(ty)),
            Some(Declared::Beside) => {
                let name = Variable::type_name(&variable.name);
                let is_beside =
                    |other: &Variable| other.name == name && other.scope == variable.scope;
                let beside = visible.iter().find(|(other, _)| is_beside(other));
                beside.and_then(|&(_, ty)| ty)
            }
            Some(Declared::Written(span)) => {
                let text = self.machine.code().sources.text(span);
                let global = objects.read_named(objects.globals(), text);
                return (global.unwrap_or(Value::NIL), text.into());
            }
        };
        let ty = ty.unwrap_or(Value::NIL);
        (ty, self.type_name(ty))
    }
}
