//! Expressions, by the precedence of their operators.

use solide_syntax::{Parse, Span, descend};

use super::Parser;
use crate::ast::{Argument, Expr, ExprKind, Type};
use crate::constant::Constant;
use crate::lexer::{self, Kind};
use crate::mistake::{error, outside_subset};
use crate::model::{Mode, Ty};

fn precedence(operator: &str) -> Option<u8> {
    Some(match operator {
        "||" => 1,
        "&&" => 2,
        "|" => 3,
        "^" => 4,
        "&" => 5,
        "==" | "!=" => 6,
        "<" | "<=" | ">" | ">=" | "is" | "as" => 7,
        "<<" | ">>" => 8,
        "+" | "-" => 9,
        "*" | "/" | "%" => 10,
        _ => return None,
    })
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Expr {
        let start = self.peek().span;
        let left = self.operators(0);
        let kind = match self.word() {
            _ if self.cursor.is_recovering => return left,
            sign if sign.ends_with('=')
                && matches!(left.kind, ExprKind::Binary(..) | ExprKind::Test(..))
                && self.at(Kind::Sign) =>
            {
                self.syntax_error(
                    error(
                        "CS1525",
                        self.peek().span,
                        "the result of an operator cannot be assigned",
                    )
                    .with_hint("a comparison is written `==`"),
                );
                None
            }
            "?" if self.ahead(1) == "." => self
                .refuse("?", "the operator `?.`")
                .map(|()| ExprKind::Missing),
            "?" => {
                self.accept();
                let yes = descend(|| self.expression());
                self.sign(":", "CS1525");
                Some(ExprKind::Conditional(
                    left.into(),
                    yes.into(),
                    descend(|| self.expression()).into(),
                ))
            }
            "=" | "+=" | "-=" | "*=" | "/=" | "%=" | "&=" | "|=" | "^=" | "<<=" | ">>=" => {
                Some(ExprKind::Assignment(
                    left.into(),
                    self.name(),
                    descend(|| self.expression()).into(),
                ))
            }
            _ => return left,
        };
        self.since(start, kind)
    }

    pub(super) fn initialiser(&mut self) -> Expr {
        let start = self.peek().span;
        if self.word() != "{" {
            return self.expression();
        }
        let elements = self.list("{", "}", |parser| Some(parser.initialiser()));
        self.since(start, elements.map(ExprKind::Initialiser))
    }

    pub(super) fn arguments(&mut self) -> Option<Vec<Argument>> {
        self.list("(", ")", |parser| {
            if parser.at(Kind::Identifier) && parser.ahead(1) == ":" {
                parser.refuse(parser.word(), "named arguments")?;
            }
            let mode = parser.mode();
            if mode == Mode::Out && parser.at_type() && parser.nth(1).kind == Kind::Identifier {
                parser.refuse(parser.word(), "declarations in arguments")?;
            }
            Some(Argument {
                mode,
                value: parser.expression(),
            })
        })
    }

    fn operators(&mut self, level: u8) -> Expr {
        let start = self.peek().span;
        let mut left = self.unary();
        while let Some(precedence) = precedence(self.word())
            .filter(|&precedence| precedence > level && !self.cursor.is_recovering)
        {
            let operator = self.name();
            let kind = match &*operator.text {
                "is" | "as" => self
                    .ty()
                    .filter(|_| {
                        !self.at(Kind::Identifier)
                            || operator.text == "as"
                            || self.refuse(self.word(), "patterns").is_some()
                    })
                    .map(|ty| ExprKind::Test(left.into(), operator, ty)),
                _ => Some(ExprKind::Binary(
                    left.into(),
                    operator,
                    self.operators(precedence).into(),
                )),
            };
            left = self.since(start, kind);
        }
        left
    }

    fn unary(&mut self) -> Expr {
        let start = self.peek().span;
        let kind = match (self.word(), self.ahead(1).trim_end_matches(['l', 'L'])) {
            // The least integers have no positive twins.
            ("-", digits @ ("2147483648" | "9223372036854775808"))
                if self.ahead(1) != "2147483648L" =>
            {
                (0..2).for_each(|_| _ = self.accept());
                let (least, ty) = if digits.len() == 10 {
                    (i32::MIN.into(), Ty::INT)
                } else {
                    (i64::MIN, Ty::LONG)
                };
                Some(ExprKind::Literal(Constant::Integer(least), ty))
            }
            ("+" | "-" | "!" | "~" | "++" | "--", _) => Some(ExprKind::Unary(
                self.name(),
                descend(|| self.unary()).into(),
            )),
            ("(", _) if self.at_cast() => {
                self.accept();
                let ty = self.ty().filter(|_| self.sign(")", "CS1525").is_some());
                ty.map(|ty| ExprKind::Cast(ty, descend(|| self.unary()).into()))
            }
            _ => return self.postfix(),
        };
        self.since(start, kind)
    }

    /// Whether a cast is next. A name in parentheses is a type if an operand follows that starts
    /// with no sign of its own.
    fn at_cast(&self) -> bool {
        let name = if (self.ahead(1), self.ahead(2)) == ("System", ".") {
            3
        } else {
            1
        };
        let is_named = self.nth(name).kind == Kind::Identifier;
        if !is_named && Ty::predefined(self.ahead(name)).is_none() {
            return false;
        }
        match (self.ahead(name + 1), self.ahead(name + 2)) {
            ("[", "," | "]") => true,
            (")", "(" | "!" | "~") => true,
            (")", next) => {
                !is_named
                    || (matches!(
                        self.nth(name + 2).kind,
                        Kind::Identifier | Kind::Literal | Kind::String | Kind::Keyword
                    ) && !matches!(next, "is" | "as"))
            }
            _ => false,
        }
    }

    fn postfix(&mut self) -> Expr {
        let start = self.peek().span;
        let mut left = self.primary();
        while !self.cursor.is_recovering {
            let kind = match self.word() {
                "." => (self.accept(), self.identifier())
                    .1
                    .map(|name| ExprKind::Member(left.into(), name)),
                "(" => self
                    .arguments()
                    .map(|arguments| ExprKind::Call(left.into(), arguments)),
                "[" => self
                    .indices()
                    .map(|indices| ExprKind::Index(left.into(), indices)),
                "++" | "--" => Some(ExprKind::Postfix(left.into(), self.name())),
                _ => break,
            };
            left = self.since(start, kind);
        }
        left
    }

    fn indices(&mut self) -> Option<Vec<Expr>> {
        if self.ahead(1) == "]" {
            self.accept();
            self.unexpected("CS1525", "an index");
            return None;
        }
        self.list("[", "]", |parser| Some(parser.expression()))
    }

    fn primary(&mut self) -> Expr {
        let start = self.peek().span;
        let word = self.word();
        let kind = match (word, self.peek().kind) {
            ("(", _) => {
                let inside = self.nested(|parser| {
                    (
                        parser.accept(),
                        parser.expression(),
                        parser.sign(")", "CS1525"),
                    )
                        .1
                });
                return self.since(
                    start,
                    inside.map(|inside| ExprKind::Parenthesised(inside.into())),
                );
            }
            ("new", _) => {
                let creation = self.creation();
                return self.since(start, creation);
            }
            ("default", _) if self.ahead(1) == "(" => {
                self.refuse(word, "`default` as a value");
                return self.since(start, None);
            }
            ("this", _) => ExprKind::This,
            ("base", _) => ExprKind::Base,
            ("null", _) => ExprKind::Literal(Constant::Null, Ty::Null),
            ("true" | "false", _) => ExprKind::Literal(Constant::Bool(word == "true"), Ty::BOOL),
            (_, Kind::Literal | Kind::String) => lexer::value(word).map_or_else(
                |(_, feature)| {
                    self.cursor.findings.add(outside_subset(start, &feature));
                    ExprKind::Missing
                },
                |(value, ty)| ExprKind::Literal(value, ty),
            ),
            (_, Kind::Identifier) => ExprKind::Name(word.into()),
            _ if Ty::predefined(word).is_some() && self.ahead(1) == "." => {
                ExprKind::Name(word.into())
            }
            _ => {
                self.unexpected("CS1525", "an expression");
                return Expr {
                    kind: ExprKind::Missing,
                    span: start,
                };
            }
        };
        self.accept();
        Expr { kind, span: start }
    }

    fn creation(&mut self) -> Option<ExprKind> {
        self.accept();
        self.refuse("[", "arrays without a type")?;
        let ty = self.element_type()?;
        self.refuse("{", "object initialisers")?;
        if self.word() != "[" {
            if self.word() != "(" {
                self.unexpected("CS1525", "`(` or `[`");
                return None;
            }
            let arguments = self.arguments()?;
            self.refuse("{", "object initialisers")?;
            return Some(ExprKind::New(ty, arguments));
        }
        let (rank, lengths) = match self.rank()? {
            0 => self
                .indices()
                .map(|lengths| (lengths.len().min(255) as u8, lengths))?,
            rank => (rank, Vec::new()),
        };
        if self.word() == "[" && matches!(self.ahead(1), "," | "]") {
            self.refuse("[", "arrays of arrays")?;
        } else if lengths.is_empty() && self.word() != "{" {
            self.unexpected("CS1586", "the array's length or its elements");
            return None;
        }
        Some(ExprKind::NewArray {
            ty: Type { rank, ..ty },
            lengths,
            initialiser: (self.word() == "{").then(|| self.initialiser().into()),
        })
    }

    fn since(&self, start: Span, kind: Option<ExprKind>) -> Expr {
        Expr {
            kind: kind.unwrap_or(ExprKind::Missing),
            span: start.to(self.previous()),
        }
    }
}
