//! Takes over the terminal, and gives it back on exit, on a panic and on a signal.

use std::io::{self, BufWriter, Stdout};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::time::Duration;
use std::{panic, thread};

use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{EndSynchronizedUpdate, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, style, terminal};
use ratatui::backend::CrosstermBackend;

use crate::os::signals;
use crate::ui::jobs::Event;

/// Buffered, so that a frame reaches the terminal in one piece.
pub type Terminal = ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>;

/// How long a second signal leaves the IDE to end by itself.
const GRACE: Duration = Duration::from_secs(2);

static TAKEN: AtomicBool = AtomicBool::new(false);

/// Runs `body` on the whole screen, with input, signals and other threads' panics sent to `events`.
pub fn with_terminal<T>(
    events: &Sender<Event>,
    body: impl FnOnce(&mut Terminal) -> io::Result<T>,
) -> io::Result<T> {
    forward_panics(events.clone());
    forward_signals(events.clone())?;
    let outcome = take().and_then(|mut terminal| {
        forward_input(events.clone());
        let outcome = body(&mut terminal);
        // Its destructor would show the cursor, and panic if the terminal has gone away.
        std::mem::forget(terminal);
        outcome
    });
    restore();
    outcome
}

fn take() -> io::Result<Terminal> {
    terminal::enable_raw_mode()?;
    TAKEN.store(true, Ordering::SeqCst);
    // The theme has already honoured NO_COLOR. Crossterm's way of doing so resets bold and
    // reverse too, which are all that is left to show a selection with.
    style::force_color_output(true);
    execute!(
        io::stdout(),
        EnterAlternateScreen,
        EnableMouseCapture,
        EnableBracketedPaste
    )?;
    Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(
        1 << 16,
        io::stdout(),
    )))
}

/// Puts the terminal back as it was. Any thread may call it, any number of times.
fn restore() {
    if TAKEN.swap(false, Ordering::SeqCst) {
        // If these fail, there is no terminal left to restore or to complain to.
        let _ = terminal::disable_raw_mode();
        let _ = execute!(
            io::stdout(),
            EndSynchronizedUpdate,
            DisableBracketedPaste,
            DisableMouseCapture,
            style::ResetColor,
            LeaveAlternateScreen,
            cursor::Show
        );
    }
}

fn forward_input(events: Sender<Event>) {
    thread::spawn(move || {
        while let Ok(event) = crossterm::event::read() {
            if events.send(Event::Terminal(event)).is_err() {
                return;
            }
        }
        let _ = events.send(Event::Signal(signals::HANG_UP));
    });
}

/// The first signal asks the event loop to end. A second waits only for the recovery copies:
/// a terminal that closes often brings two.
fn forward_signals(events: Sender<Event>) -> io::Result<()> {
    signals::survive_oversized_writes()?;
    let caught = signals::catch_ending()?;
    thread::spawn(move || {
        for (count, signal) in caught.enumerate() {
            if count > 0 || events.send(Event::Signal(signal)).is_err() {
                thread::sleep(GRACE);
                restore();
                signals::die_of(signal).ok();
            }
        }
    });
    Ok(())
}

/// A panic on another thread leaves the IDE standing, so that the user can still save.
fn forward_panics(events: Sender<Event>) {
    let ui_thread = thread::current().id();
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        let survivable = thread::current().id() != ui_thread && TAKEN.load(Ordering::SeqCst);
        if !(survivable && events.send(Event::Panicked(panic.to_string())).is_ok()) {
            restore();
            report(panic);
        }
    }));
}
