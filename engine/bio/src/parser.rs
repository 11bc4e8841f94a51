//! Parses a file of directives and functions, or what the debugger evaluates.

use solide_syntax::{Cursor, Findings, Parse, SourceId, Span};

use crate::ast::{Argument, Call, Constant, Definition, Expr, Item, Kind as Node, Name, Parameter};
use crate::lexer::{Kind, lex, unquote};
use crate::mistake;

pub fn parse(source: SourceId, text: &str, findings: &mut Findings) -> Vec<Item> {
    let mut parser = Parser::new(source, text, false, findings);
    let mut items = Vec::new();
    loop {
        match parser.peek().kind {
            Kind::End => return items,
            Kind::Def => items.extend(parser.definition().map(Item::Definition)),
            Kind::Directive => items.extend(parser.directive()),
            _ => {
                parser.expected_with(
                    "`def` or a directive",
                    "calls stand in functions, and the program starts at `def onSTART()`",
                );
                parser.skip_group();
            }
        }
    }
}

/// Parses expressions that need no braces and may have calls in them.
pub fn parse_entry(source: SourceId, text: &str, findings: &mut Findings) -> Vec<Expr> {
    let mut parser = Parser::new(source, text, true, findings);
    let mut parts = vec![parser.binary(0)];
    while !parser.at(Kind::End) && !parser.cursor.is_recovering {
        parts.push(parser.binary(0));
    }
    parts
}

struct Parser<'a> {
    cursor: Cursor<'a, Kind>,
    text: &'a str,
    is_entry: bool,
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

/// Directives, functions and calls.
impl<'a> Parser<'a> {
    fn new(source: SourceId, text: &'a str, is_entry: bool, findings: &'a mut Findings) -> Self {
        Self {
            cursor: Cursor::new(text, lex(source, text, findings), findings),
            text,
            is_entry,
        }
    }

    fn directive(&mut self) -> Option<Item> {
        let sign = self.accept().span;
        let argument = self.nth(1).span;
        for (kind, what) in [
            (Kind::Open, "`(`"),
            (Kind::String, "a string"),
            (Kind::Close, "`)`"),
        ] {
            if !self.eat(kind) {
                self.expected_with(what, "a directive looks like #INCLUDE(\"file.biom\")");
                return None;
            }
        }
        let name = Name {
            text: unquote(self.text(argument)),
            span: argument,
        };
        match self.text(sign) {
            "#INCLUDE" | "#include" => Some(Item::Include(name)),
            "#IMPORT" | "#import" => Some(Item::Import(name)),
            other => {
                self.cursor.findings.add(
                    mistake::new(
                        mistake::DIRECTIVE,
                        sign,
                        format!("there is no directive {other:.40}"),
                    )
                    .with_hint("there are #INCLUDE and #IMPORT"),
                );
                None
            }
        }
    }

    fn definition(&mut self) -> Option<Definition> {
        let start = self.accept().span;
        let errors = self.cursor.findings.errors();
        let name = self.name("the function's name");
        let parameters = self.list(|parser| {
            let name = parser.name("a parameter's name")?;
            Some(Parameter {
                name,
                default: parser.eat(Kind::Equal).then(|| parser.value()),
            })
        });
        let is_damaged = self.cursor.is_recovering || self.cursor.findings.errors() > errors;
        let mut body = Vec::new();
        if self.at(Kind::EndKeyword) {
            self.expected_with("a call", "a function that does nothing calls DN()");
        }
        while !self.is_at_boundary() {
            if self.is_at_call() || self.at(Kind::OpenBrace) {
                body.push(self.value());
            } else {
                match self.nth(1).kind {
                    Kind::Equal => self
                        .expected_with("a call", "a variable is assigned by AS_LOC(name, value)"),
                    _ => self.expected("a call or `end`"),
                }
                self.skip_group();
            }
        }
        self.close(Kind::EndKeyword, "`end`", start);
        Some(Definition {
            name: name?,
            parameters,
            body,
            span: start.to(self.previous()),
            is_damaged,
        })
    }

    fn is_at_boundary(&self) -> bool {
        matches!(
            self.peek().kind,
            Kind::EndKeyword | Kind::Def | Kind::Directive | Kind::End
        )
    }

    fn is_at_call(&self) -> bool {
        self.at(Kind::Name) && self.nth(1).kind == Kind::Open
    }

