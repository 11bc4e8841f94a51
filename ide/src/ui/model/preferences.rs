//! The settings that are in force, as plain data.

use std::collections::BTreeMap;
use std::time::Duration;

use solide_themes::Theme;

use crate::editor::typing::Pairing;
use crate::ui::terminal::{Emulator, Key};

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
    pub fn new(bindings: BTreeMap<&'static str, Bindings>, emulator: Emulator) -> Self {
        Self { bindings, emulator }
    }

    pub fn emulator(&self) -> Emulator {
        self.emulator
    }

    /// Whether any command has a key, whether or not it can run now.
    pub fn has(&self, key: Key) -> bool {
        let name = key.to_string();
        self.bindings.values().any(|bindings| bindings.has(&name))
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
    /// Whether a key, spelt as it displays, runs the command from every pane.
    pub fn has(&self, key: &str) -> bool {
        self.keys.iter().any(|own| own == key)
    }

    pub fn has_either(&self, key: &str, letter: Option<char>) -> bool {
        self.has(key) || letter.is_some_and(|letter| self.letters.contains(&letter))
    }

    /// The keys that are shown, and then the letters.
    pub fn names(&self) -> impl Iterator<Item = String> {
        self.shown
            .iter()
            .cloned()
            .chain(self.letters.iter().map(char::to_string))
    }
}
