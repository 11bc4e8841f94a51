//! The panes. Each is a state in the [`App`], an update and a draw, tied together by a [`PaneSpec`].

mod breakpoints;
mod console;
mod debug;
mod editor;
mod editor_view;
mod entries;
mod errors;
mod profile;
mod project;
mod scrollback;
mod start;
mod test_list;
mod transcript;

pub use breakpoints::Listed;
pub use console::Console;
pub use debug::bytecode::Listing;
pub use debug::delegation::Chain;
pub use debug::outliner::Outliner;
pub use debug::stack::Frames;
pub use editor::edit_within_line;
pub use editor_view::Viewport;
pub use errors::ErrorList;
pub use profile::ProfileTable;
pub use project::ProjectTree;
pub use scrollback::Voice;
pub use test_list::{TestList, TestNews};

use super::app::App;
use super::canvas::Canvas;
use super::input::Input;
use super::layout::Dock;
use super::route::Hotspot;
use super::screen::Title;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Editor,
    Stack,
    Outliner,
    Delegation,
    Registers,
    Console,
    Errors,
    Breakpoints,
    Tests,
    Profile,
    Bytecode,
    Project,
}

/// All that the layout, the focus and the mouse know about a pane.
pub struct PaneSpec {
    pub dock: Dock,
    /// Its dock on a small terminal.
    pub small_dock: Dock,
    /// Whether it has anything to do with the screen now. The user may still have hidden it.
    pub is_present: fn(&App) -> bool,
    /// Whether letters are text in it now. Where they are not, they are keys of commands.
    pub takes_text: fn(&App) -> bool,
    pub title: fn(&App) -> String,
    /// Gets the keys that no command took, pastes, and the mouse.
    pub update: fn(&mut App, Input),
    pub draw: fn(&mut App, &mut Canvas),
}

impl Pane {
    /// In the order in which the focus goes round, and in which tabs stand in a dock.
    const ALL: &[Pane] = &[
        Pane::Editor,
        Pane::Stack,
        Pane::Outliner,
        Pane::Delegation,
        Pane::Registers,
        Pane::Console,
        Pane::Errors,
        Pane::Breakpoints,
        Pane::Tests,
        Pane::Profile,
        Pane::Bytecode,
        Pane::Project,
    ];

    pub fn spec(self) -> &'static PaneSpec {
        match self {
            Self::Editor => &editor::PANE,
            Self::Stack => &debug::stack::PANE,
            Self::Outliner => &debug::outliner::PANE,
            Self::Delegation => &debug::delegation::PANE,
            Self::Registers => &debug::registers::PANE,
            Self::Bytecode => &debug::bytecode::PANE,
            Self::Console => &console::PANE,
            Self::Breakpoints => &breakpoints::PANE,
            Self::Profile => &profile::PANE,
            Self::Tests => &test_list::PANE,
            Self::Errors => &errors::PANE,
            Self::Project => &project::PANE,
        }
    }

    /// Whether it leaves the screen when the program ends.
    pub fn needs_a_program(self) -> bool {
        matches!(
            self,
            Self::Stack | Self::Outliner | Self::Delegation | Self::Registers | Self::Bytecode
        )
    }

    pub fn present(app: &App) -> Vec<Pane> {
        Self::ALL
            .iter()
            .copied()
            .filter(|pane| (pane.spec().is_present)(app))
            .collect()
    }

    /// What the pane puts in its dock's border: its title or, for the editor, its tabs.
    pub fn titles(self, app: &App, is_front: bool) -> Vec<Title> {
        if self == Self::Editor && app.tabs.active().is_some() {
            return editor_view::tab_titles(app);
        }
        vec![Title {
            text: (self.spec().title)(app),
            is_front,
            hotspot: Hotspot::Pane(self),
        }]
    }
}
