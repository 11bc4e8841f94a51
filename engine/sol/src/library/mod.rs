//! SOL's classes as objects of the VM.
//!
//! A class is two objects. Its instances delegate to the one that holds its methods. Its name
//! stands for the other, the class side, which understands `new` and holds an instance to copy.
//!
//! ```text
//! a Square ─class*→ Square ─superclass*→ Shape ─superclass*→ Object
//! Square class ─class*→ Class
//! ```

mod class_side;
mod primitives;

use rustc_hash::FxHashMap;
use solide_vm::{
    ConstantId, Content, FunctionId, Image, Kind, LiteralShapes, Method, Objects, Primitive,
    ShapeId, Value,
};

pub use self::primitives::IS_TRUE;
use crate::Edition;
use crate::hierarchy::{Base, Hierarchy};

/// The built-in methods that are written in SOL.
pub const SOURCE: &str = include_str!("library.sol");
/// What stack traces call it.
pub const SOURCE_NAME: &str = "<library>.sol";

pub type Classes = FxHashMap<String, Class>;

#[derive(Clone, Copy)]
pub struct Class {
    pub base: Base,
    /// What its instances delegate to.
    pub methods: ConstantId,
    /// What its name stands for.
    pub side: ConstantId,
    /// The shape of a new instance.
    pub shape: ShapeId,
}

/// Makes every class, with its primitives but no compiled methods. `Block new` runs `empty_block`.
pub fn install(
    image: &mut Image,
    hierarchy: &Hierarchy,
    edition: Edition,
    empty_block: FunctionId,
) -> Classes {
    let sides = class_side::Sides::new(&mut image.objects, edition);
    let globals = image.objects.new_named("the classes");
    image.objects.set_globals(globals);
    let mut installer = Installer {
        image,
        edition,
        empty_block,
        sides,
        classes: Classes::default(),
    };
    for (base, name) in Base::ALL {
        installer.class(name, (base != Base::Object).then_some("Object"), base, true);
    }
    installer.literal_shapes();
    for class in &hierarchy.parents_first {
        let parent = &class
            .parent
            .as_ref()
            .expect("a class with a base has a parent")
            .text;
        installer.class(
            &class.name.text,
            Some(parent),
            installer.classes[parent].base,
            false,
        );
    }
    for arity in 0..=3 {
        understand_value(&mut installer.image.objects, &installer.classes, arity);
    }
    installer.classes
}

/// Makes blocks understand the `value` message that has this many arguments.
pub fn understand_value(objects: &mut Objects, classes: &Classes, arity: usize) {
    let (selector, block) = (
        objects.intern(&value_selector(arity)),
        objects.constant(classes["Block"].methods),
    );
    if objects.own_slot(block, selector).is_none() {
        objects.define(block, selector, Content::Method(Method::Invoke));
    }
}

/// The message that runs a block with this many parameters.
pub fn value_selector(arity: usize) -> String {
    if arity == 0 {
        "value".into()
    } else {
        "value:".repeat(arity)
    }
}

/// The object that holds the methods of a value's class.
pub fn class_of(objects: &Objects, value: Value) -> Option<Value> {
    objects.parents(value).next()
}

fn define_primitives(
    objects: &mut Objects,
    holder: Value,
    primitives: &[(&str, &'static Primitive)],
) {
    for &(selector, primitive) in primitives {
        let selector = objects.intern(selector);
        objects.define(
            holder,
            selector,
            Content::Method(Method::Primitive(primitive)),
        );
    }
}

/// A slot that SOL's sends cannot reach, because its name is no selector.
fn define_hidden(objects: &mut Objects, holder: Value, name: &str, content: Content) {
    let name = objects.intern(name);
    objects.define(holder, name, content);
}

struct Installer<'a> {
    image: &'a mut Image,
    edition: Edition,
    empty_block: FunctionId,
    sides: class_side::Sides,
    classes: Classes,
}

impl Installer<'_> {
    fn class(&mut self, name: &str, parent: Option<&str>, base: Base, is_built_in: bool) {
        let objects = &mut self.image.objects;
        let holder = objects.new_named(name);
        if let Some(parent) = parent {
            define_hidden(
                objects,
                holder,
                "superclass*",
                Content::Parent(self.classes[parent].methods),
            );
        }
        if is_built_in {
            define_primitives(objects, holder, &primitives::of(base, self.edition));
        }
        let methods = objects.keep(holder);
        define_hidden(objects, objects.globals(), name, Content::Constant(methods));
        let kind = match base {
            Base::Integer if is_built_in => Kind::SmallInteger,
            Base::Integer => Kind::Boxed,
            Base::String => Kind::String,
            Base::Block => Kind::Block,
            Base::Object | Base::Nil | Base::True | Base::False => Kind::Plain,
        };
        let shape = self.instance_shape(kind, methods);
        let instance = self.instance(base, is_built_in, shape, methods);
        let is_singleton = match base {
            Base::Nil => is_built_in || self.edition == Edition::Sol25,
            base => matches!(base, Base::True | Base::False),
        };
        let side = self
            .sides
            .make(&mut self.image.objects, name, base, is_singleton, instance);
        self.classes.insert(
            name.into(),
            Class {
                base,
                methods,
                side,
                shape,
            },
        );
    }

    fn instance_shape(&mut self, kind: Kind, class: ConstantId) -> ShapeId {
        let slot = self.image.objects.intern("class*");
        self.image.objects.child_shape(kind, slot, class)
    }

    /// An instance with the internal value that `new` gives.
    fn instance(
        &mut self,
        base: Base,
        is_built_in: bool,
        shape: ShapeId,
        class: ConstantId,
    ) -> Value {
        let objects = &mut self.image.objects;
        let fixed = match base {
            Base::Integer if is_built_in => return Value::from_i32(0),
            Base::Integer => return objects.new_box(shape, Value::from_i32(0)),
            Base::Block => return self.image.new_block(shape, self.empty_block),
            Base::String => {
                let empty = objects.new_string("");
                return objects.copy_as(shape, empty).expect("an empty string fits");
            }
            Base::Nil if is_built_in => Value::NIL,
            Base::True if is_built_in => Value::TRUE,
            Base::False if is_built_in => Value::FALSE,
            Base::Object | Base::Nil | Base::True | Base::False => {
                return objects.new_object(shape);
            }
        };
        define_hidden(objects, fixed, "class*", Content::Parent(class));
        fixed
    }

    fn literal_shapes(&mut self) {
        let [integer, string, block] =
            ["Integer", "String", "Block"].map(|name| self.classes[name]);
        let big_integer = self.instance_shape(Kind::BigInteger, integer.methods);
        let shapes = LiteralShapes {
            small_integer: integer.shape,
            big_integer,
            string: string.shape,
            block: block.shape,
        };
        self.image.objects.set_literal_shapes(shapes);
    }
}
