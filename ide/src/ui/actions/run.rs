//! The actions that start, move, question and change the program.

use std::path::PathBuf;
use std::sync::Arc;

use solide_debugger::{Command, Focus, Motion, Place, Request};
use solide_engine::vm::{Activation, TaskId};

use super::{Prompt, Site};
use crate::testing::Test;

pub enum RunAction {
    /// Starts the program that the editor shows.
    Start(Start),
    /// Starts a test under the debugger. Unless it `has_error` or a breakpoint, it pauses at once.
    DebugTest {
        test: Test,
        has_error: bool,
    },
    Restart,
    /// Opens an image, after asking if a run would have to end for it.
    OpenImage(PathBuf),
    ReadImage(PathBuf),
    /// Gives a run that has just been set up its first move.
    Begin(Command),
    Resume(Motion),
    /// Goes back by the mirror of a motion.
    Reverse(Motion),
    /// Goes on, or starts the program, up to a line.
    RunTo(Site),
    /// Goes to the last step at or before a time of the timeline.
    GoToTime(u64),
    /// Moves along the timeline by so many twentieths.
    Slide(i64),
    /// Pauses, or cancels an evaluation or a way back.
    Pause,
    Stop,
    /// Lets go of a finished run.
    DiscardObjects,
    /// Brings back the panes that show objects, after the end.
    ShowObjects,
    /// Brings forward the pane that lists the watches: with their values, if there are any.
    ShowWatches,
    ToggleLibrary,
    Input(String),
    EndInput,
    /// Lists where the input of runs can come from.
    PickInput,
    ChooseInput(InputSource),
    Look(Box<dyn FnOnce(&mut Focus) + Send>),
    /// Chooses a task, and an activation of it whether or not that is listed.
    ChooseTask(TaskId, Option<Activation>),
    /// Sends a request that needs no text.
    Request(Request),
    /// Sends the request of a form, with the text that was typed in it.
    Submit(Form, String),
    /// Runs an entry of the console's prompt.
    Enter(String),
    /// Sends the last request again, with leave to discard the future.
    Consent,
    /// Gives the program the editor's text, if that is not the one it has.
    Mend,
    /// Inserts the method that the program lacks, with the cursor in its body.
    CreateMethod,
    /// Shows a place of the program in the editor, and gives that the keys.
    ShowPlace(Place),
    /// Shows a place of the profile, whose run may be over.
    ShowProfiledPlace(Place),
    /// Marks where the chosen activation is. Only if it `may_read` does a closed file get a tab.
    ShowExecution {
        may_read: bool,
    },
}

/// How a program starts.
#[derive(Clone)]
pub enum Start {
    /// It heeds no breakpoints until it pauses.
    Plain,
    /// Like a plain run, with the profiler.
    Profiled,
    Debugged(Motion),
    /// It runs up to a line, or an earlier breakpoint.
    To(Site),
}

/// Where the runs of the editor's program get their input.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum InputSource {
    /// The file that solide.ron names, or else the console.
    #[default]
    Usual,
    /// What the run before was given, and then the console.
    PreviousRun,
    /// What is piped to the IDE.
    Piped,
    File(PathBuf),
}

/// Asks for the text of a request.
#[derive(Clone)]
pub struct Form {
    pub title: String,
    /// Says what to type.
    pub note: String,
    /// The kind of text. Forms of one kind share a history.
    pub history: &'static str,
    pub request: Arc<dyn Fn(String) -> Request + Send + Sync>,
}

impl Form {
    pub fn prompt(self) -> Prompt {
        let title = self.title.clone();
        let note = self.note.clone();
        let history = self.history;
        let submit = move |text: &str| {
            Ok(RunAction::Submit(self.clone(), Prompt::require(text)?.into()).into())
        };
        Prompt::new(title, history, submit).with_note(note)
    }
}
