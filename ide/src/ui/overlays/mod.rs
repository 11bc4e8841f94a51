//! What lies over the panes and takes the input until it is closed.

mod breakpoint;
mod completions;
mod find;
mod menu;
mod picker;
mod prompt;
mod question;
mod search;
mod switches;

use crossterm::event::KeyCode;
use ratatui::layout::Rect;

pub use self::menu::label_area;
use super::actions::{Actions, Dialog};
use super::commands::{self, Context};
use super::model::Model;
use super::terminal::{Canvas, Input};

/// An overlay reads the model, and changes it only by the actions that it answers with.
pub trait Overlay {
    /// Handles input. A pointer is in the screen's coordinates.
    fn update(&mut self, input: Input, context: Context, out: &mut Actions) -> Flow;

    /// Catches up with the model after actions, and tells whether the overlay is still of use.
    fn follow(&mut self, _: &Model) -> bool {
        true
    }

    /// Draws on the whole screen.
    fn draw(&mut self, context: Context, screen: &mut Canvas);

    /// Keys and what they do, for the bottom line.
    fn hints(&self, model: &Model) -> Vec<(&'static str, &'static str)>;
}

/// What becomes of an overlay after some input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Stay,
    Close,
    /// The input goes on to whatever was underneath.
    CloseAndPass,
}

/// The overlay that shows a dialog.
pub fn open(dialog: Dialog, context: Context) -> Box<dyn Overlay> {
    let model = context.model;
    match dialog {
        Dialog::Question(question) => Box::new(question::QuestionBox::new(question)),
        Dialog::Prompt(prompt) => Box::new(prompt::PromptBox::new(prompt)),
        Dialog::Picker(picker) => Box::new(picker::PickerBox::new(picker)),
        Dialog::Palette => Box::new(picker::PickerBox::palette(context)),
        Dialog::Menu(menu) => Box::new(menu::OpenMenu::new(menu, context)),
        Dialog::FindField => Box::new(find::FindField::new(model)),
        Dialog::SearchForm { replaces } => Box::new(search::SearchForm::new(replaces, model)),
        Dialog::BreakpointForm {
            title,
            site,
            options,
        } => Box::new(breakpoint::BreakpointForm::new(&title, site, &options)),
        Dialog::Completions(begun, all) => {
            Box::new(completions::Completions::new(begun, all, model))
        }
    }
}

/// For input that an overlay in `area` has no use for: Esc or a click outside closes the overlay,
/// and a command's key closes it and runs.
fn dismiss(input: Input, area: Rect, context: Context) -> Flow {
    match input {
        Input::Key(key) if key.code == KeyCode::Esc => Flow::Close,
        Input::Key(key)
            if key.character().is_none() && commands::bound_to(key, context).is_some() =>
        {
            Flow::CloseAndPass
        }
        Input::Pointer(pointer) if pointer.is_click() && !pointer.is_in(area) => Flow::Close,
        _ => Flow::Stay,
    }
}
