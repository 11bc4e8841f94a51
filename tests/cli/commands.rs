//! `run`, `check` and `disasm`.

use std::io::Read;

use crate::{Folder, sol};

#[test]
fn the_example_runs() {
    let mut command = Folder::with(&[]).command("run");
    command
        .arg("examples/shapes")
        .current_dir(env!("CARGO_MANIFEST_DIR"));
    let done = command.output().unwrap();
    assert!(
        String::from_utf8(done.stdout)
            .unwrap()
            .ends_with("Together: 31\n")
    );
}

#[test]
fn a_run_time_error_shows_the_source_a_hint_and_the_stack() {
    let square = "class Square : Object {\n  area [| r := 9. ]\n  twice [| r := self aera. ]\n}\n";
    let main = sol("_ := 'so far' print. _ := 1 timesRepeat: [ :i | _ := (Square new) twice. ].");
    let done = Folder::with(&[("main.sol25", &main), ("square.sol25", square)]).solide("run .");
    assert_eq!((done.status, &*done.output), (51, "so far"));
    insta::assert_snapshot!(done.errors);
}

#[test]
fn every_mistake_is_reported_and_the_earliest_phase_gives_the_status() {
    let folder = Folder::with(&[(
        "a.sol25",
        &sol("total := 1. x := totl.\n    y := 2 z := 3."),
    )]);
    let done = folder.solide("check a.sol25");
    assert_eq!((done.status, &*done.output), (22, ""));
    insta::assert_snapshot!(done.errors);
}

#[test]
fn json_is_for_scripts() {
    let folder = Folder::with(&[("a.sol", &sol("x := 'ž'. x := y.")), ("b.sol", &sol(""))]);
    let done = folder.solide("check a.sol --format json");
    let list: serde_json::Value = serde_json::from_str(&done.output).unwrap();
    assert_eq!((done.status, list.as_array().unwrap().len()), (32, 1));
    assert_eq!(list[0]["code"], "sol::undefined");
    assert_eq!(
        [&list[0]["line"], &list[0]["column"], &list[0]["end_column"]],
        [3, 20, 21]
    );
    folder.solide("check b.sol --format json").prints("[]\n");
}

#[test]
fn the_extension_chooses_the_language_unless_lang_does() {
    let closure = sol("x := 'hi'. _ := [| _ := x print. ] value.");
    let folder = Folder::with(&[
        ("a.sol", &closure),
        ("B.SOL25", &closure),
        ("c.txt", &closure),
    ]);
    folder.solide("run a.sol").prints("hi");
    folder.solide("run a.sol --lang sol25").fails(32, &["x"]);
    folder.solide("run B.SOL25").fails(32, &["x"]);
    folder.solide("run c.txt").fails(10, &["--lang"]);
    folder.solide("run c.txt --lang SOL26").prints("hi");
}

#[test]
fn bad_usage_and_unreadable_input_have_their_statuses() {
    let folder = Folder::with(&[("binary.sol", "\0\0\u{1}\u{2}\0")]);
    folder.solide("run").fails(10, &["PATH"]);
    folder
        .solide("run a.sol --max-depth 0")
        .fails(10, &["--max-depth"]);
    folder
        .solide("run a.sol --lang cobol")
        .fails(10, &["sol25"]);
    folder
        .solide("run gone.sol")
        .fails(11, &["gone.sol", "cannot read"]);
    folder.solide("check binary.sol").fails(11, &["binary"]);
    folder.solide(".").fails(10, &["terminal"]);
    Folder::with(&[])
        .solide("run .")
        .fails(11, &["no source file"]);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::with(&[(
        "a.sol",
        &sol("_ := [| r := true. ] whileTrue: [| _ := 'y' print. ]."),
    )]);
    let mut child = folder.command("run a.sol").spawn().unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 10])
        .unwrap();
    let done = child.wait_with_output().unwrap();
    assert_eq!((done.status.code(), done.stderr), (Some(0), Vec::new()));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_status_12() {
    let folder = Folder::with(&[("a.sol", &sol("_ := 'y' print."))]);
    let full = std::fs::File::create("/dev/full").unwrap();
    let done = folder.command("run a.sol").stdout(full).output().unwrap();
    assert_eq!(done.status.code(), Some(12));
}

#[test]
fn escape_sequences_in_a_source_never_reach_the_terminal() {
    let done = Folder::with(&[("a.sol", &sol("x := y. \"\u{1b}[2J\""))]).solide("check a.sol");
    done.fails(32, &["[2J"]);
    assert!(!done.errors.contains('\u{1b}'));
}

#[test]
fn disasm_lists_instructions_under_their_lines() {
    let folder = Folder::with(&[(
        "a.sol",
        &sol("x := 1 plus: 2.\n    _ := (x asString) print."),
    )]);
    insta::assert_snapshot!(folder.solide("disasm a.sol").output);
}
