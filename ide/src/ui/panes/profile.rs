//! The table of the last run's profile.

use std::ops::Range;

use ratatui::style::Style;
use solide_debugger::{ProfileColumn, ProfileRow};

use super::pane::{Pane, PaneCommand, PaneSpec};
use crate::editor::width;
use crate::ui::actions::{Action, Actions, Notice, PaneId, RunAction};
use crate::ui::jobs::Jobs;
use crate::ui::model::Model;
use crate::ui::model::layout::Dock;
use crate::ui::terminal::{Canvas, Gesture, Input, Pointer};
use crate::ui::widgets::{ListAction, ListState};

const ID: PaneId = PaneId("Profile");

pub const PANE: PaneSpec = PaneSpec::new(ID, Dock::Bottom, &COMMANDS);

type Command = PaneCommand<ProfileTable>;

const COMMANDS: &[Command] = &[
    Command::new("Profile pane", &["Alt+0", "Alt+Shift+I"], |_, _| {
        Action::toggle(ID)
    })
    .when(ProfileTable::is_present, "a run with the profiler")
    .among_panes(),
    Command::new("Sort by the next column", &[], |table, _| {
        table.shift_sorting(1)
    })
    .when(has_focus, "the keys to be in the Profile pane")
    .in_pane(&["Right"])
    .hint(9, "sort")
    .before(BORDERS),
    Command::new("Sort by the previous column", &[], |table, _| {
        table.shift_sorting(-1)
    })
    .when(has_focus, "the keys to be in the Profile pane")
    .in_pane(&["Left"])
    .before(BORDERS),
    Command::new("Reverse the order", &[], |table, _| table.shift_sorting(0))
        .when(has_focus, "the keys to be in the Profile pane")
        .in_pane(&["r"])
        .hint(10, "reverse")
        .before(BORDERS),
];

const BORDERS: &str = "Move border left";

#[derive(Default)]
struct ProfileTable {
    /// In the order in which they show.
    rows: Vec<ProfileRow>,
    sorted_by: ProfileColumn,
    is_reversed: bool,
    /// Whether the table has been brought to the front at the end of the run.
    is_final: bool,
    list: ListState,
    /// Where each column was last drawn.
    columns: Vec<(ProfileColumn, Range<usize>)>,
}

impl Pane for ProfileTable {
    fn new(_: &Model, _: &Jobs) -> Self {
        Self::default()
    }

    fn is_present(&self, model: &Model) -> bool {
        model.runner.profile().is_some()
    }

    fn update(&mut self, input: Input, _: &Model, out: &mut Actions) {
        if let Input::Pointer(Pointer {
            gesture: Gesture::Click(_),
            x,
            y: 0,
        }) = input
        {
            if let Some(&(column, _)) = self
                .columns
                .iter()
                .find(|(_, cells)| x < cells.end as isize)
            {
                self.sort_by(column);
            }
        } else if let Some(ListAction::Activated(index)) =
            self.list.update(input.below(1), self.rows.len())
        {
            let row = &self.rows[index];
            match &row.place {
                Some(place) => out.push(RunAction::ShowProfiledPlace(place.clone())),
                None => out.inform(format!("{} is built in, and has no source", row.name)),
            }
        }
    }

    fn observe(&mut self, notice: &Notice, model: &Model, out: &mut Actions) {
        match (notice, model.runner.profile()) {
            (Notice::RunStarted, _) => *self = Self::default(),
            (Notice::Profiled, Some(run)) => {
                self.rows.clone_from(&run.profile().rows);
                self.sort();
                if !model.runner.is_under_way() && !std::mem::replace(&mut self.is_final, true) {
                    if model.has_focus(PaneId::CONSOLE) {
                        out.focus(ID);
                    }
                    out.raise(ID);
                }
            }
            _ => {}
        }
    }

    fn draw(&mut self, _: &Model, canvas: &mut Canvas) {
        let theme = canvas.theme;
        self.lay_out(canvas.width());
        for (column, cells) in &self.columns {
            let (arrow, style) = match *column == self.sorted_by {
                false => ("", theme.dim),
                true if column.is_numeric() == self.is_reversed => ("▴", theme.title),
                true => ("▾", theme.title),
            };
            print_cell(
                canvas,
                *column,
                cells,
                &format!("{arrow}{}", column.title()),
                style,
            );
        }
        self.list.draw(
            &mut canvas.rows(1, usize::MAX),
            self.rows.len(),
            |row, index| {
                for (column, cells) in &self.columns {
                    let style = if *column == ProfileColumn::Source {
                        theme.dim
                    } else {
                        Style::new()
                    };
                    print_cell(row, *column, cells, &column.cell(&self.rows[index]), style);
                }
            },
        );
    }
}

impl ProfileTable {
    /// Sorts by the column so many to the right; by none, the other way round.
    fn shift_sorting(&mut self, step: isize) -> Action {
        let all = ProfileColumn::ALL;
        let index = all
            .iter()
            .position(|&column| column == self.sorted_by)
            .unwrap_or(0);
        self.sort_by(all[(index as isize + step).rem_euclid(all.len() as isize) as usize]);
        Action::NOTHING
    }

    /// Sorts by a column or, if it is sorted by that, the other way round.
    fn sort_by(&mut self, column: ProfileColumn) {
        self.is_reversed = column == self.sorted_by && !self.is_reversed;
        self.sorted_by = column;
        self.sort();
        self.list.choose(0);
    }

    fn sort(&mut self) {
        self.rows.sort_by(|a, b| self.sorted_by.compare(a, b));
        if self.is_reversed {
            self.rows.reverse();
        }
    }

    fn lay_out(&mut self, room: usize) {
        let calls = self.rows.iter().map(|row| row.calls).max();
        let calls = calls.unwrap_or(0).to_string().len().max(6);
        let widest = |column: ProfileColumn| {
            let cells = self.rows.iter().map(|row| width(&column.cell(row)));
            cells.max().unwrap_or(0).max(7)
        };
        let for_text = room.saturating_sub(calls + 42);
        let source = widest(ProfileColumn::Source).min(for_text * 2 / 5);
        let name = widest(ProfileColumn::Name).min(for_text - source);
        let mut x = 0;
        let widths = [calls, 8, 8, 10, 8, name, for_text - name];
        self.columns = Vec::from_iter(ProfileColumn::ALL.into_iter().zip(widths).map(
            |(column, cells)| {
                let start = x + 1 + usize::from(column == ProfileColumn::Name);
                x = start + cells;
                (column, start..x)
            },
        ));
    }
}

fn has_focus(_: &ProfileTable, model: &Model) -> bool {
    model.has_focus(ID)
}

fn print_cell(
    row: &mut Canvas,
    column: ProfileColumn,
    cells: &Range<usize>,
    text: &str,
    style: Style,
) {
    let cell = &mut row.span(cells.start, 0, cells.len());
    if column.is_numeric() {
        cell.print_right(0, text, style);
    } else {
        cell.print(0, 0, text, style);
    }
}
