//! The rules for which files form a program, on real folders.

use std::fs;

use solide_engine::Language;
use tempfile::TempDir;

use super::*;

const MAIN: &str = "class Main : Object { run [|] }";
const OTHER: &str = "class Other : Object {}";

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

fn describe(folder: &TempDir, program: Result<Program, ProgramError>) -> String {
    let description = match program {
        Ok(program) => {
            let names: Vec<_> = program.files.iter().map(|file| &*file.name).collect();
            format!("{}: {}", program.language.name(), names.join(" "))
        }
        Err(error) => error.to_string(),
    };
    description.replace(folder.path().to_str().unwrap(), "DIR")
}

fn named(path: std::path::PathBuf, language: &str) -> Result<Program, ProgramError> {
    let language = Language::named(language);
    let working_folder = std::path::Path::new("");
    Named {
        paths: &[path],
        language,
        working_folder,
    }
    .program()
}

fn load(folder: &TempDir, path: &str, language: &str) -> String {
    let path = folder
        .path()
        .join(path)
        .components()
        .collect::<std::path::PathBuf>();
    describe(folder, named(path, language))
}

fn with_open(folder: &TempDir, open: &str) -> String {
    let project = Project::new(folder.path(), None);
    describe(
        folder,
        project.program(Some(&folder.path().join(open)), &Unsaved::new()),
    )
}

#[test]
fn one_entry_point_makes_one_program_with_the_entry_first() {
    let folder = folder(&[
        ("z.sol25", MAIN),
        ("a.SOL25", OTHER),
        ("lib/b.sol", OTHER),
        ("notes.txt", MAIN),
        ("z.xml", "<program/>"),
        (".old/z.sol25", MAIN),
    ]);
    let whole = "sol25: z.sol25 a.SOL25 lib/b.sol";
    assert_eq!(load(&folder, "", ""), whole);
    assert_eq!(with_open(&folder, "lib/b.sol"), whole);
    assert_eq!(with_open(&folder, "notes.txt"), whole);
    assert!(with_open(&folder, "z.xml").ends_with(": z.xml"));
    assert_eq!(load(&folder, "z.sol25", ""), "sol25: DIR/z.sol25");
    assert_eq!(
        load(&folder, "", "sol26"),
        "sol26: z.sol25 a.SOL25 lib/b.sol"
    );
}

#[test]
fn among_independent_programs_the_open_file_is_the_program() {
    let folder = folder(&[("a.sol", MAIN), ("b.sol", MAIN), ("c.sol", "\0")]);
    assert!(load(&folder, "", "").starts_with("DIR holds several programs (a.sol, b.sol)"));
    assert_eq!(with_open(&folder, "b.sol"), "sol26: b.sol");
}

#[test]
fn a_subfolder_with_an_entry_or_a_manifest_is_apart() {
    let folder = folder(&[
        ("main.sol", MAIN),
        ("lib/a.sol", OTHER),
        ("tests/one.sol", MAIN),
        ("tests/two.sol", MAIN),
        ("demo/main.sol", MAIN),
        ("demo/b.sol", OTHER),
        ("old/solide.ron", "(version: 1, language: \"sol25\")"),
        ("old/c.sol", OTHER),
    ]);
    assert_eq!(load(&folder, "", ""), "sol26: main.sol lib/a.sol");
    assert_eq!(with_open(&folder, "tests/two.sol"), "sol26: tests/two.sol");
    assert_eq!(
        with_open(&folder, "demo/b.sol"),
        "sol26: demo/main.sol demo/b.sol"
    );
    assert_eq!(with_open(&folder, "old/c.sol"), "sol25: old/c.sol");
}

