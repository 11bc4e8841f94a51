//! The predefined operators, and the folding of constants.

use solide_syntax::Span;
use solide_vm::{Intrinsic, Relation};

use super::conversions::{as_value, explicit, implicit};
use super::{Binder, failed};
use crate::ast::Name;
use crate::bound::{Conversion, Expr, Kind};
use crate::constant::{Constant, Failure, OPERATORS};
use crate::library::CONCATENATION;
use crate::mistake::error;
use crate::model::{ClassId, Model, Ty};

/// The type that two numeric operands are converted to.
pub(super) fn promoted(a: Ty, b: Ty) -> Option<Ty> {
    let widest = [Ty::DECIMAL, Ty::DOUBLE, Ty::FLOAT, Ty::LONG]
        .into_iter()
        .find(|ty| [a, b].contains(ty))
        .unwrap_or(Ty::INT);
    let mixes = widest == Ty::DECIMAL
        && [a, b]
            .iter()
            .any(|&ty| matches!(ty, Ty::FLOAT | Ty::DOUBLE));
    (a.is_numeric() && b.is_numeric() && !mixes).then_some(widest)
}

impl Binder<'_> {
    pub(super) fn binary(&mut self, left: Expr, sign: &str, right: Expr, span: Span) -> Expr {
        let types = [left.ty, right.ty];
        let operation = OPERATORS
            .iter()
            .find(|(other, _)| *other == sign)
            .map(|&(_, operation)| operation);
        match operation {
            _ if types.contains(&Ty::Error) => {}
            None if types == [Ty::BOOL; 2] => {
                let folded = left.truth().zip(right.truth()).map(|(a, b)| {
                    Kind::Constant(Constant::Bool(if sign == "&&" { a && b } else { a || b }))
                });
                return Expr {
                    kind: folded
                        .unwrap_or_else(|| Kind::Logic(left.into(), sign == "&&", right.into())),
                    ty: Ty::BOOL,
                    span,
                };
            }
            Some(Intrinsic::Add) if types.contains(&Ty::STRING) && !types.contains(&Ty::Void) => {
                return self.concatenation(left, right, span);
            }
            Some(operation)
                if let Some(([a, b], result)) = self.operand_types(&left, operation, &right) =>
            {
                let left = self.force_conversion(left, a);
                let right = self.force_conversion(right, b);
                let calculated = self.calculation(left, operation, right, span);
                return self.force_conversion(calculated, result);
            }
            _ if types.iter().any(|&ty| self.may_be_incomplete(ty)) => {}
            _ => {
                let message = format!(
                    "`{sign}` cannot be applied to `{}` and `{}`",
                    self.name_of(left.ty),
                    self.name_of(right.ty)
                );
                let hint = (types == [Ty::STRING; 2] && sign.starts_with(['<', '>']))
                    .then(|| "`string.Compare` orders strings".into());
                self.report(solide_syntax::Diagnostic {
                    hint,
                    ..error("CS0019", span, message)
                });
            }
        }
        failed(span, [left, right])
    }

    /// What the operands are converted to, and the type of the result.
    fn operand_types(
        &self,
        left: &Expr,
        operation: Intrinsic,
        right: &Expr,
    ) -> Option<([Ty; 2], Ty)> {
        let a = left.ty;
        let b = right.ty;
        let model = &*self.model;
        let is_comparison = matches!(operation, Intrinsic::Compare(_));
        let is_bitwise = matches!(operation, Intrinsic::And | Intrinsic::Or | Intrinsic::Xor);
        let is_equality = matches!(
            operation,
            Intrinsic::Compare(Relation::EQUAL | Relation::UNEQUAL)
        );
        let fit = |ty: Ty| {
            self.implicit(left, ty)
                .and(self.implicit(right, ty))
                .is_some()
        };
        let both =
            |ty: Ty, result: Ty| Some(([ty; 2], if is_comparison { Ty::BOOL } else { result }));
        let is_int = |expr| self.implicit(expr, Ty::INT).is_some();
        match (operation, [a, b].into_iter().find(|&ty| model.is_enum(ty))) {
            (Intrinsic::ShiftLeft | Intrinsic::ShiftRight, _) => promoted(a, a)
                .filter(|ty| ty.is_integral() && is_int(right))
                .map(|ty| ([ty, Ty::INT], ty)),
            _ if let Some(ty) = promoted(a, b) => {
                both(ty, ty).filter(|_| !is_bitwise || ty.is_integral())
            }
            (Intrinsic::Subtract, Some(_)) if a == b => both(Ty::INT, Ty::INT),
            (Intrinsic::Add | Intrinsic::Subtract, Some(ty)) if is_int(left) || is_int(right) => {
                both(Ty::INT, ty)
            }
            (_, Some(ty)) if (is_comparison || is_bitwise) && fit(ty) => both(Ty::INT, ty),
            _ if fit(Ty::BOOL) && (is_bitwise || is_equality) => both(Ty::BOOL, Ty::BOOL),
            _ if is_equality && fit(Ty::STRING) => both(Ty::STRING, Ty::BOOL),
            _ if is_equality && [a, b].contains(&Ty::Null) && ![a, b].contains(&Ty::Void) => {
                both(Ty::OBJECT, Ty::BOOL)
            }
            _ if is_equality && [a, b].iter().all(|&ty| model.is_reference_type(ty)) => {
                explicit(model, a, b)
                    .or(explicit(model, b, a))
                    .and(both(Ty::OBJECT, Ty::BOOL))
            }
            _ => None,
        }
    }

    /// Converts by a conversion that is known to exist.
    pub(super) fn force_conversion(&mut self, expr: Expr, to: Ty) -> Expr {
        let conversion = explicit(self.model, expr.ty, to).unwrap_or(Conversion::Free);
        self.convert(expr, conversion, to)
    }

    fn calculation(&mut self, left: Expr, operation: Intrinsic, right: Expr, span: Span) -> Expr {
        let ty = if let Intrinsic::Compare(_) = operation {
            Ty::BOOL
        } else {
            left.ty
        };
        // Mono does not fold a comparison of decimals.
        let is_deferred = left.ty == Ty::DECIMAL && matches!(operation, Intrinsic::Compare(_));
        // Folding a long row of texts would take quadratic time.
        let folded = left
            .constant()
            .zip(right.constant())
            .filter(|_| !is_deferred)
            .filter(|(a, _)| !matches!(a, Constant::Text(text) if text.len() > 1 << 16))
            .map(|(a, b)| a.apply(operation, b, left.ty, true));
        let kind = match folded {
            _ if [left.ty, right.ty].contains(&Ty::Error) => return failed(span, [left, right]),
            None => Kind::Binary(left.into(), operation, right.into()),
            Some(Ok(constant)) => Kind::Constant(constant),
            Some(Err(Failure::ZeroDivisor)) => {
                return self.fail("CS0020", span, "this divides by zero");
            }
            Some(Err(Failure::Overflow)) => {
                return self.fail(
                    "CS0220",
                    span,
                    format!("this constant does not fit in a `{}`", self.name_of(ty)),
                );
            }
        };
        Expr { kind, ty, span }
    }

    /// Binds `+` on strings. No object's `ToString` is called before the last operand of a row has
    /// been evaluated.
    fn concatenation(&mut self, left: Expr, right: Expr, span: Span) -> Expr {
        let is_row = |model: &Model, expr: &Expr| matches!(expr.kind, Kind::Call(_, method, _) if model[method].selector == CONCATENATION && model[model[method].header.owner].is_library);
        let is_object = |expr: &Expr| {
            is_row(self.model, expr)
                || (expr.ty != Ty::STRING && self.model.is_reference_type(expr.ty))
        };
        if !is_object(&left) && !is_object(&right) {
            let left = self.text_of(left);
            let right = self.text_of(right);
            return self.calculation(left, Intrinsic::Add, right, span);
        }
        let mut parts = Vec::new();
        for operand in [left, right] {
            if !is_row(self.model, &operand) {
                parts.push(self.force_conversion(operand, Ty::OBJECT));
            } else if let Kind::Call(_, _, mut arguments) = operand.kind
                && let Some(Kind::NewArray(_, mut row)) = arguments.pop().map(|array| array.kind)
            {
                if parts.is_empty() {
                    parts = row
                } else {
                    parts.append(&mut row)
                }
            }
        }
        let array = Expr::array_of(parts, Ty::Array(ClassId(0), 1), span);
        self.library_call(Ty::STRING, CONCATENATION, None, Some(array))
    }

    fn text_of(&mut self, operand: Expr) -> Expr {
        match operand.ty {
            Ty::STRING | Ty::Null => self.force_conversion(operand, Ty::STRING),
            ty => self.library_call(ty, "ToString()", Some(operand), None),
        }
    }

    pub(super) fn unary(&mut self, sign: &Name, operand: Expr, span: Span) -> Expr {
        let ty = operand.ty;
        let wide = promoted(operand.ty, operand.ty);
        let minus_one = Expr {
            kind: Kind::Constant(Constant::Integer(-1)),
            ty: Ty::INT,
            span,
        };
        match (&*sign.text, wide) {
            _ if self.may_be_incomplete(ty) && !self.model.is_enum(ty) => failed(span, [operand]),
            ("!", _) if ty == Ty::BOOL => Expr {
                kind: operand.truth().map_or_else(
                    || Kind::Not(operand.into()),
                    |truth| Kind::Constant(Constant::Bool(!truth)),
                ),
                ty,
                span,
            },
            ("+", Some(wide)) => as_value(self.force_conversion(operand, wide)),
            ("-", Some(Ty::DECIMAL)) if let Some(Constant::Decimal(value)) = operand.constant() => {
                Expr {
                    kind: Kind::Constant(Constant::Decimal(value.negated())),
                    ty,
                    span,
                }
            }
            ("-", Some(Ty::DECIMAL)) => {
                self.library_call(ty, "Negate(decimal)", None, Some(operand))
            }
            ("-", Some(_)) => self.binary(operand, "*", minus_one, span),
            ("~", _) if self.model.underlying(ty).is_integral() => {
                let bits = self.force_conversion(operand, wide.unwrap_or(Ty::INT));
                let inverted = self.binary(bits, "^", minus_one, span);
                self.force_conversion(inverted, wide.unwrap_or(ty))
            }
            _ => self.inapplicable(sign, operand, span),
        }
    }

    pub(super) fn inapplicable(&mut self, sign: &Name, operand: Expr, span: Span) -> Expr {
        self.fail(
            "CS0023",
            span,
            format!(
                "`{}` cannot be applied to `{}`",
                sign.text,
                self.name_of(operand.ty)
            ),
        );
        failed(span, [operand])
    }

    pub(super) fn conditional(&mut self, condition: Expr, yes: Expr, no: Expr, span: Span) -> Expr {
        let by_type = |a: &Expr, b: &Expr| implicit(self.model, a.ty, b.ty).is_some();
        let by_value = |a: &Expr, b: &Expr| self.implicit(a, b.ty).is_some();
        let ty = match (by_value(&yes, &no), by_value(&no, &yes)) {
            (true, true) if by_type(&no, &yes) && yes.ty != Ty::Null => yes.ty,
            (true, _) if yes.ty != Ty::Null || no.ty != Ty::Null => no.ty,
            (false, true) => yes.ty,
            _ => {
                self.fail(
                    "CS0173",
                    span,
                    format!(
                        "`{}` and `{}` have no common type",
                        self.name_of(yes.ty),
                        self.name_of(no.ty)
                    ),
                )
                .ty
            }
        };
        let yes = self.coerce(yes, ty);
        let no = self.coerce(no, ty);
        match condition
            .truth()
            .filter(|_| yes.constant().and(no.constant()).is_some())
        {
            Some(truth) => Expr {
                span,
                ..if truth { yes } else { no }
            },
            None => Expr {
                ty: if no.ty == Ty::Error { no.ty } else { yes.ty },
                kind: Kind::Conditional(condition.into(), yes.into(), no.into()),
                span,
            },
        }
    }

    /// `is` or `as`.
    pub(super) fn test(&mut self, operand: Expr, word: &Name, ty: Ty, span: Span) -> Expr {
        let [from, to] = [operand.ty, ty].map(|ty| self.name_of(ty));
        match &*word.text {
            _ if [operand.ty, ty].contains(&Ty::Error) => {}
            "is" => {
                return Expr {
                    kind: Kind::Is(self.coerce(operand, Ty::OBJECT).into(), ty),
                    ty: Ty::BOOL,
                    span,
                };
            }
            _ if self.model.is_value_type(ty) => {
                _ = self.fail(
                    "CS0077",
                    span,
                    format!("`as` needs a reference type, and `{to}` is a value type"),
                )
            }
            _ if explicit(self.model, operand.ty, ty).is_none() => {
                _ = self.fail("CS0039", span, format!("a `{from}` is never a `{to}`"))
            }
            _ => {
                let object = self.coerce(operand, Ty::OBJECT);
                return Expr {
                    span,
                    ..as_value(self.convert(object, Conversion::As, ty))
                };
            }
        }
        failed(span, [operand])
    }
}
