//! Variables and objects as a tree, of which only the open rows are ever produced.

use std::collections::BTreeMap;

use solide_engine::vm::{Activation, Location, Role, Slot, Value};

use super::Inspector;
use super::entries::{Entry, Holds};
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

    pub(crate) fn root(name: String) -> Path {
        Path(vec![name])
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
    /// Whether it holds an object, which can be pinned or sent a message.
    pub has_object: bool,
    /// The activation that it stands for, in a list of referrers.
    pub activation: Option<Activation>,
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
    /// A parent slot that the program can change.
    WritableParent,
    /// An object that was pinned.
    Pinned,
    /// Something that refers to an object: a frame, or the object that is its value.
    Referrer,
    /// A method slot.
    Method,
    /// A group of rows: the enclosing scopes, the globals, or what refers to an object.
    Group,
    /// An expression that was evaluated.
    Evaluated,
    /// An expression that failed, with the reason as its value.
    Failed,
    /// Stands for the children that are not listed yet.
    More,
}

/// What a row stands for in the program.
#[derive(Clone, Copy)]
pub(crate) struct Located {
    pub value: Option<Value>,
    pub seat: Seat,
}

/// Where a row's value sits.
#[derive(Clone, Copy)]
pub(crate) enum Seat {
    Nowhere,
    Variable(Location, Role),
    Slot(Value, Slot),
    Element(Value, usize),
}

/// The outline while it grows.
struct Outline<'a> {
    focus: &'a Focus,
    rows: Vec<OutlineRow>,
    /// The objects of the rows that the next one lies below.
    ancestors: Vec<Value>,
    chosen: Option<Located>,
}

impl Inspector<'_> {
    const PAGE: usize = 100;

    /// The rows, and what the chosen one stands for.
    pub(super) fn outline(
        &mut self,
        activation: Activation,
        focus: &Focus,
    ) -> (Vec<OutlineRow>, Option<Located>) {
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

    fn add(&mut self, outline: &mut Outline, parent: &Path, entry: Entry) {
        let (path, depth) = (parent.child(&entry.key), parent.0.len());
        let starts_open = matches!(entry.holds, Holds::Entries(_))
            || entry.kind == RowKind::Pinned
            || (depth == 0 && outline.rows.is_empty());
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
            has_object: matches!(entry.holds, Holds::Value(_)),
            activation: None,
            is_open: Some(pages > 0),
            is_cycle: false,
            changed: entry.changed,
        };
        if outline.focus.object.as_ref() == Some(&path) {
            let value = if let Holds::Value(value) = entry.holds {
                Some(value)
            } else {
                None
            };
            outline.chosen = Some(Located {
                value,
                seat: entry.seat,
            });
        }
        let ancestors = outline.ancestors.len();
        let (children, total) = match entry.holds {
            Holds::Text(text, source) => {
                (row.value, row.source, row.is_open) = (text, source, None);
                (Vec::new(), 0)
            }
            Holds::Frame(activation) => {
                row.value = self.machine.name(activation).into();
                row.source = Some(Place::of_activation(self.machine, activation));
                (row.activation, row.is_open) = (Some(activation), None);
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
}
