//! Errors and warnings, which have C#'s codes.

use solide_syntax::{Diagnostic, Span};

pub fn error(code: &'static str, span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(code, 1, span, message)
}

pub fn warning(code: &'static str, span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(code, 0, span, message)
}

/// The error for C# that lies outside the subset.
pub fn outside(span: Span, feature: &str) -> Diagnostic {
    error("CS1644", span, format!("MiniC# does not have {feature}"))
}
