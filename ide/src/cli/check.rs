//! `solide check`.

use std::convert::Infallible;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use serde::Serialize;
use solide_engine::{Diagnostic, Sources, Span, count, exit_status};

use super::failure::Failure;
use super::target::warn_of_guesses;
use super::{Target, report, stdio};
use crate::workspace::{Program, ProgramError, Project, abridged};

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    target: Target,
    /// How to report
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Format {
    /// For a person
    #[default]
    Text,
    /// As an array, on standard output
    Json,
}

/// A program's name, its texts, and what is wrong with them.
type Checked = (PathBuf, Sources, Vec<Diagnostic>);

impl Check {
    pub fn execute(self) -> Result<(), Failure> {
        let compiled = self
            .target
            .compile(|program, sources| Err::<Infallible, _>(program.language.check(sources)));
        let status = match (compiled, &*self.target.paths) {
            (Ok((_, sources, Err(found))), _) => self.show(&[(PathBuf::new(), sources, found)])?,
            (Err(error), [folder]) if error.is_for_want_of_one() => {
                let programs = Project::new(folder, self.target.language.lang).programs();
                if programs.is_empty() {
                    return Err(error.into());
                }
                self.check_each(programs)?
            }
            (Err(error), _) => return Err(error.into()),
        };
        match status {
            0 => Ok(()),
            status => Err(Failure::Status(status)),
        }
    }

    /// A program that cannot be read is reported, and keeps no other from being checked.
    fn check_each(&self, programs: Vec<Result<Program, ProgramError>>) -> Result<u8, Failure> {
        let mut checked = Vec::new();
        let mut unreadable = None;
        for program in programs {
            match program {
                Ok(program) => {
                    warn_of_guesses(&program);
                    let sources = program.sources();
                    let found = program.language.check(&sources);
                    checked.push((PathBuf::from(&program.files[0].name), sources, found));
                }
                Err(error) => unreadable = Some(Failure::from(error).report()),
            }
        }
        let status = self.show(&checked)?;
        if let Format::Text = self.format {
            let faulty = checked.iter().filter(|(.., found)| exit_status(found) != 0);
            let verdict = match &*Vec::from_iter(faulty.map(|(name, ..)| name.clone())) {
                [] => "no errors".into(),
                names => format!("errors in {}", abridged(names)),
            };
            report::lines(&format!(
                "Checked {}, with {verdict}.",
                count(checked.len(), "program")
            ));
        }
        Ok(unreadable.unwrap_or(status))
    }

    /// Answers the exit status: the lowest that any mistake has.
    fn show(&self, programs: &[Checked]) -> Result<u8, Failure> {
        match self.format {
            Format::Text => {
                for (_, sources, found) in programs {
                    report::diagnostics(sources, found);
                }
            }
            Format::Json => {
                let entries = programs.iter().flat_map(|(_, sources, found)| {
                    found
                        .iter()
                        .map(|diagnostic| Entry::new(diagnostic, sources))
                });
                let json = serde_json::to_string_pretty(&Vec::from_iter(entries));
                stdio::print(&(json.expect("plain data has a JSON form") + "\n"))?;
            }
        }
        let statuses = programs.iter().map(|(.., found)| exit_status(found));
        Ok(statuses.filter(|&status| status != 0).min().unwrap_or(0))
    }
}

#[derive(Serialize)]
struct Entry<'a> {
    severity: &'static str,
    code: &'static str,
    status: u8,
    #[serde(flatten)]
    remark: Remark<'a>,
    hint: Option<&'a str>,
    note: Option<Remark<'a>>,
}

/// Lines and columns count from 1, columns in characters. The end is exclusive.
#[derive(Serialize)]
struct Remark<'a> {
    message: &'a str,
    file: &'a str,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
}

impl<'a> Entry<'a> {
    fn new(diagnostic: &'a Diagnostic, sources: &'a Sources) -> Self {
        Self {
            severity: if diagnostic.is_warning() {
                "warning"
            } else {
                "error"
            },
            code: diagnostic.code,
            status: diagnostic.status,
            remark: Remark::new(&diagnostic.message, diagnostic.span, sources),
            hint: diagnostic.hint.as_deref(),
            note: diagnostic
                .note
                .as_ref()
                .map(|note| Remark::new(&note.message, note.span, sources)),
        }
    }
}

impl<'a> Remark<'a> {
    fn new(message: &'a str, span: Span, sources: &'a Sources) -> Self {
        let source = &sources[span.source];
        let [start, end] = [span.start, span.end].map(|offset| source.position(offset as usize));
        let line = start.line + 1;
        let column = start.column + 1;
        let end_line = end.line + 1;
        let end_column = end.column + 1;
        Self {
            message,
            file: source.name(),
            line,
            column,
            end_line,
            end_column,
        }
    }
}
