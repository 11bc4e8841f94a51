//! The thread that reads the terminal.

use std::io;
use std::sync::mpsc::Sender;
use std::thread;
use std::time::Duration;

use super::decoder::{Decoder, Report};
use crate::os::signals::{HANG_UP, Signal};
use crate::os::terminal::{self, Keyboard};
use crate::ui::jobs::Event;

/// How often a job in the background looks whether it has the terminal again. No signal says so.
pub const BACKGROUND_GLANCE: Duration = Duration::from_millis(100);

/// Sends all input to `events` as it comes, and a hang-up when the terminal closes.
pub fn forward_input(keyboard: Keyboard, events: Sender<Event>) {
    thread::spawn(move || {
        // A terminal that cannot be read is as good as closed.
        read_to_end(&keyboard, &events).ok();
        events.send(Event::Signal(Signal::End(HANG_UP))).ok();
    });
}

fn read_to_end(keyboard: &Keyboard, events: &Sender<Event>) -> io::Result<()> {
    let mut decoder = Decoder::default();
    let mut buffer = vec![0; 1 << 16];
    loop {
        let reports = if !keyboard.wait(decoder.patience())? {
            decoder.give_up()
        } else if terminal::is_in_background() {
            // The bytes are meant for the shell, and reading them would stop this process.
            thread::sleep(BACKGROUND_GLANCE);
            continue;
        } else {
            match keyboard.read(&mut buffer)? {
                0 => return Ok(()),
                length => decoder.feed(&buffer[..length]),
            }
        };
        for report in reports {
            let event = match report {
                Report::Input(input) => Event::Terminal(input),
                Report::DeviceAttributes(kind, version) => Event::Identified { kind, version },
            };
            events.send(event).map_err(io::Error::other)?;
        }
    }
}
