//! The core of Squeak's library: classes written in Marvin, and the primitives under them.
//!
//! Each file in `source/` is a list of slots, and each slot a class:
//!
//! ```text
//! Name = [(| superclass* = [Other]. field. class = [(| its own methods |)]. methods |)]
//! ```
//!
//! A name that starts with `_` is the library's own.

mod arrays;
mod blocks;
mod classes;
pub mod exceptions;
mod numbers;
mod objects;
mod prototypes;
mod strings;

use solide_syntax::{Findings, Source, Span};
use solide_vm::{ConstantId, Content, Image, Method, Objects, Primitive, Symbol, Value};

pub use self::blocks::{NOT_A_BOOLEAN, NOT_A_COUNT, marked_send, understand_value, value_selector};
pub use self::numbers::new_number;
pub use self::prototypes::{ADOPT_SLOTS, is_prototype, new_original, new_prototype};
pub use self::strings::{is_symbol, new_symbol};
use crate::ast::{self, Data, ExprKind, Literal, Program, SlotKind};
use crate::lower::literals::Literals;
use crate::lower::{Lowered, Origin};
use crate::parser;

/// A superclass comes before its subclasses.
const SOURCES: [(&str, &str); 9] = [
    ("objects", include_str!("source/objects.marvin")),
    ("control", include_str!("source/control.marvin")),
    ("exceptions", include_str!("source/exceptions.marvin")),
    ("numbers", include_str!("source/numbers.marvin")),
    ("collections", include_str!("source/collections.marvin")),
    ("sequences", include_str!("source/sequences.marvin")),
    ("hashed", include_str!("source/hashed.marvin")),
    ("text", include_str!("source/text.marvin")),
    ("streams", include_str!("source/streams.marvin")),
];

/// The primitives of one class, by selector.
type Primitives = &'static [(&'static str, Primitive)];

/// The objects that primitives need to find.
#[derive(Clone, Copy)]
pub enum Landmark {
    Lobby,
    /// What `Smalltalk at:` looks in.
    Globals,
    /// A copy of the lobby from before the program could change it.
    OriginalLobby,
    PrototypeTraits,
    BlockTraits,
    // Instances to copy, or to take the shape of.
    Symbol,
    Message,
    Fraction,
}

impl Landmark {
    #[inline]
    pub fn get(self, objects: &Objects) -> Value {
        objects.landmark(self as usize)
    }
}

/// Makes the lobby and the classes. Answers a place in the library, for code that has no other.
pub fn install(image: &mut Image) -> Lowered<Span> {
    let programs = SOURCES.map(|(name, text)| {
        let source = image
            .code
            .sources
            .add(Source::new(format!("<library>/{name}.marvin"), text));
        let mut findings = Findings::default();
        let program = parser::parse_slots(source, text, &mut findings);
        findings
            .or_value(program)
            .expect("the library is well formed")
    });
    let definitions = programs.each_ref().map(definitions);
    classes::make_all(&mut image.objects, definitions.iter().flatten());
    for (program, definitions) in programs.iter().zip(&definitions) {
        let mut literals = Literals::new(&mut image.objects, program);
        for definition in definitions {
            let [traits, side] = classes::holders(&image.objects, definition.name);
            for (holder, slots) in [(traits, definition.slots), (side, definition.side)] {
                for slot in slots {
                    if let SlotKind::Method { parameters, body } = &slot.kind {
                        let method = literals.method(
                            image,
                            holder,
                            &slot.name,
                            (parameters, body),
                            Origin::Library,
                        )?;
                        define(&mut image.objects, holder, &slot.name.text, method);
                    }
                }
            }
        }
    }
    let objects = &mut image.objects;
    define_primitives(objects);
    let original = Landmark::OriginalLobby.get(objects);
    prototypes::adopt(objects, original, Landmark::Lobby.get(objects));
    classes::name_for_images(objects, definitions.iter().flatten());
    Ok(programs[0].body.slots[0].name.span)
}

/// A class as it is written.
struct Definition<'a> {
    name: &'a str,
    superclass: Option<&'a str>,
    slots: &'a [ast::Slot],
    /// The slots of the class itself.
    side: &'a [ast::Slot],
}

fn definitions(program: &Program) -> Vec<Definition<'_>> {
    let value = |slot: &ast::Slot| match slot.kind {
        SlotKind::Data(Data { initialiser, .. }) | SlotKind::Parent(Data { initialiser, .. }) => {
            Some(&program.initialisers[initialiser?])
        }
        _ => None,
    };
    let slots_in = |slot: &ast::Slot| match value(slot)?.kind {
        ExprKind::Literal(Literal::Object(index)) => Some(&program.objects[index].slots[..]),
        _ => None,
    };
    let classes = program.body.slots.iter().map(|class| {
        let slots = slots_in(class).expect("each slot is a class");
        let named = |name| slots.iter().find(|slot| slot.name.text == name);
        Definition {
            name: &class.name.text,
            superclass: named("superclass")
                .and_then(value)
                .and_then(ast::Expr::identifier),
            slots,
            side: named("class").and_then(slots_in).unwrap_or_default(),
        }
    });
    classes.collect()
}

fn define_primitives(objects: &mut Objects) {
    let tables = [
        objects::CLASSES,
        prototypes::CLASSES,
        blocks::CLASSES,
        exceptions::CLASSES,
        numbers::CLASSES,
        arrays::CLASSES,
        strings::CLASSES,
    ];
    let primitives = tables
        .into_iter()
        .flatten()
        .flat_map(|(class, primitives)| {
            primitives
                .iter()
                .map(move |(selector, primitive)| (*class, *selector, Method::Primitive(primitive)))
        });

    for (class, selector, method) in primitives {
        let name = class.trim_end_matches(" class");
        let holder = classes::holders(objects, name)[usize::from(name != class)];
        define(objects, holder, selector, Content::Method(method));
    }
    (0..=4).for_each(|arity| understand_value(objects, arity));
}

fn define(objects: &mut Objects, holder: Value, name: &str, content: Content) {
    let symbol = objects.intern(name);
    debug_assert!(
        objects.own_slot(holder, symbol).is_none(),
        "{name} is defined twice"
    );
    objects.define(holder, symbol, content);
}

/// Where the global of this name is kept.
pub fn global(objects: &Objects, name: Symbol) -> Option<ConstantId> {
    match objects
        .own_slot(Landmark::Globals.get(objects), name)?
        .content
    {
        Content::Constant(id) => Some(id),
        _ => None,
    }
}

/// What a name means in the library's code, whatever `self` is.
pub fn library_constant(objects: &Objects, name: &str) -> Option<Value> {
    match name {
        "nil" => Some(Value::NIL),
        "true" => Some(Value::TRUE),
        "false" => Some(Value::FALSE),
        _ => Some(objects.constant(global(objects, objects.symbol(name)?)?)),
    }
}
