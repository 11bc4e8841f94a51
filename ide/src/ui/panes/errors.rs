//! The list of what is wrong with the program.

use std::path::{Path, PathBuf};

use ratatui::style::Style;
use solide_engine::{Language, Position, count};
use solide_themes::Theme;

use super::{Pane, PaneSpec};
use crate::editor::Mark;
use crate::ui::app::App;
use crate::ui::canvas::{Canvas, wrap};
use crate::ui::checker::{Problem, Report};
use crate::ui::input::{Input, Pointer};
use crate::ui::layout::Dock;
use crate::ui::tabs::Tabs;
use crate::ui::widgets::{ListAction, ListState};

pub const PANE: PaneSpec = PaneSpec {
    dock: Dock::Bottom,
    small_dock: Dock::Bottom,
    is_present: |_| true,
    takes_text: |_| false,
    title,
    update,
    draw,
};

/// The last check's problems. The chosen one is shown in full, over several rows.
#[derive(Default)]
pub struct ErrorList {
    report: Option<Report>,
    list: ListState,
    /// For each row on the screen, which of the visible problems it belongs to.
    rows: Vec<usize>,
}

impl ErrorList {
    /// Takes a report on the texts as they are now, and marks its places in them.
    pub fn replace(&mut self, report: Report, tabs: &mut Tabs) {
        for tab in tabs.iter_mut() {
            let own = report
                .problems
                .iter()
                .enumerate()
                .filter(|(_, problem)| tab.path() == Some(&problem.path));
            let marks = own.filter_map(|(id, problem)| {
                Some(Mark {
                    range: problem.range.clone()?,
                    id,
                })
            });
            tab.document.set_marks(marks.collect());
        }
        self.report = Some(report);
    }

    /// How many errors and warnings there are.
    pub fn count(&self) -> usize {
        self.problems().len()
    }

    pub fn errors(&self) -> usize {
        self.report.as_ref().map_or(0, Report::errors)
    }

    /// The sign of the problem at an index, its style, and that of the source that it points at.
    pub fn look(&self, index: usize, theme: &Theme) -> (&'static str, Style, Style) {
        if self
            .problems()
            .get(index)
            .is_some_and(|problem| problem.is_warning)
        {
            ("!", theme.warning, theme.warning_span)
        } else {
            ("✗", theme.error, theme.error_span)
        }
    }

    /// Whether a problem on the cursor's line has a quick fix.
    pub fn has_fix_at_cursor(&self, tabs: &Tabs) -> bool {
        let Some(tab) = tabs.active() else {
            return false;
        };
        let line = tab.document.cursor_line();
        let mut own = self
            .problems()
            .iter()
            .filter(|problem| tab.path() == Some(&problem.path));
        own.any(|problem| {
            problem
                .fix_line
                .is_some_and(|fix| fix == line || problem.position.line == line)
        })
    }

    /// The language of the program that was checked.
    pub fn language(&self) -> Option<&'static Language> {
        self.report.as_ref()?.language
    }

    /// The folders of the program that was checked.
    pub fn folders(&self) -> impl Iterator<Item = &Path> {
        self.report
            .iter()
            .flat_map(|report| &report.folders)
            .map(PathBuf::as_path)
    }

    fn problems(&self) -> &[Problem] {
        self.report.as_ref().map_or(&[], |report| &report.problems)
    }

    /// Where a problem is now, after any edits since the check.
    fn position(&self, index: usize, tabs: &Tabs) -> Position {
        let problem = &self.problems()[index];
        let moved = tabs.file(&problem.path).and_then(|tab| {
            let (text, marks) = (tab.document.text(), tab.document.marks());
            let offset = marks[marks.binary_search_by_key(&index, |mark| mark.id).ok()?]
                .range
                .start;
            Some(Position {
                line: text.line_of(offset),
                column: text.characters_before(offset),
            })
        });
        moved.unwrap_or(problem.position)
    }
}

impl App {
    /// Goes to the chosen error or, if the cursor is there already, to the one after or before.
    pub fn step_to_error(&mut self, forwards: bool) {
        let count = self.errors.count();
        let Some(chosen) = self.errors.list.chosen(count) else {
            return;
        };
        let (path, position) = (
            &self.errors.problems()[chosen].path,
            self.errors.position(chosen, &self.tabs),
        );
        let is_there = self.tabs.active().is_some_and(|tab| {
            tab.path() == Some(path) && tab.document.cursor_line() == position.line
        });
        let step = if forwards { 1 } else { count - 1 };
        self.go_to_error(if is_there {
            (chosen + step) % count
        } else {
            chosen
        });
    }

    fn go_to_error(&mut self, index: usize) {
        self.errors.list.choose(index);
        self.layout.raise(Pane::Errors);
        if self.open_file(&self.errors.problems()[index].path.clone()) {
            let Position { line, column } = self.errors.position(index, &self.tabs);
            self.go_to(line, column);
        }
    }
}

fn title(app: &App) -> String {
    let errors = app.errors.errors();
    match app.errors.count() - errors {
        0 => format!("Errors ({errors})"),
        warnings => format!("Errors ({errors}, {})", count(warnings, "warning")),
    }
}

fn update(app: &mut App, mut input: Input) {
    if let Input::Pointer(Pointer { y, .. }) = &mut input {
        let row = usize::try_from(*y)
            .ok()
            .and_then(|y| app.errors.rows.get(y));
        *y = row.map_or(-1, |&row| row as isize);
    }
    let count = app.errors.count();
    if let Some(ListAction::Activated(index)) = app.errors.list.update(input, count) {
        app.go_to_error(index);
    }
}

fn draw(app: &mut App, canvas: &mut Canvas) {
    let (theme, count) = (canvas.theme, app.errors.count());
    app.errors.rows.clear();
    let Some(chosen) = app.errors.list.chosen(count) else {
        let verdict = match &app.errors.report {
            None => "Checking…",
            Some(Report { language: None, .. }) => "Open a source file to have it checked.",
            Some(_) => "No errors.",
        };
        canvas.print(1, 0, verdict, theme.dim);
        return;
    };
    let headline = |app: &App, index: usize| {
        let Problem { path, message, .. } = &app.errors.problems()[index];
        format!(
            "{}:{}  {message}",
            app.project.name_of(path),
            app.errors.position(index, &app.tabs)
        )
    };
    let columns = canvas.width().saturating_sub(4);
    let (message, hint) = (
        headline(app, chosen),
        app.errors.problems()[chosen]
            .hint
            .as_ref()
            .map(|hint| format!("hint: {hint}")),
    );
    let mut in_full: Vec<_> = wrap(&message, columns)
        .into_iter()
        .map(|line| (line, Style::new()))
        .collect();
    in_full.extend(
        hint.iter()
            .flat_map(|hint| wrap(hint, columns))
            .map(|line| (line, theme.hint)),
    );

    let room = canvas.height().saturating_sub(in_full.len() - 1).max(1);
    for (place, index) in app.errors.list.visible(count, room).enumerate() {
        let y = app.errors.rows.len();
        let (sign, style, _) = app.errors.look(index, theme);
        canvas.print(1, y, sign, style);
        if index == chosen {
            for (y, &(line, style)) in (y..).zip(&in_full) {
                canvas.print(3, y, line, style);
                ListState::mark_chosen(&mut canvas.row(y));
                app.errors.rows.push(place);
            }
        } else {
            let x = canvas.print(3, y, &headline(app, index), Style::new());
            canvas.print(
                x + 2,
                y,
                app.errors.problems()[index].hint.as_deref().unwrap_or(""),
                theme.hint,
            );
            app.errors.rows.push(place);
        }
    }
}
