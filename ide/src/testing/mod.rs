//! A project's tests: finding them, running them, and saying how one has failed.
//!
//! `solide test` and the Tests pane share this. It knows no terminal, and answers in plain data.

mod case;
mod difference;
mod external_interpreter;
mod find;
mod process;
mod run;
pub mod soltest;

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::time::Duration;

use solide_engine::vm::Limits;

use crate::workspace::Project;

pub use case::Cases;
pub use difference::DiffLine;
pub use external_interpreter::{Comparison, ExternalInterpreter};
pub use find::{HOW_TO_WRITE_ONE, Wanted, beside, find};
pub use run::Report;

/// How long a program may run, unless the user says otherwise.
pub const USUAL_TIMEOUT: Duration = Duration::from_secs(10);

/// A program that prints more bytes than this is stopped.
const MAX_OUTPUT: usize = solide_engine::MAX_SOURCE_BYTES;

/// A test that has been found, and not yet read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Test {
    /// The test's path within the project.
    pub name: String,
    pub path: PathBuf,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// A program, which is to end well and print NAME.out.
    Program,
    SolTest,
    /// A program that tests itself, and ends well if all is well.
    Suite,
}

/// What ends a run that does not end by itself.
#[derive(Clone, Copy)]
pub struct Bounds<'a> {
    pub limits: Limits,
    pub timeout: Duration,
    pub is_cancelled: &'a dyn Fn() -> bool,
}

/// How a run has ended, ours or another interpreter's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum End {
    Status(u8),
    Signal(i32),
    OutOfTime(Duration),
    TooMuchOutput,
    Cancelled,
}

impl Test {
    /// The test in a file that holds a program and is no source file.
    pub fn with_own_program(project: &Project, path: &Path) -> Option<Self> {
        find::has_extension(path, soltest::EXTENSION).then(|| Self {
            name: project.name_of(path),
            path: path.to_owned(),
            kind: Kind::SolTest,
        })
    }
}

/// What the compiler gets of a file's text: of a SOLtest file, blanks in place of its header.
pub fn as_compiled<'a>(path: &Path, text: &'a str) -> Cow<'a, str> {
    let header =
        find::has_extension(path, soltest::EXTENSION).then(|| soltest::Header::parse(text).ok());
    match header.flatten().map(|header| header.body(text)) {
        Some(soltest::Body::Source(source)) => source.into(),
        _ => text.into(),
    }
}

/// A time limit that the user has given in seconds.
pub fn timeout_of(seconds: f64) -> Result<Duration, &'static str> {
    let is_sound = seconds > 0.0 && seconds <= 1e6;
    is_sound
        .then(|| Duration::from_secs_f64(seconds))
        .ok_or("a time limit is a number of seconds above 0, up to 1000000")
}

impl End {
    fn status(self) -> Option<u8> {
        match self {
            Self::Status(status) => Some(status),
            _ => None,
        }
    }
}

/// Words that follow the name of what has run.
impl std::fmt::Display for End {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Status(status) => write!(f, "ended with status {status}"),
            Self::Signal(signal) => write!(f, "was killed by signal {signal}"),
            Self::OutOfTime(limit) => write!(f, "did not end in {} s", limit.as_secs_f64()),
            Self::TooMuchOutput => write!(f, "printed more than {} MiB", MAX_OUTPUT >> 20),
            Self::Cancelled => write!(f, "was cancelled"),
        }
    }
}
