//! Tasks: stacks that take turns by the logical clock, so that every run interleaves them alike.
//!
//! One task is *shown*: its stack is the machine's, and all that asks about frames means that one.
//! The others are parked. Running shows the task whose *turn* it is.

use std::collections::{BTreeMap, VecDeque};
use std::fmt;

use rustc_hash::FxHashMap;

use super::stack::Stack;
use super::{Machine, State};
use crate::memory::heap::BLOCK_SELF;
use crate::{Breach, Fault, Register, Trap, Value};

/// Names a task. They are numbered as they are made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TaskId(pub u64);

impl TaskId {
    /// The program itself.
    pub const MAIN: TaskId = TaskId(0);
}

/// What a task is doing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TaskState {
    /// The task has the turn.
    Running,
    /// The task waits for its turn.
    Ready,
    /// The task has not started, because the given task is before it in its receiver's queue.
    Queued(TaskId),
    /// The task waits for the result of the given task.
    Joining(TaskId),
    /// The task waits for all others to end.
    JoiningAll,
    /// The task waits for this lock, which the given task holds, or held when it ended.
    Locking(Value, TaskId),
    /// The task has failed, and its frames are still there.
    Failed(Fault),
}

#[derive(Clone)]
pub(super) struct Tasks {
    all: BTreeMap<TaskId, Task>,
    pub shown: TaskId,
    /// The task whose turn it is; `None` if no task can go on.
    turn: Option<TaskId>,
    ready: VecDeque<TaskId>,
    /// The turn ends when the clock gets here.
    pub due: u64,
    made: u64,
    // This table and the next two have an object's fingerprint as their key.
    by_handle: FxHashMap<u64, TaskId>,
    last_in_queue: FxHashMap<u64, TaskId>,
    locks: FxHashMap<u64, Lock>,
}

#[derive(Clone)]
struct Task {
    state: TaskState,
    /// The task's stack; `None` while the task is shown, and before its start.
    parked: Option<Box<Parked>>,
    block: Value,
    handle: Value,
    queue: u64,
    /// The tasks that wait for this task's end.
    waiters: Vec<TaskId>,
}

#[derive(Clone)]
struct Parked {
    stack: Stack,
    in_use: usize,
    needed: usize,
    result: Value,
    floor: usize,
}

#[derive(Clone)]
struct Lock {
    holder: TaskId,
    waiters: VecDeque<TaskId>,
}

impl Tasks {
    /// How many ticks a turn lasts. It is prime, so that it falls on every part of a loop.
    const TURN: u64 = 997;

    pub fn new() -> Self {
        Self {
            all: BTreeMap::from([(
                TaskId::MAIN,
                Task::new(TaskState::Running, Value::NIL, Value::NIL, 0),
            )]),
            shown: TaskId::MAIN,
            turn: Some(TaskId::MAIN),
            ready: VecDeque::new(),
            due: u64::MAX,
            made: 0,
            by_handle: FxHashMap::default(),
            last_in_queue: FxHashMap::default(),
            locks: FxHashMap::default(),
        }
    }

    /// What keeps objects alive, apart from the shown stack.
    pub fn roots(&mut self) -> impl Iterator<Item = &mut Value> {
        self.all.values_mut().flat_map(|task| {
            let lock = if let TaskState::Locking(lock, _) = &mut task.state {
                Some(lock)
            } else {
                None
            };
            let parked = task.parked.iter_mut().flat_map(|parked| {
                parked
                    .stack
                    .roots(parked.in_use)
                    .chain([&mut parked.result])
            });
            parked
                .chain(lock)
                .chain([&mut task.block, &mut task.handle])
        })
    }

    /// What the tasks hold, apart from the shown stack.
    pub fn held(&self) -> impl Iterator<Item = Value> {
        self.all.values().flat_map(|task| {
            let parked = task.parked.iter();
            parked
                .flat_map(|parked| parked.stack.registers[..parked.in_use].iter().copied())
                .chain([task.block, task.handle])
        })
    }

