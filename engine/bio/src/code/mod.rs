//! The intermediate code: nine instructions for a machine with a stack of values.

pub mod file;
mod generate;
pub mod listing;
mod optimise;

use serde::{Deserialize, Serialize};
use solide_syntax::{SourceId, Span};

pub use self::generate::{generate, generate_entry};
pub use self::optimise::{Statistics, endless_loops, optimise};
use crate::ast::Constant;

/// A program in intermediate code. It is stored as it is, so a change to these types is a new
/// version of [`file`].
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Program {
    pub functions: Vec<Function>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Function {
    pub name: String,
    pub parameters: Vec<String>,
    pub place: Place,
    pub is_library: bool,
    pub code: Vec<Instruction>,
}

/// An instruction of the stack machine. A jump's target is an index in its function.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Instruction {
    /// Pushes an operand. Without a place, the push is the compiler's own.
    Push(Operand, Option<Place>),
    /// Makes values the parameters of the next instruction. Any that it does not use are dropped.
    Pop(usize),
    /// Discards values. An error among them is unhandled.
    Popc(usize),
    /// Discards all values on the stack. An error among them is unhandled.
    ClearStack,
    /// For each parameter, which of the callee's parameters it is, counted from 0.
    Order(Vec<usize>),
    Call(String, Place),
    CallLoc(String, Option<Place>),
    /// Jumps to an instruction. The jump that closes a loop has that loop's place.
    Jmp(usize, Option<Place>),
    /// Jumps if the condition is false. A condition that is no bool makes an error. That is pushed
    /// if the IF or FOR `yields` it and is else discarded, and the code goes on at `end`.
    JmpIfFalse {
        to: usize,
        end: usize,
        yields: bool,
        place: Place,
    },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Operand {
    Constant(Constant),
    /// A name itself.
    Id(String),
    /// What a name stands for.
    Var(String),
}

/// The index of a file; where in it something starts and ends; and where it is said to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Place(pub usize, pub u32, pub u32, pub u32);

impl Place {
    pub fn new(span: Span, anchor: Span) -> Self {
        Self(span.source.index(), span.start, span.end, anchor.start)
    }

    pub fn span(self, files: &[SourceId]) -> Span {
        Span {
            source: files[self.0],
            start: self.1,
            end: self.2,
        }
    }

    pub fn anchor(self) -> u32 {
        self.3
    }
}

impl Instruction {
    pub fn targets(&self) -> impl Iterator<Item = usize> + use<> {
        let targets = match *self {
            Self::Jmp(to, _) => [Some(to), None],
            Self::JmpIfFalse { to, end, .. } => [Some(to), Some(end)],
            _ => [None, None],
        };
        targets.into_iter().flatten()
    }

    fn retarget(&mut self, mut moved: impl FnMut(usize) -> usize) {
        match self {
            Self::Jmp(to, _) => *to = moved(*to),
            Self::JmpIfFalse { to, end, .. } => {
                *to = moved(*to);
                *end = moved(*end);
            }
            _ => {}
        }
    }

    pub fn place(&self) -> Option<Place> {
        match *self {
            Self::Push(_, place) | Self::CallLoc(_, place) | Self::Jmp(_, place) => place,
            Self::Call(_, place) | Self::JmpIfFalse { place, .. } => Some(place),
            _ => None,
        }
    }

    /// Whether the function ends here for certain.
    pub fn is_final(&self) -> bool {
        matches!(self, Self::CallLoc(name, _) if name == "RETURN" || name == "EXIT")
    }
}

/// For each instruction, and for the end, whether something jumps there.
pub fn jump_targets(code: &[Instruction]) -> Vec<bool> {
    let mut is_target = vec![false; code.len() + 1];
    code.iter()
        .flat_map(Instruction::targets)
        .for_each(|to| is_target[to.min(code.len())] = true);
    is_target
}
