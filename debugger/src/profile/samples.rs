//! Charges times to rows, lines and stacks.
//!
//! It is told of no calls or returns. At each sample it compares its own stack with the machine's,
//! so every way of leaving a frame is the same to it.

use std::time::Duration;

use rustc_hash::FxHashMap;
use solide_engine::vm::{Address, Home, Machine, TaskId};

use super::paths::{PathId, Paths};
use super::rows::{RowId, Rows};

pub(super) struct Samples {
    pub paths: Paths,
    /// The time of each instruction of the user's, with that of the library code that it calls.
    pub instruction_times: FxHashMap<Address, Duration>,
    /// The row of the function that starts at an address.
    functions: FxHashMap<Address, RowId>,
    task: TaskId,
    stack: Stack,
    parked: FxHashMap<TaskId, Stack>,
}

/// A task's frames, without the one that starts the program.
#[derive(Default)]
struct Stack {
    frames: Vec<Frame>,
    /// How long the task has run.
    time: Duration,
    /// For each row, how many frames it has, and the task's time when the outermost began.
    active: FxHashMap<RowId, (u32, Duration)>,
}

struct Frame {
    identity: Home,
    row: RowId,
    path: PathId,
    /// The innermost instruction of the user's, in this frame or below.
    line: Option<Address>,
}

impl Samples {
    pub fn new() -> Self {
        Self {
            paths: Paths::new(),
            instruction_times: FxHashMap::default(),
            functions: FxHashMap::default(),
            task: TaskId::MAIN,
            stack: Stack::default(),
            parked: FxHashMap::default(),
        }
    }

    /// Charges the top frame, or the `builtin` that the `last` instruction has run in it.
    pub fn charge(
        &mut self,
        machine: &Machine,
        rows: &mut Rows,
        last: Address,
        builtin: Option<RowId>,
        time: Duration,
    ) {
        self.follow_task(machine, rows);
        self.follow_frames(machine, rows);
        let (Some(frame), Some(here)) = (self.stack.frames.last(), machine.current()) else {
            return;
        };
        let function = machine.function(here);
        let is_own = !function.signature.is_library && function.code.contains(&last);
        if let Some(line) = if is_own { Some(last) } else { frame.line } {
            *self.instruction_times.entry(line).or_default() += time;
        }
        let mut path = frame.path;
        if let Some(builtin) = builtin {
            path = self.paths.call(path, builtin);
            rows[builtin].total += time;
        }
        rows[builtin.unwrap_or(frame.row)].own += time;
        self.paths.charge(path, time);
        self.stack.time += time;
    }

    /// Adds the time of the calls that have not ended to the totals.
    pub fn add_open_totals(&self, rows: &mut Rows) {
        for stack in self.parked.values().chain([&self.stack]) {
            stack.add_open_totals(rows);
        }
    }

    fn follow_task(&mut self, machine: &Machine, rows: &mut Rows) {
        if self.task != machine.task() {
            let next = self.parked.remove(&machine.task()).unwrap_or_default();
            let last = std::mem::replace(&mut self.stack, next);
            if machine.is_going(self.task) {
                self.parked.insert(self.task, last);
            } else {
                last.add_open_totals(rows);
            }
            self.task = machine.task();
        }
    }

    fn follow_frames(&mut self, machine: &Machine, rows: &mut Rows) {
        let stack = &mut self.stack;
        while let Some(ended) = stack
            .frames
            .pop_if(|frame| !machine.is_alive(frame.identity))
        {
            let (frames, since) = stack.active.entry(ended.row).or_default();
            *frames -= 1;
            if *frames == 0 {
                rows[ended.row].total += stack.time - *since;
            }
        }
        // The innermost frame that has stayed may have moved on, so it is looked at again.
        let hidden = usize::from(self.task == TaskId::MAIN);
        for index in stack.frames.len().saturating_sub(1)..machine.depth().saturating_sub(hidden) {
            let depth = index + hidden + 1;
            let Some(activation) = machine.activations_in(depth).next() else {
                return;
            };
            let function = machine.function(activation);
            let row = *self
                .functions
                .entry(function.code.start)
                .or_insert_with(|| rows.of_function(machine, function));
            let caller = stack.frames[..index].last();
            let line = if function.signature.is_library {
                caller.and_then(|caller| caller.line)
            } else {
                Some(activation.address)
            };
            if index == stack.frames.len() {
                let path = self
                    .paths
                    .call(caller.map_or(Paths::ROOT, |caller| caller.path), row);
                stack.enter(Frame {
                    identity: machine.frame(depth),
                    row,
                    path,
                    line,
                });
            }
            stack.frames[index].line = line;
        }
    }
}

impl Stack {
    fn enter(&mut self, frame: Frame) {
        let (frames, since) = self.active.entry(frame.row).or_default();
        if *frames == 0 {
            *since = self.time;
        }
        *frames += 1;
        self.frames.push(frame);
    }

    fn add_open_totals(&self, rows: &mut Rows) {
        for (&row, &(_, since)) in self.active.iter().filter(|(_, (frames, _))| *frames > 0) {
            rows[row].total += self.time - since;
        }
    }
}
