//! Changing which slots an object has, and what they hold.

use num_bigint::BigInt;

use super::heap::{FIELDS, WATCHED, low};
use crate::{
    Access, Answer, Content, Integer, Kind, Nature, Objects, ShapeId, Slot, Symbol, Value,
};

impl Objects {
    /// Gives an object a method, a parent or a constant that cannot be changed.
    pub fn define(&mut self, object: Value, name: Symbol, content: Content) {
        self.add_slot(
            object,
            Slot {
                name,
                content,
                access: Access::ReadOnly,
            },
        );
    }

    /// Gives an object a method, a parent or a constant that cannot be changed, in place of any of
    /// that name.
    pub fn redefine(&mut self, object: Value, name: Symbol, content: Content) {
        self.put_slot(
            object,
            Slot {
                name,
                content,
                access: Access::ReadOnly,
            },
        );
    }

    /// Gives an object a method, a parent or a constant. If an older slot already answers the
    /// selector, the older slot keeps it.
    pub fn add_slot(&mut self, object: Value, slot: Slot) {
        assert!(self.can_have_slots(object) && !matches!(slot.content, Content::Field(_)));
        let shape = self.shapes.with_slot(self.heap.shape(object), slot);
        self.reshape(object, shape);
    }

    /// Gives an object a method, a parent or a constant, in place of any of that name.
    pub fn put_slot(&mut self, object: Value, slot: Slot) {
        match self.own_slot(object, slot.name) {
            Some(old) => {
                assert!(
                    old.name == slot.name
                        && ![old, slot]
                            .iter()
                            .any(|slot| matches!(slot.content, Content::Field(_)))
                );
                let shape = self.shapes.with_replacement(self.heap.shape(object), slot);
                self.reshape(object, shape);
            }
            None => self.add_slot(object, slot),
        }
    }

    /// Gives an object a data slot. If an older slot already answers the selector, the older slot
    /// keeps it.
    pub fn add_field(&mut self, object: Value, name: Symbol, access: Access, value: Value) {
        assert!(self.can_have_slots(object));
        let shape = self
            .shapes
            .with_field(self.heap.shape(object), name, access);
        self.extend(object, shape, value);
    }

    /// Takes one of an object's own slots away.
    pub fn remove_slot(&mut self, object: Value, slot: Slot) {
        let old = self.slots(object);
        let object = self.slot_holder(object);
        assert!(old.contains(&slot));
        let old = self.heap.shape(object);
        if let Content::Field(removed) = slot.content {
            for index in removed + 1..self.shapes.field_counts[old.index()] {
                self.heap
                    .set_field(object, index - 1, self.heap.field(object, index));
            }
        }
        let shape = self.shapes.without(old, slot);
        self.reshape(object, shape);
    }

    /// Changes the data or the parent in one of `holder`'s own slots, whatever its access.
    pub fn write(&mut self, holder: Value, slot: Slot, value: Value) {
        let holder = self.slot_holder(holder);
        let content = match slot.content {
            Content::Field(index) => {
                assert!(index < self.shapes.field_counts[self.heap.shape(holder).index()]);
                return self.heap.set_field(holder, index, value);
            }
            _ if self.read(holder, slot) == Some(value) => return,
            Content::Parent(_) => Content::Parent(self.hold(value)),
            Content::Constant(_) | Content::Method(_) => Content::Constant(self.hold(value)),
        };
        assert!(self.can_have_slots(holder));
        self.heap.touch(holder, Some(slot.into()));
        let shape = self
            .shapes
            .with_replacement(self.heap.shape(holder), Slot { content, ..slot });
        self.reshape(holder, shape);
    }

    /// Writes an object's own data slot, which is made if there is none.
    pub fn assign(&mut self, object: Value, name: Symbol, value: Value) {
        let object = self.make_companion(object);
        match self.own_slot(object, name) {
            Some(slot) => self.write(object, slot, value),
            None => self.add_field(object, name, Access::Assignable, value),
        }
    }

