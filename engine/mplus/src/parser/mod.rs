//! A recursive-descent parser that always yields a tree. After an error it goes on at the next statement.

mod expression;

use solide_syntax::{Cursor, Findings, Parse, SourceId, Span, TokenKind};

use crate::ast::{Block, Expr, ExprKind, INDEXING, Message, Name, Write};
use crate::lexer::{self, Kind};
use crate::mistake::Mistake;

/// Parses a file, or an entry at a prompt.
pub fn parse(source: SourceId, text: &str, findings: &mut Findings) -> Block {
    let tokens = lexer::lex(source, text, findings);
    let mut parser = Parser(Cursor::new(text, tokens, findings));
    let statements = parser.statements(Kind::End);
    // The empty span after the last token is where the code ends, and is no other block's.
    let end = if statements.is_empty() {
        0
    } else {
        parser.previous().end as usize
    };
    Block {
        statements,
        span: Span::new(source, end..end),
    }
}

struct Parser<'a>(Cursor<'a, Kind>);

impl<'a> Parse<'a> for Parser<'a> {
    type Kind = Kind;

    fn cursor(&self) -> &Cursor<'a, Kind> {
        &self.0
    }

    fn cursor_mut(&mut self) -> &mut Cursor<'a, Kind> {
        &mut self.0
    }
}

impl Parser<'_> {
    fn block(&mut self) -> Expr {
        let open = self.peek().span;
        let statements = self.bracketed(Kind::CloseBrace, "`}`", |parser| {
            parser.statements(Kind::CloseBrace)
        });
        let span = open.to(self.previous());
        Expr {
            kind: ExprKind::Block(Block {
                statements: statements.unwrap_or_default(),
                span,
            }),
            span,
        }
    }

    fn statements(&mut self, closer: Kind) -> Vec<Expr> {
        let mut statements = Vec::new();
        let is_over = |parser: &Self| parser.at(closer) || parser.at(Kind::End);
        while !is_over(self) {
            if !self.eat(Kind::Semicolon) {
                statements.push(self.statement());
                if !self.at(Kind::Semicolon) && !is_over(self) {
                    self.missing_semicolon(self.previous());
                }
                while !self.at(Kind::Semicolon) && !is_over(self) {
                    self.skip_group();
                }
            }
        }
        statements
    }

    fn missing_semicolon(&mut self, after: Span) {
        let error = self.expectation("`;`");
        let error = match (self.word(), self.text(after)) {
            ("else" | "elseif", _) => error
                .with_hint("it is a message to the result of `if`: `}.else { … };`")
                .with_fix(solide_syntax::Fix::insertion(self.peek().span.start, ".")),
            (_, "}") => self.lacking(
                ";",
                error.with_hint("a statement that ends with a block needs its `;` too"),
            ),
            (_, "return") => error.with_hint("it is a message with an argument: `return(value);`"),
            _ if self.peek().kind.nesting() < 0 => {
                error.with_hint("this closes nothing that is open")
            }
            _ if self.at_line_start() => self.lacking(";", error),
            _ => error,
        };
        self.report(error);
    }

    fn statement(&mut self) -> Expr {
        let start = self.peek().span;
        let mut target = self.expression();
        let mut ty = None;
        if self.at(Kind::Identifier) && self.is_declaration() {
            ty = Some(std::mem::replace(&mut target, self.chain()));
        }
        if !matches!(self.peek().kind, Kind::Declare | Kind::Assign) {
            if ty.is_some() {
                self.expected("`:=`");
            }
            return desugared(target);
        }
        let sign = self.accept();
        let declares = sign.kind == Kind::Declare;
        let value = self.expression();
        let span = start.to(self.previous());
        let kind = match split_last(target) {
            Ok((owner, last))
                if last.name().is_some() && lexer::is_identifier(self.text(last.selector.span)) =>
            {
                ExprKind::Write(Box::new(Write {
                    declares,
                    ty,
                    owner,
                    name: last.selector,
                    value,
                }))
            }
            Ok((owner, mut last)) if !declares && INDEXING.contains(&&*last.selector.text) => {
                last.arguments.push(value);
                last.selector.text = "setAt".into();
                ExprKind::Sends(owner.map(Box::new), vec![Message { span, ..last }])
            }
            Ok((_, Message { span, .. })) | Err(Expr { span, .. }) => {
                if !self.0.is_recovering {
                    self.0.findings.add(
                        Mistake::Unassignable.at(span, "only a slot can be declared or assigned"),
                    );
                }
                ExprKind::Missing
            }
        };
        Expr { kind, span }
    }

    /// Whether the chain that is next is followed by `:=`, so that what came before is its type.
    fn is_declaration(&self) -> bool {
        let mut depth = 0;
        let outside = (0..)
            .map(|ahead| self.nth(ahead).kind)
            .take_while(|&kind| kind != Kind::End)
            .filter(|kind| {
                depth += kind.nesting();
                depth < 0 || (depth == 0 && kind.nesting() == 0)
            });
        let mut names = outside.scan(Kind::Period, |before, kind| {
            Some((std::mem::replace(before, kind), kind))
        });
        let is_in_chain = |&(before, kind): &(Kind, Kind)| {
            kind == Kind::Period
                || (before == Kind::Period && matches!(kind, Kind::Identifier | Kind::Async))
        };
        names
            .find(|pair| !is_in_chain(pair))
            .is_some_and(|(_, kind)| kind == Kind::Declare)
    }

    /// Parses what the bracket ahead encloses. If its `closer` is not next then, goes on after the
    /// bracket that is meant.
    fn bracketed<T>(
        &mut self,
        closer: Kind,
        what: &str,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        self.nested(|parser| {
            let open = parser.accept().span;
            let parsed = inside(parser);
            if !parser.eat(closer) {
                parser.close(closer, what, open);
                let is_row_end = matches!(closer, Kind::CloseBracket | Kind::CloseArray);
                while parser.peek().kind.nesting() >= 0
                    && !parser.at(Kind::End)
                    && (is_row_end || !parser.at(Kind::Semicolon))
                {
                    parser.skip_group();
                }
                if parser.at(closer) {
                    parser.skip();
                }
            }
            parsed
        })
    }
}

