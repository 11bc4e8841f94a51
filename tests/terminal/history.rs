//! Going backwards, and mending a paused program.

use crate::harness::Ide;

const SHARES: &str = "\
class Main : Object {
  run [|
    _ := self parts: 4.
    _ := 'before ' print.
    _ := self spend.
    _ := 'after' print.
    r := 12 divBy: (self parts).
  ]
  spend [|
    _ := self parts: ((self parts) minus: 4).
  ]
}
";

const TWICE: &str = "\
class Main : Object {
  run [|
    r := self twice: 21.
    _ := (r asString) print.
  ]
  twice: [ :n |
    _ := 'twice is ' print.
    r := n plus: 2.
  ]
}
";

const GREETING: &str = "\
class Main : Object {
  run [|
    _ := 'Name? ' print.
    name := String read.
    _ := 'Hello, ' print.
    _ := name print.
  ]
}
";

fn open(program: &str) -> Ide {
    let mut ide = Ide::open(&[("main.sol25", program)], 80, 24);
    ide.wait_for("No errors.");
    ide
}

fn pause_at<'a>(ide: &'a mut Ide, line: &str) -> &'a mut Ide {
    ide.press("Ctrl+G")
        .write(line)
        .press("Enter F9 F5")
        .wait_for("paused at a breakpoint")
}

/// Replaces the end of line 8 of `TWICE`, and saves.
fn mend_twice(ide: &mut Ide) -> &mut Ide {
    ide.press("Ctrl+G")
        .write("8")
        .press("Enter End Backspace Backspace")
        .write("n.")
        .press("Ctrl+S")
}

#[test]
fn from_a_division_by_zero_the_write_that_stored_the_zero_is_found() {
    let mut ide = open(SHARES);
    ide.press("Ctrl+R")
        .wait_for("paused at an error")
        .wait_for("│ before after")
        .click("parts ← 0")
        .press("w");
    ide.wait_for("gets that value here")
        .wait_for("▶ Main»spend")
        .wait_for("▶ 10")
        .wait_for("paused in the past")
        .wait_for_no("before after");
    insta::assert_snapshot!("past_80x24", ide.screen());
    ide.press("c")
        .wait_for("paused at an error")
        .wait_for("│ before after")
        .wait_for("the latest moment");
    ide.write(&"<".repeat(21))
        .wait_for("▶  3")
        .wait_for("in the past, 0%");
    ide.write("}")
        .wait_for("the latest moment")
        .wait_for("│ before after");
}

#[test]
fn a_method_is_mended_and_its_frame_restarted() {
    let mut ide = open(TWICE);
    pause_at(&mut ide, "8").wait_for("│ twice is");
    mend_twice(&mut ide)
        .wait_for("✓ mended Main»twice:")
        .wait_for_no("unmended");
    ide.press("F9 Ctrl+F5")
        .wait_for("▶  7")
        .wait_for_no("│ twice is");
    ide.press("F5")
        .wait_for("Finished.")
        .wait_for("│ twice is 42 ");
}

#[test]
fn a_mend_in_the_past_asks_first_and_older_frames_stay_in_their_file() {
    let mut ide = open(TWICE);
    ide.press("F5")
        .wait_for("│ twice is 23")
        .wait_for("Finished.");
    ide.press("F7 F7")
        .wait_for("▶  4")
        .write("{")
        .wait_for("▶  3");
    mend_twice(&mut ide)
        .wait_for("Change the past")
        .press("Esc")
        .wait_for_no("Change the past")
        .wait_for("unmended edits");
    ide.press("Alt+U")
        .click("[ Discard the future ]")
        .wait_for("✓ mended");
    ide.press("F5")
        .wait_for("│ twice is 42")
        .wait_for("Finished.");
    ide.press("Ctrl+F7")
        .wait_for("the history starts here")
        .wait_for("▶  3")
        .wait_for("┌ main.sol25 ─");
}

#[test]
fn a_change_that_cannot_be_mended_offers_a_restart() {
    let mut ide = open(TWICE);
    pause_at(&mut ide, "8")
        .press("Esc Ctrl+Home End")
        .write(&"\x7f".repeat("Object {".len()))
        .write("Nil {")
        .press("Ctrl+S");
    ide.wait_for("cannot take this change")
        .click("[ Restart ]")
        .wait_for_no("unmended")
        .wait_for("paused at a breakpoint");
}

#[test]
fn a_missing_method_is_created_and_the_program_goes_on() {
    let mut ide =
        open("class Main : Object {\n  run [|\n    _ := (self greeting) print.\n  ]\n}\n");
    ide.press("Ctrl+R")
        .wait_for("Alt+C creates Main»greeting")
        .press("Alt+C")
        .wait_for("saving it goes on");
    ide.write("r := 'made it'.")
        .press("Ctrl+S")
        .wait_for("│ made it")
        .wait_for("Finished.");
}

#[test]
fn the_console_follows_the_timeline_and_input_is_not_asked_for_again() {
    let mut ide = open(GREETING);
    ide.press("F5")
        .wait_for("input ▸")
        .write("Ada\r")
        .wait_for("Hello, Ada")
        .wait_for("Finished.");
    ide.press("F7 F7")
        .wait_for("▶  6")
        .wait_for_no("Hello, Ada")
        .wait_for("│ Name? Ada");
    assert!(!ide.screen().contains("Finished."));
    ide.click("◉").wait_for("▶  3").wait_for_no("│ Name?");
    ide.press("n").wait_for("▶  4").wait_for("│ Name?   ");
    ide.press("c")
        .wait_for("│ Name? Ada")
        .wait_for("Hello, Ada")
        .wait_for("Finished.");
}

#[test]
fn an_edit_in_the_past_asks_first_and_discards_the_future() {
    let mut ide = open(SHARES);
    ide.press("Ctrl+R")
        .wait_for("paused at an error")
        .write("NNN")
        .wait_for("▶  5")
        .click("parts ← 4");
    ide.write("v7\r")
        .wait_for("Change the past")
        .press("Enter")
        .wait_for_no("Change the past")
        .wait_for("parts ← 4");
    ide.write("v7\r")
        .click("[ Discard the future ]")
        .wait_for("parts ← 7")
        .wait_for("the latest moment");
    ide.press("c")
        .wait_for("Finished.")
        .wait_for("│ before after ");
}

#[test]
fn an_object_leads_to_its_creation_also_after_the_end() {
    let mut ide = open(
        "class Main : Object {\n  run [|\n    a := 1.\n    b := Object new.\n    _ := self kept: b.\n  ]\n}\n",
    );
    ide.press("F10")
        .wait_for("▶  3")
        .press("n n")
        .wait_for("▶  5")
        .click("b ← a")
        .press("p")
        .wait_for("✓ pinned");
    ide.press("c")
        .wait_for("Finished.")
        .press("Alt+6")
        .click("pinned")
        .press("k")
        .wait_for("is made here")
        .wait_for("▶  4");
}