    /// A new object with a copy of the payload of `model`, and one slot of this name, its `parent`.
    ///
    /// # Errors
    /// The new object does not fit in the heap.
    pub fn new_child(
        &mut self,
        nature: Nature,
        name: Symbol,
        parent: Value,
        model: Value,
    ) -> Answer {
        let key = self.fingerprint(parent);
        let kind = self.shape(model).kind();
        let place = (key >> 3) as usize % self.child_shapes.len();
        if let Some((known, same, link, shape)) = self.child_shapes[place]
            && (known, same, link, shape.kind()) == (key, nature, name, kind)
            && self.shapes.supertypes[shape.index()]
                .0
                .is_some_and(|id| self.constant(id) == parent)
        {
            return self.copy_as(shape, model);
        }
        let slot = Slot {
            name,
            content: Content::Parent(self.hold(parent)),
            access: Access::ReadOnly,
        };
        let blank = self
            .shapes
            .of_content(self.shape(model).kind(), nature, Vec::new());
        let shape = self.shapes.with_slot(blank, slot);
        self.child_shapes[place] = Some((key, nature, name, shape));
        self.reserve(4096)?;
        if self.is_sweep_due() {
            self.heap.threshold = 0;
        }
        self.copy_as(shape, model)
    }

    /// A copy of a small object, with other values in its first fields.
    pub fn instantiate<const N: usize>(&mut self, model: Value, fields: [Value; N]) -> Value {
        let instance = self.copy(model).expect("a small object always fits");
        fields
            .into_iter()
            .enumerate()
            .for_each(|(index, value)| self.set_field(instance, index, value));
        instance
    }

    /// A value's data slots, in their order.
    #[inline(always)]
    pub fn fields(&self, value: Value) -> &[Value] {
        if !value.is_object() {
            return &[];
        }
        let count = self.shapes.field_counts[self.heap.shape(value).index()] as usize;
        bytemuck::cast_slice(&self.heap.words[low(self.heap.get(value, FIELDS))..][..count])
    }

    /// The content of a value's data slot with this index.
    #[inline]
    pub fn field(&self, value: Value, index: usize) -> Option<Value> {
        self.fields(value).get(index).copied()
    }

    /// Changes the data slot with this index, which must exist.
    #[inline]
    pub fn set_field(&mut self, object: Value, index: usize, value: Value) {
        assert!(self.field(object, index).is_some());
        self.heap.set_field(object, index as u32, value);
    }

    /// Whether a value is an object of its own, unlike a number or a character.
    #[inline]
    pub fn can_have_slots(&self, value: Value) -> bool {
        value.is_object()
            && !matches!(
                self.heap.shape(value).kind(),
                Kind::BigInteger | Kind::WideFloat
            )
    }

    /// Gives an object one more field, and the shape that says so.
    pub(crate) fn extend(&mut self, object: Value, shape: ShapeId, value: Value) {
        self.heap.extend(
            object,
            shape,
            self.shapes.field_counts[shape.index()] - 1,
            value,
        );
        self.reshape(object, shape);
    }

    pub(super) fn reshape(&mut self, object: Value, shape: ShapeId) {
        self.has_stale_lookups |= self.heap.get(object, 0) & WATCHED != 0;
        self.heap.set_shape(object, shape);
        if self.heap.monitor.is_on {
            self.heap.touch(object, None);
        }
        if self.is_sweep_due() {
            self.heap.threshold = 0;
        }
    }

    /// The object that holds a value's slots: itself, or an integer's companion.
    #[inline]
    pub(super) fn slot_holder(&self, value: Value) -> Value {
        if self.companions.is_empty() {
            value
        } else {
            self.companion_or_self(value)
        }
    }

    #[inline(never)]
    fn companion_or_self(&self, value: Value) -> Value {
        let companion = self
            .companion_key(value)
            .and_then(|key| self.companions.get(&key));
        companion.map_or(value, |&id| self.constant(id))
    }

    fn make_companion(&mut self, object: Value) -> Value {
        let Some(integer) = self.companion_key(object) else {
            return object;
        };
        if !self.companions.contains_key(&integer) {
            self.note_effect();
            let shape = match self.companions.values().next() {
                Some(&any) => self.first_shape(self.constant(any)),
                None => {
                    let parents = self.slots(object).to_vec();
                    self.shapes
                        .new_shape(Kind::Plain, Nature::default(), &parents)
                }
            };
            let companion = self.new_object(shape);
            let kept = self.keep(companion);
            self.companions.insert(integer, kept);
        }
        self.slot_holder(object)
    }

    fn companion_key(&self, value: Value) -> Option<BigInt> {
        self.is_integer(value)
            .then(|| self.integer(value))
            .flatten()
            .map(Integer::into_big)
    }
}
