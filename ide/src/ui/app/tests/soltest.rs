//! A SOLtest file is highlighted and checked at its own lines.

use super::*;

const UNDEFINED: &str = "class Main : Object {\n  run [| count := 1. x := cuont. ]\n}\n";

fn test_of(header: &str, body: &str) -> Ide {
    let mut ide = Ide::open(&[
        ("main.sol", MAIN),
        ("tests/a.test", &format!("{header}\n\n{body}")),
    ]);
    ide.press("Ctrl+P").write("a.test").press("Enter");
    ide
}

#[test]
fn an_error_is_marked_listed_gone_to_and_fixed() {
    let mut ide = test_of("*** it's a (test\n!I! 0", UNDEFINED);
    let keyword = ide.theme().syntax("keyword").unwrap();
    assert!(ide.has_style("class Main", keyword) && ide.has_style("!I!", keyword));
    ide.wait_for("Errors (1)")
        .shows("tests/a.test:5:27")
        .shows("✗  5");
    ide.press("Ctrl+R")
        .wait_for("F8 goes there")
        .press("F8")
        .shows("5:27  UTF-8");
    ide.press("Alt+Enter Enter")
        .wait_for("Errors (0)")
        .press("Ctrl+R")
        .wait_for("Finished.");
}

#[test]
fn an_error_that_the_header_expects_is_none() {
    for mark in ["!C!", "!I!"] {
        let mut ide = test_of(&format!("{mark} 32"), UNDEFINED);
        ide.wait_for("that the header expects")
            .shows("Errors (0)")
            .shows("4:27")
            .lacks("✗");
        ide.press("Ctrl+R").wait_for("as the test's header expects");
        ide.press("Ctrl+Home End Backspace")
            .write("3")
            .wait_for("Errors (1)");
    }
}

#[test]
fn a_mistake_in_the_header_or_in_xml_is_at_its_line() {
    test_of("*** a\n!I! many", UNDEFINED)
        .wait_for("tests/a.test:2:1")
        .shows("takes a status")
        .shows("✗  2");
    test_of(
        "*** a",
        "<?xml version=\"1.0\"?>\n<program language=\"SOL26\">\n</progam>",
    )
    .wait_for("tests/a.test:5:")
    .shows("✗  5");
}
