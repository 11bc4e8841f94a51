//! A replacement across files. It is an edit in each file's tab: nothing reaches the disk until the
//! user saves.

use std::ops::Range;
use std::path::{Path, PathBuf};

use super::scan::Found;
use crate::editor::Text;
use crate::ui::actions::Origin;
use crate::ui::model::editor::{Buffer, Editor, LoadedFile};

/// Each file takes a tab and, for its recovery copy, a file descriptor.
const MOST_FILES: usize = 200;

/// Why nothing was replaced.
#[derive(Debug, thiserror::Error)]
pub enum NotReplaced {
    #[error("the search has not ended yet")]
    Unfinished,
    #[error("there are too many matches; narrow the search")]
    TooManyMatches,
    #[error("there is nothing to replace")]
    NoMatches,
    #[error("at most {MOST_FILES} files can be changed at once")]
    TooManyFiles,
    #[error("this text is read-only")]
    ReadOnly,
    #[error("{0} has changed; look at the matches again")]
    Changed(String),
}

/// The edits that are to be made, file by file.
pub struct Plan(Vec<FilePlan>);

struct FilePlan {
    path: PathBuf,
    /// The text that the edits are for.
    before: Text,
    edits: Vec<(Range<usize>, String)>,
}

/// A replacement that has been made, and can be taken back.
pub struct Replacement(Vec<ChangedFile>);

struct ChangedFile {
    path: PathBuf,
    before: Text,
    after: Text,
    was_open: bool,
}

impl Plan {
    /// For the hits that are not skipped.
    pub fn new(found: &Found) -> Result<Self, NotReplaced> {
        let wanted = Vec::from_iter(found.hits.iter().filter(|hit| !hit.is_skipped));
        let by_file = Vec::from_iter(wanted.chunk_by(|a, b| a.text == b.text));
        if found.is_cut {
            return Err(NotReplaced::TooManyMatches);
        } else if by_file.is_empty() {
            return Err(NotReplaced::NoMatches);
        } else if by_file.len() > MOST_FILES {
            return Err(NotReplaced::TooManyFiles);
        }
        let files = by_file.into_iter().map(|hits| {
            let (origin, text) = &found.texts[hits[0].text];
            Ok(FilePlan {
                path: origin.path().ok_or(NotReplaced::ReadOnly)?.into(),
                before: text.clone(),
                edits: hits
                    .iter()
                    .map(|hit| (hit.range.clone(), hit.replacement.clone()))
                    .collect(),
            })
        });
        files.collect::<Result<_, _>>().map(Self)
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        self.0.iter().map(|file| file.path.clone()).collect()
    }

    pub fn edit_count(&self) -> usize {
        self.0.iter().map(|file| file.edits.len()).sum()
    }

    /// Makes all the edits, opening the `closed` files for them. If a file is no longer as it was
    /// searched, it makes none and gives that file's path.
    pub fn carry_out(
        self,
        mut closed: Vec<LoadedFile>,
        editor: &mut Editor,
    ) -> Result<Replacement, PathBuf> {
        let is_unchanged = |plan: &&FilePlan| match editor.file(&plan.path) {
            Some(buffer) => *buffer.document().text() == plan.before,
            None => closed
                .iter()
                .any(|loaded| loaded.path == plan.path && plan.before.is(&loaded.file.text)),
        };
        if let Some(changed) = self.0.iter().find(|plan| !is_unchanged(plan)) {
            return Err(changed.path.clone());
        }
        let changed = self.0.into_iter().filter_map(
            |FilePlan {
                 path,
                 before,
                 edits,
             }| {
                let was_open = !open_if_closed(&path, &mut closed, editor);
                editor.rewrite(&path, edits);
                let after = editor.file(&path)?.document().text().clone();
                Some(ChangedFile {
                    path,
                    before,
                    after,
                    was_open,
                })
            },
        );
        Ok(Replacement(changed.collect()))
    }
}

impl Replacement {
    pub fn paths(&self) -> Vec<PathBuf> {
        self.0.iter().map(|file| file.path.clone()).collect()
    }

    /// Takes the edits back in every file that has not been changed since, saved or not, and
    /// returns the other files.
    pub fn undo(self, mut closed: Vec<LoadedFile>, editor: &mut Editor) -> Vec<PathBuf> {
        let mut changed_since = Vec::new();
        for ChangedFile {
            path,
            before,
            after,
            was_open,
        } in self.0
        {
            let is_borrowed = open_if_closed(&path, &mut closed, editor) || !was_open;
            let is_undone = editor.update_file(&path, |buffer| {
                if *buffer.document().text() == after {
                    buffer.document_mut().go_back_to(&before);
                }
                *buffer.document().text() == before
            });
            if is_borrowed
                && editor
                    .file(&path)
                    .is_some_and(|buffer| !buffer.is_unsaved())
            {
                editor.close(&Origin::File(path.clone()));
            }
            if is_undone != Some(true) {
                changed_since.push(path);
            }
        }
        changed_since
    }
}

/// Tells whether the file had no tab.
fn open_if_closed(path: &Path, closed: &mut Vec<LoadedFile>, editor: &mut Editor) -> bool {
    let is_closed = editor.file(path).is_none();
    if is_closed && let Some(index) = closed.iter().position(|loaded| loaded.path == path) {
        editor.open(Buffer::of_file(closed.swap_remove(index)));
    }
    is_closed
}
