//! The keys that commands have: those of the table, except where the user has chosen others.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{Error as _, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::{Command, all};
use crate::ui::input::Key;

/// The user's keys, by the title of their command.
#[derive(Default)]
pub struct Keymap(BTreeMap<&'static str, Vec<Binding>>);

enum Binding {
    /// As [`Key`] displays it.
    Key(String),
    Letter(char),
}

impl Keymap {
    /// Those that work in every pane. Menus and hints show the first.
    pub fn keys<'a>(&'a self, command: &Command) -> Vec<&'a str> {
        let key = |binding: &'a Binding| match binding {
            Binding::Key(name) => Some(&**name),
            Binding::Letter(_) => None,
        };
        self.resolve(command, |command| command.keys.to_vec(), key)
    }

    /// Those that work where letters are not text.
    pub fn letters(&self, command: &Command) -> Vec<char> {
        let letter = |binding: &Binding| match binding {
            Binding::Letter(letter) => Some(*letter),
            Binding::Key(_) => None,
        };
        self.resolve(command, |command| Vec::from_iter(command.letter), letter)
    }

    /// A key that the user gives to a command leaves those that the table gives it to, unless the
    /// table has them share it.
    fn resolve<'a, T: PartialEq>(
        &'a self,
        command: &Command,
        usual: impl Fn(&Command) -> Vec<T>,
        select: impl Fn(&'a Binding) -> Option<T>,
    ) -> Vec<T> {
        if let Some(own) = self.0.get(command.title) {
            return own.iter().filter_map(select).collect();
        }
        let mut keys = usual(command);
        for (title, bindings) in &self.0 {
            for taken in bindings.iter().filter_map(&select) {
                if keys.contains(&taken) && !usual(super::titled(title)).contains(&taken) {
                    keys.retain(|key| *key != taken);
                }
            }
        }
        keys
    }
}

impl<'de> Deserialize<'de> for Keymap {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_map(Keymap::default())
    }
}

impl<'de> Visitor<'de> for Keymap {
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
    let titles = || all().map(|command| command.title);
    let wanted = name.trim_end_matches(['…', '.']);
    let found = titles().find(|title| bare(title).eq_ignore_ascii_case(wanted));
    found.ok_or_else(
        || match solide_engine::nearest(wanted, titles().map(bare)) {
            Some(near) => format!("there is no command `{name}`; try `{near}`"),
            None => format!("there is no command `{name}`; Help, Keys lists them"),
        },
    )
}
