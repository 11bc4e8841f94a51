//! Implicit and explicit conversions.

use solide_syntax::Span;

use super::{Binder, failed};
use crate::bound::{Conversion, Expr, Kind};
use crate::constant::Constant;
use crate::mistake::error;
use crate::model::{Model, Ty};

/// The conversion that needs no cast, for any value of a type.
pub fn implicit(model: &Model, from: Ty, to: Ty) -> Option<Conversion> {
    match (from, to) {
        (Ty::Error, _) | (_, Ty::Error) => Some(Conversion::Free),
        (Ty::Void, _) => None,
        _ if from == to => Some(Conversion::Free),
        (Ty::Null, _) => model.is_reference_type(to).then_some(Conversion::Free),
        _ if from.widens_to(to) => Some(Conversion::Numeric),
        (Ty::Array(a, rank), Ty::Array(b, other)) => {
            (rank == other && model.is_reference_type(Ty::Class(a)) && model.derives(a, b))
                .then_some(Conversion::Free)
        }
        (_, Ty::Class(base)) if model.derives(from.class()?, base) => {
            Some(if model.is_value_type(from) {
                Conversion::Box
            } else {
                Conversion::Free
            })
        }
        _ => None,
    }
}

pub(super) fn explicit(model: &Model, from: Ty, to: Ty) -> Option<Conversion> {
    let is_numeric = [from, to]
        .iter()
        .all(|&ty| model.underlying(ty).is_numeric());
    implicit(model, from, to)
        .or(is_numeric.then_some(Conversion::Numeric))
        .or_else(|| match implicit(model, to, from)? {
            Conversion::Box => Some(Conversion::Unbox),
            _ => Some(Conversion::Downcast),
        })
}

impl Binder<'_> {
    /// The conversion of an expression that needs no cast, including those that only a constant
    /// has.
    pub(super) fn implicit(&self, expr: &Expr, to: Ty) -> Option<Conversion> {
        let fits = match expr.constant() {
            Some(constant) if expr.ty == Ty::INT && matches!(to, Ty::BYTE | Ty::SHORT) => {
                constant.converted(Ty::INT, to, true).is_ok()
            }
            Some(Constant::Integer(0)) => {
                matches!(expr.ty, Ty::INT | Ty::LONG | Ty::BYTE | Ty::SHORT)
                    && self.model.is_enum(to)
            }
            _ => false,
        };
        implicit(self.model, expr.ty, to).or(fits.then_some(Conversion::Numeric))
    }

    /// Converts without a cast.
    pub(super) fn coerce(&mut self, expr: Expr, to: Ty) -> Expr {
        if let Some(conversion) = self.implicit(&expr, to) {
            return self.convert(expr, conversion, to);
        }
        if self.may_be_incomplete(expr.ty) || self.may_be_incomplete(to) {
            return failed(expr.span, [expr]);
        }
        let from = self.name_of(expr.ty);
        let wanted = self.name_of(to);
        let span = expr.span;
        let message = format!("`{from}` cannot be converted to `{wanted}`");
        let refusal = match (expr.constant(), to) {
            (Some(Constant::Integer(value)), Ty::BYTE | Ty::SHORT) if expr.ty == Ty::INT => error(
                "CS0031",
                span,
                format!("{value} does not fit in a `{wanted}`"),
            ),
            (Some(Constant::Null), _) if expr.ty == Ty::Null => error(
                "CS0037",
                span,
                format!("`{wanted}` is a value type, so it cannot be null"),
            ),
            (Some(Constant::Real(_)), Ty::FLOAT | Ty::DECIMAL)
                if expr.ty == Ty::DOUBLE && self.literal == Some(span) =>
            {
                error("CS0664", span, message).with_hint(format!(
                    "end the literal with `{}`",
                    if to == Ty::FLOAT { 'f' } else { 'm' }
                ))
            }
            _ if self.literal == Some(span)
                && expr.ty != Ty::DOUBLE
                && [expr.ty, to]
                    .iter()
                    .all(|&ty| ty.is_numeric() || ty == Ty::BOOL) =>
            {
                error(
                    "CS0031",
                    span,
                    format!("this constant `{from}` cannot be converted to `{wanted}`"),
                )
            }
            _ if explicit(self.model, expr.ty, to).is_some() => {
                error("CS0266", span, message + " without a cast")
                    .with_hint(format!("write `({wanted})` before it, if that is meant"))
            }
            _ => error("CS0029", span, message),
        };
        self.report(refusal);
        failed(span, [expr])
    }

    pub(super) fn cast(&mut self, expr: Expr, to: Ty, span: Span) -> Expr {
        match explicit(self.model, expr.ty, to) {
            Some(conversion) => {
                let converted = self.convert(
                    Expr {
                        span: if expr.constant().is_some() {
                            span
                        } else {
                            expr.span
                        },
                        ..expr
                    },
                    conversion,
                    to,
                );
                Expr {
                    span,
                    ..as_value(converted)
                }
            }
            None if self.may_be_incomplete(expr.ty) || self.may_be_incomplete(to) => {
                failed(span, [expr])
            }
            None => {
                self.fail(
                    if expr.ty == Ty::Null {
                        "CS0037"
                    } else {
                        "CS0030"
                    },
                    span,
                    format!(
                        "`{}` cannot be cast to `{}`",
                        self.name_of(expr.ty),
                        self.name_of(to)
                    ),
                );
                failed(span, [expr])
            }
        }
    }

    pub(super) fn convert(&mut self, expr: Expr, conversion: Conversion, to: Ty) -> Expr {
        let span = expr.span;
        let [from, target] = [expr.ty, to].map(|ty| self.model.underlying(ty));
        self.model.has_covariance |= expr.ty != to
            && matches!(to, Ty::Array(element, _) if self.model.is_reference_type(Ty::Class(element)))
            && expr.ty != Ty::Null;
        let kind = match (expr.constant(), conversion) {
            _ if expr.ty == Ty::Error || to == Ty::Error => return failed(span, [expr]),
            _ if expr.ty == to => return expr,
            (Some(Constant::Null), Conversion::Free | Conversion::Downcast) => {
                Kind::Constant(Constant::Null)
            }
            (Some(constant), Conversion::Numeric) => match constant.converted(from, target, true) {
                Ok(converted) => Kind::Constant(converted),
                Err(_) => {
                    let code = match from {
                        Ty::DECIMAL
                            if self.literal.is_some_and(|literal| literal.end == span.end) =>
                        {
                            "CS0031"
                        }
                        Ty::DECIMAL => "CS0266",
                        _ => "CS0221",
                    };
                    return self.fail(
                        code,
                        span,
                        format!("this constant does not fit in a `{}`", self.name_of(to)),
                    );
                }
            },
            // All integers are kept alike, and so are floats.
            (_, Conversion::Numeric)
                if implicit(self.model, from, target).is_some()
                    && (target.is_integral() || from == Ty::FLOAT) =>
            {
                Kind::Convert(Conversion::Free, expr.into())
            }
            _ => Kind::Convert(conversion, expr.into()),
        };
        Expr { kind, ty: to, span }
    }
}

/// An expression with the value of `expr` that is not a variable, and so cannot be assigned.
pub(super) fn as_value(expr: Expr) -> Expr {
    let ty = expr.ty;
    let span = expr.span;
    if matches!(expr.kind, Kind::Constant(_) | Kind::Error(_)) {
        expr
    } else {
        Expr {
            kind: Kind::Convert(Conversion::Free, expr.into()),
            ty,
            span,
        }
    }
}
