//! Runs a test within its bounds, and judges the result.

use std::path::Path;
use std::time::Instant;

use serde::Serialize;
use solide_debugger::{Place, StackRow};
use solide_engine::vm::{Host, Input, Machine, Outcome};
use solide_engine::{Diagnostic, Sources, Span, exit_status};

use super::case::Case;
use super::difference::{DiffLine, diff};
use super::{Bounds, Cases, End, Kind, MAX_OUTPUT, Test};
use crate::workspace::Image;

/// The result of a test.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Report {
    /// Why the test has failed, if it has.
    pub reason: Option<String>,
    /// The status that the program ended with, if it came to an end.
    pub status: Option<u8>,
    /// The program's first mistake or its run-time error, with the place.
    pub error: Option<String>,
    /// The difference from the expected output to the real one. For a suite, the end of what it
    /// printed.
    pub diff: Vec<DiffLine>,
    pub description: Option<String>,
    pub category: Option<String>,
    pub points: Option<f64>,
}

/// One run of a program in our machine.
pub(super) struct Run {
    pub end: End,
    pub output: String,
    pub error: Option<String>,
    /// Where the program has failed, or has tried to print too much.
    pub place: Option<Place>,
}

impl Report {
    pub fn has_passed(&self) -> bool {
        self.reason.is_none()
    }

    /// The most telling `room` lines of the details. Of a suite's output, it takes the lines that
    /// contain `name`.
    pub fn gist(&self, room: usize, name: &str) -> Vec<DiffLine> {
        let mut lines = Vec::from_iter(self.error.clone().map(DiffLine::Note));
        let is_missing = |line: &&DiffLine| matches!(line, DiffLine::Missing(_));
        let is_extra = |line: &&DiffLine| matches!(line, DiffLine::Extra(_));
        let missing = self.diff.iter().filter(is_missing);
        let extra = self.diff.iter().filter(is_extra);
        let left = room.saturating_sub(lines.len());
        let extras = extra.clone().count().min(left / 2);
        let names_it = |line: &&DiffLine| {
            extra.clone().chain(missing.clone()).next().is_none() && line.to_string().contains(name)
        };
        lines.extend(self.diff.iter().filter(names_it).cloned());
        lines.extend(missing.take(left - extras).chain(extra).cloned());
        lines.truncate(room);
        lines
    }

    /// All that there is to say of a failure besides its reason.
    pub fn details(&self) -> Vec<DiffLine> {
        let is_change = |line: &DiffLine| matches!(line, DiffLine::Missing(_) | DiffLine::Extra(_));
        let legend = self
            .diff
            .iter()
            .any(is_change)
            .then(|| "- expected, + printed".to_owned());
        let notes = [self.description.clone(), self.error.clone(), legend]
            .into_iter()
            .flatten();
        notes
            .map(DiffLine::Note)
            .chain(self.diff.iter().cloned())
            .collect()
    }
}

impl Cases<'_> {
    pub fn run(&mut self, test: &Test, bounds: Bounds) -> Report {
        match self.read(test) {
            Ok(case) => Report {
                description: case.header.description.clone(),
                category: case.header.category.clone(),
                points: case.header.points,
                ..case.judge(bounds)
            },
            Err(reason) => Report {
                reason: Some(reason),
                ..Report::default()
            },
        }
    }
}

impl Case {
    fn judge(&self, bounds: Bounds) -> Report {
        if let Some(report) = self.judge_parsing() {
            return report;
        }
        let run = self.run(bounds, MAX_OUTPUT);
        let mut report = Report {
            reason: unexpected("it", run.end, &self.header.interpreter),
            status: run.end.status(),
            error: run.error,
            ..Report::default()
        };
        match &self.output {
            // The course compares output only after a run that ends well.
            Some(_) if self.kind == Kind::SolTest && report.status != Some(0) => {}
            Some(expected) => {
                let is_exact = self.kind == Kind::SolTest || run.output.contains("\r\n");
                let expected = match is_exact {
                    true => expected.clone(),
                    false => expected.replace("\r\n", "\n"),
                };
                if expected != run.output {
                    report.reason.get_or_insert("its output differs".into());
                    report.diff = diff(&expected, &run.output);
                }
            }
            None if self.kind == Kind::Suite => match report.has_passed() {
                true => report.reason = self.missing_suite_marker(),
                false => report.diff = DiffLine::tail(&run.output),
            },
            None => {}
        }
        report
    }

    /// The reason to fail a suite that does not include the test library. Such a suite runs no
    /// test, and so would always pass.
    fn missing_suite_marker(&self) -> Option<String> {
        let marker = self.program.language.compiler()?.suite_marker;
        let mut texts = self.program.files.iter().map(|file| &file.content.text);
        (!texts.any(|text| text.contains(marker))).then(|| format!("it does not include {marker}"))
    }