/// The receiver of a chain's last message, and that message.
fn split_last(expr: Expr) -> Result<(Option<Expr>, Message), Expr> {
    let ExprKind::Sends(receiver, mut messages) = expr.kind else {
        return Err(expr);
    };
    let last = messages.pop().expect("a chain has a message");
    Ok(match messages.last().map(|before| before.span) {
        Some(span) => (
            Some(Expr {
                kind: ExprKind::Sends(receiver, messages),
                span,
            }),
            last,
        ),
        None => (receiver.map(|receiver| *receiver), last),
    })
}

/// `addSlot` and `changeSlot` without a receiver are `:=` and `=`, and so can mean a variable.
fn desugared(mut statement: Expr) -> Expr {
    if let ExprKind::Sends(None, messages) = &mut statement.kind
        && let [
            Message {
                selector,
                arguments,
                is_async: false,
                ..
            },
        ] = &mut messages[..]
        && matches!(
            (&*selector.text, arguments.len()),
            ("addSlot", 3) | ("changeSlot", 2)
        )
        && let Some(text) = arguments[0]
            .string()
            .filter(|text| lexer::is_identifier(text))
    {
        let name = Name {
            text: text.into(),
            span: arguments[0].span,
        };
        let declares = arguments.len() == 3;
        let value = arguments.remove(arguments.len() - 1);
        statement.kind = ExprKind::Write(Box::new(Write {
            declares,
            ty: arguments.pop().filter(|_| declares),
            owner: None,
            name,
            value,
        }));
    }
    statement
}
