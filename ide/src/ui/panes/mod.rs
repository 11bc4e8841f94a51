//! The panes. Each is a file with a [`Pane`] and its commands, and a line in [`PANES`].

mod breakpoints;
mod console;
mod debug;
mod editor;
mod errors;
mod pane;
mod profile;
mod project;
mod tests;

pub use self::pane::{Pane, PaneSpec};
use super::actions::{Actions, Notice, PaneId};
use super::jobs::Jobs;
use super::model::Model;
use super::model::layout::Docking;

/// In the order in which the focus goes round, and in which tabs stand in a dock.
pub const PANES: &[PaneSpec] = &[
    editor::PANE,
    debug::stack::PANE,
    debug::outliner::PANE,
    debug::delegation::PANE,
    debug::registers::PANE,
    console::PANE,
    errors::PANE,
    breakpoints::PANE,
    tests::PANE,
    profile::PANE,
    debug::bytecode::PANE,
    project::PANE,
];

/// The state of every pane, in the order of [`PANES`].
pub struct Panes(Vec<Box<dyn Pane>>);

impl Panes {
    pub fn new(model: &Model, jobs: &Jobs) -> Self {
        Self(PANES.iter().map(|spec| (spec.make)(model, jobs)).collect())
    }

    pub fn get(&self, pane: PaneId) -> &dyn Pane {
        &*self.0[index_of(pane)]
    }

    pub fn get_mut(&mut self, pane: PaneId) -> &mut dyn Pane {
        &mut *self.0[index_of(pane)]
    }

    /// The panes that have anything to do with the screen now.
    pub fn present(&self, model: &Model) -> Vec<Docking> {
        PANES
            .iter()
            .zip(&self.0)
            .filter(|(_, pane)| pane.is_present(model))
            .map(|(spec, _)| spec.docking)
            .collect()
    }

    pub fn notify(&mut self, notice: &Notice, model: &Model, out: &mut Actions) {
        for pane in &mut self.0 {
            pane.observe(notice, model, out);
        }
    }
}

fn index_of(pane: PaneId) -> usize {
    PANES
        .iter()
        .position(|spec| spec.docking.pane == pane)
        .expect("every pane is in the table")
}
