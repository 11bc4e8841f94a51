//! Finding a bracket's partner.

use super::*;
use crate::editor::brackets::{REACH, matching, unclosed_before};

fn partner(language: &str, marked: &str) -> Option<usize> {
    let editor = Editor::new(language, marked);
    matching(&editor.document, editor.view.cursor()).map(|(_, partner)| partner)
}

#[test]
fn brackets_match_across_strings_and_comments() {
    assert_eq!(
        partner(SOL, "class A:B{r‸[|x:=']'.\"]\"y:=[|].]}"),
        Some(30)
    );
    assert_eq!(partner(SOL, "class A:B{r[|]}‸"), Some(9));
    assert_eq!(partner(SOL, "class A:B{r[|x:='‸()'.]}"), None);
    assert_eq!(partner(SOL, "‸(("), None);
    assert_eq!(partner(MARVIN, "‸($) \"\" )\n)"), Some(9));
}

#[test]
fn a_bracket_that_is_all_of_a_literal_does_not_count() {
    let text = "class A { int F() { return G(')', \")\", @\")\" /* ) */); } }";
    let editor = Editor::new(MINICS, text);
    let close = text.rfind(')').unwrap();
    assert_eq!(
        unclosed_before(&editor.document, close, b')', REACH),
        text.rfind('(')
    );
}

#[test]
fn a_frame_seeks_a_partner_only_so_far_and_a_jump_seeks_it_anywhere() {
    assert_eq!(
        partner(SOL, &format!("‸({})", " ".repeat(REACH - 1))),
        Some(REACH)
    );
    let far = " ".repeat(REACH);
    assert_eq!(partner(SOL, &format!("‸({far})")), None);
    check(SOL, &format!("‸({far})"), "<partner>", &format!("({far}‸)"));
}

#[test]
fn every_cursor_jumps_to_its_own_partner() {
    check(SOL, "‸(a) b‸ c [d]‸", "<partner>", "(a‸) b‸ c ‸[d]");
}
