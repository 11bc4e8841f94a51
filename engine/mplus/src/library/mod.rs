//! The built-in prototypes. What runs blocks or waits is written in Mplus, in `library.mplus`.
//!
//! The language's own slots are read-only. The slots that solide adds can be replaced, and so can
//! the few of Object that an object is meant to have its own version of.

mod algebra;
mod control;
mod grids;
mod numbers;
mod objects;
mod strings;

use rustc_hash::FxHashSet;
use solide_syntax::{Findings, Source, Span};
use solide_vm::{
    Access, Call, Content, Image, Kind, Method, Nature, Objects, Primitive, Slot, Trap, Value,
};

pub use self::control::{AWAIT_TASKS, NEW_COND, NOT_A_BOOLEAN, SPAWN, private, resolve};
pub use self::grids::{FILL_GRID, NEW_GRID, NEW_SELECTOR, grid, lacks_type, widened};
pub use self::numbers::{new_number, number};
pub use self::objects::{
    AS_TYPE, DECLARE, DEFINE, IS_BLOCK_SLOT, check_can_have_slots, check_parent,
    define as define_method, has_fixed_parent,
};
pub use self::strings::{COPY, IS_READ_INTO};
use crate::ast::{Expr, ExprKind};
use crate::lower::{Lowered, Lowerer, Origin, parameters};
use crate::{fault, parser};

/// What a running block understands, and so no variable can be called.
pub const CONTROL: [&str; 16] = [
    "if",
    "while",
    "until",
    "repeat",
    "break",
    "continue",
    "return",
    "exit",
    "quit",
    "saveImage",
    "isNull",
    "clone",
    "method",
    "addSlot",
    "changeSlot",
    "listSlots",
];
/// The slots of Object that other objects may override.
const OVERRIDABLE: [&str; 5] = ["equal", "noteq", "toString", "print", "println"];
/// The other slots that the language itself has.
const CORE: [&str; 23] = [
    "add",
    "sub",
    "mul",
    "div",
    "modulo",
    "less",
    "lesseq",
    "greater",
    "greatereq",
    "and",
    "or",
    "not",
    "selGet",
    "setAt",
    "sqrt",
    "read",
    "elseif",
    "else",
    "value",
    "lock",
    "unlock",
    "parent",
    "setParent",
];
/// The name of every object's parent slot, which no program can spell.
const PARENT: &str = "parent*";

/// Primitives by selector.
type Primitives = &'static [(&'static str, Primitive)];

macro_rules! prototypes {
    ($($name:ident $(: $($field:literal)+)?,)*) => {
        /// The Lobby's read-only slots.
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Prototype { $($name,)* }

        /// Each prototype with its name, and the read-only data that its kind of object has.
        const PROTOTYPES: &[(Prototype, &str, &[&str])] = &[$((Prototype::$name, stringify!($name), &[$($($field),+)?]),)*];
    };
}

prototypes! {
    Lobby,
    Object,
    Block,
    Method,
    Cond: "is taken" "is closed",
    Boolean,
    Number,
    FNumber,
    Complex: "re" "im",
    FComplex: "re" "im",
    String,
    Array: "rows" "cols" "the elements" "their type",
    Matrix: "rows" "cols" "the elements" "their type",
    Selector: "rowFrom" "rowTo" "colFrom" "colTo" "dimensions",
    Future: "isDone" "the result",
    Mutex,
}

/// Objects whose parents are searched for a name that is no variable.
#[derive(Clone, Copy)]
#[expect(
    clippy::enum_variant_names,
    reason = "so they read well where they are used"
)]
pub enum Landmark {
    FileScope,
    BlockScope,
    MethodScope,
}

impl Landmark {
    pub fn get(self, objects: &Objects) -> Value {
        objects.landmark(2 * PROTOTYPES.len() + self as usize)
    }
}

impl Prototype {
    pub fn named(name: &str) -> Option<Self> {
        PROTOTYPES
            .iter()
            .find(|(_, other, _)| *other == name)
            .map(|&(prototype, ..)| prototype)
    }

    #[inline]
    pub fn get(self, objects: &Objects) -> Value {
        objects.landmark(self as usize)
    }

