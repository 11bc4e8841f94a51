//! `solide check`.

use clap::{Args, ValueEnum};
use serde::Serialize;
use solide_engine::{Diagnostic, Sources, Span, exit_status};

use super::failure::Failure;
use super::{Target, report, stdio};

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

impl Check {
    pub fn execute(self) -> Result<(), Failure> {
        let program = self.target.load()?;
        let sources = program.sources();
        let diagnostics = program.language.check(&sources);
        match self.format {
            Format::Text => report::diagnostics(&sources, &diagnostics),
            Format::Json => {
                let entries: Vec<_> = diagnostics
                    .iter()
                    .map(|diagnostic| Entry::new(diagnostic, &sources))
                    .collect();
                stdio::print(
                    &(serde_json::to_string_pretty(&entries).expect("plain data has a JSON form")
                        + "\n"),
                )?;
            }
        }
        match exit_status(&diagnostics) {
            0 => Ok(()),
            status => Err(Failure::Status(status)),
        }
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
