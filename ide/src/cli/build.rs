//! `solide build`.

use std::path::PathBuf;

use clap::Args;
use solide_engine::MAX_SOURCE_BYTES;

use super::failure::Failure;
use super::{Target, stdio};
use crate::editor::printable;
use crate::workspace::{TextFile, save};

#[derive(Args)]
pub struct Build {
    #[command(flatten)]
    target: Target,
    /// The file to write [default: a.cbio]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// List the intermediate code
    #[arg(short = 'd', long)]
    listing: bool,
    /// Say what the optimiser has done
    #[arg(short, long)]
    statistics: bool,
    /// Do not optimise
    #[arg(short = 'c', long)]
    unoptimised: bool,
}

impl Build {
    pub fn execute(self) -> Result<(), Failure> {
        let program = self.target.load()?;
        let compiler = program.language.compiler().ok_or_else(|| {
            Failure::Usage(format!(
                "{} is not compiled to a file; `solide run` takes its source",
                program.language.title()
            ))
        })?;
        let output = self
            .output
            .unwrap_or_else(|| format!("a.{}", compiler.extension).into());
        if program.has_file(&output) {
            return Err(Failure::Usage(format!(
                "{} is a source of this program; choose another output with -o",
                output.display()
            )));
        }
        let sources = program.sources();
        let built = (compiler.build)(&sources, !self.unoptimised)
            .map_err(|mistakes| Failure::Rejected(sources, mistakes))?;
        let unsaved =
            |cause: String| Failure::Unsaved(format!("cannot write {}: {cause}", output.display()));
        if built.file.len() > MAX_SOURCE_BYTES {
            return Err(unsaved(format!(
                "it would be larger than the {} MiB that can be run",
                MAX_SOURCE_BYTES >> 20
            )));
        }
        let file = TextFile {
            text: built.file,
            ..TextFile::default()
        };
        save(&output, &file).map_err(|cause| unsaved(cause.to_string()))?;
        let reports = [
            (self.listing, built.listing),
            (self.statistics, built.statistics),
        ];
        let lines = reports
            .iter()
            .filter(|(is_wanted, _)| *is_wanted)
            .flat_map(|(_, text)| text.lines());
        stdio::print(&lines.map(|line| printable(line) + "\n").collect::<String>())
    }
}
