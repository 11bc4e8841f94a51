//! Regular expressions, with Java's rules for splitting and for replacements.

use std::cell::RefCell;
use std::rc::Rc;

use fancy_regex::Regex;
use solide_vm::Trap;

use crate::fault::Cause;

pub fn split<'a>(text: &'a str, pattern: &str) -> Result<Vec<&'a str>, Trap> {
    let mut pieces = Vec::new();
    let mut start = 0;
    for found in compiled(pattern)?.find_iter(text) {
        let found = found.map_err(failed)?;
        // An empty match at the start makes no empty piece.
        if found.end() > 0 {
            pieces.push(&text[start..found.start()]);
            start = found.end();
        }
    }
    pieces.push(&text[start..]);
    while start > 0 && pieces.pop_if(|piece| piece.is_empty()).is_some() {}
    Ok(pieces)
}

/// Replaces the matches of a pattern. `reserve` says whether a text of a size may be made.
pub fn replace(
    text: &str,
    pattern: &str,
    replacement: &str,
    reserve: impl Fn(usize) -> Result<(), Trap>,
) -> Result<String, Trap> {
    let mut result = String::new();
    let mut start = 0;
    for groups in compiled(pattern)?.captures_iter(text) {
        let groups = groups.map_err(failed)?;
        let whole = groups.get(0).map_or(start..start, |whole| whole.range());
        result.push_str(&text[start..whole.start.max(start)]);
        start = whole.end.max(start);
        let mut rest = replacement;
        while let Some(at) = rest.find(['\\', '$']) {
            result.push_str(&rest[..at]);
            let after = &rest[at + 1..];
            let (part, length) = match (&rest[at..=at], after.chars().next()) {
                ("\\", Some(escaped)) => {
                    Some((Some(&after[..escaped.len_utf8()]), escaped.len_utf8()))
                }
                (_, Some('{')) => after
                    .find('}')
                    .and_then(|end| Some((Some(groups.name(&after[1..end])?.as_str()), end + 1))),
                // A number has as many digits as still name a group.
                _ => (1..=4).rev().find_map(|digits| {
                    let number = after
                        .get(..digits)
                        .filter(|digits| !digits.starts_with('+'))?
                        .parse()
                        .ok()
                        .filter(|&number| number < groups.len())?;
                    Some((groups.get(number).map(|group| group.as_str()), digits))
                }),
            }
            .ok_or_else(|| {
                Cause::Regex.trap(
                    "in the replacement, `$` must name a group and `\\` must precede a character",
                )
            })?;
            result.push_str(part.unwrap_or_default());
            reserve(result.len())?;
            rest = &after[length..];
        }
        result.push_str(rest);
        reserve(result.len())?;
    }
    Ok(result + &text[start..])
}

fn failed(error: fancy_regex::Error) -> Trap {
    Cause::Regex.trap(format!(
        "the regular expression cannot be used: {:.200}",
        error.to_string()
    ))
}

fn compiled(pattern: &str) -> Result<Rc<Regex>, Trap> {
    const MAX_CACHED: usize = 16;
    thread_local!(static RECENT: RefCell<Vec<(String, Rc<Regex>)>> = const { RefCell::new(Vec::new()) });
    RECENT.with_borrow_mut(|recent| {
        if let Some((_, regex)) = recent.iter().find(|(known, _)| known == pattern) {
            return Ok(regex.clone());
        }
        let regex = Rc::new(Regex::new(&translated(pattern)).map_err(failed)?);
        recent.truncate(MAX_CACHED);
        recent.insert(0, (pattern.into(), regex.clone()));
        Ok(regex)
    })
}

/// Rewrites what only Java has or means so: quoting, and classes that are of ASCII alone.
fn translated(pattern: &str) -> String {
    const CLASSES: [(&str, &str); 15] = [
        ("d", "[0-9]"),
        ("D", "[^0-9]"),
        ("w", "[0-9A-Za-z_]"),
        ("W", "[^0-9A-Za-z_]"),
        ("s", "[[:space:]]"),
        ("S", "[^[:space:]]"),
        ("<", "<"),
        (">", ">"),
        ("p{Alpha}", "[A-Za-z]"),
        ("p{Digit}", "[0-9]"),
        ("p{Alnum}", "[0-9A-Za-z]"),
        ("p{Upper}", "[A-Z]"),
        ("p{Lower}", "[a-z]"),
        ("p{Punct}", "[[:punct:]]"),
        ("p{Space}", "[[:space:]]"),
    ];
    let mut result = String::new();
    let mut rest = pattern;
    while let Some((before, after)) = rest.split_once('\\') {
        result.push_str(before);
        if let Some(quoted) = after.strip_prefix('Q') {
            let (literal, following) = quoted.split_once("\\E").unwrap_or((quoted, ""));
            result.push_str(&fancy_regex::escape(literal));
            rest = following;
        } else if let Some((name, class)) = CLASSES.iter().find(|(name, _)| after.starts_with(name))
        {
            result.push_str(class);
            rest = &after[name.len()..];
        } else {
            let (escaped, following) = after.split_at(after.ceil_char_boundary(1));
            result.extend(["\\", escaped]);
            rest = following;
        }
    }
    result + rest
}
