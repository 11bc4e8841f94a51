//! What every parser does with tokens: looking ahead, nesting, and reporting a mistake once.

use crate::{Diagnostic, Findings, Fix, MAX_NESTING, Span, descend};

/// A piece of source that a lexer has classified.
#[derive(Clone, Copy, Debug)]
pub struct Token<K> {
    /// What the token is.
    pub kind: K,
    /// Where the token is.
    pub span: Span,
}

/// A language's kinds of token.
pub trait TokenKind: Copy + Eq {
    /// The last token of every text.
    const END: Self;
    /// Text for which a lexical error was reported.
    const INVALID: Self;
    /// A string literal, which messages do not quote.
    const STRING: Self;

    /// 1 for an opening bracket of any sort, -1 for a closing one, and else 0.
    fn nesting(self) -> isize;

    /// A syntax error, with the language's code and status.
    fn syntax_error(span: Span, message: String) -> Diagnostic;
}

/// A parser's place among its tokens.
pub struct Cursor<'a, K> {
    text: &'a str,
    tokens: Vec<Token<K>>,
    next: usize,
    depth: usize,
    /// Whether no token was accepted since the last error, so that another error would only follow
    /// from it.
    pub is_recovering: bool,
    /// Where mistakes go.
    pub findings: &'a mut Findings,
}

impl<'a, K> Cursor<'a, K> {
    /// A cursor at the first of `tokens`, which end with [`TokenKind::END`].
    pub fn new(text: &'a str, tokens: Vec<Token<K>>, findings: &'a mut Findings) -> Self {
        Self {
            text,
            tokens,
            next: 0,
            depth: 0,
            is_recovering: false,
            findings,
        }
    }
}

/// Gives a parser that has a [`Cursor`] its vocabulary.
pub trait Parse<'a>: Sized {
    /// The language's kinds of token.
    type Kind: TokenKind;

    /// The parser's place among its tokens.
    fn cursor(&self) -> &Cursor<'a, Self::Kind>;

    /// The parser's place among its tokens, to be moved.
    fn cursor_mut(&mut self) -> &mut Cursor<'a, Self::Kind>;

    /// The token that lies `ahead` after the next.
    fn nth(&self, ahead: usize) -> Token<Self::Kind> {
        let Cursor { tokens, next, .. } = self.cursor();
        tokens[(next + ahead).min(tokens.len() - 1)]
    }

    /// The next token.
    fn peek(&self) -> Token<Self::Kind> {
        self.nth(0)
    }

    /// The text of a span.
    fn text(&self, span: Span) -> &'a str {
        &self.cursor().text[span.range()]
    }

    /// The text of the next token.
    fn word(&self) -> &'a str {
        self.text(self.peek().span)
    }

    /// Where the last token is.
    fn previous(&self) -> Span {
        self.cursor().tokens[self.cursor().next.saturating_sub(1)].span
    }

    /// Whether the next token is of this kind.
    fn at(&self, kind: Self::Kind) -> bool {
        self.peek().kind == kind
    }

    /// Whether nothing stands between a token ahead and the token before it.
    fn touches_previous(&self, ahead: usize) -> bool {
        let before = if ahead == 0 {
            self.previous()
        } else {
            self.nth(ahead - 1).span
        };
        before.end == self.nth(ahead).span.start
    }

    /// Passes the next token without taking it as a sign that the text makes sense again.
    fn skip(&mut self) -> Token<Self::Kind> {
        let token = self.peek();
        self.cursor_mut().next += usize::from(token.kind != Self::Kind::END);
        token
    }

    /// Passes the next token.
    fn accept(&mut self) -> Token<Self::Kind> {
        self.cursor_mut().is_recovering = false;
        self.skip()
    }

    /// Passes the next token if it is of this kind.
    fn eat(&mut self, kind: Self::Kind) -> bool {
        self.at(kind).then(|| self.accept()).is_some()
    }

    /// Skips the next token, and if it opens a bracket, everything up to the bracket that closes
    /// it.
    fn skip_group(&mut self) {
        let mut open = self.skip().kind.nesting();
        while open > 0 && !self.at(Self::Kind::END) {
            open += self.skip().kind.nesting();
        }
    }

    /// Parses what the bracket ahead encloses, or skips it if it lies too deep.
    fn nested<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.cursor().depth < MAX_NESTING {
            self.cursor_mut().depth += 1;
            let parsed = descend(|| inside(self));
            self.cursor_mut().depth -= 1;
            return Some(parsed);
        }
        let message = format!("blocks and parentheses nest more than {MAX_NESTING} deep");
        let error = Self::Kind::syntax_error(self.peek().span, message);
        self.report(error.with_hint("move a part into a method"));
        self.skip_group();
        self.cursor_mut().is_recovering = self.at(Self::Kind::END);
        None
    }

    /// Expects `what`, a token of `kind` that closes the bracket at `open`.
    fn close(&mut self, kind: Self::Kind, what: &str, open: Span) {
        if !self.eat(kind) {
            self.report(self.expectation(what).with_note(open, "it was opened here"));
        }
    }

    /// Reports that `what` is not next.
    fn expected(&mut self, what: &str) {
        self.report(self.expectation(what));
    }

    /// Reports that `what` is not next, and what to try.
    fn expected_with(&mut self, what: &str, hint: &str) {
        self.report(self.expectation(what).with_hint(hint));
    }

    /// Gives an error the fix that puts `sign` after the last token.
    fn lacking(&self, sign: &str, error: Diagnostic) -> Diagnostic {
        error.with_fix(Fix::insertion(self.previous().end, sign))
    }

    /// Whether the next token is the first of its line.
    fn at_line_start(&self) -> bool {
        let gap = self.previous().end as usize..self.peek().span.start as usize;
        self.cursor()
            .text
            .get(gap)
            .is_some_and(|gap| gap.contains('\n'))
    }

    /// The error that `what` is not next.
    fn expectation(&self, what: &str) -> Diagnostic {
        let (span, found) = match self.peek() {
            Token { kind, .. } if kind == Self::Kind::END => {
                (self.previous(), "the end of the text".into())
            }
            Token { kind, span } if kind == Self::Kind::STRING => (span, "a string".into()),
            Token { span, .. } => (span, format!("`{:.40}`", self.word())),
        };
        Self::Kind::syntax_error(span, format!("expected {what}, found {found}"))
    }

    /// Reports an error, unless it follows from an earlier one.
    fn report(&mut self, diagnostic: Diagnostic) {
        let is_news = !self.cursor().is_recovering && !self.at(Self::Kind::INVALID);
        let cursor = self.cursor_mut();
        if is_news {
            cursor.findings.add(diagnostic);
        }
        cursor.is_recovering = true;
    }
}
