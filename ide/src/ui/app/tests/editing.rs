//! The editor pane: keys, mouse, clipboard, finding, breakpoints and errors.

use super::*;

fn main_only() -> Ide {
    Ide::open(&[("main.sol", MAIN)])
}

#[test]
fn the_entry_opens_focused_and_highlighted() {
    let mut ide = Ide::open(&[("a.sol", "class A : Object {}"), ("main.sol", MAIN)]);
    assert!(ide.has_style("class Main", ide.theme().syntax("keyword").unwrap()));
    ide.write("\"b\"")
        .shows("main.sol ●")
        .shows("1:4  UTF-8  LF");
    ide.press("Ctrl+Z")
        .lacks("●")
        .press("Ctrl+Y")
        .shows("\"b\"class");
}

#[test]
fn cut_copy_and_paste_also_reach_the_terminal_s_clipboard() {
    let mut ide = main_only();
    ide.press("Ctrl+Shift+Right Ctrl+X");
    assert_eq!(ide.app.take_copied(), Some("class"));
    assert_eq!(ide.app.take_copied(), None);
    ide.press("Ctrl+V Down Down Ctrl+C Home Home Ctrl+V");
    assert_eq!(
        ide.text(),
        MAIN.replace("    x := 1.\n", "    x := 1.\n    x := 1.\n")
    );
}

#[test]
fn a_bracketed_paste_is_one_edit_and_is_not_indented() {
    let mut ide = main_only();
    ide.press("Ctrl+A")
        .send(terminal::Event::Paste("a [\r  b\r]".into()));
    assert_eq!(ide.text(), "a [\n  b\n]");
    assert_eq!(ide.press("Ctrl+Z").text(), MAIN);
}

#[test]
fn the_mouse_places_the_cursor_and_selects() {
    let mut ide = Ide::open(&[("main.sol", "\t漢字 one two\nthree")]);
    ide.click("one").shows("1:5");
    ide.drag(ide.locate("two"), ide.locate("ree"));
    assert!(ide.has_style("two", ide.theme().selection));
    assert_eq!(ide.write("_").text(), "\t漢字 one _ree");
}

#[test]
fn the_wheel_leaves_the_cursor_and_a_key_returns_to_it() {
    let text: String = (1..=200).map(|n| format!("line{n};\n")).collect();
    let mut ide = Ide::open(&[("main.sol", &text)]);
    ide.mouse(MouseEventKind::ScrollDown, (40, 5))
        .lacks("line1;")
        .shows("line4;");
    ide.press("Home").shows("line1;");
    ide.press("Ctrl+G")
        .write("x")
        .press("Enter")
        .shows("type a line number");
    ide.press("Backspace")
        .write("150:3")
        .press("Enter")
        .shows("line150;")
        .shows("150:3");
    ide.press("End")
        .write(&"ab".repeat(40))
        .write("!")
        .shows("ab!")
        .lacks("line150;");
}

#[test]
fn finding_goes_round_and_leaves_the_match_selected() {
    let mut ide = main_only();
    ide.press("Ctrl+F").write(":=").shows("1 of 2");
    assert!(ide.has_style(":= x", ide.theme().search_match));
    ide.press("Enter")
        .shows("2 of 2")
        .press("Enter")
        .shows("1 of 2")
        .write("?")
        .shows("not found");
    ide.press("Backspace Esc Shift+F3")
        .shows("2 of 2")
        .write("@")
        .shows("y @ x");
}

#[test]
fn breakpoints_move_with_edits_and_outlast_their_tab() {
    let mut ide = main_only();
    ide.press("Down Down F9")
        .click("4     y")
        .shows("●   3")
        .shows("●   4");
    ide.press("Ctrl+Home Enter")
        .shows("●   4     x")
        .shows("●   5     y");
    ide.press("Ctrl+W d");
    assert_eq!(
        ide.breakpoints(),
        [("main.sol".into(), 2), ("main.sol".into(), 3)]
    );
    ide.press("Ctrl+P Enter")
        .shows("●   3     x")
        .press("F6 b")
        .shows("●   1");
    assert_eq!(ide.command("clear all").breakpoints(), []);
}

#[test]
fn errors_are_listed_marked_and_followed_across_files() {
    let other = "class A : Object {\n  a [| count := 1. b := cuont. ]\n}";
    let mut ide = Ide::open(&[("main.sol", MAIN), ("lib/a.sol", other)]);
    ide.wait_for("Errors (1)")
        .shows("lib/a.sol:2:25")
        .shows("hint: ")
        .press("F8")
        .shows("2:25  UTF-8");
    ide.wait_for("✗  2");
    assert!(ide.has_style("cuont. ]", ide.theme().error_span));
    ide.press("Ctrl+Home Enter")
        .shows("lib/a.sol:3:25")
        .shows("✗  3");
    ide.press("Alt+, Down Down End")
        .write(" z := q.")
        .wait_for("Errors (2)");
    ide.click("lib/a.sol:3:25")
        .shows("3:25  UTF-8")
        .press("Shift+F8")
        .shows("3:18  UTF-8");
    ide.press("Alt+2 Down Enter Ctrl+Delete")
        .write("count")
        .wait_for("Errors (1)");
}

#[test]
fn a_broken_manifest_is_an_error_like_any_other() {
    let mut ide = Ide::open(&[
        ("main.sol", MAIN),
        ("solide.ron", "(\n  version: 1,\n  language: \"sol2\",\n)"),
    ]);
    ide.wait_for("solide.ron:3:").shows("no language `sol2`");
    ide.press("F8 End Left Left")
        .write("5")
        .wait_for("demo (SOL25)")
        .shows("Errors (0)");
}

#[test]
fn control_characters_are_shown_as_text() {
    let mut ide = Ide::open(&[("\x1b[2J.sol", "a\x1b]0;x\x07\u{9b}b")]);
    ide.shows("^[[2J.sol")
        .shows("a^[]0;x^G<U+009B>b")
        .wait_for("^[[2J.sol:1:");
    let cells = &ide.terminal.backend().buffer().content;
    assert!(
        cells
            .iter()
            .all(|cell| !cell.symbol().contains(char::is_control))
    );
}

#[test]
fn a_text_that_is_no_file_cannot_be_changed() {
    let mut ide = main_only();
    let text = ide.command("keys").shows("read-only").text();
    assert!(text.contains("Ctrl+S"));
    ide.write("z")
        .shows("this text is read-only")
        .press("Enter Delete Ctrl+A Ctrl+X Tab");
    assert_eq!(ide.send(terminal::Event::Paste("a".into())).text(), text);
    assert_eq!(
        ide.app.model.editor.current_file(),
        Some(&*ide.path("main.sol"))
    );
}
