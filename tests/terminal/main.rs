//! Drives the real binary in a pseudo-terminal.

mod debugging;
mod editing;
mod harness;
mod minics;
mod mplus;
mod objects;
mod profile;
mod repl;
