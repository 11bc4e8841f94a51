//! Included files, observers and compiled programs.

use crate::harness::Ide;

const MAIN: &str = "#INCLUDE(\"log.biom\")\ndef saved() DN() end\ndef onSTART()\n  ATTACH_TO_EVENT(saved, audit)\n  saved()\nend\n";

#[test]
fn an_included_file_is_checked_and_debugged() {
    let mut ide = Ide::open(
        &[
            ("main.bio", MAIN),
            ("log.biom", "def audit()\n  DDIV(1, 0)\nend\n"),
        ],
        80,
        24,
    );
    ide.wait_for("Errors (1)")
        .press("F8")
        .wait_for("DDIV(1, 0)");
    ide.press("Delete").wait_for("Errors (0)");
    ide.press("Ctrl+R")
        .wait_for("paused at an error")
        .wait_for("▶ audit")
        .wait_for("observes saved");
}

#[test]
fn a_compiled_program_is_shown_by_the_sources_that_it_holds() {
    let compiled = include_str!("../../engine/bio/tests/fixtures/format-1.cbio");
    let manifest = r#"(version: 1, entry: "a.cbio")"#;
    let mut ide = Ide::open(&[("a.cbio", compiled), ("solide.ron", manifest)], 80, 24);
    ide.wait_for("CBIO 1")
        .press("F10")
        .wait_for("▶ onSTART")
        .wait_for("def onSTART")
        .wait_for_no("CBIO 1");
}
