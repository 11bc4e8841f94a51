//! How the view follows the cursor.

use super::*;

fn numbers() -> Editor {
    let text = Vec::from_iter((0..100).map(|number| number.to_string())).join("\n");
    Editor::new(PLAIN, &text).in_area(10, 3, false)
}

#[test]
fn a_step_scrolls_by_a_row_and_a_jump_centres_the_cursor() {
    let mut editor = numbers();
    assert_eq!(
        editor.press("<down><down><down>").screen(),
        ["1", "2", "‸3"]
    );
    assert_eq!(editor.press("<down:47>").screen(), ["49", "‸50", "51"]);
    assert_eq!(editor.press("<C-end>").screen(), ["97", "98", "99‸"]);
}

#[test]
fn the_wheel_leaves_the_cursor_behind_until_the_next_key() {
    let mut editor = numbers();
    editor.view.scroll(&editor.document, 0, 20);
    editor.fit();
    assert_eq!(editor.screen(), ["20", "21", "22"]);
    assert_eq!(editor.view.cell_of(&editor.document, 0), None);
    assert_eq!(editor.press("x").screen(), ["x‸0", "1", "2"]);
}

#[test]
fn the_cursor_stays_in_sight_when_the_area_narrows_or_starts_to_wrap() {
    let editor =
        Editor::new(PLAIN, &format!("{}‸{}", "a".repeat(30), "b".repeat(30))).in_area(40, 9, false);
    assert_eq!(editor.view.cell_of(&editor.document, 30), Some((30, 0)));
    assert_eq!(editor.view.cell_of(&editor.document, 40), None);
    let editor = editor.in_area(20, 9, false);
    assert_eq!(editor.view.cell_of(&editor.document, 30), Some((18, 0)));
    let editor = editor.in_area(20, 9, true);
    assert_eq!(editor.view.cell_of(&editor.document, 30), Some((13, 1)));
}
