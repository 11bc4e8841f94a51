//! The terminal: taking it over, reading its keys and mouse, and drawing on it.

mod canvas;
mod clipboard;
mod decoder;
mod emulator;
mod input;
mod mouse;
mod reader;
mod tty;

pub use canvas::{Canvas, wrap};
pub use clipboard::SystemClipboard;
pub use emulator::Emulator;
pub use input::{Gesture, Input, Key, Pointer};
pub use mouse::Mouse;
pub use reader::BACKGROUND_GLANCE;
pub use tty::Terminal;
