//! Instructions beside the source lines that they come from.

use solide_engine::vm::{self, Activation, Address, Function, Instruction, Machine};

/// A row of a listing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum BytecodeRow {
    /// The source of the instructions that follow.
    Source {
        /// The line, counted from 0.
        line: usize,
        /// The line's start, without indentation.
        text: String,
    },
    /// An instruction.
    Instruction {
        /// The instruction's text.
        text: Instruction,
        /// Whether the chosen activation is at the instruction.
        is_current: bool,
    },
}

/// The listing of a whole function.
pub fn listing(machine: &Machine, function: &Function) -> Vec<BytecodeRow> {
    rows(machine, function.addresses(), None)
}

pub(super) fn around(machine: &Machine, activation: Activation) -> Vec<BytecodeRow> {
    const REACH: usize = 200;
    let function = machine.function(activation);
    let addresses = function
        .addresses()
        .skip(function.offset(activation.address).saturating_sub(REACH));
    rows(machine, addresses.take(2 * REACH), Some(activation.address))
}

fn rows(
    machine: &Machine,
    addresses: impl Iterator<Item = Address>,
    current: Option<Address>,
) -> Vec<BytecodeRow> {
    const MAX_LINE_LENGTH: usize = 120;
    let mut rows = Vec::new();
    let mut last_line = None;
    for address in addresses {
        let mark = machine.code().mark(address);
        let source = &machine.code().sources[mark.span.source];
        let line = source.line_of(mark.anchor as usize);
        if last_line.replace(line) != Some(line) {
            let text = source
                .line_range(line)
                .map_or("", |range| source.text()[range].trim_start());
            rows.push(BytecodeRow::Source {
                line,
                text: text.chars().take(MAX_LINE_LENGTH).collect(),
            });
        }
        rows.push(BytecodeRow::Instruction {
            text: vm::list(machine, address),
            is_current: current == Some(address),
        });
    }
    rows
}
