//! The syntax tree, which the parser and the XML reader both produce.

use solide_syntax::Span;

/// The classes of one source, or of several together.
#[derive(Debug, Default)]
pub struct Program {
    /// The text of the first comment.
    pub description: Option<String>,
    pub classes: Vec<Class>,
}

#[derive(Debug)]
pub struct Class {
    pub name: Name,
    /// The superclass. It is absent only after a syntax error.
    pub parent: Option<Name>,
    pub methods: Vec<Method>,
}

#[derive(Debug)]
pub struct Method {
    pub selector: Name,
    pub body: Block,
}

#[derive(Debug)]
pub struct Block {
    pub parameters: Vec<Name>,
    pub statements: Vec<Statement>,
    /// The span, with the brackets. No two blocks of a program have the same span.
    pub span: Span,
}

#[derive(Debug)]
pub struct Statement {
    /// The variable that is assigned. It is absent in an evaluated expression, and after a syntax
    /// error.
    pub target: Option<Name>,
    pub value: Expr,
    pub span: Span,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    /// The span, without the parentheses around the expression.
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    /// The digits and sign as written.
    Integer(String),
    /// The characters that the literal stands for, escapes decoded.
    String(String),
    Nil,
    True,
    False,
    SelfRef,
    Super,
    Class(String),
    Variable(String),
    Block(Block),
    Send(Box<Send>),
    /// Stands where a syntax error was reported.
    Missing,
}

#[derive(Debug)]
pub struct Send {
    pub receiver: Expr,
    /// The whole selector, with the span of its first part.
    pub selector: Name,
    pub arguments: Vec<Expr>,
}

/// An identifier or a selector, and where it is written.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// How many arguments a selector takes.
pub fn arity(selector: &str) -> usize {
    selector.bytes().filter(|&byte| byte == b':').count()
}
