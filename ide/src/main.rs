//! The `solide` binary.

mod editor;
mod workspace;

fn main() {}
