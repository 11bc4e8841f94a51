//! The file of the user's settings, `XDG_CONFIG_HOME/solide/config.ron`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer};
use solide_themes::Theme;

use super::keys::OwnKeys;
use super::rewrite;
use crate::testing;
use crate::workspace::{self, TextFile, parse_versioned};

const VERSION: u32 = 1;

/// What a new file holds.
const COMMENTED: &str = include_str!("new.ron");

/// Why the settings cannot be used.
pub struct Mistake {
    pub message: String,
    /// The line and the column, counted from 1.
    pub place: Option<(usize, usize)>,
}

/// What the file says. Every setting may be left out.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Stored {
    #[serde(rename = "version")]
    _version: u32,
    #[serde(deserialize_with = "theme")]
    pub theme: Option<String>,
    pub reopen_files: Option<bool>,
    pub close_brackets: Option<bool>,
    pub wrap_lines: Option<bool>,
    #[serde(deserialize_with = "seconds")]
    pub test_timeout: Option<Duration>,
    pub keys: OwnKeys,
}

pub fn read(path: &Path) -> Result<Stored, Mistake> {
    Ok(read_with_text(path)?.1)
}

/// Changes the theme, and nothing else. A file that cannot be understood is left as it is.
pub fn write_theme(path: &Path, name: &str) -> Result<(), String> {
    let (mut file, _) = read_with_text(path).map_err(|mistake| mistake.message)?;
    let has_theme =
        |text: &String| parse(path, text).is_ok_and(|stored| stored.theme.as_deref() == Some(name));
    file.text = rewrite::with_theme(&file.text, name)
        .filter(has_theme)
        .ok_or_else(|| format!("put `theme: \"{name}\"` in {}", path.display()))?;
    write(path, &file)
}

/// The file's canonical path. If there is no file, one is made.
pub fn locate(path: &Path) -> Result<PathBuf, String> {
    if !path.exists() {
        write(
            path,
            &read_with_text(path).map_err(|mistake| mistake.message)?.0,
        )?;
    }
    path.canonicalize()
        .map_err(|error| workspace::cause(&error))
}

/// A missing file reads like a new one.
fn read_with_text(path: &Path) -> Result<(TextFile, Stored), Mistake> {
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
            .map_err(|mistake| mistake.message)
            .unwrap();
        assert_eq!(stored.test_timeout, Some(testing::USUAL_TIMEOUT));
    }
}
