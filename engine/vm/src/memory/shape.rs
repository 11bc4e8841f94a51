//! Shapes: which slots an object has, shared by all objects that were built alike.
//!
//! Methods and parents live in the shape; only data lives in the object. So two objects of one
//! shape answer every message alike, which is what inline caches rely on.
//!
//! A shape is a prefix of a table of slots. Adding a slot to the longest shape of a table extends
//! the table in place, so an object of n slots costs O(n), not O(n²). The shapes that differ from
//! one *first* shape only by more fields are a family, and are freed together.

use rustc_hash::FxHashMap;

use crate::{Access, ConstantId, Content, Kind, Nature, Slot, Symbol};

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
            6 => Kind::Array,
            7 => Kind::Float,
            8 => Kind::WideFloat,
            9 => Kind::Character,
            _ => Kind::Cell,
        }
    }

    #[inline]
    pub(crate) fn is_array(self) -> bool {
        self.0 & ((1 << Self::KIND_BITS) - 1) == Kind::Array as u32
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        (self.0 >> Self::KIND_BITS) as usize
    }
}

#[derive(Clone, Default)]
pub(crate) struct Shapes {
    /// The shapes by index; `None` where a shape was freed.
    shapes: Vec<Option<Shape>>,
    vacant: Vec<u32>,
    /// The shapes below this index are never freed, because code may name them.
    permanent: usize,
    tables: Vec<Table>,
    appended: FxHashMap<(ShapeId, Slot), ShapeId>,
    replaced: FxHashMap<(ShapeId, Slot), ShapeId>,
    /// Shapes that came of replacing or removing a slot, so that going back and forth makes no more.
    by_content: FxHashMap<(Kind, Nature, Vec<Slot>), ShapeId>,
    /// For each shape, how many fields its objects have. The collector reads it for every object.
    pub field_counts: Vec<u32>,
    /// For each first shape, how many fields to make room for in a new object: as many as earlier
    /// objects of the shape came to have.
    pub room: Vec<u8>,
    /// For each shape, its first parent, and whether that is the only type of its objects.
    pub supertypes: Vec<(Option<ConstantId>, bool)>,
    /// Slots in all tables, which count toward the memory limit.
    slot_count: usize,
}

#[derive(Clone, Copy)]
struct Shape {
    table: u32,
    length: u32,
    first: ShapeId,
    nature: Nature,
}

#[derive(Clone, Default)]
struct Table {
    slots: Vec<Slot>,
    /// The position of each slot, by its name and by its writer. Of two slots that a selector fits,
    /// the earlier has it.
    positions: FxHashMap<Symbol, u32>,
    parents: Vec<u32>,
}

impl Table {
    fn of(slots: &[Slot]) -> Self {
        let mut table = Self::default();
        slots.iter().for_each(|&slot| table.push(slot));
        table
    }

    fn push(&mut self, slot: Slot) {
        let position = self.slots.len() as u32;
        self.positions.entry(slot.name).or_insert(position);
        if let Access::Writer(writer) = slot.access {
            self.positions.entry(writer).or_insert(position);
        }
        if let Content::Parent(_) = slot.content {
            self.parents.push(position);
        }
        self.slots.push(slot);
    }
}

/// Making shapes.
impl Shapes {
    const MAX_INLINE_FIELDS: u32 = 16;

    /// A shape that no other object has.
    pub fn new_shape(&mut self, kind: Kind, nature: Nature, slots: &[Slot]) -> ShapeId {
        let table = self.add_table(Table::of(slots));
        let fields = slots
            .iter()
            .filter(|slot| matches!(slot.content, Content::Field(_)));
        let shape = Shape {
            table,
            length: slots.len() as u32,
            first: self.next_id(kind),
            nature,
        };
        self.add(shape, fields.count() as u32)
    }

    /// The shape that has one more data slot.
    pub fn with_field(&mut self, id: ShapeId, name: Symbol, access: Access) -> ShapeId {
        let content = Content::Field(self.field_counts[id.index()]);
        self.with_slot(
            id,
            Slot {
                name,
                content,
                access,
            },
        )
    }