#[test]
fn the_manifest_decides() {
    let manifest = r#"(version: 1, language: "sol25", entry: "./b.sol", sources: ["lib", "lib/../b.sol"], arguments: ["x"], input: "in.txt")"#;
    let folder = folder(&[
        ("solide.ron", manifest),
        ("a.sol", MAIN),
        ("b.sol", MAIN),
        ("c.sol", OTHER),
        ("lib/d.sol", OTHER),
    ]);
    assert_eq!(load(&folder, "", ""), "sol25: b.sol lib/d.sol");
    assert_eq!(
        load(&folder, "lib/d.sol", ""),
        "sol25: DIR/b.sol DIR/lib/d.sol"
    );
    assert_eq!(load(&folder, "a.sol", "sol26"), "sol26: DIR/a.sol");
    assert_eq!(with_open(&folder, "a.sol"), "sol25: a.sol");
    let program = named(folder.path().into(), "").unwrap();
    assert_eq!(program.arguments, ["x"]);
    assert_eq!(program.input, Some(folder.path().join("in.txt")));

    fs::write(
        folder.path().join("solide.ron"),
        r#"(version: 1, entry: "b.sol")"#,
    )
    .unwrap();
    assert_eq!(load(&folder, "", ""), "sol26: b.sol c.sol lib/d.sol");
}

#[test]
fn unsaved_text_overrides_the_disk() {
    let folder = folder(&[("a.sol", MAIN), ("b.sol", MAIN)]);
    let unsaved = ["a.sol", "gone.sol"].map(|name| (folder.path().join(name), OTHER.to_owned()));
    let program = Project::new(folder.path(), None).program(None, &unsaved.into());
    assert_eq!(program.as_ref().unwrap().files[1].content.text, OTHER);
    assert_eq!(describe(&folder, program), "sol26: b.sol a.sol gone.sol");
}

#[test]
fn failures_name_the_file_and_the_cause() {
    let folder = folder(&[
        ("a/notes.txt", ""),
        ("b/main.sol", MAIN),
        ("b/junk.sol", "\0"),
        ("c/solide.ron", "(version: 1, entry: \"x.sol\")"),
        ("d/a.xml", ""),
        ("d/b.xml", ""),
    ]);
    assert_eq!(
        load(&folder, "x.sol", ""),
        "cannot read DIR/x.sol: no such file or directory"
    );
    assert_eq!(load(&folder, "a", ""), "there is no source file in DIR/a");
    assert!(load(&folder, "a/notes.txt", "").contains("--lang"));
    assert_eq!(
        load(&folder, "a/notes.txt", "sol25"),
        "sol25: DIR/a/notes.txt"
    );
    assert!(load(&folder, "b", "").starts_with("cannot read DIR/b/junk.sol: it is a binary file"));
    assert!(load(&folder, "c", "").starts_with("cannot read DIR/c/x.sol"));
    assert!(load(&folder, "d", "").contains("several programs (a.xml, b.xml)"));
}

#[test]
fn where_files_do_not_join_the_entry_is_main_the_only_file_or_the_open_one() {
    let folder = folder(&[
        ("a/Main.marvin", ""),
        ("a/other.marvin", ""),
        ("a/tests/main.marvin", ""),
        ("b/only.marvin", ""),
        ("c/x.marvin", ""),
        ("c/y.marvin", ""),
    ]);
    assert_eq!(load(&folder, "a", ""), "marvin: Main.marvin");
    assert_eq!(load(&folder, "b", ""), "marvin: only.marvin");
    assert!(load(&folder, "c", "").contains("several programs (x.marvin, y.marvin)"));
    assert_eq!(with_open(&folder, "notes.txt"), "marvin: a/Main.marvin");
    assert_eq!(
        with_open(&folder, "a/other.marvin"),
        "marvin: a/other.marvin"
    );
}

