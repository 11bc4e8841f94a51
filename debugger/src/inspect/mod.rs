//! A paused program as plain data, a module for each pane.

pub(crate) mod branch;
pub(crate) mod bytecode;
pub(crate) mod change_tracker;
pub(crate) mod delegation;
mod entries;
pub(crate) mod grid;
mod observers;
pub(crate) mod outline;
mod references;
pub(crate) mod registers;
pub(crate) mod stack;
pub(crate) mod tasks;
pub(crate) mod types;

use solide_engine::vm::{Activation, Kind, Machine, Stub, TaskId, Value};

use self::change_tracker::ChangeTracker;
use self::outline::Located;
use crate::request::RequestResults;
use crate::{
    BytecodeRow, Delegation, Expansion, GridPage, GridWindow, OutlineRow, Path, Place, Reason,
    RegisterRow, StackRow, Timeline,
};

/// What the user has chosen to look at.
#[derive(Clone, Debug, Default)]
pub struct Focus {
    /// The task whose frames are shown; the task that has paused if there is no such task.
    pub task: Option<TaskId>,
    /// How many more pages of tasks are listed.
    pub further_task_pages: usize,
    /// The part of a grid that is shown.
    pub grid: Option<GridWindow>,
    /// The activation that the other panes show; the innermost if there is no such activation.
    pub activation: Option<Activation>,
    /// How many more pages of a deep stack are listed.
    pub further_stack_pages: usize,
    /// Which rows of the outline are open.
    pub expansion: Expansion,
    /// The row of the outline whose object's chain is shown, in place of the next send's.
    pub object: Option<Path>,
    /// The selector whose lookup is shown, in place of the next send's.
    pub selector: Option<String>,
}

impl Focus {
    /// Forgets the choices that do not outlast a step.
    pub fn follow_execution(&mut self) {
        *self = Self {
            expansion: std::mem::take(&mut self.expansion),
            grid: self.grid.take(),
            ..Self::default()
        };
    }
}

/// All that the panes show of a paused program.
#[derive(Clone, Debug)]
pub struct Inspection {
    /// Why the program is paused.
    pub reason: Reason,
    /// Whether the reason is that all tasks wait.
    pub is_deadlock: bool,
    /// The chosen task.
    pub task: TaskId,
    /// The chosen activation.
    pub activation: Activation,
    /// The chosen activation's name.
    pub name: String,
    /// Whether the chosen activation is the innermost one listed.
    pub is_innermost: bool,
    /// The expression that the chosen activation is at.
    pub place: Place,
    /// The activations, innermost first, among the tasks if there are several.
    pub stack: Vec<StackRow>,
    /// The named registers, then the frame's numbered ones.
    pub registers: Vec<RegisterRow>,
    /// The variables and objects, as a flattened tree.
    pub outline: Vec<OutlineRow>,
    /// What [`Focus::grid`] asks for; the path itself if there is no such grid.
    pub grid: Option<Result<GridPage, Path>>,
    /// The lookup of the next send, or the chosen object's ancestors.
    pub delegation: Delegation,
    /// The instructions around the instruction that the activation is at.
    pub bytecode: Vec<BytecodeRow>,
    /// Where the program stands in its history.
    pub timeline: Timeline,
    /// How often each breakpoint has been hit, in the order in which they were set.
    pub hits: Vec<u64>,
    /// At a message that is not understood, how to create its method.
    pub stub: Option<Stub>,
}

pub(crate) struct Inspector<'a> {
    pub machine: &'a Machine,
    pub reason: &'a Reason,
    pub shows_library: bool,
    pub results: &'a RequestResults,
    pub change_tracker: &'a mut ChangeTracker,
}

impl<'a> Inspector<'a> {
    /// How many characters of a value are produced.
    const WIDTH: usize = 200;

