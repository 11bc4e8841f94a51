//! One check of a program, or of a SOLtest file.

use std::ops::Range;
use std::path::{Path, PathBuf};

use ratatui::style::Style;
use solide_engine::{Diagnostic, Language, Position, Source, Sources, exit_status};
use solide_themes::Theme;

use crate::testing::soltest::{Header, HeaderError};
use crate::testing::{Cases, Test};
use crate::workspace::{Program, Project, Unsaved};

/// What a check has found.
#[derive(Default)]
pub struct Report {
    pub language: Option<&'static Language>,
    /// The errors, and then the warnings.
    pub problems: Vec<Problem>,
    /// The first error of a test whose header asks for it. Such a test has no problems.
    pub expected_error: Option<Problem>,
    pub files: Vec<PathBuf>,
}

/// A diagnostic, or a reason why the program could not be put together.
pub struct Problem {
    pub path: PathBuf,
    pub position: Position,
    /// Absent if the problem is not with a piece of text.
    pub range: Option<Range<usize>>,
    pub message: String,
    pub hint: Option<String>,
    pub is_warning: bool,
    /// How many mistakes the problem stands for: more than one if those are too many to list.
    pub count: usize,
    /// The line where the problem's fix starts, if it has a fix.
    pub fix_line: Option<usize>,
}

impl Problem {
    /// What stands for the problem in the gutter and in the list.
    pub fn sign(&self, theme: &Theme) -> (&'static str, Style) {
        if self.is_warning {
            ("!", theme.warning)
        } else {
            ("✗", theme.error)
        }
    }
}

/// Checks the program that the `open` file belongs to.
pub fn check(project: &Project, open: Option<&Path>, unsaved: &Unsaved) -> Report {
    if let Some(test) = open.and_then(|path| Test::with_own_program(project, path)) {
        return check_soltest(project, &test, unsaved);
    }
    match project.program(open, unsaved) {
        Ok(program) => check_program(&program).0,
        Err(error) => error
            .located()
            .map_or_else(Report::default, |(path, position, message)| {
                obstacle(path, position, None, message)
            }),
    }
}

/// A message, after its code if the language's own manuals know that code. Ours have a `::`.
pub fn with_code(code: &str, message: &str) -> String {
    if code.contains("::") {
        message.into()
    } else {
        format!("{code}: {message}")
    }
}

/// The report, and the exit status that the program's errors lead to.
fn check_program(program: &Program) -> (Report, u8) {
    let sources = program.sources();
    let mut diagnostics = program.language.check(&sources);
    diagnostics.sort_by_key(Diagnostic::is_warning);
    let status = exit_status(&diagnostics);
    let files = Vec::from_iter(program.files.iter().map(|file| file.path.clone()));
    let problems = diagnostics
        .into_iter()
        .map(|diagnostic| problem(diagnostic, &files, &sources))
        .collect();
    (
        Report {
            language: Some(program.language),
            problems,
            expected_error: None,
            files,
        },
        status,
    )
}

fn check_soltest(project: &Project, test: &Test, unsaved: &Unsaved) -> Report {
    let cases = Cases::new(project, unsaved);
    let text = cases.text_of(&test.path).unwrap_or_default();
    let file = Source::new(&test.name, &text);
    if let Err(HeaderError { line, cause }) = Header::parse(&text) {
        return obstacle(
            test.path.clone(),
            Position { line, column: 0 },
            file.line_range(line),
            cause,
        );
    }
    let Ok((program, header)) = cases.soltest(test) else {
        // Only `solide.ron` can be at fault now, and a check of the project says how.
        return check(project, None, unsaved);
    };
    let (mut report, status) = check_program(&program);
    // A body of XML is compiled without the header, which its places must make up for.
    let shift = text.len() - program.files[0].content.text.len();
    for problem in &mut report.problems {
        problem.path.clone_from(&test.path);
        if let Some(range) = &mut problem.range {
            *range = range.start + shift..range.end + shift;
            problem.position = file.position(range.start);
        }
    }
    if status != 0 && header.expects(status) {
        report.expected_error = report.problems.drain(..).next();
    }
    report
}

fn problem(diagnostic: Diagnostic, files: &[PathBuf], sources: &Sources) -> Problem {
    let span = diagnostic.span;
    let first_edit = diagnostic.fix.as_ref().and_then(|fix| fix.edits.first());
    Problem {
        path: files[span.source.index()].clone(),
        position: sources.position(span),
        range: Some(span.range()),
        is_warning: diagnostic.is_warning(),
        count: diagnostic.count(),
        fix_line: first_edit.map(|edit| sources[span.source].line_of(edit.range.start)),
        message: with_code(diagnostic.code, &diagnostic.message),
        hint: diagnostic.hint.or_else(|| {
            let note = diagnostic.note?;
            let name = sources[note.span.source].name();
            Some(format!(
                "{name}:{}: {}",
                sources.position(note.span),
                note.message
            ))
        }),
    }
}

/// The report on a program that could not be put together.
fn obstacle(
    path: PathBuf,
    position: Position,
    range: Option<Range<usize>>,
    message: String,
) -> Report {
    let problem = Problem {
        path,
        position,
        range,
        message,
        hint: None,
        is_warning: false,
        count: 1,
        fix_line: None,
    };
    Report {
        problems: vec![problem],
        ..Report::default()
    }
}
