//! The engine's facade: the one table of languages, and all that the tools above it need.

mod language;

pub use language::{Compiled, CourseTools, Language};
pub use solide_syntax::{
    Diagnostic, MAX_SOURCE_BYTES, Note, Position, Source, SourceId, Sources, Span, exit_status,
    nearest,
};
pub use solide_vm as vm;
