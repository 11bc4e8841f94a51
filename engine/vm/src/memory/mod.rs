//! The object model: every object is a shape and its slots.

pub(crate) mod arithmetic;
mod array;
mod collector;
pub(crate) mod constants;
mod edit;
pub(crate) mod heap;
pub(crate) mod integer;
pub(crate) mod lookup;
pub(crate) mod monitor;
mod reach;
pub(crate) mod shape;
pub(crate) mod slot;
mod string;
pub(crate) mod symbol;
mod types;
pub(crate) mod value;

use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use self::constants::Constants;
use self::heap::{BlockHead, FIELDS, Heap, PAYLOAD, low, payload_size};
use self::shape::Shapes;
use self::symbol::Symbols;
use crate::{
    Access, Answer, ConstantId, Content, Kind, Limits, Nature, ShapeId, Slot, Symbol, Trap, Value,
};

/// All of a program's objects.
#[derive(Clone)]
pub struct Objects {
    pub(crate) heap: Heap,
    pub(crate) shapes: Shapes,
    pub(crate) constants: Constants,
    symbols: Arc<Symbols>,
    /// The strings that stand for symbols in a language that has them as values.
    symbol_objects: FxHashMap<Symbol, ConstantId>,
    /// The globals, and then what the language's primitives need to find.
    landmarks: Vec<ConstantId>,
    /// The objects that hold the slots of the integers that were given some, since an integer has
    /// no room for slots.
    companions: FxHashMap<BigInt, ConstantId>,
    pub(crate) literals: LiteralShapes,
    pub(crate) cell_shape: ShapeId,
    /// The shape of the array that tells a cleanup which exit it interrupted.
    pub(crate) exit_shape: ShapeId,
    methods_hide_data: bool,
    is_counting_apart: bool,
    /// The next serial number of the count that is not in use.
    other_next_serial: u64,
    /// The shapes of the last children that were made, by their parents' fingerprints.
    child_shapes: [Option<(u64, Nature, Symbol, ShapeId)>; 16],
    pub(crate) library_baseline: Arc<crate::world::LibraryBaseline>,
    /// Whether something has changed that a cached lookup may have relied on.
    pub(crate) has_stale_lookups: bool,
    /// The limit on memory, in bytes.
    pub(crate) limit: usize,
    /// The bytes of the stack at the last collection.
    outside_heap: usize,
    /// The bytes of the shapes when they were last freed.
    swept_size: usize,
    pub(crate) stress: bool,
}

/// The shapes of the objects that the machine makes by itself. Each is of the [`Kind`] of its name.
#[derive(Clone, Copy)]
pub(crate) struct LiteralShapes {
    pub small_integer: ShapeId,
    pub big_integer: ShapeId,
    pub float: ShapeId,
    pub wide_float: ShapeId,
    pub character: ShapeId,
    pub string: ShapeId,
    pub array: ShapeId,
    pub block: ShapeId,
}

/// Tells an object from all others, wherever the collector moves it, and in every replay.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Identity(pub u64);

/// Building a world of objects.
impl Objects {
    /// A world of nil, true and false, which have no slots yet. With `methods_hide_data`, a
    /// receiver's data slot is found only if none of its ancestors has a slot of that name.
    pub fn new(methods_hide_data: bool) -> Self {
        let mut heap = Heap::new();
        let mut shapes = Shapes::default();
        let mut empty = |kind| shapes.new_shape(kind, Nature::default(), &[]);
        for fixed in [Value::NIL, Value::TRUE, Value::FALSE] {
            let made = heap.allocate(empty(Kind::Plain), 0, 0);
            debug_assert_eq!(made, fixed);
        }
        let literals = LiteralShapes {
            small_integer: empty(Kind::SmallInteger),
            big_integer: empty(Kind::BigInteger),
            float: empty(Kind::Float),
            wide_float: empty(Kind::WideFloat),
            character: empty(Kind::Character),
            string: empty(Kind::String),
            array: empty(Kind::Array),
            block: empty(Kind::Block),
        };
        Self {
            cell_shape: empty(Kind::Cell),
            exit_shape: empty(Kind::Array),
            heap,
            shapes,
            constants: Constants::default(),
            symbols: Arc::default(),
            symbol_objects: FxHashMap::default(),
            landmarks: Vec::new(),
            companions: FxHashMap::default(),
            literals,
            methods_hide_data,
            child_shapes: [None; 16],
            is_counting_apart: false,
            other_next_serial: Identity::FIRST_SYMBOL_SERIAL,
            library_baseline: Arc::default(),
            has_stale_lookups: false,
            limit: Limits::default().memory,
            outside_heap: 0,
            swept_size: 0,
            stress: false,
        }
    }

