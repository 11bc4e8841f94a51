//! Variables and objects as a tree, of which only the open rows are ever produced.

use std::collections::{BTreeMap, BTreeSet};

use solide_engine::vm::{Activation, Location, Role, Slot, TaskId, Value};

use super::Inspector;
use super::entries::{Entry, EntryContent};
use crate::{Cell, Focus, Place};

/// Names a row by the way to it, so that it stays open from step to step.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Path(pub(super) Vec<String>);

impl Path {
    /// The row that this row is a child of.
    pub fn parent(&self) -> Option<Path> {
        self.0
            .split_last()
            .filter(|(_, rest)| !rest.is_empty())
            .map(|(_, rest)| Path(rest.to_vec()))
    }

    /// A cell of the grid that this row holds.
    pub fn cell(&self, cell: Cell) -> Path {
        self.child(&cell.name(0))
    }

    pub(crate) fn root(name: String) -> Path {
        Path(vec![name])
    }

    pub(super) fn child(&self, name: &str) -> Path {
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
    /// The row's name among all rows.
    pub path: Path,
    /// The row's depth in the tree.
    pub depth: usize,
    /// What the row is.
    pub kind: RowKind,
    /// The variable, the slot's name, or the expression.
    pub name: String,
    /// The row's type, or a method's types of arguments in parentheses; empty if it has none.
    pub ty: String,
    /// The ancestor that has the slot; empty if the object itself does.
    pub inherited_from: String,
    /// The place that the row is a reference to; empty if it has its value itself.
    pub refers_to: String,
    /// The size of the grid that the row holds, or whose elements it stands for.
    pub grid: Option<Cell>,
    /// What the row holds, if it has no `source` to show instead.
    pub value: String,
    /// The source of the method or block that the row holds.
    pub source: Option<Place>,
    /// Whether the row holds an object, which can be pinned or sent a message.
    pub has_object: bool,
    /// The activation that the row stands for, in a list of referrers.
    pub activation: Option<(TaskId, Activation)>,
    /// Whether the row is open; `None` if it has no children.
    pub is_open: Option<bool>,
    /// Whether the row holds an object that it lies below.
    pub is_cycle: bool,
    /// Whether the last step changed the row.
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
    /// A row that stands for the elements of the grid that it lies below.
    Elements,
    /// A row that stands for the children that are not listed yet.
    More,
}

/// What a row stands for in the program.
#[derive(Clone, Copy)]
pub(crate) struct Located {
    pub value: Option<Value>,
    pub storage: Storage,
}

/// Where a row's value sits.
#[derive(Clone, Copy)]
pub(crate) enum Storage {
    Nowhere,
    /// A variable, with its type or nil.
    Variable(Location, Role, Value),
    /// A variable that references share: the array that it lies in, its index there, and its type.
    Shared(Value, usize, Value),
    Slot(Value, Slot),
    /// An object, and a slot of one of its ancestors.
    Inherited(Value, Slot),
    /// An element of an array or a grid.
    Element(Value, usize),
}

/// The rows of the outline, and the state that building them needs.
pub(super) struct Outline<'a> {
    focus: &'a Focus,
    pub rows: Vec<OutlineRow>,
    /// Whether the first row is open unless the user has closed it.
    opens_first: bool,
    /// The objects of the rows that the next row lies below.
    ancestors: Vec<Value>,
    /// What the chosen row stands for.
    pub chosen: Option<Located>,
    /// The object of the row whose grid is asked for.
    pub grid: Option<Value>,
}

impl Outline<'_> {
    fn grid_path(&self) -> Option<&Path> {
        self.focus.grid.as_ref().map(|window| &window.path)
    }

    /// The cells of a grid that have rows of their own: those that are open or chosen.
    fn cells_below(&self, grid: &Path) -> BTreeSet<Cell> {
        let open = self.focus.expansion.0.iter();
        let open = open.filter_map(|(path, &pages)| {
            (pages > 0 && path.0.len() == grid.0.len() + 1).then_some(path)
        });
        open.chain(&self.focus.object)
            .chain(self.grid_path())
            .filter_map(|path| Cell::of_key(path.0.strip_prefix(&grid.0[..])?.first()?))
            .collect()
    }
}

