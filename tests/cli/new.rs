//! `solide new` and `solide completions`.

use std::fs;

use super::Folder;

#[test]
fn a_new_project_runs_and_its_tests_pass_in_every_language() {
    let folder = Folder::with(&[]);
    for language in solide_engine::Language::all() {
        let name = language.name();
        let made = folder.solide(&format!("new deep/{name} --lang {name}"));
        assert!(made.output.contains(language.title()), "{made:?}");
        folder
            .solide(&format!("run deep/{name}"))
            .prints("Hello, world!\n");
        let tested = folder.solide(&format!("test deep/{name}"));
        assert_eq!(tested.status, 0, "{tested:?}");
    }
    let all = folder.solide("test");
    assert!(
        all.output.ends_with("8 tests: 8 passed, 0 failed\n"),
        "{all:?}"
    );
}

#[test]
fn nothing_is_overwritten() {
    let folder = Folder::with(&[
        ("old/main.sol", "mine"),
        ("file", "mine"),
        ("fresh/.git/HEAD", ""),
    ]);
    for name in ["old", "file"] {
        folder
            .solide(&format!("new {name} --lang sol26"))
            .fails(10, &["not an empty folder"]);
    }
    folder
        .solide("new file/inner --lang bio")
        .fails(12, &["cannot write", "not a directory"]);
    folder.solide("new other").fails(10, &["--lang"]);
    for name in ["old/main.sol", "file"] {
        assert_eq!(
            fs::read_to_string(folder.0.path().join(name)).unwrap(),
            "mine"
        );
    }
    assert_eq!(folder.0.path().join("old").read_dir().unwrap().count(), 1);
    assert_eq!(folder.solide("new fresh --lang bio").status, 0);
}

#[test]
fn completions_know_the_commands_and_the_languages() {
    let folder = Folder::with(&[]);
    for shell in ["bash", "zsh", "fish"] {
        let script = folder.solide(&format!("completions {shell}")).output;
        assert!(
            script.contains("against") && script.contains("marvin"),
            "{shell}"
        );
    }
    folder.solide("completions dos").fails(10, &["bash"]);
}
