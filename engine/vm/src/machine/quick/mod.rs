//! Quick instructions: bytecode specialised to what it has met, with its inline cache inside.
//!
//! Each stands at the index of the [`Op`] that it was made from, and does the same whenever its
//! guard holds. They are a cache: any of them can be reset to [`Quick::Slow`] at any time.

mod arithmetic;
mod shortcuts;

pub(super) use self::arithmetic::Arithmetic;
use super::execute::ends_main;
use super::send::Send;
use super::stack::Stack;
use crate::memory::heap::BlockHead;
use crate::{
    Address, Code, ConstantId, Expected, Image, Intrinsic, Kind, Op, Operand, Primitive, Register,
    Relation, ShapeId, Shortcut, Symbol, Value,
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
    // Like `Write`, `WriteIn` and `Extend`, for a field of the type that comes first.
    Store(ConstantId, u32),
    StoreIn(ConstantId, ConstantId, u32),
    StoreNew(ConstantId, u32, ShapeId),

    // Only the safe interpreter does the rest.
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
    /// One that captures more, which the text's captures list from `first` on.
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
    /// `And` if it is true, and else `Or`.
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
    /// By less than 32 bits.
    ShiftRightLiteral(Binary<Literal>),
    Compare(Binary<Register>, Relation),
    CompareLiteral(Binary<Literal>, Relation),

    // A comparison together with the branch after it, which goes to the `Pc` on false.
    If(Binary<Register>, Relation, Pc),
    IfLiteral(Binary<Literal>, Relation, Pc),

    // The same for integers of 32 bits.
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
    /// Whatever the operands are. `b` is a register unless it `is_literal`.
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
    /// The quick form of an instruction other than a send. It absorbs a second instruction only
    /// if that `is_free` of breakpoints.
    pub fn of(
        address: Address,
        image: &Image,
        stack: &Stack,
        is_free: impl Fn(Address) -> bool,
    ) -> Quick {
        let code = &image.code;
        let block = code
            .function_at(address)
            .signature
            .block_register()
            .unwrap_or(Register::SELF);
        match *code.op(address) {
            Op::Move { dst, src } => Quick::Move { dst, src },
            Op::Load { dst, value } => Quick::Load { dst, value },
            Op::Constant { dst, constant }
                if (constant.0 as usize) < image.objects.constants.values.len() =>
            {
                Quick::Constant {
                    dst,
                    index: constant.0,
                }
            }
            Op::Captured { dst, index } => Quick::Captured { dst, block, index },
            Op::GetCell { dst, index } => Quick::GetCell { dst, block, index },
            Op::SetCell { src, index } => Quick::SetCell { src, block, index },
            _ if ends_main(address, code) => Quick::Slow,
            Op::Close { from } => Quick::Close { from },
            Op::New { dst, shape } if image.objects.is_blank(shape, Kind::Plain) => {
                Quick::New { dst, shape }
            }
            Op::Apply {
                dst,
                first,
                count: 1,
                primitive,
            } if primitive.shortcut == Some(Shortcut::IsNil) => Quick::IsNil { dst, src: first },
            Op::Apply {
                dst,
                first,
                count,
                primitive,
            } => Quick::Apply {
                dst,
                first,
                count,
                primitive,
            },
            Op::Check {
                value, expected, ..
            } => {
                let (objects, met) = (&image.objects, stack.get(value));
                let (shape, parent) = (objects.shape(met), objects.parents(met).next());
                match expected {
                    Expected::Constant(ty) if parent != Some(objects.constant(ty)) => {
                        Quick::Check { value, expected }
                    }
                    Expected::Constant(_) if met.is_small() => Quick::CheckSmall { value },
                    Expected::Constant(_) if met.is_float() => Quick::CheckFloat { value },
                    Expected::Constant(ty) => Quick::CheckShape { value, shape, ty },
                    Expected::Register(_) => Quick::Check { value, expected },
                }
            }
            Op::Fill {
                first,
                count,
                value,
            } => Quick::Fill {
                first,
                count,
                value,
            },
            Op::Get {
                dst,
                array,
                index,
                primitive,
            } => Quick::Get {
                dst,
                array,
                index,
                primitive,
            },
            Op::Put {
                dst,
                array,
                index,
                src,
                primitive,
            } => Quick::Put {
                dst,
                array,
                index,
                src,
                shape: image.objects.literals.array,
                primitive,
            },
            Op::When { value, shape, to } => match shape.kind() {
                Kind::Character => Quick::WhenCharacter {
                    value,
                    to: to.into(),
                },
                Kind::SmallInteger | Kind::Float => Quick::Slow,
                _ => Quick::WhenObject {
                    value,
                    shape,
                    to: to.into(),
                },
            },
            Op::Jump { to } if to > address => Quick::Jump { to: to.into() },
            Op::Jump { to } if to != Code::HALT => Quick::Back { to: to.into() },
            Op::Field { dst, object, index } => Quick::Field { dst, object, index },
            Op::SetField { src, object, index } => Quick::SetField { src, object, index },
            Op::Element { dst, array, index } => Quick::Element { dst, array, index },
            Op::SetElement { src, array, index } => Quick::SetElement { src, array, index },
            Op::Branch {
                condition,
                if_false,
                ..
            } => Quick::Branch {
                condition,
                if_false: if_false.into(),
            },
            Op::Leave { dst, src, to } if to <= address => Quick::Loop {
                dst,
                src,
                to: to.into(),
            },
            Op::Leave { dst, src, to } if is_returned(dst, to, code, is_free) => {
                Quick::Return { src }
            }
            Op::Leave { dst, src, to } => Quick::Leave {
                dst,
                src,
                to: to.into(),
            },
            Op::Count {
                state,
                from,
                count,
                step,
                done,
                ..
            } => Quick::Count {
                state,
                from,
                count,
                step,
                done: done.into(),
            },
            Op::Repeat {
                state,
                src,
                step,
                body,
            } if body <= address => {
                let body = body.into();
                step.map_or(Quick::Repeat { state, src, body }, |step| Quick::Stride {
                    state,
                    src,
                    step,
                    body,
                })
            }
            Op::Return { src } => Quick::Return { src },
            _ => Quick::Slow,
        }
    }

    /// A send for receivers of one shape.
    pub fn monomorphic(op: &Send, shape: ShapeId, action: Action) -> Quick {
        let Operand::Register(argument) = op.argument else {
            return Quick::polymorphic(op);
        };
        let (dst, receiver) = (op.dst, op.receiver);
        let send = Operands {
            dst,
            receiver,
            argument,
            window: op.window,
            arity: op.site.arity,
        };
        match action {
            Action::Read(index) => Quick::Read {
                dst,
                receiver,
                shape,
                index,
            },
            Action::Write(index) => Quick::Write {
                dst,
                receiver,
                argument,
                shape,
                index,
            },
            Action::Extend(index, to) => Quick::Extend {
                dst,
                receiver,
                argument,
                shape,
                index,
                to,
            },
            Action::Constant(id) => Quick::Inherit {
                dst,
                receiver,
                shape,
                index: id.0,
            },
            Action::ReadIn(holder, index) => Quick::ReadIn {
                dst,
                receiver,
                shape,
                holder,
                index,
            },
            Action::Store(ty, index) => Quick::Store {
                dst,
                receiver,
                argument,
                shape,
                index,
                ty,
            },
            Action::CallTyped(entry, types) => Quick::CallTyped {
                send,
                shape,
                entry,
                types,
            },
            Action::WriteIn(..)
            | Action::StoreIn(..)
            | Action::Rewrite(..)
            | Action::Assign(_)
            | Action::CallBlock(_)
            | Action::StoreNew(..)
            | Action::Forward(_)
            | Action::Handler(_) => Quick::polymorphic(op),
            Action::Call(entry) => Quick::Call { send, shape, entry },
            Action::Invoke => Quick::Invoke { send, shape },
            Action::Primitive(primitive) => Quick::Primitive {
                send,
                shape,
                primitive,
            },
        }
    }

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

    /// A send for receivers of any shape.
    pub fn polymorphic(op: &Send) -> Quick {
        let (argument, literal) = match op.argument {
            Operand::Register(argument) => (argument, None),
            Operand::Integer(number) => (op.receiver, Some(Literal(number))),
        };
        let send = Operands {
            dst: op.dst,
            receiver: op.receiver,
            argument,
            window: op.window,
            arity: op.site.arity,
        };
        Quick::Send { send, literal }
    }
}

/// Whether all that happens to `value` from `at` on is that it is returned.
fn is_returned(
    mut value: Register,
    mut at: Address,
    code: &Code,
    is_free: impl Fn(Address) -> bool,
) -> bool {
    while is_free(at) {
        match *code.op(at) {
            Op::Return { src } => return src == value && !ends_main(at, code),
            Op::Leave { dst, src, to } if src == value && to > at => (value, at) = (dst, to),
            _ => break,
        }
    }
    false
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_quick_instruction_is_three_words() {
        assert_eq!(size_of::<super::Quick>(), 24);
    }
}
