//! What the outline lists at its top and below each object.

use solide_engine::vm::{
    Access, Activation, Content, Location, Role, ScopeId, Slot, Value, Variable,
};

use super::Inspector;
use super::memory::{Key, Print};
use super::outline::Seat;
use crate::request::{Reference, Referrers};
use crate::{Place, RowKind};

/// A row before it is produced.
pub(super) struct Entry {
    /// Unique among its siblings.
    pub key: String,
    pub name: String,
    pub kind: RowKind,
    pub holds: Holds,
    pub seat: Seat,
    pub changed: bool,
}

pub(super) enum Holds {
    Value(Value),
    Text(String, Option<Place>),
    Frame(Activation),
    Entries(Vec<Entry>),
}

impl Entry {
    pub fn new(name: &str, kind: RowKind, holds: Holds) -> Self {
        Self {
            key: name.into(),
            name: name.into(),
            kind,
            holds,
            seat: Seat::Nowhere,
            changed: false,
        }
    }

    fn keyed(self, key: String) -> Self {
        Self { key, ..self }
    }
}

impl Inspector<'_> {
    pub(super) fn roots(&mut self, activation: Activation) -> Vec<Entry> {
        let (machine, desk) = (self.machine, self.desk);
        let mut variables = machine.code().variables_at(activation.address);
        variables.sort_by_key(|variable| variable.role != Role::Receiver);
        let scope = machine.mark(activation).scope;
        let (mut roots, mut enclosing) = (Vec::new(), Vec::<Entry>::new());
        for variable in variables {
            let entry = self.variable(activation, variable);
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
                Holds::Entries(enclosing),
            ));
        }
        let kept = |id| Holds::Value(machine.objects().constant(id));
        roots.extend(desk.pins.iter().map(|pin| {
            Entry::new("pinned", RowKind::Pinned, kept(pin.object)).keyed(pin.key.clone())
        }));
        roots.push(
            Entry::new(
                "globals",
                RowKind::Group,
                Holds::Value(machine.objects().globals()),
            )
            .keyed("the globals".into()),
        );
        roots.extend(desk.evaluated.iter().map(|evaluated| {
            let (kind, holds) = match &evaluated.value {
                Ok(value) => (RowKind::Evaluated, kept(*value)),
                Err(why) => (RowKind::Failed, Holds::Text(why.clone(), None)),
            };
            Entry::new(&evaluated.text, kind, holds).keyed(evaluated.key.clone())
        }));
        roots.extend(
            desk.referrers
                .iter()
                .map(|referrers| self.referrers(referrers)),
        );
        roots
    }

    fn referrers(&self, referrers: &Referrers) -> Entry {
        let entries = referrers
            .list
            .iter()
            .enumerate()
            .map(|(index, (name, reference))| {
                let holds = match *reference {
                    Reference::Object(id) => Holds::Value(self.machine.objects().constant(id)),
                    Reference::Frame(activation) => Holds::Frame(activation),
                };
                Entry::new(name, RowKind::Referrer, holds).keyed(index.to_string())
            });
        Entry::new(
            &referrers.title,
            RowKind::Group,
            Holds::Entries(entries.collect()),
        )
        .keyed(referrers.key.clone())
    }

    fn variable(&mut self, activation: Activation, variable: &Variable) -> Entry {
        let value = self.machine.variable(activation, variable);
        let key = Key::Variable(
            self.machine.frame(activation.depth),
            variable.scope,
            variable.location,
        );
        let changed = self.memory.has_changed(key, Print::of(self.machine, value));
        match value {
            Some(value) => Entry {
                changed,
                seat: Seat::Variable(variable.location, variable.role),
                ..Entry::new(&variable.name, kind_of(variable), Holds::Value(value))
            },
            None => Entry::new(
                &variable.name,
                RowKind::Unassigned,
                Holds::Text(String::new(), None),
            ),
        }
    }

    /// A number or a string is not worth opening just to see its parent.
    pub(super) fn has_children(&self, value: Value) -> bool {
        let mut slots = self.machine.objects().slots(value).iter();
        self.is_numbered(value)
            || self.machine.objects().proper_name(value).is_some()
            || slots.any(|slot| !matches!(slot.content, Content::Parent(_)))
    }

    /// The first `most` children of an object, parents last, and how many there are.
    pub(super) fn children(&mut self, object: Value, most: usize) -> (Vec<Entry>, usize) {
        let (machine, owner) = (self.machine, self.print(object));
        let captured = machine.block_variables(object).map(|(variable, value)| {
            Entry::new(&variable.name, kind_of(variable), Holds::Value(value))
                .keyed(format!("captured {}", variable.name))
        });
        let mut children: Vec<_> = captured.collect();
        let (slots, elements) = (
            machine.objects().slots(object),
            machine.objects().elements(object).unwrap_or_default(),
        );
        let total = children.len() + elements.len() + slots.len();
        for (index, &element) in elements.iter().enumerate().take(most) {
            let changed = self
                .memory
                .has_changed(Key::Element(owner, index), self.print(element));
            let name = format!("[{}]", machine.first_index() + index);
            children.push(Entry {
                changed,
                seat: Seat::Element(object, index),
                ..Entry::new(&name, RowKind::Writable, Holds::Value(element))
            });
        }
        let known = match self
            .memory
            .note(Key::SlotCount(owner), Print::Number(slots.len() as i64))
        {
            Some(Print::Number(count)) => count as usize,
            _ => slots.len(),
        };
        let of_kind = |parents| {
            slots
                .iter()
                .enumerate()
                .filter(move |(_, slot)| matches!(slot.content, Content::Parent(_)) == parents)
        };
        for (index, &slot) in of_kind(false)
            .chain(of_kind(true))
            .take(most.saturating_sub(elements.len()))
        {
            let entry = self.slot(object, owner, slot);
            children.push(Entry {
                changed: entry.changed || index >= known,
                seat: Seat::Slot(object, slot),
                ..entry
            });
        }
        (children, total)
    }

    fn slot(&mut self, object: Value, owner: Print, slot: Slot) -> Entry {
        let objects = self.machine.objects();
        let name = objects.name(slot.name);
        let Some(value) = objects.read(object, slot) else {
            let (text, source) = self.content(object, slot);
            return Entry::new(name, RowKind::Method, Holds::Text(text, source))
                .keyed(format!("method {name}"));
        };
        let (name, kind) = match (slot.content, slot.access) {
            (Content::Parent(_), Access::ReadOnly) => (starred(name), RowKind::Parent),
            (Content::Parent(_), _) => (starred(name), RowKind::WritableParent),
            (_, Access::ReadOnly) => (name.into(), RowKind::ReadOnly),
            _ => (name.into(), RowKind::Writable),
        };
        let changed = self
            .memory
            .has_changed(Key::Slot(owner, slot.name), self.print(value));
        Entry {
            changed,
            ..Entry::new(&name, kind, Holds::Value(value))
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
