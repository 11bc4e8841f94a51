//! Values that code and shapes refer to, under numbers that stay when the values move.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Objects, Value};

/// Names a value that is kept alive, wherever the collector moves it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ConstantId(pub(crate) u32);

#[derive(Clone, Default)]
pub(crate) struct Constants {
    pub values: Vec<Value>,
    vacant: Vec<ConstantId>,
    /// The constants that live only as long as a shape has them, by the value's fingerprint.
    held: FxHashMap<u64, ConstantId>,
    /// The constants that live for good, by the value's fingerprint.
    pinned: FxHashMap<u64, ConstantId>,
    /// The arrays of the types that methods take.
    pub signatures: FxHashMap<Vec<ConstantId>, ConstantId>,
}

impl Constants {
    /// The values that live until they are released.
    pub fn kept(&self) -> impl Iterator<Item = Value> {
        let held: FxHashSet<_> = self.held.values().map(|id| id.0).collect();
        (0..)
            .zip(&self.values)
            .filter(move |(index, _)| !held.contains(index))
            .map(|(_, &value)| value)
    }

    /// Releases the held constants that no shape has any more.
    pub fn sweep(&mut self, is_used: impl Fn(ConstantId) -> bool) {
        for (_, id) in self.held.extract_if(|_, id| !is_used(*id)) {
            self.values[id.0 as usize] = Value::NIL;
            self.vacant.push(id);
        }
    }
}

impl Objects {
    /// Keeps a value alive until it is released.
    pub fn keep(&mut self, value: Value) -> ConstantId {
        let Constants { values, vacant, .. } = &mut self.constants;
        let id = vacant.pop().unwrap_or_else(|| {
            values.push(Value::NIL);
            ConstantId(values.len() as u32 - 1)
        });
        self.set_constant(id, value);
        id
    }

    /// Stops keeping a value that neither code nor a shape refers to.
    pub fn release(&mut self, id: ConstantId) {
        self.set_constant(id, Value::NIL);
        self.constants.vacant.push(id);
    }

    /// Keeps a value for a slot that is about to be made, and only as long as a shape has it.
    pub fn hold(&mut self, value: Value) -> ConstantId {
        self.intern_constant(value, |constants| &mut constants.held)
    }

    /// Keeps a value for good, under the same number however often it is asked for.
    pub fn pin(&mut self, value: Value) -> ConstantId {
        self.intern_constant(value, |constants| &mut constants.pinned)
    }

    /// A number that stays with a value when it moves.
    pub(crate) fn fingerprint(&self, value: Value) -> u64 {
        if value.is_object() {
            self.heap.serial(value) << 3
        } else {
            value.0
        }
    }

    fn intern_constant(
        &mut self,
        value: Value,
        table: fn(&mut Constants) -> &mut FxHashMap<u64, ConstantId>,
    ) -> ConstantId {
        let fingerprint = self.fingerprint(value);
        match table(&mut self.constants).get(&fingerprint).copied() {
            Some(id) if self.constant(id) == value => id,
            // Serial numbers wrap around. The older of two objects that share one is kept for good.
            _ => {
                let id = self.keep(value);
                table(&mut self.constants).insert(fingerprint, id);
                id
            }
        }
    }

    /// A value that was kept.
    #[inline]
    pub fn constant(&self, id: ConstantId) -> Value {
        self.constants.values[id.0 as usize]
    }

    /// Changes a kept value that no shape refers to.
    pub fn set_constant(&mut self, id: ConstantId, value: Value) {
        self.constants.values[id.0 as usize] = value;
    }
}

impl ConstantId {
    /// The id as a small integer, for code to pass to a primitive.
    pub fn to_value(self) -> Value {
        Value(u64::from(self.0) << 1 | 1)
    }

    /// The reverse of [`ConstantId::to_value`].
    pub fn from_value(value: Value) -> Self {
        Self((value.0 >> 1) as u32)
    }
}
