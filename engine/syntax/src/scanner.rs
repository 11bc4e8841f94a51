//! What every lexer does with characters.

use crate::{Diagnostic, Findings, SourceId, Span, Token, TokenKind};

/// What is wrong with a token, and what to try.
pub type Complaint = (String, Option<&'static str>);

/// A place in a text that moves forward.
pub struct Scanner<'a> {
    source: SourceId,
    text: &'a str,
    at: usize,
}

impl<'a> Scanner<'a> {
    /// A scanner at the start of a source's text.
    pub fn new(source: SourceId, text: &'a str) -> Self {
        Self {
            source,
            text,
            at: 0,
        }
    }

    /// A scanner at the start of a part of a source's text.
    pub fn within(span: Span, text: &'a str) -> Self {
        Self {
            source: span.source,
            text: &text[..span.end as usize],
            at: span.start as usize,
        }
    }

    /// How many bytes lie behind.
    pub fn offset(&self) -> usize {
        self.at
    }

    /// The text that lies ahead.
    #[inline]
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The span from an earlier offset to here.
    pub fn since(&self, start: usize) -> Span {
        Span::new(self.source, start..self.at)
    }

    /// The text from an earlier offset to here.
    #[inline]
    pub fn text_since(&self, start: usize) -> &'a str {
        &self.text[start..self.at]
    }

    /// The next character.
    #[inline]
    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    /// Passes the next character.
    #[inline]
    pub fn bump(&mut self) -> Option<char> {
        let c = self.peek()?;
        self.at += c.len_utf8();
        Some(c)
    }

    /// Passes `prefix` if it is next.
    #[inline]
    pub fn eat(&mut self, prefix: &str) -> bool {
        // Most tries fail at the first byte.
        let rest = &self.text.as_bytes()[self.at..];
        let prefix = prefix.as_bytes();
        let is_next = prefix
            .first()
            .is_none_or(|first| rest.first() == Some(first))
            && rest.starts_with(prefix);
        self.at += if is_next { prefix.len() } else { 0 };
        is_next
    }

    /// Passes a mark and the digits after it, if there are any.
    pub fn eat_before_digits(&mut self, mark: &str, is_digit: impl Fn(char) -> bool) -> bool {
        let has_digits = self
            .rest()
            .strip_prefix(mark)
            .is_some_and(|rest| rest.starts_with(&is_digit));
        has_digits && self.eat(mark) && !self.bump_while(is_digit).is_empty()
    }

    /// All the tokens, ending with [`TokenKind::END`]. What `token` complains of becomes a `mistake`.
    pub fn tokens<K: TokenKind>(
        mut self,
        findings: &mut Findings,
        skip_blanks: impl Fn(&mut Self),
        token: impl Fn(&mut Self) -> Result<K, Complaint>,
        mistake: impl Fn(Span, String) -> Diagnostic,
    ) -> Vec<Token<K>> {
        let mut tokens = Vec::new();
        loop {
            skip_blanks(&mut self);
            let start = self.at;
            let kind = token(&mut self).unwrap_or_else(|(message, hint)| {
                findings.add(Diagnostic {
                    hint: hint.map(String::from),
                    ..mistake(self.since(start), message)
                });
                K::INVALID
            });
            tokens.push(Token {
                kind,
                span: self.since(start),
            });
            if kind == K::END {
                return tokens;
            }
        }
    }

    /// Passes the characters that are `wanted`, and answers them.
    #[inline]
    pub fn bump_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let ascii = rest
            .bytes()
            .position(|byte| !(byte.is_ascii() && wanted(byte.into())))
            .unwrap_or(rest.len());
        let length = if rest.as_bytes().get(ascii).is_none_or(u8::is_ascii) {
            ascii
        } else {
            rest.find(|c| !wanted(c)).unwrap_or(rest.len())
        };
        let run = &rest[..length];
        self.at += run.len();
        run
    }
}

/// A character as a message names it, also one that cannot be seen.
pub fn name_of(character: char) -> String {
    match character {
        '\t' => "a tab".into(),
        '\u{a0}' => "a no-break space (U+00A0)".into(),
        c if c.is_ascii_graphic() || c.is_alphanumeric() || "‘’‚´“”„".contains(c) => {
            format!("`{c}`")
        }
        c => format!("the character U+{:04X}", c as u32),
    }
}

/// What to do about a character that no language has a use for outside strings.
pub fn hint_for_stray(stray: char) -> Option<&'static str> {
    match stray {
        '\u{a0}' => Some("replace it with an ordinary space"),
        c if c.is_alphabetic() => Some("names are made of ASCII letters, digits and `_`"),
        _ => None,
    }
}
