//! One level of the outline at a time. A row is reached by its path alone, and any stretch of an
//! object's elements is listed without those before it.

use std::ops::Range;

use solide_engine::vm::{Activation, Value};

use super::Inspector;
use super::entries::{Entry, EntryContent, WATCHES};
use super::outline::Located;
use crate::{Cell, OutlineRow, Path, RowKind};

/// A row, and how many elements lie below it.
pub(crate) struct Branch {
    pub row: OutlineRow,
    pub elements: usize,
}

impl Path {
    pub(crate) fn of_watch(key: &str) -> Self {
        Self::root(WATCHES.into()).child(key)
    }
}

impl Inspector<'_> {
    /// Starts the key of an element, which goes on with its index.
    const ELEMENT: &'static str = "\0";

    pub fn branch(&mut self, activation: Activation, path: &Path) -> Option<Branch> {
        let entry = self.find(activation, path)?;
        Some(self.make_branch(&path.parent().unwrap_or_default(), &entry))
    }

    /// The rows below `path` that are not elements. Below the empty path are the activation's
    /// variables.
    pub fn named_branches(&mut self, activation: Activation, path: &Path) -> Option<Vec<Branch>> {
        let mut entries = match path.0.is_empty() {
            true => self.roots(activation),
            false => {
                let content = self.find(activation, path)?.content;
                self.named(content)
            }
        };
        entries.retain(|entry| {
            entry.key != WATCHES && !matches!(entry.kind, RowKind::Evaluated | RowKind::Failed)
        });
        Some(
            entries
                .iter()
                .map(|entry| self.make_branch(path, entry))
                .collect(),
        )
    }

    pub fn element_branches(
        &mut self,
        activation: Activation,
        path: &Path,
        indices: Range<usize>,
    ) -> Option<Vec<Branch>> {
        let EntryContent::Value(object) = self.find(activation, path)?.content else {
            return Some(Vec::new());
        };
        let entries = self.elements(object, indices);
        Some(
            entries
                .iter()
                .map(|entry| self.make_branch(path, entry))
                .collect(),
        )
    }

    /// What a row stands for, whether or not the rows above it are open.
    pub(super) fn locate_by_path(
        &mut self,
        activation: Activation,
        path: &Path,
    ) -> Option<Located> {
        let Entry {
            content, storage, ..
        } = self.find(activation, path)?;
        let value = if let EntryContent::Value(value) = content {
            Some(value)
        } else {
            None
        };
        Some(Located { value, storage })
    }

    fn make_branch(&mut self, parent: &Path, entry: &Entry) -> Branch {
        let row = self.row(parent, entry);
        let elements = match entry.content {
            EntryContent::Value(value) if row.is_open.is_some() => self.count_elements(value),
            _ => 0,
        };
        Branch { row, elements }
    }

    fn find(&mut self, activation: Activation, path: &Path) -> Option<Entry> {
        let (first, rest) = path.0.split_first()?;
        let mut entry = self
            .roots(activation)
            .into_iter()
            .find(|root| root.key == *first)?;
        for key in rest {
            entry = match (key.strip_prefix(Self::ELEMENT), entry.content) {
                (Some(index), EntryContent::Value(object)) => {
                    let index = index.parse().ok()?;
                    self.elements(object, index..index + 1).pop()?
                }
                (_, content) => self
                    .named(content)
                    .into_iter()
                    .find(|child| child.key == *key)?,
            };
        }
        Some(entry)
    }

    fn named(&mut self, content: EntryContent) -> Vec<Entry> {
        match content {
            EntryContent::Entries(entries) => entries,
            EntryContent::Value(object) if self.count_parts(object).is_none() => {
                let mut entries = self.captured(object);
                entries.extend(self.slots(object, usize::MAX).0);
                entries
            }
            _ => Vec::new(),
        }
    }

    fn count_parts(&self, object: Value) -> Option<usize> {
        Some(
            self.machine
                .runtime()
                .parts(self.machine.objects(), object, 0)?
                .1,
        )
    }

    /// An array's elements, a grid's cells, or the parts that a language shows in place of slots.
    fn count_elements(&self, object: Value) -> usize {
        self.count_parts(object)
            .or_else(|| self.grid_size(object).map(|size| size.row * size.column))
            .or_else(|| self.machine.objects().elements(object).map(<[_]>::len))
            .unwrap_or(0)
    }

    fn elements(&mut self, object: Value, indices: Range<usize>) -> Vec<Entry> {
        let machine = self.machine;
        let owner = self.print(object);
        let size = self.grid_size(object);
        let end = indices.end.min(self.count_elements(object));
        let parts = machine.runtime().parts(machine.objects(), object, end);
        let entry = |index: usize| {
            let entry = match (&parts, size) {
                (Some((parts, _)), _) => parts
                    .get(index)
                    .map(|(name, value)| self.part(owner, index, name, *value)),
                (None, Some(size)) => self.cell(
                    object,
                    Cell {
                        row: index / size.column,
                        column: index % size.column,
                    },
                ),
                (None, None) => self.element(object, index),
            };
            Some(entry?.keyed(format!("{}{index}", Self::ELEMENT)))
        };
        (indices.start..end).filter_map(entry).collect()
    }
}
