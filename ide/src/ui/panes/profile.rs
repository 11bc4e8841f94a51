//! The profile of the last run: its table, and the hot lines for the gutter.

use std::ops::Range;

use ratatui::style::Style;
use solide_debugger::{Profile, ProfileColumn};
use solide_engine::Language;

use super::{Pane, PaneSpec};
use crate::editor::width;
use crate::ui::app::App;
use crate::ui::canvas::Canvas;
use crate::ui::input::{Gesture, Input, Pointer};
use crate::ui::layout::Dock;
use crate::ui::run::Files;
use crate::ui::tabs::Tab;
use crate::ui::widgets::{ListAction, ListState};

pub const PANE: PaneSpec = PaneSpec {
    dock: Dock::Bottom,
    small_dock: Dock::Bottom,
    is_present: |app| app.profile.is_some(),
    takes_text: |_| false,
    title: |_| "Profile".into(),
    update,
    draw,
};

/// It outlasts its run, until the next one starts.
pub struct ProfileTable {
    profile: Profile,
    pub files: Files,
    language: &'static Language,
    sorted_by: ProfileColumn,
    is_reversed: bool,
    /// Whether it has been brought to the front at the end of the run.
    is_final: bool,
    list: ListState,
    /// Where each column was last drawn.
    columns: Vec<(ProfileColumn, Range<usize>)>,
}

impl ProfileTable {
    pub fn new(files: Files, language: &'static Language) -> Self {
        Self {
            profile: Profile::default(),
            files,
            language,
            sorted_by: ProfileColumn::default(),
            is_reversed: false,
            is_final: false,
            list: ListState::default(),
            columns: Vec::new(),
        }
    }

    /// The lines of a tab that took a hundredth of the time or more, each with a bar for its
    /// share. A text that differs from the one that ran has none.
    pub fn hot_lines(&self, tab: &Tab) -> Vec<(usize, &'static str)> {
        const BARS: [(f64, &str); 4] = [(0.4, "█"), (0.15, "▆"), (0.05, "▄"), (0.01, "▂")];
        let source = tab.path().and_then(|path| self.files.source(path));
        let Some(source) = source.filter(|source| tab.document.text().is(source.text())) else {
            return Vec::new();
        };
        let bars = self.profile.lines.iter().map_while(|(place, time)| {
            let bar = BARS
                .iter()
                .find(|(least, _)| self.profile.share(*time) >= *least)?;
            Some((place, bar.1))
        });
        bars.filter(|(place, _)| std::sync::Arc::ptr_eq(&place.source, source))
            .map(|(place, bar)| (place.line(), bar))
            .collect()
    }

    /// Sorts by a column or, if it is sorted by that, the other way round.
    fn sort_by(&mut self, column: ProfileColumn) {
        self.is_reversed = column == self.sorted_by && !self.is_reversed;
        self.sorted_by = column;
        self.sort();
        self.list.choose(0);
    }

    fn sort(&mut self) {
        self.profile
            .rows
            .sort_by(|a, b| self.sorted_by.compare(a, b));
        if self.is_reversed {
            self.profile.rows.reverse();
        }
    }

    fn lay_out(&mut self, room: usize) {
        let calls = self.profile.rows.iter().map(|row| row.calls).max();
        let calls = calls.unwrap_or(0).to_string().len().max(6);
        let widest = |column: ProfileColumn| {
            let cells = self.profile.rows.iter().map(|row| width(&column.cell(row)));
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

impl App {
    /// Takes the newest profile of the run.
    pub fn take_profile(&mut self, profile: Profile) {
        let Some(table) = &mut self.profile else {
            return;
        };
        table.profile = profile;
        table.sort();
        self.needs_drawing = true;
        if !self.runner.is_under_way() && !std::mem::replace(&mut table.is_final, true) {
            if self.layout.focused() == Pane::Console {
                self.layout.focus(Pane::Profile);
            }
            self.layout.raise(Pane::Profile);
        }
    }

    /// Sorts by the column so many to the right; by none, the other way round.
    pub fn sort_profile(&mut self, step: isize) {
        if let Some(table) = &mut self.profile {
            let all = ProfileColumn::ALL;
            let index = all.iter().position(|&column| column == table.sorted_by);
            let next = (index.unwrap_or(0) as isize + step).rem_euclid(all.len() as isize);
            table.sort_by(all[next as usize]);
        }
    }
}

fn update(app: &mut App, input: Input) {
    let Some(table) = &mut app.profile else {
        return;
    };
    let input = match input {
        Input::Pointer(Pointer {
            gesture: Gesture::Click(_),
            x,
            y: 0,
        }) => {
            let hit = table
                .columns
                .iter()
                .find(|(_, cells)| x < cells.end as isize);
            if let Some(&(column, _)) = hit {
                table.sort_by(column);
            }
            return;
        }
        Input::Pointer(pointer) => Input::Pointer(Pointer {
            y: pointer.y - 1,
            ..pointer
        }),
        other => other,
    };
    if let Some(ListAction::Activated(index)) = table.list.update(input, table.profile.rows.len()) {
        let row = table.profile.rows[index].clone();
        let Some(place) = row.place else {
            return app.inform(format!("{} is built in, and has no source", row.name));
        };
        let (path, language) = (table.files.path_of(&place.source), table.language);
        app.open_place_in(path, language, &place);
    }
}

fn draw(app: &mut App, canvas: &mut Canvas) {
    let (Some(table), theme) = (&mut app.profile, canvas.theme) else {
        return;
    };
    table.lay_out(canvas.width());
    let print =
        |row: &mut Canvas, (column, cells): &(ProfileColumn, Range<usize>), text: &str, style| {
            let cell = &mut row.span(cells.start, 0, cells.len());
            if column.is_numeric() {
                cell.print_right(0, text, style);
            } else {
                cell.print(0, 0, text, style);
            }
        };
    for placed @ (column, _) in &table.columns {
        let (arrow, style) = match *column == table.sorted_by {
            false => ("", theme.dim),
            true if column.is_numeric() == table.is_reversed => ("▴", theme.title),
            true => ("▾", theme.title),
        };
        print(canvas, placed, &format!("{arrow}{}", column.title()), style);
    }
    let rows = &table.profile.rows;
    table
        .list
        .draw(&mut canvas.rows(1, usize::MAX), rows.len(), |row, index| {
            for placed @ (column, _) in &table.columns {
                let style = if *column == ProfileColumn::Source {
                    theme.dim
                } else {
                    Style::new()
                };
                print(row, placed, &column.cell(&rows[index]), style);
            }
        });
}
