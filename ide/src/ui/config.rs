//! The user's settings, in `XDG_CONFIG_HOME/solide/config.ron`.

use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};
use solide_themes::{ColorDepth, Theme};

use crate::workspace::{read_versioned, write_ron};

const VERSION: u32 = 1;

pub struct Config {
    path: Option<PathBuf>,
    depth: ColorDepth,
    stored: Stored,
}

#[derive(Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    version: u32,
    #[serde(default, deserialize_with = "theme", serialize_with = "bare")]
    theme: Option<String>,
}

impl Config {
    /// Where the settings are kept, if the user has a home.
    pub fn default_path() -> Option<PathBuf> {
        let folders = etcetera::choose_base_strategy().ok()?;
        Some(folders.config_dir().join("solide/config.ron"))
    }

    /// The settings in `path`; or the defaults, and what is wrong with the file.
    pub fn load(path: Option<PathBuf>, depth: ColorDepth) -> (Self, Option<String>) {
        let (stored, error) = match path.as_deref().map(read).transpose() {
            Ok(stored) => (stored.unwrap_or_default(), None),
            Err(error) => (Stored::default(), Some(error)),
        };
        (
            Self {
                path,
                depth,
                stored,
            },
            error,
        )
    }

    pub fn theme_name(&self) -> &str {
        self.stored.theme.as_deref().unwrap_or(match self.depth {
            ColorDepth::TrueColor | ColorDepth::Ansi256 => "dark",
            ColorDepth::Ansi16 | ColorDepth::Monochrome => "16-colours",
        })
    }

    pub fn theme(&self) -> Theme {
        Theme::named(self.theme_name(), self.depth).expect("only known themes are stored")
    }

    /// Changes the theme, and remembers it. A file that cannot be understood is left as it is.
    pub fn set_theme(&mut self, name: &str) -> Result<(), String> {
        self.stored.theme = Some(name.to_owned());
        let path = self.path.as_deref().ok_or("there is no home folder")?;
        let mut stored = read(path)?;
        (stored.version, stored.theme) = (VERSION, Some(name.to_owned()));
        write_ron(path, &stored)
    }
}

fn read(path: &Path) -> Result<Stored, String> {
    read_versioned::<_, VERSION>(path)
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

/// Writes `"dark"`, as a person would, rather than `Some("dark")`.
fn bare<S: serde::Serializer>(name: &Option<String>, output: S) -> Result<S::Ok, S::Error> {
    output.serialize_str(name.as_deref().unwrap_or_default())
}
