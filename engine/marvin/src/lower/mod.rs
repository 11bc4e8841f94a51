//! Compiles methods and blocks to bytecode.
//!
//! Registers are allocated as a stack: `self`, the arguments, the data slots, and above them the
//! operands of the sends under way.

mod control;
pub mod literals;
mod sends;

use std::sync::Arc;

use solide_syntax::{Diagnostic, Span, descend};
use solide_vm::{
    Addressee, ConstantId, FunctionBuilder, FunctionId, Image, Marker, Nest, Op, Operand,
    Primitive, Register, Role, Signature, Site, Value,
};

use self::literals::{Initial, Literals};
use crate::ast::{Body, Expr, ExprKind, Name, SlotKind};
use crate::library::{Landmark, define_value_method};
use crate::mistake::Mistake;

pub type Lowered<T> = Result<T, Box<Diagnostic>>;

/// Compiles one method with the blocks in it.
pub struct Lowerer<'a> {
    pub image: &'a mut Image,
    pub literals: &'a mut Literals,
    pub home: Home,
    pub nest: Nest<'a>,
}

/// The method that the code is written in.
pub struct Home {
    pub name: Arc<str>,
    pub span: Span,
    pub holder: ConstantId,
    pub origin: Origin,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// The library, whose code sees the globals whatever `self` is, and has a few sends that mark
    /// frames.
    Library,
    User,
    /// The user's file that the program ends with.
    Main,
}

/// What a body answers if it does not return.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DefaultResult {
    Receiver,
    LastValue,
}

impl<'a> Lowerer<'a> {
    pub fn new(image: &'a mut Image, literals: &'a mut Literals, home: Home) -> Self {
        Self {
            image,
            literals,
            home,
            nest: Nest::within(&[]),
        }
    }

    pub fn method(
        &mut self,
        parameters: &'a [Name],
        body: &'a Body,
        answers: DefaultResult,
    ) -> Lowered<FunctionId> {
        self.open(body.span, parameters.len(), false, true);
        self.body(body, parameters.iter(), Register(1), answers, |src| {
            Op::Return { src }
        })?;
        self.close(body.span)
    }

    /// Starts a function.
    pub fn open(&mut self, span: Span, arity: usize, is_block: bool, inlines: bool) {
        let signature = Signature {
            name: if is_block {
                self.block_name()
            } else {
                self.home.name.clone()
            },
            home_name: self.home.name.clone(),
            home: self.home.span,
            holder: Some(self.home.holder),
            span,
            arity: arity.try_into().unwrap_or(u16::MAX),
            is_block,
            is_library: self.is_library(),
            is_main: self.home.origin == Origin::Main && !is_block,
        };
        self.nest.open_function(signature, true, inlines);
    }

    pub fn close(&mut self, span: Span) -> Lowered<FunctionId> {
        let too_large = || {
            Box::new(
                Mistake::TooLarge.at(span, "this code has more than 65,000 slots and operands"),
            )
        };
        self.nest
            .close_function(&mut self.image.code)
            .ok_or_else(too_large)
    }

    /// Compiles a body in the current scope, and then `last` with its result.
    pub fn body(
        &mut self,
        body: &'a Body,
        parameters: impl Iterator<Item = &'a Name>,
        first_parameter: Register,
        answers: DefaultResult,
        last: impl FnOnce(Register) -> Op,
    ) -> Lowered<Register> {
        for (index, parameter) in (0..=u16::MAX).zip(parameters) {
            self.nest.declare(
                &parameter.text,
                Role::Parameter,
                first_parameter.plus(index),
            );
        }
        self.data_slots(body);
        let has_value = answers == DefaultResult::LastValue || body.returns.is_some();
        let (effects, value) = match body.statements.split_last() {
            Some((value, effects)) if has_value => (effects, Some(value)),
            _ => (&body.statements[..], None),
        };
        for statement in effects {
            let free = self.code().top();
            self.effect(statement)?;
            self.code().set_top(free);
        }
        let bracket = Span {
            start: body.span.end.saturating_sub(1).max(body.span.start),
            ..body.span
        };
        let result = match value {
            Some(value) => self.operand(value, &[])?,
            None if answers == DefaultResult::Receiver => Register::SELF,
            None => self.push_constant(Value::NIL, bracket),
        };
        // The step comes first, while the variables are still the ones that blocks share.
        let (shared, exit) = match body.returns {
            None => (self.nest.first_shared(), None),
            Some(_) if self.code().is_block() => (None, Some(Op::ReturnHome { src: result })),
            Some(_) => (self.nest.first_local(), Some(Op::Return { src: result })),
        };
        let span = body.returns.unwrap_or(bracket);
        let ops = shared
            .map(|from| Op::Close { from })
            .into_iter()
            .chain(exit)
            .chain([last(result)]);
        for (index, op) in ops.enumerate() {
            self.code().emit_marked(op, span, span.start, index == 0);
        }
        Ok(result)
    }

