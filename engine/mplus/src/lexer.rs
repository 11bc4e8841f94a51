//! Cuts source text into tokens. A minus is never part of a number here.

use solide_syntax::{Diagnostic, Findings, Scanner, SourceId, Span, TokenKind, name_of};

use crate::mistake::Mistake;

pub type Token = solide_syntax::Token<Kind>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A name, or `Null`, `True` or `False`.
    Identifier,
    /// `@name`
    Async,
    Number,
    String,
    /// Any operator but `:=` and `=`.
    Operator,
    Declare,
    Assign,
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenArray,
    CloseArray,
    OpenBrace,
    CloseBrace,
    Period,
    Comma,
    Colon,
    Semicolon,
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
            Kind::OpenParen | Kind::OpenBracket | Kind::OpenArray | Kind::OpenBrace => 1,
            Kind::CloseParen | Kind::CloseBracket | Kind::CloseArray | Kind::CloseBrace => -1,
            _ => 0,
        }
    }

    fn syntax_error(span: Span, message: String) -> Diagnostic {
        Mistake::Syntax.at(span, message)
    }
}

/// The signs. A longer sign comes before any sign that it starts with.
const SIGNS: [(&str, Kind); 28] = [
    (":=", Kind::Declare),
    ("[|", Kind::OpenArray),
    ("|]", Kind::CloseArray),
    ("==", Kind::Operator),
    ("!=", Kind::Operator),
    ("<=", Kind::Operator),
    (">=", Kind::Operator),
    ("&&", Kind::Operator),
    ("||", Kind::Operator),
    ("=", Kind::Assign),
    ("(", Kind::OpenParen),
    (")", Kind::CloseParen),
    ("[", Kind::OpenBracket),
    ("]", Kind::CloseBracket),
    ("{", Kind::OpenBrace),
    ("}", Kind::CloseBrace),
    (".", Kind::Period),
    (",", Kind::Comma),
    (":", Kind::Colon),
    (";", Kind::Semicolon),
    ("+", Kind::Operator),
    ("-", Kind::Operator),
    ("*", Kind::Operator),
    ("/", Kind::Operator),
    ("%", Kind::Operator),
    ("<", Kind::Operator),
    (">", Kind::Operator),
    ("!", Kind::Operator),
];

/// The tokens of a text, ending with [`Kind::End`].
pub fn lex(source: SourceId, text: &str, findings: &mut Findings) -> Vec<Token> {
    Scanner::new(source, text).tokens(findings, skip_blanks, token, |span, message| {
        Mistake::Lexical.at(span, message)
    })
}

pub fn is_identifier(text: &str) -> bool {
    text.starts_with(starts_name) && text.chars().all(continues_name)
}

/// The characters that a string literal, with its quotes, stands for.
pub fn unquote(written: &str) -> String {
    let mut characters = written[1..written.len() - 1].chars();
    let next = || {
        characters.next().and_then(|character| {
            if character == '\\' {
                escaped(characters.next()?)
            } else {
                Some(character)
            }
        })
    };
    std::iter::from_fn(next).collect()
}

fn escaped(letter: char) -> Option<char> {
    match letter {
        'n' => Some('\n'),
        't' => Some('\t'),
        '"' | '\\' => Some(letter),
        _ => None,
    }
}

fn token(scanner: &mut Scanner) -> Result<Kind, solide_syntax::Complaint> {
    let Some(first) = scanner.peek() else {
        return Ok(Kind::End);
    };
    if starts_name(first) || (first == '@' && scanner.rest()[1..].starts_with(starts_name)) {
        scanner.bump();
        scanner.bump_while(continues_name);
        return Ok(if first == '@' {
            Kind::Async
        } else {
            Kind::Identifier
        });
    } else if first.is_ascii_digit() {
        number(scanner);
        return Ok(Kind::Number);
    } else if scanner.eat("\"") {
        return string(scanner);
    }
    SIGNS
        .iter()
        .find(|(sign, _)| scanner.eat(sign))
        .map(|&(_, kind)| kind)
        .ok_or_else(|| {
            scanner.bump_while(|c| c == first || (first.is_alphabetic() && c.is_alphanumeric()));
            (
                format!("{} cannot stand here", name_of(first)),
                hint_for(first),
            )
        })
}

fn skip_blanks(scanner: &mut Scanner) {
    scanner.bump_while(|c| c.is_ascii_whitespace());
    while scanner.eat("//") {
        scanner.bump_while(|c| c != '\n');
        scanner.bump_while(|c| c.is_ascii_whitespace());
    }
}

fn number(scanner: &mut Scanner) {
    let decimal = |c: char| c.is_ascii_digit();
    if !["0x", "0X"]
        .into_iter()
        .any(|mark| scanner.eat_before_digits(mark, |c| c.is_ascii_hexdigit()))
    {
        scanner.bump_while(decimal);
        scanner.eat_before_digits(".", decimal);
        ["e", "e+", "e-", "E", "E+", "E-"]
            .into_iter()
            .any(|mark| scanner.eat_before_digits(mark, decimal));
        scanner.eat("i");
    }
}

/// The rest of a string. A string with a bad escape is passed all the same.
fn string(scanner: &mut Scanner) -> Result<Kind, solide_syntax::Complaint> {
    let mut outcome = Ok(Kind::String);
    loop {
        scanner.bump_while(|c| !matches!(c, '"' | '\\' | '\n'));
        if scanner.eat("\"") {
            return outcome;
        } else if !scanner.eat("\\") {
            return Err((
                "this string is never closed".into(),
                Some("end it with `\"` on the same line; a line break in it is `\\n`"),
            ));
        } else if let Some(letter) = scanner
            .peek()
            .filter(|&c| c != '\n')
            .and_then(|_| scanner.bump())
            .filter(|&c| escaped(c).is_none())
        {
            outcome = Err((
                format!("a backslash before {} is no escape", name_of(letter)),
                Some("the escapes are `\\n`, `\\t`, `\\\"` and `\\\\`"),
            ));
        }
    }
}

fn starts_name(character: char) -> bool {
    character.is_ascii_alphabetic() || character == '_'
}

fn continues_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

fn hint_for(stray: char) -> Option<&'static str> {
    Some(match stray {
        '@' => "it touches the name of a message: `worker.@run()`",
        '|' => "an array stands between `[|` and `|]`, and \"or\" is `||`",
        '&' => "\"and\" is `&&`",
        '^' => "a power is `x.pow(2)`",
        '#' => "a comment starts with `//`",
        '\'' | '“' | '”' | '„' | '‘' | '’' => {
            "a string is written between plain double quotes: `\"text\"`"
        }
        _ => return solide_syntax::hint_for_stray(stray),
    })
}
