//! `solide test`.

use clap::Args;

use super::Target;
use super::failure::Failure;
use super::run::{LimitChoice, to_the_end};
use super::stdio::Stdio;

#[derive(Args)]
pub struct Test {
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    limits: LimitChoice,
}

impl Test {
    pub fn execute(self) -> Result<(), Failure> {
        let program = self.target.load()?;
        let (language, sources) = (program.language, program.sources());
        let compiler = language.compiler().ok_or_else(|| {
            Failure::Usage(format!("{} has no suites of tests", language.title()))
        })?;
        let mut machine = language
            .load(&sources, self.limits.limits())
            .map_err(|mistakes| Failure::Rejected(sources, mistakes))?;
        let marker = compiler.suite_marker;
        if machine
            .code()
            .sources
            .iter()
            .all(|(_, source)| source.name() != marker)
        {
            return Err(Failure::Usage(format!(
                "{} is no suite of tests: it does not include {marker}",
                program.files[0].name
            )));
        }
        to_the_end(&mut machine, Stdio::reading(program.input.as_deref())?)
    }
}
