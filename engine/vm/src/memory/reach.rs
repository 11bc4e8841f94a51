//! Walks over all that is alive, without moving it: to free shapes, and to find references.

use rustc_hash::FxHashSet;

use crate::{ConstantId, Objects, ShapeId, Value};

/// What some roots keep alive.
pub(crate) struct Reachable {
    /// The live objects in the order in which they were found, the nearest first.
    pub objects: Vec<Value>,
    /// A bit for each word of the heap.
    seen: Vec<u64>,
    families: FxHashSet<ShapeId>,
    constants: FxHashSet<ConstantId>,
}

impl Reachable {
    fn visit(&mut self, value: Value) {
        let word = value.word() / 64;
        let bit = 1 << (value.word() % 64);
        if value.is_object() && self.seen[word] & bit == 0 {
            self.seen[word] |= bit;
            self.objects.push(value);
        }
    }
}

impl Objects {
    /// The objects that live without any running code: a fresh machine's are its library.
    pub fn kept_alive(&self) -> Vec<Value> {
        self.reachable_from([]).objects
    }

    /// What `roots`, the kept values and the permanent shapes keep alive.
    pub(crate) fn reachable_from(&self, roots: impl IntoIterator<Item = Value>) -> Reachable {
        let mut reach = Reachable {
            objects: Vec::new(),
            seen: vec![0; self.heap.top.div_ceil(64)],
            families: FxHashSet::default(),
            constants: self.shapes.permanent_constants().collect(),
        };
        let of_shapes: Vec<_> = reach
            .constants
            .iter()
            .map(|&id| self.constant(id))
            .collect();
        let fixed = [Value::NIL, Value::TRUE, Value::FALSE];
        for root in roots
            .into_iter()
            .chain(fixed)
            .chain(self.constants.kept())
            .chain(of_shapes)
        {
            reach.visit(root);
        }
        let mut next = 0;
        while let Some(&object) = reach.objects.get(next) {
            next += 1;
            let shape = self.heap.shape(object);
            for index in 0..self.shapes.field_counts[shape.index()] {
                reach.visit(self.heap.field(object, index));
            }
            self.heap
                .payload_values(object)
                .iter()
                .for_each(|&word| reach.visit(Value(word)));
            let first = self.shapes.first(shape);
            if reach.families.insert(first) {
                for id in self
                    .shapes
                    .slots(first)
                    .iter()
                    .filter_map(|slot| slot.content.constant())
                {
                    reach.constants.insert(id);
                    reach.visit(self.constant(id));
                }
            }
        }
        reach
    }

    /// Whether shapes have grown by enough to pay for a walk over the heap.
    pub(crate) fn is_sweep_due(&self) -> bool {
        let allowance = if self.stress {
            0
        } else {
            (self.swept_size + 2 * self.heap.top).max(1 << 20)
        };
        let growth = self.shapes.size().saturating_sub(self.swept_size);
        growth > allowance || (growth > 0 && !self.has_room_for(0))
    }

    /// Frees the shapes that no live object has, and with them the parents that only they had.
    pub(crate) fn sweep(&mut self, roots: impl IntoIterator<Item = Value>) {
        let reach = self.reachable_from(roots);
        self.shapes.sweep(|first| reach.families.contains(&first));
        self.constants.sweep(|id| reach.constants.contains(&id));
        self.child_shapes.fill(None);
        self.swept_size = self.shapes.size();
        self.has_stale_lookups = true;
    }
}
