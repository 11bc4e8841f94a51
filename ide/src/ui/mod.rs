//! The terminal IDE.
//!
//! ```text
//! terminal ─┐                     ┌─ the top overlay: menu, picker, prompt, question, find
//! watcher  ─┼─ Event ─ App ─ route ┼─ the table of commands
//! checker  ─┤           │         └─ the focused pane
//! program  ─┘           └─ screen: layout, borders, panes, bars, overlays
//! ```
//!
//! One thread owns the [`App`] and blocks on one channel. Whatever takes time runs elsewhere and
//! reports through that channel.

mod app;
mod bars;
mod breakpoints;
mod canvas;
mod checker;
mod commands;
mod config;
mod deletion;
mod encodings;
mod entry;
mod event;
mod files;
mod input;
mod layout;
mod memory;
mod names;
mod navigator;
mod overlays;
mod panes;
mod recovery;
mod route;
mod run;
mod screen;
mod search;
mod tabs;
mod terminal;
mod timeline;
mod tour;
mod widgets;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::mpsc;

use solide_engine::Language;
use solide_engine::vm::Limits;
use solide_themes::ColorDepth;

use crate::workspace::{Image, ReadError, StateFile, cause, state_folder};
use app::{App, Exit};
use config::Config;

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
    let (sender, events) = mpsc::channel();
    let depth = ColorDepth::detect(|name| std::env::var(name).ok());
    let mut app = App::new(path, language, Config::default_path(), depth, &sender)?;
    app.runner.limits = limits;
    if let Some(folder) = StateFile::default_folder() {
        app.recall(&folder);
        app.reopen_files(path.is_dir());
    }
    if Image::is_at(path) {
        let image = Image::open(path, limits).map_err(|cause| UiError::Unreadable {
            path: path.to_owned(),
            cause,
        })?;
        app.browse(
            &path.file_name().unwrap_or_default().to_string_lossy(),
            image,
        );
    }
    if !io::stdout().is_terminal() {
        return Err(UiError::NoTerminal);
    }
    if let Some(folder) = state_folder() {
        app.safeguard(&folder);
    }
    let exit =
        terminal::with_terminal(&sender, |terminal| event::run(&mut app, terminal, &events))?;
    // This writes the last recovery copies, and dying of a signal runs no destructor.
    drop(app);
    if let Exit::Signal(signal) = exit {
        signal_hook::low_level::emulate_default_handler(signal)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests;
