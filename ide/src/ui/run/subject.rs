//! Which program a run is of: the editor's, or a test's with the test's input.

use std::path::{Path, PathBuf};

use solide_debugger::Motion;

use super::Manner;
use crate::editor::Terms;
use crate::testing::{Cases, Test};
use crate::ui::app::App;
use crate::ui::breakpoints::Site;
use crate::ui::tabs::Origin;
use crate::workspace::{Program, Unsaved};

#[derive(Clone)]
pub(super) enum Subject {
    /// The program that this open file belongs to, or without one the project's.
    Opened(Option<PathBuf>),
    Test(Test),
}

impl App {
    pub fn debug_test(&mut self, test: Test, motion: Motion) {
        self.launch(Subject::Test(test), motion, Manner::Debugged);
    }

    /// Whether a breakpoint that is on could stop a test.
    pub fn has_breakpoint_in(&self, test: &Test) -> bool {
        let Ok(program) = self.program_of(&Subject::Test(test.clone())) else {
            return false;
        };
        let stops = |(site, terms): &(Site, Terms)| match site {
            _ if terms.is_off => false,
            Site::Line(Origin::File(path), _) => program.has_file(path),
            Site::Line(Origin::Text(title), _) => title.starts_with(&test.name),
            Site::Other(_) => true,
        };
        self.breakpoints().iter().any(stops)
    }

    /// The texts of the editor, saved or not.
    pub fn unsaved(&self) -> Unsaved {
        let texts = self.tabs.texts().into_iter();
        texts.map(|(path, text)| (path, text.to_string())).collect()
    }

    /// What the open file means.
    pub(super) fn subject_in_editor(&self) -> Subject {
        let opened = self.tabs.current_file();
        let test = opened.and_then(|path| Test::with_own_program(&self.project, path));
        test.map_or(Subject::Opened(opened.map(Path::to_owned)), Subject::Test)
    }

    pub(super) fn program_of(&self, subject: &Subject) -> Result<Program, String> {
        let unsaved = self.unsaved();
        match subject {
            Subject::Opened(path) => {
                let program = self.project.program(path.as_deref(), &unsaved);
                program.map_err(|error| error.to_string())
            }
            Subject::Test(test) => Ok(Cases::new(&self.project, &unsaved).read(test)?.program),
        }
    }

    /// All the input, if it is not to be typed.
    pub(super) fn input_of(
        &self,
        subject: &Subject,
        program: &Program,
    ) -> Result<Option<String>, String> {
        let unsaved = self.unsaved();
        let cases = Cases::new(&self.project, &unsaved);
        let input = program.input.as_deref().map(|path| cases.text_of(path));
        Ok(match (input.transpose()?, subject) {
            (None, Subject::Test(_)) => Some(String::new()),
            (input, _) => input,
        })
    }
}
