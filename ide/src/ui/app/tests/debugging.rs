//! The debugger's panes, under the keys and the mouse.

use solide_engine::{Language, Source, Sources};

use super::*;

const PROGRAM: &str = "\
class Main : Object {
  run [|
    twice := [ :n | r := n plus: n. ].
    _ := 2 timesRepeat: twice.
    _ := self last.
  ]
  last [| r := 1. ]
}
";

/// Pauses at a breakpoint on a line, counted from 1.
fn paused_at(line: &str) -> Ide {
    let mut ide = Ide::open(&[("main.sol25", PROGRAM)]);
    ide.press("Ctrl+G").write(line).press("Enter F9 F5");
    ide.wait_for("paused at a breakpoint");
    ide
}

#[test]
fn a_block_unfolds_and_enter_opens_its_source_or_a_method_s() {
    let mut ide = paused_at("5");
    ide.press("Down Down Right").wait_for("class* = Block");
    ide.press("Enter").shows("3:14  UTF-8");
    ide.click("class* = Main").wait_for("last  method");
    ide.press("Down Down Enter").shows("7:3  UTF-8");
}

#[test]
fn delegation_follows_a_chosen_row_but_not_the_wheel() {
    let mut ide = paused_at("5");
    let row = ide.locate("twice ←");
    ide.mouse(MouseEventKind::ScrollDown, row);
    assert_eq!(ide.app.model.runner.focus().object, None);
    ide.press("Down Down Alt+7").wait_for("└ class* Block");
    ide.press("Backspace").wait_for("lookup of last");
}

#[test]
fn library_frames_show_when_asked_for() {
    let mut ide = paused_at("4");
    ide.press("s").wait_for("▶ [] in Main»run");
    ide.lacks("Integer»").press("l").wait_for("Integer»");
    ide.press("u").wait_for("<library>");
    ide.press("l")
        .wait_for("▶ [] in Main»run")
        .lacks("Integer»");
}

#[test]
fn the_answer_to_an_earlier_look_is_not_taken_for_an_evaluation() {
    let mut ide = paused_at("5");
    ide.press("Down");
    let look = ide.intercept(|event| matches!(event, Event::Message(Owner::Runner)));
    ide.press("e").write("twice value: 21").press("Enter");
    ide.app.handle(look);
    ide.settle();
    ide.shows("evaluating").wait_for("twice value: 21 = 42");
}

#[test]
fn the_breakpoints_pane_goes_to_a_breakpoint_and_removes_it() {
    let mut ide = paused_at("4");
    ide.press("Esc Down F9 Ctrl+Home Alt+4")
        .click("main.sol25:5")
        .shows("5:1  UTF-8")
        .press("Alt+4 Delete");
    assert_eq!(ide.breakpoints(), [("main.sol25".into(), 3)]);
    ide.press("c").wait_for("finished");
    ide.press("Alt+3").shows("Finished.");
}

#[test]
fn an_xml_program_takes_its_breakpoints_in_its_listing() {
    let mut sources = Sources::default();
    sources.add(Source::new("main.sol25", PROGRAM));
    let xml = Language::named("sol25")
        .unwrap()
        .course_tools()
        .unwrap()
        .to_xml(&sources)
        .unwrap();
    let mut ide = Ide::open(&[("main.xml", &xml)]);
    ide.press("Ctrl+P")
        .write("main.xml")
        .press("Enter F9")
        .shows("F10 opens it");
    assert_eq!(ide.breakpoints(), []);
    ide.press("F10").wait_for("paused");
    ide.press("Esc Ctrl+F")
        .write("self last")
        .press("Esc F9 F5")
        .wait_for("paused at a breakpoint")
        .press("Alt+7")
        .shows("lookup of last");
}

#[test]
fn a_variable_is_set_and_a_refusal_says_why() {
    let mut ide = paused_at("3");
    ide.press("Down Down v")
        .shows("once the program has assigned it");
    ide.press("a").shows("this row holds no object");
    ide.press("Up r").wait_for("✗ SOL has no way to remove");
    ide.press("v")
        .write("Object")
        .press("Enter")
        .wait_for("keeps its class");
    ide.press("Esc F10").wait_for("twice ← ");
    ide.press("Down v")
        .write("7")
        .press("Enter")
        .wait_for("✓ set to 7")
        .shows("twice ← 7");
}

#[test]
fn a_pin_outlasts_its_frame_and_a_referring_frame_can_be_chosen() {
    let mut ide = paused_at("5");
    ide.press("Down Down p").wait_for("✓ pinned");
    ide.press("s")
        .wait_for("▶ Main»last")
        .lacks("twice ←")
        .shows("▾ pinned");
    ide.click("pinned").press("f").wait_for("twice in Main»run");
    ide.click("twice in Main»run").wait_for("▶ Main»run");
    ide.press("Home Down Down p").wait_for("✓ unpinned");
}

#[test]
fn the_search_of_a_super_send_starts_above_the_holder() {
    let program =
        "class Main : Base { run [|\n_ := super run. ] }\nclass Base : Object { run [|] }";
    let mut ide = Ide::open(&[("main.sol", program)]);
    ide.resize(120, 36).press("F10").wait_for("Delegation: run");
    ide.shows("the search starts above Main")
        .shows("start")
        .shows("found");
    ide.press("/")
        .write("isNill")
        .press("Enter")
        .wait_for("nearest: isNil in Object");
    ide.press("Backspace").wait_for("Delegation: run");
}

#[test]
fn steps_typed_past_the_end_finish_the_run_once() {
    let mut ide = paused_at("7");
    ide.press("c c c").wait_for("Finished.");
    ide.write("self last").press("Enter").wait_for("= 1");
    let console = ide.command("copy the console").app.take_copied().unwrap();
    assert_eq!(console.matches("Finished.").count(), 1);
}

#[test]
fn a_long_expression_is_not_scrolled_to_and_a_far_one_is_marked_as_such() {
    let long = format!("    _ := self note: '{}'.\n", "x".repeat(90));
    let far = format!("    \"{}\" _ := self last.\n", "y".repeat(90));
    let program = PROGRAM.replace("    twice :=", &format!("{long}{far}    twice :="));
    let mut ide = Ide::open(&[("main.sol25", &program)]);
    ide.press("F10").wait_for("▶  3     _ := self note: 'x");
    ide.press("F10").wait_for("▶  4…yyy").shows("self last");
}
