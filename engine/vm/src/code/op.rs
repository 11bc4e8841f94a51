//! The instruction set.
//!
//! A frame's register 0 is `self`, the arguments follow, and in a block the block itself comes
//! next. Instructions marked *answers* complete a send, and so also set the register RES.

use std::sync::Arc;

use crate::{ConstantId, FunctionId, Intrinsic, Primitive, ShapeId, Symbol, Value};

/// One instruction.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "each variant's comment names its operands")]
pub enum Op {
    /// Copies `src` to `dst`.
    Move { dst: Register, src: Register },
    /// Loads a `value` that never moves: a small number, a character, nil, true or false.
    Load { dst: Register, value: Value },
    /// Loads a `value` that never moves into `count` registers from `first` on.
    Fill {
        first: Register,
        count: u16,
        value: Value,
    },
    /// Loads a kept value.
    Constant { dst: Register, constant: ConstantId },
    /// Loads the value that the running block captured at `index`.
    Captured { dst: Register, index: u16 },
    /// Loads the variable whose cell the running block captured at `index`.
    GetCell { dst: Register, index: u16 },
    /// Assigns `src` to the variable whose cell the running block captured at `index`.
    SetCell { src: Register, index: u16 },
    /// Makes a block of `function`, `self` and `captures`.
    MakeBlock {
        dst: Register,
        function: FunctionId,
        captures: Arc<[Capture]>,
    },
    /// Moves the variables in registers `from` and up into the cells that blocks hold for them.
    Close { from: Register },
    /// Makes an object of `shape`, in place of a send to a class that is known. *Answers.*
    New { dst: Register, shape: ShapeId },
    /// Sends a message. The callee's frame starts at `window`: the `receiver` and the first
    /// `argument` are copied there, and any further arguments already follow. Without arguments,
    /// `argument` is the receiver again. *Answers.*
    Send {
        dst: Register,
        receiver: Register,
        argument: Operand,
        window: Register,
        site: Site,
    },
    /// Runs a primitive on `count` registers from `first` on, without a lookup.
    Apply {
        dst: Register,
        first: Register,
        count: u16,
        primitive: &'static Primitive,
    },
    /// Fails unless `value` is of the `expected` type, which is that of the variable `name`.
    Check {
        value: Register,
        expected: Expected,
        name: Symbol,
    },
    /// Does an `operation` without a lookup, in 32 bits if it `is_narrow`. What the machine cannot do
    /// by itself is left to the `primitive`, which gets `a`, `b` and the `tag`. *Answers.*
    Calculate {
        dst: Register,
        a: Register,
        b: Operand,
        operation: Intrinsic,
        is_narrow: bool,
        primitive: &'static Primitive,
        tag: u8,
    },
    /// Loads the field of an `object` whose `index` is known.
    Field {
        dst: Register,
        object: Register,
        index: u32,
    },
    /// Assigns `src` to the field of an `object` whose `index` is known.
    SetField {
        src: Register,
        object: Register,
        index: u32,
    },
    /// Loads the element of an `array` at an `index`, counted from 0.
    Element {
        dst: Register,
        array: Register,
        index: Register,
    },
    /// Assigns `src` to the element of an `array` at an `index`, counted from 0.
    SetElement {
        src: Register,
        array: Register,
        index: Register,
    },
    /// Loads the element of an `array` at an `index`, counted from 0, and leaves every other case
    /// to the `primitive`, which gets `array` and `index`. *Answers.*
    Get {
        dst: Register,
        array: Register,
        index: Register,
        primitive: &'static Primitive,
    },
    /// Assigns an element of an `array` of the machine's own shape, and leaves all else to the `primitive`,
    /// which gets `array`, `index` and `src`. *Answers* `src`.
    Put {
        dst: Register,
        array: Register,
        index: Register,
        src: Register,
        primitive: &'static Primitive,
    },
    /// Goes on at `to` if `value` has this `shape`.
    When {
        value: Register,
        shape: ShapeId,
        to: Address,
    },
    /// Goes on at `to`.
    Jump { to: Address },
    /// Goes on if `condition` is true, at `if_false` if it is false, and at `otherwise` if it is
    /// neither: there stands the real send, for which this instruction is the guard.
    Branch {
        condition: Register,
        if_false: Address,
        otherwise: Address,
    },
    /// Ends an inlined block: copies `src` to `dst` and goes on at `to`. *Answers.*
    Leave {
        dst: Register,
        src: Register,
        to: Address,
    },
    /// Starts to count `from` a number, or 1, to `count` by a `step`, or 1, in three registers at
    /// `state`: the last turn's result, the count and the turn. Goes to `done` if there is no turn,
    /// and to `otherwise` if one of the numbers is no small integer or the step is zero.
    Count {
        state: Register,
        from: Option<Register>,
        count: Register,
        step: Option<Register>,
        done: Address,
        otherwise: Address,
    },
    /// Ends a turn whose result is `src`, and goes back to `body` if another is due. *Answers.*
    Repeat {
        state: Register,
        src: Register,
        step: Option<Register>,
        body: Address,
    },
    /// Ends the activation. *Answers.*
    Return { src: Register },
    /// Ends the method that the running block was made in, and all that runs above it. *Answers.*
    ReturnHome { src: Register },
}

