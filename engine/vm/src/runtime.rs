//! What a front end gives the machine: an image, and its language's few rules.

use std::sync::Arc;

use solide_syntax::{Diagnostic, SourceId, Span};

use crate::memory::heap::{BLOCK_CAPTURES, BLOCK_HOME, BLOCK_SELF, BlockHead, PAYLOAD};
use crate::{
    Addressee, Answer, Capture, Code, ConstantId, FunctionBuilder, FunctionId, Kind, Machine,
    Marker, Mended, Message, Objects, Op, Operand, Register, Revision, ShapeId, Signature, Site,
    Slot, Stub, Symbol, Unmended, Value, Variable,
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
    /// The instruction that loads a value.
    pub fn load(&mut self, dst: Register, value: Value) -> Op {
        if value.is_object() && ![Value::NIL, Value::TRUE, Value::FALSE].contains(&value) {
            Op::Constant {
                dst,
                constant: self.objects.keep(value),
            }
        } else {
            Op::Load { dst, value }
        }
    }

    /// A hidden method that runs others in turn, on a receiver. Its source is `span`, in the library.
    pub fn starter(&mut self, receiver: Value, stages: &[FunctionId], span: Span) -> FunctionId {
        let name: Arc<str> = "start".into();
        let mut code = FunctionBuilder::new(Signature {
            home_name: name.clone(),
            name,
            home: span,
            holder: None,
            span,
            arity: 0,
            is_block: false,
            is_library: true,
            is_main: false,
        });
        let window = code.top();
        let selector = self.objects.intern("run");
        for &stage in stages {
            code.emit(self.load(window, receiver), span);
            let site = Site {
                selector,
                arity: 0,
                addressee: Addressee::Static(stage),
                in_library: true,
                marker: Marker::None,
            };
            code.emit(
                Op::Send {
                    dst: window,
                    receiver: window,
                    argument: Operand::Register(window),
                    window,
                    site,
                },
                span,
            );
        }
        code.emit(
            Op::Return {
                src: Register::SELF,
            },
            span,
        );
        code.finish(&mut self.code).expect("it has two registers")
    }

    /// A block of a function that captures nothing, made by no activation. Its `self` is nil.
    pub fn new_block(&mut self, shape: ShapeId, function: FunctionId) -> Value {
        let function = self.code.function(function);
        let heap = &mut self.objects.heap;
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

    /// The receiver and the selector to send if the program has a handler for a fault. The
    /// arguments are the fault's text, and the receiver and the message of the send that failed, or
    /// nil.
    fn rescuer(&self, _machine: &Machine, _fault: &Fault) -> Option<(Value, Symbol)> {
        None
    }

    /// What the failing instruction answers instead, in a language whose errors are values; or where the program goes on.
    fn recover(&self, _machine: &mut Machine, _fault: &Fault) -> Option<Answer> {
        None
    }

    /// Why the frame at a depth runs, if no call in the source explains it.
    fn occasion(&self, _machine: &Machine, _depth: usize) -> Option<String> {
        None
    }

    /// The functions that run before the function of this name, if the language has observers and
    /// the function exists.
    fn observers(&self, _objects: &Objects, _function: &str) -> Option<Vec<String>> {
        None
    }

    /// Whether the debugger may make this change to an object.
    ///
    /// # Errors
    /// Why the language has no such change.
    fn permits(&self, objects: &Objects, object: Value, change: Change) -> Result<(), String>;

    /// Whether a program can give an object another parent, though the slot has no writer.
    fn can_reparent(&self, _objects: &Objects, _object: Value) -> bool {
        false
    }

    /// Makes the language's error for a rule of the machine that the program broke.
    fn breached(&self, objects: &Objects, breach: Breach<'_>) -> Fault;

    /// A value in the language's words, in about `width` characters at most. Runs no guest code.
    fn describe(&self, objects: &Objects, value: Value, width: usize) -> String;

    /// What a slot or a variable of a type holds when the debugger sets it to a value.
    ///
    /// # Errors
    /// The value is not of that type.
    fn convert(&self, objects: &mut Objects, value: Value, ty: Value) -> Result<Value, String> {
        let [what, wanted] = [value, ty].map(|value| self.describe(objects, value, 40));
        objects
            .conforms(value, ty)
            .then_some(value)
            .ok_or_else(|| format!("{what} is not of the type {wanted}"))
    }

    /// A value in the language's words, in about `width` characters at most, when its type is known
    /// from the place that holds it.
    fn describe_as(&self, objects: &Objects, value: Value, _ty: Value, width: usize) -> String {
        self.describe(objects, value, width)
    }

    /// The type of an array's elements, in a language where arrays have an element type.
    fn element_type(&self, _objects: &Objects, _array: Value) -> Option<Value> {
        None
    }

    /// An element's indices, such as `[1, 0, 2]`, if its array has several dimensions.
    fn element_name(&self, _objects: &Objects, _array: Value, _index: usize) -> Option<String> {
        None
    }

    /// Whether an object is a class, whose fields are the program's static variables.
    fn has_statics(&self, _objects: &Objects, _object: Value) -> bool {
        false
    }

    /// Whether an object is shown as a number is: without an identity.
    fn is_plain_value(&self, _objects: &Objects, _object: Value) -> bool {
        false
    }

    /// Compiles a [deferred](crate::Method::Deferred) method.
    fn compile_deferred(&self, _image: &mut Image, _number: u32) -> Option<FunctionId> {
        None
    }

    /// The name of the function of a [deferred](crate::Method::Deferred) method.
    fn deferred_name(&self, _objects: &Objects, _number: u32) -> Option<String> {
        None
    }

    /// Mends an object that has come from an image, where all objects have new identities.
    fn reopen(&self, _objects: &mut Objects, _object: Value) {}

    /// The name that a program writes to send a selector.
    fn written_name<'a>(&self, selector: &'a str) -> &'a str {
        selector
    }

    /// Whether no program can have a value: it marks an unassigned variable, or is the receiver in a language without any.
    fn is_stand_in(&self, _objects: &Objects, _value: Value) -> bool {
        false
    }

    /// The first `most` named parts that are shown in place of an object's slots, and how many there are.
    fn parts(
        &self,
        _objects: &Objects,
        _object: Value,
        _most: usize,
    ) -> Option<(Vec<(String, Value)>, usize)> {
        None
    }

    /// The selectors that a user may mean by a name, likeliest first, in a language where one name has several.
    fn selectors_named(&self, _objects: &Objects, _receiver: Value, _name: &str) -> Vec<Symbol> {
        Vec::new()
    }

    /// What the language has to say of a lookup that ends in `holder`, or nowhere.
    fn explain_lookup(
        &self,
        _objects: &Objects,
        _receiver: Value,
        _selector: &str,
        _holder: Option<Value>,
    ) -> Option<String> {
        None
    }

    /// What a variable that is [`Declared::Through`](crate::Declared::Through) refers to.
    fn referent(&self, _objects: &Objects, _reference: Value) -> Option<Referent> {
        None
    }

    /// The exit status that a main function asks for by its result.
    fn status_of(&self, _result: Value) -> Option<u8> {
        None
    }

    /// An object's elements, if it is to be shown as rows and columns.
    fn grid(&self, _objects: &Objects, _object: Value) -> Option<Grid> {
        None
    }

    /// Gives the result of a task that has ended to the task's handle.
    fn resolve(&self, _objects: &mut Objects, _handle: Value, _result: Value) {}

    /// Compiles the block at `body` as a method, in a language that makes methods of blocks.
    fn compile_method(
        &self,
        _image: &mut Image,
        _name: &str,
        _body: Span,
        _parameters: &[String],
    ) -> Option<FunctionId> {
        None
    }

    /// The index that the language gives an array's first element.
    fn first_index(&self) -> usize {
        1
    }

    /// Checks a program's new files, and compiles their methods in place of the old ones.
    ///
    /// # Errors
    /// The reason why the change cannot be applied, with spans in the image's sources. The image is
    /// then thrown away.
    fn mend(&self, _image: &mut Image, _revision: &Revision) -> Result<Mended, Unmended> {
        Err(Unmended::NeedsRestart("the program has changed".into()))
    }

    /// A method for a message that is not understood, in a language that can add methods to a
    /// running program.
    fn stub(&self, _machine: &Machine, _message: &Message, _arguments: &[Value]) -> Option<Stub> {
        None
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

/// Where a value lies that a reference leads to.
#[derive(Clone, Debug)]
pub enum Referent {
    /// The referent is the variable of this name, which lies in this array at this index.
    Variable(String, Value, usize),
    /// The referent is this array's element with this index.
    Element(Value, usize),
    /// The referent is in this slot of this object.
    Slot(Value, Slot),
}

/// The elements of an object that has rows and columns.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    /// How many rows.
    pub rows: usize,
    /// How many columns.
    pub columns: usize,
    /// An array that starts with the elements, row by row.
    pub elements: Value,
    /// The type of the elements, or nil for any.
    pub ty: Value,
}

/// The outcome of a send that found no slot.
#[derive(Clone, Copy, Debug)]
pub enum Miss {
    /// The send assigns the receiver's data slot of this name.
    Assign(Symbol),
    /// The send answers this value.
    Answer(ConstantId),
    /// The receiver is sent this selector, with the message as an object.
    Handler(Symbol),
}

/// Something that the debugger may be asked to do to an object.
#[derive(Clone, Copy, Debug)]
pub enum Change {
    /// To put another value in one of the object's slots.
    Write(Slot),
    /// To make this value the object's parent, in a parent slot that can be written.
    Parent(Value),
    /// To put another value in one of the object's elements.
    WriteElement,
    /// To give the object slots.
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
    /// The source is evaluated for its value. Its own variables end with it.
    Value,
    /// The source is an entry at a prompt: what it declares stays for later ones.
    Prompt,
    /// The source declares slots, which the receiver gets.
    Slots,
    /// The source is a file of a program that an image has kept. It will not run, but its methods
    /// and blocks may.
    File,
}

/// A source that is ready to be evaluated.
pub struct Entry {
    /// A block without parameters.
    pub function: FunctionId,
    /// What the block takes from the frame that it stands in.
    pub captures: Vec<Capture>,
    /// The language's rules from now on, if the source has declared something that they must know.
    pub runtime: Option<Arc<dyn Runtime>>,
}

/// A rule of the machine that a program broke.
#[derive(Clone, Copy, Debug)]
pub enum Breach<'a> {
    /// The stack has more than this many frames.
    Depth(usize),
    /// The program has more than this many bytes of objects and frames.
    Memory(usize),
    /// A block was run with the wrong number of arguments.
    Arity {
        /// The block.
        block: Value,
        /// The message that was sent to the block.
        selector: Symbol,
    },
    /// A message has not as many arguments as the slot that it found takes.
    Arguments {
        /// The message.
        site: Site,
        /// How many arguments the slot takes; `None` if it holds data.
        takes: Option<u16>,
    },
    /// A value is not of the type of a variable, of a slot, or of an argument of a method.
    Type {
        /// The value.
        value: Value,
        /// The type.
        expected: Value,
        /// The variable, the slot or the method.
        name: Symbol,
        /// The argument's index.
        argument: Option<usize>,
    },
    /// An assignment found a method, or a slot that is read-only.
    Unassignable(Slot),
    /// A field or an element was sought in this value, which has none.
    Missing(Value),
    /// An index is out of range for an array.
    Index {
        /// The array.
        array: Value,
        /// The index.
        index: Value,
    },
    /// A task waits for what cannot happen, as this message says.
    Wait(&'a str),
    /// A block returned from its method after the method had ended.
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

    /// The fault of a breach that a language has no words of its own for.
    pub fn of_breach(code: &'static str, status: u8, objects: &Objects, breach: Breach) -> Self {
        Self::new(
            code,
            status,
            match breach {
                Breach::Depth(most) => return Self::too_deep(code, status, most),
                Breach::Memory(most) => return Self::out_of_memory(code, status, most),
                Breach::Arity { selector, .. } => {
                    format!("this block cannot be run by {}", objects.name(selector))
                }
                Breach::Arguments { site, takes } => format!(
                    "{} takes {}, not {}",
                    objects.name(site.selector),
                    solide_syntax::count(takes.unwrap_or(0).into(), "argument"),
                    site.arity
                ),
                Breach::Type { name, .. } => format!(
                    "this value is not of the type that {} needs",
                    objects.name(name)
                ),
                Breach::Unassignable(slot) => {
                    format!("{} cannot be assigned", objects.name(slot.name))
                }
                Breach::Missing(_) => "there is no object here".into(),
                Breach::Index { .. } => "the index is out of range".into(),
                Breach::Wait(why) => why.into(),
                Breach::DeadHome => {
                    "this block cannot return, because the method that made it has ended".into()
                }
                Breach::LeftEvaluation => "an evaluation cannot end a part of the program".into(),
            },
        )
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
