//! Notices what other programs do on the disk, and brings the open files in line with it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use crate::ui::actions::{Action, Actions, DiskAction, Notice, Question};
use crate::ui::jobs::{FilesPart, Jobs, Mailbox, Owner, Worker};
use crate::ui::model::Model;
use crate::ui::model::editor::{Buffer, Disk, Editor};
use crate::workspace::{Project, ReadError, Starter, TextFile, Watcher};

pub struct Monitor {
    project: Project,
    worker: Worker<Outcome>,
    /// Gets a message after each burst of changes.
    changes: Mailbox<()>,
    watcher: Option<Arc<Mutex<Watcher>>>,
    /// The folders that the Project pane has unfolded.
    tree_folders: BTreeSet<PathBuf>,
    watched: BTreeSet<PathBuf>,
    /// Whether the watcher has reported a change that the checker does not know of.
    has_heard: bool,
}

enum Outcome {
    Surveyed {
        files: Vec<Finding>,
        is_folder_empty: bool,
        /// Why some folders are not watched.
        unwatched: Option<String>,
        then: Option<Box<Action>>,
    },
    Reloaded(PathBuf, Result<TextFile, ReadError>),
}

/// How the disk compares with what an open file held when it was last read or saved.
struct Finding {
    path: PathBuf,
    saved: Arc<TextFile>,
    /// `None` if the file still holds that.
    other: Option<Result<TextFile, ReadError>>,
}

impl Monitor {
    pub fn new(project: Project, jobs: &Jobs, out: &mut Actions) -> Self {
        let changes = Mailbox::new(jobs, Owner::Files(FilesPart::Monitor));
        let send = changes.sender();
        let watcher = Watcher::new(move || send(())).inspect_err(|error| {
            out.show_error(format!("changes on disk will go unnoticed: {error}"))
        });
        Self {
            project,
            worker: Worker::new(jobs, Owner::Files(FilesPart::Monitor)),
            changes,
            watcher: watcher.ok().map(|watcher| Arc::new(watcher.into())),
            tree_folders: BTreeSet::new(),
            watched: BTreeSet::new(),
            has_heard: false,
        }
    }

    pub fn apply(&mut self, action: DiskAction, editor: &Editor) {
        match action {
            DiskAction::Compare(then) => self
                .worker
                .change("reading the project", self.survey(editor, Some(then))),
            DiskAction::Reload(path) => {
                if let Some(encoding) = editor.file(&path).map(|buffer| buffer.saved().encoding) {
                    self.worker.change("reloading", move || {
                        let file = TextFile::read_again(&path, encoding);
                        Outcome::Reloaded(path, file)
                    });
                }
            }
            DiskAction::WatchTree(folders) => self.tree_folders = folders,
        }
    }

    /// Takes the watcher's word that something has changed.
    pub fn receive_change(&mut self, editor: &Editor) {
        self.has_heard = true;
        self.changes.take();
        self.worker.change_in_background(self.survey(editor, None));
    }

    pub fn receive(&mut self, model: &mut Model, out: &mut Actions) {
        match self.worker.take() {
            Some(Outcome::Surveyed {
                files,
                is_folder_empty,
                unwatched,
                then,
            }) => {
                model.is_folder_empty = is_folder_empty;
                if std::mem::take(&mut self.has_heard)
                    || then.is_some()
                    || files.iter().any(|file| file.other.is_some())
                {
                    model.checker.invalidate();
                }
                out.push(unwatched.map(warning));
                for finding in files {
                    self.follow(finding, &mut model.editor, out);
                }
                out.push(Notice::DiskChanged {
                    is_own_doing: then.is_some(),
                });
                out.push(then.map(|then| *then));
            }
            Some(Outcome::Reloaded(path, Ok(file))) => {
                model
                    .editor
                    .update_file(&path, |buffer| buffer.reload(file));
                out.inform("reloaded; undo brings your text back");
            }
            Some(Outcome::Reloaded(_, Err(cause))) => {
                out.show_error(format!("cannot reload: {cause}"))
            }
            None => {}
        }
    }

