//! Keys in terminals that keep or change some of them, and on other keyboards.

use super::*;
use crate::ui::commands;

const CALLER: &str =
    "class Main : Object {\n  run [| _ := self f. ]\n  f [|\n    x := 1 plus: 2.\n  ]\n}\n";

impl Ide {
    fn in_vs_code(files: &[(&str, &str)]) -> Self {
        let mut ide = Self::open(files);
        ide.app.handle(Event::Identified {
            kind: 0,
            version: 276,
        });
        ide.settle();
        ide
    }
}

#[test]
fn every_command_with_a_key_has_one_that_arrives() {
    for emulator in [
        Emulator::VsCode,
        Emulator::Vte,
        Emulator::Xterm,
        Emulator::Rxvt,
    ] {
        for command in commands::all().filter(|command| !command.spec().keys.is_empty()) {
            let arrives = command
                .spec()
                .keys
                .iter()
                .any(|key| emulator.way_to_press(key).is_some());
            assert!(arrives, "{} in {emulator:?}", command.title());
        }
    }
}

#[test]
fn kept_keys_are_not_shown_but_still_work() {
    let mut ide = Ide::in_vs_code(&[("main.sol", MAIN)]);
    ide.lacks("F1 ").shows("Alt+Shift+K commands");
    ide.press("F1")
        .write("go to line")
        .shows("Alt+Shift+G")
        .lacks("Ctrl+G");
}

#[test]
fn the_user_s_own_keys_are_shown_in_any_terminal() {
    let settings = r#"(version: 1, keys: {"Command palette": ["F1"], "Run": ["Alt+Shift+Y"]})"#;
    let mut ide = Ide::in_vs_code(&[("main.sol", MAIN), ("../config.ron", settings)]);
    ide.shows("F1 commands")
        .press("Alt+Shift+Y")
        .wait_for("Finished");
}

#[test]
fn in_vs_code_ctrl_down_goes_to_the_caller_of_a_paused_program() {
    let mut ide = Ide::in_vs_code(&[("main.sol", CALLER)]);
    ide.press("Down Down Down F9 F5").wait_for("▶  4");
    ide.press("Esc Ctrl+Down").wait_for("▷  2");
    assert_eq!(ide.text(), CALLER);
    ide.press("F2 Esc Ctrl+Home Ctrl+Down");
    assert!(ide.text().starts_with("  run"));
}

#[test]
fn the_czech_row_of_digits_and_caps_lock_reach_their_commands() {
    let mut ide = Ide::open(&[("main.sol", MAIN)]);
    for (typed, pane) in [
        ('ě', PaneId::ERRORS),
        ('š', PaneId::CONSOLE),
        ('+', PaneId::PROJECT),
    ] {
        let key = KeyEvent::new(KeyCode::Char(typed), KeyModifiers::ALT);
        ide.send(terminal::Event::Key(key));
        assert!(ide.app.model.has_focus(pane), "{typed}");
    }
    ide.press("Alt+Shift+V").shows("Next pane");
}
