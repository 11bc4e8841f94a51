//! The program that a command works on.

use std::path::{Path, PathBuf};

use clap::Args;
use solide_engine::{Compiled, Sources};

use super::{LanguageOption, report};
use crate::workspace::{Named, Program, ProgramError};

#[derive(Args)]
pub struct Target {
    /// A project folder, a file of the program, or all its files
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    pub language: LanguageOption,
}

impl Target {
    pub fn load(&self) -> Result<Program, ProgramError> {
        self.named().program().inspect(|program| self.warn(program))
    }

    /// Loads the program and compiles it. Unlike after [`Self::load`], a whole program in one file
    /// is then parsed only once.
    pub fn compile<T>(
        &self,
        compile: impl Fn(&Program, &Sources) -> Compiled<T>,
    ) -> Result<(Program, Sources, Compiled<T>), ProgramError> {
        let named = self.named();
        let attempt = |program: Program| {
            let sources = program.sources();
            let compiled = compile(&program, &sources);
            (program, sources, compiled)
        };
        let mut outcome = attempt(named.as_named()?);
        if let (alone, _, Err(mistakes)) = &outcome
            && let Some(whole) = named.completed(alone, mistakes)?
        {
            outcome = attempt(whole);
        }
        self.warn(&outcome.0);
        Ok(outcome)
    }

    fn warn(&self, program: &Program) {
        warn_of_guesses(program);
        if let Some(remark) = self.named().remark_on(program) {
            report::warning(&remark);
        }
    }

    fn named(&self) -> Named<'_> {
        Named {
            paths: &self.paths,
            language: self.language.lang,
            working_folder: Path::new("."),
        }
    }
}

pub fn warn_of_guesses(program: &Program) {
    for file in &program.files {
        report::guessed_encoding(&file.name, &file.content);
    }
}
