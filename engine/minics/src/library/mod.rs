//! The base library. `library.cs` declares it, and each `extern` method there is a primitive here.

pub mod arithmetic;
mod arrays;
mod collation;
pub mod format;
mod numbers;
mod objects;
mod strings;
pub mod text;
pub mod types;

use solide_vm::Primitive;

pub use self::arrays::{
    CHECK_ELEMENT, CHECK_ELEMENT_TYPE, FLAT_INDEX, LOAD, NEW_ARRAY, NEW_VARIABLE, REFER_TO_ELEMENT,
    REFER_TO_FIELD, STORE, referent,
};
pub use self::objects::{AS, BOX, CAST, IS, NEW, UNBOX};
pub use self::strings::ARGUMENTS;
use crate::model::{MethodId, Model, Ty};

pub const SOURCE: &str = include_str!("library.cs");

/// The selector of the method of string that `+` calls for objects.
pub const CONCATENATION: &str = "_Row(object[])";

/// Primitives by name. Overloads share one.
type Primitives = &'static [(&'static str, Primitive)];

/// The primitive of an `extern` method. It gets the receiver unless the method is static or a
/// constructor.
pub fn primitive(model: &Model, method: MethodId) -> &'static Primitive {
    let header = &model[method].header;
    let table = match (Ty::Class(header.owner), &*model[header.owner].name) {
        (Ty::OBJECT, _) => objects::OF_OBJECT,
        (Ty::ENUM, _) => objects::OF_ENUM,
        (Ty::STRING, _) | (_, "Console") => strings::OF_STRING,
        (Ty::ARRAY, _) => arrays::OF_ARRAY,
        (_, "Math") => numbers::OF_MATH,
        (simple, _) => numbers::of(simple),
    };
    let mut all = table.iter().chain(numbers::SHARED);
    &all.find(|(name, _)| *name == header.name)
        .expect("every extern method has its primitive")
        .1
}
