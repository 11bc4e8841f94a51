//! The stack of activations, of which a deep one shows its two ends.

use solide_engine::vm::{Activation, Machine};

use super::Inspector;
use crate::{Focus, Place, TaskRow};

/// A row of the Stack pane.
#[derive(Clone, Debug)]
pub enum StackRow {
    /// A method or a block that is running.
    Activation {
        /// The activation, for [`Focus::activation`].
        id: Activation,
        /// The activation's name, such as `Shape»twice`.
        name: String,
        /// The expression that the activation is at.
        place: Place,
        /// Whether the activation is the library's.
        is_library: bool,
    },
    /// Why the frame above runs, if no call in the source says so, such as `observes saved`.
    Occasion(String),
    /// This many frames are not listed.
    Omitted(usize),
    /// One of several tasks. The chosen task's activations follow it.
    Task(TaskRow),
    /// This many tasks are not listed.
    OmittedTasks(usize),
}

/// The stack of a program that has failed, without the library's frames.
pub type Trace = Vec<StackRow>;

/// The stack of a stopped machine, shortened in the middle when it is long.
pub fn trace(machine: &Machine) -> Trace {
    trace_above(machine, 0)
}

/// The stack of a stopped machine without the outermost `floor` frames, on top of which an
/// evaluation runs. It is shortened in the middle when it is long.
pub fn trace_above(machine: &Machine, floor: usize) -> Trace {
    rows(machine, floor, 10, |&activation| {
        !machine.function(activation).signature.is_library
    })
}

impl Inspector<'_> {
    pub(super) fn stack(&self, focus: &Focus) -> Vec<StackRow> {
        const PAGE: usize = 200;
        let innermost = PAGE * (1 + focus.further_stack_pages);
        self.among_tasks(rows(self.machine, 0, innermost, self.filter()), focus)
    }
}

/// The frames of at least the `innermost` visible activations, and the few outermost.
fn rows(
    machine: &Machine,
    floor: usize,
    innermost: usize,
    is_visible: impl Fn(&Activation) -> bool,
) -> Vec<StackRow> {
    const OUTERMOST_FRAMES: usize = 6;
    let mut rows = Vec::new();
    let mut depth = machine.depth();
    while depth > floor {
        if rows.len() >= innermost && depth > floor + OUTERMOST_FRAMES + 1 {
            rows.push(StackRow::Omitted(depth - floor - OUTERMOST_FRAMES));
            depth = floor + OUTERMOST_FRAMES;
        }
        let listed = rows.len();
        rows.extend(machine.activations_in(depth).filter(&is_visible).map(|id| {
            StackRow::Activation {
                id,
                name: machine.name(id).into(),
                place: Place::of_activation(machine, id),
                is_library: machine.function(id).signature.is_library,
            }
        }));
        if rows.len() > listed {
            rows.extend(
                machine
                    .runtime()
                    .occasion(machine, depth)
                    .map(StackRow::Occasion),
            );
        }
        depth -= 1;
    }
    rows
}
