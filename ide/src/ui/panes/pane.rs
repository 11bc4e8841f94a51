//! What a pane is: a state of its own, an update and a draw, and its commands.

use std::any::Any;

use ratatui::layout::Size;

use crate::ui::actions::{Action, Actions, CommandSpec, Definition, Notice, Origin, PaneId};
use crate::ui::jobs::Jobs;
use crate::ui::model::Model;
use crate::ui::model::layout::{Dock, Docking};
use crate::ui::terminal::{Canvas, Input, Key};

/// A pane reads the model, and changes it only by the actions that it answers with.
pub trait Pane: Any {
    fn new(model: &Model, jobs: &Jobs) -> Self
    where
        Self: Sized;

    /// Whether the pane has anything to do with the screen now. The user may still have hidden it.
    fn is_present(&self, _: &Model) -> bool {
        true
    }

    /// Whether letters are text in the pane now. Where they are not, they are keys of commands.
    fn takes_text(&self, _: &Model) -> bool {
        false
    }

    /// Whether a command's key has a meaning in the pane too, while that command cannot run.
    fn has_key(&self, _: Key, _: &Model) -> bool {
        false
    }

    /// What the pane puts in its border, if that is more than its name.
    fn title(&self, _: &Model) -> Option<String> {
        None
    }

    /// Tabs of the pane's own, which take the place of its title.
    fn tabs(&self, _: &Model) -> Vec<Tab> {
        Vec::new()
    }

    /// Gets the keys that no command took, pastes, and the mouse.
    fn update(&mut self, input: Input, model: &Model, out: &mut Actions);

    /// Hears of something that has happened, whether the pane shows or not.
    fn observe(&mut self, _: &Notice, _: &Model, _: &mut Actions) {}

    /// Takes a result from the pane's worker, or a message from its mailbox.
    fn receive(&mut self, _: &Model, _: &mut Actions) {}

    /// Learns the room that the next frame has for the pane.
    fn fit(&mut self, _: Size, _: &Model, _: &mut Actions) {}

    /// Changes nothing but the pane's own scroll position.
    fn draw(&mut self, model: &Model, canvas: &mut Canvas);
}

pub struct Tab {
    pub title: String,
    pub origin: Origin,
    pub is_in_front: bool,
}

/// A line in the table of panes.
pub struct PaneSpec {
    pub docking: Docking,
    pub commands: &'static dyn PaneCommands,
    pub(super) make: fn(&Model, &Jobs) -> Box<dyn Pane>,
}

/// A command that reads and changes the state of a pane `P`.
pub type PaneCommand<P> = Definition<fn(&P, &Model) -> bool, fn(&mut P, &Model) -> Action>;

/// A pane's commands by their indices, for those who do not know the pane's type.
pub trait PaneCommands: Sync {
    fn specs(&self) -> Vec<CommandSpec>;
    fn is_available(&self, index: usize, pane: &dyn Pane, model: &Model) -> bool;
    fn is_timely(&self, index: usize, pane: &dyn Pane, model: &Model) -> bool;
    fn run(&self, index: usize, pane: &mut dyn Pane, model: &Model) -> Action;
}

impl PaneSpec {
    pub const fn new<P: Pane>(
        pane: PaneId,
        dock: Dock,
        commands: &'static &'static [PaneCommand<P>],
    ) -> Self {
        let docking = Docking {
            pane,
            dock,
            small_dock: dock,
            needs_program: false,
        };
        Self {
            docking,
            commands,
            make: |model, jobs| Box::new(P::new(model, jobs)),
        }
    }

    /// Gives the pane another dock on a small terminal.
    pub const fn on_small_screens(mut self, dock: Dock) -> Self {
        self.docking.small_dock = dock;
        self
    }

    /// For a pane that leaves the screen when the program ends.
    pub const fn needing_a_program(mut self) -> Self {
        self.docking.needs_program = true;
        self
    }
}

const OWN_PANE: &str = "a pane's commands are given that pane";

impl<P: Pane> PaneCommands for &'static [PaneCommand<P>] {
    fn specs(&self) -> Vec<CommandSpec> {
        self.iter().map(|command| command.spec).collect()
    }

    fn is_available(&self, index: usize, pane: &dyn Pane, model: &Model) -> bool {
        self[index]
            .is_available
            .is_none_or(|test| test((pane as &dyn Any).downcast_ref().expect(OWN_PANE), model))
    }

    fn is_timely(&self, index: usize, pane: &dyn Pane, model: &Model) -> bool {
        self[index]
            .is_timely
            .is_none_or(|test| test((pane as &dyn Any).downcast_ref().expect(OWN_PANE), model))
    }

    fn run(&self, index: usize, pane: &mut dyn Pane, model: &Model) -> Action {
        (self[index].run)(
            (pane as &mut dyn Any).downcast_mut().expect(OWN_PANE),
            model,
        )
    }
}
