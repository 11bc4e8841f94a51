//! Runs another program within bounds, and leaves nothing of its process group behind.

use std::io::{self, Read};
use std::os::fd::OwnedFd;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, Stdio};
use std::time::Instant;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{Pid, Signal, WaitId, WaitIdOptions, kill_process_group, waitid};

use super::{Bounds, End, MAX_OUTPUT};

pub struct Finished {
    pub end: End,
    pub output: Vec<u8>,
    /// The start of the process's standard error.
    pub errors: Vec<u8>,
}

pub fn run(command: &mut Command, bounds: Bounds) -> io::Result<Finished> {
    const MAX_ERROR_BYTES: usize = 4 << 10;
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut group = Group(command.process_group(0).spawn()?);
    let mut pipes = [
        Pipe::new(group.0.stdout.take(), MAX_OUTPUT + 1)?,
        Pipe::new(group.0.stderr.take(), MAX_ERROR_BYTES)?,
    ];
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
    let status = group.end()?;
    let natural = match (status.code(), status.signal()) {
        (Some(code), _) => End::Status(code as u8),
        (None, signal) => End::Signal(signal.unwrap_or_default()),
    };
    let [output, errors] = pipes.map(|pipe| pipe.bytes);
    Ok(Finished {
        end: cut.unwrap_or(natural),
        output,
        errors,
    })
}

/// A process that leads a group of its own.
struct Group(Child);

impl Group {
    /// Whether the leader has ended. It is not reaped, so the group's number cannot go to another
    /// group before this one is killed.
    fn has_ended(&self) -> io::Result<bool> {
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        Ok(waitid(WaitId::Pid(Pid::from_child(&self.0)), options)?.is_some())
    }

    fn end(&mut self) -> io::Result<std::process::ExitStatus> {
        // Once the leader is reaped, there is nothing to ask about.
        if self.has_ended().is_ok() {
            kill_process_group(Pid::from_child(&self.0), Signal::KILL).ok();
            // The leader may have left the group.
            self.0.kill().ok();
        }
        self.0.wait()
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        self.end().ok();
    }
}

struct Pipe {
    /// The pipe's reading end; `None` after the end of its data.
    file: Option<std::fs::File>,
    bytes: Vec<u8>,
    /// How many bytes are kept. Any further bytes are dropped.
    most: usize,
}

impl Pipe {
    fn new(end: Option<impl Into<OwnedFd>>, most: usize) -> io::Result<Self> {
        let end: OwnedFd = end.expect("it was asked for").into();
        rustix::io::ioctl_fionbio(&end, true)?;
        Ok(Self {
            file: Some(end.into()),
            bytes: Vec::new(),
            most,
        })
    }

    /// Takes some of what is there without waiting, and says whether there may be more.
    fn read(&mut self) -> io::Result<bool> {
        let mut chunk = [0; 64 << 10];
        match self
            .file
            .as_mut()
            .map_or(Ok(0), |file| file.read(&mut chunk))
        {
            Ok(0) => {
                self.file = None;
                Ok(false)
            }
            Ok(length) => {
                let room = self.most - self.bytes.len();
                self.bytes.extend(&chunk[..length.min(room)]);
                Ok(true)
            }
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => Ok(false),
            Err(error) => Err(error),
        }
    }
}

fn poll_briefly(pipes: &[Pipe]) {
    let open = pipes.iter().filter_map(|pipe| pipe.file.as_ref());
    let mut open = Vec::from_iter(open.map(|file| PollFd::new(file, PollFlags::IN)));
    let pause = Timespec {
        tv_sec: 0,
        tv_nsec: 5_000_000,
    };
    // A signal only makes the wait shorter.
    poll(&mut open, Some(&pause)).ok();
}
