//! What a debugger needs to go back in time: names for moments, trials, and watches.

use super::Machine;
use super::quick::Action;
use super::send::Send;
use crate::memory::heap::PAYLOAD;
use crate::memory::monitor::TrialBoundary;
use crate::{
    Activation, Home, Identity, Location, Objects, Op, Register, ShapeId, Shortcut, Snapshot,
    TaskId, Value, Watch, Watched,
};

/// The point between two instructions of a run. Between two ticks a task only goes forward in its
/// frame or returns, so no two points of one run are the same moment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
        (frame.depth > 1).then(|| {
            self.clock()
                .saturating_sub((self.clock() as u32).wrapping_sub(frame.stamp).into())
        })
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
        self.watcher.is_none() && (monitor.trial.is_none() || monitor.has_effects)
    }
}

/// Watches.
impl Machine {
    /// Makes a run pause after a write, and before a message, that one of the `watches` is for.
    pub fn set_watches(&mut self, watches: &[Watch]) {
        let monitor = &mut self.state.image.objects.heap.monitor;
        if !monitor.watches.iter().map(|(watch, _)| watch).eq(watches) {
            monitor.watches = watches.iter().map(|&watch| (watch, None)).collect();
            monitor.is_on = !watches.is_empty();
            monitor.touched = None;
            self.written = None;
            self.find_watched();
            self.quick_code.reset(&self.state.image.code);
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
        monitor
            .watches
            .iter()
            .map(|&(watch, _)| watch)
            .find(|&watch| watch == wanted)
    }

    pub(super) fn find_watched(&mut self) {
        for index in 0..self.objects().heap.monitor.watches.len() {
            let object = self.find(self.objects().heap.monitor.watches[index].0.object);
            self.state.image.objects.heap.monitor.watches[index].1 =
                object.map(|object| self.objects().first_shape(object));
        }
    }

    /// Looks whether the instruction that ran at `before` has written a watched part.
    pub(super) fn note_write(&mut self, before: Moment) {
        let heap = &mut self.state.image.objects.heap;
        self.written = heap
            .take_write()
            .map(|index| (heap.monitor.watches[index].0, before));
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
    /// Whether a send that resolves to `action` for a shape must stay with the safe interpreter,
    /// because it may concern a watch.
    pub(super) fn send_needs_slow_path(&self, shape: ShapeId, action: Action) -> bool {
        self.heap.monitor.watches.iter().any(|&(watch, family)| {
            let may_be_it = family.is_none_or(|family| family == self.shapes.first(shape));
            match (watch.event, action) {
                (Watched::Message, _) => may_be_it,
                (Watched::Element(_), Action::Primitive(primitive)) => matches!(
                    primitive.shortcut,
                    Some(Shortcut::AtPut | Shortcut::PutInRow)
                ),
                (
                    Watched::Field(watched),
                    Action::Write(index)
                    | Action::Extend(index, _)
                    | Action::Store(_, index)
                    | Action::StoreNew(_, index, _),
                ) => may_be_it && index == watched,
                (
                    Watched::Field(watched),
                    Action::WriteIn(_, index) | Action::StoreIn(_, _, index),
                ) => index == watched,
                _ => false,
            }
        })
    }

    /// Whether an instruction other than a send must stay with the safe interpreter, because it may
    /// write a watched part.
    pub(super) fn op_needs_slow_path(&self, op: &Op) -> bool {
        self.heap
            .monitor
            .watches
            .iter()
            .any(|(watch, _)| match *op {
                Op::SetField { index, .. } => watch.event == Watched::Field(index),
                Op::SetElement { .. } | Op::Put { .. } => {
                    matches!(watch.event, Watched::Element(_))
                }
                _ => false,
            })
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
