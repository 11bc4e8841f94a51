//! The signals that ask a program to end, to stop, to go on and to redraw.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH, SIGXFSZ};
use signal_hook::iterator::Signals;

const ENDING: [i32; 4] = [SIGHUP, SIGINT, SIGQUIT, SIGTERM];

/// The signal that stands for a terminal that has gone away.
pub const HANG_UP: i32 = SIGHUP;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    /// A signal that would end this process, by its number.
    End(i32),
    Suspend,
    Resume,
    Resize,
}

/// Knows which of SIGTSTP and SIGCONT came last.
pub struct JobControl(Arc<AtomicUsize>);

impl JobControl {
    pub fn start() -> io::Result<Self> {
        let last = Arc::default();
        for number in [SIGTSTP, SIGCONT] {
            signal_hook::flag::register_usize(number, Arc::clone(&last), number as usize)?;
        }
        Ok(Self(last))
    }

    /// Stops this process as SIGTSTP would have, unless a SIGCONT has overtaken that signal.
    pub fn stop_unless_resumed(&self) -> io::Result<()> {
        if self.0.load(Ordering::SeqCst) == SIGTSTP as usize {
            signal_hook::low_level::emulate_default_handler(SIGTSTP)?;
        }
        Ok(())
    }
}

/// Asks all processes of this job to stop, as Ctrl+Z in a shell does.
pub fn suspend_job() -> io::Result<()> {
    Ok(rustix::process::kill_current_process_group(
        rustix::process::Signal::TSTP,
    )?)
}

/// From now on, the signals that concern a full-screen program come out of the iterator.
pub fn catch_all() -> io::Result<impl Iterator<Item = Signal> + Send> {
    let mut signals = Signals::new(ENDING.iter().chain(&[SIGTSTP, SIGCONT, SIGWINCH]))?;
    let numbers = std::iter::from_fn(move || signals.forever().next());
    Ok(numbers.map(|number| match number {
        SIGTSTP => Signal::Suspend,
        SIGCONT => Signal::Resume,
        SIGWINCH => Signal::Resize,
        _ => Signal::End(number),
    }))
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
