//! Binds an expression by its kind. This file also has arrays and constants.

use solide_syntax::{Span, count, descend};

use super::names::Meaning;
use super::{Binder, failed};
use crate::ast::{self, ExprKind, Name};
use crate::bound::{Expr, Kind};
use crate::constant::Constant;
use crate::mistake::error;
use crate::model::Ty;

impl Binder<'_> {
    /// Binds an expression whose value is used.
    pub(super) fn value(&mut self, expr: &ast::Expr) -> Expr {
        self.operand(expr, "CS0428")
    }

    /// Binds an expression whose value is used. `code` is that of the error if the expression is a
    /// method that is not called.
    pub(super) fn operand(&mut self, expr: &ast::Expr, code: &'static str) -> Expr {
        let meaning = self.meaning(expr);
        self.read(meaning, expr.span, code)
    }

    pub(super) fn value_of(&mut self, expr: &ast::Expr, ty: Ty) -> Expr {
        let value = self.value(expr);
        self.coerce(value, ty)
    }

    pub(super) fn read(&mut self, meaning: Meaning, span: Span, code: &'static str) -> Expr {
        match meaning {
            Meaning::Value(value) => self.readable(value),
            Meaning::Methods(qualifier, ..) => {
                self.report(
                    error(code, span, "a method is no value")
                        .with_hint("to call it, write `()` after its name"),
                );
                failed(span, qualifier.into_value())
            }
            Meaning::Type(class) => self.fail(
                "CS0118",
                span,
                format!(
                    "`{}` is a type, where a value is needed (CS0119)",
                    self.model[class].name
                ),
            ),
            Meaning::Namespace => self.fail(
                "CS0118",
                span,
                "`System` is a namespace, where a value is needed",
            ),
        }
    }

    pub(super) fn readable(&mut self, value: Expr) -> Expr {
        match &value.kind {
            Kind::Property(_, [None, _]) if value.ty != Ty::Error => failed(
                self.fail("CS0154", value.span, "this property has no `get`")
                    .span,
                [value],
            ),
            Kind::Property(callee, [Some(get), _]) => self
                .abstract_call_error(callee.is_base, *get, value.span)
                .unwrap_or(value),
            _ => value,
        }
    }

    /// Binds what is no name, and may be assigned rather than read.
    pub(super) fn bind_without_reading(&mut self, expr: &ast::Expr) -> Expr {
        let span = expr.span;
        descend(|| match &expr.kind {
            ExprKind::Literal(value, ty) => {
                self.literal = Some(span);
                Expr {
                    kind: Kind::Constant(value.clone()),
                    ty: *ty,
                    span,
                }
            }
            ExprKind::This => self.this(span, false),
            ExprKind::Base => self.fail("CS1525", span, "`base` must be followed by a member"),
            ExprKind::Parenthesised(inside) => match self.meaning(inside) {
                Meaning::Value(value) => {
                    self.literal = None;
                    value
                }
                other => self.read(other, span, "CS0428"),
            },
            ExprKind::Call(callee, arguments) => self.call(callee, arguments, span),
            ExprKind::New(ty, arguments) => self.creation(ty, arguments, span),
            ExprKind::Index(whole, indices) => self.index(whole, indices, span),
            ExprKind::NewArray {
                ty,
                lengths,
                initialiser,
            } => {
                let ty = self.ty(ty);
                self.array(ty, lengths, initialiser.as_deref(), span)
            }
            ExprKind::Initialiser(_) => {
                self.fail("CS0623", span, "these braces have no array to fill")
            }
            ExprKind::Unary(sign, target) if sign.text.len() == 2 => {
                self.step(target, sign, false, span)
            }
            ExprKind::Postfix(target, sign) => self.step(target, sign, true, span),
            ExprKind::Assignment(target, sign, value) => self.assignment(target, sign, value, span),
            ExprKind::Unary(sign, operand) => {
                let operand = self.operand(operand, "CS0023");
                if sign.text == "-"
                    && operand.ty == Ty::DOUBLE
                    && self.literal == Some(operand.span)
                {
                    self.literal = Some(span);
                }
                self.unary(sign, operand, span)
            }
            ExprKind::Cast(ty, operand) => {
                let ty = self.ty(ty);
                let operand = self.value(operand);
                self.cast(operand, ty, span)
            }
            ExprKind::Binary(left, sign, right) => {
                let left = self.operand(left, "CS0019");
                let right = self.operand(right, "CS0019");
                self.binary(left, &sign.text, right, span)
            }
            ExprKind::Test(operand, word, ty) => {
                let operand = self.value(operand);
                let ty = self.ty(ty);
                self.test(operand, word, ty, span)
            }
            ExprKind::Conditional(condition, yes, no) => {
                let condition = self.value_of(condition, Ty::BOOL);
                let yes = self.value(yes);
                let no = self.value(no);
                self.conditional(condition, yes, no, span)
            }
            ExprKind::Name(_) | ExprKind::Member(..) => self.value(expr),
            ExprKind::Missing => failed(span, []),
        })
    }

    /// The value that a variable or a field is declared with.
    pub(super) fn initial_value(&mut self, written: &ast::Expr, ty: Ty) -> Expr {
        match (&written.kind, ty) {
            (ExprKind::Initialiser(_), Ty::Array(..) | Ty::Error) => {
                self.array(ty, &[], Some(written), written.span)
            }
            (ExprKind::Initialiser(_), _) => self.fail(
                "CS0622",
                written.span,
                format!("braces fill an array, and `{}` is none", self.name_of(ty)),
            ),
            _ => self.value_of(written, ty),
        }
    }

    pub(super) fn constant_value(
        &mut self,
        name: &Name,
        written: Option<&ast::Expr>,
        ty: Ty,
    ) -> Option<Constant> {
        let Some(written) = written else {
            self.fail(
                "CS0145",
                name.span,
                format!("the constant `{}` needs a value", name.text),
            );
            return None;
        };
        let value = self.initial_value(written, ty);
        match value.constant() {
            Some(constant) => return Some(constant.stored(ty)),
            None if value.ty == Ty::Error => {}
            None if self.model.is_reference_type(ty)
                && ty != Ty::STRING
                && (self.method.is_none() || matches!(value.kind, Kind::Convert(..))) =>
            {
                _ = self.fail(
                    "CS0134",
                    value.span,
                    format!(
                        "a constant of the type `{}` can only be null",
                        self.name_of(ty)
                    ),
                )
            }
            None => {
                _ = self.fail(
                    "CS0133",
                    value.span,
                    format!("the value of `{}` must be a constant", name.text),
                )
            }
        }
        None
    }

    fn index(&mut self, whole: &ast::Expr, indices: &[ast::Expr], span: Span) -> Expr {
        let whole = self.operand(whole, "CS0021");
        let bind = |index| {
            if whole.ty == Ty::STRING {
                self.value(index)
            } else {
                self.index_value(index)
            }
        };
        let mut indices = Vec::from_iter(indices.iter().map(bind));
        match (whole.ty, indices.len()) {
            (Ty::Array(element, rank), given) if given == rank.into() => {
                return Expr {
                    kind: Kind::Element(whole.into(), indices),
                    ty: Ty::Class(element),
                    span,
                };
            }
            (Ty::STRING, 1) if self.implicit(&indices[0], Ty::INT).is_none() => {
                _ = self.fail(
                    "CS1502",
                    indices[0].span,
                    format!(
                        "a string's index is an `int`, not `{}` (CS1503)",
                        self.name_of(indices[0].ty)
                    ),
                )
            }
            (Ty::STRING, 1) => {
                return Expr {
                    span,
                    ..self.library_call(Ty::STRING, "_At(int)", Some(whole), indices.pop())
                };
            }
            (ty, _) if self.may_be_incomplete(ty) => {}
            (Ty::STRING, _) => _ = self.fail("CS1501", span, "a string takes one index"),
            (Ty::Array(_, rank), given) => {
                _ = self.fail(
                    "CS0022",
                    span,
                    format!(
                        "this array has {}, not {given}",
                        count(rank.into(), "dimension")
                    ),
                )
            }
            (ty, _) => {
                _ = self.fail(
                    "CS0021",
                    span,
                    format!("a `{}` cannot be indexed", self.name_of(ty)),
                )
            }
        }
        failed(span, [whole].into_iter().chain(indices))
    }

    fn index_value(&mut self, written: &ast::Expr) -> Expr {
        let index = self.value(written);
        if index.ty == Ty::LONG {
            index
        } else {
            self.coerce(index, Ty::INT)
        }
    }

    fn array(
        &mut self,
        ty: Ty,
        lengths: &[ast::Expr],
        initialiser: Option<&ast::Expr>,
        span: Span,
    ) -> Expr {
        let mut lengths = Vec::from_iter(lengths.iter().map(|length| self.index_value(length)));
        let mut elements = Vec::new();
        let errors = self.findings.errors();
        let mut known = Vec::new();
        for length in &lengths {
            match length.constant() {
                Some(&Constant::Integer(..0)) => {
                    _ = self.fail(
                        "CS0248",
                        length.span,
                        "an array's length cannot be negative",
                    )
                }
                Some(&Constant::Integer(length)) => known.push(length as usize),
                _ if initialiser.is_some() && length.ty != Ty::Error => {
                    _ = self.fail(
                        "CS0150",
                        length.span,
                        "with elements in braces, the length must be a constant",
                    )
                }
                _ => {}
            }
        }
        let Ty::Array(_, rank) = ty else {
            return failed(span, lengths);
        };
        if let Some(initialiser) = initialiser.filter(|_| known.len() == lengths.len()) {
            self.fill(
                initialiser,
                ty.element(),
                0,
                rank.into(),
                &mut known,
                &mut elements,
            );
            known.resize(rank.into(), 0);
            lengths = Vec::from_iter(known.into_iter().map(|length| Expr {
                kind: Kind::Constant(Constant::Integer(length as i64)),
                ty: Ty::INT,
                span,
            }));
        }
        Expr {
            kind: Kind::NewArray(lengths, elements),
            ty: if self.findings.errors() == errors {
                ty
            } else {
                Ty::Error
            },
            span,
        }
    }

    /// Binds the part of an initialiser that lies `depth` braces deep.
    fn fill(
        &mut self,
        written: &ast::Expr,
        element: Ty,
        depth: usize,
        rank: usize,
        lengths: &mut Vec<usize>,
        elements: &mut Vec<Expr>,
    ) {
        match &written.kind {
            _ if depth == rank => elements.push(self.value_of(written, element)),
            ExprKind::Initialiser(parts) => {
                match lengths.get(depth) {
                    None => lengths.push(parts.len()),
                    Some(&length) if length != parts.len() => {
                        _ = self.fail(
                            "CS0847",
                            written.span,
                            format!(
                                "{} must stand here, not {}",
                                count(length, "element"),
                                parts.len()
                            ),
                        )
                    }
                    Some(_) => {}
                }
                let errors = self.findings.errors();
                for part in parts {
                    // A wrong depth is one mistake for the whole row.
                    if self.findings.errors() == errors
                        || (depth + 1 == rank) != matches!(part.kind, ExprKind::Initialiser(_))
                    {
                        self.fill(part, element, depth + 1, rank, lengths, elements);
                    }
                }
            }
            _ => _ = self.fail("CS0846", written.span, "a row in braces must stand here"),
        }
    }
}
