//! The panes. Each is a state in the [`App`], an update and a draw, tied together by a [`PaneSpec`].

mod editor;
mod editor_view;
mod errors;
mod project;

pub use editor::edit_within_line;
pub use editor_view::Viewport;
pub use errors::ErrorList;
pub use project::ProjectTree;

use super::app::App;
use super::canvas::Canvas;
use super::input::Input;
use super::layout::Dock;
use super::route::Hotspot;
use super::screen::Title;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Editor,
    Errors,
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
    const ALL: &[Pane] = &[Pane::Editor, Pane::Errors, Pane::Project];

    pub fn spec(self) -> &'static PaneSpec {
        match self {
            Self::Editor => &editor::PANE,
            Self::Errors => &errors::PANE,
            Self::Project => &project::PANE,
        }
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
