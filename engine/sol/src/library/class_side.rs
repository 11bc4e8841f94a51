//! What a class's name understands: `new`, `from:` and String's `read`.

use solide_vm::{Answer, Call, ConstantId, Content, Kind, Objects, Primitive, Trap, Value};

use super::{class_of, define_hidden, define_primitives};
use crate::Edition;
use crate::describe::{brief, class_name};
use crate::fault::bad_argument;
use crate::hierarchy::Base;

/// The objects that class sides delegate to.
#[derive(Clone, Copy)]
pub struct ClassSides {
    ordinary: ConstantId,
    string: ConstantId,
    singleton: ConstantId,
}

impl ClassSides {
    pub fn new(objects: &mut Objects, edition: Edition) -> Self {
        let (from, the_from): (&Primitive, &Primitive) = match edition {
            Edition::Sol25 => (
                &const { Primitive::new(|call| require_related_class(call).and_then(|()| from(call))) },
                &const {
                    Primitive::new(|call| {
                        require_related_class(call).and_then(|()| the_instance(call))
                    })
                },
            ),
            Edition::Sol26 => (
                &const { Primitive::new(self::from) },
                &const { Primitive::new(the_instance) },
            ),
        };
        let mut holder = |name, primitives: &[(&str, &'static Primitive)]| {
            let holder = objects.new_named(name);
            define_primitives(objects, holder, primitives);
            objects.keep(holder)
        };
        let new = ("new", &const { Primitive::new(new) });
        Self {
            ordinary: holder("Class", &[new, ("from:", from)]),
            string: holder(
                "Class of strings",
                &[
                    new,
                    ("from:", from),
                    ("read", &const { Primitive::new(read) }),
                ],
            ),
            singleton: holder(
                "Class of a singleton",
                &[
                    ("new", &const { Primitive::new(the_instance) }),
                    ("from:", the_from),
                ],
            ),
        }
    }

    pub fn make(
        &self,
        objects: &mut Objects,
        name: &str,
        base: Base,
        is_singleton: bool,
        instance: Value,
    ) -> ConstantId {
        let (parent, slot) = match base {
            _ if is_singleton => (self.singleton, "the instance"),
            Base::String => (self.string, "an instance"),
            _ => (self.ordinary, "an instance"),
        };
        let side = objects.new_named(&format!("{name} class"));
        let instance = objects.keep(instance);
        define_hidden(objects, side, slot, Content::Constant(instance));
        define_hidden(objects, side, "class*", Content::Parent(parent));
        objects.keep(side)
    }
}

/// The instance that the receiving class side holds in its first slot.
fn model(call: &Call) -> Value {
    let side = call.operands[0];
    call.objects
        .read(side, call.objects.slots(side)[0])
        .expect("a class side holds an instance")
}

fn the_instance(call: &mut Call) -> Answer {
    Ok(model(call))
}

fn new(call: &mut Call) -> Answer {
    let model = model(call);
    if model.as_small().is_some() {
        Ok(model)
    } else {
        call.objects.copy_as(call.objects.first_shape(model), model)
    }
}

fn read(call: &mut Call) -> Answer {
    let line = call.read_line_as(call.objects.first_shape(model(call)))?;
    line.map_or_else(|| new(call), Ok)
}

fn from(call: &mut Call) -> Answer {
    let model = model(call);
    let original = call.operands[1];
    let objects = &mut *call.objects;
    let shape = objects.first_shape(model);
    let integer = objects
        .integer_size(original)
        .map(|_| objects.unbox(original));
    let made = match (shape.kind(), integer) {
        (Kind::Plain, _) => objects.new_object(shape),
        (Kind::SmallInteger, Some(integer)) => integer,
        (Kind::Boxed, Some(integer)) => objects.new_box(shape, integer),
        (kind, _) if kind == objects.shape(original).kind() => objects.copy_as(shape, original)?,
        (kind, _) => {
            let needed = match kind {
                Kind::String => "a String",
                Kind::Block => "a Block",
                _ => "an Integer",
            };
            let message = format!(
                "{} from: needs {needed}, not {}",
                class_name(objects, model),
                brief(objects, original)
            );
            return Err(bad_argument(message).into());
        }
    };
    for index in 0..objects.slots(original).len() {
        let slot = objects.slots(original)[index];
        if let (Content::Field(_), Some(value)) = (slot.content, objects.read(original, slot)) {
            objects.assign(made, slot.name, value);
        }
    }
    Ok(made)
}

/// In SOL25 the argument of `from:` must be of the class, a subclass or a superclass.
fn require_related_class(call: &Call) -> Result<(), Trap> {
    let objects = &*call.objects;
    let model = model(call);
    let original = call.operands[1];
    let is_kind_of = |value, other| {
        class_of(objects, other).is_some_and(|class| objects.delegates_to(value, class))
    };
    if is_kind_of(model, original) || is_kind_of(original, model) {
        return Ok(());
    }
    let class = class_name(objects, model);
    let fault = bad_argument(format!(
        "{class} from: cannot take {}",
        brief(objects, original)
    ));
    Err(fault
        .with_hint(format!(
            "the argument must be of {class}, a subclass of it or a superclass"
        ))
        .into())
}
