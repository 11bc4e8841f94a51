//! What the panes are told of.

use std::path::PathBuf;

use solide_debugger::{Cell, Path, Piece};

/// Something that has happened. The state that it is about has been changed already.
pub enum Notice {
    /// A file or a folder has come to the user's attention.
    FileShown(PathBuf),
    /// Something in the project's folder may have changed, by the IDE's own doing or by another's.
    DiskChanged {
        is_own_doing: bool,
    },
    /// The program has been checked.
    Checked,
    RunStarted,
    Output(Vec<Piece>),
    /// The IDE has a line of its own for the console.
    Said(Voice, String),
    WaitingForInput,
    /// The program has gone back, so what was said of the moment that it has left no longer holds.
    Rewound,
    /// There is a new inspection, of a new pause or of the same one.
    Inspected {
        is_new_pause: bool,
    },
    RunEnded,
    /// A request has been answered. An entry of the console comes with its value, or its error.
    Replied(Option<Result<String, String>>),
    Profiled,
    /// A task, or an activation that may not be listed, has been chosen.
    TaskChosen,
    /// A request has added a row to the outline.
    RowAdded(Path),
    /// A request has added slots to an object.
    SlotsAdded,
    /// The user has asked for a cell of the open grid.
    CellChosen(Cell),
}

/// Who wrote a piece of the console's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Voice {
    Program,
    /// A line of the program's input.
    Echo,
    /// An entry at the prompt.
    Input,
    /// A breakpoint's message.
    Log,
    Notice,
    Error,
}
