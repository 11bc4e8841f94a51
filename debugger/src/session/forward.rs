//! Running forward to a goal, through the recorded past and on into what is new.

use std::time::Instant;

use solide_engine::vm::{Outcome, TaskId};

use super::{Activity, Reason, Session};
use crate::Trigger;
use crate::stepping::{Course, Goal, Motion};
use crate::tape::Tape;

/// How a slice has ended.
enum Leg {
    /// At the goal, or at a breakpoint that gives this reason.
    Arrived(Option<Reason>),
    Other(Outcome),
}

impl Session {
    /// Sets a paused program going. Before its start, every kind of step goes to its first one.
    pub fn resume(&mut self, motion: Motion) {
        let Some(inspector) = self.inspector() else {
            return;
        };
        let is_retry = matches!(inspector.reason, Reason::Fault(_));
        let course = match inspector.reason {
            Reason::End(_) => return self.has_moved = true,
            Reason::Start if motion != Motion::Continue => Course::anywhere(Goal::NextStep),
            _ => Course::new(motion, inspector.machine, inspector.visible_activations()),
        };
        self.depart();
        self.activity = Activity::Running {
            course,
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

    /// Answers whether the program waits for input.
    pub(super) fn go_forward(
        &mut self,
        mut course: Course,
        reason: Reason,
        is_retry: bool,
        budget: u64,
    ) -> bool {
        let started = Instant::now();
        self.tape.machine.set_watches(&self.breakpoints.watches());
        let (leg, has_moved) = self.travel(&mut course, budget);
        let is_retry = is_retry && !has_moved;
        let is_waiting = matches!(leg, Leg::Other(Outcome::WaitingForInput));
        if !matches!(leg, Leg::Other(Outcome::Failed(_))) {
            self.tape.record(started.elapsed(), Tape::THRIFTY);
        }
        match leg {
            Leg::Arrived(pause) => self.stop(pause.unwrap_or(reason)),
            Leg::Other(Outcome::Finished) => self.stop(reason),
            Leg::Other(Outcome::Halted) => self.run(Course::anywhere(Goal::Arrival), Reason::Halt),
            Leg::Other(Outcome::Failed(fault)) => {
                self.stop(Reason::Fault(fault.clone()));
                if is_retry && matches!(course.goal, Goal::Breakpoint) {
                    self.tape.machine.end();
                    self.stopped_in = TaskId::MAIN;
                    self.activity = Activity::Paused(Reason::End(Some(fault)));
                }
            }
            Leg::Other(_) => {
                self.activity = Activity::Running {
                    course,
                    reason,
                    is_retry,
                }
            }
        }
        is_waiting
    }

    /// Also answers whether any instruction was completed.
    fn travel(&mut self, course: &mut Course, budget: u64) -> (Leg, bool) {
        let deadline = self.tape.machine.clock().saturating_add(budget);
        self.tape.pass_horizon();
        if matches!(course.goal, Goal::Arrival)
            && course.is_reached(&self.tape.machine, self.shows_library)
        {
            return (Leg::Arrived(None), true);
        }
        for turn in 0..budget {
            // The first instruction is stepped, because it may have a trap that was just reported.
            course.set_out(&self.tape.machine);
            let outcome = self.tape.step();
            self.tape.pass_horizon();
            if outcome != Outcome::Paused {
                return (Leg::Other(outcome), turn > 0);
            }
            if self.tape.first_step.is_none()
                && Course::anywhere(Goal::NextStep).is_reached(&self.tape.machine, false)
            {
                self.tape.first_step = Some(self.tape.machine.clock());
            }
            if let Some(arrival) = self.arrival(course) {
                return (arrival, true);
            }
            let Some(stride) = self
                .tape
                .first_step
                .and_then(|_| course.stride(&self.tape.machine))
            else {
                continue;
            };
            let traps = Vec::from_iter(self.breakpoints.addresses(&self.tape).chain(stride.traps));
            self.tape.machine.set_breakpoints(traps);
            let before = self.tape.machine.moment();
            match self.tape.run(
                stride.floor,
                deadline.saturating_sub(before.clock),
                self.tape.horizon(),
            ) {
                None => {}
                Some(Outcome::Paused | Outcome::OutOfBudget) => {
                    // New code ends a run without a look at the next instruction.
                    if self.tape.machine.moment() != before
                        && let Some(arrival) = self.arrival(course)
                    {
                        return (arrival, true);
                    }
                }
                Some(outcome) => return (Leg::Other(outcome), true),
            }
            if self.tape.machine.clock() >= deadline {
                break;
            }
        }
        (Leg::Other(Outcome::OutOfBudget), true)
    }

    fn arrival(&mut self, course: &mut Course) -> Option<Leg> {
        course.outlive_task(&self.tape.machine);
        let pause = (!course.is_at_start(&self.tape.machine))
            .then(|| {
                self.breakpoints
                    .check(&mut self.tape, &mut self.probe, true)
            })
            .flatten();
        match course.is_reached(&self.tape.machine, self.shows_library) {
            true => Some(Leg::Arrived(
                pause.filter(|pause| *pause != Reason::Breakpoint),
            )),
            false => pause.map(|pause| Leg::Arrived(Some(pause))),
        }
    }
}
