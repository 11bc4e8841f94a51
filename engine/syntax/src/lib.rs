//! What every front end shares: sources, spans, diagnostics, and the limits on what is parsed.
//!
//! This crate does no I/O and knows neither a language nor the VM.

mod diagnostic;
mod nesting;
mod source;
mod spelling;

pub use diagnostic::{Diagnostic, Note, exit_status};
pub use nesting::{MAX_NESTING, descend};
pub use source::{MAX_SOURCE_BYTES, Position, Source, SourceId, Sources, Span};
pub use spelling::nearest;
