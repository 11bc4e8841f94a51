//! Unsaved work across a bad end, and deleted files that come back.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::*;

impl Ide {
    /// Ends without asking, and starts again after `meanwhile` has had the project's folder.
    fn restart(self, meanwhile: impl FnOnce(PathBuf)) -> Self {
        let home = self.end();
        meanwhile(home.path().join("demo"));
        Self::start(home)
    }
}

fn edited() -> Ide {
    let mut ide = Ide::open(&[("a.sol", "old")]);
    ide.write("my ");
    ide
}

#[test]
fn a_panic_keeps_even_the_key_that_was_never_drawn() {
    let Ide { mut app, home, .. } = edited();
    let outcome = catch_unwind(AssertUnwindSafe(move || {
        app.handle(Event::Terminal(terminal::Event::Key(key("!"))));
        panic!("a fault in the IDE");
    }));
    assert!(outcome.is_err());
    let mut ide = Ide::start(home);
    ide.shows("a.sol, a moment ago")
        .lacks("changed since")
        .press("Enter")
        .shows("a.sol ●");
    assert_eq!([ide.text(), ide.on_disk("a.sol")], ["my !old", "old"]);
    assert_eq!(ide.press("Ctrl+Z").text(), "old");
}

#[test]
fn a_copy_stays_until_it_is_saved_or_discarded() {
    for (keys, stays) in [
        ("Esc", true),
        ("Right Enter", true),
        ("Enter", true),
        ("Left Enter", false),
        ("Enter Ctrl+S", false),
        ("Enter Ctrl+Z", false),
        ("Enter Ctrl+W d", false),
        ("Enter Ctrl+Q d", false),
        ("Esc Ctrl+Q", true),
    ] {
        let mut ide = edited().restart(drop);
        ide.shows("Unsaved work").press(keys);
        let ide = ide.restart(drop);
        let copies = ide
            .home
            .path()
            .join("state/recovery")
            .read_dir()
            .unwrap()
            .count();
        assert_eq!(
            (ide.screen().contains("Unsaved work"), copies),
            (stays, stays.into()),
            "{keys}"
        );
    }
    let mut ide = edited().restart(drop);
    ide.press("Esc")
        .command("recover unsaved")
        .press("Enter")
        .shows("my old");
}

#[test]
fn recovered_text_never_silently_replaces_a_newer_file() {
    let mut ide = edited().restart(|demo| fs::write(demo.join("a.sol"), "theirs").unwrap());
    ide.shows("the file has changed since").press("Enter");
    let mut ide = ide.restart(drop);
    ide.shows("the file has changed since")
        .press("Enter Ctrl+S")
        .shows("will overwrite");
    assert_eq!(ide.on_disk("a.sol"), "theirs");
    assert_eq!(ide.press("o").on_disk("a.sol"), "my old");

    let mut ide = edited().restart(|demo| fs::remove_file(demo.join("a.sol")).unwrap());
    ide.shows("the file is gone")
        .press("Enter")
        .shows("a.sol (gone) ●");
    assert_eq!(ide.press("Ctrl+S").on_disk("a.sol"), "my old");
}

#[test]
fn a_copy_has_the_chosen_encoding_and_the_line_ends() {
    let mut ide = Ide::open(&[]);
    fs::write(ide.path("a.sol"), b"va\xB9e\r\nb\nc").unwrap();
    ide.press("Ctrl+P Enter")
        .command("read again")
        .write("ISO")
        .press("Enter Ctrl+Home")
        .write("ž");
    let mut ide = ide.restart(drop);
    ide.lacks("changed since")
        .press("Enter Ctrl+S")
        .shows("žvaše");
    assert_eq!(fs::read(ide.path("a.sol")).unwrap(), b"\xBEva\xB9e\r\nb\nc");
}

#[test]
fn a_copy_that_cannot_be_written_is_reported() {
    let mut ide = Ide::open(&[("a.sol", "old"), ("../state/recovery", "no folder")]);
    ide.write("!").wait_for("No recovery copy");
}

#[test]
fn what_is_deleted_comes_back_after_a_restart_and_overwrites_nothing() {
    let mut ide = Ide::open(&[("lib/a.sol", "a"), ("lib/deep/b.txt", "b")]);
    ide.press("Alt+1 Left d d").shows("deleted lib");
    assert!(!ide.path("lib").exists());
    let mut ide = ide.restart(drop);
    ide.command("bring back")
        .press("Enter")
        .shows("lib is back");
    assert_eq!(ide.on_disk("lib/deep/b.txt"), "b");

    ide.press("Ctrl+P").write("a.sol").press("Enter").write("!");
    ide.press("Alt+1 d d")
        .shows("a.sol (gone) ●")
        .press("Ctrl+S");
    ide.command("bring back")
        .press("Enter")
        .shows("has that name now");
    ide.write("~").press("Enter");
    assert_eq!(
        [ide.on_disk("lib/a.sol"), ide.on_disk("lib/a.sol~")],
        ["!a", "a"]
    );
    ide.command("bring back").shows("nothing that was deleted");
}

#[test]
fn without_a_trash_deleting_asks_again() {
    let mut ide = Ide::open(&[("a.sol", "a"), ("../state/trash", "no folder")]);
    ide.press("Alt+1 d d d")
        .shows("cannot be moved to the trash");
    assert!(ide.path("a.sol").exists());
    assert!(!ide.press("r").path("a.sol").exists());
}