#[test]
fn where_files_do_not_join_the_listed_sources_follow_any_entry() {
    let folder = folder(&[
        ("app.marvin", ""),
        ("lib/b.marvin", ""),
        ("lib/a.marvin", ""),
    ]);
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    write(
        "solide.ron",
        r#"(version: 1, sources: ["lib/b.marvin", "lib"], input: "in.txt")"#,
    );
    let whole = "marvin: app.marvin lib/b.marvin lib/a.marvin";
    assert_eq!(load(&folder, "", ""), whole);
    assert_eq!(with_open(&folder, "lib/a.marvin"), whole);
    assert!(named(folder.path().into(), "").unwrap().input.is_some());

    write("main.marvin", "");
    write(
        "solide.ron",
        r#"(version: 1, entry: "app.marvin", sources: ["app.marvin", "lib/a.marvin"])"#,
    );
    assert_eq!(load(&folder, "", ""), "marvin: app.marvin lib/a.marvin");
    assert_eq!(
        with_open(&folder, "main.marvin"),
        "marvin: main.marvin lib/a.marvin"
    );
    write("solide.ron", r#"(version: 1, entry: "gone.marvin")"#);
    assert!(load(&folder, "", "").starts_with("cannot read DIR/gone.marvin"));
}

#[test]
fn languages_of_both_kinds_share_a_folder() {
    let folder = folder(&[("a.sol", MAIN), ("b.sol", OTHER), ("c.marvin", "")]);
    assert_eq!(load(&folder, "", ""), "sol26: a.sol b.sol");
    assert_eq!(load(&folder, "", "marvin"), "marvin: c.marvin");
    assert_eq!(with_open(&folder, "c.marvin"), "marvin: c.marvin");
    fs::write(folder.path().join("main.marvin"), "").unwrap();
    assert!(load(&folder, "", "").contains("several programs (a.sol, main.marvin)"));
    assert_eq!(with_open(&folder, "b.sol"), "sol26: a.sol b.sol");
}

#[test]
fn modules_suites_and_compiled_files_are_no_entries() {
    let folder = folder(&[
        ("app.bio", "#INCLUDE(\"lib/a.biom\")"),
        ("lib/a.biom", "#INCLUDE(\"../main.biom\")"),
        ("main.biom", ""),
        (
            "main.biot",
            "#INCLUDE(\"main.biom\") #INCLUDE(\"mock.biom\")",
        ),
        ("main.cbio", "\0"),
        ("mock.biom", ""),
        ("spare.biom", ""),
    ]);
    let whole = "bio: app.bio lib/a.biom main.biom";
    let suite = "bio: main.biot main.biom mock.biom";
    assert_eq!(load(&folder, "", ""), whole);
    assert_eq!(load(&folder, "main.biom", "").replace("DIR/", ""), whole);
    for (open, program) in [
        ("main.biom", whole),
        ("main.biot", suite),
        ("mock.biom", suite),
        ("spare.biom", "bio: spare.biom"),
        ("main.cbio", "bio: main.cbio"),
    ] {
        assert_eq!(with_open(&folder, open), program);
    }
    let unsaved = [
        ("lib/a.biom", "#INCLUDE(\"new.biom\")"),
        ("lib/new.biom", ""),
    ]
    .map(|(name, text)| (folder.path().join(name), text.to_owned()));
    let program = Project::new(folder.path(), None).program(None, &unsaved.into());
    assert_eq!(
        describe(&folder, program),
        "bio: app.bio lib/a.biom lib/new.biom"
    );
}

#[test]
fn what_git_ignores_is_a_program_apart() {
    let folder = folder(&[
        (".gitignore", "old/"),
        ("a.sol", MAIN),
        ("old/b.sol", MAIN),
        ("old/c.sol", OTHER),
    ]);
    assert_eq!(load(&folder, "", ""), "sol26: a.sol");
    assert_eq!(
        with_open(&folder, "old/c.sol"),
        "sol26: old/b.sol old/c.sol"
    );
}

#[test]
fn the_files_nearest_to_the_top_are_listed_first() {
    let names = ["z", "a/z", "a/a/z", "a/a/a/z"];
    let folder = folder(&names.map(|name| (name, "")));
    assert_eq!(
        Vec::from_iter(project_files(folder.path())),
        names.map(|name| folder.path().join(name))
    );
}
