//! The machine: its state, and running it in slices.
//!
//! Two interpreters share that state. [`execute`] is the definition: safe code that can do any one
//! instruction. [`dispatch`] runs [`quick`] instructions, the common cases that `execute` has seen
//! and specialised, and hands back whatever it cannot do at once.

pub(crate) mod activation;
mod condition;
mod coverage;
mod dispatch;
pub(crate) mod evaluation;
mod execute;
pub(crate) mod mend;
pub(crate) mod moment;
pub(crate) mod quick;
mod quick_code;
pub(crate) mod referrers;
mod resolve;
mod send;
mod stack;
mod tally;
pub(crate) mod tasks;
mod transfer;
pub(crate) mod watch;

use std::sync::Arc;

use self::coverage::Coverage;
use self::quick::Pc;
use self::quick_code::QuickCode;
use self::stack::{Frame, Stack};
use self::tasks::Tasks;
use crate::{
    Address, Breach, Code, Fault, FunctionId, Host, Image, Objects, Runtime, TaskId, Trap, Value,
};

/// A program that runs, pauses and resumes.
pub struct Machine {
    state: State,
    /// The quick instructions, which are derived from the state's code and are no part of a
    /// snapshot.
    quick_code: QuickCode,
    coverage: Coverage,
    max_frames: usize,
    /// How many objects trials have made.
    trial_allocations: u64,
    written: Option<(crate::Watch, moment::Moment)>,
    watcher: Option<Box<dyn watch::Watcher>>,
}

/// Everything that a program's future depends on, besides the host.
#[derive(Clone)]
struct State {
    image: Image,
    /// The stack of the task that is shown.
    stack: Stack,
    tasks: Tasks,
    /// The register RES.
    result: Value,
    /// Counts calls and backward jumps.
    clock: u64,
    runtime: Arc<dyn Runtime>,
    /// Whether the program has ended, and its outermost frame is left for the debugger.
    has_ended: bool,
    /// The exit status that the program has asked for.
    status: Option<u8>,
    /// During an evaluation, how many frames the stopped program has; otherwise 0.
    floor: usize,
}

/// A machine's whole state at one moment.
#[derive(Clone)]
pub struct Snapshot {
    /// The state without the words of its heap, which are kept apart.
    state: State,
    words: Vec<u64>,
    max_frames: usize,
}

/// How far a run may go: until it is a certain task's turn, and that task has only so many frames.
#[derive(Clone, Copy, Debug, Default)]
pub struct Floor {
    /// The task to watch. The run also stops if this task ends or fails.
    pub task: TaskId,
    /// The number of frames at which the run stops.
    pub depth: usize,
}

/// How much a program may use.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Activations on the stack.
    pub depth: usize,
    /// Bytes of objects and frames, up to [`Limits::MOST_MEMORY`].
    pub memory: usize,
    /// Collects after every allocation, to expose a reference that the collector misses.
    pub stress_collector: bool,
    /// Nothing will inspect the program or evaluate in it, so of its library only what runs need be compiled.
    pub only_runs: bool,
}

impl Limits {
    /// The highest limit on memory. With the garbage between collections, it keeps every offset
    /// into the heap within 32 bits.
    pub const MOST_MEMORY: usize = 8 << 30;
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            depth: 2_000_000,
            memory: 2 << 30,
            stress_collector: false,
            only_runs: false,
        }
    }
}

/// Why the machine stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The program has ended. Its outermost frame may still be there.
    Finished,
    /// The machine is before an instruction with a breakpoint, or has done what it was asked to do.
    Paused,
    /// The program has asked for a debugger. It can go on.
    Halted,
    /// The host had no input yet.
    WaitingForInput,
    /// The budget is spent.
    OutOfBudget,
    /// The next instruction fails. The frames are still there.
    Failed(Fault),
}

