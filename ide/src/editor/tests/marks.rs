//! Breakpoints, marks and the paused expression stay with their text.

use super::*;
use crate::editor::{Execution, Mark};

fn with_breakpoints(marked: &str, lines: &[usize]) -> Editor {
    let mut editor = Editor::new(SOL, marked);
    for &line in lines {
        editor
            .document
            .set_breakpoint(line, Some(Default::default()));
    }
    editor
}

#[test]
fn breakpoints_and_marks_follow_the_text() {
    let mut editor = with_breakpoints("a\n  ‸bb\nc\n", &[1, 2, 99]);
    let places = |editor: &Editor| {
        let marked = editor.document.marks()[0].range.clone();
        (editor.breakpoint_lines(), editor.text()[marked].to_owned())
    };
    editor.document.set_marks(vec![Mark { range: 4..6, id: 0 }]);
    assert_eq!(places(editor.press("<ret>")), (vec![2, 3], "bb".into()));
    assert_eq!(places(editor.press("<undo>")), (vec![1, 2], "bb".into()));
    editor.document.reload("x\ny\na\n  bb\nchanged\n");
    assert_eq!(places(&editor), (vec![3, 4], "bb".into()));
    editor.select(editor.document.text().line_start(3)..editor.document.text().line_start(4));
    assert_eq!(places(editor.press("<bs>")), (vec![3], String::new()));
}

#[test]
fn breakpoints_keep_their_lines_when_a_long_file_changes_in_many_places() {
    let line = |number: usize| {
        if number.is_multiple_of(3) {
            format!("a{number}\n")
        } else {
            "end\n".into()
        }
    };
    let old = String::from_iter((0..6000).map(line));
    let mut editor = with_breakpoints(&old, &[30, 3000, 5998]);
    let new =
        "new\n".repeat(2500) + &old.replace("a2997\n", "").replace("a33\n", "b\nc\nd\n") + "last";
    editor.document.reload(&new);
    assert_eq!(editor.text(), new);
    assert_eq!(editor.breakpoint_lines(), [2530, 5501, 8499]);
}

#[test]
fn breakpoints_stay_with_lines_that_are_swapped() {
    let mut editor = with_breakpoints("a\nb‸\nc\nd‸\ne\n", &[0, 3]);
    assert_eq!(editor.press("<swap-up>").breakpoint_lines(), [1, 2]);
    assert_eq!(
        editor.press("<swap-down><swap-down>").breakpoint_lines(),
        [0, 4]
    );
}

#[test]
fn breakpoints_count_as_changed_when_one_is_lost_but_not_when_they_move() {
    let mut editor = with_breakpoints("‸a\nb\nc\n", &[1, 2]);
    let revision = editor.document.breakpoints_revision();
    editor.press("<ret><swap-down>");
    assert_eq!(editor.breakpoint_lines(), [1, 3]);
    assert_eq!(editor.document.breakpoints_revision(), revision);
    editor.select(0..editor.text().len());
    assert_eq!(editor.press("<bs>").breakpoint_lines(), [0]);
    assert!(editor.document.breakpoints_revision() > revision);
}

#[test]
fn the_paused_expression_takes_in_nothing_typed_at_its_ends() {
    let mut editor = Editor::new(SOL, "‸abc‸");
    editor.document.set_execution(Some(Execution {
        range: 0..3,
        anchor: 1,
    }));
    editor.press("xy");
    assert_eq!(
        editor.document.execution(),
        Some(&Execution {
            range: 2..5,
            anchor: 3
        })
    );
}
