//! A source text with its names, and the symbols that it defines.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use solide_engine::{Language, LibraryFile, Source};

use super::Location;
use super::names::{self, Definition, Kind, Names};

/// Where a text comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    Disk(PathBuf),
    /// The text is embedded, under this name.
    Library(String),
}

pub struct File {
    pub origin: Origin,
    pub language: &'static Language,
    pub source: Source,
    pub(super) names: Names,
}

impl File {
    pub(super) fn of_disk(
        language: &'static Language,
        path: &Path,
        name: &str,
        text: &str,
    ) -> Self {
        Self {
            origin: Origin::Disk(path.to_owned()),
            language,
            source: Source::new(name, text),
            names: Names::of(language, &names::parse(language, text), text, 0),
        }
    }

    pub(super) fn of_library(language: &'static Language, file: LibraryFile) -> Self {
        let framed = [file.frame, file.text, file.frame].concat();
        Self {
            language,
            source: Source::new(&file.name, file.text),
            origin: Origin::Library(file.name),
            names: Names::of(
                language,
                &names::parse(language, &framed),
                &framed,
                file.frame.len(),
            ),
        }
    }

    pub(super) fn is_library(&self) -> bool {
        matches!(self.origin, Origin::Library(_))
    }

    /// How a definition starts, on one line.
    pub(super) fn signature(&self, definition: &Definition) -> String {
        let written = self.source.text().get(definition.signature.clone());
        let words = written.unwrap_or(&definition.name.text).split_whitespace();
        Vec::from_iter(words).join(" ")
    }
}

/// A definition, as an outline or a list shows it.
#[derive(Clone)]
pub struct Symbol {
    pub name: String,
    pub kind: Kind,
    /// The class or the object that has the symbol.
    pub owner: Option<String>,
    /// How many other symbols the symbol lies in.
    pub depth: usize,
    /// Where the symbol's name is written.
    pub location: Location,
    /// All of the definition.
    pub whole: Range<usize>,
}

impl Symbol {
    pub(super) fn new(file: &Arc<File>, definition: &Definition) -> Self {
        Self {
            name: definition.name.text.clone(),
            kind: definition.kind,
            owner: definition
                .name
                .owner
                .clone()
                .filter(|_| !definition.kind.is_local()),
            depth: definition.depth,
            location: Location {
                file: Arc::clone(file),
                range: definition.name.range(),
            },
            whole: definition.whole.clone(),
        }
    }

    /// The symbol's name after its owner's, as stack traces have it.
    pub fn title(&self) -> String {
        match &self.owner {
            Some(owner) => format!("{owner}»{}", self.name),
            None => self.name.clone(),
        }
    }
}
