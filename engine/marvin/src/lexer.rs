//! Cuts source text into tokens.
//!
//! A minus is never part of a number here. The parser joins the two where it expects an operand.

use solide_syntax::{Complaint, Diagnostic, Findings, Scanner, SourceId, Span, TokenKind, name_of};

use crate::mistake::Mistake;

pub type Token = solide_syntax::Token<Kind>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A name, or `self` or `resend`.
    Identifier,
    /// `at:`
    Keyword,
    /// `:x`
    Argument,
    Operator,
    Number,
    String,
    Character,
    Symbol,
    /// `#(`
    OpenArray,
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    Bar,
    Period,
    Caret,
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
            Kind::OpenArray | Kind::OpenParen | Kind::OpenBracket => 1,
            Kind::CloseParen | Kind::CloseBracket => -1,
            _ => 0,
        }
    }

    fn syntax_error(span: Span, message: String) -> Diagnostic {
        Mistake::Syntax.at(span, message)
    }
}

/// The tokens of a text, ending with [`Kind::End`].
pub fn lex(source: SourceId, text: &str, findings: &mut Findings) -> Vec<Token> {
    lex_part(Span::new(source, 0..text.len()), text, false, findings)
}

/// The tokens of a part of a text. An outline has no tokens between the parentheses of a method,
/// which must be written `= (`.
pub fn lex_part(span: Span, text: &str, is_outline: bool, findings: &mut Findings) -> Vec<Token> {
    let skip = |scanner: &mut Scanner| {
        if is_outline && scanner.text_since(0).ends_with("= (") {
            skip_body(scanner)
        } else {
            skip_blanks(scanner)
        }
    };
    Scanner::within(span, text).tokens(findings, skip, token, |span, message| {
        Mistake::Lexical.at(span, message)
    })
}

fn skip_body(scanner: &mut Scanner) {
    let mut open = 0;
    loop {
        scanner.bump_while(|c| !matches!(c, '(' | ')' | '\'' | '"' | '$'));
        match scanner.peek() {
            Some(')') if open == 0 => return,
            Some('"') if scanner.rest()[1..].contains('"') => skip_blanks(scanner),
            _ => match token(scanner) {
                Ok(Kind::End) => return,
                kind => open += kind.map_or(0, Kind::nesting),
            },
        }
    }
}

/// How many arguments a selector takes; `None` if the text is not a selector.
pub fn arity(selector: &str) -> Option<usize> {
    let is_identifier =
        |text: &str| text.starts_with(starts_name) && text.chars().all(continues_name);
    match selector.strip_suffix(':') {
        Some(parts) => parts
            .split(':')
            .try_fold(0, |count, part| is_identifier(part).then_some(count + 1)),
        None if is_identifier(selector) => Some(0),
        None => (!selector.is_empty() && selector.chars().all(is_operator)).then_some(1),
    }
}

/// The characters that a string literal, with its quotes, stands for.
pub fn unquote(written: &str) -> String {
    written[1..written.len() - 1]
        .replace("''", "'")
        .replace("\r\n", "\n")
}

/// How much of the start of a text is a number.
pub fn number_length(text: &str) -> usize {
    let mut scanner = Scanner::new(SourceId::default(), text);
    if text.starts_with(|c: char| c.is_ascii_digit()) {
        number(&mut scanner);
    }
    scanner.offset()
}

fn token(scanner: &mut Scanner) -> Result<Kind, Complaint> {
    let Some(first) = scanner.peek() else {
        return Ok(Kind::End);
    };
    if starts_name(first) {
        scanner.bump_while(continues_name);
        return Ok(if scanner.eat(":") {
            Kind::Keyword
        } else {
            Kind::Identifier
        });
    } else if first.is_ascii_digit() {
        number(scanner);
        return Ok(Kind::Number);
    } else if is_operator(first) {
        operator(scanner);
        return Ok(Kind::Operator);
    }
    scanner.bump();
    Ok(match first {
        '\'' => string(scanner).map(|()| Kind::String)?,
        '$' if scanner.bump().is_some() => Kind::Character,
        '#' => symbol(scanner)?,
        ':' if scanner.peek().is_some_and(starts_name) => {
            scanner.bump_while(continues_name);
            Kind::Argument
        }
        ':' if scanner.eat("=") => {
            return Err((
                "Marvin has no `:=`".into(),
                Some("a slot is assigned by a message: `count: 1`"),
            ));
        }
        '(' => Kind::OpenParen,
        ')' => Kind::CloseParen,
        '[' => Kind::OpenBracket,
        ']' => Kind::CloseBracket,
        '|' => Kind::Bar,
        '.' => Kind::Period,
        '^' => Kind::Caret,
        '"' => {
            scanner.bump_while(|_| true);
            return Err((
                "this comment is never closed".into(),
                Some("end it with `\"`"),
            ));
        }
        stray => {
            scanner.bump_while(|c| c == stray || (stray.is_alphabetic() && c.is_alphanumeric()));
            return Err((
                format!("{} cannot stand here", name_of(stray)),
                hint_for(stray),
            ));
        }
    })
}

