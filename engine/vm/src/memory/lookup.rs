//! Finding the slot that answers a message. The interpreter and the debugger both ask here.

use rustc_hash::FxHashMap;

use super::heap::WATCHED;
use crate::{Access, ConstantId, Content, Objects, Slot, Symbol, Value};

/// Where a lookup ended.
#[derive(Clone, Copy, Debug)]
pub struct Found {
    /// The object that has the slot.
    pub holder: Value,
    /// The slot that answers. If its name is not the selector, the message writes the slot.
    pub slot: Slot,
    /// How the lookup came to the holder.
    pub place: Place,
}

/// An object that a lookup comes to.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// The object.
    pub object: Value,
    /// How many links lead to the object.
    pub depth: usize,
    /// The last link on the way to the object.
    pub link: Link,
    /// Whether the object is searched here.
    pub meeting: Meeting,
    /// The parent, this object or one before it, that gets the message forwarded if the search ends here.
    pub forwarded_to: Option<ConstantId>,
    /// What keeps the object, unless it is the receiver.
    pub(crate) kept: Option<ConstantId>,
}

/// How a lookup comes to an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    /// The object is the receiver.
    Receiver,
    /// The object is reached through the parent slot of this name.
    Parent(Symbol),
    /// The object is the last resort.
    LastResort,
}

/// Whether a lookup has met an object before. Each is searched only once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meeting {
    /// The lookup meets the object for the first time.
    First,
    /// The lookup has met the object before, on another path.
    Shared,
    /// The lookup has met the object on the path to here: the object is its own ancestor.
    Cycle,
}

/// A depth-first walk up from one object.
struct AncestorWalk<'a> {
    objects: &'a Objects,
    pending: Vec<Place>,
    /// The objects on the way to the last object met.
    path: Vec<Value>,
    /// The depth at which each object was searched.
    searched: FxHashMap<Value, usize>,
}

impl AncestorWalk<'_> {
    fn enter(&mut self, place: Place) {
        self.path.truncate(place.depth);
        self.path.push(place.object);
        self.searched.insert(place.object, place.depth);
        let parents = self
            .objects
            .shapes
            .parents(self.objects.shape(place.object));
        parents
            .rev()
            .for_each(|(name, id)| self.push_parent(id, Link::Parent(name), place));
    }

    fn push_parent(&mut self, id: ConstantId, link: Link, child: Place) {
        let object = self.objects.constant(id);
        // A parent slot that holds nil is empty.
        if object != Value::NIL {
            let forwarded_to =
                child
                    .forwarded_to
                    .or(self.objects.nature(object).is_forwarded_to.then_some(id));
            self.pending.push(Place {
                object,
                depth: child.depth + 1,
                link,
                forwarded_to,
                kept: Some(id),
                ..child
            });
        }
    }
}

impl Iterator for AncestorWalk<'_> {
    type Item = Place;

    fn next(&mut self) -> Option<Place> {
        let mut place = self.pending.pop()?;
        match self.searched.get(&place.object) {
            None => self.enter(place),
            Some(&depth) if depth < place.depth && self.path[depth] == place.object => {
                place.meeting = Meeting::Cycle
            }
            Some(_) => place.meeting = Meeting::Shared,
        }
        Some(place)
    }
}

