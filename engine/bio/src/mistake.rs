//! The mistakes that are found before a program runs. All have status 1.

use solide_syntax::{Diagnostic, Span};

pub const LEXICAL: &str = "bio::lexical";
pub const SYNTAX: &str = "bio::syntax";
pub const DIRECTIVE: &str = "bio::directive";
pub const UNDEFINED: &str = "bio::undefined";
pub const DUPLICATE: &str = "bio::duplicate";
pub const ARGUMENTS: &str = "bio::arguments";
pub const MISPLACED: &str = "bio::misplaced";
pub const LIMIT: &str = "bio::limit";
pub const ENDLESS: &str = "bio::endless";

pub fn new(code: &'static str, span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(code, 1, span, message)
}

pub fn endless(span: Span) -> Diagnostic {
    new(ENDLESS, span, "this loop never ends")
        .with_hint("give it a condition that can be false, or leave it by BREAK, RETURN or EXIT")
}

pub fn too_large(span: Span) -> Diagnostic {
    new(
        LIMIT,
        span,
        "this function has too many variables or arguments",
    )
    .with_hint("the most is about 65,000")
}

/// The error that a compiled file cannot be used. `why` follows "it".
pub fn damaged(why: &str) -> Diagnostic {
    new(
        "bio::file",
        Span::default(),
        format!("this compiled program cannot be used: it {why}"),
    )
    .with_hint("make it again from its source, with `solide build`")
}
