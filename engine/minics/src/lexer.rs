//! Cuts source text into tokens, and gives literals their values.

use solide_syntax::{Findings, Scanner, SourceId, Span, TokenKind, name_of};

use crate::constant::Constant;
use crate::decimal::Decimal;
use crate::library::text;
use crate::mistake::{error, outside_subset};
use crate::model::Ty;

pub type Token = solide_syntax::Token<Kind>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Identifier,
    Keyword,
    /// A number or a character.
    Literal,
    String,
    Open,
    Close,
    Sign,
    /// A method's whole body, in an [`outline`].
    Body,
    /// Text for which an error was reported.
    Invalid,
    End,
}

impl TokenKind for Kind {
    const END: Self = Kind::End;
    const INVALID: Self = Kind::Invalid;
    const STRING: Self = Kind::String;

    fn nesting(self) -> isize {
        isize::from(self == Kind::Open) - isize::from(self == Kind::Close)
    }

    fn syntax_error(span: Span, message: String) -> solide_syntax::Diagnostic {
        error("CS1525", span, message)
    }
}

/// The signs. A longer sign comes before any sign that it starts with.
const SIGNS: [&str; 41] = [
    ";", ",", ".", "<<=", ">>=", "++", "--", "&&", "||", "<<", ">>", "==", "!=", "<=", ">=", "+=",
    "-=", "*=", "/=", "%=", "&=", "|=", "^=", "=>", "??", "->", ":", "+", "-", "*", "/", "%", "&",
    "|", "^", "!", "~", "=", "<", ">", "?",
];

/// A code, and what is wrong.
type LexError = (&'static str, String);

/// The tokens of a text, ending with [`Kind::End`].
pub fn lex(source: SourceId, text: &str, findings: &mut Findings) -> Vec<Token> {
    tokenize(Scanner::new(source, text), false, findings)
}

/// The tokens of a text, with a single token for each method's body. The text must have no errors.
pub fn outline(source: SourceId, text: &str, findings: &mut Findings) -> Vec<Token> {
    tokenize(Scanner::new(source, text), true, findings)
}

/// The tokens of a part of a text.
pub fn lex_part(part: Span, text: &str, findings: &mut Findings) -> Vec<Token> {
    tokenize(Scanner::within(part, text), false, findings)
}

fn tokenize(mut scanner: Scanner, outlines: bool, findings: &mut Findings) -> Vec<Token> {
    let mut tokens = Vec::new();
    while tokens
        .last()
        .is_none_or(|last: &Token| last.kind != Kind::End)
    {
        scanner.bump_while(char::is_whitespace);
        let start = scanner.offset();
        let is_after_parameters =
            |last: &Token| scanner.text_since(last.span.range().start).starts_with(')');
        let is_body = outlines
            && scanner.rest().starts_with('{')
            && tokens.last().is_some_and(is_after_parameters);
        let read = if is_body { body } else { token };
        let kind = read(&mut scanner).unwrap_or_else(|(code, message)| {
            findings.add(if code == "CS1644" {
                outside_subset(scanner.since(start), &message)
            } else {
                error(code, scanner.since(start), message)
            });
            // A directive leaves no hole in the code around it.
            (!scanner.text_since(start).starts_with('#')).then_some(Kind::Invalid)
        });
        tokens.extend(kind.map(|kind| Token {
            kind,
            span: scanner.since(start),
        }));
    }
    tokens
}

/// The feature that a keyword of C# belongs to, unless it is one of MiniC# too.
pub fn feature_of(keyword: &str) -> Option<&'static str> {
    Some(match keyword {
        "try" | "catch" | "finally" | "throw" => "exceptions",
        "struct" => "structs",
        "interface" => "interfaces",
        "delegate" | "event" => "delegates and events",
        "namespace" => "namespaces",
        "using" => "`using`, other than `using System;`",
        "operator" | "implicit" | "explicit" => "operators of one's own",
        "checked" | "unchecked" => "`checked` and `unchecked`",
        "sbyte" | "ushort" | "uint" | "ulong" => "the types sbyte, ushort, uint and ulong",
        "goto" => "`goto`",
        "lock" | "volatile" => "threads",
        "typeof" => "`typeof`",
        "unsafe" | "fixed" | "stackalloc" | "sizeof" | "->" => "unsafe code",
        "sealed" => "the modifier `sealed`",
        "internal" => "the modifier `internal`",
        "extern" => "the modifier `extern`",
        "=>" => "lambdas and expression bodies",
        "??" => "the operator `??`",
        _ => return None,
    })
}

