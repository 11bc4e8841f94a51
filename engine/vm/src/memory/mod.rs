//! The object model: every object is a shape and its slots.

mod collector;
pub(crate) mod heap;
pub(crate) mod integer;
pub(crate) mod lookup;
pub(crate) mod shape;
mod string;
pub(crate) mod symbol;
pub(crate) mod value;

use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use self::heap::{BlockHead, Heap, PAYLOAD, payload_size};
use self::shape::Shapes;
use self::symbol::Symbols;
use crate::{Content, Kind, Limits, ShapeId, Slot, Symbol, Trap, Value};

/// All of a program's objects.
#[derive(Clone)]
pub struct Objects {
    pub(crate) heap: Heap,
    pub(crate) shapes: Shapes,
    symbols: Arc<Symbols>,
    /// The roots that code and shapes refer to.
    pub(crate) constants: Vec<Value>,
    globals: ConstantId,
    /// An integer has no room for slots. One that is given some gets an object that holds them.
    companions: FxHashMap<BigInt, ConstantId>,
    pub(crate) literals: LiteralShapes,
    pub(crate) cell_shape: ShapeId,
    methods_hide_data: bool,
    /// In bytes.
    pub(crate) limit: usize,
    /// The bytes of the stack at the last collection.
    outside_heap: usize,
    pub(crate) stress: bool,
}

/// The shapes of the objects that the machine makes by itself.
#[derive(Clone, Copy)]
pub struct LiteralShapes {
    /// Of kind [`Kind::SmallInteger`].
    pub small_integer: ShapeId,
    /// Of kind [`Kind::BigInteger`].
    pub big_integer: ShapeId,
    /// Of kind [`Kind::String`].
    pub string: ShapeId,
    /// Of kind [`Kind::Block`].
    pub block: ShapeId,
}

/// Names a value that is kept for as long as the program runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ConstantId(pub(crate) u32);

/// Tells an object from all others, wherever the collector moves it, and in every replay.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Identity(u64);

/// Building a world of objects.
impl Objects {
    /// A world of nil, true and false, which have no slots yet. With `methods_hide_data`, a
    /// receiver's data slot is found only if none of its ancestors has a slot of that name.
    pub fn new(methods_hide_data: bool) -> Self {
        let (mut heap, mut shapes) = (Heap::new(), Shapes::default());
        for fixed in [Value::NIL, Value::TRUE, Value::FALSE] {
            let made = heap.allocate(shapes.empty(Kind::Plain, None), 0, 0);
            debug_assert_eq!(made, fixed);
        }
        let literals = LiteralShapes {
            small_integer: shapes.empty(Kind::SmallInteger, None),
            big_integer: shapes.empty(Kind::BigInteger, None),
            string: shapes.empty(Kind::String, None),
            block: shapes.empty(Kind::Block, None),
        };
        Self {
            cell_shape: shapes.empty(Kind::Cell, None),
            heap,
            shapes,
            symbols: Arc::default(),
            constants: vec![Value::NIL],
            globals: ConstantId(0),
            companions: FxHashMap::default(),
            literals,
            methods_hide_data,
            limit: Limits::default().memory,
            outside_heap: 0,
            stress: false,
        }
    }

    /// Says what integers, strings and blocks delegate to.
    pub fn set_literal_shapes(&mut self, shapes: LiteralShapes) {
        let kinds = [
            shapes.small_integer,
            shapes.big_integer,
            shapes.string,
            shapes.block,
        ]
        .map(ShapeId::kind);
        assert_eq!(
            kinds,
            [
                Kind::SmallInteger,
                Kind::BigInteger,
                Kind::String,
                Kind::Block
            ]
        );
        self.literals = shapes;
    }

    /// Names the object whose slots all code can see, for the debugger to show.
    pub fn set_globals(&mut self, globals: Value) {
        self.globals = self.keep(globals);
    }

    /// The symbol for a name.
    pub fn intern(&mut self, name: &str) -> Symbol {
        self.symbol(name)
            .unwrap_or_else(|| Arc::make_mut(&mut self.symbols).intern(name))
    }

