//! What the outline lists at its top and below each object.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use solide_engine::vm::{
    Access, Activation, Change, Content, Location, Role, ScopeId, Slot, TaskId, Value, Variable,
};

use super::Inspector;
use super::change_tracker::{Fingerprint, Key};
use super::outline::Storage;
use super::types::type_of_slot;
use crate::request::{Evaluated, Reference, Referrers};
use crate::{Cell, Place, RowKind};

/// The key of the group of watch expressions.
pub(super) const WATCHES: &str = "the watches";

/// A row before it is produced.
pub(super) struct Entry {
    /// A key that is unique among the entry's siblings.
    pub key: String,
    pub name: String,
    pub ty: String,
    /// The type itself, or nil.
    pub declared: Value,
    pub inherited_from: String,
    pub refers_to: String,
    pub kind: RowKind,
    pub content: EntryContent,
    pub storage: Storage,
    pub changed: bool,
}

pub(super) enum EntryContent {
    Value(Value),
    Text(String, Option<Place>),
    Frame(TaskId, Activation, String, Place),
    /// The elements of a grid of this size.
    Elements(Cell),
    Entries(Vec<Entry>),
}

impl Entry {
    pub fn new(name: &str, kind: RowKind, content: EntryContent) -> Self {
        Self {
            key: name.into(),
            name: name.into(),
            ty: String::new(),
            declared: Value::NIL,
            inherited_from: String::new(),
            refers_to: String::new(),
            kind,
            content,
            storage: Storage::Nowhere,
            changed: false,
        }
    }

    pub fn keyed(self, key: String) -> Self {
        Self { key, ..self }
    }
}

