//! Keeps a copy of every unsaved text, and offers the copies that an earlier IDE has left.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use super::ago;
use crate::editor::{Selection, Text};
use crate::ui::actions::{Action, Actions, Opening, Question, RecoveryAction};
use crate::ui::jobs::{FilesPart, Jobs, Mailbox, Owner, Worker};
use crate::ui::model::editor::{Buffer, Editor, LoadedFile};
use crate::workspace::{Draft, Encoding, Fingerprint, Keeper, Orphan, Project, TextFile};

const MOST_NAMED: usize = 6;

pub struct Recovery {
    project: Project,
    folder: PathBuf,
    keeper: Keeper,
    /// What the keeper was last given for each file.
    kept: BTreeMap<PathBuf, Kept>,
    /// The copies that the user is being asked about. No other IDE is offered them meanwhile.
    offered: Vec<Orphan>,
    worker: Worker<Outcome>,
    /// Gets the cause when copies cannot be written.
    failures: Mailbox<String>,
}

struct Kept {
    text: Text,
    encoding: Encoding,
    basis: Fingerprint,
}

enum Outcome {
    /// The copies that are left over, each with a line about it, and what is wrong with any other.
    Found {
        copies: Vec<(Orphan, String)>,
        trouble: Option<String>,
        is_asked_for: bool,
    },
    /// Each copy comes with what its file holds, and with whether there is such a file.
    Read(Vec<(Orphan, LoadedFile, bool)>),
    Discarded,
}

impl Recovery {
    /// Keeps the copies in `folder`, and looks there for those that are left over.
    pub fn start(project: Project, folder: PathBuf, jobs: &Jobs) -> Self {
        let failures = Mailbox::new(jobs, Owner::Files(FilesPart::Recovery));
        let recovery = Self {
            project,
            keeper: Keeper::start(folder.clone(), failures.sender()),
            folder,
            kept: BTreeMap::new(),
            offered: Vec::new(),
            worker: Worker::new(jobs, Owner::Files(FilesPart::Recovery)),
            failures,
        };
        recovery.look_for_copies(false);
        recovery
    }

    pub fn apply(&mut self, action: RecoveryAction) {
        let offered = std::mem::take(&mut self.offered);
        let project = self.project.clone();
        match action {
            RecoveryAction::Offer => self.look_for_copies(true),
            RecoveryAction::Restore => self.worker.change("restoring", move || {
                Outcome::Read(
                    offered
                        .into_iter()
                        .rev()
                        .map(|copy| read_file_of(copy, &project))
                        .collect(),
                )
            }),
            RecoveryAction::Postpone => {}
            RecoveryAction::Discard => self.worker.change_in_background(|| {
                offered.into_iter().for_each(Orphan::discard);
                Outcome::Discarded
            }),
        }
    }

    pub fn receive(&mut self, editor: &mut Editor, out: &mut Actions) {
        match self.worker.take() {
            Some(Outcome::Found {
                copies,
                trouble,
                is_asked_for,
            }) => {
                match trouble {
                    Some(trouble) => {
                        out.show_error(format!("a copy of unsaved work cannot be read: {trouble}"))
                    }
                    None if is_asked_for && copies.is_empty() => {
                        out.inform("no unsaved work is left over in this project")
                    }
                    None => {}
                }
                let (offered, lines) = copies.into_iter().unzip();
                self.offered = offered;
                out.push(question(lines));
            }
            Some(Outcome::Read(copies)) => {
                for (copy, loaded, exists) in copies {
                    self.restore(copy, loaded, exists, editor, out);
                }
            }
            Some(Outcome::Discarded) | None => {}
        }
    }

    pub fn receive_failure(&self, out: &mut Actions) {
        let warning = |cause| {
            Question::notice(
                "No recovery copy",
                format!("Unsaved work would not survive a crash: {cause}."),
            )
            .aside()
        };
        out.push(self.failures.take().map(warning));
    }

