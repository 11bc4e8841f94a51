//! Decides which files of a folder form a program.
//!
//! `solide.ron` decides what it speaks of. For the rest:
//!
//! - The source files form one program, unless several of them define the entry point.
//! - If several do, a subfolder with an entry point is a program apart, as `tests/` usually is.
//!   So is any subfolder with a `solide.ron`.
//! - If several still remain, they are independent programs, and the open file is the program.
//!   If it has errors that the files without an entry point resolve, those join it.
//! - A file of a kind that stands alone is always a program by itself.
//!
//! Languages whose files do not join have a rule of their own, in [`separate`].

mod each;
mod separate;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use solide_engine::{Language, exit_status};

pub(super) use self::separate::is_main;
use super::manifest::{self, Manifest};
use super::program::ProgramFile;
use super::read::require_ordinary;
use super::{Program, ProgramError, ReadError, TextFile, includes, walk};

/// Texts that take the place of what the disk holds, by path.
pub type Unsaved = BTreeMap<PathBuf, String>;

/// A folder with more entries than this in one search is more likely a home than a project.
pub const MOST_SEARCHED: usize = 50_000;

/// The most entries in a project that counts as small. So many entries are searched and read in
/// about ten milliseconds.
const MAX_SMALL_PROJECT_ENTRIES: usize = 500;

/// A folder of source files. It holds no state: every question is answered from the disk.
#[derive(Clone)]
pub struct Project {
    root: PathBuf,
    language: Option<&'static Language>,
}

impl Project {
    /// The project in `root`. `language` overrides `solide.ron` and ambiguous extensions.
    pub fn new(root: &Path, language: Option<&'static Language>) -> Self {
        Self {
            root: root.to_owned(),
            language,
        }
    }

    /// The project that a file lies in: the nearest folder with a `solide.ron`, or else its own.
    pub fn around(file: &Path, language: Option<&'static Language>) -> Self {
        let file = file.canonicalize().unwrap_or_else(|_| file.to_owned());
        Self::above(file.parent().unwrap_or(&file), language)
    }

    /// The project that a folder lies in: the nearest folder with a `solide.ron`, or else the
    /// folder itself. The path must be canonical.
    pub fn above(folder: &Path, language: Option<&'static Language>) -> Self {
        let root = folder.ancestors().find(|folder| has_manifest(folder));
        Self::new(root.unwrap_or(folder), language)
    }

    /// The folder whose `solide.ron` speaks for a file, or else the root.
    pub fn folder_of<'a>(&'a self, file: &'a Path) -> &'a Path {
        (file.ancestors().skip(1))
            .take_while(|folder| folder.starts_with(&self.root))
            .find(|folder| has_manifest(folder))
            .unwrap_or(&self.root)
    }

    /// The program that starts in a file. Only `solide.ron` and includes add other files to it.
    pub fn program_from(&self, path: &Path, unsaved: &Unsaved) -> Result<Program, ProgramError> {
        let search = Search::new(self, Some(path), unsaved)?;
        let file = search
            .candidate(path)
            .map_or_else(|| search.named(path), Ok)?;
        if has_manifest(search.folder)
            && let Some(program) = search.separate_program(Some(&file))?
        {
            return Ok(program);
        }
        search.assemble(file, Vec::new())
    }

    /// Whether finding the project's program may take long enough to be felt.
    pub fn is_large(&self) -> bool {
        own_entries(&self.root)
            .nth(MAX_SMALL_PROJECT_ENTRIES)
            .is_some()
    }

    pub(super) fn has_manifest(&self) -> bool {
        has_manifest(&self.root)
    }

    /// Whether `solide.ron` has a list of sources.
    pub(super) fn lists_sources(&self) -> bool {
        Search::new(self, None, &Unsaved::new())
            .is_ok_and(|search| search.manifest.sources.is_some())
    }

    pub fn forced_language(&self) -> Option<&'static Language> {
        self.language
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// What messages call a file: its path within the project.
    pub fn name_of(&self, path: &Path) -> String {
        path.strip_prefix(&self.root)
            .unwrap_or(path)
            .display()
            .to_string()
    }

