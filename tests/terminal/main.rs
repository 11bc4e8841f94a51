//! Drives the real binary in a pseudo-terminal.

mod bio;
mod breakpoints;
mod debugging;
mod device;
mod editing;
mod faults;
mod first_minutes;
mod harness;
mod history;
mod limits;
mod manual;
mod minics;
mod mplus;
mod objects;
mod profile;
mod repl;
