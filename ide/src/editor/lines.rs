//! The edits of whole lines: commenting, duplicating and moving.

use std::ops::Range;

use solide_grammar::Comment;

use super::{Document, Selection};

impl Document {
    /// Makes comments of the selected lines or, if all are comments, code. Blank lines stay.
    pub fn toggle_comment(&mut self) {
        let Some(comment) = self.grammar().map(|grammar| grammar.comment()) else {
            return;
        };
        let text = self.text();
        let lines: Vec<_> = self
            .selected_lines()
            .map(|line| (text.indentation(line), text.line_range(line).end))
            .filter(|(indentation, end)| indentation.end < *end)
            .collect();
        let marks = lines.iter().map(|(indentation, end)| {
            marks_in(&text.slice(indentation.end..*end), indentation.end, comment)
        });
        if let Some(marks) = marks.collect::<Option<Vec<_>>>() {
            let marks = marks.into_iter().flatten();
            return self.rewrite(marks.map(|mark| (mark, String::new())), None);
        }
        let depth = lines.iter().map(|(indentation, _)| indentation.len()).min();
        let mut edits = Vec::new();
        for (indentation, end) in lines {
            let start = indentation.start + depth.unwrap_or(0);
            match comment {
                Comment::After(mark) => edits.push((start..start, format!("{mark} "))),
                Comment::Between(mark) => {
                    let line = text.slice(start..end);
                    let inner = line.match_indices(mark).map(|(at, _)| start + at);
                    let places = [start].into_iter().chain(inner).chain([end]);
                    edits.extend(places.map(|at| (at..at, mark.to_string())));
                }
            }
        }
        self.rewrite(edits, None);
    }

    /// Puts a copy of the selected lines below them, and the selection in the copy.
    pub fn duplicate_lines(&mut self) {
        let block = self.extent_of(self.selected_lines());
        let copy = [self.line_end().as_str(), &self.text().slice(block.clone())].concat();
        let distance = copy.len() as isize;
        self.rewrite_and_shift([(block.end..block.end, copy)], distance);
    }

    /// Swaps the selected lines with the one above or below. Breakpoints stay with their lines.
    pub fn move_lines(&mut self, upwards: bool) {
        let (text, lines) = (self.text(), self.selected_lines());
        // What follows the last line end is no line to swap with.
        let count = text.line_count() - usize::from(text.line(text.line_count() - 1).is_empty());
        let other = if upwards {
            lines.start.wrapping_sub(1)
        } else {
            lines.end
        };
        if other >= count || lines.end > count {
            return;
        }
        let (block, passed) = (self.extent_of(lines.clone()), text.line_range(other));
        let (edits, distance) = if upwards {
            let moved = [
                text.slice(passed.end..block.start),
                text.slice(passed.clone()),
            ]
            .concat();
            let distance = -(moved.len() as isize);
            (
                [
                    (passed.start..block.start, String::new()),
                    (block.end..block.end, moved),
                ],
                distance,
            )
        } else {
            let moved = [
                text.slice(passed.clone()),
                text.slice(block.end..passed.start),
            ]
            .concat();
            let distance = moved.len() as isize;
            (
                [
                    (block.start..block.start, moved),
                    (block.end..passed.end, String::new()),
                ],
                distance,
            )
        };
        let new_line = |line| match (line == other, lines.contains(&line), upwards) {
            (true, _, true) => lines.end - 1,
            (true, _, false) => lines.start,
            (_, true, true) => line - 1,
            (_, true, false) => line + 1,
            _ => line,
        };
        let breakpoints: Vec<_> = self
            .breakpoints()
            .map(|(line, terms)| (new_line(line), terms.clone()))
            .collect();
        self.rewrite_and_shift(edits, distance);
        self.clear_breakpoints();
        for (line, terms) in breakpoints {
            self.set_breakpoint(line, Some(terms));
        }
    }

    /// The bytes of some lines, without the last line end.
    fn extent_of(&self, lines: Range<usize>) -> Range<usize> {
        self.text().line_start(lines.start)..self.text().line_range(lines.end - 1).end
    }

    fn rewrite_and_shift(
        &mut self,
        edits: impl IntoIterator<Item = (Range<usize>, String)>,
        distance: isize,
    ) {
        let Selection { anchor, cursor } = self.selection();
        let [anchor, cursor] = [anchor, cursor].map(|at| at.saturating_add_signed(distance));
        self.rewrite(edits, None);
        self.select(Selection { anchor, cursor });
    }
}

/// What must go to make code of `line`, which stands at `start`; `None` if it is no comment.
fn marks_in(line: &str, start: usize, comment: Comment) -> Option<Vec<Range<usize>>> {
    let mut marks = Vec::new();
    match comment {
        Comment::After(mark) => {
            let space = line.strip_prefix(mark)?.starts_with(' ');
            marks.push(start..start + mark.len() + usize::from(space));
        }
        Comment::Between(mark) => {
            let inner = line.trim_end().strip_prefix(mark)?.strip_suffix(mark)?;
            let size = mark.len_utf8();
            let one_at = |at: usize| start + at..start + at + size;
            marks.push(one_at(0));
            let mut found = inner.match_indices(mark).map(|(at, _)| at);
            while let Some(first) = found.next() {
                found.next().filter(|&second| second == first + size)?;
                marks.push(one_at(size + first));
            }
            marks.push(one_at(size + inner.len()));
        }
    }
    Some(marks)
}
