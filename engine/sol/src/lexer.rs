//! Cuts source text into tokens.
//!
//! A colon is always a token of its own. Whether it ends a selector part (`at:`) or starts a
//! parameter (`:x`) depends on what it touches, which the parser sees from the spans.

use solide_syntax::{Diagnostic, Findings, Scanner, SourceId, Span, TokenKind, name_of};

use crate::Edition;
use crate::mistake::Mistake;

/// The tokens of a text, ending with [`Kind::End`].
pub struct Tokens {
    pub list: Vec<Token>,
    /// The first comment, without its quotes.
    pub first_comment: Option<Span>,
}

pub type Token = solide_syntax::Token<Kind>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A name or a reserved word.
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

impl TokenKind for Kind {
    const END: Self = Kind::End;
    const INVALID: Self = Kind::Invalid;
    const STRING: Self = Kind::String;

    fn nesting(self) -> isize {
        match self {
            Kind::OpenParen | Kind::OpenBracket => 1,
            Kind::CloseParen | Kind::CloseBracket => -1,
            _ => 0,
        }
    }

    fn syntax_error(span: Span, message: String) -> Diagnostic {
        Mistake::Syntax.at(span, message)
    }
}

pub fn lex(source: SourceId, text: &str, edition: Edition, findings: &mut Findings) -> Tokens {
    let mut lexer = Lexer {
        scanner: Scanner::new(source, text),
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
    scanner: Scanner<'a>,
    edition: Edition,
    findings: &'a mut Findings,
    first_comment: Option<Span>,
}

impl Lexer<'_> {
    fn token(&mut self) -> Token {
        self.skip_blanks();
        let start = self.scanner.offset();
        let kind = match self.scanner.bump() {
            None => Kind::End,
            Some('a'..='z' | '_') => self.word(Kind::Identifier, true),
            Some('A'..='Z') => self.word(Kind::ClassName, self.edition == Edition::Sol26),
            Some('0'..='9') => self.integer(),
            Some('+' | '-') if self.scanner.peek().is_some_and(|c| c.is_ascii_digit()) => {
                self.integer()
            }
            Some('\'') => self.string(start),
            Some(':') if self.scanner.peek() == Some('=') => {
                self.scanner.bump();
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
            span: self.scanner.since(start),
        }
    }

    fn skip_blanks(&mut self) {
        loop {
            self.scanner
                .bump_while(|c| matches!(c, ' ' | '\t' | '\r' | '\n'));
            let inside = self.scanner.rest().strip_prefix('"');
            if !inside.is_some_and(|rest| rest.contains('"')) {
                return;
            }
            self.scanner.bump();
            let start = self.scanner.offset();
            self.scanner.bump_while(|c| c != '"');
            self.first_comment.get_or_insert(self.scanner.since(start));
            self.scanner.bump();
        }
    }

    fn word(&mut self, kind: Kind, underscores: bool) -> Kind {
        self.scanner
            .bump_while(|c| c.is_ascii_alphanumeric() || (underscores && c == '_'));
        kind
    }

    fn integer(&mut self) -> Kind {
        self.scanner.bump_while(|c| c.is_ascii_digit());
        Kind::Integer
    }

    fn string(&mut self, start: usize) -> Kind {
        let at_line_end = |c: Option<char>| matches!(c, None | Some('\n' | '\r'));
        while !at_line_end(self.scanner.peek()) {
            let at = self.scanner.offset();
            match self.scanner.bump() {
                Some('\'') => return Kind::String,
                Some('\\') if !at_line_end(self.scanner.peek()) => self.escape(at),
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
        if !matches!(self.scanner.bump(), Some('\'' | 'n' | '\\')) {
            let message = format!("`{}` is not an escape", self.scanner.text_since(start));
            let error = self.error(start, message);
            self.findings
                .add(error.with_hint(r"the escapes are `\'`, `\n` and `\\`"));
        }
    }

    fn unclosed_comment(&mut self, start: usize) -> Kind {
        let error = self.error(start, "this comment is never closed");
        self.findings.add(error.with_hint("end it with `\"`"));
        self.scanner.bump_while(|_| true);
        Kind::Invalid
    }

    fn stray(&mut self, stray: char, start: usize) -> Kind {
        self.scanner.bump_while(|c| c == stray);
        let mut error = self.error(start, format!("SOL has no use for {}", name_of(stray)));
        error.hint = hint_for(stray).map(String::from);
        self.findings.add(error);
        Kind::Invalid
    }

    fn error(&self, start: usize, message: impl Into<String>) -> Diagnostic {
        Mistake::Lexical.at(self.scanner.since(start), message)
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
