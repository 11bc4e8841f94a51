//! The settings that are in force, as plain data.

use std::collections::BTreeMap;
use std::time::Duration;

use solide_themes::Theme;

use crate::editor::typing::Pairing;
use crate::ui::terminal::Emulator;

pub struct Preferences {
    pub keymap: Keymap,
    pub theme: Theme,
    pub pairing: Pairing,
    pub wraps_lines: bool,
    pub reopens_files: bool,
    pub test_timeout: Duration,
}

/// The keys of every command, by its title.
pub struct Keymap {
    bindings: BTreeMap<&'static str, Bindings>,
    /// The titles of the commands that have each key or letter, in the order of the table.
    titles: BTreeMap<String, Vec<&'static str>>,
    emulator: Emulator,
}

#[derive(Clone, Default)]
pub struct Bindings {
    /// The keys that work in every pane, spelt as a key displays.
    pub keys: Vec<String>,
    /// How to press those of the keys that arrive from the terminal at hand. Hints show the first.
    pub shown: Vec<String>,
    /// The keys that work where letters are not text.
    pub letters: Vec<char>,
}

impl Keymap {
    pub fn new(bindings: Vec<(&'static str, Bindings)>, emulator: Emulator) -> Self {
        let mut titles = BTreeMap::<_, Vec<_>>::new();
        for (title, Bindings { keys, letters, .. }) in &bindings {
            for name in keys
                .iter()
                .cloned()
                .chain(letters.iter().map(char::to_string))
            {
                titles.entry(name).or_default().push(*title);
            }
        }
        Self {
            bindings: bindings.into_iter().collect(),
            titles,
            emulator,
        }
    }

    pub fn emulator(&self) -> Emulator {
        self.emulator
    }

    /// The titles of the commands that have a letter or a key, which is spelt as it displays.
    pub fn titles_with(&self, name: &str) -> &[&'static str] {
        self.titles.get(name).map_or(&[], Vec::as_slice)
    }

    /// The keys of the command with a title from the table of commands.
    pub fn of(&self, title: &str) -> &Bindings {
        &self.bindings[title]
    }

    /// What a message calls the command with this title: its key, or else the title.
    pub fn key_of(&self, title: &str) -> String {
        self.of(title)
            .shown
            .first()
            .map_or_else(|| format!("“{title}”"), String::clone)
    }
}

impl Bindings {
    /// The keys that are shown, and then the letters.
    pub fn names(&self) -> impl Iterator<Item = String> {
        self.shown
            .iter()
            .cloned()
            .chain(self.letters.iter().map(char::to_string))
    }
}
