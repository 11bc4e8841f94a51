//! What a name means: a variable, a member or a type.

use compact_str::CompactString;
use solide_syntax::{Span, nearest};

use super::{Binder, This, declarations, failed};
use crate::ast::{self, ExprKind, Name};
use crate::bound::{Callee, Expr, Kind, LocalKind};
use crate::mistake::{error, missing_library_class, not_in_system};
use crate::model::{Access, ClassId, Member, MethodId, Ty};

pub(super) enum Meaning {
    Value(Expr),
    Type(ClassId),
    Methods(Qualifier, Vec<MethodId>, Span),
    /// `System`.
    Namespace,
}

/// What stands before a member's name.
pub(super) enum Qualifier {
    Nothing,
    Type,
    Value(Expr),
    Base,
    /// A name that is both a value and that value's type.
    Either(Expr),
}

impl Binder<'_> {
    pub(super) fn meaning(&mut self, expr: &ast::Expr) -> Meaning {
        match &expr.kind {
            ExprKind::Name(name) => self.simple_name(name, expr.span),
            ExprKind::Member(left, name) => {
                solide_syntax::descend(|| self.member_access(left, name, expr.span))
            }
            _ => {
                let value = self.bind_without_reading(expr);
                if let Kind::Assign { target, .. } = &value.kind
                    && let Kind::Local(id) = target.kind
                {
                    self.locals[id.0].is_volatile = true;
                }
                Meaning::Value(value)
            }
        }
    }

    pub(super) fn ty(&mut self, ty: &ast::Type) -> Ty {
        let name = &ty.name.text;
        if !self.model.by_name.contains_key(name)
            && self.model.members_named(self.class, name).next().is_some()
        {
            return self
                .fail(
                    "CS0118",
                    ty.span,
                    format!("`{name}` is a member, where a type is needed"),
                )
                .ty;
        }
        declarations::resolve(self.model, self.syntax, ty, false, self.findings)
    }

    fn simple_name(&mut self, text: &str, span: Span) -> Meaning {
        if let Some(&id) = self.scopes.iter().rev().find_map(|scope| scope.get(text)) {
            let ty = self.locals[id.0].ty;
            self.unused_constants.retain(|&other| other != id);
            return Meaning::Value(match &self.locals[id.0].kind {
                LocalKind::Undeclared => {
                    let code = if self.model.members_named(self.class, text).next().is_some() {
                        "CS0844"
                    } else {
                        "CS0841"
                    };
                    self.report(
                        error(
                            code,
                            span,
                            format!("`{text}` is used before it is declared"),
                        )
                        .with_note(self.locals[id.0].span, "it is declared here"),
                    )
                }
                LocalKind::Constant(None) => failed(span, []),
                LocalKind::Constant(Some(value)) => Expr {
                    kind: Kind::Constant(value.clone()),
                    ty,
                    span,
                },
                _ => Expr {
                    kind: Kind::Local(id),
                    ty,
                    span,
                },
            });
        }
        let name = Name {
            text: text.into(),
            span,
        };
        let ty = self.model.by_name.get(text).copied();
        let is_usable = self
            .model
            .members_named(self.class, text)
            .any(|member| self.is_accessible(member));
        if let Some(member) = self.member(
            self.class,
            Qualifier::Nothing,
            &name,
            span,
            !is_usable && ty.is_some(),
        ) {
            return member;
        }
        let members = self
            .model
            .lineage(self.class)
            .flat_map(|class| self.model[class].members.keys());
        let known = self
            .scopes
            .iter()
            .flat_map(|scope| scope.keys())
            .chain(members)
            .chain(self.model.by_name.keys());
        match ty {
            Some(class) => Meaning::Type(class),
            None if text == "System" => Meaning::Namespace,
            None if self.syntax.is_damaged || self.model[self.class].is_damaged => {
                Meaning::Value(failed(span, []))
            }
            None => Meaning::Value(
                self.report(missing_library_class(text, span).unwrap_or_else(|| {
                    error(
                        "CS0103",
                        span,
                        format!("the name `{text}` does not exist here"),
                    )
                    .with_suggestion(self.suggestion(text, known))
                })),
            ),
        }
    }

    fn member_access(&mut self, left: &ast::Expr, name: &Name, span: Span) -> Meaning {
        let twin = if let ExprKind::Name(text) = &left.kind {
            self.model.by_name.get(text.as_str()).copied()
        } else {
            None
        };
        let is_static = |class| {
            self.model
                .members_named(class, &name.text)
                .next()
                .is_some_and(|member| self.model.header(member).is_static)
        };
        let is_type = twin.filter(|&twin| {
            let variable = self
                .scopes
                .iter()
                .rev()
                .find_map(|scope| scope.get(&self.model[twin].name))
                .map(|local| self.locals[local.0].ty);
            is_static(twin)
                && variable.or(self
                    .model
                    .members_named(self.class, &self.model[twin].name)
                    .next()
                    .map(|member| self.model.header(member).ty))
                    == Some(Ty::Class(twin))
        });
        let meaning = match (&left.kind, is_type) {
            (ExprKind::Base, _) => Meaning::Value(self.this(left.span, true)),
            (_, Some(class)) => Meaning::Type(class),
            _ => self.meaning(left),
        };
        let (class, qualifier) = match meaning {
            Meaning::Type(class) => (Some(class), Qualifier::Type),
            Meaning::Namespace => {
                let found = self
                    .model
                    .by_name
                    .get(format!("System.{}", name.text).as_str())
                    .copied();
                return found.map_or_else(
                    || Meaning::Value(self.report(not_in_system(&name.text, name.span))),
                    Meaning::Type,
                );
            }
            Meaning::Value(Expr {
                ty: Ty::Class(class),
                ..
            }) if matches!(left.kind, ExprKind::Base) => (self.model[class].base, Qualifier::Base),
            other => match self.read(other, left.span, "CS0023") {
                value if value.ty == Ty::Error => return Meaning::Value(failed(span, [value])),
                value if twin.is_some_and(|twin| value.ty == Ty::Class(twin)) => {
                    (value.ty.class(), Qualifier::Either(value))
                }
                value => (value.ty.class(), Qualifier::Value(value)),
            },
        };
        let Some(class) = class else {
            return Meaning::Value(self.fail("CS0023", span, "this has no members"));
        };

        if self
            .model
            .members_named(class, &name.text)
            .any(|member| !self.is_private_to_library(member))
        {
            return self
                .member(class, qualifier, name, span, false)
                .unwrap_or(Meaning::Value(failed(span, [])));
        } else if !self.model[if let Qualifier::Base = qualifier {
            self.class
        } else {
            class
        }]
        .is_damaged
        {
            let near = self.suggestion(
                &name.text,
                self.model
                    .lineage(class)
                    .flat_map(|class| self.model[class].members.keys()),
            );
            self.report(
                error(
                    "CS0117",
                    name.span,
                    format!("`{}` has no member `{}`", self.model[class].name, name.text),
                )
                .with_suggestion(near),
            );
        }
        Meaning::Value(failed(span, qualifier.into_value()))
    }

    /// What a member's name means in a class; `None` if the class has no such member, or only one
    /// that it `passes_over` as inaccessible.
    pub(super) fn member(
        &mut self,
        class: ClassId,
        qualifier: Qualifier,
        name: &Name,
        span: Span,
        passes_over: bool,
    ) -> Option<Meaning> {
        let all = Vec::from_iter(
            self.model
                .members_named(class, &name.text)
                .filter(|&member| {
                    !self.model.header(member).binding.is_override || self.model[class].is_damaged
                }),
        );
        let usable = Vec::from_iter(
            all.iter()
                .copied()
                .filter(|&member| self.is_accessible(member)),
        );
        let Some(&first) = usable.first() else {
            let refusal = self.inaccessible(*all.first().filter(|_| !passes_over)?, name.span);
            return Some(Meaning::Value(failed(
                span,
                qualifier.into_value().into_iter().chain([refusal]),
            )));
        };
        let ty = self.model.header(first).ty;
        let kind = match first {
            Member::Method(_) => {
                let methods = all.into_iter().map_while(|member| {
                    if let Member::Method(method) = member {
                        Some(method)
                    } else {
                        None
                    }
                });
                return Some(Meaning::Methods(qualifier, methods.collect(), name.span));
            }
            Member::Field(id) if self.model[id].constant.is_some() => {
                let value = self
                    .callee(qualifier, first, name.span)
                    .and_then(|_| self.constant_of(id, span).ok_or(failed(span, [])));
                // Mono treats the library's constants as literals, but for decimals.
                if self.model[self.model[id].header.owner].is_library && ty != Ty::DECIMAL {
                    self.literal = Some(span);
                }
                // Within its own enum, a member of an enum is an int.
                let ty = if self.model[self.class].is_enum && ty == Ty::Class(self.class) {
                    Ty::INT
                } else {
                    ty
                };
                return Some(Meaning::Value(value.map_or_else(
                    |error| error,
                    |value| Expr {
                        kind: Kind::Constant(value),
                        ty,
                        span,
                    },
                )));
            }
            Member::Field(id) => {
                let header = &self.model[id].header;
                if header.is_static
                    && self.is_before_field_init(header.owner)
                    && !self.early_classes.contains(&header.owner)
                {
                    self.early_classes.push(header.owner);
                }
                self.callee(qualifier, first, name.span)
                    .map(|callee| Kind::Field(callee.receiver, id))
            }
            Member::Property(id) => self
                .callee(qualifier, first, name.span)
                .map(|callee| Kind::Property(callee, [self.model[id].get, self.model[id].set])),
        };
        Some(Meaning::Value(
            kind.map_or_else(|error| error, |kind| Expr { kind, ty, span }),
        ))
    }

    /// Whether another class has initial values for its statics, but no static constructor.
    fn is_before_field_init(&self, class: ClassId) -> bool {
        let is_implicit = |method: MethodId| {
            self.syntax
                .routines
                .get(method.0)
                .is_some_and(Option::is_none)
        };
        class != self.class && self.model[class].preparation.is_some_and(is_implicit)
    }

    /// The receiver of a member that has been chosen.
    pub(super) fn callee(
        &mut self,
        qualifier: Qualifier,
        member: Member,
        span: Span,
    ) -> Result<Callee, Expr> {
        let header = self.model.header(member);
        let title = self.model.title(member);
        let is_base = matches!(qualifier, Qualifier::Base);
        let is_foreign = |value: &Expr| {
            header.access == Access::Protected
                && !self.is_evaluation
                && value
                    .ty
                    .class()
                    .is_some_and(|class| !self.model.derives(class, self.class))
        };
        let receiver = match (qualifier, header.is_static) {
            (Qualifier::Nothing | Qualifier::Type | Qualifier::Either(_), true) => None,
            (qualifier, true) => {
                let refusal = self.report(error(
                    "CS0176",
                    span,
                    format!("`{title}` is static, so it is reached through its type"),
                ));
                return Err(failed(
                    span,
                    qualifier.into_value().into_iter().chain([refusal]),
                ));
            }
            (Qualifier::Value(value), _) if is_foreign(&value) => {
                self.fail(
                    "CS1540",
                    span,
                    format!(
                        "`{title}` is protected, so here it is reached only through a `{}`",
                        self.model[self.class].name
                    ),
                );
                return Err(failed(span, [value]));
            }
            (Qualifier::Value(value) | Qualifier::Either(value), _) => Some(value),
            (Qualifier::Nothing | Qualifier::Base, _) if self.this == This::Here => {
                Some(self.this_at(span))
            }
            (Qualifier::Nothing, _)
                if matches!(self.this, This::FieldInitialiser | This::StaticInitialiser) =>
            {
                return Err(self.fail(
                    "CS0236",
                    span,
                    format!("a field's initial value cannot use `{title}`"),
                ));
            }
            _ => {
                return Err(self.report(
                    error("CS0120", span, format!("`{title}` needs an object"))
                        .with_hint("make one with `new`, or declare the member `static`"),
                ));
            }
        };
        Ok(Callee {
            receiver: receiver.map(Into::into),
            is_base,
        })
    }

    pub(super) fn this(&mut self, span: Span, is_base: bool) -> Expr {
        let (word, codes) = if is_base {
            ("base", ["CS1511", "CS1512"])
        } else {
            ("this", ["CS0026", "CS0027"])
        };
        match self.this {
            This::Here => self.this_at(span),
            This::Static | This::StaticInitialiser => {
                self.fail(codes[0], span, format!("a static member has no `{word}`"))
            }
            _ => self.fail(
                codes[1],
                span,
                format!("`{word}` cannot be used before a constructor's body"),
            ),
        }
    }

    pub(super) fn is_accessible(&self, member: Member) -> bool {
        let header = self.model.header(member);
        match header.access {
            _ if self.is_evaluation && !self.model[header.owner].is_library => true,
            Access::Public => true,
            _ if self.model[self.class].is_library => true,
            Access::Protected => self.model.derives(self.class, header.owner),
            Access::Private => self.class == header.owner,
        }
    }

    fn is_private_to_library(&self, member: Member) -> bool {
        self.model[self.model.header(member).owner].is_library && !self.is_accessible(member)
    }

    pub(super) fn inaccessible(&mut self, member: Member, span: Span) -> Expr {
        let header = self.model.header(member);
        let title = self.model.title(member);
        let refusal = match (header.access, member) {
            (Access::Private, _) => error("CS0122", span, format!("`{title}` is private")),
            // Mono reports both errors.
            (_, Member::Method(_) | Member::Property(_)) if !header.is_static => {
                error("CS1540", span, format!("`{title}` is protected (CS0122)"))
            }
            _ => error("CS0122", span, format!("`{title}` is protected")),
        };
        self.report(if self.model[header.owner].is_library {
            refusal
        } else {
            refusal.with_note(header.span, "it is declared here")
        })
    }

    fn suggestion<'n>(
        &self,
        name: &str,
        known: impl Iterator<Item = &'n CompactString>,
    ) -> Option<&'n str> {
        let known = known
            .map(CompactString::as_str)
            .filter(|known| !known.starts_with('_') && !known.contains([' ', '.']));
        (!self.findings.is_crowded())
            .then(|| nearest(name, known))
            .flatten()
    }
}

impl Qualifier {
    pub fn into_value(self) -> Option<Expr> {
        if let Self::Value(value) | Self::Either(value) = self {
            Some(value)
        } else {
            None
        }
    }
}
