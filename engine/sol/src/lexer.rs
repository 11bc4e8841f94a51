//! Cuts source text into tokens.
//!
//! A colon is always a token of its own. Whether it ends a selector part (`at:`) or starts a
//! parameter (`:x`) depends on what it touches, which the parser sees from the spans.

use solide_syntax::{Diagnostic, SourceId, Span};

use crate::Edition;
use crate::mistake::{Findings, Mistake};

/// The tokens of a text, ending with [`Kind::End`].
pub struct Tokens {
    pub list: Vec<Token>,
    /// The first comment, without its quotes.
    pub first_comment: Option<Span>,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Reserved words too.
    Identifier,
    ClassName,
    Integer,
    String,
    Colon,
    Assign,
    Period,
    Bar,
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
    /// Text for which a lexical error was reported.
    Invalid,
    End,
}

pub fn lex(source: SourceId, text: &str, edition: Edition, findings: &mut Findings) -> Tokens {
    let mut lexer = Lexer {
        source,
        text,
        at: 0,
        edition,
        findings,
        first_comment: None,
    };
    let mut list = Vec::new();
    loop {
        let token = lexer.token();
        list.push(token);
        if token.kind == Kind::End {
            return Tokens {
                list,
                first_comment: lexer.first_comment,
            };
        }
    }
}

pub fn is_reserved(word: &str) -> bool {
    matches!(word, "class" | "self" | "super" | "nil" | "true" | "false")
}

/// Whether `text` is exactly one token of this kind.
pub fn is_token(text: &str, kind: Kind, edition: Edition) -> bool {
    let tokens = lex(SourceId::default(), text, edition, &mut Findings::default());
    tokens.list[0].kind == kind && tokens.list[0].span.range() == (0..text.len())
}

/// The characters that the inside of a string literal stands for. A backslash that starts no
/// escape stays as it is.
pub fn unescape(written: &str) -> String {
    let mut decoded = String::with_capacity(written.len());
    let mut characters = written.chars().peekable();
    while let Some(character) = characters.next() {
        let escape = characters.next_if(|next| character == '\\' && "n'\\".contains(*next));
        decoded.push(escape.map_or(character, |c| if c == 'n' { '\n' } else { c }));
    }
    decoded
}

/// The inside of the string literal that stands for `text`.
pub fn escape(text: &str) -> String {
    text.replace('\\', r"\\")
        .replace('\'', r"\'")
        .replace('\n', r"\n")
}

struct Lexer<'a> {
    source: SourceId,
    text: &'a str,
    at: usize,
    edition: Edition,
    findings: &'a mut Findings,
    first_comment: Option<Span>,
}

