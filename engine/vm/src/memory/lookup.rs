//! Finding the slot that answers a message. The interpreter and the debugger both ask here.

use rustc_hash::FxHashSet;

use crate::{Content, Objects, Slot, Symbol, Value};

/// Where a lookup ended.
#[derive(Clone, Copy, Debug)]
pub struct Found {
    /// The object that has the slot.
    pub holder: Value,
    /// The slot.
    pub slot: Slot,
}

/// An object that a lookup visits.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// The object.
    pub object: Value,
    /// How many parent slots lead to it.
    pub depth: usize,
}

impl Objects {
    /// The slot that answers `selector`. A send to `super` gives the holder of the running method
    /// as `above`.
    pub fn lookup(&self, receiver: Value, selector: Symbol, above: Option<Value>) -> Option<Found> {
        let mut own_data = None;
        for place in self.lookup_order(receiver, above) {
            let Some(slot) = self.own_slot(place.object, selector) else {
                continue;
            };
            let found = Some(Found {
                holder: place.object,
                slot,
            });
            if !(self.methods_hide_data
                && place.depth == 0
                && matches!(slot.content, Content::Field(_)))
            {
                return found;
            }
            own_data = found;
        }
        own_data
    }

    /// The objects that a lookup visits: depth first, each once.
    pub fn lookup_order(
        &self,
        receiver: Value,
        above: Option<Value>,
    ) -> impl Iterator<Item = Place> {
        let start = above.unwrap_or(receiver);
        let mut pending: Vec<Place> = self
            .parents(start)
            .rev()
            .map(|object| Place { object, depth: 1 })
            .collect();
        let mut seen = FxHashSet::default();
        let ancestors = std::iter::from_fn(move || {
            let place = std::iter::from_fn(|| pending.pop())
                .find(|p| p.object != start && seen.insert(p.object))?;
            pending.extend(self.parents(place.object).rev().map(|object| Place {
                object,
                depth: place.depth + 1,
            }));
            Some(place)
        });
        // Where methods hide data, `super` skips methods only: it still sees the receiver's data.
        let own = (above.is_none() || self.methods_hide_data).then_some(Place {
            object: receiver,
            depth: 0,
        });
        own.into_iter().chain(ancestors)
    }

    /// Whether `ancestor` is `value` or is reached from it through parents.
    pub fn delegates_to(&self, value: Value, ancestor: Value) -> bool {
        let mut parents = self.parents(value);
        value == ancestor
            || parents.any(|parent| parent == ancestor)
            || self
                .lookup_order(value, None)
                .any(|place| place.object == ancestor)
    }

    /// The visible slot whose name is most like a selector that was not understood.
    pub fn nearest_slot(
        &self,
        receiver: Value,
        selector: Symbol,
        above: Option<Value>,
    ) -> Option<Found> {
        let names = self
            .lookup_order(receiver, above)
            .flat_map(|place| self.slots(place.object));
        let names = names
            .filter(|slot| !matches!(slot.content, Content::Parent(_)))
            .map(|slot| self.name(slot.name));
        let nearest = solide_syntax::nearest(self.name(selector), names)?;
        self.lookup(receiver, self.symbol(nearest)?, above)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_depth_first_and_survives_cycles_and_shared_ancestors() {
        let mut objects = Objects::new(false);
        let [child, left, right, top] =
            ["child", "left", "right", "top"].map(|name| objects.new_named(name));
        for (from, slot, to) in [
            (child, "a", left),
            (child, "b", right),
            (left, "a", top),
            (right, "a", top),
            (top, "a", child),
        ] {
            let (slot, parent) = (objects.intern(slot), objects.keep(to));
            objects.define(from, slot, Content::Parent(parent));
        }
        let order = |above| -> Vec<_> {
            objects
                .lookup_order(child, above)
                .map(|p| (objects.proper_name(p.object).unwrap(), p.depth))
                .collect()
        };
        assert_eq!(
            order(None),
            [("child", 0), ("left", 1), ("top", 2), ("right", 1)]
        );
        assert_eq!(order(Some(right)), [("top", 1), ("child", 2), ("left", 3)]);
    }
}
