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
    /// The local variables, of which the parameters come first.
    pub locals: Vec<Local>,
    pub statements: Vec<Statement>,
    /// The classes without a static constructor whose static fields the method uses. Mono prepares
    /// them as the method begins.
    pub early_classes: Vec<ClassId>,
    pub unused_constants: Vec<LocalId>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LocalId(pub usize);

#[derive(Clone, Debug)]
pub struct Local {
    /// The variable's name. The compiler's own variables have a space in their names.
    pub name: String,
    pub span: Span,
    pub ty: Ty,
    pub kind: LocalKind,
    /// Whether the variable's register holds a reference, because the variable is passed by
    /// reference or was received so.
    pub is_indirect: bool,
    /// Whether the variable is assigned in the middle of an expression, so an operand must copy it.
    pub is_volatile: bool,
}

#[derive(Clone, Debug)]
pub enum LocalKind {
    Parameter(Mode),
    Variable,
    Iteration,
    /// A constant and its value; `None` if the value had an error.
    Constant(Option<Constant>),
    /// The variable's block has begun, but its declaration is still to come.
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
    /// For each `case`, whether the [`Kind::Current`] value equals the label.
    pub tests: Vec<Expr>,
    pub is_default: bool,
    pub statements: Vec<Statement>,
    /// The span of the section's last label.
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
    /// An array's element. A single index counts through all the dimensions.
    Element(Deep<Expr>, Vec<Expr>),
    /// A property, with the accessors that get it and set it. An accessor that it lacks is not
    /// used.
    Property(Callee, [Option<MethodId>; 2]),
    Call(Callee, MethodId, Vec<Expr>),
    /// A call of a constructor, whose receiver is made first.
    New(MethodId, Vec<Expr>),
    /// A new array: the lengths, and the elements unless they have their default.
    NewArray(Vec<Expr>, Vec<Expr>),
    /// A variable as an argument, and whether the argument is `out`.
    Reference(Deep<Expr>, bool),
    /// A binary operation. The operands are of one type, but for the count of a shift.
    Binary(Deep<Expr>, Intrinsic, Deep<Expr>),
    Not(Deep<Expr>),
    /// `&&` if the flag is true, else `||`.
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
    /// An expression for which an error was reported. Its parts still use and assign variables.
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
