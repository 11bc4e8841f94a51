//! The Stack pane. Choosing an activation or a task moves every other pane.

use ratatui::style::Style;
use solide_debugger::{Inspection, StackRow, TaskRow};

use super::{inspection, print_place};
use crate::editor::width;
use crate::ui::actions::{Action, Actions, Notice, PaneId, RunAction, needs};
use crate::ui::jobs::Jobs;
use crate::ui::model::Model;
use crate::ui::model::layout::Dock;
use crate::ui::panes::pane::{Pane, PaneCommand, PaneSpec};
use crate::ui::terminal::{Canvas, Input};
use crate::ui::widgets::{ListAction, ListState};

pub const PANE: PaneSpec = PaneSpec::new(PaneId::STACK, Dock::Right, &COMMANDS).needing_a_program();

type Command = PaneCommand<Stack>;

const COMMANDS: &[Command] = &[
    Command::new("Stack pane", &["Alt+5"], |_, _| {
        Action::toggle(PaneId::STACK)
    })
    .when(Stack::is_present, needs::PAUSE)
    .among_panes(),
    Command::new("Next task", &[], |_, model| cycle_tasks(1, model).into())
        .when(has_tasks, "a paused program with several tasks")
        .letter(']')
        .hint(5, "task")
        .before("Project pane"),
    Command::new("Previous task", &[], |_, model| {
        cycle_tasks(-1, model).into()
    })
    .when(has_tasks, "a paused program with several tasks")
    .letter('[')
    .before("Project pane"),
    Command::new(
        "Frame of the caller",
        &["Alt+Down", "Alt+Shift+U"],
        |stack, model| stack.choose_frame(1, model).into(),
    )
    .when(|_, model| model.runner.is_paused(), needs::PAUSE)
    .letter('u')
    .before("Toggle library frames"),
    Command::new(
        "Frame of the callee",
        &["Alt+Up", "Alt+Shift+D"],
        |stack, model| stack.choose_frame(-1, model).into(),
    )
    .when(|_, model| model.runner.is_paused(), needs::PAUSE)
    .letter('d')
    .before("Toggle library frames"),
];

#[derive(Default)]
struct Stack {
    list: ListState,
    /// Whether the user is moving the choice, faster than the debugger's answers could.
    is_led_by_user: bool,
    /// The choice is new, so the row of its task is to come into view too.
    is_revealing: bool,
}

impl Pane for Stack {
    fn new(_: &Model, _: &Jobs) -> Self {
        Self::default()
    }

    fn is_present(&self, model: &Model) -> bool {
        model.runner.has_paused()
    }

    fn update(&mut self, input: Input, model: &Model, out: &mut Actions) {
        let count = model
            .runner
            .inspection()
            .map_or(0, |inspection| inspection.stack.len());
        if let Some(action) = self.list.update(input, count) {
            out.push(self.look_at_chosen(action != ListAction::Moved, model));
        }
    }

    fn observe(&mut self, notice: &Notice, model: &Model, _: &mut Actions) {
        match (notice, model.runner.inspection()) {
            (Notice::TaskChosen, _) => self.is_led_by_user = false,
            (Notice::Inspected { is_new_pause }, Some(inspection)) => {
                self.is_led_by_user &= !is_new_pause;
                let is_chosen = |row: &StackRow| matches!(row, StackRow::Activation { id, .. } if *id == inspection.activation);
                if let Some(index) = inspection
                    .stack
                    .iter()
                    .position(is_chosen)
                    .filter(|_| !self.is_led_by_user)
                {
                    self.list.choose(index);
                    self.is_revealing = true;
                }
            }
            _ => {}
        }
    }

    fn draw(&mut self, model: &Model, canvas: &mut Canvas) {
        let Some(inspection) = inspection(&model.runner, canvas) else {
            return;
        };
        let rows = &inspection.stack;
        let is_shown =
            |row: &StackRow| matches!(row, StackRow::Task(task) if task.id == inspection.task);
        if std::mem::take(&mut self.is_revealing)
            && let Some((task, chosen)) = rows
                .iter()
                .position(is_shown)
                .zip(self.list.chosen(rows.len()))
        {
            self.list
                .choose_with(chosen, task, rows.len(), canvas.height());
        }
        let is_terse = tasks(inspection)
            .any(|task| 5 + width(&task.name) + width(&task.activity) > canvas.width());
        self.list.draw(canvas, rows.len(), |row, index| {
            draw_row(row, &rows[index], inspection, is_terse)
        });
    }
}