    /// Whether a value is the prototype, or came of it by a literal or by cloning.
    #[inline]
    pub fn is_prototype_of(self, objects: &Objects, value: Value) -> bool {
        let model = self.model(objects);
        objects.shape(value) == objects.shape(model)
            || objects.nature(value).name == objects.nature(model).name
    }

    /// A new child, with these values for the data of its kind.
    #[inline]
    fn instantiate<const N: usize>(self, objects: &mut Objects, fields: [Value; N]) -> Value {
        objects.instantiate(self.model(objects), fields)
    }

    #[inline]
    fn model(self, objects: &Objects) -> Value {
        objects.landmark(PROTOTYPES.len() + self as usize)
    }
}

/// Whether Block or Object have a slot of this name before any program runs.
pub fn is_slot_of_every_scope(name: &str) -> bool {
    CONTROL.contains(&name) || OVERRIDABLE.contains(&name) || CORE.contains(&name)
}

/// The receiver and the arguments of a message that must have `N - 1` of them.
#[inline]
fn operands<const N: usize>(call: &Call, selector: &str) -> Result<[Value; N], Trap> {
    let wrong = || {
        format!(
            "{selector} takes {}, not {}",
            solide_syntax::count(N - 1, "argument"),
            call.operands.len() - 1
        )
    };
    call.operands
        .try_into()
        .map_err(|_| fault::new("mplus::arguments", wrong()).into())
}

/// Makes the prototypes. Answers a place in the library, for code that has no other.
pub fn install(image: &mut Image) -> Lowered<Span> {
    make_prototypes(&mut image.objects);
    for (holders, primitives) in [
        objects::TABLES,
        control::TABLES,
        numbers::TABLES,
        strings::TABLES,
        grids::TABLES,
        algebra::TABLES,
    ]
    .into_iter()
    .flatten()
    {
        for (holder, (selector, primitive)) in holders
            .iter()
            .flat_map(|holder| primitives.iter().map(move |entry| (*holder, entry)))
        {
            define(
                &mut image.objects,
                holder,
                selector,
                Method::Primitive(primitive),
            );
        }
    }
    const SOURCE: &str = include_str!("library.mplus");
    let source = image
        .code
        .sources
        .add(Source::new("<library>.mplus", SOURCE));
    let mut findings = Findings::default();
    let file = parser::parse(source, SOURCE, &mut findings);
    findings.or_value(()).expect("the library is well formed");
    let nothing = FxHashSet::default();
    for statement in &file.statements {
        let (holders, selector, list, body) =
            definition(statement).expect("the library has only methods");
        for holder in holders.split('_') {
            let lowerer = Lowerer::new(
                image,
                &nothing,
                &format!("{holder}»{selector}"),
                statement.span,
                Origin::Library,
            );
            let function = lowerer.method(
                &parameters(list).expect("they are literals"),
                body.block().expect("it is a literal"),
            )?;
            define(
                &mut image.objects,
                Prototype::named(holder).expect("it is a prototype"),
                selector,
                Method::Code(function),
            );
        }
    }
    let objects = &mut image.objects;
    let runner = objects
        .nature(Prototype::Block.model(objects))
        .last_resort
        .map(|id| ("a block's own".into(), objects.constant(id)));
    objects.name_library(Vec::from_iter(
        PROTOTYPES
            .iter()
            .map(|&(prototype, name, _)| (name.into(), prototype.get(objects)))
            .chain(runner),
    ));
    Ok(file.span)
}

/// The parts of `Holder_Holder.method("selector", list) body`.
fn definition(statement: &Expr) -> Option<(&str, &str, &Expr, &Expr)> {
    let ExprKind::Sends(None, messages) = &statement.kind else {
        return None;
    };
    let [selector, list, body] = &messages.get(1)?.arguments[..] else {
        return None;
    };
    Some((messages[0].name()?, selector.string()?, list, body))
}

fn define(objects: &mut Objects, holder: Prototype, selector: &str, method: Method) {
    let is_core = CONTROL.contains(&selector) || CORE.contains(&selector) || selector.contains(' ');
    let is_fixed =
        is_core || (matches!(selector, "equal" | "noteq") && holder != Prototype::Object);
    let slot = Slot {
        name: objects.intern(selector),
        content: Content::Method(method),
        access: if is_fixed {
            Access::ReadOnly
        } else {
            Access::Assignable
        },
    };
    objects.add_slot(holder.get(objects), slot);
}