    /// Says which shape, without fields, the machine gives to the values of its kind that it makes.
    pub fn set_literal_shape(&mut self, shape: ShapeId) {
        assert!(self.is_blank(shape, shape.kind()));
        let literals = &mut self.literals;
        *match shape.kind() {
            Kind::SmallInteger => &mut literals.small_integer,
            Kind::BigInteger => &mut literals.big_integer,
            Kind::Float => &mut literals.float,
            Kind::WideFloat => &mut literals.wide_float,
            Kind::Character => &mut literals.character,
            Kind::String => &mut literals.string,
            Kind::Array => &mut literals.array,
            Kind::Block => &mut literals.block,
            Kind::Plain | Kind::Boxed | Kind::Cell => return,
        } = shape;
    }

    /// Gives nil, true or false a plain shape without fields.
    pub fn set_fixed_shape(&mut self, fixed: Value, shape: ShapeId) {
        assert!(
            [Value::NIL, Value::TRUE, Value::FALSE].contains(&fixed)
                && self.is_blank(shape, Kind::Plain)
        );
        self.reshape(fixed, shape);
    }

    /// Makes an object the next landmark. The first is the globals, whose slots all code can see.
    pub fn add_landmark(&mut self, object: Value) {
        let id = self.keep(object);
        self.landmarks.push(id);
    }

    /// Makes the shapes so far permanent, so that code and primitives may name them.
    pub fn keep_shapes(&mut self) {
        self.shapes.keep_all();
        self.swept_size = self.shapes.size();
    }

    /// The symbol for a name.
    pub fn intern(&mut self, name: &str) -> Symbol {
        self.symbol(name)
            .unwrap_or_else(|| Arc::make_mut(&mut self.symbols).intern(name))
    }

    /// The one string that stands for a symbol. It is made with `shape`, which has no fields.
    pub fn symbol_object(&mut self, symbol: Symbol, shape: ShapeId) -> Value {
        if !self.symbol_objects.contains_key(&symbol) {
            assert!(self.is_blank(shape, Kind::String));
            let was = self.count_apart(true);
            let string = self.new_string(self.symbols.clone().name(symbol));
            self.count_apart(was);
            self.heap.set_shape(string, shape);
            let id = self.keep(string);
            self.symbol_objects.insert(symbol, id);
        }
        self.constant(self.symbol_objects[&symbol])
    }

    /// Says whether the next objects are numbered apart from the program's, because it is not fixed
    /// when they are made. Answers whether objects were numbered apart until now.
    pub fn count_apart(&mut self, is_apart: bool) -> bool {
        let was = std::mem::replace(&mut self.is_counting_apart, is_apart);
        if was != is_apart {
            self.other_next_serial = self.heap.replace_next_serial(self.other_next_serial);
        }
        was
    }

    pub(crate) fn is_symbol_object(&self, string: Value) -> bool {
        Some(self.shape(string)) == self.symbol_shape()
    }

    pub(crate) fn symbol_shape(&self) -> Option<ShapeId> {
        self.symbol_objects
            .values()
            .next()
            .map(|&id| self.shape(self.constant(id)))
    }

    /// A shape without slots.
    pub fn new_shape(&mut self, kind: Kind, nature: Nature) -> ShapeId {
        self.shapes.new_shape(kind, nature, &[])
    }

    /// A shape for objects that start with one slot, a parent.
    pub fn child_shape(
        &mut self,
        kind: Kind,
        nature: Nature,
        name: Symbol,
        parent: ConstantId,
    ) -> ShapeId {
        self.shapes.new_shape(
            kind,
            nature,
            &[Slot {
                name,
                content: Content::Parent(parent),
                access: Access::ReadOnly,
            }],
        )
    }

