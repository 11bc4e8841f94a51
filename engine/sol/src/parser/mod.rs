//! A recursive-descent parser that always yields a tree.
//!
//! After an error it goes on at the next statement, method or class, and stays quiet until it
//! has accepted a token again, so that one mistake gives one message.

mod lookahead;

use solide_syntax::{Cursor, Findings, Parse, SourceId, Span};

use crate::Edition;
use crate::ast::{Block, Class, Expr, ExprKind, Method, Name, Program, Send, Statement};
use crate::lexer::{self, Kind, Token};
use crate::mistake::Mistake;

pub fn parse(source: SourceId, text: &str, edition: Edition, findings: &mut Findings) -> Program {
    let tokens = lexer::lex(source, text, edition, findings);
    let description = tokens
        .first_comment
        .map(|span| text[span.range()].replace("\r\n", "\n"));
    let classes = Parser::new(text, tokens.list, findings).classes();
    Program {
        description,
        classes,
    }
}

/// Parses what is typed at a prompt: any classes, and then the inside of a block. There a
/// statement needs no assignment, and the last one no period.
pub fn parse_entry(
    source: SourceId,
    text: &str,
    edition: Edition,
    findings: &mut Findings,
) -> (Vec<Class>, Block) {
    let tokens = lexer::lex(source, text, edition, findings);
    let mut parser = Parser::new(text, tokens.list, findings);
    let mut classes = Vec::new();
    while parser.word() == "class" {
        classes.extend(parser.class());
    }
    parser.at_prompt = true;
    let statements = parser.statements();
    if !parser.at(Kind::End) {
        parser.expected("an expression");
    }
    // The empty span cannot be that of a block literal, even one that is the whole text.
    let span = Span::new(source, text.len()..text.len());
    (
        classes,
        Block {
            parameters: Vec::new(),
            statements,
            span,
        },
    )
}

