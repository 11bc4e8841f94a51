//! Two views of one document.

use super::*;
use crate::editor::{View, editing};

/// Makes `other` the view that gets the keys, and the editor's view the other.
fn switch(editor: &mut Editor, other: &mut View) {
    std::mem::swap(&mut editor.view, other);
    editor.view.catch_up(&editor.document);
    editor.fit();
}

#[test]
fn a_view_s_selections_follow_what_is_typed_in_another() {
    let mut editor = Editor::new(SOL, "one «two‸ three‸");
    let mut other = editor.view.clone();
    editor.press("<C-home>a b<ret>");
    other.catch_up(&editor.document);
    assert_eq!(editor.marked_for(&other), "a b\none «two‸ three‸");
    editor.press("<S-end><bs>");
    other.catch_up(&editor.document);
    assert_eq!(editor.marked_for(&other), "a b\n‸");
}

#[test]
fn the_views_share_a_history_and_each_one_s_typing_is_a_step() {
    let mut editor = Editor::new(SOL, "‸\n");
    let mut other = editor.view.clone();
    other.select(&editor.document, 1..1);
    editor.press("ab");
    switch(&mut editor, &mut other);
    editor.press("cd");
    switch(&mut editor, &mut other);
    editor.press("ef<undo>");
    assert_eq!(editor.marked(), "ab‸\ncd");
    editing::undo(&mut editor.document, &mut other);
    assert_eq!(editor.marked_for(&other), "ab\n‸");
}

#[test]
fn a_view_keeps_its_place_and_its_folds_while_lines_are_added_above() {
    let mut editor = Editor::new(SOL, "a\nb\nc‸\n  d\ne\nf").in_area(20, 2, false);
    let mut other = editor.view.clone();
    assert_eq!(editor.press("<fold><down>").screen(), ["c⋯", "e‸"]);
    switch(&mut editor, &mut other);
    assert_eq!(editor.press("<down>").screen(), ["c", " ‸ d"]);
    editor.press("<C-home><ret><ret>");
    switch(&mut editor, &mut other);
    assert_eq!(editor.screen(), ["c⋯", "e‸"]);
}

#[test]
fn an_edit_in_one_view_opens_the_fold_that_hides_it_in_another() {
    let mut editor = Editor::new(SOL, "a‸\n  b").in_area(20, 5, false);
    let mut other = editor.view.clone();
    editor.press("<fold>");
    switch(&mut editor, &mut other);
    editor.press("<C-end>c");
    switch(&mut editor, &mut other);
    assert_eq!(editor.screen(), ["a‸", "  bc"]);
}

#[test]
fn what_is_selected_after_an_edit_from_outside_is_not_shifted_again() {
    let mut editor = Editor::new(SOL, "a‸");
    editor.document.change_to("new a");
    editor.select(0..3);
    editor.view.catch_up(&editor.document);
    assert_eq!(editor.marked(), "«new‸ a");
}

#[test]
fn a_view_that_has_missed_forgotten_edits_is_still_valid() {
    let mut editor = Editor::new(SOL, "a\n  b\nc‸");
    let mut other = editor.view.clone();
    editor.press("<S-C-home>ž").document.forget_changes();
    other.catch_up(&editor.document);
    assert_eq!(editor.marked_for(&other), "ž‸");
}