    /// Watches the folders that show in the tree, and those of the open and the checked files.
    pub fn keep_up_with(&mut self, model: &Model) {
        let files = model
            .editor
            .buffers()
            .flat_map(Buffer::watched_paths)
            .chain(model.checker.files());
        let folders = BTreeSet::from_iter(
            files
                .filter_map(Path::parent)
                .chain(self.tree_folders.iter().map(PathBuf::as_path))
                .chain([self.project.root()]),
        );
        if folders
            .iter()
            .copied()
            .eq(self.watched.iter().map(PathBuf::as_path))
        {
            return;
        }
        self.watched = folders.into_iter().map(Path::to_owned).collect();
        // A folder may have changed between its reading and the start of its watch.
        self.worker
            .change_in_background(self.survey(&model.editor, None));
    }

    pub fn watched(&self) -> &BTreeSet<PathBuf> {
        &self.watched
    }

    /// The job that watches the folders anew, and tells why it cannot.
    fn renewal(&self) -> impl FnOnce() -> Option<String> + Send + use<> {
        let watcher = self.watcher.clone();
        let folders = self.watched.clone();
        move || {
            let watcher = watcher?;
            let mut watcher = watcher.lock().unwrap_or_else(PoisonError::into_inner);
            watcher.watch(&folders).err().map(|error| error.to_string())
        }
    }

    /// The job that compares every open file with the disk. It goes in line with the saves, so that
    /// it sees none half done.
    fn survey(
        &self,
        editor: &Editor,
        then: Option<Box<Action>>,
    ) -> impl FnOnce() -> Outcome + Send + use<> {
        let open = Vec::from_iter(
            editor
                .buffers()
                .filter_map(|buffer| Some((buffer.path()?.to_owned(), buffer.saved().clone()))),
        );
        let root = self.project.root().to_owned();
        let watch = self.renewal();
        move || {
            // A folder may have been deleted or renamed, and made anew.
            let unwatched = watch();
            let compare = |(path, saved): (PathBuf, Arc<TextFile>)| {
                let other = (!saved.is_stored_at(&path))
                    .then(|| TextFile::read_again(&path, saved.encoding));
                Finding { path, saved, other }
            };
            Outcome::Surveyed {
                files: open.into_iter().map(compare).collect(),
                is_folder_empty: Starter::fits(&root),
                unwatched,
                then,
            }
        }
    }

    /// A file without changes of the user's is reloaded, and for one with changes the user is asked.
    fn follow(
        &self,
        Finding { path, saved, other }: Finding,
        editor: &mut Editor,
        out: &mut Actions,
    ) {
        if editor
            .file(&path)
            .is_some_and(|buffer| !Arc::ptr_eq(buffer.saved(), &saved))
        {
            // The file has been saved or reloaded meanwhile, so the finding says nothing.
            return self.worker.change_in_background(self.survey(editor, None));
        }
        let name = self.project.name_of(&path);
        editor.update_file(&path, |buffer| match other {
            None => {
                buffer.set_disk(Disk::Same);
            }
            Some(Ok(file))
                if !buffer.document().is_modified() || buffer.document().text().is(&file.text) =>
            {
                buffer.reload(file);
                out.inform(format!("{name} changed on disk and was reloaded"));
            }
            Some(Ok(_)) => {
                if buffer.set_disk(Disk::Changed) {
                    let question = Question::new(
                        "Changed on disk",
                        format!("Another program has changed {name}, and so have you."),
                    );
                    out.push(Question {
                        changed_file: Some(path.clone()),
                        ..question
                            .aside()
                            .choice("Keep mine", Action::NOTHING)
                            .choice("Reload", DiskAction::Reload(path.clone()))
                    });
                }
            }
            Some(Err(cause)) => {
                if buffer.set_disk(Disk::Missing) {
                    out.show_error(format!("{name} can no longer be read: {cause}"));
                }
            }
        });
    }
}

fn warning(why: String) -> Action {
    Action::show_error(format!("changes on disk may go unnoticed: {why}"))
}
