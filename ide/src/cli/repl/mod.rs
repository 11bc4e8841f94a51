//! `solide repl`.

mod keyboard;
mod session;
mod streams;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::Args;
use solide_engine::vm::Machine;
use solide_engine::{Language, Prompt, Source, Sources};

use self::keyboard::Keyboard;
use self::session::Session;
use super::failure::Failure;
use super::run::LimitOptions;
use super::stdio::Stdio;
use super::{LanguageOption, Target, report};
use crate::workspace::{Image, ProgramError, TextFile};

#[derive(Args)]
pub struct Repl {
    /// A source file or a project folder to run first
    #[arg(required_unless_present_any = ["lang", "image", "files"])]
    path: Option<PathBuf>,
    /// An image whose objects to start with
    #[arg(short, long, conflicts_with = "path")]
    image: Option<PathBuf>,
    /// Source files to run in turn before the prompt; after an error in one comes the next
    #[arg(short, long = "file", value_name = "FILE", num_args = 1..)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    language: LanguageOption,
    #[command(flatten)]
    limits: LimitOptions,
}

/// What the prompt starts from.
struct Start {
    language: &'static Language,
    machine: Machine,
    /// The input of the machine's program, if it has its own.
    input: Option<Stdio>,
}

impl Repl {
    pub fn execute(self) -> Result<(), Failure> {
        let Start {
            language,
            machine,
            input,
        } = match (&self.image, &self.path) {
            (Some(image), _) => self.open_image(image)?,
            (None, Some(path)) if Image::is_at(path) => self.open_image(path)?,
            (None, _) => self.load_program()?,
        };
        let prompt = prompt_of(language)?;
        let files = self.files.iter().map(|path| read_source(path));
        let files = files.collect::<Result<_, _>>()?;
        let keyboard = (io::stdin().is_terminal() && io::stdout().is_terminal())
            .then(|| Keyboard::open(language))
            .transpose()?;
        let mut session = Session::new(machine, prompt, keyboard)?;
        session.run_program(input)?;
        session.run_loop(files)
    }

    fn open_image(&self, path: &Path) -> Result<Start, Failure> {
        let name = path.display();
        let Image { language, machine } = Image::open(path, self.limits.limits())
            .map_err(|cause| Failure::Unreadable(format!("cannot open {name}: {cause}")))?;
        if let Some(other) = self.language.lang.filter(|&chosen| chosen != language) {
            return Err(Failure::Usage(format!(
                "{name} is an image of {}, not of {}",
                language.title(),
                other.title()
            )));
        }
        Ok(Start {
            language,
            machine: *machine,
            input: None,
        })
    }

    fn load_program(&self) -> Result<Start, Failure> {
        let lang = self.language.lang;
        let (language, sources, input) = if let Some(path) = self.path.clone() {
            let program = Target {
                paths: vec![path],
                language: LanguageOption { lang },
            }
            .load()?;
            (program.language, program.sources(), program.input)
        } else {
            let language = lang.or_else(|| Language::of_path(&self.files[0]));
            let language =
                language.ok_or_else(|| ProgramError::UnknownLanguage(self.files[0].clone()))?;
            let nothing = Source::new("<prompt>", prompt_of(language)?.empty_program);
            (language, Sources::from_iter([nothing]), None)
        };
        let input = input.map(|path| Stdio::reading(Some(&path))).transpose()?;
        let machine = language.load(&sources, self.limits.limits());
        let machine = machine.map_err(|mistakes| Failure::Rejected(sources, mistakes))?;
        Ok(Start {
            language,
            machine,
            input,
        })
    }
}

fn read_source(path: &Path) -> Result<Source, ProgramError> {
    let file = TextFile::read(path).map_err(|cause| ProgramError::Unreadable {
        path: path.into(),
        cause,
    })?;
    let name = path.display().to_string();
    report::guessed_encoding(&name, &file);
    Ok(Source::new(name, file.text))
}

fn prompt_of(language: &'static Language) -> Result<&'static Prompt, Failure> {
    language
        .prompt()
        .ok_or_else(|| Failure::Usage(format!("{} has no prompt", language.title())))
}
