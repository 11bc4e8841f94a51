//! The Tests pane.

use super::*;

const ECHO: &str =
    "class Main : Object {\n  run [|\n    x := String read.\n    _ := x print.\n  ]\n}\n";
const ENDLESS: &str = "class Main : Object { run [| _ := [| r := true. ] whileTrue: [| ]. ] }";

#[test]
fn a_failure_shows_its_diff_and_is_debugged_with_its_input() {
    let mut ide = Ide::open(&[
        ("main.sol", MAIN),
        ("main.out", ""),
        ("tests/echo.sol", ECHO),
        ("tests/echo.in", "given\n"),
        ("tests/echo.out", "wanted"),
    ]);
    ide.press("Ctrl+U")
        .wait_for("Tests (1 failed)")
        .shows("✓ main.sol")
        .shows("✗ tests/echo.sol");
    ide.shows("its output differs")
        .shows("- wanted")
        .shows("+ given")
        .shows("d debug");
    ide.press("d")
        .wait_for("▶  3")
        .press("F10")
        .wait_for("'given'");
    ide.command("Tests pane")
        .press("Enter")
        .shows("@ - expected, + printed")
        .shows("no line break at the end");
    // The editor's text counts before it is saved.
    ide.press("F2 Ctrl+P")
        .write("echo.out")
        .press("Enter Ctrl+A")
        .write("given");
    ide.press("Ctrl+U").wait_for("Tests (2 passed)");
}

#[test]
fn a_soltest_file_is_debugged_in_place_and_mended() {
    let test = format!("*** it's ž\n!I! 0\n\n{}", ECHO.replace("x print", "x prnt"));
    let mut ide = Ide::open(&[("main.sol", MAIN), ("a.test", &test), ("a.in", "given\n")]);
    ide.press("Ctrl+U")
        .wait_for("status 51, not 0")
        .press("d")
        .wait_for("paused at an error");
    ide.shows("▶  7     _ := x prnt.")
        .shows("'given'")
        .lacks("unmended");
    ide.press("Esc Up F9 Shift+F5")
        .wait_for("paused at a breakpoint")
        .shows("●▶  6");
    ide.press("Esc Down End Left Left Left")
        .write("i")
        .shows("unmended")
        .press("Ctrl+S")
        .wait_for("✓ ");
    ide.press("F2 Ctrl+R").wait_for("Finished").shows("│ given");
}

#[test]
fn a_soltest_file_of_xml_is_debugged_as_source() {
    let test = r#"!I! 0

<?xml version="1.0" encoding="UTF-8"?>
<program language="SOL26"><class name="Main" parent="Object"><method selector="run"><block arity="0">
<assign order="1"><var name="x"/><expr><send selector="oops"><expr><var name="self"/></expr></send></expr></assign>
</block></method></class></program>"#;
    let mut ide = Ide::open(&[("a.test", test)]);
    ide.press("Ctrl+U")
        .wait_for("Tests (1 failed)")
        .press("d")
        .wait_for("paused at an error")
        .shows("x := self oops");
}

#[test]
fn an_endless_test_holds_up_nothing_and_can_be_stopped() {
    let settings = "(version: 1, test_timeout: 1000)";
    let mut ide = Ide::open(&[
        ("main.sol", ENDLESS),
        ("main.out", ""),
        ("../config.ron", settings),
    ]);
    ide.press("Ctrl+U")
        .wait_for("Tests (0 of 1)")
        .press("Esc")
        .write(" ");
    assert!(ide.text().starts_with(" class"));
    ide.command("Stop the tests").shows("Tests (stopped)");
}

#[test]
fn a_project_without_tests_is_told_what_one_is() {
    Ide::open(&[("main.sol", MAIN)])
        .press("Ctrl+U")
        .wait_for("There is none")
        .shows("NAME.out")
        .press("d Enter e f");
}

#[test]
fn failures_are_gone_through_at_any_size() {
    let mut ide = Ide::open(&[
        ("a.test", "?"),
        ("b.test", &format!("\n{MAIN}")),
        ("漢字漢字漢字漢字漢字漢字漢字.test", ""),
    ]);
    ide.press("Ctrl+U")
        .wait_for("Tests (2 failed)")
        .shows("a.test:1:")
        .press("f")
        .shows("漢字.test:1:")
        .press("f")
        .shows("a.test:1:");
    for size in 1..30 {
        ide.resize(size * 2 - 1, size);
    }
}

#[test]
fn a_failed_suite_shows_its_assertion_and_pauses_in_its_first_test() {
    let suite = "#INCLUDE(\"<stdlib/test.biom>\")\ndef test_it()\n  bt_assert_eq(1, 2)\nend\n";
    let mut ide = Ide::open(&[("a.biot", suite)]);
    ide.press("Ctrl+U")
        .wait_for("1 of 1 tests failed")
        .shows("a.biot, line: 3")
        .press("d")
        .wait_for("▶  3");
}
