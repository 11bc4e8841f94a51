//! Telling a watcher, such as a profiler, of the instructions that the safe interpreter runs.
//!
//! Those are all, unless the watcher lets quick instructions run, which are only counted.

use std::any::Any;
use std::sync::atomic::{AtomicBool, Ordering};

use super::send::Send;
use super::{Floor, Machine, dispatch};
use crate::{Address, Host, Message, Primitive, Trap, Value};

/// Follows a run, and can change nothing of it. It is not told of evaluations, and is no part of
/// a snapshot.
pub trait Watcher: Any + std::marker::Send {
    /// The machine starts on a slice or a step.
    fn resume(&mut self);

    /// The machine has ended the slice or the step.
    fn suspend(&mut self);

    /// The current instruction is about to run.
    fn instruction(&mut self, machine: &Machine);

    /// The current instruction has sent a message with this first `argument`, and a primitive is
    /// about to answer.
    fn primitive(
        &mut self,
        machine: &Machine,
        message: &Message,
        argument: Value,
        primitive: &'static Primitive,
    );

    /// The current instruction has not completed, and may be tried again.
    fn interrupt(&mut self);

    /// With an alarm, quick instructions may run, of which the watcher is not told: see
    /// [`Machine::quick_runs`]. They stop as soon as the alarm is set.
    fn alarm(&self) -> Option<&AtomicBool> {
        None
    }

    /// The alarm is set, and `last` is the instruction that has run last.
    fn alarmed(&mut self, _machine: &Machine, _last: Address) {}

    /// The task and the depth of the one frame whose quick instructions count, if not all do.
    fn counted_frame(&self) -> Option<Floor> {
        None
    }
}

impl Machine {
    /// Has a watcher follow the run from here on.
    pub fn watch(&mut self, watcher: impl Watcher) {
        self.watcher = Some(Box::new(watcher));
        self.quick_code.tally = None;
        self.adapt_to_listeners();
    }

    /// Removes the watcher.
    pub fn unwatch(&mut self) {
        if self.watcher.take().is_some() {
            self.adapt_to_listeners();
        }
    }

    /// The watcher, if there is one of this type.
    pub fn watcher<W: Watcher>(&self) -> Option<&W> {
        (self.watcher.as_deref()? as &dyn Any).downcast_ref()
    }

    /// Keeps a tally exactly while anyone listens.
    pub(super) fn adapt_to_listeners(&mut self) {
        let has_watches = !self.objects().heap.monitor.watches.is_empty();
        let quick_code = &mut self.quick_code;
        quick_code.despecialise();
        let kept = quick_code.tally.take().filter(|_| self.watcher.is_some());
        quick_code.tally =
            (self.watcher.is_some() || has_watches).then(|| kept.unwrap_or_default());
        quick_code.reset(&self.state.image.code);
    }

    /// Runs quick instructions, in the inner loop that fits the listeners.
    #[inline]
    pub(super) fn run_quickly(&mut self, deadline: u64, host: &mut dyn Host) {
        if self.quick_code.tally.is_some() && self.is_program_running() {
            self.run_for_listeners(deadline, host);
        } else {
            dispatch::run(
                &mut self.state,
                &self.quick_code,
                self.max_frames,
                deadline,
                host,
            );
        }
    }

    #[inline(never)]
    fn run_for_listeners(&mut self, deadline: u64, host: &mut dyn Host) {
        static SILENT: AtomicBool = AtomicBool::new(false);
        let watcher = self.watcher.as_deref();
        let alarm = watcher.and_then(Watcher::alarm).unwrap_or(&SILENT);
        // No program runs in frame 0.
        let counted = watcher.and_then(Watcher::counted_frame).map(|frame| {
            if frame.task == self.task() {
                frame.depth
            } else {
                0
            }
        });
        let mut tally = self.quick_code.tally.take().expect("someone listens");
        let listener = dispatch::Listener {
            tally: &mut tally,
            counts_primitives: watcher.is_some(),
            counted,
            alarm,
        };
        let last = dispatch::run_listening(
            &mut self.state,
            &self.quick_code,
            self.max_frames,
            deadline,
            host,
            listener,
        );
        self.quick_code.tally = Some(tally);
        if let Some(last) = last {
            self.heed_alarm(last);
        }
    }

    #[inline]
    fn heed_alarm(&mut self, last: Address) {
        let alarm = self.watcher.as_deref().and_then(Watcher::alarm);
        if alarm.is_some_and(|alarm| alarm.load(Ordering::Relaxed)) {
            self.notify_watcher(|watcher, machine| watcher.alarmed(machine, last));
        }
    }

    /// Counts the frame that has just begun.
    #[inline]
    pub(super) fn note_entry(&mut self) {
        let entry = self.address();
        if self.is_program_running()
            && let Some(tally) = &mut self.quick_code.tally
        {
            tally.stations[entry.index()].entries += 1;
        }
    }

    /// Whether what runs is the program, and not an evaluation.
    #[inline]
    fn is_program_running(&self) -> bool {
        self.state.floor == 0 && !self.state.has_ended
    }

    /// Does `work` between [`Watcher::resume`] and [`Watcher::suspend`].
    pub(super) fn in_watched_slice<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.notify_watcher(|watcher, _| watcher.resume());
        let done = work(self);
        if let Some(watcher) = &mut self.watcher {
            watcher.suspend();
        }
        done
    }

    #[inline]
    pub(super) fn execute_watched(&mut self, host: &mut dyn Host) -> Result<(), Trap> {
        if self.watcher.is_none() {
            return self.execute(host);
        }
        let address = self.address();
        self.notify_watcher(|watcher, machine| watcher.instruction(machine));
        let done = self.execute(host);
        if matches!(done, Ok(()) | Err(Trap::Halt)) {
            self.heed_alarm(address);
        } else {
            self.notify_watcher(|watcher, _| watcher.interrupt());
        }
        done
    }

    #[inline]
    pub(super) fn notify_primitive(
        &mut self,
        send: &Send,
        [receiver, argument]: [Value; 2],
        primitive: &'static Primitive,
    ) {
        self.notify_watcher(|watcher, machine| {
            let message = Message {
                receiver,
                site: send.site,
                above: machine.super_holder(receiver, &send.site, send.address),
            };
            watcher.primitive(machine, &message, argument, primitive);
        });
    }

    #[inline]
    pub(super) fn notify_watcher(&mut self, news: impl FnOnce(&mut dyn Watcher, &Self)) {
        if self.watcher.is_some()
            && self.is_program_running()
            && let Some(mut watcher) = self.watcher.take()
        {
            news(&mut *watcher, self);
            self.watcher = Some(watcher);
        }
    }
}
