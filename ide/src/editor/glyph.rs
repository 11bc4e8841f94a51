//! How text looks in a grid of cells.
//!
//! All that the IDE draws passes through [`glyphs`], so no control character of a file, a file's
//! name or a program's output ever reaches the terminal.

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

const TAB: &str = "    ";

/// One grapheme, as it is shown.
pub struct Glyph<'a> {
    /// Where it starts in the text.
    pub offset: usize,
    pub column: usize,
    /// At least 1.
    pub width: usize,
    /// What to draw: printable, and `width` cells wide.
    pub shown: Cow<'a, str>,
    /// Whether `shown` is a stand-in for something unprintable.
    pub is_escape: bool,
}

/// The glyphs of one line of text. A tab reaches to the next stop.
pub fn glyphs(line: &str) -> impl Iterator<Item = Glyph<'_>> {
    glyphs_from(0, line)
}

/// The glyphs of a part of a line that starts in `first_column`.
pub(super) fn glyphs_from(first_column: usize, part: &str) -> impl Iterator<Item = Glyph<'_>> {
    part.grapheme_indices(true)
        .scan(first_column, |next_column, (offset, grapheme)| {
            let column = *next_column;
            let (shown, is_escape) = match grapheme {
                "\t" => (Cow::Borrowed(&TAB[column % TAB.len()..]), false),
                _ if grapheme.contains(is_unprintable) || grapheme.width() == 0 => {
                    (grapheme.chars().map(escape).collect(), true)
                }
                _ => (Cow::Borrowed(grapheme), false),
            };
            let width = shown.width();
            *next_column += width;
            Some(Glyph {
                offset,
                column,
                width,
                shown,
                is_escape,
            })
        })
}

/// One line of text as it is shown, for output that is not drawn cell by cell.
pub fn printable(line: &str) -> String {
    glyphs(line).map(|glyph| glyph.shown).collect()
}

/// How many cells a line of text takes.
pub fn width(line: &str) -> usize {
    column_after(0, line)
}

/// The column that follows a part of a line that starts in `first_column`.
pub(super) fn column_after(first_column: usize, part: &str) -> usize {
    if part.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return first_column + part.len();
    }
    first_column
        + glyphs_from(first_column, part)
            .map(|glyph| glyph.width)
            .sum::<usize>()
}

/// Controls, and the characters with which a terminal breaks or reorders a line.
fn is_unprintable(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

fn escape(character: char) -> String {
    match u8::try_from(character) {
        Ok(byte @ (..32 | 127)) => format!("^{}", char::from(byte ^ 64)),
        _ => format!("<U+{:04X}>", u32::from(character)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_unprintable_is_spelt_out() {
        assert_eq!(printable("\x1b[2J\x7f\r\n"), "^[[2J^?^M^J");
        assert_eq!(
            printable("\u{301}a\u{9b}\u{202e}\u{200b}"),
            "<U+0301>a<U+009B><U+202E><U+200B>"
        );
    }

    #[test]
    fn widths_are_in_cells() {
        assert_eq!(printable("a\tb\t\tc"), "a   b       c");
        assert_eq!(["e\u{301}", "漢字", "👨‍👩‍👧", "\0"].map(width), [1, 4, 2, 2]);
    }
}
