//! Runs a SOL program through a student's interpreter and through ours, and compares the two.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};

use serde::Serialize;

use super::case::Case;
use super::difference::{DiffLine, diff};
use super::run::first_error;
use super::{Bounds, Cases, End, MAX_OUTPUT, Test, process};
use crate::workspace::cause;

const XML: &str = "{xml}";
const INPUT: &str = "{input}";

/// The command that starts the other interpreter. Never empty.
#[derive(Clone)]
pub struct ExternalInterpreter(Vec<String>);

/// The result of one program.
#[derive(Default, Serialize)]
pub struct Comparison {
    /// Why the program could not be compared.
    pub skipped: Option<String>,
    /// What differs.
    pub reason: Option<String>,
    pub our_status: Option<u8>,
    pub their_status: Option<u8>,
    pub our_error: Option<String>,
    /// The start of the other interpreter's standard error.
    pub their_error: Option<String>,
    /// The offset of the first byte of output that differs.
    pub offset: Option<usize>,
    /// The send that printed the first differing byte in our run, unless our output ends before it.
    pub send: Option<Send>,
    /// The difference from our output to the other interpreter's.
    pub diff: Vec<DiffLine>,
}

#[derive(Serialize)]
pub struct Send {
    pub file: String,
    pub line: usize,
    pub column: usize,
    pub source: String,
}

impl ExternalInterpreter {
    /// Splits a command into words, by quotes and backslashes as a shell would. Nothing is expanded.
    pub fn parse(command: &str) -> Result<Self, String> {
        let words = shell_words::split(command).map_err(|_| "a quote is not closed")?;
        let interpreter = Self(words);
        if !(interpreter.mentions(XML) || interpreter.mentions(INPUT)) {
            return Err(format!(
                "it must mention {XML} or {INPUT}, as in 'python3 interpreter.py -s {XML} -i {INPUT}'"
            ));
        }
        Ok(interpreter)
    }

    /// Runs a test through both interpreters. Fails if the command cannot be started, which would
    /// be so for every program.
    pub fn compare(
        &self,
        cases: &mut Cases,
        test: &Test,
        bounds: Bounds,
    ) -> Result<Comparison, String> {
        let skip = |why| {
            Ok(Comparison {
                skipped: Some(why),
                ..Comparison::default()
            })
        };
        let (xml, case) = match cases.read(test).and_then(|case| Ok((xml_of(&case)?, case))) {
            Ok(ready) => ready,
            Err(why) => return skip(why),
        };
        let ours = case.run(bounds, MAX_OUTPUT);
        if ours.end.status().is_none() {
            return skip(format!("in solide it {}", ours.end));
        }
        let theirs = self.run(&xml, &case.input, bounds)?;
        let errors = String::from_utf8_lossy(&theirs.errors);
        let mut comparison = Comparison {
            our_status: ours.end.status(),
            their_status: theirs.end.status(),
            our_error: ours.error,
            their_error: Some(errors.trim_end().to_owned()).filter(|text| !text.is_empty()),
            ..Comparison::default()
        };
        let mut reasons = Vec::new();
        if theirs.end != ours.end {
            reasons.push(format!("yours {}, and solide {}", theirs.end, ours.end));
        }
        if theirs.output != ours.output.as_bytes() {
            let pairs = ours.output.bytes().zip(&theirs.output);
            let offset = pairs.take_while(|(ours, theirs)| ours == *theirs).count();
            reasons.push(format!("the output differs from byte {}", offset + 1));
            comparison.offset = Some(offset);
            comparison.diff = diff(&ours.output, &String::from_utf8_lossy(&theirs.output));
            comparison.send = send_that_prints(&case, offset, bounds);
        }
        comparison.reason = (!reasons.is_empty()).then(|| reasons.join("; "));
        Ok(comparison)
    }

    fn run(&self, xml: &str, input: &str, bounds: Bounds) -> Result<process::Finished, String> {
        let unwritable = |error| format!("cannot write a temporary file: {}", cause(&error));
        let folder = tempfile::tempdir().map_err(unwritable)?;
        let [xml_file, input_file] =
            ["program.xml", "input.txt"].map(|name| folder.path().join(name));
        fs::write(&xml_file, xml).map_err(unwritable)?;
        fs::write(&input_file, input).map_err(unwritable)?;
        // As in the course, the file that is not named comes on standard input.
        let stdin = match (self.mentions(XML), self.mentions(INPUT)) {
            (true, true) => Stdio::null(),
            (true, false) => File::open(&input_file).map_err(unwritable)?.into(),
            (false, _) => File::open(&xml_file).map_err(unwritable)?.into(),
        };
        let mut command = Command::new(&self.0[0]);
        let filled = |word: &String| fill(word, &xml_file, &input_file);
        command.args(self.0[1..].iter().map(filled)).stdin(stdin);
        process::run(&mut command, bounds)
            .map_err(|error| format!("cannot start {}: {}", self.0[0], cause(&error)))
    }

    fn mentions(&self, placeholder: &str) -> bool {
        self.0.iter().skip(1).any(|word| word.contains(placeholder))
    }
}

fn fill(word: &str, xml: &Path, input: &Path) -> String {
    let parts = word.split(XML);
    let parts = parts.map(|part| part.replace(INPUT, &input.to_string_lossy()));
    Vec::from_iter(parts).join(&xml.to_string_lossy())
}

/// A case's program as XML. An error says why there is nothing for an interpreter to do.
fn xml_of(case: &Case) -> Result<String, String> {
    let program = &case.program;
    if case.is_xml() {
        return Ok(program.files[0].content.text.clone());
    }
    if case.header.is_for_parser_only() {
        return Err("it is a test of the parser".into());
    }
    let sources = program.sources();
    let tools = program.language.course_tools();
    let xml = tools.ok_or("it has no XML form")?.to_xml(&sources);
    xml.map_err(|mistakes| {
        let mistake = first_error(&mistakes, &sources).unwrap_or_default();
        format!("it has no XML form: {mistake}")
    })
}

/// The send that prints the byte at `offset`. Runs are deterministic, so a second run that may
/// print only `offset` bytes stops at that send.
fn send_that_prints(case: &Case, offset: usize, bounds: Bounds) -> Option<Send> {
    let run = case.run(bounds, offset);
    let place = run.place.filter(|_| run.end == End::TooMuchOutput)?;
    let position = place.source.position(place.anchor);
    Some(Send {
        file: place.source.name().into(),
        line: position.line + 1,
        column: position.column + 1,
        source: place.text().into(),
    })
}
