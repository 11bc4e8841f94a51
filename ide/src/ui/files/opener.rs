//! Gives files their tabs: a named one, the project's entry, or those that were open last time.

use std::path::{Path, PathBuf};

use crate::background;
use crate::ui::actions::{
    Action, Actions, DiskAction, EditorAction, Entry, Notice, OpenAction, Opening, Origin, PaneId,
    Picker, Question, RunAction,
};
use crate::ui::jobs::{FilesPart, Jobs, Mailbox, Owner, Worker};
use crate::ui::model::Model;
use crate::ui::model::editor::{Buffer, Editor, LoadedFile};
use crate::workspace::{
    Encoding, Image, Project, ReadError, StoredFile, TextFile, Unsaved, project_files,
};

const MOST_LISTED: usize = 20_000;

pub struct Opener {
    project: Project,
    worker: Worker<Outcome>,
    /// Gets the entry of a large project, for which the first frame does not wait.
    late_entry: Mailbox<Option<LoadedFile>>,
}

enum Outcome {
    Read(Opening, Result<LoadedFile, ReadError>),
    Entry(Option<LoadedFile>),
    /// The files that were open last time, as far as they can still be read.
    Reopened(Vec<(LoadedFile, StoredFile)>),
    /// All that is left to do is an action.
    Then(Action),
}

impl Opener {
    pub fn new(project: Project, jobs: &Jobs) -> Self {
        Self {
            project,
            worker: Worker::new(jobs, Owner::Files(FilesPart::Opener)),
            late_entry: Mailbox::new(jobs, Owner::Files(FilesPart::Opener)),
        }
    }

    /// Opens the files that were open last time. A file that is open now stays in front. If no
    /// file is open after that, it `opens_entry` if asked to.
    pub fn reopen(&self, stored: Vec<StoredFile>, opens_entry: bool) {
        self.read("opening the project", move |project| {
            let read = |stored: StoredFile| {
                Some((
                    LoadedFile::read(project, &project.root().join(&stored.path)).ok()?,
                    stored,
                ))
            };
            let files = Vec::from_iter(stored.into_iter().filter_map(read));
            if files.is_empty() && opens_entry {
                Outcome::Then(OpenAction::Entry.into())
            } else {
                Outcome::Reopened(files)
            }
        });
    }

    pub fn apply(&self, action: OpenAction, editor: &mut Editor, out: &mut Actions) {
        match action {
            OpenAction::File(opening) if editor.file(&opening.path).is_some() => {
                out.push(*opening.then)
            }
            OpenAction::File(opening) => self.read(
                format!("opening {}", self.project.name_of(&opening.path)),
                |project| {
                    if Image::is_at(&opening.path) {
                        return Outcome::Then(RunAction::OpenImage(opening.path).into());
                    }
                    let loaded = LoadedFile::read(project, &opening.path);
                    Outcome::Read(opening, loaded)
                },
            ),
            OpenAction::Pick => self.read("listing the files", |project| {
                Outcome::Then(file_picker(project).into())
            }),
            OpenAction::Entry => {
                let send_late = self.late_entry.sender();
                self.read("opening the project", move |project| {
                    if !project.is_large() {
                        return Outcome::Entry(entry_of(project));
                    }
                    let project = project.clone();
                    background::spawn(move || send_late(entry_of(&project)));
                    Outcome::Then(Action::NOTHING)
                });
            }
            OpenAction::Start(starter, then) => {
                let project = self.project.clone();
                self.worker.change("writing the project", move || {
                    let outcome = match starter.write(project.root()) {
                        Ok(()) => Opening::shown(project.root().join(starter.entry()))
                            .then(*then)
                            .into(),
                        Err(error) => Action::show_error(error.to_string()),
                    };
                    Outcome::Then(DiskAction::Compare(outcome.into()).into())
                });
            }
            OpenAction::PickEncoding(path) => self.read("reading the file", move |project| {
                Outcome::Then(encoding_picker(project, &path))
            }),
            OpenAction::OfferReading(path, file)
                if editor
                    .file(&path)
                    .is_some_and(|buffer| buffer.document().is_modified()) =>
            {
                let message =
                    "Reading the file again replaces your unsaved changes. Undo brings them back.";
                out.push(
                    Question::new("Read again", message)
                        .cancel()
                        .choice("Read again", OpenAction::TakeReading(path, file)),
                );
            }
            OpenAction::OfferReading(path, file) | OpenAction::TakeReading(path, file) => {
                editor.update_file(&path, |buffer| buffer.reload(file));
            }
        }
    }

