//! Compiles declarations and assignments, of variables and of slots.

use rustc_hash::FxHashSet;
use solide_syntax::Span;
use solide_vm::{
    Address, Addressee, Declared, Expected, Location, Objects, Op, Operand, Register, Role, Value,
    Variable,
};

use super::{Lowered, Lowerer};
use crate::ast::{Block, Expr, ExprKind, Message, Write};
use crate::library::{self, Prototype};

/// The names that Block or Object have been given, or that a source gives them by name.
pub fn shadowing<'a>(
    objects: &Objects,
    sources: impl IntoIterator<Item = &'a Block>,
) -> FxHashSet<String> {
    let slots = [Prototype::Block, Prototype::Object]
        .into_iter()
        .flat_map(|holder| objects.slots(holder.get(objects)));
    let mut names: FxHashSet<String> = slots
        .map(|slot| objects.name(slot.name))
        .filter(|name| !library::is_slot_of_every_scope(name))
        .map(String::from)
        .collect();
    let is_searched = |name: Option<&str>| matches!(name, Some("Block" | "Object"));
    let mut note = |expr: &'a Expr| match &expr.kind {
        ExprKind::Write(write)
            if write.declares && is_searched(write.owner.as_ref().and_then(Expr::identifier)) =>
        {
            _ = names.insert(write.name.text.clone())
        }
        ExprKind::Sends(None, messages)
            if let [owner, adding, ..] = &messages[..]
                && is_searched(owner.name())
                && matches!(&*adding.selector.text, "method" | "addSlot") =>
        {
            names.extend(
                adding
                    .arguments
                    .first()
                    .and_then(Expr::string)
                    .map(String::from),
            );
        }
        _ => {}
    };
    sources
        .into_iter()
        .for_each(|source| source.walk(&mut note));
    names
}

impl<'a> Lowerer<'a> {
    /// Compiles a declaration or an assignment, and answers where the value is. A new variable
    /// moves `free` past itself.
    pub(super) fn write(
        &mut self,
        write: &'a Write,
        span: Span,
        early: &FxHashSet<&str>,
        free: &mut Register,
    ) -> Lowered<Register> {
        let name = write.name.text.as_str();
        let window = self.code().top();
        match (&write.owner, self.owner) {
            (None, None) if write.declares && early.contains(name) => {
                if let (Some(ty), Some((Some(Location::Register(beside)), _))) =
                    (&write.ty, self.nest.find(&Variable::type_name(name)))
                    && self.constant_type(ty).is_none()
                {
                    self.push(ty)?;
                    self.apply(&library::AS_TYPE, window, beside, ty.span, false);
                }
                let value = self.push(&write.value)?;
                self.assign_variable(name, value, span);
                Ok(value)
            }
            (None, None) if write.declares => {
                let variable = self.declare(write, span)?;
                *free = variable.plus(1);
                Ok(variable)
            }
            (None, _) if !write.declares => {
                let value = self.push(&write.value)?;
                self.assign(name, value, span);
                Ok(value)
            }
            (Some(owner), _) if !write.declares => {
                let receiver = self.operand(owner, std::slice::from_ref(&write.value))?;
                let value = self.operand(&write.value, &[])?;
                self.assign_slot(receiver, name, Addressee::Assignee, value, window, span);
                Ok(value)
            }
            (owner, implied) => {
                match owner {
                    Some(owner) => self.push(owner)?,
                    None => self.push_constant(implied.unwrap_or(Value::NIL), span),
                };
                self.push_text(name, span);
                write
                    .ty
                    .iter()
                    .chain([&write.value])
                    .try_for_each(|operand| self.push(operand).map(drop))?;
                self.apply(&library::DECLARE, window, window, span, true);
                self.code().fill(window);
                Ok(window)
            }
        }
    }

    fn declare(&mut self, write: &'a Write, span: Span) -> Lowered<Register> {
        let name = write.name.text.as_str();
        let beside = self.code().top();
        let declared = write
            .ty
            .as_ref()
            .map(|ty| self.constant_type(ty).unwrap_or(Declared::Beside));
        if let (Some(ty), Some(Declared::Beside)) = (&write.ty, declared) {
            self.push(ty)?;
            self.apply(&library::AS_TYPE, beside, beside, ty.span, false);
            self.code().fill(beside);
        }
        let variable = self.push(&write.value)?;
        let op = match declared {
            Some(Declared::Constant(ty)) => self.check(variable, Expected::Constant(ty), name),
            Some(_) => self.check(variable, Expected::Register(beside), name),
            None => Op::Move {
                dst: variable,
                src: variable,
            },
        };
        self.code().emit_marked(op, span, span.start, true);
        self.name_variable(name, variable, declared, beside);
        Ok(variable)
    }

