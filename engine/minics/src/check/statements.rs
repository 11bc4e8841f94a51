//! Binds statements.

use rustc_hash::FxHashMap;
use solide_syntax::{Span, descend};

use super::assignments::assign;
use super::{Binder, failed};
use crate::ast::{self, ExprKind, Name, StatementKind as Written};
use crate::bound::{Expr, Kind, LocalId, LocalKind, Section, Statement, StatementKind};
use crate::mistake::{error, outside_subset};
use crate::model::{Member, Ty};

impl Binder<'_> {
    pub(super) fn statement(&mut self, statement: &ast::Statement) -> Statement {
        let span = statement.span;
        let kind = descend(|| match &statement.kind {
            Written::Block(statements) => {
                self.scoped(statements, |binder| binder.statements(statements, false))
            }
            Written::Declaration { .. } => {
                StatementKind::Block(self.statements(std::slice::from_ref(statement), false))
            }
            Written::Expression(expr) => StatementKind::Expression(self.effect(expr)),
            Written::If(condition, yes, no) => StatementKind::If(
                self.value_of(condition, Ty::BOOL),
                self.statement(yes).into(),
                no.as_ref().map(|no| self.statement(no).into()),
            ),
            Written::For {
                start,
                test,
                step,
                body,
            } => self.scoped(start, |binder| {
                let mut statements = binder.statements(start, false);
                let test = test.as_ref().map(|test| binder.value_of(test, Ty::BOOL));
                let step = binder.statements(step, false);
                let body = binder.loop_body(body).into();
                statements.push(Statement {
                    kind: StatementKind::Loop {
                        test,
                        tests_first: true,
                        body,
                        step,
                    },
                    span,
                });
                statements
            }),
            Written::Do(body, test) => StatementKind::Loop {
                body: self.loop_body(body).into(),
                test: Some(self.value_of(test, Ty::BOOL)),
                tests_first: false,
                step: Vec::new(),
            },
            Written::Foreach {
                ty,
                name,
                collection,
                body,
            } => self.foreach(ty, name, collection, body, span),
            Written::Switch(value, sections) => self.switch(value, sections, span),
            Written::Break if self.can_leave[0] => StatementKind::Break,
            Written::Continue if self.can_leave[1] => StatementKind::Continue,
            Written::Continue if self.can_leave[0] => {
                self.fail("CS0139", span, "there is no loop around this switch");
                StatementKind::Break
            }
            Written::Break | Written::Continue => {
                StatementKind::Expression(self.fail("CS0139", span, "there is no loop around this"))
            }
            Written::Return(value) => StatementKind::Return(self.result(value.as_ref(), span)),
        });
        Statement { kind, span }
    }

    /// Binds a block. A variable's scope is its whole block, so all variables are known from the
    /// start.
    pub(super) fn scoped<'s>(
        &mut self,
        statements: impl IntoIterator<Item = &'s ast::Statement>,
        inside: impl FnOnce(&mut Self) -> Vec<Statement>,
    ) -> StatementKind {
        self.scopes.push(FxHashMap::default());
        for statement in statements {
            if let Written::Declaration { declarators, .. } = &statement.kind {
                declarators
                    .iter()
                    .for_each(|declarator| _ = self.predeclare(&declarator.name));
            }
        }
        let statements = inside(self);
        self.scopes.pop();
        StatementKind::Block(statements)
    }

    pub(super) fn predeclare(&mut self, Name { text, span }: &Name) -> LocalId {
        let conflict = self
            .scopes
            .iter()
            .rev()
            .enumerate()
            .find_map(|(distance, scope)| Some((distance, self.locals[scope.get(text)?.0].span)));
        if let Some((distance, other)) = conflict {
            let (code, place) = if distance == 0 || self.scopes.len() == 2 {
                ("CS0128", "this block")
            } else {
                ("CS0136", "a scope around this")
            };
            let (later, earlier, place) = if other.start > span.start {
                (other, *span, "a block within this one")
            } else {
                (*span, other, place)
            };
            self.report(
                error(
                    code,
                    later,
                    format!("`{text}` is already declared in {place}"),
                )
                .with_note(earlier, "it is declared here"),
            );
        }
        let id = self.add_local(text, *span, Ty::Error, LocalKind::Undeclared);
        self.scopes
            .last_mut()
            .map(|scope| scope.entry(text.clone()).or_insert(id));
        id
    }

    /// Binds statements. In a switch the variables are declared before it, and a declaration only
    /// assigns.
    fn statements(&mut self, written: &[ast::Statement], is_in_switch: bool) -> Vec<Statement> {
        let mut statements = Vec::new();
        for statement in written {
            let Written::Declaration {
                is_constant,
                ty,
                declarators,
            } = &statement.kind
            else {
                statements.push(self.statement(statement));
                continue;
            };
            let mut ty = self.ty(ty);
            if matches!(ty, Ty::Class(class) if self.model[class].is_static) {
                ty = self
                    .fail(
                        "CS0723",
                        statement.span,
                        format!(
                            "`{}` is static, so no variable has that type",
                            self.name_of(ty)
                        ),
                    )
                    .ty;
            }
            for ast::Declarator { name, value } in declarators {
                let id = self
                    .scopes
                    .last()
                    .and_then(|scope| scope.get(&name.text))
                    .copied()
                    .unwrap_or_else(|| self.predeclare(name));
                let span = if declarators.len() == 1 {
                    statement.span
                } else {
                    name.span
                };
                let is_twin = self.locals[id.0].span != name.span;
                self.locals[id.0].ty = if is_twin { Ty::Error } else { ty };
                if *is_constant {
                    self.unused_constants.push(id);
                    self.locals[id.0].kind =
                        LocalKind::Constant(self.constant_value(name, value.as_ref(), ty));
                    continue;
                }
                self.locals[id.0].kind = LocalKind::Variable;
                match value.as_ref().map(|value| self.initial_value(value, ty)) {
                    value if !is_in_switch => statements.push(Statement {
                        kind: StatementKind::Declare(id, value),
                        span,
                    }),
                    value => statements.extend(value.map(|value| {
                        assign(self.local(id, name.span), value, false, false, span).into()
                    })),
                }
            }
        }
        statements
    }

    fn effect(&mut self, expr: &ast::Expr) -> Expr {
        match &expr.kind {
            ExprKind::Call(..)
            | ExprKind::New(..)
            | ExprKind::Assignment(..)
            | ExprKind::Postfix(..) => self.bind_without_reading(expr),
            ExprKind::Unary(sign, _) if sign.text.len() == 2 => self.bind_without_reading(expr),
            _ => {
                let hint = matches!(&expr.kind, ExprKind::Binary(_, sign, _) if sign.text == "==")
                    .then(|| "an assignment is written with one `=`".into());
                self.report(solide_syntax::Diagnostic {
                    hint,
                    ..error(
                        "CS0201",
                        expr.span,
                        "only an assignment, a call, `++`, `--` or `new` can be a statement",
                    )
                })
            }
        }
    }

    pub(super) fn loop_body(&mut self, body: &ast::Statement) -> Statement {
        let outer = std::mem::replace(&mut self.can_leave, [true; 2]);
        let body = self.statement(body);
        self.can_leave = outer;
        body
    }

    fn result(&mut self, value: Option<&ast::Expr>, span: Span) -> Option<Expr> {
        let method = self.method.expect("only a method has statements");
        let ty = self.model[method].header.ty;
        let title = self.model.title(Member::Method(method));
        Some(match (value, ty) {
            (None, Ty::Void | Ty::Error) => return None,
            (None, _) => self.fail(
                "CS0126",
                span,
                format!("`{title}` must return a `{}`", self.name_of(ty)),
            ),
            (Some(value), Ty::Void) => failed(
                self.fail("CS0127", span, format!("`{title}` returns no value"))
                    .span,
                [self.value(value)],
            ),
            (Some(value), _) => self.value_of(value, ty),
        })
    }

    fn switch(&mut self, value: &ast::Expr, written: &[ast::Section], span: Span) -> StatementKind {
        let mut value = self.value(value);
        if value.ty == Ty::BOOL {
            self.report(outside_subset(value.span, "a switch on a bool"));
        }
        if !(self.model.underlying(value.ty).is_integral()
            || matches!(value.ty, Ty::STRING | Ty::BOOL | Ty::Error))
        {
            self.fail(
                "CS0151",
                value.span,
                format!(
                    "a switch needs an integer, a char, a string or an enum, not `{}`",
                    self.name_of(value.ty)
                ),
            );
            value = failed(value.span, [value]);
        }
        let could_break = std::mem::replace(&mut self.can_leave[0], true);
        let mut seen = FxHashMap::default();
        let block = self.scoped(
            written.iter().flat_map(|section| &section.statements),
            |binder| {
                let mut own = Vec::from_iter(
                    binder
                        .scopes
                        .last()
                        .into_iter()
                        .flat_map(|scope| scope.values().copied()),
                );
                let sections = Vec::from_iter(written.iter().map(|section| {
                    let tests = section
                        .labels
                        .iter()
                        .filter_map(|(label, span)| {
                            binder.label(label.as_ref(), *span, value.ty, &mut seen)
                        })
                        .collect();
                    let is_default = section.labels.iter().any(|(label, _)| label.is_none());
                    let span = section.labels[section.labels.len() - 1].1;
                    Section {
                        tests,
                        is_default,
                        statements: binder.statements(&section.statements, true),
                        span,
                    }
                }));
                own.sort_by_key(|local| local.0);
                let variables = own
                    .into_iter()
                    .filter(|local| matches!(binder.locals[local.0].kind, LocalKind::Variable))
                    .map(|local| StatementKind::Declare(local, None));
                variables
                    .chain([StatementKind::Switch(value, sections)])
                    .map(|kind| Statement { kind, span })
                    .collect()
            },
        );
        self.can_leave[0] = could_break;
        block
    }

    /// The test of a `case`.
    fn label(
        &mut self,
        label: Option<&ast::Expr>,
        span: Span,
        ty: Ty,
        seen: &mut FxHashMap<String, Span>,
    ) -> Option<Expr> {
        let value = label.map(|label| self.value_of(label, ty));
        match &value {
            Some(value) if value.ty == Ty::Error => {}
            Some(value) if value.constant().is_none() => {
                _ = self.fail("CS0150", value.span, "a case needs a constant")
            }
            _ if let Some(first) =
                seen.insert(format!("{:?}", value.as_ref().map(Expr::constant)), span) =>
            {
                self.report(
                    error("CS0152", span, "this label is already in the switch")
                        .with_note(first, "it is here"),
                );
            }
            _ => {}
        }
        value.map(|value| {
            self.binary(
                Expr {
                    kind: Kind::Current,
                    ty,
                    span,
                },
                "==",
                value,
                span,
            )
        })
    }

    pub(super) fn local(&self, id: LocalId, span: Span) -> Expr {
        Expr {
            kind: Kind::Local(id),
            ty: self.locals[id.0].ty,
            span,
        }
    }
}
