//! How each language's strings and comments start and end.
//!
//! An editor must know whether a place is in code while the text is half typed, which is when a
//! syntax tree says least. These tables are enough to tell.

/// A kind of string, character or comment: text in which brackets and quotes mean nothing.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Literal {
    /// What it starts with.
    pub open: &'static str,
    /// What ends it.
    pub end: LiteralEnd,
    /// Whether a backslash takes the meaning from the character after it.
    pub has_escapes: bool,
    /// Whether its closing mark, written twice, stands for itself and ends nothing.
    pub has_doubled_marks: bool,
    /// Whether it is a comment, and so no operand.
    pub is_comment: bool,
}

/// What ends a [`Literal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LiteralEnd {
    /// This mark, on any line.
    Mark(&'static str),
    /// This mark, or else the end of the line.
    MarkOnLine(&'static str),
    /// The end of the line.
    Line,
    /// The one character after the opening mark.
    Character,
}

use LiteralEnd::{Character, Line, Mark, MarkOnLine};

pub(crate) const SOL: &[Literal] = &[comment("\"", Mark("\"")), escaped("'")];
pub(crate) const MARVIN: &[Literal] = &[
    comment("\"\"", Line),
    comment("\"", Mark("\"")),
    verbatim("'", Mark("'")),
    verbatim("$", Character),
];
pub(crate) const MPLUS: &[Literal] = &[comment("//", Line), escaped("\"")];
pub(crate) const BIO: &[Literal] = &[comment("@", Line), escaped("\"")];
pub(crate) const C_SHARP: &[Literal] = &[
    comment("//", Line),
    comment("/*", Mark("*/")),
    Literal {
        has_doubled_marks: true,
        ..verbatim("@\"", Mark("\""))
    },
    escaped("\""),
    escaped("'"),
];

const fn verbatim(open: &'static str, end: LiteralEnd) -> Literal {
    Literal {
        open,
        end,
        has_escapes: false,
        has_doubled_marks: false,
        is_comment: false,
    }
}

const fn escaped(quote: &'static str) -> Literal {
    Literal {
        has_escapes: true,
        ..verbatim(quote, MarkOnLine(quote))
    }
}

const fn comment(open: &'static str, end: LiteralEnd) -> Literal {
    Literal {
        is_comment: true,
        ..verbatim(open, end)
    }
}
