//! Objects that have rows and columns. Only the cells that are asked for are looked at.

use std::ops::Range;

use solide_engine::vm::{Grid, Value};

use super::Inspector;
use super::change_tracker::Key;
use super::entries::{Entry, EntryContent};
use super::outline::Storage;
use crate::{OutlineRow, Path, RowKind};

/// A place in a grid, counted from 0; or a grid's size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cell {
    /// The row, or the number of rows.
    pub row: usize,
    /// The column, or the number of columns.
    pub column: usize,
}

impl Cell {
    /// The cell's indices, such as `[2, 3]`, in a language whose indices start at `first_index`.
    pub fn name(self, first_index: usize) -> String {
        format!(
            "[{}, {}]",
            first_index + self.row,
            first_index + self.column
        )
    }

    /// The cell that a key of a [`Path`] stands for.
    pub(super) fn of_key(key: &str) -> Option<Self> {
        let (row, column) = key.strip_prefix('[')?.strip_suffix(']')?.split_once(", ")?;
        Some(Self {
            row: row.parse().ok()?,
            column: column.parse().ok()?,
        })
    }
}

/// The part of a grid that is looked at.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GridWindow {
    /// The row of the outline that holds the grid.
    pub path: Path,
    /// The rows that are shown.
    pub rows: Range<usize>,
    /// The columns that are shown.
    pub columns: Range<usize>,
}

/// What a [`GridWindow`] shows.
#[derive(Clone, Debug)]
pub struct GridPage {
    /// The window, cut to the grid.
    pub window: GridWindow,
    /// How many rows and columns the grid has.
    pub size: Cell,
    /// The type of the grid's elements; empty for any.
    pub ty: String,
    /// The index that the language gives the first row and the first column.
    pub first_index: usize,
    /// The window's cells, row by row.
    pub cells: Vec<OutlineRow>,
}

impl GridPage {
    /// A cell, if it is in the window.
    pub fn get(&self, cell: Cell) -> Option<&OutlineRow> {
        let GridWindow { rows, columns, .. } = &self.window;
        (rows.contains(&cell.row) && columns.contains(&cell.column)).then(|| {
            &self.cells[(cell.row - rows.start) * columns.len() + cell.column - columns.start]
        })
    }
}

impl Inspector<'_> {
    /// An object's rows and columns, if it has any.
    pub(super) fn grid(&self, object: Value) -> Option<Grid> {
        self.machine.runtime().grid(self.machine.objects(), object)
    }

    pub(super) fn grid_size(&self, object: Value) -> Option<Cell> {
        let Grid { rows, columns, .. } = self.grid(object)?;
        (rows > 0 && columns > 0).then_some(Cell {
            row: rows,
            column: columns,
        })
    }

    pub(super) fn grid_page(&mut self, object: Value, window: &GridWindow) -> Option<GridPage> {
        let size = self.grid_size(object)?;
        let cut = |range: &Range<usize>, size| range.start.min(size)..range.end.min(size);
        let window = GridWindow {
            path: window.path.clone(),
            rows: cut(&window.rows, size.row),
            columns: cut(&window.columns, size.column),
        };
        let mut cells = Vec::new();
        for row in window.rows.clone() {
            for column in window.columns.clone() {
                let entry = self.cell(object, Cell { row, column })?;
                cells.push(self.row(&window.path, &entry));
            }
        }
        Some(GridPage {
            window,
            size,
            ty: self.type_name(self.grid(object)?.ty),
            first_index: self.machine.first_index(),
            cells,
        })
    }

    /// A cell's entry; `None` if the object has no such cell.
    pub(super) fn cell(&mut self, object: Value, cell: Cell) -> Option<Entry> {
        let grid = self.grid(object)?;
        let is_within = cell.row < grid.rows && cell.column < grid.columns;
        let index = is_within.then(|| cell.row * grid.columns + cell.column)?;
        let element = *self.machine.objects().elements(grid.elements)?.get(index)?;
        let key = Key::Element(self.print(object), index);
        let name = cell.name(self.machine.first_index());
        Some(Entry {
            key: cell.name(0),
            changed: self.change_tracker.has_changed(key, self.print(element)),
            storage: Storage::Element(object, index),
            declared: grid.ty,
            ..Entry::new(&name, RowKind::Writable, EntryContent::Value(element))
        })
    }
}
