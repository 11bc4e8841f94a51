//! The Outliner's view of an object with rows and columns. It asks only for the cells in sight.

use std::ops::Range;

use crossterm::event::KeyCode;
use ratatui::layout::Size;
use ratatui::style::Style;
use solide_debugger::{Cell, GridPage, GridWindow, Inspection, OutlineRow, Path};

use crate::editor::{glyphs, width};
use crate::ui::actions::{Notice, Prompt};
use crate::ui::panes::debug::mark_change;
use crate::ui::terminal::{Canvas, Gesture, Input};
use crate::ui::widgets::ListState;

/// The chosen cell in full, and the columns' indices.
const HEADING_ROWS: usize = 2;
const NARROWEST: usize = 2;
const WIDEST: usize = 12;
/// So many cells beyond each edge are asked for too, so that scrolling shows no gap.
const MARGIN: usize = 3;

pub struct GridView {
    path: Path,
    name: String,
    /// The grid that has this one in a cell, if it was opened from there.
    outer: Option<Box<GridView>>,
    size: Cell,
    first_index: usize,
    chosen: Cell,
    /// The first cell in sight.
    corner: Cell,
    /// How many rows are in sight.
    height: usize,
    /// Where the columns in sight were drawn.
    places: Vec<Range<usize>>,
}

/// What some input has done in a grid.
pub enum GridAction {
    Moved,
    /// The chosen cell is to be opened.
    Activated,
}

impl GridView {
    /// `outer` is the grid that has this one in a cell, if it is opened from there.
    pub fn new(path: Path, name: &str, size: Cell, outer: Option<Self>) -> Self {
        Self {
            path,
            name: outer.as_ref().map_or("", |outer| &outer.name).to_owned() + name,
            outer: outer.map(Box::new),
            size,
            first_index: 0,
            chosen: Cell::default(),
            corner: Cell::default(),
            height: 0,
            places: Vec::new(),
        }
    }

    /// Gives the path of this grid, and the grid that it was opened from.
    pub fn leave(self) -> (Path, Option<Self>) {
        (self.path, self.outer.map(|outer| *outer))
    }

    pub fn chosen_path(&self) -> Path {
        self.path.cell(self.chosen)
    }

    /// A step or a change may have resized the grid. Tells whether it is still within reach.
    pub fn follow(&mut self, inspection: &Inspection) -> bool {
        if let Some(page) = self.page(inspection) {
            self.size = page.size;
            self.first_index = page.first_index;
            self.move_by(0, 0);
        }
        !matches!(&inspection.grid, Some(Err(path)) if *path == self.path)
    }

    pub fn update(&mut self, input: Input) -> Option<GridAction> {
        let page = self.height.max(1) as isize;
        let row = self.chosen.row;
        match input {
            Input::Key(key) => match key.code {
                KeyCode::Up => self.move_by(-1, 0),
                KeyCode::Down => self.move_by(1, 0),
                KeyCode::Left => self.move_by(0, -1),
                KeyCode::Right => self.move_by(0, 1),
                KeyCode::PageUp => self.move_by(-page, 0),
                KeyCode::PageDown => self.move_by(page, 0),
                KeyCode::Home => self.choose(if key.ctrl { 0 } else { row }, 0),
                KeyCode::End => self.choose(if key.ctrl { usize::MAX } else { row }, usize::MAX),
                KeyCode::Enter => return Some(GridAction::Activated),
                _ => return None,
            },
            Input::Pointer(pointer) => match pointer.gesture {
                Gesture::Scroll(rows) => {
                    self.corner.row = self.corner.row.saturating_add_signed(rows);
                    self.move_by(rows, 0);
                }
                Gesture::ScrollSideways(columns) => self.move_by(0, columns),
                Gesture::Click(count) => {
                    let column = self
                        .places
                        .iter()
                        .position(|place| place.contains(&(pointer.x.max(0) as usize)))?;
                    let row = (pointer.y.max(0) as usize).checked_sub(HEADING_ROWS)?;
                    self.choose(self.corner.row + row, self.corner.column + column);
                    if count == 2 {
                        return Some(GridAction::Activated);
                    }
                }
                Gesture::ShiftClick | Gesture::AltClick | Gesture::Drag => return None,
            },
            Input::Paste(_) => return None,
        }
        Some(GridAction::Moved)
    }

    pub fn cell_prompt(&self) -> Prompt {
        let Self {
            first_index, size, ..
        } = *self;
        let last = Cell {
            row: size.row - 1,
            column: size.column - 1,
        };
        let note = format!("a row and a column, up to {}", last.name(first_index));
        let objection = format!("type {note}");
        let submit = move |text: &str| {
            let words = text
                .split([' ', ',', '[', ']'])
                .filter(|word| !word.is_empty());
            let indices = words.map(|word| word.parse::<usize>().ok()?.checked_sub(first_index));
            match Vec::from_iter(indices)[..] {
                [Some(row), Some(column)] if row < size.row && column < size.column => {
                    Ok(Notice::CellChosen(Cell { row, column }).into())
                }
                _ => Err(objection.clone()),
            }
        };
        Prompt::new("Go to a cell", "cell", submit).with_note(note)
    }

    /// Scrolls for a pane of this size, and gives the cells that the debugger is to be asked for.
    pub fn fit(&mut self, size: Size, inspection: &Inspection) -> GridWindow {
        self.arrange(self.page(inspection), size.width.into(), size.height.into());
        self.window(size.width.into())
    }

    pub fn draw(&self, inspection: &Inspection, canvas: &mut Canvas) {
        if let Some(page) = self.page(inspection) {
            draw_heading(canvas, self, page);
            draw_cells(canvas, self, page);
        }
    }

