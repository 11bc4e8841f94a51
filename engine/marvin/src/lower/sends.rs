//! Compiles messages. A message to the implicit receiver is first sought among the slots of the
//! blocks and the method around it, which are variables.

use solide_syntax::Span;
use solide_vm::{Addressee, Integer, Location, Marker, Op, Operand, Register, Role, Site};

use super::{Lowered, Lowerer};
use crate::ast::{Expr, ExprKind, Literal, Message, Receiver};
use crate::library::{library_constant, marked_send};
use crate::number::Number;

impl<'a> Lowerer<'a> {
    /// Compiles an expression whose value is not wanted.
    pub(super) fn effect(&mut self, expr: &'a Expr) -> Lowered<()> {
        if let ExprKind::Sends(Receiver::Implicit, messages) = &expr.kind
            && self.assignment(&messages[0])?
        {
            return Ok(());
        }
        self.operand(expr, &[]).map(drop)
    }

    pub(super) fn sends(
        &mut self,
        receiver: &'a Receiver,
        messages: &'a [Message],
        dst: Register,
        assignment: Option<Span>,
    ) -> Lowered<()> {
        let window = self.code().top();
        let target = |index: usize| {
            if index + 1 == messages.len() {
                dst
            } else {
                window
            }
        };
        let first = &messages[0];
        let mut addressee = Addressee::Other;
        // Where the receiver is, and how many messages it has taken to get it.
        let (mut register, done) = match receiver {
            Receiver::Explicit(block) if self.inline_loop(block, first, target(0))? => (window, 1),
            Receiver::Explicit(expr) => (self.operand(expr, &first.arguments)?, 0),
            Receiver::Implicit if self.assignment(first)? => {
                self.emit_value(
                    Op::Move {
                        dst,
                        src: Register::SELF,
                    },
                    first.span,
                    assignment,
                );
                return Ok(());
            }
            Receiver::Implicit
                if let Some(next) = messages.get(1)
                    && let Some(own) = self.in_place(first, &next.arguments) =>
            {
                (own, 1)
            }
            Receiver::Implicit if let Some(op) = self.read(first, target(0)) => {
                self.emit_value(op, first.span, assignment.filter(|_| messages.len() == 1));
                (window, 1)
            }
            Receiver::Implicit | Receiver::Resend => {
                let holder = self.home.holder;
                addressee = if let Receiver::Resend = receiver {
                    Addressee::Resend(holder)
                } else {
                    Addressee::Own(holder)
                };
                (Register::SELF, 0)
            }
        };
        for (index, message) in messages.iter().enumerate().skip(done) {
            self.take_window(window, register);
            let is_resend = matches!(addressee, Addressee::Resend(_));
            if is_resend || !self.inline(register, message, target(index), window)? {
                let op = self.send(register, message, target(index), window, addressee)?;
                // The lobby's constants are sends like any other, but nobody wants to step over them.
                if matches!(addressee, Addressee::Own(_)) && is_constant(&message.selector.text) {
                    self.emit_value(op, message.span, assignment.filter(|_| messages.len() == 1));
                } else {
                    self.code()
                        .emit_marked(op, message.span, message.selector.span.start, true);
                }
            }
            register = window;
            addressee = Addressee::Other;
        }
        self.code().set_top(window);
        Ok(())
    }

    /// Makes `window` the last register in use, for a receiver that is there or lower.
    pub(super) fn take_window(&mut self, window: Register, receiver: Register) {
        self.code().set_top(window);
        if receiver == window {
            self.code().fill(window)
        } else {
            self.code().skip()
        }
    }

    /// Evaluates the arguments, and answers the instruction that sends them.
    fn send(
        &mut self,
        receiver: Register,
        message: &'a Message,
        dst: Register,
        window: Register,
        addressee: Addressee,
    ) -> Lowered<Op> {
        let argument = match message.arguments.split_first() {
            None => Operand::Register(receiver),
            Some((first, rest)) => {
                match small_literal(first).filter(|_| is_arithmetic(&message.selector.text)) {
                    Some(number) => Operand::Integer(number),
                    None => Operand::Register(self.operand(first, rest)?),
                }
            }
        };
        for further in message.arguments.iter().skip(1) {
            self.push(further)?;
        }
        Ok(Op::Send {
            dst,
            receiver,
            argument,
            window,
            site: self.site(message, addressee),
        })
    }

