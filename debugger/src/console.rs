//! The host of a program under the debugger. Input waits in a queue and output in a buffer; in a
//! replay, input is given again and nothing else happens twice.

use std::collections::VecDeque;
use std::hash::{BuildHasher, RandomState};

use solide_engine::vm::{Host, Input};

/// Replaces the file at a path with an image, wholly or not at all, or says why not.
pub type Saver = Box<dyn FnMut(&str, &[u8]) -> Result<(), String> + Send>;

/// Something for a user's console.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    /// The program has written this text.
    Text(String),
    /// Breakpoints have logged these lines.
    Log(String),
    /// The last so many bytes that the program has written belong to a future that is discarded.
    Retracted(u64),
}

#[derive(Default)]
pub(crate) struct Console {
    pending: Vec<Piece>,
    pending_size: usize,
    pub input: VecDeque<String>,
    /// What reading gives when the queue is empty, or `None` if the program is to wait.
    pub at_end: Option<Input>,
    pub saver: Option<Saver>,
    pub arguments: Vec<String>,
    seed: u64,
    pub cursor: Cursor,
    /// What the whole history has: the bytes written, the lines read, and the answers to saving.
    written: u64,
    read: Vec<String>,
    saved: Vec<Result<(), String>>,
}

/// How much of the history lies before a moment.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cursor {
    written: u64,
    read: usize,
    saved: usize,
}

impl Console {
    /// More than a console's scrollback holds. Beyond it, the oldest output that nobody has taken
    /// is dropped.
    const MAX_OUTPUT: usize = 16 << 20;

    /// A console with a seed of its own.
    pub fn new() -> Self {
        Self {
            seed: RandomState::new().hash_one(()),
            ..Self::default()
        }
    }

    /// A console with the same arguments and seed, and no input, output or history.
    pub fn scratch_copy(&self) -> Self {
        Self {
            arguments: self.arguments.clone(),
            seed: self.seed,
            ..Self::default()
        }
    }

    pub fn set_seed(&mut self, seed: u64) {
        self.seed = seed;
    }

    pub fn log(&mut self, line: &str) {
        if !matches!(self.pending.last(), Some(Piece::Log(_))) {
            self.pending.push(Piece::Log(String::new()));
        }
        self.append(&format!("{line}\n"));
    }

    pub fn take(&mut self) -> Vec<Piece> {
        self.pending_size = 0;
        std::mem::take(&mut self.pending)
    }

    /// Takes the program's pending output, without the other pieces.
    pub fn take_text(&mut self) -> String {
        self.take()
            .into_iter()
            .filter_map(|piece| {
                if let Piece::Text(text) = piece {
                    Some(text)
                } else {
                    None
                }
            })
            .collect()
    }

    pub fn pending_size(&self) -> usize {
        self.pending_size
    }

    /// How many bytes are written, and how many lines read, after the present moment.
    pub fn ahead(&self) -> (u64, usize) {
        (
            self.written.saturating_sub(self.cursor.written),
            self.read.len() - self.cursor.read,
        )
    }

    /// Forgets the history after the present moment. Its input is there to be read again.
    pub fn discard_future(&mut self) {
        self.read
            .drain(self.cursor.read..)
            .rev()
            .for_each(|line| self.input.push_front(line));
        self.saved.truncate(self.cursor.saved);
        let (retracted, _) = self.ahead();
        self.pending
            .extend((retracted > 0).then_some(Piece::Retracted(retracted)));
        self.written = self.cursor.written;
    }

    fn append(&mut self, text: &str) {
        let tail =
            |text: &str| text.ceil_char_boundary(text.len().saturating_sub(Self::MAX_OUTPUT));
        if let Some(Piece::Text(last) | Piece::Log(last)) = self.pending.last_mut() {
            *last += &text[tail(text)..];
            self.pending_size += text.len();
            if last.len() > 2 * Self::MAX_OUTPUT {
                last.drain(..tail(last));
            }
        }
    }
}

impl Host for Console {
    fn write(&mut self, text: &str) -> Result<(), String> {
        self.cursor.written += text.len() as u64;
        if self.cursor.written > self.written {
            self.written = self.cursor.written;
            if !matches!(self.pending.last(), Some(Piece::Text(_))) {
                self.pending.push(Piece::Text(String::new()));
            }
            self.append(text);
        }
        Ok(())
    }

    fn read_line(&mut self, _: usize) -> Input {
        if self.cursor.read == self.read.len() {
            let Some(line) = self.input.pop_front() else {
                return self.at_end.clone().unwrap_or(Input::Pending);
            };
            self.read.push(line);
        }
        self.cursor.read += 1;
        Input::Line(self.read[self.cursor.read - 1].clone())
    }

    fn arguments(&mut self) -> Vec<String> {
        self.arguments.clone()
    }

    fn seed(&mut self) -> u64 {
        self.seed
    }

    fn save(&mut self, path: &str, image: &[u8]) -> Result<(), String> {
        if self.cursor.saved == self.saved.len() {
            self.saved.push(
                self.saver
                    .as_mut()
                    .map_or(Err("this session has no files".into()), |saver| {
                        saver(path, image)
                    }),
            );
        }
        self.cursor.saved += 1;
        self.saved[self.cursor.saved - 1].clone()
    }
}
