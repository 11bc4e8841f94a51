//! Calls, and the choice among overloads.

use solide_syntax::{Span, count};

use super::assignments::Use;
use super::conversions::implicit;
use super::names::{Meaning, Qualifier};
use super::{Argument, Binder, failed};
use crate::ast::{self, ExprKind};
use crate::bound::{Callee, Expr, Kind};

use crate::mistake::error;
use crate::model::{Access, ClassId, Member, MethodId, Mode, Role, Ty};

/// A method as the arguments would meet it.
struct Candidate {
    method: MethodId,
    /// One for each argument.
    parameters: Vec<(Mode, Ty)>,
    is_expanded: bool,
}

impl Binder<'_> {
    pub(super) fn arguments(&mut self, written: &[ast::Argument]) -> Vec<Argument> {
        let bind = |&ast::Argument { mode, ref value }: &ast::Argument| {
            let value = if mode.is_reference() {
                self.variable(value, Use::Reference)
            } else { self.operand(value, "CS1502") };
            let (ty, span) = (value.ty, value.span);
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
        let (meaning, arguments) = (self.meaning(callee), self.arguments(arguments));
        let (qualifier, methods, name) = match meaning {
            Meaning::Methods(qualifier, methods, name) => (qualifier, methods, name),
            Meaning::Value(value) if value.ty == Ty::Error => {
                return given_up(span, Some(value), arguments);
            }
            Meaning::Value(value) => {
                let code = match callee.kind { ExprKind::Member(..) => "CS1955", ExprKind::Name(_) if !matches!(value.kind, Kind::Local(_)) => "CS0118", _ => "CS0119" };
self.fail(code,
                    callee.span,
                    "this is no method, so it cannot be called",
                );
                return given_up(span, Some(value), arguments);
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
                return given_up(span, None, arguments);
            }
        };
        let (method, arguments) = match self.choose(&methods, arguments, name) {
            Ok(chosen) => chosen,
            Err(error) => return failed(span, qualifier.into_value().into_iter().chain([error])),
        };
        let refusal = self.unless_abstract(matches!(qualifier, Qualifier::Base), method, name);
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
    pub(super) fn unless_abstract(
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
        let (ty, arguments) = (self.ty(ty), self.arguments(arguments));
        let Ty::Class(class) = ty else {
            return given_up(span, None, arguments);
        };
        if self.model[class].is_abstract || self.model[class].is_static {
let (code, kind) = if self.model[class].is_static { ("CS0712", "static") } else { ("CS0144", "abstract") };
self.fail(code, span, format!( "`{}` is {kind}, so it has no instances of its own", self.model[class].name ), );
            return given_up(span, None, arguments);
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
            return Err(given_up(span, None, arguments));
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

    /// The best of the methods, which come from the nearest class on, and the arguments converted for it.
    fn choose(
        &mut self,
        methods: &[MethodId],
        arguments: Vec<Argument>,
        span: Span,
    ) -> Result<(MethodId, Vec<Expr>), Expr> {
        let forms = Vec::from_iter(
            methods
                .iter()
                .flat_map(|&method| self.forms(method, arguments.len())),
        );
        let applicable = Vec::from_iter(
            forms
                .iter()
                .filter(|form| self.misfit(form, &arguments).is_none()),
        );
        let mut usable = Vec::from_iter(
            applicable
                .iter()
                .copied()
                .filter(|form| self.is_accessible(Member::Method(form.method))),
        );
        let nearest = usable
            .first()
            .map(|first| self.model[first.method].header.owner);
        usable.retain(|form| Some(self.model[form.method].header.owner) == nearest);
        let best = usable.iter().find(|&&a| {
            usable
                .iter()
                .all(|&b| std::ptr::eq(a, b) || self.is_better(a, b, &arguments))
        });
        let has_errors = arguments
            .iter()
            .any(|argument| argument.value.ty == Ty::Error)
            || methods.iter().any(|&method| {
                self.model[self.model[method].header.owner].is_damaged
                    || self.model[method]
                        .parameters
                        .iter()
                        .any(|parameter| parameter.ty == Ty::Error)
            });
        let title = |method| self.model.title(Member::Method(method));
        match (best, &usable[..], applicable.first()) {
            (Some(best), ..) => return Ok((best.method, self.converted(best, arguments, span))),
            _ if has_errors => {}
            (_, [a, b, ..], _) => {
                _ = self.fail(
                    "CS0121",
                    span,
                    format!(
                        "this call fits `{}` and `{}` equally well",
                        title(a.method),
                        title(b.method)
                    ),
                )
            }
            (.., Some(hidden)) => _ = self.inaccessible(Member::Method(hidden.method), span),
            _ => self.refuse(methods, &forms, &arguments, span),
        }
        Err(given_up(span, None, arguments))
    }

    fn refuse(
        &mut self,
        methods: &[MethodId],
        forms: &[Candidate],
        arguments: &[Argument],
        span: Span,
    ) {
        let title = |method| self.model.title(Member::Method(method));
        let Some((form, index)) = forms
            .iter()
            .rev()
            .filter_map(|form| Some((form, self.misfit(form, arguments)?)))
            .max_by_key(|&(form, index)| (index, form.is_expanded))
        else {
            let (first, all) = (
                &self.model[methods[0]],
                Vec::from_iter(
                    methods
                        .iter()
                        .take(6)
                        .map(|&method| format!("`{}`", title(method))),
                ),
            );
            let (code, what) = if first.role == Role::Constructor {
                ("CS1729", "constructor")
            } else {
                ("CS1501", "overload")
            };
            let message = format!(
                "`{}` has no {what} that takes {}",
                first.header.name,
                count(arguments.len(), "argument")
            );
            return self
                .findings
                .add(error(code, span, message).with_hint(format!("there is {}", all.join(", "))));
        };
        let ((mode, ty), Argument { mode: given, value }) =
            (form.parameters[index], &arguments[index]);
        let (detail, problem) = match (mode.is_reference(), given.is_reference()) {
            (true, _) if mode != *given => (
                "CS1620",
                format!("must be passed with `{}`", mode.prefix().trim()),
            ),
            (false, true) => (
                "CS1615",
                format!("cannot be passed with `{}`", given.prefix().trim()),
            ),
            _ => (
                "CS1503",
                format!(
                    "is `{}{}`, where `{}{}` is needed",
                    given.prefix(),
                    self.name_of(value.ty),
                    mode.prefix(),
                    self.name_of(ty)
                ),
            ),
        };
        // Mono reports two errors for this one mistake. Both codes are shown.
        self.findings.add(error(
            "CS1502",
            value.span,
            format!(
                "argument {} of `{}` {problem} ({detail})",
                index + 1,
                title(form.method)
            ),
        ));
    }

    /// The ways in which a method takes so many arguments.
    fn forms(&self, method: MethodId, count: usize) -> impl Iterator<Item = Candidate> + use<> {
        let declared = &self.model[method].parameters;
        let plain = Vec::from_iter(declared.iter().map(|parameter| {
            (
                if parameter.mode == Mode::Params {
                    Mode::Value
                } else {
                    parameter.mode
                },
                parameter.ty,
            )
        }));
        let expanded = declared
            .last()
            .filter(|last| last.mode == Mode::Params && count + 1 >= declared.len())
            .map(|last| {
                let parameters = plain[..plain.len() - 1]
                    .iter()
                    .copied()
                    .chain(std::iter::repeat((Mode::Value, last.ty.element())))
                    .take(count)
                    .collect();
                Candidate {
                    method,
                    parameters,
                    is_expanded: true,
                }
            });
        (plain.len() == count)
            .then_some(Candidate {
                method,
                parameters: plain,
                is_expanded: false,
            })
            .into_iter()
            .chain(expanded)
    }

    /// The first argument that does not fit.
    fn misfit(&self, form: &Candidate, arguments: &[Argument]) -> Option<usize> {
        form.parameters
            .iter()
            .zip(arguments)
            .position(|(&(mode, ty), argument)| {
                let fits = if mode.is_reference() {
                    ty == argument.value.ty || [ty, argument.value.ty].contains(&Ty::Error)
                } else {
                    self.implicit(&argument.value, ty).is_some()
                };
                mode != argument.mode || !fits
            })
    }

    fn is_better(&self, a: &Candidate, b: &Candidate, arguments: &[Argument]) -> bool {
        if a.method == b.method {
            return !a.is_expanded;
        }
        let is_nearer = |given: Ty, x: Ty, y: Ty| {
            x != y && y != given && (x == given || implicit(self.model, x, y).is_some())
        };
        let wins = |a: &Candidate, b: &Candidate| {
            a.parameters
                .iter()
                .zip(&b.parameters)
                .zip(arguments)
                .any(|((x, y), argument)| is_nearer(argument.value.ty, x.1, y.1))
        };
        // Of two expanded forms Mono takes one whose array is empty, and else the shorter declaration.
let rank = |form: &Candidate| { let declared = self.model[form.method].parameters.len();
(!form.is_expanded, declared > arguments.len(), std::cmp::Reverse(declared)) };
        !wins(b, a) && (wins(a, b) || (a.parameters == b.parameters && rank(a) > rank(b)))
    }

    fn converted(&mut self, form: &Candidate, arguments: Vec<Argument>, span: Span) -> Vec<Expr> {
        let mut values = Vec::from_iter(
            arguments
                .into_iter()
                .zip(&form.parameters)
                .map(|(argument, &(_, ty))| self.coerce(argument.value, ty)),
        );
        let declared = &self.model[form.method].parameters;
        if form.is_expanded {
            let rest = values.split_off(declared.len() - 1);
            values.push(Expr::array_of(rest, declared[declared.len() - 1].ty, span)); }
values
    }
}

fn given_up(span: Span, callee: Option<Expr>, arguments: Vec<Argument>) -> Expr {
    failed(
        span,
        callee
            .into_iter()
            .chain(arguments.into_iter().map(|argument| argument.value)),
    )
}
