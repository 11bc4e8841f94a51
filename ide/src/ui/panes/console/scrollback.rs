//! The console's text: its last lines, wrapped only where they show.

use std::collections::VecDeque;

use crate::editor::glyphs;
use crate::ui::actions::Voice;

/// A row of the screen, in pieces.
pub type Row = Vec<(Voice, String)>;

#[derive(Default)]
pub struct Scrollback {
    lines: VecDeque<Line>,
    bytes: usize,
    /// How many lines have been forgotten, which is the number of the first.
    forgotten: usize,
    /// The last row that shows, as a line's number and a row of it; `None` follows the end.
    bottom: Option<(usize, usize)>,
    /// As last drawn.
    columns: usize,
    height: usize,
}

#[derive(Default)]
struct Line {
    text: String,
    /// Where another voice than the program's takes over.
    interruption: Option<(usize, Voice)>,
    /// `None` while it is open; `false` if it was cut for its length.
    ends_with_break: Option<bool>,
}

impl Scrollback {
    const MOST_LINES: usize = 100_000;
    const MOST_BYTES: usize = 32 << 20;
    /// A longer line is cut, so that wrapping any one of them is quick.
    const LONGEST_LINE: usize = 4096;

    pub fn write(&mut self, voice: Voice, mut text: &str) {
        // What would be forgotten at once is not worth taking in.
        if let Some((at, _)) = text.rmatch_indices('\n').nth(Self::MOST_LINES) {
            self.end_line();
            text = &text[at + 1..];
        }
        while !text.is_empty() {
            if self
                .lines
                .back()
                .is_none_or(|line| line.ends_with_break.is_some())
            {
                self.lines.push_back(Line::default());
            }
            let line = self.lines.back_mut().expect("one was just added");
            let fits = text.floor_char_boundary(Self::LONGEST_LINE.saturating_sub(line.text.len()));
            let (piece, rest, end) = match text[..fits].find('\n') {
                Some(at) => (&text[..at], &text[at + 1..], Some(true)),
                None => (
                    &text[..fits],
                    &text[fits..],
                    (fits < text.len()).then_some(false),
                ),
            };
            if voice != Voice::Program {
                line.interruption.get_or_insert((line.text.len(), voice));
            }
            line.text += piece;
            line.ends_with_break = end;
            self.bytes += piece.len();
            text = rest;
        }
        while self.lines.len() > Self::MOST_LINES || self.bytes > Self::MOST_BYTES {
            self.bytes -= self.lines.pop_front().map_or(0, |line| line.text.len());
            self.forgotten += 1;
        }
    }

    /// Makes what comes next start a line.
    pub fn end_line(&mut self) {
        if let Some(line) = self.lines.back_mut() {
            line.ends_with_break.get_or_insert(true);
        }
    }

    pub fn contents(&self) -> String {
        let end = |line: &Line| {
            if line.ends_with_break == Some(true) {
                "\n"
            } else {
                ""
            }
        };
        self.lines
            .iter()
            .flat_map(|line| [line.text.as_str(), end(line)])
            .collect()
    }

    pub fn is_scrolled(&self) -> bool {
        self.bottom.is_some()
    }

    pub fn scroll_to_end(&mut self) {
        self.bottom = None;
    }

    pub fn scroll_to_start(&mut self) {
        self.bottom = Some((self.forgotten, 0));
        self.scroll(0);
    }

    /// Scrolls down by `rows`, but never so far up that the pane would not be full.
    pub fn scroll(&mut self, rows: isize) {
        let Some(mut at) = self.bottom_row() else {
            return;
        };
        for _ in 0..rows.unsigned_abs() {
            at = if rows < 0 {
                self.before(at)
            } else {
                self.after(at)
            }
            .unwrap_or(at);
        }
        let highest = std::iter::successors(Some((0, 0)), |&row| self.after(row))
            .take(self.height)
            .last();
        at = at.max(highest.unwrap_or_default());
        self.bottom = self.after(at).map(|_| (self.forgotten + at.0, at.1));
    }

