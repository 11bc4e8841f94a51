//! Expressions: operators by their precedence, chains of messages, and literals.

use solide_syntax::{Parse, Span};

use super::Parser;
use crate::ast::{Expr, ExprKind, INDEXING, Message, Name};
use crate::lexer::{Kind, unquote};
use crate::mistake::Mistake;
use crate::number::Number;

/// An operator's selector, and how tightly it binds.
fn binary(operator: &str) -> Option<(&'static str, u8)> {
    Some(match operator {
        "||" => ("or", 1),
        "&&" => ("and", 2),
        "==" => ("equal", 3),
        "!=" => ("noteq", 3),
        "<" => ("less", 4),
        "<=" => ("lesseq", 4),
        ">" => ("greater", 4),
        ">=" => ("greatereq", 4),
        "+" => ("add", 5),
        "-" => ("sub", 5),
        "*" => ("mul", 6),
        "/" => ("div", 6),
        "%" => ("modulo", 6),
        _ => return None,
    })
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Expr {
        self.operators(0)
    }

    /// An expression whose operators all bind tighter than `level`.
    fn operators(&mut self, level: u8) -> Expr {
        let start = self.peek().span;
        let mut left = self.prefixed();
        while let Some((selector, tightness)) =
            binary(self.word()).filter(|&(_, tightness)| tightness > level && !self.0.is_recovering)
        {
            let sign = self.accept().span;
            let right = self.operators(tightness);
            left = append_message(left, self.message(start, selector, sign, vec![right]));
        }
        left
    }

    fn prefixed(&mut self) -> Expr {
        let mut signs = Vec::new();
        while matches!(self.word(), "!" | "-") && !self.at_number() {
            signs.push(self.accept().span);
        }
        let operand = self.chain();
        signs.into_iter().rfold(operand, |operand, sign| {
            let minus_one = Expr {
                kind: ExprKind::Number(Number::Integer(-1)),
                span: sign,
            };
            let (selector, arguments) = if self.text(sign) == "!" {
                ("not", Vec::new())
            } else {
                ("mul", vec![minus_one])
            };
            append_message(operand, self.message(sign, selector, sign, arguments))
        })
    }

    pub(super) fn chain(&mut self) -> Expr {
        let start = self.peek().span;
        let mut chain = self.primary();
        while !self.0.is_recovering {
            let message = if self.at(Kind::OpenBracket) {
                self.selector(start)
            } else if !self.eat(Kind::Period) {
                break;
            } else if matches!(self.peek().kind, Kind::Identifier | Kind::Async) {
                self.named_message(start)
            } else {
                self.expected("the name of a message");
                break;
            };
            chain = append_message(chain, message);
        }
        chain
    }

    fn named_message(&mut self, start: Span) -> Message {
        let word = self.word();
        let name = self.accept();
        let mut arguments = Vec::new();
        if self.at(Kind::OpenParen) {
            let list = self.bracketed(Kind::CloseParen, "`,` or `)`", |parser| {
                if parser.at(Kind::CloseParen) {
                    Vec::new()
                } else {
                    parser.list(Self::expression)
                }
            });
            arguments = list.unwrap_or_default();
        }
        if self.at(Kind::OpenBrace) {
            arguments.push(self.block());
        }
        Message {
            is_async: name.kind == Kind::Async,
            ..self.message(start, word.trim_start_matches('@'), name.span, arguments)
        }
    }

    fn selector(&mut self, start: Span) -> Message {
        let open = self.peek().span;
        let dimensions = self.bracketed(Kind::CloseBracket, "`]`", |parser| {
            let first = parser.dimension();
            [
                Some(first),
                parser.eat(Kind::Comma).then(|| parser.dimension()),
            ]
        });
        let dimensions = Vec::from_iter(dimensions.into_iter().flatten().flatten());
        if let Some(selector) = INDEXING
            .get(dimensions.len().wrapping_sub(1))
            .filter(|_| dimensions.iter().all(|(_, last)| last.is_none()))
        {
            return self.message(
                start,
                selector,
                open,
                dimensions.into_iter().map(|(index, _)| index).collect(),
            );
        }
        // A dimension of one index has no last index, which True stands for.
        let bounds = dimensions.into_iter().flat_map(|(first, last)| {
            [
                first,
                last.unwrap_or(Expr {
                    kind: ExprKind::Boolean(true),
                    span: open,
                }),
            ]
        });
        let selector = Expr {
            kind: ExprKind::Selector(bounds.collect()),
            span: open.to(self.previous()),
        };
        self.message(start, "selGet", open, vec![selector])
    }

    fn dimension(&mut self) -> (Expr, Option<Expr>) {
        let span = self.peek().span;
        if self.eat(Kind::Colon) {
            return (
                Expr {
                    kind: ExprKind::Null,
                    span,
                },
                Some(Expr {
                    kind: ExprKind::Null,
                    span,
                }),
            );
        }
        (
            self.expression(),
            self.eat(Kind::Colon).then(|| self.expression()),
        )
    }

    fn primary(&mut self) -> Expr {
        let start = self.peek().span;
        let word = self.word();
        let kind = match self.peek().kind {
            _ if self.at_number() => ExprKind::Number(self.number()),
            Kind::OpenBrace => return self.block(),
            Kind::OpenParen => {
                return self
                    .bracketed(Kind::CloseParen, "`)`", Self::expression)
                    .unwrap_or(Expr {
                        kind: ExprKind::Missing,
                        span: start,
                    });
            }
            Kind::OpenBracket => self.grid(Kind::CloseBracket, "`,`, `;` or `]`"),
            Kind::OpenArray => self.grid(Kind::CloseArray, "`,`, `;` or `|]`"),
            Kind::String => self.literal(ExprKind::String(unquote(word))),
            Kind::Identifier if word == "Null" => self.literal(ExprKind::Null),
            Kind::Identifier if matches!(word, "True" | "False") => {
                self.literal(ExprKind::Boolean(word == "True"))
            }
            Kind::Identifier | Kind::Async => {
                ExprKind::Sends(None, vec![self.named_message(start)])
            }
            _ => {
                self.expected("an expression");
                return Expr {
                    kind: ExprKind::Missing,
                    span: start,
                };
            }
        };
        Expr {
            kind,
            span: start.to(self.previous()),
        }
    }

    fn literal(&mut self, kind: ExprKind) -> ExprKind {
        self.accept();
        kind
    }

    fn at_number(&self) -> bool {
        self.at(Kind::Number) || (self.word() == "-" && self.nth(1).kind == Kind::Number)
    }

    fn number(&mut self) -> Number {
        let is_negative = self.eat(Kind::Operator);
        let word = self.word();
        let span = self.accept().span;
        Number::parse(word, is_negative).unwrap_or_else(|why| {
            self.0.findings.add(Mistake::Number.at(span, why));
            Number::Integer(0)
        })
    }

    fn grid(&mut self, closer: Kind, what: &str) -> ExprKind {
        let mut columns = 0;
        let mut elements = Vec::new();
        let mut is_ragged = false;
        self.bracketed(closer, what, |parser| {
            while if elements.is_empty() {
                !parser.at(closer)
            } else {
                !parser.0.is_recovering && parser.eat(Kind::Semicolon)
            } {
                let start = parser.peek().span;
                let row = parser.list(Self::expression);
                if elements.is_empty() {
                    columns = row.len();
                } else if row.len() != columns
                    && (parser.at(closer) || parser.at(Kind::Semicolon))
                    && !parser.0.is_recovering
                    && !std::mem::replace(&mut is_ragged, true)
                {
                    let message = format!(
                        "this row has {}, and the first has {columns}",
                        solide_syntax::count(row.len(), "element")
                    );
                    parser
                        .0
                        .findings
                        .add(Mistake::Ragged.at(start.to(parser.previous()), message));
                }
                elements.extend(row);
            }
        });
        ExprKind::Grid {
            is_matrix: closer == Kind::CloseBracket,
            columns,
            elements,
        }
    }

    fn list(&mut self, element: fn(&mut Self) -> Expr) -> Vec<Expr> {
        let mut list = vec![element(self)];
        while !self.0.is_recovering && self.eat(Kind::Comma) {
            list.push(element(self));
        }
        list
    }

    fn message(&self, start: Span, selector: &str, written: Span, arguments: Vec<Expr>) -> Message {
        Message {
            selector: Name {
                text: selector.into(),
                span: written,
            },
            arguments,
            is_async: false,
            span: start.to(self.previous()),
        }
    }
}

fn append_message(receiver: Expr, message: Message) -> Expr {
    let span = message.span;
    let kind = match receiver.kind {
        ExprKind::Sends(first, mut messages) => {
            messages.push(message);
            ExprKind::Sends(first, messages)
        }
        _ => ExprKind::Sends(Some(Box::new(receiver)), vec![message]),
    };
    Expr { kind, span }
}
