//! Reading and saving a file in an encoding that the user chooses.

use std::path::PathBuf;

use super::app::App;
use super::overlays::{Picker, Question};
use crate::workspace::{Encoding, TextFile};

impl App {
    /// Each encoding that fits is listed with what it makes of the first word that is not ASCII.
    pub fn pick_encoding_to_read(&mut self, path: PathBuf) {
        let entry = |encoding: Encoding| {
            let file = TextFile::read_as(&path, encoding).ok()?;
            Some((
                file.encoding.to_string(),
                sample(&file.text),
                (path.clone(), file),
            ))
        };
        let mut entries: Vec<_> = Encoding::choices().into_iter().filter_map(entry).collect();
        entries.dedup_by(|a, b| a.0 == b.0);
        // Almost any bytes pass for UTF-16, so it comes last.
        entries.sort_by_key(|(.., (_, file))| file.encoding.is_wide());
        if entries.is_empty() {
            return self.complain(format!("{} cannot be read", self.project.name_of(&path)));
        }
        self.show(Picker::new("Read again as", entries, |app, (path, file)| {
            if app.tabs.file(&path).is_some_and(|tab| tab.document.is_modified()) {
                let message = "Reading the file again replaces your unsaved changes. Undo brings them back.";
                let question = Question::new("Read again", message.into()).cancel();
                app.show(question.choice("Read again", |app| app.take_reading(path, file)));
            } else {
                app.take_reading(path, file);
            }
        }));
    }

    pub fn pick_encoding_to_save(&mut self, path: PathBuf) {
        let Some(current) = self.tabs.file(&path).map(|tab| tab.saved.encoding) else {
            return;
        };
        let entry = |encoding: Encoding| {
            (
                encoding.to_string(),
                String::new(),
                (path.clone(), current.changed_to(encoding)),
            )
        };
        self.show(Picker::new(
            "Save in",
            Encoding::choices().map(entry).into(),
            |app, (path, encoding)| {
                app.save_in(&path, encoding);
            },
        ));
    }

    fn take_reading(&mut self, path: PathBuf, file: TextFile) {
        if let Some(tab) = self.tabs.file_mut(&path) {
            tab.reload(file);
        }
    }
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
