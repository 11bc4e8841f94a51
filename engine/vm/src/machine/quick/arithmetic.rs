//! Chooses the quick form of arithmetic by the operands that it has met.

use super::{Binary, Literal, Pc, Quick};
use crate::{Intrinsic, Op, Operand, Primitive, Register, Value};

/// A send that has found an intrinsic, or an [`Op::Calculate`].
#[derive(Clone, Copy)]
pub struct Arithmetic {
    pub dst: Register,
    pub a: Register,
    pub b: Operand,
    pub operation: Intrinsic,
    pub is_narrow: bool,
}

impl Arithmetic {
    /// The quick form for the operands `x` and `y`. `next` is the following instruction, if the
    /// quick form may absorb it.
    pub(in crate::machine) fn quick(self, [x, y]: [Value; 2], next: Option<&Op>) -> Option<Quick> {
        let Self {
            dst, a, operation, ..
        } = self;
        let if_false = match next {
            Some(&Op::Branch {
                condition,
                if_false,
                ..
            }) if condition == dst => Some(Pc::from(if_false)),
            _ => None,
        };
        let is_truth = |value| [Value::TRUE, Value::FALSE].contains(&value);
        match (self.b, operation) {
            (_, Intrinsic::Not) if is_truth(x) => Some(Quick::Not { dst, src: a }),
            (Operand::Register(b), Intrinsic::And | Intrinsic::Or)
                if is_truth(x) && is_truth(y) =>
            {
                Some(Quick::Logic(
                    Binary { dst, a, b },
                    operation == Intrinsic::And,
                ))
            }
            (Operand::Register(b), Intrinsic::Same(wanted)) => Some(
                if_false.map_or(Quick::Same(Binary { dst, a, b }, wanted), |to| {
                    Quick::IfSame(Binary { dst, a, b }, wanted, to)
                }),
            ),
            (Operand::Register(b), _) if x.is_float() && y.is_float() => {
                self.on_floats(Binary { dst, a, b })
            }
            _ if !(x.is_small() && y.is_small())
                || matches!(operation, Intrinsic::Divide | Intrinsic::Same(_)) =>
            {
                None
            }
            (Operand::Register(b), _) => Some(self.on_registers(Binary { dst, a, b }, if_false)),
            (Operand::Integer(b), _) => Some(self.on_literal(
                Binary {
                    dst,
                    a,
                    b: Literal(b),
                },
                if_false,
            )),
        }
    }

    pub(in crate::machine) fn general(self, primitive: &'static Primitive, tag: u8) -> Quick {
        let Self {
            dst,
            a,
            operation,
            is_narrow,
            ..
        } = self;
        let (is_literal, b) = match self.b {
            Operand::Register(b) => (false, b.0.into()),
            Operand::Integer(b) => (true, b),
        };
        if let Intrinsic::Same(_) = operation {
            Quick::Slow
        } else {
            Quick::Calculate {
                dst,
                a,
                tag,
                is_literal,
                b,
                operation,
                is_narrow,
                primitive,
            }
        }
    }

    fn on_registers(self, operands: Binary<Register>, if_false: Option<Pc>) -> Quick {
        match (self.operation, self.is_narrow) {
            (Intrinsic::Add, false) => Quick::Add(operands),
            (Intrinsic::Subtract, false) => Quick::Subtract(operands),
            (Intrinsic::Multiply, false) => Quick::Multiply(operands),
            (Intrinsic::Quotient, false) => Quick::Quotient(operands),
            (Intrinsic::Remainder, false) => Quick::Remainder(operands),
            (Intrinsic::FloorQuotient, _) => Quick::FloorQuotient(operands),
            (Intrinsic::Modulo, _) => Quick::Modulo(operands),
            (Intrinsic::And, _) => Quick::And(operands),
            (Intrinsic::Or, _) => Quick::Or(operands),
            (Intrinsic::Xor, _) => Quick::Xor(operands),
            (Intrinsic::Remainder, true) => Quick::NarrowRemainder(operands),
            (Intrinsic::Add, true) => Quick::NarrowAdd(operands),
            (Intrinsic::Subtract, true) => Quick::NarrowSubtract(operands),
            (Intrinsic::Multiply, true) => Quick::NarrowMultiply(operands),
            (Intrinsic::Compare(relation), _) => if_false
                .map_or(Quick::Compare(operands, relation), |to| {
                    Quick::If(operands, relation, to)
                }),
            (other, is_narrow) => Quick::Integer(operands, other, is_narrow),
        }
    }

    fn on_literal(self, operands: Binary<Literal>, if_false: Option<Pc>) -> Quick {
        // Only by -1 can a quotient pass 32 bits.
        let is_safe = !self.is_narrow || operands.b.0 != -1;
        match (self.operation, self.is_narrow) {
            (Intrinsic::Add, false) => Quick::AddLiteral(operands),
            (Intrinsic::Subtract, false) => Quick::SubtractLiteral(operands),
            (Intrinsic::Multiply, false) => Quick::MultiplyLiteral(operands),
            (Intrinsic::Quotient, _) if is_safe => Quick::QuotientLiteral(operands),
            (Intrinsic::Remainder, _) if is_safe => Quick::RemainderLiteral(operands),
            (Intrinsic::FloorQuotient, _) => Quick::FloorQuotientLiteral(operands),
            (Intrinsic::Modulo, _) => Quick::ModuloLiteral(operands),
            (Intrinsic::And, _) => Quick::AndLiteral(operands),
            (Intrinsic::ShiftRight, _) if (0..32).contains(&operands.b.0) => {
                Quick::ShiftRightLiteral(operands)
            }
            (Intrinsic::Add, true) => Quick::NarrowAddLiteral(operands),
            (Intrinsic::Subtract, true) => Quick::NarrowAddLiteral(Binary {
                b: Literal(operands.b.0.wrapping_neg()),
                ..operands
            }),
            (Intrinsic::Multiply, true) => Quick::NarrowMultiplyLiteral(operands),
            (Intrinsic::Compare(relation), _) => if_false
                .map_or(Quick::CompareLiteral(operands, relation), |to| {
                    Quick::IfLiteral(operands, relation, to)
                }),
            (other, is_narrow) => Quick::IntegerLiteral(operands, other, is_narrow),
        }
    }

    fn on_floats(self, operands: Binary<Register>) -> Option<Quick> {
        Some(match self.operation {
            Intrinsic::Compare(relation) => Quick::FloatCompare(operands, relation),
            Intrinsic::Add | Intrinsic::Subtract | Intrinsic::Multiply | Intrinsic::Divide
                if self.is_narrow =>
            {
                Quick::Single(operands, self.operation)
            }
            Intrinsic::Quotient if self.is_narrow => Quick::Single(operands, Intrinsic::Divide),
            Intrinsic::Add => Quick::FloatAdd(operands),
            Intrinsic::Subtract => Quick::FloatSubtract(operands),
            Intrinsic::Multiply => Quick::FloatMultiply(operands),
            Intrinsic::Divide => Quick::FloatDivide(operands),
            _ => return None,
        })
    }
}
