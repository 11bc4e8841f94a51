//! The tasks of a program that has several, and who waits for whom.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use solide_engine::vm::{TaskId, TaskState};

use super::Inspector;
use crate::{Focus, Reason, StackRow};

/// A task in the Stack pane.
#[derive(Clone, Debug)]
pub struct TaskRow {
    /// The task, for [`Focus::task`].
    pub id: TaskId,
    /// The task's name, such as `task 2 (@square)`.
    pub name: String,
    /// What the task is doing, in words that follow its name.
    pub activity: String,
    /// The task's name and its activity for a narrow pane.
    pub brief: [String; 2],
    /// Whether the task has failed.
    pub has_failed: bool,
    /// Whether the task waits for itself, by way of others or not.
    pub is_in_cycle: bool,
}

impl Inspector<'_> {
    const TASKS_IN_A_PAGE: usize = 50;

    /// Puts the shown task's `frames` among the tasks, if there are several. The oldest are listed,
    /// and those that matter now.
    pub(super) fn among_tasks(&self, mut frames: Vec<StackRow>, focus: &Focus) -> Vec<StackRow> {
        let machine = self.machine;
        let shown = self.machine.task();
        let count = machine.tasks().len();
        if count == 1 {
            return frames;
        }
        let page = Self::TASKS_IN_A_PAGE;
        let in_state = |is_fit: fn(TaskState) -> bool| {
            let is_in_it = move |&id: &TaskId| machine.task_state(id).is_some_and(is_fit);
            machine.tasks().filter(is_in_it).take(page)
        };
        let oldest = machine.tasks().take(page * (1 + focus.further_task_pages));
        let mut listed: BTreeSet<_> = oldest
            .chain([shown])
            .chain(machine.tasks().take_while(|&id| id < shown).last())
            .chain(machine.tasks().find(|&id| id > shown))
            .chain(in_state(|state| state == TaskState::Running))
            .chain(in_state(|state| matches!(state, TaskState::Failed(_))))
            .collect();
        let cycles = self.cycles(&listed);
        listed.extend(cycles.iter().take(page));
        let mut rows = Vec::new();
        for &id in &listed {
            rows.push(StackRow::Task(self.task_row(id, cycles.contains(&id))));
            if id == shown {
                rows.append(&mut frames);
            }
        }
        rows.extend((count > listed.len()).then(|| StackRow::OmittedTasks(count - listed.len())));
        rows
    }

    /// Whether the program is paused because all its tasks wait.
    pub(super) fn is_deadlock(&self) -> bool {
        let waits = |id| {
            !matches!(
                self.machine.task_state(id),
                Some(TaskState::Running | TaskState::Ready | TaskState::Failed(_))
            )
        };
        matches!(self.reason, Reason::Fault(_)) && self.machine.tasks().all(waits)
    }

    /// Whether the next instruction to run is the shown task's.
    pub(super) fn has_turn(&self) -> bool {
        self.machine.task_state(self.machine.task()) == Some(TaskState::Running)
    }

    /// Whether the shown task's next instruction has failed.
    pub(super) fn has_failed(&self) -> bool {
        match self.machine.task_state(self.machine.task()) {
            Some(TaskState::Running) => matches!(self.reason, Reason::Fault(_)),
            state => matches!(state, Some(TaskState::Failed(_))),
        }
    }

    /// The tasks in the cycles of waiting that are reached from `tasks`.
    fn cycles(&self, tasks: &BTreeSet<TaskId>) -> BTreeSet<TaskId> {
        let mut seen = FxHashSet::default();
        let mut cycles = BTreeSet::new();
        for &first in tasks {
            if seen.contains(&first) {
                continue;
            }
            let chain = self.machine.waiting_chain(first);
            let (&last, before) = chain.split_last().expect("it has its first task");
            // A task that waits for all others waits for the first one too.
            let waits_for_all = self.machine.task_state(last) == Some(TaskState::JoiningAll);
            let start = before.iter().position(|&id| id == last || waits_for_all);
            cycles.extend(&chain[start.unwrap_or(chain.len())..]);
            seen.extend(chain);
        }
        cycles
    }

    fn task_row(&self, id: TaskId, is_in_cycle: bool) -> TaskRow {
        let number = |id: TaskId| match id {
            TaskId::MAIN => "main".into(),
            TaskId(number) => number.to_string(),
        };
        let name = self.machine.task_name(id);
        let state = self.machine.task_state(id);
        let doing = match &state {
            None => "ended".into(),
            Some(TaskState::Running) => "running".into(),
            Some(TaskState::Ready) => "ready".into(),
            Some(TaskState::Queued(other)) => format!("behind {}", number(*other)),
            Some(TaskState::Joining(other)) => format!("awaits {}", number(*other)),
            Some(TaskState::JoiningAll) => "awaits all".into(),
            Some(TaskState::Locking(_, other)) => format!("lock of {}", number(*other)),
            Some(TaskState::Failed(_)) => "failed".into(),
        };
        TaskRow {
            id,
            brief: [name.replacen(&id.to_string(), &number(id), 1), doing],
            name,
            activity: self.machine.task_activity(id),
            has_failed: matches!(state, Some(TaskState::Failed(_))),
            is_in_cycle,
        }
    }
}
