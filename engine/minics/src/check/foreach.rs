//! Turns a `foreach` into a plain loop: over an array, or by the enumerator pattern.

use super::assignments::assign;
use super::{Binder, failed};
use crate::ast::{self, Name};
use crate::bound::{Callee, Expr, Kind, LocalKind, Statement, StatementKind};
use crate::constant::Constant;
use crate::model::{Access, Member, MethodId, Ty};
use solide_syntax::Span;

impl Binder<'_> {
    pub(super) fn foreach(
        &mut self,
        ty: &ast::Type,
        name: &Name,
        collection: &ast::Expr,
        body: &ast::Statement,
        span: Span,
    ) -> StatementKind {
        let ty = self.ty(ty);
        let at = collection.span;
        let mut collection = self.operand(collection, "CS0446");
        if collection.ty == Ty::STRING {
            collection = self.library_call(Ty::STRING, "ToCharArray()", Some(collection), None);
        }
        let statement = |kind| Statement { kind, span: at };
        let (mut start, test, current, step) = if let Ty::Array(element, _) = collection.ty {
            let [array, length, index] = [
                ("the array", collection.ty),
                ("its length", Ty::INT),
                ("the index", Ty::INT),
            ]
            .map(|(name, ty)| self.add_local(name, at, ty, LocalKind::Variable));
            let number = |number| Expr {
                kind: Kind::Constant(Constant::Integer(number)),
                ty: Ty::INT,
                span: at,
            };
            let values = [
                (array, collection),
                (
                    length,
                    self.library_call(Ty::ARRAY, "Length.get", Some(self.local(array, at)), None),
                ),
                (index, number(0)),
            ];
            let test = self.binary(self.local(index, at), "<", self.local(length, at), at);
            let next = self.binary(self.local(index, at), "+", number(1), at);
            let current = Expr {
                kind: Kind::Element(self.local(array, at).into(), vec![self.local(index, at)]),
                ty: Ty::Class(element),
                span: at,
            };
            let start = Vec::from_iter(
                values.map(|(local, value)| statement(StatementKind::Declare(local, Some(value)))),
            );
            (
                start,
                test,
                current,
                vec![assign(self.local(index, at), next, false, false, at).into()],
            )
        } else if let Some([start, advance, current]) = self.pattern(&collection) {
            let enumerator = self.add_local(
                "the enumerator",
                at,
                self.model[start].header.ty,
                LocalKind::Variable,
            );
            let call = |method: MethodId, receiver: Expr| Expr {
                kind: Kind::Call(
                    Callee {
                        receiver: Some(receiver.into()),
                        is_base: false,
                    },
                    method,
                    Vec::new(),
                ),
                ty: self.model[method].header.ty,
                span: at,
            };
            (
                vec![statement(StatementKind::Declare(
                    enumerator,
                    Some(call(start, collection)),
                ))],
                call(advance, self.local(enumerator, at)),
                call(current, self.local(enumerator, at)),
                Vec::new(),
            )
        } else {
            (
                Vec::new(),
                failed(at, [collection]),
                failed(at, []),
                Vec::new(),
            )
        };
        let turn = self.scoped([], |binder| {
            let variable = binder.predeclare(name);
            let value = binder.cast(current, ty, name.span);
            binder.locals[variable.0].ty = ty;
            binder.locals[variable.0].kind = LocalKind::Iteration;
            vec![
                Statement {
                    kind: StatementKind::Declare(variable, Some(value)),
                    span: name.span,
                },
                binder.loop_body(body),
            ]
        });
        start.push(Statement {
            kind: StatementKind::Loop {
                test: Some(test),
                tests_first: true,
                body: Statement { kind: turn, span }.into(),
                step,
            },
            span,
        });
        StatementKind::Block(start)
    }

    /// `GetEnumerator`, `MoveNext` and what gets `Current`.
    fn pattern(&mut self, collection: &Expr) -> Option<[MethodId; 3]> {
        let model = &*self.model;
        let find = |ty: Ty, name: &str| {
            let members = model.members_named(ty.class()?, name).filter(|&member| {
                model.header(member).access == Access::Public && !model.header(member).is_static
            });
            members
                .filter(|&member| !model.header(member).binding.is_override)
                .find_map(|member| match member {
                    Member::Method(method)
                        if model[method].parameters.is_empty() && name != "Current" =>
                    {
                        Some(method)
                    }
                    Member::Property(property) if name == "Current" => model[property].get,
                    _ => None,
                })
        };
        let is_known =
            |ty: Ty| ty != Ty::Error && !ty.class().is_some_and(|class| model[class].is_damaged);
        let Some(start) = find(collection.ty, "GetEnumerator") else {
            let message = format!(
                "foreach needs an array, a string or a public `GetEnumerator()`, and `{}` has none",
                self.name_of(collection.ty)
            );
            is_known(collection.ty).then(|| {
                self.fail(
                    if collection.ty == Ty::Null {
                        "CS0186"
                    } else {
                        "CS1579"
                    },
                    collection.span,
                    message,
                )
            });
            return None;
        };
        let enumerator = model[start].header.ty;
        let rest = find(enumerator, "MoveNext")
            .filter(|&advance| model[advance].header.ty == Ty::BOOL)
            .zip(find(enumerator, "Current"));
        if rest.is_none() && is_known(enumerator) {
            self.fail("CS0202", collection.span, format!("foreach needs `{}` to have a public `bool MoveNext()` and a property `Current`", self.name_of(enumerator)));
        }
        rest.map(|(advance, current)| [start, advance, current])
    }
}
