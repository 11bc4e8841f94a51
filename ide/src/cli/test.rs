//! `solide test`.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use clap::Args;
use serde::Serialize;
use solide_engine::count;

use super::check::Format;
use super::failure::Failure;
use super::run::LimitOptions;
use super::{LanguageOption, stdio};
use crate::editor::printable;
use crate::os::signals;
use crate::testing::{
    self, Bounds, Cases, Comparison, DiffLine, ExternalInterpreter, Kind, Report, Wanted,
};
use crate::workspace::{ProgramError, Project, ReadError, Unsaved};

#[derive(Args)]
pub struct Test {
    /// A test, or a folder to search for tests
    #[arg(default_value = ".")]
    path: PathBuf,
    /// Compare a SOL interpreter of your own with solide's: 'COMMAND {xml} {input}'
    #[arg(long, value_name = "COMMAND", value_parser = ExternalInterpreter::parse)]
    against: Option<ExternalInterpreter>,
    /// How long each program may run
    #[arg(long, value_name = "SECONDS", default_value_t = testing::USUAL_TIMEOUT.as_secs_f64(), value_parser = seconds)]
    timeout: f64,
    /// How to report
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    language: LanguageOption,
    #[command(flatten)]
    limits: LimitOptions,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Verdict {
    Passed,
    Failed,
    Skipped,
}

#[derive(Serialize)]
struct Entry<'a> {
    name: &'a str,
    kind: Kind,
    result: Verdict,
    #[serde(flatten)]
    finding: Finding,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Finding {
    Report(Report),
    Comparison(Comparison),
}

impl Test {
    pub fn execute(self) -> Result<(), Failure> {
        let (project, tests) = self.find()?;
        let signal = Arc::new(AtomicUsize::new(0));
        if self.against.is_some() {
            // The other interpreter has a process group of its own, which the terminal's signals miss.
            signals::note_ending(&signal).expect("these signals can be caught");
        }
        let bounds = Bounds {
            limits: self.limits.limits(),
            timeout: Duration::from_secs_f64(self.timeout),
            is_cancelled: &|| signal.load(Ordering::Relaxed) != 0,
        };
        let unsaved = Unsaved::new();
        let mut cases = Cases::new(&project, &unsaved);
        let mut entries = Vec::new();
        for test in &tests {
            let finding = match &self.against {
                None => Finding::Report(cases.run(test, bounds)),
                Some(interpreter) => Finding::Comparison(
                    (interpreter.compare(&mut cases, test, bounds)).map_err(Failure::Usage)?,
                ),
            };
            if let number @ 1.. = signal.load(Ordering::Relaxed) {
                signals::die_of(number as i32).ok();
                return Err(Failure::Status(128 + number as u8));
            }
            let entry = Entry {
                name: &test.name,
                kind: test.kind,
                result: finding.verdict(),
                finding,
            };
            if let Format::Text = self.format {
                print(&entry.text())?;
            }
            entries.push(entry);
        }
        self.print_summary(&entries)
    }

    fn find(&self) -> Result<(Project, Vec<testing::Test>), Failure> {
        let path = absolute(&self.path).map_err(|error| ProgramError::Unreadable {
            path: self.path.clone(),
            cause: ReadError::Io(error),
        })?;
        let folder = path.parent().filter(|_| !path.is_dir()).unwrap_or(&path);
        let project = Project::above(folder, self.language.lang);
        let wanted = match self.against {
            Some(_) => Wanted::CoursePrograms,
            None => Wanted::Tests,
        };
        let tests = testing::find(&project, &path, wanted)?;
        if tests.is_empty() {
            let path = self.path.display();
            let how = testing::HOW_TO_WRITE_ONE;
            return Err(Failure::Usage(match wanted {
                Wanted::Tests => format!("there is no test in {path}; {how}"),
                Wanted::CoursePrograms => format!("there is no SOL program in {path}"),
            }));
        }
        Ok((project, tests))
    }

