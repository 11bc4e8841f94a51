//! A disk that changes underneath: folders that go and come, other branches, other IDEs, killed saves.

use super::*;

fn printing(word: &str) -> String {
    format!("class Main : Object {{\n  run [| _ := ('{word}' concatenateWith: '!') print. ]\n}}\n")
}

#[test]
fn a_project_that_is_made_anew_is_watched_again() {
    for (moved, is_renamed) in [
        ("a/demo", false),
        ("a/demo", true),
        ("a", false),
        ("a", true),
    ] {
        let home = tempfile::tempdir().unwrap();
        let moved = home.path().join(moved);
        let file = home.path().join("a/demo/main.sol");
        let make = |word: &str| {
            fs::create_dir_all(file.parent().unwrap()).unwrap();
            fs::write(&file, printing(word)).unwrap();
        };
        make("first");
        let mut ide = Ide::start_at(home, "a/demo", None);
        if is_renamed {
            fs::rename(&moved, moved.with_extension("old")).unwrap();
        } else {
            fs::remove_dir_all(&moved).unwrap();
        }
        ide.wait_for("(gone)");
        make("second");
        ide.wait_for("'second'").lacks("(gone)");
        make("third");
        ide.wait_for("'third'").press("Ctrl+R").wait_for("third!");
    }
}

fn changed_under_edits() -> Ide {
    let mut ide = Ide::open(&[("a.sol", "")]);
    ide.write("mine");
    fs::write(ide.path("a.sol"), "theirs").unwrap();
    ide.wait_for("and so have you");
    ide
}

#[test]
fn a_question_that_nobody_asked_for_takes_no_key_until_it_is_opened() {
    let mut ide = changed_under_edits();
    ide.press("Tab Enter r Left k").shows("and so have you");
    assert_eq!(ide.text(), "mine  \nkr");
    assert_eq!(ide.press("Alt+Shift+Y r").text(), "theirs");
}

#[test]
fn a_waiting_question_goes_when_it_is_dismissed_or_settled() {
    for keys in ["Esc", "Ctrl+S o", "Ctrl+W d"] {
        changed_under_edits().press(keys).lacks("and so have you");
    }
}

#[test]
fn the_offer_of_unsaved_work_steps_aside_for_typing() {
    let mut ide = Ide::open(&[("a.sol", ""), ("b.sol", "")]);
    ide.press("Ctrl+P a Enter").write("lost");
    let mut ide = Ide::start_at(ide.end(), "demo/b.sol", None);
    ide.shows("Unsaved work").press("x Tab Tab Enter");
    assert_eq!(ide.text(), "x   \n");
    assert_eq!(ide.click("[ Restore ]").text(), "lost");
}

#[test]
fn an_unedited_file_that_is_gone_is_not_written_back() {
    let mut ide = Ide::open(&[("a.sol", "other branch")]);
    fs::remove_file(ide.path("a.sol")).unwrap();
    ide.wait_for("a.sol (gone)").lacks("●").press("Ctrl+Q");
    assert_eq!(ide.app.exit, Some(Exit::Quit));
    assert!(!ide.path("a.sol").exists());
}

#[test]
fn a_pasted_nul_leaves_a_file_that_opens() {
    let mut ide = Ide::open(&[("a.sol", "")]);
    ide.send(terminal::Event::Paste("a\0b".into()))
        .shows("cannot hold a NUL");
    ide.press("Ctrl+S");
    Ide::start(ide.end()).shows("1 a^@b");
}

#[test]
fn the_backup_of_a_killed_save_is_offered() {
    let mut ide = Ide::open(&[
        ("a.sol", "ne text"),
        (".solide-save-old-AbC123-a.sol", "the old text"),
        (".solide-save-new-AbC456", "new"),
    ]);
    fs::hard_link(ide.path("a.sol"), ide.path("../twin")).unwrap();
    ide.shows("killed while it saved a.sol")
        .press("Alt+Shift+Y p")
        .shows("1 the old text");
    assert_eq!(ide.on_disk("../twin"), "the old text");
    assert_eq!(ide.path("").read_dir().unwrap().count(), 1);
    assert_eq!(ide.press("Ctrl+Z").text(), "ne text");
}

#[test]
fn what_the_first_release_left_is_shown_and_removed_only_on_request() {
    let mut ide = Ide::open(&[("a.sol", ""), (".solide-save-AbC123", "some text")]);
    ide.shows(".solide-save-AbC123")
        .click("[ View ]")
        .shows("1 some text");
    let mut ide = Ide::start(ide.end());
    ide.click("[ Discard ]");
    assert_eq!(ide.path("").read_dir().unwrap().count(), 1);
}

#[test]
fn two_ides_on_one_project_keep_each_other_s_breakpoints() {
    let mut first = Ide::open(&[("main.sol", MAIN)]);
    first.press("F9");
    let view = tempfile::tempdir().unwrap();
    for name in ["demo", "state"] {
        crate::os::files::symlink(first.home.path().join(name), view.path().join(name)).unwrap();
    }
    let mut second = Ide::start(view);
    first.press("Down F9");
    second.press("Ctrl+Home F9 Down Down F9");
    first.press("Down Down F9");
    drop(second.end());
    let lines = Ide::start(first.end())
        .breakpoints()
        .into_iter()
        .map(|(_, line)| line);
    assert_eq!(Vec::from_iter(lines), [1, 2, 3]);
}
