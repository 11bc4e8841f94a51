//! The terminal: taking it over, reading its keys and mouse, and drawing on it.

mod canvas;
mod input;
mod mouse;
mod tty;

pub use canvas::{Canvas, wrap};
pub use input::{Gesture, Input, Key, Pointer};
pub use mouse::Mouse;
pub use tty::{Terminal, with_terminal};