/// The value of a literal's token.
pub fn value(written: &str) -> Result<(Constant, Ty), LexError> {
    if let Some(verbatim) = written.strip_prefix("@\"") {
        return Ok((
            Constant::Text(
                text::encode(
                    &verbatim[..verbatim.len() - 1]
                        .replace("\"\"", "\"")
                        .replace("\r\n", "\n"),
                )
                .into(),
            ),
            Ty::STRING,
        ));
    } else if !written.starts_with(['"', '\'']) {
        return number(written);
    }
    match (
        &unescape(&written[1..written.len() - 1])?[..],
        written.starts_with('"'),
    ) {
        (units, true) => Ok((
            Constant::Text(
                units
                    .iter()
                    .map(|&unit| text::character(unit))
                    .collect::<String>()
                    .into(),
            ),
            Ty::STRING,
        )),
        (&[unit], _) => Ok((Constant::Integer(unit.into()), Ty::CHAR)),
        ([], _) => Err(("CS1011", "this character is empty".into())),
        _ => Err((
            "CS1012",
            "this is more than one character; a string stands in double quotes".into(),
        )),
    }
}

/// Passes a pair of braces, and reads only what can hide a brace.
fn body(scanner: &mut Scanner) -> Result<Option<Kind>, LexError> {
    let mut depth = 0;
    loop {
        scanner.bump_while(|c| !matches!(c, '{' | '}' | '"' | '\'' | '@' | '/'));
        let start = scanner.offset();
        token(scanner)?;
        match scanner.text_since(start) {
            "{" => depth += 1,
            "}" if depth == 1 => return Ok(Some(Kind::Body)),
            "}" => depth -= 1,
            "" => return Err(("CS1525", "this body is never closed".into())),
            _ => {}
        }
    }
}

fn token(scanner: &mut Scanner) -> Result<Option<Kind>, LexError> {
    let (start, Some(first)) = (scanner.offset(), scanner.peek()) else {
        return Ok(Some(Kind::End));
    };
    let continues_name =
        |c: char| c.is_alphanumeric() || c == '_' || ('\u{300}'..='\u{36f}').contains(&c);
    let kind = if scanner.eat("//") {
        scanner.bump_while(|c| !ends_line(c));
        return Ok(None);
    } else if scanner.eat("/*") {
        while !scanner.eat("*/") {
            scanner
                .bump()
                .ok_or(("CS1035", "this comment is never closed".into()))?;
        }
        return Ok(None);
    } else if first.is_alphabetic() || first == '_' {
        if is_keyword(scanner.bump_while(continues_name)) {
            Kind::Keyword
        } else {
            Kind::Identifier
        }
    } else if scanner
        .rest()
        .trim_start_matches('.')
        .starts_with(|c: char| c.is_ascii_digit())
        && !scanner.rest().starts_with("..")
    {
        skip_number(scanner);
        Kind::Literal
    } else if scanner.eat("@\"") {
        while scanner.eat("\"\"") || !scanner.eat("\"") {
            scanner.bump_while(|c| c != '"');
            scanner
                .peek()
                .ok_or(("CS1039", "this string is never closed".into()))?;
        }
        Kind::String
    } else if matches!(first, '"' | '\'') {
        scanner.bump();
        while scanner
            .peek()
            .filter(|&c| !ends_line(c))
            .and_then(|_| scanner.bump())
            .ok_or(("CS1010", "this literal is not closed on its line".into()))?
            != first
        {
            if scanner.text_since(start).ends_with('\\')
                && scanner.peek().is_some_and(|c| !ends_line(c))
            {
                scanner.bump();
            }
        }
        if first == '"' {
            Kind::String
        } else {
            Kind::Literal
        }
    } else if !matches!(first, '(' | ')' | '{' | '}' | '[' | ']')
        && SIGNS.iter().any(|sign| scanner.eat(sign))
    {
        Kind::Sign
    } else {
        scanner.bump();
        match first {
            '(' | '[' | '{' => Kind::Open,
            ')' | ']' | '}' => Kind::Close,
            '#' => {
                scanner.bump_while(|c| !ends_line(c));
                return Err(("CS1644", "preprocessor directives".into()));
            }
            '$' if scanner.peek() == Some('"') => {
                return Err(("CS1644", "interpolated strings".into()));
            }
            '@' if !scanner.bump_while(continues_name).is_empty() => {
                return Err(("CS1644", "verbatim identifiers".into()));
            }
            _ => return Err(("CS1056", format!("{} cannot stand here", name_of(first)))),
        }
    };
    if matches!(kind, Kind::Literal | Kind::String)
        && !matches!(
            scanner.text_since(start),
            "2147483648" | "9223372036854775808" | "9223372036854775808L"
        )
    {
        value(scanner.text_since(start))?;
    }
    Ok(Some(kind))
}

