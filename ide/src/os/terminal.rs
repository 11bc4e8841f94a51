//! The terminal as a device: its bytes, whose turn it is, and what is piped in beside it.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::os::fd::AsFd;
use std::os::unix::fs::FileTypeExt;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;
use rustix::process::{getpgrp, getsid};
use rustix::termios::{tcgetattr, tcgetpgrp};

/// The reading side of the terminal.
pub struct Keyboard(File);

impl Keyboard {
    /// Standard input, or the process's own terminal if standard input is something else.
    pub fn open() -> io::Result<Self> {
        let file = if io::stdin().is_terminal() {
            io::stdin().as_fd().try_clone_to_owned()?.into()
        } else {
            File::open("/dev/tty")?
        };
        Ok(Self(file))
    }

    /// Waits until there are bytes or the terminal has closed, and tells whether that was in time.
    pub fn wait(&self, timeout: Option<Duration>) -> io::Result<bool> {
        let timeout = timeout.and_then(|timeout| Timespec::try_from(timeout).ok());
        loop {
            match poll(&mut [PollFd::new(&self.0, PollFlags::IN)], timeout.as_ref()) {
                Err(Errno::INTR) => {}
                ready => return Ok(ready? > 0),
            }
        }
    }

    /// Takes the bytes that have come. A closed terminal gives none, or an error.
    pub fn read(&self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match (&self.0).read(buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                outcome => return outcome,
            }
        }
    }
}

/// Whether a shell has given the terminal to another job, or kept it for itself.
pub fn is_in_background() -> bool {
    tcgetpgrp(io::stdout()).is_ok_and(|group| group != getpgrp())
}

/// Whether there can be a shell that would resume this process after it has stopped.
pub fn has_job_control() -> bool {
    tcgetpgrp(io::stdout()).is_ok() && getsid(None).is_ok_and(|session| session != getpgrp())
}

/// Whether the terminal that was on standard output has gone away.
pub fn has_closed() -> bool {
    tcgetattr(io::stdout()).is_err()
}

/// Standard input, if that is a pipe or a file.
pub fn piped_input() -> Option<File> {
    let file = File::from(io::stdin().as_fd().try_clone_to_owned().ok()?);
    let kind = file.metadata().ok()?.file_type();
    (kind.is_fifo() || kind.is_file() || kind.is_socket()).then_some(file)
}