    fn name(&mut self, what: &str) -> Option<Name> {
        if !self.at(Kind::Name) {
            self.expected(what);
            return None;
        }
        Some(Name {
            text: self.word().into(),
            span: self.accept().span,
        })
    }

    /// Items between parentheses, with commas between them.
    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Option<T>) -> Vec<T> {
        if !self.at(Kind::Open) {
            self.expected("`(`");
            return Vec::new();
        }
        let items = self.nested(|parser| {
            let open = parser.accept().span;
            let mut items = Vec::new();
            let mut has_more = !parser.at(Kind::Close);
            while has_more {
                items.extend(item(parser));
                if !parser.at(Kind::Comma) && !parser.at(Kind::Close) {
                    let error = parser
                        .expectation("`,` or `)`")
                        .with_note(open, "it was opened here");
                    parser.report(if parser.at(Kind::Operator) || parser.at(Kind::OpenIndex) {
                        error.with_hint("operators work only in braces: { a + b }")
                    } else {
                        error
                    });
                    while !parser.at(Kind::Comma)
                        && !parser.at(Kind::Close)
                        && !parser.is_at_boundary()
                    {
                        parser.skip_group();
                    }
                }
                has_more = parser.eat(Kind::Comma);
            }
            parser.eat(Kind::Close);
            items
        });
        items.unwrap_or_default()
    }

    fn call(&mut self) -> Expr {
        let function = Name {
            text: self.word().into(),
            span: self.accept().span,
        };
        let errors = self.cursor.findings.errors();
        let arguments = self.list(|parser| {
            let name = (parser.at(Kind::Name) && parser.nth(1).kind == Kind::Equal)
                .then(|| parser.name("a name"))
                .flatten();
            if name.is_some() {
                parser.accept();
            }
            Some(Argument {
                name,
                value: if parser.is_entry {
                    parser.binary(0)
                } else {
                    parser.value()
                },
            })
        });
        let is_damaged = self.cursor.is_recovering
            || self.cursor.findings.errors() > errors
            || arguments
                .iter()
                .any(|argument| matches!(argument.value.kind, Node::Error));
        Expr {
            span: function.span.to(self.previous()),
            kind: Node::Call(Call {
                function,
                arguments: arguments.into(),
                is_damaged,
            }),
        }
    }

    fn value(&mut self) -> Expr {
        match self.peek().kind {
            Kind::OpenBrace => self.enclosed(Kind::CloseBrace, "an operator or `}`"),
            _ if self.is_at_call() => self.call(),
            _ if self.is_at_negative() && self.touches_previous(1) => self.negative(),
            _ => self.atom(),
        }
    }

    fn is_at_negative(&self) -> bool {
        self.word() == "-" && matches!(self.nth(1).kind, Kind::Int | Kind::Float)
    }

    fn negative(&mut self) -> Expr {
        let minus = self.accept().span;
        self.number(minus, "-")
    }

    fn number(&mut self, start: Span, sign: &str) -> Expr {
        let text = format!("{sign}{}", self.word());
        let token = self.accept();
        let span = start.to(token.span);
        let number = match token.kind {
            Kind::Int => text.parse().ok().map(Constant::Int),
            _ => text.parse().ok().map(f32::to_bits).map(Constant::Float),
        };
        if number.is_none() {
            self.cursor.findings.add(
                mistake::new(mistake::LIMIT, span, "this int does not fit in 32 bits")
                    .with_hint("with `.0` after it, it is a float"),
            );
        }
        Expr {
            kind: number.map_or(Node::Error, Node::Constant),
            span,
        }
    }

    fn atom(&mut self) -> Expr {
        let span = self.peek().span;
        let kind = match self.peek().kind {
            Kind::Int | Kind::Float => return self.number(span, ""),
            Kind::String => Node::Constant(Constant::String(unquote(self.word()))),
            Kind::True | Kind::False => Node::Constant(Constant::Bool(self.at(Kind::True))),
            Kind::None => Node::Constant(Constant::None),
            Kind::Name | Kind::Path => Node::Path(self.word().into()),
            _ => {
                self.expected("a value");
                return Expr {
                    kind: Node::Error,
                    span,
                };
            }
        };
        self.accept();
        Expr { kind, span }
    }
}

