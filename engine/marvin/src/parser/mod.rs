//! A recursive-descent parser that always yields a tree.
//!
//! After an error it goes on at the next statement or slot, and stays quiet until it has accepted
//! a token again, so that one mistake gives one message.

mod expression;
mod literal;
mod slots;

use solide_syntax::{Cursor, Findings, Parse, SourceId, Span, TokenKind};

use crate::ast::{Body, Expr, Name, Object, Program};
use crate::lexer::{self, Kind};
use crate::mistake::Mistake;

/// Parses a file, or an entry at a prompt.
pub fn parse(source: SourceId, text: &str, findings: &mut Findings) -> Program {
    Parser::parse(
        source,
        text,
        lexer::lex(source, text, findings),
        findings,
        |parser| parser.body(Kind::End),
    )
}

/// Parses a list of slots, with or without its bars, as a body that has no statements.
pub fn parse_slots(source: SourceId, text: &str, findings: &mut Findings) -> Program {
    parse_part(Span::new(source, 0..text.len()), text, false, findings)
}

/// Parses a part of a text as a list of slots. In an outline the methods have no statements.
pub fn parse_part(span: Span, text: &str, is_outline: bool, findings: &mut Findings) -> Program {
    Parser::parse(
        span.source,
        text,
        lexer::lex_part(span, text, is_outline, findings),
        findings,
        |parser| {
            let slots = if parser.at(Kind::Bar) {
                parser.slot_list()
            } else {
                parser.slots()
            };
            if slots.is_empty() || !parser.at(Kind::End) {
                parser.expected("a slot");
            }
            Body {
                slots,
                ..Body::default()
            }
        },
    )
}

struct Parser<'a> {
    cursor: Cursor<'a, Kind>,
    objects: Vec<Object>,
    initialisers: Vec<Expr>,
}

impl<'a> Parse<'a> for Parser<'a> {
    type Kind = Kind;

    fn cursor(&self) -> &Cursor<'a, Kind> {
        &self.cursor
    }

    fn cursor_mut(&mut self) -> &mut Cursor<'a, Kind> {
        &mut self.cursor
    }
}

impl<'a> Parser<'a> {
    fn parse(
        source: SourceId,
        text: &'a str,
        tokens: Vec<lexer::Token>,
        findings: &'a mut Findings,
        whole: impl FnOnce(&mut Self) -> Body,
    ) -> Program {
        // The empty span after the last token is where the code ends, and is no block's.
        let end = tokens
            .iter()
            .rfind(|token| token.kind != Kind::End)
            .map_or(0, |token| token.span.end as usize);
        let mut parser = Self {
            cursor: Cursor::new(text, tokens, findings),
            objects: Vec::new(),
            initialisers: Vec::new(),
        };
        let body = Body {
            span: Span::new(source, end..end),
            ..whole(&mut parser)
        };
        Program {
            body,
            objects: parser.objects,
            initialisers: parser.initialisers,
        }
    }

    /// The block or the method whose bracket is next.
    fn bracketed_body(&mut self, closer: Kind, what: &str) -> Body {
        let open = self.peek().span;
        let body = self.nested(|parser| {
            parser.accept();
            let body = parser.body(closer);
            parser.close_bracket(closer, what, open);
            body
        });
        Body {
            span: open.to(self.previous()),
            ..body.unwrap_or_default()
        }
    }

    fn body(&mut self, closer: Kind) -> Body {
        let mut body = Body::default();
        if self.at(Kind::Argument) {
            self.expected_with(
                "`|` before the arguments",
                "they are slots, between bars: `[|:a. :b| a + b]`",
            );
            while self.at(Kind::Argument) {
                self.skip();
            }
            self.eat(Kind::Bar);
        } else if self.at(Kind::Bar) {
            body.slots = self.slot_list();
        }
        while !self.at_end_of(closer) {
            if let Some(returns) = body.returns.take() {
                let error = Mistake::Syntax.at(self.peek().span, "nothing can follow a return");
                self.report(error.with_note(returns, "the return is here"));
            }
            let caret = self.at(Kind::Caret).then(|| self.accept().span);
            body.statements.push(self.expression());
            body.returns = caret.map(|caret| caret.to(self.previous()));
            self.end_statement(closer);
        }
        body
    }

    /// Whether the body that `closer` closes ends here. At the top of a file a closing bracket ends
    /// nothing.
    fn at_end_of(&self, closer: Kind) -> bool {
        self.at(Kind::End) || (closer != Kind::End && self.peek().kind.nesting() < 0)
    }

    fn end_statement(&mut self, closer: Kind) {
        if !self.at(Kind::Period) && !self.at_end_of(closer) {
            let hint = match self.peek().kind {
                Kind::Bar => "slots are declared first; `|` is no operator, so write `a or: [b]`",
                Kind::CloseParen | Kind::CloseBracket => "nothing is open here",
                _ => "a period separates statements",
            };
            let error = self.expectation("a message or `.`").with_hint(hint);
            let starts_statement = self.at(Kind::Caret)
                || (self.at_line_start() && !self.at(Kind::Bar) && self.peek().kind.nesting() >= 0);
            self.report(if starts_statement {
                self.lacking(".", error)
            } else {
                error
            });
            while !self.at(Kind::Period) && !self.at_end_of(closer) {
                self.skip_group();
            }
        }
        self.eat(Kind::Period);
    }

    /// Expects a closing bracket, and if it is not next, goes on after the bracket that is meant.
    fn close_bracket(&mut self, closer: Kind, what: &str, open: Span) {
        let was_recovering = self.cursor.is_recovering;
        if self.at(closer) {
            self.accept();
        } else {
            self.close(closer, what, open);
            while !self.at_end_of(closer) && !self.at(Kind::Period) {
                self.skip_group();
            }
            // The other sort of bracket most likely closes what is around this bracket.
            self.cursor.is_recovering = !self.eat(closer) || was_recovering;
        }
    }

    fn name(&mut self) -> Name {
        Name {
            text: self.word().into(),
            span: self.accept().span,
        }
    }

    fn at_reserved(&self) -> bool {
        self.at(Kind::Identifier) && matches!(self.word(), "self" | "resend")
    }
}
