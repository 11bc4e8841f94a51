//! Running a program, and stepping through it.

use crate::harness::Ide;

const MAIN: &str = "\
class Main : Object {
  run [|
    square := (Square new) side: 3.
    area := square twice.
    _ := 'Your name? ' print.
    _ := (String read) print.
    _ := ' gets ' print.
    _ := (area asString) print.
  ]
}
";

const SHAPES: &str = "\
class Shape : Object {
  twice [|
    r := (self area) multiplyBy: 2.
  ]
  area [| r := 0. ]
}
class Square : Shape {
  area [|
    r := (self side) multiplyBy: (self side).
  ]
}
";

fn open(main: &str, columns: u16, rows: u16) -> Ide {
    let files = [("main.sol25", main), ("shapes.sol25", SHAPES)];
    let mut ide = Ide::open(&files, columns, rows);
    ide.wait_for("No errors.");
    ide
}

/// Opens a program whose `run` has these statements, from line 3 on.
fn open_statements(statements: &str) -> Ide {
    let main = format!("class Main : Object {{\n  run [|\n{statements}\n  ]\n}}\n");
    open(&main, 80, 24)
}

/// Runs to a breakpoint at `square twice`, which `Square` inherits.
fn run_to_twice(columns: u16, rows: u16) -> Ide {
    let mut ide = open(MAIN, columns, rows);
    ide.press("Down Down Down F9 F5")
        .wait_for("paused at a breakpoint")
        .wait_for("●▶  4");
    ide
}

fn evaluate<'a>(ide: &'a mut Ide, expression: &str) -> &'a mut Ide {
    ide.press("Ctrl+E").write(expression).press("Enter")
}

#[test]
fn a_program_is_stepped_into_an_inherited_method_answered_and_finished() {
    for (columns, rows) in [(80, 24), (150, 45)] {
        let mut ide = run_to_twice(columns, rows);
        ide.press("F11")
            .wait_for("▶ Shape»twice")
            .wait_for("  Main»run")
            .wait_for("self = a Square #2")
            .wait_for("side ← 3");
        insta::assert_snapshot!(format!("paused_{columns}x{rows}"), ide.screen());

        // On the small screen these two are tabs behind the stack and the outliner.
        ide.click("Registers").wait_for("PB  Shape»twice");
        let chain = if columns == 80 {
            [
                "a Square #2            no ",
                "└ class* Square        found",
                "  └ superclass* Shape  hidden",
            ]
        } else {
            [
                "a Square #2               not here",
                "└ class* Square           found",
                "  └ superclass* Shape     hidden",
            ]
        };
        chain
            .into_iter()
            .fold(ide.click("Delegation"), Ide::wait_for);

        ide.press("c")
            .wait_for("Your name?")
            .wait_for("input ▸")
            .write("Ada\r")
            .wait_for("Ada gets 18")
            .wait_for("Finished.")
            .wait_for_no("Outliner");
        assert!(ide.press("Ctrl+Q").wait_for_exit().success());
    }
}

#[test]
fn letters_step_and_choose_frames() {
    let mut ide = run_to_twice(80, 24);
    ide.press("s s").wait_for("▶ Square»area");
    ide.press("u u").wait_for("▶ Main»run").wait_for("●▷  4");
    ide.press("d").wait_for("▶ Shape»twice");
    ide.press("o").wait_for_no("Square»area");
    ide.press("o").wait_for_no("Shape»twice");
    ide.press("n").wait_for("▶  5").wait_for("area ← 18");
    ide.press("x").wait_for("Stopped.");
}

#[test]
fn an_endless_program_is_paused_and_stopped_while_the_ide_answers() {
    for body in ["", "_ := 'again\\n' print."] {
        let mut ide = open_statements(&format!(
            "_ := ('under ' concatenateWith: 'way') print.\n\
             _ := [| r := true. ] whileTrue: [| {body} ]."
        ));
        let sign_of_life = if body.is_empty() {
            "│ under way"
        } else {
            "│ again"
        };
        ide.press("Ctrl+R").wait_for(sign_of_life);
        ide.press("F1").write("pause").wait_for("> pause");
        ide.press("Enter").wait_for("paused ·").wait_for("Main»run");
        ide.press("F5").wait_for("running ·").wait_for("F2/x stop");
        ide.press("F2").wait_for("Stopped.").wait_for_no("running");
        ide.press("Ctrl+R").wait_for("running ·");
        assert!(ide.press("Ctrl+Q").wait_for_exit().success());
    }
}

