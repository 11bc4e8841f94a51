//! A program as found on disk: its language, its files and what it is run with.

use std::path::{Path, PathBuf};

use solide_engine::Language;
use solide_engine::{Include, Position, Source, Sources};

use super::ron_file::RonError;
use super::{ReadError, TextFile};

/// All that is needed to check or run a program.
pub struct Program {
    pub language: &'static Language,
    /// The source files, of which there is at least one. The entry comes first, and the order is
    /// that of [`Program::sources`].
    pub files: Vec<ProgramFile>,
    /// The file to use as standard input.
    pub input: Option<PathBuf>,
    pub arguments: Vec<String>,
}

/// One source file of a [`Program`].
pub struct ProgramFile {
    pub path: PathBuf,
    /// What messages call the file: its path within the project, or as typed if it was given alone.
    pub name: String,
    pub content: TextFile,
    /// What the paths that the file includes lead to.
    pub(super) includes: Vec<Include>,
}

impl ProgramFile {
    pub(super) fn new(path: PathBuf, name: String, content: TextFile) -> Self {
        Self {
            path,
            name,
            content,
            includes: Vec::new(),
        }
    }
}

const TOO_MANY: &str =
    "the folder holds too many files; have git ignore some, or list the sources in solide.ron";

/// Why there is no program to run.
#[derive(Debug, thiserror::Error)]
pub enum ProgramError {
    #[error("cannot read {}: {cause}", .path.display())]
    Unreadable { path: PathBuf, cause: ReadError },
    #[error(transparent)]
    Manifest(#[from] RonError),
    #[error("the name of {} does not tell its language; choose one with --lang", .0.display())]
    UnknownLanguage(PathBuf),
    #[error("there is no source file in {}", .0.display())]
    NoSources(PathBuf),
    #[error(
        "{} holds several programs ({}); choose one, or name the entry in solide.ron",
        .folder.display(),
        abridged(.entries)
    )]
    SeveralPrograms {
        folder: PathBuf,
        entries: Vec<PathBuf>,
    },
    #[error("{} holds too many files to search; choose one, or list the sources in solide.ron", .0.display())]
    TooManyFiles(PathBuf),
    /// The open file has errors by itself, which the files that were not searched might resolve.
    #[error("the rest of {}'s program is not sought, because {TOO_MANY}", .0.display())]
    Unsearched(PathBuf),
    #[error("{} and {} cannot be parts of one program", .0.display(), .1.display())]
    Unjoinable(PathBuf, PathBuf),
}

impl Program {
    /// A program of one text, which is not as any file holds it.
    pub fn of_text(language: &'static Language, path: PathBuf, name: String, text: String) -> Self {
        let content = TextFile {
            text,
            ..TextFile::default()
        };
        Self::of(language, vec![ProgramFile::new(path, name, content)])
    }

    pub(super) fn of(language: &'static Language, files: Vec<ProgramFile>) -> Self {
        Self {
            language,
            files,
            input: None,
            arguments: Vec::new(),
        }
    }

    /// The texts, for the engine. A source's id is its index in `files`.
    pub fn sources(&self) -> Sources {
        let source = |file: &ProgramFile| {
            Source::new(&file.name, &file.content.text).with_includes(file.includes.clone())
        };
        self.files.iter().map(source).collect()
    }
}

impl ProgramError {
    /// What is to be mended and where, if anything: it is no mistake to have chosen no program yet.
    pub fn located(self) -> Option<(PathBuf, Position, String)> {
        let (path, line, column, message) = match self {
            Self::Manifest(error) => (error.path, error.line, error.column, error.message),
            Self::Unreadable { path, cause } => (path, 1, 1, format!("cannot be read: {cause}")),
            Self::UnknownLanguage(path) => (
                path,
                1,
                1,
                "its language is unknown; state one in solide.ron".into(),
            ),
            Self::Unsearched(path) => (
                path,
                1,
                1,
                format!("the rest of the program is not sought: {TOO_MANY}"),
            ),
            Self::NoSources(_)
            | Self::SeveralPrograms { .. }
            | Self::TooManyFiles(_)
            | Self::Unjoinable(..) => {
                return None;
            }
        };
        let position = Position {
            line: line.saturating_sub(1),
            column: column.saturating_sub(1),
        };
        Some((path, position, message))
    }

    /// Whether a folder is not one program, but may hold several.
    pub fn is_for_want_of_one(&self) -> bool {
        matches!(self, Self::NoSources(_) | Self::SeveralPrograms { .. })
    }

    pub(super) fn unreadable(path: &Path, cause: ReadError) -> Self {
        Self::Unreadable {
            path: path.to_owned(),
            cause,
        }
    }
}

/// The first few of some paths, and how many more there are.
pub fn abridged(paths: &[PathBuf]) -> String {
    const MAX_NAMED: usize = 8;
    let mut names: Vec<_> = paths
        .iter()
        .take(MAX_NAMED)
        .map(|path| path.display().to_string())
        .collect();
    if paths.len() > MAX_NAMED {
        names.push(format!("and {} more", paths.len() - MAX_NAMED));
    }
    names.join(", ")
}
