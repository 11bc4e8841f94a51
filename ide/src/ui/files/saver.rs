//! Saving, closing and quitting, and the questions that keep them from losing work.
//!
//! The user goes on typing while a file is written, so a save is of the state that the text had
//! when it was asked for.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::organizer::{is_open_name, with_extension};
use crate::editor::{Dialect, StateId, Text};
use crate::ui::actions::{
    Action, Actions, EditorAction, Entry, Origin, Picker, Prompt, Question, SaveAction,
    SettingsAction,
};
use crate::ui::jobs::{FilesPart, Jobs, Owner, Worker};
use crate::ui::model::Model;
use crate::ui::model::editor::{Buffer, Editor, dialect_of};
use crate::workspace::tree::{self, TreeError};
use crate::workspace::{self, Encoding, Fingerprint, Project, ReadError, SaveError, TextFile};

pub struct Saver {
    project: Project,
    worker: Worker<Outcome>,
}

/// One file to write.
struct Draft {
    path: PathBuf,
    text: Text,
    state: StateId,
    encoding: Encoding,
    guard: Guard,
}

/// What must be true of the disk for a draft to be written.
enum Guard {
    /// The file still holds this, and the edits started from a text with this fingerprint.
    Unchanged(Arc<TextFile>, Fingerprint),
    Overwrite,
    /// The file has just been made, empty, for this text.
    Fresh,
}

enum Failure {
    ChangedOnDisk,
    NotWritten(SaveError),
}

enum Outcome {
    Written {
        saved: Vec<(Draft, TextFile)>,
        failed: Option<(Draft, Failure)>,
        then: Option<Box<Action>>,
    },
    /// An empty file has been made for an open file's text, under a name that the user has typed.
    Named {
        from: PathBuf,
        name: String,
        made: Result<(PathBuf, Option<Dialect>), TreeError>,
    },
    /// The saves that were under way when this was asked for have ended.
    Waited(SaveAction),
}

impl Saver {
    pub fn new(project: Project, jobs: &Jobs) -> Self {
        Self {
            project,
            worker: Worker::new(jobs, Owner::Files(FilesPart::Saver)),
        }
    }

    pub fn apply(&self, action: SaveAction, model: &mut Model, out: &mut Actions) {
        // What is unsaved, and what the disk should hold, is known only when the last save has ended.
        if self.worker.is_busy() {
            self.worker.change("saving", || Outcome::Waited(action));
        } else {
            self.perform(action, model, out);
        }
    }

    pub fn receive(&self, model: &mut Model, out: &mut Actions) {
        match self.worker.take() {
            Some(Outcome::Written {
                saved,
                failed,
                then,
            }) => {
                if !saved.is_empty() {
                    model.editor.count_save();
                }
                for (Draft { path, state, .. }, file) in saved {
                    model
                        .editor
                        .update_file(&path, |buffer| buffer.mark_saved(state, file));
                    out.inform(format!("saved {}", self.project.name_of(&path)));
                    out.push(SettingsAction::Saved(path));
                }
                match failed {
                    Some((draft, failure)) => {
                        out.push(self.question_about(draft, failure, &model.editor))
                    }
                    None => out.push(then.map(|then| *then)),
                }
            }
            Some(Outcome::Named {
                from,
                made: Ok((path, dialect)),
                ..
            }) => {
                model.editor.rename(&from, &path, dialect);
                let draft = draft_of(&path, &mut model.editor).map(|draft| Draft {
                    guard: Guard::Fresh,
                    ..draft
                });
                self.write(Vec::from_iter(draft), None, true);
            }
            Some(Outcome::Named {
                from,
                name,
                made: Err(why),
            }) => out.push(name_prompt(from).objecting(name, why)),
            Some(Outcome::Waited(action)) => self.perform(action, model, out),
            None => {}
        }
    }

    fn perform(&self, action: SaveAction, model: &mut Model, out: &mut Actions) {
        // A key that follows the save of a paused program's source is meant for the mended program.
        let is_awaited = model.runner.is_paused();
        let editor = &mut model.editor;
        match action {
            SaveAction::Files { paths, then } => self.write(
                paths
                    .iter()
                    .filter_map(|path| draft_of(path, editor))
                    .collect(),
                then,
                is_awaited,
            ),
            SaveAction::All { then } => self.perform(
                SaveAction::Files {
                    paths: unsaved_files(editor),
                    then,
                },
                model,
                out,
            ),
            SaveAction::InEncoding {
                path,
                encoding,
                overwrites,
            } => {
                let draft = draft_of(&path, editor).map(|draft| Draft {
                    encoding,
                    guard: if overwrites {
                        Guard::Overwrite
                    } else {
                        draft.guard
                    },
                    ..draft
                });
                self.write(Vec::from_iter(draft), None, is_awaited);
            }
            SaveAction::PickEncoding(path) => out.push(
                editor
                    .file(&path)
                    .map(|buffer| encoding_picker(&path, buffer.saved().encoding)),
            ),
            SaveAction::AskForName(path) => {
                out.push(name_prompt(path.clone()).starting_with(self.project.name_of(&path)))
            }
            SaveAction::As(from, typed) => {
                let name = with_extension(&typed, from.extension().and_then(OsStr::to_str));
                if is_open_name(&name, &self.project, editor) {
                    return out.push(name_prompt(from).objecting(typed, TreeError::Exists));
                }
                let project = self.project.clone();
                self.worker.change("saving", move || {
                    let made = tree::create_file(project.root(), &name)
                        .map(|path| (path.clone(), dialect_of(&project, &path)));
                    Outcome::Named {
                        from,
                        name: typed,
                        made,
                    }
                });
            }
            SaveAction::Close(origin) => out.push(self.close(origin, editor)),
            SaveAction::Quit => out.push(self.quit(editor)),
        }
    }

