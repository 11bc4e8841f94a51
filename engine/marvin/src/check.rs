//! The static checks: which slots may stand where, and that none stands twice.

use std::mem::discriminant;

use rustc_hash::FxHashMap;
use solide_syntax::{Findings, Span, descend};

use crate::ast::{Body, Expr, ExprKind, Name, Program, Receiver, SlotKind};
use crate::mistake::Mistake;

pub fn check(program: &Program, findings: &mut Findings) {
    let mut checker = Checker { findings };
    for argument in program.body.arguments() {
        checker.misplaced(
            argument,
            "a file has no arguments",
            "only a block has argument slots",
        );
    }
    checker.body(&program.body, &[]);
    program
        .initialisers
        .iter()
        .for_each(|value| checker.expression(value));
    for object in &program.objects {
        // Slots of different kinds may share a name. The lookup then prefers a parent, then a method.
        let mut seen = FxHashMap::default();
        for slot in &object.slots {
            if let Some(first) =
                seen.insert((&slot.name.text, discriminant(&slot.kind)), slot.name.span)
            {
                checker.redefined(&slot.name, first);
            }
            match &slot.kind {
                SlotKind::Argument => checker.misplaced(
                    &slot.name,
                    "an object has no arguments",
                    "only a block has argument slots",
                ),
                SlotKind::Method { parameters, body } => checker.body(body, parameters),
                SlotKind::Data(_) | SlotKind::Parent(_) => {}
            }
        }
    }
}

struct Checker<'a> {
    findings: &'a mut Findings,
}

impl Checker<'_> {
    fn body(&mut self, body: &Body, parameters: &[Name]) {
        let mut seen = FxHashMap::default();
        for name in parameters
            .iter()
            .chain(body.slots.iter().map(|slot| &slot.name))
        {
            if let Some(first) = seen.insert(&name.text, name.span) {
                self.redefined(name, first);
            }
        }
        for slot in &body.slots {
            match slot.kind {
                SlotKind::Parent(_) => self.misplaced(
                    &slot.name,
                    "only an object can have a parent",
                    "a file, a block and a method have data slots",
                ),
                SlotKind::Method { .. } => self.misplaced(
                    &slot.name,
                    "only an object can have a method",
                    "an object as a slot's value stands in brackets: `origin = [(| x = [0] |)]`",
                ),
                SlotKind::Data(_) | SlotKind::Argument => {}
            }
        }
        body.statements
            .iter()
            .for_each(|statement| self.expression(statement));
    }

    fn expression(&mut self, expr: &Expr) {
        descend(|| match &expr.kind {
            ExprKind::Block(body) => self.body(body, &[]),
            ExprKind::Sends(receiver, messages) => {
                if let Receiver::Explicit(receiver) = receiver {
                    self.expression(receiver);
                }
                messages
                    .iter()
                    .flat_map(|message| &message.arguments)
                    .for_each(|argument| self.expression(argument));
            }
            ExprKind::Literal(_) | ExprKind::SelfRef | ExprKind::Missing => {}
        });
    }

    fn misplaced(&mut self, name: &Name, message: &str, hint: &str) {
        self.findings.add(
            Mistake::MisplacedSlot
                .at(name.span, message)
                .with_hint(hint),
        );
    }

    fn redefined(&mut self, name: &Name, first: Span) {
        let error = Mistake::Redefined.at(
            name.span,
            format!("the slot `{}` is declared twice", name.text),
        );
        self.findings
            .add(error.with_note(first, "also declared here"));
    }
}
