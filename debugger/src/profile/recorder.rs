//! Follows the machine as it runs: counts the calls, and takes the samples.
//!
//! The machine itself counts frames, and whatever its quick instructions do. Only the built-ins
//! that the safe interpreter runs are counted here.

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use rustc_hash::FxHashMap;
use solide_engine::vm::{
    Activation, Address, Machine, Message, Primitive, ShapeId, Symbol, TaskId, Value, Watcher,
};

use super::ProfileRow;
use super::rows::{RowId, Rows};
use super::samples::Samples;
use super::stopwatch::Stopwatch;

pub(super) struct Recorder {
    stopwatch: Stopwatch,
    rows: Rows,
    samples: Samples,
    /// How often the safe interpreter has run each instruction.
    runs: FxHashMap<Address, u64>,
    primitives: FxHashMap<(ShapeId, Symbol, &'static Primitive), RowId>,
    /// The primitive that a send has run for receivers of a shape, and the last that it has run.
    sends: FxHashMap<(Address, ShapeId), RowId>,
    last_primitives: FxHashMap<Address, RowId>,
    /// What the safe interpreter runs, and the primitives that this has called.
    current: Option<(TaskId, Activation)>,
    called: Vec<RowId>,
    is_interrupted: bool,
}

impl Watcher for Recorder {
    fn resume(&mut self) {
        self.stopwatch.start();
    }

    fn suspend(&mut self) {
        self.stopwatch.stop();
    }

    fn instruction(&mut self, machine: &Machine) {
        let Some(here) = machine.current() else {
            return;
        };
        let last = self.current.replace((machine.task(), here));
        // An instruction that is tried again counts once.
        if std::mem::take(&mut self.is_interrupted) && last == self.current {
            self.called
                .iter()
                .for_each(|&row| self.rows[row].calls -= 1);
        } else {
            *self.runs.entry(here.address).or_default() += 1;
        }
        self.called.clear();
    }

    fn primitive(
        &mut self,
        machine: &Machine,
        message: &Message,
        _: Value,
        primitive: &'static Primitive,
    ) {
        let shape = machine.objects().shape(message.receiver);
        let key = (shape, message.site.selector, primitive);
        let row = *self
            .primitives
            .entry(key)
            .or_insert_with(|| self.rows.of_primitive(machine, message, primitive));
        self.rows[row].calls += 1;
        // A later primitive of the same instruction answers a message that was sent in its place.
        if let Some((_, here)) = self.current.filter(|_| self.called.is_empty()) {
            self.sends.insert((here.address, shape), row);
            self.last_primitives.insert(here.address, row);
        }
        self.called.push(row);
    }

    fn interrupt(&mut self) {
        self.is_interrupted = true;
    }

    fn alarm(&self) -> Option<&AtomicBool> {
        Some(self.stopwatch.alarm())
    }

    fn alarmed(&mut self, machine: &Machine, last: Address) {
        let time = self.stopwatch.sample();
        let function = machine.code().function_at(last);
        let has_stayed = machine.current().is_some_and(|here| {
            function.code.contains(&here.address) && here.address != function.code.start
        });
        let builtin = match function.builtins_at(last).next() {
            _ if !has_stayed => None,
            Some(name) => Some(self.rows.of_builtin(machine.objects().name(name))),
            None => self.last_primitives.get(&last).copied(),
        };
        self.samples
            .charge(machine, &mut self.rows, last, builtin, time);
        self.stopwatch.start();
    }
}

impl Recorder {
    pub fn new() -> Self {
        Self {
            stopwatch: Stopwatch::new(),
            rows: Rows::default(),
            samples: Samples::new(),
            runs: FxHashMap::default(),
            primitives: FxHashMap::default(),
            sends: FxHashMap::default(),
            last_primitives: FxHashMap::default(),
            current: None,
            called: Vec::new(),
            is_interrupted: false,
        }
    }

    pub fn rows(&self, machine: &Machine) -> Vec<ProfileRow> {
        let mut rows = self.rows.clone();
        self.samples.add_open_totals(&mut rows);
        for (address, shape, calls) in machine.quick_primitives() {
            if let Some(&row) = self.sends.get(&(address, shape)) {
                rows[row].calls += calls;
            }
        }
        let functions = machine.code().functions();
        for function in functions.filter(|function| machine.calls(function) > 0) {
            let row = rows.of_function(machine, function);
            rows[row].calls += machine.calls(function);
            for address in function.addresses() {
                for name in function.builtins_at(address) {
                    let row = rows.of_builtin(machine.objects().name(name));
                    rows[row].calls +=
                        machine.quick_runs(address) + self.runs.get(&address).unwrap_or(&0);
                }
            }
        }
        rows.into_called()
    }

    pub fn instruction_times(&self) -> impl Iterator<Item = (Address, Duration)> {
        let times = self.samples.instruction_times.iter();
        times.map(|(&address, &time)| (address, time))
    }

    pub fn folded_stacks(&self) -> impl Iterator<Item = String> {
        let names = self.rows.folded_names();
        self.samples.paths.stacks().map(move |(rows, time)| {
            let stack = Vec::from_iter(rows.iter().map(|row| &*names[row.0 as usize]));
            format!("{} {}", stack.join(";"), time.as_nanos())
        })
    }
}