impl Machine {
    /// A machine that is about to run `entry`, a method without parameters whose `self` is nil.
    pub fn new(
        mut image: Image,
        runtime: Arc<dyn Runtime>,
        entry: FunctionId,
        limits: Limits,
    ) -> Self {
        image.objects.limit = limits.memory.min(Limits::MOST_MEMORY);
        image.objects.stress = limits.stress_collector;
        // The program's objects have the same identities however much of its library is there.
        let made = image.objects.heap.replace_next_serial(0);
        image.objects.heap.replace_next_serial(made.max(1 << 20));
        image.objects.keep_shapes();
        image.objects.plan_next_collection();
        let entry = image.code.function(entry);
        assert!(!entry.signature.is_block && entry.signature.arity == 0);
        let mut stack = Stack::new();
        stack.frames[1] = Frame {
            pc: entry.code.start.into(),
            ..Frame::default()
        };
        stack.depth = 1;
        // The entry's own frame is not the program's.
        let max_frames = limits.depth.saturating_add(1);
        let state = State {
            image,
            stack,
            result: Value::NIL,
            clock: 0,
            runtime,
            has_ended: false,
            status: None,
            tasks: Tasks::new(),
            floor: 0,
        };
        let mut machine = Self::of(state, max_frames);
        machine.fit_stack_to_code();
        machine
    }

    /// A machine of its own that is at the moment of a snapshot.
    pub fn from_snapshot(snapshot: &Snapshot) -> Self {
        let mut machine = Self::of(snapshot.state.clone(), snapshot.max_frames);
        machine.restore(snapshot);
        machine
    }

    fn of(state: State, max_frames: usize) -> Self {
        Self {
            quick_code: QuickCode::new(&state.image.code),
            coverage: Coverage::default(),
            state,
            max_frames,
            watcher: None,
            trial_allocations: 0,
            written: None,
        }
    }

    /// Runs for at most `budget` ticks of the clock. At a breakpoint the machine stays where it is:
    /// leave a breakpoint by [`Machine::step`].
    pub fn run(&mut self, budget: u64, host: &mut dyn Host) -> Outcome {
        self.run_down_to(Floor::default(), budget, host)
    }

    /// Like [`Machine::run`], but pauses at a floor.
    pub fn run_down_to(&mut self, floor: Floor, budget: u64, host: &mut dyn Host) -> Outcome {
        self.run_slice(floor, false, budget, host)
    }

    /// Like [`Machine::run_down_to`], but also pauses when the floor's task loses its turn.
    pub fn run_turn(&mut self, floor: Floor, budget: u64, host: &mut dyn Host) -> Outcome {
        self.run_slice(floor, true, budget, host)
    }

    fn run_slice(
        &mut self,
        floor: Floor,
        is_one_turn: bool,
        budget: u64,
        host: &mut dyn Host,
    ) -> Outcome {
        let deadline = self.state.clock.saturating_add(budget);
        let outcome =
            self.in_watched_slice(|machine| machine.run_until(floor, is_one_turn, deadline, host));
        outcome.unwrap_or_else(|trap| self.outcome_of_trap(trap))
    }

    /// Runs one instruction, whether it has a breakpoint or not.
    pub fn step(&mut self, host: &mut dyn Host) -> Outcome {
        if self.is_finished() {
            return Outcome::Finished;
        }
        let step = |machine: &mut Self| machine.schedule().and_then(|()| machine.take_step(host));
        match self.in_watched_slice(step) {
            Ok(()) => self.idle_outcome(),
            Err(trap) => self.outcome_of_trap(trap),
        }
    }

    /// Patches breakpoints in at exactly these instructions.
    pub fn set_breakpoints(&mut self, addresses: impl IntoIterator<Item = Address>) {
        self.quick_code
            .set_breakpoints(addresses.into_iter().collect());
    }

    /// Copies the whole state.
    pub fn snapshot(&self) -> Snapshot {
        let mut state = self.state.clone();
        let heap = &mut state.image.objects.heap;
        let mut words = std::mem::take(&mut heap.words);
        words.truncate(heap.top);
        words.shrink_to_fit();
        Snapshot {
            state,
            words,
            max_frames: self.max_frames,
        }
    }

    /// About how many bytes a snapshot would take.
    pub fn size(&self) -> usize {
        self.state.size()
    }

