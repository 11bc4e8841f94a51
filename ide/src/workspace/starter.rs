//! The projects that are embedded for a user to start from: for each language a template, which
//! `solide new` writes, and an example.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use solide_engine::Language;

/// The files of a project.
pub struct Starter {
    language: &'static str,
    /// The project's folder in the repository.
    folder: &'static str,
    /// What the project shows, in a few words.
    pub about: &'static str,
    files: &'static [(&'static str, &'static str)],
}

#[derive(Debug, thiserror::Error)]
pub enum StarterError {
    #[error("{} exists and is not an empty folder; nothing was written", .0.display())]
    Occupied(PathBuf),
    #[error("cannot write {}: {}", .path.display(), super::cause(.error))]
    Unwritable { path: PathBuf, error: io::Error },
}

macro_rules! starters {
    ($($language:literal $folder:literal $about:literal [$($file:literal)*])*) => {
        &[$(Starter {
            language: $language,
            folder: $folder,
            about: $about,
            files: &[$(($file, include_str!(concat!("../../../", $folder, "/", $file)))),*],
        }),*]
    };
}

const TEMPLATES: &[Starter] = starters! {
    "sol25" "ide/templates/sol25" "" ["main.sol25" "main.out" "greeter.sol25"]
    "sol26" "ide/templates/sol26" "" ["main.sol" "main.out" "greeter.sol" "tests/division.test"]
    "marvin" "ide/templates/marvin" "" ["main.marvin" "main.out"]
    "mplus" "ide/templates/mplus" "" ["main.mplus" "main.out"]
    "minics" "ide/templates/minics" "" ["Program.cs" "Program.out" "Greeter.cs"]
    "bio" "ide/templates/bio" "" ["main.bio" "main.out" "greeting.biom" "greeting.biot"]
};

const EXAMPLES: &[Starter] = starters! {
    "sol25" "examples/shapes" "classes and inheritance" ["main.sol25" "list.sol25" "shapes.sol25"]
    "sol26" "examples/counters" "blocks that keep variables" ["main.sol" "main.out" "counters.sol"]
    "marvin" "examples/turnstile" "a parent that changes"
        ["solide.ron" "main.marvin" "mixins.marvin" "states.marvin" "traits.marvin"]
    "mplus" "examples/heat" "matrices and tasks" ["solide.ron" "main.mplus" "rod.mplus"]
    "minics" "examples/bank" "overrides and references" ["Program.cs" "Accounts.cs" "Ledger.cs"]
    "bio" "examples/warehouse" "events and observers" ["main.bio" "stock.biom" "stock.biot"]
};

impl Starter {
    pub fn template(language: &Language) -> &'static Self {
        Self::among(TEMPLATES, language)
    }

    pub fn example(language: &Language) -> &'static Self {
        Self::among(EXAMPLES, language)
    }

    pub fn for_tour() -> &'static Self {
        &EXAMPLES[0]
    }

    fn among(starters: &'static [Self], language: &Language) -> &'static Self {
        let found = starters.iter().find(|it| it.language == language.name());
        found.expect("every language has one")
    }

    pub fn name(&self) -> &'static str {
        self.folder.rsplit('/').next().unwrap_or_default()
    }

    /// The name of the file that the project's program starts in.
    pub fn entry(&self) -> &'static str {
        let mut names = self.files.iter().map(|&(name, _)| name);
        names
            .find(|&name| name != super::manifest::FILE_NAME)
            .expect("every project has a source")
    }

    /// Whether a project can be made at a path: nothing is there, or a folder with only hidden
    /// files.
    pub fn fits(folder: &Path) -> bool {
        let is_hidden =
            |entry: fs::DirEntry| entry.file_name().as_encoded_bytes().starts_with(b".");
        match folder.read_dir() {
            Ok(entries) => entries.flatten().all(is_hidden),
            Err(_) => folder.symlink_metadata().is_err(),
        }
    }

    /// Writes all the project's files or none, and never over an existing file.
    pub fn write(&self, folder: &Path) -> Result<(), StarterError> {
        if !Self::fits(folder) {
            return Err(StarterError::Occupied(folder.to_owned()));
        }
        let mut made = Vec::new();
        for (name, text) in self.files {
            let path = folder.join(name);
            if let Err(error) = create(&path, text, &mut made) {
                for path in made.iter().rev() {
                    fs::remove_file(path).or_else(|_| fs::remove_dir(path)).ok();
                }
                return Err(StarterError::Unwritable { path, error });
            }
        }
        Ok(())
    }
}

/// Notes in `made` each folder and file that it makes.
fn create(path: &Path, text: &str, made: &mut Vec<PathBuf>) -> io::Result<()> {
    let is_missing = |folder: &&Path| !(folder.as_os_str().is_empty() || folder.exists());
    let missing = Vec::from_iter(path.ancestors().skip(1).take_while(is_missing));
    for folder in missing.into_iter().rev() {
        fs::create_dir(folder)?;
        made.push(folder.to_owned());
    }
    let mut file = File::create_new(path)?;
    made.push(path.to_owned());
    file.write_all(text.as_bytes())
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::workspace::Project;

    #[test]
    fn every_language_has_both_and_no_file_is_left_out() {
        for language in Language::all() {
            for starter in [Starter::template(language), Starter::example(language)] {
                let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(starter.folder);
                let found = ignore::Walk::new(&folder)
                    .flatten()
                    .map(|it| it.into_path());
                assert_eq!(
                    BTreeSet::from_iter(found.filter(|path| path.is_file())),
                    BTreeSet::from_iter(starter.files.iter().map(|(name, _)| folder.join(name)))
                );
                let program = Project::new(&folder, None)
                    .program(None, &Default::default())
                    .unwrap();
                assert_eq!(program.language, language);
                assert_eq!(language.check(&program.sources()), []);
            }
        }
    }
}
