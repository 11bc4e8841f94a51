//! What a debugger needs to go back in time: names for moments, trials, and watches.

use super::Machine;
use super::quick::Action;
use super::send::Send;
use super::tally::Guard;
use crate::memory::heap::PAYLOAD;
use crate::memory::monitor::TrialBoundary;
use crate::{
    Activation, Address, Home, Identity, Location, Objects, Op, Operand, Register, Shortcut,
    Snapshot, TaskId, Value, Watch, Watched, Watcher,
};

/// The point between two instructions of a run. Between two ticks a task only goes forward in its
/// frame or returns, so no two points of one run are the same moment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Moment {
    /// The logical clock.
    pub clock: u64,
    task: TaskId,
    depth: usize,
    /// The instruction's offset in its function, whose address may depend on what has been
    /// evaluated.
    offset: usize,
    has_ended: bool,
}

impl Moment {
    /// The task whose turn it is.
    pub fn task(self) -> TaskId {
        self.task
    }

    /// Whether this moment comes before another of the same run. Of two tasks in one tick, neither does.
    pub fn is_before(self, other: Self) -> bool {
        let order = |it: Self| (std::cmp::Reverse(it.depth), it.offset, it.has_ended);
        self.clock < other.clock
            || self.clock == other.clock && self.task == other.task && order(self) < order(other)
    }
}

/// A stretch in which the debugger runs code. Unless the code has effects, the program's future
/// stays as it was.
#[must_use]
pub struct Trial {
    clock: u64,
    due: u64,
    serial: u64,
}

/// One variable of one activation, at any time.
#[derive(Clone, Copy, Debug)]
pub struct VariableId {
    /// The variable's register, unless only its cell is known.
    pub register: Option<(TaskId, Home, Register)>,
    /// The variable's cell, if blocks share it.
    pub cell: Option<Identity>,
}

/// Moments.
impl Machine {
    /// The present moment. The task whose turn it is must be shown.
    pub fn moment(&self) -> Moment {
        let offset = self
            .current()
            .map_or(0, |here| self.function(here).offset(here.address));
        Moment {
            clock: self.clock(),
            task: self.task(),
            depth: self.depth(),
            offset,
            has_ended: self.state.has_ended,
        }
    }

    /// Ticks the clock for a change that the debugger has made. No task loses a part of its turn.
    pub fn tick(&mut self) {
        self.state.clock += 1;
        self.state.tasks.due = self.state.tasks.due.saturating_add(1);
    }

    /// The clock when a frame of the shown task was made. A task's first frame has none.
    pub fn birth(&self, frame: Home) -> Option<u64> {
        (frame.depth > 1 && self.is_alive(frame)).then(|| self.frame(frame.depth).stamp)
    }

    /// The object of an identity, if it is alive. It takes a walk over the heap.
    pub fn find(&self, identity: Identity) -> Option<Value> {
        let objects = Some(self.objects()).filter(|objects| objects.has_made(identity))?;
        let roots = self.state.stack.registers[..self.registers_in_use()]
            .iter()
            .copied()
            .chain(self.state.tasks.held())
            .chain([self.result()]);
        objects
            .reachable_from(roots)
            .objects
            .into_iter()
            .find(|&object| objects.identity(object) == Some(identity))
    }
}

impl Snapshot {
    /// About how many bytes the snapshot takes.
    pub fn size(&self) -> usize {
        self.state.size()
    }

    /// The number within its function of the instruction that a frame is at, if the frame is there.
    pub fn offset_in(&self, task: TaskId, frame: Home) -> Option<usize> {
        let stack = self.state.stack_of(task).filter(|stack| stack.has(frame))?;
        let next = Address::from(stack.frames[frame.depth].pc);
        let address = Address(next.0 - u32::from(frame.depth < stack.depth));
        Some(self.state.image.code.function_at(address).offset(address))
    }

    /// Whether the program had made an object by the time of the snapshot.
    pub fn has_made(&self, object: Identity) -> bool {
        self.state.image.objects.has_made(object)
    }
}