    /// An object without slots that has a proper name, as a class has.
    pub fn new_named(&mut self, name: &str) -> Value {
        let nature = Nature {
            name: Some(self.intern(name)),
            is_unique: true,
            ..Nature::default()
        };
        let shape = self.new_shape(Kind::Plain, nature);
        self.new_object(shape)
    }
}

/// Making objects.
impl Objects {
    /// A new object of a plain shape that has no fields.
    pub fn new_object(&mut self, shape: ShapeId) -> Value {
        assert!(self.is_blank(shape, Kind::Plain));
        self.heap
            .allocate(shape, 0, self.shapes.room[shape.index()].into())
    }

    /// A new object that holds `value`, of a boxed shape that has no fields.
    pub fn new_box(&mut self, shape: ShapeId, value: Value) -> Value {
        assert!(self.is_blank(shape, Kind::Boxed));
        let object = self.heap.allocate(shape, 1, 0);
        self.heap.set(object, PAYLOAD, value.0);
        object
    }

    /// A new object with the payload of `original`, of a shape of its kind that has no fields.
    ///
    /// # Errors
    /// The new object does not fit in the heap.
    pub fn copy_as(&mut self, shape: ShapeId, original: Value) -> Answer {
        assert!(self.is_blank(shape, self.heap.shape(original).kind()));
        self.copy_payload(shape, original, self.shapes.room[shape.index()].into())
    }

    /// A new object with the slots and the payload of `original`. A number is its own copy.
    ///
    /// # Errors
    /// The new object does not fit in the heap.
    pub fn copy(&mut self, original: Value) -> Answer {
        if !self.can_have_slots(original) {
            return Ok(original);
        }
        let shape = self.heap.shape(original);
        let count = self.shapes.field_counts[shape.index()] as usize;
        let copy = self.copy_payload(shape, original, count)?;
        let [from, to] = [original, copy].map(|object| low(self.heap.get(object, FIELDS)));
        self.heap.words.copy_within(from..from + count, to);
        Ok(copy)
    }

    #[inline]
    fn copy_payload(&mut self, shape: ShapeId, original: Value, room: usize) -> Answer {
        let original = if shape.kind() == Kind::String {
            self.flattened(original)?
        } else {
            original
        };
        let size = payload_size(&self.heap.words, original.word(), shape.kind());
        self.reserve(8 * (size + room))?;
        let copy = self.heap.allocate(shape, size, room);
        let payload = original.word() + PAYLOAD;
        if size > 0 {
            self.heap
                .words
                .copy_within(payload..payload + size, copy.word() + PAYLOAD);
        }
        Ok(copy)
    }

    #[inline]
    pub(crate) fn is_blank(&self, shape: ShapeId, kind: Kind) -> bool {
        shape.kind() == kind && self.shapes.field_counts[shape.index()] == 0
    }

    /// Refuses an allocation that would pass the limit. Small allocations are left to the
    /// collector.
    ///
    /// # Errors
    /// The allocation would pass the limit.
    #[inline]
    pub fn reserve(&self, bytes: usize) -> Result<(), Trap> {
        if bytes < 4096 || self.has_room_for(bytes) {
            Ok(())
        } else {
            Err(Trap::Memory)
        }
    }

    pub(crate) fn has_room_for(&self, bytes: usize) -> bool {
        self.size().saturating_add(bytes) <= self.limit && !self.shapes.is_full()
    }

    /// The bytes that count toward the limit, garbage included.
    pub fn size(&self) -> usize {
        const COMPANION_ENTRY: usize = 96;
        8 * self.heap.top
            + self.outside_heap
            + self.shapes.size()
            + self.symbols.size
            + COMPANION_ENTRY * self.companions.len()
    }
}

/// Looking at objects.
impl Objects {
    /// The symbol for a name, if anything uses it.
    #[inline]
    pub fn symbol(&self, name: &str) -> Option<Symbol> {
        self.symbols.find(name)
    }

    /// The text of a symbol.
    pub fn name(&self, symbol: Symbol) -> &str {
        self.symbols.name(symbol)
    }

    /// The object whose slots all code can see.
    pub fn globals(&self) -> Value {
        self.landmark(0)
    }

    /// One of the objects that the language's primitives need to find, by the order of adding.
    #[inline]
    pub fn landmark(&self, index: usize) -> Value {
        self.constant(self.landmarks[index])
    }

