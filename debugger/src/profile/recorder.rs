//! Keeps the books as the machine runs.
//!
//! It is told of no calls or returns. Before each instruction it compares its own stack with the
//! machine's, so every way of leaving a frame is the same to it.

use std::time::Duration;

use rustc_hash::FxHashMap;
use solide_engine::vm::{
    Activation, Address, Content, Home, Machine, Message, Method, Op, Operand, Primitive, ShapeId,
    Symbol, TaskId, Value, Watcher,
};

use super::ProfileRow;
use super::paths::{PathId, Paths};
use super::stopwatch::Stopwatch;
use crate::Place;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct RowId(pub u32);

pub(super) struct Recorder {
    stopwatch: Stopwatch,
    rows: Vec<ProfileRow>,
    /// The rows by name, and by the source and the offset where it is written.
    row_ids: FxHashMap<(String, Option<(usize, u32)>), RowId>,
    instructions: FxHashMap<Address, Instruction>,
    primitives: FxHashMap<(ShapeId, Symbol, &'static Primitive), RowId>,
    paths: Paths,
    instruction_times: FxHashMap<Address, Duration>,
    task: TaskId,
    stack: Stack,
    parked: FxHashMap<TaskId, Stack>,
    /// The instruction that runs, and the built-ins that it has called.
    current: Option<Activation>,
    builtins: Vec<RowId>,
    is_interrupted: bool,
}

/// What need be worked out only once about an instruction.
struct Instruction {
    function: RowId,
    is_library: bool,
    builtins: Box<[RowId]>,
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

impl Watcher for Recorder {
    fn resume(&mut self) {
        self.stopwatch.start();
    }

    fn suspend(&mut self) {
        self.stopwatch.stop();
        self.charge_instruction();
    }

    fn instruction(&mut self, machine: &Machine) {
        self.charge_instruction();
        let Some(here) = machine.current() else {
            return;
        };
        let last = self.current.replace(here);
        if std::mem::take(&mut self.is_interrupted)
            && last == Some(here)
            && self.task == machine.task()
        {
            for row in &self.builtins {
                self.rows[row.0 as usize].calls -= 1;
            }
        }
        self.builtins.clear();
        self.follow_task(machine);
        self.follow_frames(machine);
        let Some(instruction) = self.instructions.get(&here.address) else {
            // The code that starts the program is not its own.
            return;
        };
        if let Some(frame) = self
            .stack
            .frames
            .last_mut()
            .filter(|_| !instruction.is_library)
        {
            frame.line = Some(here.address);
        }
        for &row in &instruction.builtins {
            self.rows[row.0 as usize].calls += 1;
            self.builtins.push(row);
        }
        if may_take_long(machine, here) {
            self.stopwatch.begin_primitive();
        }
    }

    fn primitive(
        &mut self,
        machine: &Machine,
        message: &Message,
        argument: Value,
        primitive: &'static Primitive,
    ) {
        let shape = machine.objects().shape(message.receiver);
        let key = (shape, message.site.selector, primitive);
        let row = self.primitives.get(&key).copied().unwrap_or_else(|| {
            let row = self.untimed(|this| this.row(name_of(machine, message, primitive), None));
            self.primitives.insert(key, row);
            row
        });
        self.rows[row.0 as usize].calls += 1;
        self.builtins.push(row);
        if primitive.intrinsic.is_none() || !(is_small(message.receiver) && is_small(argument)) {
            self.stopwatch.begin_primitive();
        }
    }

    fn interrupt(&mut self) {
        self.is_interrupted = true;
    }
}

impl Recorder {
    pub fn new() -> Self {
        Self {
            stopwatch: Stopwatch::new(),
            rows: Vec::new(),
            row_ids: FxHashMap::default(),
            instructions: FxHashMap::default(),
            primitives: FxHashMap::default(),
            paths: Paths::new(),
            instruction_times: FxHashMap::default(),
            task: TaskId::MAIN,
            stack: Stack::default(),
            parked: FxHashMap::default(),
            current: None,
            builtins: Vec::new(),
            is_interrupted: false,
        }
    }

    pub fn rows(&self) -> Vec<ProfileRow> {
        let mut rows = self.rows.clone();
        for stack in self.parked.values().chain([&self.stack]) {
            stack.add_open_totals(&mut rows);
        }
        rows.retain(|row| row.calls > 0);
        rows
    }

    pub fn instruction_times(&self) -> impl Iterator<Item = (Address, Duration)> {
        self.instruction_times
            .iter()
            .map(|(&address, &time)| (address, time))
    }

    pub fn folded_stacks(&self) -> impl Iterator<Item = String> {
        let names = Vec::from_iter(self.rows.iter().map(folded_name));
        self.paths.stacks().map(move |(rows, time)| {
            let stack = Vec::from_iter(rows.iter().map(|row| &*names[row.0 as usize]));
            format!("{} {}", stack.join(";"), time.as_nanos())
        })
    }

    /// Charges the instruction that has run.
    fn charge_instruction(&mut self) {
        let (Some(time), Some(frame)) =
            (self.stopwatch.end_instruction(), self.stack.frames.last())
        else {
            return;
        };
        let mut row = frame.row;
        let mut path = frame.path;
        if let Some(&builtin) = self.builtins.first() {
            row = builtin;
            path = self.paths.call(path, builtin);
            self.rows[row.0 as usize].total += time;
        }
        self.rows[row.0 as usize].own += time;
        self.paths.charge(path, time);
        self.stack.time += time;
        if let Some(line) = frame.line {
            *self.instruction_times.entry(line).or_default() += time;
        }
    }