impl Lexer<'_> {
    fn token(&mut self) -> Token {
        self.skip_blanks();
        let start = self.at;
        let kind = match self.bump() {
            None => Kind::End,
            Some('a'..='z' | '_') => self.word(Kind::Identifier, true),
            Some('A'..='Z') => self.word(Kind::ClassName, self.edition == Edition::Sol26),
            Some('0'..='9') => self.integer(),
            Some('+' | '-') if self.peek().is_some_and(|c| c.is_ascii_digit()) => self.integer(),
            Some('\'') => self.string(start),
            Some(':') if self.peek() == Some('=') => {
                self.bump();
                Kind::Assign
            }
            Some(':') => Kind::Colon,
            Some('.') => Kind::Period,
            Some('|') => Kind::Bar,
            Some('(') => Kind::OpenParen,
            Some(')') => Kind::CloseParen,
            Some('[') => Kind::OpenBracket,
            Some(']') => Kind::CloseBracket,
            Some('{') => Kind::OpenBrace,
            Some('}') => Kind::CloseBrace,
            Some('"') => self.unclosed_comment(start),
            Some(stray) => self.stray(stray, start),
        };
        Token {
            kind,
            span: self.since(start),
        }
    }

    fn skip_blanks(&mut self) {
        loop {
            self.bump_while(|c| matches!(c, ' ' | '\t' | '\r' | '\n'));
            let inside = self.text[self.at..].strip_prefix('"');
            let Some(length) = inside.and_then(|rest| rest.find('"')) else {
                return;
            };
            let comment = Span::new(self.source, self.at + 1..self.at + 1 + length);
            self.first_comment.get_or_insert(comment);
            self.at += length + 2;
        }
    }

    fn word(&mut self, kind: Kind, underscores: bool) -> Kind {
        self.bump_while(|c| c.is_ascii_alphanumeric() || (underscores && c == '_'));
        kind
    }

    fn integer(&mut self) -> Kind {
        self.bump_while(|c| c.is_ascii_digit());
        Kind::Integer
    }

    fn string(&mut self, start: usize) -> Kind {
        let at_line_end = |c: Option<char>| matches!(c, None | Some('\n' | '\r'));
        while !at_line_end(self.peek()) {
            let at = self.at;
            match self.bump() {
                Some('\'') => return Kind::String,
                Some('\\') if !at_line_end(self.peek()) => self.escape(at),
                Some(control) if control < ' ' => {
                    let message = format!("a string cannot hold {}", name_of(control));
                    self.findings.add(self.error(at, message));
                }
                _ => {}
            }
        }
        let error = self.error(start, "this string is not closed on its line");
        self.findings
            .add(error.with_hint(r"end it with `'`; a line break is written `\n`"));
        Kind::Invalid
    }

    fn escape(&mut self, start: usize) {
        if !matches!(self.bump(), Some('\'' | 'n' | '\\')) {
            let message = format!("`{}` is not an escape", &self.text[start..self.at]);
            let error = self.error(start, message);
            self.findings
                .add(error.with_hint(r"the escapes are `\'`, `\n` and `\\`"));
        }
    }

    fn unclosed_comment(&mut self, start: usize) -> Kind {
        let error = self.error(start, "this comment is never closed");
        self.findings.add(error.with_hint("end it with `\"`"));
        self.at = self.text.len();
        Kind::Invalid
    }

    fn stray(&mut self, stray: char, start: usize) -> Kind {
        self.bump_while(|c| c == stray);
        let mut error = self.error(start, format!("SOL has no use for {}", name_of(stray)));
        error.hint = hint_for(stray).map(String::from);
        self.findings.add(error);
        Kind::Invalid
    }

    fn error(&self, start: usize, message: impl Into<String>) -> Diagnostic {
        Mistake::Lexical.at(self.since(start), message)
    }

    fn since(&self, start: usize) -> Span {
        Span::new(self.source, start..self.at)
    }

    fn peek(&self) -> Option<char> {
        self.text[self.at..].chars().next()
    }

    fn bump(&mut self) -> Option<char> {
        self.peek().inspect(|c| self.at += c.len_utf8())
    }

    fn bump_while(&mut self, wanted: impl Fn(char) -> bool) {
        let rest = &self.text[self.at..];
        self.at += rest.find(|c| !wanted(c)).unwrap_or(rest.len());
    }
}

fn name_of(character: char) -> String {
    match character {
        '\t' => "a tab".into(),
        '\u{a0}' => "a no-break space (U+00A0)".into(),
        c if c.is_ascii_graphic() || c.is_alphanumeric() || hint_for(c).is_some() => {
            format!("`{c}`")
        }
        c => format!("the character U+{:04X}", c as u32),
    }
}

fn hint_for(stray: char) -> Option<&'static str> {
    Some(match stray {
        '+' | '-' | '*' | '/' => {
            "arithmetic is done by sends: `plus:`, `minus:`, `multiplyBy:`, `divBy:`"
        }
        '<' | '>' => "compare with `greaterThan:`",
        '=' => "assign with `:=`, compare with `equalTo:`",
        ';' => "a statement ends with `.`",
        '^' => "a block answers the value of its last statement",
        '‘' | '’' | '‚' | '`' | '´' => "a string is written between plain quotes: `'text'`",
        '“' | '”' | '„' => "a comment is written between plain quotes: `\"text\"`",
        '\u{a0}' => "replace it with an ordinary space",
        c if c.is_alphabetic() => "names are made of ASCII letters, digits and `_`",
        _ => return None,
    })
}
