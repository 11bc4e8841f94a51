//! The user's files: reading and saving them, which of them form a program, and their folder.
//!
//! Nothing here knows the terminal, and nothing runs a project's code.

mod encoding;
mod image;
mod includes;
mod leftovers;
mod manifest;
mod named;
mod program;
mod project;
mod read;
mod recovery;
mod ron_file;
mod save;
mod starter;
mod state;
mod tracked;
mod trash;
pub mod tree;
mod walk;
mod watch;

pub use encoding::Encoding;
pub use image::Image;
pub use leftovers::{Leftover, sweep};
pub use named::Named;
pub use program::{Program, ProgramError, abridged};
pub use project::{MOST_SEARCHED, Project, Unsaved};
pub use read::{ReadError, TextFile};
pub use recovery::{Draft, Fingerprint, Keeper, Orphan};
pub use ron_file::parse_versioned;
pub use save::{SaveError, save};
pub use starter::{Starter, StarterError};
pub use state::{EditorState, StateFile, StoredBreakpoint, StoredFile, StoredSite, state_folder};
pub use trash::{Trash, Trashed};
pub use walk::{all_files, project_files};
pub use watch::Watcher;

#[cfg(test)]
mod project_tests;

/// An I/O error in the system's words, without its number.
pub fn cause(error: &std::io::Error) -> String {
    let message = error.to_string();
    let words = message.split(" (os error").next().unwrap_or_default();
    let mut letters = words.chars();
    let first = letters.next().into_iter().flat_map(char::to_lowercase);
    first.chain(letters).collect()
}
