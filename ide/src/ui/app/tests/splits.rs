//! The editor in several parts.

use super::*;

fn two_files() -> Ide {
    let long = String::from_iter((1..=200).map(|number| format!("line{number};\n")));
    Ide::open(&[("main.sol", MAIN), ("long.txt", &long)])
}

#[test]
fn two_views_of_one_file_scroll_apart_and_share_its_text() {
    let mut ide = two_files();
    ide.press("Ctrl+P")
        .write("long")
        .press("Enter")
        .command("Split the editor")
        .press("Ctrl+End");
    ide.shows("line1;")
        .shows("line200;")
        .shows("─ long.txt ─")
        .shows("━ long.txt ━");
    ide.press("Alt+;")
        .shows("1:1")
        .press("Enter")
        .write("!")
        .shows("201 line200;")
        .shows("!line1;");
    ide.press("Alt+;")
        .shows("202:1")
        .press("Ctrl+Z")
        .lacks("!line1;");
    // The text has changes, but the other split keeps it open.
    ide.write("?")
        .press("Ctrl+W")
        .lacks("not saved")
        .lacks("━")
        .shows("long.txt ●");
}

#[test]
fn splits_take_clicks_and_the_wheel_and_their_border_moves() {
    let mut ide = two_files();
    ide.press("Alt+| Ctrl+P").write("long").press("Enter");
    let (x, y) = ide.locate("━ long.txt");
    ide.click("x := 1")
        .write("_")
        .shows("_x := 1")
        .shows("━ main.sol ● ━");
    ide.mouse(MouseEventKind::ScrollDown, (x + 9, y + 3))
        .lacks("line1;")
        .shows("class Main");
    assert_eq!(
        ide.drag((x - 1, y + 2), (x + 5, y + 2))
            .locate("─ long.txt ─")
            .0,
        x + 6
    );
    assert_eq!(ide.press("Alt+Shift+Left").locate("─ long.txt ─").0, x + 4);
    // A split goes with its text.
    ide.press("Alt+; Ctrl+W").lacks("━").shows("class Main");
}

#[test]
fn a_pause_shows_in_the_split_that_has_its_file() {
    let mut ide = two_files();
    ide.press("Alt+_ Ctrl+P")
        .write("long")
        .press("Enter F10")
        .wait_for("▶  3")
        .shows("line1;");
}

#[test]
fn splits_give_way_on_a_small_screen_and_come_back() {
    let mut ide = two_files();
    ide.press("Alt+| Alt+| Alt+| Alt+|")
        .shows("no room for another split");
    assert_eq!(ide.screen().matches("1 clas").count(), 4);
    assert_eq!(ide.resize(30, 8).screen().matches("1 clas").count(), 1);
    assert_eq!(ide.resize(80, 24).screen().matches("1 clas").count(), 4);
}
