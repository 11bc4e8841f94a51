//! A register machine for object-oriented languages that can pause anywhere.
//!
//! A front end builds an [`Image`] (its objects and its code) and supplies a [`Runtime`] for the
//! few things that differ between languages. A [`Machine`] runs it. Nothing here knows a language,
//! and nothing does I/O except through a [`Host`].

mod code;
mod host;
mod machine;
mod memory;
mod runtime;

pub use code::builder::FunctionBuilder;
pub use code::debug_info::{Location, Mark, Role, Scope, ScopeId, Variable};
pub use code::listing::{Instruction, list};
pub use code::nest::Nest;
pub use code::op::{Address, Addressee, Capture, Op, Operand, Register, Site};
pub use code::{Code, Function, FunctionId, Signature};
pub use host::{Host, Input};
pub use machine::activation::{Activation, Home, Message};
pub use machine::evaluation::Evaluation;
pub use machine::{Limits, Machine, Outcome, Snapshot};
pub use memory::integer::Integer;
pub use memory::lookup::{Found, Place};
pub use memory::shape::{Content, Kind, Method, ShapeId, Slot};
pub use memory::symbol::Symbol;
pub use memory::value::Value;
pub use memory::{ConstantId, Identity, LiteralShapes, Objects};
pub use runtime::{
    Answer, Breach, Call, Context, Fault, Image, Intrinsic, Primitive, Runtime, Trap,
};
