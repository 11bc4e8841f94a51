//! Finds text, and works out what replaces it.

use std::ops::Range;
use std::sync::LazyLock;

use regex::{Regex, RegexBuilder};

use super::document::LineEnd;

/// What is sought, as the user has put it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Query {
    pub sought: String,
    pub is_regex: bool,
    /// Without this, letter case matters only if what is sought has a capital.
    pub matches_case: bool,
    pub wants_words: bool,
}

/// A query that is ready for use.
pub struct Pattern {
    regex: Regex,
    is_regex: bool,
}

impl Query {
    /// `None` if nothing is sought. The error says what is wrong with a regular expression.
    pub fn compile(&self) -> Result<Option<Pattern>, String> {
        if self.sought.is_empty() {
            return Ok(None);
        }
        let (source, has_capital) = if self.is_regex {
            for_any_line_end(&self.sought)
        } else {
            (
                regex::escape(&self.sought),
                self.sought.contains(char::is_uppercase),
            )
        };
        let build = |source: &str| {
            let mut builder = RegexBuilder::new(source);
            builder
                .multi_line(true)
                .crlf(true)
                .case_insensitive(!self.matches_case && !has_capital);
            builder.build().map_err(|error| {
                // The lines before the last draw the pattern.
                let message = error.to_string();
                let last = message.lines().last().unwrap_or_default();
                last.trim_start_matches("error: ").to_owned()
            })
        };
        let mut regex = build(&source)?;
        if self.wants_words {
            regex = build(&format!(r"\b{{start-half}}(?:{source})\b{{end-half}}"))?;
        }
        Ok(Some(Pattern {
            regex,
            is_regex: self.is_regex,
        }))
    }
}

impl Pattern {
    /// Every match that holds some text, in order.
    pub fn find_all(&self, text: &str) -> Vec<Range<usize>> {
        let found = self.regex.find_iter(text).filter(|found| !found.is_empty());
        found.map(|found| found.range()).collect()
    }

    /// Every match, with what `replacement` makes of it. After a regular expression, that may
    /// hold `$1`, `${name}`, `$$`, `\n`, `\t` and `\\`.
    pub fn replacements<'a>(
        &'a self,
        text: &'a str,
        replacement: &str,
    ) -> impl Iterator<Item = (Range<usize>, String)> + use<'a> {
        let template = if self.is_regex {
            template(replacement, LineEnd::commonest_in(text))
        } else {
            replacement.replace('$', "$$")
        };
        self.regex.captures_iter(text).map(move |groups| {
            let mut new = String::new();
            groups.expand(&template, &mut new);
            (groups.get_match().range(), new)
        })
    }
}

/// A regular expression whose `\n` also stands for CRLF, and whether it has a capital letter.
fn for_any_line_end(source: &str) -> (String, bool) {
    let mut adapted = String::new();
    let mut has_capital = false;
    let mut classes = 0_usize;
    let mut characters = source.chars();
    while let Some(character) = characters.next() {
        match character {
            '\\' => {
                match characters.next() {
                    Some('n') if classes == 0 => adapted += r"(?:\r?\n)",
                    Some('n') => adapted += r"\r\n",
                    escaped => adapted.extend(['\\'].into_iter().chain(escaped)),
                }
                continue;
            }
            '[' => classes += 1,
            ']' => classes = classes.saturating_sub(1),
            _ => has_capital |= character.is_uppercase(),
        }
        adapted.push(character);
    }
    (adapted, has_capital)
}

/// A replacement as the regex crate expands it. There `$1st` would be a group called `1st`.
fn template(replacement: &str, line_end: LineEnd) -> String {
    static SPECIAL: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"\\[nt\\]|\$\$|\$([0-9]+)").expect("it is valid"));
    let expand = |found: &regex::Captures| match &found[0] {
        r"\n" => line_end.as_str().into(),
        r"\t" => "\t".into(),
        r"\\" => r"\".into(),
        "$$" => "$$".into(),
        _ => format!("${{{}}}", &found[1]),
    };
    SPECIAL.replace_all(replacement, expand).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn query(sought: &str, is_regex: bool) -> Query {
        Query {
            sought: sought.into(),
            is_regex,
            ..Query::default()
        }
    }

    fn replaced(query: Query, replacement: &str, text: &str) -> String {
        let pattern = query.compile().unwrap().unwrap();
        let edits: Vec<_> = pattern.replacements(text, replacement).collect();
        let mut text = text.to_owned();
        for (range, new) in edits.into_iter().rev() {
            text.replace_range(range, &new);
        }
        text
    }

    #[test]
    fn plain_text_is_taken_as_it_is_and_case_matters_on_request() {
        let text = "Žal žal žaly a.";
        assert_eq!(replaced(query("žal", false), "$1", text), "$1 $1 $1y a.");
        assert_eq!(
            replaced(query("Žal", false), r"\n", text),
            r"\n žal žaly a."
        );
        assert_eq!(replaced(query("a.", false), "", text), "Žal žal žaly ");
        let strict = Query {
            matches_case: true,
            wants_words: true,
            ..query("žal", false)
        };
        assert_eq!(replaced(strict, "x", text), "Žal x žaly a.");
        assert!(query("", false).compile().unwrap().is_none());
    }

    #[test]
    fn regular_expressions_have_groups_and_keep_line_ends_whole() {
        assert_eq!(
            replaced(query(r"(\S)=(?<v>\d)", true), "${v}$1st$$", "A=1"),
            "1Ast$"
        );
        assert_eq!(
            replaced(query(r"a\nb.*$", true), r"c\nd", "a\r\nb!\r\n"),
            "c\r\nd\r\n"
        );
        assert_eq!(replaced(query(r"[^\n]+", true), "x", "a\r\nb"), "x\r\nx");
        assert_eq!(replaced(query("^", true), "> ", "a\r\nb"), "> a\r\n> b");
        assert_eq!(query("(a", true).compile().err().unwrap(), "unclosed group");
    }
}
