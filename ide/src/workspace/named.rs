//! The program that a user means by the paths on a command line or in a launch.
//!
//! A file stands for the program that it is a part of. A file that is a whole program stands alone,
//! and then no folder is searched.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use solide_engine::{Diagnostic, Language, Source, SourceId, exit_status};

use super::program::ProgramFile;
use super::project::is_main;
use super::{Program, ProgramError, Project, TextFile, Unsaved};

/// A folder, a file, or several files.
pub struct Named<'a> {
    pub paths: &'a [PathBuf],
    /// Overrides both `solide.ron` and the extensions.
    pub language: Option<&'static Language>,
    /// The user's working folder. It is the project if a file's own folder does not complete it.
    pub working_folder: &'a Path,
}

impl Named<'_> {
    pub fn program(&self) -> Result<Program, ProgramError> {
        let alone = self.as_named()?;
        if !self.may_need_others(&alone) {
            return Ok(alone);
        }
        let mistakes = alone.language.check(&alone.sources());
        Ok(self.completed(&alone, &mistakes)?.unwrap_or(alone))
    }

    /// The program, but for the files that only its mistakes can show it to lack. A caller that
    /// compiles this anyway gives the mistakes to [`Self::completed`].
    pub fn as_named(&self) -> Result<Program, ProgramError> {
        let [path] = self.paths else {
            return self.files();
        };
        if path.is_dir() {
            return Project::new(path, self.language).program(None, &Unsaved::new());
        }
        let alone = self.files()?;
        let language = alone.language;
        if language.joins_files() || language.stands_alone(path) || !path.is_file() {
            return Ok(alone);
        }
        // Here no mistake shows that a file is missing, but only `solide.ron` and includes join files.
        let project = Project::around(path, self.language);
        let is_listed = || {
            project.lists_sources()
                && project
                    .program(None, &Unsaved::new())
                    .is_ok_and(|own| own.has_file(path))
        };
        if !language.is_module(path) && !is_listed() {
            return Ok(alone);
        }
        let whole = self.around(&alone, |whole| whole.files.len() > alone.files.len())?;
        Ok(whole.unwrap_or(alone))
    }

    /// The larger program that a file is a part of, if that does away with one of its `mistakes`.
    pub fn completed(
        &self,
        alone: &Program,
        mistakes: &[Diagnostic],
    ) -> Result<Option<Program>, ProgramError> {
        if exit_status(mistakes) == 0 || !self.may_need_others(alone) {
            return Ok(None);
        }
        let file = &alone.files[0];
        if !alone.language.defines_entry(&file.content.text) {
            return self.around(alone, |whole| {
                whole.language.defines_entry(&whole.files[0].content.text)
            });
        }
        let errors_in_entry = |mistakes: &[Diagnostic]| {
            let errors = mistakes
                .iter()
                .filter(|it| !it.is_warning() && it.span.source == SourceId::default());
            BTreeSet::from_iter(errors.map(|it| (it.span, it.code)))
        };
        self.around(alone, |whole| {
            !errors_in_entry(mistakes)
                .is_subset(&errors_in_entry(&whole.language.check(&whole.sources())))
        })
    }

    /// Says so if the named file has no entry point, and its program would do as well without it.
    /// Then it is more likely a program whose entry point is misspelt.
    pub fn remark_on(&self, whole: &Program) -> Option<String> {
        let [path] = self.paths else { return None };
        let is_named =
            |file: &ProgramFile| file.path.canonicalize().ok() == path.canonicalize().ok();
        if whole.files.len() == 1 || !self.may_need_others(whole) || is_named(&whole.files[0]) {
            return None;
        }
        let others = whole.files.iter().filter(|file| !is_named(file));
        let rest = others.map(|file| Source::new(&file.name, &file.content.text));
        (exit_status(&whole.language.check(&rest.collect())) == 0).then(|| {
            format!(
                "{} has no entry point, so it is taken for a part of the program in {}",
                path.display(),
                whole.files[0].name
            )
        })
    }

    fn may_need_others(&self, program: &Program) -> bool {
        let language = program.language;
        matches!(self.paths, [path] if path.is_file() && language.joins_files() && !language.stands_alone(path))
    }

    /// The file's program in its project or else in the working folder, if that `is_better`.
    fn around(
        &self,
        alone: &Program,
        is_better: impl Fn(&Program) -> bool,
    ) -> Result<Option<Program>, ProgramError> {
        let Ok(path) = alone.files[0].path.canonicalize() else {
            return Ok(None);
        };
        let own = Project::around(&path, self.language);
        let working = self.working_folder.canonicalize().ok();
        let outer = working
            .as_ref()
            .filter(|folder| {
                own.root().starts_with(folder) && own.root() != *folder && !own.has_manifest()
            })
            .map(|folder| Project::new(folder, self.language));
        for project in [own].into_iter().chain(outer) {
            match project.program(Some(&path), &Unsaved::new()) {
                Ok(mut whole) if whole.files.len() > 1 && is_better(&whole) => {
                    for file in &mut whole.files {
                        let short = working
                            .as_ref()
                            .and_then(|folder| file.path.strip_prefix(folder).ok());
                        file.name = short.unwrap_or(&file.path).display().to_string();
                    }
                    return Ok(Some(whole));
                }
                Err(error) if project.has_manifest() => return Err(error),
                // What is wrong with a file's neighbours need not concern it.
                _ => {}
            }
        }
        Ok(None)
    }

    /// The files as one program, with what they include. The entry is the file that defines the
    /// entry point or, in a language without one, `main.*` or the last.
    fn files(&self) -> Result<Program, ProgramError> {
        let name_of = |path: &Path| path.display().to_string();
        let mut files = Vec::new();
        let mut seen = BTreeSet::new();
        for path in self
            .paths
            .iter()
            .filter(|path| seen.insert(path.canonicalize().unwrap_or_else(|_| path.into())))
        {
            let content = TextFile::read_for_program(path)
                .map_err(|cause| ProgramError::unreadable(path, cause))?;
            let language = match self.language {
                Some(language) => language,
                None => Project::around(path, None).language_of(path)?,
            };
            files.push((
                language,
                ProgramFile::new(path.clone(), name_of(path), content),
            ));
        }
        let is_entry = |(language, file): &(&Language, ProgramFile)| match language.joins_files() {
            true => language.defines_entry(&file.content.text),
            false => is_main(&file.path),
        };
        let found = (files.len() > 1)
            .then(|| files.iter().position(is_entry))
            .flatten();
        let (language, entry) = files.remove(found.unwrap_or(files.len() - 1));
        let stranger = files.iter().find(|(other, file)| {
            *other != language && !language.claims(&file.path)
                || language.stands_alone(&file.path)
                || language.stands_alone(&entry.path)
        });
        if let Some((_, file)) = stranger {
            return Err(ProgramError::Unjoinable(entry.path, file.path.clone()));
        }
        let files = [entry]
            .into_iter()
            .chain(files.into_iter().map(|(_, file)| file));
        Ok(Program::of(language, files.collect()).with_included(&Unsaved::new(), name_of))
    }
}
