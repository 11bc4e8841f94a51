//! Variables and objects as a tree, of which only the open rows are ever produced.

use std::collections::BTreeMap;

use solide_engine::vm::{Activation, Content, Location, Role, ScopeId, Slot, Value, Variable};

use super::Inspector;
use super::memory::{Key, Print};
use crate::{Focus, Place};

/// Names a row by the way to it, so that it stays open from step to step.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Path(Vec<String>);

impl Path {
    /// The row that this one is a child of.
    pub fn parent(&self) -> Option<Path> {
        self.0
            .split_last()
            .filter(|(_, rest)| !rest.is_empty())
            .map(|(_, rest)| Path(rest.to_vec()))
    }

    fn child(&self, name: &str) -> Path {
        Path(self.0.iter().cloned().chain([name.into()]).collect())
    }
}

/// How many pages of children each row shows, where the user has said so.
#[derive(Clone, Debug, Default)]
pub struct Expansion(BTreeMap<Path, usize>);

impl Expansion {
    /// Opens or closes a row.
    pub fn set_open(&mut self, path: Path, open: bool) {
        self.0.insert(path, usize::from(open));
    }

    /// Shows another page of a row's children.
    pub fn add_page(&mut self, path: Path) {
        *self.0.entry(path).or_insert(1) += 1;
    }
}

/// A row of the Outliner pane.
#[derive(Clone, Debug)]
pub struct OutlineRow {
    /// Its name among all rows.
    pub path: Path,
    /// How many rows it lies below.
    pub depth: usize,
    /// What it is.
    pub kind: RowKind,
    /// The variable, the slot's name, or the expression.
    pub name: String,
    /// What it holds, if it has no `source` to show for that.
    pub value: String,
    /// The source of the method or block that it holds.
    pub source: Option<Place>,
    /// Whether it is open; `None` if it has no children.
    pub is_open: Option<bool>,
    /// Whether it holds an object that it lies below.
    pub is_cycle: bool,
    /// Whether the last step changed it.
    pub changed: bool,
}

/// What a row of the outline is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowKind {
    /// The receiver, a parameter or a read-only slot.
    ReadOnly,
    /// A variable or a writable slot.
    Writable,
    /// A variable that has no value yet.
    Unassigned,
    /// A parent slot.
    Parent,
    /// A method slot.
    Method,
    /// A group of rows: the enclosing scopes, or the globals.
    Group,
    /// An expression that was evaluated.
    Evaluated,
    /// An expression that failed, with the reason as its value.
    Failed,
    /// Stands for the children that are not listed yet.
    More,
}

/// A row before it is produced.
struct Entry {
    /// Unique among its siblings.
    key: String,
    name: String,
    kind: RowKind,
    holds: Holds,
    changed: bool,
}

enum Holds {
    Value(Value),
    Text(String, Option<Place>),
    Entries(Vec<Entry>),
}

impl Entry {
    fn new(name: &str, kind: RowKind, holds: Holds) -> Self {
        Self {
            key: name.into(),
            name: name.into(),
            kind,
            holds,
            changed: false,
        }
    }
}

/// The outline while it grows.
struct Outline<'a> {
    focus: &'a Focus,
    rows: Vec<OutlineRow>,
    /// The objects of the rows that the next one lies below.
    ancestors: Vec<Value>,
    chosen: Option<Value>,
}

