//! Giving a stopped program the methods of its files as they now are.

use solide_syntax::{Diagnostic, Sources};

use super::Machine;

/// Why a change has not been applied.
#[derive(Clone, Debug)]
pub enum Unmended {
    /// The program has these mistakes, whose spans are in the sources that were given.
    Mistakes(Vec<Diagnostic>),
    /// A running program cannot take the change that these words name.
    NeedsRestart(String),
}

/// What to insert in a source to create a method.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stub {
    /// The source's name.
    pub source: String,
    /// Where, in bytes of the text that the machine has now.
    pub offset: usize,
    /// The method, with a body that does nothing.
    pub text: String,
    /// Where the body is to be written, in bytes of `text`.
    pub cursor: usize,
    /// The method's name, such as `Square»area`.
    pub title: String,
}

impl Machine {
    /// Makes every later call run the methods of `sources`, the whole program as it now is. Answers
    /// the names of those that are changed, new or removed. Runs no guest code.
    ///
    /// # Errors
    /// Why not. Then the machine is as it was.
    pub fn mend(&mut self, _sources: &Sources) -> Result<Vec<String>, Unmended> {
        Err(Unmended::NeedsRestart("the program has changed".into()))
    }

    /// How to create the method that the next instruction sends for in vain, if it does.
    pub fn method_stub(&self) -> Option<Stub> {
        None
    }
}
