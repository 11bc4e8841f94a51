//! How far a line is to be indented.

use std::cell::OnceCell;
use std::ops::Range;

use solide_grammar::{Grammar, LiteralEnd};

use super::brackets::{self, closer, opener};
use super::{Document, Text, View};

/// How many lines are looked at to learn a text's habits.
const SAMPLE: usize = 500;

/// One level of indentation: the step that the text takes most often, or else two spaces.
pub fn unit(text: &Text) -> &'static str {
    const UNITS: [&str; 5] = ["\t", "        ", "   ", "    ", "  "];
    let mut votes = [0; UNITS.len()];
    let mut outer = text.slice(0..0);
    for line in (0..text.line_count().min(SAMPLE)).filter(|&line| !text.line_range(line).is_empty())
    {
        let inner = text.slice(text.indentation(line));
        if let Some(unit) = UNITS
            .iter()
            .position(|&unit| inner.strip_prefix(&*outer) == Some(unit))
        {
            votes[unit] += 1;
        }
        outer = inner;
    }
    let winner = UNITS.into_iter().zip(votes).max_by_key(|&(_, votes)| votes);
    winner.map_or("  ", |(unit, _)| unit)
}

/// The indentation of the line that holds `offset`.
pub fn of_line_at(text: &Text, offset: usize) -> String {
    text.slice(text.indentation(text.line_of(offset))).into()
}

/// Whether a closing bracket at `cursor` would start its line, alone or as the `|)` that ends a
/// list of slots.
pub fn is_place_of_closer(text: &Text, cursor: usize) -> bool {
    let start = text.indentation(text.line_of(cursor)).end;
    cursor <= start || cursor == start + 1 && text.byte(start) == Some(b'|')
}

/// Works out the indentation that one key calls for, at any number of cursors.
pub struct Indenter {
    /// How many bytes are searched at each cursor.
    reach: usize,
    unit: OnceCell<&'static str>,
}

impl Indenter {
    pub fn new(view: &View) -> Self {
        Self {
            reach: view.reach(),
            unit: OnceCell::new(),
        }
    }

    /// The indentation of the line that follows a line break in place of `range`, where the line
    /// leaves no bracket open.
    ///
    /// It is one level deeper in the continuation of a keyword send. After the end of such a send,
    /// it is that of the send's first line again.
    pub fn after_break(&self, document: &Document, range: Range<usize>) -> String {
        let text = document.text();
        let leading = text.indentation(text.line_of(range.start));
        let own = text
            .slice(leading.start..leading.end.min(range.start))
            .into_owned();
        if let Some(statement) = Statement::before(document, range.start, self.reach) {
            if !statement.is_send && !starts_with_keyword(text, range.end, self.reach) {
                return own;
            }
            // A continuation that the user has lined up further to the right is followed.
            let usual = self.under(text, statement.start);
            return if own.len() > usual.len() { own } else { usual };
        }
        let last = code_before(
            document,
            range.start,
            self.reach.min(range.start - leading.start),
        )
        .next();
        let period = last.filter(|&(_, byte)| byte == b'.');
        match period.and_then(|(period, _)| Statement::before(document, period, self.reach)) {
            Some(ended) if ended.starts_its_line(text) => of_line_at(text, ended.start),
            _ => own,
        }
    }

    /// The indentation of a line on which typing `typed` at `cursor` completes the first token, if
    /// that calls for another: a closing bracket lines up with its partner's line, and a keyword
    /// that continues a send is indented under it.
    pub fn after_typing(&self, document: &Document, cursor: usize, typed: u8) -> Option<String> {
        if typed != b':' && opener(typed).is_none() || !document.takes_code_at(cursor) {
            return None;
        }
        let text = document.text();
        let indentation = text.indentation(text.line_of(cursor));
        if typed != b':' {
            if cursor < indentation.end || !is_place_of_closer(text, cursor) {
                return None;
            }
            return Some(of_line_at(
                text,
                brackets::unclosed_before(document, cursor, typed, self.reach)?,
            ));
        }
        let word = word_before(text, cursor, self.reach).filter(|&word| word == indentation.end)?;
        let statement = Statement::before(document, word, self.reach)?;
        (indentation.len() <= of_line_at(text, statement.start).len())
            .then(|| self.under(text, statement.start))
    }

