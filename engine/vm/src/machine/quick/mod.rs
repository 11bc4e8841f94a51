//! Quick instructions: bytecode specialised to what it has met, with its inline cache inside.
//!
//! Each stands at the index of the [`Op`] that it was made from, and does the same whenever its
//! guard holds. They are a cache: any of them can be reset to [`Quick::Slow`] at any time.

mod arithmetic;
mod choice;
mod shortcuts;

pub(super) use self::arithmetic::Arithmetic;
use crate::memory::heap::BlockHead;
use crate::{
    Address, ConstantId, Expected, Intrinsic, Primitive, Register, Relation, ShapeId, Symbol, Value,
};

/// An [`Address`] as a byte offset into the quick instructions.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Pc(pub u32);

impl From<Address> for Pc {
    fn from(address: Address) -> Self {
        Pc(address
            .0
            .checked_mul(size_of::<Quick>() as u32)
            .expect("the limit on sources bounds the code"))
    }
}

impl From<Pc> for Address {
    fn from(pc: Pc) -> Self {
        Address(pc.0 / size_of::<Quick>() as u32)
    }
}

/// What a send does to every receiver of one shape.
#[derive(Clone, Copy)]
pub(super) enum Action {
    Call(Pc),
    Invoke,
    Primitive(&'static Primitive),
    Read(u32),
    Write(u32),
    /// Adds the field with this index, which gives the receiver this shape.
    Extend(u32, ShapeId),
    /// Answers a parent or other data that the shape holds.
    Constant(ConstantId),
    /// Reads a field of this ancestor.
    ReadIn(ConstantId, u32),
    WriteIn(ConstantId, u32),
    /// Calls a method whose arguments must be of the types in this array.
    CallTyped(Pc, ConstantId),
    // Writes a field, as `Write` does, after checking the value against the type that comes first.
    // The next two variants do so for `WriteIn` and `Extend`.
    Store(ConstantId, u32),
    StoreIn(ConstantId, ConstantId, u32),
    StoreNew(ConstantId, u32, ShapeId),

    // Only the safe interpreter does the actions from here on.
    /// Writes the slot that this selector finds in the ancestor, or else in the receiver.
    Rewrite(Option<ConstantId>, Symbol),
    /// Writes or adds the receiver's data slot of this name.
    Assign(Symbol),
    /// Runs this block as a method.
    CallBlock(ConstantId),
    /// Sends the message to this parent.
    Forward(ConstantId),
    /// Sends this selector, with the message as an object.
    Handler(Symbol),
}

/// The operands of a send.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Operands {
    pub dst: Register,
    pub receiver: Register,
    pub argument: Register,
    pub window: Register,
    pub arity: u16,
}

/// The operands of arithmetic whose right side is a register or a literal.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Binary<B> {
    pub dst: Register,
    pub a: Register,
    pub b: B,
}

/// An integer that fits in an instruction's 32 bits.
#[derive(Clone, Copy)]
pub(super) struct Literal(pub i32);