    fn print_summary(&self, entries: &[Entry]) -> Result<(), Failure> {
        let [passed, failed, skipped] = [Verdict::Passed, Verdict::Failed, Verdict::Skipped]
            .map(|verdict| entries.iter().filter(|it| it.result == verdict).count());
        print(&match (self.format, &self.against) {
            (Format::Json, _) => {
                serde_json::to_string_pretty(entries).expect("plain data has a JSON form") + "\n"
            }
            (Format::Text, None) => {
                let all = count(entries.len(), "test");
                format!("\n{all}: {passed} passed, {failed} failed\n")
            }
            (Format::Text, Some(_)) => {
                let all = count(entries.len(), "program");
                format!("\n{all}: {passed} the same, {failed} different, {skipped} skipped\n")
            }
        })?;
        match (passed, failed) {
            (0, 0) => Err(Failure::Usage("no program could be compared".into())),
            (_, 0) => Ok(()),
            _ => Err(Failure::Status(1)),
        }
    }
}

impl Finding {
    fn verdict(&self) -> Verdict {
        match self {
            Self::Comparison(Comparison {
                skipped: Some(_), ..
            }) => Verdict::Skipped,
            Self::Report(Report { reason: None, .. })
            | Self::Comparison(Comparison { reason: None, .. }) => Verdict::Passed,
            _ => Verdict::Failed,
        }
    }
}

impl Entry<'_> {
    fn text(&self) -> String {
        let (word, reason, details) = match (&self.finding, self.result) {
            (Finding::Report(_), Verdict::Passed) => ("ok", &None, Vec::new()),
            (Finding::Report(it), _) => ("FAILED", &it.reason, it.details()),
            (Finding::Comparison(_), Verdict::Passed) => ("same", &None, Vec::new()),
            (Finding::Comparison(it), Verdict::Skipped) => ("skipped", &it.skipped, Vec::new()),
            (Finding::Comparison(it), Verdict::Failed) => ("DIFFERS", &it.reason, details(it)),
        };
        let reason = reason
            .as_ref()
            .map_or(String::new(), |it| format!(": {it}"));
        let details = details.iter().map(|line| format!("    {line}"));
        std::iter::once(format!("{word:7} {}{reason}", self.name))
            .chain(details)
            .map(|line| printable(line.trim_end_matches(' ')) + "\n")
            .collect()
    }
}

fn details(comparison: &Comparison) -> Vec<DiffLine> {
    const MAX_ERROR_LINES: usize = 10;
    let mut notes = Vec::new();
    if let Some(send) = &comparison.send {
        let source = Vec::from_iter(send.source.lines().map(str::trim)).join(" ");
        let file = &send.file;
        let line = send.line;
        let column = send.column;
        notes.push(format!("printed at {file}:{line}:{column} by {source}"));
    } else if comparison.offset.is_some() {
        notes.push("solide's output ends before that byte".into());
    }
    notes.extend(
        comparison
            .our_error
            .iter()
            .map(|it| format!("solide: {it}")),
    );
    let theirs = comparison.their_error.iter().flat_map(|it| it.lines());
    notes.extend(
        theirs
            .take(MAX_ERROR_LINES)
            .map(|it| format!("yours: {it}")),
    );
    if !comparison.diff.is_empty() {
        notes.push("- solide, + yours".into());
    }
    let notes = notes.into_iter().map(DiffLine::Note);
    notes.chain(comparison.diff.iter().cloned()).collect()
}

/// Prints a text. A closed pipe does not end the tests, so that the status is still that of the
/// tests.
fn print(text: &str) -> Result<(), Failure> {
    match stdio::print(text) {
        Err(Failure::Unwritable(error)) if error.kind() == std::io::ErrorKind::BrokenPipe => Ok(()),
        done => done,
    }
}

/// An absolute path. A file that is a link keeps its name, since NAME.out lies beside the link.
fn absolute(path: &Path) -> std::io::Result<PathBuf> {
    let real = path.canonicalize()?;
    match (std::path::absolute(path)?.parent(), path.file_name()) {
        (Some(folder), Some(name)) if !real.is_dir() => Ok(folder.canonicalize()?.join(name)),
        _ => Ok(real),
    }
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    let seconds = text.parse().unwrap_or(f64::NAN);
    testing::timeout_of(seconds).map(|_| seconds)
}
