//! Shapes: which slots an object has, shared by all objects that were built alike.
//!
//! Methods and parents live in the shape; only data lives in the object. So two objects of one
//! shape answer every message alike, which is what inline caches rely on.
//!
//! A shape is a prefix of a table of slots. Adding a slot to the longest shape of a table extends
//! the table in place, so an object of n slots costs O(n), not O(n²).

use rustc_hash::FxHashMap;

use crate::{ConstantId, FunctionId, Primitive, Symbol};

/// Names a shape, and carries the [`Kind`] of its objects in its low bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ShapeId(pub(crate) u32);

impl ShapeId {
    /// How many bits of an object's header hold its shape.
    pub(crate) const BITS: u32 = 28;
    const KIND_BITS: u32 = 4;

    /// What the shape's objects hold besides their slots.
    #[inline]
    pub fn kind(self) -> Kind {
        match self.0 & ((1 << Self::KIND_BITS) - 1) {
            0 => Kind::Plain,
            1 => Kind::SmallInteger,
            2 => Kind::BigInteger,
            3 => Kind::Boxed,
            4 => Kind::String,
            5 => Kind::Block,
            _ => Kind::Cell,
        }
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        (self.0 >> Self::KIND_BITS) as usize
    }
}

/// What an object holds besides its slots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Nothing.
    Plain,
    /// It is not in the heap at all.
    SmallInteger,
    /// The digits of an integer that is not small.
    BigInteger,
    /// One value, as an instance of a subclass of the integers does.
    Boxed,
    /// Text.
    String,
    /// Code, and what it captured.
    Block,
    /// A variable that blocks share. No program sees one.
    Cell,
}

/// A named part of an object.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    /// The selector that finds it.
    pub name: Symbol,
    /// What it holds.
    pub content: Content,
}

/// What a slot holds.
#[derive(Clone, Copy, Debug)]
pub enum Content {
    /// Writable data, in this field of the object.
    Field(u32),
    /// Read-only data.
    Constant(ConstantId),
    /// An object to delegate to.
    Parent(ConstantId),
    /// Behaviour.
    Method(Method),
}

/// What runs when a method slot is found.
#[derive(Clone, Copy, Debug)]
pub enum Method {
    /// Bytecode.
    Code(FunctionId),
    /// Rust.
    Primitive(&'static Primitive),
    /// The receiver, which is a block.
    Invoke,
}

#[derive(Clone, Default)]
pub(crate) struct Shapes {
    shapes: Vec<Shape>,
    tables: Vec<Table>,
    with_field: FxHashMap<(ShapeId, Symbol), ShapeId>,
    /// For each shape, how many fields its objects have. The collector reads it for every object.
    pub field_counts: Vec<u32>,
    /// For each first shape, how many fields to make room for in a new object: as many as its
    /// elders came to have.
    pub room: Vec<u8>,
    /// Slots in all tables, which count toward the memory limit.
    slot_count: usize,
}

#[derive(Clone, Copy)]
struct Shape {
    table: u32,
    length: u32,
    first: ShapeId,
    name: Option<Symbol>,
}

#[derive(Clone, Default)]
struct Table {
    slots: Vec<Slot>,
    positions: FxHashMap<Symbol, u32>,
    parents: Vec<(u32, ConstantId)>,
}

impl Table {
    fn push(&mut self, slot: Slot) {
        let position = self.slots.len() as u32;
        self.positions.insert(slot.name, position);
        if let Content::Parent(parent) = slot.content {
            self.parents.push((position, parent));
        }
        self.slots.push(slot);
    }
}

impl Shapes {
    const MOST_ROOM: u32 = 16;

    /// A shape without slots that no other object has.
    pub fn empty(&mut self, kind: Kind, name: Option<Symbol>) -> ShapeId {
        self.tables.push(Table::default());
        let (table, first) = (self.tables.len() as u32 - 1, self.next_id(kind));
        self.push(
            Shape {
                table,
                length: 0,
                first,
                name,
            },
            0,
        )
    }