    pub fn receive(&self, model: &mut Model, out: &mut Actions) {
        match self.worker.take() {
            Some(Outcome::Read(opening, Ok(loaded))) => {
                if model.editor.file(&opening.path).is_none() {
                    model.editor.open(Buffer::of_file(loaded));
                }
                out.push(*opening.then);
            }
            Some(Outcome::Read(
                Opening {
                    otherwise: Some(otherwise),
                    ..
                },
                Err(_),
            )) => out.push(*otherwise),
            Some(Outcome::Read(opening, Err(cause))) => out.show_error(format!(
                "cannot open {}: {cause}",
                self.project.name_of(&opening.path)
            )),
            Some(Outcome::Entry(entry)) => take_entry(entry, model, out),
            Some(Outcome::Reopened(files)) => take_reopened(files, &mut model.editor, out),
            Some(Outcome::Then(action)) => out.push(action),
            None => {}
        }
    }

    pub fn receive_late_entry(&self, model: &mut Model, out: &mut Actions) {
        if let Some(entry) = self.late_entry.take() {
            take_entry(entry, model, out);
        }
    }

    fn read(
        &self,
        label: impl Into<String>,
        work: impl FnOnce(&Project) -> Outcome + Send + 'static,
    ) {
        let project = self.project.clone();
        self.worker.read(label, move || work(&project));
    }
}

/// Opens the entry, or else goes to where a file can be had. Whoever has gone to a file or a pane
/// during the search stays there.
fn take_entry(entry: Option<LoadedFile>, model: &mut Model, out: &mut Actions) {
    match entry {
        _ if model.editor.buffer().is_some() => {}
        Some(entry) => {
            out.push(Notice::FileShown(entry.path.clone()));
            model.editor.open(Buffer::of_file(entry));
        }
        None if model.has_focus(PaneId::EDITOR) && !model.shows_start_screen() => {
            out.focus(PaneId::PROJECT)
        }
        None => {}
    }
}

fn take_reopened(files: Vec<(LoadedFile, StoredFile)>, editor: &mut Editor, out: &mut Actions) {
    let named = editor.buffer().and_then(Buffer::path).map(Path::to_owned);
    let was_in_front = files
        .iter()
        .find(|(_, stored)| stored.is_in_front)
        .or(files.first());
    let Some(front) = named.or(was_in_front.map(|(loaded, _)| loaded.path.clone())) else {
        return;
    };
    for (loaded, stored) in files {
        out.push(EditorAction::Show(Origin::File(loaded.path.clone())));
        out.push(Action::put_cursor(
            stored.line.saturating_sub(1),
            stored.column.saturating_sub(1),
        ));
        // Opened again, the named file takes its old place among the tabs.
        editor.open(Buffer::of_file(loaded));
    }
    out.push(EditorAction::Show(Origin::File(front.clone())));
    out.push(Notice::FileShown(front));
}

fn entry_of(project: &Project) -> Option<LoadedFile> {
    let program = project.program(None, &Unsaved::new()).ok()?;
    LoadedFile::read(project, &program.files.first()?.path).ok()
}

fn file_picker(project: &Project) -> Picker {
    let mut paths: Vec<PathBuf> = project_files(project.root()).take(MOST_LISTED).collect();
    let title = if paths.len() < MOST_LISTED {
        "Open a file".to_owned()
    } else {
        format!("Open a file (of the first {MOST_LISTED})")
    };
    paths.sort();
    Picker::new(
        title,
        "file",
        paths
            .into_iter()
            .map(|path| Entry::new(project.name_of(&path), "", Opening::shown(path))),
    )
}

/// Each encoding that fits is listed with what it makes of the first word that is not ASCII.
fn encoding_picker(project: &Project, path: &Path) -> Action {
    let mut readings = Vec::from_iter(
        Encoding::choices()
            .into_iter()
            .filter_map(|encoding| TextFile::read_as(path, encoding).ok()),
    );
    readings.dedup_by_key(|file| file.encoding.to_string());
    // Almost any bytes pass for UTF-16, so it comes last.
    readings.sort_by_key(|file| file.encoding.is_wide());
    if readings.is_empty() {
        return Action::show_error(format!("{} cannot be read", project.name_of(path)));
    }
    let entry = |file: TextFile| {
        Entry::new(
            file.encoding.to_string(),
            sample(&file.text),
            OpenAction::OfferReading(path.into(), file),
        )
    };
    Picker::new("Read again as", "encoding", readings.into_iter().map(entry)).into()
}

/// A few characters around the first that is not ASCII.
fn sample(text: &str) -> String {
    let Some(first) = text.find(|character: char| !character.is_ascii()) else {
        return String::new();
    };
    let word = text[..first].trim_end_matches(char::is_alphanumeric).len();
    let line = text[word.max(first.saturating_sub(8))..].lines().next();
    line.unwrap_or_default().chars().take(20).collect()
}
