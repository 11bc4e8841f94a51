//! A machine that takes one entry after another. What an entry has done stays, even if it fails.

use solide_engine::vm::{Evaluation, Input, Machine, Outcome, Purpose, Subject, Value};
use solide_engine::{MAX_SOURCE_BYTES, Prompt, Source};

use super::keyboard::Keyboard;
use super::streams::Streams;
use crate::cli::failure::Failure;
use crate::cli::report;
use crate::cli::run::{SLICE, status_of};
use crate::cli::stdio::Stdio;

/// How many characters of a value are shown, unless it prints itself.
const WIDTH: usize = 10_000;

pub struct Session {
    machine: Machine,
    prompt: &'static Prompt,
    streams: Streams,
    entries: usize,
}

impl Session {
    pub fn new(
        machine: Machine,
        prompt: &'static Prompt,
        keyboard: Option<Keyboard>,
    ) -> Result<Self, Failure> {
        Ok(Self {
            machine,
            prompt,
            streams: Streams::new(keyboard)?,
            entries: 0,
        })
    }

    /// Runs the program as far as it gets.
    pub fn run_program(&mut self, input_file: Option<Stdio>) -> Result<(), Failure> {
        self.streams.input_file = input_file;
        if !self.run(None)? {
            // The program's frames may fill the stack, and its tasks would keep the entries' from
            // running.
            self.machine.end();
        }
        self.streams.input_file = None;
        self.streams.end_line()
    }

    /// Runs the files and then the entries, until the entries end or one asks to exit.
    pub fn run_loop(&mut self, files: Vec<Source>) -> Result<(), Failure> {
        let mut files = files.into_iter();
        while self.machine.status().is_none() {
            if let Some(file) = files.next() {
                self.evaluate(self.subject(), Purpose::Prompt, file)?;
            } else if let Some(entry) = self.read_entry()? {
                self.enter(&entry)?;
            } else {
                break;
            }
            self.streams.end_line()?;
        }
        self.streams.flush()?;
        status_of(&self.machine)
    }

    /// The next entry, of as many lines as it needs; `None` at the end of the input.
    fn read_entry(&mut self) -> Result<Option<String>, Failure> {
        let mut entry = String::new();
        loop {
            let sign = self.prompt.signs[usize::from(!entry.is_empty())];
            self.write_prompt(sign);
            match self.streams.read_entry_line(sign) {
                Input::Line(line) if self.prompt.ends_at_empty_line && line.trim().is_empty() => {
                    if !entry.is_empty() {
                        break;
                    }
                }
                Input::Line(line) => entry += &(line + "\n"),
                Input::Pending => entry.clear(),
                Input::End if entry.is_empty() => {
                    self.write_prompt("\n");
                    return Ok(None);
                }
                // The front end says what the entry lacks.
                Input::End => break,
                Input::Failed(why) => {
                    return Err(Failure::Unreadable(format!("cannot read an entry: {why}")));
                }
            }
            if entry.len() > MAX_SOURCE_BYTES {
                return Err(Failure::Unreadable(format!(
                    "an entry is longer than {} MiB",
                    MAX_SOURCE_BYTES >> 20
                )));
            } else if entry.trim().is_empty() {
                entry.clear();
            } else if !self.prompt.ends_at_empty_line && !(self.prompt.is_unfinished)(&entry) {
                break;
            }
        }
        entry.pop();
        if let Some(keyboard) = &mut self.streams.keyboard {
            keyboard.remember(&entry);
        }
        Ok(Some(entry))
    }

    /// A prompt that marks its values holds the same dialogue through a pipe as at a terminal.
    fn write_prompt(&mut self, sign: &str) {
        if !self.prompt.signs[2].is_empty() {
            self.streams.write_prompt(sign);
        }
    }

    /// Runs an entry, and shows its value or its error.
    fn enter(&mut self, entry: &str) -> Result<(), Failure> {
        self.entries += 1;
        self.streams.take_interruption();
        let source = Source::new(format!("<entry {}>", self.entries), entry);
        let Some(value) = self.evaluate(self.subject(), Purpose::Prompt, source)? else {
            return Ok(());
        };
        let mut text = self.machine.describe(value, WIDTH);
        if let Some(printing) = self.prompt.printing {
            let printed = self.evaluate(
                Subject::Object(value),
                Purpose::Value,
                Source::new("<printing>", printing),
            )?;
            if let Some(printed) = printed.and_then(|printed| self.machine.objects().str(printed)) {
                text = printed.into();
            }
        }
        self.streams
            .print_message(&format!("{}{text}", self.prompt.signs[2]))
    }

    /// The program's outermost activation, however far the program has got.
    fn subject(&self) -> Subject {
        let machine = &self.machine;
        let own_in = |depth| {
            machine
                .activations_in(depth)
                .filter(|&found| !machine.function(found).signature.is_library)
                .last()
        };
        let activation = (1..=machine.depth()).find_map(own_in).or(machine.current());
        Subject::Frame(activation.expect("a machine keeps its last frame"))
    }

    /// Evaluates a source. Answers `None` if there is no value, because the user has been told of
    /// an error or has asked to exit.
    fn evaluate(
        &mut self,
        subject: Subject,
        purpose: Purpose,
        source: Source,
    ) -> Result<Option<Value>, Failure> {
        match self.machine.begin_evaluation(subject, purpose, source) {
            Ok(evaluation) => {
                let has_value = self.run(Some(&evaluation))?;
                let value = self.machine.end_evaluation(evaluation);
                Ok((has_value && self.machine.status().is_none()).then_some(value))
            }
            Err(mistakes) => {
                report::diagnostics(&self.machine.code().sources, &mistakes);
                Ok(None)
            }
        }
    }

    /// Runs an evaluation, or else the program. Answers whether it has come to its end.
    fn run(&mut self, evaluation: Option<&Evaluation>) -> Result<bool, Failure> {
        let floor = evaluation.map(Evaluation::floor).unwrap_or_default();
        loop {
            let outcome = self.machine.run_down_to(floor, SLICE, &mut self.streams);
            self.streams.flush()?;
            match outcome {
                Outcome::Finished | Outcome::Paused => return Ok(true),
                Outcome::Failed(fault) => {
                    self.streams.end_line()?;
                    let is_own = self.machine.task() == floor.task;
                    let below = if is_own { floor.depth } else { 0 };
                    report::fault(&fault, &solide_debugger::trace_above(&self.machine, below));
                    return Ok(false);
                }
                _ if self.streams.take_interruption() => {
                    // The terminal has echoed the key, unless the line editor had it.
                    if outcome != Outcome::WaitingForInput {
                        self.streams.put("\n");
                    }
                    return self.streams.print_message("Cancelled.").map(|()| false);
                }
                Outcome::OutOfBudget | Outcome::Halted | Outcome::WaitingForInput => {}
            }
        }
    }
}
