//! Binds calls of methods and constructors.

use solide_syntax::{Span, count};

use super::assignments::Use;
use super::names::{Meaning, Qualifier};
use super::{Argument, Binder, failed};
use crate::ast::{self, ExprKind};
use crate::bound::{Callee, Expr, Kind};

use crate::mistake::error;
use crate::model::{Access, ClassId, Member, MethodId, Mode, Role, Ty};

impl Binder<'_> {
    pub(super) fn arguments(&mut self, written: &[ast::Argument]) -> Vec<Argument> {
        let bind = |&ast::Argument { mode, ref value }: &ast::Argument| {
            let value = if mode.is_reference() {
                self.variable(value, Use::Reference)
            } else {
                self.operand(value, "CS1502")
            };
            let ty = value.ty;
            let span = value.span;
            Argument {
                mode,
                value: if mode.is_reference() {
                    Expr {
                        kind: Kind::Reference(value.into(), mode == Mode::Out),
                        ty,
                        span,
                    }
                } else {
                    value
                },
            }
        };
        written.iter().map(bind).collect()
    }

    pub(super) fn call(
        &mut self,
        callee: &ast::Expr,
        arguments: &[ast::Argument],
        span: Span,
    ) -> Expr {
        let meaning = self.meaning(callee);
        let arguments = self.arguments(arguments);
        let (qualifier, methods, name) = match meaning {
            Meaning::Methods(qualifier, methods, name) => (qualifier, methods, name),
            Meaning::Value(value) if value.ty == Ty::Error => {
                return failed_call(span, Some(value), arguments);
            }
            Meaning::Value(value) => {
                let code = match callee.kind {
                    ExprKind::Member(..) => "CS1955",
                    ExprKind::Name(_) if !matches!(value.kind, Kind::Local(_)) => "CS0118",
                    _ => "CS0119",
                };
                self.fail(
                    code,
                    callee.span,
                    "this is no method, so it cannot be called",
                );
                return failed_call(span, Some(value), arguments);
            }
            Meaning::Type(_) | Meaning::Namespace => {
                self.report(
                    error(
                        "CS0119",
                        callee.span,
                        "this is no method, so it cannot be called",
                    )
                    .with_hint("an object is made with `new`"),
                );
                return failed_call(span, None, arguments);
            }
        };
        let (method, arguments) = match self.choose(&methods, arguments, name) {
            Ok(chosen) => chosen,
            Err(error) => return failed(span, qualifier.into_value().into_iter().chain([error])),
        };
        // The methods of Enum that are written in MiniC# need their receiver in a box.
        let header = &self.model[method].header;
        let qualifier = match qualifier {
            Qualifier::Value(value) | Qualifier::Either(value)
                if Ty::Class(header.owner) == Ty::ENUM && !header.binding.is_extern =>
            {
                Qualifier::Value(self.coerce(value, Ty::ENUM))
            }
            other => other,
        };
        let refusal = self.abstract_call_error(matches!(qualifier, Qualifier::Base), method, name);
        match refusal.map_or_else(|| self.callee(qualifier, Member::Method(method), name), Err) {
            Ok(callee) => Expr {
                kind: Kind::Call(callee, method, arguments),
                ty: self.model[method].header.ty,
                span,
            },
            Err(error) => failed(span, [error].into_iter().chain(arguments)),
        }
    }

    /// The error of a call through `base` that would reach no body.
    pub(super) fn abstract_call_error(
        &mut self,
        is_base: bool,
        method: MethodId,
        span: Span,
    ) -> Option<Expr> {
        let reached = self.model.implementation(
            self.model[self.class].base.filter(|_| is_base)?,
            &self.model[method].selector,
        )?;
        let is_abstract = self.model[reached].header.binding.is_abstract;
        is_abstract.then(|| {
            self.fail(
                "CS0205",
                span,
                format!(
                    "`{}` is abstract, so `base` cannot reach it",
                    self.model.title(Member::Method(reached))
                ),
            )
        })
    }

    pub(super) fn creation(
        &mut self,
        ty: &ast::Type,
        arguments: &[ast::Argument],
        span: Span,
    ) -> Expr {
        let ty = self.ty(ty);
        let arguments = self.arguments(arguments);
        let Ty::Class(class) = ty else {
            return failed_call(span, None, arguments);
        };
        if self.model[class].is_abstract || self.model[class].is_static {
            let (code, kind) = if self.model[class].is_static {
                ("CS0712", "static")
            } else {
                ("CS0144", "abstract")
            };
            self.fail(
                code,
                span,
                format!(
                    "`{}` is {kind}, so it has no instances of its own",
                    self.model[class].name
                ),
            );
            return failed_call(span, None, arguments);
        } else if self.model.is_value_type(ty) && arguments.is_empty() {
            return Expr {
                kind: Kind::Constant(self.model.default_value(ty)),
                ty,
                span,
            };
        }
        self.constructor(class, arguments, span, false).map_or_else(
            |error| error,
            |(constructor, arguments)| Expr {
                kind: Kind::New(constructor, arguments),
                ty,
                span,
            },
        )
    }

    pub(super) fn constructor(
        &mut self,
        class: ClassId,
        arguments: Vec<Argument>,
        span: Span,
        is_chained: bool,
    ) -> Result<(MethodId, Vec<Expr>), Expr> {
        let constructors = Vec::from_iter(
            self.model[class]
                .methods
                .iter()
                .copied()
                .filter(|&method| self.model[method].role == Role::Constructor),
        );
        if constructors.is_empty() {
            self.fail(
                "CS1729",
                span,
                format!(
                    "`{}` has no constructor that takes {}",
                    self.model[class].name,
                    count(arguments.len(), "argument")
                ),
            );
            return Err(failed_call(span, None, arguments));
        }
        let (chosen, arguments) = self.choose(&constructors, arguments, span)?;
        if self.model[chosen].header.access == Access::Protected
            && !is_chained
            && class != self.class
            && !self.is_evaluation
        {
            return Err(failed(
                span,
                [self.inaccessible(Member::Method(chosen), span)]
                    .into_iter()
                    .chain(arguments),
            ));
        }
        Ok((chosen, arguments))
    }

    /// A call that the language makes by itself.
    pub(super) fn library_call(
        &mut self,
        owner: Ty,
        selector: &str,
        receiver: Option<Expr>,
        argument: Option<Expr>,
    ) -> Expr {
        let method = owner
            .class()
            .and_then(|class| self.model.implementation(class, selector))
            .expect("the library has it");
        let span = receiver
            .iter()
            .chain(&argument)
            .map(|operand| operand.span)
            .reduce(Span::to)
            .unwrap_or_default();
        let argument =
            argument.map(|argument| self.coerce(argument, self.model[method].parameters[0].ty));
        Expr {
            kind: Kind::Call(
                Callee {
                    receiver: receiver.map(Into::into),
                    is_base: false,
                },
                method,
                Vec::from_iter(argument),
            ),
            ty: self.model[method].header.ty,
            span,
        }
    }
}

pub(super) fn failed_call(span: Span, callee: Option<Expr>, arguments: Vec<Argument>) -> Expr {
    failed(
        span,
        callee
            .into_iter()
            .chain(arguments.into_iter().map(|argument| argument.value)),
    )
}