#[test]
fn an_error_pauses_a_plain_run_with_the_stack_alive() {
    let mut ide =
        open_statements("n := 7.\n_ := [ :shape | r := shape aera. ] value: (Square new).");
    ide.press("Ctrl+R")
        .wait_for("paused at an error")
        .wait_for("Error 51 at main.sol25:4: a Square does not understand aera")
        .wait_for("▶ [] in Main»run")
        .wait_for("    └ superclass* Object  no")
        .wait_for("area in Square")
        .wait_for("Shift+F5 restart");
    ide.press("u Alt+6").wait_for("n ← 7");
    ide.press("F5").wait_for("Ended with status 51.");
}

#[test]
fn an_endless_recursion_shows_both_ends_of_its_stack() {
    let mut ide = open_statements("_ := self run.");
    ide.press("Ctrl+R")
        .wait_for("sends are nested")
        .press("Alt+5 End")
        .wait_for("▷  3")
        .press("Up Up Up Up Up")
        .wait_for("more frames");
}

#[test]
fn an_expression_is_evaluated_in_the_chosen_frame() {
    let mut ide = run_to_twice(150, 45);
    ide.press("F11").wait_for("▶ Shape»twice");
    evaluate(&mut ide, "self area").wait_for("> self area = 9");
    evaluate(&mut ide, "square").wait_for("the variable `square` is not defined here");
    ide.press("u").wait_for("▶ Main»run");
    evaluate(&mut ide, "square side: 5").wait_for("> square side: 5 = a Square #2");

    // Neither a failed nor a cancelled evaluation leaves its change behind.
    evaluate(&mut ide, "(square side: 1) oops").wait_for("does not understand oops");
    evaluate(
        &mut ide,
        "[ :s | _ := [| r := true. ] whileTrue: [| ]. ] value: (square side: 2)",
    )
    .wait_for("evaluating ·")
    .press("F4")
    .wait_for("✗ cancelled");
    ide.press("F5")
        .wait_for("input ▸")
        .write("Ada\r")
        .wait_for("Ada gets 50");
}

#[test]
fn breakpoints_move_with_edits_before_and_during_a_run() {
    let mut ide = open(MAIN, 80, 24);
    ide.press("Down Down Down F9 Ctrl+Home Enter")
        .wait_for("●   5     area :=")
        .press("F5")
        .wait_for("●▶  5     area :=");
    ide.press("Esc Ctrl+Home Enter Enter")
        .wait_for("●▶  7     area :=")
        .wait_for("paused · unmended edits");
    ide.press("Ctrl+G")
        .write("8\r")
        .press("F9 F5")
        .wait_for("●▶  8     _ := 'Your name? '");
    ide.press("Shift+F5")
        .wait_for("●▶  7     area :=")
        .wait_for_no("edits need");
}

#[test]
fn ctrl_d_sends_what_is_typed_and_ends_the_input() {
    let mut ide = open_statements(
        "_ := 3 timesRepeat: [ :i |\n_ := (String read) print.\n_ := '|' print. ].",
    );
    ide.press("Ctrl+R").wait_for("input ▸").write("last");
    ide.press("Ctrl+D")
        .wait_for("last|||")
        .wait_for("Finished.");
}

#[test]
fn a_program_s_escape_sequences_are_shown_as_text() {
    let files = [
        ("main.sol25", MAIN),
        ("shapes.sol25", SHAPES),
        ("solide.ron", "(version: 1, input: \"input.txt\")"),
        ("input.txt", "\x1b[2J\x1b]0;title\x07\n"),
    ];
    Ide::open(&files, 80, 24)
        .press("Ctrl+R")
        .wait_for("Your name? ^[[2J^[]0;title^G gets 18");
}
