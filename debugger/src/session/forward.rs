//! Running forward to a goal, through the recorded past and on into what is new.

use std::time::Instant;

use solide_engine::vm::{Outcome, TaskId};

use super::{Activity, Reason, Session};
use crate::Trigger;
use crate::recording::Recording;
use crate::stepping::{Goal, Motion, StepPlan};

/// How a slice has ended.
enum SliceEnd {
    /// At the goal, or at a breakpoint that gives this reason.
    Arrived(Option<Reason>),
    Other(Outcome),
}

impl Session {
    /// Sets a paused program going. Before its start, every kind of step goes to its first step.
    pub fn resume(&mut self, motion: Motion) {
        let Some(inspector) = self.inspector() else {
            return;
        };
        let is_retry = matches!(inspector.reason, Reason::Fault(_));
        let plan = match inspector.reason {
            Reason::End(_) => return self.has_moved = true,
            Reason::Start if motion != Motion::Continue => StepPlan::anywhere(Goal::NextStep),
            _ => StepPlan::new(motion, inspector.machine, inspector.visible_activations()),
        };
        self.prepare_to_move();
        self.activity = Activity::Running {
            plan,
            reason: Reason::Step,
            is_retry,
        };
    }

    /// Continues, with one more breakpoint until the next pause.
    pub fn run_to(&mut self, trigger: Trigger) {
        self.resume(Motion::Continue);
        if matches!(self.activity, Activity::Running { .. }) {
            self.breakpoints.set_temporary(Some(trigger));
        }
    }

    /// Runs forward for a slice. Answers whether the program waits for input.
    pub(super) fn advance_forward(
        &mut self,
        mut plan: StepPlan,
        reason: Reason,
        is_retry: bool,
        budget: u64,
    ) -> bool {
        let started = Instant::now();
        self.recording
            .machine
            .set_watches(&self.breakpoints.watches());
        let (leg, has_moved) = self.run_slice(&mut plan, budget);
        let is_retry = is_retry && !has_moved;
        let is_waiting = matches!(leg, SliceEnd::Other(Outcome::WaitingForInput));
        if !matches!(leg, SliceEnd::Other(Outcome::Failed(_))) {
            self.recording
                .record(started.elapsed(), Recording::RUN_TO_CHECKPOINT_RATIO);
        }
        match leg {
            SliceEnd::Arrived(pause) => self.stop(pause.unwrap_or(reason)),
            SliceEnd::Other(Outcome::Finished) => self.stop(reason),
            SliceEnd::Other(Outcome::Halted) => {
                self.run(StepPlan::anywhere(Goal::Arrival), Reason::Halt)
            }
            SliceEnd::Other(Outcome::Failed(fault)) => {
                self.stop(Reason::Fault(fault.clone()));
                if is_retry && matches!(plan.goal, Goal::Breakpoint) {
                    self.recording.machine.end();
                    self.stopped_in = TaskId::MAIN;
                    self.activity = Activity::Paused(Reason::End(Some(fault)));
                }
            }
            SliceEnd::Other(_) => {
                self.activity = Activity::Running {
                    plan,
                    reason,
                    is_retry,
                }
            }
        }
        is_waiting
    }

    /// Runs toward the plan's goal for a slice. Answers how the slice ended, and whether any
    /// instruction was completed.
    fn run_slice(&mut self, plan: &mut StepPlan, budget: u64) -> (SliceEnd, bool) {
        let deadline = self.recording.machine.clock().saturating_add(budget);
        self.recording.pass_horizon();
        if matches!(plan.goal, Goal::Arrival)
            && plan.is_reached(&self.recording.machine, self.shows_library)
        {
            return (SliceEnd::Arrived(None), true);
        }
        for turn in 0..budget {
            // The first instruction is stepped, because it may have a trap that was just reported.
            plan.note_instruction_start(&self.recording.machine);
            let outcome = self.recording.step();
            self.recording.pass_horizon();
            if outcome != Outcome::Paused {
                return (SliceEnd::Other(outcome), turn > 0);
            }
            if self.recording.first_step.is_none()
                && StepPlan::anywhere(Goal::NextStep).is_reached(&self.recording.machine, false)
            {
                self.recording.first_step = Some(self.recording.machine.clock());
            }
            if let Some(arrival) = self.arrival(plan) {
                return (arrival, true);
            }
            let Some(run_limits) = self
                .recording
                .first_step
                .and_then(|_| plan.run_limits(&self.recording.machine))
            else {
                continue;
            };
            let traps = Vec::from_iter(
                self.breakpoints
                    .addresses(&self.recording)
                    .chain(run_limits.traps),
            );
            self.recording.machine.set_breakpoints(traps);
            let before = self.recording.machine.moment();
            match self.recording.run(
                run_limits.floor,
                deadline.saturating_sub(before.clock),
                self.recording.horizon(),
            ) {
                None => {}
                Some(Outcome::Paused | Outcome::OutOfBudget) => {
                    // New code ends a run without a look at the next instruction.
                    if self.recording.machine.moment() != before
                        && let Some(arrival) = self.arrival(plan)
                    {
                        return (arrival, true);
                    }
                }
                Some(outcome) => return (SliceEnd::Other(outcome), true),
            }
            if self.recording.machine.clock() >= deadline {
                break;
            }
        }
        (SliceEnd::Other(Outcome::OutOfBudget), true)
    }

    fn arrival(&mut self, plan: &mut StepPlan) -> Option<SliceEnd> {
        plan.handle_task_end(&self.recording.machine);
        let pause = (!plan.is_at_start(&self.recording.machine))
            .then(|| {
                self.breakpoints
                    .check(&mut self.recording, &mut self.probe, true)
            })
            .flatten();
        match plan.is_reached(&self.recording.machine, self.shows_library) {
            true => Some(SliceEnd::Arrived(
                pause.filter(|pause| *pause != Reason::Breakpoint),
            )),
            false => pause.map(|pause| SliceEnd::Arrived(Some(pause))),
        }
    }
}