    /// Keeps a value alive, and reachable wherever it moves.
    pub fn keep(&mut self, value: Value) -> ConstantId {
        self.constants.push(value);
        ConstantId(self.constants.len() as u32 - 1)
    }

    /// A shape for objects that start with one slot, a parent.
    pub fn child_shape(&mut self, kind: Kind, slot: Symbol, parent: ConstantId) -> ShapeId {
        let empty = self.shapes.empty(kind, None);
        let shape = self.shapes.with_slot(
            empty,
            Slot {
                name: slot,
                content: Content::Parent(parent),
            },
        );
        self.shapes.make_first(shape);
        shape
    }

    /// An object without slots that has a proper name, as a class has.
    pub fn new_named(&mut self, name: &str) -> Value {
        let name = self.intern(name);
        self.heap
            .allocate(self.shapes.empty(Kind::Plain, Some(name)), 0, 0)
    }

    /// Gives an object a method, a parent or a constant, under a name that it lacks. Inline caches
    /// do not notice, so it must not hide a slot that a running program has found.
    pub fn define(&mut self, object: Value, name: Symbol, content: Content) {
        assert!(
            !matches!(content, Content::Field(_)),
            "fields are added by assignment"
        );
        let shape = self
            .shapes
            .with_slot(self.heap.shape(object), Slot { name, content });
        self.shapes.make_first(shape);
        self.heap.set_shape(object, shape);
    }
}

/// Making and changing objects.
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
    /// It does not fit.
    pub fn copy_as(&mut self, shape: ShapeId, original: Value) -> Result<Value, Trap> {
        assert!(self.is_blank(shape, self.heap.shape(original).kind()));
        let size = payload_size(&self.heap.words, original.word(), shape.kind());
        self.reserve(8 * size)?;
        let copy = self
            .heap
            .allocate(shape, size, self.shapes.room[shape.index()].into());
        let payload = original.word() + PAYLOAD;
        self.heap
            .words
            .copy_within(payload..payload + size, copy.word() + PAYLOAD);
        Ok(copy)
    }

    /// Writes an object's own data slot, which is made if there is none.
    pub fn assign(&mut self, object: Value, name: Symbol, value: Value) {
        let object = self.make_companion(object);
        let shape = self.heap.shape(object);
        if let Some(Slot {
            content: Content::Field(index),
            ..
        }) = self.shapes.slot(shape, name)
        {
            self.heap.set_field(object, index, value);
        } else {
            let index = self.shapes.field_counts[shape.index()];
            self.heap
                .extend(object, self.shapes.with_field(shape, name), index, value);
        }
    }

    fn make_companion(&mut self, object: Value) -> Value {
        let Some(integer) = self.companion_key(object) else {
            return object;
        };
        if !self.companions.contains_key(&integer) {
            let parents: Vec<Slot> = self.shapes.slots(self.shape(object)).to_vec();
            let mut shape = self
                .companions
                .values()
                .next()
                .map(|&any| self.first_shape(self.constant(any)));
            let shape = *shape.get_or_insert_with(|| {
                let empty = self.shapes.empty(Kind::Plain, None);
                let shape = parents
                    .into_iter()
                    .fold(empty, |shape, slot| self.shapes.with_slot(shape, slot));
                self.shapes.make_first(shape);
                shape
            });
            let companion = self.new_object(shape);
            let kept = self.keep(companion);
            self.companions.insert(integer, kept);
        }
        self.slot_keeper(object)
    }

    pub(crate) fn is_blank(&self, shape: ShapeId, kind: Kind) -> bool {
        shape.kind() == kind && self.shapes.field_counts[shape.index()] == 0
    }

    /// Refuses an allocation that would pass the limit. Small ones are left to the collector.
    #[inline]
    pub(crate) fn reserve(&self, bytes: usize) -> Result<(), Trap> {
        if bytes < 4096 || self.has_room_for(bytes) {
            Ok(())
        } else {
            Err(Trap::Memory)
        }
    }

    pub(crate) fn has_room_for(&self, bytes: usize) -> bool {
        self.size() + bytes <= self.limit && !self.shapes.is_full()
    }

    /// The bytes that count toward the limit, garbage included.
    pub fn size(&self) -> usize {
        const COMPANION_ENTRY: usize = 96;
        8 * self.heap.top
            + self.outside_heap
            + self.shapes.size()
            + COMPANION_ENTRY * self.companions.len()
    }
}

