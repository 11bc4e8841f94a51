//! Format 1 of an image. The order of fields and variants is the format: change none of them.

use serde::{Deserialize, Serialize};

#[derive(Default, Serialize, Deserialize)]
pub struct World {
    pub language: String,
    pub sources: Vec<Source>,
    pub shapes: Vec<Shape>,
    pub objects: Vec<Object>,
    /// The objects that the sources' literals are.
    pub literals: Vec<(Place, Ref)>,
}

#[derive(Serialize, Deserialize)]
pub struct Source {
    pub name: String,
    pub text: String,
    pub purpose: Purpose,
    /// The variables around an evaluation, and whether each can be assigned.
    pub variables: Vec<(String, bool)>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Purpose {
    File,
    Value,
    Prompt,
    Slots,
}

/// Bytes of a source.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Place {
    pub source: u32,
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Ref {
    Nil,
    True,
    False,
    Integer(i64),
    Float(f64),
    Character(char),
    Object(u32),
}

#[derive(Serialize, Deserialize)]
pub struct Object {
    pub shape: u32,
    pub body: Body,
    /// One value for each slot of the shape that holds a field.
    pub fields: Vec<Ref>,
}

#[derive(Serialize, Deserialize)]
pub enum Body {
    Plain,
    /// The library's object of this name, without these slots and with those of the shape.
    Library(String, Vec<String>),
    /// Two's complement, least significant byte first.
    Integer(Vec<u8>),
    Text(String),
    Symbol(String),
    Boxed(Ref),
    Elements(Vec<Ref>),
    Block {
        code: Routine,
        receiver: Ref,
        captures: Vec<(String, Ref)>,
    },
    /// A variable that blocks share.
    Cell(Ref),
}

#[derive(Default, Serialize, Deserialize)]
pub struct Shape {
    pub name: Option<String>,
    pub is_unique: bool,
    pub is_forwarded_to: bool,
    pub is_exact: bool,
    pub last_resort: Option<Ref>,
    pub slots: Vec<Slot>,
}

#[derive(Serialize, Deserialize)]
pub struct Slot {
    pub name: String,
    pub holds: Holds,
    pub access: Access,
}

#[derive(Serialize, Deserialize)]
pub enum Holds {
    Field,
    Constant(Ref),
    Parent(Ref),
    Code(Routine),
    Block(Ref),
}

#[derive(Serialize, Deserialize)]
pub enum Access {
    ReadOnly,
    Assignable,
    Writer(String),
    Typed(Ref),
    Takes(Vec<Ref>),
}

/// A method or a block.
#[derive(Serialize, Deserialize)]
pub enum Routine {
    Written {
        place: Place,
        name: String,
        parameters: Vec<String>,
    },
    /// The library's method of this name, or its block that has so many blocks before it in the
    /// source.
    Library(String, Option<u32>),
}
