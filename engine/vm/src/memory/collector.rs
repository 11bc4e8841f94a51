//! Cheney's copying collector.
//!
//! Its cost is that of the live objects alone, it frees cycles, and it needs no write barrier.
//! Fields that outgrew their object are put back beside it.

use super::heap::{
    FIELDS, Heap, PAYLOAD, VIEW, VIEW_BUFFER, first_value, high, low, pack, payload_size, shape_in,
};
use crate::{Kind, Objects, Value};

/// Replaces the header of an object that has moved. No shape has this kind.
const MOVED: u64 = 0xf;
/// A spare semispace of more words than this is given back to the system between collections.
const MAX_SPARE_WORDS: usize = 8 << 20;

impl Objects {
    /// Keeps what `roots` and the constants reach. `stack_size` is the bytes of the frames, which
    /// count toward the limit. Answers whether what is left is within the limit.
    pub(crate) fn collect(&mut self, stack_size: usize, roots: impl FnOnce(&mut Copier)) -> bool {
        let heap = &mut self.heap;
        let mut to = std::mem::take(&mut heap.spare);
        if to.len() < heap.top {
            to = vec![0; heap.top + Heap::NURSERY];
        }
        let from = std::mem::take(&mut heap.words);
        let mut copier = Copier {
            from,
            to,
            top: 0,
            field_counts: &self.shapes.field_counts,
        };
        let (fixed_fields, scan) = copier.copy_fixed();
        copier.forward_range(fixed_fields, scan);
        self.constants
            .values
            .iter_mut()
            .for_each(|constant| copier.forward(constant));
        roots(&mut copier);
        copier.scan(scan);

        let Copier {
            mut from, to, top, ..
        } = copier;
        if self.stress {
            // A reference that was missed now leads to nonsense at once, not to a stale twin.
            from[..heap.top].fill(!1);
        }
        heap.words = to;
        heap.top = top;
        heap.spare = if from.len() <= MAX_SPARE_WORDS {
            from
        } else {
            Vec::new()
        };
        self.outside_heap = stack_size;
        self.plan_next_collection();
        self.has_room_for(0)
    }

    /// Lets the program allocate in proportion to what a collection has to trace.
    pub(crate) fn plan_next_collection(&mut self) {
        let traced = self.heap.top + self.outside_heap / 8;
        let generous = if traced < MAX_SPARE_WORDS / 8 {
            traced + traced / 2
        } else {
            traced
        };
        let until_limit = self.limit.saturating_sub(self.size()) / 8;
        let allowance = generous.min(until_limit.max(traced / 8)).max(Heap::NURSERY);
        self.heap.threshold = self.heap.top + if self.stress { 0 } else { allowance };
        self.heap.grow();
    }
}

pub(crate) struct Copier<'a> {
    from: Vec<u64>,
    to: Vec<u64>,
    top: usize,
    field_counts: &'a [u32],
}

impl Copier<'_> {
    /// Moves what a root refers to, and mends the root.
    #[inline]
    pub fn forward(&mut self, root: &mut Value) {
        if root.is_object() {
            let at = root.word();
            let moved = self.from[at] == MOVED;
            *root = if moved {
                Value(self.from[at + 1])
            } else {
                self.copy(at)
            };
        }
    }

    #[inline]
    fn copy(&mut self, at: usize) -> Value {
        let header = self.from[at];
        let place = self.from[at + FIELDS];
        let shape = shape_in(header);
        let new = self.top;
        let body = PAYLOAD + payload_size(&self.from, at, shape.kind());
        self.to[new] = header;
        self.to[new + FIELDS] = pack(new + body, high(place));
        self.copy_words(at + PAYLOAD, new + PAYLOAD, body - PAYLOAD);
        self.copy_words(
            low(place),
            new + body,
            self.field_counts[shape.index()] as usize,
        );
        self.top = new + body + high(place);
        self.set_forwarding_address(at, new)
    }

    #[inline]
    fn copy_words(&mut self, from: usize, to: usize, count: usize) {
        // Most objects are so small that a call of `memcpy` would cost more than the copy.
        match count {
            0 => {}
            1 => self.to[to] = self.from[from],
            2 => self.to[to..to + 2].copy_from_slice(&self.from[from..from + 2]),
            _ => self.to[to..to + count].copy_from_slice(&self.from[from..from + count]),
        }
    }

    fn set_forwarding_address(&mut self, old: usize, new: usize) -> Value {
        self.from[old] = MOVED;
        self.from[old + 1] = Value::at(new).0;
        Value::at(new)
    }

    /// Copies nil, true and false to where they were, and their fields after them. Answers the
    /// range of those fields.
    fn copy_fixed(&mut self) -> (usize, usize) {
        let start = Value::FALSE.word() + PAYLOAD;
        self.top = start;
        for at in [Value::NIL, Value::TRUE, Value::FALSE].map(Value::word) {
            let count = self.field_counts[shape_in(self.from[at]).index()] as usize;
            self.to[at] = self.from[at];
            self.to[at + FIELDS] = pack(self.top, count);
            self.copy_words(low(self.from[at + FIELDS]), self.top, count);
            self.top += count;
            self.set_forwarding_address(at, at);
        }
        (start, self.top)
    }

    // This loop compiles to slower code if it is inlined among the walks over the roots.
    #[inline(never)]
    fn scan(&mut self, mut at: usize) {
        while at < self.top {
            let shape = shape_in(self.to[at]);
            let place = self.to[at + FIELDS];
            let first_reference = match shape.kind() {
                Kind::Plain => low(place),
                Kind::String if self.to[at + PAYLOAD] & VIEW != 0 => at + VIEW_BUFFER,
                kind => first_value(kind).map_or(low(place), |offset| at + offset),
            };
            self.forward_range(
                first_reference,
                low(place) + self.field_counts[shape.index()] as usize,
            );
            at = low(place) + high(place);
        }
    }

    #[inline]
    fn forward_range(&mut self, start: usize, end: usize) {
        for at in start..end {
            let mut reference = Value(self.to[at]);
            self.forward(&mut reference);
            self.to[at] = reference.0;
        }
    }
}
