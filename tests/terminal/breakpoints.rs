//! Breakpoints of all kinds, and watches.

use crate::harness::Ide;

const COUNTING: &str = "\
class Main : Object {
  run [|
    _ := self total: 0.
    _ := 5 timesRepeat: [ :n |
      _ := self add: n.
    ].
    _ := ((self total) asString) print.
  ]
  add: [ :n |
    _ := self total: ((self total) plus: n).
  ]
}
";

fn open_at(line: &str) -> Ide {
    let mut ide = Ide::open(
        &[
            ("main.sol25", COUNTING),
            ("other.sol25", "class Other : Object {}\n"),
        ],
        80,
        24,
    );
    ide.wait_for("No errors.")
        .press("Ctrl+G")
        .write(line)
        .press("Enter");
    ide
}

#[test]
fn a_condition_and_a_hit_count_choose_the_pause() {
    let mut ide = open_at("10");
    ide.press("Shift+F9")
        .write("n greaterThan: 1\tx\r")
        .wait_for("type a whole number")
        .press("Backspace")
        .write("3\r")
        .wait_for("◐  10");
    ide.press("Up Enter")
        .wait_for("◐  11")
        .press("F5")
        .wait_for("n = 4")
        .press("Alt+4")
        .wait_for("if n greaterThan: 1, from hit 3")
        .wait_for("3 hits");
    ide.write(" ")
        .wait_for("○▶ 11")
        .press("c")
        .wait_for("finished");
}

#[test]
fn a_log_message_does_not_pause_and_a_failing_condition_does() {
    let mut ide = open_at("10");
    ide.press("Shift+F9")
        .write("\t4\tn is {n}\r")
        .wait_for("◆  10");
    ide.press("F5").wait_for("Finished.").wait_for("◆ n is 5");
    ide.press("Esc Shift+F9")
        .write("n foo\r")
        .press("F5")
        .wait_for("the condition n foo has failed")
        .wait_for("n = 1");
}

#[test]
fn breakpoints_on_an_object_end_with_their_run() {
    let mut ide = open_at("4");
    ide.press("Ctrl+F10")
        .wait_for("▶  4")
        .click("total ← 0")
        .write("W")
        .wait_for("● writes to total of");
    ide.press("c")
        .wait_for("has just been written")
        .wait_for("total ← 1");
    ide.click("self = ")
        .write("M")
        .wait_for("● messages to")
        .press("c")
        .wait_for("is about to get a message");
    ide.press("x")
        .wait_for("Stopped.")
        .press("Alt+4")
        .wait_for("sets a breakpoint");
}

#[test]
fn a_watch_is_added_edited_and_removed() {
    let mut ide = open_at("10");
    ide.press("F9 F5")
        .wait_for("n = 1")
        .write("An plus: 10\r")
        .wait_for("> n plus: 10 = 11");
    ide.press("c")
        .click("> n plus: 10 = 12")
        .write("vn plus: 20\r")
        .wait_for("> n plus: 20 = 22");
    ide.press("r").wait_for_no("watches");
}

#[test]
fn breakpoints_and_watches_survive_a_restart_and_count_in_closed_files() {
    let mut ide = open_at("7");
    // The line that is added and discarded must not move the stored breakpoint.
    ide.press("F9 Up Enter Alt+A")
        .write("self total\r")
        .press("Alt+4")
        .write("aadd:\r")
        .wait_for("sends of add:")
        .press("Ctrl+Q")
        .click("[ Discard ]");
    assert!(ide.wait_for_exit().success());
    assert_eq!(std::fs::read_dir(ide.path("")).unwrap().count(), 2);

    let mut ide = ide.open_beside("other.sol25");
    ide.wait_for("No errors.")
        .press("F5")
        .wait_for("add: is about to be sent")
        .wait_for("> self total = 0");
    ide.press("Alt+4 Down Delete")
        .wait_for_no("sends of")
        .press("c")
        .wait_for("●▶  7")
        .wait_for("> self total = 15");
}

#[test]
fn a_newer_state_file_is_reported_and_left_alone() {
    let mut ide = open_at("7");
    assert!(ide.press("F9 Ctrl+Q").wait_for_exit().success());
    let mut files = std::fs::read_dir(ide.path("../state/solide/projects")).unwrap();
    let path = files.next().unwrap().unwrap().path();
    std::fs::write(&path, "(version: 2)").unwrap();

    let mut ide = ide.open_beside("main.sol25");
    ide.wait_for("Editor state")
        .press("Enter F9")
        .wait_for("●   1");
    assert!(ide.press("Ctrl+Q").wait_for_exit().success());
    assert_eq!(std::fs::read_to_string(path).unwrap(), "(version: 2)");
}
