//! The syntax tree.

use compact_str::CompactString;
use solide_syntax::{Deep, Span};

use crate::constant::Constant;
use crate::model::{Mode, Ty};

#[derive(Debug, Default)]
pub struct File {
    pub types: Vec<TypeDeclaration>,
    /// Whether a syntax error has cost the file a type.
    pub is_damaged: bool,
}

#[derive(Debug)]
pub struct TypeDeclaration {
    pub modifiers: Vec<Name>,
    pub name: Name,
    pub is_enum: bool,
    pub base: Option<Type>,
    /// The members. Those of an enum are constants without a type.
    pub members: Vec<Member>,
    /// Whether a syntax error has cost the type a member.
    pub is_damaged: bool,
}

#[derive(Debug)]
pub struct Member {
    /// The modifiers, `const` among them.
    pub modifiers: Vec<Name>,
    /// The type, which a constructor lacks.
    pub ty: Option<Type>,
    pub kind: MemberKind,
}

#[derive(Debug)]
pub enum MemberKind {
    Fields(Vec<Declarator>),
    Method {
        parameters: Vec<Parameter>,
        routine: Box<Routine>,
    },
    Property {
        name: Name,
        accessors: Vec<Routine>,
    },
}

/// A method, a constructor or an accessor.
#[derive(Debug)]
pub struct Routine {
    pub name: Name,
    /// `base` or `this`, and the arguments.
    pub initialiser: Option<(Name, Vec<Argument>)>,
    pub body: Option<Body>,
    /// Whether the body has a syntax error, and so is not checked.
    pub is_damaged: bool,
}

#[derive(Debug)]
pub enum Body {
    Parsed(Box<Statement>),
    /// Where the body stands in the library. It is parsed only if needed, since a program needs
    /// little of the library.
    Outlined(Span),
}

#[derive(Debug)]
pub struct Parameter {
    pub mode: Mode,
    pub ty: Type,
    pub name: Name,
}

#[derive(Debug)]
pub struct Declarator {
    pub name: Name,
    pub value: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct Type {
    /// The type's name, with `System.` if that is written.
    pub name: Name,
    /// The number of dimensions; 0 unless the type is an array.
    pub rank: u8,
    pub span: Span,
}

#[derive(Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum StatementKind {
    Block(Vec<Statement>),
    Declaration {
        is_constant: bool,
        ty: Type,
        declarators: Vec<Declarator>,
    },
    Expression(Expr),
    If(Expr, Deep<Statement>, Option<Deep<Statement>>),
    /// A `for` loop, or a `while`, which has only a test.
    For {
        start: Vec<Statement>,
        test: Option<Expr>,
        step: Vec<Statement>,
        body: Deep<Statement>,
    },
    Do(Deep<Statement>, Expr),
    Foreach {
        ty: Type,
        name: Name,
        collection: Expr,
        body: Deep<Statement>,
    },
    Switch(Expr, Vec<Section>),
    Break,
    Continue,
    Return(Option<Expr>),
}

#[derive(Debug)]
pub struct Section {
    /// The value and the span of each label. `default` has no value.
    pub labels: Vec<(Option<Expr>, Span)>,
    pub statements: Vec<Statement>,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    Literal(Constant, Ty),
    /// A name, or the keyword of a predefined type.
    Name(String),
    This,
    Base,
    Parenthesised(Deep<Expr>),
    Member(Deep<Expr>, Name),
    Call(Deep<Expr>, Vec<Argument>),
    Index(Deep<Expr>, Vec<Expr>),
    New(Type, Vec<Argument>),
    NewArray {
        ty: Type,
        lengths: Vec<Expr>,
        initialiser: Option<Deep<Expr>>,
    },
    /// What stands in braces.
    Initialiser(Vec<Expr>),
    Unary(Name, Deep<Expr>),
    Postfix(Deep<Expr>, Name),
    Cast(Type, Deep<Expr>),
    Binary(Deep<Expr>, Name, Deep<Expr>),
    /// `is` or `as`.
    Test(Deep<Expr>, Name, Type),
    Conditional(Deep<Expr>, Deep<Expr>, Deep<Expr>),
    Assignment(Deep<Expr>, Name, Deep<Expr>),
    /// Stands where a syntax error was reported.
    Missing,
}

#[derive(Debug)]
pub struct Argument {
    pub mode: Mode,
    pub value: Expr,
}

/// A word or a sign, and where it is written.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: CompactString,
    pub span: Span,
}
