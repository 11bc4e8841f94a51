//! Evaluating in a stopped program, so that a failure leaves no trace.

use solide_engine::Source;
use solide_engine::vm::{self, Input, Machine, Outcome, Purpose, Snapshot, Subject, Value};

use crate::console::Console;

/// An evaluation under way.
pub(crate) struct Evaluation {
    before: Snapshot,
    running: vm::Evaluation,
    /// Its output is held back until it has succeeded.
    console: Console,
}

/// What is left after a slice of an evaluation.
pub(crate) enum Slice {
    Unfinished(Box<Evaluation>),
    /// The value and the output.
    Value(Value, String),
    Failed(String),
}

impl Evaluation {
    pub fn begin(machine: &mut Machine, subject: Subject, purpose: Purpose, text: &str) -> Slice {
        let before = machine.snapshot();
        match machine.begin_evaluation(subject, purpose, Source::new("<evaluation>", text)) {
            Ok(running) => {
                let at_end = Some(Input::Failed(
                    "it is the program's, and an evaluation may not take it".into(),
                ));
                Slice::Unfinished(Box::new(Self {
                    before,
                    running,
                    console: Console {
                        at_end,
                        ..Console::default()
                    },
                }))
            }
            Err(mistakes) => {
                machine.restore(before);
                Slice::Failed(with_hint(&mistakes[0].message, mistakes[0].hint.as_deref()))
            }
        }
    }

    pub fn advance(mut self: Box<Self>, machine: &mut Machine, budget: u64) -> Slice {
        machine.set_breakpoints([]);
        match machine.run_down_to(self.running.floor(), budget, &mut self.console) {
            Outcome::OutOfBudget | Outcome::Halted => Slice::Unfinished(self),
            Outcome::Paused => {
                Slice::Value(machine.end_evaluation(self.running), self.console.output)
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
        machine.restore(self.before);
        Slice::Failed(why)
    }
}

fn with_hint(message: &str, hint: Option<&str>) -> String {
    hint.map_or_else(|| message.into(), |hint| format!("{message}; {hint}"))
}
