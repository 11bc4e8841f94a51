//! Runs another program within bounds, and leaves nothing of its process group behind.

use std::io;
use std::process::Command;
use std::time::Instant;

use super::{Bounds, End, MAX_OUTPUT};
use crate::os::process::{Group, Termination, poll_briefly};

pub struct Finished {
    pub end: End,
    pub output: Vec<u8>,
    /// The start of the process's standard error.
    pub errors: Vec<u8>,
}

pub fn run(command: &mut Command, bounds: Bounds) -> io::Result<Finished> {
    const MAX_ERROR_BYTES: usize = 4 << 10;
    let (mut group, mut pipes) = Group::spawn(command, MAX_OUTPUT + 1, MAX_ERROR_BYTES)?;
    let start = Instant::now();
    let cut = loop {
        // The end is asked for first, so that what the process wrote before it ended is read below.
        let has_ended = group.has_ended()?;
        let has_read = pipes[0].read()?;
        pipes[1].read()?;
        if pipes[0].bytes.len() > MAX_OUTPUT {
            break Some(End::TooMuchOutput);
        } else if has_ended && !has_read {
            break None;
        } else if (bounds.is_cancelled)() {
            break Some(End::Cancelled);
        } else if start.elapsed() > bounds.timeout {
            break Some(End::OutOfTime(bounds.timeout));
        }
        poll_briefly(&pipes);
    };
    let natural = match group.end()? {
        Termination::Status(status) => End::Status(status),
        Termination::Signal(signal) => End::Signal(signal),
    };
    let [output, errors] = pipes.map(|pipe| pipe.bytes);
    Ok(Finished {
        end: cut.unwrap_or(natural),
        output,
        errors,
    })
}
