//! From an empty folder to a debugged test, and back the next day.

use crate::harness::Ide;

#[test]
fn a_new_project_is_tested_and_opens_again_as_it_was_left() {
    let mut ide = Ide::open(&[], 80, 24);
    ide.click("New SOL26 project").wait_for("class Main");
    ide.press("Ctrl+U").wait_for("Tests (2 passed)");
    ide.press("Down d")
        .wait_for("paused at an error")
        .wait_for("1 divBy: 0");
    ide.press("F2 Esc Ctrl+Home Down Right Right")
        .wait_for("2:3");
    assert!(ide.press("Ctrl+Q").wait_for_exit().success());
    ide.open_beside("")
        .wait_for("main.sol · division.test")
        .wait_for("2:3");
    ide.open_beside("greeter.sol")
        .wait_for("division.test")
        .wait_for("class Greeter");
}