    /// A value's shape.
    #[inline(always)]
    pub fn shape(&self, value: Value) -> ShapeId {
        if value.is_object() {
            self.heap.shape(value)
        } else {
            self.immediate_shape(value)
        }
    }

    #[inline(always)]
    pub(crate) fn immediate_shape(&self, value: Value) -> ShapeId {
        if value.is_small() {
            self.literals.small_integer
        } else if value.is_float() {
            self.literals.float
        } else {
            self.literals.character
        }
    }

    /// The shape that a value had before it was given data slots.
    pub fn first_shape(&self, value: Value) -> ShapeId {
        self.shapes.first(self.shape(value))
    }

    /// What a value is, apart from its slots.
    #[inline]
    pub fn nature(&self, value: Value) -> Nature {
        self.shapes.nature(self.shape(value))
    }

    /// The name of an object that no other has.
    pub fn proper_name(&self, value: Value) -> Option<&str> {
        let nature = self.nature(value);
        nature
            .name
            .filter(|_| nature.is_unique)
            .map(|name| self.name(name))
    }

    /// What tells this object from others. Numbers and characters have none: equal values are one
    /// object.
    pub fn identity(&self, value: Value) -> Option<Identity> {
        self.can_have_slots(value)
            .then(|| Identity(self.heap.serial(value)))
    }

    /// Whether two values are one object.
    pub fn identical(&self, a: Value, b: Value) -> bool {
        a == b || (!self.can_have_slots(a) && self.same_payload(a, b))
    }

    /// Whether two objects are of one kind and hold the same besides their slots.
    pub fn same_payload(&self, a: Value, b: Value) -> bool {
        if !(a.is_object() && b.is_object()) {
            return a == b;
        }
        if let (Some(a), Some(b)) = (self.text(a), self.text(b)) {
            return a == b;
        }
        let payload = |object: Value| {
            let start = object.word() + PAYLOAD;
            let kind = self.heap.shape(object).kind();
            (
                kind,
                &self.heap.words
                    [start..start + payload_size(&self.heap.words, object.word(), kind)],
            )
        };
        payload(a) == payload(b)
    }

    /// What a boxed object holds. Any other value is answered unchanged.
    #[inline]
    pub fn unbox(&self, value: Value) -> Value {
        if self.shape(value).kind() == Kind::Boxed {
            Value(self.heap.get(value, PAYLOAD))
        } else {
            value
        }
    }

    /// How many parameters a block has; `None` for anything else.
    pub fn block_arity(&self, value: Value) -> Option<usize> {
        self.block_head(value).map(|head| head.arity().into())
    }

    pub(crate) fn block_head(&self, value: Value) -> Option<BlockHead> {
        (self.shape(value).kind() == Kind::Block).then(|| BlockHead(self.heap.get(value, PAYLOAD)))
    }

    /// An object's own slots, in the order in which it got them.
    pub fn slots(&self, value: Value) -> &[Slot] {
        self.shapes.slots(self.shape(self.slot_holder(value)))
    }

    /// The object's own slot that a selector reads, runs or writes.
    #[inline]
    pub fn own_slot(&self, value: Value, selector: Symbol) -> Option<Slot> {
        self.shapes
            .slot(self.shape(self.slot_holder(value)), selector)
    }

    /// The data or the parent in one of `holder`'s own slots; `None` for a method.
    pub fn read(&self, holder: Value, slot: Slot) -> Option<Value> {
        match slot.content {
            Content::Field(index) => Some(self.heap.field(self.slot_holder(holder), index)),
            Content::Constant(id) | Content::Parent(id) => Some(self.constant(id)),
            Content::Method(_) => None,
        }
    }

    /// The data or the parent in an object's own slot of this name.
    pub fn read_named(&self, holder: Value, name: &str) -> Option<Value> {
        self.read(holder, self.own_slot(holder, self.symbol(name)?)?)
    }

    /// An object's parents, in the order of lookup.
    pub fn parents(&self, value: Value) -> impl DoubleEndedIterator<Item = Value> {
        self.shapes
            .parents(self.shape(value))
            .map(|(_, id)| self.constant(id))
    }

    pub(crate) fn is_integer(&self, value: Value) -> bool {
        matches!(
            self.shape(value).kind(),
            Kind::SmallInteger | Kind::BigInteger
        )
    }
}
