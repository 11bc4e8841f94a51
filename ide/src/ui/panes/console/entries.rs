//! The console as a prompt on the objects of a finished run.

use std::collections::VecDeque;

use crate::ui::actions::{Actions, RunAction, Voice};
use crate::ui::model::run::Runner;

/// The lines that have been typed at the prompt and have not run yet.
#[derive(Default)]
pub struct Entries {
    /// The lines so far of an entry that is unfinished.
    begun: String,
    /// Lines that were typed while an entry was running.
    waiting: VecDeque<String>,
}

impl Entries {
    /// What stands before the line that is being typed.
    pub fn sign(&self, runner: &Runner) -> &'static str {
        signs(runner)[usize::from(!self.begun.is_empty())]
    }

    pub fn add_line(&mut self, line: String) {
        self.waiting.push_back(line);
    }

    /// Reads waiting lines until they make an entry and runs that, unless the program is busy.
    pub fn run_next(&mut self, runner: &Runner, out: &mut Actions) {
        while runner.has_ended()
            && runner.is_at_rest()
            && let Some(line) = self.waiting.pop_front()
        {
            out.say(Voice::Input, format!("{}{line}", self.sign(runner)));
            let text = std::mem::take(&mut self.begun) + &line + "\n";
            if runner
                .prompt()
                .is_some_and(|prompt| (prompt.is_unfinished)(&text))
            {
                self.begun = text;
            } else if !text.trim().is_empty() {
                return out.push(RunAction::Enter(text.trim().into()));
            }
        }
    }
}

/// The line that shows what has come of an entry.
pub fn answer(outcome: &Result<String, String>, runner: &Runner) -> (Voice, String) {
    match outcome {
        Ok(value) => (Voice::Program, format!("{}{value}", signs(runner)[2])),
        Err(why) => (Voice::Error, format!("✗ {why}")),
    }
}

/// The language's signs. Among the program's output, a value always has one.
fn signs(runner: &Runner) -> [&'static str; 3] {
    let [first, next, value] = runner
        .prompt()
        .map_or(["> ", "… ", ""], |prompt| prompt.signs);
    [first, next, if value.is_empty() { "= " } else { value }]
}
