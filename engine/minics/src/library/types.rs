//! Types as objects of the machine, and how values are kept.
//!
//! ```text
//! a Square ─class*→ Square ─base*→ Shape ─base*→ object
//! a Square[] ─class*→ Square[] ─base*→ Shape[] ─base*→ object[] ─base*→ Array
//! ```
//!
//! A class holds its methods, constants and static fields. Integers, chars and enums are the
//! machine's integers, and floats its floats; only a box of one has a class.

use solide_vm::{Access, Content, Integer, Kind, Nature, Objects, Slot, Value};

use crate::constant::Constant;
use crate::decimal::Decimal;
use crate::model::{ClassId, Evaluation, Model, Ty};

// The landmarks. Then come the classes, and an instance of each.
const GLOBALS: usize = 0;
/// The landmark that has an instance of each array type, and the string literals, by name.
const REGISTRY: usize = 1;
const DECIMAL: usize = 2;
const CLASSES: usize = 3;
const ELEMENT_TYPE: &str = "element type";

pub fn install(objects: &mut Objects, model: &Model) {
    let globals = objects.new_named("the types");
    let registry = objects.new_named("the registry");
    let shape = objects.new_shape(Kind::Plain, Nature::default());
    let decimal = objects.new_object(shape);
    ["low bits", "high bits"]
        .into_iter()
        .for_each(|name| add_field(objects, decimal, name, Access::ReadOnly, Value::count(0)));
    [globals, registry, decimal]
        .into_iter()
        .for_each(|landmark| objects.add_landmark(landmark));
    let classes = Vec::from_iter(
        model
            .classes
            .iter()
            .map(|class| objects.new_named(&class.name)),
    );
    let ids = || (0..classes.len()).map(ClassId);
    for id in ids() {
        if let Some(base) = model[id].base {
            define(
                objects,
                classes[id.0],
                "base*",
                Content::Parent,
                classes[base.0],
            );
        }
        if !model[id].is_library {
            define(
                objects,
                objects.landmark(GLOBALS),
                &model[id].name,
                Content::Constant,
                classes[id.0],
            );
        }
        let kind = if model.is_value_type(Ty::Class(id)) {
            Kind::Boxed
        } else if Ty::Class(id) == Ty::STRING {
            Kind::String
        } else {
            Kind::Plain
        };
        let name = objects.intern("class*");
        let parent = objects.pin(classes[id.0]);
        let shape = objects.child_shape(kind, Nature::default(), name, parent);
        objects.set_literal_shape(shape);
        let instance = match kind {
            Kind::Boxed => objects.new_box(shape, Value::NIL),
            Kind::String => objects.new_string(""),
            _ => objects.new_object(shape),
        };
        [classes[id.0], instance]
            .into_iter()
            .for_each(|landmark| objects.add_landmark(landmark));
    }
    ids().for_each(|id| add_fields(objects, model, id));
}

fn add_fields(objects: &mut Objects, model: &Model, id: ClassId) {
    for owner in Vec::from_iter(model.lineage(id)).into_iter().rev() {
        for field in model[owner]
            .fields
            .iter()
            .map(|&field| &model[field])
            .filter(|field| owner == id || !field.header.is_static)
        {
            let name = &field.header.name;
            let ty = of(objects, model, field.header.ty);
            let access = objects.typed(ty);
            let holder = if field.header.is_static {
                class(objects, id)
            } else {
                model_of(objects, model, Ty::Class(id))
            };
            if let Some(Evaluation::Done(constant)) = &field.constant {
                let name = objects.intern(name);
                let value = value_of(objects, constant);
                let content = Content::Constant(objects.keep(value));
                objects.add_slot(
                    holder,
                    Slot {
                        name,
                        content,
                        access,
                    },
                );
            } else {
                let value = value_of(objects, &model.default_value(field.header.ty));
                add_field(objects, holder, name, access, value);
            }
        }
    }
    if model[id].preparation.is_some() {
        add_field(
            objects,
            class(objects, id),
            "is initialised",
            Access::ReadOnly,
            Value::FALSE,
        );
    }
}

#[inline]
pub fn class(objects: &Objects, class: ClassId) -> Value {
    objects.landmark(CLASSES + 2 * class.0)
}

/// The object that a type is.
pub fn of(objects: &mut Objects, model: &Model, ty: Ty) -> Value {
    let instance = model_of(objects, model, ty);
    objects.parents(instance).next().unwrap_or(Value::NIL)
}

