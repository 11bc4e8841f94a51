//! `solide test`, by itself and against another interpreter.

use std::fs;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};

use super::{Folder, sol};

const ECHO: &str = "_ := (String read) print.\n    _ := '!\\n' print.";
const ENDLESS: &str = "_ := [| r := true. ] whileTrue: [| ].";

fn soltest(header: &str, statements: &str) -> String {
    format!("{header}\n\n{}", sol(statements))
}

/// The status, and the entries of the report.
fn json_of(folder: &Folder, arguments: &[&str]) -> (i32, Value) {
    let done = folder
        .command("test --format json")
        .args(arguments)
        .output()
        .unwrap();
    let entries = serde_json::from_slice(&done.stdout).unwrap_or_else(|_| panic!("{done:?}"));
    (done.status.code().unwrap(), entries)
}

fn reasons(entries: &Value) -> Vec<String> {
    let line = |entry: &Value| {
        let reason = entry["reason"].as_str().or(entry["result"].as_str());
        format!("{}: {}", entry["name"].as_str().unwrap(), reason.unwrap())
    };
    entries.as_array().unwrap().iter().map(line).collect()
}

#[test]
fn a_failure_has_a_diff_in_which_control_characters_are_text() {
    let folder = Folder::with(&[
        ("a.sol", &sol(ECHO)),
        ("a.in", "hi\r\n"),
        ("a.out", "hi!\r\n"),
        ("B.SOL", &sol(ECHO)),
        ("B.IN", "\x1b[2J"),
        ("B.OUT", "ho!\n"),
        ("untested.sol", &sol("")),
    ]);
    let done = folder.solide("test");
    assert_eq!(done.status, 1);
    assert_eq!(
        done.output,
        "FAILED  B.SOL: its output differs\n    @ - expected, + printed\n    @ at line 1\n    - ho!\n    + ^[[2J!\nok      a.sol\n\n2 tests: 1 passed, 1 failed\n"
    );
    folder
        .solide("test a.sol")
        .prints("ok      a.sol\n\n1 test: 1 passed, 0 failed\n");
    folder
        .solide("test untested.sol")
        .fails(10, &["there is no test in untested.sol", "NAME.out"]);
    folder
        .solide("test absent")
        .fails(11, &["cannot read absent"]);
    folder.solide("test --timeout 0").fails(10, &["above 0"]);
}

#[test]
fn an_entry_stands_for_its_whole_program() {
    let folder = Folder::with(&[
        ("p/src/main.sol", &sol("_ := (Part new) say.")),
        ("p/src/main.out", "part"),
        (
            "p/lib/part.sol",
            "class Part : Object { say [| _ := 'part' print. ] }",
        ),
        ("tests/a.sol", &sol("_ := 'a' print.")),
        ("tests/a.out", "a"),
        (
            "q/solide.ron",
            r#"(version: 1, entry: "main.marvin", sources: ["lib.marvin"])"#,
        ),
        ("q/lib.marvin", "lobby AddReadSlot: #seven value: 7"),
        ("q/main.marvin", "seven printNl"),
        ("q/main.out", "7\n"),
        ("q/tests/b.marvin", "(seven + 1) printNl"),
        ("q/tests/b.out", "8\n"),
    ]);
    for (path, count) in [(".", 4), ("p", 1), ("q/tests", 1), ("q/main.marvin", 1)] {
        let (status, entries) = json_of(&folder, &[path]);
        assert_eq!((status, reasons(&entries).len()), (0, count), "{entries}");
    }
}