    /// Clears what the parked stacks do not use. Answers the bytes that the tasks take.
    pub fn trim(&mut self) -> usize {
        let size = |task: &mut Task| {
            let stack = task.parked.as_mut().map_or(0, |parked| {
                parked.stack.trim(parked.in_use, parked.needed);
                parked.stack.size(parked.stack.registers.len())
            });
            2 * size_of::<Task>() + stack
        };
        self.all
            .values_mut()
            .skip_while(|task| task.block == Value::NIL && task.parked.is_none())
            .map(size)
            .sum()
    }

    /// Whether something is to be evaluated on a parked stack.
    pub fn has_parked_evaluation(&self) -> bool {
        self.shown != TaskId::MAIN
            && self.all[&TaskId::MAIN]
                .parked
                .as_ref()
                .is_some_and(|parked| parked.floor > 0)
    }

    fn task(&mut self, id: TaskId) -> &mut Task {
        self.all
            .get_mut(&id)
            .expect("only a task that exists is waited for or woken")
    }

    fn wake(&mut self, id: TaskId, clock: u64) {
        self.task(id).state = TaskState::Ready;
        self.ready.push_back(id);
        self.due = self.due.min(clock + Self::TURN);
    }
}

impl Task {
    fn new(state: TaskState, block: Value, handle: Value, queue: u64) -> Self {
        Self {
            state,
            parked: None,
            block,
            handle,
            queue,
            waiters: Vec::new(),
        }
    }
}

/// What a language's library can ask for. A wait begins when the asking instruction is complete.
impl Machine {
    /// Makes a task that runs a block without parameters, after the earlier tasks of `receiver`.
    /// [`Runtime::resolve`](crate::Runtime::resolve) gets its result with `handle`.
    pub fn spawn(&mut self, receiver: Value, block: Value, handle: Value) {
        self.objects_mut().note_effect();
        let objects = &self.state.image.objects;
        let tasks = &mut self.state.tasks;
        assert_eq!(objects.block_arity(block), Some(0));
        tasks.made += 1;
        let id = TaskId(tasks.made);
        let queue = objects.fingerprint(receiver);
        let before = tasks.last_in_queue.insert(queue, id);
        tasks.by_handle.insert(objects.fingerprint(handle), id);
        tasks.all.insert(
            id,
            Task::new(
                before.map_or(TaskState::Ready, TaskState::Queued),
                block,
                handle,
                queue,
            ),
        );
        match before {
            Some(before) => tasks.task(before).waiters.push(id),
            None => tasks.wake(id, self.state.clock),
        }
    }

    /// The task of a handle, unless it has ended well.
    pub fn task_of(&self, handle: Value) -> Option<TaskId> {
        self.state
            .tasks
            .by_handle
            .get(&self.objects().fingerprint(handle))
            .copied()
    }

    /// Waits until a task has ended or failed.
    ///
    /// # Errors
    /// An evaluation would have to wait.
    pub fn join(&mut self, task: TaskId) -> Result<(), Trap> {
        if self.is_going(task) {
            let me = self.wait(TaskState::Joining(task))?;
            self.state.tasks.task(task).waiters.push(me);
        }
        Ok(())
    }

    /// Lets the main task wait until no other is left. Other tasks and evaluations do not wait.
    pub fn join_all(&mut self) {
        if self.state.tasks.all.len() > 1 && self.task() == TaskId::MAIN {
            self.wait(TaskState::JoiningAll).ok();
        }
    }

    /// Takes an object as a lock, after the tasks that have asked for it before.
    ///
    /// # Errors
    /// An evaluation would have to wait.
    pub fn lock(&mut self, object: Value) -> Result<(), Trap> {
        self.objects_mut().note_effect();
        let key = self.objects().fingerprint(object);
        let holder = self.task();
        if self.state.tasks.locks.contains_key(&key) {
            self.wait(TaskState::Locking(object, holder))?;
        }
        let locks = self.state.tasks.locks.entry(key);
        locks
            .and_modify(|lock| lock.waiters.push_back(holder))
            .or_insert(Lock {
                holder,
                waiters: VecDeque::new(),
            });
        Ok(())
    }

