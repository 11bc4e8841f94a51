//! A register machine for object-oriented languages that can pause anywhere.
//!
//! A front end builds an [`Image`] (its objects and its code) and supplies a [`Runtime`] for the
//! few things that differ between languages. A [`Machine`] runs it. Nothing here knows a language,
//! and nothing does I/O except through a [`Host`].

mod code;
mod host;
mod machine;
mod memory;
mod primitive;
mod runtime;
mod world;

pub use code::builder::FunctionBuilder;
pub use code::debug_info::{Declared, Exits, Location, Mark, Role, Scope, ScopeId, Variable};
pub use code::listing::{Instruction, list};
pub use code::nest::Nest;
pub use code::op::{Address, Addressee, Capture, Expected, Marker, Op, Operand, Register, Site};
pub use code::{Code, Function, FunctionId, Signature};
pub use host::{Host, Input};
pub use machine::activation::{Activation, Home, Message};
pub use machine::evaluation::{Evaluation, Subject};
pub use machine::mend::{Mended, Revision, Stub, Unmended};
pub use machine::moment::{Moment, Trial, VariableId};
pub use machine::referrers::Referrer;
pub use machine::tasks::{TaskId, TaskState};
pub use machine::watch::Watcher;
pub use machine::{Floor, Limits, Machine, Outcome, Snapshot};
pub use memory::arithmetic::{Intrinsic, Relation};
pub use memory::constants::ConstantId;
pub use memory::integer::Integer;
pub use memory::lookup::{Found, Link, Meeting, Place};
pub use memory::monitor::{Watch, Watched};
pub use memory::shape::ShapeId;
pub use memory::slot::{Access, Content, Kind, Method, Nature, Slot};
pub use memory::symbol::Symbol;
pub use memory::value::Value;
pub use memory::{Identity, Objects};
pub use primitive::{Answer, Call, Primitive, Service, Shortcut, Transfer, Trap};
pub use runtime::{
    Breach, Change, Context, Entry, Fault, Grid, Image, Miss, Purpose, Referent, Runtime,
};
pub use world::World;
