//! Tasks, types, grids and images.

use std::fs;

use crate::harness::Ide;

const DEADLOCK: &str = r#"Mutex door := Mutex.clone();
method("enter", [| Number, "who" |]) {
  door.lock();
};
door.lock();
@enter(7).value;
"#;

const WORLD: &str = r#"Object Shape := Object.clone();
Number Shape.size := 3;
Matrix big := Matrix.identity(1000);
Array all := [| Shape.clone(), 1.0 / 3.0; [4, 5], Null |];
exit(3);
"#;

fn open(text: &str) -> Ide {
    let mut ide = Ide::open(&[("main.mplus", text)], 80, 24);
    ide.wait_for("No errors.");
    ide
}

#[test]
fn choosing_a_task_moves_the_panes_and_the_steps() {
    let mut ide = open(DEADLOCK);
    ide.press("Down Down F9 F5")
        .wait_for("▾ 1 (@enter) running")
        .wait_for("who: Number ← 7");
    ide.click("main awaits 1")
        .wait_for("▾ main")
        .wait_for("▶  6")
        .wait_for_no("who: Number");
    ide.wait_for("the main program waits for the result of task 1 (@enter)");
    ide.press("]")
        .wait_for("▾ 1 (@enter)")
        .wait_for("who: Number ← 7");
    ide.press("[")
        .wait_for("▾ main")
        .press("n")
        .wait_for("paused at a deadlock");
}

#[test]
fn a_deadlock_shows_its_cycle() {
    let mut ide = open(DEADLOCK);
    ide.press("Ctrl+R").wait_for("paused at a deadlock");
    ide.press("]").wait_for("who: Number ← 7");
    insta::assert_snapshot!("deadlock_80x24", ide.screen());
}

#[test]
fn a_grid_scrolls_and_its_cells_are_set_and_opened() {
    let mut ide = open(WORLD);
    ide.press("Ctrl+R").wait_for("Finished with status 3.");
    ide.press("Alt+6")
        .click("big: Matrix")
        .wait_for("big[0, 0] ← 1.0");
    ide.press("Ctrl+End").wait_for("big[999, 999] ← 1.0");
    ide.press("Left v")
        .write("\"a\"\r")
        .wait_for("is not of the type FNumber");
    ide.press("Esc v")
        .write("2.5\r")
        .wait_for("✓ set to 2.5")
        .wait_for("big[999, 998] ← 2.5");
    insta::assert_snapshot!("grid_80x24", ide.screen());
    ide.press("g")
        .write("500, 1000\r")
        .wait_for("type a row and a column");
    ide.press("Backspace Enter").wait_for("big[500, 100] ← 0.0");

    ide.press("Esc")
        .click("all: Array")
        .wait_for("0.33333…3333");
    ide.press("Down")
        .wait_for("all[1, 0]")
        .press("Enter")
        .wait_for("all[1, 0][0, 0] ← 4");
    ide.press("Esc").wait_for("all[1, 0] ← [4, 5]");
    ide.click("a Shape")
        .wait_for("all[0, 0]")
        .press("Enter")
        .wait_for("↑size: Number ← 3");
}

#[test]
fn an_image_is_saved_at_the_prompt_and_opened() {
    let mut ide = open("Number answer := 6;");
    ide.press("Ctrl+R").wait_for(">>> ");
    ide.write("answer = 42; saveImage(\"w.img\");\r")
        .wait_for("<<< Null");
    let image = fs::read(ide.path("w.img")).unwrap();

    let mut other = ide.open_beside("w.img");
    other
        .wait_for("Opened w.img, an image of Mplus.")
        .wait_for("answer: Number ← 42");
    other.write("answer + 1\r").wait_for("<<< 43");

    fs::write(ide.path("cut.img"), &image[..image.len() / 2]).unwrap();
    ide.press("Alt+1")
        .click("cut.img")
        .wait_for("Cannot open cut.img: it is cut short");
    ide.press("Esc")
        .wait_for_no("Cannot open")
        .press("End Enter");
    ide.wait_for("Opened w.img").wait_for("answer: Number ← 42");
}

#[test]
fn an_entry_that_exits_gives_its_status() {
    let mut ide = open("exit(3);");
    ide.press("Ctrl+R").wait_for("Finished with status 3.");
    ide.write("6 * 7\r").wait_for("<<< 42");
    ide.write("exit(4)\r").wait_for("Finished with status 4.");
    ide.write("6 * 8\r").wait_for("<<< 48");
}