struct Parser<'a> {
    cursor: Cursor<'a, Kind>,
    at_prompt: bool,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, tokens: Vec<Token>, findings: &'a mut Findings) -> Self {
        Self {
            cursor: Cursor::new(text, tokens, findings),
            at_prompt: false,
        }
    }

    fn classes(&mut self) -> Vec<Class> {
        let mut classes = Vec::new();
        while !self.at(Kind::End) {
            if self.word() == "class" {
                classes.extend(self.class());
            } else {
                self.expected_with(
                    "a class",
                    "a program is made of classes: `class Main : Object { }`",
                );
                self.skip_until(|_| false);
            }
        }
        classes
    }

    fn class(&mut self) -> Option<Class> {
        self.accept();
        let name = self.class_name("the name of the class");
        if !self.eat(Kind::Colon) {
            self.expected_with(
                "`:` and the parent class",
                "every class names its parent: `class A : Object`",
            );
        }
        let parent = self.class_name("the name of the parent class");
        if !self.at(Kind::OpenBrace) {
            self.expected("`{`");
            self.skip_until(|p| p.at(Kind::OpenBrace) || p.at_method());
        }
        let open = self.peek().span;
        self.eat(Kind::OpenBrace);
        let mut methods = Vec::new();
        while !self.at_end_of_class() {
            methods.extend(self.method());
        }
        self.close(Kind::CloseBrace, "`}`", open);
        Some(Class {
            name: name?,
            parent,
            methods,
        })
    }

    fn class_name(&mut self, what: &str) -> Option<Name> {
        if !self.at(Kind::ClassName) {
            self.expected_with(what, "a class's name starts with a capital letter");
            if self.at(Kind::Identifier) && !self.at_class() {
                self.skip();
            }
            return None;
        }
        let name = self.name();
        if self.word().starts_with('_') && self.touches_previous(0) {
            self.report(Mistake::Syntax.at(
                self.peek().span,
                "in SOL25 a class's name cannot contain `_`",
            ));
            self.skip();
        }
        Some(name)
    }

    fn method(&mut self) -> Option<Method> {
        let selector = self.method_selector();
        let well_formed = self.at(Kind::OpenBracket);
        if !well_formed {
            self.expected_or_loose_colon("`[` to start the method's body");
            self.skip_until(|p| p.at(Kind::OpenBracket) || p.at(Kind::CloseBrace));
        }
        let body = self.at(Kind::OpenBracket).then(|| self.block())?;
        Some(Method {
            selector: selector.filter(|_| well_formed)?,
            body,
        })
    }

    fn method_selector(&mut self) -> Option<Name> {
        if !self.at(Kind::Identifier) {
            self.expected_with(
                "a method's selector",
                "a method is a selector and a block: `run [| ]`",
            );
            return None;
        }
        if !self.at_keyword() {
            return Some(self.unreserved_name("a selector"));
        }
        let mut selector = self.keyword();
        while self.at_keyword() {
            let part = self.keyword();
            selector.text += &part.text;
            selector.span = selector.span.to(part.span);
        }
        self.refuse_reserved(&selector, "a selector");
        Some(selector)
    }

    fn block(&mut self) -> Block {
        let open = self.peek().span;
        let inside = self.nested(|p| {
            p.accept();
            let parameters = p.parameters();
            let statements = p.statements();
            p.close(Kind::CloseBracket, "`]`", open);
            (parameters, statements)
        });
        let (parameters, statements) = inside.unwrap_or_default();
        Block {
            parameters,
            statements,
            span: open.to(self.previous()),
        }
    }

    fn parameters(&mut self) -> Vec<Name> {
        let mut parameters = Vec::new();
        loop {
            let bare_name = self.at(Kind::Identifier) && self.nth(1).kind == Kind::Bar;
            if bare_name {
                self.expected_with(
                    "`:` before the parameter",
                    "parameters are written `[ :x :y | ]`",
                );
            } else if !self.eat(Kind::Colon) {
                break;
            } else if !self.at(Kind::Identifier) {
                self.expected_with("a parameter's name", "it starts with a small letter or `_`");
                if self.at(Kind::ClassName) {
                    self.skip();
                }
                continue;
            } else if !self.touches_previous(0) {
                let error = Mistake::Syntax.at(
                    self.previous(),
                    "a parameter's name must follow its `:` at once",
                );
                self.report(error.with_hint(format!("write `:{}`", self.word())));
            }
            parameters.push(self.unreserved_name("a parameter"));
        }
        if !self.eat(Kind::Bar) {
            let hint = "every block has one after its parameters, if any: `[| x := 1. ]`";
            let bar = if parameters.is_empty() { "|" } else { " |" };
            self.report(self.lacking(bar, self.expectation("`|`").with_hint(hint)));
        }
        parameters
    }

    fn statements(&mut self) -> Vec<Statement> {
        let mut statements = Vec::new();
        while !self.at_end_of_block() {
            if !self.at_prompt && self.at_method() {
                break;
            }
            statements.push(self.statement());
        }
        statements
    }

    fn statement(&mut self) -> Statement {
        let start = self.peek().span;
        let mut target = None;
        if self.at_assignment() {
            target =
                Some(self.unreserved_name("a variable")).filter(|n| !lexer::is_reserved(&n.text));
            self.accept();
        } else if self.at(Kind::Identifier) && self.nth(1).kind == Kind::Invalid {
            // Most likely `x = 1`, which the lexer has explained.
            target = Some(self.name());
        } else if !self.at_prompt {
            self.expected_with(
                "an assignment",
                "every statement is one; to ignore a result, write `_ := x print.`",
            );
        }
        let was_recovering = self.cursor.is_recovering;
        let value = if was_recovering {
            self.missing()
        } else {
            self.expression()
        };
        let span = start.to(self.previous());
        self.end_statement();
        Statement {
            target,
            value,
            span,
        }
    }

    fn end_statement(&mut self) {
        if self.eat(Kind::Period) || (self.at_prompt && self.at_end_of_block()) {
            return;
        }
        if self.at_assignment() || self.at_end_of_block() {
            let error = Mistake::Syntax.at(self.previous(), "this statement lacks its `.`");
            let error = error.with_hint("every statement ends with a period, the last one too");
            self.report(self.lacking(".", error));
            self.cursor.is_recovering = self.at_end_of_class();
            return;
        }
        if self.at(Kind::Identifier) {
            self.expected_with(
                "`.`",
                "a send inside another needs parentheses: `(x asString) print`",
            );
        } else {
            self.expected_or_loose_colon("`.`");
        }
        let mut open = 0_usize;
        self.skip_until(|p| {
            let ends = p.at(Kind::Period) || p.at(Kind::CloseBracket) || p.at_assignment();
            let stop = p.at(Kind::CloseBrace) || (open == 0 && ends);
            open += usize::from(p.at(Kind::OpenBracket));
            open = open.saturating_sub(usize::from(p.at(Kind::CloseBracket)));
            stop
        });
        self.eat(Kind::Period);
        self.cursor.is_recovering = self.at_end_of_class();
    }

    fn expression(&mut self) -> Expr {
        let start = self.peek().span;
        let receiver = self.operand();
        if !self.at(Kind::Identifier)
            || self.at_assignment()
            || self.at_class()
            || self.cursor.is_recovering
        {
            return receiver;
        }
        let mut arguments = Vec::new();
        let selector = if self.at_keyword() {
            let mut selector = self.keyword();
            arguments.push(self.operand());
            while self.at_keyword() {
                selector.text += &self.keyword().text;
                arguments.push(self.operand());
            }
            self.refuse_reserved(&selector, "a selector");
            selector
        } else {
            self.unreserved_name("a selector")
        };
        let kind = ExprKind::Send(Box::new(Send {
            receiver,
            selector,
            arguments,
        }));
        Expr {
            kind,
            span: start.to(self.previous()),
        }
    }

    fn operand(&mut self) -> Expr {
        let span = self.peek().span;
        let word = self.word();
        let kind = match self.peek().kind {
            Kind::OpenParen => return self.parenthesised(),
            Kind::OpenBracket => {
                let block = self.block();
                return Expr {
                    span: block.span,
                    kind: ExprKind::Block(block),
                };
            }
            Kind::Integer => ExprKind::Integer(word.into()),
            Kind::String => ExprKind::String(lexer::unescape(&word[1..word.len() - 1])),
            Kind::ClassName => ExprKind::Class(word.into()),
            Kind::Identifier if word != "class" && !self.at_keyword() && !self.at_assignment() => {
                named(word)
            }
            _ => {
                self.expected("an expression");
                return self.missing();
            }
        };
        self.accept();
        Expr { kind, span }
    }

    fn parenthesised(&mut self) -> Expr {
        let open = self.peek().span;
        let inside = self.nested(|p| {
            p.accept();
            let inside = p.expression();
            if p.at(Kind::Identifier) && !p.at_assignment() {
                p.expected_with(
                    "`)`",
                    "each send inside another needs parentheses of its own",
                );
            }
            p.close(Kind::CloseParen, "`)`", open);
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

    fn name(&mut self) -> Name {
        Name {
            text: self.word().into(),
            span: self.accept().span,
        }
    }

    fn unreserved_name(&mut self, role: &str) -> Name {
        let name = self.name();
        self.refuse_reserved(&name, role);
        name
    }

    /// A reserved word may be a part of a selector, but not its only part.
    fn refuse_reserved(&mut self, name: &Name, role: &str) {
        let word = name.text.trim_end_matches(':');
        if lexer::is_reserved(word) {
            let message = format!("`{word}` is a reserved word and cannot be {role}");
            self.cursor
                .findings
                .add(Mistake::Syntax.at(name.span, message));
        }
    }

    fn keyword(&mut self) -> Name {
        let name = self.name();
        Name {
            text: name.text + ":",
            span: name.span.to(self.accept().span),
        }
    }
}

/// What an identifier means in an expression.
pub fn named(word: &str) -> ExprKind {
    match word {
        "nil" => ExprKind::Nil,
        "true" => ExprKind::True,
        "false" => ExprKind::False,
        "self" => ExprKind::SelfRef,
        "super" => ExprKind::Super,
        _ => ExprKind::Variable(word.into()),
    }
}
