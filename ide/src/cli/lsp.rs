//! `solide lsp`.

use std::io::{self, BufReader, BufWriter};

use clap::Args;

use super::LanguageOption;
use super::failure::Failure;

#[derive(Args)]
pub struct Lsp {
    #[command(flatten)]
    language: LanguageOption,
    /// Changes nothing; some clients always pass it
    #[arg(long, hide = true)]
    stdio: bool,
}

impl Lsp {
    pub fn execute(self) -> Result<(), Failure> {
        let output = BufWriter::new(io::stdout().lock());
        match crate::lsp::serve(BufReader::new(io::stdin()), output, self.language.lang) {
            Ok(true) => Ok(()),
            // The protocol asks for this status if the client leaves without a shutdown.
            Ok(false) => Err(Failure::Status(1)),
            Err(error) => Err(Failure::Unwritable(error)),
        }
    }
}
