//! The kinds of static error, with the exit status that the language gives each.

use rustc_hash::FxHashMap;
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

/// The diagnostics found so far.
///
/// A file that is not SOL at all would have millions, so only the first of each status are kept.
/// Counting by status means that the cut never changes the exit status.
#[derive(Debug, Default)]
pub struct Findings {
    kept: Vec<Diagnostic>,
    counts: FxHashMap<u8, usize>,
}

impl Findings {
    const MOST_OF_A_STATUS: usize = 500;

    pub fn add(&mut self, diagnostic: Diagnostic) {
        let count = self.counts.entry(diagnostic.status).or_default();
        if *count < Self::MOST_OF_A_STATUS {
            *count += 1;
            self.kept.push(diagnostic);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.kept.is_empty()
    }

    /// Whether so much is wrong that a search for a good hint is wasted.
    pub fn is_crowded(&self) -> bool {
        self.kept.len() >= 100
    }

    /// The diagnostics in the order of the text.
    pub fn into_sorted(mut self) -> Vec<Diagnostic> {
        self.kept.sort_by_key(|d| (d.span.source, d.span.start));
        self.kept
    }

    /// `value` if nothing was found.
    pub fn or_value<T>(self, value: T) -> Result<T, Vec<Diagnostic>> {
        if self.is_empty() {
            Ok(value)
        } else {
            Err(self.into_sorted())
        }
    }
}
