//! Pairs, several cursors, folds and wrapping, through the keys, the mouse and the screen.

use super::*;

fn main_only() -> Ide {
    Ide::open(&[("main.sol", MAIN)])
}

impl Ide {
    fn alt_click(&mut self, text: &str) -> &mut Self {
        let (column, row) = self.locate(text);
        self.send(terminal::Event::Mouse(MouseEvent {
            kind: MouseEventKind::Down(MouseButton::Left),
            column,
            row,
            modifiers: KeyModifiers::ALT,
        }))
    }
}

#[test]
fn pairs_close_themselves_unless_a_setting_says_no() {
    assert_eq!(
        Ide::open(&[("a.sol", "")]).write("x := ('a").text(),
        "x := ('a')"
    );
    let mut ide = Ide::open(&[
        ("a.sol", ""),
        ("../config.ron", "(version: 1, close_brackets: false)"),
    ]);
    assert_eq!(ide.write("x := ('a").text(), "x := ('a");
}

#[test]
fn occurrences_are_renamed_together_and_undone_together() {
    let mut ide = main_only();
    ide.click("x := 1")
        .press("Ctrl+B Ctrl+B")
        .shows("2 cursors")
        .press("Ctrl+B")
        .shows("every occurrence is selected");
    assert_eq!(ide.write("sum").text(), MAIN.replace('x', "sum"));
    assert!(ide.has_style(" := 1", Style::new().reversed()));
    assert_eq!(ide.press("Ctrl+Z").text(), MAIN);
    ide.press("Esc").lacks("cursors").shows("4:11");
}

#[test]
fn cursors_are_added_above_below_and_by_mouse() {
    let mut ide = main_only();
    ide.click("y := x")
        .command("Add a cursor above")
        .shows("2 cursors")
        .write("_");
    ide.alt_click("run")
        .shows("3 cursors")
        .alt_click("x := 1")
        .shows("2 cursors")
        .write("a");
    assert_eq!(
        ide.text(),
        MAIN.replace("x := 1", "_x := 1")
            .replace("y :=", "_ay :=")
            .replace("run", "arun")
    );
}

#[test]
fn a_fold_shows_what_it_hides_and_opens_when_the_program_pauses_in_it() {
    let mut ide = main_only();
    ide.click("y := x")
        .press("F9")
        .command("Fold or unfold")
        .shows("●   2▸  run [| ⋯ 2 lines")
        .lacks("plus");
    ide.click("▸  run")
        .shows("plus")
        .alt_click("1 class")
        .shows("⋯ 4 lines");
    ide.press("F5").wait_for("●▶  4").lacks("⋯");
}

#[test]
fn a_wrapped_line_stays_whole_while_it_is_stepped_along() {
    let sends = "_ := (((((((1 plus: 10) plus: 20) plus: 30) plus: 40) plus: 50) plus: 60) plus: 70) asString.";
    let program = format!(
        "class Main : Object {{ run [|\n{}{sends}\n] }}",
        "\n".repeat(40)
    );
    let mut ide = Ide::open(&[("main.sol", &program)]);
    ide.command("Wrap long lines")
        .press("F10")
        .wait_for("paused");
    for _ in 0..7 {
        ide.shows("▶ 42 _ := ((")
            .shows("↪")
            .shows("asString.")
            .press("F11")
            .wait_until_paused();
    }
    ide.press("Alt+>").lacks("↪");
}
