//! The signals that ask a program to end.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;

const ENDING: [i32; 4] = [SIGHUP, SIGINT, SIGQUIT, SIGTERM];

/// The signal that stands for a terminal that has gone away.
pub const HANG_UP: i32 = SIGHUP;

/// From now on, the signals that would end this process come out of the iterator.
pub fn catch_ending() -> io::Result<impl Iterator<Item = i32> + Send> {
    let mut signals = Signals::new(ENDING)?;
    Ok(std::iter::from_fn(move || signals.forever().next()))
}

/// From now on, a signal that would end this process only puts its number in `signal`.
pub fn note_ending(signal: &Arc<AtomicUsize>) -> io::Result<()> {
    ENDING.into_iter().try_for_each(|number| {
        signal_hook::flag::register_usize(number, signal.clone(), number as usize).map(drop)
    })
}

/// From now on, Ctrl+C only sets `flag`.
pub fn note_interrupts(flag: Arc<AtomicBool>) -> io::Result<()> {
    signal_hook::flag::register(SIGINT, flag).map(drop)
}

/// Has a write past the limit on file sizes fail, where it would kill this process.
pub fn survive_oversized_writes() -> io::Result<()> {
    signal_hook::flag::register(SIGXFSZ, Arc::default()).map(drop)
}

/// Ends this process as a signal would have, had it not been caught.
pub fn die_of(signal: i32) -> io::Result<()> {
    signal_hook::low_level::emulate_default_handler(signal)
}