    /// The shape that has one more slot. Objects that get the same slots in the same order share it.
    pub fn with_slot(&mut self, id: ShapeId, slot: Slot) -> ShapeId {
        if let Some(&known) = self.appended.get(&(id, slot)) {
            return known;
        }
        let mut shape = self.get(id);
        let mut fields = self.field_counts[id.index()];
        if self.tables[shape.table as usize].slots.len() != shape.length as usize {
            shape.table = self.add_table(Table::of(self.slots(id)));
        }
        self.tables[shape.table as usize].push(slot);
        self.slot_count += 1;
        shape.length += 1;
        if let Content::Field(_) = slot.content {
            fields += 1;
            let room = &mut self.room[shape.first.index()];
            *room = fields.min(Self::MAX_INLINE_FIELDS).max(u32::from(*room)) as u8;
        } else {
            shape.first = self.next_id(id.kind());
        }
        let extended = self.add(shape, fields);
        self.appended.insert((id, slot), extended);
        extended
    }

    /// The shape that has `slot` in place of the slot of that name. Both are data, or neither is.
    pub fn with_replacement(&mut self, id: ShapeId, slot: Slot) -> ShapeId {
        if let Some(&known) = self.replaced.get(&(id, slot)) {
            return known;
        }
        let mut slots = self.slots(id).to_vec();
        *slots
            .iter_mut()
            .find(|old| old.name == slot.name)
            .expect("it has the slot") = slot;
        let changed = self.of_content(id.kind(), self.nature(id), slots);
        self.replaced.insert((id, slot), changed);
        changed
    }

    /// The shape that lacks a slot. The fields after a removed one move down.
    pub fn without(&mut self, id: ShapeId, removed: Slot) -> ShapeId {
        let mut slots = self.slots(id).to_vec();
        slots.retain(|&slot| slot != removed);
        let fields = slots
            .iter_mut()
            .filter(|slot| matches!(slot.content, Content::Field(_)));
        (0..)
            .zip(fields)
            .for_each(|(index, slot)| slot.content = Content::Field(index));
        self.of_content(id.kind(), self.nature(id), slots)
    }

    /// The one shape, among those made here, with these slots.
    pub fn of_content(&mut self, kind: Kind, nature: Nature, slots: Vec<Slot>) -> ShapeId {
        let key = (kind, nature, slots);
        self.by_content.get(&key).copied().unwrap_or_else(|| {
            let id = self.new_shape(key.0, key.1, &key.2);
            self.by_content.insert(key, id);
            id
        })
    }

    fn add_table(&mut self, table: Table) -> u32 {
        self.slot_count += table.slots.len();
        self.tables.push(table);
        self.tables.len() as u32 - 1
    }

    fn next_id(&self, kind: Kind) -> ShapeId {
        let index = self
            .vacant
            .last()
            .copied()
            .unwrap_or(self.shapes.len() as u32);
        let id = index << ShapeId::KIND_BITS | kind as u32;
        assert!(
            id < 1 << ShapeId::BITS,
            "a program is stopped before the shapes run out"
        );
        ShapeId(id)
    }

    fn add(&mut self, shape: Shape, fields: u32) -> ShapeId {
        let id = self.next_id(shape.first.kind());
        if self.vacant.pop().is_none() {
            self.shapes.push(None);
            self.field_counts.push(0);
            self.room.push(0);
            self.supertypes.push((None, false));
        }
        let index = id.index();
        self.shapes[index] = Some(shape);
        self.field_counts[index] = fields;
        self.room[index] = 0;
        let parent = self.parents(id).next().map(|(_, parent)| parent);
        self.supertypes[index] = (parent, shape.nature.is_exact);
        id
    }
}

/// Looking at shapes.
impl Shapes {
    #[inline]
    pub fn slots(&self, id: ShapeId) -> &[Slot] {
        let (table, length) = self.table(id);
        &table.slots[..length as usize]
    }

    /// The slot that a selector reads, runs or writes.
    pub fn slot(&self, id: ShapeId, selector: Symbol) -> Option<Slot> {
        let (table, length) = self.table(id);
        let position = *table
            .positions
            .get(&selector)
            .filter(|&&position| position < length)?;
        Some(table.slots[position as usize])
    }

