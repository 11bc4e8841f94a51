//! All that one part of the IDE can ask of another, as plain data.
//!
//! Panes, overlays and commands answer with actions, and the `App` hands each to the owner of the
//! state that it concerns. An owner may answer with more actions, which are carried out at once.

mod command;
mod dialog;
mod files;
pub mod needs;
mod notice;
mod run;

use std::fmt::Display;
use std::path::PathBuf;

use ratatui::layout::Size;
use solide_debugger::{Focus, Trigger};
use solide_engine::Language;

pub use self::command::{CommandSpec, Definition, Placement};
pub use self::dialog::{Dialog, Entry, InboxAction, Manner, Menu, Picker, Prompt, Question};
pub use self::files::{
    DiskAction, FilesAction, LeftoverAction, OpenAction, Opening, Origin, RecoveryAction,
    SaveAction, TreeAction,
};
pub use self::notice::{Notice, Voice};
pub use self::run::{Form, InputSource, RunAction, Start};
use crate::analysis::Location;
use crate::editor::{BreakpointOptions, Document, Query, Selection, Text, View};

pub enum Action {
    /// Several actions in order, or none.
    All(Vec<Action>),
    /// Shows a message on the bottom line.
    Say(Message),
    Show(Dialog),
    /// Tells every pane of something that has happened.
    Notify(Notice),
    /// Runs the command with this title, or says why it cannot run now.
    Command(&'static str),
    Copy(String),
    /// Gives what was last copied to whatever has the keys.
    Paste,
    /// Adds a text to the history of a kind of prompt.
    Remember(&'static str, String),
    /// Gives the terminal back to the shell, until the shell resumes the IDE.
    Suspend,
    /// Ends the IDE, without asking about unsaved work.
    Exit,
    Breakpoint(BreakpointAction),
    Editor(EditorAction),
    Files(FilesAction),
    Inbox(InboxAction),
    Layout(LayoutAction),
    Name(NameAction),
    Run(RunAction),
    Search(SearchAction),
    Settings(SettingsAction),
    Tour(TourAction),
}

/// The actions that something answers with, in the order in which they are to be carried out.
#[derive(Default)]
pub struct Actions(Vec<Action>);

/// Shown in place of the hints until the next key or click.
pub struct Message {
    pub text: String,
    pub is_error: bool,
}

/// Names a pane, by the word that the manual has for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PaneId(pub &'static str);

/// The panes that other parts of the IDE bring forward.
impl PaneId {
    pub const BREAKPOINTS: Self = Self("Breakpoints");
    pub const CONSOLE: Self = Self("Console");
    pub const DELEGATION: Self = Self("Delegation");
    pub const EDITOR: Self = Self("Editor");
    pub const ERRORS: Self = Self("Errors");
    pub const OUTLINER: Self = Self("Outliner");
    pub const PROJECT: Self = Self("Project");
    pub const STACK: Self = Self("Stack");
}

pub enum LayoutAction {
    /// Shows a pane, and gives it the keys.
    Focus(PaneId),
    /// Shows a pane at the front of its dock, unless the focused pane is there.
    Raise(PaneId),
    /// Raises a pane, unless the user has hidden it.
    RaiseUnlessHidden(PaneId),
    /// Goes to a pane or, from within it, hides it.
    Toggle(PaneId),
    HideFocused,
    /// Moves the focus by so many panes.
    Cycle(isize),
    /// Gives the keys to the console, if they are in a pane that needs a program.
    LeaveDebugger,
    ToggleZoom,
    /// Moves a border of the focused pane by so many cells.
    Nudge {
        right: isize,
        down: isize,
    },
    Reset,
}

/// Works on the text that has the focus, and answers with what is to follow.
pub type Edit = Box<dyn FnOnce(&mut Document, &mut View) -> Action + Send>;

pub enum EditorAction {
    Edit(Edit),
    /// Shows an open text in the focused split.
    Show(Origin),
    /// Goes to a split that shows an open text, or else shows it in the focused one.
    Reveal(Origin),
    /// Shows a text that is no file, read-only.
    ShowText {
        title: String,
        text: String,
        language: Option<&'static Language>,
    },
    /// Shows the tab so many places to the right.
    CycleTabs(isize),
    /// Closes a tab, unsaved or not.
    Close(Origin),
    ClearExecution,
    /// Divides the focused split. Without an axis, its room decides how.
    Split(Option<Axis>),
    CloseSplit,
    FocusSplit(SplitId),
    /// Moves the focus by so many splits.
    CycleSplits(isize),
    /// Puts the border before a split at a cell of the pane.
    MoveBorder {
        before: SplitId,
        axis: Axis,
        x: isize,
        y: isize,
    },
    /// Folds or unfolds the block under a line, and does not scroll to the cursor.
    ToggleFold(usize),
    Scroll {
        split: SplitId,
        columns: isize,
        rows: isize,
    },
    /// Moves the nearest border of the focused split by so many cells.
    NudgeBorder(Axis, isize),
    /// Says how much room the next frame has for the texts.
    Fit(Size),
}

/// Names one of the parts that the editor is split into.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct SplitId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    SideBySide,
    Stacked,
}

/// What a breakpoint is on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Site {
    /// A line of the editor's text, counted from 0.
    Line(Origin, usize),
    /// A selector or an object.
    Other(Trigger),
}

