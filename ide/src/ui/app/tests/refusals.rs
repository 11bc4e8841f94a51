//! Nothing is refused or cut in silence.

use super::*;
use crate::ui::commands;

#[test]
fn a_command_that_cannot_run_says_what_it_needs() {
    let mut ide = Ide::open(&[("main.sol", MAIN)]);
    ide.press("Ctrl+E")
        .shows("Evaluate needs a paused or finished program");
    ide.command("step out")
        .shows("Step out needs a paused program");
    ide.press("Alt+R Down Down Down Enter")
        .shows("Continue needs a paused program");
    ide.press("Esc Ctrl+R").wait_for("Finished");
    ide.press("Alt+U")
        .shows("Mend the program needs a paused program");
    ide.press("Ctrl+C").lacks("needs");
}

#[test]
fn every_reason_fits_on_the_bottom_line() {
    for command in commands::all() {
        assert!(width(&command.refusal()) <= 78, "{}", command.refusal());
    }
}

#[test]
fn all_errors_are_counted() {
    let program = format!(
        "class Main : Object {{ run [|\n{}] }}",
        "_ := x.\n".repeat(1000)
    );
    Ide::open(&[("main.sol", &program)]).wait_for("Errors (1000)");
}

#[test]
fn a_breakpoint_s_expressions_are_parsed_at_once_in_every_language() {
    for language in Language::all() {
        let extension = match language.name() {
            "minics" => "cs",
            name => name,
        };
        let mut ide = Ide::open(&[(&format!("main.{extension}"), "")]);
        ide.press("Shift+F9")
            .write("(1 2")
            .press("Enter")
            .shows("Breakpoint on");
        ide.shows("│ ✗ ")
            .press("Ctrl+A")
            .write("unknown")
            .press("Up");
        ide.write("n is {)}").press("Enter").shows("│ ✗ in {)}: ");
        assert_eq!(ide.breakpoints(), []);
        ide.press("Ctrl+A").write("n is {n}").press("Enter");
        assert_eq!(ide.breakpoints().len(), 1);
    }
}

#[test]
fn the_xml_of_another_tool_is_not_taken_for_the_program() {
    let mut ide = Ide::open(&[("main.sol", MAIN), ("pom.xml", "<project/>")]);
    ide.press("Ctrl+P").write("pom").press("Enter Ctrl+R");
    ide.wait_for("Finished").wait_for("SOL26");
}
