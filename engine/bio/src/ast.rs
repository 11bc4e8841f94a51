//! The syntax tree. An expression in braces is already the calls that it stands for.

use serde::{Deserialize, Serialize};
use solide_syntax::{Deep, Span};

pub enum Item {
    Include(Name),
    Import(Name),
    Definition(Definition),
}

#[derive(Clone)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

pub struct Definition {
    pub name: Name,
    pub parameters: Vec<Parameter>,
    pub body: Vec<Expr>,
    pub span: Span,
    /// Whether a syntax error may have cost the definition some parameters.
    pub is_damaged: bool,
}

pub struct Parameter {
    pub name: Name,
    pub default: Option<Expr>,
}

pub struct Expr {
    pub kind: Kind,
    pub span: Span,
}

pub enum Kind {
    Constant(Constant),
    /// A name, or names with periods between them.
    Path(String),
    Call(Call),
    /// An expression for which an error was reported.
    Error,
}

pub struct Call {
    /// The function's name. Its span is the operator's if the call is written with an operator.
    pub function: Name,
    pub arguments: Deep<Vec<Argument>>,
    /// Whether a syntax error may have cost the call some arguments.
    pub is_damaged: bool,
}

pub struct Argument {
    pub name: Option<Name>,
    pub value: Expr,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Constant {
    None,
    Bool(bool),
    Int(i32),
    /// A float, as its bits.
    Float(u32),
    String(String),
}