pub enum BreakpointAction {
    /// Sets or replaces a breakpoint or, without options, removes it.
    Set(Site, Option<BreakpointOptions>),
    /// Sets a plain breakpoint, or removes the one that is there.
    Toggle(Site),
    /// Switches a breakpoint on or off.
    Switch(Site),
    /// Asks for a breakpoint's options, and sets it if it is not there.
    Edit(Site),
    /// Sets a breakpoint that has no line to show it on, and so says that it has.
    BreakOn(Trigger),
    Clear,
    /// Drops the breakpoints on objects, which mean nothing to another run.
    ForgetObjects,
    /// Puts a watch expression in the place of `old`, or else adds it.
    Watch {
        old: Option<String>,
        new: String,
    },
    Unwatch(String),
}

/// Questions about the names of the program, mostly about the one at the cursor.
pub enum NameAction {
    PickFromOutline,
    PickSymbol,
    GoToDefinition,
    PickReference,
    Explain,
    Complete,
    PickFix,
    /// Applies a fix, if the texts still have the version that it was found for.
    Fix(solide_engine::Fix, u64),
    /// Goes to a place, and remembers the one that is left.
    Jump(Location),
    /// Adds a place to those that "Return from the jump" goes back through.
    NoteDeparture(Departure),
    GoBack,
}

/// A place that a jump has left, in the text as it was then.
pub struct Departure {
    pub origin: Origin,
    pub text: Text,
    pub offset: usize,
}

pub enum SearchAction {
    /// Opens the field that finds in the open text.
    OpenField,
    /// Opens the form that lists matches.
    OpenForm {
        in_project: bool,
        replaces: bool,
    },
    /// Takes on a query, and selects its first match from an offset on.
    FindFrom(Query, usize),
    /// Selects the next match or the previous one.
    Step {
        forwards: bool,
    },
    /// Stops marking the matches in the text.
    Unmark,
    /// Like `Step`, without the field: the outcome goes to the bottom line.
    FindAgain {
        forwards: bool,
    },
    /// Takes on a query and a replacement, and lists the matches.
    List(Query, String),
    /// Stops listing, and drops the list.
    Abandon,
    /// Leaves a listed match out of the replacement, or takes it in again.
    ToggleHit(usize),
    GoToHit(usize),
    ReplaceListed,
    UndoReplacement,
}

pub enum SettingsAction {
    /// Fits the keys to the terminal that has answered with these numbers.
    Identify {
        kind: u32,
        version: u32,
    },
    /// Opens their file, and then does something in it.
    Open(Box<Action>),
    /// A file has been saved, which may be theirs.
    Saved(PathBuf),
    PickTheme,
    /// Shows a theme without keeping it; `None` goes back to the one that is kept.
    PreviewTheme(Option<String>),
    KeepTheme(&'static str),
    ToggleWrapping,
}

pub enum TourAction {
    Start,
    End,
}

macro_rules! actions_from {
    ($($variant:ident($inner:ty),)*) => {$(
        impl From<$inner> for Action {
            fn from(inner: $inner) -> Self {
                Self::$variant(inner.into())
            }
        }
    )*};
}

actions_from! {
    Breakpoint(BreakpointAction),
    Editor(EditorAction),
    Files(DiskAction),
    Inbox(InboxAction),
    Files(LeftoverAction),
    Files(OpenAction),
    Files(Opening),
    Files(RecoveryAction),
    Files(SaveAction),
    Files(TreeAction),
    Layout(LayoutAction),
    Name(NameAction),
    Notify(Notice),
    Run(RunAction),
    Search(SearchAction),
    Settings(SettingsAction),
    Show(Dialog),
    Show(Picker),
    Show(Prompt),
    Show(Question),
    Tour(TourAction),
}

impl<T: Into<Action>> From<Option<T>> for Action {
    fn from(action: Option<T>) -> Self {
        action.map_or(Self::NOTHING, Into::into)
    }
}

impl From<Actions> for Action {
    fn from(actions: Actions) -> Self {
        Self::All(actions.0)
    }
}

impl Action {
    pub const NOTHING: Self = Self::All(Vec::new());

