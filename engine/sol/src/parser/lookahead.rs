//! Telling from the tokens ahead what comes next.

use solide_syntax::{Cursor, Parse};

use super::Parser;
use crate::lexer::Kind;

impl<'a> Parse<'a> for Parser<'a> {
    type Kind = Kind;

    fn cursor(&self) -> &Cursor<'a, Kind> {
        &self.cursor
    }

    fn cursor_mut(&mut self) -> &mut Cursor<'a, Kind> {
        &mut self.cursor
    }
}

impl Parser<'_> {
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
        const MAX_PARTS: usize = 16;
        let parts = (0..MAX_PARTS)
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

    /// Drops tokens up to a `wanted` token, the next class or the end.
    pub(super) fn skip_until(&mut self, mut wanted: impl FnMut(&Self) -> bool) {
        while !self.at(Kind::End) && !self.at_class() && !wanted(self) {
            self.skip();
        }
    }

    pub(super) fn expected_or_loose_colon(&mut self, what: &str) {
        if self.at(Kind::Colon) || self.nth(1).kind == Kind::Colon {
            self.expected_with(what, "a selector's `:` follows its name without a space");
        } else {
            self.expected(what);
        }
    }
}
