//! The parts of an object: what a slot is, and what an object has besides.

use crate::{ConstantId, FunctionId, Primitive, Symbol};

/// What an object holds besides its slots.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// Nothing besides the slots.
    Plain,
    /// An integer that is not in the heap at all.
    SmallInteger,
    /// The digits of an integer that is not small.
    BigInteger,
    /// One value, such as the integer in an instance of a subclass of the integers.
    Boxed,
    /// Text.
    String,
    /// Code, and what it captured.
    Block,
    /// Elements.
    Array,
    /// A float that is not in the heap.
    Float,
    /// A float that is very large or very small.
    WideFloat,
    /// A character, which is not in the heap.
    Character,
    /// A variable that blocks share. No program sees one.
    Cell,
}

/// What an object is, apart from its slots. A copy has the nature of its original.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Nature {
    /// What the debugger calls the object.
    pub name: Option<Symbol>,
    /// Whether no other object has the object's name, as with a class.
    pub is_unique: bool,
    /// An object that a lookup tries after all ancestors.
    pub last_resort: Option<ConstantId>,
    /// Whether, as a parent, the object becomes the receiver of the messages that it understands.
    pub is_forwarded_to: bool,
    /// Whether the object's only type is its parent, and none of the parent's ancestors.
    pub is_exact: bool,
    /// The literal of the program that the object is, or is a copy of. Images do not keep it.
    pub origin: Option<ConstantId>,
}

/// A named part of an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot {
    /// The selector that finds the slot.
    pub name: Symbol,
    /// What the slot holds.
    pub content: Content,
    /// How a program may change the slot's content.
    pub access: Access,
}

/// How a program may change what a slot holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Access {
    /// The slot cannot be changed.
    ReadOnly,
    /// The slot is changed by the language's own rule of assignment.
    Assignable,
    /// The slot is changed by this selector, which finds the slot too.
    Writer(Symbol),
    /// The slot is changed by assignment, to a value of this type.
    Typed(ConstantId),
    /// The slot holds a method that can be replaced, and this array has the types of its arguments.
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
    /// A primitive, which is written in Rust.
    Primitive(&'static Primitive),
    /// The receiver itself runs, and is a block.
    Invoke,
}

impl Content {
    /// The value that the slot keeps alive.
    pub(crate) fn constant(self) -> Option<ConstantId> {
        match self {
            Self::Constant(id) | Self::Parent(id) | Self::Method(Method::Block(id)) => Some(id),
            Self::Field(_) | Self::Method(_) => None,
        }
    }
}
