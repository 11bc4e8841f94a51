//! The engine's facade: the one table of languages, and all that the tools above it need.

mod builtins;
mod language;

pub use builtins::{Builtin, BuiltinKind, LibraryFile};
pub use language::{Compiled, Compiler, CourseTools, Language, Prompt};
pub use solide_bio::Built;
pub use solide_syntax::{
    Diagnostic, Edit, Fix, Include, MAX_SOURCE_BYTES, Note, Position, Source, SourceId, Sources,
    Span, count, exit_status, nearest,
};
pub use solide_vm as vm;
