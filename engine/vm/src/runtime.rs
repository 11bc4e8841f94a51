//! What a front end gives the machine: an image, and its language's few rules.

use std::sync::Arc;

use solide_syntax::{Diagnostic, SourceId};

use crate::memory::heap::{BLOCK_CAPTURES, BLOCK_HOME, BLOCK_SELF, BlockHead, PAYLOAD};
use crate::{
    Capture, Code, ConstantId, FunctionId, Kind, Machine, Message, Objects, ShapeId, Slot, Symbol,
    Value, Variable,
};

/// A program's objects and code.
#[derive(Clone)]
pub struct Image {
    /// The classes, the library and the constants.
    pub objects: Objects,
    /// The functions and their sources.
    pub code: Code,
}

impl Image {
    /// A block of a function that captures nothing, made by no activation. Its `self` is nil.
    pub fn new_block(&mut self, shape: ShapeId, function: FunctionId) -> Value {
        let (function, heap) = (self.code.function(function), &mut self.objects.heap);
        assert!(
            shape.kind() == Kind::Block && function.signature.is_block && function.captures == 0
        );
        let block = heap.allocate(shape, BLOCK_CAPTURES - PAYLOAD, 0);
        heap.set(
            block,
            PAYLOAD,
            BlockHead::new(function.code.start.into(), function.signature.arity, 0).0,
        );
        heap.set(block, BLOCK_HOME, u64::MAX);
        heap.set(block, BLOCK_SELF, Value::NIL.0);
        block
    }
}

/// The things that differ between languages and are neither an instruction nor a primitive.
pub trait Runtime: Send + Sync {
    /// Decides about a send that found no slot. The decision is cached, so it may depend only on
    /// the site, the receiver's shape and the slots of its ancestors.
    ///
    /// # Errors
    /// The language's way of saying that the message was not understood.
    fn missed(&self, objects: &Objects, message: &Message) -> Result<Miss, Fault>;

    /// A message as an object, in a language that has [`Miss::Handler`] or rescues faults.
    fn reify(&self, _objects: &mut Objects, _selector: Symbol, _arguments: &[Value]) -> Value {
        Value::NIL
    }

    /// Whom to send what if the program has a handler for a fault. The arguments are the fault's
    /// text, and the receiver and the message of the send that failed, or nil.
    fn rescuer(&self, _machine: &Machine, _fault: &Fault) -> Option<(Value, Symbol)> {
        None
    }

    /// Whether the debugger may change an object so.
    ///
    /// # Errors
    /// Why the language has no such change.
    fn permits(&self, objects: &Objects, object: Value, change: Change) -> Result<(), String>;

    /// Words a rule of the machine that the program broke.
    fn breached(&self, objects: &Objects, breach: Breach) -> Fault;

    /// A value in the language's words, in about `width` characters at most. Runs no guest code.
    fn describe(&self, objects: &Objects, value: Value, width: usize) -> String;

    /// The index that the language gives an array's first element.
    fn first_index(&self) -> usize {
        1
    }

    /// Compiles a source as a block without parameters that stands in `context`.
    ///
    /// # Errors
    /// The mistakes in the source.
    fn compile_entry(
        &self,
        image: &mut Image,
        source: SourceId,
        context: &Context,
    ) -> Result<Entry, Vec<Diagnostic>>;
}

/// What comes of a send that found no slot.
#[derive(Clone, Copy, Debug)]
pub enum Miss {
    /// It assigns the receiver's data slot of this name.
    Assign(Symbol),
    /// It answers this value.
    Answer(ConstantId),
    /// The receiver is sent this selector, with the message as an object.
    Handler(Symbol),
}

/// Something that the debugger may be asked to do to an object.
#[derive(Clone, Copy, Debug)]
pub enum Change {
    /// To put another value in one of its slots.
    Write(Slot),
    /// To put another value in one of its elements.
    WriteElement,
    /// To give it slots.
    Add,
    /// To take a slot away.
    Remove(Slot),
}

/// The place in a stopped program where a source is evaluated.
pub struct Context<'a> {
    /// What `self` is.
    pub receiver: Value,
    /// The holder of the method that is running there, if one is.
    pub holder: Option<ConstantId>,
    /// The variables that are visible and assigned, innermost first.
    pub variables: Vec<&'a Variable>,
    /// What the source is.
    pub purpose: Purpose,
}

/// What a source is evaluated for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Its value. Its own variables end with it.
    Value,
    /// It is an entry at a prompt: what it declares stays for later ones.
    Prompt,
    /// It declares slots, which the receiver gets.
    Slots,
}

/// A source that is ready to be evaluated.
pub struct Entry {
    /// A block without parameters.
    pub function: FunctionId,
    /// What it takes from the frame that it stands in.
    pub captures: Vec<Capture>,
    /// The language's rules from now on, if the source has declared something that they must know.
    pub runtime: Option<Arc<dyn Runtime>>,
}

/// A rule of the machine that a program broke.
#[derive(Clone, Copy, Debug)]
pub enum Breach {
    /// More than this many frames.
    Depth(usize),
    /// More than this many bytes of objects and frames.
    Memory(usize),
    /// A block was run with the wrong number of arguments.
    Arity {
        /// The block.
        block: Value,
        /// The message that was sent to it.
        selector: Symbol,
    },
    /// A block returned from its method after that had ended.
    DeadHome,
    /// An evaluation tried to end frames of the stopped program.
    LeftEvaluation,
}

/// A run-time error. The frames stay as they were when it happened.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    /// A stable name for the kind of error.
    pub code: &'static str,
    /// The exit status.
    pub status: u8,
    /// What happened.
    pub message: String,
    /// What to try.
    pub hint: Option<String>,
}

impl Fault {
    /// A fault without a hint.
    pub fn new(code: &'static str, status: u8, message: impl Into<String>) -> Self {
        Self {
            code,
            status,
            message: message.into(),
            hint: None,
        }
    }

    /// The fault of a [`Breach::Depth`].
    pub fn too_deep(code: &'static str, status: u8, most: usize) -> Self {
        Self::new(code, status, format!("more than {most} sends are nested")).with_hint(
            "a recursion probably never ends; if it does, raise the limit with --max-depth",
        )
    }

    /// The fault of a [`Breach::Memory`].
    pub fn out_of_memory(code: &'static str, status: u8, most: usize) -> Self {
        Self::new(
            code,
            status,
            format!("the program needs more than {} MiB of memory", most >> 20),
        )
        .with_hint(
            "something probably grows without end; if not, raise the limit with --max-memory",
        )
    }

    /// Adds what to try.
    pub fn with_hint(self, hint: impl Into<String>) -> Self {
        Self {
            hint: Some(hint.into()),
            ..self
        }
    }
}