    /// Hands a lock on. Answers whether any task had it.
    pub fn unlock(&mut self, object: Value) -> bool {
        self.objects_mut().note_effect();
        let key = self.objects().fingerprint(object);
        let tasks = &mut self.state.tasks;
        let Some(mut lock) = tasks.locks.remove(&key) else {
            return false;
        };
        if let Some(holder) = lock.waiters.pop_front() {
            tasks.locks.insert(key, Lock { holder, ..lock });
            tasks.wake(holder, self.state.clock);
        }
        true
    }

    fn wait(&mut self, state: TaskState) -> Result<TaskId, Trap> {
        if self.is_frozen() {
            return Err(self
                .breached(Breach::Wait(
                    "an evaluation cannot wait for a task, because the program is paused",
                ))
                .into());
        }
        let tasks = &mut self.state.tasks;
        tasks.task(tasks.shown).state = state;
        tasks.due = 0;
        Ok(tasks.shown)
    }
}

/// What the debugger can ask for.
impl Machine {
    /// The task that is shown.
    pub fn task(&self) -> TaskId {
        self.state.tasks.shown
    }

    /// The tasks that have not ended well, the oldest first.
    pub fn tasks(&self) -> impl ExactSizeIterator<Item = TaskId> {
        self.state.tasks.all.keys().copied()
    }

    /// How many tasks the program has made, whether or not they have ended.
    pub fn tasks_made(&self) -> u64 {
        self.state.tasks.made
    }

    /// What a task is doing; `None` once it has ended well.
    pub fn task_state(&self, id: TaskId) -> Option<TaskState> {
        let tasks = &self.state.tasks;
        Some(match tasks.all.get(&id)?.state.clone() {
            TaskState::Locking(lock, _) => {
                TaskState::Locking(lock, tasks.locks[&self.objects().fingerprint(lock)].holder)
            }
            state => state,
        })
    }

    /// Whether a task has neither ended nor failed.
    pub fn is_going(&self, id: TaskId) -> bool {
        self.state
            .tasks
            .all
            .get(&id)
            .is_some_and(|task| !matches!(task.state, TaskState::Failed(_)))
    }

    /// A task's name, such as `task 2 (@square)`.
    pub fn task_name(&self, id: TaskId) -> String {
        match self
            .state
            .tasks
            .all
            .get(&id)
            .map(|task| self.block_function(task.block))
        {
            Some(Some(function)) => format!("{id} ({})", function.signature.name),
            Some(None) => id.to_string(),
            None => format!("{id}, which has ended"),
        }
    }

    /// Where a parked task is in the user's code.
    pub fn task_place(&self, id: TaskId) -> Option<solide_syntax::Span> {
        let stack = &self.state.tasks.all.get(&id)?.parked.as_ref()?.stack;
        let addresses = (1..=stack.depth).rev().map(|depth| {
            crate::Address(
                crate::Address::from(stack.frames[depth].pc).0 - u32::from(depth < stack.depth),
            )
        });
        addresses
            .into_iter()
            .find(|&address| !self.code().function_at(address).signature.is_library)
            .map(|address| self.code().mark(address).place())
    }

    /// What a task is doing, in words that follow its name.
    pub fn task_activity(&self, id: TaskId) -> String {
        match self.task_state(id) {
            None => "has ended".into(),
            Some(TaskState::Running) => "is running".into(),
            Some(TaskState::Ready) => "is ready".into(),
            Some(TaskState::Queued(other)) => format!("is queued behind {}", self.task_name(other)),
            Some(TaskState::Joining(other)) => {
                format!("waits for the result of {}", self.task_name(other))
            }
            Some(TaskState::JoiningAll) => "waits for the others to end".into(),
            Some(TaskState::Locking(lock, other)) => format!(
                "waits for {} held by {}",
                self.describe(lock, 40),
                self.task_name(other)
            ),
            Some(TaskState::Failed(fault)) => format!("has failed: {}", fault.message),
        }
    }

