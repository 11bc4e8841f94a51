//! What the debugger remembers between pauses: objects' numbers, and what things held.

use rustc_hash::FxHashMap;
use solide_engine::vm::{
    Home, Identity, Location, Machine, Register, ScopeId, Symbol, TaskId, Value,
};

#[derive(Default)]
pub(crate) struct ChangeTracker {
    numbers: FxHashMap<Identity, usize>,
    before: FxHashMap<Key, Fingerprint>,
    now: FxHashMap<Key, Fingerprint>,
}

/// Something that holds a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    Result(TaskId),
    /// Stands for all the registers of a frame: a register that the frame did not have before has
    /// changed.
    Frame(TaskId, Home),
    Register(TaskId, Home, Register),
    Variable(TaskId, Home, ScopeId, Location),
    /// Holds the number of an object's slots.
    SlotCount(Fingerprint),
    Slot(Fingerprint, Symbol),
    Element(Fingerprint, usize),
}

/// Tells a value from others, wherever the collector moves it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Fingerprint {
    Unassigned,
    Object(Identity),
    Number(i64),
    /// A hash of the description of any other value without identity.
    BigNumber(u64),
}

impl Fingerprint {
    pub fn of(machine: &Machine, value: Option<Value>) -> Self {
        use std::hash::BuildHasher;
        let Some(value) = value else {
            return Fingerprint::Unassigned;
        };
        let big = || {
            Fingerprint::BigNumber(
                rustc_hash::FxBuildHasher.hash_one(machine.describe(value, usize::MAX)),
            )
        };
        let object = machine.objects().identity(value).map(Fingerprint::Object);
        object
            .or(value.as_small().map(Fingerprint::Number))
            .unwrap_or_else(big)
    }
}

impl ChangeTracker {
    /// An object's number. They count up in the order in which objects are first seen.
    pub fn number(&mut self, identity: Identity) -> usize {
        let next = self.numbers.len() + 1;
        *self.numbers.entry(identity).or_insert(next)
    }

    /// Notes what `key` holds, and answers what it held at the last pause if that was noted.
    pub fn note(&mut self, key: Key, print: Fingerprint) -> Option<Fingerprint> {
        self.now.insert(key, print);
        self.before.get(&key).copied()
    }

    /// Notes what `key` holds, and answers whether that is known to have changed.
    pub fn has_changed(&mut self, key: Key, print: Fingerprint) -> bool {
        self.note(key, print).is_some_and(|before| before != print)
    }

    /// Makes the present pause the one that the next pause is compared with.
    pub fn begin_next_pause(&mut self) {
        self.before = std::mem::take(&mut self.now);
    }
}
