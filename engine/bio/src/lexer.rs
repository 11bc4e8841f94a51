//! Splits BIO into tokens. A minus is always a token of its own.

use solide_syntax::{Complaint, Diagnostic, Findings, Scanner, SourceId, Span, TokenKind, name_of};

use crate::mistake;

pub type Token = solide_syntax::Token<Kind>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Int,
    Float,
    String,
    True,
    False,
    None,
    Name,
    /// Names with periods between them.
    Path,
    Def,
    EndKeyword,
    /// `#` and a name.
    Directive,
    Open,
    Close,
    OpenBrace,
    CloseBrace,
    OpenIndex,
    CloseIndex,
    Comma,
    Equal,
    Operator,
    Invalid,
    End,
}

impl TokenKind for Kind {
    const END: Self = Kind::End;
    const INVALID: Self = Kind::Invalid;
    const STRING: Self = Kind::String;

    fn nesting(self) -> isize {
        isize::from(matches!(
            self,
            Kind::Open | Kind::OpenBrace | Kind::OpenIndex
        )) - isize::from(matches!(
            self,
            Kind::Close | Kind::CloseBrace | Kind::CloseIndex
        ))
    }

    fn syntax_error(span: Span, message: String) -> Diagnostic {
        mistake::new(mistake::SYNTAX, span, message)
    }
}

pub fn lex(source: SourceId, text: &str, findings: &mut Findings) -> Vec<Token> {
    Scanner::new(source, text).tokens(findings, skip_blanks, token, |span, message| {
        mistake::new(mistake::LEXICAL, span, message)
    })
}

/// What a string token stands for. A backslash that starts no escape stays, as patterns need it.
pub fn unquote(token: &str) -> String {
    let mut text = String::new();
    let mut characters = token[1..token.len() - 1].chars();
    while let Some(character) = characters.next() {
        match (character == '\\').then(|| characters.next()).flatten() {
            None => text.push(character),
            Some('n') => text.push('\n'),
            Some('t') => text.push('\t'),
            Some('r') => text.push('\r'),
            Some(itself @ ('"' | '\\')) => text.push(itself),
            Some(other) => text.extend(['\\', other]),
        }
    }
    text
}

fn skip_blanks(scanner: &mut Scanner) {
    loop {
        scanner.bump_while(|c| matches!(c, ' ' | '\t' | '\r' | '\n'));
        if !scanner.eat("@") {
            return;
        }
        scanner.bump_while(|c| c != '\n');
    }
}

fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

fn is_in_name(c: char) -> bool {
    starts_name(c) || c.is_ascii_digit()
}

fn token(scanner: &mut Scanner) -> Result<Kind, Complaint> {
    let start = scanner.offset();
    if ["==", "!=", "<=", ">=", "&&", "||"]
        .iter()
        .any(|sign| scanner.eat(sign))
    {
        return Ok(Kind::Operator);
    }
    let Some(first) = scanner.bump() else {
        return Ok(Kind::End);
    };
    Ok(match first {
        '(' => Kind::Open,
        ')' => Kind::Close,
        '{' => Kind::OpenBrace,
        '}' => Kind::CloseBrace,
        '[' => Kind::OpenIndex,
        ']' => Kind::CloseIndex,
        ',' => Kind::Comma,
        '=' => Kind::Equal,
        '+' | '-' | '*' | '/' | '%' | '^' | '<' | '>' | '!' | '&' | '|' => Kind::Operator,
        '"' => return string(scanner),
        '#' if !scanner.bump_while(is_in_name).is_empty() => Kind::Directive,
        '0'..='9' => {
            scanner.bump_while(|c| c.is_ascii_digit());
            if scanner.eat_before_digits(".", |c| c.is_ascii_digit()) {
                Kind::Float
            } else {
                Kind::Int
            }
        }
        c if starts_name(c) => word(scanner, start),
        '#' => {
            return Err((
                "`#` starts no directive here".into(),
                Some("a comment starts with `@`"),
            ));
        }
        stray => {
            let hint = match stray {
                '\u{a0}' => Some("replace it with an ordinary space"),
                '\'' | '‘' | '’' | '“' | '”' | '„' => {
                    Some("a string stands in plain double quotes")
                }
                ';' => Some("only white space separates calls"),
                _ => None,
            };
            return Err((format!("{} has no meaning here", name_of(stray)), hint));
        }
    })
}

fn word(scanner: &mut Scanner, start: usize) -> Kind {
    scanner.bump_while(is_in_name);
    while scanner.eat_before_digits(".", starts_name) {
        scanner.bump_while(is_in_name);
    }
    match scanner.text_since(start) {
        "def" => Kind::Def,
        "end" => Kind::EndKeyword,
        "true" => Kind::True,
        "false" => Kind::False,
        "none" => Kind::None,
        path if path.contains('.') => Kind::Path,
        _ => Kind::Name,
    }
}

fn string(scanner: &mut Scanner) -> Result<Kind, Complaint> {
    loop {
        scanner.bump_while(|c| !matches!(c, '"' | '\\' | '\n'));
        if scanner.eat("\"") {
            return Ok(Kind::String);
        }
        if !scanner.eat("\\") || scanner.peek().is_none_or(|c| c == '\n') {
            return Err((
                "this string is not closed on its line".into(),
                Some("write a line break as \\n"),
            ));
        }
        scanner.bump();
    }
}
