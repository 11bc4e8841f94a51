//! Messages: unary ones bind tightest, then binary ones from left to right, then one of keywords.

use solide_syntax::{Parse, Span};

use super::Parser;
use crate::ast::{Expr, ExprKind, Literal, Message, Name, Receiver};
use crate::lexer::Kind;

/// The loosest kind of message that an expression may have.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Unary,
    Binary,
    Keyword,
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Expr {
        self.sends(Level::Keyword)
    }

    fn sends(&mut self, level: Level) -> Expr {
        let start = self.peek().span;
        let receiver = if self.word() == "resend" {
            self.accept();
            if !self.at_message(level) {
                self.expected_with(
                    "a message after `resend`",
                    "it cannot stand alone, and has no period: `resend printString`",
                );
            }
            Receiver::Resend
        } else if self.at_message(level) && !self.at_number() {
            Receiver::Implicit
        } else {
            Receiver::Explicit(Box::new(self.primary()))
        };
        let mut messages = Vec::new();
        while self.at_message(Level::Unary) && !self.cursor.is_recovering {
            let selector = self.name();
            messages.push(self.message(start, selector, Vec::new()));
        }
        while level >= Level::Binary && self.at(Kind::Operator) && !self.cursor.is_recovering {
            let selector = self.name();
            let argument = self.sends(Level::Unary);
            messages.push(self.message(start, selector, vec![argument]));
        }
        if level == Level::Keyword && self.at(Kind::Keyword) && !self.cursor.is_recovering {
            messages.push(self.keyword_message(start));
        }
        match receiver {
            Receiver::Explicit(alone) if messages.is_empty() => *alone,
            _ if messages.is_empty() => self.missing(),
            _ => Expr {
                kind: ExprKind::Sends(receiver, messages),
                span: start.to(self.previous()),
            },
        }
    }

    fn at_message(&self, level: Level) -> bool {
        match self.peek().kind {
            Kind::Identifier => !self.at_reserved(),
            Kind::Operator => level >= Level::Binary,
            Kind::Keyword => level == Level::Keyword,
            _ => false,
        }
    }

    fn keyword_message(&mut self, start: Span) -> Message {
        let mut selector = Name {
            text: String::new(),
            span: self.peek().span,
        };
        let mut arguments = Vec::new();
        while self.at(Kind::Keyword) && !self.cursor.is_recovering {
            selector.text += self.word();
            self.accept();
            arguments.push(self.sends(Level::Binary));
        }
        match &arguments[..] {
            [value] if self.text(start) == selector.text => {
                self.name_object(value, selector.text.trim_end_matches(':'))
            }
            [
                Expr {
                    kind: ExprKind::Literal(Literal::Symbol(name)),
                    ..
                },
                value,
            ] => self.name_object(value, name),
            _ => {}
        }
        self.message(start, selector, arguments)
    }

    fn message(&self, start: Span, selector: Name, arguments: Vec<Expr>) -> Message {
        Message {
            selector,
            arguments,
            span: start.to(self.previous()),
        }
    }

    fn primary(&mut self) -> Expr {
        let start = self.peek().span;
        let kind = match self.peek().kind {
            Kind::OpenBracket => {
                ExprKind::Block(Box::new(self.bracketed_body(Kind::CloseBracket, "`]`")))
            }
            Kind::OpenParen if !self.at_object() => return self.parenthesised(),
            Kind::Identifier if self.word() == "self" => {
                self.accept();
                ExprKind::SelfRef
            }
            _ => match self.literal() {
                Some(literal) => ExprKind::Literal(literal),
                None if self.at(Kind::Keyword) => {
                    self.expected_with(
                        "an expression",
                        "a keyword message as an argument needs parentheses",
                    );
                    return self.missing();
                }
                None => {
                    self.expected("an expression");
                    return self.missing();
                }
            },
        };
        Expr {
            kind,
            span: start.to(self.previous()),
        }
    }

    fn parenthesised(&mut self) -> Expr {
        let open = self.peek().span;
        let inside = self.nested(|parser| {
            parser.accept();
            let inside = parser.expression();
            parser.close_bracket(Kind::CloseParen, "`)`", open);
            inside
        });
        inside.unwrap_or_else(|| self.missing())
    }

    fn missing(&self) -> Expr {
        Expr {
            kind: ExprKind::Missing,
            span: self.peek().span,
        }
    }
}