#[test]
fn soltest_files_are_judged_as_the_course_does() {
    let xml = Folder::with(&[("a.sol", &sol("_ := 'x' print."))])
        .solide("parse a.sol")
        .output;
    let folder = Folder::with(&[
        (
            "a.test",
            &soltest("*** Echo\n+++ io\n!C! 0\n!I! 0\n>>> 2", ECHO),
        ),
        ("a.in", "x"),
        ("a.out", "x!\n"),
        ("b.test", &soltest("!I! 51\n!I! 53", "_ := 1 divBy: 0.")),
        ("b.out", "not compared"),
        ("c.test", &soltest("!C! 1", "?")),
        ("d.test", &soltest("!C! 0", ENDLESS)),
        ("e.test", &format!("!I! 0\n\n{xml}")),
        ("e.out", "x"),
        ("f.test", &soltest("!C! 0\n!I! 32", "_ := nobody.")),
        ("g.test", &soltest("!I! 0", "_ := 1 foo.")),
        ("h.test", &soltest("!I! 0", "?")),
        ("i.test", "!I! many\n\n"),
        ("j.test", &soltest("!I! 0", ECHO)),
        ("j.out", "!\r\n"),
    ]);
    let (status, entries) = json_of(&folder, &[]);
    assert_eq!(status, 1);
    assert_eq!(
        reasons(&entries),
        [
            "a.test: passed",
            "b.test: passed",
            "c.test: passed",
            "d.test: passed",
            "e.test: passed",
            "f.test: passed",
            "g.test: it ended with status 51, not 0",
            "h.test: the parser ended with status 1, not 0",
            "i.test: i.test:1: `!I!` takes a status from 0 to 255",
            "j.test: its output differs",
        ]
    );
    assert_eq!(
        entries[0],
        json!({
            "name": "a.test", "kind": "soltest", "result": "passed", "reason": null, "status": 0,
            "error": null, "diff": [], "description": "Echo", "category": "io", "points": 2.0
        })
    );
    assert!(
        entries[6]["error"]
            .as_str()
            .unwrap()
            .starts_with("g.test:5:12: "),
        "{entries}"
    );
}

#[test]
fn what_never_ends_or_tests_nothing_fails() {
    let flood = "s := 'x'. _ := 20 timesRepeat: [ :i | s := s concatenateWith: s. ].\n_ := [| r := true. ] whileTrue: [| _ := s print. ].";
    let folder = Folder::with(&[
        ("a.sol", &sol(ENDLESS)),
        ("a.out", ""),
        ("b.test", &soltest("!I! 0", flood)),
        ("c.biot", "def onSTART() DN() end"),
    ]);
    let reason = |arguments: &[&str]| reasons(&json_of(&folder, arguments).1).concat();
    assert_eq!(
        reason(&["a.sol", "--timeout=0.1"]),
        "a.sol: it did not end in 0.1 s"
    );
    assert_eq!(
        reason(&["b.test", "--timeout=100"]),
        "b.test: it printed more than 32 MiB"
    );
    assert_eq!(
        reason(&["c.biot"]),
        "c.biot: it does not include <stdlib/test.biom>"
    );
}

fn ours(arguments: &str) -> String {
    format!("'{}' interpret {arguments}", env!("CARGO_BIN_EXE_solide"))
}

#[test]
fn our_own_interpreter_agrees_also_where_paths_have_spaces() {
    let folder = Folder::with(&[
        ("a.sol25", &sol(ECHO)),
        ("a.in", "žluť\n"),
        ("b.test", &soltest("!I! 51", "_ := 'a' print. _ := 1 foo.")),
        ("c.test", &soltest("!C! 1", "?")),
        ("settings.xml", "<settings/>"),
        ("two words/keep", ""),
    ]);
    for arguments in ["--source={xml} -i {input}", "-s {xml}", "-i {input}"] {
        let mut command = folder.command("test --against");
        command
            .arg(ours(arguments))
            .env("TMPDIR", folder.0.path().join("two words"));
        assert_eq!(
            String::from_utf8(command.output().unwrap().stdout).unwrap(),
            "same    a.sol25\nsame    b.test\nskipped c.test: it is a test of the parser\n\n3 programs: 2 the same, 0 different, 1 skipped\n"
        );
    }
}

