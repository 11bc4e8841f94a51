//! What the IDE does with the settings: taking them on, opening their file, picking a theme.

use std::path::Path;
use std::rc::Rc;

use solide_themes::Theme;

use crate::ui::app::App;
use crate::ui::overlays::{Picker, Question};

impl App {
    /// Takes on what the file says. A mistake in it changes nothing, and the user is led there.
    pub fn load_settings(&mut self) {
        let Err(mistake) = self.config.reload() else {
            self.theme = Rc::new(self.config.theme());
            return;
        };
        let message = format!("The settings are ignored. {}", mistake.message);
        let notice = Question::notice("Settings", message);
        self.show(match mistake.place {
            Some((line, column)) => notice.choice("Go to the line", move |app| {
                if app.open_settings() {
                    app.go_to(line.saturating_sub(1), column.saturating_sub(1));
                }
            }),
            None => notice,
        });
    }

    /// Takes on the settings, if they are what has been saved.
    pub fn follow_settings(&mut self, saved: &Path) {
        let own = self
            .config
            .path()
            .ok()
            .and_then(|path| path.canonicalize().ok());
        if own.is_some() && own == saved.canonicalize().ok() {
            self.load_settings();
        }
    }

    /// Tells whether their file could be opened.
    pub fn open_settings(&mut self) -> bool {
        match self.config.file() {
            Ok(path) => self.open_file(&path),
            Err(error) => {
                self.complain(format!("cannot open the settings: {error}"));
                false
            }
        }
    }

    pub fn pick_theme(&mut self) {
        let in_use = Theme::names().position(|name| name == self.config.theme_name());
        let entry = |(index, name): (usize, &'static str)| {
            let remark = if Some(index) == in_use { "in use" } else { "" };
            (name.to_owned(), remark.to_owned(), name)
        };
        let entries = Theme::names().enumerate().map(entry).collect();
        let picker = Picker::new("Theme", entries, |app, name| {
            if let Err(error) = app.config.set_theme(name) {
                app.complain(format!("the theme will not be remembered: {error}"));
            }
        });
        self.show(picker.previewing(in_use.unwrap_or(0), |app, name| {
            let name = name.map_or(app.config.theme_name(), |name| name);
            app.theme = Rc::new(app.config.theme_named(name));
        }));
    }
}
