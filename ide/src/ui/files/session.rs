//! Keeps the breakpoints, the watches, the open files and the prompts' histories from one start of
//! the IDE to the next.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use solide_debugger::Trigger;

use crate::editor::{Bias, BreakpointOptions, Text, Transaction};
use crate::ui::actions::{Actions, Origin, Question, Site};
use crate::ui::jobs::{FilesPart, Jobs, Owner, Worker};
use crate::ui::model::Model;
use crate::ui::model::editor::Buffer;
use crate::ui::widgets::Histories;
use crate::workspace::{
    EditorState, Fingerprint, StateFile, StoredBreakpoint, StoredFile, StoredSite, TextFile,
};

pub struct Session {
    file: StateFile,
    /// This IDE's state when it last read or wrote the file. Only the jobs that write it look at this.
    stored: Arc<Mutex<EditorState>>,
    /// What the last write was asked for.
    seen: Option<Summary>,
    worker: Worker<Result<(), String>>,
}

/// All that calls for a write when it changes. A cursor that has moved waits for another change.
#[derive(PartialEq)]
struct Summary {
    breakpoints: u64,
    watches: Vec<String>,
    histories: u64,
    files: Vec<(Origin, Fingerprint)>,
    front: Option<PathBuf>,
}

/// An open file with unsaved changes: its text, and what it held when it was saved.
type Edited = (Text, Arc<TextFile>);

impl Session {
    /// Gives the model the project's state from a folder, and returns the files that were open.
    pub fn restore(
        folder: &Path,
        model: &mut Model,
        jobs: &Jobs,
    ) -> Result<(Self, Vec<StoredFile>), Question> {
        let root = model.project.root().to_owned();
        let file = StateFile::new(folder, &root);
        let stored = file.read().map_err(|error| {
            let message = format!("Breakpoints, watches and open files are not remembered until this file is mended or deleted. {error}");
            Question::notice("Editor state", message)
        })?;
        for StoredBreakpoint { on, options } in stored.breakpoints.iter().cloned() {
            let site = match on {
                StoredSite::Line(path, line) => {
                    Site::Line(Origin::File(root.join(path)), line.saturating_sub(1))
                }
                StoredSite::Listing(title, line) => {
                    Site::Line(Origin::Text(title), line.saturating_sub(1))
                }
                StoredSite::Selector(name) => Site::Other(Trigger::Selector(name)),
            };
            model
                .breakpoints
                .set(&site, Some(options), &mut model.editor);
        }
        model.breakpoints.set_watches(stored.watches.clone());
        model.histories = Histories::new(stored.histories.clone());
        let files = stored.files.clone();
        Ok((
            Self {
                file,
                stored: Arc::new(stored.into()),
                seen: None,
                worker: Worker::new(jobs, Owner::Files(FilesPart::Session)),
            },
            files,
        ))
    }

    /// Has the state written, if more than the cursors has changed.
    pub fn keep_up_with(&mut self, model: &Model) {
        let summary = Some(Summary {
            breakpoints: model.breakpoints.version(&model.editor),
            watches: model.breakpoints.watches().to_vec(),
            histories: model.histories.revision(),
            files: model
                .editor
                .buffers()
                .map(|buffer| (buffer.origin().clone(), buffer.basis()))
                .collect(),
            front: model.editor.current_file().map(Path::to_owned),
        });
        // While a write is under way, the changes gather for the next.
        if self.seen != summary && !self.worker.is_busy() {
            self.seen = summary;
            self.write(model);
        }
    }

    /// Whether the IDE has got as far as having a state of its own to store.
    pub fn has_started(&self) -> bool {
        self.seen.is_some()
    }

    pub fn write(&self, model: &Model) {
        let root = model.project.root().to_owned();
        let breakpoints = model.breakpoints.all(&model.editor);
        let modified = model
            .editor
            .buffers()
            .filter(|buffer| buffer.document().is_modified());
        let edited = modified
            .filter_map(|buffer| {
                Some((
                    buffer.path()?.to_owned(),
                    (buffer.document().text().clone(), buffer.saved().clone()),
                ))
            })
            .collect();
        let watches = model.breakpoints.watches().to_vec();
        let histories = model.histories.all().clone();
        let files = model
            .editor
            .buffers()
            .filter_map(|buffer| stored_file(buffer, model))
            .collect();
        let file = self.file.clone();
        let stored = self.stored.clone();
        self.worker.change_in_background(move || {
            let mut stored = stored.lock().unwrap_or_else(PoisonError::into_inner);
            let mut new = stored.clone();
            new.breakpoints = stored_breakpoints(breakpoints, &edited, &root);
            new.watches = watches;
            new.histories = histories;
            new.files = files;
            if new != *stored {
                file.update(&stored, &new)?;
                *stored = new;
            }
            Ok(())
        });
    }

    pub fn receive(&self, out: &mut Actions) {
        if let Some(Err(error)) = self.worker.take() {
            out.show_error(format!(
                "breakpoints, watches and open files will not be remembered: {error}"
            ));
        }
    }
}

fn stored_file(buffer: &Buffer, model: &Model) -> Option<StoredFile> {
    let path = buffer.path()?;
    let text = buffer.document().text();
    let cursor = model.editor.view_of(buffer.origin())?.cursor();
    Some(StoredFile {
        path: stored_path(path, model.project.root())?,
        line: text.line_of(cursor) + 1,
        column: text.characters_before(cursor) + 1,
        is_in_front: model.editor.current_file() == Some(path),
    })
}

/// Breakpoints are stored on their lines in the saved texts. Those on objects are not stored.
fn stored_breakpoints(
    breakpoints: Vec<(Site, BreakpointOptions)>,
    edited: &BTreeMap<PathBuf, Edited>,
    root: &Path,
) -> Vec<StoredBreakpoint> {
    let mut ways_back = BTreeMap::new();
    let mut saved_line = |path: &PathBuf, line: usize| {
        let Some((path, (text, saved))) = edited.get_key_value(path) else {
            return line;
        };
        let back = ways_back
            .entry(path)
            .or_insert_with(|| Transaction::diff(&text.to_string(), &saved.text));
        saved.text[..back.map(text.line_start(line), Bias::After)]
            .matches('\n')
            .count()
    };
    let store = |(site, options)| {
        let on = match site {
            Site::Line(Origin::File(path), line) => StoredSite::Line(
                stored_path(&path, root)?,
                saved_line(&path, line).saturating_add(1),
            ),
            Site::Line(Origin::Text(title), line) => {
                StoredSite::Listing(title, line.saturating_add(1))
            }
            Site::Other(Trigger::Selector(name)) => StoredSite::Selector(name),
            Site::Other(_) => return None,
        };
        Some(StoredBreakpoint { on, options })
    };
    breakpoints.into_iter().filter_map(store).collect()
}

fn stored_path(path: &Path, root: &Path) -> Option<String> {
    path.strip_prefix(root)
        .unwrap_or(path)
        .to_str()
        .map(str::to_owned)
}
