//! Several cursors: getting them, and editing at all of them.

use super::*;
use crate::editor::cursors::{
    MOST_CURSORS, NoOccurrence, add_next_occurrence, select_all_occurrences,
};
use crate::editor::editing;

#[test]
fn the_next_occurrence_is_added_and_the_search_goes_round() {
    check(SOL, "ab a‸b abc ab", "<next>", "ab «ab‸ abc ab");
    check(SOL, "ab a‸b abc ab", "<next><next>", "ab «ab‸ abc «ab‸");
    check(SOL, "ab a‸b abc ab", "<next><next><next>x", "x‸ x‸ abc x‸");
    check(SOL, "a‸b c‸d", "<next>", "«ab‸ «cd‸");
}

#[test]
fn a_part_of_a_name_is_found_anywhere() {
    check(SOL, "«ab‸c ab abd", "<next><next>", "«ab‸c «ab‸ «ab‸d");
    check(SOL, "a«aa‸aaa", "<all>", "a«aa‸a«aa‸");
    check(SOL, "«e‸ e\u{301} e", "<all>", "«e‸ e\u{301} «e‸");
}

#[test]
fn it_is_said_why_nothing_was_added() {
    let next = |marked| {
        let mut editor = Editor::new(SOL, marked);
        add_next_occurrence(&editor.document, &mut editor.view)
    };
    assert_eq!(next("a ‸ b"), Err(NoOccurrence::NothingToSeek));
    assert_eq!(next("«a‸ «a‸"), Err(NoOccurrence::AllSelected));
}

#[test]
fn all_occurrences_are_selected_up_to_a_limit() {
    let all = |count| {
        let mut editor = Editor::new(PLAIN, &"a\n".repeat(count));
        select_all_occurrences(&editor.document, &mut editor.view)?;
        assert_eq!(editor.view.selection().range(), 0..1);
        Ok(editor.view.selections().all().len())
    };
    assert_eq!(all(MOST_CURSORS), Ok(MOST_CURSORS));
    assert_eq!(
        all(MOST_CURSORS + 1),
        Err(NoOccurrence::TooMany(MOST_CURSORS + 1))
    );
}

#[test]
fn cursors_above_and_below_keep_the_column_across_short_lines() {
    check(
        SOL,
        "ab‸c\n\n漢字",
        "<below><below><below>",
        "ab‸c\n‸\n漢‸字",
    );
    check(
        SOL,
        "abc\na\nab‸c",
        "<above><above><above>",
        "ab‸c\na‸\nab‸c",
    );
    check(
        SOL,
        "abc‸\na‸\nabc\nabc",
        "<down><down>",
        "abc\na\nabc‸\na‸bc",
    );
}

#[test]
fn a_click_adds_a_cursor_or_takes_one_away() {
    check(SOL, "‸abcd", "<click:2>", "‸ab‸cd");
    check(SOL, "‸abcd", "<click:2><drag:4>", "‸ab«cd‸");
    check(SOL, "‸a«bc‸d", "<click:2>", "‸abcd");
    check(SOL, "‸abcd", "<click:0>", "‸abcd");
}

#[test]
fn cursors_that_meet_become_one() {
    check(SOL, "a‸b‸c", "<home>x", "x‸abc");
    check(SOL, "a‸b‸c", "<bs>", "‸c");
    check(SOL, "a‸b‸c", "<S-right><S-right>", "a«bc‸");
    check(SOL, "x ab‸cd‸ef y‸", "<C-bs>", "x ‸ef ‸");
    check(SOL, "‸ab‸cd e", "<C-del>", "‸ e");
    check(SOL, "(‸)‸ a", "<bs>", "‸ a");
}

#[test]
fn each_cursor_types_as_its_place_demands() {
    check(SOL, "a ‸\n'b ‸'\n«c‸", "(", "a (‸)\n'b (‸'\n(«c‸)");
    check(SOL, "a ‸\n'b ‸'", "(x)", "a (x)‸\n'b (x)‸'");
    check(SOL, "«a‸«b‸", "(", "(«a‸)(«b‸)");
    check(
        SOL,
        "[‸]\nx := a at: 1‸",
        "<ret>",
        "[\n  ‸\n]\nx := a at: 1\n  ‸",
    );
    check(SOL, "a‸\n‸", "<tab>", "a ‸\n  ‸");
    check(SOL, "a‸b‸", "<tab>", "a ‸b ‸");
    check(MARVIN, "a\nb‸c‸", ":", "a\n  b:‸c:‸");
}

#[test]
fn one_undo_takes_back_all_cursors_edits_and_brings_the_selections_back() {
    check(SOL, "«a‸ b ‸a»", "word<undo>", "«a‸ b ‸a»");
    check(
        SOL,
        "«a‸ b «a‸",
        "word<undo><left><C-home><redo>",
        "word‸ b word‸",
    );
    check(SOL, "ab‸\ncd‸", "<bs><bs><undo>", "ab‸\ncd‸");
}

#[test]
fn a_line_is_edited_once_however_many_cursors_it_has() {
    check(BIO, "a‸b‸\nc\nd‸", "<comment>", "@ a‸b‸\nc\n@ d‸");
    check(BIO, "a‸b‸\nc‸", "<indent>", "  a‸b‸\n  c‸");
    check(BIO, "a‸b‸\nc‸", "<duplicate>", "ab\na‸b‸\nc\nc‸");
    check(BIO, "a‸\nb‸\nc\nd‸\ne", "<swap-down>", "c\na‸\nb‸\ne\nd‸");
    check(BIO, "a‸\nb\nc‸", "<swap-up>", "a‸\nb\nc‸");
    check(BIO, "a‸b‸\nc\nd‸\n", "<cut>", "‸c\n‸");
}

#[test]
fn what_several_selections_copy_is_dealt_out_again() {
    let editor = Editor::new(SOL, "«a‸ b «c‸");
    assert_eq!(editing::copy(&editor.document, &editor.view), "a\nc");
    let editor = Editor::new(SOL, "a‸\nb\nc‸\n");
    assert_eq!(editing::copy(&editor.document, &editor.view), "a\nc\n");
    check(SOL, "1‸ 2‸", "<paste:a\nc>", "1a‸ 2c‸");
    check(SOL, "1‸ 2‸", "<paste:a\r\nc\r\n>", "1a‸ 2c‸");
    check(SOL, "1‸ 2‸", "<paste:a>", "1a‸ 2a‸");
    check(SOL, "1‸ 2‸", "<paste:a\nb\nc>", "1a\nb\nc‸ 2a\nb\nc‸");
}

#[test]
fn a_completion_goes_to_the_cursors_that_have_begun_it() {
    let mut editor = Editor::new(SOL, "a‸ ž‸ a‸");
    editing::complete(&mut editor.document, &mut editor.view, "a", "at: put:", 4);
    assert_eq!(editor.marked(), "at: ‸put: ž‸ at: ‸put:");
}