    /// The chosen cell. Keys can be ahead of the page, and then only its name is known.
    pub fn chosen(&self, inspection: &Inspection) -> Option<OutlineRow> {
        let page = self.page(inspection)?;
        page.get(self.chosen).cloned().or_else(|| {
            let name = self.chosen.name(self.first_index);
            Some(OutlineRow {
                path: self.path.cell(self.chosen),
                value: name.clone(),
                name,
                grid: None,
                source: None,
                ..page.cells.first()?.clone()
            })
        })
    }

    fn page<'a>(&self, inspection: &'a Inspection) -> Option<&'a GridPage> {
        let page = inspection.grid.as_ref()?.as_ref().ok();
        page.filter(|page| page.window.path == self.path)
    }

    pub fn choose(&mut self, row: usize, column: usize) {
        self.chosen = Cell {
            row: row.min(self.size.row - 1),
            column: column.min(self.size.column - 1),
        };
    }

    fn move_by(&mut self, down: isize, right: isize) {
        let Cell { row, column } = self.chosen;
        self.choose(
            row.saturating_add_signed(down),
            column.saturating_add_signed(right),
        );
    }

    /// The cells for the rows' indices.
    fn gutter(&self) -> usize {
        (self.first_index + self.size.row - 1).to_string().len() + 1
    }

    /// Scrolls so that the chosen cell is in sight, and places the columns.
    fn arrange(&mut self, page: Option<&GridPage>, room: usize, height: usize) {
        let Self {
            chosen,
            corner,
            size,
            ..
        } = *self;
        self.height = height.saturating_sub(HEADING_ROWS).max(1);
        let top = corner
            .row
            .clamp((chosen.row + 1).saturating_sub(self.height), chosen.row);
        let top = top.min(size.row.saturating_sub(self.height));
        // A column has a cell before it, for the mark of a change.
        let width_of = |column: usize| {
            let cells = (top..top + self.height).filter_map(|row| page?.get(Cell { row, column }));
            let widest = cells.map(|cell| width(&cell.value)).max().unwrap_or(0);
            let index = (self.first_index + column).to_string();
            1 + widest.clamp(NARROWEST, WIDEST).max(index.len())
        };
        let mut left = chosen.column;
        let mut end = self.gutter() + width_of(left);
        while left > corner.column && end + width_of(left - 1) <= room {
            left -= 1;
            end += width_of(left);
        }
        let places = (left..size.column).scan(self.gutter(), |x, column| {
            let start = std::mem::replace(x, *x + width_of(column));
            (*x <= room || column == left).then_some(start..*x)
        });
        self.places = places.collect();
        self.corner = Cell {
            row: top,
            column: left,
        };
    }

    /// The most that can be in sight in so much room.
    pub fn window(&self, room: usize) -> GridWindow {
        let around = |first: usize, count| first.saturating_sub(MARGIN)..first + count + MARGIN;
        GridWindow {
            path: self.path.clone(),
            rows: around(self.corner.row, self.height),
            columns: around(self.corner.column, room / (1 + NARROWEST)),
        }
    }
}

/// The chosen cell in full, and as much of the grid's size and type as fits.
fn draw_heading(canvas: &mut Canvas, view: &GridView, page: &GridPage) {
    let theme = canvas.theme;
    let room = canvas.width() / 3;
    let x = 1 + canvas.span(1, 0, room).print(0, 0, &view.name, theme.title);
    let mut x = canvas.print(x, 0, &view.chosen.name(view.first_index), theme.title);
    if let Some(cell) = page.get(view.chosen) {
        x = canvas.print(x, 0, " ← ", theme.dim);
        x = canvas.print(x, 0, &cell.value, Style::new());
    }
    let size = format!("{}×{}", view.size.row, view.size.column);
    let forms = [format!("{size} {}", page.ty), size];
    if let Some(text) = forms
        .iter()
        .find(|text| x + 2 + width(text) <= canvas.width())
    {
        canvas.print_right(0, text.trim_end(), theme.dim);
    }
}

fn draw_cells(canvas: &mut Canvas, view: &GridView, page: &GridPage) {
    let theme = canvas.theme;
    let index = |canvas: &mut Canvas, index: usize, chosen: usize| {
        let style = if index == chosen {
            theme.line_number_current
        } else {
            theme.line_number
        };
        canvas.print_right(0, &(view.first_index + index).to_string(), style);
    };
    let rows = (HEADING_ROWS..)
        .zip(view.corner.row..view.size.row)
        .take(view.height);
    for (y, row) in rows.clone() {
        index(&mut canvas.span(0, y, view.gutter()), row, view.chosen.row);
    }
    for (column, place) in (view.corner.column..).zip(&view.places) {
        index(
            &mut canvas.span(place.start, 1, place.len()),
            column,
            view.chosen.column,
        );
        for (y, row) in rows.clone() {
            let cell = Cell { row, column };
            let canvas = &mut canvas.span(place.start, y, place.len());
            if let Some(found) = page.get(cell) {
                let style = mark_change(canvas, found.changed);
                canvas.print_right(0, &shortened(&found.value, place.len() - 1), style);
            }
            if cell == view.chosen {
                ListState::mark_chosen(canvas);
            }
        }
    }
}

/// Cuts text in the middle, because its end may be an exponent or an object's number.
fn shortened(text: &str, room: usize) -> String {
    const TAIL: usize = 4;
    let whole = width(text);
    if whole <= room {
        return text.into();
    }
    let offset = |column: usize| {
        let glyph = glyphs(text).find(|glyph| glyph.column + glyph.width > column);
        glyph.map_or(text.len(), |glyph| glyph.offset)
    };
    let head = offset(room.saturating_sub(TAIL + 1));
    let tail = offset(whole.saturating_sub(TAIL));
    format!("{}…{}", &text[..head], &text[tail..])
}
