//! The XML form of a syntax tree, which the course's tools exchange.

mod listing;
mod read;
mod write;

pub use listing::list;
pub use read::{declared_edition, is_foreign, read};
pub use write::write;
