//! Which program a run is of, and reading that program from the editor and the disk.

use std::path::{Path, PathBuf};

use crate::editor::BreakpointOptions;
use crate::testing::{self, Cases, Test};
use crate::ui::actions::{Origin, Site};
use crate::workspace::{Program, Project, Unsaved};

#[derive(Clone)]
pub enum Subject {
    /// The program that this open file belongs to, or without one the project's.
    Opened(Option<PathBuf>),
    Test(Test),
    /// An image, by its name.
    Image(String),
}

/// A program with its input.
pub struct Prepared {
    pub program: Program,
    /// All the input, if it is not to be typed.
    pub input: Option<String>,
    /// The NAME.in beside the program's entry, if there is one and it is not the input already.
    pub unused_input: Option<PathBuf>,
}

impl Subject {
    /// What it means to run the `open` file.
    pub fn of(open: Option<&Path>, project: &Project) -> Self {
        let test = open.and_then(|path| Test::with_own_program(project, path));
        test.map_or(Self::Opened(open.map(Path::to_owned)), Self::Test)
    }

    pub fn program(&self, project: &Project, unsaved: &Unsaved) -> Result<Program, String> {
        match self {
            Self::Opened(path) => project
                .program(path.as_deref(), unsaved)
                .map_err(|error| error.to_string()),
            Self::Test(test) => Ok(Cases::new(project, unsaved).read(test)?.program),
            Self::Image(name) => Err(format!("{name} has no source")),
        }
    }

    /// Whether one of the `breakpoints` could stop the subject's `program`.
    pub fn has_breakpoint(
        &self,
        program: &Program,
        breakpoints: &[(Site, BreakpointOptions)],
    ) -> bool {
        breakpoints
            .iter()
            .filter(|(_, options)| !options.is_off)
            .any(|(site, _)| match site {
                Site::Line(Origin::File(path), _) => program.has_file(path),
                Site::Line(Origin::Text(title), _) => {
                    matches!(self, Self::Test(test) if title.starts_with(&test.name))
                }
                Site::Other(_) => true,
            })
    }

    /// Reads the program, and its input from `input_file` or else from where the project says.
    pub fn prepare(
        &self,
        project: &Project,
        unsaved: &Unsaved,
        input_file: Option<&Path>,
    ) -> Result<Prepared, String> {
        let program = self.program(project, unsaved)?;
        let path = input_file.or(program.input.as_deref());
        let input = path
            .map(|path| Cases::new(project, unsaved).text_of(path))
            .transpose()?;
        Ok(Prepared {
            unused_input: testing::beside(&program.files[0].path, "in").filter(|_| input.is_none()),
            // A test without NAME.in has an empty input.
            input: input.or(matches!(self, Self::Test(_)).then(String::new)),
            program,
        })
    }
}
