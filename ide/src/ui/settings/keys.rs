//! The keys that commands have: those of the table, except where the user has chosen others.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{Error as _, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use crate::ui::commands::{self, Command};
use crate::ui::model::{Bindings, Keymap};
use crate::ui::terminal::{Emulator, Key};

/// The user's keys, by the title of their command.
#[derive(Default)]
pub struct OwnKeys(BTreeMap<&'static str, Vec<Binding>>);

#[derive(Clone, PartialEq)]
enum Binding {
    /// As [`Key`] displays it.
    Key(String),
    Letter(char),
}

impl OwnKeys {
    /// The user's own keys are taken to arrive, whatever the terminal.
    pub fn keymap(&self, emulator: Emulator) -> Keymap {
        let bind = |command: &Command| {
            let is_own = self.0.contains_key(command.title());
            let mut bindings = Bindings::default();
            for binding in self.resolve(command) {
                match binding {
                    Binding::Key(name) => {
                        let shown = if is_own {
                            Some(&*name)
                        } else {
                            emulator.way_to_press(&name)
                        };
                        bindings.shown.extend(shown.map(String::from));
                        bindings.keys.push(name);
                    }
                    Binding::Letter(letter) => bindings.letters.push(letter),
                }
            }
            (command.title(), bindings)
        };
        Keymap::new(commands::all().map(bind).collect(), emulator)
    }

    /// A key that the user gives to a command leaves the commands that the table gives it to,
    /// unless the table has them share it.
    fn resolve(&self, command: &Command) -> Vec<Binding> {
        let is_taken = |binding: &Binding| {
            self.0.iter().any(|(title, own)| {
                own.contains(binding) && !usual(commands::titled(title)).contains(binding)
            })
        };
        let own = self.0.get(command.title()).cloned();
        own.unwrap_or_else(|| {
            usual(command)
                .into_iter()
                .filter(|binding| !is_taken(binding))
                .collect()
        })
    }
}

fn usual(command: &Command) -> Vec<Binding> {
    let keys = command
        .spec()
        .keys
        .iter()
        .map(|&name| Binding::Key(name.into()));
    keys.chain(command.spec().letter.map(Binding::Letter))
        .collect()
}

impl<'de> Deserialize<'de> for OwnKeys {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_map(OwnKeys::default())
    }
}

impl<'de> Visitor<'de> for OwnKeys {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a map from commands to lists of keys")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(name) = map.next_key::<String>()? {
            let title = title_of(&name).map_err(A::Error::custom)?;
            if self.0.insert(title, map.next_value()?).is_some() {
                return Err(A::Error::custom(format!("`{name}` is there twice")));
            }
        }
        Ok(self)
    }
}

impl<'de> Deserialize<'de> for Binding {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let key = Key::for_binding(&String::deserialize(input)?).map_err(D::Error::custom)?;
        Ok(key
            .character()
            .map_or_else(|| Self::Key(key.to_string()), Self::Letter))
    }
}

/// The user may write a title in any letter case, and without its `…`.
fn title_of(name: &str) -> Result<&'static str, String> {
    let bare = |title: &'static str| title.trim_end_matches('…');
    let titles = || commands::all().map(Command::title);
    let wanted = name.trim_end_matches(['…', '.']);
    let found = titles().find(|title| bare(title).eq_ignore_ascii_case(wanted));
    found.ok_or_else(
        || match solide_engine::nearest(wanted, titles().map(bare)) {
            Some(near) => format!("there is no command `{name}`; try `{near}`"),
            None => format!("there is no command `{name}`; Help, Keys lists them"),
        },
    )
}