    /// The language of one file.
    pub fn language_of(&self, path: &Path) -> Result<&'static Language, ProgramError> {
        let unsaved = Unsaved::new();
        let language = Search::new(self, Some(path), &unsaved)?.language_of(path);
        language.ok_or_else(|| ProgramError::UnknownLanguage(path.to_owned()))
    }

    /// The program that the `open` file belongs to; if that is no source file, the project's own.
    pub fn program(&self, open: Option<&Path>, unsaved: &Unsaved) -> Result<Program, ProgramError> {
        let search = Search::new(self, open, unsaved)?;
        let open = open.and_then(|path| search.candidate(path));
        let open = open.filter(|file| !file.is_foreign());
        if let Some(program) = search.separate_program(open.as_ref())? {
            return Ok(program);
        }
        let Some(open) = open else {
            return search.program(None);
        };
        if !open.stands_alone() || search.entry().as_ref() == Some(&open.path) {
            match search.program(Some(&open)) {
                Ok(program) if program.files.iter().any(|file| file.path == open.path) => {
                    return Ok(program);
                }
                Err(ProgramError::TooManyFiles(_)) => return search.alone_if_whole(open),
                Err(ProgramError::SeveralPrograms { .. })
                    if let Some(program) = search.among_several(&open) =>
                {
                    return Ok(program);
                }
                Ok(_) | Err(ProgramError::NoSources(_) | ProgramError::SeveralPrograms { .. }) => {}
                Err(error) => return Err(error),
            }
        }
        match open.path.parent() {
            Some(folder) if !open.stands_alone() && search.leaves_out(folder) => {
                let mut program =
                    Self::new(folder, Some(open.language)).program(Some(&open.path), unsaved)?;
                for file in &mut program.files {
                    file.name = self.name_of(&file.path);
                }
                Ok(program)
            }
            _ => search.assemble(open, Vec::new()),
        }
    }
}

/// One search for a project's program.
struct Search<'a> {
    project: &'a Project,
    unsaved: &'a Unsaved,
    /// The folder that the manifest lies in, or would.
    folder: &'a Path,
    manifest: Manifest,
}

