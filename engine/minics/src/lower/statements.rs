//! Compiles statements. A step stops at each call, and once in a statement or a condition without any.

use solide_syntax::{Span, descend};
use solide_vm::{Address, Exits, Op, Register};

use super::Lowerer;
use crate::bound::{Expr, Section, Statement, StatementKind};

impl<'a> Lowerer<'a> {
    pub(super) fn statement(&mut self, statement: &'a Statement) {
        let first = self.code().here();
        let free = self.code().top();
        let span = statement.span;
        descend(|| match &statement.kind {
            StatementKind::Block(statements) => {
                statements
                    .iter()
                    .for_each(|statement| self.statement(statement));
                self.code().end_variables(free);
            }
            StatementKind::Declare(local, value) => {
                match value {
                    Some(value) => self.push(value),
                    None => {
                        self.push_constant(&self.model.default_value(self.locals[local.0].ty), span)
                    }
                };
                if value.is_some() && !self.locals[local.0].name.contains(' ') {
                    self.code().ensure_step(first, span);
                }
                self.declare(*local, free, span);
            }
            StatementKind::Expression(expr) => {
                self.effect(expr);
                if !self.assigns_hidden_variable(expr) {
                    self.code().ensure_step(first, span);
                }
                self.code().set_top(free);
            }
            StatementKind::If(condition, yes, no) => {
                let [otherwise, end] = [(); 2].map(|()| self.code().label());
                self.test(condition, otherwise);
                self.statement(yes);
                no.iter()
                    .for_each(|_| self.emit(Op::Jump { to: end }, span));
                self.code().place(otherwise);
                no.iter().for_each(|no| self.statement(no));
                self.code().place(end);
            }
            StatementKind::Loop {
                test,
                tests_first,
                body,
                step,
            } => {
                let [top, next, leave] = [(); 3].map(|()| self.code().label());
                self.code().place(top);
                test.iter()
                    .filter(|_| *tests_first)
                    .for_each(|test| self.test(test, leave));
                self.within(Exits { leave, next }, std::slice::from_ref(body));
                self.code().place(next);
                step.iter().for_each(|step| self.statement(step));
                test.iter()
                    .filter(|_| !tests_first)
                    .for_each(|test| self.test(test, leave));
                self.emit(Op::Jump { to: top }, span);
                // Even a loop that does nothing must be one that can be paused in.
                self.code().ensure_step(first, span);
                self.code().place(leave);
            }
            StatementKind::Switch(value, sections) => self.switch(value, sections),
            StatementKind::Break | StatementKind::Continue => {
                let exits = *self.exits.last().expect("the checker has seen to it");
                self.code().emit_marked(
                    Op::Jump {
                        to: if let StatementKind::Break = statement.kind {
                            exits.leave
                        } else {
                            exits.next
                        },
                    },
                    span,
                    span.start,
                    true,
                );
            }
            StatementKind::Return(value) => {
                let src = value
                    .as_ref()
                    .map_or(Register::SELF, |value| self.operand(value));
                self.emit(Op::Return { src }, span);
                self.code().ensure_step(first, span);
                self.code().set_top(free);
            }
        });
    }

    fn test(&mut self, condition: &'a Expr, if_false: Address) {
        let first = self.code().here();
        self.jump_if(condition, false, if_false);
        self.code().ensure_step(first, condition.span);
    }

    fn within(&mut self, exits: Exits, statements: &'a [Statement]) {
        self.exits.push(exits);
        statements
            .iter()
            .for_each(|statement| self.statement(statement));
        self.exits.pop();
    }

    fn switch(&mut self, value: &'a Expr, sections: &'a [Section]) {
        let first = self.code().here();
        let free = self.code().top();
        let leave = self.code().label();
        let span: Span = value.span;
        let starts = Vec::from_iter(
            sections
                .iter()
                .map(|section| (section, self.code().label())),
        );
        self.current = self.operand(value);
        starts.iter().for_each(|&(section, start)| {
            section
                .tests
                .iter()
                .for_each(|test| self.jump_if(test, true, start))
        });
        self.emit(
            Op::Jump {
                to: starts
                    .iter()
                    .find(|(section, _)| section.is_default)
                    .map_or(leave, |&(_, start)| start),
            },
            span,
        );
        self.code().ensure_step(first, span);
        self.code().set_top(free);
        for (section, start) in starts {
            self.code().place(start);
            self.within(
                Exits {
                    leave,
                    next: self.exits.last().map_or(leave, |outer| outer.next),
                },
                &section.statements,
            );
        }
        self.code().place(leave);
    }
}
