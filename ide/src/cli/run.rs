//! `solide run`.

use std::io::{self, IsTerminal};
use std::mem::ManuallyDrop;

use clap::Args;
use solide_engine::vm::{Limits, Machine, Outcome};

use super::failure::Failure;
use super::profile::ProfileOptions;
use super::stdio::Stdio;
use super::{Target, report};

/// The ticks in a slice. They take a few milliseconds, which is how long output can sit in the
/// buffer.
pub const SLICE: u64 = 1 << 18;

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    limits: LimitOptions,
    #[command(flatten)]
    profile: ProfileOptions,
    /// The program's own arguments, in place of solide.ron's
    #[arg(last = true, value_name = "ARGS")]
    arguments: Vec<String>,
}

#[derive(Args)]
pub struct LimitOptions {
    /// The most memory that the program's objects and frames may take
    #[arg(
        long,
        value_name = "MIB",
        default_value_t = Limits::default().memory as u64 >> 20,
        value_parser = clap::value_parser!(u64).range(1..=Limits::MOST_MEMORY as u64 >> 20),
    )]
    max_memory: u64,
    /// The most frames that its stack may have
    #[arg(
        long,
        value_name = "N",
        default_value_t = Limits::default().depth as u32,
        value_parser = clap::value_parser!(u32).range(1..),
    )]
    max_depth: u32,
}

impl LimitOptions {
    pub fn limits(&self) -> Limits {
        Limits {
            memory: (self.max_memory as usize) << 20,
            depth: self.max_depth as usize,
            ..Limits::default()
        }
    }
}

impl Run {
    pub fn execute(self) -> Result<(), Failure> {
        let limits = Limits {
            only_runs: !self.profile.is_wanted(),
            ..self.limits.limits()
        };
        let (program, sources, loaded) = self
            .target
            .compile(|program, sources| program.language.load(sources, limits))?;
        let language = program.language;
        let arguments = if self.arguments.is_empty() {
            program.arguments
        } else {
            self.arguments
        };
        if !(arguments.is_empty() || language.reads_arguments()) {
            report::warning(&format!(
                "a {} program has no way to read its arguments",
                language.title()
            ));
        }
        let host = Stdio::reading(program.input.as_deref())?.with_arguments(arguments);
        // Warnings are for a person, and would only disturb a script.
        let shows_warnings = io::stderr().is_terminal();
        match loaded {
            Ok(machine) => {
                if shows_warnings {
                    report::diagnostics(&sources, &language.check(&sources));
                }
                // The end of the process frees the heap far sooner than its destructors would.
                let mut machine = ManuallyDrop::new(machine);
                self.profile
                    .run_profiled(&mut machine, |machine| run_to_end(machine, host))
            }
            Err(mut mistakes) => {
                mistakes.retain(|mistake| shows_warnings || !mistake.is_warning());
                Err(Failure::Rejected(sources, mistakes))
            }
        }
    }
}

pub fn run_to_end(machine: &mut Machine, mut host: Stdio) -> Result<(), Failure> {
    loop {
        let outcome = machine.run(SLICE, &mut host);
        host.flush()?;
        match outcome {
            Outcome::Finished => return status_of(machine),
            Outcome::Failed(fault) => {
                return Err(Failure::Fault(
                    fault.into(),
                    solide_debugger::trace(machine),
                ));
            }
            Outcome::OutOfBudget | Outcome::Paused | Outcome::Halted | Outcome::WaitingForInput => {
            }
        }
    }
}

/// Ends a command with the status that its program has asked for.
pub fn status_of(machine: &Machine) -> Result<(), Failure> {
    match machine.status() {
        None | Some(0) => Ok(()),
        Some(status) => Err(Failure::Status(status)),
    }
}
