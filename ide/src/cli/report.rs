//! Errors on standard error, drawn by miette. No text of the user's reaches the terminal raw.

use std::fmt::{self, Display, Write as _};
use std::io::{self, IsTerminal, Write as _};

use miette::{GraphicalReportHandler, GraphicalTheme, LabeledSpan, Severity, SourceCode};
use solide_debugger::{StackRow, Trace};
use solide_engine::vm::Fault;
use solide_engine::{Diagnostic, Sources, Span, count};

use super::excerpt::Excerpt;
use crate::editor::printable;
use crate::workspace::TextFile;

/// Reports a failure that has no place in a source, and answers `status`.
pub fn error(code: &'static str, message: &str, status: u8) -> u8 {
    write(&Report::new(Severity::Error, Some(code), message, None).render());
    status
}

pub fn warning(message: &str) {
    write(&Report::new(Severity::Warning, None, message, None).render());
}

pub fn guessed_encoding(name: &str, file: &TextFile) {
    if file.encoding.is_guess() {
        warning(&format!(
            "{name} is not UTF-8; it is read as {}",
            file.encoding
        ));
    }
}

pub fn diagnostics(sources: &Sources, diagnostics: &[Diagnostic]) {
    let excerpt = |span: Span| {
        Some(Excerpt::new(
            &sources[span.source],
            span.range(),
            span.start as usize,
        ))
    };
    for diagnostic in diagnostics {
        let mut report = Report::new(
            if diagnostic.is_warning() {
                Severity::Warning
            } else {
                Severity::Error
            },
            Some(diagnostic.code),
            &diagnostic.message,
            diagnostic.hint.as_deref(),
        );
        // The empty span at the very start stands for the program as a whole.
        report.excerpt = excerpt(diagnostic.span).filter(|_| diagnostic.span != Span::default());
        let mut text = report.render();
        if let Some(note) = &diagnostic.note {
            text += &Report {
                excerpt: excerpt(note.span),
                ..Report::new(Severity::Advice, None, &note.message, None)
            }
            .render();
        }
        write(&(text + "\n"));
    }
    let total = |is_warning| {
        let found = diagnostics
            .iter()
            .filter(|it| it.is_warning() == is_warning);
        found.map(Diagnostic::count).sum()
    };
    let warnings = total(true);
    if warnings > 0 {
        let errors = total(false);
        write(&format!(
            "{}, {}\n",
            count(errors, "error"),
            count(warnings, "warning")
        ));
    }
}

pub fn fault(fault: &Fault, trace: &Trace) {
    let mut report = Report::new(
        Severity::Error,
        Some(fault.code),
        &fault.message,
        fault.hint.as_deref(),
    );
    if let Some(StackRow::Activation { place, .. }) = trace.first() {
        report.excerpt = Some(Excerpt::new(
            &place.source,
            place.range.clone(),
            place.anchor,
        ));
    }
    let mut text = report.render() + "\n";
    for row in trace {
        let line = match row {
            StackRow::Activation { name, place, .. } => {
                format!(
                    "at {name} ({}:{})",
                    place.source.name(),
                    place.source.position(place.anchor)
                )
            }
            StackRow::Occasion(why) => format!("   which {why}"),
            StackRow::Omitted(frames) => format!("… {frames} more frames"),
            StackRow::Task(_) | StackRow::OmittedTasks(_) => continue,
        };
        writeln!(text, "  {}", printable(&line)).expect("a string takes any text");
    }
    write(&text);
}

/// Writes text of several lines that may quote the user.
pub fn lines(text: &str) {
    write(
        &text
            .lines()
            .map(|line| printable(line) + "\n")
            .collect::<String>(),
    );
}

/// If standard error is closed too, there is nobody left to tell.
fn write(text: &str) {
    io::stderr().write_all(text.as_bytes()).ok();
}

#[derive(Debug)]
struct Report {
    severity: Severity,
    code: Option<&'static str>,
    message: String,
    hint: Option<String>,
    excerpt: Option<Excerpt>,
}

impl Report {
    fn new(
        severity: Severity,
        code: Option<&'static str>,
        message: &str,
        hint: Option<&str>,
    ) -> Self {
        const LONGEST: usize = 1000;
        let clean = |text: &str| printable(&text[..text.floor_char_boundary(LONGEST)]);
        Self {
            severity,
            code,
            message: clean(message),
            hint: hint.map(clean),
            excerpt: None,
        }
    }

    fn render(&self) -> String {
        let is_plain = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|term| term == "dumb")
            || !io::stderr().is_terminal();
        let theme = if is_plain {
            GraphicalTheme::unicode_nocolor()
        } else {
            GraphicalTheme::unicode()
        };
        let handler = GraphicalReportHandler::new_themed(theme)
            .with_links(false)
            .with_wrap_lines(false);
        let mut text = String::new();
        handler
            .render_report(&mut text, self)
            .map_or_else(|_| format!("{self}\n"), |()| text)
    }
}

impl Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Report {}

impl miette::Diagnostic for Report {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.code?))
    }

    fn severity(&self) -> Option<Severity> {
        Some(self.severity)
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.hint.as_ref()?))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self.excerpt.as_ref()?)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(std::iter::once(LabeledSpan::underline(
            self.excerpt.as_ref()?.marked.clone(),
        ))))
    }
}