impl Inspector<'_> {
    const PAGE: usize = 100;

    pub(super) fn outline<'f>(&mut self, activation: Activation, focus: &'f Focus) -> Outline<'f> {
        let mut outline = Outline {
            focus,
            rows: Vec::new(),
            opens_first: true,
            ancestors: Vec::new(),
            chosen: None,
            grid: None,
        };
        let roots = self.roots(activation);
        // The globals are many, and would push the variables out of sight.
        let is_globals = |entry: &Entry| matches!(entry.content, EntryContent::Value(value) if value == self.machine.objects().globals());
        let is_variable = |entry: &Entry| matches!(entry.storage, Storage::Variable(..));
        // The methods of a class would push the variables out of sight too. Its fields have a group
        // of their own.
        let is_class =
            matches!(roots[0].content, EntryContent::Value(value) if self.has_statics(value));
        outline.opens_first =
            !(is_class || is_globals(&roots[0]) && roots[1..].iter().any(is_variable));
        for entry in roots {
            self.add(&mut outline, &Path::default(), entry);
        }
        outline
    }

    /// An entry's own row, closed.
    pub(super) fn row(&mut self, parent: &Path, entry: &Entry) -> OutlineRow {
        let mut row = OutlineRow {
            path: parent.child(&entry.key),
            depth: parent.0.len(),
            kind: entry.kind,
            name: entry.name.clone(),
            ty: entry.ty.clone(),
            inherited_from: entry.inherited_from.clone(),
            refers_to: entry.refers_to.clone(),
            grid: None,
            value: String::new(),
            source: None,
            has_object: matches!(entry.content, EntryContent::Value(_)),
            activation: None,
            is_open: None,
            is_cycle: false,
            changed: entry.changed,
        };
        match &entry.content {
            EntryContent::Text(text, source) => {
                row.value = text.clone();
                row.source = source.clone();
            }
            EntryContent::Frame(task, activation, name, place) => {
                row.value = name.clone();
                row.source = Some(place.clone());
                row.activation = Some((*task, *activation));
            }
            EntryContent::Elements(size) => {
                row.value = format!("{}×{}", size.row, size.column);
                row.grid = Some(*size);
            }
            EntryContent::Entries(_) => row.is_open = Some(false),
            &EntryContent::Value(value) => {
                let block = self.machine.block_function(value);
                row.source = block.map(|code| Place::of_function(self.machine, code));
                row.value = self.label_as(value, entry.declared);
                row.grid = self.grid_size(value);
                row.is_open = self.has_children(value).then_some(false);
            }
        }
        row
    }

    fn add(&mut self, outline: &mut Outline, parent: &Path, entry: Entry) {
        let mut row = self.row(parent, &entry);
        let path = row.path.clone();
        let starts_open = matches!(entry.content, EntryContent::Entries(_))
            || entry.kind == RowKind::Pinned
            || (outline.opens_first && outline.rows.is_empty());
        // The way to a grid that is shown is followed through closed rows too, down to its cells.
        let leads_to_grid = outline
            .grid_path()
            .is_some_and(|grid| grid.0.starts_with(&path.0));
        let pages = outline.focus.expansion.0.get(&path).copied();
        let pages = pages.unwrap_or(starts_open.into());
        row.is_open = row.is_open.map(|_| pages > 0);
        let value = if let EntryContent::Value(value) = entry.content {
            Some(value)
        } else {
            None
        };
        if outline.focus.object.as_ref() == Some(&path) {
            outline.chosen = Some(Located {
                value,
                storage: entry.storage,
            });
        }
        if outline.grid_path() == Some(&path) {
            outline.grid = value;
        }
        let ancestors = outline.ancestors.len();
        row.is_cycle =
            row.is_open.is_some() && value.is_some_and(|value| outline.ancestors.contains(&value));
        outline.ancestors.extend(value);
        let (children, total) = match entry.content {
            _ if row.is_open != Some(true) && !leads_to_grid => (Vec::new(), 0),
            EntryContent::Entries(entries) => (entries, 0),
            EntryContent::Value(value) => {
                self.children(value, pages.max(1) * Self::PAGE, outline.cells_below(&path))
            }
            _ => (Vec::new(), 0),
        };
        let listed = (pages == 0).then_some(outline.rows.len() + 1);
        outline.rows.push(row);
        let more = total.saturating_sub(children.len());
        let more = (more > 0).then(|| {
            Entry::new(
                "…",
                RowKind::More,
                EntryContent::Text(format!("{more} more"), None),
            )
        });
        for child in children.into_iter().chain(more) {
            self.add(outline, &path, child);
        }
        outline.rows.truncate(listed.unwrap_or(usize::MAX));
        outline.ancestors.truncate(ancestors);
    }
}
