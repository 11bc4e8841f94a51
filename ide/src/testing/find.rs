//! Finds the tests in a folder, or the one that a file is.

use std::path::{Path, PathBuf};

use solide_engine::Language;

use super::{Kind, Test, soltest};
use crate::workspace::{ProgramError, Project, ReadError, TextFile, all_files};

/// The advice for a user whose search has found no test.
pub const HOW_TO_WRITE_ONE: &str = "a test is a program with its output in NAME.out beside it, a SOLtest file NAME.test, or a BIO suite";

/// What to look for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Tests,
    /// All that a course's interpreter can run, whether anything is expected of it or not.
    CoursePrograms,
}

/// The tests at `path`, which lies in the project, in the order of their paths.
pub fn find(project: &Project, path: &Path, wanted: Wanted) -> Result<Vec<Test>, ProgramError> {
    let is_named = !path.is_dir();
    let paths = if is_named {
        vec![path.to_owned()]
    } else {
        let mut paths = all_files(path, |_| true)?;
        paths.sort();
        paths
    };
    let test = |path: PathBuf| {
        let kind = if has_extension(&path, soltest::EXTENSION) {
            let is_foreign = || match TextFile::read_ordinary(&path) {
                Ok(file) => soltest::is_foreign(&file.text),
                // Go's compiled tests have this extension too.
                Err(ReadError::NotText(_) | ReadError::TooLarge) => {
                    !soltest::starts_with_mark(&path)
                }
                Err(_) => false,
            };
            (is_named || !is_foreign()).then_some(Kind::SolTest)?
        } else {
            let language =
                Language::of_path(&path).or(project.forced_language().filter(|_| is_named))?;
            kind_of(&path, language, wanted, is_named)?
        };
        let name = project.name_of(&path);
        Some(Test { name, path, kind })
    };
    Ok(paths.into_iter().filter_map(test).collect())
}

/// The file with the same stem and this extension, in lower or upper case.
pub fn beside(path: &Path, extension: &str) -> Option<PathBuf> {
    [extension.to_owned(), extension.to_uppercase()]
        .into_iter()
        .map(|extension| path.with_extension(extension))
        .find(|other| other.symlink_metadata().is_ok())
}

fn kind_of(path: &Path, language: &Language, wanted: Wanted, is_named: bool) -> Option<Kind> {
    // A NAME.out beside a NAME.test belongs to the NAME.test.
    let has_output =
        beside(path, "out").is_some() && (is_named || beside(path, soltest::EXTENSION).is_none());
    let text_is = |test: &dyn Fn(&str) -> bool| {
        path.is_file() && TextFile::read_for_program(path).is_ok_and(|file| test(&file.text))
    };
    if wanted == Wanted::CoursePrograms {
        language.course_tools()?;
        let is_program = |text: &str| match language.stands_alone(path) {
            true => Language::declared_by_xml(text).is_some(),
            false => language.defines_entry(text),
        };
        return (is_named || has_output || text_is(&is_program)).then_some(Kind::Program);
    }
    if !is_named && (language.is_module(path) || language.is_compiled(path)) {
        return None;
    }
    if has_output {
        return Some(Kind::Program);
    }
    let marker = language.compiler()?.suite_marker;
    (language.is_suite(path) || text_is(&|text| text.contains(marker))).then_some(Kind::Suite)
}

pub(super) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension()
        .is_some_and(|found| found.eq_ignore_ascii_case(extension))
}
