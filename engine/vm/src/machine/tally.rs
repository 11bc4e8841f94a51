//! What the inner loop does for a listener: it counts quick instructions, and stays away from
//! watched objects. While nobody listens, another copy of the loop runs, which has none of this.

use rustc_hash::FxHashMap;

use super::Machine;
use crate::{Address, Function, Register, ShapeId};

/// What is kept for one instruction. It is as large as a quick instruction, so that one byte offset
/// finds both.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(super) struct Station {
    /// How often the instruction has run in its quick form.
    pub runs: u64,
    /// How many frames have begun at the instruction.
    pub entries: u64,
    pub guard: Guard,
}

/// Says when an instruction may concern a watch, and so must be left to the safe interpreter.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum Guard {
    #[default]
    None,
    /// If the register holds a watched object.
    Object(Register),
    /// If the `array` is watched at the element of this `index`, which counts from `first`.
    Element {
        first: u8,
        array: Register,
        index: Register,
    },
}

const _: () = assert!(size_of::<Station>() == size_of::<super::quick::Quick>());

#[derive(Default)]
pub(super) struct Tally {
    /// One for each instruction of the code.
    pub stations: Vec<Station>,
    /// How often the quick form of a send has run a primitive for receivers of a shape.
    pub primitives: FxHashMap<(Address, ShapeId), u64>,
    /// The sends whose quick form stands for one primitive, each with its receivers' shape and with
    /// its count of runs when it got that form.
    bound: FxHashMap<Address, (ShapeId, u64)>,
}

impl Tally {
    pub fn guard(&mut self, address: Address, guard: Guard) {
        let present = &mut self.stations[address.index()].guard;
        *present = match (*present, guard) {
            (Guard::None, new) | (new, Guard::None) => new,
            (old, new) if old == new => new,
            (_, Guard::Object(object) | Guard::Element { array: object, .. }) => {
                Guard::Object(object)
            }
        };
    }

    /// From now on, each quick run of a send is a call of the primitive that a shape has for it.
    pub fn bind(&mut self, address: Address, shape: ShapeId) {
        let runs = self.stations[address.index()].runs;
        self.bound.insert(address, (shape, runs));
    }

    pub fn unbind(&mut self, address: Address) {
        if let Some((shape, before)) = self.bound.remove(&address) {
            let runs = self.stations[address.index()].runs - before;
            *self.primitives.entry((address, shape)).or_default() += runs;
        }
    }
}

/// The counts since a [`Watcher`](crate::Watcher) began to watch. They leave out evaluations.
impl Machine {
    /// How often an instruction has run without the watcher's being told.
    pub fn quick_runs(&self, address: Address) -> u64 {
        self.station(address).runs
    }

    /// How often a function has been called.
    pub fn calls(&self, function: &Function) -> u64 {
        self.station(function.code.start).entries
    }

    /// How often a send to receivers of a shape has run a primitive without the watcher's being told.
    /// One send and shape may come twice.
    pub fn quick_primitives(&self) -> impl Iterator<Item = (Address, ShapeId, u64)> {
        self.quick_code.tally.iter().flat_map(|tally| {
            let past = tally.primitives.iter();
            let past = past.map(|(&(address, shape), &calls)| (address, shape, calls));
            let bound = tally.bound.iter().map(|(&address, &(shape, before))| {
                (
                    address,
                    shape,
                    tally.stations[address.index()].runs - before,
                )
            });
            past.chain(bound)
        })
    }

    fn station(&self, address: Address) -> Station {
        let tally = self.quick_code.tally.as_ref();
        tally.map_or_else(Station::default, |tally| tally.stations[address.index()])
    }
}
