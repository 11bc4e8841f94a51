//! The Stack pane. Choosing an activation or a task moves every other pane.

use ratatui::style::Style;
use solide_debugger::{Inspection, StackRow, TaskRow};
use solide_engine::vm::{Activation, TaskId};

use super::{PaneSpec, inspection, print_place, spec};
use crate::editor::width;
use crate::ui::app::App;
use crate::ui::canvas::Canvas;
use crate::ui::input::Input;
use crate::ui::layout::Dock;
use crate::ui::widgets::{ListAction, ListState};

pub const PANE: PaneSpec = spec([Dock::Right, Dock::Right], |_| "Stack".into(), update, draw);

#[derive(Default)]
pub struct Frames {
    list: ListState,
    /// Whether an answer may move the choice: not while the user is moving it faster.
    is_led_by_user: bool,
    /// The choice is new, so the row of its task is to come into view too.
    is_revealing: bool,
}

impl Frames {
    pub fn follow(&mut self, inspection: &Inspection, has_moved: bool) {
        self.is_led_by_user &= !has_moved;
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
}

impl App {
    /// Chooses the activation that lies so many rows further down the stack.
    pub fn choose_frame(&mut self, step: isize) {
        let Some(stack) = self.runner.inspection().map(|inspection| &inspection.stack) else {
            return;
        };
        let is_frame =
            |row: &StackRow| matches!(row, StackRow::Activation { .. } | StackRow::Omitted(_));
        let Some((first, last)) = stack
            .iter()
            .position(is_frame)
            .zip(stack.iter().rposition(is_frame))
        else {
            return;
        };
        let chosen = self.frames.list.chosen(stack.len()).unwrap_or(0);
        self.frames
            .list
            .choose(chosen.saturating_add_signed(step).clamp(first, last));
        self.look_at_chosen_frame(true);
    }

    /// Chooses a task, and an activation of it whether or not that is listed.
    pub fn choose_task(&mut self, task: TaskId, activation: Option<Activation>) {
        self.frames.is_led_by_user = false;
        self.runner.look(|focus| {
            (focus.task, focus.activation, focus.object) = (Some(task), activation, None);
        });
    }

    /// Chooses the task that is listed so many places on, going round at the ends.
    pub fn cycle_tasks(&mut self, step: isize) {
        let Some(inspection) = self.runner.inspection() else {
            return;
        };
        let tasks = Vec::from_iter(tasks(inspection));
        let chosen = self.runner.focus.task.unwrap_or(inspection.task);
        if let Some(index) = tasks.iter().position(|task| task.id == chosen) {
            let task = tasks[(index as isize + step).rem_euclid(tasks.len() as isize) as usize];
            let (id, words) = (task.id, in_full(task));
            self.choose_task(id, None);
            self.inform(words);
        }
    }

    /// Whether the paused program has more than one task.
    pub fn has_tasks(&self) -> bool {
        let inspection = self
            .runner
            .inspection()
            .filter(|_| self.runner.has_paused());
        inspection.is_some_and(|inspection| tasks(inspection).next().is_some())
    }

    fn look_at_chosen_frame(&mut self, is_activated: bool) {
        let Some(stack) = self.runner.inspection().map(|inspection| &inspection.stack) else {
            return;
        };
        self.frames.is_led_by_user = true;
        match self
            .frames
            .list
            .chosen(stack.len())
            .map(|index| &stack[index])
        {
            Some(&StackRow::Activation { id, .. }) if self.runner.focus.activation != Some(id) => {
                self.runner
                    .look(|focus| (focus.activation, focus.object) = (Some(id), None));
            }
            Some(StackRow::Omitted(_)) if is_activated => {
                self.runner.look(|focus| focus.further_stack_pages += 1)
            }
            Some(StackRow::Occasion(why)) => {
                let words = format!("the frame above {why}");
                self.inform(words);
            }
            Some(StackRow::OmittedTasks(_)) if is_activated => {
                self.runner.look(|focus| focus.further_task_pages += 1)
            }
            // Passing over a task does not choose it, or its frames would push the rows about.
            Some(StackRow::Task(task)) => {
                let (id, words) = (task.id, in_full(task));
                if is_activated {
                    self.choose_task(id, None);
                }
                self.inform(words);
            }
            _ => {}
        }
    }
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

fn update(app: &mut App, input: Input) {
    let count = app
        .runner
        .inspection()
        .map_or(0, |inspection| inspection.stack.len());
    if let Some(action) = app.frames.list.update(input, count) {
        app.look_at_chosen_frame(action != ListAction::Moved);
    }
}

fn draw(app: &mut App, canvas: &mut Canvas) {
    let Some(inspection) = inspection(&app.runner, canvas) else {
        return;
    };
    let (theme, frames, rows) = (canvas.theme, &mut app.frames, &inspection.stack);
    let is_shown =
        |row: &StackRow| matches!(row, StackRow::Task(task) if task.id == inspection.task);
    if std::mem::take(&mut frames.is_revealing)
        && let Some((task, chosen)) = rows
            .iter()
            .position(is_shown)
            .zip(frames.list.chosen(rows.len()))
    {
        frames.list.choose(task);
        frames.list.visible(rows.len(), canvas.height());
        frames.list.choose(chosen);
    }
    let is_terse = tasks(inspection)
        .any(|task| 5 + width(&task.name) + width(&task.activity) > canvas.width());
    app.frames.list.draw(
        canvas,
        inspection.stack.len(),
        |row, index| match &inspection.stack[index] {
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
                print_place(row, x, place);
            }
            StackRow::Occasion(why) => _ = row.print(4, 0, why, theme.hint),
            StackRow::Omitted(frames) => {
                _ = row.print(3, 0, &format!("… {frames} more frames"), theme.dim)
            }
            StackRow::Task(task) => draw_task(row, task, task.id == inspection.task, is_terse),
            StackRow::OmittedTasks(tasks) => {
                _ = row.print(2, 0, &format!("… {tasks} more tasks"), theme.dim)
            }
        },
    );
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
