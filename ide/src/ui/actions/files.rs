//! The actions that concern files: opening, saving, arranging and recovering them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::{Action, EditorAction, Notice, PaneId};
use crate::workspace::{Encoding, Leftover, Starter, TextFile, Trashed};

/// Where a tab's text comes from. No two tabs have the same.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Origin {
    File(PathBuf),
    /// A read-only text that is no file, by its title.
    Text(String),
}

pub enum FilesAction {
    Disk(DiskAction),
    Leftover(LeftoverAction),
    Open(OpenAction),
    Recovery(RecoveryAction),
    Save(SaveAction),
    Tree(TreeAction),
}

pub enum OpenAction {
    File(Opening),
    /// Lists the project's files, to open one.
    Pick,
    /// Opens the file that the project's program starts in.
    Entry,
    /// Writes a project into the empty folder and opens it, and then does something with it.
    Start(&'static Starter, Box<Action>),
    /// Lists the encodings that a file can be read in.
    PickEncoding(PathBuf),
    /// Puts another reading of a file in its tab, after asking if that would replace changes.
    OfferReading(PathBuf, TextFile),
    TakeReading(PathBuf, TextFile),
}

/// Gives a file a tab, unless it has one, and says what follows.
pub struct Opening {
    pub path: PathBuf,
    pub then: Box<Action>,
    /// What is done if the file cannot be read. Without it, the user is told why.
    pub otherwise: Option<Box<Action>>,
}

pub enum SaveAction {
    /// Saves open files one after another, and goes on to `then` if all are saved.
    Files {
        paths: Vec<PathBuf>,
        then: Option<Box<Action>>,
    },
    /// Saves every unsaved file, and goes on to `then` if all are saved.
    All {
        then: Option<Box<Action>>,
    },
    /// Saves a file in an encoding. With `overwrites`, another program's change does not stop it.
    InEncoding {
        path: PathBuf,
        encoding: Encoding,
        overwrites: bool,
    },
    PickEncoding(PathBuf),
    /// Asks for a new name for an open file's text.
    AskForName(PathBuf),
    /// Saves an open file's text under a name in the project. The old file stays as it is.
    As(PathBuf, String),
    /// Closes a tab, after asking about unsaved work.
    Close(Origin),
    /// Ends the IDE, after asking about unsaved work.
    Quit,
}

/// Changes to the project's folder. A name is a path within the project, as the user has typed it.
pub enum TreeAction {
    /// Asks for the name of a new file, starting with a folder's.
    AskForFile(String),
    AskForFolder(String),
    AskToRename(PathBuf),
    AskToDelete(PathBuf),
    CreateFile(String),
    CreateFolder(String),
    Rename(PathBuf, String),
    MoveToTrash(PathBuf),
    /// Deletes without the trash.
    Destroy(PathBuf),
    PickTrashed,
    /// Brings something back from the trash, under another name if one is given.
    BringBack(Trashed, Option<String>),
}

pub enum DiskAction {
    /// Compares the open files with the disk, and then does something.
    Compare(Box<Action>),
    /// Reads an open file again, whatever its tab holds.
    Reload(PathBuf),
    /// Says which folders the Project pane has unfolded, so that they are watched.
    WatchTree(BTreeSet<PathBuf>),
}

/// What is to become of a file that a killed save has left.
pub enum LeftoverAction {
    /// Writes a backup to the file that it was made of.
    PutBack(Leftover, PathBuf),
    Discard(Leftover),
}

pub enum RecoveryAction {
    /// Looks for copies of unsaved work that are left over, and asks what is to become of them.
    Offer,
    Restore,
    /// Leaves the offered copies for another time.
    Postpone,
    Discard,
}

impl Origin {
    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::File(path) => Some(path),
            Self::Text(_) => None,
        }
    }

    /// The name without its folder.
    pub fn title(&self) -> String {
        match self {
            Self::File(path) => path.file_name().unwrap_or_default().display().to_string(),
            Self::Text(title) => title.clone(),
        }
    }
}

impl Opening {
    /// Shows a file in the editor, and gives the editor the keys.
    pub fn shown(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        let show = Action::from(EditorAction::Show(Origin::File(path.clone())));
        let notice = Notice::FileShown(path.clone());
        Self::in_background(path)
            .then(show)
            .then(notice)
            .then(Action::focus(PaneId::EDITOR))
    }

    /// Only gives the file a tab.
    pub fn in_background(path: PathBuf) -> Self {
        Self {
            path,
            then: Action::NOTHING.into(),
            otherwise: None,
        }
    }

    /// Adds to what is done once the file is open.
    pub fn then(self, next: impl Into<Action>) -> Self {
        Self {
            then: self.then.then(next).into(),
            ..self
        }
    }

    pub fn otherwise(self, action: impl Into<Action>) -> Self {
        Self {
            otherwise: Some(action.into().into()),
            ..self
        }
    }
}

impl From<Opening> for FilesAction {
    fn from(opening: Opening) -> Self {
        Self::Open(OpenAction::File(opening))
    }
}

impl From<LeftoverAction> for FilesAction {
    fn from(action: LeftoverAction) -> Self {
        Self::Leftover(action)
    }
}

impl From<DiskAction> for FilesAction {
    fn from(action: DiskAction) -> Self {
        Self::Disk(action)
    }
}

impl From<OpenAction> for FilesAction {
    fn from(action: OpenAction) -> Self {
        Self::Open(action)
    }
}

impl From<RecoveryAction> for FilesAction {
    fn from(action: RecoveryAction) -> Self {
        Self::Recovery(action)
    }
}

impl From<SaveAction> for FilesAction {
    fn from(action: SaveAction) -> Self {
        Self::Save(action)
    }
}

impl From<TreeAction> for FilesAction {
    fn from(action: TreeAction) -> Self {
        Self::Tree(action)
    }
}