#[test]
fn the_send_that_printed_the_first_differing_byte_is_named() {
    let folder = Folder::with(&[
        (
            "a.sol",
            &sol("_ := 3 timesRepeat: [ :i | _ := (i asString) print. ].\n    _ := 'end' print."),
        ),
        ("my rival.sh", "printf %s \"$1\"; echo oops >&2; exit $2"),
    ]);
    let compare = |arguments: &str| {
        let command = format!("sh 'my rival.sh' {arguments} {{xml}}");
        let (status, entries) = json_of(&folder, &["--against", &command]);
        assert_eq!(status, 1);
        entries[0].clone()
    };
    let send = json!({"file": "a.sol", "line": 3, "column": 50, "source": "(i asString) print"});
    assert_eq!(compare("124end 0")["send"], send);
    assert_eq!(compare("123 0")["send"]["source"], "'end' print");
    assert_eq!(compare("123enD 0")["offset"], 5);
    let longer = compare("123end$HOME;* 0");
    assert_eq!(
        (&longer["send"], &longer["diff"][3]),
        (&Value::Null, &json!("+ 123end$HOME;*"))
    );
    let failed = compare("123end 52");
    assert_eq!(
        failed["reason"],
        "yours ended with status 52, and solide ended with status 0"
    );
    assert_eq!(failed["their_error"], "oops");
    let text = folder
        .command("test --against")
        .arg("sh 'my rival.sh' 1 0 {xml}")
        .output()
        .unwrap();
    assert!(
        String::from_utf8_lossy(&text.stdout)
            .contains("printed at a.sol:3:50 by (i asString) print")
    );
}

#[test]
fn a_faulty_command_is_bad_usage() {
    let folder = Folder::with(&[("a.sol", &sol(""))]);
    for (command, why) in [
        ("", "must mention"),
        ("a 'b {xml}", "not closed"),
        ("./absent {xml}", "cannot start ./absent"),
    ] {
        let done = folder
            .command("test --against")
            .arg(command)
            .output()
            .unwrap();
        assert_eq!(done.status.code(), Some(10));
        assert!(
            String::from_utf8_lossy(&done.stderr).contains(why),
            "{done:?}"
        );
    }
}

#[test]
fn an_interpreter_that_floods_is_stopped() {
    let folder = Folder::with(&[("a.sol", &sol(""))]);
    let (_, entries) = json_of(&folder, &["--timeout=100", "--against", "yes {xml}"]);
    assert!(reasons(&entries)[0].contains("yours printed more than 32 MiB"));
}

fn wait_until(what: &str, is_so: impl Fn() -> bool) {
    let start = Instant::now();
    while !is_so() {
        assert!(start.elapsed() < Duration::from_secs(30), "never {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_interpreters_children_die_with_it_at_the_time_limit_and_at_an_interrupt() {
    for timeout in ["2", "100"] {
        let folder = Folder::with(&[
            ("a.sol", &sol("")),
            ("rival", "sleep 100 & echo $! >new; mv new child; wait"),
        ]);
        let mut command = folder.command(&format!("test --timeout {timeout} --against"));
        let solide = command.arg("sh rival {xml}").spawn().unwrap();
        let child = folder.0.path().join("child");
        wait_until("started", || child.exists());
        if timeout == "100" {
            kill_process(Pid::from_child(&solide), Signal::INT).unwrap();
        }
        let done = solide.wait_with_output().unwrap();
        let is_late = String::from_utf8_lossy(&done.stdout).contains("yours did not end in 2 s");
        let expected = if timeout == "2" {
            (Some(1), true)
        } else {
            (None, false)
        };
        assert_eq!((done.status.code(), is_late), expected);
        let state = format!("/proc/{}/stat", fs::read_to_string(child).unwrap().trim());
        wait_until("died", || {
            fs::read_to_string(&state)
                .ok()
                .is_none_or(|state| state.contains(") Z "))
        });
    }
}
