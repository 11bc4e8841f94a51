//! Errors and warnings, which have C#'s codes.

use solide_syntax::{Diagnostic, Span};

pub fn error(code: &'static str, span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(code, 1, span, message)
}

pub fn warning(code: &'static str, span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(code, 0, span, message)
}

/// The error for C# that lies outside the subset.
pub fn outside_subset(span: Span, feature: &str) -> Diagnostic {
    error("CS1644", span, format!("MiniC# does not have {feature}"))
}

/// The error for a well-known class of .NET that the library lacks.
pub fn missing_library_class(name: &str, span: Span) -> Option<Diagnostic> {
    const KNOWN: &str = "Convert DateTime Environment Exception GC IComparable IDisposable Random TimeSpan Type ValueType";
    KNOWN
        .split(' ')
        .any(|known| known == name)
        .then(|| outside_subset(span, &format!("`{name}` in its library")))
}

/// The error for an unknown name after `System.`.
pub fn not_in_system(name: &str, span: Span) -> Diagnostic {
    missing_library_class(name, span)
        .unwrap_or_else(|| error("CS0234", span, format!("MiniC# has no `System.{name}`")))
}

/// Names each feature that is outside the subset only where it is first used.
pub fn without_repeats(mut found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut named = rustc_hash::FxHashSet::default();
    found.retain(|found| found.code != "CS1644" || named.insert(found.message.clone()));
    found
}
