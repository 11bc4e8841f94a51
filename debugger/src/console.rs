//! The host of a program under the debugger: input waits in a queue, output in a buffer.

use std::collections::VecDeque;
use std::hash::{BuildHasher, RandomState};

use solide_engine::vm::{Host, Input};

/// Replaces the file at a path with an image, wholly or not at all, or says why not.
pub type Saver = Box<dyn FnMut(&str, &[u8]) -> Result<(), String> + Send>;

#[derive(Default)]
pub(crate) struct Console {
    pub output: String,
    pub input: VecDeque<String>,
    /// What reading gives when the queue is empty, if not to wait.
    pub at_end: Option<Input>,
    pub saver: Option<Saver>,
    pub arguments: Vec<String>,
    seed: u64,
}

impl Console {
    /// More than a console's scrollback holds. Beyond it, the oldest output that nobody has taken
    /// is dropped.
    const MOST_OUTPUT: usize = 16 << 20;

    /// One with a seed of its own.
    pub fn new() -> Self {
        Self {
            seed: RandomState::new().hash_one(()),
            ..Self::default()
        }
    }

    /// One with the same arguments and seed, and nothing else.
    pub fn aside(&self) -> Self {
        Self {
            arguments: self.arguments.clone(),
            seed: self.seed,
            ..Self::default()
        }
    }
}

impl Host for Console {
    fn write(&mut self, text: &str) -> Result<(), String> {
        let tail =
            |text: &str| text.ceil_char_boundary(text.len().saturating_sub(Self::MOST_OUTPUT));
        self.output += &text[tail(text)..];
        if self.output.len() > 2 * Self::MOST_OUTPUT {
            self.output.drain(..tail(&self.output));
        }
        Ok(())
    }

    fn read_line(&mut self, _: usize) -> Input {
        self.input
            .pop_front()
            .map(Input::Line)
            .or_else(|| self.at_end.clone())
            .unwrap_or(Input::Pending)
    }

    fn arguments(&mut self) -> Vec<String> {
        self.arguments.clone()
    }

    fn seed(&mut self) -> u64 {
        self.seed
    }

    fn save(&mut self, path: &str, image: &[u8]) -> Result<(), String> {
        self.saver.as_mut().ok_or("this session has no files")?(path, image)
    }
}
