//! The kinds of static error. All have status 1.

use solide_syntax::{Diagnostic, Span};

#[derive(Clone, Copy, Debug)]
pub enum Mistake {
    Lexical,
    Syntax,
    Number,
    Ragged,
    Unassignable,
    Redeclared,
    TooLarge,
}

impl Mistake {
    pub fn at(self, span: Span, message: impl Into<String>) -> Diagnostic {
        let code = match self {
            Self::Lexical => "mplus::lexical",
            Self::Syntax => "mplus::syntax",
            Self::Number => "mplus::number",
            Self::Ragged => "mplus::ragged",
            Self::Unassignable => "mplus::read_only",
            Self::Redeclared => "mplus::redeclared",
            Self::TooLarge => "mplus::too_large",
        };
        Diagnostic::new(code, 1, span, message)
    }
}