    /// The tasks from `first` on, each waiting for the next. If they form a cycle, the last one is
    /// among the earlier ones too.
    pub fn waiting_chain(&self, first: TaskId) -> Vec<TaskId> {
        let mut chain = vec![first];
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(&last) = chain.last().filter(|&&last| seen.insert(last))
            && let Some(
                TaskState::Queued(next) | TaskState::Joining(next) | TaskState::Locking(_, next),
            ) = self.task_state(last)
        {
            chain.push(next);
        }
        chain
    }

    /// Makes a task's frames the ones to look at and to evaluate in. It changes nothing of the
    /// program's course. Answers whether there is such a task.
    pub fn show(&mut self, id: TaskId) -> bool {
        let exists = self.state.tasks.all.contains_key(&id);
        if exists && id != self.task() {
            let in_use = self.registers_in_use();
            let needed = self.registers_needed(0);
            let state = &mut self.state;
            let next = state.tasks.task(id).parked.take();
            let mut next = next.unwrap_or_else(|| {
                Box::new(Parked {
                    stack: Stack::new(),
                    in_use,
                    needed,
                    result: Value::NIL,
                    floor: 0,
                })
            });
            state.stack.lend_cells(&mut state.image.objects);
            std::mem::swap(&mut state.stack, &mut next.stack);
            std::mem::swap(&mut state.result, &mut next.result);
            std::mem::swap(&mut state.floor, &mut next.floor);
            state.stack.reclaim_cells(&mut state.image.objects);
            next.in_use = in_use;
            next.needed = needed;
            if let Some(old) = state.tasks.all.get_mut(&state.tasks.shown) {
                old.parked = Some(next);
            }
            state.tasks.shown = id;
            self.fit_stack_to_code();
            if self.depth() == 0 && id != TaskId::MAIN {
                self.state.start_task();
                self.note_entry();
            }
        }
        exists
    }
}

/// Taking turns.
impl Machine {
    /// While something is evaluated in a program that has not ended, no other task runs.
    pub(super) fn is_frozen(&self) -> bool {
        self.state.floor > 0 && !self.state.has_ended
    }

    /// Shows the task whose turn it is, after ending a turn that is over.
    #[inline]
    pub(super) fn schedule(&mut self) -> Result<(), Trap> {
        let tasks = &self.state.tasks;
        let goes_on = self.state.clock < tasks.due
            && tasks.turn == Some(tasks.shown)
            && (self.depth() > 0 || tasks.shown == TaskId::MAIN);
        if goes_on || self.is_frozen() || self.is_finished() {
            Ok(())
        } else {
            self.switch()
        }
    }

    /// Ends the turn of a task other than the main one with a fault, for whoever asks for its result.
    pub(super) fn fail_task(&mut self, trap: Trap) -> Result<(), Trap> {
        match trap {
            Trap::Fault(fault) if self.task() != TaskId::MAIN && self.state.floor == 0 => {
                self.state.release_waiters();
                let tasks = &mut self.state.tasks;
                tasks.task(tasks.shown).state = TaskState::Failed(*fault);
                tasks.due = 0;
                Ok(())
            }
            other => Err(other),
        }
    }

    /// Drops every task but the main task, which is left running.
    pub(super) fn drop_tasks(&mut self) {
        self.show(TaskId::MAIN);
        self.state.tasks = Tasks {
            made: self.state.tasks.made,
            ..Tasks::new()
        };
    }

