//! The settings that are in force, as plain data.

use std::collections::BTreeMap;
use std::time::Duration;

use solide_themes::Theme;

use crate::editor::typing::Pairing;

pub struct Preferences {
    pub keymap: Keymap,
    pub theme: Theme,
    pub pairing: Pairing,
    pub wraps_lines: bool,
    pub reopens_files: bool,
    pub test_timeout: Duration,
}

/// The keys of every command, by its title.
pub struct Keymap(BTreeMap<&'static str, Bindings>);

#[derive(Clone, Default)]
pub struct Bindings {
    /// The keys that work in every pane, spelt as a key displays. Menus and hints show the first.
    pub keys: Vec<String>,
    /// The keys that work where letters are not text.
    pub letters: Vec<char>,
}

impl Keymap {
    /// The keys of the command with a title from the table of commands.
    pub fn of(&self, title: &str) -> &Bindings {
        &self.0[title]
    }

    /// What a message calls the command with this title: its key, or else the title.
    pub fn key_of(&self, title: &str) -> String {
        self.of(title)
            .keys
            .first()
            .map_or_else(|| format!("“{title}”"), String::clone)
    }
}

impl FromIterator<(&'static str, Bindings)> for Keymap {
    fn from_iter<I: IntoIterator<Item = (&'static str, Bindings)>>(bindings: I) -> Self {
        Self(bindings.into_iter().collect())
    }
}

impl Bindings {
    /// The keys, and then the letters.
    pub fn names(&self) -> impl Iterator<Item = String> {
        self.keys
            .iter()
            .cloned()
            .chain(self.letters.iter().map(char::to_string))
    }
}
