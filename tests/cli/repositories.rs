//! Files that are parts of programs, folders of many programs, and what else a repository holds.

use super::*;

const GREETER: &str = "class Greeter : Object { greet [| _ := 'hi' print. ] }";

fn greeting() -> String {
    sol("_ := (Greeter new) greet.")
}

#[test]
fn every_file_of_every_example_runs_its_program() {
    let examples = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    let nowhere = Folder::with(&[]);
    let run = |path: &std::path::Path| nowhere.command("run").arg(path).output().unwrap();
    for example in examples
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        let whole = run(&example);
        assert!(whole.status.success() && !whole.stdout.is_empty());
        for file in example
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().path())
        {
            if !["ron", "out", "biot"]
                .iter()
                .any(|other| file.extension().unwrap() == *other)
            {
                assert_eq!(run(&file), whole, "{}", file.display());
            }
        }
    }
}

#[test]
fn a_part_in_a_subfolder_stands_for_the_program_of_the_working_folder() {
    let folder = Folder::with(&[("main.sol", &greeting()), ("lib/greeter.sol", GREETER)]);
    folder.solide("run lib/greeter.sol").prints("hi");
    folder.solide("check lib/greeter.sol").prints("");
    assert!(folder.solide("disasm main.sol").output.contains("greet"));
}

#[test]
fn a_whole_program_takes_nothing_from_its_neighbours() {
    let broken = ("other.sol", "class ?");
    Folder::with(&[("a.sol", &sol("_ := 'a' print.")), broken])
        .solide("run a.sol")
        .prints("a");
    let done = Folder::with(&[("a.sol", &sol("_ := x.")), broken]).solide("run a.sol");
    done.fails(32, &["a.sol"]);
    assert!(!done.errors.contains("other.sol"));
}

#[test]
fn several_files_are_one_program() {
    let folder = Folder::with(&[
        ("a.sol", &greeting()),
        ("b.sol", &greeting()),
        ("greeter.sol", GREETER),
        ("first.mplus", "Number n := 6;"),
        ("second.mplus", "(n * 7).println();"),
    ]);
    folder.solide("run greeter.sol a.sol").prints("hi");
    folder.solide("run a.sol greeter.sol ./a.sol").prints("hi");
    assert!(
        folder
            .solide("run first.mplus second.mplus")
            .output
            .starts_with("42")
    );
    folder
        .solide("run a.sol first.mplus")
        .fails(10, &["a.sol and first.mplus cannot"]);
}

#[test]
fn a_folder_of_several_programs_has_each_checked() {
    let folder = Folder::with(&[
        ("a.sol", &sol("")),
        ("b.sol", &sol("_ := x.")),
        ("c/main.sol", &greeting()),
        ("c/greeter.sol", GREETER),
        ("d/solide.ron", "(version: 1)"),
        ("d/main.sol", "class Other : Object {}"),
        ("e.marvin", "3 + 4"),
    ]);
    folder.solide("check .").fails(
        31,
        &["b.sol:3", "5 programs, with errors in b.sol, d/main.sol"],
    );
    let json: serde_json::Value =
        serde_json::from_str(&folder.solide("check . --format json").output).unwrap();
    let files = Vec::from_iter(json.as_array().unwrap().iter().map(|entry| &entry["file"]));
    assert_eq!(files, ["b.sol", "d/main.sol"]);
    fs::write(folder.0.path().join("f.marvin"), "\0").unwrap();
    folder
        .solide("check .")
        .fails(11, &["b.sol:3", "f.marvin: it is a binary file"]);
}

#[test]
fn the_files_of_other_tools_are_no_programs_and_no_tests() {
    let folder = Folder::with(&[
        (
            "phpcs.xml",
            "<?xml version=\"1.0\"?>\n<!-- <program> -->\n<ruleset name=\"a\"/>",
        ),
        ("pom.xml", "<project><program/></project>"),
        ("venv/bin/py.test", "#!/usr/bin/python\nimport sys\n"),
        ("node_modules/a/Token.sol", "contract Token {}"),
        ("env/pyvenv.cfg", ""),
        ("env/lib/b.sol", "?"),
        (".gitignore", "/build\n"),
        ("build/c.sol", "?"),
        ("build/c.test", "!I! 0\n\n?"),
    ]);
    folder
        .solide("run .")
        .fails(11, &["there is no source file"]);
    fs::write(folder.0.path().join("main.sol"), sol("_ := 'a' print.")).unwrap();
    fs::write(folder.0.path().join("main.out"), "a").unwrap();
    folder.solide("run .").prints("a");
    assert_eq!(folder.solide("test").status, 0);
}

