//! What lies over the panes and takes the input until it is closed.

mod completions;
mod find;
mod menu;
mod picker;
mod prompt;
mod question;
mod replace;
mod terms;

use crossterm::event::KeyCode;
use ratatui::layout::Rect;

pub use completions::Completions;
pub use menu::OpenMenu;
pub use picker::Picker;
pub use prompt::Prompt;
pub use question::Question;
pub use terms::TermsForm;

use super::app::App;
use super::canvas::Canvas;
use super::commands;
use super::input::Input;

pub trait Overlay {
    /// Handles input. A pointer is in the screen's coordinates.
    fn update(&mut self, app: &mut App, input: Input) -> Flow;

    /// Draws on the whole screen.
    fn draw(&mut self, app: &App, screen: &mut Canvas);

    /// Keys and what they do, for the bottom line.
    fn hints(&self) -> &'static [(&'static str, &'static str)];
}

/// What becomes of an overlay after some input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Stay,
    Close,
    /// The input goes on to whatever was underneath.
    CloseAndPass,
}

/// For input that an overlay in `area` has no use for: Esc or a click outside closes it, and a
/// command's key closes it and runs.
fn dismiss(app: &App, input: Input, area: Rect) -> Flow {
    match input {
        Input::Key(key) if key.code == KeyCode::Esc => Flow::Close,
        Input::Key(key) if key.character().is_none() && commands::bound_to(key, app).is_some() => {
            Flow::CloseAndPass
        }
        Input::Pointer(pointer) if pointer.is_click() && !pointer.is_in(area) => Flow::Close,
        _ => Flow::Stay,
    }
}

/// The input as a widget drawn in `area` expects it; `None` for a click elsewhere.
fn within(input: Input, area: Rect) -> Option<Input> {
    match input {
        Input::Pointer(pointer) if pointer.is_click() && !pointer.is_in(area) => None,
        Input::Pointer(pointer) => Some(Input::Pointer(pointer.relative_to(area))),
        _ => Some(input),
    }
}
