//! One run of a program under the debugger.

use solide_engine::vm::{Activation, Address, Fault, Input, Machine, Outcome};

use crate::breakpoints::{self, Breakpoint};
use crate::console::Console;
use crate::evaluation::{Evaluated, Evaluation, Slice};
use crate::inspect::memory::Memory;
use crate::inspect::{Focus, Inspection, Inspector};
use crate::stepping::{Goal, Motion};

/// A program that is stepped and inspected. Commands only say what is to happen:
/// [`Session::advance`] does the work, a slice at a time.
pub struct Session {
    machine: Machine,
    console: Console,
    activity: Activity,
    breakpoints: Vec<Address>,
    shows_library: bool,
    evaluated: Vec<Evaluated>,
    memory: Memory,
}

enum Activity {
    Paused(Reason),
    Running {
        goal: Goal,
        /// What to report when the goal is reached.
        reason: Reason,
        /// The program had failed, and its first instruction is that one again.
        is_retry: bool,
    },
    Evaluating {
        evaluation: Box<Evaluation>,
        text: String,
        reason: Reason,
    },
    Ended(Option<Fault>),
}

/// Why a program is paused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    /// It has not started.
    Start,
    /// A step has ended.
    Step,
    /// It met a breakpoint.
    Breakpoint,
    /// It was asked to.
    Request,
    /// Its next instruction fails. Going on tries that again, since an evaluation may have mended
    /// the cause; if it still fails, [`Motion::Continue`] ends the program.
    Fault(Fault),
}

/// How things stand after a slice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Progress {
    /// There is more to do.
    Busy,
    /// Nothing happens until there is input.
    WaitingForInput,
    /// It can be inspected.
    Paused(Reason),
    /// It has ended, with this error if any.
    Ended(Option<Fault>),
}

/// Commands.
impl Session {
    /// How many evaluations stay in the outline.
    const REMEMBERED_EVALUATIONS: usize = 20;

    /// A session that is paused before the program's start.
    pub fn new(machine: Machine) -> Self {
        Self {
            machine,
            console: Console::default(),
            activity: Activity::Paused(Reason::Start),
            breakpoints: Vec::new(),
            shows_library: false,
            evaluated: Vec::new(),
            memory: Memory::default(),
        }
    }

    /// Replaces the breakpoints, at any time.
    pub fn set_breakpoints(&mut self, breakpoints: &[Breakpoint]) {
        self.breakpoints = breakpoints::addresses(self.machine.code(), breakpoints);
    }

    /// Says whether the library's frames are listed and stepped into.
    pub fn show_library(&mut self, shown: bool) {
        self.shows_library = shown;
    }

    /// Queues a line of input.
    pub fn give_input(&mut self, line: String) {
        self.console.input.push_back(line);
    }

    /// Says that no input follows what is queued.
    pub fn end_input(&mut self) {
        self.console.at_end = Some(Input::End);
    }

    /// The output since the last call.
    pub fn take_output(&mut self) -> String {
        std::mem::take(&mut self.console.output)
    }

    /// How many bytes [`Session::take_output`] would give.
    pub fn pending_output(&self) -> usize {
        self.console.output.len()
    }

    /// Sets a paused program going. Before its start, every kind of step goes to its first one.
    pub fn resume(&mut self, motion: Motion) {
        let Some(mut inspector) = self.inspector() else {
            return;
        };
        let is_retry = matches!(inspector.reason, Reason::Fault(_));
        let goal = match inspector.reason {
            Reason::Start if motion != Motion::Continue => Goal::NextStep,
            _ => Goal::new(motion, inspector.machine, inspector.visible_activations()),
        };
        inspector.remember();
        self.activity = Activity::Running {
            goal,
            reason: Reason::Step,
            is_retry,
        };
    }

    /// Pauses a running program at its next step, or cancels an evaluation.
    pub fn pause(&mut self) {
        // Enough to get out of the library, unless it loops without ever calling the user's code.
        const MOST_INSTRUCTIONS: u64 = 1000;
        match std::mem::replace(&mut self.activity, Activity::Ended(None)) {
            Activity::Running { .. } => {
                self.activity = Activity::Running {
                    goal: Goal::NextStep,
                    reason: Reason::Request,
                    is_retry: false,
                };
                if matches!(
                    self.advance(MOST_INSTRUCTIONS),
                    Progress::Busy | Progress::WaitingForInput
                ) {
                    self.activity = Activity::Paused(Reason::Request);
                }
            }
            Activity::Evaluating {
                evaluation,
                text,
                reason,
            } => {
                let slice = evaluation.abandon(&mut self.machine, "cancelled".into());
                self.settle(slice, text, reason);
            }
            other => self.activity = other,
        }
    }

