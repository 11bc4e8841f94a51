//! The start screen, the tour, and coming back to a project.

use super::*;

#[test]
fn every_offer_of_the_start_screen_runs() {
    for language in Language::all() {
        let title = language.title();
        let mut ide = Ide::open(&[]);
        ide.click(&format!("New {title} project"))
            .lacks("is empty")
            .press("Ctrl+R")
            .wait_for("Hello, world!");
        ide.press("Ctrl+U").wait_for(" passed)");
        let mut ide = Ide::open(&[(".git/HEAD", "")]);
        ide.click(&format!("Example in {title}"))
            .press("Ctrl+R Ctrl+D")
            .wait_for("Finished.");
    }
}

#[test]
fn a_folder_that_is_no_longer_empty_is_left_alone() {
    let mut ide = Ide::open(&[]);
    ide.press("Down");
    fs::write(ide.path("main.sol25"), "mine").unwrap();
    ide.press("Enter").shows("No file is open");
    assert_eq!(ide.on_disk("main.sol25"), "mine");
}

#[test]
fn the_tour_follows_the_user_and_each_text_fits() {
    let mut ide = Ide::open(&[]);
    ide.press("Enter")
        .shows("Tour, 1 of 9")
        .shows("Press F10")
        .press("F10");
    ide.wait_for("paused")
        .shows("Tour, 2 of 9")
        .shows("has changed.")
        .command("Step over");
    ide.shows("Tour, 3 of 9")
        .press("F2")
        .shows("The program is not paused")
        .press("F10");
    ide.wait_for("called it.")
        .press("F11")
        .wait_until_paused()
        .shows("Tour, 3 of 9")
        .enter_a_method()
        .wait_for("go back too.")
        .wait_until_paused();
    ide.press("F7").wait_for("finds it.").wait_until_paused();
    ide.press("Alt+7")
        .shows("for a breakpoint.")
        .press("Esc Alt+, Ctrl+G")
        .write("17")
        .press("Enter F9");
    ide.shows("Tour, 7 of 9")
        .press("F5")
        .wait_for("waits for input")
        .write("4")
        .press("Enter");
    ide.wait_for("Tour, 8 of 9")
        .wait_until_paused()
        .shows(" variable. ")
        .press("Ctrl+E Esc")
        .shows("That is all.")
        .shows(" tour. ");
    for size in 1..25 {
        ide.resize(size * 3, size);
    }
    ide.click("Alt+X ends it").lacks("Tour");
}

impl Ide {
    fn enter_a_method(&mut self) -> &mut Self {
        while !self.screen().contains("Shape»report") {
            self.shows("Tour, 3 of 9").press("F11").wait_until_paused();
        }
        self
    }

    pub(super) fn wait_until_paused(&mut self) -> &mut Self {
        while !self.app.model.runner.is_at_rest() {
            let event = self.next_event().unwrap();
            self.app.handle(event);
            self.settle();
        }
        self
    }

    /// Starts as `solide` does with a folder or, unless the entry `gives_way`, with its entry.
    fn restarted(mut self, gives_way: bool) -> Self {
        self.press("Ctrl+Q");
        Self::start_at(
            self.end(),
            if gives_way { "demo" } else { "demo/main.sol" },
            None,
        )
    }
}

#[test]
fn open_files_and_their_cursors_come_back() {
    let files = [
        ("main.sol", MAIN),
        ("a.txt", "one\nžluť\n"),
        ("b.txt", "1\n2\n3\n"),
        ("c.txt", ""),
    ];
    let mut ide = Ide::open(&files).restarted(true);
    ide.press("Ctrl+W");
    for (name, keys) in [
        ("a.txt", "Down End"),
        ("c.txt", "End"),
        ("b.txt", "Ctrl+End"),
    ] {
        ide.press("Ctrl+P").write(name).press("Enter").press(keys);
    }
    ide.press("Alt+, Alt+, Left");
    let mut ide = ide.restarted(true);
    ide.shows("┬ a.txt · c.txt · b.txt ─")
        .shows("2:4")
        .press("Alt+,")
        .shows("4:1");
    // The files have changed meanwhile.
    fs::remove_file(ide.path("c.txt")).unwrap();
    fs::write(ide.path("b.txt"), "short").unwrap();
    let mut ide = ide.restarted(false);
    ide.shows("┬ main.sol · a.txt · b.txt ─")
        .shows("class Main")
        .press("Alt+,")
        .shows("1:1");
    fs::write(
        ide.path("../config.ron"),
        "(version: 1, reopen_files: false)",
    )
    .unwrap();
    ide.restarted(true).shows("┬ main.sol ─");
}

fn large_project() -> Ide {
    let names = Vec::from_iter((0..600).map(|number| format!("parts/{number}.sol25")));
    let parts = names.iter().map(|name| (name.as_str(), ""));
    Ide::open(&Vec::from_iter(
        parts.chain([("start.sol25", MAIN), ("notes.txt", "my notes")]),
    ))
}

/// Handles events up to the end of the search for the entry.
fn await_entry(ide: &mut Ide) {
    let entry =
        ide.intercept(|event| matches!(event, Event::Message(Owner::Files(FilesPart::Opener))));
    ide.app.handle(entry);
    ide.settle();
}

#[test]
fn a_large_project_is_drawn_before_its_entry_is_found() {
    let mut ide = large_project();
    ide.shows("notes.txt").lacks("class Main");
    await_entry(&mut ide);
    ide.write("x").shows("xclass Main");
}

#[test]
fn a_late_entry_takes_neither_the_editor_nor_the_focus() {
    let mut ide = large_project();
    ide.press("Ctrl+P").write("notes").press("Enter");
    await_entry(&mut ide);
    ide.shows("my notes").lacks("class Main");

    let mut ide = large_project();
    ide.app.dispatch(Action::focus(PaneId::PROJECT));
    await_entry(&mut ide);
    ide.shows("class Main");
    assert!(ide.app.model.has_focus(PaneId::PROJECT));
}