impl Objects {
    /// The slot that answers `selector`. A resend gives the holder of the running method as `above`.
    pub fn lookup(&self, receiver: Value, selector: Symbol, above: Option<Value>) -> Option<Found> {
        let mut own_data = None;
        for place in self.lookup_order(receiver, above) {
            let Some(slot) = self.own_slot(place.object, selector) else {
                continue;
            };
            let found = Some(Found {
                holder: place.object,
                slot,
                place,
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

    /// The objects that a lookup searches: depth first, each once.
    pub fn lookup_order(
        &self,
        receiver: Value,
        above: Option<Value>,
    ) -> impl Iterator<Item = Place> {
        self.ancestry(receiver, above)
            .filter(|place| place.meeting == Meeting::First)
    }

    /// The objects in the order of lookup, including the places where an object is met again.
    pub fn ancestry(&self, receiver: Value, above: Option<Value>) -> impl Iterator<Item = Place> {
        let own = Place {
            object: receiver,
            depth: 0,
            link: Link::Receiver,
            meeting: Meeting::First,
            forwarded_to: None,
            kept: None,
        };
        // Most lookups end in the receiver or not at all, so the walk starts only when it is needed.
        let ancestors = std::iter::once(above.unwrap_or(receiver)).flat_map(move |object| {
            let mut walk = AncestorWalk {
                objects: self,
                pending: Vec::new(),
                path: Vec::new(),
                searched: FxHashMap::default(),
            };
            if let Some(id) = self.nature(object).last_resort {
                walk.push_parent(id, Link::LastResort, own);
            }
            walk.enter(Place { object, ..own });
            walk
        });
        // Where methods hide data, `super` skips methods only: it still sees the receiver's data.
        (above.is_none() || self.methods_hide_data)
            .then_some(own)
            .into_iter()
            .chain(ancestors)
    }

    /// Whether `ancestor` is `value` or is reached from it through parents.
    pub fn delegates_to(&self, value: Value, ancestor: Value) -> bool {
        value == ancestor
            || self.parents(value).any(|parent| parent == ancestor)
            || self
                .lookup_order(value, None)
                .any(|place| place.object == ancestor)
    }

    /// The understood selector that is most like the missing `selector`, and where it is found.
    pub fn nearest_slot(
        &self,
        receiver: Value,
        selector: &str,
        above: Option<Value>,
    ) -> Option<(Symbol, Found)> {
        let slots = self
            .lookup_order(receiver, above)
            .flat_map(|place| self.slots(place.object));
        let selectors = slots.flat_map(|slot| match slot.access {
            Access::Writer(writer) => [Some(slot.name), Some(writer)],
            _ => [Some(slot.name), None],
        });
        // Slots that no program can name, and those of a library's insides, are no help.
        let names = selectors.flatten().map(|name| self.name(name));
        let names = names
            .filter(|name| !name.starts_with('_') && !name.contains(' ') && !name.ends_with('*'));
        let nearest = self.symbol(solide_syntax::nearest(selector, names)?)?;
        Some((nearest, self.lookup(receiver, nearest, above)?))
    }

    /// Prepares for a lookup's outcome to be cached: from now on a change to the slots of an object
    /// that it searched is noticed. Answers whether it holds for all receivers of this shape, which
    /// it does not if the receiver or its like is among its own ancestors.
    pub(crate) fn watch(
        &mut self,
        receiver: Value,
        above: Option<Value>,
        found: Option<Found>,
    ) -> bool {
        let start = above.filter(|&holder| holder != receiver);
        let mut searched = Vec::from_iter(start);
        let mut is_by_shape = true;
        let end = found
            .map(|found| found.place)
            .filter(|place| place.depth > 0 || !self.methods_hide_data);
        for place in self.ancestry(receiver, above) {
            if place.depth > 0 {
                is_by_shape &= start.is_some() || self.shape(place.object) != self.shape(receiver);
                searched.push(place.object);
            }
            if end.is_some_and(|end| end.object == place.object) {
                break;
            }
        }
        for object in searched.into_iter().filter(|object| object.is_object()) {
            self.heap.words[object.word()] |= WATCHED;
        }
        is_by_shape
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
            let slot = objects.intern(slot);
            let parent = objects.keep(to);
            objects.define(from, slot, Content::Parent(parent));
        }
        let name = |place: Place| objects.proper_name(place.object).unwrap();
        let order = |above| {
            Vec::from_iter(
                objects
                    .lookup_order(child, above)
                    .map(|p| (name(p), p.depth)),
            )
        };
        assert_eq!(
            order(None),
            [("child", 0), ("left", 1), ("top", 2), ("right", 1)]
        );
        assert_eq!(order(Some(right)), [("top", 1), ("child", 2), ("left", 3)]);
        let again = objects
            .ancestry(child, None)
            .filter(|p| p.meeting != Meeting::First);
        let again = Vec::from_iter(again.map(|p| (name(p), p.meeting)));
        assert_eq!(again, [("child", Meeting::Cycle), ("top", Meeting::Shared)]);
    }
}
