//! Opening, saving and closing, and the questions that keep them from losing work.

use std::path::{Path, PathBuf};

use solide_engine::Language;

use super::app::{App, Exit};
use super::overlays::{Picker, Prompt, Question};
use super::panes::Pane;
use super::tabs::{Disk, Origin, Tab};
use crate::workspace::{
    self, Encoding, Fingerprint, Image, ReadError, SaveError, TextFile, TreeError,
};

impl App {
    /// Shows a file in the editor and focuses that, or says why not. An image goes to the Outliner.
    pub fn open_file(&mut self, path: &Path) -> bool {
        if self.tabs.file(path).is_none() && Image::is_at(path) {
            self.open_image(path.to_owned());
            return false;
        }
        let outcome = self.try_open_file(path);
        if let Err(cause) = &outcome {
            self.complain(format!(
                "cannot open {}: {cause}",
                self.project.name_of(path)
            ));
        }
        outcome.is_ok()
    }

    pub fn try_open_file(&mut self, path: &Path) -> Result<(), ReadError> {
        let origin = Origin::File(path.to_owned());
        if !self.tabs.activate(&origin) {
            let file = TextFile::read_ordinary(path)?;
            self.tabs
                .open(Tab::new(origin, file, self.language_of(path)));
        }
        self.tree.reveal(path);
        self.layout.focus(Pane::Editor);
        Ok(())
    }

    /// Shows a text that is no file in a read-only tab, and focuses the editor.
    pub fn open_text(&mut self, title: &str, text: &str, language: Option<&'static Language>) {
        let origin = Origin::Text(title.to_owned());
        if !(self.tabs.activate(&origin)
            && self.tabs.active().is_some_and(|tab| tab.saved.text == text))
        {
            let file = TextFile {
                text: text.to_owned(),
                ..TextFile::default()
            };
            self.tabs.open(Tab::new(origin, file, language));
        }
        self.layout.focus(Pane::Editor);
    }

    pub fn pick_file(&mut self) {
        const MOST_LISTED: usize = 20_000;
        let mut paths: Vec<_> = workspace::project_files(self.project.root())
            .take(MOST_LISTED)
            .collect();
        let title = if paths.len() < MOST_LISTED {
            "Open a file".to_owned()
        } else {
            format!("Open a file (of the first {MOST_LISTED})")
        };
        paths.sort();
        let entries = paths
            .into_iter()
            .map(|path| (self.project.name_of(&path), String::new(), path));
        self.show(Picker::new(
            title,
            entries.collect(),
            |app, path: PathBuf| {
                app.open_file(&path);
            },
        ));
    }

    /// Saves an open file, and tells whether it did. If not, the user is told or asked.
    pub fn save(&mut self, path: &Path) -> bool {
        let encoding = self.tabs.file(path).map(|tab| tab.saved.encoding);
        encoding.is_some_and(|encoding| self.save_in(path, encoding))
    }

    /// Likewise, in a given encoding.
    pub fn save_in(&mut self, path: &Path, encoding: Encoding) -> bool {
        let Some(tab) = self.tabs.file(path) else {
            return false;
        };
        let is_safe = tab.saved.is_stored_at(path) && tab.basis == Fingerprint::of(&tab.saved.text)
            || matches!(
                TextFile::read_ordinary(path),
                Err(ReadError::Io(_) | ReadError::NotAFile)
            );
        if is_safe {
            return self.write(path, encoding);
        }
        let (name, path) = (self.project.name_of(path), path.to_owned());
        let message =
            format!("Another program has changed {name}. Saving will overwrite what it wrote.");
        self.show(Question::new("Changed on disk", message).cancel().choice(
            "Overwrite",
            move |app| {
                app.write(&path, encoding);
            },
        ));
        false
    }

    /// Saves every unsaved file, stopping at the first that fails.
    pub fn save_all(&mut self) -> bool {
        self.unsaved_files().iter().all(|path| self.save(path))
    }

    /// Asks for a new name for an open file's text. The file under the old name stays as it is.
    pub fn save_as(&mut self, path: PathBuf) {
        let name = self.project.name_of(&path);
        self.show(Prompt::new("Save as", &name, move |app, name| {
            app.refuse_open_name(name)?;
            let new = app.tree.files.create_file(name)?;
            app.follow_rename(&path, &new);
            let encoding = app.tabs.file(&new).map(|tab| tab.saved.encoding);
            if !app.write(&new, encoding.unwrap_or_default()) {
                // An empty file would pass for another program's change.
                let _ = std::fs::remove_file(new);
            }
            Ok(())
        }));
    }

    pub fn close_tab(&mut self, origin: Origin) {
        let unsaved = origin
            .path()
            .filter(|path| self.tabs.file(path).is_some_and(Tab::is_unsaved));
        let Some(path) = unsaved.map(Path::to_owned) else {
            return self.tabs.close(&origin);
        };
        let message = format!("{} is not saved.", self.project.name_of(&path));
        let question = Question::new("Close", message)
            .choice("Save", move |app| {
                if app.save(&path) {
                    app.tabs.close(&Origin::File(path));
                }
            })
            .choice("Discard", move |app| app.tabs.close(&origin));
        self.show(question.cancel());
    }

