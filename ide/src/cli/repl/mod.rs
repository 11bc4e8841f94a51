//! `solide repl`.

mod keyboard;
mod session;
mod streams;

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::Args;
use solide_engine::{Language, Prompt, Source, Sources};

use self::keyboard::Keyboard;
use self::session::Session;
use super::failure::Failure;
use super::run::LimitChoice;
use super::stdio::Stdio;
use super::{LanguageChoice, Target};

#[derive(Args)]
pub struct Repl {
    /// A source file or a project folder to run first
    #[arg(required_unless_present = "lang")]
    path: Option<PathBuf>,
    #[command(flatten)]
    language: LanguageChoice,
    #[command(flatten)]
    limits: LimitChoice,
}

impl Repl {
    pub fn execute(self) -> Result<(), Failure> {
        let (language, sources, input) = match (self.path, self.language.lang) {
            (Some(path), _) => {
                let program = Target {
                    path,
                    language: self.language,
                }
                .load()?;
                (program.language, program.sources(), program.input)
            }
            (None, Some(language)) => {
                let nothing = Source::new("<prompt>", prompt_of(language)?.empty_program);
                (language, Sources::from_iter([nothing]), None)
            }
            (None, None) => unreachable!("clap asks for one of them"),
        };
        let prompt = prompt_of(language)?;
        let input = input.map(|path| Stdio::reading(Some(&path))).transpose()?;
        let machine = language.load(&sources, self.limits.limits());
        let machine = machine.map_err(|mistakes| Failure::Rejected(sources, mistakes))?;
        let keyboard = (io::stdin().is_terminal() && io::stdout().is_terminal())
            .then(|| Keyboard::open(language))
            .transpose()?;
        let mut session = Session::new(machine, prompt, keyboard)?;
        session.run_program(input)?;
        while let Some(entry) = session.read_entry()? {
            session.enter(&entry)?;
        }
        Ok(())
    }
}

fn prompt_of(language: &'static Language) -> Result<&'static Prompt, Failure> {
    language
        .prompt()
        .ok_or_else(|| Failure::Usage(format!("{} has no prompt", language.title())))
}
