//! The layout, the menus and the hint line.

use super::*;

#[test]
fn panes_hide_zoom_and_come_back() {
    let mut ide = Ide::open(&[("main.sol", MAIN)]);
    ide.press("Alt+Z")
        .lacks("Errors")
        .shows("zoomed")
        .press("Alt+Z")
        .shows("Errors");
    ide.press("F6 Alt+W")
        .lacks("Console")
        .press("F6 Alt+W")
        .lacks("Errors")
        .press("Alt+1 Alt+1")
        .lacks("┬");
    ide.press("Alt+2")
        .shows("Errors")
        .command("reset")
        .shows("┬");
    ide.resize(30, 8)
        .lacks("main.sol")
        .press("Esc")
        .shows("class Main");
}

#[test]
fn borders_move_by_keys_and_by_dragging() {
    let mut ide = Ide::open(&[("main.sol", MAIN)]);
    let dividers = |ide: &mut Ide| (ide.locate("┬").0, ide.locate("├").1);
    let (x, y) = dividers(&mut ide);
    assert_eq!(
        dividers(ide.press("Alt+Shift+Right Alt+Shift+Up")),
        (x + 2, y - 1)
    );
    assert_eq!(
        dividers(ide.drag((x + 2, 5), (30, 5)).drag((60, y - 1), (60, 10))),
        (30, 10)
    );
    ide.drag((30, 5), (79, 5)).shows("class Main");
}

#[test]
fn menus_work_by_keys_and_by_mouse() {
    let mut ide = Ide::open(&[("main.sol", MAIN)]);
    ide.press("Alt+F")
        .shows("Close the tab")
        .press("Right")
        .shows("Select all");
    assert!(ide.has_style("Undo", ide.theme().dim));
    ide.click("Undo")
        .shows("Select all")
        .click("Debug")
        .click("Toggle breakpoint")
        .shows("●   1");
    ide.press("Alt+R")
        .shows("↓ more")
        .press("End")
        .lacks("↓ more")
        .shows("Toggle library frames")
        .press("Right")
        .click("Clear all breakpoints")
        .lacks("●")
        .click("F1 commands")
        .shows("Open a file");
}

#[test]
fn hints_and_the_palette_offer_only_what_can_be_done() {
    let mut ide = Ide::open(&[("main.sol", MAIN)]);
    ide.shows("F1 commands")
        .lacks("save")
        .lacks("rename")
        .write("b")
        .shows("Ctrl+S save");
    ide.press("Alt+1")
        .shows("r rename")
        .press("F1")
        .write("undo")
        .lacks("Ctrl+Z");
    ide.press("Esc Esc F1").write("undo").shows("Ctrl+Z");
}

#[test]
fn what_changes_nothing_draws_nothing() {
    let mut ide = Ide::open(&[("main.sol", MAIN)]);
    let moved = MouseEvent {
        kind: MouseEventKind::Moved,
        column: 30,
        row: 3,
        modifiers: KeyModifiers::NONE,
    };
    ide.app
        .handle(Event::Terminal(terminal::Event::Mouse(moved)));
    ide.app.settle();
    assert!(ide.app.is_settled() && !ide.app.needs_drawing);
}