impl super::State {
    pub(super) fn size(&self) -> usize {
        self.image.objects.size() + self.stack.size(self.stack.registers.len())
    }
}

/// Trials.
impl Machine {
    /// Starts a trial. Nothing of the program itself may run until it ends.
    pub fn begin_trial(&mut self) -> Trial {
        let register = self.registers_in_use();
        let heap = &mut self.state.image.objects.heap;
        let serial = Identity::FIRST_TRIAL_SERIAL + self.trial_allocations;
        heap.monitor.trial = Some(TrialBoundary { serial, register });
        heap.monitor.has_effects = false;
        heap.monitor.is_on = true;
        Trial {
            serial: heap.replace_next_serial(serial),
            clock: self.state.clock,
            due: self.state.tasks.due,
        }
    }

    /// Whether the trial has changed anything that the program has.
    pub fn has_effects(&self) -> bool {
        self.objects().heap.monitor.has_effects
    }

    /// Ends a trial. Unless it `counts`, it has taken no time.
    pub fn end_trial(&mut self, trial: Trial, counts: bool) {
        let state = &mut self.state;
        let span = Identity::FIRST_SYMBOL_SERIAL - Identity::FIRST_TRIAL_SERIAL;
        let heap = &mut state.image.objects.heap;
        self.trial_allocations = heap
            .replace_next_serial(trial.serial)
            .checked_sub(Identity::FIRST_TRIAL_SERIAL)
            .map_or(self.trial_allocations, |made| made % span);
        heap.monitor.trial = None;
        heap.monitor.is_on = !heap.monitor.watches.is_empty();
        if !counts {
            state.clock = trial.clock;
            state.tasks.due = trial.due;
        }
    }

    /// Whether quick instructions may run, which report no writes.
    pub(super) fn can_use_fast_path(&self) -> bool {
        let monitor = &self.objects().heap.monitor;
        let allows = |watcher: &dyn Watcher| watcher.alarm().is_some();
        self.watcher.as_deref().is_none_or(allows)
            && (monitor.trial.is_none() || monitor.has_effects)
    }
}

/// Watches.
impl Machine {
    /// Makes a run pause after a write, and before a message, that one of the `watches` is for.
    pub fn set_watches(&mut self, watches: &[Watch]) {
        let monitor = &mut self.state.image.objects.heap.monitor;
        if monitor.watches != watches {
            monitor.watches = watches.into();
            monitor.is_on = !watches.is_empty();
            monitor.touched = None;
            self.written = None;
            self.adapt_to_listeners();
        }
    }

    /// The watch whose part the last instruction has written, and the moment before that
    /// instruction.
    pub fn written(&self) -> Option<(Watch, Moment)> {
        self.written
    }

    /// The watch whose object the next instruction sends a message to.
    pub fn watched_message(&self) -> Option<Watch> {
        let monitor = Some(&self.objects().heap.monitor)
            .filter(|monitor| monitor.is_on && monitor.trial.is_none())?;
        let receiver = self
            .state
            .stack
            .get(Send::at(self.address(), self.code())?.receiver);
        let wanted = Watch {
            object: self.objects().identity(receiver)?,
            event: Watched::Message,
        };
        monitor.watches.contains(&wanted).then_some(wanted)
    }

    /// Looks whether the instruction that ran at `before` has written a watched part.
    pub(super) fn note_write(&mut self, before: Moment) {
        let heap = &mut self.state.image.objects.heap;
        self.written = heap
            .take_write()
            .map(|index| (heap.monitor.watches[index], before));
    }

    /// Looks whether a quick instruction, which has run a primitive and then ended the inner loop,
    /// has written a watched part.
    pub(super) fn note_quick_write(&mut self) {
        let after = self.moment();
        self.note_write(Moment {
            offset: after.offset.saturating_sub(1),
            ..after
        });
    }
}