    /// Declares some variables ahead of their statements. A block that is kept in a slot may use a
    /// variable that is declared after it, as it does when it calls itself. Such variables are
    /// declared first, and hold Null until their turn.
    pub(super) fn declare_early(&mut self, block: &'a Block) -> FxHashSet<&'a str> {
        let mut used = FxHashSet::default();
        let mut early = FxHashSet::default();
        for write in block
            .statements
            .iter()
            .filter_map(Expr::write)
            .filter(|_| self.owner.is_none())
            .collect::<Vec<_>>()
        {
            if let Some(kept) = write.value.block() {
                kept.walk(&mut |expr| match &expr.kind {
                    ExprKind::Sends(None, messages) => used.extend(messages[0].name()),
                    ExprKind::Write(inner) if inner.owner.is_none() && !inner.declares => {
                        _ = used.insert(&inner.name.text)
                    }
                    _ => {}
                });
            }
            if let Some(name) = write
                .local()
                .filter(|name| used.contains(&*name.text) && self.nest.find(&name.text).is_none())
            {
                let declared = write
                    .ty
                    .as_ref()
                    .map(|ty| self.constant_type(ty).unwrap_or(Declared::Beside));
                let beside = self.code().top();
                if declared == Some(Declared::Beside) {
                    self.push_constant(Value::NIL, name.span);
                }
                let variable = self.push_constant(Value::NIL, name.span);
                self.name_variable(&name.text, variable, declared, beside);
                early.insert(&*name.text);
            }
        }
        early
    }

    pub(super) fn name_variable(
        &mut self,
        name: &'a str,
        register: Register,
        declared: Option<Declared>,
        beside: Register,
    ) {
        if declared == Some(Declared::Beside) {
            // The variable that holds the type can be assigned, because a variable that is declared
            // early gets its type later.
            self.nest
                .declare(&Variable::type_name(name), Role::Local, beside);
        }
        self.nest.declare_as(name, Role::Local, register, declared);
    }

    /// A type that is known when compiling. The built-in prototypes cannot be replaced, so they
    /// need no lookup.
    pub(super) fn constant_type(&mut self, ty: &Expr) -> Option<Declared> {
        let prototype = Prototype::named(
            ty.identifier()
                .filter(|name| self.nest.find(name).is_none())?,
        )?;
        Some(Declared::Constant(
            self.image.objects.pin(prototype.get(&self.image.objects)),
        ))
    }

    /// Compiles the statement `x.read()`, which assigns what it reads to `x`. Answers the register
    /// of the value, or `None` for any other statement.
    pub(super) fn read_statement(
        &mut self,
        receiver: Option<&'a Expr>,
        messages: &'a [Message],
    ) -> Lowered<Option<Register>> {
        let [before @ .., slot, read] = messages else {
            return Ok(None);
        };
        let is_implicit = receiver.is_none() && before.is_empty();
        let name = slot.name().filter(|name| {
            read.name() == Some("read")
                && !(is_implicit && (*name == "self" || Prototype::named(name).is_some()))
        });
        let Some(name) = name.filter(|_| slot.span.end == slot.selector.span.end) else {
            return Ok(None);
        };
        let owner = self.code().top();
        let span = read.span;
        match (receiver, before) {
            (None, []) => self.sends(None, &messages[..1], Some(owner))?,
            (Some(receiver), []) => self.expression(receiver, owner)?,
            _ => self.sends(receiver, before, Some(owner))?,
        }
        self.code().fill(owner);
        let [old, new] = [1, 2].map(|above| owner.plus(above));
        let send = |lowerer: &mut Self, selector, receiver, window, is_step| {
            let op = Op::Send {
                dst: window,
                receiver,
                argument: Operand::Register(receiver),
                window,
                site: lowerer.site(selector, 0, Addressee::Other),
            };
            lowerer
                .code()
                .emit_marked(op, span, read.selector.span.start, is_step);
            lowerer.code().fill(window);
        };
        if is_implicit {
            self.move_to(old, owner, span)
        } else {
            send(self, name, owner, old, false)
        }
        send(self, "read", old, new, true);
        // An object with a `read` of its own stays where it is.
        let test = self.code().top();
        let end = self.code().label();
        self.move_to(test, old, span);
        self.apply(&library::IS_READ_INTO, test, test, span, false);
        self.code().emit(
            Op::Branch {
                condition: test,
                if_false: end,
                otherwise: end,
            },
            span,
        );
        if is_implicit {
            self.assign(name, new, span)
        } else {
            self.assign_slot(owner, name, Addressee::Assignee, new, test, span)
        }
        self.code().place(end);
        Ok(Some(new))
    }

    /// Assigns a name without a receiver. The value is in the last register in use.
    fn assign(&mut self, name: &'a str, value: Register, span: Span) {
        if self
            .nest
            .find(name)
            .is_some_and(|(_, role)| role == Role::Local)
        {
            return self.assign_variable(name, value, span);
        }
        let window = self.push_constant(Prototype::Lobby.get(&self.image.objects), span);
        let scope = self.scope();
        self.assign_slot(
            window,
            name,
            Addressee::AssigneeIn(scope),
            value,
            window,
            span,
        );
        self.code().set_top(window);
    }

    fn assign_variable(&mut self, name: &'a str, src: Register, span: Span) {
        let end = self.unless_hidden(name, span, |lowerer, window| {
            let scope = lowerer.scope();
            Op::Send {
                dst: window,
                receiver: window,
                argument: Operand::Register(src),
                window,
                site: lowerer.site(name, 1, Addressee::AssigneeIn(scope)),
            }
        });
        let free = self.code().top();
        let expected =
            match self.nest.declared(name) {
                Some(Declared::Constant(ty)) => Some(Expected::Constant(ty)),
                Some(Declared::Beside) => self.nest.resolve(&Variable::type_name(name)).map(
                    |(location, _)| match location {
                        Location::Register(register) => Expected::Register(register),
                        Location::Captured(index) | Location::Cell(index) => {
                            self.code().emit(Op::GetCell { dst: free, index }, span);
                            self.code().fill(free);
                            Expected::Register(free)
                        }
                    },
                ),
                _ => None,
            };
        let store = match self.nest.resolve(name) {
            Some((Location::Register(dst), _)) => Op::Move { dst, src },
            Some((Location::Cell(index), _)) => Op::SetCell { src, index },
            _ => unreachable!("a variable that can be assigned is shared, not copied"),
        };
        for (index, op) in expected
            .map(|expected| self.check(src, expected, name))
            .into_iter()
            .chain([store])
            .enumerate()
        {
            self.code().emit_marked(op, span, span.start, index == 0);
        }
        self.code().set_top(free);
        if let Some(end) = end {
            self.code().place(end);
        }
    }

    fn assign_slot(
        &mut self,
        receiver: Register,
        name: &str,
        addressee: Addressee,
        value: Register,
        window: Register,
        span: Span,
    ) {
        let op = Op::Send {
            dst: window,
            receiver,
            argument: Operand::Register(value),
            window,
            site: self.site(name, 1, addressee),
        };
        self.code().emit_marked(op, span, span.start, true);
    }

    fn check(&mut self, value: Register, expected: Expected, name: &str) -> Op {
        Op::Check {
            value,
            expected,
            name: self.image.objects.intern(name),
        }
    }

    /// Whether a slot of Block or Object could come before this variable. Such a slot comes before
    /// all variables but the running block's own.
    pub(super) fn may_be_hidden(&mut self, name: &str) -> bool {
        let arity = self.unit().arity;
        let is_own = |location| !matches!(location, Some(Location::Register(Register(index))) if index <= arity);
        self.shadowing.contains(name)
            && self.nest.find(name).is_some_and(|(location, role)| {
                role != Role::Receiver && !(is_own(location) && self.nest.is_own(name))
            })
    }

    /// If a variable may be hidden by a slot, emits a test for that, and the `send` to the Lobby
    /// that runs if it is. The send skips the code up to the label that is answered.
    pub(super) fn unless_hidden(
        &mut self,
        name: &str,
        span: Span,
        send: impl FnOnce(&mut Self, Register) -> Op,
    ) -> Option<Address> {
        self.may_be_hidden(name).then(|| {
            let window = self.push_text(name, span);
            let [visible, end] = [(); 2].map(|()| self.code().label());
            self.apply(&library::IS_BLOCK_SLOT, window, window, span, false);
            self.code().emit(
                Op::Branch {
                    condition: window,
                    if_false: visible,
                    otherwise: visible,
                },
                span,
            );
            self.push_constant(Prototype::Lobby.get(&self.image.objects), span);
            let op = send(self, window);
            self.code().emit(op, span);
            self.code().set_top(window);
            self.code().emit(Op::Jump { to: end }, span);
            self.code().place(visible);
            end
        })
    }
}