fn make_prototypes(objects: &mut Objects) {
    let parent = objects.intern(PARENT);
    let object = objects.new_named("Object");
    let no_text = objects.new_string("");
    let no_elements = objects.new_array(&[]);
    let zero = Value::count(0);
    // A name without a receiver is sought in Block, where `value` would hide a global of that name.
    let runner = objects.new_named("a block's own");
    let value = objects.intern("value");
    let last_resort = Some(objects.keep(runner));
    objects.define(runner, value, Content::Method(Method::Invoke));
    let mut made = [Vec::new(), Vec::new()];
    for &(prototype, name, fields) in PROTOTYPES {
        let is_value = matches!(
            prototype,
            Prototype::Boolean
                | Prototype::Number
                | Prototype::FNumber
                | Prototype::Complex
                | Prototype::FComplex
        );
        let own = Nature {
            name: Some(objects.intern(name)),
            is_unique: true,
            ..Nature::default()
        };
        let childs = Nature {
            is_unique: false,
            is_exact: is_value,
            last_resort: last_resort.filter(|_| prototype == Prototype::Block),
            ..own
        };
        let payload = if prototype == Prototype::String {
            no_text
        } else {
            Value::NIL
        };
        let mut child_of = |nature, ancestor| {
            objects
                .new_child(nature, parent, ancestor, payload)
                .expect("the heap is empty")
        };
        let first = if prototype == Prototype::Object {
            object
        } else {
            child_of(own, object)
        };
        let model = child_of(childs, first);
        for (index, holder) in [first, model].into_iter().enumerate() {
            for field in fields {
                let initial = match *field {
                    "rows" | "cols" | "re" | "im" => zero,
                    "the elements" => no_elements,
                    _ if field.starts_with("is") => Value::FALSE,
                    _ => Value::NIL,
                };
                let name = objects.intern(field);
                objects.add_field(holder, name, Access::ReadOnly, initial);
            }
            made[index].push(holder);
        }
    }
    made.concat()
        .into_iter()
        .for_each(|landmark| objects.add_landmark(landmark));
    for &(prototype, name, _) in PROTOTYPES {
        let name = objects.intern(name);
        let content = Content::Constant(objects.pin(prototype.get(objects)));
        objects.define(Prototype::Lobby.get(objects), name, content);
    }
    make_scopes(objects);
    set_literal_shapes(objects);
}

fn make_scopes(objects: &mut Objects) {
    use Prototype::{Block, Lobby, Method};
    for (name, order) in [
        ("a file's scope", &[Lobby, Block][..]),
        ("a block's scope", &[Block, Lobby]),
        ("a method's scope", &[Block, Method, Lobby]),
    ] {
        let scope = objects.new_named(name);
        for (link, searched) in ["first*", "second*", "third*"].into_iter().zip(order) {
            let link = objects.intern(link);
            let parent = objects.pin(searched.get(objects));
            objects.define(scope, link, Content::Parent(parent));
        }
        objects.add_landmark(scope);
    }
}

fn set_literal_shapes(objects: &mut Objects) {
    let shape = |objects: &mut Objects, prototype: Prototype, kind| {
        let name = objects.intern(PARENT);
        let parent = objects.pin(prototype.get(objects));
        objects.child_shape(kind, objects.nature(prototype.model(objects)), name, parent)
    };
    let literals = [
        (Prototype::Number, Kind::SmallInteger),
        (Prototype::Number, Kind::BigInteger),
        (Prototype::FNumber, Kind::Float),
        (Prototype::FNumber, Kind::WideFloat),
        (Prototype::String, Kind::String),
        (Prototype::Block, Kind::Block),
    ];
    for (prototype, kind) in literals {
        let shape = shape(objects, prototype, kind);
        objects.set_literal_shape(shape);
    }
    let boolean = shape(objects, Prototype::Boolean, Kind::Plain);
    [Value::TRUE, Value::FALSE]
        .into_iter()
        .for_each(|truth| objects.set_fixed_shape(truth, boolean));
}
