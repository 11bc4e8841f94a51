//! One run of a program under the debugger.

mod backward;
mod forward;
mod requests;

use std::time::Duration;

use solide_engine::vm::{Fault, Input, Machine, Moment, TaskId};

use self::backward::BackwardSearch;
use self::requests::PendingRequest;
use crate::Profile;
use crate::breakpoints::{Breakpoint, Breakpoints};
use crate::console::{Piece, Saver};
use crate::inspect::change_tracker::ChangeTracker;
use crate::inspect::{Focus, Inspection, Inspector};
use crate::probe::Probe;
use crate::recording::{Recording, Timeline};
use crate::request::RequestResults;
use crate::stepping::{Goal, StepPlan};

/// A program that is stepped and inspected. Commands only say what is to happen:
/// [`Session::advance`] does the work, a slice at a time.
pub struct Session {
    recording: Recording,
    activity: Activity,
    breakpoints: Breakpoints,
    probe: Probe,
    /// Where the program last stopped, and in whose turn. After its end, that is its last moment.
    present: Moment,
    stopped_in: TaskId,
    /// Whether the program has been set going since [`Session::take_moved`] was last called.
    has_moved: bool,
    /// The exit status that the program has asked for. A status that is in the machine is an
    /// evaluation's.
    status: Option<u8>,
    shows_library: bool,
    watches: Vec<String>,
    results: RequestResults,
    change_tracker: ChangeTracker,
}

enum Activity {
    Paused(Reason),
    Running {
        plan: StepPlan,
        /// What to report when the goal is reached.
        reason: Reason,
        /// Whether the program had failed, so that the run starts by trying the failed instruction
        /// again.
        is_retry: bool,
    },
    Rewinding(Box<BackwardSearch>),
    Evaluating(Box<crate::evaluation::Evaluation>, PendingRequest),
}

/// Why a program is stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The program has not started.
    Start,
    /// A step has ended.
    Step,
    /// The program met a breakpoint on a line.
    Breakpoint,
    /// The program is at something that was sought or watched for, as this message says.
    Found(String),
    /// A breakpoint's condition has failed, as this message says.
    Trouble(String),
    /// The user has asked for a pause.
    Request,
    /// The program's next instruction fails. Going on tries the instruction again, since the cause
    /// may have been mended; if it still fails, [`Motion::Continue`](crate::Motion::Continue) ends
    /// the program.
    Fault(Fault),
    /// The program has asked for the debugger.
    Halt,
    /// The program has ended, with this error if any. Its outermost frame is still there.
    End(Option<Fault>),
}

/// How things stand after a slice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Progress {
    /// There is more to do.
    Busy,
    /// Nothing happens until there is input.
    WaitingForInput,
    /// The program can be inspected.
    Paused(Reason),
    /// The program has ended, with this error if any, and can still be inspected.
    Ended(Option<Fault>),
}

/// Settings, input and output.
impl Session {
    /// A session that is paused before the program's start.
    pub fn new(machine: Machine) -> Self {
        Self {
            present: machine.moment(),
            recording: Recording::new(machine),
            activity: Activity::Paused(Reason::Start),
            breakpoints: Breakpoints::default(),
            probe: Probe::default(),
            stopped_in: TaskId::MAIN,
            has_moved: false,
            status: None,
            shows_library: false,
            watches: Vec::new(),
            results: RequestResults::default(),
            change_tracker: ChangeTracker::default(),
        }
    }

    /// Replaces the breakpoints, at any time.
    pub fn set_breakpoints(&mut self, breakpoints: &[Breakpoint]) {
        self.breakpoints.set(breakpoints);
    }

    /// Replaces the expressions that every inspection shows the values of.
    pub fn set_watches(&mut self, expressions: Vec<String>) {
        self.watches = expressions;
    }

    /// Gives the program its arguments, before it starts.
    pub fn set_arguments(&mut self, arguments: Vec<String>) {
        self.recording.console.arguments = arguments;
    }

