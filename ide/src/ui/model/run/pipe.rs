//! Reads the input that is piped to the IDE, as it comes.

use std::io::{BufRead, BufReader, Read};
use std::thread;

use solide_engine::MAX_SOURCE_BYTES;

use crate::ui::jobs::{Jobs, Mailbox, Owner};
use crate::workspace::{Encoding, cause};

/// Every run is given all the lines, so they are kept, and an endless pipe must be cut.
const MOST_LINES: usize = 1_000_000;

pub enum Piece {
    Lines(Vec<String>),
    /// The end, with the reason if that is not the pipe's own end.
    End(Option<String>),
}

pub fn start(pipe: impl Read + Send + 'static, jobs: &Jobs) -> Mailbox<Piece> {
    let pieces = Mailbox::new(jobs, Owner::PipedInput);
    let send = pieces.sender();
    thread::spawn(move || {
        let outcome = read(pipe, |lines| send(Piece::Lines(lines)));
        send(Piece::End(outcome.err()));
    });
    pieces
}

/// Sends the lines whenever the pipe has no more for now.
fn read(pipe: impl Read, send: impl Fn(Vec<String>)) -> Result<(), String> {
    let mut pipe = BufReader::with_capacity(1 << 16, pipe.take(MAX_SOURCE_BYTES as u64));
    let mut lines = Vec::new();
    for _ in 0..MOST_LINES {
        let mut line = Vec::new();
        let length = pipe
            .read_until(b'\n', &mut line)
            .map_err(|error| cause(&error))?;
        if length == 0 {
            break;
        }
        lines.push(text_of(&line));
        if !pipe.buffer().contains(&b'\n') {
            send(std::mem::take(&mut lines));
        }
    }
    send(lines);
    let is_whole = pipe.buffer().is_empty()
        && pipe
            .into_inner()
            .into_inner()
            .read(&mut [0])
            .is_ok_and(|length| length == 0);
    if is_whole {
        return Ok(());
    }
    let mib = MAX_SOURCE_BYTES >> 20;
    Err(format!("the limit is {MOST_LINES} lines and {mib} MiB"))
}

fn text_of(line: &[u8]) -> String {
    let line = line.strip_suffix(b"\n").unwrap_or(line);
    let line = line.strip_suffix(b"\r").unwrap_or(line);
    Encoding::decode(line).map_or_else(|_| String::from_utf8_lossy(line).into(), |(text, _)| text)
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;
    use std::io;

    use super::*;

    #[test]
    fn the_limit_on_lines_holds_from_both_sides() {
        for (lines, is_whole) in [(MOST_LINES, true), (MOST_LINES + 1, false)] {
            let count = Cell::new(0);
            let pipe = io::repeat(b'\n').take(lines as u64);
            let outcome = read(pipe, |lines| count.set(count.get() + lines.len()));
            assert_eq!((count.get(), outcome.is_ok()), (MOST_LINES, is_whole));
        }
    }
}
