//! Reads the files that a program's files include, and tells the engine what each path leads to.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use solide_engine::Include;

use super::program::ProgramFile;
use super::{Program, TextFile, Unsaved};

impl Program {
    /// Adds all that the program's files include, each file once. What cannot be read is left to
    /// the language to report, at the directive.
    pub(super) fn with_included(
        mut self,
        unsaved: &Unsaved,
        name_of: impl Fn(&Path) -> String,
    ) -> Self {
        let Some(compiler) = self
            .language
            .compiler()
            .filter(|_| !self.language.is_compiled(&self.files[0].path))
        else {
            return self;
        };
        // A file's own includes start at the folder that it was reached in, even through a link.
        let mut spellings = Vec::from_iter(self.files.iter().map(|file| file.path.clone()));
        let mut known = BTreeMap::new();
        for (index, path) in spellings.iter().enumerate() {
            known.entry(identity(path)).or_insert(Ok(index));
        }
        let edited = BTreeMap::from_iter(unsaved.keys().map(|path| (identity(path), path)));
        let mut next = 0;
        while next < self.files.len() {
            let folder = spellings[next].parent().unwrap_or(Path::new("")).to_owned();
            for written in (compiler.included_paths)(&self.files[next].content.text) {
                let spelling = resolve(&folder, Path::new(&written));
                let target = known.entry(identity(&spelling)).or_insert_with_key(|path| {
                    let (path, content) = match edited.get(path) {
                        Some(&path) => (
                            path,
                            TextFile {
                                text: unsaved[path].clone(),
                                ..TextFile::default()
                            },
                        ),
                        None => (
                            path,
                            TextFile::read_ordinary(path).map_err(|cause| cause.to_string())?,
                        ),
                    };
                    self.files
                        .push(ProgramFile::new(path.clone(), name_of(&spelling), content));
                    spellings.push(spelling);
                    Ok(self.files.len() - 1)
                });
                self.files[next].includes.push(Include {
                    path: written,
                    target: target.clone(),
                });
            }
            next += 1;
        }
        self
    }

    /// Whether a file is one of the program's own, by whatever path.
    pub fn has_file(&self, path: &Path) -> bool {
        let path = identity(path);
        self.files.iter().any(|file| identity(&file.path) == path)
    }
}

/// A path that starts at `folder`, spelt as the editor and the search of a folder spell it.
pub(super) fn resolve(folder: &Path, relative: &Path) -> PathBuf {
    let mut path = folder.to_owned();
    for component in relative.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if path.file_name().is_some() && !path.is_symlink() => {
                path.pop();
            }
            _ => path.push(component),
        }
    }
    path
}

/// A path that is the same for all paths to one file. A file that is not saved yet has only its
/// spelling.
fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
