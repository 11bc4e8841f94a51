//! `solide run`.

use clap::Args;
use solide_engine::vm::{Limits, Machine, Outcome};

use super::failure::Failure;
use super::stdio::Stdio;
use super::{Target, report};

/// A few milliseconds: that is how long output can sit in the buffer.
pub const SLICE: u64 = 1 << 18;

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    limits: LimitChoice,
    /// The program's own arguments, in a language that has them
    #[arg(last = true, value_name = "ARGS")]
    arguments: Vec<String>,
}

#[derive(Args)]
pub struct LimitChoice {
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

impl LimitChoice {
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
        let program = self.target.load()?;
        if !(self.arguments.is_empty() && program.arguments.is_empty()) {
            report::warning(&format!(
                "a {} program has no way to read its arguments",
                program.language.title()
            ));
        }
        let (host, sources) = (Stdio::reading(program.input.as_deref())?, program.sources());
        let machine = program.language.load(&sources, self.limits.limits());
        to_the_end(
            machine.map_err(|mistakes| Failure::Rejected(sources, mistakes))?,
            host,
        )
    }
}

pub fn to_the_end(mut machine: Machine, mut host: Stdio) -> Result<(), Failure> {
    loop {
        let outcome = machine.run(SLICE, &mut host);
        host.flush()?;
        match outcome {
            Outcome::Finished => return status_of(&machine),
            Outcome::Failed(fault) => {
                return Err(Failure::Fault(
                    fault.into(),
                    solide_debugger::trace(&machine),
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
