//! The list of what is wrong with the program.

use ratatui::style::Style;
use solide_engine::{Position, count};

use super::pane::{Pane, PaneCommand, PaneSpec};
use crate::ui::actions::{Action, Actions, LayoutAction, Notice, Opening, PaneId};
use crate::ui::jobs::Jobs;
use crate::ui::model::layout::Dock;
use crate::ui::model::{Model, Problem};
use crate::ui::terminal::{Canvas, Input, Pointer, wrap};
use crate::ui::widgets::{ListAction, ListState};

pub const PANE: PaneSpec = PaneSpec::new(PaneId::ERRORS, Dock::Bottom, &COMMANDS);

type Command = PaneCommand<ErrorList>;

const COMMANDS: &[Command] = &[
    Command::new("Errors pane", &["Alt+2"], |_, _| {
        Action::toggle(PaneId::ERRORS)
    })
    .among_panes(),
    Command::new("Next error", &["F8"], |list, model| list.step(1, model))
        .when(has_problems, "an error or a warning")
        .hint(28, "next error")
        .before("Find in the project…"),
    Command::new("Previous error", &["Shift+F8"], |list, model| {
        list.step(-1, model)
    })
    .when(has_problems, "an error or a warning")
    .before("Find in the project…"),
];

/// The chosen problem is shown in full, over several rows.
#[derive(Default)]
struct ErrorList {
    list: ListState,
    /// For each row on the screen, which of the visible problems it belongs to.
    rows: Vec<usize>,
    had_errors: bool,
}

impl Pane for ErrorList {
    fn new(_: &Model, _: &Jobs) -> Self {
        Self::default()
    }

    fn title(&self, model: &Model) -> Option<String> {
        let errors = model.checker.error_count();
        Some(match model.checker.warning_count() {
            0 => format!("Errors ({errors})"),
            warnings => format!("Errors ({errors}, {})", count(warnings, "warning")),
        })
    }

    fn update(&mut self, mut input: Input, model: &Model, out: &mut Actions) {
        if let Input::Pointer(Pointer { y, .. }) = &mut input {
            let row = usize::try_from(*y).ok().and_then(|y| self.rows.get(y));
            *y = row.map_or(-1, |&row| row as isize);
        }
        if let Some(ListAction::Activated(index)) =
            self.list.update(input, model.checker.problems().len())
        {
            out.push(self.go_to(index, model));
        }
    }

    fn observe(&mut self, notice: &Notice, model: &Model, out: &mut Actions) {
        if let Notice::Checked = notice {
            let had_errors =
                std::mem::replace(&mut self.had_errors, model.checker.error_count() > 0);
            if self.had_errors && !had_errors && !model.runner.is_under_way() {
                out.push(LayoutAction::RaiseUnlessHidden(PaneId::ERRORS));
            }
        }
    }

    fn draw(&mut self, model: &Model, canvas: &mut Canvas) {
        let theme = canvas.theme;
        let problems = model.checker.problems();
        self.rows.clear();
        let Some(chosen) = self.list.chosen(problems.len()) else {
            return draw_verdict(model, canvas);
        };
        let headline = |index: usize| {
            let Problem { path, message, .. } = &problems[index];
            format!(
                "{}:{}  {message}",
                model.project.name_of(path),
                model.checker.position(index, &model.editor)
            )
        };
        let columns = canvas.width().saturating_sub(4);
        let message = headline(chosen);
        let hint = problems[chosen]
            .hint
            .as_ref()
            .map(|hint| format!("hint: {hint}"));
        let mut in_full = Vec::from_iter(
            wrap(&message, columns)
                .into_iter()
                .map(|line| (line, Style::new())),
        );
        in_full.extend(
            hint.iter()
                .flat_map(|hint| wrap(hint, columns))
                .map(|line| (line, theme.hint)),
        );

        let room = canvas.height().saturating_sub(in_full.len() - 1).max(1);
        for (place, index) in self.list.visible(problems.len(), room).enumerate() {
            let y = self.rows.len();
            let (sign, style) = problems[index].sign(theme);
            canvas.print(1, y, sign, style);
            if index == chosen {
                for (y, &(line, style)) in (y..).zip(&in_full) {
                    canvas.print(3, y, line, style);
                    ListState::mark_chosen(&mut canvas.row(y));
                    self.rows.push(place);
                }
            } else {
                let x = canvas.print(3, y, &headline(index), Style::new());
                canvas.print(
                    x + 2,
                    y,
                    problems[index].hint.as_deref().unwrap_or(""),
                    theme.hint,
                );
                self.rows.push(place);
            }
        }
    }
}

impl ErrorList {
    /// Goes to the chosen problem or, if the cursor is there already, so many problems on.
    fn step(&mut self, step: isize, model: &Model) -> Action {
        let problems = model.checker.problems();
        let Some(chosen) = self.list.chosen(problems.len()) else {
            return Action::NOTHING;
        };
        let is_in_file = model
            .editor
            .buffer()
            .is_some_and(|buffer| buffer.path() == Some(&problems[chosen].path));
        let is_there = is_in_file
            && model.editor.cursor_line()
                == Some(model.checker.position(chosen, &model.editor).line);
        let next = (chosen as isize + step).rem_euclid(problems.len() as isize) as usize;
        self.go_to(if is_there { next } else { chosen }, model)
    }

    fn go_to(&mut self, index: usize, model: &Model) -> Action {
        self.list.choose(index);
        let Position { line, column } = model.checker.position(index, &model.editor);
        let opening =
            Opening::shown(&model.checker.problems()[index].path).then(Action::go_to(line, column));
        Action::from(LayoutAction::Raise(PaneId::ERRORS)).then(opening)
    }
}

fn has_problems(_: &ErrorList, model: &Model) -> bool {
    !model.checker.problems().is_empty()
}

fn draw_verdict(model: &Model, canvas: &mut Canvas) {
    let checker = &model.checker;
    let verdict = match checker.expected_error() {
        _ if !checker.has_checked() => "Checking…".into(),
        _ if checker.language().is_none() => "Open a source file to have it checked.".into(),
        Some(Problem {
            position, message, ..
        }) => format!("No errors, but for the one that the header expects.\n{position}  {message}"),
        None => "No errors.".into(),
    };
    for (y, line) in verdict.lines().enumerate() {
        canvas.print(1, y, line, canvas.theme.dim);
    }
}