#[test]
fn a_folder_that_git_ignores_whole_is_still_a_project() {
    let folder = Folder::with(&[
        (".git/HEAD", ""),
        (".gitignore", "*\n"),
        ("scratch/main.sol", &greeting()),
        ("scratch/greeter.sol", GREETER),
    ]);
    folder.solide("run scratch").prints("hi");
}

#[test]
fn the_encoding_can_be_given() {
    let folder = Folder::with(&[("utf.sol", &sol("_ := 'vaše' print."))]);
    let text = sol("_ := 'va?e' print.").replace('?', "\u{b9}");
    fs::write(
        folder.0.path().join("a.sol"),
        Vec::from_iter(text.chars().map(|it| it as u8)),
    )
    .unwrap();
    folder
        .solide("run a.sol --encoding iso-8859-2")
        .prints("vaše");
    folder
        .solide("run a.sol --encoding Windows-1250")
        .prints("vaąe");
    folder
        .solide("run utf.sol --encoding iso-8859-2")
        .prints("vaše");
    folder
        .solide("run a.sol --encoding utf-8")
        .fails(11, &["not valid UTF-8"]);
    folder
        .solide("run a.sol --encoding ebcdic")
        .fails(10, &["iso-8859-2"]);
}

#[test]
fn errors_that_are_not_listed_are_counted() {
    let folder = Folder::with(&[("a.sol", &sol(&"_ := x.\n".repeat(1000)))]);
    folder
        .solide("check a.sol")
        .fails(32, &["500 more errors are not listed"]);
}

#[test]
fn an_image_is_called_one() {
    let folder = Folder::with(&[]);
    let image = [solide_engine::vm::World::SIGNATURE, &[0; 8][..]].concat();
    fs::write(folder.0.path().join("a.image"), image).unwrap();
    folder
        .solide("run a.image")
        .fails(11, &["is an image", "solide repl -i"]);
}

#[test]
fn an_entry_finds_its_parts_in_a_sibling_folder_and_beside_another_entry() {
    let folder = Folder::with(&[("src/main.sol", &greeting()), ("lib/greeter.sol", GREETER)]);
    folder.solide("run src/main.sol").prints("hi");
    let folder = Folder::with(&[
        ("a.sol", &sol("")),
        ("b.sol", &greeting()),
        ("greeter.sol", GREETER),
    ]);
    folder.solide("run b.sol").prints("hi");
    folder.solide("run greeter.sol").prints("hi");
    folder
        .solide("check .")
        .fails(0, &["2 programs, with no errors"]);
}

#[test]
fn a_file_that_its_program_does_not_need_is_remarked_on() {
    let folder = Folder::with(&[
        ("d/good.sol", &sol("")),
        ("d/typo.sol", "class Mian : Object {}"),
    ]);
    folder
        .solide("run d/typo.sol")
        .fails(0, &["d/typo.sol has no entry point", "d/good.sol"]);
}

#[test]
fn a_script_that_solide_ron_does_not_name_runs_alone() {
    Folder::with(&[
        (
            "solide.ron",
            r#"(version: 1, entry: "main.marvin", sources: ["lib.marvin"])"#,
        ),
        ("main.marvin", ""),
        ("lib.marvin", "Transcript showCr: '1'"),
        ("scratch.marvin", "Transcript showCr: '2'"),
    ])
    .solide("run scratch.marvin")
    .prints("2\n");
}

#[test]
fn a_file_that_git_tracks_is_not_ignored() {
    let folder = Folder::with(&[
        (".git/HEAD", ""),
        (".gitignore", "gre*"),
        ("p/main.sol", &greeting()),
        ("p/greeter.sol", GREETER),
    ]);
    folder.solide("run p").fails(32, &["Greeter"]);
    let entry = |name: &str| {
        let mut entry = [&[0; 61][..], &[name.len() as u8], name.as_bytes()].concat();
        entry.resize((entry.len() + 1).next_multiple_of(8), 0);
        entry
    };
    let index = [
        b"DIRC\0\0\0\x02\0\0\0\x02".to_vec(),
        entry(".gitignore"),
        entry("p/greeter.sol"),
    ];
    fs::write(folder.0.path().join(".git/index"), index.concat()).unwrap();
    folder.solide("run p").prints("hi");
}

#[test]
fn a_test_with_a_nul_fails_and_a_compiled_one_of_go_s_is_none() {
    let done = Folder::with(&[("a.test", "!I! 0\n\n\0"), ("go.test", "\x7fELF\0")]).solide("test");
    assert!(
        done.output.contains("1 test: 0 passed, 1 failed"),
        "{}",
        done.output
    );
}
