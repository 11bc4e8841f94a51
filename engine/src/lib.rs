//! The engine's facade: the one table of languages, and all that the tools above it need.

mod language;

pub use language::{Compiled, CourseTools, Language, Prompt};
pub use solide_syntax::{
    Diagnostic, MAX_SOURCE_BYTES, Note, Position, Source, SourceId, Sources, Span, count,
    exit_status, nearest,
};
pub use solide_vm as vm;
