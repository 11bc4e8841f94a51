//! Errors and warnings of several files, and exceptions that pause.

use crate::harness::Ide;

const MAIN: &str = "class Program {\n  static void Idle() { int unused; }\n  static void Main() {\n    System.Console.WriteLine(Part.Of(2));\n  }\n}\n";

fn part(body: &str) -> String {
    format!("class Part {{\n  public static int Of(int n) {{\n    {body}\n  }}\n}}\n")
}

#[test]
fn the_errors_and_warnings_of_all_files_show_at_once() {
    let (main, part) = (MAIN.replace("Of(2)", "Of(m)"), part("return \"n\";"));
    let mut ide = Ide::open(&[("Main.cs", &main), ("Part.cs", &part)], 80, 24);
    ide.wait_for("Errors (2, 1 warning)")
        .press("Ctrl+R")
        .wait_for("the program has 2 errors");
    ide.press("F8").wait_for("4:38");
    insta::assert_snapshot!("errors_and_warnings_80x24", ide.screen());
    ide.press("F8").wait_for("return \"n\";");
}

#[test]
fn a_warning_stops_no_run_and_main_has_arguments_and_a_status() {
    let main = "class P { static int Main(string[] a) { int u; System.Console.WriteLine(a[1] + a[0]); return 7; } }";
    let manifest = r#"(version: 1, arguments: ["one", "two"])"#;
    let mut ide = Ide::open(&[("Main.cs", main), ("solide.ron", manifest)], 80, 24);
    ide.wait_for("Errors (0, 1 warning)")
        .press("Ctrl+R")
        .wait_for("twoone")
        .wait_for("Finished with status 7.");
    let mut run = ide.run_beside();
    run.wait_for_end("no errors, 1 warning\ntwoone");
    assert_eq!(run.wait_for_exit().exit_code(), 7);
}

#[test]
fn each_exception_pauses_with_its_position_and_stack() {
    for (body, exception) in [
        (
            "string s = null; return s.Length;",
            "NullReferenceException",
        ),
        (
            "int[] a = new int[2]; return a[n];",
            "IndexOutOfRangeException",
        ),
        ("object o = \"n\"; return (int) o;", "InvalidCastException"),
        ("return 1 / (n - 2);", "DivideByZeroException"),
        ("return (int) (7e28m * n / 7e28m);", "OverflowException"),
    ] {
        let mut ide = Ide::open(&[("Main.cs", MAIN), ("Part.cs", &part(body))], 80, 24);
        ide.press("Ctrl+R").wait_for("paused at an error");
        ide.wait_for(&format!("at Part.cs:3: {exception}"))
            .wait_for("▶  3");
        let screen = ide.screen();
        for frame in [["▶ Part.Of", "Part.cs:3"], ["Program.Main", "Main.cs:4"]] {
            assert!(
                screen
                    .lines()
                    .any(|line| frame.iter().all(|part| line.contains(part))),
                "{screen}"
            );
        }
        ide.press("F5").wait_for("Ended with status 1.");
    }
}