impl Op {
    /// Whether the instruction gives a register a value, at once or when its send is answered.
    pub fn writes(&self, register: Register) -> bool {
        match *self {
            Op::Move { dst, .. }
            | Op::Load { dst, .. }
            | Op::Constant { dst, .. }
            | Op::Captured { dst, .. }
            | Op::GetCell { dst, .. }
            | Op::MakeBlock { dst, .. }
            | Op::New { dst, .. }
            | Op::Send { dst, .. }
            | Op::Apply { dst, .. }
            | Op::Calculate { dst, .. }
            | Op::Field { dst, .. }
            | Op::Element { dst, .. }
            | Op::Get { dst, .. }
            | Op::Put { dst, .. }
            | Op::Leave { dst, .. } => dst == register,
            Op::Fill { first, count, .. } => (first..first.plus(count)).contains(&register),
            Op::Count { state, .. } | Op::Repeat { state, .. } => {
                (state..state.plus(3)).contains(&register)
            }
            _ => false,
        }
    }

    pub(crate) fn targets(&mut self) -> [Option<&mut Address>; 2] {
        match self {
            Op::Jump { to }
            | Op::When { to, .. }
            | Op::Leave { to, .. }
            | Op::Repeat { body: to, .. } => [Some(to), None],
            Op::Branch {
                if_false: first,
                otherwise,
                ..
            }
            | Op::Count {
                done: first,
                otherwise,
                ..
            } => [Some(first), Some(otherwise)],
            _ => [None, None],
        }
    }
}

/// A numbered register of a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Register(pub u16);

impl Register {
    /// The receiver's register.
    pub const SELF: Register = Register(0);

    /// The register that lies `count` above this one.
    pub fn plus(self, count: u16) -> Register {
        Register(self.0.saturating_add(count))
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0.into()
    }
}

impl std::fmt::Display for Register {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "r{}", self.0)
    }
}

/// An instruction's place among all code; inside a [`FunctionBuilder`](crate::FunctionBuilder),
/// a label.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address(pub(crate) u32);

impl Address {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn next(self) -> Address {
        Address(self.0 + 1)
    }
}

/// The first argument of a send.
#[derive(Clone, Copy, Debug)]
pub enum Operand {
    /// A register: the register after the window's first, or one below the window.
    Register(Register),
    /// A literal, which makes arithmetic faster and other sends slower.
    Integer(i32),
}

impl std::fmt::Display for Operand {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Register(register) => register.fmt(f),
            Self::Integer(number) => number.fmt(f),
        }
    }
}

/// Where a type is.
#[derive(Clone, Copy, Debug)]
pub enum Expected {
    /// The type is in this register.
    Register(Register),
    /// The type is this constant.
    Constant(ConstantId),
}

/// What is known about a send without running it.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    /// The message's name.
    pub selector: Symbol,
    /// How many arguments the message has.
    pub arity: u16,
    /// How the receiver is written.
    pub addressee: Addressee,
    /// Whether the language's library sends the message, not the user's code.
    pub in_library: bool,
    /// What a frame that waits for this send means to a search of the stack.
    pub marker: Marker,
}

/// Makes the frames that wait for a send stand out on the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    /// The send is not marked.
    None,
    /// An exit that would end the frame stops there. The send answers an object that stands for
    /// the exit, which [`Objects::interrupted_exit`](crate::Objects::interrupted_exit) reads.
    Cleanup,
    /// The mark has a meaning to the language's library.
    Tag(u8),
}

/// How the receiver of a send is written.
#[derive(Clone, Copy, Debug)]
pub enum Addressee {
    /// The receiver is any other expression.
    Other,
    /// The receiver is `self`, in a method of this holder.
    Own(ConstantId),
    /// The receiver is `super`, in a method of this holder. The lookup starts at the holder's
    /// parents.
    Super(ConstantId),
    /// The receiver is `super`, in a method that this holder and its copies hold. The lookup starts
    /// at the parents of the last object in the receiver's lookup order that has the method.
    Resend(ConstantId),
    /// No receiver is written. The lookup starts at the parents of this object, which stands for
    /// the scope.
    Scope(ConstantId),
    /// The send assigns the data slot of its name. If the receiver inherits the slot, it gets a
    /// slot of its own.
    Assignee,
    /// The send assigns the data slot of its name. The slot is sought as for [`Addressee::Scope`],
    /// and assigned in the object that holds it.
    AssigneeIn(ConstantId),
    /// The receiver does not matter: this method runs, without a lookup.
    Static(FunctionId),
}

/// Something that a new block takes from the frame that makes it.
#[derive(Clone, Copy, Debug)]
pub enum Capture {
    /// A copy of a register that never changes.
    Value(Register),
    /// The cell of a variable, shared with the frame until [`Op::Close`] and with other blocks.
    Cell(Register),
    /// What the running block captured at this index.
    Inherited(u16),
}
