//! Parses solide's own RON files, each of which states the version of its format.

use std::path::{Path, PathBuf};

use ron::extensions::Extensions;
use serde::de::{DeserializeOwned, Error as _};
use serde::{Deserialize, Deserializer};

/// A mistake in a RON file.
#[derive(Debug, thiserror::Error)]
#[error("{}:{line}:{column}: {message}", .path.display())]
pub struct RonError {
    pub path: PathBuf,
    /// Counted from 1.
    pub line: usize,
    /// Counted from 1, in characters.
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

fn version<'de, D: Deserializer<'de>, const NEWEST: u32>(input: D) -> Result<(), D::Error> {
    match u32::deserialize(input)? {
        0 => Err(D::Error::custom("versions start at 1")),
        version if version > NEWEST => Err(D::Error::custom(format!(
            "version {version} needs a newer solide; this one reads up to version {NEWEST}"
        ))),
        _ => Ok(()),
    }
}
