//! The pieces that panes and overlays are made of.

mod line_input;
mod list;

pub use line_input::LineInput;
pub use list::{ListAction, ListState};
