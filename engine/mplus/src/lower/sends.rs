//! Compiles messages. A message without a receiver is first sought among the variables.

use solide_syntax::Span;
use solide_vm::{
    Addressee, Capture, Exits, FunctionBuilder, Location, Marker, Op, Operand, Register, Role,
    Signature, Site, Value,
};

use super::{Lowered, Lowerer, Origin, too_large};
use crate::ast::{Expr, ExprKind, Message};
use crate::library::{self, Landmark, Prototype};
use crate::number::Number;

impl<'a> Lowerer<'a> {
    /// Compiles a statement whose value is not wanted.
    pub(super) fn effect(
        &mut self,
        receiver: Option<&'a Expr>,
        messages: &'a [Message],
    ) -> Lowered<()> {
        match self.read_statement(receiver, messages)? {
            Some(_) => Ok(()),
            None => solide_syntax::descend(|| self.sends(receiver, messages, None)),
        }
    }

    pub(super) fn sends(
        &mut self,
        receiver: Option<&'a Expr>,
        messages: &'a [Message],
        dst: Option<Register>,
    ) -> Lowered<()> {
        let window = self.code().top();
        let first = &messages[0];
        let target = |done: usize| {
            if done == messages.len() {
                dst.unwrap_or(window)
            } else {
                window
            }
        };
        let mut addressee = Addressee::Other;
        // Where the receiver is, and how many messages it has taken to get it.
        let (mut register, mut done) = match receiver {
            _ if let Some(done) = self.control(receiver, messages, dst)? => (window, done),
            Some(Expr {
                kind: ExprKind::String(text),
                span,
            }) if !self.may_be_changed(first) => (self.push_text(text, *span), 0),
            Some(expr) => (self.operand(expr, &first.arguments)?, 0),
            None if let Some(next) = messages.get(1)
                && let Some(own) = self.in_place(first, &next.arguments) =>
            {
                (own, 1)
            }
            None if self.read(first, target(1))? => (window, 1),
            None => {
                addressee = Addressee::Scope(self.scope());
                let owner = self.owner.filter(|_| first.selector.text == "method");
                (
                    self.push_constant(
                        owner.unwrap_or(Prototype::Lobby.get(&self.image.objects)),
                        first.span,
                    ),
                    0,
                )
            }
        };
        while let Some(message) = messages.get(done) {
            done += 1;
            self.code().set_top(window);
            if register == window {
                self.code().fill(window)
            } else {
                self.code().skip()
            }
            let owner = if done == 2 && receiver.is_none() {
                first.name()
            } else {
                None
            };
            if message.is_async {
                self.spawn(register, message, addressee, window, target(done))?;
            } else if !self.definition(register, owner, message, window, target(done))? {
                let op = self.send(register, message, addressee, window, target(done))?;
                // Reading a global is a send like any other, but nobody wants to step over it.
                let is_step =
                    matches!(addressee, Addressee::Other) || message.span != message.selector.span;
                self.code()
                    .emit_marked(op, message.span, message.selector.span.start, is_step);
            }
            register = window;
            addressee = Addressee::Other;
        }
        self.code().set_top(window);
        Ok(())
    }

    /// Evaluates the arguments, and answers the instruction that sends them.
    fn send(
        &mut self,
        receiver: Register,
        message: &'a Message,
        addressee: Addressee,
        window: Register,
        dst: Register,
    ) -> Lowered<Op> {
        let argument = match message.arguments.split_first() {
            None => Operand::Register(receiver),
            Some((
                Expr {
                    kind: ExprKind::Number(Number::Integer(number)),
                    ..
                },
                [],
            )) if let Ok(number) = i32::try_from(*number)
                && self.is_operator(message) =>
            {
                Operand::Integer(number)
            }
            Some((first, rest)) => Operand::Register(self.operand(first, rest)?),
        };
        message
            .arguments
            .iter()
            .skip(1)
            .try_for_each(|further| self.push(further).map(drop))?;
        Ok(Op::Send {
            dst,
            receiver,
            argument,
            window,
            site: self.site(&message.selector.text, message.arguments.len(), addressee),
        })
    }

    /// Makes a task of a block that sends the message to the operands that it has captured.
    fn spawn(
        &mut self,
        receiver: Register,
        message: &'a Message,
        addressee: Addressee,
        window: Register,
        dst: Register,
    ) -> Lowered<()> {
        let span = message.span;
        let anchor = message.selector.span.start;
        self.move_to(window, receiver, span);
        message
            .arguments
            .iter()
            .try_for_each(|argument| self.push(argument).map(drop))?;
        let count = self.code().top().0 - window.0;
        let name = format!("@{}", message.selector.text).into();
        let mut code = FunctionBuilder::new(Signature {
            name,
            home_name: self.name.clone(),
            home: self.home,
            holder: None,
            span,
            arity: 0,
            is_block: true,
            is_library: false,
            is_main: false,
        });
        let first = code.top();
        let early = code.label();
        code.set_exits(Exits {
            leave: early,
            next: early,
        });
        for index in 0..count {
            code.capture(
                &if index == 0 {
                    "receiver".into()
                } else {
                    format!("argument{index}")
                },
                Role::Parameter,
                index.into(),
                None,
            );
            code.emit(
                Op::Captured {
                    dst: first.plus(index),
                    index,
                },
                span,
            );
            code.fill(first.plus(index));
        }
        let site = self.site(&message.selector.text, message.arguments.len(), addressee);
        let argument = Operand::Register(first.plus((count - 1).min(1)));
        code.emit_marked(
            Op::Send {
                dst: first,
                receiver: first,
                argument,
                window: first,
                site,
            },
            span,
            anchor,
            true,
        );
        code.emit(Op::Return { src: first }, span);
        code.place(early);
        code.emit(
            Op::Load {
                dst: first,
                value: Value::NIL,
            },
            span,
        );
        code.emit(Op::Return { src: first }, span);
        let function = code
            .finish(&mut self.image.code)
            .ok_or_else(|| too_large(span))?;
        let captures = (0..count)
            .map(|index| Capture::Value(window.plus(index)))
            .collect();
        self.code().emit(
            Op::MakeBlock {
                dst: window.plus(1),
                function,
                captures,
            },
            span,
        );
        self.code().fill(window.plus(1));
        self.apply(&library::SPAWN, window, dst, span, true);
        Ok(())
    }

