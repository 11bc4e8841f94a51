//! The syntax tree. Operators and selectors are messages here, and a row of them is a list, so its
//! length never makes the tree deep.

use solide_syntax::{Span, descend};

use crate::number::Number;

/// A file, or what stands in braces.
#[derive(Debug, Default)]
pub struct Block {
    pub statements: Vec<Expr>,
    /// The span, with the braces. No two blocks have the same span.
    pub span: Span,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    Null,
    Boolean(bool),
    Number(Number),
    String(String),
    Block(Block),
    /// The elements of an array or a matrix, row by row.
    Grid {
        is_matrix: bool,
        columns: usize,
        elements: Vec<Expr>,
    },
    /// For each dimension its first and last index, which are Null for `:` alone.
    Selector(Vec<Expr>),
    /// A receiver unless it is implicit, and at least one message, each to the result of the one before.
    Sends(Option<Box<Expr>>, Vec<Message>),
    /// A declaration or an assignment, which only a statement can be.
    Write(Box<Write>),
    /// Stands where a syntax error was reported.
    Missing,
}

#[derive(Debug)]
pub struct Message {
    pub selector: Name,
    pub arguments: Vec<Expr>,
    pub is_async: bool,
    /// The span from the start of the receiver to the end of the last argument.
    pub span: Span,
}

/// `T owner.name := value` or `owner.name = value`.
#[derive(Debug)]
pub struct Write {
    pub declares: bool,
    pub ty: Option<Expr>,
    pub owner: Option<Expr>,
    pub name: Name,
    pub value: Expr,
}

/// An identifier, and where it is written.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// The selectors that stand for `[i]` and `[i, j]`, which need no Selector where they are built in.
pub const INDEXING: [&str; 2] = ["selGet by one index", "selGet by two indices"];

impl Block {
    /// Shows `visit` every expression inside, at any depth, the outer ones first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.statements
            .iter()
            .for_each(|statement| statement.walk(visit));
    }
}

impl Expr {
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        let mut inside = |inner: &'a Expr| descend(|| inner.walk(visit));
        match &self.kind {
            ExprKind::Block(Block {
                statements: parts, ..
            })
            | ExprKind::Grid {
                elements: parts, ..
            }
            | ExprKind::Selector(parts) => parts.iter().for_each(inside),
            ExprKind::Sends(receiver, messages) => receiver
                .as_deref()
                .into_iter()
                .chain(messages.iter().flat_map(|message| &message.arguments))
                .for_each(inside),
            ExprKind::Write(write) => {
                write.ty.iter().chain(&write.owner).for_each(&mut inside);
                inside(&write.value);
            }
            _ => {}
        }
    }

    /// The identifier, if the expression is nothing but an identifier.
    pub fn identifier(&self) -> Option<&str> {
        match &self.kind {
            ExprKind::Sends(None, messages) if messages.len() == 1 => messages[0].name(),
            _ => None,
        }
    }

    pub fn string(&self) -> Option<&str> {
        if let ExprKind::String(text) = &self.kind {
            Some(text)
        } else {
            None
        }
    }

    pub fn block(&self) -> Option<&Block> {
        if let ExprKind::Block(block) = &self.kind {
            Some(block)
        } else {
            None
        }
    }

    pub fn write(&self) -> Option<&Write> {
        if let ExprKind::Write(write) = &self.kind {
            Some(write)
        } else {
            None
        }
    }
}

impl Message {
    /// The message's selector, if it could be the name of a variable or a data slot.
    pub fn name(&self) -> Option<&str> {
        (self.arguments.is_empty() && !self.is_async).then_some(&self.selector.text)
    }
}

impl Write {
    /// The name that the write declares without a receiver.
    pub fn local(&self) -> Option<&Name> {
        (self.declares && self.owner.is_none()).then_some(&self.name)
    }
}
