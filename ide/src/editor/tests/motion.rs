//! Moving and deleting by graphemes, words and lines.

use super::*;
use crate::editor::motion::word_at;

#[test]
fn the_cursor_steps_over_whole_graphemes() {
    check(
        SOL,
        "‸e\u{301}👨‍👩‍👧\r\nx",
        "<right><right><right>",
        "e\u{301}👨‍👩‍👧\r\n‸x",
    );
    check(SOL, "🇨🇿🇵🇱\r\n‸", "<left><left>", "🇨🇿‸🇵🇱\r\n");
    check(SOL, "a\r\n‸b", "<bs>", "a‸b");
    check(SOL, "‸e\u{301}x", "<del>", "‸x");
    check(SOL, "a«bc‸d", "<left>", "a‸bcd");
}

#[test]
fn up_and_down_keep_the_screen_column() {
    check(
        SOL,
        "abcd‸e\n\n漢字x\n\ty",
        "<down><down>",
        "abcde\n\n漢字‸x\n\ty",
    );
    check(
        SOL,
        "abcd‸e\n\n漢字x\n\ty",
        "<down:9>",
        "abcde\n\n漢字x\n\t‸y",
    );
    check(SOL, "a‸b", "<up>", "‸ab");
    check(SOL, "a‸b", "<down>", "ab‸");
}

#[test]
fn an_edit_or_its_undoing_forgets_the_column() {
    check(SOL, "abcd‸\na\nabcd", "<down>x<down>", "abcd\nax\nab‸cd");
    check(
        SOL,
        "abcd‸\na\nabcd",
        "<down>x<undo><down>",
        "abcd\na\na‸bcd",
    );
}

#[test]
fn words_and_line_starts() {
    check(SOL, "‸kůň_1 := b.", "<C-right><C-right>", "kůň_1 :=‸ b.");
    check(SOL, "a\n  b c‸", &"<C-left>".repeat(4), "a‸\n  b c");
    check(SOL, "  a‸", "<home>", "  ‸a");
    check(SOL, "  ‸a", "<home>", "‸  a");
    check(SOL, "one two‸", "<C-bs>", "one ‸");
    let mut editor = Editor::new(SOL, "one two.");
    editor.select(word_at(editor.document.text(), 5));
    assert_eq!(editor.marked(), "one «two‸.");
}

#[test]
fn long_words_gaps_and_lines_are_crossed_like_short_ones() {
    let word = "ž".repeat(100);
    let gap = " ".repeat(100);
    check(
        SOL,
        &format!("a‸{gap}{word} b"),
        "<C-right>",
        &format!("a{gap}{word}‸ b"),
    );
    check(
        SOL,
        &format!("a {word}{gap}‸b"),
        "<C-left>",
        &format!("a ‸{word}{gap}b"),
    );
    check(
        SOL,
        &format!("{word}‸\tb‸c\n{word}1234567"),
        "<down>",
        &format!("{word}\tbc\n{word}‸12345‸67"),
    );
}

#[test]
fn a_selection_grows_from_its_anchor_in_either_direction() {
    check(SOL, "a‸b\ncd", "<S-down>", "a«b\nc‸d");
    check(SOL, "a«b‸", "<S-home>", "‸a»b");
}
