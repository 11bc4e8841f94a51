//! Source texts, and places in them.

use std::ops::{Index, Range};
use std::sync::{Arc, OnceLock};

/// The largest source file that is read. It keeps every offset within a `u32`.
pub const MAX_SOURCE_BYTES: usize = 32 << 20;

/// The texts of one program. Cloning shares them.
#[derive(Clone, Debug, Default)]
pub struct Sources(Vec<Arc<Source>>);

impl Sources {
    /// Adds a text. Ids count up from zero in the order of adding.
    pub fn add(&mut self, source: Source) -> SourceId {
        self.add_shared(Arc::new(source))
    }

    /// Adds a text of another collection.
    pub fn add_shared(&mut self, source: Arc<Source>) -> SourceId {
        self.0.push(source);
        SourceId(self.0.len() as u32 - 1)
    }

    /// Every source, in the order of adding.
    pub fn iter(&self) -> impl Iterator<Item = (SourceId, &Source)> {
        (0..).map(SourceId).zip(self.0.iter().map(Arc::as_ref))
    }

    /// A source that can outlive this collection.
    pub fn shared(&self, id: SourceId) -> Arc<Source> {
        Arc::clone(&self.0[id.index()])
    }

    /// The text that a span covers.
    #[inline]
    pub fn text(&self, span: Span) -> &str {
        &self[span.source].text[span.range()]
    }

    /// Where a span starts.
    pub fn position(&self, span: Span) -> Position {
        self[span.source].position(span.start as usize)
    }
}

impl FromIterator<Source> for Sources {
    fn from_iter<I: IntoIterator<Item = Source>>(sources: I) -> Self {
        Self(sources.into_iter().map(Arc::new).collect())
    }
}

impl Index<SourceId> for Sources {
    type Output = Source;

    fn index(&self, id: SourceId) -> &Source {
        &self.0[id.index()]
    }
}

/// Names one of a program's [`Sources`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SourceId(u32);

impl SourceId {
    /// How many sources were added before this source.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A named text. Lines end at `\n`.
#[derive(Debug)]
pub struct Source {
    name: String,
    text: String,
    line_starts: OnceLock<Vec<u32>>,
    includes: Vec<Include>,
}

impl Source {
    /// A source whose `name` is shown in diagnostics and stack traces.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            text: text.into(),
            line_starts: OnceLock::new(),
            includes: Vec::new(),
        }
    }

    /// Says what the paths that the source includes lead to.
    pub fn with_includes(self, includes: Vec<Include>) -> Self {
        Self { includes, ..self }
    }

    /// What the source's paths lead to.
    pub fn includes(&self) -> &[Include] {
        &self.includes
    }

    /// The name that messages use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line, counted from 0, that holds a byte offset.
    pub fn line_of(&self, offset: usize) -> usize {
        let starts = self.line_starts();
        starts.partition_point(|&start| start as usize <= offset) - 1
    }

    /// The bytes of a line, without its line end; `None` past the last line.
    pub fn line_range(&self, line: usize) -> Option<Range<usize>> {
        let starts = self.line_starts();
        let start = *starts.get(line)? as usize;
        let end = starts
            .get(line + 1)
            .map_or(self.text.len(), |&s| s as usize);
        Some(start..start + self.text[start..end].trim_end_matches(['\n', '\r']).len())
    }

    /// The line and column of a byte offset.
    pub fn position(&self, offset: usize) -> Position {
        let line = self.line_of(offset);
        let start = self.line_starts()[line] as usize;
        let column = self.text[start..offset].chars().count();
        Position { line, column }
    }

    /// The blanks that start the line which holds a byte offset.
    pub fn indentation(&self, offset: usize) -> &str {
        let line = &self.text[self.line_starts()[self.line_of(offset)] as usize..];
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let breaks = self.text.match_indices('\n').map(|(at, _)| at as u32 + 1);
            std::iter::once(0).chain(breaks).collect()
        })
    }
}

impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, &self.text, &self.includes) == (&other.name, &other.text, &other.includes)
    }
}

/// A path that a source includes, as whoever has read the files has resolved it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Include {
    /// The path as it is written.
    pub path: String,
    /// The index of the included file among the sources, or why it cannot be read.
    pub target: Result<usize, String>,
}

/// A line and a column in characters, both counted from 0. It is displayed counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The characters before the position on its line.
    pub column: usize,
}

impl std::fmt::Display for Position {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}:{}", self.line + 1, self.column + 1)
    }
}

/// A range of bytes in one source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The source that the span lies in.
    pub source: SourceId,
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Span {
    /// The span of `range` in `source`.
    #[inline]
    pub fn new(source: SourceId, range: Range<usize>) -> Self {
        Self {
            source,
            start: range.start as u32,
            end: range.end as u32,
        }
    }

    /// The bytes that the span covers.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From the start of this span to the end of `last`.
    #[inline]
    pub fn to(self, last: Span) -> Span {
        Span {
            end: last.end.max(self.end),
            ..self
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_and_lines_drop_their_ends() {
        let source = Source::new("a", "žluť\r\nkůň x\n");
        assert_eq!(source.position(14).to_string(), "2:5");
        assert_eq!(source.line_range(0), Some(0..6));
        assert_eq!(source.line_range(2), Some(16..16));
        assert_eq!(source.line_range(3), None);
    }
}
