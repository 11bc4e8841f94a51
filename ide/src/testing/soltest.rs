//! The SOL course's test files: a header, an empty line, and a program as source or XML.
//!
//! ```text
//! *** Division by zero
//! +++ arithmetic
//! !C! 0
//! !I! 53
//! >>> 2
//!
//! class Main : Object { run [| _ := 1 divBy: 0. ] }
//! ```

use std::fs::File;
use std::io::Read;
use std::ops::Range;
use std::path::Path;

use crate::editor::Text;

pub const EXTENSION: &str = "test";

/// A SOLtest's program is in the language that a file with this extension would be in.
pub const SOURCE_EXTENSION: &str = "sol";

/// Every line of the header starts with a mark of so many bytes.
pub const MARK_LENGTH: usize = 3;

const MARKS: [&str; 5] = ["***", "+++", "!C!", "!I!", ">>>"];

/// What is wrong with a header.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", .line + 1)]
pub struct HeaderError {
    /// Counted from 0.
    pub line: usize,
    pub cause: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Header {
    pub description: Option<String>,
    pub category: Option<String>,
    pub points: Option<f64>,
    /// The statuses that the parser may end with.
    pub parser: Vec<u8>,
    /// The statuses that the interpreter may end with.
    pub interpreter: Vec<u8>,
    /// How many bytes the header takes, with the empty line.
    length: usize,
}

/// What follows the header.
#[derive(Debug, PartialEq)]
pub enum Body {
    /// Source text, with blanks for the header, so that a place in the text is the same place in
    /// the file.
    Source(String),
    Xml(String),
}

impl Header {
    pub fn parse(text: &str) -> Result<Self, HeaderError> {
        let mut header = Self::default();
        for (index, line) in text.split_inclusive('\n').enumerate() {
            header.length += line.len();
            if line.trim().is_empty() {
                return Ok(header);
            }
            header
                .take(line.trim())
                .map_err(|cause| HeaderError { line: index, cause })?;
        }
        Err(HeaderError {
            line: text.lines().count().saturating_sub(1),
            cause: "an empty line and a program must follow the header".into(),
        })
    }

    fn take(&mut self, line: &str) -> Result<(), String> {
        let (mark, rest) = line.split_at_checked(MARK_LENGTH).unwrap_or_default();
        let rest = rest.trim();
        let status = || {
            rest.parse()
                .map_err(|_| format!("`{mark}` takes a status from 0 to 255"))
        };
        match mark {
            "***" => self.description = Some(rest.into()),
            "+++" => self.category = Some(rest.into()),
            "!C!" => self.parser.push(status()?),
            "!I!" => self.interpreter.push(status()?),
            ">>>" => {
                let points = rest.parse().ok().filter(|points: &f64| points.is_finite());
                self.points = Some(points.ok_or("`>>>` takes a number of points")?);
            }
            _ => {
                return Err("a line of the header starts with ***, +++, !C!, !I! or >>>, and an empty line ends it".into());
            }
        }
        Ok(())
    }

    /// Whether the header says nothing of a run.
    pub fn is_for_parser_only(&self) -> bool {
        self.interpreter.is_empty() && !self.parser.is_empty()
    }

    /// Whether the parser or the interpreter may end with a status.
    pub fn expects(&self, status: u8) -> bool {
        self.parser.contains(&status) || self.interpreter.contains(&status)
    }

    /// The body of `text`, which this header was parsed from.
    pub fn body(&self, text: &str) -> Body {
        let (header, body) = text.split_at(self.length);
        if body.trim_start().starts_with('<') {
            return Body::Xml(body.trim_start().into());
        }
        let blank = |byte| match byte {
            b'\n' | b'\r' => char::from(byte),
            _ => ' ',
        };
        Body::Source(header.bytes().map(blank).chain(body.chars()).collect())
    }
}

/// Whether a file with the extension of a SOLtest belongs to another tool, as Python's `py.test`
/// does. A SOLtest with a faulty header still has a mark or a program, or is only just begun.
pub fn is_foreign(text: &str) -> bool {
    let is_telling = |line: &str| {
        let line = line.trim_start();
        let mut starts = MARKS.iter().chain(&["class Main", "<program"]);
        starts.any(|start| line.starts_with(start))
    };
    text.starts_with("#!") || text.trim().contains('\n') && !text.lines().any(is_telling)
}

/// Whether a file, which need not be text, starts as a header does.
pub fn starts_with_mark(path: &Path) -> bool {
    let mut start = [0; MARK_LENGTH];
    let read = File::open(path).and_then(|mut file| file.read_exact(&mut start));
    read.is_ok() && MARKS.iter().any(|mark| mark.as_bytes() == start)
}

/// The source in a file that is being typed: all after the lines that start with a mark. A body of
/// XML is no source.
pub fn source_range(text: &Text) -> Range<usize> {
    let has_mark = |line: &usize| {
        MARKS
            .iter()
            .any(|mark| text.line(*line).trim_start().starts_with(mark))
    };
    let header_lines = (0..text.line_count()).take_while(has_mark).count();
    let start = text.line_start(header_lines);
    let first = (start..text.len())
        .filter_map(|offset| text.byte(offset))
        .find(|byte| !byte.is_ascii_whitespace());
    start..if first == Some(b'<') {
        start
    } else {
        text.len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_header_is_read_in_any_order_and_leaves_places_as_they_are() {
        let text = ">>> 1.5\r\n!I! 51\r\n*** žluť\r\n!I!53\r\n+++ a b\r\n!C! 0\r\n\r\nclass";
        let header = Header::parse(text).unwrap();
        assert_eq!(header.description.as_deref(), Some("žluť"));
        assert_eq!(header.category.as_deref(), Some("a b"));
        assert_eq!(header.points, Some(1.5));
        assert_eq!(header.parser, [0]);
        assert_eq!(header.interpreter, [51, 53]);
        let Body::Source(source) = header.body(text) else {
            panic!("it is no XML")
        };
        assert_eq!(source.trim_start(), "class");
        assert_eq!((source.len(), source.lines().count()), (text.len(), 8));
    }

    #[test]
    fn mistakes_name_their_line() {
        for (text, start) in [
            ("", "1: an empty line"),
            ("*** a\n!I! 0\n", "2: an empty line"),
            ("*** a\n!I! 256\n\n", "2: `!I!` takes"),
            (">>> NaN\n\n", "1: `>>>` takes"),
            ("!C! 0\nclass Main\n", "2: a line of the header"),
            ("žž\n\n", "1: a line of the header"),
        ] {
            let error = Header::parse(text).unwrap_err().to_string();
            assert!(error.starts_with(start), "{error}");
        }
    }
}
