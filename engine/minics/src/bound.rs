//! The bound tree: a method's body with every name resolved, and every conversion explicit.

use solide_syntax::{Deep, Span};
use solide_vm::Intrinsic;

use crate::constant::Constant;
use crate::model::{ClassId, FieldId, MethodId, Mode, Model, Ty};

pub struct Program {
    pub model: Model,
    pub bodies: Vec<(MethodId, Body)>,
    pub main: Option<MethodId>,
}

pub struct Body {
    /// The parameters come first.
    pub locals: Vec<Local>,
    pub statements: Vec<Statement>,
    /// It uses their static fields and they have no static constructor, so Mono prepares them as it begins.
    pub early_classes: Vec<ClassId>,
    pub unused_constants: Vec<LocalId>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LocalId(pub usize);

#[derive(Clone, Debug)]
pub struct Local {
    /// The compiler's own have a space in it.
    pub name: String,
    pub span: Span,
    pub ty: Ty,
    pub kind: LocalKind,
    /// Its register holds a reference, because it is passed as one or was.
    pub is_indirect: bool,
    /// It is assigned in the middle of an expression, so an operand must copy it.
    pub is_volatile: bool,
}

#[derive(Clone, Debug)]
pub enum LocalKind {
    Parameter(Mode),
    Variable,
    Iteration,
    /// `None` if its value had an error.
    Constant(Option<Constant>),
    /// Its block has begun, but its declaration is still to come.
    Undeclared,
}

pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

pub enum StatementKind {
    Block(Vec<Statement>),
    Declare(LocalId, Option<Expr>),
    Expression(Expr),
    If(Expr, Deep<Statement>, Option<Deep<Statement>>),
    Loop {
        test: Option<Expr>,
        tests_first: bool,
        body: Deep<Statement>,
        step: Vec<Statement>,
    },
    Switch(Expr, Vec<Section>),
    Break,
    Continue,
    Return(Option<Expr>),
}

pub struct Section {
    /// For each `case`, whether the [`Kind::Current`] value is its own.
    pub tests: Vec<Expr>,
    pub is_default: bool,
    pub statements: Vec<Statement>,
    /// That of its last label.
    pub span: Span,
}

pub struct Expr {
    pub kind: Kind,
    pub ty: Ty,
    pub span: Span,
}

pub enum Kind {
    Constant(Constant),
    Local(LocalId),
    This,
    /// What is being assigned to, or switched on.
    Current,
    Field(Option<Deep<Expr>>, FieldId),
    /// With one index, it counts through all the dimensions.
    Element(Deep<Expr>, Vec<Expr>),
    /// The calls that get it and set it, without arguments. One that it lacks is not used.
    Property(Callee, [Option<MethodId>; 2]),
    Call(Callee, MethodId, Vec<Expr>),
    /// The receiver is made first.
    New(MethodId, Vec<Expr>),
    /// The lengths, and the elements unless they have their default.
    NewArray(Vec<Expr>, Vec<Expr>),
    /// A variable as an argument, and whether that is `out`.
    Reference(Deep<Expr>, bool),
    /// The operands are of one type, but for the count of a shift.
    Binary(Deep<Expr>, Intrinsic, Deep<Expr>),
    Not(Deep<Expr>),
    /// `&&` if it is true, else `||`.
    Logic(Deep<Expr>, bool, Deep<Expr>),
    Conditional(Deep<Expr>, Deep<Expr>, Deep<Expr>),
    Convert(Conversion, Deep<Expr>),
    Is(Deep<Expr>, Ty),
    Assign {
        target: Deep<Expr>,
        value: Deep<Expr>,
        reads: bool,
        yields_old: bool,
    },
    /// Has had an error reported. Its parts still use and assign variables.
    Error(Vec<Expr>),
}

pub struct Callee {
    pub receiver: Option<Deep<Expr>>,
    pub is_base: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conversion {
    /// Only the static type changes.
    Free,
    Numeric,
    Box,
    Unbox,
    Downcast,
    As,
}

impl Expr {
    /// A new array of one dimension.
    pub fn array_of(elements: Vec<Expr>, ty: Ty, span: Span) -> Self {
        let length = Expr {
            kind: Kind::Constant(Constant::Integer(elements.len() as i64)),
            ty: Ty::INT,
            span,
        };
        Expr {
            kind: Kind::NewArray(vec![length], elements),
            ty,
            span,
        }
    }

    pub fn constant(&self) -> Option<&Constant> {
        if let Kind::Constant(constant) = &self.kind {
            Some(constant)
        } else {
            None
        }
    }

    pub fn truth(&self) -> Option<bool> {
        if let Kind::Constant(Constant::Bool(truth)) = self.kind {
            Some(truth)
        } else {
            None
        }
    }
}
