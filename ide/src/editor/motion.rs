//! Moving the cursor.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use super::{Document, Selection, Text};

/// A way to move the cursor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Left,
    Right,
    WordLeft,
    WordRight,
    /// By so many lines.
    Up(usize),
    Down(usize),
    /// To the end of the indentation, and from there to the line's very start.
    LineStart,
    LineEnd,
    Start,
    End,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Blank,
    Word,
    Punctuation,
}

impl Document {
    /// Moves the cursor; with `extend`, the selection's other end stays.
    pub fn move_cursor(&mut self, motion: Motion, extend: bool) {
        let selection = self.selection();
        let vertical = matches!(motion, Motion::Up(_) | Motion::Down(_));
        let goal = vertical.then(|| self.goal_column());
        let cursor = match motion {
            Motion::Left if !extend && !selection.is_empty() => selection.range().start,
            Motion::Right if !extend && !selection.is_empty() => selection.range().end,
            _ => self.destination(motion),
        };
        let anchor = if extend { selection.anchor } else { cursor };
        self.select(Selection { anchor, cursor });
        self.goal_column = goal;
    }

    /// Selects the word, or the run of blanks or of punctuation, at `offset`.
    pub fn select_word(&mut self, offset: usize) {
        let offset = self.text().snap(offset);
        let word = runs(self.text(), offset)
            .take_while(|(range, _)| range.start <= offset)
            .last();
        self.select(word.map_or(offset..offset, |(range, _)| range).into());
    }

    /// Selects a line with its line end.
    pub fn select_line(&mut self, line: usize) {
        self.select((self.text().line_start(line)..self.text().line_start(line + 1)).into());
    }

    pub(super) fn destination(&self, motion: Motion) -> usize {
        let (text, cursor) = (self.text(), self.cursor());
        let line = text.line_of(cursor);
        let Range { start, end } = text.line_range(line);
        let words = || {
            runs(text, cursor)
                .filter(|run| run.1 != Class::Blank)
                .map(|run| run.0)
        };
        match motion {
            Motion::Left => text.previous_grapheme(cursor),
            Motion::Right => text.next_grapheme(cursor),
            Motion::WordLeft if cursor == start => text.previous_grapheme(cursor),
            Motion::WordRight if cursor == end => text.next_grapheme(cursor),
            Motion::WordLeft => words()
                .map(|word| word.start)
                .take_while(|&at| at < cursor)
                .last()
                .unwrap_or(start),
            Motion::WordRight => words()
                .map(|word| word.end)
                .find(|&at| at > cursor)
                .unwrap_or(end),
            Motion::Up(_) if line == 0 => 0,
            Motion::Down(_) if line + 1 == text.line_count() => text.len(),
            Motion::Up(lines) => text.offset_at(line.saturating_sub(lines), self.goal_column()),
            Motion::Down(lines) => text.offset_at(line + lines, self.goal_column()),
            Motion::LineStart => Some(text.snap(text.indentation(line).end))
                .filter(|&at| at != cursor)
                .unwrap_or(start),
            Motion::LineEnd => end,
            Motion::Start => 0,
            Motion::End => text.len(),
        }
    }

    fn goal_column(&self) -> usize {
        self.goal_column
            .unwrap_or_else(|| self.text().column_of(self.cursor()))
    }
}

/// The runs of like graphemes on the line that holds `offset`.
fn runs(text: &Text, offset: usize) -> impl Iterator<Item = (Range<usize>, Class)> {
    let line = text.line_of(offset);
    let start = text.line_start(line);
    let mut runs: Vec<(Range<usize>, Class)> = Vec::new();
    for (at, grapheme) in text.line(line).grapheme_indices(true) {
        let class = if grapheme.starts_with(char::is_whitespace) {
            Class::Blank
        } else if grapheme.starts_with(|first: char| first.is_alphanumeric() || first == '_') {
            Class::Word
        } else {
            Class::Punctuation
        };
        let range = start + at..start + at + grapheme.len();
        match runs.last_mut() {
            Some((run, kind)) if *kind == class => run.end = range.end,
            _ => runs.push((range, class)),
        }
    }
    runs.into_iter()
}
