//! The ways in which a command fails, and their exit statuses.

use std::io;

use solide_debugger::Trace;
use solide_engine::vm::Fault;
use solide_engine::{Diagnostic, Sources, exit_status};

use super::report;
use crate::ui::UiError;
use crate::workspace::{ProgramError, cause};

pub enum Failure {
    Usage(String),
    Unreadable(String),
    Unwritable(io::Error),
    /// A file cannot be written.
    Unsaved(String),
    /// The program has mistakes.
    Rejected(Sources, Vec<Diagnostic>),
    /// The program failed as it ran.
    Fault(Box<Fault>, Trace),
    /// Everything has been reported, and only the status is left.
    Status(u8),
}

impl Failure {
    const USAGE: u8 = 10;
    const UNREADABLE: u8 = 11;
    pub const UNWRITABLE: u8 = 12;

    /// clap words its own errors, with the usage.
    pub fn from_clap(error: &clap::Error) -> Self {
        report::lines(&error.to_string());
        Self::Status(Self::USAGE)
    }

    /// Tells the user, on standard error, and answers the exit status.
    pub fn report(self) -> u8 {
        match self {
            Self::Usage(message) => report::error("solide::usage", &message, Self::USAGE),
            Self::Unreadable(message) => report::error("solide::input", &message, Self::UNREADABLE),
            // Whoever read the output has seen enough.
            Self::Unwritable(error) if error.kind() == io::ErrorKind::BrokenPipe => 0,
            Self::Unwritable(error) => {
                let message = format!("the output cannot be written: {}", cause(&error));
                report::error("solide::output", &message, Self::UNWRITABLE)
            }
            Self::Unsaved(message) => report::error("solide::output", &message, Self::UNWRITABLE),
            Self::Rejected(sources, diagnostics) => {
                report::diagnostics(&sources, &diagnostics);
                exit_status(&diagnostics)
            }
            Self::Fault(fault, trace) => {
                report::fault(&fault, &trace);
                fault.status
            }
            Self::Status(status) => status,
        }
    }
}

impl From<ProgramError> for Failure {
    fn from(error: ProgramError) -> Self {
        match error {
            ProgramError::Unreadable { .. }
            | ProgramError::Manifest(_)
            | ProgramError::NoSources(_) => Self::Unreadable(error.to_string()),
            ProgramError::UnknownLanguage(_)
            | ProgramError::SeveralPrograms { .. }
            | ProgramError::TooManyFiles(_)
            | ProgramError::Unsearched(_)
            | ProgramError::Unjoinable(..) => Self::Usage(error.to_string()),
        }
    }
}

impl From<UiError> for Failure {
    fn from(error: UiError) -> Self {
        match error {
            UiError::Unreadable { .. } => Self::Unreadable(error.to_string()),
            UiError::NoTerminal => Self::Usage(error.to_string()),
            UiError::Terminal(error) => Self::Unwritable(error),
        }
    }
}
