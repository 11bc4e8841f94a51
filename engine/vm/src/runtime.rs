//! What a front end gives the machine: an image, primitives, and its language's few rules.

use solide_syntax::{Diagnostic, SourceId};

use crate::memory::heap::{BLOCK_CAPTURES, BLOCK_HOME, BLOCK_SELF, BlockHead, PAYLOAD};
use crate::{
    Capture, Code, Function, FunctionId, Host, Input, Kind, Objects, ShapeId, Site, Symbol, Value,
    Variable,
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
    /// Decides about a send that found no slot: the name of the receiver's data slot that it
    /// assigns instead. The decision is cached, so it may depend only on the site and on the
    /// receiver's shape.
    ///
    /// # Errors
    /// The language's way of saying that the message was not understood.
    fn missed(&self, objects: &Objects, receiver: Value, site: &Site) -> Result<Symbol, Fault>;

    /// Words a rule of the machine that the program broke.
    fn breached(&self, objects: &Objects, breach: Breach) -> Fault;

    /// A value in the language's words, in about `width` characters at most. Runs no guest code.
    fn describe(&self, objects: &Objects, value: Value, width: usize) -> String;

    /// Compiles a source as a block without parameters that stands in `context`.
    ///
    /// # Errors
    /// The mistakes in the source.
    fn compile_entry(
        &self,
        image: &mut Image,
        source: SourceId,
        context: &Context,
    ) -> Result<(FunctionId, Vec<Capture>), Vec<Diagnostic>>;
}

/// The place in a paused program where an expression is evaluated.
pub struct Context<'a> {
    /// The code that is running there.
    pub function: &'a Function,
    /// The variables that are visible and assigned, innermost first.
    pub variables: Vec<&'a Variable>,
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

    /// Adds what to try.
    pub fn with_hint(self, hint: impl Into<String>) -> Self {
        Self {
            hint: Some(hint.into()),
            ..self
        }
    }
}

/// A method written in Rust.
///
/// It never runs guest code, and the collector never runs inside it. One that answers a [`Trap`]
/// must have changed nothing, because it may be tried again.
#[derive(Debug)]
pub struct Primitive {
    /// The body.
    pub run: fn(&mut Call) -> Answer,
    /// What it does when its receiver and argument are small integers, so that the machine can do
    /// that itself.
    pub intrinsic: Option<Intrinsic>,
}

impl Primitive {
    /// A primitive that the machine always calls.
    pub const fn new(run: fn(&mut Call) -> Answer) -> Self {
        Self {
            run,
            intrinsic: None,
        }
    }
}

/// An operation on two small integers that the interpreter has an instruction for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intrinsic {
    /// The sum.
    Add,
    /// The difference.
    Subtract,
    /// The product.
    Multiply,
    /// The quotient, truncated toward zero.
    Quotient,
    /// Whether the receiver is greater.
    Greater,
    /// Whether they are equal.
    Equal,
}

/// What a primitive answers.
pub type Answer = Result<Value, Trap>;

/// Why an instruction did not complete.
#[derive(Debug)]
pub enum Trap {
    /// The program fails.
    Fault(Box<Fault>),
    /// The host has no input yet.
    Input,
    /// The result does not fit in the heap unless garbage is collected first.
    Memory,
}

impl From<Fault> for Trap {
    fn from(fault: Fault) -> Self {
        Self::Fault(Box::new(fault))
    }
}

/// What a primitive may see and touch.
pub struct Call<'a> {
    /// The heap.
    pub objects: &'a mut Objects,
    /// The receiver, then the arguments.
    pub operands: &'a [Value],
    pub(crate) host: &'a mut dyn Host,
}

impl Call<'_> {
    /// Writes the text of a string object to the program's output.
    ///
    /// # Errors
    /// The output cannot be written.
    pub fn write(&mut self, string: Value) -> Result<(), Trap> {
        let text = String::from_utf8_lossy(self.objects.text(string).unwrap_or_default());
        self.host.write(&text).map_err(|reason| {
            Fault::new(
                "solide::output",
                12,
                format!("the output cannot be written: {reason}"),
            )
            .into()
        })
    }

    /// The next line of input as a string of `shape`; `None` at its end.
    ///
    /// # Errors
    /// There is no input yet, or it cannot be read.
    pub fn read_line(&mut self, shape: ShapeId) -> Result<Option<Value>, Trap> {
        assert!(self.objects.is_blank(shape, Kind::String));
        match self.host.read_line(self.objects.longest_string()) {
            // The line cannot be read again, so it is not refused here. If it overfills the heap,
            // the next collection says so.
            Input::Line(line) => {
                let string = self.objects.new_string(&line);
                self.objects.heap.set_shape(string, shape);
                Ok(Some(string))
            }
            Input::End => Ok(None),
            Input::Pending => Err(Trap::Input),
            Input::Failed(reason) => Err(Fault::new(
                "solide::input",
                11,
                format!("the input cannot be read: {reason}"),
            )
            .into()),
        }
    }
}
