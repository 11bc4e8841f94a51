//! Chooses among overloads.

use super::calls::failed_call;
use super::conversions::implicit;
use super::{Argument, Binder};
use crate::bound::Expr;
use crate::mistake::error;
use crate::model::{Member, MethodId, Mode, Role, Ty};
use solide_syntax::{Span, count};

/// A method as the arguments would meet it.
struct Candidate {
    method: MethodId,
    /// The mode and the type of the parameter for each argument.
    parameters: Vec<(Mode, Ty)>,
    is_expanded: bool,
}

impl Binder<'_> {
    /// The best of the methods, which come from the nearest class on, and the arguments converted for it.
    pub(super) fn choose(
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
                .filter(|form| self.first_mismatch(form, &arguments).is_none()),
        );
        let mut usable = Vec::from_iter(
            applicable
                .iter()
                .copied()
                .filter(|form| self.is_accessible(Member::Method(form.method))),
        );
        // In Mono this overload has an optional parameter, so it loses the tie over null.
        if matches!(&arguments[..], [only] if only.value.ty == Ty::Null) {
            usable.retain(|form| {
                self.model.title(Member::Method(form.method)) != "string.Split(string)"
            });
        }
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
        Err(failed_call(span, None, arguments))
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
            .filter_map(|form| Some((form, self.first_mismatch(form, arguments)?)))
            .max_by_key(|&(form, index)| (index, form.is_expanded))
        else {
            let first = &self.model[methods[0]];
            let all = Vec::from_iter(
                methods
                    .iter()
                    .take(6)
                    .map(|&method| format!("`{}`", title(method))),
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
        let (mode, ty) = form.parameters[index];
        let Argument { mode: given, value } = &arguments[index];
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
    fn first_mismatch(&self, form: &Candidate, arguments: &[Argument]) -> Option<usize> {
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
        let rank = |form: &Candidate| {
            let declared = self.model[form.method].parameters.len();
            (
                !form.is_expanded,
                declared > arguments.len(),
                std::cmp::Reverse(declared),
            )
        };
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
            values.push(Expr::array_of(rest, declared[declared.len() - 1].ty, span));
        }
        values
    }
}
