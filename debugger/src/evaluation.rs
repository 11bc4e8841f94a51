//! Evaluating in a stopped program, so that a failure leaves no trace.

use solide_engine::Source;
use solide_engine::vm::{self, Host, Input, Machine, Outcome, Purpose, Snapshot, Subject, Value};

use crate::console::Console;

/// An evaluation under way.
pub(crate) struct Evaluation {
    running: vm::Evaluation,
    effects: Effects,
}

/// What an evaluation has done, while it can still be taken back.
pub(crate) struct Effects {
    before: Snapshot,
    host: BufferedHost,
}

/// The host of an evaluation, which holds its output back.
pub(crate) struct BufferedHost {
    console: Console,
    /// An image that is yet to be written, and its path.
    image: Option<(String, Vec<u8>)>,
}

/// What is left after a slice of an evaluation.
pub(crate) enum Slice {
    Unfinished(Box<Evaluation>),
    Value(Value, Box<Effects>),
    Failed(String),
}

impl Evaluation {
    pub fn begin(
        machine: &mut Machine,
        subject: Subject,
        purpose: Purpose,
        text: &str,
        console: &Console,
    ) -> Slice {
        let before = machine.snapshot();
        match machine.begin_evaluation(subject, purpose, Source::new("<evaluation>", text)) {
            Ok(running) => Slice::Unfinished(Box::new(Self {
                running,
                effects: Effects {
                    before,
                    host: BufferedHost::new(console),
                },
            })),
            Err(mistakes) => {
                machine.restore(before);
                Slice::Failed(with_hint(&mistakes[0].message, mistakes[0].hint.as_deref()))
            }
        }
    }

    pub fn advance(mut self: Box<Self>, machine: &mut Machine, budget: u64) -> Slice {
        machine.set_breakpoints([]);
        match machine.run_down_to(self.running.floor(), budget, &mut self.effects.host) {
            Outcome::OutOfBudget | Outcome::Halted => Slice::Unfinished(self),
            Outcome::Paused => {
                Slice::Value(machine.end_evaluation(self.running), self.effects.into())
            }
            Outcome::Failed(fault) => {
                self.abandon(machine, with_hint(&fault.message, fault.hint.as_deref()))
            }
            Outcome::Finished | Outcome::WaitingForInput => {
                unreachable!("it has frames below it, and no input")
            }
        }
    }

    pub fn abandon(self, machine: &mut Machine, why: String) -> Slice {
        machine.restore(self.effects.before);
        Slice::Failed(why)
    }
}

impl Effects {
    /// Whether there is output or an image.
    pub fn has_external_effects(&self) -> bool {
        self.host.console.pending_size() > 0 || self.host.image.is_some()
    }

    /// Passes on the output and saves the image. If the image cannot be saved, undoes the
    /// evaluation.
    pub fn commit(mut self, machine: &mut Machine, console: &mut Console) -> Result<(), String> {
        if let Some((path, image)) = self.host.image.take()
            && let Err(why) = console.save(&path, &image)
        {
            self.undo(machine);
            return Err(format!("the image {path} cannot be saved: {why}"));
        }
        console.write(&self.host.console.take_text())
    }

    pub fn undo(self, machine: &mut Machine) {
        machine.restore(self.before);
    }
}

impl BufferedHost {
    pub fn new(console: &Console) -> Self {
        Self {
            console: console.scratch_copy(),
            image: None,
        }
    }
}

impl Host for BufferedHost {
    fn write(&mut self, text: &str) -> Result<(), String> {
        self.console.write(text)
    }

    fn read_line(&mut self, _: usize) -> Input {
        Input::Failed("it is the program's, and an evaluation may not take it".into())
    }

    fn arguments(&mut self) -> Vec<String> {
        self.console.arguments()
    }

    fn seed(&mut self) -> u64 {
        self.console.seed()
    }

    /// Holds an image back. Only one file is allowed, because the first of two could not be taken
    /// back if the second failed.
    fn save(&mut self, path: &str, image: &[u8]) -> Result<(), String> {
        if self.image.as_ref().is_some_and(|(other, _)| other != path) {
            return Err("an evaluation can save only one".into());
        }
        self.image = Some((path.into(), image.into()));
        Ok(())
    }
}

pub(crate) fn with_hint(message: &str, hint: Option<&str>) -> String {
    hint.map_or_else(|| message.into(), |hint| format!("{message}; {hint}"))
}
