//! The Outliner pane: variables and objects as trees of slots, or one of them as a grid.

mod commands;
mod grid;
mod row;

use crossterm::event::KeyCode;
use ratatui::layout::Size;
use solide_debugger::{Cell, OutlineRow, Path, RowKind};

use self::grid::{GridAction, GridView};
use super::inspection;
use crate::ui::actions::{Action, Actions, Notice, PaneId, RunAction};
use crate::ui::jobs::Jobs;
use crate::ui::model::Model;
use crate::ui::model::layout::Dock;
use crate::ui::panes::pane::{Pane, PaneSpec};
use crate::ui::terminal::{Canvas, Input};
use crate::ui::widgets::{ListAction, ListState};

pub const PANE: PaneSpec =
    PaneSpec::new(PaneId::OUTLINER, Dock::RightLower, &commands::COMMANDS).needing_a_program();

#[derive(Default)]
struct Outliner {
    list: ListState,
    /// The chosen row, which keeps its path when rows come and go above it.
    chosen: Option<Path>,
    /// The chosen row is new, so the rows below it are to come into view too.
    is_revealing: bool,
    /// Takes the place of the trees while it is open.
    grid: Option<GridView>,
}

impl Pane for Outliner {
    fn new(_: &Model, _: &Jobs) -> Self {
        Self::default()
    }

    fn is_present(&self, model: &Model) -> bool {
        model.runner.shows_objects()
    }

    fn update(&mut self, input: Input, model: &Model, out: &mut Actions) {
        if let Some(grid) = &mut self.grid {
            match grid.update(input) {
                Some(GridAction::Moved) => out.push(look_at(grid.chosen_path())),
                Some(GridAction::Activated) => {
                    out.push(self.chosen_row(model).map(|cell| self.open_cell(cell)))
                }
                None => {}
            }
        } else if let Some(inspection) = model.runner.inspection() {
            self.update_trees(input, &inspection.outline, out);
        }
    }

    fn observe(&mut self, notice: &Notice, model: &Model, out: &mut Actions) {
        match notice {
            Notice::RunStarted | Notice::SlotsAdded => out.push(self.close_grid()),
            Notice::Inspected { .. } => {
                let is_out_of_reach = self
                    .grid
                    .as_mut()
                    .zip(model.runner.inspection())
                    .is_some_and(|(grid, inspection)| !grid.follow(inspection));
                if is_out_of_reach {
                    out.push(self.close_grid());
                }
            }
            Notice::RowAdded(path) => {
                if model.runner.focus().object.is_some() {
                    out.push(look_at(path.clone()));
                }
                self.reveal(path.clone());
                out.push(self.close_grid());
            }
            Notice::CellChosen(Cell { row, column }) if let Some(grid) = &mut self.grid => {
                grid.choose(*row, *column);
                out.push(look_at(grid.chosen_path()));
            }
            _ => {}
        }
    }

    fn fit(&mut self, size: Size, model: &Model, out: &mut Actions) {
        if let Some((grid, inspection)) = self.grid.as_mut().zip(model.runner.inspection()) {
            let window = Some(grid.fit(size, inspection));
            if model.runner.focus().grid != window {
                out.push(Action::look(|focus| focus.grid = window));
            }
        }
    }

    fn draw(&mut self, model: &Model, canvas: &mut Canvas) {
        let Some(inspection) = inspection(&model.runner, canvas) else {
            return;
        };
        if let Some(grid) = &self.grid {
            return grid.draw(inspection, canvas);
        }
        let rows = &inspection.outline;
        self.find_chosen(rows);
        // A row that is to be revealed may come only with the next inspection.
        if let Some(index) = self.index(rows)
            && self.chosen.as_ref() == Some(&rows[index].path)
            && std::mem::take(&mut self.is_revealing)
        {
            let below = rows[index + 1..]
                .iter()
                .take_while(|row| row.depth > rows[index].depth);
            self.list
                .choose_with(index, index + below.count(), rows.len(), canvas.height());
        }
        // Down a long list of linked objects, the indentation moves left to leave room for the text.
        let depth = self
            .list
            .chosen(rows.len())
            .map_or(0, |index| rows[index].depth);
        let shift = depth.saturating_sub(canvas.width() / 8);
        self.list.draw(canvas, rows.len(), |canvas, index| {
            row::draw(canvas, &rows[index], shift)
        });
    }
}

impl Outliner {
    /// The row or the cell that is chosen.
    fn chosen_row(&self, model: &Model) -> Option<OutlineRow> {
        let inspection = model.runner.inspection()?;
        match &self.grid {
            Some(grid) => grid.chosen(inspection),
            None => inspection
                .outline
                .get(self.index(&inspection.outline)?)
                .cloned(),
        }
    }

