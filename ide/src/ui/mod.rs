//! The terminal IDE.
//!
//! ```text
//!            ┌─ the top overlay ─┐               ┌─ model: editor, runner, layout, search…
//! key ─ App ─┼─ a command ───────┼─ actions ─ App ┼─ files, settings ─ jobs on other threads
//!            └─ the focused pane ┘               └─ notices, to every pane
//! ```
//!
//! One thread owns all state and blocks on one channel. Whatever takes time runs elsewhere and
//! reports through that channel. docs/architecture.md lists the modules as layers, and a test checks that
//! each uses only those below it.

mod actions;
mod app;
mod commands;
mod files;
mod jobs;
mod model;
mod overlays;
mod panes;
mod screen;
mod settings;
mod terminal;
mod widgets;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use solide_engine::Language;
use solide_engine::vm::Limits;
use solide_themes::ColorDepth;

use self::app::{App, Environment, Exit};
use self::files::Target;
use self::jobs::Event;
use self::settings::Settings;
use self::terminal::{BACKGROUND_GLANCE, Emulator, SystemClipboard, Terminal};
use crate::os;
use crate::os::signals::Signal;
use crate::workspace::{ReadError, cause, state_folder};

/// The longest that a burst of events can put off the next frame.
const LONGEST_BURST: Duration = Duration::from_millis(10);

/// How soon the loop looks again at a parse or an awaited job that is under way.
const GLANCE: Duration = Duration::from_millis(3);

/// Why the IDE could not start or go on.
#[derive(Debug, thiserror::Error)]
pub enum UiError {
    #[error("cannot open {}: {cause}", .path.display())]
    Unreadable { path: PathBuf, cause: ReadError },
    #[error("the IDE needs a terminal; to run a program without one, use `solide run`")]
    NoTerminal,
    #[error("cannot use the terminal: {}", cause(.0))]
    Terminal(#[from] io::Error),
}

/// Opens a project folder, or a file or an image with the project around it, until the user quits.
pub fn run(
    path: &Path,
    language: Option<&'static Language>,
    limits: Limits,
) -> Result<(), UiError> {
    let target = Target::read(path, language, limits).map_err(|cause| UiError::Unreadable {
        path: path.to_owned(),
        cause,
    })?;
    if !io::stdout().is_terminal() {
        return Err(UiError::NoTerminal);
    }
    let variable = |name: &str| std::env::var(name).ok();
    let environment = Environment {
        settings: Settings::default_path(),
        state: state_folder(),
        depth: ColorDepth::detect(variable),
        emulator: Emulator::detect(variable),
        piped_input: os::terminal::piped_input(),
        limits,
    };
    let (sender, events) = mpsc::channel();
    let mut app = App::new(target, environment, sender.clone());
    let exit = event_loop(&mut app, &sender, &events);
    // This waits for the last writes, and dying of a signal runs no destructor.
    drop(app);
    match exit {
        Ok(Exit::Quit) => Ok(()),
        Ok(Exit::Signal(signal)) => Ok(os::signals::die_of(signal)?),
        Err(_) if os::terminal::has_closed() => Ok(os::signals::die_of(os::signals::HANG_UP)?),
        Err(error) => Err(error.into()),
    }
}

/// Handles events and draws their outcome, until the IDE is to end. While idle, it sleeps.
fn event_loop(app: &mut App, sender: &Sender<Event>, events: &Receiver<Event>) -> io::Result<Exit> {
    let mut terminal = Terminal::take(sender)?;
    let clipboard = SystemClipboard::start(sender.clone());
    loop {
        app.settle();
        if let Some(text) = app.take_copied() {
            terminal.copy(text)?;
            clipboard.copy(text);
        }
        if app.take_wish_to_suspend() {
            // The shell takes the terminal as soon as the job's first process has stopped.
            terminal.release();
            os::signals::suspend_job()?;
        } else if terminal.retake()? || app.wants_frame() {
            terminal.draw(|frame| app.draw(frame))?;
        }
        let first = if terminal.is_released() {
            events.recv_timeout(BACKGROUND_GLANCE).ok()
        } else if app.is_settled() {
            events.recv().ok()
        } else {
            events.recv_timeout(GLANCE).ok()
        };
        let start = Instant::now();
        for event in first.into_iter().chain(events.try_iter()) {
            match event {
                Event::Signal(Signal::Suspend) => {
                    app.secure_unsaved_work();
                    terminal.suspend()?;
                }
                // After SIGSTOP, the shell has changed the screen and the terminal's modes.
                Event::Signal(Signal::Resume) => terminal.release(),
                event => app.handle(event),
            }
            if let Some(exit) = app.exit() {
                return Ok(exit);
            }
            if start.elapsed() > LONGEST_BURST {
                break;
            }
        }
    }
}