/// Looking at objects.
impl Objects {
    /// The symbol for a name, if anything uses it.
    pub fn symbol(&self, name: &str) -> Option<Symbol> {
        self.symbols.find(name)
    }

    /// The text of a symbol.
    pub fn name(&self, symbol: Symbol) -> &str {
        self.symbols.name(symbol)
    }

    /// A value that was kept.
    pub fn constant(&self, id: ConstantId) -> Value {
        self.constants[id.0 as usize]
    }

    /// The object whose slots all code can see.
    pub fn globals(&self) -> Value {
        self.constant(self.globals)
    }

    /// A value's shape.
    #[inline]
    pub fn shape(&self, value: Value) -> ShapeId {
        if value.is_small() {
            self.literals.small_integer
        } else {
            self.heap.shape(value)
        }
    }

    /// The shape that a value had before it was given data slots.
    pub fn first_shape(&self, value: Value) -> ShapeId {
        self.shapes.first(self.shape(value))
    }

    /// The name of an object made by [`Objects::new_named`].
    pub fn proper_name(&self, value: Value) -> Option<&str> {
        self.shapes
            .name(self.shape(value))
            .map(|name| self.name(name))
    }

    /// What tells this object from others. Integers have none: equal ones are one object.
    pub fn identity(&self, value: Value) -> Option<Identity> {
        (!self.is_integer(value)).then(|| Identity(self.heap.serial(value)))
    }

    /// Whether two values are one object.
    pub fn identical(&self, a: Value, b: Value) -> bool {
        a == b || (self.is_integer(a) && self.is_integer(b) && self.same_payload(a, b))
    }

    /// Whether two objects are of one kind and hold the same besides their slots.
    pub fn same_payload(&self, a: Value, b: Value) -> bool {
        if a.is_small() || b.is_small() {
            return a == b;
        }
        let payload = |object: Value| {
            let (start, kind) = (object.word() + PAYLOAD, self.heap.shape(object).kind());
            (
                kind,
                &self.heap.words
                    [start..start + payload_size(&self.heap.words, object.word(), kind)],
            )
        };
        payload(a) == payload(b)
    }

    /// What a boxed object holds; any other value itself.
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
        self.shapes.slots(self.shape(self.slot_keeper(value)))
    }

    /// An object's own slot of this name.
    pub fn own_slot(&self, value: Value, name: Symbol) -> Option<Slot> {
        self.shapes.slot(self.shape(self.slot_keeper(value)), name)
    }

    /// The data or the parent in one of `holder`'s own slots; `None` for a method.
    pub fn read(&self, holder: Value, slot: Slot) -> Option<Value> {
        match slot.content {
            Content::Field(index) => Some(self.heap.field(self.slot_keeper(holder), index)),
            Content::Constant(id) | Content::Parent(id) => Some(self.constant(id)),
            Content::Method(_) => None,
        }
    }

    /// An object's parents, in the order of lookup.
    pub fn parents(&self, value: Value) -> impl DoubleEndedIterator<Item = Value> {
        self.shapes
            .parents(self.shape(value))
            .map(|id| self.constant(id))
    }

    pub(crate) fn is_integer(&self, value: Value) -> bool {
        matches!(
            self.shape(value).kind(),
            Kind::SmallInteger | Kind::BigInteger
        )
    }

    /// The object that holds a value's slots: itself, or an integer's companion.
    fn slot_keeper(&self, value: Value) -> Value {
        if self.companions.is_empty() {
            return value;
        }
        let companion = self
            .companion_key(value)
            .and_then(|key| self.companions.get(&key));
        companion.map_or(value, |&id| self.constant(id))
    }

    fn companion_key(&self, value: Value) -> Option<BigInt> {
        self.is_integer(value)
            .then(|| self.integer(value))
            .flatten()
            .map(crate::Integer::into_big)
    }
}
