//! What the debugger knows about code: places, scopes and variables.

use std::sync::Arc;

use solide_syntax::Span;

use crate::{Address, Register};

/// What one instruction means in the source.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mark {
    /// The expression that it belongs to.
    pub span: Span,
    /// The offset that gives it a line: a send that spans several is on its selector's.
    pub anchor: u32,
    /// The innermost scope.
    pub scope: ScopeId,
    /// Whether a step stops before it.
    pub is_step: bool,
    /// The registers from this one on hold only leftovers.
    pub(crate) top: u16,
    /// One bit for each register below `top` that does too.
    pub(crate) vacant: u64,
}

impl Mark {
    /// The registers that hold something that the program will use.
    pub(crate) fn live_registers(&self) -> impl Iterator<Item = Register> {
        (0..self.top)
            .filter(|&r| self.vacant.unbounded_shr(r.into()) & 1 == 0)
            .map(Register)
    }

    /// The empty span at the anchor.
    pub fn place(&self) -> Span {
        Span {
            start: self.anchor,
            end: self.anchor,
            ..self.span
        }
    }
}

/// Names a scope of a function. Scopes are numbered in the order in which they open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ScopeId(pub(crate) u32);

impl ScopeId {
    /// The function's own body.
    pub const BODY: ScopeId = ScopeId(0);
}

/// A function's body, or a block that was inlined in it and is shown as an activation of its own.
#[derive(Clone, Debug)]
pub struct Scope {
    /// As the stack shows it.
    pub name: Arc<str>,
    /// The instruction that stands for the send that runs the block; `None` for the body.
    pub caller: Option<Address>,
    /// Whether the variables of the scope around it are visible in it.
    pub sees_outer: bool,
}

/// A name that stands for a value.
#[derive(Clone, Debug)]
pub struct Variable {
    /// As the source spells it.
    pub name: String,
    /// What it is.
    pub role: Role,
    /// Where its value is.
    pub location: Location,
    /// Where it belongs.
    pub scope: ScopeId,
    /// The first instruction at which it has a value.
    pub assigned_from: Address,
}

/// What a variable is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// `self`.
    Receiver,
    /// A parameter, which cannot be assigned.
    Parameter,
    /// A variable that can.
    Local,
}

/// Where a variable's value is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Location {
    /// In the frame.
    Register(Register),
    /// In the running block, copied from an enclosing scope.
    Captured(u16),
    /// In a cell that the running block shares with an enclosing scope.
    Cell(u16),
}
