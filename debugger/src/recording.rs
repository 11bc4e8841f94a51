//! A machine with its console and its history: a run that can be wound to any of its moments.

use std::time::{Duration, Instant};

use solide_engine::vm::{Floor, Machine, Moment, Outcome, TaskId};

use crate::Profile;
use crate::console::Console;
use crate::history::{Checkpoint, History};

/// Where a paused program stands in its history. Times are ticks of the machine's clock.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Timeline {
    /// The earliest time that can be gone back to, not counting the setting up of the library.
    pub start: u64,
    /// The present.
    pub now: u64,
    /// The latest time that has been run to.
    pub end: u64,
    /// Whether the program has been further than it is.
    pub is_past: bool,
    /// How many bytes at the end of the output are written only after the present.
    pub output_ahead: u64,
    /// How many of the lines of input that have been read are read only after the present.
    pub input_ahead: usize,
    /// How many lines of input have been given and not read yet.
    pub input_waiting: usize,
    /// The bytes that the history takes.
    pub size: usize,
}

pub(crate) struct Recording {
    pub machine: Machine,
    pub console: Console,
    pub history: History,
    /// The clock at the first step of the user's code, once the program has got there.
    pub first_step: Option<u64>,
    /// Counts the checkpoints that have been loaded. Each voids the kept values and the compiled code.
    pub loads: u64,
    /// The profile as it was before the first replay. A replay would count calls twice, so a
    /// profile ends where the first replay starts.
    pub last_profile: Option<Profile>,
    /// The running time since the last checkpoint, and what making the last checkpoint took.
    unsaved: Duration,
    cost: Duration,
    /// The least running time between checkpoints.
    pub spacing: Duration,
}

impl Recording {
    /// The running time between two checkpoints is this many times what a checkpoint takes.
    pub const RUN_TO_CHECKPOINT_RATIO: u32 = 20;

    pub fn new(machine: Machine) -> Self {
        let console = Console::new();
        let history = History::new(Checkpoint {
            moment: machine.moment(),
            snapshot: machine.snapshot(),
            cursor: console.cursor,
            edited_at: None,
        });
        Self {
            machine,
            console,
            history,
            first_step: None,
            loads: 0,
            last_profile: None,
            unsaved: Duration::ZERO,
            cost: Duration::ZERO,
            spacing: Duration::from_millis(4),
        }
    }

    pub fn timeline(&self, present: Moment) -> Timeline {
        let (output_ahead, input_ahead) = self.console.ahead();
        let frontier = self.history.frontier;
        Timeline {
            start: (self.first_step.unwrap_or(0).min(present.clock))
                .max(self.history.all()[0].moment.clock),
            now: present.clock,
            end: frontier.unwrap_or(present).clock,
            is_past: frontier.is_some(),
            output_ahead,
            input_ahead,
            input_waiting: self.console.input.len(),
            size: self.history.size(),
        }
    }

    pub fn step(&mut self) -> Outcome {
        self.machine.step(&mut self.console)
    }

    /// Runs to a trap or a floor, but into no tick from `limit` on. `None` if only steps can go on.
    pub fn run(&mut self, floor: Floor, budget: u64, limit: u64) -> Option<Outcome> {
        let room = limit.saturating_sub(self.machine.clock() + 1);
        (room > 0).then(|| {
            self.machine
                .run_down_to(floor, budget.min(room), &mut self.console)
        })
    }

    /// Notes that the machine has run for a time, and makes a checkpoint if the time since the last
    /// has come to `ratio` times what a checkpoint takes.
    pub fn record(&mut self, ran: Duration, ratio: u32) {
        self.unsaved += ran;
        let is_due = self.unsaved >= self.spacing.max(self.cost * ratio) || self.spacing.is_zero();
        if is_due && !self.machine.is_finished() && self.machine.size() <= self.history.limit / 3 {
            self.save(None);
        }
    }

