//! The pieces that panes and overlays are made of.

mod history;
mod keys;
mod line_input;
mod list;

pub use history::Histories;
pub use keys::LineKey;
pub use line_input::LineInput;
pub use list::{ListAction, ListState};
