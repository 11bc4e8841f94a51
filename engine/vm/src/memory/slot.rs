//! The parts of an object: what a slot is, and what an object has besides.

use crate::{ConstantId, FunctionId, Primitive, Symbol};

/// What an object holds besides its slots.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// Nothing.
    Plain,
    /// It is an integer that is not in the heap at all.
    SmallInteger,
    /// The digits of an integer that is not small.
    BigInteger,
    /// One value, as an instance of a subclass of the integers does.
    Boxed,
    /// Text.
    String,
    /// Code, and what it captured.
    Block,
    /// Elements.
    Array,
    /// It is a float that is not in the heap.
    Float,
    /// A float that is very large or very small.
    WideFloat,
    /// It is a character, which is not in the heap.
    Character,
    /// A variable that blocks share. No program sees one.
    Cell,
}

/// What an object is, apart from its slots. A copy has the nature of its original.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Nature {
    /// What the debugger calls it.
    pub name: Option<Symbol>,
    /// Whether no other object has that name, as with a class.
    pub is_unique: bool,
    /// An object that a lookup tries after all ancestors.
    pub last_resort: Option<ConstantId>,
    /// Whether, as a parent, it becomes the receiver of the messages that it understands.
    pub is_forwarded_to: bool,
    /// Whether its only type is its parent, and none of that one's ancestors.
    pub is_exact: bool,
    /// The literal of the program that it is, or is a copy of. Images do not keep that.
    pub origin: Option<ConstantId>,
}

/// A named part of an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot {
    /// The selector that finds it.
    pub name: Symbol,
    /// What it holds.
    pub content: Content,
    /// How a program may change that.
    pub access: Access,
}

/// How a program may change what a slot holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Access {
    /// Not at all.
    ReadOnly,
    /// By its language's own rule of assignment.
    Assignable,
    /// By this selector, which finds the slot too.
    Writer(Symbol),
    /// By assignment, to a value of this type.
    Typed(ConstantId),
    /// It is a method that can be replaced, and this array has the types of its arguments.
    Takes(ConstantId),
}

/// What a slot holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Content {
    /// Data, in this field of the object.
    Field(u32),
    /// Data that all objects of the shape share.
    Constant(ConstantId),
    /// An object to delegate to.
    Parent(ConstantId),
    /// Behaviour.
    Method(Method),
}

/// What runs when a method slot is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Method {
    /// Bytecode.
    Code(FunctionId),
    /// A method of the library, by the language's number, that is compiled when it is first called. Only a program that [only runs](crate::Limits::only_runs) has any.
    Deferred(u32),
    /// A block, with the receiver as its `self` and its own activation as its home.
    Block(ConstantId),
    /// Rust.
    Primitive(&'static Primitive),
    /// The receiver, which is a block.
    Invoke,
}

impl Content {
    /// The value that it keeps alive.
    pub(crate) fn constant(self) -> Option<ConstantId> {
        match self {
            Self::Constant(id) | Self::Parent(id) | Self::Method(Method::Block(id)) => Some(id),
            Self::Field(_) | Self::Method(_) => None,
        }
    }
}
