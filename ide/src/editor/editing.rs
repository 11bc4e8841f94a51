//! The edits that keys make: typing, deleting, pasting and indenting.

use std::ops::Range;

use super::brackets::closer;
use super::history::EditKind;
use super::transaction::Transaction;
use super::{Document, Motion};

/// How many lines are looked at to learn a text's habits.
const SAMPLE: usize = 500;

impl Document {
    /// Types a character. A closing bracket that starts a line lines up with its partner's line.
    pub fn type_character(&mut self, character: char) {
        let (text, mut range) = (self.text(), self.selection().range());
        let mut typed = character.to_string();
        let indentation = text.indentation(text.line_of(range.start));
        if range.start == indentation.end
            && self.is_code(range.start)
            && let Ok(byte) = u8::try_from(character)
            && let Some(open) = self.unclosed_before(range.start, byte)
        {
            typed.insert_str(0, &text.slice(text.indentation(text.line_of(open))));
            range.start = indentation.start;
        }
        let kind = if character.is_whitespace() {
            EditKind::TypingBlank
        } else {
            EditKind::Typing
        };
        self.replace(range, typed, kind);
    }

    /// Breaks the line and indents the new one: like the old, and deeper after an open bracket.
    pub fn new_line(&mut self) {
        let (text, mut range) = (self.text(), self.selection().range());
        let leading = text.indentation(text.line_of(range.start));
        let line_end = self.line_end().as_str();
        if range.start <= leading.end && range.is_empty() {
            // The line moves down whole, and no blanks are left behind on the one above.
            let cursor = range.start + line_end.len();
            let transaction =
                Transaction::new(text, [(leading.start..leading.start, line_end.to_owned())]);
            return self.edit(transaction, EditKind::Other, Some(cursor));
        }
        let outer = format!(
            "{line_end}{}",
            text.slice(leading.start..leading.end.min(range.start))
        );
        while text.byte(range.end) == Some(b' ') && text.next_grapheme(range.end) == range.end + 1 {
            range.end += 1;
        }
        let open = self.left_open(leading.start, range.start);
        let mut inserted = outer.clone();
        if open.is_some() {
            inserted += &self.indent_unit();
        }
        let cursor = range.start + inserted.len();
        if open.is_some() && open.and_then(closer) == text.byte(range.end) {
            inserted += &outer;
        }
        self.edit(
            Transaction::new(text, [(range, inserted)]),
            EditKind::Other,
            Some(cursor),
        );
    }

    /// Puts `pasted` in place of the selection, as one step and with this text's line ends.
    pub fn paste(&mut self, pasted: &str) {
        let lines = pasted.replace("\r\n", "\n").replace('\r', "\n");
        let pasted = lines.replace('\n', self.line_end().as_str());
        self.replace(self.selection().range(), pasted, EditKind::Other);
    }

    /// Replaces ranges, which are in order, as one step. Without a `cursor`, the selection follows the text.
    pub fn rewrite(
        &mut self,
        edits: impl IntoIterator<Item = (Range<usize>, String)>,
        cursor: Option<usize>,
    ) {
        self.edit(
            Transaction::new(self.text(), edits),
            EditKind::Other,
            cursor,
        );
    }

    /// Deletes the selection or, without one, what `motion` would pass over.
    pub fn delete(&mut self, motion: Motion) {
        if !self.selection().is_empty() {
            return self.replace(self.selection().range(), String::new(), EditKind::Other);
        }
        let (cursor, other) = (self.cursor(), self.destination(motion));
        self.replace(
            cursor.min(other)..cursor.max(other),
            String::new(),
            EditKind::Deleting,
        );
    }

    /// Indents the selected lines or, without a selection, types one level of indentation.
    pub fn indent(&mut self) {
        let (text, unit) = (self.text(), self.indent_unit());
        if self.selection().is_empty() {
            let to_next_stop = unit[text.column_of(self.cursor()) % unit.len()..].to_owned();
            return self.replace(
                self.selection().range(),
                to_next_stop,
                EditKind::TypingBlank,
            );
        }
        self.indent_lines();
    }

    /// Indents the selected lines, or the cursor's.
    pub fn indent_lines(&mut self) {
        let (text, unit) = (self.text(), self.indent_unit());
        let lines = self.selected_lines().map(|line| text.line_range(line));
        let changes = lines
            .filter(|line| !line.is_empty())
            .map(|line| (line.start..line.start, unit.clone()));
        self.edit(Transaction::new(text, changes), EditKind::Other, None);
    }

    /// Takes one level of indentation from the selected lines, or from the cursor's.
    pub fn outdent(&mut self) {
        let (text, unit) = (self.text(), self.indent_unit());
        let changes = self.selected_lines().map(|line| {
            let Range { start, end } = text.indentation(line);
            let level = if text.byte(start) == Some(b'\t') {
                1
            } else {
                unit.len()
            };
            (start..end.min(start + level), String::new())
        });
        self.edit(Transaction::new(text, changes), EditKind::Other, None);
    }

    fn replace(&mut self, range: Range<usize>, inserted: String, kind: EditKind) {
        let cursor = range.start + inserted.len();
        self.edit(
            Transaction::new(self.text(), [(range, inserted)]),
            kind,
            Some(cursor),
        );
    }

    /// A selection that ends at a line's start does not include that line.
    pub(super) fn selected_lines(&self) -> Range<usize> {
        let Range { start, end } = self.selection().range();
        self.text().line_of(start)..self.text().line_of(end.saturating_sub(1).max(start)) + 1
    }

    /// One level of indentation: the step that the text takes most often, or else two spaces.
    fn indent_unit(&self) -> String {
        const UNITS: [&str; 5] = ["\t", "        ", "   ", "    ", "  "];
        let text = self.text();
        let mut votes = [0; UNITS.len()];
        let mut outer = text.slice(0..0);
        for line in
            (0..text.line_count().min(SAMPLE)).filter(|&line| !text.line_range(line).is_empty())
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
        winner.map_or_else(String::new, |(unit, _)| unit.to_owned())
    }
}
