//! Making, renaming and deleting files and folders, and bringing deleted ones back.

use std::ffi::OsStr;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use solide_engine::Language;

use super::ago;
use crate::editor::Dialect;
use crate::ui::actions::{
    Action, Actions, DiskAction, Entry, Notice, Opening, Picker, Prompt, Question, TreeAction,
};
use crate::ui::jobs::{FilesPart, Jobs, Owner, Worker};
use crate::ui::model::Model;
use crate::ui::model::editor::{Editor, dialect_of};
use crate::workspace::tree::{self, TreeError};
use crate::workspace::{Project, Starter, Trash, Trashed, cause};

pub struct Organizer {
    project: Project,
    /// `None` if the user has no home.
    trash: Option<Trash>,
    worker: Worker<Outcome>,
}

enum Outcome {
    Renamed {
        from: PathBuf,
        to: PathBuf,
        dialect: Option<Dialect>,
    },
    /// A file or a folder is gone, with what is to be said after its name.
    Deleted(PathBuf, &'static str),
    /// All that is left to do is an action.
    Then(Action),
}

impl Organizer {
    pub fn new(project: Project, trash: Option<Trash>, jobs: &Jobs) -> Self {
        Self {
            project,
            trash,
            worker: Worker::new(jobs, Owner::Files(FilesPart::Organizer)),
        }
    }

    pub fn apply(&self, action: TreeAction, model: &Model, out: &mut Actions) {
        let is_open = |name: &str| is_open_name(name, &self.project, &model.editor);
        match action {
            TreeAction::AskForFile(folder) => {
                out.push(file_prompt(usual_extension(model)).starting_with(folder))
            }
            TreeAction::AskForFolder(folder) => out.push(folder_prompt().starting_with(folder)),
            TreeAction::AskToRename(path) => out.push(
                rename_prompt(&path, &self.project).starting_with(self.project.name_of(&path)),
            ),
            TreeAction::AskToDelete(path) if self.trash.is_none() => out.push(
                destruction_question(path, &self.project, "there is no home folder"),
            ),
            TreeAction::AskToDelete(path) => self.change("looking", |project| {
                Outcome::Then(deletion_question(path, project).into())
            }),
            TreeAction::CreateFile(typed) => {
                let extension = usual_extension(model);
                let name = with_extension(&typed, extension.as_deref());
                let is_open = is_open(&name);
                self.change("making the file", move |project| {
                    Outcome::Then(
                        match if is_open {
                            Err(TreeError::Exists)
                        } else {
                            tree::create_file(project.root(), &name)
                        } {
                            Ok(path) => after_change(Opening::shown(path)),
                            Err(why) => file_prompt(extension).objecting(typed, why).into(),
                        },
                    )
                });
            }
            TreeAction::CreateFolder(name) => self.change("making the folder", |project| {
                Outcome::Then(match tree::create_folder(project.root(), &name) {
                    Ok(path) => after_change(Notice::FileShown(path)),
                    Err(why) => folder_prompt().objecting(name, why).into(),
                })
            }),
            TreeAction::Rename(from, name) if name == self.project.name_of(&from) => {}
            TreeAction::Rename(from, name) if is_open(&name) => {
                out.push(rename_prompt(&from, &self.project).objecting(name, TreeError::Exists))
            }
            TreeAction::Rename(from, name) => {
                self.change("renaming", |project| {
                    match tree::rename(project.root(), &from, &name) {
                        Ok(to) => Outcome::Renamed {
                            dialect: dialect_of(project, &to),
                            from,
                            to,
                        },
                        Err(why) => {
                            Outcome::Then(rename_prompt(&from, project).objecting(name, why).into())
                        }
                    }
                })
            }
            TreeAction::MoveToTrash(path) => {
                let Some(trash) = self.trash.clone() else {
                    return;
                };
                self.change("deleting", move |project| match trash.put(&path) {
                    Ok(()) => Outcome::Deleted(path, "; Project, Bring back undoes that"),
                    Err(why) if path.symlink_metadata().is_ok() => {
                        Outcome::Then(destruction_question(path, project, why).into())
                    }
                    Err(why) => not_deleted(&path, project, why),
                });
            }
            TreeAction::Destroy(path) => self.change("deleting", |project| {
                match tree::delete(project.root(), &path) {
                    Ok(()) => Outcome::Deleted(path, ""),
                    Err(why) => not_deleted(&path, project, why),
                }
            }),
            TreeAction::PickTrashed => {
                let trash = self.trash.clone();
                self.change("looking in the trash", move |project| {
                    Outcome::Then(trash_picker(trash, project))
                });
            }
            TreeAction::BringBack(trashed, name) => self.change("bringing it back", |project| {
                Outcome::Then(bring_back(trashed, name, project))
            }),
        }
    }

