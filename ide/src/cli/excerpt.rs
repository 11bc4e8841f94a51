//! The few lines of a source that a report shows, made short and printable.

use std::ops::Range;

use miette::{MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};
use solide_engine::{Position, Source};

use crate::editor::printable;

/// How many bytes are shown on either side of the marked text, and of the marked text itself.
const CONTEXT_BYTES: usize = 100;

#[derive(Debug)]
pub struct Excerpt {
    name: String,
    text: String,
    first_line: usize,
    position: Position,
    /// The marked bytes of `text`.
    pub marked: Range<usize>,
}

impl Excerpt {
    /// The line of `anchor` between its neighbours, with its part of `range` marked.
    pub fn new(source: &Source, range: Range<usize>, anchor: usize) -> Self {
        let whole = source.text();
        let line = source.line_of(anchor);
        let own = source.line_range(line).unwrap_or_default();
        let start = range.start.clamp(own.start, own.end);
        let end =
            whole.floor_char_boundary(range.end.clamp(start, own.end).min(start + CONTEXT_BYTES));
        let from = whole.ceil_char_boundary(start.saturating_sub(CONTEXT_BYTES).max(own.start));
        let head = |range: Range<usize>| {
            let end = whole.floor_char_boundary(range.end.min(range.start + CONTEXT_BYTES));
            printable(&whole[range.start..end]) + if end < range.end { "…\n" } else { "\n" }
        };
        let first_line = line.saturating_sub(1);
        let mut text: String = (first_line..line)
            .filter_map(|line| source.line_range(line))
            .map(head)
            .collect();
        text += if from > own.start { "…" } else { "" };
        text += &printable(&whole[from..start]);
        let marked_from = text.len();
        text += &printable(&whole[start..end]);
        let marked = marked_from..text.len();
        text += &head(end..own.end);
        text.extend(
            source
                .line_range(line + 1)
                .filter(|next| !next.is_empty())
                .map(head),
        );
        Self {
            name: printable(source.name()),
            text,
            first_line,
            position: source.position(anchor),
            marked,
        }
    }
}

impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        before: usize,
        after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let found = self.text.read_span(span, before, after)?;
        // miette asks without context for the position that heads the excerpt.
        let is_heading = before == 0 && after == 0;
        let (line, column) = if is_heading {
            (self.position.line, self.position.column)
        } else {
            (self.first_line + found.line(), found.column())
        };
        Ok(Box::new(MietteSpanContents::new_named(
            self.name.clone(),
            found.data(),
            *found.span(),
            line,
            column,
            found.line_count(),
        )))
    }
}
