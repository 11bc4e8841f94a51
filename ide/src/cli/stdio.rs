//! The host of a program that runs on the command line.

use std::fs::File;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufRead, BufReader, BufWriter, Cursor, Read, StdoutLock, Write};
use std::path::Path;

use solide_engine::vm::{Host, Input};

use super::failure::Failure;
use crate::workspace::{Encoding, Image, TextFile, cause};

pub struct Stdio {
    input: BufReader<Box<dyn Read>>,
    has_read: bool,
    output: BufWriter<StdoutLock<'static>>,
    /// The machine tries a failed instruction twice, so a failure is final.
    read_error: Option<String>,
    write_error: Option<io::Error>,
    arguments: Vec<String>,
    seed: u64,
}

impl Stdio {
    /// Input comes from a file if there is one, and else from standard input.
    pub fn reading(file: Option<&Path>) -> Result<Self, Failure> {
        let Some(path) = file else {
            return Ok(Self::new(Box::new(io::stdin().lock())));
        };
        let open = || {
            let file = File::open(path)?;
            if file.metadata()?.is_dir() {
                Err(io::ErrorKind::IsADirectory.into())
            } else {
                Ok(file)
            }
        };
        let unreadable = |error| {
            Failure::Unreadable(format!("cannot read {}: {}", path.display(), cause(&error)))
        };
        Ok(Self::new(Box::new(open().map_err(unreadable)?)))
    }

    pub fn without_input() -> Self {
        Self::new(Box::new(io::empty()))
    }

    fn new(input: Box<dyn Read>) -> Self {
        let output = BufWriter::with_capacity(32 << 10, io::stdout().lock());
        Self {
            input: BufReader::new(input),
            has_read: false,
            output,
            read_error: None,
            write_error: None,
            arguments: Vec::new(),
            seed: RandomState::new().hash_one(()),
        }
    }

    pub fn with_arguments(self, arguments: Vec<String>) -> Self {
        Self { arguments, ..self }
    }

    /// Writes out what is buffered, and reports any failure to write so far.
    pub fn flush(&mut self) -> Result<(), Failure> {
        self.write_error
            .take()
            .map_or_else(|| self.output.flush(), Err)
            .map_err(Failure::Unwritable)
    }

    fn next_line(&mut self, longest: usize) -> Result<Option<String>, String> {
        let is_first = !std::mem::replace(&mut self.has_read, true);
        let start = if is_first {
            self.input.fill_buf().map_err(|error| cause(&error))?
        } else {
            &[]
        };
        if matches!(start, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) {
            // UTF-16 cannot be cut into lines before it is decoded. Nobody types it, so it can wait.
            let whole = TextFile::read_from(&mut self.input).map_err(|error| error.to_string())?;
            self.input = BufReader::new(Box::new(Cursor::new(whole.text)));
        }
        let mut bytes = Vec::new();
        self.input
            .by_ref()
            .take(longest as u64)
            .read_until(b'\n', &mut bytes)
            .map_err(|error| cause(&error))?;
        if bytes.is_empty() {
            return Ok(None);
        }
        if bytes.pop_if(|last| *last == b'\n').is_some() {
            bytes.pop_if(|last| *last == b'\r');
        }
        let mut line = String::from_utf8(bytes).or_else(|invalid| {
            Encoding::decode(invalid.as_bytes())
                .map(|(text, _)| text)
                .map_err(|error| error.to_string())
        })?;
        if is_first && line.starts_with('\u{feff}') {
            line.remove(0);
        }
        Ok(Some(line))
    }
}

impl Host for Stdio {
    fn write(&mut self, text: &str) -> Result<(), String> {
        if self.write_error.is_none() {
            self.write_error = self.output.write_all(text.as_bytes()).err();
        }
        self.write_error
            .as_ref()
            .map_or(Ok(()), |error| Err(cause(error)))
    }

    fn read_line(&mut self, longest: usize) -> Input {
        if let Some(reason) = &self.read_error {
            return Input::Failed(reason.clone());
        }
        // A prompt must be out before its answer is awaited.
        if !self.input.buffer().contains(&b'\n') {
            self.write_error = self
                .write_error
                .take()
                .or_else(|| self.output.flush().err());
        }
        let line = self
            .next_line(longest)
            .inspect_err(|reason| self.read_error = Some(reason.clone()));
        line.map_or_else(Input::Failed, |line| line.map_or(Input::End, Input::Line))
    }

    fn arguments(&mut self) -> Vec<String> {
        self.arguments.clone()
    }

    fn seed(&mut self) -> u64 {
        self.seed
    }

    fn save(&mut self, path: &str, image: &[u8]) -> Result<(), String> {
        Image::save(Path::new("."), path, image)
    }
}

/// Writes a command's whole result to standard output.
pub fn print(text: &str) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    output
        .write_all(text.as_bytes())
        .and_then(|()| output.flush())
        .map_err(Failure::Unwritable)
}
