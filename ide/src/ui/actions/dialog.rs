//! What the user can be asked, and the actions that the answers stand for.

use std::ops::Range;
use std::path::PathBuf;

use super::{Action, Site};
use crate::analysis::Completion;
use crate::editor::BreakpointOptions;

/// What an overlay is made from.
pub enum Dialog {
    Question(Question),
    Prompt(Prompt),
    Picker(Picker),
    Menu(Menu),
    Palette,
    FindField,
    SearchForm {
        replaces: bool,
    },
    BreakpointForm {
        title: String,
        site: Site,
        options: BreakpointOptions,
    },
    /// The names that can complete the one that has been begun in a range.
    Completions(Range<usize>, Vec<Completion>),
}

/// A message with a row of answers. The first is chosen at the start, so it must be harmless.
pub struct Question {
    pub title: &'static str,
    pub message: String,
    pub choices: Vec<(&'static str, Action)>,
    pub on_escape: Box<Action>,
    pub manner: Manner,
    /// The question is of use only while this open file differs from what is on the disk.
    pub changed_file: Option<PathBuf>,
}

/// How a question gets the user's keys.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Manner {
    /// It follows a key at once, and takes all keys. An answer's first letter chooses it.
    Asked,
    /// It follows a key or the start after a while, so it steps aside if the user is typing.
    Late,
    /// Nobody has asked for it. It waits in a strip, and takes no key until the user turns to it.
    Aside,
}

/// What can happen to the questions that wait aside.
pub enum InboxAction {
    Add(Question),
    /// Gives the first question the keys.
    Open,
    /// Answers the first question, by the index of the choice.
    Choose(usize),
    Dismiss,
}

/// Turns a typed line into what is to be done, or says what is wrong with it.
pub type Submit = Box<dyn Fn(&str) -> Result<Action, String> + Send>;

/// Asks for one line of text.
pub struct Prompt {
    pub title: String,
    /// The kind of line. Prompts of one kind share a history.
    pub history: &'static str,
    pub offer: String,
    /// Whether typing replaces the offer.
    pub is_selected: bool,
    /// Says under the line what it should be.
    pub note: String,
    /// Says in the note's place what is wrong with the offer.
    pub objection: Option<String>,
    pub submit: Submit,
}

/// A list that narrows to what fuzzily matches the typed text: commands, files, themes.
pub struct Picker {
    pub title: String,
    /// The kind of list. Pickers of one kind share a history.
    pub history: &'static str,
    pub entries: Vec<Entry>,
    /// The index of the entry that is chosen at the start.
    pub first: usize,
    /// Gets the label of each entry as it is chosen, and `None` when the picker has closed.
    pub preview: Option<fn(Option<&str>) -> Action>,
}

pub struct Entry {
    /// What is matched.
    pub label: String,
    /// What is shown to the right of the label.
    pub detail: String,
    pub action: Action,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Menu {
    File,
    Edit,
    View,
    Project,
    Run,
    Debug,
    Object,
    Help,
}

impl Question {
    pub fn new(title: &'static str, message: impl Into<String>) -> Self {
        Self {
            title,
            message: message.into(),
            choices: Vec::new(),
            on_escape: Action::NOTHING.into(),
            manner: Manner::Asked,
            changed_file: None,
        }
    }

    /// A message that can only be acknowledged.
    pub fn notice(title: &'static str, message: impl Into<String>) -> Self {
        Self::new(title, message).choice("OK", Action::NOTHING)
    }

    pub fn choice(mut self, label: &'static str, action: impl Into<Action>) -> Self {
        self.choices.push((label, action.into()));
        self
    }

    /// Adds the answer that does nothing.
    pub fn cancel(self) -> Self {
        self.choice("Cancel", Action::NOTHING)
    }

    pub fn on_escape(self, action: impl Into<Action>) -> Self {
        Self {
            on_escape: action.into().into(),
            ..self
        }
    }

    pub fn late(self) -> Self {
        Self {
            manner: Manner::Late,
            ..self
        }
    }

    pub fn aside(self) -> Self {
        Self {
            manner: Manner::Aside,
            ..self
        }
    }
}

impl Prompt {
    pub fn new(
        title: impl Into<String>,
        history: &'static str,
        submit: impl Fn(&str) -> Result<Action, String> + Send + 'static,
    ) -> Self {
        Self {
            title: title.into(),
            history,
            offer: String::new(),
            is_selected: false,
            note: String::new(),
            objection: None,
            submit: Box::new(submit),
        }
    }

    /// Starts with a text that typing adds to.
    pub fn starting_with(self, offer: impl Into<String>) -> Self {
        Self {
            offer: offer.into(),
            ..self
        }
    }

    /// Starts with a text that typing replaces.
    pub fn offering(self, offer: impl Into<String>) -> Self {
        Self {
            is_selected: true,
            ..self.starting_with(offer)
        }
    }

    /// Starts with a text that has been refused, so that it can be mended.
    pub fn objecting(self, refused: impl Into<String>, why: impl std::fmt::Display) -> Self {
        Self {
            objection: Some(format!("✗ {why}")),
            is_selected: false,
            ..self.starting_with(refused)
        }
    }

    pub fn with_note(self, note: impl Into<String>) -> Self {
        Self {
            note: note.into(),
            ..self
        }
    }

    /// `text`, or an objection if it is blank.
    pub fn require(text: &str) -> Result<&str, String> {
        if text.trim().is_empty() {
            Err("nothing is typed; Esc cancels".into())
        } else {
            Ok(text)
        }
    }
}

impl Picker {
    pub fn new(
        title: impl Into<String>,
        history: &'static str,
        entries: impl IntoIterator<Item = Entry>,
    ) -> Self {
        Self {
            title: title.into(),
            history,
            entries: Vec::from_iter(entries),
            first: 0,
            preview: None,
        }
    }
}

impl Entry {
    pub fn new(
        label: impl Into<String>,
        detail: impl Into<String>,
        action: impl Into<Action>,
    ) -> Self {
        Self {
            label: label.into(),
            detail: detail.into(),
            action: action.into(),
        }
    }
}

impl Menu {
    pub const ALL: [Menu; 8] = [
        Self::File,
        Self::Edit,
        Self::View,
        Self::Project,
        Self::Run,
        Self::Debug,
        Self::Object,
        Self::Help,
    ];

    pub fn title(self) -> String {
        format!("{self:?}")
    }
}

impl From<Question> for Dialog {
    fn from(question: Question) -> Self {
        Self::Question(question)
    }
}

impl From<Prompt> for Dialog {
    fn from(prompt: Prompt) -> Self {
        Self::Prompt(prompt)
    }
}

impl From<Picker> for Dialog {
    fn from(picker: Picker) -> Self {
        Self::Picker(picker)
    }
}