/// Expressions in braces.
impl Parser<'_> {
    fn enclosed(&mut self, closer: Kind, what: &str) -> Expr {
        let span = self.peek().span;
        let inner = self.nested(|parser| {
            parser.accept();
            let inner = parser.binary(0);
            if !parser.at(closer) {
                parser.close(closer, what, span);
                let rest_of_line = |parser: &Self| {
                    !parser.text[parser.previous().end as usize..parser.peek().span.start as usize]
                        .contains('\n')
                };
                while !parser.is_at_boundary()
                    && !matches!(
                        parser.peek().kind,
                        Kind::Comma | Kind::Close | Kind::CloseBrace | Kind::CloseIndex
                    )
                    && rest_of_line(parser)
                {
                    parser.skip_group();
                }
            }
            parser.eat(closer);
            inner
        });
        inner.unwrap_or(Expr {
            kind: Node::Error,
            span,
        })
    }

    /// The operators of at least a `level` of precedence.
    fn binary(&mut self, level: u8) -> Expr {
        let start = self.peek().span;
        let mut left = self.power();
        while let Some((own, function)) = infix(self.word()).filter(|&(own, _)| own >= level) {
            let operator = self.accept().span;
            let right = self.binary(own + 1);
            left = operation(function, operator, start.to(self.previous()), [left, right]);
        }
        left
    }

    fn power(&mut self) -> Expr {
        let mut bases = Vec::new();
        let mut start = self.peek().span;
        let mut last = self.unary();
        while self.word() == "^" {
            bases.push((start, last, self.accept().span));
            start = self.peek().span;
            last = self.unary();
        }
        bases
            .into_iter()
            .rfold(last, |exponent, (start, base, operator)| {
                operation("POW", operator, start.to(self.previous()), [base, exponent])
            })
    }

    fn unary(&mut self) -> Expr {
        let mut prefixes = Vec::new();
        // A minus before a number belongs to the number, so that the least int can be written.
        while matches!(self.word(), "-" | "+" | "!")
            && !(self.is_at_negative() && self.nth(2).kind != Kind::OpenIndex)
        {
            prefixes.push((self.word(), self.accept().span));
        }
        let operand = if self.is_at_negative() {
            self.negative()
        } else {
            self.indexed()
        };
        prefixes
            .into_iter()
            .rfold(operand, |operand, (sign, at)| match sign {
                "+" => operand,
                _ => operation(
                    if sign == "-" { "NEGATE" } else { "NOT" },
                    at,
                    at.to(self.previous()),
                    [operand],
                ),
            })
    }

    fn indexed(&mut self) -> Expr {
        let start = self.peek().span;
        let mut whole = match self.peek().kind {
            Kind::Open => self.enclosed(Kind::Close, "an operator or `)`"),
            _ if self.is_entry && (self.is_at_call() || self.at(Kind::OpenBrace)) => self.value(),
            _ if self.is_at_call() => {
                self.report(
                    mistake::new(mistake::SYNTAX, start, "a call cannot stand in braces")
                        .with_hint("give its result a name first, with AS_LOC"),
                );
                self.call()
            }
            _ => self.atom(),
        };
        while self.at(Kind::OpenIndex) {
            let bracket = self.peek().span;
            let index = self.enclosed(Kind::CloseIndex, "an operator or `]`");
            whole = operation("GET", bracket, start.to(self.previous()), [whole, index]);
        }
        whole
    }
}

fn infix(sign: &str) -> Option<(u8, &'static str)> {
    Some(match sign {
        "||" | "|" => (0, "OR"),
        "&&" | "&" => (1, "AND"),
        "==" => (2, "EQ"),
        "!=" => (2, "NEQ"),
        "<" => (3, "LS"),
        "<=" => (3, "LE"),
        ">" => (3, "GT"),
        ">=" => (3, "GE"),
        "+" => (4, "ADD"),
        "-" => (4, "SUB"),
        "*" => (5, "MUL"),
        "/" => (5, "DIV"),
        "%" => (5, "MOD"),
        _ => return None,
    })
}

fn operation<const N: usize>(
    function: &str,
    operator: Span,
    span: Span,
    operands: [Expr; N],
) -> Expr {
    let arguments = Vec::from(operands.map(|value| Argument { name: None, value }));
    Expr {
        kind: Node::Call(Call {
            function: Name {
                text: function.into(),
                span: operator,
            },
            arguments: arguments.into(),
            is_damaged: false,
        }),
        span,
    }
}
