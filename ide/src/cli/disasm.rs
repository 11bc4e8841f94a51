//! `solide disasm`.

use clap::Args;
use solide_debugger::{BytecodeRow, listing};
use solide_engine::vm::{Function, Limits, Machine};

use super::failure::Failure;
use super::{Target, stdio};
use crate::editor::printable;

#[derive(Args)]
pub struct Disasm {
    #[command(flatten)]
    target: Target,
    /// List the language's own library too
    #[arg(long)]
    library: bool,
}

impl Disasm {
    pub fn execute(self) -> Result<(), Failure> {
        let program = self.target.load()?;
        let sources = program.sources();
        let machine = program.language.load(&sources, Limits::default());
        let machine = machine.map_err(|mistakes| Failure::Rejected(sources, mistakes))?;
        let functions = machine
            .code()
            .functions()
            .filter(|function| self.library || !function.signature.is_library);
        let mut functions: Vec<_> = functions.collect();
        functions.sort_by_key(|function| function.signature.span);
        stdio::print(
            &functions
                .iter()
                .map(|function| text_of(&machine, function))
                .collect::<Vec<_>>()
                .join("\n"),
        )
    }
}

fn text_of(machine: &Machine, function: &Function) -> String {
    let signature = &function.signature;
    let sources = &machine.code().sources;
    let file = sources[signature.span.source].name();
    let position = sources.position(signature.span);
    let heading = format!(
        "{} ({file}:{position}), registers: {}",
        signature.name, function.registers
    );
    let rows = listing(machine, function).into_iter().map(|row| match row {
        BytecodeRow::Source { line, text } => format!("{:>5} │ {text}", line + 1),
        BytecodeRow::Instruction { text, .. } => format!(
            "      {:>5}  {:<9} {}",
            text.offset, text.mnemonic, text.operands
        ),
    });
    std::iter::once(heading)
        .chain(rows)
        .map(|line| printable(&line) + "\n")
        .collect()
}