    /// Goes back, or forward, to a state of the same program. The breakpoints stay.
    pub fn restore(&mut self, snapshot: impl std::borrow::Borrow<Snapshot>) {
        let snapshot = snapshot.borrow();
        let old = std::mem::replace(&mut self.state, snapshot.state.clone())
            .image
            .objects
            .heap;
        // The old arrays are used again, because mapping new pages takes longer than copying.
        let heap = &mut self.state.image.objects.heap;
        heap.words = old.words;
        heap.spare = old.spare;
        heap.monitor = old.monitor;
        heap.grow();
        heap.words[..snapshot.words.len()].copy_from_slice(&snapshot.words);
        self.written = None;
        self.quick_code.conditions.clear();
        self.quick_code.reset(&self.state.image.code);
    }

    /// The objects.
    pub fn objects(&self) -> &Objects {
        &self.state.image.objects
    }

    /// The objects, to be changed. Cached lookups notice.
    pub fn objects_mut(&mut self) -> &mut Objects {
        &mut self.state.image.objects
    }

    /// The code and its sources.
    pub fn code(&self) -> &Code {
        &self.state.image.code
    }

    /// The register RES: the result of the last send.
    pub fn result(&self) -> Value {
        self.state.result
    }

    /// The logical clock, which counts calls and backward jumps.
    pub fn clock(&self) -> u64 {
        self.state.clock
    }

    /// Whether there is nothing left to run.
    pub fn is_finished(&self) -> bool {
        let state = &self.state;
        (self.depth() == 0 && self.task() == TaskId::MAIN)
            || (state.has_ended && state.floor == 0 && !state.tasks.has_parked_evaluation())
    }

    /// The exit status that the program has asked for, if it has.
    pub fn status(&self) -> Option<u8> {
        self.state.status
    }

    /// Takes the exit status that the program has asked for, so that a later request by an
    /// evaluation can be told from it.
    pub fn take_status(&mut self) -> Option<u8> {
        self.state.status.take()
    }

    /// Ends the program where it is. Only its main function's frame is left.
    pub fn end(&mut self) {
        self.drop_tasks();
        let depth = self.depth().min(State::MAIN_DEPTH);
        let address = self.state.address_in(depth);
        self.state.unwind_to(depth);
        self.state.stack.top_mut().pc = address.into();
        self.state.has_ended = true;
        self.state.floor = 0;
    }

    /// Lets `change` add code and objects.
    pub fn extend<T>(&mut self, change: impl FnOnce(&dyn Runtime, &mut Image) -> T) -> T {
        let done = change(&*self.state.runtime, &mut self.state.image);
        self.quick_code.reset(&self.state.image.code);
        self.fit_stack_to_code();
        done
    }

    /// The rules of the program's language.
    pub fn runtime(&self) -> Arc<dyn Runtime> {
        self.state.runtime.clone()
    }

    /// How many frames there are.
    pub fn depth(&self) -> usize {
        self.state.stack.depth
    }

    /// A value in the words of its language, in about `width` characters at most.
    pub fn describe(&self, value: Value, width: usize) -> String {
        self.state.runtime.describe(self.objects(), value, width)
    }

    /// The index that the language gives an array's first element.
    pub fn first_index(&self) -> usize {
        self.state.runtime.first_index()
    }

    fn run_until(
        &mut self,
        goal: Floor,
        is_one_turn: bool,
        deadline: u64,
        host: &mut dyn Host,
    ) -> Result<Outcome, Trap> {
        self.written = None;
        self.schedule()?;
        let code = self.code().len();
        loop {
            let floor = if self.task() == goal.task {
                goal.depth
            } else {
                0
            };
            if self.depth() <= floor
                || self.is_finished()
                || (self.task() != goal.task && (is_one_turn || !self.is_going(goal.task)))
            {
                break;
            }
            self.run_housekeeping()
                .or_else(|trap| self.handle_out_of_memory(trap, host))?;
            // The tick that ends a turn is left to the safe interpreter, where a step would take it too.
            let last_tick = if self.is_frozen() {
                deadline
            } else {
                deadline.min(self.state.tasks.due - 1)
            };
            // The frame is made to return to the halting instruction, so the wait costs nothing.
            let resume =
                std::mem::replace(&mut self.state.stack.frames[floor].pc, Pc::from(Code::HALT));
            if self.can_use_fast_path() {
                self.run_quickly(last_tick, host);
            }
            self.state.stack.frames[floor].pc = resume;
            if self.objects().heap.monitor.touched.is_some() {
                self.note_quick_write();
                if self.written.is_some() {
                    break;
                }
            }
            if self.depth() == floor {
                self.schedule()?;
                continue;
            }
            if self.must_break() || self.watched_message().is_some() {
                break;
            }
            if self.state.clock >= deadline {
                return Ok(Outcome::OutOfBudget);
            }
            self.take_step(host)?;
            if self.written.is_some() {
                break;
            }
            // A debugger gets the chance to put breakpoints in new code.
            if self.code().len() != code {
                return Ok(Outcome::OutOfBudget);
            }
        }
        Ok(self.idle_outcome())
    }

