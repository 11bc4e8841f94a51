//! Edits that mend a mistake.

use std::ops::Range;

use crate::{Diagnostic, Sources};

/// What an editor can do about a [`Diagnostic`], in that diagnostic's source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// What the fix does, as a command.
    pub title: String,
    /// The replacements, in the order of the text. They do not overlap.
    pub edits: Vec<Edit>,
}

/// One replacement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// The bytes to remove.
    pub range: Range<usize>,
    /// The text to insert in place of the removed bytes.
    pub text: String,
}

impl Fix {
    /// Inserts a sign at an offset.
    pub fn insertion(offset: u32, sign: &str) -> Self {
        let range = offset as usize..offset as usize;
        Self {
            title: format!("Insert `{}`", sign.trim()),
            edits: vec![Edit {
                range,
                text: sign.into(),
            }],
        }
    }

    /// Replaces the name in `range` with `name`.
    pub fn respelling(range: Range<usize>, name: &str) -> Self {
        Self {
            title: format!("Change to `{name}`"),
            edits: vec![Edit {
                range,
                text: name.into(),
            }],
        }
    }
}

/// The typographic forms of `'` and of `"`.
const CURLY: [&[char]; 2] = [&['‘', '’', '‚', '´'], &['“', '”', '„']];

/// Gives the mistakes that lie at typographic quotes one fix, which straightens all such pairs in
/// their source. `plain` is what the language has for single and for double ones.
///
/// Quotes within strings and comments cause no mistake, and so stay as they are.
pub fn straighten_quotes(diagnostics: &mut [Diagnostic], sources: &Sources, plain: [char; 2]) {
    for of_source in diagnostics.chunk_by_mut(|a, b| a.span.source == b.span.source) {
        let text = sources[of_source[0].span.source].text();
        let mut edits = Vec::new();
        let mut mended = Vec::new();
        let mut done = 0;
        for diagnostic in of_source {
            let range = diagnostic.span.range();
            if range.start >= done {
                let Some((quotes, end)) = pair(text, range, plain) else {
                    continue;
                };
                edits.extend(quotes);
                done = end;
            }
            mended.push(diagnostic);
        }
        for diagnostic in mended {
            diagnostic.fix = Some(Box::new(Fix {
                title: "Replace typographic quotes with plain ones".into(),
                edits: edits.clone(),
            }));
        }
    }
}

/// The edits for a pair of quotes that opens where a mistake does, and where the pair ends.
fn pair(text: &str, mistake: Range<usize>, plain: [char; 2]) -> Option<(Vec<Edit>, usize)> {
    let first = text.get(mistake.clone())?.chars().next()?;
    let sort = (0..2).rfind(|&sort| CURLY[sort].contains(&first) || plain[sort] == first)?;
    let curly = CURLY[sort];
    let plain = plain[sort];
    // A plain quote is at fault only as the start of a literal that nothing closes.
    let limit = if first == plain {
        mistake.end
    } else {
        text.len()
    };
    let inside = mistake.start + first.len_utf8();
    if first == plain && text[inside..limit].ends_with(plain) {
        return None;
    }
    let is_apostrophe = |at: usize, quote: char| {
        sort == 0 && text[at + quote.len_utf8()..].starts_with(char::is_alphabetic)
    };
    let closing = (text[inside..limit].char_indices())
        .map(|(at, c)| (inside + at, c))
        .find(|&(at, c)| c == plain || (curly.contains(&c) && !is_apostrophe(at, c)));
    let quotes = std::iter::once((mistake.start, first)).chain(closing);
    let edits = Vec::from_iter(quotes.filter(|&(_, c)| c != plain).map(|(at, c)| Edit {
        range: at..at + c.len_utf8(),
        text: plain.into(),
    }));
    let end = closing.map_or(inside, |(at, c)| at + c.len_utf8());
    (!edits.is_empty()).then_some((edits, end))
}