    fn data_slots(&mut self, body: &'a Body) {
        for slot in &body.slots {
            let SlotKind::Data(data) = &slot.kind else {
                continue;
            };
            let dst = self.code().top();
            let span = slot.name.span;
            let op = match data.initialiser.map(|index| self.literals.initials[index]) {
                Some(Initial::Computed(constant)) => Op::Constant { dst, constant },
                Some(Initial::Known(value)) => self.image.load(dst, value),
                None => self.image.load(dst, Value::NIL),
            };
            self.note_literal(&op, span);
            self.code().emit(op, span);
            self.code().fill(dst);
            self.nest.declare(
                &slot.name.text,
                if data.writer.is_some() {
                    Role::Local
                } else {
                    Role::Parameter
                },
                dst,
            );
            data.writer
                .iter()
                .for_each(|writer| self.nest.alias(writer, dst));
        }
    }

    /// Leaves the value in `dst`, which is written last. If the expression is the value of the
    /// `assignment` and makes no step of its own, that is the step.
    fn expression(
        &mut self,
        expr: &'a Expr,
        dst: Register,
        assignment: Option<Span>,
    ) -> Lowered<()> {
        let op = match &expr.kind {
            ExprKind::Sends(receiver, messages) => {
                return descend(|| self.sends(receiver, messages, dst, assignment));
            }
            ExprKind::Block(block) => self.make_block(block, dst, true)?,
            ExprKind::SelfRef | ExprKind::Missing => Op::Move {
                dst,
                src: Register::SELF,
            },
            ExprKind::Literal(literal) => {
                let value = self.literals.value(&mut self.image.objects, literal);
                let op = self.image.load(dst, value);
                self.note_literal(&op, expr.span);
                op
            }
        };
        self.emit_value(op, expr.span, assignment);
        Ok(())
    }

    fn emit_value(&mut self, op: Op, span: Span, assignment: Option<Span>) {
        let span = assignment.unwrap_or(span);
        self.code()
            .emit_marked(op, span, span.start, assignment.is_some());
    }

    /// Evaluates into the next register.
    pub fn push(&mut self, expr: &'a Expr) -> Lowered<Register> {
        let register = self.code().top();
        self.expression(expr, register, None)?;
        self.code().fill(register);
        Ok(register)
    }

    pub fn push_constant(&mut self, value: Value, span: Span) -> Register {
        let register = self.code().top();
        let op = self.image.load(register, value);
        self.code().emit(op, span);
        self.code().fill(register);
        register
    }

    /// Runs a primitive on the registers from `first` up, and frees them.
    pub fn apply(&mut self, primitive: &'static Primitive, first: Register, span: Span) {
        let count = self.code().top().0 - first.0;
        self.code().emit(
            Op::Apply {
                dst: first,
                first,
                count,
                primitive,
            },
            span,
        );
        self.code().set_top(first);
    }

    /// Runs a method with the lobby as its receiver.
    pub fn call_in_lobby(&mut self, function: FunctionId, span: Span) {
        let window = self.push_constant(Landmark::Lobby.get(&self.image.objects), span);
        let selector = self.image.objects.intern("run");
        let site = Site {
            selector,
            arity: 0,
            addressee: Addressee::Static(function),
            in_library: true,
            marker: Marker::None,
        };
        self.code().emit(
            Op::Send {
                dst: window,
                receiver: window,
                argument: Operand::Register(window),
                window,
                site,
            },
            span,
        );
        self.code().set_top(window);
    }

    fn note_literal(&mut self, op: &Op, span: Span) {
        if let (&Op::Constant { constant, .. }, false) = (op, self.is_library()) {
            self.image.code.note_literal(span, constant);
        }
    }

    fn make_block(&mut self, block: &'a Body, dst: Register, inlines: bool) -> Lowered<Op> {
        if !self.nest.is_compiled(block.span) {
            let arity = block.arguments().count();
            self.open(block.span, arity, true, inlines && self.nest.inlines());
            descend(|| {
                self.body(
                    block,
                    block.arguments(),
                    Register(1),
                    DefaultResult::LastValue,
                    |src| Op::Return { src },
                )
            })?;
            self.close(block.span)?;
            define_value_method(&mut self.image.objects, arity);
        }
        Ok(self.nest.make_block(block.span, dst))
    }

    fn block_name(&self) -> Arc<str> {
        format!("[] in {}", self.home.name).into()
    }

    fn is_library(&self) -> bool {
        self.home.origin == Origin::Library
    }

    pub fn code(&mut self) -> &mut FunctionBuilder {
        self.nest.code()
    }
}
