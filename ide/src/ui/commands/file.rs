//! The File menu.

use super::{Global, has_file, has_tab, shown_file};
use crate::os::terminal::has_job_control;
use crate::ui::actions::{
    Action, EditorAction, OpenAction, RecoveryAction, SaveAction, SettingsAction, needs,
};
use crate::ui::model::Model;
use crate::ui::model::editor::Buffer;

pub const COMMANDS: &[Global] = &[
    Global::new("Open a file…", &["Ctrl+P", "Alt+Shift+P"], |_| {
        OpenAction::Pick.into()
    })
    .hint(50, "open"),
    Global::new("Save", &["Ctrl+S"], |model| {
        SaveAction::Files {
            paths: Vec::from_iter(shown_file(model)),
            then: None,
        }
        .into()
    })
    .when(
        |model| model.editor.buffer().is_some_and(Buffer::can_be_saved),
        "a file with unsaved changes",
    )
    .hint(30, "save"),
    Global::new("Save as…", &[], |model| {
        shown_file(model).map(SaveAction::AskForName).into()
    })
    .when(has_file, needs::FILE),
    Global::new("Save all", &[], |_| SaveAction::All { then: None }.into()).when(
        |model| model.editor.buffers().any(Buffer::is_unsaved),
        "a file with unsaved changes",
    ),
    Global::new("Save in an encoding…", &[], |model| {
        shown_file(model).map(SaveAction::PickEncoding).into()
    })
    .when(has_file, needs::FILE),
    Global::new("Read again in an encoding…", &[], |model| {
        shown_file(model).map(OpenAction::PickEncoding).into()
    })
    .when(has_file, needs::FILE),
    Global::new("Recover unsaved work…", &[], |_| {
        RecoveryAction::Offer.into()
    }),
    Global::new("Close the tab", &["Ctrl+W"], close_tab).when(has_tab, needs::TAB),
    Global::new("Settings", &[], |_| {
        SettingsAction::Open(Action::NOTHING.into()).into()
    }),
    Global::new("Suspend", &["Ctrl+Alt+Z"], |_| {
        if has_job_control() {
            Action::Suspend
        } else {
            Action::refuse("solide was not started from a shell that could resume it")
        }
    }),
    Global::new("Quit", &["Ctrl+Q", "Alt+Shift+Q"], |_| {
        SaveAction::Quit.into()
    })
    .hint(34, "quit"),
];

/// A text that another split shows too stays open.
fn close_tab(model: &Model) -> Action {
    if model.editor.is_shown_twice() {
        return EditorAction::CloseSplit.into();
    }
    model
        .editor
        .buffer()
        .map(|buffer| SaveAction::Close(buffer.origin().clone()))
        .into()
}
