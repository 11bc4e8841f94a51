//! Compiles checked methods and blocks to bytecode.
//!
//! Registers are allocated as a stack: `self`, the parameters, each variable at its first
//! assignment, and above them the operands of the sends under way.

mod control;
mod prompt;

use std::sync::Arc;

use solide_syntax::{Diagnostic, Span, descend};
use solide_vm::{
    Addressee, Capture, ConstantId, FunctionBuilder, FunctionId, Image, Integer, Location, Marker,
    Nest, Op, Operand, Register, Role, Signature, Site, Value, Variable,
};

use crate::Edition;
use crate::ast::{Block, Expr, ExprKind, Send, Statement};
use crate::hierarchy::Base;
use crate::library::{Classes, define_value_method};
use crate::mistake::Mistake;

pub type Lowered<T> = Result<T, Box<Diagnostic>>;

/// Compiles one method, or one entry at the prompt, with the blocks in it.
pub struct Lowerer<'a> {
    image: &'a mut Image,
    classes: &'a Classes,
    edition: Edition,
    home: Home,
    nest: Nest<'a>,
    /// In an evaluation, how many blocks are open, its own included.
    entry_depth: Option<usize>,
}

/// The method that the code is written in.
pub struct Home {
    pub name: Arc<str>,
    pub span: Span,
    pub holder: Option<ConstantId>,
    pub is_library: bool,
    pub is_main: bool,
}

impl<'a> Lowerer<'a> {
    pub fn new(image: &'a mut Image, classes: &'a Classes, edition: Edition, home: Home) -> Self {
        Self {
            image,
            classes,
            edition,
            home,
            nest: Nest::within(&[]),
            entry_depth: None,
        }
    }

    pub fn method(mut self, body: &'a Block) -> Lowered<FunctionId> {
        self.function(body, false, false, true)
    }

