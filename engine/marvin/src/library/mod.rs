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
use solide_vm::{
    ConstantId, Content, FunctionId, Image, Method, Objects, Primitive, Symbol, Value,
};

pub use self::blocks::{
    NOT_A_BOOLEAN, NOT_A_COUNT, define_value_method, marked_send, value_selector,
};
pub use self::numbers::new_number;
pub use self::prototypes::{ADOPT_SLOTS, is_prototype, new_original, new_prototype};
pub use self::strings::{is_symbol, new_symbol};
use crate::ast::{self, Data, ExprKind, Literal, Program, SlotKind};
use crate::lower::Origin;
use crate::lower::literals::{Literals, method_name};
use crate::parser;

/// The library's files. A superclass comes before its subclasses.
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

pub fn sources() -> [(String, &'static str); 9] {
    SOURCES.map(|(name, text)| (format!("<library>/{name}.marvin"), text))
}

/// A method of the library that is known by its outline.
#[derive(Clone, Copy)]
pub struct Outlined {
    holder: ConstantId,
    selector: Symbol,
    span: Span,
}

impl Outlined {
    pub fn name(self, objects: &Objects) -> String {
        method_name(
            objects,
            objects.constant(self.holder),
            objects.name(self.selector),
        )
    }

    pub fn compile(self, image: &mut Image) -> Option<FunctionId> {
        let source = image.code.sources.shared(self.span.source);
        let mut findings = Findings::default();
        let program = parser::parse_part(self.span, source.text(), false, &mut findings);
        let ast::Slot {
            name,
            kind: SlotKind::Method { parameters, body },
        } = program.body.slots.first().filter(|_| findings.is_empty())?
        else {
            return None;
        };
        let holder = image.objects.constant(self.holder);
        let was = image.objects.count_apart(true);
        let method = Literals::new(&mut image.objects, &program).method(
            image,
            holder,
            name,
            (parameters, body),
            Origin::Library,
        );
        image.objects.count_apart(was);
        if let Ok(Content::Method(Method::Code(function))) = method {
            Some(function)
        } else {
            None
        }
    }
}

/// Makes the lobby and the classes. If the methods are `deferred`, lists them in that list and
/// compiles none. Answers a place in the library, for code that has no other.
pub fn install(image: &mut Image, mut deferred: Option<&mut Vec<Outlined>>) -> Span {
    let programs = sources().map(|(name, text)| {
        let source = image.code.sources.add(Source::new(name, text));
        let mut findings = Findings::default();
        let program =
            parser::parse_part(Span::new(source, 0..text.len()), text, true, &mut findings);
        findings
            .or_value(program)
            .expect("the library is well formed")
    });
    let definitions = programs.each_ref().map(definitions);
    classes::make_all(&mut image.objects, definitions.iter().flatten());
    for definition in definitions.iter().flatten() {
        let [traits, side] = classes::holders(&image.objects, definition.name)
            .map(|holder| image.objects.keep(holder));
        for (holder, slots) in [(traits, definition.slots), (side, definition.side)] {
            for slot in slots {
                let SlotKind::Method { body, .. } = &slot.kind else {
                    continue;
                };
                let outlined = Outlined {
                    holder,
                    selector: image.objects.intern(&slot.name.text),
                    span: slot.name.span.to(body.span),
                };
                let method = match &mut deferred {
                    Some(all) => {
                        all.push(outlined);
                        Method::Deferred(all.len() as u32 - 1)
                    }
                    None => {
                        Method::Code(outlined.compile(image).expect("the library is well formed"))
                    }
                };
                let holder = image.objects.constant(holder);
                define(
                    &mut image.objects,
                    holder,
                    &slot.name.text,
                    Content::Method(method),
                );
            }
        }
    }
    let objects = &mut image.objects;
    define_primitives(objects);
    let original = Landmark::OriginalLobby.get(objects);
    prototypes::adopt(objects, original, Landmark::Lobby.get(objects));
    classes::name_for_images(objects, definitions.iter().flatten());
    programs[0].body.slots[0].name.span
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
    (0..=4).for_each(|arity| define_value_method(objects, arity));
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
