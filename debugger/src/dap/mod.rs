//! The Debug Adapter Protocol, over a [`Session`](crate::Session).
//!
//! One thread reads messages. The caller's thread answers them and, between two, runs the program
//! for a slice. Writing blocks, so a program that prints without end goes no faster than its client
//! reads.

mod adapter;
mod breakpoints;
mod debuggee;
mod handles;
mod protocol;
mod sources;
mod stack;
mod variables;

use std::io::{self, BufRead, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, TryRecvError};

use solide_engine::vm::Limits;
use solide_engine::{Language, Sources};

use self::adapter::Adapter;
use crate::Saver;
use crate::framing::Frames;

/// The adapter's way to the file system.
pub trait Files {
    /// Reads a program.
    ///
    /// # Errors
    /// Why there is no program, in words for the user.
    fn load(&self, wanted: Wanted) -> Result<Loaded, String>;

    /// A path that is the same for all paths that lead to one file.
    fn identity(&self, path: &Path) -> PathBuf;
}

/// What a `launch` request names.
pub struct Wanted {
    /// A source file or a project's folder.
    pub program: PathBuf,
    /// Where relative paths start.
    pub folder: Option<PathBuf>,
    /// The name of the program's language.
    pub language: Option<String>,
    /// The path of the program's input, or that text itself.
    pub input: Option<String>,
}

/// A program that has been read.
pub struct Loaded {
    /// What the program is written in.
    pub language: &'static Language,
    /// The program's texts.
    pub sources: Sources,
    /// The absolute path of each source.
    pub paths: Vec<PathBuf>,
    /// The program's arguments, unless the request has arguments.
    pub arguments: Vec<String>,
    /// All the program's input.
    pub input: String,
    /// Lines that the user should read.
    pub notes: Vec<String>,
    /// What writes the program's images.
    pub saver: Saver,
}

/// Serves one client, until it disconnects or its input ends.
///
/// # Errors
/// The output cannot be written, or the system refuses a thread.
pub fn serve(
    input: impl BufRead + Send + 'static,
    mut output: impl Write,
    files: &dyn Files,
    limits: Limits,
) -> io::Result<()> {
    let (sender, inbox) = mpsc::channel();
    std::thread::Builder::new()
        .name("requests".into())
        .spawn(move || Frames::new(input).try_for_each(|frame| sender.send(frame)))?;
    let mut adapter = Adapter::new(files, limits);
    while !adapter.is_disconnected {
        let received = if adapter.is_busy() {
            inbox.try_recv()
        } else {
            inbox.recv().map_err(|_| TryRecvError::Disconnected)
        };
        match received {
            Ok(frame) => adapter.receive(frame),
            Err(TryRecvError::Empty) => {}
            Err(TryRecvError::Disconnected) => break,
        }
        adapter.work();
        adapter.outbox.send(&mut output)?;
    }
    Ok(())
}
