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
    /// The input's encoding, known from the first line that is not ASCII.
    encoding: Option<Encoding>,
    output: BufWriter<StdoutLock<'static>>,
    /// Why reading has failed. The machine tries a failed instruction twice, so a failure is final.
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
            input: BufReader::with_capacity(64 << 10, input),
            has_read: false,
            encoding: None,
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
        let has_only_cr = !start.contains(&b'\n') && start.trim_ascii_end().contains(&b'\r');
        if has_only_cr || Encoding::guess(start).is_wide() {
            // Wide encodings cannot be cut into lines before they are decoded. Nobody types them,
            // so they can wait.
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
        let mut line = self.decode(bytes)?;
        if is_first && line.starts_with('\u{feff}') {
            line.remove(0);
        }
        Ok(Some(line))
    }

    /// Decodes a line. One line seldom tells the encodings apart, so the lines that have come with
    /// it count too.
    fn decode(&mut self, line: Vec<u8>) -> Result<String, String> {
        if !line.is_ascii() && self.encoding.is_none() {
            let ahead = self.input.buffer();
            let whole = ahead
                .iter()
                .rposition(u8::is_ascii)
                .map_or(0, |last| last + 1);
            self.encoding = Some(Encoding::guess(
                &[&line, &b"\n"[..], &ahead[..whole]].concat(),
            ));
        }
        let decoded = match self
            .encoding
            .filter(|it| it.is_guess() && !it.is_wide() && !line.is_ascii())
        {
            Some(legacy) => legacy.read(&line),
            None => match String::from_utf8(line) {
                Ok(text) => return Ok(text),
                Err(invalid) => Encoding::decode(invalid.as_bytes()),
            },
        };
        // A CR within a line is no line end.
        decoded
            .map(|(text, _)| text.replace('\n', "\r"))
            .map_err(|error| error.to_string())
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
        let line = self.next_line(longest);
        if let Err(reason) = &line {
            self.read_error = Some(reason.clone());
        }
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
