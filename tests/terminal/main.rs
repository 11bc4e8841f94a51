//! Drives the real binary in a pseudo-terminal.

mod debugging;
mod editing;
mod harness;
mod objects;
mod repl;
