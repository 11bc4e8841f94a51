//! One run of a program under the debugger.

use solide_engine::vm::{Fault, Input, Machine, Outcome, TaskId};

use crate::breakpoints::{Breakpoint, Breakpoints};
use crate::console::{Console, Saver};
use crate::evaluation::{Evaluation, Slice};
use crate::inspect::memory::Memory;
use crate::inspect::{Focus, Inspection, Inspector};
use crate::request::{Desk, Errand, Reply, Request};
use crate::stepping::{Course, Goal, Motion};

/// A program that is stepped and inspected. Commands only say what is to happen:
/// [`Session::advance`] does the work, a slice at a time.
pub struct Session {
    machine: Machine,
    console: Console,
    /// The exit status that the program has asked for. One that is in the machine is an evaluation's.
    status: Option<u8>,
    activity: Activity,
    breakpoints: Breakpoints,
    /// The task that the program last stopped in.
    stopped_in: TaskId,
    shows_library: bool,
    desk: Desk,
    memory: Memory,
}

enum Activity {
    Paused(Reason),
    Running {
        course: Course,
        /// What to report when the goal is reached.
        reason: Reason,
        /// The program had failed, and its first instruction is that one again.
        is_retry: bool,
    },
    Evaluating {
        evaluation: Box<Evaluation>,
        errand: Errand,
        reason: Reason,
    },
}

/// Why a program is stopped.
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
    /// It has asked for the debugger.
    Halt,
    /// It has ended, with this error if any. Its outermost frame is still there.
    End(Option<Fault>),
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
    /// It has ended, with this error if any, and can still be inspected.
    Ended(Option<Fault>),
}

/// Commands.
impl Session {
    /// A session that is paused before the program's start.
    pub fn new(machine: Machine) -> Self {
        Self {
            machine,
            console: Console::new(),
            status: None,
            activity: Activity::Paused(Reason::Start),
            breakpoints: Breakpoints::default(),
            stopped_in: TaskId::MAIN,
            shows_library: false,
            desk: Desk::default(),
            memory: Memory::default(),
        }
    }

    /// Replaces the breakpoints, at any time.
    pub fn set_breakpoints(&mut self, breakpoints: &[Breakpoint]) {
        self.breakpoints = Breakpoints::new(breakpoints);
    }

    /// Gives the program its arguments, before it starts.
    pub fn set_arguments(&mut self, arguments: Vec<String>) {
        self.console.arguments = arguments;
    }

    /// Lets the program save images.
    pub fn save_with(&mut self, saver: Saver) {
        self.console.saver = Some(saver);
    }

    /// The exit status that the program has asked for, if it has.
    pub fn status(&self) -> Option<u8> {
        self.status
    }

    /// What the program has done so far, if its machine keeps a profile.
    pub fn profile(&self) -> Option<crate::Profile> {
        crate::Profile::of(&self.machine)
    }

    /// Makes the task of `focus` the one that steps. Inspecting and requests do that too.
    pub fn choose_task(&mut self, focus: &Focus) {
        if matches!(self.activity, Activity::Paused(_))
            && !focus.task.is_some_and(|task| self.machine.show(task))
        {
            self.machine.show(self.stopped_in);
        }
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
        let course = match inspector.reason {
            Reason::End(_) => return,
            Reason::Start if motion != Motion::Continue => Course::anywhere(Goal::NextStep),
            _ => Course::new(motion, inspector.machine, inspector.visible_activations()),
        };
        inspector.remember();
        self.desk.forget_referrers(&mut self.machine);
        self.activity = Activity::Running {
            course,
            reason: Reason::Step,
            is_retry,
        };
    }

    /// Pauses a running program at its next step, or cancels an evaluation.
    pub fn pause(&mut self) {
        // Enough to get out of the library, unless it loops without ever calling the user's code.
        const MOST_INSTRUCTIONS: u64 = 1000;
        match std::mem::replace(&mut self.activity, Activity::Paused(Reason::Request)) {
            Activity::Running { .. } => {
                self.activity = Activity::Running {
                    course: Course::anywhere(Goal::NextStep),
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
                errand,
                reason,
            } => {
                let slice = evaluation.abandon(&mut self.machine, "cancelled".into());
                self.settle(slice, errand, reason);
            }
            other => self.activity = other,
        }
    }

    /// Starts on a request to a program that is paused or has ended. Its paths and its frame are
    /// those of `focus`. When the session is no longer busy, there is a reply.
    pub fn request(&mut self, focus: &Focus, request: Request) {
        self.choose_task(focus);
        let Some(mut inspector) = self.inspector() else {
            return self.desk.refuse("the program is running");
        };
        let (activation, reason) = (inspector.chosen(focus), inspector.reason.clone());
        let row = request
            .path()
            .and_then(|path| inspector.locate(focus, path));
        let label = row
            .and_then(|row| row.value)
            .map(|value| inspector.label(value));
        if let Some((slice, errand)) = self.desk.begin(
            &mut self.machine,
            request,
            activation,
            row,
            label,
            &self.console,
        ) {
            self.settle(slice, errand, reason);
        }
    }

    /// What has come of the last request, once.
    pub fn take_reply(&mut self) -> Option<Reply> {
        let (outcome, row) = self.desk.take_outcome()?;
        let outcome = outcome.map(|(text, value)| match value.zip(self.inspector()) {
            Some(([value, ty], mut inspector)) => text + &inspector.label_as(value, ty),
            None => text,
        });
        Some(Reply {
            outcome,
            row,
            status: self.machine.take_status(),
        })
    }

    /// What the panes show; `None` while the program runs. Runs no guest code.
    pub fn inspect(&mut self, focus: &Focus) -> Option<Inspection> {
        self.choose_task(focus);
        Some(self.inspector()?.inspect(focus))
    }

    fn inspector(&mut self) -> Option<Inspector<'_>> {
        let Activity::Paused(reason) = &self.activity else {
            return None;
        };
        self.machine.current()?;
        Some(Inspector {
            machine: &self.machine,
            reason,
            shows_library: self.shows_library,
            desk: &self.desk,
            memory: &mut self.memory,
        })
    }
}

