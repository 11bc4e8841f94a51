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
            self.divide(self.folder, files, &mut programs);
        }
        for module in modules {
            if !is_in_any(&module.path, &programs) {
                programs.push(self.assemble(module, Vec::new()));
            }
        }
        programs.sort_by_cached_key(|program| Some(program.as_ref().ok()?.files[0].path.clone()));
        Ok(programs)
    }

    /// Divides the files under a folder among their entry points, by the rules of [`Self::narrow`].
    fn divide(&self, folder: &Path, mut files: Vec<Candidate>, programs: &mut Programs) {
        let entries = |files: &[Candidate]| files.iter().filter(|file| file.is_entry).count();
        if entries(&files) > 1 {
            let apart = subfolders_with_entries(folder, &files);
            let mut inner = BTreeMap::<_, Vec<_>>::new();
            for file in std::mem::take(&mut files) {
                match file.path.ancestors().find_map(|above| apart.get(above)) {
                    Some(subfolder) => inner.entry(subfolder).or_default().push(file),
                    None => files.push(file),
                }
            }
            for (subfolder, files) in inner {
                self.divide(subfolder, files, programs);
            }
        }
        if entries(&files) <= 1 && !files.is_empty() {
            let entry = files.remove(files.iter().position(|file| file.is_entry).unwrap_or(0));
            let others = files.extract_if(.., |file| entry.admits(file)).collect();
            programs.push(self.assemble(entry, others));
        }
        programs.extend(
            files
                .into_iter()
                .map(|file| self.assemble(file, Vec::new())),
        );
    }
}

fn is_in_any(path: &Path, programs: &Programs) -> bool {
    programs
        .iter()
        .flatten()
        .any(|program| program.has_file(path))
}