fn skip_blanks(scanner: &mut Scanner) {
    loop {
        scanner.bump_while(|c| c.is_ascii_whitespace());
        if scanner.eat("\"\"") {
            scanner.bump_while(|c| c != '\n');
        } else if scanner
            .rest()
            .strip_prefix('"')
            .is_some_and(|rest| rest.contains('"'))
        {
            scanner.bump();
            scanner.bump_while(|c| c != '"');
            scanner.bump();
        } else {
            return;
        }
    }
}

fn number(scanner: &mut Scanner) {
    let decimal = |c: char| c.is_ascii_digit();
    let any_digit = |c: char| c.is_ascii_digit() || c.is_ascii_uppercase();
    scanner.bump_while(decimal);
    let has_base = scanner.eat_before_digits("r", any_digit);
    scanner.eat_before_digits(".", |c| if has_base { any_digit(c) } else { decimal(c) });
    ["e", "e+", "e-"]
        .into_iter()
        .any(|mark| scanner.eat_before_digits(mark, decimal));
}

/// Passes an operator. A minus before a digit is left for the number: `2*-1`.
fn operator(scanner: &mut Scanner) {
    let starts_number = |rest: &str| {
        rest.strip_prefix('-')
            .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
    };
    scanner.bump();
    while scanner.peek().is_some_and(is_operator) && !starts_number(scanner.rest()) {
        scanner.bump();
    }
}

fn string(scanner: &mut Scanner) -> Result<(), Complaint> {
    loop {
        scanner.bump_while(|c| c != '\'');
        if !scanner.eat("'") {
            return Err((
                "this string is never closed".into(),
                Some("end it with `'`; a quote inside is written `''`"),
            ));
        } else if !scanner.eat("'") {
            return Ok(());
        }
    }
}

fn symbol(scanner: &mut Scanner) -> Result<Kind, Complaint> {
    if scanner.eat("(") {
        return Ok(Kind::OpenArray);
    } else if scanner.eat("'") {
        string(scanner)?;
    } else if scanner.peek().is_some_and(starts_name) {
        let is_keyword = |rest: &str| {
            rest.starts_with(starts_name)
                && rest.trim_start_matches(continues_name).starts_with(':')
        };
        scanner.bump_while(continues_name);
        while scanner.eat(":") && is_keyword(scanner.rest()) {
            scanner.bump_while(continues_name);
        }
    } else if scanner.bump_while(is_operator).is_empty() {
        return Err((
            "`#` starts no symbol here".into(),
            Some("write `#name`, `#at:put:`, `#+`, `#'any text'` or `#(1 2)`"),
        ));
    }
    Ok(Kind::Symbol)
}

fn starts_name(character: char) -> bool {
    character.is_ascii_alphabetic() || character == '_'
}

fn continues_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

fn is_operator(character: char) -> bool {
    matches!(
        character,
        '!' | '@'
            | '%'
            | '&'
            | '*'
            | '-'
            | '+'
            | '='
            | '~'
            | '/'
            | '?'
            | '<'
            | '>'
            | ','
            | ';'
            | '\\'
    )
}

fn hint_for(stray: char) -> Option<&'static str> {
    Some(match stray {
        ':' => "it touches a name: `at:` in a selector, `:x` for an argument",
        '{' | '}' => "Marvin has no arrays of expressions; write `Array with: a with: b`",
        '‘' | '’' | '‚' | '`' | '´' => "a string is written between plain quotes: `'text'`",
        '“' | '”' | '„' => "a comment is written between plain quotes: `\"text\"`",
        '↑' => "a return is written `^`",
        '←' => "a writable slot is written `name <- [value]`",
        _ => return solide_syntax::hint_for_stray(stray),
    })
}
