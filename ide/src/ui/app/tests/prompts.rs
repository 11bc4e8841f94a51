//! The histories of one-line prompts, and the name of a new file.

use super::*;

#[test]
fn a_prompt_recalls_its_own_earlier_lines_also_after_a_restart() {
    let mut ide = Ide::open(&[("main.sol", MAIN)]);
    ide.press("Ctrl+G")
        .lacks("history")
        .write("4:5")
        .press("Enter Ctrl+G")
        .write("2:3")
        .press("Enter");
    ide.press("Ctrl+N Up").lacks("│ 2:3").press("Esc");
    let mut ide = Ide::start(ide.end());
    ide.press("Ctrl+G")
        .shows("↑↓ history")
        .write("6")
        .press("Up")
        .shows("│ 2:3");
    ide.press("Up Up")
        .shows("│ 4:5")
        .press("Down Down")
        .shows("│ 6 ");
    ide.press("Up Up Enter").shows("4:5  UTF-8");
}

#[test]
fn where_the_arrows_are_taken_the_history_is_on_ctrl() {
    for (open, close, typed) in [
        ("Ctrl+F", "Esc", "plus"),
        ("Alt+G", "Esc", "Object"),
        ("F1", "Enter", "reset the"),
        ("Shift+F9", "Enter", "x equalTo: 1"),
    ] {
        let mut ide = Ide::open(&[("main.sol", MAIN)]);
        ide.press(open).write(typed).press(close).press("Ctrl+End");
        ide.press(open)
            .press("Ctrl+A")
            .write("zzz")
            .shows("Ctrl+↑↓")
            .press("Ctrl+Up")
            .lacks("zzz")
            .write("#")
            .shows(&format!("{typed}#"));
        ide.press("Ctrl+Down").shows("zzz");
    }
}

#[test]
fn a_new_file_gets_the_project_s_extension() {
    for (source, made) in [
        ("main.sol25", "lib/new.sol25"),
        ("main.marvin", "lib/new.marvin"),
        ("Program.cs", "lib/new.cs"),
    ] {
        let mut ide = Ide::open(&[(source, ""), ("notes.txt", "")]);
        ide.press("Ctrl+P")
            .write("notes")
            .press("Enter Ctrl+N")
            .write("lib/new")
            .press("Enter");
        assert_eq!(ide.app.model.editor.current_file(), Some(&*ide.path(made)));
        ide.press("Ctrl+N")
            .write("new")
            .press("Enter")
            .shows("exists already");
        ide.write(".").press("Enter");
        assert!(ide.path("lib/new").is_file());
    }
}
