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
    ConstantId, Content, FunctionId, Image, Kind, Method, Nature, Objects, Primitive, ShapeId,
    Value,
};

pub use self::primitives::IS_TRUE;
use crate::Edition;
use crate::hierarchy::{Base, Hierarchy};

/// The built-in methods that are written in SOL.
pub const SOURCE: &str = include_str!("library.sol");
/// What stack traces call the library's source.
pub const SOURCE_NAME: &str = "<library>.sol";

pub type Classes = FxHashMap<String, Class>;

#[derive(Clone, Copy)]
pub struct Class {
    pub base: Base,
    /// What the class's instances delegate to.
    pub methods: ConstantId,
    /// What the class's name stands for.
    pub side: ConstantId,
    /// The shape of a new instance.
    pub shape: ShapeId,
}

/// The classes so far, and what it takes to make more.
#[derive(Clone)]
pub struct Library {
    pub classes: Classes,
    edition: Edition,
    empty_block: FunctionId,
    sides: class_side::ClassSides,
}

impl Library {
    /// Makes the built-in classes, with their primitives but no compiled methods. `Block new`
    /// runs `empty_block`.
    pub fn new(image: &mut Image, edition: Edition, empty_block: FunctionId) -> Self {
        let sides = class_side::ClassSides::new(&mut image.objects, edition);
        let globals = image.objects.new_named("the classes");
        image.objects.add_landmark(globals);
        let mut library = Self {
            classes: Classes::default(),
            edition,
            empty_block,
            sides,
        };
        for (base, name) in Base::ALL {
            library.class(
                image,
                name,
                (base != Base::Object).then_some("Object"),
                base,
                true,
            );
        }
        let objects = &mut image.objects;
        let [integer, string, block] =
            ["Integer", "String", "Block"].map(|name| library.classes[name]);
        let big_integer = instance_shape(objects, Kind::BigInteger, integer.methods);
        for shape in [integer.shape, big_integer, string.shape, block.shape] {
            objects.set_literal_shape(shape);
        }
        (0..=3).for_each(|arity| define_value_method(objects, &library.classes, arity));
        library
    }

    /// Makes the user's classes, without methods. A class replaces an older class of its name.
    pub fn add(&mut self, image: &mut Image, hierarchy: &Hierarchy) {
        for class in &hierarchy.parents_first {
            let parent = &class
                .parent
                .as_ref()
                .expect("a class with a base has a parent")
                .text;
            self.class(
                image,
                &class.name.text,
                Some(parent),
                self.classes[parent].base,
                false,
            );
        }
    }

    fn class(
        &mut self,
        image: &mut Image,
        name: &str,
        parent: Option<&str>,
        base: Base,
        is_built_in: bool,
    ) {
        let objects = &mut image.objects;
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
        let globals = objects.globals();
        let symbol = objects.intern(name);
        match objects.own_slot(globals, symbol) {
            Some(older) => objects.write(globals, older, holder),
            None => objects.define(globals, symbol, Content::Constant(methods)),
        }
        let kind = match base {
            Base::Integer if is_built_in => Kind::SmallInteger,
            Base::Integer => Kind::Boxed,
            Base::String => Kind::String,
            Base::Block => Kind::Block,
            Base::Object | Base::Nil | Base::True | Base::False => Kind::Plain,
        };
        let shape = instance_shape(objects, kind, methods);
        let instance = self.instance(image, base, is_built_in, shape, methods);
        let is_singleton = match base {
            Base::Nil => is_built_in || self.edition == Edition::Sol25,
            base => matches!(base, Base::True | Base::False),
        };
        let side = self
            .sides
            .make(&mut image.objects, name, base, is_singleton, instance);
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

    /// An instance with the internal value that `new` gives.
    fn instance(
        &self,
        image: &mut Image,
        base: Base,
        is_built_in: bool,
        shape: ShapeId,
        class: ConstantId,
    ) -> Value {
        let objects = &mut image.objects;
        let fixed = match base {
            Base::Integer if is_built_in => return Value::from_i32(0),
            Base::Integer => return objects.new_box(shape, Value::from_i32(0)),
            Base::Block => return image.new_block(shape, self.empty_block),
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
}

fn instance_shape(objects: &mut Objects, kind: Kind, class: ConstantId) -> ShapeId {
    let slot = objects.intern("class*");
    objects.child_shape(kind, Nature::default(), slot, class)
}

/// Makes blocks understand the `value` message that has this many arguments.
pub fn define_value_method(objects: &mut Objects, classes: &Classes, arity: usize) {
    let selector = objects.intern(&value_selector(arity));
    let block = objects.constant(classes["Block"].methods);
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