    /// This action, and then another.
    pub fn then(self, next: impl Into<Action>) -> Self {
        Self::All(vec![self, next.into()])
    }

    pub fn inform(text: impl Into<String>) -> Self {
        Self::Say(Message {
            text: text.into(),
            is_error: false,
        })
    }

    pub fn show_error(text: impl Into<String>) -> Self {
        Self::Say(Message {
            text: text.into(),
            is_error: true,
        })
    }

    /// Says why something was not done.
    pub fn refuse(why: impl Display) -> Self {
        Self::show_error(format!("✗ {why}"))
    }

    pub fn focus(pane: PaneId) -> Self {
        LayoutAction::Focus(pane).into()
    }

    /// Goes to a pane or, from within it, hides it.
    pub fn toggle(pane: PaneId) -> Self {
        LayoutAction::Toggle(pane).into()
    }

    /// Shows a tab, opening its file if need be, and then does something in it.
    pub fn visit(origin: Origin, then: Action) -> Self {
        match origin {
            Origin::File(path) => Opening::shown(path).then(then).into(),
            text => Self::from(EditorAction::Show(text))
                .then(Self::focus(PaneId::EDITOR))
                .then(then),
        }
    }

    /// Does something to the text that has the focus, and scrolls to the cursor.
    pub fn edit(edit: impl FnOnce(&mut Document, &mut View) + Send + 'static) -> Self {
        Self::edit_and_answer(|document, view| {
            edit(document, view);
            Self::NOTHING
        })
    }

    /// An edit that answers with what is to follow it.
    pub fn edit_and_answer(
        edit: impl FnOnce(&mut Document, &mut View) -> Action + Send + 'static,
    ) -> Self {
        EditorAction::Edit(Box::new(edit)).into()
    }

    /// Puts the cursor on a line, after so many characters.
    pub fn put_cursor(line: usize, characters: usize) -> Self {
        Self::edit(move |document, view| {
            view.select(
                document,
                Selection::at(document.text().offset_of(line, characters)),
            )
        })
    }

    /// Puts the cursor on a line, after so many characters, and focuses the editor.
    pub fn go_to(line: usize, characters: usize) -> Self {
        Self::put_cursor(line, characters).then(Self::focus(PaneId::EDITOR))
    }

    /// Shows a text that is no file in a read-only tab, and focuses the editor.
    pub fn open_text(title: &str, text: &str, language: Option<&'static Language>) -> Self {
        let show = EditorAction::ShowText {
            title: title.into(),
            text: text.into(),
            language,
        };
        Self::from(show).then(Self::focus(PaneId::EDITOR))
    }

    /// Changes what the debugger's panes look at. They are drawn anew when the answer comes.
    pub fn look(change: impl FnOnce(&mut Focus) + Send + 'static) -> Self {
        RunAction::Look(Box::new(change)).into()
    }
}

impl Actions {
    pub fn push(&mut self, action: impl Into<Action>) {
        self.0.push(action.into());
    }

    pub fn inform(&mut self, text: impl Into<String>) {
        self.push(Action::inform(text));
    }

    pub fn show_error(&mut self, text: impl Into<String>) {
        self.push(Action::show_error(text));
    }

    /// Says why something was not done.
    pub fn refuse(&mut self, why: impl Display) {
        self.push(Action::refuse(why));
    }

    pub fn focus(&mut self, pane: PaneId) {
        self.push(Action::focus(pane));
    }

    pub fn raise(&mut self, pane: PaneId) {
        self.push(LayoutAction::Raise(pane));
    }

    /// Adds a line of the IDE's own to the console.
    pub fn say(&mut self, voice: Voice, line: impl Into<String>) {
        self.push(Notice::Said(voice, line.into()));
    }
}

impl IntoIterator for Actions {
    type Item = Action;
    type IntoIter = std::vec::IntoIter<Action>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}
