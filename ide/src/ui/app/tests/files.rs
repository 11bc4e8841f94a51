//! Saving, quitting, the tree, and changes that other programs make.

use std::os::unix::fs::PermissionsExt;

use super::*;

#[test]
fn saving_changes_only_what_was_edited() {
    let mut ide = Ide::open(&[]);
    fs::write(ide.path("a.sol"), b"\"\x9Elu\x9D\"\r\na\r\nb\nc").unwrap();
    ide.press("Ctrl+P Enter")
        .shows("žluť")
        .shows("Windows-1250 (guessed)  CRLF");
    ide.write("š").press("Enter Ctrl+S").shows("saved a.sol");
    assert_eq!(
        fs::read(ide.path("a.sol")).unwrap(),
        b"\x9A\r\n\"\x9Elu\x9D\"\r\na\r\nb\nc"
    );
    ide.write("λ")
        .press("Ctrl+S")
        .shows("cannot hold")
        .press("s")
        .shows("UTF-8  CRLF");
    assert!(ide.on_disk("a.sol").starts_with("š\r\nλ\"žluť"));
}

#[test]
fn a_wrong_guess_is_put_right_and_a_file_is_saved_in_another_encoding() {
    let mut ide = Ide::open(&[]);
    fs::write(ide.path("a.txt"), b"va\xB9e\rb").unwrap();
    ide.press("Ctrl+P Enter")
        .shows("1 vaąe")
        .shows("2 b")
        .click("Windows-1250 (guessed)  CR");
    ide.lacks("UTF-8")
        .click("vaše")
        .shows("1 vaše")
        .shows("ISO 8859-2  CR")
        .lacks("●");
    fs::write(ide.path("a.txt"), b"na\xB9e\rb").unwrap();
    ide.wait_for("1 naše")
        .command("save in an")
        .write("16BE")
        .press("Enter")
        .shows("UTF-16BE  CR");
    assert_eq!(
        fs::read(ide.path("a.txt")).unwrap(),
        b"\xFE\xFF\0n\0a\x01a\0e\0\r\0b"
    );
    ide.press("Ctrl+Home")
        .write("λ")
        .command("save in an")
        .write("1250")
        .press("Enter")
        .shows("character λ (U+03BB) on line 1");
    ide.press("Esc")
        .command("read again")
        .press("Enter")
        .shows("replaces your unsaved changes")
        .press("Enter")
        .shows("λnaše");
}

#[test]
fn a_saved_file_is_not_guessed_at_anew() {
    let mut ide = Ide::open(&[]);
    fs::write(ide.path("a.txt"), b"\xE9").unwrap();
    ide.press("Ctrl+P Enter").write("ą").press("Ctrl+S");
    ide.app
        .handle(Event::Message(Owner::Files(FilesPart::Monitor)));
    ide.settle();
    assert_eq!(ide.text(), "ąé");
    ide.write("!").press("Ctrl+S").shows("saved a.txt");
}

#[test]
fn a_failed_save_says_why_and_offers_another_name() {
    let mut ide = Ide::open(&[("a.sol", "old")]);
    fs::set_permissions(ide.path("a.sol"), fs::Permissions::from_mode(0o444)).unwrap();
    ide.write("new ")
        .press("Ctrl+Q s")
        .shows("the file is read-only")
        .shows("a.sol ●");
    assert_eq!(ide.app.exit, None);
    ide.press("s Enter")
        .shows("exists already")
        .press("Home")
        .write("b")
        .press("Enter")
        .lacks("●");
    assert_eq!(
        [ide.on_disk("a.sol"), ide.on_disk("ba.sol")],
        ["old", "new old"]
    );
}

#[test]
fn a_failed_save_under_another_name_leaves_no_empty_file() {
    let mut ide = Ide::open(&[]);
    fs::write(ide.path("a.txt"), b"\x9E").unwrap();
    ide.press("Ctrl+P Enter")
        .write("λ")
        .command("save as")
        .write("2")
        .press("Enter");
    assert!(!ide.shows("cannot hold").path("a.txt2").exists());
    assert_eq!(ide.press("s").on_disk("a.txt2"), "λž");
}

#[test]
fn quitting_asks_about_unsaved_work() {
    for (answer, exit, text) in [
        ("Esc", None, "a"),
        ("d", Some(Exit::Quit), "a"),
        ("Enter", Some(Exit::Quit), "!a"),
    ] {
        let mut ide = Ide::open(&[("a.sol", "a")]);
        ide.write("!")
            .press("Ctrl+Q")
            .shows("Not saved: a.sol")
            .press(answer);
        assert_eq!((ide.app.exit, &*ide.on_disk("a.sol")), (exit, text));
    }
}

