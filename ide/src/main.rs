//! The `solide` binary.

mod editor;
mod ui;
mod workspace;

use std::path::PathBuf;
use std::process::ExitCode;

fn main() -> ExitCode {
    let path = std::env::args_os().nth(1).unwrap_or(".".into());
    match ui::run(&PathBuf::from(path), None) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("solide: {error}");
            ExitCode::FAILURE
        }
    }
}