    pub fn receive(&self, editor: &mut Editor, out: &mut Actions) {
        match self.worker.take() {
            Some(Outcome::Renamed { from, to, dialect }) => {
                editor.rename(&from, &to, dialect);
                out.push(after_change(Notice::FileShown(to)));
            }
            Some(Outcome::Deleted(path, remark)) => {
                editor.forget(&path);
                out.push(after_change(Action::inform(format!(
                    "deleted {}{remark}",
                    self.project.name_of(&path)
                ))));
            }
            Some(Outcome::Then(action)) => out.push(action),
            None => {}
        }
    }

    fn change(&self, label: &str, work: impl FnOnce(&Project) -> Outcome + Send + 'static) {
        let project = self.project.clone();
        self.worker.change(label, move || work(&project));
    }
}

/// Whether something new under a `name` in the project would share it with an open text.
pub(super) fn is_open_name(name: &str, project: &Project, editor: &Editor) -> bool {
    let path = project.root().join(name.trim());
    path != project.root() && editor.has_open_at(&path)
}

/// Has the IDE catch up with the disk, without waiting for the watcher, and then do something.
fn after_change(then: impl Into<Action>) -> Action {
    DiskAction::Compare(Box::new(then.into())).into()
}

/// The extension of the project's sources: that of the open source, or else of the entry.
fn usual_extension(model: &Model) -> Option<String> {
    let is_source = |path: &&Path| {
        Language::of_path(path)
            .is_some_and(|language| !language.stands_alone(path) && !language.is_suite(path))
    };
    let open = model.editor.buffers().filter_map(|buffer| buffer.path());
    let forced = model
        .project
        .forced_language()
        .map(|language| Path::new(Starter::template(language).entry()));
    let mut sources = model
        .editor
        .current_file()
        .into_iter()
        .chain(model.checker.files())
        .chain(open)
        .chain(forced);
    sources
        .find(is_source)?
        .extension()
        .and_then(OsStr::to_str)
        .map(str::to_owned)
}

/// A name without a dot gets `extension`. A final dot asks for none.
pub(super) fn with_extension(typed: &str, extension: Option<&str>) -> String {
    let name = typed.trim();
    let last = name.rsplit('/').next().unwrap_or_default();
    match (last.strip_suffix('.'), extension) {
        (Some(stem), _) if !stem.is_empty() && !stem.contains('.') => name[..name.len() - 1].into(),
        (_, Some(extension)) if !last.is_empty() && !last.contains('.') => {
            format!("{name}.{extension}")
        }
        _ => name.into(),
    }
}

fn file_prompt(extension: Option<String>) -> Prompt {
    let note = extension
        .map(|extension| format!("a bare name gets .{extension}; end it with a dot for none"));
    Prompt::new("New file", "path", |name| {
        Ok(TreeAction::CreateFile(name.into()).into())
    })
    .with_note(note.unwrap_or_default())
}

fn folder_prompt() -> Prompt {
    Prompt::new("New folder", "path", |name| {
        Ok(TreeAction::CreateFolder(name.into()).into())
    })
}

fn rename_prompt(path: &Path, project: &Project) -> Prompt {
    let from = path.to_owned();
    Prompt::new(
        format!("Rename {}", project.name_of(path)),
        "path",
        move |name| Ok(TreeAction::Rename(from.clone(), name.into()).into()),
    )
}

fn deletion_question(path: PathBuf, project: &Project) -> Question {
    let extent = if path.is_dir() && !path.is_symlink() {
        " and everything in it"
    } else {
        ""
    };
    let message = format!(
        "Delete {}{extent}? It can be brought back for {} days.",
        project.name_of(&path),
        Trash::DAYS
    );
    Question::new("Delete", message)
        .cancel()
        .choice("Delete", TreeAction::MoveToTrash(path))
}

/// Its answer takes another letter than the first question's, so that a repeated key does not give it.
fn destruction_question(path: PathBuf, project: &Project, why: impl std::fmt::Display) -> Question {
    let message = format!(
        "{} cannot be moved to the trash: {why}. Remove it for good?",
        project.name_of(&path)
    );
    Question::new("Delete", message)
        .cancel()
        .choice("Remove for good", TreeAction::Destroy(path))
}

fn not_deleted(path: &Path, project: &Project, why: TreeError) -> Outcome {
    Outcome::Then(Action::show_error(format!(
        "cannot delete {}: {why}",
        project.name_of(path)
    )))
}

fn trash_picker(trash: Option<Trash>, project: &Project) -> Action {
    let entry = |trashed: Trashed| {
        Entry::new(
            project.name_of(&trashed.path),
            ago(trashed.deleted),
            TreeAction::BringBack(trashed, None),
        )
    };
    let entries = Vec::from_iter(
        trash
            .iter()
            .flat_map(|trash| trash.within(project.root()))
            .map(entry),
    );
    if entries.is_empty() {
        return Action::inform("nothing that was deleted in this project is kept");
    }
    Picker::new("Bring back", "file", entries).into()
}

/// Brings something back under a new name or else where it was. If that fails, asks for a name.
fn bring_back(trashed: Trashed, name: Option<String>, project: &Project) -> Action {
    let restored = match &name {
        Some(name) => tree::create(project.root(), name, |to| trashed.restore(to))
            .map_err(|why| why.to_string()),
        None => {
            let made = trashed
                .path
                .parent()
                .map_or(Ok(()), std::fs::create_dir_all);
            made.and_then(|()| trashed.restore(&trashed.path))
                .map(|()| trashed.path.clone())
                .map_err(|error| match error.kind() {
                    ErrorKind::AlreadyExists => "something else has that name now".into(),
                    _ => cause(&error),
                })
        }
    };
    match restored {
        Ok(path) => after_change(
            Action::inform(format!("{} is back", project.name_of(&path)))
                .then(Notice::FileShown(path)),
        ),
        Err(why) => {
            let refused = name.unwrap_or_else(|| project.name_of(&trashed.path));
            let submit = move |name: &str| {
                Ok(TreeAction::BringBack(trashed.clone(), Some(name.into())).into())
            };
            Prompt::new("Bring back as", "path", submit)
                .objecting(refused, why)
                .into()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::with_extension;

    #[test]
    fn only_a_bare_name_gets_the_extension() {
        for (typed, name) in [
            (" shapes ", "shapes.sol"),
            ("v1.2/shapes", "v1.2/shapes.sol"),
            ("notes.txt", "notes.txt"),
            (".gitignore", ".gitignore"),
            ("Makefile.", "Makefile"),
            ("lib/", "lib/"),
            ("..", ".."),
            ("", ""),
        ] {
            assert_eq!(with_extension(typed, Some("sol")), name);
        }
        assert_eq!(with_extension("shapes", None), "shapes");
    }
}