    /// Writes the drafts in order, up to the first that fails. Input waits if something is to follow.
    fn write(&self, drafts: Vec<Draft>, then: Option<Box<Action>>, is_awaited: bool) {
        let is_awaited = is_awaited || then.is_some();
        let work = move || {
            let mut saved = Vec::new();
            for draft in drafts {
                match draft.write() {
                    Ok(file) => saved.push((draft, file)),
                    Err(failure) => {
                        return Outcome::Written {
                            saved,
                            failed: Some((draft, failure)),
                            then,
                        };
                    }
                }
            }
            Outcome::Written {
                saved,
                failed: None,
                then,
            }
        };
        if is_awaited {
            self.worker.change("saving", work)
        } else {
            self.worker.change_in_background(work)
        }
    }

    fn close(&self, origin: Origin, editor: &Editor) -> Action {
        let unsaved = editor
            .buffer_of(&origin)
            .filter(|buffer| buffer.is_unsaved());
        let close = || EditorAction::Close(origin.clone());
        let Some(path) = unsaved.and_then(Buffer::path) else {
            return close().into();
        };
        let save = SaveAction::Files {
            paths: vec![path.into()],
            then: Some(Box::new(close().into())),
        };
        Question::new(
            "Close",
            format!("{} is not saved.", self.project.name_of(path)),
        )
        .choice("Save", save)
        .choice("Discard", close())
        .cancel()
        .into()
    }

    fn quit(&self, editor: &Editor) -> Action {
        let names = Vec::from_iter(
            unsaved_files(editor)
                .iter()
                .map(|path| self.project.name_of(path)),
        );
        if names.is_empty() {
            return Action::Exit;
        }
        // If the user has stopped waiting and typed on, quitting asks again.
        let save = SaveAction::All {
            then: Some(Box::new(SaveAction::Quit.into())),
        };
        Question::new("Quit", format!("Not saved: {}.", names.join(", ")))
            .choice("Save all", save)
            .choice("Discard", Action::Exit)
            .cancel()
            .into()
    }

    fn question_about(
        &self,
        Draft {
            path,
            text,
            encoding,
            ..
        }: Draft,
        failure: Failure,
        editor: &Editor,
    ) -> Question {
        let name = self.project.name_of(&path);
        let is_typing = editor
            .file(&path)
            .is_some_and(|buffer| !buffer.document().text().is_clone_of(&text));
        let question = match failure {
            Failure::ChangedOnDisk => {
                let message = format!(
                    "Another program has changed {name}. Saving will overwrite what it wrote."
                );
                Question::new("Changed on disk", message).cancel().choice(
                    "Overwrite",
                    SaveAction::InEncoding {
                        path,
                        encoding,
                        overwrites: true,
                    },
                )
            }
            Failure::NotWritten(error) => {
                let question =
                    Question::new("Not saved", format!("Cannot save {name}: {error}.")).cancel();
                match error {
                    SaveError::Encoding(_) | SaveError::Unreadable(_)
                        if encoding.is_legacy() || encoding.is_wide() =>
                    {
                        let encoding = encoding.changed_to(Encoding::default());
                        question.choice(
                            "Save in UTF-8",
                            SaveAction::InEncoding {
                                path,
                                encoding,
                                overwrites: false,
                            },
                        )
                    }
                    _ => question.choice("Save as…", SaveAction::AskForName(path)),
                }
            }
        };
        if is_typing {
            question.aside()
        } else {
            question
        }
    }
}

impl Draft {
    fn write(&self) -> Result<TextFile, Failure> {
        if let Guard::Unchanged(saved, basis) = &self.guard {
            let is_as_expected =
                saved.is_stored_at(&self.path) && *basis == Fingerprint::of(&saved.text);
            let holds_nothing = || {
                matches!(
                    TextFile::read_ordinary(&self.path),
                    Err(ReadError::Io(_) | ReadError::NotAFile)
                )
            };
            if !is_as_expected && !holds_nothing() {
                return Err(Failure::ChangedOnDisk);
            }
        }
        let file = TextFile {
            text: self.text.to_string(),
            encoding: self.encoding,
        };
        if let Err(error) = workspace::save(&self.path, &file) {
            // An empty file would pass for another program's change.
            if matches!(self.guard, Guard::Fresh) {
                std::fs::remove_file(&self.path).ok();
            }
            return Err(Failure::NotWritten(error));
        }
        Ok(file)
    }
}

fn draft_of(path: &Path, editor: &mut Editor) -> Option<Draft> {
    editor.update_file(path, |buffer| Draft {
        path: path.into(),
        text: buffer.document().text().clone(),
        state: buffer.document_mut().checkpoint(),
        encoding: buffer.saved().encoding,
        guard: Guard::Unchanged(buffer.saved().clone(), buffer.basis()),
    })
}

fn unsaved_files(editor: &Editor) -> Vec<PathBuf> {
    editor
        .buffers()
        .filter(|buffer| buffer.is_unsaved())
        .filter_map(Buffer::path)
        .map(Path::to_owned)
        .collect()
}

fn name_prompt(path: PathBuf) -> Prompt {
    Prompt::new("Save as", "path", move |name| {
        Ok(SaveAction::As(path.clone(), name.into()).into())
    })
}

fn encoding_picker(path: &Path, present: Encoding) -> Picker {
    let entry = |choice: Encoding| {
        let save = SaveAction::InEncoding {
            path: path.into(),
            encoding: present.changed_to(choice),
            overwrites: false,
        };
        Entry::new(choice.to_string(), "", save)
    };
    Picker::new("Save in", "encoding", Encoding::choices().map(entry))
}
