//! Takes single tokens, reports those that are wrong, and finds where to go on.

use super::Parser;
use crate::ast::Name;
use crate::lexer::{self, Kind};
use crate::mistake::outside_subset;
use solide_syntax::{Parse, Span};

impl<'a> Parser<'a> {
    pub(super) fn ahead(&self, ahead: usize) -> &'a str {
        self.text(self.nth(ahead).span)
    }

    pub(super) fn take(&mut self, word: &str) -> bool {
        (self.word() == word).then(|| self.accept()).is_some()
    }

    pub(super) fn name(&mut self) -> Name {
        Name {
            text: self.word().into(),
            span: self.accept().span,
        }
    }

    pub(super) fn identifier(&mut self) -> Option<Name> {
        match self.peek().kind {
            Kind::Identifier => return Some(self.name()),
            kind if kind == Kind::Keyword || self.word() == "[" => {
                self.unexpected("CS1525", "a name")
            }
            _ => self.unexpected("CS1001", "a name"),
        }
        None
    }

    pub(super) fn sign(&mut self, sign: &str, code: &'static str) -> Option<Span> {
        if self.word() == sign && !(self.cursor.is_recovering && matches!(sign, ")" | "]")) {
            return Some(self.accept().span);
        }
        self.unexpected(code, &format!("`{sign}`"));
        None
    }

    /// Reports an error and answers `None` if `word` is next, which starts a feature that MiniC#
    /// lacks.
    pub(super) fn refuse(&mut self, word: &str, feature: &str) -> Option<()> {
        if self.word() == word {
            self.syntax_error(outside_subset(self.peek().span, feature));
            return None;
        }
        Some(())
    }

    pub(super) fn unexpected(&mut self, code: &'static str, what: &str) {
        let mut expectation = solide_syntax::Diagnostic {
            code,
            ..self.expectation(what)
        };
        if what.contains("`;`") && (self.word() == "}" || self.at_line_start()) {
            expectation = self.lacking(";", expectation);
        }
        self.syntax_error(
            lexer::feature_of(self.word()).map_or(expectation, |feature| {
                outside_subset(self.peek().span, feature)
            }),
        );
    }

    pub(super) fn syntax_error(&mut self, diagnostic: solide_syntax::Diagnostic) {
        self.syntax_errors += 1;
        self.report(diagnostic);
    }

    /// Skips to the end of a declaration or a statement: past a semicolon or a pair of braces.
    pub(super) fn skip_construct(&mut self, is_outermost: bool) {
        while !self.at(Kind::End) && (is_outermost || self.word() != "}") {
            let first = self.word();
            if first == "{" {
                self.skip_group()
            } else {
                _ = self.skip()
            }
            let goes_on = matches!(self.word(), "else" | "catch" | "finally")
                || (first == "{" && matches!(self.word(), ";" | ")" | ","));
            if (matches!(first, ";" | "{" | "}") && !goes_on)
                || (is_outermost && matches!(self.word(), "class" | "enum"))
            {
                return;
            }
        }
    }

    /// Skips past the brace that closes the open brace.
    pub(super) fn skip_to_closer(&mut self) {
        while !matches!(self.word(), "}" | "") {
            if self.word() == "{" {
                self.skip_group()
            } else {
                _ = self.skip()
            }
        }
        self.skip();
    }
}
