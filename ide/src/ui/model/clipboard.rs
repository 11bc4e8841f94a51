//! What was last copied.

/// Terminals let a program write their clipboard but seldom read it, so pasting from the outside
/// is left to the terminal's own paste.
#[derive(Default)]
pub struct Clipboard {
    text: String,
    is_new: bool,
}

impl Clipboard {
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn copy(&mut self, text: String) {
        *self = Self { text, is_new: true };
    }

    /// The text, if the terminal has not been given it yet.
    pub fn take_for_terminal(&mut self) -> Option<&str> {
        std::mem::take(&mut self.is_new).then_some(&self.text)
    }
}
