//! Finds a text's strings and comments, without a syntax tree and only as far as is asked.

use std::ops::Range;

use solide_grammar::{Literal, LiteralEnd};

use super::Text;
use super::reader::Reader;

/// How far beyond a question the text is scanned, so that the next question finds its answer.
const LOOKAHEAD: usize = 4 << 10;

/// The strings and comments in the first part of a text.
#[derive(Default)]
pub struct Literals {
    kinds: &'static [Literal],
    found: Vec<FoundLiteral>,
    /// Where the part that has been scanned ends. No literal goes on across this offset.
    scanned: usize,
}

/// A string or a comment in a text.
#[derive(Clone)]
pub struct FoundLiteral {
    pub range: Range<usize>,
    pub kind: &'static Literal,
    /// Whether it ends with a mark. What is typed at the end of any other joins it.
    pub is_closed: bool,
}

impl Literals {
    pub fn new(kinds: &'static [Literal]) -> Self {
        Self {
            kinds,
            ..Self::default()
        }
    }

    /// Forgets what an edit at `offset` may have changed.
    pub fn invalidate_from(&mut self, offset: usize) {
        let kept = self
            .found
            .partition_point(|literal| literal.range.end < offset);
        let first_dropped = self
            .found
            .get(kept)
            .map_or(usize::MAX, |literal| literal.range.start);
        self.found.truncate(kept);
        // The edit may complete an opening mark of two characters.
        let resume = self
            .scanned
            .min(first_dropped)
            .min(offset)
            .saturating_sub(1);
        self.scanned = resume.max(self.found.last().map_or(0, |literal| literal.range.end));
    }

    /// The literal that holds the byte at `offset`. Nothing before `code_start` is scanned.
    pub fn holding(
        &mut self,
        text: &Text,
        code_start: usize,
        offset: usize,
    ) -> Option<FoundLiteral> {
        self.scanned = self.scanned.max(code_start);
        if offset >= self.scanned {
            self.scan(text, offset + LOOKAHEAD);
        }
        let index = self
            .found
            .partition_point(|literal| literal.range.end <= offset);
        self.found
            .get(index)
            .filter(|literal| literal.range.start <= offset)
            .cloned()
    }

    fn scan(&mut self, text: &Text, end: usize) {
        let mut may_open = [false; 256];
        for kind in self.kinds {
            may_open[usize::from(kind.open.as_bytes()[0])] = true;
        }
        let mut reader = Reader::new(text);
        while let Some(start) = reader.find(self.scanned..end, |byte| may_open[usize::from(byte)]) {
            self.scanned = start + 1;
            if let Some(kind) = self
                .kinds
                .iter()
                .find(|kind| reader.has_at(start, kind.open))
            {
                self.scanned = self
                    .found
                    .push_mut(read(&mut reader, start, kind))
                    .range
                    .end;
            }
        }
        self.scanned = self.scanned.max(end.min(text.len()));
    }
}

/// The literal of a kind that opens at `start`.
fn read(reader: &mut Reader, start: usize, kind: &'static Literal) -> FoundLiteral {
    let text = reader.text();
    let ending = |end: usize, is_closed| FoundLiteral {
        range: start..end.min(text.len()),
        kind,
        is_closed,
    };
    let mut offset = start + kind.open.len();
    let (mark, ends_with_line) = match kind.end {
        LiteralEnd::Mark(mark) => (Some(mark), false),
        LiteralEnd::MarkOnLine(mark) => (Some(mark), true),
        LiteralEnd::Character => {
            return ending(text.offset_after_character(offset), offset < text.len());
        }
        _ => (None, true),
    };
    let matters = |byte| {
        mark.is_some_and(|mark| mark.as_bytes()[0] == byte)
            || ends_with_line && byte == b'\n'
            || kind.has_escapes && byte == b'\\'
    };
    while let Some(found) = reader.find(offset..usize::MAX, matters) {
        offset = match reader.byte(found) {
            Some(b'\n') => return ending(found, false),
            Some(b'\\') if reader.byte(found + 1) != Some(b'\n') => found + 2,
            _ if let Some(mark) = mark.filter(|mark| reader.has_at(found, mark)) => {
                let end = found + mark.len();
                if !(kind.has_doubled_marks && reader.has_at(end, mark)) {
                    return ending(end, true);
                }
                end + mark.len()
            }
            _ => found + 1,
        };
    }
    ending(text.len(), false)
}