    /// One level more than the indentation of the line that holds `offset`.
    pub fn under(&self, text: &Text, offset: usize) -> String {
        of_line_at(text, offset) + self.unit.get_or_init(|| unit(text))
    }
}

/// The unfinished statement before a place, in a language with keyword sends.
struct Statement {
    start: usize,
    /// Whether it has a keyword or an assignment so far, outside brackets.
    is_send: bool,
}

impl Statement {
    /// `None` if no statement is unfinished at `cursor`, or its start is not within `reach` bytes.
    fn before(document: &Document, cursor: usize, reach: usize) -> Option<Self> {
        let is_in_line_comment = || {
            document
                .literal_around(cursor)
                .is_some_and(|literal| literal.kind.end == LiteralEnd::Line)
        };
        if !document.grammar().is_some_and(Grammar::has_keyword_sends)
            || !document.takes_code_at(cursor) && !is_in_line_comment()
        {
            return None;
        }
        let text = document.text();
        let mut start = None;
        let mut is_start_known = cursor <= reach;
        let mut is_send = false;
        let mut depth = 0;
        for (offset, byte) in code_before(document, cursor, reach) {
            match byte {
                // Between braces stand the methods of a class, not statements.
                b'{' | b'}' => return None,
                _ if opener(byte).is_some() => depth += 1,
                _ if closer(byte).is_some() && depth > 0 => depth -= 1,
                _ if depth > 0 => {}
                b'.' if is_decimal_point(text, offset) => {}
                b'.' | b'|' | b'(' | b'[' => {
                    is_start_known = true;
                    break;
                }
                b':' if !is_send => {
                    is_send = text.has_at(offset, ":=") || word_before(text, offset, 1).is_some()
                }
                _ => {}
            }
            start = Some(offset);
        }
        // The colon in `class Square: Shape` ends no keyword.
        let start = start.filter(|&start| is_start_known && !text.has_at(start, "class "))?;
        Some(Self { start, is_send })
    }

    fn starts_its_line(&self, text: &Text) -> bool {
        text.indentation(text.line_of(self.start)).end == self.start
    }
}

/// Those of the `reach` bytes before `offset` that are neither blank nor in comments, the nearest
/// first. Each byte of a string is given as a quote.
fn code_before(
    document: &Document,
    offset: usize,
    reach: usize,
) -> impl Iterator<Item = (usize, u8)> {
    let bytes = document.text().bytes_before(offset).take(reach);
    bytes
        .filter(|(_, byte)| !byte.is_ascii_whitespace())
        .filter_map(|(offset, byte)| match document.literal_holding(offset) {
            Some(literal) if literal.kind.is_comment => None,
            Some(_) => Some((offset, b'\'')),
            None => document.is_code(offset).then_some((offset, byte)),
        })
}

/// Where the word that ends at `offset` starts, or as much of it as `reach` bytes hold.
fn word_before(text: &Text, offset: usize, reach: usize) -> Option<usize> {
    let word = text
        .bytes_before(offset)
        .take(reach)
        .take_while(|&(_, byte)| is_word(byte));
    word.last().map(|(start, _)| start)
}

fn is_decimal_point(text: &Text, offset: usize) -> bool {
    let is_digit = |offset| text.byte(offset).is_some_and(|byte| byte.is_ascii_digit());
    is_digit(offset + 1) && offset > 0 && is_digit(offset - 1)
}

fn starts_with_keyword(text: &Text, offset: usize, reach: usize) -> bool {
    let end = text.find_byte(offset..offset + reach, |byte| !is_word(byte));
    end.is_some_and(|end| end > offset && text.has_at(end, ":") && !text.has_at(end, ":="))
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}
