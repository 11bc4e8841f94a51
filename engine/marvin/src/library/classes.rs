//! Classes as objects of the VM.
//!
//! ```text
//! an Array ─class*→ Array ─superclass*→ SequenceableCollection ⋯ and last of all, Object
//! Array ─class*→ Array class ─superclass*→ Collection class ─superclass*→ Class
//! ```
//!
//! The first `Array` holds the methods, and no program can reach it. The second is what the name
//! stands for: it has the first in `_traits`, and in `_model` an instance to copy. Object is no
//! parent but the last resort, so that what all objects understand is never forwarded.

use solide_vm::{Access, ConstantId, Content, Kind, Nature, Objects, ShapeId, Symbol, Value};

use super::{Definition, Landmark, define, library_constant};
use crate::ast::SlotKind;

/// Makes the classes without their methods, the lobby, and the other landmarks.
pub(super) fn make_all<'a>(
    objects: &mut Objects,
    definitions: impl Iterator<Item = &'a Definition<'a>>,
) {
    let object = objects.new_named("Object");
    let globals = objects.new_named("the globals");
    let object = objects.keep(object);
    // MarvinPrototype is a last resort itself, so it has Object as a parent.
    let prototype = new_traits(
        objects,
        "MarvinPrototype",
        Some(objects.constant(object)),
        object,
    );
    let class = new_traits(objects, "Class", None, object);
    let nature = Nature {
        name: Some(objects.intern("lobby")),
        is_unique: true,
        last_resort: Some(objects.keep(prototype)),
        ..Nature::default()
    };
    let shape = objects.new_shape(Kind::Plain, nature);
    let [lobby, original] = [(); 2].map(|()| objects.new_object(shape));
    for (name, value) in [
        ("nil", Value::NIL),
        ("true", Value::TRUE),
        ("false", Value::FALSE),
        ("lobby", lobby),
    ] {
        define_constant(objects, lobby, name, value);
    }
    [lobby, globals, original, prototype]
        .into_iter()
        .for_each(|landmark| objects.add_landmark(landmark));
    for definition in definitions.filter(|definition| definition.name != "lobby") {
        let superclass = definition.superclass.map(|name| named(objects, name));
        let traits = match definition.name {
            "Object" => objects.constant(object),
            "MarvinPrototype" => prototype,
            "Class" => class,
            name => new_traits(
                objects,
                name,
                superclass.map(|class| part(objects, class, "_traits")),
                object,
            ),
        };
        let mut side = superclass.map_or(class, |class| part(objects, class, "class*"));
        if !definition.side.is_empty() {
            side = new_traits(
                objects,
                &format!("{} class", definition.name),
                Some(side),
                object,
            );
        }
        let fields = definition
            .slots
            .iter()
            .filter(|slot| matches!(&slot.kind, SlotKind::Data(data) if data.writer.is_some()));
        let fields = Vec::from_iter(fields.map(|slot| slot.name.text.as_str()));
        new_class(objects, [traits, side], superclass, &fields, object);
    }
    set_literal_shapes(objects);
}

/// A subclass that adds nothing but its name, under which it becomes a global.
pub(super) fn subclass(objects: &mut Objects, superclass: Value, name: &str) -> Option<Value> {
    let object = objects.nature(superclass).last_resort?;
    let parent = objects.read_named(superclass, "_traits")?;
    let side = objects.read_named(superclass, "class*")?;
    let traits = new_traits(objects, name, Some(parent), object);
    Some(new_class(
        objects,
        [traits, side],
        Some(superclass),
        &[],
        object,
    ))
}

/// The objects that get the methods of a class's instances, and those of the class itself.
pub(super) fn holders(objects: &Objects, name: &str) -> [Value; 2] {
    if name == "lobby" {
        return [Landmark::Lobby.get(objects); 2];
    }
    ["_traits", "class*"].map(|slot| part(objects, named(objects, name), slot))
}

pub(super) fn name_for_images<'a>(
    objects: &mut Objects,
    definitions: impl Iterator<Item = &'a Definition<'a>>,
) {
    let mut all = vec![
        ("the lobby".into(), Landmark::Lobby.get(objects)),
        ("the globals".into(), Landmark::Globals.get(objects)),
    ];
    for Definition { name, side, .. } in definitions.filter(|definition| definition.name != "lobby")
    {
        let holders = holders(objects, name);
        all.extend([
            (name.to_string(), named(objects, name)),
            (format!("{name} traits"), holders[0]),
        ]);
        all.extend((!side.is_empty()).then(|| (format!("{name} class"), holders[1])));
    }
    objects.name_library(all);
}

pub(super) fn set_global(objects: &mut Objects, name: Symbol, value: Value) {
    match super::global(objects, name) {
        Some(id) => objects.set_constant(id, value),
        None => {
            let content = Content::Constant(objects.keep(value));
            objects.define(Landmark::Globals.get(objects), name, content);
        }
    }
}

