//! From a line of source to the instructions that stop there.

use rustc_hash::FxHashSet;
use solide_engine::vm::{Address, Code};

/// A breakpoint on a line. On one without a step, it acts on the next line that has one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Breakpoint {
    /// The source's name.
    pub source: String,
    /// The line, counted from 0.
    pub line: usize,
}

/// A session's breakpoints, which follow the code as that grows.
#[derive(Default)]
pub(crate) struct Breakpoints {
    lines: Vec<Breakpoint>,
    addresses: Vec<Address>,
    /// How many functions there were when the addresses were found, if those still hold.
    functions: Option<usize>,
}

impl Breakpoints {
    pub fn new(lines: &[Breakpoint]) -> Self {
        Self {
            lines: lines.to_vec(),
            ..Self::default()
        }
    }

    /// Says that code may have been taken back.
    pub fn forget_addresses(&mut self) {
        self.functions = None;
    }

    /// The instructions to stop at, in order.
    pub fn addresses(&mut self, code: &Code) -> &[Address] {
        let functions = code.functions().size_hint().0;
        if self.functions.replace(functions) != Some(functions) {
            self.addresses = addresses(code, &self.lines);
        }
        &self.addresses
    }
}

/// The instructions to stop at, in order: for each breakpoint, the first step on its line in every
/// method and block that has one there.
fn addresses(code: &Code, breakpoints: &[Breakpoint]) -> Vec<Address> {
    let mut addresses = Vec::new();
    for (id, source) in code.sources.iter() {
        let wanted = breakpoints
            .iter()
            .filter(|breakpoint| breakpoint.source == source.name());
        let wanted: Vec<usize> = wanted.map(|breakpoint| breakpoint.line).collect();
        if wanted.is_empty() {
            continue;
        }
        let mut first_steps = Vec::new();
        for function in code
            .functions()
            .filter(|function| function.signature.span.source == id)
        {
            let mut seen = FxHashSet::default();
            for address in code.steps(function) {
                let mark = code.mark(address);
                let line = source.line_of(mark.anchor as usize);
                if seen.insert((line, mark.scope)) {
                    first_steps.push((line, address));
                }
            }
        }
        first_steps.sort_unstable();
        for line in wanted {
            let from = &first_steps[first_steps.partition_point(|&(other, _)| other < line)..];
            addresses.extend(
                from.iter()
                    .take_while(|(other, _)| *other == from[0].0)
                    .map(|&(_, address)| address),
            );
        }
    }
    addresses.sort_unstable();
    addresses.dedup();
    addresses
}
