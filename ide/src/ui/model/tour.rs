//! A guided tour of the debugger. It asks for one command at a time, and goes on when the user has
//! run that command, by whatever means.

use solide_debugger::StackRow;

use super::run::Runner;

const START: &str = "Step from the start";
const INTO: &str = "Step into";
pub const END: &str = "End the tour";

/// Each has the title of its command, and a text in which `{}` is that command's key.
const STEPS: &[(&str, &str)] = &[
    (
        START,
        "Press {} to start the program. It pauses before its first step.",
    ),
    (
        "Step over",
        "The marked expression runs next. Press {} to step over it. The Outliner shows the variables, with + at what has changed.",
    ),
    (
        INTO,
        "{} steps into a send that leads to a method of yours. Press it until you are in one: the Stack then shows who has called it.",
    ),
    (
        "Step back over",
        "Gone too far? {} takes a step back, and the variables go back too.",
    ),
    (
        "Delegation pane",
        "{} shows the Delegation pane: where the next send looks for its method, and where it finds it.",
    ),
    (
        "Toggle breakpoint",
        "Now choose a place to stop. Go back to the editor with {Back to the editor}, move to a later line, and press {} for a breakpoint.",
    ),
    (
        "Continue",
        "{} lets the program run on until it meets a breakpoint.",
    ),
    (
        "Evaluate…",
        "{} evaluates an expression where the program stands. Try the name of a variable.",
    ),
    (
        END,
        "That is all. {Stop} stops the program, {Command palette…} lists every command, and {} ends the tour.",
    ),
];

/// Which steps are done. They may be taken in any order.
#[derive(Default)]
pub struct Tour([bool; STEPS.len()]);

impl Tour {
    pub const LENGTH: usize = STEPS.len();

    /// The index of the first step that is not done.
    pub fn index(&self) -> usize {
        self.0
            .iter()
            .position(|is_done| !is_done)
            .unwrap_or(STEPS.len() - 1)
    }

    /// The title of the command that the user is to run next, and the text that asks for it.
    pub fn step(&self) -> (&'static str, &'static str) {
        STEPS[self.index()]
    }

    /// Notes that the command with this title is run.
    pub fn note(&mut self, title: &str) {
        // Stepping into a send is done only when it has led to a method.
        if title != INTO {
            self.finish(title);
        }
    }

    /// Ticks off the steps that the program shows to be done.
    pub fn follow(&mut self, runner: &Runner) {
        if runner.has_paused() {
            self.finish(START);
            let stack = runner
                .inspection()
                .map_or(&[][..], |inspection| &inspection.stack);
            let activations = stack
                .iter()
                .filter(|row| matches!(row, StackRow::Activation { .. }));
            if self.step().0 == INTO && activations.count() > 1 {
                self.finish(INTO);
            }
        }
    }

    fn finish(&mut self, title: &str) {
        if let Some(index) = STEPS.iter().position(|(own, _)| *own == title) {
            self.0[index] = true;
        }
    }
}