    pub(super) fn site(&mut self, message: &Message, addressee: Addressee) -> Site {
        let written = message.selector.text.as_str();
        let in_library = self.is_library();
        let (selector, marker) = marked_send(written)
            .filter(|_| in_library)
            .unwrap_or((written, Marker::None));
        let arity = message.arguments.len().try_into().unwrap_or(u16::MAX);
        Site {
            selector: self.image.objects.intern(selector),
            arity,
            addressee,
            in_library,
            marker,
        }
    }

    /// Takes the next register for an operand. A variable is used where it is, unless one of the
    /// `later` operands could assign it first.
    pub(super) fn operand(&mut self, expr: &'a Expr, later: &[Expr]) -> Lowered<Register> {
        let in_place = match &expr.kind {
            ExprKind::SelfRef => Some(Register::SELF),
            ExprKind::Sends(Receiver::Implicit, messages) if messages.len() == 1 => {
                self.in_place(&messages[0], later)
            }
            _ => None,
        };
        let Some(register) = in_place else {
            return self.push(expr);
        };
        self.code().skip();
        Ok(register)
    }

    fn in_place(&self, message: &Message, later: &[Expr]) -> Option<Register> {
        let is_inert = |expr: &Expr| {
            !matches!(expr.kind, ExprKind::Sends(..))
                || expr
                    .identifier()
                    .is_some_and(|name| self.nest.find(name).is_some())
        };
        match self
            .nest
            .find(&message.selector.text)
            .filter(|_| message.arguments.is_empty())?
        {
            (Some(Location::Register(register)), role)
                if role != Role::Local || later.iter().all(is_inert) =>
            {
                Some(register)
            }
            _ => None,
        }
    }

    /// The instruction that loads the variable, or the library's constant, that a message names.
    fn read(&mut self, message: &'a Message, dst: Register) -> Option<Op> {
        let name = Some(message.selector.text.as_str()).filter(|_| message.arguments.is_empty())?;
        Some(match self.nest.resolve(name) {
            Some((Location::Register(src), _)) => Op::Move { dst, src },
            Some((Location::Captured(index), _)) => Op::Captured { dst, index },
            Some((Location::Cell(index), _)) => Op::GetCell { dst, index },
            None if self.is_library() => self
                .image
                .load(dst, library_constant(&self.image.objects, name)?),
            None => return None,
        })
    }

    /// Compiles a message that assigns a variable. Answers whether the message is such an
    /// assignment.
    fn assignment(&mut self, message: &'a Message) -> Lowered<bool> {
        let (writer, [value]) = (message.selector.text.as_str(), &message.arguments[..]) else {
            return Ok(false);
        };
        let Some((name, (_, role))) = writer
            .strip_suffix(':')
            .and_then(|name| Some((name, self.nest.find(name)?)))
        else {
            return Ok(false);
        };
        let top = self.code().top();
        match self
            .nest
            .resolve(if role == Role::Local { name } else { writer })
        {
            Some((Location::Register(register), _)) => {
                self.expression(value, register, Some(message.span))?
            }
            Some((Location::Cell(index), _)) => {
                self.expression(value, top, Some(message.span))?;
                self.code().fill(top);
                self.code()
                    .emit(Op::SetCell { src: top, index }, message.span);
            }
            _ => {
                self.literals.read_only_writers.push(writer.into());
                return Ok(false);
            }
        }
        self.code().set_top(top);
        Ok(true)
    }
}

fn is_constant(selector: &str) -> bool {
    matches!(selector, "nil" | "true" | "false" | "lobby")
}

fn small_literal(expr: &Expr) -> Option<i32> {
    match expr.kind {
        ExprKind::Literal(Literal::Number(Number::Integer(Integer::Small(number)))) => {
            number.try_into().ok()
        }
        _ => None,
    }
}

/// Whether the receiver is most likely an integer. This is only a guess that chooses an encoding.
fn is_arithmetic(selector: &str) -> bool {
    matches!(
        selector,
        "+" | "-" | "*" | "//" | "\\\\" | "<" | "<=" | "=" | "~=" | ">=" | ">"
    )
}