    /// Fixes the program's random numbers, before it starts.
    pub fn set_seed(&mut self, seed: u64) {
        self.recording.console.set_seed(seed);
    }

    /// Says how many bytes the history may take, and how long the program runs between two
    /// checkpoints at least. With no time, every slice ends with one.
    pub fn limit_history(&mut self, bytes: usize, spacing: Duration) {
        self.recording.history.limit = bytes;
        self.recording.spacing = spacing;
    }

    /// Lets the program save images.
    pub fn save_with(&mut self, saver: Saver) {
        self.recording.console.saver = Some(saver);
    }

    /// Says whether the library's frames are listed and stepped into.
    pub fn show_library(&mut self, shown: bool) {
        self.shows_library = shown;
    }

    /// Queues a line of input.
    pub fn give_input(&mut self, line: String) {
        let console = &mut self.recording.console;
        console
            .input
            .extend(console.at_end.is_none().then_some(line));
    }

    /// Says that no input follows what is queued.
    pub fn end_input(&mut self) {
        self.recording.console.at_end = Some(Input::End);
    }

    /// What there is for a console since the last call.
    pub fn take_pieces(&mut self) -> Vec<Piece> {
        self.recording.console.take()
    }

    /// Takes what there is for a console since the last call, and answers only the program's
    /// output.
    pub fn take_output(&mut self) -> String {
        self.recording.console.take_text()
    }

    /// How many bytes wait to be taken for a console.
    pub fn pending_output(&self) -> usize {
        self.recording.console.pending_size()
    }
}

/// Looking.
impl Session {
    /// The exit status that the program has asked for, if it has.
    pub fn status(&self) -> Option<u8> {
        self.status
    }

    /// What the program had done when it last stopped or first went back, if it is profiled.
    pub fn profile(&self) -> Option<Profile> {
        Profile::of(&self.recording.machine).or_else(|| self.recording.last_profile.clone())
    }

    /// Where the program has last stopped.
    pub fn timeline(&self) -> Timeline {
        self.recording.timeline(self.present)
    }

    /// The machine, to look at.
    pub fn machine(&self) -> &Machine {
        &self.recording.machine
    }

    /// Whether the program has been set going, in either direction, since the last call.
    pub fn take_moved(&mut self) -> bool {
        std::mem::take(&mut self.has_moved)
    }

    pub(crate) fn is_going_back(&self) -> bool {
        matches!(self.activity, Activity::Rewinding(_))
    }

    /// Makes the task of `focus` the task that steps. Inspecting and requests do that too.
    pub fn choose_task(&mut self, focus: &Focus) {
        let machine = &mut self.recording.machine;
        if matches!(self.activity, Activity::Paused(_))
            && !focus.task.is_some_and(|task| machine.show(task))
        {
            machine.show(self.stopped_in);
        }
    }

    /// What the panes show; `None` while the program runs. Runs no guest code but the watch expressions.
    pub fn inspect(&mut self, focus: &Focus) -> Option<Inspection> {
        self.choose_task(focus);
        let activation = self.inspector()?.chosen(focus);
        self.results.forget_watched(&mut self.recording.machine);
        let mut index = 0;
        while let Some(text) = self.watches.get(index).cloned() {
            let loads = self.recording.loads;
            let value = self
                .probe
                .evaluate(&mut self.recording, self.present, activation, &text);
            if self.recording.loads == loads {
                self.results
                    .add_watched(&mut self.recording.machine, text, value);
                index += 1;
            } else {
                // A watch expression had effects, and undoing them has taken the earlier values
                // too.
                self.choose_task(focus);
                self.results.sync_after_restore(&mut self.recording);
                index = 0;
            }
        }
        let timeline = self.timeline();
        let hits = self.breakpoints.hits();
        Some(Inspection {
            timeline,
            hits,
            ..self.inspector()?.inspect(focus)
        })
    }