fn is_keyword(word: &str) -> bool {
    matches!(
        word,
        "abstract"
            | "as"
            | "base"
            | "break"
            | "case"
            | "class"
            | "const"
            | "continue"
            | "default"
            | "do"
            | "else"
            | "enum"
            | "for"
            | "foreach"
            | "if"
            | "in"
            | "is"
            | "new"
            | "out"
            | "override"
            | "params"
            | "private"
            | "protected"
            | "public"
            | "readonly"
            | "ref"
            | "return"
            | "static"
            | "switch"
            | "this"
            | "virtual"
            | "void"
            | "while"
            | "true"
            | "false"
            | "null"
    ) || Ty::predefined(word).is_some()
        || feature_of(word).is_some()
}

fn ends_line(character: char) -> bool {
    matches!(character, '\n' | '\r' | '\u{2028}' | '\u{2029}')
}

fn skip_number(scanner: &mut Scanner) {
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
    }
    scanner.bump_while(|c| "fdmluexFDMLUEX".contains(c));
}

fn number(written: &str) -> Result<(Constant, Ty), LexError> {
    let text = written.to_ascii_lowercase();
    let (text, base) = text
        .strip_prefix("0x")
        .map_or((&*text, 10), |digits| (digits, 16));
    let digits = text.trim_end_matches(|c: char| !c.is_digit(base));
    let too_large = |ty: &str| ("CS0594", format!("this is out of the range of {ty}"));
    match (
        &text[digits.len()..],
        base == 10 && digits.contains(['.', 'e']),
    ) {
        ("f", _) => digits
            .parse::<f32>()
            .ok()
            .filter(|float| float.is_finite())
            .map(|float| (Constant::Real(float.into()), Ty::FLOAT))
            .ok_or(too_large("float")),
        ("d", _) | ("", true) => digits
            .parse::<f64>()
            .ok()
            .filter(|float| float.is_finite())
            .map(|float| (Constant::Real(float), Ty::DOUBLE))
            .ok_or(too_large("double")),
        ("m", _) if base == 10 => Decimal::parse(digits)
            .map(|decimal| (Constant::Decimal(decimal), Ty::DECIMAL))
            .ok_or(too_large("decimal")),
        (suffix @ ("" | "l"), false) if !digits.is_empty() => {
            let integer = u64::from_str_radix(digits, base)
                .map_err(|_| ("CS1021", "this integer is too large".into()))?;
            let integer = i64::try_from(integer)
                .map_err(|_| ("CS1644", "the type ulong, which this number needs".into()))?;
            Ok((
                Constant::Integer(integer),
                if suffix.is_empty() && i32::try_from(integer).is_ok() {
                    Ty::INT
                } else {
                    Ty::LONG
                },
            ))
        }
        ("u" | "ul" | "lu", false) => Err(("CS1644", "the types uint and ulong".into())),
        ("e", _) => Err(("CS0589", "this exponent has no digits".into())),
        (_, true) => Err((
            "CS1525",
            "a real number can only end with `f`, `d` or `m`".into(),
        )),
        _ => Err(("CS1013", "this is no number".into())),
    }
}

fn unescape(inside: &str) -> Result<Vec<u16>, LexError> {
    let mut scanner = Scanner::new(SourceId::default(), inside);
    let mut units = Vec::new();
    loop {
        units.extend(scanner.bump_while(|c| c != '\\').encode_utf16());
        let Some(letter) = scanner.bump().and_then(|_| scanner.bump()) else {
            return Ok(units);
        };
        let unknown = || {
            (
                "CS1009",
                format!("a backslash before {} is no escape", name_of(letter)),
            )
        };
        let mut hexadecimal = |least: usize, most: usize| {
            let count = scanner
                .rest()
                .bytes()
                .take(most)
                .take_while(u8::is_ascii_hexdigit)
                .count();
            let digits = &scanner.rest()[..count];
            u32::from_str_radix(digits, 16)
                .ok()
                .filter(|_| count >= least && scanner.eat(digits))
                .ok_or_else(unknown)
        };
        match letter {
            'x' => units.push(hexadecimal(1, 4)? as u16),
            'u' => units.push(hexadecimal(4, 4)? as u16),
            'U' => units.extend_from_slice(
                char::from_u32(hexadecimal(8, 8)?)
                    .ok_or_else(unknown)?
                    .encode_utf16(&mut [0; 2]),
            ),
            _ => units.push(
                b"'\"\\\0\x07\x08\x0c\n\r\t\x0b"
                    ["'\"\\0abfnrtv".find(letter).ok_or_else(unknown)?]
                .into(),
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_outline_ends_each_body_at_its_own_brace() {
        let body = "{ if (a / b) { c('}', \"\\\"}\", @\"\\\"); } /* } */ // }\n}";
        let text = format!("int[] a = {{ 1 }}; void F() {body} int b;");
        let mut findings = Findings::default();
        let tokens = outline(SourceId::default(), &text, &mut findings);
        let bodies = tokens.iter().filter(|token| token.kind == Kind::Body);
        let bodies = Vec::from_iter(bodies.map(|token| &text[token.span.range()]));
        assert_eq!(bodies, [body]);
        assert!(findings.is_empty());
    }
}
