//! Methods written in Rust, and what they can ask of the machine.

use std::hash::{Hash, Hasher};

use crate::{
    Address, Fault, Host, Input, Intrinsic, Kind, Machine, Objects, ShapeId, Symbol, Value,
};

/// A method written in Rust.
///
/// It never runs guest code, and the collector never runs inside it. A primitive that answers a
/// [`Trap`] must have changed nothing but objects that it has made, because it may be tried again.
#[derive(Debug)]
pub struct Primitive {
    /// The body.
    pub run: fn(&mut Call) -> Answer,
    /// What the primitive does when its receiver and argument are both small integers or both
    /// floats, so that the machine can do that itself.
    pub intrinsic: Option<Intrinsic>,
    /// Another common case that the machine can do itself.
    pub shortcut: Option<Shortcut>,
}

/// What a primitive does in its common case. In any other, the primitive runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortcut {
    /// Answers the length of an array.
    Size,
    /// Answers the element of an array at an index, counted from 1.
    At,
    /// Assigns the element of an array at an index, counted from 1, and answers the value.
    AtPut,
    /// Answers an element, counted from 0, of a grid that has one row. A grid's fields are its rows, its columns, the array of its elements, and their type.
    InRow,
    /// Assigns an element, counted from 0, of a grid that has one row and whose type is nil, and
    /// answers the grid.
    PutInRow,
    /// Answers the element of a grid at a row and a column.
    InGrid,
    /// Answers this operation on true and false.
    Logic(Intrinsic),
    /// Answers whether the only operand is nil.
    IsNil,
}

impl Primitive {
    /// A primitive that the machine always calls.
    pub const fn new(run: fn(&mut Call) -> Answer) -> Self {
        Self {
            run,
            intrinsic: None,
            shortcut: None,
        }
    }

    /// Adds the intrinsic that the machine may do in place of calling the primitive.
    pub const fn doing(self, operation: Intrinsic) -> Self {
        Self {
            intrinsic: Some(operation),
            ..self
        }
    }

    /// Adds the shortcut that the machine may take in place of calling the primitive.
    pub const fn with(self, shortcut: Shortcut) -> Self {
        Self {
            shortcut: Some(shortcut),
            ..self
        }
    }
}

impl PartialEq for Primitive {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Primitive {}

impl Hash for Primitive {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self, state);
    }
}

/// The rest of a primitive that needs the whole machine. It gets the same operands.
pub type Service = fn(&mut Machine, &[Value], &mut dyn Host) -> Answer;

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
    /// The program goes on in another way.
    Transfer(Box<Transfer>),
    /// The send answers its receiver, and a debugger pauses.
    Halt,
}

/// What a primitive has the machine do in place of answering. It is how one runs guest code.
#[derive(Debug)]
pub enum Transfer {
    /// Another send gives the answer.
    Send {
        /// The message's name.
        selector: Symbol,
        /// The message's receiver, then its arguments.
        operands: Vec<Value>,
    },
    /// The frames above `depth` end, after their cleanups.
    Exit {
        /// The frame that goes on.
        depth: usize,
        /// The answer to the send that the frame at `depth` waits for.
        value: Value,
    },
    /// The frames above `depth` end, and the frame at `depth` goes on at an exit of one of its
    /// scopes.
    Goto {
        /// The frame that goes on.
        depth: usize,
        /// Where the frame goes on.
        address: Address,
    },
    /// The program ends, or else the entry at its prompt. It may ask for an exit status.
    End(Option<u8>),
    /// This function, run on these operands, gives the answer.
    Service(Service, Vec<Value>),
}

impl From<Transfer> for Trap {
    fn from(transfer: Transfer) -> Self {
        Self::Transfer(Box::new(transfer))
    }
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
    /// Leaves the answer to a function that gets the whole machine, which is slow.
    ///
    /// # Errors
    /// Always: it is a transfer.
    pub fn ask(&self, service: Service) -> Answer {
        Err(Transfer::Service(service, self.operands.to_vec()).into())
    }

    /// The program's arguments.
    pub fn arguments(&mut self) -> Vec<String> {
        self.host.arguments()
    }

    /// The seed of the program's random numbers.
    pub fn seed(&mut self) -> u64 {
        self.host.seed()
    }

    /// Writes a text to the program's output.
    ///
    /// # Errors
    /// The output cannot be written.
    pub fn write_text(&mut self, text: &str) -> Result<(), Trap> {
        self.host.write(text).map_err(unwritable)
    }

    /// Writes the text of a string object to the program's output.
    ///
    /// # Errors
    /// The output cannot be written.
    pub fn write(&mut self, string: Value) -> Result<(), Trap> {
        let text = String::from_utf8_lossy(self.objects.text(string).unwrap_or_default());
        self.host.write(&text).map_err(unwritable)
    }

    /// The next line of input as a string; `None` at its end.
    ///
    /// # Errors
    /// There is no input yet, or the input cannot be read.
    pub fn read_line(&mut self) -> Result<Option<Value>, Trap> {
        self.read_line_as(self.objects.literals.string)
    }

    /// The next line of input as a string of `shape`; `None` at the end of the input.
    ///
    /// # Errors
    /// There is no input yet, or the input cannot be read.
    pub fn read_line_as(&mut self, shape: ShapeId) -> Result<Option<Value>, Trap> {
        assert!(self.objects.is_blank(shape, Kind::String));
        match self.host.read_line(self.objects.max_string_bytes()) {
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

fn unwritable(reason: String) -> Trap {
    Fault::new(
        "solide::output",
        12,
        format!("the output cannot be written: {reason}"),
    )
    .into()
}
