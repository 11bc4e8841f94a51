//! Drives the real binary in a pseudo-terminal.

mod editing;
mod harness;