/// Doing the work.
impl Session {
    /// Runs for about `budget` ticks of the machine's clock.
    pub fn advance(&mut self, budget: u64) -> Progress {
        match std::mem::replace(&mut self.activity, Activity::Paused(Reason::Request)) {
            Activity::Running {
                mut course,
                reason,
                is_retry,
            } => {
                let (outcome, has_moved) = self.travel(&mut course, budget);
                self.stopped_in = self.machine.task();
                let is_retry = is_retry && !has_moved;
                let is_waiting = outcome == Outcome::WaitingForInput;
                self.activity = match outcome {
                    Outcome::Finished => {
                        self.status = self.machine.take_status();
                        Activity::Paused(Reason::End(None))
                    }
                    Outcome::Halted => Activity::Running {
                        course: Course::anywhere(Goal::Arrival),
                        reason: Reason::Halt,
                        is_retry,
                    },
                    Outcome::Failed(fault)
                        if is_retry && matches!(course.goal, Goal::Breakpoint) =>
                    {
                        self.machine.end();
                        Activity::Paused(Reason::End(Some(fault)))
                    }
                    Outcome::Failed(fault) => Activity::Paused(Reason::Fault(fault)),
                    Outcome::Paused if self.has_reached(&course) => Activity::Paused(reason),
                    Outcome::Paused => Activity::Paused(Reason::Breakpoint),
                    Outcome::OutOfBudget | Outcome::WaitingForInput => Activity::Running {
                        course,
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
                errand,
                reason,
            } => {
                let slice = evaluation.advance(&mut self.machine, budget);
                self.settle(slice, errand, reason);
            }
            other => self.activity = other,
        }
        match &self.activity {
            Activity::Paused(Reason::End(fault)) => Progress::Ended(fault.clone()),
            Activity::Paused(reason) => Progress::Paused(reason.clone()),
            Activity::Running { .. } | Activity::Evaluating { .. } => Progress::Busy,
        }
    }

    /// Runs toward a goal. `Paused` means the goal or a breakpoint. Also answers whether any
    /// instruction was completed.
    fn travel(&mut self, course: &mut Course, budget: u64) -> (Outcome, bool) {
        let deadline = self.machine.clock().saturating_add(budget);
        if matches!(course.goal, Goal::Arrival) && self.has_reached(course) {
            return (Outcome::Paused, true);
        }
        for turn in 0..budget {
            // The first instruction is stepped, because it may have a trap that was just reported.
            course.set_out(&self.machine);
            let outcome = self.machine.step(&mut self.console);
            if outcome != Outcome::Paused || self.must_pause(course) {
                return (outcome, turn > 0);
            }
            if let Some(stride) = course.stride(&self.machine) {
                let breakpoints = self.breakpoints.addresses(self.machine.code());
                self.machine
                    .set_breakpoints(breakpoints.iter().copied().chain(stride.traps));
                let left = deadline.saturating_sub(self.machine.clock());
                match self
                    .machine
                    .run_down_to(stride.floor, left, &mut self.console)
                {
                    // New code ends a run without a look at the next instruction.
                    Outcome::Paused | Outcome::OutOfBudget if self.must_pause(course) => {
                        return (Outcome::Paused, true);
                    }
                    Outcome::Paused => {}
                    outcome => return (outcome, true),
                }
            }
        }
        (Outcome::OutOfBudget, budget > 0)
    }

    fn must_pause(&mut self, course: &mut Course) -> bool {
        course.outlive_task(&self.machine);
        let breakpoints = self.breakpoints.addresses(self.machine.code());
        let is_breakpoint = (self.machine.current())
            .is_some_and(|here| breakpoints.binary_search(&here.address).is_ok());
        self.has_reached(course) || (is_breakpoint && !course.is_at_start(&self.machine))
    }

    fn has_reached(&self, course: &Course) -> bool {
        course.is_reached(&self.machine, self.shows_library)
    }

    fn settle(&mut self, slice: Slice, errand: Errand, reason: Reason) {
        let value = match slice {
            Slice::Unfinished(evaluation) => {
                return self.activity = Activity::Evaluating {
                    evaluation,
                    errand,
                    reason,
                };
            }
            Slice::Failed(why) => Err(why),
            Slice::Value(value, effects) => {
                let value = errand.admit(&mut self.machine, value);
                effects.conclude(value, &mut self.machine, &mut self.console)
            }
        };
        self.breakpoints.forget_addresses();
        self.desk.finish(&mut self.machine, errand, value);
        self.activity = Activity::Paused(reason);
    }
}
