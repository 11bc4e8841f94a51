//! The kinds of static error, with the exit status that the language gives each.

use solide_syntax::{Diagnostic, Span};

#[derive(Clone, Copy, Debug)]
pub enum Mistake {
    Lexical,
    Syntax,
    NoEntry,
    Undefined,
    Arity,
    AssignedParameter,
    Redefined,
    Circular,
    TooLarge,
    MalformedXml,
    /// SOL26's tools give malformed XML a status of its own.
    MalformedXml26,
    XmlStructure,
}

impl Mistake {
    pub fn at(self, span: Span, message: impl Into<String>) -> Diagnostic {
        let (code, status) = match self {
            Self::MalformedXml26 => ("sol::malformed_xml", 20),
            Self::Lexical => ("sol::lexical", 21),
            Self::Syntax => ("sol::syntax", 22),
            Self::NoEntry => ("sol::no_main", 31),
            Self::Undefined => ("sol::undefined", 32),
            Self::Arity => ("sol::arity", 33),
            Self::AssignedParameter => ("sol::assigned_parameter", 34),
            Self::Redefined => ("sol::redefined", 35),
            Self::Circular => ("sol::circular_inheritance", 35),
            Self::TooLarge => ("sol::too_large", 35),
            Self::MalformedXml => ("sol::malformed_xml", 41),
            Self::XmlStructure => ("sol::xml_structure", 42),
        };
        Diagnostic::new(code, status, span, message)
    }
}
