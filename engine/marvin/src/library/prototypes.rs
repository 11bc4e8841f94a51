//! What only a prototype can do: gain and lose slots, and hold indexed elements.

use solide_vm::{
    Access, Answer, Call, ConstantId, Content, Kind, Method, Nature, Objects, Primitive, Slot,
    Symbol, Trap, Value,
};

use super::arrays::{index, out_of_bounds};
use super::objects::name;
use super::strings::symbol;
use super::{Landmark, Primitives};
use crate::describe::brief;
use crate::fault::{self, needs};
use crate::lexer;

pub(super) static CLASSES: &[(&str, Primitives)] = &[(
    "MarvinPrototype",
    &[
        ("clone", Primitive::new(clone)),
        (
            "AddReadSlot:value:",
            Primitive::new(|call| add_data(call, "AddReadSlot:value:", SlotRole::Data, false)),
        ),
        (
            "AddAssignSlot:value:",
            Primitive::new(|call| add_data(call, "AddAssignSlot:value:", SlotRole::Data, true)),
        ),
        (
            "AddParentSlot:value:",
            Primitive::new(|call| add_data(call, "AddParentSlot:value:", SlotRole::Parent, false)),
        ),
        (
            "AddReadWriteParentSlot:value:",
            Primitive::new(|call| {
                add_data(
                    call,
                    "AddReadWriteParentSlot:value:",
                    SlotRole::Parent,
                    true,
                )
            }),
        ),
        ("AddMethodSlot:value:", Primitive::new(add_method)),
        ("RemoveSlot:", Primitive::new(remove)),
        ("slotNames", Primitive::new(slot_names)),
        (
            "size",
            Primitive::new(|call| Ok(Value::count(elements(call.objects, call.operands[0]).len()))),
        ),
        (
            "at:",
            Primitive::new(|call| {
                let elements = elements(call.objects, call.operands[0]);
                Ok(elements[index(call.objects, call.operands, elements.len())?])
            }),
        ),
        ("at:put:", Primitive::new(put_element)),
    ],
)];

/// Takes two prototypes, and gives the first the slots of the second.
pub static ADOPT_SLOTS: Primitive = Primitive::new(|call| {
    adopt(call.objects, call.operands[0], call.operands[1]);
    Ok(call.operands[0])
});

/// The slot of the array that holds a prototype's elements. No program can spell it.
const INDEXED_PART: &str = "indexed part";

#[derive(Clone, Copy)]
enum SlotRole {
    Data,
    Parent,
    Method(Method),
}

/// An object without slots.
pub fn new_prototype(objects: &mut Objects, name: Option<&str>) -> Value {
    blank(objects, name, None)
}

/// An object without slots for a literal of a file. Its clones can be traced back to it.
pub fn new_original(objects: &mut Objects, name: Option<&str>) -> ConstantId {
    let id = objects.keep(Value::NIL);
    let original = blank(objects, name, Some(id));
    objects.set_constant(id, original);
    id
}

fn blank(objects: &mut Objects, name: Option<&str>, origin: Option<ConstantId>) -> Value {
    let name = name.map(|name| objects.intern(name));
    let nature = Nature {
        name,
        is_unique: false,
        origin,
        ..objects.nature(Landmark::Lobby.get(objects))
    };
    let shape = objects.new_shape(Kind::Plain, nature);
    objects.new_object(shape)
}

pub fn is_prototype(objects: &Objects, value: Value) -> bool {
    objects
        .nature(value)
        .last_resort
        .is_some_and(|id| objects.constant(id) == Landmark::PrototypeTraits.get(objects))
}

pub(super) fn adopt(objects: &mut Objects, adopter: Value, template: Value) {
    for slot in objects.slots(template).to_vec() {
        put(
            objects,
            adopter,
            slot.name,
            slot.access,
            contents(objects, template, slot),
        );
    }
}

pub(super) fn clone(call: &mut Call) -> Answer {
    let objects = &mut *call.objects;
    let original = call.operands[0];
    let Some((slot, array)) = indexed_part(objects, original) else {
        return objects.copy(original);
    };
    objects
        .reserve(8 * (2 * elements(objects, original).len() + objects.slots(original).len() + 8))?;
    let copy = objects.copy(original)?;
    let array = objects.copy(array)?;
    objects.write(copy, slot, array);
    Ok(copy)
}

fn add_data(call: &mut Call, selector: &str, holds: SlotRole, is_writable: bool) -> Answer {
    let objects = &mut *call.objects;
    let [object, written, value] = [0, 1, 2].map(|index| call.operands[index]);
    let name = name(objects, selector, written)?;
    if lexer::arity(objects.name(name)) != Some(0) {
        return Err(needs(
            objects,
            selector,
            "an identifier as the slot's name",
            written,
        ));
    }
    let access = if is_writable {
        Access::Writer(objects.intern(&format!("{}:", objects.name(name))))
    } else {
        Access::ReadOnly
    };
    put(objects, object, name, access, (holds, value));
    Ok(object)
}

