//! Searching and replacing, and the commands on whole lines.

use solide_grammar::Grammar;

use super::*;

#[test]
fn the_find_field_takes_regular_expressions() {
    let mut ide = Ide::open(&[("main.sol", MAIN)]);
    ide.press("Ctrl+F").write(r"\d(").shows("not found");
    ide.press("Alt+X")
        .shows("unclosed group")
        .press("Backspace")
        .shows("1 of 2");
    ide.press("Esc Ctrl+F")
        .shows(r"Find: \d")
        .click("[x] regex")
        .shows("not found");
}

#[test]
fn replacing_in_a_file_is_previewed_skips_what_is_unticked_and_is_one_undo() {
    let mut ide = Ide::open(&[("a.txt", "a=1\r\nb=2\r\nc=3"), ("other.txt", "d=4")]);
    ide.press("Ctrl+P Enter Ctrl+L Alt+X")
        .write(r"(\w)=(\d)")
        .press("Tab")
        .write(r"$2\n$1");
    ide.wait_for("3 matches")
        .shows("[b=2→2↵b]")
        .press("Down")
        .write(" ")
        .shows("1 skipped");
    ide.press("Alt+A").shows("replaced 2 in a.txt");
    assert_eq!(ide.text(), "1\r\na\r\nb=2\r\n3\r\nc");
    assert_eq!(ide.press("Ctrl+Z").lacks("●").text(), "a=1\r\nb=2\r\nc=3");
}

fn project() -> Ide {
    let mut ide = Ide::open(&[
        ("main.sol", "saved"),
        ("z.png", "kůň\0"),
        (".hidden", "kůň"),
    ]);
    fs::create_dir(ide.path("lib")).unwrap();
    fs::write(ide.path("lib/a.txt"), b"\x9Elut\xFD\r\nk\xF9\xF2").unwrap();
    std::os::unix::fs::symlink("lib/a.txt", ide.path("alias.txt")).unwrap();
    ide.write("kůň ");
    ide
}

#[test]
fn the_project_is_searched_as_it_is_in_the_editor() {
    let mut ide = project();
    ide.press("Alt+G")
        .write("kůň")
        .wait_for("2 matches in 2 files")
        .shows("main.sol:1  kůň saved");
    ide.click("lib/a.txt:2").lacks("Find in the project");
    assert_eq!(ide.app.model.editor.selected_text().unwrap(), "kůň");
    ide.shows("Windows-1250");
}

#[test]
fn replacing_in_the_project_keeps_encodings_and_is_undone_before_or_after_saving() {
    let mut ide = project();
    let replace = |ide: &mut Ide| {
        ide.press("Alt+Y").write("kůň").press("Tab").write("oř");
        ide.wait_for("2 matches")
            .click("replace all")
            .shows("replaced 2 in 2 files");
    };
    let stored = |ide: &Ide| fs::read(ide.path("lib/a.txt")).unwrap();
    replace(&mut ide);
    ide.command("undo the replacement");
    assert_eq!(
        (&*ide.text(), ide.app.model.editor.buffers().count()),
        ("kůň saved", 1)
    );

    replace(&mut ide);
    ide.command("save all");
    assert_eq!(stored(&ide), b"\x9Elut\xFD\r\no\xF8");
    ide.write("!")
        .press("Alt+. Ctrl+W")
        .command("undo the replacement")
        .shows("changed since: main.sol");
    ide.command("save all");
    assert_eq!(stored(&ide), b"\x9Elut\xFD\r\nk\xF9\xF2");
    assert_eq!(ide.on_disk("main.sol"), "oř !saved");
}

#[test]
fn nothing_is_replaced_if_a_file_has_changed_since_the_preview() {
    let mut ide = project();
    ide.press("Alt+Y").write("kůň").wait_for("2 matches");
    fs::write(ide.path("lib/a.txt"), "jiný kůň").unwrap();
    ide.press("Alt+A").shows("lib/a.txt has changed");
    assert_eq!(ide.text(), "kůň saved");
}

#[test]
fn in_every_language_commented_code_is_no_code_and_comes_back() {
    const JUNK: &str = ") ] \"a\" }\n\n  ' (\"\n";
    for language in Language::all() {
        let name = crate::workspace::Starter::template(language).entry();
        let mut ide = Ide::start_at(Ide::open(&[(name, JUNK)]).end(), "demo", Some(language));
        let grammar = Grammar::named(language.grammar()).unwrap();
        assert!(!grammar.accepts(JUNK));
        assert!(
            grammar.accepts(&ide.press("Ctrl+A Ctrl+7").text()),
            "{}",
            ide.text()
        );
        assert_eq!(ide.press("Alt+/").text(), JUNK);
    }
}

#[test]
fn lines_are_indented_duplicated_and_moved_with_their_breakpoints() {
    let mut ide = Ide::open(&[("a.sol", "a\n  b\nc")]);
    ide.press("F9 Down Ctrl+Up");
    assert_eq!((&*ide.text(), ide.breakpoints()[0].1), ("  b\na\nc", 1));
    ide.command("outdent")
        .press("Ctrl+D Ctrl+Down Ctrl+Down")
        .command("indent the");
    assert_eq!(ide.text(), "b\na\nc\n  b");
}
