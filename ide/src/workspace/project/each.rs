//! All the programs of a folder that holds several, each as it is when one of its files is open.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::{Candidate, Project, Search, has_manifest, subfolders_with_entries, walk};
use crate::workspace::{Program, ProgramError, Unsaved};

pub type Programs = Vec<Result<Program, ProgramError>>;

impl Project {
    /// The folder's own programs, and then those of the projects within it.
    pub fn programs(&self) -> Programs {
        let unsaved = Unsaved::new();
        let own = Search::new(self, None, &unsaved).and_then(|search| search.each_program());
        let mut programs = own.unwrap_or_else(|error| vec![Err(error)]);
        for folder in self.inner_projects() {
            let inner = Self::new(&folder, self.language);
            let found = match inner.program(None, &unsaved) {
                Err(error) if error.is_for_want_of_one() => inner.programs(),
                program => vec![program],
            };
            programs.extend(found.into_iter().map(|program| {
                let mut program = program?;
                for file in &mut program.files {
                    file.name = self.name_of(&folder.join(&file.name));
                }
                Ok(program)
            }));
        }
        programs
    }

    /// The outermost subfolders that have a `solide.ron`, in order.
    fn inner_projects(&self) -> Vec<PathBuf> {
        let entries = walk::walk(&self.root, |_| true).skip(1);
        let folders = entries.filter(|entry| entry.file_type().is_some_and(|kind| kind.is_dir()));
        let mut folders = Vec::from_iter(folders.map(ignore::DirEntry::into_path));
        folders.retain(|folder| has_manifest(folder));
        folders.sort();
        folders.dedup_by(|inner, outer| inner.starts_with(outer));
        folders
    }
}

impl Search<'_> {
    fn each_program(&self) -> Result<Programs, ProgramError> {
        let mut programs = Programs::new();
        let mut joining = BTreeMap::<_, Vec<_>>::new();
        let mut modules = Vec::new();
        for file in self.found_in(self.folder)? {
            let language = file.language;
            if language.is_compiled(&file.path) {
                continue;
            } else if language.is_module(&file.path) {
                modules.push(file);
            } else if self.manifest.sources.is_some() {
                if !is_in_any(&file.path, &programs) {
                    programs.push(self.project.program(Some(&file.path), self.unsaved));
                }
            } else if language.joins_files() && !file.stands_alone() {
                joining.entry(language.grammar()).or_default().push(file);
            } else {
                programs.push(self.assemble(file, Vec::new()));
            }
        }
        for files in joining.into_values() {
            for group in groups(self.folder, files) {
                self.add_programs(group, &mut programs);
            }
        }
        for module in modules {
            if !is_in_any(&module.path, &programs) {
                programs.push(self.assemble(module, Vec::new()));
            }
        }
        programs.sort_by_cached_key(|program| Some(program.as_ref().ok()?.files[0].path.clone()));
        Ok(programs)
    }

    fn add_programs(&self, mut group: Vec<Candidate>, programs: &mut Programs) {
        if entry_count(&group) <= 1 {
            let entry = group.remove(group.iter().position(|file| file.is_entry).unwrap_or(0));
            let others = group.extract_if(.., |file| entry.admits(file)).collect();
            programs.push(self.assemble(entry, others));
        }
        let (entries, mut helpers): (Vec<_>, Vec<_>) =
            group.into_iter().partition(|file| file.is_entry);
        let mut are_helpers_used = false;
        for entry in entries {
            let helped = self.with_helpers(&entry, &helpers);
            are_helpers_used |= helped.is_some();
            programs.push(helped.map_or_else(|| self.assemble(entry, Vec::new()), Ok));
        }
        helpers.retain(|_| !are_helpers_used);
        programs.extend(
            helpers
                .into_iter()
                .map(|file| self.assemble(file, Vec::new())),
        );
    }

    /// The open file's program where several entry points lie side by side, if that is more than
    /// the file.
    pub(super) fn among_several(&self, open: &Candidate) -> Option<Program> {
        if open.is_entry && self.errors_of(open, &[])?.1 == 0 {
            return None;
        }
        let mut files = self.found_in(self.folder).ok()?;
        files.retain(|file| {
            file.language.joins_files() && !file.stands_alone() && open.admits(file)
        });
        let mut groups = groups(self.folder, files).into_iter();
        let group = groups.find(|group| group.iter().any(|file| file.path == open.path))?;
        let (entries, helpers): (Vec<_>, Vec<_>) =
            group.into_iter().partition(|file| file.is_entry);
        let mut wanted = entries
            .iter()
            .filter(|entry| !open.is_entry || entry.path == open.path);
        wanted.find_map(|entry| self.with_helpers(entry, &helpers))
    }

    /// An entry with the files that have no entry point, if it has fewer errors with them than alone.
    fn with_helpers(&self, entry: &Candidate, helpers: &[Candidate]) -> Option<Program> {
        helpers.first()?;
        let (_, alone) = self
            .errors_of(entry, &[])
            .filter(|(_, errors)| *errors > 0)?;
        let (program, together) = self.errors_of(entry, helpers)?;
        (together < alone).then_some(program)
    }

    /// The program of some files, and how many errors it has.
    fn errors_of(&self, entry: &Candidate, others: &[Candidate]) -> Option<(Program, usize)> {
        let again = |file: &Candidate| self.candidate_in(file.language, &file.path);
        let others = others.iter().filter(|file| entry.admits(file)).map(again);
        let program = self.assemble(again(entry), others.collect()).ok()?;
        let mistakes = program.language.check(&program.sources());
        Some((
            program,
            mistakes.iter().filter(|it| !it.is_warning()).count(),
        ))
    }
}

/// Sets the subfolders with entry points apart, by the rules of [`Search::narrow`].
fn groups(folder: &Path, files: Vec<Candidate>) -> Vec<Vec<Candidate>> {
    if entry_count(&files) <= 1 {
        return vec![files];
    }
    let apart = subfolders_with_entries(folder, &files);
    let mut by_subfolder = BTreeMap::<_, Vec<_>>::new();
    for file in files {
        let subfolder = file.path.ancestors().find_map(|above| apart.get(above));
        by_subfolder.entry(subfolder).or_default().push(file);
    }
    let divide = |(subfolder, files): (Option<&PathBuf>, _)| match subfolder {
        Some(subfolder) => groups(subfolder, files),
        None => vec![files],
    };
    by_subfolder.into_iter().flat_map(divide).collect()
}

fn entry_count(files: &[Candidate]) -> usize {
    files.iter().filter(|file| file.is_entry).count()
}

fn is_in_any(path: &Path, programs: &Programs) -> bool {
    programs
        .iter()
        .flatten()
        .any(|program| program.has_file(path))
}