fn add_method(call: &mut Call) -> Answer {
    const SELECTOR: &str = "AddMethodSlot:value:";
    let objects = &mut *call.objects;
    let [object, written, block] = [0, 1, 2].map(|index| call.operands[index]);
    let name = name(objects, SELECTOR, written)?;
    let arity = lexer::arity(objects.name(name))
        .ok_or_else(|| needs(objects, SELECTOR, "a selector", written))?;
    if objects.block_arity(block) != Some(arity) {
        let what = format!(
            "a block with {} for {}",
            solide_syntax::count(arity, "argument"),
            brief(objects, written)
        );
        return Err(needs(objects, SELECTOR, &what, block));
    }
    let method = Method::Block(objects.hold(block));
    put(
        objects,
        object,
        name,
        Access::ReadOnly,
        (SlotRole::Method(method), block),
    );
    Ok(object)
}

/// Adds a slot, in place of any slot of its name. A method wins over the writer of a data slot.
fn put(
    objects: &mut Objects,
    object: Value,
    name: Symbol,
    access: Access,
    (holds, value): (SlotRole, Value),
) {
    let existing = objects
        .own_slot(object, name)
        .map(|slot| (slot, contents(objects, object, slot)));
    match (existing, holds) {
        // The slot keeps its place, which for a parent is its turn in a lookup.
        (Some((slot, (SlotRole::Parent, _))), SlotRole::Parent) if slot.access == access => {
            return objects.write(object, slot, value);
        }
        (Some((slot, _)), _) => objects.remove_slot(object, slot),
        (None, _) => {}
    }
    match holds {
        SlotRole::Data => objects.add_field(object, name, access, value),
        SlotRole::Method(method) => objects.define(object, name, Content::Method(method)),
        SlotRole::Parent => {
            let content = Content::Parent(objects.hold(value));
            objects.add_slot(
                object,
                Slot {
                    name,
                    content,
                    access,
                },
            );
        }
    }
    if let Some((slot, contents)) = existing.filter(|(slot, _)| slot.name != name) {
        put(objects, object, slot.name, slot.access, contents);
    }
}

fn contents(objects: &Objects, holder: Value, slot: Slot) -> (SlotRole, Value) {
    let holds = match slot.content {
        Content::Field(_) | Content::Constant(_) => SlotRole::Data,
        Content::Parent(_) => SlotRole::Parent,
        Content::Method(method) => SlotRole::Method(method),
    };
    (holds, objects.read(holder, slot).unwrap_or(Value::NIL))
}

fn remove(call: &mut Call) -> Answer {
    let objects = &mut *call.objects;
    let object = call.operands[0];
    let name = name(objects, "RemoveSlot:", call.operands[1])?;
    let Some(slot) = objects
        .own_slot(object, name)
        .filter(|slot| slot.name == name)
    else {
        let message = format!(
            "{} has no slot {} of its own",
            brief(objects, object),
            brief(objects, call.operands[1])
        );
        return Err(fault::new(fault::BAD_ARGUMENT, message).into());
    };
    objects.remove_slot(object, slot);
    Ok(object)
}

fn slot_names(call: &mut Call) -> Answer {
    let objects = &mut *call.objects;
    let names = objects.slots(call.operands[0]).iter().map(|slot| slot.name);
    let names = Vec::from_iter(names.filter(|&name| objects.name(name) != INDEXED_PART));
    let names = Vec::from_iter(names.into_iter().map(|name| symbol(objects, name)));
    Ok(objects.new_array(&names))
}

fn indexed_part(objects: &Objects, object: Value) -> Option<(Slot, Value)> {
    let slot = objects.own_slot(object, objects.symbol(INDEXED_PART)?)?;
    Some((
        slot,
        objects
            .read(object, slot)
            .filter(|&array| objects.elements(array).is_some())?,
    ))
}

fn elements(objects: &Objects, object: Value) -> &[Value] {
    indexed_part(objects, object)
        .and_then(|(_, array)| objects.elements(array))
        .unwrap_or_default()
}

/// Assigns an indexed element. An index past the end makes the indexed part longer.
fn put_element(call: &mut Call) -> Answer {
    let objects = &mut *call.objects;
    let [object, place, value] = [0, 1, 2].map(|index| call.operands[index]);
    let length = place
        .as_small()
        .and_then(|place| usize::try_from(place).ok())
        .filter(|&place| place > 0);
    let length = length.ok_or_else(|| -> Trap {
        out_of_bounds(objects, call.operands, elements(objects, object).len())
    })?;
    let array = match indexed_part(objects, object) {
        Some((slot, array)) => {
            let array = objects.lengthened(array, length)?;
            objects.write(object, slot, array);
            array
        }
        None => {
            let array = objects.empty_array(length)?;
            let name = objects.intern(INDEXED_PART);
            put(
                objects,
                object,
                name,
                Access::ReadOnly,
                (SlotRole::Data, array),
            );
            array
        }
    };
    objects.elements_mut(array).expect("it is an array")[length - 1] = value;
    Ok(value)
}
