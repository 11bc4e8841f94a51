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
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use crossterm::clipboard::CopyToClipboard;
use crossterm::terminal::{BeginSynchronizedUpdate, EndSynchronizedUpdate};
use crossterm::{execute, queue};
use solide_engine::Language;
use solide_engine::vm::Limits;
use solide_themes::ColorDepth;

use self::app::{App, Environment, Exit};
use self::files::Target;
use self::jobs::Event;
use self::settings::Settings;
use self::terminal::Terminal;
use crate::os;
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
    let depth = ColorDepth::detect(|name| std::env::var(name).ok());
    let environment = Environment {
        settings: Settings::default_path(),
        state: state_folder(),
        depth,
        limits,
    };
    let (sender, events) = mpsc::channel();
    let mut app = App::new(target, environment, sender.clone());
    let exit =
        terminal::with_terminal(&sender, |terminal| event_loop(&mut app, terminal, &events))?;
    // This waits for the last writes, and dying of a signal runs no destructor.
    drop(app);
    if let Exit::Signal(signal) = exit {
        os::signals::die_of(signal)?;
    }
    Ok(())
}

/// Handles events and draws their outcome, until the IDE is to end. While idle, it sleeps.
fn event_loop(
    app: &mut App,
    terminal: &mut Terminal,
    events: &Receiver<Event>,
) -> io::Result<Exit> {
    loop {
        app.settle();
        if let Some(text) = app.take_copied() {
            execute!(
                terminal.backend_mut(),
                CopyToClipboard::to_clipboard_from(text)
            )?;
        }
        if app.wants_frame() {
            queue!(terminal.backend_mut(), BeginSynchronizedUpdate)?;
            terminal.draw(|frame| app.draw(frame))?;
            execute!(terminal.backend_mut(), EndSynchronizedUpdate)?;
        }
        let first = if app.is_settled() {
            events.recv().ok()
        } else {
            events.recv_timeout(GLANCE).ok()
        };
        let start = Instant::now();
        for event in first.into_iter().chain(events.try_iter()) {
            app.handle(event);
            if let Some(exit) = app.exit() {
                return Ok(exit);
            }
            if start.elapsed() > LONGEST_BURST {
                break;
            }
        }
    }
}
