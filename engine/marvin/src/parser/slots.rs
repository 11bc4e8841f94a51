//! Lists of slots. Which kinds a list may have is the checker's business.

use solide_syntax::{Parse, TokenKind};

use super::Parser;
use crate::ast::{Data, Expr, ExprKind, Literal, Name, Slot, SlotKind};
use crate::lexer::Kind;
use crate::mistake::Mistake;

impl Parser<'_> {
    /// The slots between the bar that is next and its partner.
    pub(super) fn slot_list(&mut self) -> Vec<Slot> {
        let open = self.accept().span;
        let slots = self.slots();
        self.close(Kind::Bar, "`|` to end the slots", open);
        slots
    }

    pub(super) fn slots(&mut self) -> Vec<Slot> {
        let mut slots = Vec::new();
        while !self.at_end_of_slots() {
            slots.extend(self.slot());
            if !self.at(Kind::Period) && !self.at_end_of_slots() {
                let error = self
                    .expectation("`.` or `|`")
                    .with_hint("a period separates slots: `| a. b <- [1] |`");
                let starts_slot = matches!(self.peek().kind, Kind::Identifier | Kind::Argument)
                    || self.at_line_start();
                self.report(if starts_slot {
                    self.lacking(".", error)
                } else {
                    error
                });
                while !self.at(Kind::Period) && !self.at_end_of_slots() {
                    self.skip_group();
                }
            }
            self.eat(Kind::Period);
        }
        slots.shrink_to_fit();
        slots
    }

    /// Calls an object literal after the slot that it goes into.
    pub(super) fn name_object(&mut self, value: &Expr, name: &str) {
        if let ExprKind::Literal(Literal::Object(index)) = value.kind {
            self.objects[index].name = Some(name.into());
        }
    }

    fn at_end_of_slots(&self) -> bool {
        self.at(Kind::Bar) || self.at(Kind::End) || self.peek().kind.nesting() < 0
    }

    fn slot(&mut self) -> Option<Slot> {
        match self.peek().kind {
            Kind::Argument => {
                let mut name = self.name();
                name.text.remove(0);
                Some(Slot {
                    name: self.unreserved(name),
                    kind: SlotKind::Argument,
                })
            }
            Kind::Identifier => self.named_slot(),
            Kind::Operator => {
                let name = self.name();
                let parameter = self.parameter()?;
                self.method(name, vec![parameter])
            }
            Kind::Keyword => {
                let mut name = Name {
                    text: String::new(),
                    span: self.peek().span,
                };
                let mut parameters = Vec::new();
                while self.at(Kind::Keyword) {
                    name.text += &self.name().text;
                    parameters.push(self.parameter()?);
                }
                parameters.shrink_to_fit();
                self.method(name, parameters)
            }
            _ => {
                self.expected_with(
                    "a slot",
                    "such as `size`, `size = [1]`, `parent* = [lobby]` or `twice = ( ^size * 2 )`",
                );
                None
            }
        }
    }

    fn named_slot(&mut self) -> Option<Slot> {
        let name = self.name();
        let name = self.unreserved(name);
        // The star may have run together with the sign after it.
        let is_parent =
            self.at(Kind::Operator) && self.touches_previous(0) && self.word().starts_with('*');
        let is_star_alone = is_parent && self.word() == "*" && self.eat(Kind::Operator);
        let sign = self
            .at(Kind::Operator)
            .then(|| &self.word()[usize::from(is_parent && !is_star_alone)..]);
        let mut data = Data {
            writer: (sign != Some("=")).then(|| format!("{}:", name.text)),
            initialiser: None,
        };
        match sign {
            None => {}
            Some("=") if !is_parent && self.nth(1).kind == Kind::OpenParen => {
                return self.method(name, Vec::new());
            }
            Some("=" | "<-") => {
                self.accept();
                data.initialiser = self.initialiser(&name.text);
            }
            Some(_) => self.expected_with(
                "`=` or `<-`",
                "`=` makes a slot read-only, `<-` writable; a parent's `*` touches its name",
            ),
        }
        Some(Slot {
            name,
            kind: if is_parent {
                SlotKind::Parent(data)
            } else {
                SlotKind::Data(data)
            },
        })
    }

    fn initialiser(&mut self, slot: &str) -> Option<usize> {
        if !self.at(Kind::OpenBracket) {
            self.expected_with(
                "`[`",
                "a slot's value stands in brackets: `size = [1]`, `origin = [(| x = [0] |)]`",
            );
            return None;
        }
        let open = self.peek().span;
        let value = self.nested(|parser| {
            parser.accept();
            if parser.at(Kind::Bar) {
                parser.expected_with(
                    "an expression",
                    "a block as a slot's value has brackets of its own: `twice = [[|:n| n * 2]]`",
                );
            }
            let value = parser.expression();
            parser.close_bracket(Kind::CloseBracket, "`]`", open);
            value
        })?;
        self.name_object(&value, slot);
        self.initialisers.push(value);
        Some(self.initialisers.len() - 1)
    }

    fn parameter(&mut self) -> Option<Name> {
        if !self.at(Kind::Identifier) {
            self.expected_with(
                "an argument's name",
                "a method is written `at: index put: value = ( … )`",
            );
            return None;
        }
        let name = self.name();
        Some(self.unreserved(name))
    }

    fn method(&mut self, name: Name, parameters: Vec<Name>) -> Option<Slot> {
        if !matches!(self.word(), "=") {
            self.expected("`=` before the method");
            return None;
        }
        self.accept();
        if !self.at(Kind::OpenParen) {
            self.expected_with(
                "`(`",
                "a method stands in parentheses: `twice: n = ( ^n * 2 )`",
            );
            return None;
        }
        let body = self.bracketed_body(Kind::CloseParen, "`)`");
        Some(Slot {
            name,
            kind: SlotKind::Method { parameters, body },
        })
    }

    fn unreserved(&mut self, name: Name) -> Name {
        if matches!(name.text.as_str(), "self" | "resend") {
            let message = format!("`{}` is reserved, and cannot name a slot", name.text);
            self.cursor
                .findings
                .add(Mistake::Syntax.at(name.span, message));
        }
        name
    }
}