    /// The shape that has one more writable slot. Objects that get the same slots in the same
    /// order share it.
    pub fn with_field(&mut self, shape: ShapeId, name: Symbol) -> ShapeId {
        if let Some(&known) = self.with_field.get(&(shape, name)) {
            return known;
        }
        let fields = self.field_counts[shape.index()];
        let extended = self.with_slot(
            shape,
            Slot {
                name,
                content: Content::Field(fields),
            },
        );
        self.field_counts[extended.index()] = fields + 1;
        let room = &mut self.room[self.shapes[shape.index()].first.index()];
        *room = (fields + 1).min(Self::MOST_ROOM).max(u32::from(*room)) as u8;
        self.with_field.insert((shape, name), extended);
        extended
    }

    /// A new shape that has one more slot, of a name that it lacks.
    pub fn with_slot(&mut self, id: ShapeId, slot: Slot) -> ShapeId {
        debug_assert!(self.slot(id, slot.name).is_none());
        let mut shape = self.shapes[id.index()];
        if self.tables[shape.table as usize].slots.len() != shape.length as usize {
            let mut copy = Table::default();
            self.slots(id).iter().for_each(|&slot| copy.push(slot));
            self.slot_count += copy.slots.len();
            self.tables.push(copy);
            shape.table = self.tables.len() as u32 - 1;
        }
        self.tables[shape.table as usize].push(slot);
        self.slot_count += 1;
        shape.length += 1;
        self.push(shape, self.field_counts[id.index()])
    }

    pub fn slots(&self, id: ShapeId) -> &[Slot] {
        let (table, length) = self.table(id);
        &table.slots[..length as usize]
    }

    pub fn slot(&self, id: ShapeId, name: Symbol) -> Option<Slot> {
        let (table, length) = self.table(id);
        let position = *table
            .positions
            .get(&name)
            .filter(|&&position| position < length)?;
        Some(table.slots[position as usize])
    }

    pub fn parents(&self, id: ShapeId) -> impl DoubleEndedIterator<Item = ConstantId> {
        let (table, length) = self.table(id);
        table
            .parents
            .iter()
            .filter(move |(position, _)| *position < length)
            .map(|&(_, parent)| parent)
    }

    pub fn name(&self, id: ShapeId) -> Option<Symbol> {
        self.shapes[id.index()].name
    }

    /// The shape that objects of this one had before any data slot was added.
    pub fn first(&self, id: ShapeId) -> ShapeId {
        self.shapes[id.index()].first
    }

    /// Makes `id` the shape that new objects start with.
    pub fn make_first(&mut self, id: ShapeId) {
        self.shapes[id.index()].first = id;
    }

    /// Whether a header could not name many more shapes.
    pub fn is_full(&self) -> bool {
        self.shapes.len() >= (1 << (ShapeId::BITS - ShapeId::KIND_BITS)) - (1 << 16)
    }

    /// Roughly what the shapes take, in bytes.
    pub fn size(&self) -> usize {
        64 * (self.shapes.len() + self.slot_count) + size_of::<Table>() * self.tables.len()
    }

    fn table(&self, id: ShapeId) -> (&Table, u32) {
        let shape = self.shapes[id.index()];
        (&self.tables[shape.table as usize], shape.length)
    }

    fn next_id(&self, kind: Kind) -> ShapeId {
        let id = (self.shapes.len() as u32) << ShapeId::KIND_BITS | kind as u32;
        assert!(
            id < 1 << ShapeId::BITS,
            "a program is stopped before the shapes run out"
        );
        ShapeId(id)
    }

    fn push(&mut self, shape: Shape, fields: u32) -> ShapeId {
        let id = self.next_id(shape.first.kind());
        self.shapes.push(shape);
        self.field_counts.push(fields);
        self.room.push(0);
        id
    }
}