    /// The rows that show in a pane of this size, top first.
    pub fn visible(&mut self, columns: usize, height: usize) -> Vec<Row> {
        self.columns = columns;
        self.height = height;
        if self.is_scrolled() {
            self.scroll(0);
        }
        let Some((last, row)) = self.bottom_row() else {
            return Vec::new();
        };
        let own = self.rows(last).into_iter().take(row + 1).rev();
        let mut rows: Vec<_> = own
            .chain(
                (0..last)
                    .rev()
                    .flat_map(|line| self.rows(line).into_iter().rev()),
            )
            .take(height)
            .collect();
        rows.reverse();
        rows
    }

    /// As an index into `lines` and a row of that line.
    fn bottom_row(&self) -> Option<(usize, usize)> {
        let last = self.lines.len().checked_sub(1)?;
        let (line, row) = self.bottom.map_or((last, usize::MAX), |(number, row)| {
            (number.saturating_sub(self.forgotten), row)
        });
        Some((line, row.min(self.rows(line).len() - 1)))
    }

    fn before(&self, (line, row): (usize, usize)) -> Option<(usize, usize)> {
        match row.checked_sub(1) {
            Some(row) => Some((line, row)),
            None => line
                .checked_sub(1)
                .map(|line| (line, self.rows(line).len() - 1)),
        }
    }

    fn after(&self, (line, row): (usize, usize)) -> Option<(usize, usize)> {
        if row + 1 < self.rows(line).len() {
            return Some((line, row + 1));
        }
        (line + 1 < self.lines.len()).then_some((line + 1, 0))
    }

    /// A line's rows; at least one.
    fn rows(&self, index: usize) -> Vec<Row> {
        let line = &self.lines[index];
        let mut rows = Vec::new();
        let mut row = Row::new();
        let mut used = 0;
        for glyph in glyphs(&line.text) {
            if used > 0 && used + glyph.width > self.columns {
                rows.push(std::mem::take(&mut row));
                used = 0;
            }
            let interruption = line.interruption.filter(|&(from, _)| glyph.offset >= from);
            let voice = interruption.map_or(Voice::Program, |(_, voice)| voice);
            match row.last_mut() {
                Some((last, text)) if *last == voice => *text += &glyph.shown,
                _ => row.push((voice, glyph.shown.into_owned())),
            }
            used += glyph.width;
        }
        rows.push(row);
        rows
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(text: &mut Scrollback) -> Vec<String> {
        text.visible(4, 2)
            .into_iter()
            .map(|row| row.into_iter().map(|(_, piece)| piece).collect())
            .collect()
    }

    #[test]
    fn scrolling_goes_by_wrapped_rows_and_holds_its_place_under_new_output() {
        let mut text = Scrollback::default();
        text.write(Voice::Program, "abcdefghij\n\x1bk");
        assert_eq!(shown(&mut text), ["ij", "^[k"]);
        text.scroll(-1);
        text.write(Voice::Program, "\nl\n");
        assert_eq!(shown(&mut text), ["efgh", "ij"]);
        text.scroll(-99);
        assert_eq!(shown(&mut text), ["abcd", "efgh"]);
        text.scroll(99);
        assert!(!text.is_scrolled());
        assert_eq!(shown(&mut text), ["^[k", "l"]);
    }

    #[test]
    fn exactly_the_last_hundred_thousand_lines_are_kept() {
        for total in [100_000, 100_001, 250_000] {
            let mut text = Scrollback::default();
            text.write(
                Voice::Program,
                &(0..total).map(|n| format!("{n}\n")).collect::<String>(),
            );
            assert_eq!(text.contents().lines().count(), 100_000);
            assert!(
                text.contents()
                    .starts_with(&format!("{}\n", total - 100_000))
            );
        }
    }

    #[test]
    fn a_line_without_end_is_stored_in_pieces_but_stays_one_line() {
        let mut text = Scrollback::default();
        let line = "aé漢".repeat(5000);
        text.write(Voice::Program, &line);
        assert!(text.lines.len() > 1);
        assert_eq!(text.contents(), line);
    }
}
