//! Reads and writes solide's own RON files, each of which states the version of its format.

use std::path::{Path, PathBuf};

use ron::extensions::Extensions;
use serde::de::{DeserializeOwned, Error as _};
use serde::{Deserialize, Deserializer, Serialize};

use super::TextFile;

/// A mistake in a RON file.
#[derive(Debug, thiserror::Error)]
#[error("{}:{line}:{column}: {message}", .path.display())]
pub struct RonError {
    pub path: PathBuf,
    /// The line, counted from 1.
    pub line: usize,
    /// The column, counted from 1, in characters.
    pub column: usize,
    pub message: String,
}

/// Parses one of solide's own RON files, whose format is at version `NEWEST`.
///
/// The version is read first and alone: a newer file is refused for being newer, not for a field
/// that this version has never heard of.
pub fn parse_versioned<T: DeserializeOwned, const NEWEST: u32>(
    path: &Path,
    text: &str,
) -> Result<T, RonError> {
    #[derive(Deserialize)]
    struct Header<const NEWEST: u32> {
        #[serde(rename = "version", deserialize_with = "version::<_, NEWEST>")]
        _version: (),
    }

    let ron = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
    ron.from_str::<Header<NEWEST>>(text)
        .and_then(|_| ron.from_str(text))
        .map_err(|error| RonError {
            path: path.to_owned(),
            line: error.span.end.line,
            column: error.span.end.col,
            message: error.code.to_string(),
        })
}

/// Reads one of solide's own RON files, whose format is at version `NEWEST`. A missing file holds
/// the default.
pub fn read_versioned<T: DeserializeOwned + Default, const NEWEST: u32>(
    path: &Path,
) -> Result<T, String> {
    match TextFile::read_ordinary(path) {
        Ok(file) => {
            parse_versioned::<_, NEWEST>(path, &file.text).map_err(|error| error.to_string())
        }
        Err(error) if error.is_missing() => Ok(T::default()),
        Err(error) => Err(format!("cannot read {}: {error}", path.display())),
    }
}

/// Replaces a file with a value, wholly or not at all.
pub fn write_ron(path: &Path, value: &impl Serialize) -> Result<(), String> {
    let text =
        ron::ser::to_string_pretty(value, Default::default()).map_err(|error| error.to_string())?;
    let file = TextFile {
        text: text + "\n",
        ..TextFile::default()
    };
    super::save(path, &file).map_err(|error| format!("cannot save {}: {error}", path.display()))
}

/// Stores a path as text or, if it is not UTF-8, as bytes.
pub(super) mod any_path {
    use super::*;

    #[derive(Deserialize, Serialize)]
    enum Stored {
        Text(String),
        Bytes(Vec<u8>),
    }

    pub fn serialize<S: serde::Serializer>(path: &Path, output: S) -> Result<S::Ok, S::Error> {
        match path.to_str() {
            Some(text) => Stored::Text(text.into()),
            None => Stored::Bytes(path.as_os_str().as_encoded_bytes().into()),
        }
        .serialize(output)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<PathBuf, D::Error> {
        Ok(match Stored::deserialize(input)? {
            Stored::Text(text) => text.into(),
            Stored::Bytes(bytes) => crate::os::files::path_from_bytes(bytes),
        })
    }
}

fn version<'de, D: Deserializer<'de>, const NEWEST: u32>(input: D) -> Result<(), D::Error> {
    match u32::deserialize(input)? {
        0 => Err(D::Error::custom("versions start at 1")),
        version if version > NEWEST => Err(D::Error::custom(format!(
            "version {version} needs a newer solide; this one reads up to version {NEWEST}"
        ))),
        _ => Ok(()),
    }
}
