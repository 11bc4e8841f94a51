//! What the debugger knows about code: places, scopes and variables.

use std::sync::Arc;

use solide_syntax::Span;

use crate::{Address, ConstantId, Register};

/// What one instruction means in the source.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mark {
    /// The expression that the instruction belongs to.
    pub span: Span,
    /// The offset that gives the instruction its line. A send over several lines is on its
    /// selector's.
    pub anchor: u32,
    /// The innermost scope.
    pub scope: ScopeId,
    /// Whether a step stops before the instruction.
    pub is_step: bool,
    /// The first register that is not in use. It and those above it hold only leftovers.
    pub(crate) top: u16,
    /// One bit for each register below `top` that holds only a leftover.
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
    /// The scope's name, as the stack shows it.
    pub name: Arc<str>,
    /// The instruction that stands for the send that runs the block; `None` for the body.
    pub caller: Option<Address>,
    /// Whether the variables of the enclosing scope are visible in this scope.
    pub sees_outer: bool,
    /// Where execution continues when a block that runs above this scope leaves it.
    pub exits: Option<Exits>,
}

/// The ways out of a scope that is the body of a loop, or of a whole task.
#[derive(Clone, Copy, Debug)]
pub struct Exits {
    /// The address after the loop.
    pub leave: Address,
    /// The address of the loop's next iteration.
    pub next: Address,
}

/// A name that stands for a value.
#[derive(Clone, Debug)]
pub struct Variable {
    /// The variable's name, as the source spells it.
    pub name: String,
    /// Whether the variable is the receiver, a parameter or a local.
    pub role: Role,
    /// Where the variable's value is.
    pub location: Location,
    /// The scope that the variable belongs to.
    pub scope: ScopeId,
    /// The first instruction at which the variable has a value.
    pub assigned_from: Address,
    /// The instruction at which the variable ends, if it exists only from its declaration to there.
    pub until: Option<Address>,
    /// The variable's declared type, if it has one.
    pub declared: Option<Declared>,
}

/// How a variable's type is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declared {
    /// The type is this constant.
    Constant(ConstantId),
    /// The type is in the variable that [`Variable::type_name`] names.
    Beside,
    /// The variable holds a reference to a value of this type.
    Through(ConstantId),
    /// The type is known only as this piece of source.
    Written(Span),
}

impl Variable {
    /// The name of the hidden variable that holds the type of the variable with this name.
    pub fn type_name(name: &str) -> String {
        format!("type of {name}")
    }

    /// Whether the variable exists at an instruction of its scope, with a value or not.
    pub fn exists_at(&self, address: Address) -> bool {
        self.until
            .is_none_or(|until| (self.assigned_from..until).contains(&address))
    }

    /// Whether the variable is the compiler's own, which no program can name.
    pub fn is_hidden(&self) -> bool {
        self.name.contains(' ')
    }
}

/// What a variable is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// `self`.
    Receiver,
    /// A parameter, which cannot be assigned.
    Parameter,
    /// A variable that can be assigned.
    Local,
}

/// Where a variable's value is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Location {
    /// The value is in this register of the frame.
    Register(Register),
    /// The value is in the running block, copied from an enclosing scope.
    Captured(u16),
    /// The value is in a cell that the running block shares with an enclosing scope.
    Cell(u16),
}
