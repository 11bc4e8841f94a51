//! The syntax tree. A row of messages is a list, so its length never makes the tree deep.

use solide_syntax::Span;

use crate::number::Number;

/// One source.
#[derive(Debug, Default)]
pub struct Program {
    pub body: Body,
    /// Every object literal, wherever it stands.
    pub objects: Vec<Object>,
    /// The initial value of every slot that has one, in the order in which they are evaluated.
    pub initialisers: Vec<Expr>,
}

/// The inside of a file, a block or a method.
#[derive(Debug, Default)]
pub struct Body {
    pub slots: Vec<Slot>,
    pub statements: Vec<Expr>,
    /// The last statement with its `^`, if it has one.
    pub returns: Option<Span>,
    /// The span, with the brackets. No two bodies have the same span.
    pub span: Span,
}

#[derive(Debug)]
pub struct Object {
    pub slots: Vec<Slot>,
    /// The name of the slot that the literal is written to be put in.
    pub name: Option<String>,
    /// The span, with the parentheses.
    pub span: Span,
}

#[derive(Debug)]
pub struct Slot {
    pub name: Name,
    pub kind: SlotKind,
}

#[derive(Debug)]
pub enum SlotKind {
    Data(Data),
    Parent(Data),
    Method { parameters: Vec<Name>, body: Body },
    Argument,
}

#[derive(Debug)]
pub struct Data {
    /// The selector that assigns the slot, unless it is read-only.
    pub writer: Option<String>,
    /// An index into the program's initialisers.
    pub initialiser: Option<usize>,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    /// The span, without the parentheses around the expression.
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    Literal(Literal),
    SelfRef,
    Block(Box<Body>),
    /// At least one message, each to the result of the one before.
    Sends(Receiver, Vec<Message>),
    /// Stands where a syntax error was reported.
    Missing,
}

#[derive(Debug)]
pub enum Receiver {
    Implicit,
    Resend,
    Explicit(Box<Expr>),
}

#[derive(Debug)]
pub struct Message {
    /// The whole selector, with the span of its first part.
    pub selector: Name,
    pub arguments: Vec<Expr>,
    /// The span from the start of the receiver to the end of the last argument.
    pub span: Span,
}

#[derive(Debug)]
pub enum Literal {
    Number(Number),
    String(String),
    Symbol(String),
    Character(char),
    Array(Vec<Literal>),
    /// An index into the program's objects.
    Object(usize),
}

/// An identifier or a selector, and where it is written.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

impl Body {
    /// The argument slots.
    pub fn arguments(&self) -> impl Iterator<Item = &Name> {
        self.slots
            .iter()
            .filter(|slot| matches!(slot.kind, SlotKind::Argument))
            .map(|slot| &slot.name)
    }
}

impl Expr {
    /// The identifier, if the expression is nothing but an identifier.
    pub fn identifier(&self) -> Option<&str> {
        match &self.kind {
            ExprKind::Sends(Receiver::Implicit, messages)
                if messages.len() == 1 && messages[0].arguments.is_empty() =>
            {
                Some(&messages[0].selector.text)
            }
            _ => None,
        }
    }
}
