//! Telling a watcher, such as a profiler, of every instruction.
//!
//! A watched machine stays in the safe interpreter, so the inner loop knows nothing of this.

use std::any::Any;

use super::Machine;
use super::send::Send;
use crate::{Host, Message, Primitive, Trap, Value};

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
}

impl Machine {
    /// Has a watcher follow the run from here on.
    pub fn watch(&mut self, watcher: impl Watcher) {
        self.watcher = Some(Box::new(watcher));
    }

    /// Removes the watcher.
    pub fn unwatch(&mut self) {
        self.watcher = None;
    }

    /// The watcher, if there is one of this type.
    pub fn watcher<W: Watcher>(&self) -> Option<&W> {
        (self.watcher.as_deref()? as &dyn Any).downcast_ref()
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
        self.notify_watcher(|watcher, machine| watcher.instruction(machine));
        let done = self.execute(host);
        if !matches!(done, Ok(()) | Err(Trap::Halt)) {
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
    fn notify_watcher(&mut self, news: impl FnOnce(&mut dyn Watcher, &Self)) {
        let is_program = |state: &super::State| state.floor == 0 && !state.has_ended;
        if let Some(mut watcher) = self.watcher.take_if(|_| is_program(&self.state)) {
            news(&mut *watcher, self);
            self.watcher = Some(watcher);
        }
    }
}