#[derive(Clone, Copy)]
#[repr(u16)]
pub(super) enum Quick {
    /// Not specialised: the safe interpreter does it.
    Slow,
    /// A breakpoint.
    Break,
    Move {
        dst: Register,
        src: Register,
    },
    Load {
        dst: Register,
        value: Value,
    },
    Constant {
        dst: Register,
        index: u32,
    },
    Captured {
        dst: Register,
        block: Register,
        index: u16,
    },
    GetCell {
        dst: Register,
        block: Register,
        index: u16,
    },
    SetCell {
        src: Register,
        block: Register,
        index: u16,
    },
    /// A block that captures nothing but `self`, made in a method or in the block `outer`.
    MakeBlock {
        dst: Register,
        outer: Option<Register>,
        head: BlockHead,
    },
    /// A block that captures more than `self`. [`QuickCode::captures`] lists what, from `first` on.
    MakeClosure {
        dst: Register,
        outer: Option<Register>,
        first: u32,
        head: BlockHead,
    },
    Close {
        from: Register,
    },
    New {
        dst: Register,
        shape: ShapeId,
    },
    Apply {
        dst: Register,
        first: Register,
        count: u16,
        primitive: &'static Primitive,
    },
    Check {
        value: Register,
        expected: Expected,
    },
    /// A `Check` of a type that every value of this shape has.
    CheckShape {
        value: Register,
        shape: ShapeId,
        ty: ConstantId,
    },
    CheckSmall {
        value: Register,
    },
    CheckFloat {
        value: Register,
    },
    IsNil {
        dst: Register,
        src: Register,
    },
    Jump {
        to: Pc,
    },
    Fill {
        first: Register,
        count: u16,
        value: Value,
    },
    Get {
        dst: Register,
        array: Register,
        index: Register,
        primitive: &'static Primitive,
    },
    Put {
        dst: Register,
        array: Register,
        index: Register,
        src: Register,
        shape: ShapeId,
        primitive: &'static Primitive,
    },
    WhenObject {
        value: Register,
        shape: ShapeId,
        to: Pc,
    },
    WhenCharacter {
        value: Register,
        to: Pc,
    },
    /// A `Jump` that goes backwards.
    Back {
        to: Pc,
    },
    Field {
        dst: Register,
        object: Register,
        index: u32,
    },
    SetField {
        src: Register,
        object: Register,
        index: u32,
    },
    Element {
        dst: Register,
        array: Register,
        index: Register,
    },
    SetElement {
        src: Register,
        array: Register,
        index: Register,
    },
    Branch {
        condition: Register,
        if_false: Pc,
    },
    Leave {
        dst: Register,
        src: Register,
        to: Pc,
    },
    /// A `Leave` that goes backwards.
    Loop {
        dst: Register,
        src: Register,
        to: Pc,
    },
    Count {
        state: Register,
        from: Option<Register>,
        count: Register,
        step: Option<Register>,
        done: Pc,
    },
    Repeat {
        state: Register,
        src: Register,
        body: Pc,
    },
    /// A `Repeat` with a step.
    Stride {
        state: Register,
        src: Register,
        step: Register,
        body: Pc,
    },
    Return {
        src: Register,
    },

    // Sends that have met one shape.
    Read {
        dst: Register,
        receiver: Register,
        shape: ShapeId,
        index: u32,
    },
    Write {
        dst: Register,
        receiver: Register,
        argument: Register,
        shape: ShapeId,
        index: u32,
    },
    Extend {
        dst: Register,
        receiver: Register,
        argument: Register,
        shape: ShapeId,
        index: u32,
        to: ShapeId,
    },
    /// Answers a constant.
    Inherit {
        dst: Register,
        receiver: Register,
        shape: ShapeId,
        index: u32,
    },
    ReadIn {
        dst: Register,
        receiver: Register,
        shape: ShapeId,
        holder: ConstantId,
        index: u32,
    },
    Call {
        send: Operands,
        shape: ShapeId,
        entry: Pc,
    },
    CallTyped {
        send: Operands,
        shape: ShapeId,
        entry: Pc,
        types: ConstantId,
    },
    Store {
        dst: Register,
        receiver: Register,
        argument: Register,
        shape: ShapeId,
        index: u32,
        ty: ConstantId,
    },
    Invoke {
        send: Operands,
        shape: ShapeId,
    },
    Primitive {
        send: Operands,
        shape: ShapeId,
        primitive: &'static Primitive,
    },
    /// A send that has met several shapes, and asks the shared cache. A `literal` is its argument.
    Send {
        send: Operands,
        literal: Option<Literal>,
    },