    /// Notes that the machine has run for a time on the way to the tick `goal`, and makes
    /// checkpoints as they fall due. One is made shortly before the goal, for the next steps back.
    pub fn record_before(&mut self, goal: u64, ticks: u64, ran: Duration) {
        let left =
            ran.mul_f64(goal.saturating_sub(self.machine.clock()) as f64 / ticks.max(1) as f64);
        self.record(
            ran,
            if left < self.cost / 4 + ran {
                1
            } else {
                Self::RUN_TO_CHECKPOINT_RATIO
            },
        );
    }

    fn save(&mut self, edited_at: Option<Moment>) {
        let started = Instant::now();
        self.history.add(Checkpoint {
            moment: self.machine.moment(),
            snapshot: self.machine.snapshot(),
            cursor: self.console.cursor,
            edited_at,
        });
        self.unsaved = Duration::ZERO;
        self.cost = started.elapsed();
    }

    /// Goes to a checkpoint. The history must know its frontier.
    pub fn load(&mut self, index: usize) {
        self.last_profile = Profile::of(&self.machine).or(self.last_profile.take());
        self.machine.unwatch();
        let checkpoint = &self.history.all()[index];
        self.machine.restore(&checkpoint.snapshot);
        self.console.cursor = checkpoint.cursor;
        self.unsaved = Duration::ZERO;
        self.loads += 1;
    }

    /// Replays toward a moment that lies before the next edit. Answers whether the machine is
    /// there.
    pub fn approach(&mut self, goal: Moment, budget: u64) -> bool {
        self.machine.set_breakpoints([]);
        let deadline = self.machine.clock().saturating_add(budget);
        for _ in 0..budget {
            let clock = self.machine.clock();
            if clock >= goal.clock && (clock > goal.clock || self.machine.moment() == goal)
                || !can_continue(&self.step())
            {
                return true;
            }
            match self.run(
                Floor::default(),
                deadline.saturating_sub(self.machine.clock()),
                goal.clock,
            ) {
                Some(Outcome::OutOfBudget) if self.machine.clock() >= deadline => return false,
                Some(outcome) if !can_continue(&outcome) => return true,
                _ => {}
            }
        }
        false
    }

    /// Takes back what has been done to the machine since it came to the `present` moment.
    pub fn undo(&mut self, present: Moment) {
        let frontier = self
            .history
            .frontier
            .replace(self.history.frontier.unwrap_or(present));
        self.load(self.history.before(present.clock));
        while !self.approach(present, 1 << 20) {}
        self.history.frontier = frontier;
    }

    /// The tick at which a run forward must slow down to single steps.
    pub fn horizon(&self) -> u64 {
        self.history
            .horizon(self.machine.clock())
            .map_or(u64::MAX, |(moment, _)| moment.clock)
    }

    /// At the moment of an edit, makes the edit again; at the frontier, notes that the replay is
    /// over.
    pub fn pass_horizon(&mut self) {
        while let Some((moment, next)) = self.history.horizon(self.machine.clock())
            && self.machine.clock() >= moment.clock
            && (self.machine.clock() > moment.clock || self.machine.moment() == moment)
        {
            match next {
                Some(index) => self.load(index),
                None => self.history.frontier = None,
            }
        }
    }

    pub fn discard_future(&mut self, present: Moment) {
        self.history.truncate(present);
        self.console.discard_future();
    }

    /// Makes the edit that was done at a moment, in the turn of a task, a part of the history.
    /// Answers the moment after it.
    pub fn commit_edit(&mut self, before: Moment, turn: TaskId) -> Moment {
        let shown = self.machine.task();
        self.machine.show(turn);
        self.machine.tick();
        self.save(Some(before));
        let after = self.machine.moment();
        self.machine.show(shown);
        after
    }
}

/// Whether a replay can go on after this outcome.
pub(crate) fn can_continue(outcome: &Outcome) -> bool {
    matches!(
        outcome,
        Outcome::Paused | Outcome::Halted | Outcome::OutOfBudget
    )
}
