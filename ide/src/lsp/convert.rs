//! Between our paths and byte offsets, and the protocol's URIs and UTF-16 positions.

use std::ops::Range;
use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use solide_engine::Source;

use super::protocol::{self, Position, Uri};
use crate::os::files::path_from_bytes;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

/// The local file of a URI, by its real path.
pub fn path(uri: &Uri) -> Option<PathBuf> {
    let rest = uri.as_str().strip_prefix("file:")?;
    let rest = rest
        .strip_prefix("//localhost")
        .or(rest.strip_prefix("//"))
        .unwrap_or(rest);
    let path = path_from_bytes(percent_decode_str(rest).collect());
    path.is_absolute().then(|| real_path(&path))
}

/// A path with its links resolved. A file that is not saved yet still has a real folder.
pub fn real_path(path: &Path) -> PathBuf {
    let by_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize()
        .ok()
        .or_else(by_folder)
        .unwrap_or_else(|| path.to_owned())
}

pub fn uri(path: &Path) -> Uri {
    let escaped = percent_encode(path.as_os_str().as_encoded_bytes(), ESCAPED);
    Uri::try_from(format!("file://{escaped}")).expect("all that a URI cannot hold is escaped")
}

/// The byte offset of a position. A position past the end of its line or of the text means that
/// end.
pub fn offset(source: &Source, position: Position) -> usize {
    let Some(line) = source.line_range(position.line as usize) else {
        return source.text().len();
    };
    let mut units = 0;
    let found = source.text()[line.clone()].char_indices().find(|(_, c)| {
        units += c.len_utf16();
        units > position.character as usize
    });
    found.map_or(line.end, |(at, _)| line.start + at)
}

pub fn range(source: &Source, range: Range<usize>) -> protocol::Range {
    let position = |offset: usize| {
        let offset = source.text().floor_char_boundary(offset);
        let line = source.line_of(offset);
        let start = source.line_range(line).map_or(offset, |line| line.start);
        Position {
            line: line as u32,
            character: source.text()[start..offset].encode_utf16().count() as u32,
        }
    };
    protocol::Range {
        start: position(range.start),
        end: position(range.end),
    }
}
