//! Another program in a process group of its own, and pipes that are read without waiting.

use std::io::{self, Read};
use std::os::fd::OwnedFd;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, Stdio};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{Pid, Signal, WaitId, WaitIdOptions, kill_process_group, waitid};

/// A process that leads a group of its own.
pub struct Group(Child);

pub enum Termination {
    Status(u8),
    Signal(i32),
}

impl Group {
    /// Starts a command, and gives the pipes from its standard output and error, which keep at most so many bytes.
    pub fn spawn(
        command: &mut Command,
        most_output: usize,
        most_errors: usize,
    ) -> io::Result<(Self, [Pipe; 2])> {
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut group = Self(command.process_group(0).spawn()?);
        let pipes = [
            Pipe::new(group.0.stdout.take(), most_output)?,
            Pipe::new(group.0.stderr.take(), most_errors)?,
        ];
        Ok((group, pipes))
    }

    /// Whether the leader has ended. It is not reaped, so the group's number cannot go to another
    /// group before this one is killed.
    pub fn has_ended(&self) -> io::Result<bool> {
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        Ok(waitid(WaitId::Pid(Pid::from_child(&self.0)), options)?.is_some())
    }

    /// Kills all that is left of the group, and tells how its leader has ended.
    pub fn end(&mut self) -> io::Result<Termination> {
        // Once the leader is reaped, there is nothing to ask about.
        if self.has_ended().is_ok() {
            kill_process_group(Pid::from_child(&self.0), Signal::KILL).ok();
            // The leader may have left the group.
            self.0.kill().ok();
        }
        let status = self.0.wait()?;
        Ok(status.code().map_or(
            Termination::Signal(status.signal().unwrap_or_default()),
            |code| Termination::Status(code as u8),
        ))
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        self.end().ok();
    }
}

pub struct Pipe {
    /// The pipe's reading end; `None` after the end of its data.
    file: Option<std::fs::File>,
    pub bytes: Vec<u8>,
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
    pub fn read(&mut self) -> io::Result<bool> {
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

/// Waits until a pipe has something to read, for a few milliseconds at most.
pub fn poll_briefly(pipes: &[Pipe]) {
    let open = pipes.iter().filter_map(|pipe| pipe.file.as_ref());
    let mut open = Vec::from_iter(open.map(|file| PollFd::new(file, PollFlags::IN)));
    let pause = Timespec {
        tv_sec: 0,
        tv_nsec: 5_000_000,
    };
    // A signal only makes the wait shorter.
    poll(&mut open, Some(&pause)).ok();
}