#[test]
fn a_change_on_disk_reloads_a_clean_file_and_asks_about_a_modified_one() {
    let mut ide = Ide::open(&[("a.sol", "first")]);
    fs::write(ide.path("a.sol"), "second").unwrap();
    ide.wait_for("1 second")
        .lacks("●")
        .press("Home")
        .write("my ");
    fs::write(ide.path("a.sol"), "third").unwrap();
    ide.wait_for("and so have you")
        .write("r")
        .shows("1 my rsecond")
        .click("Reload")
        .shows("1 third");
    assert_eq!(ide.press("Ctrl+Z").text(), "my rsecond");
}

#[test]
fn saving_never_silently_overwrites_another_program_s_change() {
    let mut ide = Ide::open(&[("a.sol", "first")]);
    ide.write("my ");
    fs::write(ide.path("a.sol"), "theirs").unwrap();
    ide.press("Ctrl+S").shows("will overwrite").press("Enter");
    assert_eq!(ide.on_disk("a.sol"), "theirs");
    assert_eq!(ide.press("Ctrl+S o").on_disk("a.sol"), "my first");
}

#[test]
fn a_file_deleted_underneath_stays_open_and_can_be_saved_again() {
    let mut ide = Ide::open(&[("lib/a.sol", "text")]);
    fs::remove_dir_all(ide.path("lib")).unwrap();
    ide.wait_for("a.sol (gone)")
        .press("Ctrl+N")
        .write("lib/a.sol")
        .press("Enter")
        .shows("exists already");
    assert_eq!(
        ide.press("Esc Ctrl+S").lacks("gone").on_disk("lib/a.sol"),
        "text"
    );
}

#[test]
fn renaming_a_folder_takes_its_tabs_and_breakpoints_along() {
    let mut ide = Ide::open(&[("lib/a.sol", "a")]);
    ide.write("!")
        .press("F9 Alt+1 Left r Ctrl+A")
        .write("src")
        .press("Enter Ctrl+S");
    assert_eq!(ide.on_disk("src/a.sol"), "!a");
    assert_eq!(ide.breakpoints(), [("a.sol".into(), 0)]);
    ide.press("d")
        .shows("Delete src and everything in it?")
        .press("Enter");
    assert!(ide.path("src").exists());
    ide.press("Delete d").shows("This folder is empty");
    assert!(!ide.path("src").exists() && ide.breakpoints().is_empty());
}

#[test]
fn files_open_by_fuzzy_name_or_click_and_a_binary_one_is_refused() {
    let mut ide = Ide::open(&[
        ("main.sol", MAIN),
        ("lib/shapes.sol", "\"shapes\""),
        ("lib/z.png", "\0"),
    ]);
    ide.press("Ctrl+P")
        .write("shp")
        .lacks("z.png")
        .press("Enter")
        .shows("1 \"shapes\"");
    ide.click("z.png")
        .shows("cannot open lib/z.png: it is a binary file");
    ide.click("lib")
        .lacks("z.png")
        .click("main.sol ·")
        .shows("class Main");
}

#[test]
fn the_theme_is_remembered_and_broken_settings_are_left_alone() {
    let mut ide = Ide::open(&[]);
    let light = ide
        .command("theme")
        .write("light")
        .press("Enter")
        .theme()
        .text;
    assert!(ide.has_style("This folder", Style::new().bg(light.bg.unwrap())));
    let ide = Ide::start(ide.end());
    assert_eq!(ide.app.settings.theme_name(), "light");

    let newer = "(version: 2, novelty: true)";
    let mut ide = Ide::open(&[("../config.ron", newer)]);
    ide.shows("The settings are ignored")
        .press("Enter")
        .command("theme")
        .press("Enter")
        .shows("will not be remembered");
    assert_eq!(ide.on_disk("../config.ron"), newer);
    let ide = Ide::open(&[("../config.ron", "(version: 1, theme: \"high-contrast\")")]);
    assert_eq!(ide.app.settings.theme_name(), "high-contrast");
}

#[test]
fn another_name_keeps_the_extension_and_a_folder_s_name_makes_no_file() {
    let mut ide = Ide::open(&[("a.sol", "text")]);
    ide.command("save as")
        .press("Ctrl+A")
        .write("copy")
        .press("Enter");
    assert_eq!(ide.on_disk("copy.sol"), "text");
    ide.press("Ctrl+N")
        .write("lib/")
        .press("Enter")
        .shows("a name is needed");
}