    /// Evaluates what must only look. The answer is its row, which lasts until the next move or inspection.
    pub(crate) fn peek(&mut self, focus: &Focus, text: &str) -> Result<crate::Path, String> {
        self.choose_task(focus);
        let activation = self
            .inspector()
            .ok_or("the program is running")?
            .chosen(focus);
        let value = self
            .probe
            .evaluate(&mut self.recording, self.present, activation, text)?;
        let name = self.results.watched.len().to_string();
        self.results
            .add_watched(&mut self.recording.machine, name, Ok(value));
        Ok(crate::Path::of_watch(
            &self.results.watched[self.results.watched.len() - 1].key,
        ))
    }

    pub(crate) fn inspector(&mut self) -> Option<Inspector<'_>> {
        let Activity::Paused(reason) = &self.activity else {
            return None;
        };
        self.recording.machine.current()?;
        self.results.sync_after_restore(&mut self.recording);
        Some(Inspector {
            machine: &self.recording.machine,
            reason,
            shows_library: self.shows_library,
            results: &self.results,
            change_tracker: &mut self.change_tracker,
        })
    }
}

/// Doing the work.
impl Session {
    /// Pauses a running program at its next step. Cancels an evaluation, or a way back.
    pub fn pause(&mut self) {
        // Enough instructions to get out of the library, unless it loops without ever calling the
        // user's code.
        const MAX_INSTRUCTIONS: u64 = 1000;
        match std::mem::replace(&mut self.activity, Activity::Paused(Reason::Request)) {
            Activity::Running { .. } => {
                self.run(StepPlan::anywhere(Goal::NextStep), Reason::Request);
                if matches!(
                    self.advance(MAX_INSTRUCTIONS),
                    Progress::Busy | Progress::WaitingForInput
                ) {
                    self.stop(Reason::Request);
                }
            }
            Activity::Rewinding(search) => self.cancel_search(search, "cancelled"),
            Activity::Evaluating(evaluation, task) => {
                let slice = evaluation.abandon(&mut self.recording.machine, "cancelled".into());
                self.handle_evaluation_slice(slice, task);
            }
            other => self.activity = other,
        }
    }

    /// Runs for about `budget` ticks of the machine's clock, or fewer.
    pub fn advance(&mut self, budget: u64) -> Progress {
        // Checkpoints are made between slices.
        let budget = budget.clamp(1, 1 << 16);
        match std::mem::replace(&mut self.activity, Activity::Paused(Reason::Request)) {
            Activity::Running {
                plan,
                reason,
                is_retry,
            } => {
                if self.advance_forward(plan, reason, is_retry, budget) {
                    return Progress::WaitingForInput;
                }
            }
            Activity::Rewinding(search) => self.advance_search(search, budget),
            Activity::Evaluating(evaluation, task) => {
                let slice = evaluation.advance(&mut self.recording.machine, budget);
                self.handle_evaluation_slice(slice, task);
            }
            other => self.activity = other,
        }
        match &self.activity {
            Activity::Paused(Reason::End(fault)) => Progress::Ended(fault.clone()),
            Activity::Paused(reason) => Progress::Paused(reason.clone()),
            _ => Progress::Busy,
        }
    }

    /// Notes how things stand before the program moves.
    fn prepare_to_move(&mut self) {
        if let Some(mut inspector) = self.inspector() {
            inspector.remember();
        }
        self.results.forget_referrers(&mut self.recording.machine);
        self.results.forget_watched(&mut self.recording.machine);
        self.recording.machine.show(self.stopped_in);
        self.has_moved = true;
    }

    fn run(&mut self, plan: StepPlan, reason: Reason) {
        self.activity = Activity::Running {
            plan,
            reason,
            is_retry: false,
        };
    }

    fn stop(&mut self, reason: Reason) {
        self.present = self.recording.machine.moment();
        self.stopped_in = self.recording.machine.task();
        self.status = if self.recording.machine.is_finished() {
            self.recording.machine.take_status()
        } else {
            None
        };
        self.breakpoints.set_temporary(None);
        self.results.find_absent_pins(&mut self.recording);
        self.activity = Activity::Paused(if self.recording.machine.is_finished() {
            Reason::End(None)
        } else {
            reason
        });
    }
}