    pub fn parents(&self, id: ShapeId) -> impl DoubleEndedIterator<Item = (Symbol, ConstantId)> {
        let (table, length) = self.table(id);
        let positions = table
            .parents
            .iter()
            .filter(move |&&position| position < length);
        let slots = positions.map(|&position| table.slots[position as usize]);
        slots.filter_map(|slot| Some((slot.name, slot.content.constant()?)))
    }

    #[inline]
    pub fn nature(&self, id: ShapeId) -> Nature {
        self.get(id).nature
    }

    /// The shape that objects of this shape had before any data slot was added.
    pub fn first(&self, id: ShapeId) -> ShapeId {
        self.get(id).first
    }

    /// The permanent shapes.
    pub fn permanent(&self) -> impl Iterator<Item = ShapeId> {
        (0..)
            .zip(&self.shapes[..self.permanent])
            .filter_map(|(index, shape)| {
                Some(ShapeId(
                    index << ShapeId::KIND_BITS | shape.as_ref()?.first.kind() as u32,
                ))
            })
    }

    /// Whether a header could not name many more shapes.
    pub fn is_full(&self) -> bool {
        self.count() >= (1 << (ShapeId::BITS - ShapeId::KIND_BITS)) - (1 << 16)
    }

    /// Roughly what the shapes take, in bytes.
    pub fn size(&self) -> usize {
        128 * self.count() + 96 * self.slot_count + 2 * size_of::<Table>() * self.tables.len()
    }

    fn count(&self) -> usize {
        self.shapes.len() - self.vacant.len()
    }

    #[inline]
    fn get(&self, id: ShapeId) -> Shape {
        self.shapes[id.index()].expect("a shape is freed only when nothing has it")
    }

    #[inline]
    fn table(&self, id: ShapeId) -> (&Table, u32) {
        let shape = self.get(id);
        (&self.tables[shape.table as usize], shape.length)
    }
}

/// Freeing shapes.
impl Shapes {
    /// Makes the shapes so far permanent.
    pub fn keep_all(&mut self) {
        self.permanent = self.shapes.len();
        self.vacant.clear();
    }

    /// What the permanent shapes keep alive.
    pub fn permanent_constants(&self) -> impl Iterator<Item = ConstantId> {
        let lengths = self.longest_prefixes(|index| index < self.permanent);
        let slots = self
            .tables
            .iter()
            .zip(lengths)
            .flat_map(|(table, length)| &table.slots[..length.unwrap_or(0)]);
        slots.filter_map(|slot| slot.content.constant())
    }

    /// Frees the families whose first shape is neither permanent nor `is_used`.
    pub fn sweep(&mut self, is_used: impl Fn(ShapeId) -> bool) {
        for (index, entry) in self.shapes.iter_mut().enumerate().skip(self.permanent) {
            let is_dead =
                |shape: &mut Shape| shape.first.index() >= self.permanent && !is_used(shape.first);
            if entry.take_if(is_dead).is_some() {
                self.vacant.push(index as u32);
            }
        }
        let lengths = self.longest_prefixes(|_| true);
        let old = std::mem::take(&mut self.tables);
        let mut new_places = Vec::new();
        self.slot_count = 0;
        for (table, length) in old.into_iter().zip(lengths) {
            new_places.push(self.tables.len() as u32);
            match length {
                Some(length) if length < table.slots.len() => {
                    self.add_table(Table::of(&table.slots[..length]))
                }
                Some(_) => self.add_table(table),
                None => continue,
            };
        }
        self.shapes
            .iter_mut()
            .flatten()
            .for_each(|shape| shape.table = new_places[shape.table as usize]);
        let lives = |id: &ShapeId| self.shapes[id.index()].is_some();
        self.appended
            .retain(|(from, _), to| lives(from) && lives(to));
        self.replaced
            .retain(|(from, _), to| lives(from) && lives(to));
        self.by_content.retain(|_, shape| lives(shape));
    }

    /// For each table, how much of it the chosen shapes use, if any does.
    fn longest_prefixes(&self, is_chosen: impl Fn(usize) -> bool) -> Vec<Option<usize>> {
        let mut lengths = vec![None; self.tables.len()];
        for (index, shape) in self.shapes.iter().enumerate() {
            if let Some(shape) = shape.filter(|_| is_chosen(index)) {
                let longest = &mut lengths[shape.table as usize];
                *longest = (*longest).max(Some(shape.length as usize));
            }
        }
        lengths
    }
}
