//! What the names of a program mean: symbols, definitions, references, completion, documentation.
//!
//! It works on tree-sitter's trees, so it has answers while the program is half typed. All that it
//! knows of a language is the query `names.scm` and the engine's list of built-ins. It infers no
//! types: a selector means all its implementors, unless its receiver names one of their holders.
//!
//! Nothing here knows the terminal or a protocol.

mod captures;
mod completion;
mod file;
mod fixes;
mod names;
mod view;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use solide_engine::{Builtin, Language};

pub use self::completion::Completion;
pub use self::file::{File, Origin, Symbol};
pub use self::names::Kind;
pub use self::view::{Location, View};
use crate::testing::{Cases, Test};
use crate::workspace::{Project, TextFile, Unsaved, project_files};

/// A folder with more files than this is more likely a home than a project.
const MAX_FILES: usize = 50_000;

/// Answers questions about programs. It parses a file again only when its text has changed.
#[derive(Default)]
pub struct Analyst {
    files: BTreeMap<PathBuf, Arc<File>>,
    libraries: BTreeMap<&'static str, Arc<Library>>,
}

/// What every program of a language has.
struct Library {
    files: Vec<Arc<File>>,
    builtins: Vec<Builtin>,
}

impl Analyst {
    /// The program that a file belongs to, as seen from that file. `None` if it is no source file.
    pub fn view(&mut self, project: &Project, origin: &Origin, unsaved: &Unsaved) -> Option<View> {
        let path = match origin {
            Origin::Disk(path) => path,
            Origin::Library(name) => return self.library_view(name),
        };
        let program = match Test::with_own_program(project, path) {
            Some(test) => Some(Cases::new(project, unsaved).soltest(&test).ok()?.0),
            None => project.program(Some(path), unsaved).ok(),
        };
        let Some(program) = program.filter(|program| program.has_file(path)) else {
            let file = self.read(project, path, unsaved)?;
            let library = self.library(file.language);
            return Some(View::new(file, Vec::new(), library));
        };
        let language = program.language;
        let files = (program.files.iter()).filter(|file| has_source(language, &file.path));
        let mut files = Vec::from_iter(
            files.map(|file| self.file(language, &file.path, &file.name, &file.content.text)),
        );
        let is_open = |file: &Arc<File>| match &file.origin {
            Origin::Disk(other) => {
                other == path || path.canonicalize().is_ok_and(|path| *other == path)
            }
            Origin::Library(_) => false,
        };
        let open = files.remove(files.iter().position(is_open)?);
        let index = program
            .files
            .iter()
            .position(|file| file.name == open.source.name())?;
        let mut view = View::new(open, files, self.library(language));
        view.program = Some((program.sources(), index));
        Some(view)
    }

    /// The symbols of all source files in the project, whatever programs they form.
    pub fn project_symbols(&mut self, project: &Project, unsaved: &Unsaved) -> Vec<Symbol> {
        let mut paths = Vec::from_iter(project_files(project.root()).take(MAX_FILES));
        paths.extend(
            unsaved
                .keys()
                .filter(|path| path.starts_with(project.root()))
                .cloned(),
        );
        paths.sort();
        paths.dedup();
        let files = paths
            .iter()
            .filter_map(|path| self.read(project, path, unsaved));
        let files = Vec::from_iter(files);
        let views = files.into_iter().map(|file| {
            let library = self.library(file.language);
            View::new(file, Vec::new(), library)
        });
        views.flat_map(|view| view.outline()).collect()
    }

    /// The view from a file of a library, which has no program.
    fn library_view(&mut self, name: &str) -> Option<View> {
        let has_it = |language: &&Language| language.library().iter().any(|file| file.name == name);
        let library = self.library(Language::all().iter().rev().find(has_it)?);
        let open = library
            .files
            .iter()
            .find(|file| file.source.name() == name)?;
        Some(View::new(Arc::clone(open), Vec::new(), library))
    }

    fn read(&mut self, project: &Project, path: &Path, unsaved: &Unsaved) -> Option<Arc<File>> {
        let by_extension = Language::of_path(path)?;
        let language = project.language_of(path).unwrap_or(by_extension);
        if !has_source(language, path) {
            return None;
        }
        let name = project.name_of(path);
        Some(match unsaved.get(path) {
            Some(text) => self.file(language, path, &name, text),
            None => self.file(
                language,
                path,
                &name,
                &TextFile::read_ordinary(path).ok()?.text,
            ),
        })
    }

    fn file(
        &mut self,
        language: &'static Language,
        path: &Path,
        name: &str,
        text: &str,
    ) -> Arc<File> {
        let known = self.files.get(path).filter(|file| {
            (file.language, file.source.name(), file.source.text()) == (language, name, text)
        });
        known.cloned().unwrap_or_else(|| {
            let file = Arc::new(File::of_disk(language, path, name, text));
            self.files.insert(path.to_owned(), Arc::clone(&file));
            file
        })
    }

    fn library(&mut self, language: &'static Language) -> Arc<Library> {
        let library = self.libraries.entry(language.name()).or_insert_with(|| {
            let files = language.library().into_iter();
            Arc::new(Library {
                files: files
                    .map(|file| Arc::new(File::of_library(language, file)))
                    .collect(),
                builtins: language.builtins(),
            })
        });
        Arc::clone(library)
    }
}

/// XML and compiled files are not in their language's syntax.
fn has_source(language: &Language, path: &Path) -> bool {
    !language.stands_alone(path)
}

#[cfg(test)]
mod tests;