fn new_traits(
    objects: &mut Objects,
    name: &str,
    parent: Option<Value>,
    object: ConstantId,
) -> Value {
    let nature = Nature {
        name: Some(objects.intern(name)),
        is_unique: true,
        last_resort: Some(object),
        ..Nature::default()
    };
    let shape = match parent {
        Some(parent) => shape_under(objects, Kind::Plain, nature, "superclass*", parent),
        None => objects.new_shape(Kind::Plain, nature),
    };
    objects.new_object(shape)
}

fn new_class(
    objects: &mut Objects,
    [traits, side]: [Value; 2],
    superclass: Option<Value>,
    fields: &[&str],
    object: ConstantId,
) -> Value {
    let name = objects.nature(traits).name.expect("traits have a name");
    let nature = Nature {
        name: Some(name),
        is_unique: true,
        last_resort: Some(object),
        is_forwarded_to: true,
        is_exact: false,
        origin: None,
    };
    let shape = shape_under(objects, Kind::Plain, nature, "class*", side);
    let class = objects.new_object(shape);
    let shape = shape_under(
        objects,
        Kind::Plain,
        Nature {
            is_unique: false,
            ..nature
        },
        "class*",
        traits,
    );
    let model = objects.new_object(shape);
    let inherited = superclass.map_or(Vec::new(), |class| {
        objects.slots(part(objects, class, "_model"))[1..].to_vec()
    });
    inherited
        .into_iter()
        .for_each(|slot| objects.add_field(model, slot.name, slot.access, Value::NIL));
    for field in fields {
        let name = objects.intern(field);
        let writer = objects.intern(&format!("{field}:"));
        objects.add_field(model, name, Access::Writer(writer), Value::NIL);
    }
    let superclass = superclass
        .or_else(|| library_constant(objects, "Object"))
        .unwrap_or(Value::NIL);
    for (name, value) in [
        ("_traits", traits),
        ("_model", model),
        ("superclass", superclass),
    ] {
        define_constant(objects, class, name, value);
    }
    // The class of a large integer depends on its sign, so LargeInteger has a method.
    if objects.name(name) != "LargeInteger" {
        define_constant(objects, traits, "class", class);
    }
    set_global(objects, name, class);
    class
}

fn set_literal_shapes(objects: &mut Objects) {
    let literals = [
        ("SmallInteger", Kind::SmallInteger),
        ("LargeInteger", Kind::BigInteger),
        ("Float", Kind::Float),
        ("Float", Kind::WideFloat),
        ("Character", Kind::Character),
        ("String", Kind::String),
        ("Array", Kind::Array),
        ("BlockClosure", Kind::Block),
    ];
    for (class, kind) in literals {
        let shape = instance_shape(objects, class, kind);
        objects.set_literal_shape(shape);
    }
    for (class, fixed) in [
        ("UndefinedObject", Value::NIL),
        ("True", Value::TRUE),
        ("False", Value::FALSE),
    ] {
        let shape = instance_shape(objects, class, Kind::Plain);
        objects.set_fixed_shape(fixed, shape);
    }
    let symbol = instance_shape(objects, "Symbol", Kind::String);
    let no_name = objects.intern("");
    let model = |class| part(objects, named(objects, class), "_model");
    let [block, message, fraction] = [
        holders(objects, "BlockClosure")[0],
        model("Message"),
        model("Fraction"),
    ];
    for landmark in [
        block,
        objects.symbol_object(no_name, symbol),
        message,
        fraction,
    ] {
        objects.add_landmark(landmark);
    }
}

fn instance_shape(objects: &mut Objects, class: &str, kind: Kind) -> ShapeId {
    let [model, traits] =
        ["_model", "_traits"].map(|slot| part(objects, named(objects, class), slot));
    shape_under(objects, kind, objects.nature(model), "class*", traits)
}

/// A shape with one parent slot. The slot has a star in its name, so no program can send it.
fn shape_under(
    objects: &mut Objects,
    kind: Kind,
    nature: Nature,
    slot: &str,
    parent: Value,
) -> ShapeId {
    let slot = objects.intern(slot);
    let parent = objects.keep(parent);
    objects.child_shape(kind, nature, slot, parent)
}

fn define_constant(objects: &mut Objects, holder: Value, name: &str, value: Value) {
    let content = Content::Constant(objects.keep(value));
    define(objects, holder, name, content);
}

fn named(objects: &Objects, name: &str) -> Value {
    library_constant(objects, name).expect("a class is defined before it is used")
}

fn part(objects: &Objects, class: Value, name: &str) -> Value {
    objects
        .read_named(class, name)
        .expect("a class has all its parts")
}
