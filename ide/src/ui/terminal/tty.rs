//! Takes over the terminal, and gives it back on exit, on a panic, on a signal and while suspended.

use std::io::{self, BufWriter, Stdout, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::time::Duration;
use std::{panic, thread};

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
    KeyboardEnhancementFlags, PopKeyboardEnhancementFlags, PushKeyboardEnhancementFlags,
};
use crossterm::style::Print;
use crossterm::terminal::{
    BeginSynchronizedUpdate, Clear, ClearType, EndSynchronizedUpdate, EnterAlternateScreen,
    LeaveAlternateScreen,
};
use crossterm::{cursor, execute, queue, style, terminal};
use ratatui::Frame;
use ratatui::backend::CrosstermBackend;

use super::reader;
use crate::os::signals::{self, JobControl, Signal};
use crate::os::terminal::{Keyboard, is_in_background};
use crate::ui::jobs::Event;

/// Buffered, so that a frame reaches the terminal in one piece.
type Screen = ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>;

/// How long a second signal leaves the IDE to end by itself.
const GRACE: Duration = Duration::from_secs(2);

/// Saves and sets xterm's metaSendsEscape, without which Alt+F types `æ`.
const ALT_SENDS_ESCAPE: &str = "\x1b[?1036s\x1b[?1036h";
const ALT_AS_BEFORE: &str = "\x1b[?1036r";

/// Asks the terminal for its kind and version.
const IDENTIFY: &str = "\x1b[>c";

static TAKEN: AtomicBool = AtomicBool::new(false);

/// The whole screen, for as long as this value lives.
pub struct Terminal {
    /// `None` while the shell has the terminal.
    screen: Option<Screen>,
    job_control: JobControl,
}

impl Terminal {
    /// From now on, input, signals and other threads' panics are sent to `events`.
    pub fn take(events: &Sender<Event>) -> io::Result<Self> {
        let keyboard = Keyboard::open()?;
        let mut terminal = Self {
            screen: None,
            job_control: JobControl::start()?,
        };
        forward_panics(events.clone());
        forward_signals(events.clone())?;
        terminal.screen = Some(take()?);
        execute!(io::stdout(), Print(IDENTIFY))?;
        reader::forward_input(keyboard, events.clone());
        Ok(terminal)
    }

    pub fn is_released(&self) -> bool {
        self.screen.is_none()
    }

    /// Takes the terminal again after [`Self::release`], unless another job has it. Tells whether
    /// it did, and so has left the screen blank.
    pub fn retake(&mut self) -> io::Result<bool> {
        let is_due = self.is_released() && !is_in_background();
        if is_due {
            self.screen = Some(take()?);
        }
        Ok(is_due)
    }

    pub fn release(&mut self) {
        // The screen's destructor would show the cursor, and panic if the terminal has gone away.
        std::mem::forget(self.screen.take());
        restore();
    }

    /// Does what a suspending signal asks for, and returns when the process is resumed.
    pub fn suspend(&mut self) -> io::Result<()> {
        self.release();
        self.job_control.stop_unless_resumed()
    }

    pub fn draw(&mut self, draw: impl FnOnce(&mut Frame)) -> io::Result<()> {
        let Some(screen) = &mut self.screen else {
            return Ok(());
        };
        queue!(screen.backend_mut(), BeginSynchronizedUpdate)?;
        screen.draw(draw)?;
        execute!(screen.backend_mut(), EndSynchronizedUpdate)
    }

    /// Gives a text to the terminal's clipboard, by OSC 52. No terminal says whether it took it.
    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        match &mut self.screen {
            Some(screen) => execute!(
                screen.backend_mut(),
                CopyToClipboard::to_clipboard_from(text)
            ),
            None => Ok(()),
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.release();
    }
}

fn take() -> io::Result<Screen> {
    // After SIGSTOP and `bg`, the terminal was not restored, and crossterm takes it to be raw.
    restore();
    terminal::enable_raw_mode()?;
    TAKEN.store(true, Ordering::SeqCst);
    // The theme has already honoured NO_COLOR. Crossterm's way of doing so resets bold and
    // reverse too, which are all that is left to show a selection with.
    style::force_color_output(true);
    // A terminal without the kitty keyboard protocol ignores the request for it.
    let kitty = KeyboardEnhancementFlags::DISAMBIGUATE_ESCAPE_CODES
        | KeyboardEnhancementFlags::REPORT_ALTERNATE_KEYS;
    let mut output = BufWriter::with_capacity(1 << 16, io::stdout());
    queue!(
        output,
        EnterAlternateScreen,
        EnableMouseCapture,
        EnableBracketedPaste,
        PushKeyboardEnhancementFlags(kitty),
        Print(ALT_SENDS_ESCAPE),
        Clear(ClearType::All)
    )?;
    output.flush()?;
    Screen::new(CrosstermBackend::new(output))
}

/// Puts the terminal back as it was. Any thread may call it, any number of times.
fn restore() {
    // In the background, the shell has set the terminal up for itself already.
    if !is_in_background() && TAKEN.swap(false, Ordering::SeqCst) {
        // If these fail, there is no terminal left to restore or to complain to.
        let _ = execute!(
            io::stdout(),
            EndSynchronizedUpdate,
            Print(ALT_AS_BEFORE),
            PopKeyboardEnhancementFlags,
            DisableBracketedPaste,
            DisableMouseCapture,
            style::ResetColor,
            LeaveAlternateScreen,
            cursor::Show
        );
        let _ = terminal::disable_raw_mode();
    }
}

/// The first signal to end asks the event loop to do so. A second waits only for the recovery
/// copies: a terminal that closes often brings two.
fn forward_signals(events: Sender<Event>) -> io::Result<()> {
    signals::survive_oversized_writes()?;
    let caught = signals::catch_all()?;
    thread::spawn(move || {
        let mut is_ending = false;
        for signal in caught {
            let is_heard = events.send(Event::Signal(signal)).is_ok();
            if let Signal::End(number) = signal
                && (std::mem::replace(&mut is_ending, true) || !is_heard)
            {
                thread::sleep(GRACE);
                restore();
                signals::die_of(number).ok();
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