/// An instance or a box to make others like. An array type is made when it is first needed.
pub fn model_of(objects: &mut Objects, model: &Model, ty: Ty) -> Value {
    let (element, rank) = match ty {
        Ty::Class(class) => return objects.landmark(CLASSES + 2 * class.0 + 1),
        Ty::Array(element, rank) => (element, rank),
        _ => return Value::NIL,
    };
    let key = format!("{} of rank {rank}", element.0);
    objects
        .read_named(objects.landmark(REGISTRY), &key)
        .unwrap_or_else(|| {
            let wider = model[element]
                .base
                .filter(|_| model.is_reference_type(Ty::Class(element)))
                .map_or(Ty::ARRAY, |base| Ty::Array(base, rank));
            let base = solide_syntax::descend(|| of(objects, model, wider));
            let own = objects.new_named(&model.name_of(ty));
            define(objects, own, "base*", Content::Parent, base);
            define(
                objects,
                own,
                ELEMENT_TYPE,
                Content::Constant,
                class(objects, element),
            );
            let instance = objects.new_array(&[]);
            define(objects, instance, "class*", Content::Parent, own);
            (0..rank).filter(|_| rank > 1).for_each(|dimension| {
                add_field(
                    objects,
                    instance,
                    &format!("length {dimension}"),
                    Access::ReadOnly,
                    Value::count(0),
                )
            });
            define(
                objects,
                objects.landmark(REGISTRY),
                &key,
                Content::Constant,
                instance,
            );
            instance
        })
}

/// The one string of a literal.
pub fn interned(objects: &mut Objects, text: &str) -> Value {
    let symbol = objects.intern(text);
    let shape = objects.shape(objects.landmark(CLASSES + 3));
    objects.symbol_object(symbol, shape)
}

pub fn element_type(objects: &Objects, array: Value) -> Option<Value> {
    objects
        .elements(array)
        .and(objects.read_named(objects.parents(array).next()?, ELEMENT_TYPE))
}

/// The length of each of an array's dimensions.
#[inline]
pub fn lengths(objects: &Objects, array: Value) -> impl Iterator<Item = usize> {
    let only = objects
        .elements(array)
        .filter(|_| objects.field(array, 0).is_none())
        .map(<[Value]>::len);
    only.into_iter().chain(
        (0..)
            .map_while(move |index| objects.field(array, index)?.as_small())
            .map(|length| length as usize),
    )
}

pub fn is_enum(objects: &Objects, ty: Value) -> bool {
    Ty::ENUM
        .class()
        .is_some_and(|base| objects.parents(ty).next() == Some(class(objects, base)))
}

/// The name of an enum's member that has a value. Of several such members, it is the one that
/// Mono's search finds.
pub fn member_name(objects: &Objects, ty: Value, value: Value) -> Option<&str> {
    let member = |&slot: &Slot| Some((objects.read(ty, slot)?.as_small()? as u64, slot.name));
    let mut members = Vec::from_iter(objects.slots(ty).iter().filter_map(member));
    members.sort_by_key(|&(value, _)| value);
    let mut rest = &members[..];
    let sought = value.as_small()? as u64;
    loop {
        let middle = rest.len().checked_sub(1)? / 2;
        rest = match rest[middle] {
            (value, name) if value == sought => return Some(objects.name(name)),
            (value, _) if value < sought => &rest[middle + 1..],
            _ => &rest[..middle],
        };
    }
}

#[inline]
pub fn value_of(objects: &mut Objects, constant: &Constant) -> Value {
    match *constant {
        Constant::Null => Value::NIL,
        Constant::Bool(truth) => Value::boolean(truth),
        Constant::Integer(integer) => objects.new_integer(Integer::Small(integer)),
        Constant::Real(float) => objects.new_float(float),
        Constant::Text(ref text) => objects.new_string(text),
        Constant::Decimal(Decimal { digits, scale }) => {
            let parts = [
                (digits & ((1 << 48) - 1)) as i64,
                ((digits >> 48) as i64) << 5 | i64::from(scale),
            ];
            objects.instantiate(
                objects.landmark(DECIMAL),
                parts.map(|part| Value::small(part).unwrap_or(Value::NIL)),
            )
        }
    }
}

/// The value of a simple type, or null.
#[inline]
pub fn constant_of(objects: &Objects, value: Value) -> Option<Constant> {
    let part = |index| objects.field(value, index)?.as_small();
    Some(match value {
        _ if let Some(integer) = value.as_small() => Constant::Integer(integer),
        _ if let Some(float) = objects.float(value) => Constant::Real(float),
        Value::NIL => Constant::Null,
        Value::TRUE | Value::FALSE => Constant::Bool(value == Value::TRUE),
        _ if objects.shape(value) == objects.shape(objects.landmark(DECIMAL)) => {
            Constant::Decimal(Decimal {
                digits: i128::from(part(1)? >> 5) << 48 | i128::from(part(0)?),
                scale: (part(1)? & 31) as u32,
            })
        }
        _ => Constant::Integer(objects.integer(value)?.into_big().try_into().ok()?),
    })
}

fn define(
    objects: &mut Objects,
    holder: Value,
    name: &str,
    content: fn(solide_vm::ConstantId) -> Content,
    value: Value,
) {
    let name = objects.intern(name);
    let id = objects.pin(value);
    objects.define(holder, name, content(id));
}

fn add_field(objects: &mut Objects, holder: Value, name: &str, access: Access, value: Value) {
    let name = objects.intern(name);
    objects.add_field(holder, name, access, value);
}

/// A box of a type, if that is a value type.
pub fn box_of(objects: &Objects, ty: Value) -> Option<Value> {
    let id = (0..).map(ClassId).find(|&id| class(objects, id) == ty)?;
    Some(objects.landmark(CLASSES + 2 * id.0 + 1))
        .filter(|&model| objects.shape(model).kind() == Kind::Boxed)
}
