//! The input and output that the entries and the program share.

use solide_engine::MAX_SOURCE_BYTES;
use solide_engine::vm::{Host, Input};

use super::keyboard::Keyboard;
use crate::cli::failure::Failure;
use crate::cli::stdio::Stdio;
use crate::editor::printable;

/// An unfinished line of output that is longer than this is not taken for a question.
const MAX_QUESTION_LENGTH: usize = 60;

pub struct Streams {
    stdio: Stdio,
    /// Takes the place of standard input at a terminal.
    pub keyboard: Option<Keyboard>,
    /// Takes the place of standard input and the keyboard while the program that a project gives an
    /// input file runs.
    pub input_file: Option<Stdio>,
    /// The start of what the output has after its last line end.
    open_line: String,
}

impl Streams {
    pub fn new(keyboard: Option<Keyboard>) -> Result<Self, Failure> {
        let stdio = if keyboard.is_some() {
            Stdio::without_input()
        } else {
            Stdio::reading(None)?
        };
        Ok(Self {
            stdio,
            keyboard,
            input_file: None,
            open_line: String::new(),
        })
    }

    /// A line of an entry, which a terminal asks for with `sign`.
    pub fn read_entry_line(&mut self, sign: &str) -> Input {
        match &mut self.keyboard {
            Some(keyboard) => keyboard.read(sign),
            None => self.stdio.read_line(MAX_SOURCE_BYTES + 1),
        }
    }

    /// Asks for a line where no terminal does. What follows stays on the sign's line.
    pub fn write_prompt(&mut self, sign: &str) {
        if self.keyboard.is_none() {
            self.stdio.write(sign).ok();
        }
    }

    /// Whether Ctrl+C was pressed since the last call.
    pub fn take_interruption(&self) -> bool {
        self.keyboard
            .as_ref()
            .is_some_and(Keyboard::take_interruption)
    }

    /// Shows text of the prompt's own, on lines of its own.
    pub fn print_message(&mut self, text: &str) -> Result<(), Failure> {
        self.end_line()?;
        for line in text.split('\n') {
            self.put(&(printable(line) + "\n"));
        }
        self.flush()
    }

    /// Ends the output's last line if it is open, and writes all out.
    pub fn end_line(&mut self) -> Result<(), Failure> {
        if !self.open_line.is_empty() {
            self.put("\n");
        }
        self.flush()
    }

    pub fn flush(&mut self) -> Result<(), Failure> {
        self.stdio.flush()
    }

    /// Writes a text. A failure to write is kept for the next flush.
    pub fn put(&mut self, text: &str) {
        self.write(text).ok();
    }
}

impl Host for Streams {
    fn write(&mut self, text: &str) -> Result<(), String> {
        let last = text.rsplit_once('\n').map_or(text, |(_, last)| {
            self.open_line.clear();
            last
        });
        if self.open_line.len() <= MAX_QUESTION_LENGTH {
            self.open_line += &last[..last.ceil_char_boundary(MAX_QUESTION_LENGTH + 1)];
        }
        self.stdio.write(text)
    }

    fn read_line(&mut self, longest: usize) -> Input {
        let keyboard = match (&mut self.input_file, &mut self.keyboard) {
            (Some(file), _) => return file.read_line(longest),
            (None, None) => return self.stdio.read_line(longest),
            (None, Some(keyboard)) => keyboard,
        };
        // The editor redraws its line from the left edge, so it takes over the program's question.
        let open_line = std::mem::take(&mut self.open_line);
        let (end, question) = if open_line.len() > MAX_QUESTION_LENGTH {
            ("\n", "")
        } else {
            ("\r", &*open_line)
        };
        if self.stdio.write(end).is_err() || self.stdio.flush().is_err() {
            return Input::Failed("the terminal cannot be written to".into());
        }
        keyboard.read(&printable(question))
    }

    fn seed(&mut self) -> u64 {
        self.stdio.seed()
    }

    fn save(&mut self, path: &str, image: &[u8]) -> Result<(), String> {
        self.stdio.save(path, image)
    }
}