    // Sends that have met a shortcut.
    Size {
        dst: Register,
        array: Register,
        shape: ShapeId,
    },
    At {
        dst: Register,
        array: Register,
        index: Register,
        shape: ShapeId,
    },
    AtPut {
        dst: Register,
        array: Register,
        index: Register,
        src: Register,
        shape: ShapeId,
    },
    InRow {
        dst: Register,
        grid: Register,
        index: Register,
        shape: ShapeId,
    },
    PutInRow {
        dst: Register,
        grid: Register,
        index: Register,
        src: Register,
        shape: ShapeId,
    },
    InGrid {
        dst: Register,
        grid: Register,
        row: Register,
        column: Register,
        shape: ShapeId,
    },
    Not {
        dst: Register,
        src: Register,
    },
    /// `And` if the flag is true, and else `Or`.
    Logic(Binary<Register>, bool),

    // Sends that have met small integers.
    Add(Binary<Register>),
    AddLiteral(Binary<Literal>),
    Subtract(Binary<Register>),
    SubtractLiteral(Binary<Literal>),
    Multiply(Binary<Register>),
    MultiplyLiteral(Binary<Literal>),
    Quotient(Binary<Register>),
    QuotientLiteral(Binary<Literal>),
    Remainder(Binary<Register>),
    RemainderLiteral(Binary<Literal>),
    FloorQuotient(Binary<Register>),
    FloorQuotientLiteral(Binary<Literal>),
    Modulo(Binary<Register>),
    ModuloLiteral(Binary<Literal>),
    And(Binary<Register>),
    AndLiteral(Binary<Literal>),
    Or(Binary<Register>),
    Xor(Binary<Register>),
    /// A shift right by less than 32 bits.
    ShiftRightLiteral(Binary<Literal>),
    Compare(Binary<Register>, Relation),
    CompareLiteral(Binary<Literal>, Relation),

    // A comparison together with the branch after it, which goes to the `Pc` on false.
    If(Binary<Register>, Relation, Pc),
    IfLiteral(Binary<Literal>, Relation, Pc),

    // Arithmetic on integers of 32 bits.
    NarrowAdd(Binary<Register>),
    NarrowAddLiteral(Binary<Literal>),
    NarrowSubtract(Binary<Register>),
    NarrowMultiply(Binary<Register>),
    NarrowRemainder(Binary<Register>),
    NarrowMultiplyLiteral(Binary<Literal>),
    // The rarer operations, and whether they are in 32 bits.
    Integer(Binary<Register>, Intrinsic, bool),
    IntegerLiteral(Binary<Literal>, Intrinsic, bool),
    Same(Binary<Register>, bool),
    IfSame(Binary<Register>, bool, Pc),
    Single(Binary<Register>, Intrinsic),
    /// An [`Op::Calculate`] for operands of any kind. `b` is a register unless it `is_literal`.
    Calculate {
        dst: Register,
        a: Register,
        tag: u8,
        is_literal: bool,
        b: i32,
        operation: Intrinsic,
        is_narrow: bool,
        primitive: &'static Primitive,
    },

    // Sends that have met floats.
    FloatAdd(Binary<Register>),
    FloatSubtract(Binary<Register>),
    FloatMultiply(Binary<Register>),
    FloatDivide(Binary<Register>),
    FloatCompare(Binary<Register>, Relation),
}

impl Quick {
    /// The one shape that a monomorphic send is for.
    pub fn guard(self) -> Option<ShapeId> {
        match self {
            Quick::Read { shape, .. }
            | Quick::Write { shape, .. }
            | Quick::Extend { shape, .. }
            | Quick::Inherit { shape, .. }
            | Quick::ReadIn { shape, .. }
            | Quick::Call { shape, .. }
            | Quick::CallTyped { shape, .. }
            | Quick::Store { shape, .. }
            | Quick::Invoke { shape, .. }
            | Quick::Primitive { shape, .. } => Some(shape),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_quick_instruction_is_three_words() {
        assert_eq!(size_of::<super::Quick>(), 24);
    }
}