type Unread = (&'static Language, PathBuf);

/// A file that may be part of the program. That the file is unreadable matters only if it is part
/// of the program.
struct Candidate {
    path: PathBuf,
    language: &'static Language,
    content: Result<TextFile, ReadError>,
    is_entry: bool,
}

impl Candidate {
    /// Whether `other` can be read in this file's language.
    fn admits(&self, other: &Candidate) -> bool {
        self.language.name() == other.language.name() || self.language.claims(&other.path)
    }

    /// Whether the file is ignored when the entry is sought.
    fn is_never_entry(&self) -> bool {
        let language = self.language;
        let path = &self.path;
        language.is_module(path) || language.is_suite(path) || language.is_compiled(path)
    }

    /// Whether the file only has the extension of a source, and belongs to another tool.
    fn is_foreign(&self) -> bool {
        self.content
            .as_ref()
            .is_ok_and(|file| self.language.disowns(&self.path, &file.text))
    }

    fn stands_alone(&self) -> bool {
        self.language.stands_alone(&self.path)
    }
}

impl<'a> Search<'a> {
    fn new(
        project: &'a Project,
        open: Option<&'a Path>,
        unsaved: &'a Unsaved,
    ) -> Result<Self, ProgramError> {
        let folder = open.map_or(&*project.root, |path| project.folder_of(path));
        let mut search = Self {
            project,
            unsaved,
            folder,
            manifest: Manifest::default(),
        };
        let path = folder.join(manifest::FILE_NAME);
        match search.read(&path) {
            Ok(file) => search.manifest = Manifest::parse(&path, &file.text)?,
            Err(cause) if cause.is_missing() => {}
            Err(cause) => return Err(ProgramError::unreadable(&path, cause)),
        }
        Ok(search)
    }

    fn program(&self, open: Option<&Candidate>) -> Result<Program, ProgramError> {
        let named_entry = self.entry().map(|path| self.named(&path)).transpose()?;
        let mut files = match (&named_entry, &self.manifest.sources) {
            (Some(entry), _) if entry.stands_alone() => Vec::new(),
            (_, Some(sources)) => self.listed(sources)?,
            (_, None) => self.found_in(self.folder)?,
        };
        if let Some(known) = named_entry.as_ref().or(open) {
            files.retain(|file| {
                self.manifest.sources.is_some() || known.admits(file) || file.admits(known)
            });
        }
        // Of the files that are each a program, only `main.*` competes with an entry point.
        files.retain(|file| {
            file.language.joins_files() || (separate::is_main(&file.path) && !file.is_never_entry())
        });
        if named_entry.is_some() || files.iter().any(|file| !file.stands_alone()) {
            files.retain(|file| !file.stands_alone());
        }
        let entry = match named_entry {
            Some(entry) => {
                files.retain(|file| file.path != entry.path);
                if self.manifest.sources.is_none() {
                    let mut apart = subfolders_with_entries(self.folder, &files);
                    apart.retain(|folder| !entry.path.starts_with(folder));
                    files.retain(|file| !file.is_entry && !lies_in_any(&file.path, &apart));
                }
                entry
            }
            None => {
                if self.manifest.sources.is_none() {
                    self.narrow(self.folder, open.map(|open| &*open.path), &mut files)?;
                }
                if files.is_empty() {
                    return Err(ProgramError::NoSources(self.folder.to_owned()));
                }
                files.remove(files.iter().position(|file| file.is_entry).unwrap_or(0))
            }
        };
        if self.manifest.sources.is_none() {
            files.retain(|file| entry.admits(file));
        }
        Ok(self.with_settings(self.assemble(entry, files)?))
    }

    /// For a folder that is too large to search: the file alone, unless it seems to need others.
    fn alone_if_whole(&self, file: Candidate) -> Result<Program, ProgramError> {
        let path = file.path.clone();
        let program = self.assemble(file, Vec::new())?;
        let mistakes = program.language.check(&program.sources());
        match exit_status(&mistakes) {
            0 => Ok(program),
            _ => Err(ProgramError::Unsearched(path)),
        }
    }

    /// Whether the search does not enter a subfolder, as when git ignores it.
    fn leaves_out(&self, subfolder: &Path) -> bool {
        self.manifest.sources.is_none()
            && subfolder.starts_with(self.folder)
            && subfolder.is_dir()
            && own_entries(self.folder).all(|entry| entry.path() != subfolder)
    }

    /// Adds what the manifest says that the program is run with.
    fn with_settings(&self, program: Program) -> Program {
        let input = self.manifest.input.as_deref();
        Program {
            input: input.map(|input| self.resolve(input)),
            arguments: self.manifest.arguments.clone(),
            ..program
        }
    }

    /// Drops files until at most one entry point is left.
    fn narrow(
        &self,
        folder: &Path,
        open: Option<&Path>,
        files: &mut Vec<Candidate>,
    ) -> Result<(), ProgramError> {
        let entries = || {
            files
                .iter()
                .filter(|file| file.is_entry)
                .map(|file| &file.path)
        };
        if entries().count() <= 1 {
            return Ok(());
        }
        let apart = subfolders_with_entries(folder, files);
        if let Some(inner) = apart
            .iter()
            .find(|inner| open.is_some_and(|open| open.starts_with(inner)))
        {
            files.retain(|file| file.path.starts_with(inner));
            return self.narrow(inner, open, files);
        }
        if entries().filter(|path| !lies_in_any(path, &apart)).count() != 1 {
            let entries =
                entries().map(|path| path.strip_prefix(folder).unwrap_or(path).to_owned());
            return Err(ProgramError::SeveralPrograms {
                folder: folder.to_owned(),
                entries: entries.collect(),
            });
        }
        files.retain(|file| !lies_in_any(&file.path, &apart));
        Ok(())
    }

    fn assemble(&self, entry: Candidate, others: Vec<Candidate>) -> Result<Program, ProgramError> {
        let language = entry.language;
        let files =
            std::iter::once(entry)
                .chain(others)
                .map(|Candidate { path, content, .. }| {
                    let content =
                        content.map_err(|cause| ProgramError::unreadable(&path, cause))?;
                    let name = self.project.name_of(&path);
                    Ok(ProgramFile::new(path, name, content))
                });
        Ok(
            Program::of(language, files.collect::<Result<_, ProgramError>>()?)
                .with_included(self.unsaved, |path| self.project.name_of(path)),
        )
    }

    fn listed(&self, sources: &[PathBuf]) -> Result<Vec<Candidate>, ProgramError> {
        let mut files = Vec::new();
        for path in sources.iter().map(|source| self.resolve(source)) {
            if path.is_dir() {
                files.extend(self.found_in(&path)?);
            } else {
                files.push(self.named(&path)?);
            }
        }
        let mut seen = BTreeSet::new();
        files.retain(|file| seen.insert(file.path.clone()));
        Ok(files)
    }

    fn found_in(&self, folder: &Path) -> Result<Vec<Candidate>, ProgramError> {
        Ok(self.candidates(self.sources_in(folder)?))
    }

    /// The source files under a folder, unread and in no order.
    fn sources_in(&self, folder: &Path) -> Result<Vec<Unread>, ProgramError> {
        let on_disk = walk::all_files(folder, |inner| !has_manifest(inner))?;
        let only_in_memory = |path: &&PathBuf| path.starts_with(folder) && !path.exists();
        Ok(on_disk
            .into_iter()
            .chain(self.unsaved.keys().filter(only_in_memory).cloned())
            .filter_map(|path| Some((self.language_of(&path)?, path)))
            .collect())
    }

    /// Reads the files, in the order of their paths.
    fn candidates(&self, mut files: Vec<Unread>) -> Vec<Candidate> {
        files.sort_by(|(_, a), (_, b)| a.cmp(b));
        let read = |(language, path): &Unread| self.candidate_in(language, path);
        files
            .iter()
            .map(read)
            .filter(|file| !file.is_foreign())
            .collect()
    }

    /// A file that the manifest names, and so may have any extension if the language is given.
    fn named(&self, path: &Path) -> Result<Candidate, ProgramError> {
        let language = self.chosen_language().or_else(|| Language::of_path(path));
        let language = language.ok_or_else(|| ProgramError::UnknownLanguage(path.to_owned()))?;
        Ok(self.candidate_in(language, path))
    }

    fn candidate(&self, path: &Path) -> Option<Candidate> {
        Some(self.candidate_in(self.language_of(path)?, path))
    }

    fn candidate_in(&self, language: &'static Language, path: &Path) -> Candidate {
        let content = self.read(path);
        let is_entry = language.stands_alone(path)
            || content
                .as_ref()
                .is_ok_and(|file| language.defines_entry(&file.text));
        Candidate {
            path: path.to_owned(),
            language,
            content,
            is_entry,
        }
    }

    fn language_of(&self, path: &Path) -> Option<&'static Language> {
        let by_extension = Language::of_path(path);
        match (self.project.language, self.manifest.language) {
            (Some(forced), _)
                if forced.claims(path)
                    || by_extension.is_some_and(|other| other.grammar() == forced.grammar()) =>
            {
                Some(forced)
            }
            (_, Some(stated)) if stated.claims(path) => Some(stated),
            _ => by_extension,
        }
    }

    fn chosen_language(&self) -> Option<&'static Language> {
        self.project.language.or(self.manifest.language)
    }

    fn entry(&self) -> Option<PathBuf> {
        self.manifest
            .entry
            .as_deref()
            .map(|entry| self.resolve(entry))
    }

    /// A path of the manifest.
    fn resolve(&self, relative: &Path) -> PathBuf {
        includes::resolve(self.folder, relative)
    }

    fn read(&self, path: &Path) -> Result<TextFile, ReadError> {
        match self.unsaved.get(path) {
            Some(text) => Ok(TextFile {
                text: text.clone(),
                ..TextFile::default()
            }),
            None => require_ordinary(path).and_then(|()| TextFile::read_for_program(path)),
        }
    }
}

fn has_manifest(folder: &Path) -> bool {
    folder.join(manifest::FILE_NAME).is_file()
}

/// The folders directly in `folder` that have an entry point somewhere below them.
fn subfolders_with_entries(folder: &Path, files: &[Candidate]) -> BTreeSet<PathBuf> {
    let subfolder = |file: &Candidate| {
        let mut above = file.path.ancestors().skip(1);
        above
            .find(|inner| inner.parent() == Some(folder))
            .map(Path::to_owned)
    };
    files
        .iter()
        .filter(|file| file.is_entry)
        .filter_map(subfolder)
        .collect()
}

/// All under a folder that is not in a project of its own.
fn own_entries(folder: &Path) -> impl Iterator<Item = ignore::DirEntry> {
    walk::walk(folder, |inner| !has_manifest(inner))
}

fn lies_in_any(path: &Path, folders: &BTreeSet<PathBuf>) -> bool {
    path.ancestors().any(|folder| folders.contains(folder))
}
