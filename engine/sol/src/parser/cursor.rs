//! Looking ahead in the tokens, and reporting what is not there.

use solide_syntax::{Diagnostic, Span};

use super::Parser;
use crate::lexer::{Kind, Token};
use crate::mistake::Mistake;

impl<'a> Parser<'a> {
    pub(super) fn nth(&self, ahead: usize) -> Token {
        self.tokens[(self.next + ahead).min(self.tokens.len() - 1)]
    }

    pub(super) fn peek(&self) -> Token {
        self.nth(0)
    }

    pub(super) fn word(&self) -> &'a str {
        &self.text[self.peek().span.range()]
    }

    pub(super) fn previous(&self) -> Span {
        self.tokens[self.next.saturating_sub(1)].span
    }

    pub(super) fn at(&self, kind: Kind) -> bool {
        self.peek().kind == kind
    }

    pub(super) fn touches_previous(&self, ahead: usize) -> bool {
        let before = if ahead == 0 {
            self.previous()
        } else {
            self.nth(ahead - 1).span
        };
        before.end == self.nth(ahead).span.start
    }

    pub(super) fn keyword_at(&self, ahead: usize) -> bool {
        self.nth(ahead).kind == Kind::Identifier
            && self.nth(ahead + 1).kind == Kind::Colon
            && self.touches_previous(ahead + 1)
    }

    pub(super) fn at_keyword(&self) -> bool {
        self.keyword_at(0)
    }

    pub(super) fn at_assignment(&self) -> bool {
        self.at(Kind::Identifier) && self.nth(1).kind == Kind::Assign
    }

    /// Whether a method's head is next, which no statement can start with.
    pub(super) fn at_method(&self) -> bool {
        const MOST_PARTS: usize = 16;
        let parts = (0..MOST_PARTS)
            .take_while(|part| self.keyword_at(2 * part))
            .count();
        self.at(Kind::Identifier) && self.nth((2 * parts).max(1)).kind == Kind::OpenBracket
    }

    pub(super) fn at_class(&self) -> bool {
        self.word() == "class" && self.nth(1).kind == Kind::ClassName
    }

    pub(super) fn at_end_of_class(&self) -> bool {
        self.at(Kind::CloseBrace) || self.at(Kind::End) || self.at_class()
    }

    pub(super) fn at_end_of_block(&self) -> bool {
        self.at(Kind::CloseBracket) || self.at_end_of_class()
    }

    pub(super) fn accept(&mut self) -> Token {
        let token = self.peek();
        self.next += usize::from(token.kind != Kind::End);
        self.recovering = false;
        token
    }

    pub(super) fn eat(&mut self, kind: Kind) -> bool {
        let found = self.at(kind);
        if found {
            self.accept();
        }
        found
    }

    /// Drops tokens up to a wanted one, the next class or the end.
    pub(super) fn skip_until(&mut self, mut wanted: impl FnMut(&Self) -> bool) {
        while !self.at(Kind::End) && !self.at_class() && !wanted(self) {
            self.next += 1;
        }
    }

    pub(super) fn close(&mut self, kind: Kind, what: &str, open: Span) {
        if !self.eat(kind) {
            self.report(self.expectation(what).with_note(open, "it was opened here"));
        }
    }

    pub(super) fn expected(&mut self, what: &str) {
        self.report(self.expectation(what));
    }

    pub(super) fn expected_with(&mut self, what: &str, hint: &str) {
        self.report(self.expectation(what).with_hint(hint));
    }

    pub(super) fn expected_or_loose_colon(&mut self, what: &str) {
        if self.at(Kind::Colon) || self.nth(1).kind == Kind::Colon {
            self.expected_with(what, "a selector's `:` follows its name without a space");
        } else {
            self.expected(what);
        }
    }

    pub(super) fn expectation(&self, what: &str) -> Diagnostic {
        let (span, found) = match self.peek().kind {
            Kind::End => (self.previous(), "the end of the text".into()),
            Kind::String => (self.peek().span, "a string".into()),
            _ => (self.peek().span, format!("`{:.40}`", self.word())),
        };
        Mistake::Syntax.at(span, format!("expected {what}, found {found}"))
    }

    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        if !self.recovering && !self.at(Kind::Invalid) {
            self.findings.add(diagnostic);
        }
        self.recovering = true;
    }
}
