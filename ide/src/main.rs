//! The `solide` binary.

mod analysis;
mod background;
mod cli;
mod editor;
mod lsp;
mod os;
mod testing;
mod ui;
mod workspace;

use std::process::ExitCode;

/// The status that SOL's course gives to a fault of the tool itself.
const INTERNAL_ERROR: u8 = 99;

fn main() -> ExitCode {
    std::panic::catch_unwind(cli::main).unwrap_or(INTERNAL_ERROR.into())
}
