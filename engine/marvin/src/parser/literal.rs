//! Literals: numbers, text, arrays and objects.

use solide_syntax::Parse;
use solide_vm::Integer;

use super::Parser;
use crate::ast::{Literal, Object};
use crate::lexer::{Kind, unquote};
use crate::mistake::Mistake;
use crate::number::Number;

impl Parser<'_> {
    /// The literal that is next, if one is.
    pub(super) fn literal(&mut self) -> Option<Literal> {
        let word = self.word();
        let literal = match self.peek().kind {
            _ if self.at_number() => return Some(Literal::Number(self.number())),
            Kind::OpenArray => {
                return Some(Literal::Array(self.nested(Self::array).unwrap_or_default()));
            }
            Kind::OpenParen if self.at_object() => return Some(self.object()),
            Kind::String => Literal::String(unquote(word)),
            Kind::Symbol if word.starts_with("#'") => Literal::Symbol(unquote(&word[1..])),
            Kind::Symbol => Literal::Symbol(word[1..].into()),
            // A line end is one character, however the file spells it.
            Kind::Character if word == "$\r" => Literal::Character('\n'),
            Kind::Character => Literal::Character(word.chars().nth(1)?),
            _ => return None,
        };
        self.accept();
        Some(literal)
    }

    pub(super) fn at_number(&self) -> bool {
        self.at(Kind::Number)
            || (self.word() == "-" && self.nth(1).kind == Kind::Number && self.touches_previous(1))
    }

    pub(super) fn at_object(&self) -> bool {
        matches!(self.nth(1).kind, Kind::Bar | Kind::CloseParen)
    }

    fn number(&mut self) -> Number {
        let is_negative = self.eat(Kind::Operator);
        let word = self.word();
        let span = self.accept().span;
        let scale = self
            .word()
            .strip_prefix('s')
            .filter(|scale| scale.bytes().all(|byte| byte.is_ascii_digit()));
        if scale.is_some() && self.touches_previous(0) {
            let error =
                Mistake::Number.at(span.to(self.peek().span), "Marvin has no scaled decimals");
            self.cursor
                .findings
                .add(error.with_hint("write a float, or a fraction such as `314 / 100`"));
        }
        Number::parse(word, is_negative).unwrap_or_else(|why| {
            self.cursor.findings.add(Mistake::Number.at(span, why));
            Number::Integer(Integer::Small(0))
        })
    }

    fn array(&mut self) -> Vec<Literal> {
        let open = self.accept().span;
        let mut elements = Vec::new();
        loop {
            if let Some(literal) = self.literal() {
                elements.push(literal);
            } else if matches!(
                self.peek().kind,
                Kind::Identifier | Kind::Keyword | Kind::Operator
            ) {
                let mut text = self.name().text;
                while text.ends_with(':') && self.at(Kind::Keyword) && self.touches_previous(0) {
                    text += &self.name().text;
                }
                elements.push(Literal::Symbol(text));
            } else if self.at(Kind::OpenParen) {
                self.expected_with(
                    "a literal",
                    "an array inside another has its own `#`: `#(1 #(2 3))`",
                );
                self.skip_group();
            } else {
                self.close_bracket(Kind::CloseParen, "a literal or `)`", open);
                return elements;
            }
        }
    }

    fn object(&mut self) -> Literal {
        let open = self.peek().span;
        let slots = self.nested(|parser| {
            parser.accept();
            let slots = if parser.at(Kind::Bar) {
                parser.slot_list()
            } else {
                Vec::new()
            };
            if !matches!(
                parser.peek().kind,
                Kind::CloseParen | Kind::CloseBracket | Kind::Period | Kind::End
            ) {
                parser.expected_with(
                    "`)`",
                    "an object has no code of its own; only a method has: `name = (| t | … )`",
                );
            }
            parser.close_bracket(Kind::CloseParen, "`)`", open);
            slots
        });
        self.objects.push(Object {
            slots: slots.unwrap_or_default(),
            name: None,
            span: open.to(self.previous()),
        });
        Literal::Object(self.objects.len() - 1)
    }
}
