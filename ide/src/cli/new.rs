//! `solide new`.

use std::path::PathBuf;

use clap::Args;
use solide_engine::Language;

use super::failure::Failure;
use super::{language_parser, stdio};
use crate::editor::printable;
use crate::workspace::{Starter, StarterError};

#[derive(Args)]
pub struct New {
    /// The project's folder, which must be new or empty
    name: PathBuf,
    /// Its language
    #[arg(long, value_name = "LANGUAGE", ignore_case = true, value_parser = language_parser())]
    lang: &'static Language,
}

impl New {
    pub fn execute(self) -> Result<(), Failure> {
        let written = Starter::template(self.lang).write(&self.name);
        written.map_err(|error| match error {
            StarterError::Occupied(_) => Failure::Usage(error.to_string()),
            StarterError::Unwritable { .. } => Failure::Unsaved(error.to_string()),
        })?;
        let name = printable(&self.name.to_string_lossy());
        let word = shell_words::quote(&name);
        stdio::print(&format!(
            "Made the {} project {name}. Next:\n\n    solide {word}\n    solide run {word}\n    solide test {word}\n",
            self.lang.title()
        ))
    }
}
