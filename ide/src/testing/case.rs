//! Reads a test: its program, its input, and what is expected of it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use solide_engine::Language;

use super::find::beside;
use super::soltest::{self, Body, Header};
use super::{Kind, Test};
use crate::workspace::{Program, ProgramError, Project, TextFile, Unsaved};

/// A test that is ready to run.
pub struct Case {
    /// The program's `input` is NAME.in, if there is one.
    pub program: Program,
    pub(super) kind: Kind,
    pub(super) header: Header,
    pub(super) input: String,
    /// The text of NAME.out.
    pub(super) output: Option<String>,
}

/// Reads the tests of one project, as it is at one time.
pub struct Cases<'a> {
    project: &'a Project,
    unsaved: &'a Unsaved,
    /// The entry of the program of each folder in a language. To learn an entry, all the folder's
    /// files are read.
    entries: BTreeMap<(PathBuf, &'static str), Option<PathBuf>>,
}

impl<'a> Cases<'a> {
    pub fn new(project: &'a Project, unsaved: &'a Unsaved) -> Self {
        Self {
            project,
            unsaved,
            entries: BTreeMap::new(),
        }
    }

    /// Reads a test. An error says which file is at fault, and why.
    pub fn read(&mut self, test: &Test) -> Result<Case, String> {
        let (mut program, header) = match test.kind {
            Kind::SolTest => self.soltest(test)?,
            Kind::Program | Kind::Suite => {
                let program = self.program(&test.path);
                (program.map_err(|why| why.to_string())?, Header::default())
            }
        };
        program.input = beside(&test.path, "in").or(program.input);
        let text_of = |path: Option<&Path>| path.map(|path| self.text_of(path)).transpose();
        Ok(Case {
            input: text_of(program.input.as_deref())?.unwrap_or_default(),
            output: text_of(beside(&test.path, "out").as_deref())?,
            kind: test.kind,
            program,
            header,
        })
    }

    /// Reads the program and the header of a SOLtest file, and none of the files beside it.
    pub fn soltest(&self, test: &Test) -> Result<(Program, Header), String> {
        let text = self.text_of(&test.path)?;
        let header = Header::parse(&text).map_err(|why| format!("{}:{why}", test.name))?;
        let as_source = test.path.with_extension(soltest::SOURCE_EXTENSION);
        let language = (self.project.language_of(&as_source)).map_err(|why| why.to_string())?;
        let program = match header.body(&text) {
            Body::Source(text) => {
                Program::of_text(language, test.path.clone(), test.name.clone(), text)
            }
            Body::Xml(text) => Program::of_text(
                language,
                test.path.with_added_extension("xml"),
                format!("{}.xml", test.name),
                text,
            ),
        };
        Ok((program, header))
    }

    /// The whole program of the outermost folder whose entry the file is, or else the file's own
    /// program.
    fn program(&mut self, path: &Path) -> Result<Program, ProgramError> {
        let language = self.project.language_of(path);
        if let Ok(language) = language
            && language.joins_files()
        {
            let top = self.project.folder_of(path);
            let folders = path.ancestors().skip(1);
            let folders = Vec::from_iter(folders.take_while(|folder| folder.starts_with(top)));
            for folder in folders.into_iter().rev() {
                if self.entry_of(folder, language) == Some(path) {
                    let mut program =
                        Project::new(folder, Some(language)).program(None, self.unsaved)?;
                    for file in &mut program.files {
                        file.name = self.project.name_of(&file.path);
                    }
                    return Ok(program);
                }
            }
        }
        self.project.program_from(path, self.unsaved)
    }

    fn entry_of(&mut self, folder: &Path, language: &'static Language) -> Option<&Path> {
        let find = || {
            let program = Project::new(folder, Some(language)).program(None, self.unsaved);
            Some(program.ok()?.files.swap_remove(0).path)
        };
        let key = (folder.to_owned(), language.name());
        self.entries.entry(key).or_insert_with(find).as_deref()
    }

    pub fn text_of(&self, path: &Path) -> Result<String, String> {
        if let Some(text) = self.unsaved.get(path) {
            return Ok(text.clone());
        }
        TextFile::read_ordinary(path)
            .map(|file| file.text)
            .map_err(|cause| format!("cannot read {}: {cause}", self.project.name_of(path)))
    }
}