    /// Makes `window`, which is the last register in use, hold what `src` does.
    pub(super) fn move_to(&mut self, window: Register, src: Register, span: Span) {
        if src != window {
            self.code().emit(Op::Move { dst: window, src }, span);
        }
        self.code().fill(window);
    }

    pub(super) fn site(&mut self, selector: &str, arity: usize, addressee: Addressee) -> Site {
        let selector = self.image.objects.intern(selector);
        let in_library = self.origin == Origin::Library;
        Site {
            selector,
            arity: arity.try_into().unwrap_or(u16::MAX),
            addressee,
            in_library,
            marker: Marker::None,
        }
    }

    /// The object whose parents are searched for a name that is no variable.
    pub(super) fn scope(&mut self) -> solide_vm::ConstantId {
        let scope = match (self.owner, self.is_in_method) {
            (Some(_), _) => Landmark::FileScope,
            (None, false) => Landmark::BlockScope,
            (None, true) => Landmark::MethodScope,
        };
        self.image.objects.pin(scope.get(&self.image.objects))
    }

    /// Takes the next register for an operand. A variable is used where it is, unless one of the
    /// `later` operands could assign it first.
    pub(super) fn operand(&mut self, expr: &'a Expr, later: &[Expr]) -> Lowered<Register> {
        let in_place = match &expr.kind {
            ExprKind::Sends(None, messages) if messages.len() == 1 => {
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

    fn in_place(&mut self, message: &Message, later: &[Expr]) -> Option<Register> {
        let name = message.name().filter(|name| !self.may_be_hidden(name))?;
        let is_inert = |expr: &Expr| match expr.kind {
            ExprKind::Null | ExprKind::Boolean(_) | ExprKind::Number(_) | ExprKind::String(_) => {
                true
            }
            _ => expr
                .identifier()
                .is_some_and(|name| self.nest.find(name).is_some()),
        };
        match self.nest.find(name)? {
            (Some(Location::Register(register)), role)
                if role != Role::Local || later.iter().all(is_inert) =>
            {
                Some(register)
            }
            _ => None,
        }
    }

    /// Compiles a message without a receiver that needs no lookup. Answers whether the message is
    /// of that kind.
    fn read(&mut self, message: &'a Message, dst: Register) -> Lowered<bool> {
        let first = self.code().top();
        let span = message.span;
        if let Some(primitive) =
            library::private(&message.selector.text, self.origin == Origin::Library)
                .filter(|_| !message.is_async)
        {
            if self.origin != Origin::Library && message.arguments.len() != 1 {
                return Ok(false);
            }
            message
                .arguments
                .iter()
                .try_for_each(|argument| self.push(argument).map(drop))?;
            self.apply(primitive, first, dst, span, false);
            return Ok(true);
        }
        let Some(name) = message.name() else {
            return Ok(false);
        };
        let op = match self.nest.resolve(name) {
            Some((Location::Register(src), _)) => Op::Move { dst, src },
            Some((Location::Captured(index), _)) => Op::Captured { dst, index },
            Some((Location::Cell(index), _)) => Op::GetCell { dst, index },
            None if let Some(prototype) = Prototype::named(name) => {
                self.image.load(dst, prototype.get(&self.image.objects))
            }
            None => return Ok(false),
        };
        let end = self.unless_hidden(name, span, |lowerer, window| {
            let scope = lowerer.scope();
            Op::Send {
                dst,
                receiver: window,
                argument: Operand::Register(window),
                window,
                site: lowerer.site(name, 0, Addressee::Scope(scope)),
            }
        });
        self.code().emit(op, span);
        if let Some(end) = end {
            self.code().place(end);
        }
        Ok(true)
    }

    fn is_operator(&self, message: &Message) -> bool {
        !self
            .image
            .code
            .sources
            .text(message.selector.span)
            .starts_with(|c: char| c.is_ascii_alphabetic() || c == '_' || c == '[')
    }

    /// Whether a string could be changed or kept by getting this message. The built-in operators do neither.
    fn may_be_changed(&self, message: &Message) -> bool {
        !matches!(&*message.selector.text, "add" | "less" | "greater")
    }
}
