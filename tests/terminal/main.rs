//! Drives the real binary in a pseudo-terminal.

mod bio;
mod debugging;
mod editing;
mod harness;
mod minics;
mod mplus;
mod objects;
mod profile;
mod repl;