impl Stack {
    /// Chooses the activation that lies so many rows further down the stack.
    fn choose_frame(&mut self, step: isize, model: &Model) -> Option<Action> {
        let rows = &model.runner.inspection()?.stack;
        let is_frame =
            |row: &StackRow| matches!(row, StackRow::Activation { .. } | StackRow::Omitted(_));
        let first = rows.iter().position(is_frame)?;
        let last = rows.iter().rposition(is_frame)?;
        self.list.choose(
            self.list
                .chosen(rows.len())?
                .saturating_add_signed(step)
                .clamp(first, last),
        );
        self.look_at_chosen(true, model)
    }

    fn look_at_chosen(&mut self, is_activated: bool, model: &Model) -> Option<Action> {
        let rows = &model.runner.inspection()?.stack;
        self.is_led_by_user = true;
        Some(match &rows[self.list.chosen(rows.len())?] {
            &StackRow::Activation { id, .. } if model.runner.focus().activation != Some(id) => {
                Action::look(move |focus| {
                    focus.activation = Some(id);
                    focus.object = None;
                })
            }
            StackRow::Omitted(_) if is_activated => {
                Action::look(|focus| focus.further_stack_pages += 1)
            }
            StackRow::OmittedTasks(_) if is_activated => {
                Action::look(|focus| focus.further_task_pages += 1)
            }
            StackRow::Occasion(why) => Action::inform(format!("the frame above {why}")),
            StackRow::Task(task) if is_activated => choose_task(task),
            // Passing over a task does not choose it, or its frames would push the rows about.
            StackRow::Task(task) => Action::inform(in_full(task)),
            _ => return None,
        })
    }
}

/// Whether the paused program has more than one task.
fn has_tasks(_: &Stack, model: &Model) -> bool {
    model.runner.has_paused()
        && model
            .runner
            .inspection()
            .is_some_and(|inspection| tasks(inspection).next().is_some())
}

/// Chooses the task that is listed so many places on, going round at the ends.
fn cycle_tasks(step: isize, model: &Model) -> Option<Action> {
    let inspection = model.runner.inspection()?;
    let tasks = Vec::from_iter(tasks(inspection));
    let chosen = model.runner.focus().task.unwrap_or(inspection.task);
    let index = tasks.iter().position(|task| task.id == chosen)?;
    Some(choose_task(
        tasks[(index as isize + step).rem_euclid(tasks.len() as isize) as usize],
    ))
}

fn choose_task(task: &TaskRow) -> Action {
    Action::inform(in_full(task)).then(RunAction::ChooseTask(task.id, None))
}

fn tasks(inspection: &Inspection) -> impl Iterator<Item = &TaskRow> {
    inspection.stack.iter().filter_map(|row| match row {
        StackRow::Task(task) => Some(task),
        _ => None,
    })
}

fn in_full(task: &TaskRow) -> String {
    let cycle = if task.is_in_cycle { "↺ " } else { "" };
    format!("{cycle}{} {}", task.name, task.activity)
}

fn draw_row(row: &mut Canvas, entry: &StackRow, inspection: &Inspection, is_terse: bool) {
    let theme = row.theme;
    let (x, remark, style) = match entry {
        StackRow::Activation {
            id,
            name,
            place,
            is_library,
        } => {
            row.print(
                1,
                0,
                if *id == inspection.activation {
                    "▶"
                } else {
                    ""
                },
                theme.execution_marker,
            );
            let x = row.print(
                3,
                0,
                name,
                if *is_library { theme.dim } else { Style::new() },
            );
            return print_place(row, x, place);
        }
        StackRow::Task(task) => return draw_task(row, task, task.id == inspection.task, is_terse),
        StackRow::Occasion(why) => (4, why.to_string(), theme.hint),
        StackRow::Omitted(frames) => (3, format!("… {frames} more frames"), theme.dim),
        StackRow::OmittedTasks(tasks) => (2, format!("… {tasks} more tasks"), theme.dim),
    };
    row.print(x, 0, &remark, style);
}

fn draw_task(row: &mut Canvas, task: &TaskRow, is_shown: bool, is_terse: bool) {
    let theme = row.theme;
    let [name, activity] = if is_terse {
        task.brief.each_ref()
    } else {
        [&task.name, &task.activity]
    };
    let activity = format!("{}{activity}", if task.is_in_cycle { "↺ " } else { "" });
    let style = if task.is_in_cycle || task.has_failed {
        theme.error
    } else {
        theme.hint
    };
    row.print(0, 0, if is_shown { "▾" } else { "▸" }, theme.dim);
    // The name gives way to the activity, down to its number.
    let room = row.width().saturating_sub(3 + width(&activity)).max(4);
    let x = 2 + row.span(2, 0, room).print(0, 0, name, theme.title);
    row.print(x + 1, 0, &activity, style);
}
