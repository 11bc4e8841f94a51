//! What a fold hides, and how motions and edits treat it.

use super::*;
use crate::editor::folding::{has_folds, toggle};

const METHOD: &str = "a [|‸\n  b.\n  c.\n]\nd";

fn screen_after(language: &str, marked: &str, keys: &str) -> Vec<String> {
    Editor::new(language, marked)
        .in_area(40, 10, false)
        .press(keys)
        .screen()
}

#[test]
fn a_fold_hides_the_lines_between_brackets_or_under_a_line() {
    assert_eq!(screen_after(SOL, METHOD, "<fold>"), ["a [|‸⋯", "]", "d"]);
    assert_eq!(
        screen_after(SOL, "‸a [|\r\nb := ']'.\r\n]", "<fold>"),
        ["‸a [|⋯", "]"]
    );
    assert_eq!(
        screen_after(MINICS, "‸void F()\n{\n  a;\n}\nb", "<fold>"),
        ["‸void F()⋯", "b"]
    );
    assert_eq!(
        screen_after(BIO, "‸def f()\n  a\n\n  b\n\nend", "<fold>"),
        ["‸def f()⋯", "", "end"]
    );
    assert_eq!(
        screen_after(MARVIN, "‸a = (\n  b ).\nc", "<fold>"),
        ["‸a = (⋯", "c"]
    );
    assert_eq!(
        screen_after(SOL, "‸a [|\n  b.\nc", "<fold>"),
        ["‸a [|⋯", "c"]
    );
}

#[test]
fn from_inside_or_from_its_end_the_innermost_block_is_folded() {
    assert_eq!(
        screen_after(SOL, "{\n  a [\n    b.\n    c‸\n  ]\n}", "<fold>"),
        ["{", "  a [‸⋯", "  ]", "}"]
    );
    assert_eq!(
        screen_after(SOL, "{\n  a [\n    b\n  ]\n}‸", "<fold>"),
        ["{⋯", "}‸"]
    );
    assert_eq!(
        screen_after(SOL, "a [\n  b\n‸\n  c\n]", "<fold>"),
        ["a [‸⋯", "]"]
    );
}

#[test]
fn there_may_be_nothing_to_fold() {
    for text in ["‸", "a\nb‸", "‸a [\n]", "‸( [ )\nb"] {
        let mut editor = Editor::new(SOL, text);
        assert!(!toggle(&editor.document, &mut editor.view), "{text:?}");
        assert!(!has_folds(&editor.view));
    }
}

#[test]
fn folds_open_one_at_a_time_or_all_at_once() {
    let two = "‸a\n  b\nc\n  d";
    assert_eq!(
        screen_after(SOL, two, "<fold><down><fold><up><fold>"),
        ["‸a", "  b", "c⋯"]
    );
    assert_eq!(
        screen_after(SOL, two, "<fold><down><fold><unfold-all>"),
        ["a", "  b", "‸c", "  d"]
    );
}

#[test]
fn an_outer_fold_leaves_the_inner_ones_as_they_were() {
    let nested = "a\n‸  b\n    c\n  d\n    e\nf";
    let keys = "<fold><down><fold><C-home><fold>";
    assert_eq!(screen_after(SOL, nested, keys), ["‸a⋯", "f"]);
    assert_eq!(
        screen_after(SOL, nested, &format!("{keys}<fold>")),
        ["‸a", "  b⋯", "  d⋯", "f"]
    );
}

#[test]
fn motions_pass_over_a_fold() {
    assert_eq!(
        screen_after(SOL, METHOD, "<fold><down>"),
        ["a [|⋯", "]‸", "d"]
    );
    assert_eq!(
        screen_after(SOL, METHOD, "<fold><right>"),
        ["a [|⋯", "‸]", "d"]
    );
    assert_eq!(
        screen_after(SOL, METHOD, "<fold><right><left>"),
        ["a [|‸⋯", "]", "d"]
    );
    assert_eq!(
        screen_after(SOL, METHOD, "<fold><C-right><up>"),
        ["‸a [|⋯", "]", "d"]
    );
    assert_eq!(screen_after(SOL, "a‸\n  b", "<fold><right><down>"), ["a‸⋯"]);
    check(SOL, METHOD, "<fold><below>", "a [|‸\n  b.\n  c.\n]‸\nd");
}

#[test]
fn a_jump_into_a_fold_opens_it() {
    let mut editor = Editor::new(SOL, METHOD).in_area(40, 10, false);
    editor.press("<fold>").select(7..7);
    assert_eq!(editor.screen(), ["a [|", "  ‸b.", "  c.", "]", "d"]);
    assert_eq!(screen_after(SOL, "a‸\n  b", "<fold><C-end>"), ["a", "  b‸"]);
}

#[test]
fn a_fold_stays_through_edits_beside_it_and_opens_for_edits_in_it() {
    assert_eq!(
        screen_after(SOL, METHOD, "<fold> x<home><ret>"),
        ["", "‸a [| x⋯", "]", "d"]
    );
    assert_eq!(
        screen_after(SOL, METHOD, "<fold><ret>"),
        ["a [|", "  ‸", "  b.", "  c.", "]", "d"]
    );
    assert_eq!(
        screen_after(SOL, METHOD, "<fold><del>"),
        ["a [|‸  b.", "  c.", "]", "d"]
    );
    assert_eq!(
        screen_after(SOL, METHOD, "<fold><right><bs>"),
        ["a [|", "  b.", "  c.‸]", "d"]
    );
    assert_eq!(screen_after(SOL, "a\rb‸\n  c", "<fold><bs>"), ["a", "‸  c"]);
}

#[test]
fn a_folded_line_takes_its_hidden_lines_along() {
    check(BIO, "a‸\n  b\nc", "<fold><swap-down>", "c\na‸\n  b");
    check(BIO, "a‸\n  b\nc", "<fold><duplicate>", "a\n  b\na‸\n  b\nc");
    check(BIO, "a‸\n  b\nc", "<fold><comment>", "@ a‸\n@   b\nc");
    check(BIO, "a‸\n  b\nc", "<fold><cut>", "‸c");
}

#[test]
fn a_folded_line_takes_its_closing_line_along() {
    check(SOL, METHOD, "<fold><cut>", "‸d");
    check(SOL, METHOD, "<fold><swap-down>", "d\na [|‸\n  b.\n  c.\n]");
    check(
        SOL,
        METHOD,
        "<fold><C-end><swap-up>",
        "d‸\na [|\n  b.\n  c.\n]",
    );
    check(BIO, "def f()‸\n  b\nend\nc", "<fold><cut>", "‸c");
    // The bracket of an outer block stays.
    check(
        MINICS,
        "{\n  f()‸\n  {\n    a;\n  }\n}",
        "<fold><cut>",
        "{\n‸}",
    );
}

#[test]
fn a_line_is_swapped_with_a_whole_fold() {
    check(
        BIO,
        "x\n‸a\n  b\nc",
        "<fold><up><swap-down>",
        "a\n  b\n‸x\nc",
    );
    check(BIO, "‸a\n  b\nx", "<fold><down><swap-up>", "‸x\na\n  b");
    assert_eq!(
        screen_after(BIO, "x\n‸a\n  b\ny", "<fold><up><swap-down>"),
        ["a⋯", "‸x", "y"]
    );
    assert_eq!(
        screen_after(BIO, "x\n‸a\n  b\ny", "<fold><swap-up>"),
        ["‸a⋯", "x", "y"]
    );
}