impl Objects {
    /// What a send that resolves to an action must check to run in its quick form. `None` if it
    /// must stay with the safe interpreter.
    pub(super) fn guard_of_send(&self, send: &Send, action: Action) -> Option<Guard> {
        let mut guard = Guard::None;
        for watch in &self.heap.monitor.watches {
            match (watch.event, action) {
                (Watched::Element(_), Action::Primitive(primitive)) => {
                    match (primitive.shortcut, send.argument) {
                        (Some(Shortcut::PutInRow), _) => return None,
                        (Some(Shortcut::AtPut), Operand::Register(index))
                            if guard == Guard::None =>
                        {
                            guard = Guard::Element {
                                first: 1,
                                array: send.receiver,
                                index,
                            }
                        }
                        _ => {}
                    }
                }
                (Watched::Message, _) => guard = Guard::Object(send.receiver),
                (
                    Watched::Field(watched),
                    Action::Write(index)
                    | Action::Extend(index, _)
                    | Action::Store(_, index)
                    | Action::StoreNew(_, index, _),
                ) if index == watched => guard = Guard::Object(send.receiver),
                (
                    Watched::Field(watched),
                    Action::WriteIn(holder, index) | Action::StoreIn(_, holder, index),
                ) if index == watched
                    && self.identity(self.constant(holder)) == Some(watch.object) =>
                {
                    return None;
                }
                _ => {}
            }
        }
        Some(guard)
    }

    /// What an instruction other than a send must check to run in its quick form.
    pub(super) fn guard_of(&self, op: &Op) -> Guard {
        let mut watched = self.heap.monitor.watches.iter().map(|watch| watch.event);
        match *op {
            Op::SetField { object, index, .. }
                if watched.any(|part| part == Watched::Field(index)) =>
            {
                Guard::Object(object)
            }
            Op::SetElement { array, index, .. } | Op::Put { array, index, .. }
                if watched.any(|part| matches!(part, Watched::Element(_))) =>
            {
                Guard::Element {
                    first: 0,
                    array,
                    index,
                }
            }
            _ => Guard::None,
        }
    }
}

/// Variables.
impl Machine {
    /// The identity of the variable at a location; `None` for a block's copy of a parameter.
    pub fn variable_id(&self, activation: Activation, location: Location) -> Option<VariableId> {
        let stack = &self.state.stack;
        let (depth, register) = match location {
            Location::Captured(_) => return None,
            Location::Register(register) => (activation.depth, register),
            Location::Cell(index) => {
                let cell = self.state.captured(activation.depth, index);
                let Some(place) = self.objects().heap.get(cell, PAYLOAD).checked_sub(1) else {
                    return Some(VariableId {
                        register: None,
                        cell: self.objects().identity(cell),
                    });
                };
                let depth = stack.frames[1..=stack.depth]
                    .partition_point(|frame| u64::from(frame.base) <= place);
                (
                    depth,
                    Register((place - u64::from(stack.frames[depth].base)) as u16),
                )
            }
        };
        let place = stack.frames[depth].base + u32::from(register.0);
        let open = stack
            .open_cells
            .binary_search_by_key(&place, |&(open, _)| open)
            .ok();
        Some(VariableId {
            register: Some((self.task(), self.frame(depth), register)),
            cell: open.and_then(|index| self.objects().identity(stack.open_cells[index].1)),
        })
    }

    /// Whether the next instruction assigns a variable, whose register in the running function is `own` if it has one.
    pub fn assigns(&self, variable: VariableId, own: impl Iterator<Item = Register>) -> bool {
        let Some(here) = self.current() else {
            return false;
        };
        let is_it = |location| {
            self.variable_id(here, location).is_some_and(|id| {
                (id.cell.is_some() && id.cell == variable.cell)
                    || (id.register.is_some() && id.register == variable.register)
            })
        };
        match self.code().op(here.address) {
            &Op::SetCell { index, .. } => is_it(Location::Cell(index)),
            op => own
                .filter(|&register| op.writes(register))
                .any(|register| is_it(Location::Register(register))),
        }
    }
}
