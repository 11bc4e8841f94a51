//! What every front end shares: sources, spans, diagnostics, and the groundwork of parsers.
//!
//! This crate does no I/O and knows neither a language nor the VM.

mod diagnostic;
mod findings;
mod fix;
mod nesting;
mod parse;
mod scanner;
mod source;
mod spelling;
mod wording;

pub use diagnostic::{Diagnostic, Note, exit_status};
pub use findings::Findings;
pub use fix::{Edit, Fix, straighten_quotes};
pub use nesting::{Deep, MAX_NESTING, descend};
pub use parse::{Cursor, Parse, Token, TokenKind};
pub use scanner::{Complaint, Scanner, hint_for_stray, name_of};
pub use source::{Include, MAX_SOURCE_BYTES, Position, Source, SourceId, Sources, Span};
pub use spelling::{article, count, float_text, nearest};
pub use wording::words;