    /// Runs one instruction in the safe interpreter, and ends the turn if that is due.
    #[inline]
    fn take_step(&mut self, host: &mut dyn Host) -> Result<(), Trap> {
        if let Err(trap) = self.run_housekeeping() {
            return self.handle_out_of_memory(trap, host);
        }
        let before = self.objects().heap.monitor.is_on.then(|| self.moment());
        let done = self
            .execute_with_room(host)
            .or_else(|trap| self.handle_out_of_memory(trap, host))
            .or_else(|trap| self.fail_task(trap));
        if let Some(before) = before {
            self.note_write(before);
        }
        if matches!(done, Ok(()) | Err(Trap::Halt)) {
            self.schedule()?;
        }
        done
    }

    #[inline]
    fn execute_with_room(&mut self, host: &mut dyn Host) -> Result<(), Trap> {
        match self.execute_watched(host) {
            Err(Trap::Memory) => self
                .collect()
                .and_then(|()| self.run_housekeeping())
                .and_then(|()| self.execute_watched(host)),
            done => done,
        }
    }

    /// Does what falls due between instructions.
    #[inline]
    fn run_housekeeping(&mut self) -> Result<(), Trap> {
        let collected = if self.objects().heap.is_due() {
            self.collect()
        } else {
            Ok(())
        };
        if std::mem::take(&mut self.objects_mut().has_stale_lookups) {
            self.quick_code.reset(&self.state.image.code);
        }
        collected
    }

    #[inline(never)]
    fn collect(&mut self) -> Result<(), Trap> {
        let in_use = self.registers_in_use();
        let needed = self.registers_needed(0);
        let State {
            image,
            stack,
            result,
            tasks,
            ..
        } = &mut self.state;
        stack.trim(in_use, needed);
        let size = stack.size(in_use) + tasks.trim();
        if image.objects.is_sweep_due() {
            image.objects.sweep(
                stack
                    .roots(in_use)
                    .chain(tasks.roots())
                    .map(|root| *root)
                    .chain([*result]),
            );
        }
        let fits = image.objects.collect(size, |copier| {
            stack
                .roots(in_use)
                .chain(tasks.roots())
                .chain([result])
                .for_each(|root| copier.forward(root));
        });
        if fits { Ok(()) } else { Err(Trap::Memory) }
    }

    /// Where the top frame's registers end.
    fn registers_in_use(&self) -> usize {
        let size = if self.depth() == 0 {
            0
        } else {
            self.code().function_at(self.address()).registers
        };
        self.state.stack.top().base as usize + usize::from(size)
    }

    /// How many registers there must be for a frame that starts `offset` above the top one.
    fn registers_needed(&self, offset: usize) -> usize {
        self.state.stack.top().base as usize + offset + dispatch::headroom(self.code())
    }

    fn fit_stack_to_code(&mut self) {
        let needed = self.registers_needed(0);
        self.state.stack.make_room(needed);
    }

    fn address(&self) -> Address {
        self.state.stack.top().pc.into()
    }

    fn idle_outcome(&self) -> Outcome {
        if self.is_finished() {
            Outcome::Finished
        } else {
            Outcome::Paused
        }
    }

    fn outcome_of_trap(&self, trap: Trap) -> Outcome {
        match trap {
            Trap::Fault(fault) => Outcome::Failed(*fault),
            Trap::Input => Outcome::WaitingForInput,
            Trap::Halt => Outcome::Halted,
            Trap::Transfer(_) => unreachable!("an instruction carries out its transfers"),
            Trap::Memory => Outcome::Failed(self.breached(Breach::Memory(self.objects().limit))),
        }
    }

    fn breached(&self, breach: Breach) -> Fault {
        self.state.runtime.breached(self.objects(), breach)
    }
}
