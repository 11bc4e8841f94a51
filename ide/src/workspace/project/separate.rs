//! The rule for languages in which any file can be a program, so that files never join unasked.
//!
//! The entry is the one that `solide.ron` names, `main.*`, or the only source file. An open file
//! that is no part of that program takes the entry's place. Either way, the files that
//! `solide.ron` lists as `sources` are loaded too.
//!
//! Modules, suites and compiled files are never taken for the entry. An open module stands for
//! the program that includes it, if one does.

use std::path::{Path, PathBuf};

use super::{Candidate, Search};
use crate::workspace::{Program, ProgramError};

impl Search<'_> {
    /// The program, if its language is one whose files never join unasked.
    pub(super) fn separate_program(
        &self,
        open: Option<&Candidate>,
    ) -> Result<Option<Program>, ProgramError> {
        let named = self.entry().map(|path| self.named(&path)).transpose()?;
        let known = open.or(named.as_ref()).map(|file| file.language);
        if known.is_some_and(|language| language.joins_files()) {
            return Ok(None);
        }
        if let Some(module) = open.filter(|open| open.language.is_module(&open.path))
            && let Some(program) = self.program_that_includes(module, named.as_ref())
        {
            return Ok(Some(program));
        }
        let mut listed = self.listed(self.manifest.sources.as_deref().unwrap_or_default())?;
        let usual = match named {
            Some(entry) => Some(entry.path),
            None => {
                let mut found = match self.sources_in(self.folder) {
                    Err(ProgramError::TooManyFiles(_)) if open.is_some() => Vec::new(),
                    found => found?,
                };
                if let Some(language) = known.or(self.chosen_language()) {
                    if language.joins_files() {
                        return Ok(None);
                    }
                    found.retain(|(other, _)| *other == language);
                }
                // None of these files can be the entry here, so they need not be read.
                if open.is_none() && found.iter().all(|(language, _)| language.joins_files()) {
                    return Ok(None);
                }
                let mut found = self.candidates(found);
                // Beside an entry point of another language, the general rule tells what there is.
                if found
                    .iter()
                    .any(|file| file.is_entry && file.language.joins_files())
                {
                    return Ok(None);
                }
                found.retain(|file| !file.language.joins_files() && !file.is_never_entry());
                match default_entry(&found, &listed) {
                    None if open.is_none() && found.len() > 1 => return Err(self.several(&found)),
                    usual => usual,
                }
            }
        };
        let is_listed = |path: &Path| listed.iter().any(|file| file.path == path);
        let entry = match open {
            Some(open) if usual.is_none() || !is_listed(&open.path) => {
                self.candidate_in(open.language, &open.path)
            }
            _ => match &usual {
                Some(path) => self.candidate(path).map_or_else(|| self.named(path), Ok)?,
                None => return Ok(None),
            },
        };
        listed.retain(|file| {
            file.path != entry.path
                && Some(&file.path) != usual.as_ref()
                && file.language == entry.language
                && !entry.stands_alone()
                && !file.stands_alone()
                && !file.language.is_suite(&file.path)
        });
        let is_usual = usual.is_none_or(|path| path == entry.path);
        let program = self.assemble(entry, listed)?;
        Ok(Some(if is_usual {
            self.with_settings(program)
        } else {
            program
        }))
    }

    /// Tries the named entry, then `main.*`, the other programs, and the suites.
    fn program_that_includes(
        &self,
        module: &Candidate,
        named: Option<&Candidate>,
    ) -> Option<Program> {
        let language = module.language;
        let mut found = self.found_in(self.folder).unwrap_or_default();
        found.sort_by_key(|file| {
            (
                language.is_suite(&file.path),
                !is_main(&file.path),
                file.path.components().count(),
            )
        });
        let entry = named
            .into_iter()
            .chain(&found)
            .filter(|file| file.language == language && !language.is_module(&file.path))
            .find(|file| {
                let alone = self.assemble(self.candidate_in(language, &file.path), Vec::new());
                alone.is_ok_and(|program| program.has_file(&module.path))
            })?;
        self.separate_program(Some(entry)).ok()?
    }

    fn several(&self, files: &[Candidate]) -> ProgramError {
        let name = |file: &Candidate| {
            file.path
                .strip_prefix(self.folder)
                .unwrap_or(&file.path)
                .to_owned()
        };
        ProgramError::SeveralPrograms {
            folder: self.folder.to_owned(),
            entries: files.iter().map(name).collect(),
        }
    }
}

/// The topmost `main.*`; or the only file, not counting those that are there to be loaded with it.
fn default_entry(found: &[Candidate], listed: &[Candidate]) -> Option<PathBuf> {
    let paths = || found.iter().map(|file| &file.path);
    let mains = || paths().filter(|path| is_main(path));
    let top = mains().map(|path| path.components().count()).min();
    only(mains().filter(|path| Some(path.components().count()) == top))
        .or_else(|| only(paths().filter(|&path| listed.iter().all(|file| file.path != *path))))
        .or_else(|| only(paths()))
        .cloned()
}

pub fn is_main(path: &Path) -> bool {
    path.file_stem()
        .is_some_and(|stem| stem.eq_ignore_ascii_case("main"))
}

fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}
