//! A run's input can be the previous run's, or a file's.

use super::*;

const ECHO: &str = "class Main : Object { run [|\n_ := ('<' concatenateWith: ((String read) concatenateWith: '>')) print. ] }";

#[test]
fn the_previous_run_s_input_is_given_again_at_once_and_from_then_on() {
    let mut ide = Ide::open(&[("main.sol", ECHO)]);
    ide.press("Ctrl+R")
        .wait_for("waiting for input")
        .lacks("reuse input")
        .write("Ada")
        .press("Enter")
        .wait_for("<Ada>");
    ide.press("Ctrl+R")
        .wait_for("Alt+< reuse input")
        .lacks("<Ada>");
    ide.press("Alt+<")
        .shows("1 line")
        .press("Enter")
        .wait_for("<Ada>");
    ide.press("Ctrl+R")
        .shows("The input is the previous run's")
        .wait_for("<Ada>");
    ide.wait_for("finished")
        .press("Alt+<")
        .write("typed")
        .press("Enter Ctrl+R")
        .wait_for("waiting for input");
    ide.press("Ctrl+Up Enter").wait_for("<Ada>");
}

#[test]
fn name_in_is_offered_and_read_as_the_editor_has_it() {
    let mut ide = Ide::open(&[
        ("main.sol", ECHO),
        ("a.in", "other\n"),
        ("main.in", "Bob\n"),
    ]);
    ide.press("Ctrl+R")
        .wait_for("waiting for input")
        .shows("Alt+< makes main.in the input.");
    ide.press("Alt+< Enter").wait_for("<Bob>");
    ide.press("Ctrl+P")
        .write("main.in")
        .press("Enter")
        .write("Jim-")
        .press("Ctrl+R")
        .wait_for("<Jim-Bob>");
    fs::remove_file(ide.path("main.in")).unwrap();
    ide.press("Esc Ctrl+W d Ctrl+R")
        .shows("cannot read main.in");
}