    fn follow_task(&mut self, machine: &Machine) {
        if self.task != machine.task() {
            let next = self.parked.remove(&machine.task()).unwrap_or_default();
            let last = std::mem::replace(&mut self.stack, next);
            if machine.is_going(self.task) {
                self.parked.insert(self.task, last);
            } else {
                last.add_open_totals(&mut self.rows);
            }
            self.task = machine.task();
        }
    }

    fn follow_frames(&mut self, machine: &Machine) {
        let stack = &mut self.stack;
        while let Some(ended) = stack
            .frames
            .pop_if(|frame| !machine.is_alive(frame.identity))
        {
            let (frames, since) = stack.active.entry(ended.row).or_default();
            *frames -= 1;
            if *frames == 0 {
                self.rows[ended.row.0 as usize].total += stack.time - *since;
            }
        }
        let known = stack.frames.len() + usize::from(self.task == TaskId::MAIN);

        for depth in known + 1..=machine.depth() {
            let row = self.function_in(machine, depth);
            self.enter(machine.frame(depth), row);
        }
    }

    fn enter(&mut self, identity: Home, row: RowId) {
        self.rows[row.0 as usize].calls += 1;
        let (frames, since) = self.stack.active.entry(row).or_default();
        if *frames == 0 {
            *since = self.stack.time;
        }
        *frames += 1;
        let caller = self.stack.frames.last();
        let frame = Frame {
            identity,
            row,
            path: self
                .paths
                .call(caller.map_or(Paths::ROOT, |caller| caller.path), row),
            line: caller.and_then(|caller| caller.line),
        };
        self.stack.frames.push(frame);
    }

    /// The row of a frame. The first time, works out all instructions of its function.
    fn function_in(&mut self, machine: &Machine, depth: usize) -> RowId {
        let top = self.current.filter(|here| here.depth == depth);
        let activation = top.or_else(|| machine.activations_in(depth).next());
        let address = activation.expect("a frame has an activation").address;
        if let Some(known) = self.instructions.get(&address) {
            return known.function;
        }
        self.untimed(|this| {
            let function = machine.code().function_at(address);
            let signature = &function.signature;
            let place = Place::of_function(machine, function);
            let written = (signature.span.source.index(), signature.span.start);
            let row = this.row(signature.name.to_string(), Some(written));
            let entry = &mut this.rows[row.0 as usize];
            entry.place = Some(place);
            entry.is_library = signature.is_library;
            for address in function.addresses() {
                let builtins = function.builtins_at(address);
                let instruction = Instruction {
                    function: row,
                    is_library: signature.is_library,
                    builtins: builtins
                        .map(|name| this.row(machine.objects().name(name).into(), None))
                        .collect(),
                };
                this.instructions.insert(address, instruction);
            }
            row
        })
    }

    /// The row of a name and of the place where it is written, which a built-in lacks.
    fn row(&mut self, name: String, written: Option<(usize, u32)>) -> RowId {
        *self
            .row_ids
            .entry((name, written))
            .or_insert_with_key(|(name, _)| {
                self.rows.push(ProfileRow {
                    name: name.clone(),
                    place: None,
                    is_library: true,
                    calls: 0,
                    total: Duration::ZERO,
                    own: Duration::ZERO,
                });
                RowId(self.rows.len() as u32 - 1)
            })
    }

    fn untimed<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.stopwatch.stop();
        let done = work(self);
        self.stopwatch.start();
        done
    }
}

impl Stack {
    fn add_open_totals(&self, rows: &mut [ProfileRow]) {
        for (row, &(_, since)) in self.active.iter().filter(|(_, (frames, _))| *frames > 0) {
            rows[row.0 as usize].total += self.time - since;
        }
    }
}

/// Whether an instruction may run a primitive without a send.
fn may_take_long(machine: &Machine, here: Activation) -> bool {
    let is_large = |register| !is_small(machine.register(here.depth, register));
    match *machine.code().op(here.address) {
        Op::Apply { .. } | Op::Get { .. } | Op::Put { .. } => true,
        Op::Calculate { a, b, .. } => {
            is_large(a) || matches!(b, Operand::Register(b) if is_large(b))
        }
        _ => false,
    }
}

fn is_small(value: Value) -> bool {
    value.as_small().is_some()
}

/// A primitive's name, such as `Integer»plus:`.
fn name_of(machine: &Machine, message: &Message, primitive: &Primitive) -> String {
    let objects = machine.objects();
    let selector = message.site.selector;
    let holds = |&object: &Value| {
        let content = objects.own_slot(object, selector).map(|slot| slot.content);
        matches!(content, Some(Content::Method(Method::Primitive(held))) if held == primitive)
    };
    let mut order = objects
        .lookup_order(message.receiver, message.above)
        .map(|place| place.object);
    match order
        .find(holds)
        .and_then(|holder| objects.proper_name(holder))
    {
        Some(holder) => format!("{holder}»{}", objects.name(selector)),
        None => objects.name(selector).into(),
    }
}

/// A name that neither splits a stack nor ends a line. The place tells blocks apart.
fn folded_name(row: &ProfileRow) -> String {
    let name = match row.place.as_ref().filter(|_| !row.is_library) {
        Some(place) => format!("{} ({place})", row.name),
        None => row.name.clone(),
    };
    let escape = |character: char| match character {
        ';' | '\u{2028}' | '\u{2029}' => character.escape_unicode().to_string(),
        _ if character.is_control() => character.escape_default().to_string(),
        _ => character.into(),
    };
    name.chars().map(escape).collect()
}
