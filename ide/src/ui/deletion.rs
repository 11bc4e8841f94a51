//! Deleting files and folders, and bringing them back.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::app::App;
use super::overlays::{Picker, Prompt, Question};
use super::recovery::ago;
use crate::workspace::{Trash, Trashed, cause};

impl App {
    pub fn ask_to_delete(&mut self) {
        let Some(path) = self.subject() else { return };
        if self.trash.is_none() {
            return self.ask_to_destroy(path, "there is no home folder");
        }
        let name = self.project.name_of(&path);
        let is_folder = path.is_dir() && !path.is_symlink();
        let extent = if is_folder {
            " and everything in it"
        } else {
            ""
        };
        let message = format!(
            "Delete {name}{extent}? It can be brought back for {} days.",
            Trash::DAYS
        );
        self.show(
            Question::new("Delete", message)
                .cancel()
                .choice("Delete", move |app| {
                    match app.trash.as_ref().map(|trash| trash.put(&path)) {
                        Some(Err(error)) if path.symlink_metadata().is_ok() => {
                            app.ask_to_destroy(path, &error.to_string())
                        }
                        Some(Err(error)) => app.complain(format!("cannot delete {name}: {error}")),
                        _ => app.follow_deletion(&path, "; Project, Bring back undoes that"),
                    }
                }),
        );
    }

    pub fn pick_deleted(&mut self) {
        let trashed = self
            .trash
            .iter()
            .flat_map(|trash| trash.within(self.project.root()));
        let entry = |it: Trashed| (self.project.name_of(&it.path), ago(it.deleted), it);
        let entries: Vec<_> = trashed.map(entry).collect();
        if entries.is_empty() {
            return self.inform("nothing that was deleted in this project is kept");
        }
        self.show(Picker::new("Bring back", entries, Self::bring_back));
    }

    fn bring_back(&mut self, trashed: Trashed) {
        let (path, name) = (&trashed.path, self.project.name_of(&trashed.path));
        let made = path.parent().map_or(Ok(()), std::fs::create_dir_all);
        let objection = match made.and_then(|()| trashed.restore(path)) {
            Ok(()) => return self.follow_return(path),
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                "something else has that name now".into()
            }
            Err(error) => cause(&error),
        };
        let prompt = Prompt::new("Bring back as", &name, move |app, name| {
            let path = app.tree.files.make(name, |to| trashed.restore(to))?;
            app.follow_return(&path);
            Ok(())
        });
        self.show(prompt.objecting(objection));
    }

    fn ask_to_destroy(&mut self, path: PathBuf, why: &str) {
        let name = self.project.name_of(&path);
        let message = format!("{name} cannot be moved to the trash: {why}. Remove it for good?");
        // It takes another letter, so that a repeated key does not answer it.
        self.show(Question::new("Delete", message).cancel().choice(
            "Remove for good",
            move |app| match app.tree.files.delete(&path) {
                Ok(()) => app.follow_deletion(&path, ""),
                Err(error) => app.complain(format!("cannot delete {name}: {error}")),
            },
        ));
    }

    fn follow_deletion(&mut self, path: &Path, remark: &str) {
        self.tabs.forget(path);
        self.tree.refresh();
        self.follow_disk();
        self.inform(format!("deleted {}{remark}", self.project.name_of(path)));
    }

    fn follow_return(&mut self, path: &Path) {
        self.tree.reveal(path);
        self.follow_disk();
        self.inform(format!("{} is back", self.project.name_of(path)));
    }
}