    /// The report, if the course's parser settles the matter.
    fn judge_parsing(&self) -> Option<Report> {
        if self.kind != Kind::SolTest || self.is_xml() {
            return None;
        }
        let sources = self.program.sources();
        let tools = self.program.language.course_tools()?;
        let mistakes = tools.to_xml(&sources).err().unwrap_or_default();
        let status = exit_status(&mistakes);
        let reason = unexpected("the parser", End::Status(status), &self.header.parser);
        (reason.is_some() || status != 0 || self.header.is_for_parser_only()).then(|| Report {
            reason,
            status: Some(status),
            error: first_error(&mistakes, &sources),
            ..Report::default()
        })
    }

    pub(super) fn is_xml(&self) -> bool {
        let program = &self.program;
        program.language.stands_alone(&program.files[0].path)
    }

    /// Runs the program. It stops at the send that would make the output longer than `max_output`
    /// bytes.
    pub(super) fn run(&self, bounds: Bounds, max_output: usize) -> Run {
        let sources = self.program.sources();
        match self.program.language.load(&sources, bounds.limits) {
            Ok(mut machine) => self.drive(&mut machine, bounds, max_output),
            Err(mistakes) => Run {
                end: End::Status(exit_status(&mistakes)),
                output: String::new(),
                error: first_error(&mistakes, &sources),
                place: None,
            },
        }
    }

    fn drive(&self, machine: &mut Machine, bounds: Bounds, max_output: usize) -> Run {
        const SLICE: u64 = 1 << 12;
        let mut host = Capture {
            case: self,
            input: self.input.lines(),
            output: String::new(),
            max_output,
            is_full: false,
        };
        let start = Instant::now();
        let mut error = None;
        let mut place = None;
        let end = loop {
            let outcome = machine.run(SLICE, &mut host);
            if let Outcome::Failed(_) = outcome {
                place = innermost_place(machine);
            }
            match outcome {
                _ if host.is_full => break End::TooMuchOutput,
                Outcome::Finished => break End::Status(machine.status().unwrap_or(0)),
                Outcome::Failed(fault) => {
                    error = Some(with_location(place.as_ref(), &fault.message));
                    break End::Status(fault.status);
                }
                _ if (bounds.is_cancelled)() => break End::Cancelled,
                _ if start.elapsed() > bounds.timeout => {
                    let place = innermost_place(machine);
                    error = place.map(|place| with_location(Some(&place), "it was stopped here"));
                    break End::OutOfTime(bounds.timeout);
                }
                _ => {}
            }
        };
        Run {
            end,
            output: host.output,
            error,
            place,
        }
    }
}

/// What is wrong with an end, given the statuses that are allowed. If none is given, only 0 is
/// allowed.
fn unexpected(who: &str, end: End, allowed: &[u8]) -> Option<String> {
    let allowed = if allowed.is_empty() { &[0] } else { allowed };
    match end {
        End::Status(status) if allowed.contains(&status) => None,
        End::Status(_) => {
            let allowed = Vec::from_iter(allowed.iter().map(u8::to_string));
            Some(format!("{who} {end}, not {}", allowed.join(" or ")))
        }
        _ => Some(format!("{who} {end}")),
    }
}

fn innermost_place(machine: &Machine) -> Option<Place> {
    solide_debugger::trace(machine)
        .into_iter()
        .find_map(|row| match row {
            StackRow::Activation { place, .. } => Some(place),
            _ => None,
        })
}

fn with_location(place: Option<&Place>, message: &str) -> String {
    place.map_or(message.into(), |Place { source, anchor, .. }| {
        format!("{}:{}: {message}", source.name(), source.position(*anchor))
    })
}

pub(super) fn first_error(mistakes: &[Diagnostic], sources: &Sources) -> Option<String> {
    let Diagnostic { span, message, .. } = mistakes.iter().find(|it| !it.is_warning())?;
    // The empty span at the very start stands for the program as a whole.
    let place = (*span != Span::default()).then(|| Place {
        source: sources.shared(span.source),
        range: span.range(),
        anchor: span.start as usize,
    });
    Some(with_location(place.as_ref(), message))
}

/// The host of a test.
struct Capture<'a> {
    case: &'a Case,
    input: std::str::Lines<'a>,
    output: String,
    max_output: usize,
    is_full: bool,
}

impl Host for Capture<'_> {
    fn write(&mut self, text: &str) -> Result<(), String> {
        self.is_full |= self.output.len() + text.len() > self.max_output;
        if self.is_full {
            return Err("there is too much of it".into());
        }
        self.output += text;
        Ok(())
    }

    fn read_line(&mut self, _longest: usize) -> Input {
        let line = self.input.next();
        line.map_or(Input::End, |line| Input::Line(line.into()))
    }

    fn arguments(&mut self) -> Vec<String> {
        self.case.program.arguments.clone()
    }

    fn save(&mut self, path: &str, image: &[u8]) -> Result<(), String> {
        let folder = self.case.program.files[0].path.parent();
        Image::save(folder.unwrap_or(Path::new(".")), path, image)
    }
}
