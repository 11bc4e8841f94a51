//! `solide repl`, fed through a pipe.

use crate::{Folder, sol};

fn entered(language: &str, entries: &str) -> crate::Done {
    Folder::with(&[]).fed(&format!("repl --lang {language}"), entries)
}

#[test]
fn variables_and_classes_outlast_their_entries() {
    let entries = "x := 20.\n\nclass A : Object {\n  twice: [ :n |\n    r := n plus: n. ]\n}\n(A new) twice:\n  x";
    for language in ["sol25", "sol26"] {
        entered(language, entries).prints("20\nnil\n40\n");
    }
}

#[test]
fn an_object_says_how_it_is_printed() {
    let entries = "| p |\np: (| parent* = [lobby].\n  printString = ( ^'a point' ) |). p\n#(1 2) collect: [|:n| n / 2]\n";
    let done = entered("marvin", entries);
    assert_eq!((done.status, &*done.errors), (0, ""));
    assert!(
        done.output.ends_with("\na point\n#((1/2) 1)\n"),
        "{}",
        done.output
    );
}

#[test]
fn an_error_is_shown_and_the_prompt_goes_on_with_what_was_done() {
    let done = entered("sol26", "x := 1\nx := 2. x frob\n1 + 1\nx\n[ :open |");
    assert_eq!(done.output, "1\n2\n");
    done.fails(
        0,
        &[
            "does not understand frob",
            "<entry 2>:1:",
            "sol::lexical",
            "1 + 1",
            "expected `]`",
        ],
    );
    assert!(!done.errors.contains("Main»run"), "{}", done.errors);
}

#[test]
fn the_program_reads_the_lines_after_its_entry() {
    entered("sol25", "name := String read\nAda\nname print\nString read")
        .prints("'Ada'\nAda\n'Ada'\n''\n");
}

#[test]
fn a_value_s_control_characters_are_shown_as_text() {
    entered("marvin", "'a\x1b[2Jb'\n").prints("'a^[[2Jb'\n");
}

#[test]
fn a_program_is_run_first_and_its_variables_stay() {
    let folder = Folder::with(&[
        ("good.sol", &sol("n := 6. _ := 'ran' print.")),
        ("fails.sol", &sol("n := 7. _ := [| _ := n frob. ] value.")),
        ("faulty.sol", &sol("n := m.")),
        ("a.marvin", "| n <- [8] | Transcript showCr: 'ran'"),
    ]);
    folder.fed("repl good.sol", "n plus: 1").prints("ran\n7\n");
    folder.fed("repl a.marvin", "n + 1").prints("ran\n9\n");
    let done = folder.fed("repl fails.sol", "n plus: 1");
    done.fails(0, &["does not understand frob", "fails.sol:3"]);
    assert_eq!(done.output, "8\n");
    folder.fed("repl faulty.sol", "1").fails(32, &["`m`"]);
}

#[test]
fn a_project_s_input_file_is_the_program_s_alone() {
    let folder = Folder::with(&[
        ("main.sol", &sol("line := String read.")),
        ("solide.ron", "(version: 1, input: \"in.txt\")"),
        ("in.txt", "from the file\nunread\n"),
    ]);
    folder
        .fed("repl .", "line\nString read\ntyped\n")
        .prints("'from the file'\n'typed'\n");
}

#[test]
fn an_endless_recursion_ends_its_entry_only() {
    let entries = "class A : Object { f [| r := self f. ] }\n(A new) f\n1 plus: 1";
    let done = entered("sol26 --max-depth 100", entries);
    done.fails(0, &["100", "more frames"]);
    assert_eq!(done.output, "nil\n2\n");
}

#[test]
fn it_needs_a_language_or_a_program() {
    let folder = Folder::with(&[]);
    folder.solide("repl").fails(10, &["PATH"]);
    folder.solide("repl gone.sol").fails(11, &["gone.sol"]);
    folder.solide("repl --lang marvin").prints("");
}

#[test]
fn an_entry_of_mplus_ends_at_an_empty_line_and_has_its_signs() {
    entered(
        "mplus",
        "\nNumber n := 6;\nn * 7\n\n\"hi\".println(); Null\n \nn.@add(1).value",
    )
    .prints(">>> >>> ... ... <<< 42\n>>> ... hi\n<<< Null\n>>> ... <<< 7\n>>> \n");
}

#[test]
fn files_run_in_turn_and_an_error_goes_on_to_the_next() {
    let folder = Folder::with(&[
        ("a.mplus", "Number n := 1; frob(); n = 100;"),
        ("b.mplus", "n = = 2;"),
        ("c.mplus", "(n + 1).print();"),
        ("a.marvin", "| n <- [8] |"),
    ]);
    let done = folder.fed("repl -f a.mplus b.mplus -f c.mplus", "n");
    done.fails(0, &["frob", "a.mplus:1:", "mplus::syntax", "b.mplus:1:"]);
    assert_eq!(done.output, "2\n>>> ... <<< 1\n>>> \n");
    folder
        .fed("repl --lang marvin -f a.marvin", "n + 1")
        .prints("9\n");
    folder
        .solide("repl -f c.mplus gone.mplus")
        .fails(11, &["gone.mplus"]);
    folder.solide("repl -f a.txt").fails(10, &["--lang"]);
}

#[test]
fn exit_ends_the_prompt_with_its_status() {
    let folder = Folder::with(&[("a.mplus", "1.print(); quit(4);")]);
    for (arguments, entries, status, output) in [
        ("--lang mplus", "exit(3);\n\n1\n", 3, ">>> ... "),
        ("--lang mplus", "quit;\n\n1\n", 0, ">>> ... "),
        ("-f a.mplus a.mplus", "2", 4, "1\n"),
        ("a.mplus", "2", 4, "1\n"),
    ] {
        let done = folder.fed(&format!("repl {arguments}"), entries);
        assert_eq!(
            (done.status, &*done.output, &*done.errors),
            (status, output, "")
        );
    }
}

#[test]
fn a_failed_program_or_task_leaves_room_for_the_next_entry() {
    let folder = Folder::with(&[("a.mplus", "method(\"f\", Null) { f() + 1 }; f();")]);
    let entries =
        "1.@add(1).value\n\n@frob(); 3\n\nMutex m := Mutex.clone(); m.lock(); m.@lock().value\n\n4";
    let done = folder.fed("repl a.mplus --max-depth 50", entries);
    done.fails(0, &["more than 50", "at @frob (<entry 2>:1:", "deadlock"]);
    assert_eq!(
        done.output,
        ">>> ... <<< 2\n>>> ... >>> ... >>> ... <<< 4\n>>> \n"
    );
}
