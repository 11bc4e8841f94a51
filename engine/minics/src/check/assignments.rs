//! Assignments, and what can be assigned or passed by reference.

use solide_syntax::Span;

use super::conversions::explicit;
use super::names::Meaning;
use super::operators::promoted;
use super::{Binder, failed};
use crate::ast::{self, Name};
use crate::bound::{Expr, Kind, LocalKind};
use crate::constant::Constant;
use crate::model::{Member, Role, Ty};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    Assignment,
    Step,
    Reference,
}

impl Binder<'_> {
    pub(super) fn assignment(
        &mut self,
        target: &ast::Expr,
        sign: &Name,
        value: &ast::Expr,
        span: Span,
    ) -> Expr {
        let target = self.variable(target, Use::Assignment);
        let value = self.value(value);
        let Some(operator) = sign
            .text
            .strip_suffix('=')
            .filter(|operator| !operator.is_empty())
        else {
            let value = self.coerce(value, target.ty);
            return assign(target, value, false, false, span);
        };
        let target = self.readable(target);
        let is_shift = matches!(operator, "<<" | ">>");
        let may_narrow =
            is_shift || self.implicit(&value, target.ty).is_some() || self.model.is_enum(target.ty);
        if !may_narrow && value.constant().is_some() && promoted(target.ty, value.ty).is_some() {
            return failed(span, [self.coerce(value, target.ty), target]);
        }
        let result = self.binary(current(&target), operator, value, span);
        let narrows = may_narrow && explicit(self.model, result.ty, target.ty).is_some();
        let value = if narrows {
            self.force_conversion(result, target.ty)
        } else {
            self.coerce(result, target.ty)
        };
        assign(target, value, true, false, span)
    }

    /// `++` or `--`.
    pub(super) fn step(
        &mut self,
        target: &ast::Expr,
        sign: &Name,
        yields_old: bool,
        span: Span,
    ) -> Expr {
        let target = self.variable(target, Use::Step);
        let target = self.readable(target);
        if !self.model.underlying(target.ty).is_numeric() && target.ty != Ty::Error {
            return self.inapplicable(sign, target, span);
        }
        let result = self.binary(
            current(&target),
            &sign.text[1..],
            Expr {
                kind: Kind::Constant(Constant::Integer(1)),
                ty: Ty::INT,
                span,
            },
            span,
        );
        let value = self.force_conversion(result, target.ty);
        assign(target, value, true, yields_old, span)
    }

    pub(super) fn variable(&mut self, written: &ast::Expr, used: Use) -> Expr {
        let span = written.span;
        let is_reference = used == Use::Reference;
        let target = match self.meaning(written) {
            Meaning::Value(target) => target,
            Meaning::Methods(..) => {
                return self.fail(
                    match used {
                        Use::Assignment => "CS0131",
                        Use::Step => "CS1059",
                        Use::Reference => "CS1510",
                    },
                    span,
                    "a method cannot be assigned",
                );
            }
            other => return self.read(other, span, "CS0428"),
        };
        let choose = |assigned, passed| if is_reference { passed } else { assigned };
        let (code, why) = match &target.kind {
            _ if target.ty == Ty::Error => return target,
            Kind::Local(id) if matches!(self.locals[id.0].kind, LocalKind::Iteration) => (
                choose("CS1656", "CS1657"),
                format!("`{}` is the variable of a foreach", self.locals[id.0].name),
            ),
            Kind::Local(id)
                if is_reference && self.is_evaluation && !self.locals[id.0].is_indirect =>
            {
                (
                    "CS1510",
                    "the debugger cannot make a reference to a local variable".into(),
                )
            }
            Kind::Local(id) => {
                self.locals[id.0].is_indirect |= is_reference;
                return target;
            }
            Kind::Field(owner, id) => {
                let field = &self.model[*id];
                let method = self.method.map(|method| &self.model[method]);
                let constructs = method.is_some_and(|method| {
                    matches!(method.role, Role::Constructor | Role::Preparation)
                        && method.header.is_static == field.header.is_static
                });
                if !field.is_read_only
                    || (constructs
                        && field.header.owner == self.class
                        && owner
                            .as_ref()
                            .is_none_or(|owner| matches!(owner.kind, Kind::This)))
                {
                    return target;
                }
                let code = if field.header.is_static {
                    choose("CS0198", "CS0199")
                } else {
                    choose("CS0191", "CS0192")
                };
                (
                    code,
                    format!(
                        "`{}` is readonly, and this is not its constructor",
                        self.model.title(Member::Field(*id))
                    ),
                )
            }
            Kind::Element(..) => return target,
            Kind::Property(..) if is_reference => ("CS0206", "a property is no variable".into()),
            Kind::Property(callee, [_, Some(set)]) => {
                return self
                    .abstract_call_error(callee.is_base, *set, span)
                    .unwrap_or(target);
            }
            Kind::Property(..) => ("CS0200", "the property has no `set`".into()),
            Kind::Call(_, method, _) if self.model[*method].header.name == "_At" => {
                ("CS0200", "a string cannot be changed".into())
            }
            Kind::This => (choose("CS1604", "CS1605"), "`this` is read-only".into()),
            _ => (
                if used == Use::Step {
                    "CS1059"
                } else {
                    choose("CS0131", "CS1510")
                },
                "it is no variable".into(),
            ),
        };
        self.fail(
            code,
            span,
            format!(
                "this cannot be {}: {why}",
                choose("assigned", "passed by reference")
            ),
        );
        failed(span, [target])
    }
}

fn current(target: &Expr) -> Expr {
    Expr {
        kind: Kind::Current,
        ty: target.ty,
        span: target.span,
    }
}

pub(super) fn assign(target: Expr, value: Expr, reads: bool, yields_old: bool, span: Span) -> Expr {
    Expr {
        ty: target.ty,
        kind: Kind::Assign {
            target: target.into(),
            value: value.into(),
            reads,
            yields_old,
        },
        span,
    }
}