    pub fn quit(&mut self) {
        let names: Vec<_> = self
            .unsaved_files()
            .iter()
            .map(|path| self.project.name_of(path))
            .collect();
        if names.is_empty() {
            self.exit = Some(Exit::Quit);
            return;
        }
        let question = Question::new("Quit", format!("Not saved: {}.", names.join(", ")))
            .choice("Save all", |app| {
                app.exit = app.save_all().then_some(Exit::Quit)
            })
            .choice("Discard", |app| app.exit = Some(Exit::Quit));
        self.show(question.cancel());
    }

    /// Compares every open file with the disk: a clean one reloads, a modified one asks.
    pub fn follow_disk(&mut self) {
        let paths: Vec<_> = self
            .tabs
            .iter()
            .filter_map(Tab::path)
            .map(Path::to_owned)
            .collect();
        for path in paths {
            let name = self.project.name_of(&path);
            let Some(tab) = self.tabs.file_mut(&path) else {
                continue;
            };
            if tab.saved.is_stored_at(&path) {
                tab.disk = Disk::Same;
                continue;
            }
            match TextFile::read_again(&path, tab.saved.encoding) {
                Ok(file)
                    if !tab.document.is_modified()
                        || file.text == tab.document.text().to_string() =>
                {
                    tab.reload(file);
                    self.inform(format!("{name} changed on disk and was reloaded"));
                }
                Ok(_) => {
                    if std::mem::replace(&mut tab.disk, Disk::Changed) != Disk::Changed {
                        self.ask_about_reloading(path, &name);
                    }
                }
                Err(cause) => {
                    if std::mem::replace(&mut tab.disk, Disk::Missing) != Disk::Missing {
                        self.complain(format!("{name} can no longer be read: {cause}"));
                    }
                }
            }
        }
    }

    /// Lets the tabs follow a file or folder that has a new name.
    pub fn follow_rename(&mut self, from: &Path, to: &Path) {
        self.tabs.rename(from, to);
        let language = self.language_of(to);
        if let Some(tab) = self.tabs.file_mut(to) {
            tab.set_language(language);
        }
    }

    /// A deleted file that is still open keeps its name, or two tabs would come to share it.
    pub fn refuse_open_name(&self, name: &str) -> Result<(), TreeError> {
        let path = self.project.root().join(name.trim());
        let is_taken = self
            .tabs
            .iter()
            .filter_map(Tab::path)
            .any(|open| open.starts_with(&path));
        if is_taken && path != self.project.root() {
            Err(TreeError::Exists)
        } else {
            Ok(())
        }
    }

    fn ask_about_reloading(&mut self, path: PathBuf, name: &str) {
        let message = format!("Another program has changed {name}, and so have you.");
        let question = Question::new("Changed on disk", message).unprompted();
        self.show(
            question
                .choice("Keep mine", |_| {})
                .choice("Reload", move |app| {
                    let Some(tab) = app.tabs.file_mut(&path) else {
                        return;
                    };
                    match TextFile::read_again(&path, tab.saved.encoding) {
                        Ok(file) => {
                            tab.reload(file);
                            app.inform("reloaded; undo brings your text back");
                        }
                        Err(cause) => app.complain(format!("cannot reload: {cause}")),
                    }
                }),
        );
    }

    fn write(&mut self, path: &Path, encoding: Encoding) -> bool {
        let name = self.project.name_of(path);
        let Some(tab) = self.tabs.file_mut(path) else {
            return false;
        };
        let file = TextFile {
            text: tab.document.text().to_string(),
            encoding,
        };
        let Err(error) = workspace::save(path, &file) else {
            tab.mark_saved(file);
            self.inform(format!("saved {name}"));
            self.note_saving();
            self.follow_settings(path);
            return true;
        };
        let path = path.to_owned();
        let question = Question::new("Not saved", format!("Cannot save {name}: {error}.")).cancel();
        self.show(match error {
            SaveError::Encoding(_) => question.choice("Save in UTF-8", move |app| {
                app.save_in(&path, encoding.changed_to(Encoding::default()));
            }),
            _ => question.choice("Save as…", move |app| app.save_as(path)),
        });
        false
    }

    fn unsaved_files(&self) -> Vec<PathBuf> {
        let unsaved = self.tabs.iter().filter(|tab| tab.is_unsaved());
        unsaved.filter_map(Tab::path).map(Path::to_owned).collect()
    }

    /// A broken `solide.ron` is no reason to go without highlighting.
    pub fn language_of(&self, path: &Path) -> Option<&'static Language> {
        self.project
            .language_of(path)
            .ok()
            .or_else(|| Language::of_path(path))
    }
}
