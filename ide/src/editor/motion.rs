//! Moving the cursors.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use super::rows::Rows;
use super::{Document, Selection, Text, View};

/// How many bytes on either side of a cursor are read first, to find the words around it.
const NEAR: usize = 32;
/// How many bytes are read if [`NEAR`] is too few. A longer word counts as several.
const FAR: usize = 1 << 10;

/// A way to move a cursor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Left,
    Right,
    WordLeft,
    WordRight,
    /// By so many rows of the screen.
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

/// Moves every cursor; with `extend`, each selection's other end stays. Folds are passed over.
pub fn move_cursors(document: &Document, view: &mut View, motion: Motion, extend: bool) {
    let text = document.text();
    let rows = view.rows(document);
    let selections = view.selections().map(|selection| {
        let moved = match motion {
            Motion::Left if !extend && !selection.is_empty() => {
                Selection::at(selection.range().start)
            }
            Motion::Right if !extend && !selection.is_empty() => {
                Selection::at(selection.range().end)
            }
            Motion::Up(count) => across_rows(&rows, selection, -(count as isize)),
            Motion::Down(count) => across_rows(&rows, selection, count as isize),
            _ => {
                let offset = along_text(text, selection.cursor, motion);
                Selection::at(match view.folds().hiding(offset) {
                    Some(fold) if offset < selection.cursor => fold.start,
                    Some(fold) if fold.end == text.len() && motion != Motion::End => fold.start,
                    Some(fold) => text.next_grapheme(fold.end),
                    None => offset,
                })
            }
        };
        Selection {
            anchor: if extend {
                selection.anchor
            } else {
                moved.cursor
            },
            ..moved
        }
    });
    view.select(document, selections);
}

/// The word, or the run of blanks or of punctuation, at `offset`.
pub fn word_at(text: &Text, offset: usize) -> Range<usize> {
    let offset = text.snap(offset);
    let word = runs(text, offset)
        .take_while(|(range, _)| range.start <= offset)
        .last();
    word.map_or(offset..offset, |(range, _)| range)
}

/// The name that `cursor` is in or next to.
pub(super) fn name_at(text: &Text, cursor: usize) -> Option<Range<usize>> {
    let mut names = runs(text, cursor)
        .filter(|(_, class)| *class == Class::Word)
        .map(|(range, _)| range);
    names.find(|name| name.start <= cursor && cursor <= name.end)
}

pub(super) fn is_in_names(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// A cursor so many rows further down, in the column that the selection aims for. Beyond the first
/// or the last row lies that end of the text.
pub(super) fn across_rows(rows: &Rows, selection: Selection, down: isize) -> Selection {
    let from = rows.at(selection.cursor);
    let goal = selection
        .goal_column
        .unwrap_or_else(|| rows.column_of(&from, selection.cursor));
    let to = rows.step(from.clone(), down);
    let offset = if to != from {
        rows.offset_at(&to, goal)
    } else if down < 0 {
        0
    } else {
        from.range.end
    };
    Selection {
        goal_column: Some(goal),
        ..Selection::at(offset)
    }
}

/// Where a motion that does not depend on the screen leads. Up and down lead nowhere.
pub(super) fn along_text(text: &Text, cursor: usize, motion: Motion) -> usize {
    let line = text.line_of(cursor);
    let Range { start, end } = text.line_range(line);
    let words = || {
        runs(text, cursor)
            .filter(|(_, class)| *class != Class::Blank)
            .map(|(range, _)| range)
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
        Motion::LineStart => Some(text.snap(text.indentation(line).end))
            .filter(|&at| at != cursor)
            .unwrap_or(start),
        Motion::LineEnd => end,
        Motion::Start => 0,
        Motion::End => text.len(),
        Motion::Up(_) | Motion::Down(_) => cursor,
    }
}

/// The runs of like graphemes on the line that holds `offset`, as far as they are near it.
fn runs(text: &Text, offset: usize) -> impl Iterator<Item = (Range<usize>, Class)> {
    let line = text.line_range(text.line_of(offset));
    let within = |distance| {
        text.snap(offset.saturating_sub(distance).max(line.start))
            ..text.snap((offset + distance).min(line.end))
    };
    let near = within(NEAR);
    let runs = runs_in(text, near.clone());
    // The outermost runs may be cut short, and a blank one may stand before the next word.
    let sees_left =
        near.start == line.start || runs.get(2).is_some_and(|(run, _)| run.start < offset);
    let sees_right = near.end == line.end
        || runs
            .iter()
            .nth_back(2)
            .is_some_and(|(run, _)| offset < run.end);
    if sees_left && sees_right {
        runs
    } else {
        runs_in(text, within(FAR))
    }
    .into_iter()
}

fn runs_in(text: &Text, Range { start, end }: Range<usize>) -> Vec<(Range<usize>, Class)> {
    let mut runs: Vec<(Range<usize>, Class)> = Vec::new();
    for (at, grapheme) in text.slice(start..end).grapheme_indices(true) {
        let class = if grapheme.starts_with(char::is_whitespace) {
            Class::Blank
        } else if grapheme.starts_with(is_in_names) {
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
    runs
}
