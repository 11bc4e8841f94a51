//! The optional `solide.ron` of a project.
//!
//! ```ron
//! (version: 1, language: "sol25", entry: "main.sol", sources: ["lib"], input: "in.txt")
//! ```

use std::path::{Path, PathBuf};

use serde::de::Error as _;
use serde::{Deserialize, Deserializer};
use solide_engine::Language;

use super::ron_file::{RonError, parse_versioned};

pub const FILE_NAME: &str = "solide.ron";

/// What a project says about itself. Its paths are relative to the folder that holds it.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    #[serde(rename = "version")]
    _version: u32,
    #[serde(default, deserialize_with = "language")]
    pub language: Option<&'static Language>,
    pub entry: Option<PathBuf>,
    /// Files, and folders to search.
    pub sources: Option<Vec<PathBuf>>,
    #[serde(default)]
    pub arguments: Vec<String>,
    pub input: Option<PathBuf>,
}

impl Manifest {
    pub fn parse(path: &Path, text: &str) -> Result<Self, RonError> {
        parse_versioned::<_, 1>(path, text)
    }
}

fn language<'de, D: Deserializer<'de>>(input: D) -> Result<Option<&'static Language>, D::Error> {
    let name = String::deserialize(input)?;
    Language::named(&name).map(Some).ok_or_else(|| {
        let known: Vec<_> = Language::all().iter().map(Language::name).collect();
        D::Error::custom(format!(
            "there is no language `{name}`; try {}",
            known.join(", ")
        ))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Result<Manifest, String> {
        Manifest::parse(Path::new(FILE_NAME), text).map_err(|error| error.to_string())
    }

    /// Files like this manifest exist, so it must load for good.
    const VERSION_1: &str = r#"
        // A comment.
        (
            version: 1,
            language: "sol25",
            entry: "main.sol",
            sources: ["shapes.sol", "lib"],
            arguments: ["-v", "two words"],
            input: "input.txt",
        )
    "#;

    #[test]
    fn version_1_loads() {
        let manifest = parse(VERSION_1).unwrap();
        assert_eq!(manifest.language.unwrap().name(), "sol25");
        assert_eq!(manifest.entry.unwrap(), Path::new("main.sol"));
        assert_eq!(
            manifest.sources.unwrap(),
            ["shapes.sol", "lib"].map(PathBuf::from)
        );
        assert_eq!(manifest.arguments, ["-v", "two words"]);
        assert_eq!(manifest.input.unwrap(), Path::new("input.txt"));
        assert!(parse("(version: 1)").unwrap().entry.is_none());
    }

    #[test]
    fn mistakes_point_at_their_line() {
        for (text, line, cause) in [
            ("(\nversion: 1,\nentyr: \"a\",\n)", 3, "entyr"),
            (
                "(\nversion: 1,\nlanguage: \"cobol\",\n)",
                3,
                "no language `cobol`",
            ),
            ("(\nversion: 1,\nsources: 4,\n)", 3, "Expected"),
            (
                "(\nnovelty: [1],\nversion: 2,\n)",
                3,
                "needs a newer solide",
            ),
            ("(entry: \"a\")", 1, "version"),
        ] {
            let error = parse(text).err().unwrap();
            assert!(error.starts_with(&format!("solide.ron:{line}:")), "{error}");
            assert!(error.contains(cause), "{error}");
        }
    }
}
