//! Warnings, and what a program's entry point takes and gives.

use crate::Folder;

const ECHO: &str = "class P { static int Main(string[] words) {
  int unused;
  foreach (string word in words) System.Console.WriteLine(word);
  return words.Length == 3 ? 7 : 0;
} }";

#[test]
fn warnings_fail_no_check_and_stay_out_of_a_piped_run() {
    let folder = Folder::with(&[("a.cs", ECHO)]);
    folder
        .solide("check a.cs")
        .fails(0, &["CS0168", "no errors, 1 warning"]);
    let json = folder.solide("check a.cs --format json");
    assert!(
        json.status == 0 && json.output.contains(r#""severity": "warning""#),
        "{json:?}"
    );
    folder.solide("run a.cs").prints("");
}

#[test]
fn all_files_of_a_folder_are_checked_at_once() {
    let folder = Folder::with(&[
        ("a.cs", ECHO),
        ("b.cs", "class B { int F() { return x; } }"),
        ("c.cs", "class C : D { }"),
    ]);
    folder
        .solide("check .")
        .fails(1, &["a.cs:2", "b.cs:1", "c.cs:1", "2 errors, 1 warning"]);
    let run = folder.solide("run .");
    run.fails(1, &["CS0103", "CS0246"]);
    assert!(!run.errors.contains("CS0168"), "{run:?}");
}

#[test]
fn arguments_come_from_the_command_line_or_else_the_manifest() {
    let folder = Folder::with(&[
        ("a.cs", ECHO),
        ("solide.ron", r#"(version: 1, arguments: ["a b"])"#),
        ("m.mplus", ""),
    ]);
    folder.solide("run . --lang minics").prints("a b\n");
    folder
        .solide("run . --lang minics -- -x y")
        .prints("-x\ny\n");
    folder.solide("run a.cs -- 1 2 3").fails(7, &[]);
    folder
        .solide("run m.mplus -- 1")
        .fails(0, &["no way to read its arguments"]);
}
