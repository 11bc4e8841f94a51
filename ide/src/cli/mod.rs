//! The command line: its arguments, and a module for each command.

mod build;
mod check;
mod completions;
mod course;
mod dap;
mod disasm;
mod excerpt;
mod failure;
mod lsp;
mod new;
mod profile;
mod repl;
mod report;
mod run;
mod stdio;
mod target;
mod test;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use solide_engine::Language;

use self::failure::Failure;
use self::target::Target;
use crate::workspace::Encoding;

/// A terminal IDE in which one can watch an object-oriented program think
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    /// The project folder, the file or the image to open in the IDE
    #[arg(default_value = ".")]
    path: PathBuf,
    #[command(flatten)]
    language: LanguageOption,
    #[command(flatten)]
    limits: run::LimitOptions,
    /// The encoding of files that are not UTF-8, if it is not to be guessed
    #[arg(long, global = true, ignore_case = true, value_parser = Encoding::NAMES)]
    encoding: Option<String>,
}

#[derive(Subcommand)]
enum Command {
    /// Run a program
    Run(run::Run),
    /// Report a program's mistakes without running it
    Check(check::Check),
    /// Compile a BIO program to a file
    Build(build::Build),
    /// Run tests, or compare a SOL interpreter with solide's
    Test(test::Test),
    /// Make a project that runs, with a test
    New(new::New),
    /// Evaluate entries at a prompt
    Repl(repl::Repl),
    /// List a program's bytecode, with its source lines
    Disasm(disasm::Disasm),
    /// Serve an editor's debugger, by the Debug Adapter Protocol on standard input and output
    Dap(dap::Dap),
    /// Serve diagnostics and navigation to another editor, by the Language Server Protocol
    Lsp(lsp::Lsp),
    /// Turn SOL source into XML, as the course's parser does
    Parse(course::Parse),
    /// Run SOL's XML, as the course's interpreter does
    Interpret(course::Interpret),
    /// Print a script that completes solide's arguments in a shell
    Completions(completions::Completions),
}

#[derive(Args)]
struct LanguageOption {
    /// The language, if the extension is not to decide
    #[arg(long, value_name = "LANGUAGE", ignore_case = true, value_parser = language_parser())]
    lang: Option<&'static Language>,
}

/// Does what the process's arguments say.
pub fn main() -> ExitCode {
    let outcome = match Arguments::try_parse() {
        Ok(arguments) => execute(arguments),
        Err(error) if error.use_stderr() => Err(Failure::from_clap(&error)),
        Err(help) => stdio::print(&help.to_string()),
    };
    ExitCode::from(outcome.map_or_else(Failure::report, |()| 0))
}

fn execute(arguments: Arguments) -> Result<(), Failure> {
    if let Some(name) = &arguments.encoding {
        Encoding::assume(name);
    }
    match arguments.command {
        None => Ok(crate::ui::run(
            &arguments.path,
            arguments.language.lang,
            arguments.limits.limits(),
        )?),
        Some(Command::Run(command)) => command.execute(),
        Some(Command::Check(command)) => command.execute(),
        Some(Command::Build(command)) => command.execute(),
        Some(Command::Test(command)) => command.execute(),
        Some(Command::New(command)) => command.execute(),
        Some(Command::Completions(command)) => command.execute(),
        Some(Command::Repl(command)) => command.execute(),
        Some(Command::Disasm(command)) => command.execute(),
        Some(Command::Dap(command)) => command.execute(),
        Some(Command::Lsp(command)) => command.execute(),
        Some(Command::Parse(command)) => command.execute(),
        Some(Command::Interpret(command)) => command.execute(),
    }
}

fn language_parser() -> impl TypedValueParser<Value = &'static Language> {
    let names = PossibleValuesParser::new(Language::all().iter().map(Language::name));
    names.try_map(|name| Language::named(&name).ok_or("there is no such language"))
}
