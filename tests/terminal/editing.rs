//! Editing a project, from opening it to leaving.

use std::fs;

use rustix::process::{Pid, Signal, kill_process};

use crate::harness::Ide;

const MAIN: &str = "\
class Main : Object {
  run [|
    square := Square new.
    _ := (square area) asString.
  ]
}
";

const SHAPES: &str = "\
class Square : Object {
  area [| r := 3 multiplyBy: 3. ]
}
";

fn open(columns: u16, rows: u16) -> Ide {
    let mut ide = Ide::open(
        &[("main.sol25", MAIN), ("lib/shapes.sol25", SHAPES)],
        columns,
        rows,
    );
    ide.wait_for("No errors.");
    ide
}

#[test]
fn an_error_is_listed_as_it_is_typed_and_goes_when_mended() {
    for (columns, rows) in [(80, 24), (150, 45)] {
        let mut ide = open(columns, rows);
        ide.press("Down Down F9 End Enter")
            .write("copy := sqare.")
            .wait_for("main.sol25:4:13")
            .wait_for("4:19");
        insta::assert_snapshot!(format!("error_{columns}x{rows}"), ide.screen());

        ide.press("Ctrl+Home F8 Right Right")
            .write("u")
            .wait_for("No errors.");
        ide.press("Ctrl+S").wait_for("saved main.sol25");
        let saved = fs::read_to_string(ide.path("main.sol25")).unwrap();
        assert_eq!(saved, MAIN.replace("new.\n", "new.\n    copy := square.\n"));
        assert!(ide.press("Ctrl+Q").wait_for_exit().success());
    }
}

#[test]
fn the_menu_and_the_palette() {
    let mut ide = open(80, 24);
    ide.click("View").wait_for("Zoom this pane");
    insta::assert_snapshot!("menu_80x24", ide.screen());
    ide.press("Esc F1").write("pane").wait_for("> pane");
    insta::assert_snapshot!("palette_80x24", ide.screen());
    ide.press("Ctrl+A")
        .write("theme\rlight\r")
        .press("Ctrl+Q")
        .wait_for_exit();
    let config = fs::read_to_string(ide.path("../config/solide/config.ron")).unwrap();
    assert_eq!(
        config,
        include_str!("../../ide/src/ui/settings/new.ron")
            .replace("1,\n", "1,\n    theme: \"light\",\n")
    );
}

#[test]
fn files_are_made_renamed_and_deleted_in_the_tree() {
    let mut ide = open(80, 24);
    ide.press("Alt+1 a")
        .write("lib/notes.txt\r")
        .write("hello")
        .press("Ctrl+S")
        .wait_for("saved lib/notes.txt");
    ide.press("Alt+1 r Ctrl+A")
        .write("main.sol25\r")
        .wait_for("exists already");
    ide.press("Ctrl+A")
        .write("todo.txt\r")
        .wait_for_no("notes.txt");
    assert_eq!(fs::read_to_string(ide.path("todo.txt")).unwrap(), "hello");
    ide.press("d")
        .wait_for("Delete todo.txt?")
        .press("d")
        .wait_for("deleted todo.txt");
    assert!(!ide.path("todo.txt").exists() && !ide.path("lib/notes.txt").exists());
    assert_eq!(fs::read_to_string(ide.path("main.sol25")).unwrap(), MAIN);
}

#[test]
fn changes_on_disk_are_followed() {
    let mut ide = open(80, 24);
    fs::write(ide.path("new.txt"), MAIN.replace("area", "side")).unwrap();
    ide.wait_for("new.txt");
    fs::rename(ide.path("new.txt"), ide.path("main.sol25")).unwrap();
    ide.wait_for("(square side)").wait_for_no("new.txt");

    ide.write("\"mine\"").wait_for("\"mine\"class");
    fs::write(ide.path("main.sol25"), MAIN).unwrap();
    ide.click("Reload")
        .wait_for("(square area)")
        .wait_for("No errors.");

    fs::remove_file(ide.path("lib/shapes.sol25")).unwrap();
    ide.wait_for("Errors (1)");
}

#[test]
fn text_travels_to_and_from_the_terminal_s_clipboard() {
    let mut ide = open(80, 24);
    ide.write("\x1b[200~\"kůň\"\r\x1b[201~")
        .wait_for("2 class Main");
    ide.press("Up Shift+End Ctrl+C")
        .wait_for_output("\x1b]52;c;ImvFr8WIIg==");
}

#[test]
fn a_resize_is_followed_and_a_signal_restores_the_terminal() {
    let mut ide = open(80, 24);
    ide.resize(30, 6)
        .wait_for_no("┬")
        .resize(120, 30)
        .wait_for("No errors.");
    kill_process(
        Pid::from_raw(ide.process_id() as i32).unwrap(),
        Signal::TERM,
    )
    .unwrap();
    assert!(ide.wait_for_exit().signal().is_some());
}
