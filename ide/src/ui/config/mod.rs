//! The user's settings, in `XDG_CONFIG_HOME/solide/config.ron`.

mod commands;
mod rewrite;

use std::path::{Path, PathBuf};
use std::time::Duration;

use etcetera::BaseStrategy;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer};
use solide_themes::{ColorDepth, Theme};

use super::commands::Keymap;
use crate::testing;
use crate::workspace::{self, TextFile, parse_versioned};

const VERSION: u32 = 1;

/// What a new file holds.
const COMMENTED: &str = include_str!("new.ron");

pub struct Config {
    path: Option<PathBuf>,
    depth: ColorDepth,
    stored: Stored,
}

/// Why the settings cannot be used.
pub struct Mistake {
    pub message: String,
    /// The line and the column, counted from 1.
    pub place: Option<(usize, usize)>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Stored {
    #[serde(rename = "version")]
    _version: u32,
    #[serde(deserialize_with = "theme")]
    theme: Option<String>,
    reopen_files: Option<bool>,
    #[serde(deserialize_with = "seconds")]
    test_timeout: Option<Duration>,
    keys: Keymap,
}

impl Config {
    /// Where the settings are kept, if the user has a home.
    pub fn default_path() -> Option<PathBuf> {
        let folders = etcetera::choose_base_strategy().ok()?;
        Some(folders.config_dir().join("solide/config.ron"))
    }

    /// The defaults, until [`Config::reload`].
    pub fn new(path: Option<PathBuf>, depth: ColorDepth) -> Self {
        Self {
            path,
            depth,
            stored: Stored::default(),
        }
    }

    /// Takes on what the file says, or else stays as it is.
    fn reload(&mut self) -> Result<(), Mistake> {
        if let Some(path) = &self.path {
            self.stored = read(path)?.1;
        }
        Ok(())
    }

    pub fn keymap(&self) -> &Keymap {
        &self.stored.keys
    }

    pub fn reopens_files(&self) -> bool {
        self.stored.reopen_files.unwrap_or(true)
    }

    pub fn test_timeout(&self) -> Duration {
        self.stored.test_timeout.unwrap_or(testing::USUAL_TIMEOUT)
    }

    pub fn theme_name(&self) -> &str {
        self.stored.theme.as_deref().unwrap_or(match self.depth {
            ColorDepth::TrueColor | ColorDepth::Ansi256 => "dark",
            ColorDepth::Ansi16 | ColorDepth::Monochrome => "16-colours",
        })
    }

    pub fn theme(&self) -> Theme {
        self.theme_named(self.theme_name())
    }

    fn theme_named(&self, name: &str) -> Theme {
        Theme::named(name, self.depth).expect("only known themes are stored or offered")
    }

    /// Changes the theme, and in the file nothing else. One that cannot be understood is left as it is.
    fn set_theme(&mut self, name: &str) -> Result<(), String> {
        self.stored.theme = Some(name.to_owned());
        let path = self.path()?;
        let (mut file, _) = read(path).map_err(|mistake| mistake.message)?;
        let says_it =
            |text: &String| parse(path, text).is_ok_and(|it| it.theme == self.stored.theme);
        file.text = rewrite::with_theme(&file.text, name)
            .filter(says_it)
            .ok_or_else(|| format!("put `theme: \"{name}\"` in {}", path.display()))?;
        write(path, &file)
    }

    fn path(&self) -> Result<&Path, String> {
        Ok(self.path.as_deref().ok_or("there is no home folder")?)
    }

    /// The file's canonical path. If there is none, it is made.
    fn file(&self) -> Result<PathBuf, String> {
        let path = self.path()?;
        if !path.exists() {
            write(path, &read(path).map_err(|mistake| mistake.message)?.0)?;
        }
        path.canonicalize()
            .map_err(|error| workspace::cause(&error))
    }
}

/// A missing file reads like a new one.
fn read(path: &Path) -> Result<(TextFile, Stored), Mistake> {
    let file = match TextFile::read_ordinary(path) {
        Ok(file) => file,
        Err(error) if error.is_missing() => TextFile {
            text: COMMENTED.into(),
            ..TextFile::default()
        },
        Err(error) => {
            return Err(Mistake {
                message: format!("cannot read {}: {error}", path.display()),
                place: None,
            });
        }
    };
    let stored = parse(path, &file.text)?;
    Ok((file, stored))
}

fn parse(path: &Path, text: &str) -> Result<Stored, Mistake> {
    parse_versioned::<_, VERSION>(path, text).map_err(|error| Mistake {
        message: error.to_string(),
        place: Some((error.line, error.column)),
    })
}

fn write(path: &Path, file: &TextFile) -> Result<(), String> {
    workspace::save(path, file).map_err(|error| format!("cannot save {}: {error}", path.display()))
}

fn theme<'de, D: Deserializer<'de>>(input: D) -> Result<Option<String>, D::Error> {
    let name = String::deserialize(input)?;
    let known: Vec<_> = Theme::names().collect();
    if known.contains(&&*name) {
        return Ok(Some(name));
    }
    Err(D::Error::custom(format!(
        "there is no theme `{name}`; try {}",
        known.join(", ")
    )))
}

fn seconds<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Duration>, D::Error> {
    let timeout = testing::timeout_of(f64::deserialize(input)?);
    timeout.map(Some).map_err(D::Error::custom)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mistakes_point_at_their_line() {
        for (line, cause) in [
            ("them: 1", "them"),
            ("theme: \"pink\"", "no theme `pink`"),
            ("test_timeout: -1", "above 0"),
            (
                "keys: {\"Stepp over\": []}",
                "no command `Stepp over`; try `Step over`",
            ),
            ("keys: {\"Run\": [\"Ctrl+Foo\"]}", "no key `Foo`"),
            ("keys: {\"Run\": [\"Hyper+A\"]}", "no modifier `Hyper`"),
            ("keys: {\"Run\": [\"\"]}", "no key ``"),
            ("keys: {\"Run\": [\"Enter\"]}", "needed for editing"),
            ("keys: {\"Run\": [\"Ctrl+Shift+A\"]}", "cannot tell"),
            ("keys: {\"Run\": [\"Ctrl+M\"]}", "cannot tell"),
            ("keys: {\"Run\": [], \"run\": []}", "twice"),
        ] {
            let text = format!("(\n  version: 1,\n  {line},\n\n  reopen_files: true,\n)");
            let mistake = parse(Path::new("config.ron"), &text)
                .err()
                .expect(line)
                .message;
            assert!(
                mistake.starts_with("config.ron:3:") && mistake.contains(cause),
                "{mistake}"
            );
        }
    }

    #[test]
    fn what_a_new_file_suggests_is_sound() {
        let text = COMMENTED.replace("    // ", "    ");
        let stored = parse(Path::new(""), &text)
            .map_err(|it| it.message)
            .unwrap();
        assert_eq!(stored.test_timeout, Some(testing::USUAL_TIMEOUT));
    }
}