    /// After `More` has made way for more rows, or a step into other code, the place stays.
    fn index(&self, rows: &[OutlineRow]) -> Option<usize> {
        let index = rows
            .iter()
            .position(|row| Some(&row.path) == self.chosen.as_ref());
        index.or(self.list.chosen(rows.len()))
    }

    fn find_chosen(&mut self, rows: &[OutlineRow]) {
        if let Some(index) = self
            .index(rows)
            .filter(|&index| Some(index) != self.list.chosen(rows.len()))
        {
            self.list.choose(index);
        }
    }

    fn update_trees(&mut self, input: Input, rows: &[OutlineRow], out: &mut Actions) {
        self.find_chosen(rows);
        let action = self.list.update(input, rows.len());
        let Some(row) = self.list.chosen(rows.len()).map(|index| &rows[index]) else {
            return;
        };
        let key = input.code();
        let is_activated = matches!(action, Some(ListAction::Activated(_)));
        let opens_grid = is_activated || key == Some(KeyCode::Right) && row.is_open.is_none();
        let mut chosen = row.path.clone();
        let mut unfolding = None;
        let mut further_page = None;
        match (key, row.is_open) {
            _ if let Some(size) = row.grid.filter(|_| opens_grid) => {
                self.chosen = Some(chosen);
                let above = row.path.parent().filter(|_| row.kind == RowKind::Elements);
                let whole = rows
                    .iter()
                    .find(|other| Some(&other.path) == above.as_ref())
                    .unwrap_or(row);
                return out.push(self.open_grid(whole.path.clone(), &whole.name, size));
            }
            (Some(KeyCode::Right), Some(_)) => unfolding = Some(true),
            (Some(KeyCode::Left), Some(true)) => unfolding = Some(false),
            (Some(KeyCode::Left), _) => chosen = row.path.parent().unwrap_or(chosen),
            _ if action.is_none() => return,
            // The wheel chooses nothing, so the Delegation pane stays with the next send.
            (None, _) if !is_activated => return,
            _ if !is_activated => {}
            _ if row.kind == RowKind::More => {
                further_page = Some(std::mem::take(&mut chosen).parent().unwrap_or_default())
            }
            _ if let Some((task, activation)) = row.activation => {
                self.chosen = Some(chosen);
                out.inform(format!("the chosen frame is {}", row.value));
                return out.push(RunAction::ChooseTask(task, Some(activation)));
            }
            // A block has both source and slots: Enter is for its source, and a click for its slots.
            (_, is_open)
                if let Some(place) = row
                    .source
                    .as_ref()
                    .filter(|_| key.is_some() || is_open.is_none()) =>
            {
                out.push(RunAction::ShowPlace(place.clone()))
            }
            (_, Some(is_open)) => unfolding = Some(!is_open),
            (_, None) => out.inform(row::in_full(row)),
        }
        self.chosen = Some(chosen.clone());
        out.push(Action::look(move |focus| {
            if let Some(is_open) = unfolding {
                focus.expansion.set_open(chosen.clone(), is_open);
            }
            if let Some(path) = further_page {
                focus.expansion.add_page(path);
            }
            focus.object = Some(chosen);
        }));
    }

    /// Chooses a row that has just been added.
    fn reveal(&mut self, path: Path) {
        self.chosen = Some(path);
        self.is_revealing = true;
    }

    fn open_grid(&mut self, path: Path, name: &str, size: Cell) -> Action {
        let grid = GridView::new(path, name, size, self.grid.take());
        let window = grid.window(0);
        let cell = grid.chosen_path();
        self.grid = Some(grid);
        Action::look(|focus| {
            focus.grid = Some(window);
            focus.object = Some(cell);
        })
    }

    fn close_grid(&mut self) -> Option<Action> {
        self.grid
            .take()
            .map(|_| Action::look(|focus| focus.grid = None))
    }

    /// Goes back to where the grid was opened from: the trees, or the grid that has it in a cell.
    fn leave_grid(&mut self) -> Option<Action> {
        let (path, outer) = self.grid.take()?.leave();
        let window = outer.as_ref().map(|outer| outer.window(0));
        self.grid = outer;
        Some(Action::look(|focus| {
            focus.grid = window;
            focus.object = Some(path);
        }))
    }

    /// A grid opens as one. Any other object gets a row below its grid's, and is unfolded there.
    fn open_cell(&mut self, cell: OutlineRow) -> Action {
        if let Some(size) = cell.grid {
            return self.open_grid(cell.path, &cell.name, size);
        } else if cell.is_open.is_none() {
            return Action::inform(format!("{} {}", cell.name, cell.value));
        }
        self.reveal(cell.path.clone());
        self.grid = None;
        Action::look(|focus| {
            focus.grid = None;
            for path in std::iter::successors(Some(cell.path), Path::parent) {
                focus.expansion.set_open(path, true);
            }
        })
    }
}

/// Has the Delegation pane show the object of a row.
fn look_at(path: Path) -> Action {
    Action::look(|focus| focus.object = Some(path))
}