    /// Starts to evaluate `text` in the activation that `focus` chooses. The result joins the outline.
    pub fn evaluate(&mut self, focus: &Focus, text: &str) {
        let Some(inspector) = self.inspector() else {
            return;
        };
        let (activation, reason) = (inspector.chosen(focus), inspector.reason.clone());
        let slice = Evaluation::begin(&mut self.machine, activation, text);
        self.settle(slice, text.into(), reason);
    }

    /// What the panes show; `None` unless the program is paused. Runs no guest code.
    pub fn inspect(&mut self, focus: &Focus) -> Option<Inspection> {
        Some(self.inspector()?.inspect(focus))
    }

    fn inspector(&mut self) -> Option<Inspector<'_>> {
        let Activity::Paused(reason) = &self.activity else {
            return None;
        };
        Some(Inspector {
            machine: &self.machine,
            reason,
            shows_library: self.shows_library,
            evaluated: &self.evaluated,
            memory: &mut self.memory,
        })
    }
}

/// Doing the work.
impl Session {
    /// Runs for about `budget` ticks of the machine's clock.
    pub fn advance(&mut self, budget: u64) -> Progress {
        match std::mem::replace(&mut self.activity, Activity::Ended(None)) {
            Activity::Running {
                goal,
                reason,
                is_retry,
            } => {
                let (outcome, has_moved) = self.travel(&goal, budget);
                let is_retry = is_retry && !has_moved;
                let is_waiting = outcome == Outcome::WaitingForInput;
                self.activity = match outcome {
                    Outcome::Finished => Activity::Ended(None),
                    Outcome::Failed(fault) if is_retry && matches!(goal, Goal::Breakpoint) => {
                        Activity::Ended(Some(fault))
                    }
                    Outcome::Failed(fault) => Activity::Paused(Reason::Fault(fault)),
                    Outcome::Paused if self.has_reached(&goal) => Activity::Paused(reason),
                    Outcome::Paused => Activity::Paused(Reason::Breakpoint),
                    Outcome::OutOfBudget | Outcome::WaitingForInput => Activity::Running {
                        goal,
                        reason,
                        is_retry,
                    },
                };
                if is_waiting {
                    return Progress::WaitingForInput;
                }
            }
            Activity::Evaluating {
                evaluation,
                text,
                reason,
            } => {
                let slice = evaluation.advance(&mut self.machine, budget);
                self.settle(slice, text, reason);
            }
            other => self.activity = other,
        }
        match &self.activity {
            Activity::Paused(reason) => Progress::Paused(reason.clone()),
            Activity::Running { .. } | Activity::Evaluating { .. } => Progress::Busy,
            Activity::Ended(fault) => Progress::Ended(fault.clone()),
        }
    }

    /// Runs toward a goal. `Paused` means the goal or a breakpoint. Also answers whether any
    /// instruction was completed.
    fn travel(&mut self, goal: &Goal, budget: u64) -> (Outcome, bool) {
        let deadline = self.machine.clock().saturating_add(budget);
        for turn in 0..budget {
            // The first instruction is stepped, because it may have a trap that was just reported.
            let outcome = self.machine.step(&mut self.console);
            if outcome != Outcome::Paused || self.must_pause(goal) {
                return (outcome, turn > 0);
            }
            if let Some(stride) = goal.stride(&self.machine) {
                self.machine
                    .set_breakpoints(self.breakpoints.iter().copied().chain(stride.traps));
                let left = deadline.saturating_sub(self.machine.clock());
                let outcome = self
                    .machine
                    .run_down_to(stride.floor, left, &mut self.console);
                if outcome != Outcome::Paused || self.must_pause(goal) {
                    return (outcome, true);
                }
            }
        }
        (Outcome::OutOfBudget, budget > 0)
    }

    fn must_pause(&self, goal: &Goal) -> bool {
        let is_breakpoint =
            |here: Activation| self.breakpoints.binary_search(&here.address).is_ok();
        self.has_reached(goal) || self.machine.current().is_some_and(is_breakpoint)
    }

    fn has_reached(&self, goal: &Goal) -> bool {
        self.machine
            .current()
            .is_some_and(|here| goal.is_reached(&self.machine, here, self.shows_library))
    }

    fn settle(&mut self, slice: Slice, text: String, reason: Reason) {
        let value = match slice {
            Slice::Unfinished(evaluation) => {
                return self.activity = Activity::Evaluating {
                    evaluation,
                    text,
                    reason,
                };
            }
            Slice::Failed(why) => Err(why),
            Slice::Value(value, output) => {
                self.console.output += &output;
                Ok(value)
            }
        };
        let number = self.evaluated.last().map_or(1, |last| last.number + 1);
        self.evaluated.push(Evaluated {
            number,
            text,
            value,
        });
        if self.evaluated.len() > Self::REMEMBERED_EVALUATIONS {
            self.evaluated.remove(0);
        }
        self.activity = Activity::Paused(reason);
    }
}
