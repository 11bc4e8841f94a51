//! `solide parse` and `solide interpret`, which stand in for the tools of the SOL course.

use std::io;
use std::path::{Path, PathBuf};

use clap::{Args, CommandFactory};
use solide_engine::{CourseTools, Language, Source, Sources};

use super::failure::Failure;
use super::run::{LimitOptions, run_to_end};
use super::stdio::{self, Stdio};
use super::{Arguments, LanguageOption, report};
use crate::workspace::TextFile;

#[derive(Args)]
#[command(disable_help_flag = true)]
pub struct Parse {
    /// The source; standard input without it
    file: Option<PathBuf>,
    #[command(flatten)]
    language: LanguageOption,
    /// Print help; the course forbids anything else beside it
    #[arg(short, long, conflicts_with = "file")]
    help: bool,
}

#[derive(Args)]
#[command(disable_help_flag = true)]
pub struct Interpret {
    /// The XML; standard input without it
    #[arg(short, long, value_name = "FILE", required_unless_present_any = ["input", "help"])]
    source: Option<PathBuf>,
    /// The program's input; without it, standard input in SOL25 and nothing in SOL26
    #[arg(short, long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// Accepted for the course's scripts; errors are always reported in full
    #[arg(short, long, action = clap::ArgAction::Count)]
    verbose: u8,
    #[command(flatten)]
    language: LanguageOption,
    #[command(flatten)]
    limits: LimitOptions,
    /// Print help; the course forbids anything else beside it
    #[arg(short, long, conflicts_with_all = ["source", "input", "verbose"])]
    help: bool,
}

impl Parse {
    pub fn execute(self) -> Result<(), Failure> {
        if self.help {
            return help("parse");
        }
        let tools = tools_of(
            self.language
                .lang
                .or_else(|| Language::of_path(self.file.as_deref()?)),
        )?;
        let sources = Sources::from_iter([read(self.file.as_deref())?]);
        stdio::print(
            &tools
                .to_xml(&sources)
                .map_err(|mistakes| Failure::Rejected(sources, mistakes))?,
        )
    }
}

impl Interpret {
    pub fn execute(self) -> Result<(), Failure> {
        if self.help {
            return help("interpret");
        }
        let source = read(self.source.as_deref())?;
        let tools = tools_of(Language::declared_by_xml(source.text()).or(self.language.lang))?;
        let host = match &self.input {
            None if !tools.reads_standard_input() => Stdio::without_input(),
            file => Stdio::reading(file.as_deref())?,
        };
        let sources = Sources::from_iter([source]);
        let machine = tools.load_xml(&sources, self.limits.limits());
        run_to_end(
            &mut machine.map_err(|mistakes| Failure::Rejected(sources, mistakes))?,
            host,
        )
    }
}

/// The tools of a language; without a language, those of the first language that has any.
fn tools_of(language: Option<&'static Language>) -> Result<&'static CourseTools, Failure> {
    let tools = language.map_or_else(
        || Language::all().iter().find_map(Language::course_tools),
        Language::course_tools,
    );
    tools.ok_or_else(|| Failure::Usage("this language has no XML form".into()))
}

fn read(file: Option<&Path>) -> Result<Source, Failure> {
    let name = file.map_or("standard input".into(), |path| path.display().to_string());
    let content = file.map_or_else(|| TextFile::read_from(io::stdin().lock()), TextFile::read);
    let content =
        content.map_err(|cause| Failure::Unreadable(format!("cannot read {name}: {cause}")))?;
    report::guessed_encoding(&name, &content);
    Ok(Source::new(name, content.text))
}

fn help(name: &str) -> Result<(), Failure> {
    let mut root = Arguments::command();
    root.build();
    stdio::print(
        &root
            .find_subcommand_mut(name)
            .expect("it is one of ours")
            .render_help()
            .to_string(),
    )
}
