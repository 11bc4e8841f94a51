//! The text model. It knows neither the terminal nor the disk.
//!
//! Every position is a byte offset, as in the engine's spans. Lines are counted from 0 and end at
//! `\n`; a `\r` before it belongs to the line end, and the cursor never stands between the two.

mod brackets;
mod document;
mod editing;
mod find;
mod glyph;
mod highlight;
mod history;
mod lines;
mod motion;
mod terms;
mod text;
mod transaction;

pub use document::{Document, Execution, Mark, Selection};
pub use find::Query;
pub use glyph::{Glyph, glyphs, printable, width};
pub use highlight::Highlight;
pub use motion::Motion;
pub use terms::Terms;
pub use text::Text;
pub use transaction::{Bias, Transaction};

#[cfg(test)]
mod property_tests;
#[cfg(test)]
mod tests;
