//! `solide repl` at a terminal.

use crate::harness::Ide;

#[test]
fn lines_are_edited_and_recalled_also_by_the_next_prompt() {
    let mut repl = Ide::repl("sol26");
    repl.write("plus: 2")
        .press("Home")
        .write("40 \r")
        .wait_for_end("42\nsol>");
    repl.press("Up Backspace")
        .write("5\r")
        .wait_for_end("sol> 40 plus: 5\n45\nsol>");
    repl.write("[ :n |\r").wait_for_end("\n...>");
    repl.write("r := n. ] value: 7\r").wait_for_end("7\nsol>");
    assert!(repl.press("Ctrl+D").wait_for_exit().success());
    assert!(repl.path("../state/solide/history/sol26").is_file());

    let mut repl = repl.again();
    repl.press("Up Enter")
        .wait_for_end("sol> [ :n |\nr := n. ] value: 7\n7\nsol>");
    // The second Up stays within the entry of two lines.
    repl.press("Up Up Up Enter").wait_for_end("45\nsol>");
}

#[test]
fn ctrl_c_cancels_a_line_an_unfinished_entry_and_a_running_one() {
    let mut repl = Ide::repl("marvin");
    repl.write("| n <- [1] | n\r").wait_for_end("1\nmarvin>");
    repl.write("n: 2")
        .wait_for_end("n: 2")
        .press("Ctrl+C")
        .wait_for_end("marvin>");
    repl.write("[n: 3.\r")
        .wait_for_end("...>")
        .press("Ctrl+C")
        .wait_for_end("marvin>");
    repl.write("n: n + 10. Transcript showCr: 'looping'. [true] whileTrue: []\r")
        .wait_for_end("\nlooping");
    repl.press("Ctrl+C").wait_for_end("Cancelled.\nmarvin>");
    repl.write("n\r").wait_for_end("11\nmarvin>");
}

#[test]
fn the_program_s_question_stays_while_it_is_answered() {
    let mut repl = Ide::repl("sol25");
    repl.write("_ := 'Name? ' print. String read\r")
        .wait_for_end("\nName?")
        .wait_for_line_editor();
    repl.write("da")
        .press("Home")
        .write("A\r")
        .wait_for_end("\nName? Ada\n'Ada'\nsol>");
    repl.press("Up Enter")
        .wait_for_end("\nName?")
        .wait_for_line_editor();
    repl.press("Ctrl+C").wait_for_end("Cancelled.\nsol>");
}

#[test]
fn an_entry_of_mplus_runs_at_an_empty_line() {
    let mut repl = Ide::repl("mplus");
    repl.write("6 *\r").wait_for_end("\n...");
    repl.write("7\r").wait_for_end("... 7\n...");
    repl.write("\r").wait_for_end("\n<<< 42\n>>>");
    repl.write("exit(3)\r").wait_for_end("\n...");
    assert_eq!(repl.write("\r").wait_for_exit().exit_code(), 3);
}