impl Inspector<'_> {
    pub(super) fn roots(&mut self, activation: Activation) -> Vec<Entry> {
        let machine = self.machine;
        let results = self.results;
        let mut variables = machine.code().variables_at(activation.address);
        variables.sort_by_key(|variable| variable.role != Role::Receiver);
        let value = |variable| (variable, machine.variable(activation, variable));
        let visible = Vec::from_iter(variables.iter().copied().map(value));
        let scope = machine.mark(activation).scope;
        let mut roots = Vec::new();
        let mut enclosing = Vec::<Entry>::new();
        for variable in variables
            .into_iter()
            .filter(|variable| !variable.is_hidden())
        {
            let entry = self.variable(activation, variable, &visible);
            if variable.role == Role::Receiver && entry.kind == RowKind::Unassigned {
                continue;
            }
            if is_own(variable, scope) {
                roots.push(entry);
            } else if entry.kind != RowKind::Unassigned {
                // An outer variable may be hidden by one of its name, and a block may have it twice.
                let twins = enclosing
                    .iter()
                    .filter(|other| other.name == entry.name)
                    .count();
                enclosing.push(entry.keyed(format!("{} {twins}", variable.name)));
            }
        }
        if !enclosing.is_empty() {
            roots.push(Entry::new(
                "enclosing scopes",
                RowKind::Group,
                EntryContent::Entries(enclosing),
            ));
        }
        let statics = self.statics();
        if !statics.is_empty() {
            roots.push(
                Entry::new("statics", RowKind::Group, EntryContent::Entries(statics))
                    .keyed("the statics".into()),
            );
        }
        let kept = |id| EntryContent::Value(machine.objects().constant(id));
        roots.extend(results.pins.iter().map(|pin| {
            Entry::new("pinned", RowKind::Pinned, kept(pin.object)).keyed(pin.key.clone())
        }));
        roots.push(
            Entry::new(
                "globals",
                RowKind::Group,
                EntryContent::Value(machine.objects().globals()),
            )
            .keyed("the globals".into()),
        );
        let row = |evaluated: &Evaluated| {
            let (kind, content) = match &evaluated.value {
                Ok(value) => (RowKind::Evaluated, kept(*value)),
                Err(why) => (RowKind::Failed, EntryContent::Text(why.clone(), None)),
            };
            Entry::new(&evaluated.text, kind, content).keyed(evaluated.key.clone())
        };
        if !results.watched.is_empty() {
            roots.push(
                Entry::new(
                    "watches",
                    RowKind::Group,
                    EntryContent::Entries(results.watched.iter().map(row).collect()),
                )
                .keyed(WATCHES.into()),
            );
        }
        roots.extend(results.evaluated.iter().map(row));
        roots.extend(
            results
                .referrers
                .iter()
                .map(|referrers| self.referrers(referrers)),
        );
        roots
    }

    pub(super) fn has_statics(&self, object: Value) -> bool {
        self.machine
            .runtime()
            .has_statics(self.machine.objects(), object)
    }

    pub(super) fn is_stand_in(&self, value: Value) -> bool {
        self.machine
            .runtime()
            .is_stand_in(self.machine.objects(), value)
    }

    /// The fields of all classes among the globals.
    fn statics(&mut self) -> Vec<Entry> {
        let objects = self.machine.objects();
        let runtime = self.machine.runtime();
        let mut statics = Vec::new();
        let globals = objects
            .slots(objects.globals())
            .iter()
            .filter_map(|&slot| objects.read(objects.globals(), slot));
        for class in globals.filter(|&global| runtime.has_statics(objects, global)) {
            for &slot in objects.slots(class) {
                if matches!(slot.content, Content::Field(_)) && self.is_visible_slot(class, slot) {
                    let entry = self.slot(class, self.print(class), slot);
                    let name = format!("{}.{}", self.type_name(class), entry.name);
                    statics.push(Entry {
                        key: name.clone(),
                        name,
                        ..entry
                    });
                }
            }
        }
        statics
    }

    /// Whether the outline lists a slot. What a front end keeps for itself lies in data slots that
    /// no program can name.
    fn is_visible_slot(&self, object: Value, slot: Slot) -> bool {
        !(matches!(slot.content, Content::Field(_) | Content::Constant(_))
            && self.machine.objects().name(slot.name).contains(' ')
            && (slot.access == Access::ReadOnly || self.grid(object).is_some()))
    }

    pub(crate) fn element_name(&self, array: Value, index: usize) -> String {
        let name = self
            .machine
            .runtime()
            .element_name(self.machine.objects(), array, index);
        name.unwrap_or_else(|| format!("[{}]", self.machine.first_index() + index))
    }

    fn referrers(&self, referrers: &Referrers) -> Entry {
        let entries = referrers
            .list
            .iter()
            .enumerate()
            .map(|(index, (name, reference))| {
                let content = match reference.clone() {
                    Reference::Object(id) => {
                        EntryContent::Value(self.machine.objects().constant(id))
                    }
                    Reference::Frame(task, id, name, place) => {
                        EntryContent::Frame(task, id, name, place)
                    }
                };
                Entry::new(name, RowKind::Referrer, content).keyed(index.to_string())
            });
        Entry::new(
            &referrers.title,
            RowKind::Group,
            EntryContent::Entries(entries.collect()),
        )
        .keyed(referrers.key.clone())
    }

    fn variable(
        &mut self,
        activation: Activation,
        variable: &Variable,
        visible: &[(&Variable, Option<Value>)],
    ) -> Entry {
        let (ty, type_name) = self.variable_type(variable, visible);
        let (value, storage, refers_to) = match self.follow(activation, variable, ty) {
            Some(followed) => (Some(followed.value), followed.storage, followed.place),
            None => (
                self.machine
                    .variable(activation, variable)
                    .filter(|&value| !self.is_stand_in(value)),
                Storage::Variable(variable.location, variable.role, ty),
                String::new(),
            ),
        };
        let key = Key::Variable(
            self.machine.task(),
            self.machine.frame(activation.depth),
            variable.scope,
            variable.location,
        );
        let changed = self
            .change_tracker
            .has_changed(key, Fingerprint::of(self.machine, value));
        let entry = match value {
            Some(value) => Entry {
                changed,
                storage,
                refers_to,
                declared: ty,
                ..Entry::new(
                    &variable.name,
                    kind_of(variable),
                    EntryContent::Value(value),
                )
            },
            None => Entry::new(
                &variable.name,
                RowKind::Unassigned,
                EntryContent::Text(String::new(), None),
            ),
        };
        Entry {
            ty: type_name,
            ..entry
        }
    }

    /// Whether a value can be opened. A number or a string is not worth opening just to see its
    /// parent.
    pub(super) fn has_children(&self, value: Value) -> bool {
        let mut slots = self.machine.objects().slots(value).iter();
        self.is_numbered(value)
            || self.machine.objects().proper_name(value).is_some()
            || slots.any(|&slot| {
                !matches!(slot.content, Content::Parent(_)) && self.is_visible_slot(value, slot)
            })
    }

    /// The first `most` children of an object, and how many there are. Its own slots come before
    /// the inherited ones, and its parents last. Of a grid's elements, only `cells` are listed.
    pub(super) fn children(
        &mut self,
        object: Value,
        most: usize,
        cells: BTreeSet<Cell>,
    ) -> (Vec<Entry>, usize) {
        let machine = self.machine;
        let owner = self.print(object);
        if let Some((parts, total)) = machine.runtime().parts(machine.objects(), object, most) {
            let parts = parts.into_iter().enumerate();
            return (
                parts
                    .map(|(index, (name, value))| self.part(owner, index, &name, value))
                    .collect(),
                total,
            );
        }
        let mut children = self.captured(object);
        let size = self.grid_size(object);
        children.extend(size.map(|size| {
            Entry::new("elements", RowKind::Elements, EntryContent::Elements(size))
                .keyed("its elements".into())
        }));
        children.extend(cells.into_iter().filter_map(|cell| self.cell(object, cell)));
        let elements = machine
            .objects()
            .elements(object)
            .filter(|_| size.is_none())
            .map_or(0, <[_]>::len);
        let listed = children.len() + elements;
        children.extend((0..elements.min(most)).filter_map(|index| self.element(object, index)));
        let (slots, count) = self.slots(object, most.saturating_sub(elements));
        children.extend(slots);
        (children, listed + count)
    }

    pub(super) fn element(&mut self, array: Value, index: usize) -> Option<Entry> {
        let objects = self.machine.objects();
        let runtime = self.machine.runtime();
        let element = *objects.elements(array)?.get(index)?;
        let key = Key::Element(self.print(array), index);
        Some(Entry {
            declared: runtime.element_type(objects, array).unwrap_or(Value::NIL),
            changed: self.change_tracker.has_changed(key, self.print(element)),
            storage: Storage::Element(array, index),
            ..Entry::new(
                &self.element_name(array, index),
                RowKind::Writable,
                EntryContent::Value(element),
            )
        })
    }

    /// The first `most` of an object's own and inherited slots, and how many there are.
    pub(super) fn slots(&mut self, object: Value, most: usize) -> (Vec<Entry>, usize) {
        let machine = self.machine;
        let owner = self.print(object);
        let slots = machine.objects().slots(object);
        let mut children = Vec::new();
        let known = match self.change_tracker.note(
            Key::SlotCount(owner),
            Fingerprint::Number(slots.len() as i64),
        ) {
            Some(Fingerprint::Number(count)) => count as usize,
            _ => slots.len(),
        };
        // What is merely named, as the built-in prototypes are among the globals, comes late.
        let is_mere_name = |slot: &Slot| {
            let objects = machine.objects();
            matches!(slot.content, Content::Constant(id)
                if objects.proper_name(objects.constant(id)) == Some(objects.name(slot.name)))
        };
        let seen = Vec::from_iter(
            slots
                .iter()
                .enumerate()
                .filter(|&(_, &slot)| self.is_visible_slot(object, slot)),
        );
        let own = |parents, names| {
            let of_kind = seen.iter().copied().filter(move |(_, slot)| {
                matches!(slot.content, Content::Parent(_)) == parents && is_mere_name(slot) == names
            });
            of_kind.map(move |(index, &slot)| (object, slot, index >= known))
        };
        let inherited = self.inherited(object);
        let all = own(false, false)
            .chain(own(false, true))
            .chain(
                inherited
                    .iter()
                    .map(|&(holder, slot)| (holder, slot, false)),
            )
            .chain(own(true, false));
        let total = all.clone().count();
        for (holder, slot, is_new) in all.take(most) {
            let mut entry = self.slot(holder, owner, slot);
            entry.changed |= is_new;
            if holder != object {
                entry.storage = Storage::Inherited(object, slot);
                entry.inherited_from = self.type_name(holder);
            }
            children.push(entry);
        }
        (children, total)
    }

    /// The entry for a part that the language shows in place of slots. Names may be cut short, so
    /// only the index tells all parts apart.
    pub(super) fn part(
        &mut self,
        owner: Fingerprint,
        index: usize,
        name: &str,
        value: Value,
    ) -> Entry {
        let changed = self
            .change_tracker
            .has_changed(Key::Element(owner, index), self.print(value));
        Entry {
            changed,
            ..Entry::new(name, RowKind::ReadOnly, EntryContent::Value(value))
        }
        .keyed(format!("{name} {index}"))
    }

    /// What a block holds of the scopes around it.
    pub(super) fn captured(&mut self, block: Value) -> Vec<Entry> {
        let variables = self.machine.block_variables(block);
        let visible = Vec::from_iter(variables.map(|(variable, value)| (variable, Some(value))));
        let seen = visible.iter().filter(|(variable, _)| !variable.is_hidden());
        seen.filter_map(|&(variable, value)| {
            Some(Entry {
                key: format!("captured {}", variable.name),
                ty: self.variable_type(variable, &visible).1,
                ..Entry::new(
                    &variable.name,
                    kind_of(variable),
                    EntryContent::Value(value?),
                )
            })
        })
        .collect()
    }

    /// The ancestors' data slots that an assignment would give an object its own copy of, with
    /// their holders.
    fn inherited(&self, object: Value) -> Vec<(Value, Slot)> {
        if self.machine.permits(object, Change::Add).is_err() {
            return Vec::new();
        }
        let objects = self.machine.objects();
        let mut met = FxHashSet::default();
        let holders = objects.lookup_order(object, None).take(Self::MAX_CHAIN);
        let slots = holders.flat_map(|place| {
            let slots = objects.slots(place.object).iter();
            slots.map(move |&slot| (place.object, slot))
        });
        slots
            .filter(|&(holder, slot)| {
                met.insert(slot.name)
                    && holder != object
                    && matches!(slot.content, Content::Field(_))
                    && matches!(slot.access, Access::Typed(_) | Access::Assignable)
            })
            .collect()
    }

    fn slot(&mut self, object: Value, owner: Fingerprint, slot: Slot) -> Entry {
        let objects = self.machine.objects();
        let name = objects.name(slot.name);
        let ty = self.slot_type(slot.access);
        let storage = Storage::Slot(object, slot);
        let Some(value) = objects.read(object, slot) else {
            let (text, source) = self.content(object, slot);
            return Entry {
                key: format!("method {name}"),
                ty,
                storage,
                ..Entry::new(name, RowKind::Method, EntryContent::Text(text, source))
            };
        };
        let (name, kind) = match (slot.content, slot.access) {
            (Content::Parent(_), Access::ReadOnly)
                if !self.machine.runtime().can_reparent(objects, object) =>
            {
                (starred(name), RowKind::Parent)
            }
            (Content::Parent(_), _) => (starred(name), RowKind::WritableParent),
            (_, Access::ReadOnly) | (Content::Constant(_), Access::Typed(_)) => {
                (name.into(), RowKind::ReadOnly)
            }
            _ => (name.into(), RowKind::Writable),
        };
        let changed = self
            .change_tracker
            .has_changed(Key::Slot(owner, slot.name), self.print(value));
        Entry {
            changed,
            ty,
            storage,
            declared: type_of_slot(objects, slot),
            ..Entry::new(&name, kind, EntryContent::Value(value))
        }
    }
}

/// A parent slot's name as it is shown.
pub(super) fn starred(name: &str) -> String {
    format!("{}*", name.trim_end_matches('*'))
}

fn is_own(variable: &Variable, scope: ScopeId) -> bool {
    variable.role == Role::Receiver
        || (variable.scope == scope && matches!(variable.location, Location::Register(_)))
}

fn kind_of(variable: &Variable) -> RowKind {
    if variable.role == Role::Local {
        RowKind::Writable
    } else {
        RowKind::ReadOnly
    }
}
