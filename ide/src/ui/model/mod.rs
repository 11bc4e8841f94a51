//! The state that several panes show. Each part has one owner, which alone changes it.
//!
//! Panes, overlays and commands are given the [`Model`] to read, and ask for changes by actions.

mod breakpoints;
mod checker;
mod clipboard;
pub mod editor;
mod inbox;
pub mod layout;
mod names;
mod preferences;
pub mod run;
pub mod search;
pub mod tour;

use solide_engine::vm::Limits;

pub use self::breakpoints::Breakpoints;
pub use self::checker::{Checker, Problem};
pub use self::clipboard::Clipboard;
use self::editor::{Buffer, Editor};
use self::inbox::Inbox;
use self::layout::Layout;
pub use self::names::Navigator;
pub use self::preferences::{Bindings, Keymap, Preferences};
use self::run::{Runner, Surroundings};
use self::search::Search;
use self::tour::Tour;
use super::actions::{Actions, Message, OpenAction, PaneId, Site, TourAction};
use super::jobs::Jobs;
use super::widgets::Histories;
use crate::workspace::{Project, Starter};

pub struct Model {
    pub project: Project,
    /// Whether the project's folder held only hidden files when it was last looked at.
    pub is_folder_empty: bool,
    pub editor: Editor,
    pub breakpoints: Breakpoints,
    pub checker: Checker,
    pub navigator: Navigator,
    pub search: Search,
    pub runner: Runner,
    pub layout: Layout,
    pub preferences: Preferences,
    pub histories: Histories,
    pub clipboard: Clipboard,
    pub inbox: Inbox,
    pub tour: Option<Tour>,
    pub message: Option<Message>,
}

impl Model {
    pub fn new(project: Project, preferences: Preferences, limits: Limits, jobs: &Jobs) -> Self {
        Self {
            is_folder_empty: false,
            editor: Editor::default(),
            breakpoints: Breakpoints::default(),
            checker: Checker::start(project.clone(), jobs),
            navigator: Navigator::new(project.clone(), jobs),
            search: Search::new(project.clone(), jobs),
            runner: Runner::new(project.clone(), limits, jobs),
            layout: Layout::default(),
            preferences,
            histories: Histories::default(),
            clipboard: Clipboard::default(),
            inbox: Inbox::default(),
            tour: None,
            message: None,
            project,
        }
    }

    /// The runner, with what it may read of the rest.
    pub fn runner_mut(&mut self, has_dialog: bool) -> (&mut Runner, Surroundings<'_>) {
        let surroundings = Surroundings {
            editor: &self.editor,
            breakpoints: &self.breakpoints,
            checker: &self.checker,
            layout: &self.layout,
            keymap: &self.preferences.keymap,
            has_dialog,
        };
        (&mut self.runner, surroundings)
    }

    /// Has the checker, the questions, the tour and the highlights catch up with the rest, and tells whether the
    /// highlights may have changed.
    pub fn keep_up(&mut self) -> bool {
        self.checker.keep_up_with(&self.editor);
        self.inbox.keep_up_with(&self.editor);
        if let Some(tour) = &mut self.tour {
            tour.follow(&self.runner);
        }
        self.editor.parse_some()
    }

    /// A tour runs on the open program or, in an empty folder, on an example.
    pub fn apply_tour(&mut self, action: TourAction, out: &mut Actions) {
        match action {
            TourAction::Start if self.shows_start_screen() => out.push(OpenAction::Start(
                Starter::for_tour(),
                Box::new(TourAction::Start.into()),
            )),
            TourAction::Start => self.tour = Some(Tour::default()),
            TourAction::End => self.tour = None,
        }
    }

    /// What a message calls the command with this title: its key, or else the title.
    pub fn key_of(&self, title: &str) -> String {
        self.preferences.keymap.key_of(title)
    }

    pub fn has_focus(&self, pane: PaneId) -> bool {
        self.layout.focused() == pane
    }

    /// The text that the editor shows, if the editor has the keys.
    pub fn focused_buffer(&self) -> Option<&Buffer> {
        self.editor
            .buffer()
            .filter(|_| self.has_focus(PaneId::EDITOR))
    }

    /// The text that typing would change.
    pub fn edited_buffer(&self) -> Option<&Buffer> {
        self.focused_buffer()
            .filter(|buffer| !buffer.is_read_only())
    }

    pub fn site_at_cursor(&self) -> Option<Site> {
        Some(Site::Line(
            self.editor.buffer()?.origin().clone(),
            self.editor.cursor_line()?,
        ))
    }

    pub fn shows_start_screen(&self) -> bool {
        self.editor.buffer().is_none() && self.is_folder_empty
    }

    /// Whether the editor has text that the running program does not.
    pub fn runs_older_text(&self) -> bool {
        self.runner.runs_older_text(&self.editor)
    }
}
