//! What can happen to the IDE, and the loop that waits for it.

use std::io;
use std::path::PathBuf;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use crossterm::clipboard::CopyToClipboard;
use crossterm::terminal::{BeginSynchronizedUpdate, EndSynchronizedUpdate};
use crossterm::{execute, queue};

use super::app::{App, Exit};
use super::checker::Report;
use super::navigator::Answer;
use super::panes::TestNews;
use super::screen;
use super::search::Found;
use super::terminal::Terminal;
use crate::workspace::{Image, ReadError};

/// The longest that a burst of events can put off the next frame.
const LONGEST_BURST: Duration = Duration::from_millis(10);

/// How soon it looks again for a parse that is under way.
const GLANCE: Duration = Duration::from_millis(3);

/// All that wakes the UI thread.
pub enum Event {
    Terminal(crossterm::event::Event),
    /// Something changed in a watched folder.
    Disk,
    /// A large project has been searched for its entry.
    Entry(Option<PathBuf>),
    Checked(Report),
    /// The analysis has answered the question with this number.
    Answered(u64, Answer),
    /// The run with this number has something to say.
    Program(u64, solide_debugger::Event),
    /// An image of this name has been read, for the run with this number.
    Image(u64, String, Result<Image, ReadError>),
    /// The run of the tests with this number has something to say.
    Tests(u64, TestNews),
    Found(Found),
    /// Recovery copies cannot be written, for this cause.
    CopyFailed(String),
    /// Another thread panicked, with this message.
    Panicked(String),
    Signal(i32),
}

/// Handles events and draws their outcome, until the IDE is to end. While idle, it sleeps.
pub fn run(app: &mut App, terminal: &mut Terminal, events: &Receiver<Event>) -> io::Result<Exit> {
    loop {
        app.settle();
        if let Some(text) = app.clipboard.take_for_terminal() {
            execute!(
                terminal.backend_mut(),
                CopyToClipboard::to_clipboard_from(text)
            )?;
        }
        if std::mem::take(&mut app.needs_drawing) {
            queue!(terminal.backend_mut(), BeginSynchronizedUpdate)?;
            terminal.draw(|frame| screen::draw(app, frame))?;
            execute!(terminal.backend_mut(), EndSynchronizedUpdate)?;
        }
        let awaited = if app.is_settled() {
            events.recv().ok()
        } else {
            events.recv_timeout(GLANCE).ok()
        };
        let start = Instant::now();
        for event in awaited.into_iter().chain(events.try_iter()) {
            app.handle(event);
            if let Some(exit) = app.exit {
                app.remember();
                return Ok(exit);
            }
            if start.elapsed() > LONGEST_BURST {
                break;
            }
        }
    }
}
