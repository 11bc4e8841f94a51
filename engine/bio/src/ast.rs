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
    /// A syntax error may have cost it some parameters.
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
    /// Has had an error reported.
    Error,
}

pub struct Call {
    /// Its span is the operator's if it is written as one.
    pub function: Name,
    pub arguments: Deep<Vec<Argument>>,
    /// A syntax error may have cost it some arguments.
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
    /// Its bits.
    Float(u32),
    String(String),
}
