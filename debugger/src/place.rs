//! A place in a running program's source.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use solide_engine::vm::{Activation, Function, Machine};
use solide_engine::{Source, Span};

/// A piece of source, in the text that the program was compiled from.
#[derive(Clone, Debug)]
pub struct Place {
    /// The source that the place lies in.
    pub source: Arc<Source>,
    /// The bytes that the place covers.
    pub range: Range<usize>,
    /// The offset that gives the place its line and column: a send's is its selector's.
    pub anchor: usize,
}

impl Place {
    /// The line of the anchor, counted from 0.
    pub fn line(&self) -> usize {
        self.source.line_of(self.anchor)
    }

    /// The source that the place covers.
    pub fn text(&self) -> &str {
        &self.source.text()[self.range.clone()]
    }

    pub(crate) fn of_activation(machine: &Machine, activation: Activation) -> Self {
        let mark = machine.mark(activation);
        Self::new(machine, mark.span, mark.anchor)
    }

    pub(crate) fn of_function(machine: &Machine, function: &Function) -> Self {
        let signature = &function.signature;
        let span = if signature.is_block {
            signature.span
        } else {
            signature.home
        };
        Self::new(machine, span, span.start)
    }

    pub(crate) fn new(machine: &Machine, span: Span, anchor: u32) -> Self {
        Self {
            source: machine.code().sources.shared(span.source),
            range: span.range(),
            anchor: anchor as usize,
        }
    }
}

/// `name:line`.
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.source.name(), self.line() + 1)
    }
}
