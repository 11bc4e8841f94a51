//! The kinds of static error. All have status 1.

use solide_syntax::{Diagnostic, Span};

#[derive(Clone, Copy, Debug)]
pub enum Mistake {
    Lexical,
    Syntax,
    Number,
    MisplacedSlot,
    Redefined,
    TooLarge,
}

impl Mistake {
    pub fn at(self, span: Span, message: impl Into<String>) -> Diagnostic {
        let code = match self {
            Self::Lexical => "marvin::lexical",
            Self::Syntax => "marvin::syntax",
            Self::Number => "marvin::number",
            Self::MisplacedSlot => "marvin::misplaced_slot",
            Self::Redefined => "marvin::redefined",
            Self::TooLarge => "marvin::too_large",
        };
        Diagnostic::new(code, 1, span, message)
    }
}
