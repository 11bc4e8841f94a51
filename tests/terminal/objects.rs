//! Changing the objects of a paused or a finished program.

use crate::harness::Ide;

const DOOR: &str = "\
lobby AddReadSlot: #open value: (| knock = ( ^'come in' ) |).
lobby AddReadSlot: #shut value: (| knock = ( ^'go away' ) |).
lobby AddReadSlot: #door value: (| state* <- [nil]. up* = [lobby]. test = (
  halt.
  Transcript showCr: 'It says: ', knock ) |).
(door state: shut) test
";

const DIAMOND: &str = "\
lobby AddReadSlot: #base value: (| loop* <- [nil]. size = ( ^1 ) |).
lobby AddReadSlot: #left value: (| up* <- [nil] |).
lobby AddReadSlot: #right value: (| up* <- [nil]. size = ( ^2 ) |).
lobby AddReadSlot: #both value: (| a* <- [nil]. b* <- [nil] |).
left up: base. right up: base. (both b: right) a: left. base loop: both.
both size
";

fn open(text: &str, columns: u16, rows: u16) -> Ide {
    let mut ide = Ide::open(&[("main.marvin", text)], columns, rows);
    ide.wait_for("No errors.");
    ide
}

#[test]
fn a_parent_is_changed_in_the_outliner_and_the_other_method_runs() {
    let mut ide = open(DOOR, 80, 24);
    ide.press("Ctrl+R")
        .wait_for("paused at a halt")
        .wait_for("state* ← shut");
    ide.click("state* ← shut")
        .wait_for("v set")
        .press("v")
        .wait_for("Set state*");
    ide.write("opne\r")
        .wait_for("✗")
        .wait_for("understand opne");
    ide.press("Backspace Backspace")
        .write("en\r")
        .wait_for("✓ set to open")
        .wait_for("state* ← open");
    ide.press("c")
        .wait_for("It says: come in")
        .wait_for("Finished.");
}

#[test]
fn slots_are_added_sent_to_and_removed() {
    let mut ide = open(DOOR, 80, 24);
    ide.press("Ctrl+R").wait_for("paused at a halt");
    ide.press("a")
        .write("times <- [2]. knock = ( ^'own ', resend knock )\r")
        .wait_for("✓ added")
        .wait_for("times ← 2");
    ide.press("m")
        .write("times * 21\r")
        .wait_for("times * 21 = 42");
    ide.click("times ← 2")
        .press("r")
        .wait_for("✓ removed times from door")
        .wait_for_no("times ← 2");
    ide.press("c").wait_for("It says: own go away");
}

#[test]
fn the_graph_marks_a_shared_ancestor_and_a_cycle() {
    let mut ide = open(DIAMOND, 80, 24);
    ide.press("Ctrl+End Up F9 F5")
        .wait_for("paused at a breakpoint");
    ide.press("e").write("both\r").wait_for("both = both");
    ide.press("End /")
        .write("size\r")
        .wait_for("hidden")
        .wait_for("shared");
    insta::assert_snapshot!("graph_80x24", ide.screen());
    ide.press("Alt+Z").wait_for("zoomed");
    insta::assert_snapshot!("graph_zoomed", ide.screen());
}

#[test]
fn the_console_is_a_prompt_on_a_finished_run() {
    let mut ide = open("| n <- [1] |\nn: n + 5", 80, 24);
    ide.press("Ctrl+R")
        .wait_for("Finished.")
        .wait_for("finished ·");
    ide.write("n: n * 7. n\r").wait_for("= 42");
    ide.press("Up Enter").wait_for("= 294");
    ide.write("(n\r")
        .wait_for("│    ...> ")
        .write("+ 1)\rn frob\r")
        .wait_for("understand frob");
    ide.press("PageUp").wait_for("= 295");
    ide.write("n: 0. [true] whileTrue: []\r")
        .wait_for("evaluating ·");
    ide.press("Ctrl+C")
        .wait_for("✗ cancelled")
        .write("n\r")
        .wait_for("= 294");
    ide.press("Alt+6").wait_for("Outliner").wait_for("v set");

    ide.press("Ctrl+R")
        .wait_for_no("Outliner")
        .wait_for("Finished.");
    ide.press("Up Enter").wait_for("= 6");
    ide.press("F2")
        .wait_for("discarded")
        .wait_for_no("finished ·");
}

#[test]
fn the_limits_hold_in_the_ide() {
    let files = [("main.marvin", "(| f = ( ^f + 1 ) |) f")];
    let mut ide = Ide::open_with(&["--max-depth", "123"], &files, 80, 24);
    ide.press("Ctrl+R")
        .wait_for("paused at an error")
        .wait_for("123");
}