impl Inspector<'_> {
    const PAGE: usize = 100;

    /// The rows, and the object of the chosen one.
    pub(super) fn outline(
        &mut self,
        activation: Activation,
        focus: &Focus,
    ) -> (Vec<OutlineRow>, Option<Value>) {
        let mut outline = Outline {
            focus,
            rows: Vec::new(),
            ancestors: Vec::new(),
            chosen: None,
        };
        for entry in self.roots(activation) {
            self.add(&mut outline, &Path::default(), entry);
        }
        (outline.rows, outline.chosen)
    }

    fn roots(&mut self, activation: Activation) -> Vec<Entry> {
        let machine = self.machine;
        let mut variables = machine.code().variables_at(activation.address);
        variables.sort_by_key(|variable| variable.role != Role::Receiver);
        let scope = machine.mark(activation).scope;
        let (mut roots, mut enclosing) = (Vec::new(), Vec::<Entry>::new());
        for variable in variables {
            let entry = self.variable(activation, variable);
            if is_own(variable, scope) {
                roots.push(entry);
            } else if entry.kind != RowKind::Unassigned {
                enclosing.push(entry);
            }
        }
        if !enclosing.is_empty() {
            roots.push(Entry::new(
                "enclosing scopes",
                RowKind::Group,
                Holds::Entries(enclosing),
            ));
        }
        let globals = Entry::new(
            "globals",
            RowKind::Group,
            Holds::Value(machine.objects().globals()),
        );
        roots.push(Entry {
            key: "the globals".into(),
            ..globals
        });
        roots.extend(self.evaluated.iter().map(|evaluated| {
            let (kind, holds) = match &evaluated.value {
                Ok(value) => (
                    RowKind::Evaluated,
                    Holds::Value(machine.objects().constant(*value)),
                ),
                Err(why) => (RowKind::Failed, Holds::Text(why.clone(), None)),
            };
            Entry {
                key: evaluated.number.to_string(),
                ..Entry::new(&evaluated.text, kind, holds)
            }
        }));
        roots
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
                ..Entry::new(&variable.name, kind_of(variable), Holds::Value(value))
            },
            None => Entry::new(
                &variable.name,
                RowKind::Unassigned,
                Holds::Text(String::new(), None),
            ),
        }
    }

    fn add(&mut self, outline: &mut Outline, parent: &Path, entry: Entry) {
        let (path, depth) = (parent.child(&entry.key), parent.0.len());
        let starts_open =
            matches!(entry.holds, Holds::Entries(_)) || (depth == 0 && outline.rows.is_empty());
        let pages = outline
            .focus
            .expansion
            .0
            .get(&path)
            .copied()
            .unwrap_or(starts_open.into());
        let mut row = OutlineRow {
            path: path.clone(),
            depth,
            kind: entry.kind,
            name: entry.name,
            value: String::new(),
            source: None,
            is_open: Some(pages > 0),
            is_cycle: false,
            changed: entry.changed,
        };
        let ancestors = outline.ancestors.len();
        let (children, total) = match entry.holds {
            Holds::Text(text, source) => {
                (row.value, row.source, row.is_open) = (text, source, None);
                (Vec::new(), 0)
            }
            Holds::Entries(entries) => (if pages > 0 { entries } else { Vec::new() }, 0),
            Holds::Value(value) => {
                row.value = self.label(value);
                row.source = self
                    .machine
                    .block_function(value)
                    .map(|code| Place::of_function(self.machine, code));
                row.is_open = row.is_open.filter(|_| self.has_children(value));
                row.is_cycle = row.is_open.is_some() && outline.ancestors.contains(&value);
                outline.ancestors.push(value);
                if outline.focus.object.as_ref() == Some(&path) {
                    outline.chosen = Some(value);
                }
                if row.is_open == Some(true) {
                    self.children(value, pages * Self::PAGE)
                } else {
                    (Vec::new(), 0)
                }
            }
        };
        outline.rows.push(row);
        let more = total.saturating_sub(children.len());
        let more = (more > 0).then(|| {
            Entry::new(
                "…",
                RowKind::More,
                Holds::Text(format!("{more} more"), None),
            )
        });
        for child in children.into_iter().chain(more) {
            self.add(outline, &path, child);
        }
        outline.ancestors.truncate(ancestors);
    }

    /// A number or a string is not worth opening just to see its parent.
    fn has_children(&self, value: Value) -> bool {
        let mut slots = self.machine.objects().slots(value).iter();
        self.is_numbered(value)
            || self.machine.objects().proper_name(value).is_some()
            || slots.any(|slot| !matches!(slot.content, Content::Parent(_)))
    }

    /// The first `most` children of an object, parents last, and how many there are.
    fn children(&mut self, object: Value, most: usize) -> (Vec<Entry>, usize) {
        let machine = self.machine;
        let captured = machine.block_variables(object);
        let mut children: Vec<_> = captured
            .map(|(variable, value)| {
                let entry = Entry::new(&variable.name, kind_of(variable), Holds::Value(value));
                Entry {
                    key: format!("captured {}", variable.name),
                    ..entry
                }
            })
            .collect();
        let (slots, owner) = (machine.objects().slots(object), self.print(object));
        let total = children.len() + slots.len();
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
        for (index, &slot) in of_kind(false).chain(of_kind(true)).take(most) {
            let entry = self.slot(object, owner, slot);
            children.push(Entry {
                changed: entry.changed || index >= known,
                ..entry
            });
        }
        (children, total)
    }

    fn slot(&mut self, object: Value, owner: Print, slot: Slot) -> Entry {
        let objects = self.machine.objects();
        let kind = match slot.content {
            Content::Field(_) => RowKind::Writable,
            Content::Constant(_) => RowKind::ReadOnly,
            Content::Parent(_) => RowKind::Parent,
            Content::Method(_) => RowKind::Method,
        };
        let Some(value) = objects.read(object, slot) else {
            let (text, source) = self.content(object, slot);
            return Entry::new(objects.name(slot.name), kind, Holds::Text(text, source));
        };
        let changed = self
            .memory
            .has_changed(Key::Slot(owner, slot.name), self.print(value));
        Entry {
            changed,
            ..Entry::new(objects.name(slot.name), kind, Holds::Value(value))
        }
    }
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
