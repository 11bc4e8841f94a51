//! Tasks as threads, their frames, and the error that a task has stopped at.

use serde_json::{Value as Json, json};
use solide_engine::vm::{Fault, Machine, TaskId};

use super::debuggee::{Debuggee, State};
use super::protocol::{Answer, InThread, StackTrace, page};
use super::variables::Frame;
use crate::{Focus, Place, Reason, StackRow, trace};

/// A task's thread id. It is never 0, which some clients take for no thread.
pub(super) fn thread_of(task: TaskId) -> u64 {
    task.0 + 1
}

/// An error with its stack, for a console.
pub(super) fn report(fault: &Fault, machine: &Machine) -> String {
    let hint = fault.hint.as_ref().map(|hint| format!("  help: {hint}\n"));
    format!(
        "{} [{}]\n{}{}",
        fault.message,
        fault.code,
        hint.unwrap_or_default(),
        stack_text(machine)
    )
}

fn stack_text(machine: &Machine) -> String {
    let line = |row| match row {
        StackRow::Activation { name, place, .. } => format!(
            "  at {name} ({}:{})\n",
            place.source.name(),
            place.source.position(place.anchor)
        ),
        StackRow::Occasion(why) => format!("     which {why}\n"),
        StackRow::Omitted(frames) => format!("  … {frames} more frames\n"),
        StackRow::Task(_) | StackRow::OmittedTasks(_) => String::new(),
    };
    trace(machine).into_iter().map(line).collect()
}

impl Debuggee {
    /// The most frames that are sent to a client that asks for no page. A runaway recursion has
    /// millions of frames, and some clients never ask for a page.
    const MAX_UNPAGED_FRAMES: usize = 1000;

    pub fn threads(&self) -> Vec<Json> {
        let machine = self.session.machine();
        let tasks = machine
            .tasks()
            .filter(|_| !matches!(self.state, State::Ended));
        tasks
            .map(|task| json!({"id": thread_of(task), "name": machine.task_name(task)}))
            .collect()
    }

    pub fn stack_trace(&mut self, asked: StackTrace) -> Answer {
        let task = self.select_thread(asked.thread_id)?;
        let wanted = page(
            asked.start_frame,
            asked
                .levels
                .filter(|&levels| levels > 0)
                .or(Some(Self::MAX_UNPAGED_FRAMES)),
        );
        let Some(inspector) = self.session.inspector() else {
            return Ok(json!({"stackFrames": [], "totalFrames": 0}));
        };
        // If all frames are the library's, the innermost of those is listed.
        let activations = || {
            [inspector.innermost()]
                .into_iter()
                .chain(inspector.visible_activations().skip(1))
        };
        let machine = inspector.machine;
        let frames = Vec::from_iter(activations().skip(wanted.start).take(wanted.len()).map(
            |activation| {
                let mut frame = self
                    .sources
                    .place(&Place::of_activation(machine, activation));
                frame["id"] = self.frames.add(Frame { task, activation }).into();
                frame["name"] = machine.name(activation).to_string().into();
                frame["canRestart"] = machine
                    .birth(machine.frame(activation.depth))
                    .is_some()
                    .into();
                frame
            },
        ));
        Ok(json!({"stackFrames": frames, "totalFrames": activations().count()}))
    }

    /// The frame of an id, or the innermost frame of the task that has stopped.
    pub fn frame(&mut self, id: Option<usize>) -> Result<Frame, String> {
        if let Some(id) = id {
            return self.frames.get(id).copied();
        }
        self.session.choose_task(&Focus::default());
        let inspector = self.session.inspector().ok_or("the program has no frame")?;
        Ok(Frame {
            task: inspector.machine.task(),
            activation: inspector.innermost(),
        })
    }

    pub fn exception_info(&mut self, asked: InThread) -> Answer {
        self.select_thread(asked.thread_id)?;
        let State::Stopped(Reason::Fault(fault)) = &self.state else {
            return Err("the program has not stopped at an error".into());
        };
        self.session.choose_task(&Focus::default());
        Ok(json!({
            "exceptionId": fault.code,
            "description": crate::evaluation::with_hint(&fault.message, fault.hint.as_deref()),
            "breakMode": "unhandled",
            "details": {"message": fault.message, "typeName": fault.code, "stackTrace": stack_text(self.session.machine())},
        }))
    }
}
