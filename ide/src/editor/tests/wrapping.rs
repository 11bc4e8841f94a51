//! Soft wrap. An area keeps its last column for a cursor at a line's end.

use super::*;
use crate::editor::Execution;

fn wrapped(marked: &str, width: usize) -> Editor {
    Editor::new(PLAIN, marked).in_area(width, 10, true)
}

#[test]
fn a_line_breaks_between_words_and_hangs_under_its_indentation() {
    assert_eq!(
        wrapped("  one two three four\nx‸", 12).screen(),
        ["  one two ", "    three ", "    four", "x‸"]
    );
    assert_eq!(
        wrapped("abcdefghijk‸", 7).screen(),
        ["abcdef", "  ghij", "  k‸"]
    );
    assert_eq!(wrapped("abcdef‸", 7).screen(), ["abcdef‸"]);
}

#[test]
fn a_word_that_just_fits_stays_and_its_space_starts_no_row() {
    assert_eq!(wrapped("ab def gh‸", 7).screen(), ["ab def ", "  gh‸"]);
    assert_eq!(wrapped("abcdef gh‸", 7).screen(), ["abcdef ", "  gh‸"]);
}

#[test]
fn wide_characters_tabs_and_graphemes_are_never_split() {
    assert_eq!(wrapped("a漢字漢字‸", 7).screen(), ["a漢字", "  漢字‸"]);
    assert_eq!(
        wrapped("abcdee\u{301}f‸", 7).screen(),
        ["abcdee\u{301}", "  f‸"]
    );
    assert_eq!(wrapped("a\tb\tcd‸", 10).screen(), ["a\tb\t", "  cd‸"]);
    assert_eq!(
        wrapped("\t\t\tab‸", 9).screen(),
        ["\t\t", "    \t", "    ab‸"]
    );
}

#[test]
fn a_cursor_after_a_glyph_that_is_wider_than_the_area_gets_a_row() {
    assert_eq!(wrapped("\u{200b}‸", 7).screen(), ["\u{200b}", "  ‸"]);
}

#[test]
fn up_and_down_go_by_rows_and_keep_the_screen_column() {
    let mut editor = wrapped("abcd‸ef漢字g\nabcdef", 7);
    assert_eq!(
        editor.press("<down>").screen(),
        ["abcdef", "  漢‸字", "  g", "abcdef"]
    );
    assert_eq!(
        editor.press("<down>").screen(),
        ["abcdef", "  漢字", "  g‸", "abcdef"]
    );
    assert_eq!(
        editor.press("<down>").screen(),
        ["abcdef", "  漢字", "  g", "abcd‸ef"]
    );
    assert_eq!(
        editor.press("<end><up:2>").screen(),
        ["abcdef", "  漢‸字", "  g", "abcdef"]
    );
    assert_eq!(editor.press("<above>").marked(), "abcde‸f漢‸字g\nabcdef");
}

#[test]
fn cells_and_offsets_correspond() {
    let Editor { document, view, .. } = wrapped("abcdef漢字g", 7);
    assert_eq!(view.cell_of(&document, 9), Some((4, 1)));
    assert_eq!(
        [0, 2, 3, 4, 5, 40].map(|x| view.offset_at(&document, x, 1)),
        [6, 6, 6, 9, 9, 9]
    );
    assert_eq!(view.offset_at(&document, 40, 40), 13);
}

#[test]
fn a_line_taller_than_the_area_scrolls_by_rows() {
    let mut editor = Editor::new(PLAIN, "aaaa bb cc dd ee").in_area(6, 2, true);
    assert_eq!(editor.press("<down><down>").screen(), ["  bb ", "  ‸cc "]);
    assert_eq!(editor.press("<end>").screen(), ["  dd ", "  ee‸"]);
}

#[test]
fn the_line_that_is_stepped_along_shows_whole() {
    let text = format!("{}aaaa bb cc dd\n{}", "x\n".repeat(9), "y\n".repeat(9));
    let mut editor = Editor::new(PLAIN, &text).in_area(6, 5, true);
    for offset in [18, 29, 23] {
        editor.document.set_execution(Some(Execution {
            range: offset..offset + 2,
            anchor: offset,
        }));
        editor.select(offset..offset);
        let rows = editor.view.visible_rows(&editor.document);
        assert_eq!(rows.iter().filter(|row| row.line == 9).count(), 4);
    }
}

#[test]
fn a_wrapped_line_stands_for_its_fold_at_its_last_row() {
    assert_eq!(
        wrapped("‸abcd efg\n  h\ni", 7)
            .press("<fold><down:2>")
            .screen(),
        ["abcd ", "  efg⋯", "‸i"]
    );
}