    /// Has copies kept of exactly the unsaved texts among `buffers`.
    pub fn keep<'a>(&mut self, buffers: impl Iterator<Item = &'a Buffer>) {
        let mut former = std::mem::take(&mut self.kept);
        for (path, buffer) in buffers
            .filter(|buffer| buffer.is_unsaved())
            .filter_map(|buffer| Some((buffer.path()?, buffer)))
        {
            let new = Kept::of(buffer);
            if !former.remove(path).is_some_and(|old| old.is_same_as(&new)) {
                let project = self.project.root().into();
                self.keeper.keep(Draft {
                    project,
                    path: path.into(),
                    encoding: new.encoding,
                    basis: new.basis,
                    text: new.text.clone(),
                });
            }
            self.kept.insert(path.into(), new);
        }
        for path in former.into_keys() {
            self.keeper.remove(path);
        }
    }

    /// Returns when the copies are written.
    pub fn flush(&self) {
        self.keeper.flush();
    }

    fn look_for_copies(&self, is_asked_for: bool) {
        let project = self.project.clone();
        let folder = self.folder.clone();
        self.worker.read("looking for unsaved work", move || {
            let (orphans, trouble) = Keeper::orphans(&folder, project.root());
            // A file's older copies wait for the next offer.
            let mut paths = BTreeSet::new();
            let newest = orphans
                .into_iter()
                .filter(|copy| paths.insert(copy.path.clone()));
            Outcome::Found {
                copies: newest.filter_map(|copy| describe(copy, &project)).collect(),
                trouble,
                is_asked_for,
            }
        });
    }

    /// Makes a copy's text an edit of what the file now holds.
    fn restore(
        &mut self,
        copy: Orphan,
        loaded: LoadedFile,
        exists: bool,
        editor: &mut Editor,
        out: &mut Actions,
    ) {
        let path = copy.path.clone();
        let on_disk = exists.then(|| loaded.file.clone());
        let first_change = loaded
            .file
            .text
            .bytes()
            .zip(copy.content.text.bytes())
            .take_while(|(old, new)| old == new)
            .count();
        if editor.file(&path).is_none() {
            editor.open(Buffer::of_file(loaded));
        }
        let kept = editor.update_file(&path, |buffer| {
            buffer.recover(on_disk, &copy.content, copy.basis);
            Kept::of(buffer)
        });
        self.kept.extend(kept.map(|kept| (path.clone(), kept)));
        self.keeper.adopt(copy);
        out.push(
            Opening::shown(path).then(Action::edit(move |document, view| {
                view.select(document, Selection::at(first_change))
            })),
        );
        out.inform("restored, and not saved yet; undo shows the file's text");
    }
}

impl Kept {
    fn of(buffer: &Buffer) -> Self {
        Self {
            text: buffer.document().text().clone(),
            encoding: buffer.saved().encoding,
            basis: buffer.basis(),
        }
    }

    fn is_same_as(&self, other: &Self) -> bool {
        self.text.is_clone_of(&other.text)
            && self.encoding == other.encoding
            && self.basis == other.basis
    }
}

/// A copy with a line about it. One that its file holds anyway is discarded.
fn describe(copy: Orphan, project: &Project) -> Option<(Orphan, String)> {
    if copy.content.is_stored_at(&copy.path) {
        copy.discard();
        return None;
    }
    let remark = match TextFile::read_as(&copy.path, copy.content.encoding) {
        Ok(file) if Fingerprint::of(&file.text) == copy.basis => "",
        Err(cause) if cause.is_missing() => "; the file is gone",
        _ => "; the file has changed since",
    };
    let line = format!(
        "{}, {}{remark}",
        project.name_of(&copy.path),
        ago(copy.written)
    );
    Some((copy, line))
}

/// A file that has not changed is read in the encoding of its copy, which the user may have chosen.
fn read_file_of(copy: Orphan, project: &Project) -> (Orphan, LoadedFile, bool) {
    let path = &copy.path;
    let unchanged = TextFile::read_as(path, copy.content.encoding)
        .ok()
        .filter(|file| Fingerprint::of(&file.text) == copy.basis);
    let file = unchanged.or_else(|| TextFile::read_ordinary(path).ok());
    let exists = file.is_some();
    let loaded = LoadedFile::with_content(project, path, file.unwrap_or_default());
    (copy, loaded, exists)
}

fn question(mut lines: Vec<String>) -> Option<Question> {
    if lines.is_empty() {
        return None;
    }
    if lines.len() > MOST_NAMED {
        let rest = lines.split_off(MOST_NAMED - 1);
        lines.push(format!("and {} more", rest.len()));
    }
    let message = format!(
        "solide ended before these were saved:\n\n{}\n\nRestoring puts the text in the editor and changes no file.",
        lines.join("\n")
    );
    let question = Question::new("Unsaved work", message)
        .late()
        .on_escape(RecoveryAction::Postpone);
    Some(
        question
            .choice("Restore", RecoveryAction::Restore)
            .choice("Later", RecoveryAction::Postpone)
            .choice("Discard", RecoveryAction::Discard),
    )
}
