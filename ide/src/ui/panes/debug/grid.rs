//! The Outliner's view of an object with rows and columns. It asks only for the cells in sight.

use std::ops::Range;

use crossterm::event::KeyCode;
use ratatui::style::Style;
use solide_debugger::{Cell, GridPage, GridWindow, Inspection, OutlineRow, Path};

use super::{inspection, mark_change};
use crate::editor::{glyphs, width};
use crate::ui::app::App;
use crate::ui::canvas::Canvas;
use crate::ui::input::{Gesture, Input};
use crate::ui::overlays::Prompt;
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

impl GridView {
    /// The chosen cell. Keys can be ahead of the page, and then only its name is known.
    pub(super) fn chosen(&self, inspection: &Inspection) -> Option<OutlineRow> {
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

    fn choose(&mut self, row: usize, column: usize) {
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
        let (mut left, mut end) = (chosen.column, self.gutter() + width_of(chosen.column));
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
    fn window(&self, room: usize) -> GridWindow {
        let around = |first: usize, count| first.saturating_sub(MARGIN)..first + count + MARGIN;
        GridWindow {
            path: self.path.clone(),
            rows: around(self.corner.row, self.height),
            columns: around(self.corner.column, room / (1 + NARROWEST)),
        }
    }
}

impl App {
    pub(super) fn open_grid(&mut self, path: Path, name: &str, size: Cell) {
        let outer = self.outliner.grid.take().map(Box::new);
        let view = self.outliner.grid.insert(GridView {
            path,
            name: outer.as_ref().map_or("", |outer| &outer.name).to_owned() + name,
            outer,
            size,
            first_index: 0,
            chosen: Cell::default(),
            corner: Cell::default(),
            height: 0,
            places: Vec::new(),
        });
        self.runner.focus.grid = Some(view.window(0));
        self.look_at_cell();
    }

    pub fn shows_grid(&self) -> bool {
        self.outliner.grid.is_some() && self.runner.inspection().is_some()
    }

    /// Goes back to the trees.
    pub fn close_grid(&mut self) {
        if self.outliner.grid.take().is_some() {
            self.runner.look(|focus| focus.grid = None);
        }
    }

    /// Goes back to where the grid was opened from: the trees, or the grid that has it in a cell.
    pub fn leave_grid(&mut self) {
        let Some(view) = self.outliner.grid.take() else {
            return;
        };
        self.outliner.grid = view.outer.map(|outer| *outer);
        let window = self.outliner.grid.as_ref().map(|outer| outer.window(0));
        self.runner
            .look(|focus| (focus.grid, focus.object) = (window, Some(view.path)));
    }

    /// A step or a change may have resized the grid, or taken it out of reach.
    pub fn follow_grid(&mut self, inspection: &Inspection) {
        let Some(view) = &mut self.outliner.grid else {
            return;
        };
        if let Some(page) = view.page(inspection) {
            (view.size, view.first_index) = (page.size, page.first_index);
            view.move_by(0, 0);
        } else if matches!(&inspection.grid, Some(Err(path)) if *path == view.path) {
            self.close_grid();
        }
    }

    pub fn ask_for_cell(&mut self) {
        let Some(view) = &self.outliner.grid else {
            return;
        };
        let (first, size) = (view.first_index, view.size);
        let last = Cell {
            row: size.row - 1,
            column: size.column - 1,
        };
        let note = format!("a row and a column, up to {}", last.name(first));
        let objection = format!("type {note}");
        let prompt = Prompt::new("Go to a cell", "", move |app, text| {
            let words = text
                .split([' ', ',', '[', ']'])
                .filter(|word| !word.is_empty());
            let indices = words.map(|word| word.parse::<usize>().ok()?.checked_sub(first));
            match Vec::from_iter(indices)[..] {
                [Some(row), Some(column)] if row < size.row && column < size.column => {
                    app.choose_cell(Cell { row, column });
                    Ok(())
                }
                _ => Err(objection.clone().into()),
            }
        });
        self.show(prompt.with_note(note));
    }

    fn choose_cell(&mut self, cell: Cell) {
        if let Some(view) = &mut self.outliner.grid {
            view.choose(cell.row, cell.column);
        }
        self.look_at_cell();
    }

    fn look_at_cell(&mut self) {
        let path = self
            .outliner
            .grid
            .as_ref()
            .map(|view| view.path.cell(view.chosen));
        self.runner.look(|focus| focus.object = path);
    }

    /// A grid opens as one. Any other object gets a row below its grid's, and is unfolded there.
    fn open_cell(&mut self) {
        let Some(cell) = self.chosen_row() else {
            return;
        };
        if let Some(size) = cell.grid {
            self.open_grid(cell.path, &cell.name, size);
        } else if cell.is_open.is_some() {
            for path in std::iter::successors(Some(cell.path.clone()), Path::parent) {
                self.runner.focus.expansion.set_open(path, true);
            }
            self.outliner.reveal(cell.path);
            self.close_grid();
        } else {
            self.inform(format!("{} {}", cell.name, cell.value));
        }
    }
}

pub(super) fn update(app: &mut App, input: Input) {
    let Some(view) = &mut app.outliner.grid else {
        return;
    };
    let (page, row) = (view.height.max(1) as isize, view.chosen.row);
    match input {
        Input::Key(key) => match key.code {
            KeyCode::Up => view.move_by(-1, 0),
            KeyCode::Down => view.move_by(1, 0),
            KeyCode::Left => view.move_by(0, -1),
            KeyCode::Right => view.move_by(0, 1),
            KeyCode::PageUp => view.move_by(-page, 0),
            KeyCode::PageDown => view.move_by(page, 0),
            KeyCode::Home => view.choose(if key.ctrl { 0 } else { row }, 0),
            KeyCode::End => view.choose(if key.ctrl { usize::MAX } else { row }, usize::MAX),
            KeyCode::Enter => return app.open_cell(),
            _ => return,
        },
        Input::Pointer(pointer) => match pointer.gesture {
            Gesture::Scroll(rows) => {
                view.corner.row = view.corner.row.saturating_add_signed(rows);
                view.move_by(rows, 0);
            }
            Gesture::ScrollSideways(columns) => view.move_by(0, columns),
            Gesture::Click(count) => {
                let (x, y) = (pointer.x.max(0) as usize, pointer.y.max(0) as usize);
                let column = view.places.iter().position(|place| place.contains(&x));
                let Some((row, column)) = y.checked_sub(HEADING_ROWS).zip(column) else {
                    return;
                };
                view.choose(view.corner.row + row, view.corner.column + column);
                if count == 2 {
                    return app.open_cell();
                }
            }
            Gesture::ShiftClick | Gesture::Drag => return,
        },
        Input::Paste(_) => return,
    }
    app.look_at_cell();
}

pub(super) fn draw(app: &mut App, canvas: &mut Canvas) {
    let Some((view, inspection)) = app
        .outliner
        .grid
        .as_mut()
        .zip(inspection(&app.runner, canvas))
    else {
        return;
    };
    let page = view.page(inspection);
    view.arrange(page, canvas.width(), canvas.height());
    if let Some(page) = page {
        draw_heading(canvas, view, page);
        draw_cells(canvas, view, page);
    }
    let window = Some(view.window(canvas.width()));
    if app.runner.focus.grid != window {
        app.runner.look(|focus| focus.grid = window);
    }
}

/// The chosen cell in full, and as much of the grid's size and type as fits.
fn draw_heading(canvas: &mut Canvas, view: &GridView, page: &GridPage) {
    let (theme, room) = (canvas.theme, canvas.width() / 3);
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
            let (cell, canvas) = (
                Cell { row, column },
                &mut canvas.span(place.start, y, place.len()),
            );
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
    let (head, tail) = (
        offset(room.saturating_sub(TAIL + 1)),
        offset(whole.saturating_sub(TAIL)),
    );
    format!("{}…{}", &text[..head], &text[tail..])
}