    #[inline(never)]
    fn switch(&mut self) -> Result<(), Trap> {
        if self.depth() == 0 {
            self.state.finish_task();
        }
        let clock = self.state.clock;
        let tasks = &mut self.state.tasks;
        if clock >= tasks.due {
            if let Some(last) = tasks.turn.filter(|last| {
                tasks
                    .all
                    .get(last)
                    .is_some_and(|task| task.state == TaskState::Running)
            }) {
                tasks.wake(last, clock);
            }
            tasks.turn = tasks.ready.pop_front();
            if let Some(next) = tasks.turn {
                tasks.task(next).state = TaskState::Running;
                tasks.due = if tasks.ready.is_empty() {
                    u64::MAX
                } else {
                    clock + Tasks::TURN
                };
            }
        }
        match tasks.turn {
            Some(turn) => _ = self.show(turn),
            None => return Err(self.deadlock_fault().into()),
        }
        Ok(())
    }

    /// The fault that says why no task can go on. Shows the task that the fault is about.
    fn deadlock_fault(&mut self) -> Fault {
        const MAX_REPORTED: usize = 8;
        let all = &self.state.tasks.all;
        let failed = all.iter().find_map(|(&id, task)| {
            if let TaskState::Failed(fault) = &task.state {
                Some((id, fault.clone()))
            } else {
                None
            }
        });
        let waiting = all
            .iter()
            .find(|(_, task)| task.state != TaskState::JoiningAll)
            .map_or(TaskId::MAIN, |(&id, _)| id);
        let (id, fault) = failed.unwrap_or_else(|| {
            let chain = self.waiting_chain(waiting);
            let links = chain[..chain.len() - 1]
                .iter()
                .map(|&id| format!("{} {}", self.task_name(id), self.task_activity(id)));
            let more = if chain.len() > MAX_REPORTED + 1 {
                "; …"
            } else {
                ""
            };
            (
                waiting,
                self.breached(Breach::Wait(&format!(
                    "deadlock: {}{more}",
                    Vec::from_iter(links.take(MAX_REPORTED)).join("; ")
                ))),
            )
        });
        self.show(id);
        fault
    }
}

impl State {
    pub(super) fn stack_of(&self, task: TaskId) -> Option<&Stack> {
        if task == self.tasks.shown {
            return Some(&self.stack);
        }
        Some(&self.tasks.all.get(&task)?.parked.as_ref()?.stack)
    }

    /// Gives the shown task its first frame. This takes no tick, because a debugger may do it
    /// early.
    fn start_task(&mut self) {
        let block = self.tasks.all[&self.tasks.shown].block;
        let heap = &self.image.objects.heap;
        let entry = self
            .image
            .objects
            .block_head(block)
            .expect("a task runs a block")
            .entry();
        self.stack.depth = 1;
        self.stack.top_mut().pc = entry;
        self.stack
            .set(Register::SELF, Value(heap.get(block, BLOCK_SELF)));
        self.stack.set(Register(1), block);
    }

    fn finish_task(&mut self) {
        self.release_waiters();
        let objects = &mut self.image.objects;
        let tasks = &mut self.tasks;
        let task = tasks
            .all
            .remove(&tasks.shown)
            .expect("the shown task exists");
        tasks.by_handle.remove(&objects.fingerprint(task.handle));
        tasks.due = 0;
        self.runtime.resolve(objects, task.handle, self.result);
        if tasks.all.len() == 1 && tasks.all[&TaskId::MAIN].state == TaskState::JoiningAll {
            tasks.wake(TaskId::MAIN, self.clock);
        }
    }

    fn release_waiters(&mut self) {
        let id = self.tasks.shown;
        let tasks = &mut self.tasks;
        let queue = tasks.task(id).queue;
        if tasks.last_in_queue.get(&queue) == Some(&id) {
            tasks.last_in_queue.remove(&queue);
        }
        for waiter in std::mem::take(&mut tasks.task(id).waiters) {
            tasks.wake(waiter, self.clock);
        }
    }
}

impl fmt::Display for TaskId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::MAIN {
            write!(f, "the main program")
        } else {
            write!(f, "task {}", self.0)
        }
    }
}