    /// Compiles a block that stands among the variables of a paused frame.
    pub fn entry(
        mut self,
        body: &'a Block,
        context: &'a [&'a Variable],
    ) -> Lowered<(FunctionId, Vec<Capture>)> {
        self.nest = Nest::within(context);
        self.entry_depth = Some(0);
        let function = self.function(body, true, true, true)?;
        Ok((function, self.nest.captures_from_context(body.span)))
    }

    fn function(
        &mut self,
        block: &'a Block,
        is_block: bool,
        sees_outer: bool,
        inlines: bool,
    ) -> Lowered<FunctionId> {
        let too_large = || {
            Box::new(Mistake::TooLarge.at(
                block.span,
                "this block has more than 65,000 variables and operands",
            ))
        };
        let signature = Signature {
            name: if is_block {
                self.block_name()
            } else {
                self.home.name.clone()
            },
            home_name: self.home.name.clone(),
            home: self.home.span,
            holder: self.home.holder,
            span: block.span,
            arity: block.parameters.len().try_into().map_err(|_| too_large())?,
            is_block,
            is_library: self.home.is_library,
            is_main: self.home.is_main && !is_block,
        };
        self.nest.open_function(signature, sees_outer, inlines);
        self.body(block, Register(1), |src| Op::Return { src })?;
        self.nest
            .close_function(&mut self.image.code)
            .ok_or_else(too_large)
    }

    /// Compiles a block's statements in the current scope, and then `last` with their result.
    fn body(
        &mut self,
        block: &'a Block,
        parameters: Register,
        last: impl FnOnce(Register) -> Op,
    ) -> Lowered<Register> {
        for (index, parameter) in (0..=u16::MAX).zip(&block.parameters) {
            self.nest
                .declare(&parameter.text, Role::Parameter, parameters.plus(index));
        }
        let outer_depth = self.entry_depth;
        self.entry_depth = outer_depth.map(|depth| depth + 1);
        let mut free = self.code().top();
        let mut result = None;
        for statement in &block.statements {
            self.code().set_top(free);
            let (register, is_new) = self.statement(statement)?;
            free = if is_new { register.plus(1) } else { free };
            result = Some(register);
        }
        self.entry_depth = outer_depth;
        let bracket = Span {
            start: block.span.end.saturating_sub(1),
            ..block.span
        };
        let result = result.unwrap_or_else(|| {
            self.code().emit(
                Op::Load {
                    dst: free,
                    value: Value::NIL,
                },
                bracket,
            );
            self.code().fill(free);
            free
        });
        // The step comes first, while the variables are still the ones that blocks share.
        let close = self.nest.first_shared().map(|from| Op::Close { from });
        for (index, op) in close.into_iter().chain([last(result)]).enumerate() {
            self.code()
                .emit_marked(op, bracket, bracket.start, index == 0);
        }
        Ok(result)
    }

    /// Compiles a statement. Answers where the statement's value is, and whether that is a new
    /// variable.
    fn statement(&mut self, statement: &'a Statement) -> Lowered<(Register, bool)> {
        let name = statement.target.as_ref().map(|target| target.text.as_str());
        let known = name.and_then(|name| self.nest.resolve(name));
        if let Some((Location::Register(register), _)) = known {
            let top = self.code().top();
            self.expression(&statement.value, register, Some(statement.span))?;
            self.code().set_top(top);
            return Ok((register, false));
        }
        let register = self.code().top();
        self.expression(&statement.value, register, Some(statement.span))?;
        self.code().fill(register);
        if let Some(position) = name.and_then(|name| self.prompt_variable(name)) {
            self.access(position, register, &prompt::SET, statement.span);
            return Ok((register, false));
        }
        match (known, name) {
            (Some((Location::Cell(index), _)), _) => drop(self.code().emit(
                Op::SetCell {
                    src: register,
                    index,
                },
                statement.span,
            )),
            (_, Some(name)) => self.nest.declare(name, Role::Local, register),
            (_, None) => {}
        }
        Ok((register, known.is_none() && name.is_some()))
    }

    /// Leaves the value in `dst`, which is written last. If the expression is the whole of the
    /// `assignment` and no send, that is the step.
    fn expression(
        &mut self,
        expr: &'a Expr,
        dst: Register,
        assignment: Option<Span>,
    ) -> Lowered<()> {
        let objects = &mut self.image.objects;
        let op = match &expr.kind {
            ExprKind::Send(send) => return descend(|| self.send(send, expr.span, dst)),
            ExprKind::Block(block) => self.make_block(block, dst, true)?,
            ExprKind::Nil | ExprKind::Missing => Op::Load {
                dst,
                value: Value::NIL,
            },
            ExprKind::True => Op::Load {
                dst,
                value: Value::TRUE,
            },
            ExprKind::False => Op::Load {
                dst,
                value: Value::FALSE,
            },
            ExprKind::SelfRef | ExprKind::Super => Op::Move {
                dst,
                src: Register::SELF,
            },
            ExprKind::Class(name) => Op::Constant {
                dst,
                constant: self.classes[name].side,
            },
            ExprKind::Integer(digits) => {
                let value = objects
                    .new_integer(Integer::parse(digits.as_bytes()).expect("the lexer has read it"));
                if value.as_small().is_some() {
                    Op::Load { dst, value }
                } else {
                    Op::Constant {
                        dst,
                        constant: objects.keep(value),
                    }
                }
            }
            ExprKind::String(text) => {
                let value = objects.new_string(text);
                Op::Constant {
                    dst,
                    constant: objects.keep(value),
                }
            }
            ExprKind::Variable(name) => {
                if let Some(position) = self.prompt_variable(name) {
                    self.access(position, dst, &prompt::GET, expr.span);
                    return Ok(());
                }
                match self.nest.resolve(name).expect("the checker has found it").0 {
                    Location::Register(src) => Op::Move { dst, src },
                    Location::Captured(index) => Op::Captured { dst, index },
                    Location::Cell(index) => Op::GetCell { dst, index },
                }
            }
        };
        let span = assignment.unwrap_or(expr.span);
        self.code()
            .emit_marked(op, span, span.start, assignment.is_some());
        Ok(())
    }

    fn send(&mut self, send: &'a Send, span: Span, dst: Register) -> Lowered<()> {
        let selector = send.selector.text.as_str();
        let anchor = send.selector.span.start;
        if let ExprKind::Class(name) = &send.receiver.kind
            && let class = self.classes[name]
            && class.base == Base::Object
            && selector == "new"
        {
            self.code().emit_marked(
                Op::New {
                    dst,
                    shape: class.shape,
                },
                span,
                anchor,
                true,
            );
            return Ok(());
        }
        if self.inline(send, span, dst)? {
            return Ok(());
        }
        let window = self.code().top();
        let receiver = self.operand(&send.receiver, &send.arguments)?;
        let argument = match send.arguments.split_first() {
            None => Operand::Register(receiver),
            Some((first, rest)) => match small_literal(first).filter(|_| is_arithmetic(selector)) {
                Some(number) => Operand::Integer(number),
                None => Operand::Register(self.operand(first, rest)?),
            },
        };
        for further in send.arguments.iter().skip(1) {
            self.push(further)?;
        }
        let site = self.site(send);
        self.code().emit_marked(
            Op::Send {
                dst,
                receiver,
                argument,
                window,
                site,
            },
            span,
            anchor,
            true,
        );
        Ok(())
    }

    fn site(&mut self, send: &Send) -> Site {
        let objects = &mut self.image.objects;
        let arity = send.arguments.len();
        if arity == 1 {
            // The attribute that the send may come to set.
            objects.intern(send.selector.text.trim_end_matches(':'));
        }
        let addressee = match (&send.receiver.kind, self.home.holder) {
            (ExprKind::SelfRef, Some(holder)) => Addressee::Own(holder),
            (ExprKind::Super, Some(holder)) => Addressee::Super(holder),
            _ => Addressee::Other,
        };
        let selector = objects.intern(&send.selector.text);
        let arity = arity.try_into().unwrap_or(u16::MAX);
        Site {
            selector,
            arity,
            addressee,
            in_library: self.home.is_library,
            marker: Marker::None,
        }
    }

    /// Takes the next register for an operand. A variable is used where it is, unless one of the
    /// `later` operands could assign it first.
    fn operand(&mut self, expr: &'a Expr, later: &[Expr]) -> Lowered<Register> {
        let may_change = self.edition.has_closures()
            && later
                .iter()
                .any(|expr| matches!(expr.kind, ExprKind::Send(_)));
        let in_place = match &expr.kind {
            ExprKind::SelfRef | ExprKind::Super => Register::SELF,
            ExprKind::Variable(name) => match self.nest.resolve(name) {
                Some((Location::Register(register), role))
                    if role != Role::Local || !may_change =>
                {
                    register
                }
                _ => return self.push(expr),
            },
            _ => return self.push(expr),
        };
        self.code().skip();
        Ok(in_place)
    }

    /// Evaluates into the next register.
    fn push(&mut self, expr: &'a Expr) -> Lowered<Register> {
        let register = self.code().top();
        self.expression(expr, register, None)?;
        self.code().fill(register);
        Ok(register)
    }

    fn make_block(&mut self, block: &'a Block, dst: Register, inlines: bool) -> Lowered<Op> {
        if !self.nest.is_compiled(block.span) {
            let inlines = inlines && self.nest.inlines();
            descend(|| self.function(block, true, self.edition.has_closures(), inlines))?;
            if block.parameters.len() > 1 {
                define_value_method(
                    &mut self.image.objects,
                    self.classes,
                    block.parameters.len(),
                );
            }
        }
        Ok(self.nest.make_block(block.span, dst))
    }

    fn block_name(&self) -> Arc<str> {
        format!("[] in {}", self.home.name).into()
    }

    fn code(&mut self) -> &mut FunctionBuilder {
        self.nest.code()
    }
}

fn small_literal(expr: &Expr) -> Option<i32> {
    if let ExprKind::Integer(digits) = &expr.kind {
        digits.parse().ok()
    } else {
        None
    }
}

/// Whether the receiver is most likely an integer. This is only a guess that chooses an encoding.
fn is_arithmetic(selector: &str) -> bool {
    matches!(
        selector,
        "plus:" | "minus:" | "multiplyBy:" | "divBy:" | "greaterThan:" | "equalTo:"
    )
}
