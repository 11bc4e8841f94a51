//! What one undo takes back, and when a text counts as modified.

use super::*;
use crate::editor::editing;

#[test]
fn undo_goes_by_words_and_knows_the_saved_state() {
    let mut editor = Editor::new(SOL, "‸");
    editor.press("one tw");
    let saved = editor.document.checkpoint();
    editor.document.mark_saved(saved);
    editor.press("o three<bs><bs>");
    for (expected, is_modified) in [
        ("one two three‸", true),
        ("one two ‸", true),
        ("one tw‸", false),
        ("one ‸", true),
    ] {
        editor.press("<undo>");
        assert_eq!(editor.marked(), expected);
        assert_eq!(editor.document.is_modified(), is_modified);
    }
    editor.press("<redo>");
    assert!(!editor.document.is_modified());
    editor.press("<undo>x");
    assert!(editor.document.is_modified() && !editor.document.can_redo());
}

#[test]
fn moving_the_cursor_ends_a_step_even_if_it_comes_back() {
    check(SOL, "‸", "ab<left><right>cd<undo>", "ab‸");
}

#[test]
fn typing_over_a_closing_bracket_ends_no_step() {
    check(MINICS, "‸", "a f(g());<undo>", "a ‸");
    check(MINICS, "‸", "f()<undo><redo>", "f()‸");
}

#[test]
fn undoing_a_rewrite_returns_to_what_was_selected() {
    let mut editor = Editor::new(SOL, "a «b‸ c");
    editing::rewrite(
        &mut editor.document,
        &mut editor.view,
        [(2..3, "new".into())],
    );
    assert_eq!(editor.marked(), "a «new‸ c");
    assert_eq!(editor.press("<C-home><undo>").marked(), "a «b‸ c");
}

#[test]
fn what_is_typed_while_saving_is_not_saved() {
    let mut editor = Editor::new(SOL, "‸");
    let saving = editor.press("a").document.checkpoint();
    editor.press("b").document.mark_saved(saving);
    assert!(editor.document.is_modified());
    assert!(!editor.press("<undo>").document.is_modified());
}

#[test]
fn going_back_to_a_text_undoes_one_step_or_else_makes_one() {
    let mut editor = Editor::new(SOL, "a\n‸");
    let earlier = editor.document.text().clone();
    editor.press("b").document.go_back_to(&earlier);
    assert!(editor.document.text().is("a\n") && !editor.document.can_undo());
    editor.press("b c").document.go_back_to(&earlier);
    assert_eq!(editor.text(), "a\n");
    assert_eq!(editor.press("<undo>").text(), "a\nb c");
}