    pub fn inspect(&mut self, focus: &Focus) -> Inspection {
        let activation = self.chosen(focus);
        let is_innermost = activation == self.innermost();
        let outline = self.outline(activation, focus);
        let object = outline.chosen.and_then(|row| row.value);
        let typed = focus.selector.as_deref();
        let grid = focus.grid.as_ref().map(|window| {
            let page = outline.grid.and_then(|grid| self.grid_page(grid, window));
            page.ok_or_else(|| window.path.clone())
        });
        Inspection {
            reason: self.reason.clone(),
            is_deadlock: self.is_deadlock(),
            task: self.machine.task(),
            activation,
            name: self.machine.name(activation).into(),
            is_innermost,
            place: Place::of_activation(self.machine, activation),
            stack: self.stack(focus),
            registers: self.registers(activation),
            outline: outline.rows,
            grid,
            delegation: self
                .observers(activation, typed)
                .unwrap_or_else(|| self.delegation(activation, is_innermost, object, typed)),
            bytecode: bytecode::around(self.machine, activation),
            timeline: Timeline::default(),
            hits: Vec::new(),
            stub: (self.has_turn() && matches!(self.reason, Reason::Fault(_)))
                .then(|| self.machine.method_stub())
                .flatten(),
        }
    }

    /// What a row of the outline stands for, if the row exists.
    pub fn locate(&mut self, focus: &Focus, path: &Path) -> Option<Located> {
        let focus = Focus {
            object: Some(path.clone()),
            ..focus.clone()
        };
        let activation = self.chosen(&focus);
        self.outline(activation, &focus)
            .chosen
            .or_else(|| self.locate_by_path(activation, path))
    }

    /// The lookup of an activation's next send.
    pub fn next_lookup(&mut self, activation: Activation) -> Delegation {
        self.observers(activation, None).unwrap_or_else(|| {
            self.delegation(activation, activation == self.innermost(), None, None)
        })
    }

    /// Notes how things stand before the program moves, also in the callers that it may return to.
    pub fn remember(&mut self) {
        const ACTIVATIONS: usize = 4;
        for activation in self.visible_activations().take(ACTIVATIONS) {
            self.outline(activation, &Focus::default());
            self.registers(activation);
        }
        self.change_tracker.begin_next_pause();
    }

    pub fn chosen(&self, focus: &Focus) -> Activation {
        let exists = |chosen: &Activation| {
            (1..=self.machine.depth()).contains(&chosen.depth)
                && self
                    .machine
                    .activations_in(chosen.depth)
                    .any(|other| other == *chosen)
        };
        focus
            .activation
            .filter(exists)
            .filter(|&chosen| self.filter()(&chosen))
            .unwrap_or_else(|| self.innermost())
    }

    /// The activations that the user sees, innermost first.
    pub fn visible_activations(&self) -> impl Iterator<Item = Activation> + use<'a> {
        self.machine.activations().filter(self.filter())
    }

    /// Hides the library, except where a step by instructions has led into it. An error there, or a
    /// task that has stopped there, is shown at the user's send.
    fn filter(&self) -> impl Fn(&Activation) -> bool + use<'a> {
        let machine = self.machine;
        let shows_library = self.shows_library;
        let shows_top = self.has_turn()
            && !matches!(
                self.reason,
                Reason::Fault(_) | Reason::End(_) | Reason::Found(_) | Reason::Trouble(_)
            );
        move |&activation| {
            shows_library
                || !machine.function(activation).signature.is_library
                || (shows_top && activation.depth == machine.depth())
        }
    }

    pub fn innermost(&self) -> Activation {
        self.visible_activations()
            .next()
            .or(self.machine.current())
            .expect("a paused program has a frame")
    }

    /// A value with its number, which only objects that have no better name get.
    pub fn label(&mut self, value: Value) -> String {
        self.label_as(value, Value::NIL)
    }

    /// A value with its number, as [`Self::label`] gives it, for a place of the type `ty`.
    pub fn label_as(&mut self, value: Value, ty: Value) -> String {
        let text =
            self.machine
                .runtime()
                .describe_as(self.machine.objects(), value, ty, Self::WIDTH);
        match self
            .machine
            .objects()
            .identity(value)
            .filter(|_| self.is_numbered(value))
        {
            Some(identity) => format!("{text} #{}", self.change_tracker.number(identity)),
            None => text,
        }
    }

    fn is_numbered(&self, value: Value) -> bool {
        let objects = self.machine.objects();
        let is_literal = match objects.shape(value).kind() {
            _ if !objects.can_have_slots(value)
                || self.machine.runtime().is_plain_value(objects, value) =>
            {
                true
            }
            Kind::String => objects.shape(value) == objects.first_shape(value),
            _ => [Value::NIL, Value::TRUE, Value::FALSE].contains(&value),
        };
        !is_literal && objects.proper_name(value).is_none()
    }
}
