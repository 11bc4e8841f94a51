//! The text model. It knows neither the terminal nor the disk.
//!
//! A [`Document`] is a text with its history, syntax and marks. A [`View`] is one way of looking at
//! it: selections, folds and a scroll position. The public modules hold the operations, as
//! functions of a document and a view.
//!
//! Every position is a byte offset, as in the engine's spans. Lines are counted from 0 and end at
//! `\n`; a `\r` before it belongs to the line end, and a cursor never stands between the two.

pub mod brackets;
mod breakpoint;
pub mod cursors;
mod diff;
mod document;
pub mod editing;
mod find;
pub mod folding;
mod folds;
mod glyph;
mod highlight;
mod history;
mod indentation;
pub mod lines;
mod literals;
pub mod motion;
mod pairs;
mod query_parts;
mod reader;
mod rows;
mod ruler;
mod selection;
mod text;
mod transaction;
pub mod typing;
mod view;
mod viewport;

pub use breakpoint::BreakpointOptions;
pub use document::{Dialect, Document, Execution, HeaderFormat, Mark};
pub use find::Query;
pub use glyph::{Glyph, glyphs, printable, width};
pub use highlight::Highlight;
pub use history::StateId;
pub use motion::Motion;
pub use rows::Row;
pub use selection::{Selection, Selections};
pub use text::Text;
pub use transaction::{Bias, Transaction};
pub use view::View;
pub use viewport::TextArea;

#[cfg(test)]
mod tests;
