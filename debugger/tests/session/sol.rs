//! Steps through SOL programs and reads the panes' data.

use solide_debugger::{Focus, Motion, Progress, Reason, Request, RowKind, Verdict};

use crate::Debugged;

const PROGRAM: &str = "class Shape : Object {
  twice [| r := (self area) plus: (self area). ]
  area [| r := 0. ]
}
class Square : Shape { area [| r := self side. ] }
class Main : Object {
  each: [ :block | _ := 2 timesRepeat: block. ]
  run [|
    square := (Square new) side: 3.
    sum := square twice.
    _ := 2 timesRepeat: [ :i | sum := sum plus: i. ].
    _ := self each: [ :i | sum := sum minus: i. ].
    _ := (sum asString) print.
  ]
}";

#[test]
fn a_step_is_one_send() {
    let mut program = Debugged::new("sol26", PROGRAM);
    program.steps(
        Motion::Over,
        &["Square new", "(Square new) side: 3", "square twice"],
    );
    program.steps(Motion::Into, &["self area", "self side", "]", "self area"]);
    assert_eq!(program.stack(), ["Shape»twice", "Main»run"]);
    program.steps(
        Motion::Out,
        &["2 timesRepeat: [ :i | sum := sum plus: i. ]"],
    );
    program.steps(
        Motion::Over,
        &["self each: [ :i | sum := sum minus: i. ]", "sum asString"],
    );
    assert_eq!(program.go(Motion::Continue), Progress::Ended(None));
    assert_eq!(program.0.take_output(), "6");
}

#[test]
fn an_inlined_block_is_an_activation_of_its_own() {
    let mut program = Debugged::at_line("sol26", PROGRAM, 11);
    program.steps(Motion::Into, &["sum plus: i"]);
    assert_eq!(program.stack(), ["[] in Main»run", "Main»run"]);
    program.steps(Motion::Over, &["]", "sum plus: i"]);
    assert_eq!(program.evaluate("i"), "2");
}

#[test]
fn through_stays_in_the_methods_own_blocks_and_the_library_is_hidden() {
    let mut program = Debugged::at_line("sol26", PROGRAM, 12);
    program.steps(Motion::Through, &["sum minus: i"]);
    assert_eq!(
        program.stack(),
        ["[] in Main»run", "Main»each:", "Main»run"]
    );
    program.0.show_library(true);
    assert!(program.stack().contains(&"Integer»timesRepeat:".into()));
    program.0.show_library(false);
    program.steps(Motion::Over, &["]", "sum minus: i"]);
    program.steps(Motion::Through, &["]"]);
}

#[test]
fn one_instruction_moves_ip_by_one() {
    let mut program = Debugged::at_line("sol26", PROGRAM, 9);
    let ip = |program: &mut Debugged| program.look().registers[1].value.clone();
    assert_eq!(ip(&mut program), "0");
    program.go(Motion::Instruction);
    assert_eq!(ip(&mut program), "1");
}

#[test]
fn the_chain_shows_the_holder_and_what_it_hides() {
    let delegation = Debugged::at_line("sol26", PROGRAM, 2).look().delegation;
    let chain: Vec<_> = delegation
        .chain
        .iter()
        .map(|row| (&*row.object, row.verdict))
        .collect();
    let expected = [
        ("a Square #1", Verdict::NotHere),
        ("Square", Verdict::Found),
        ("Shape", Verdict::Hidden),
        ("Object", Verdict::Unvisited),
    ];
    assert_eq!(
        (delegation.selector.as_deref(), &chain[..]),
        (Some("area"), &expected[..])
    );
}

#[test]
fn what_a_step_changed_is_marked() {
    let mut program = Debugged::at_line("sol26", PROGRAM, 10);
    program.look();
    program.go(Motion::Over);
    let look = program.look();
    let changed: Vec<_> = look
        .outline
        .iter()
        .filter(|row| row.changed)
        .map(|row| (&*row.name, &*row.value))
        .collect();
    assert_eq!(changed, [("sum", "6")]);
    assert!(look.registers[0].changed && look.registers[0].value == "6");
}

#[test]
fn an_evaluation_has_its_effects_only_if_it_succeeds() {
    let mut program = Debugged::at_line("sol26", PROGRAM, 13);
    let failed =
        program.evaluate("sum := 1. _ := square side: 9. _ := 'lost' print. _ := 1 divBy: 0.");
    assert_eq!(failed, "1 cannot be divided by zero");
    assert_eq!(program.evaluate("sum plus: (square side)"), "9");
    assert_eq!(program.evaluate("sum := 40"), "40");
    program.go(Motion::Continue);
    assert_eq!(program.0.take_output(), "40");
}

#[test]
fn an_endless_evaluation_is_cancelled() {
    let mut program = Debugged::at_line("sol26", PROGRAM, 13);
    program.0.request(
        &Focus::default(),
        Request::Evaluate("[| r := true. ] whileTrue: [| sum := 0. ]".into()),
    );
    assert_eq!(program.0.advance(1000), Progress::Busy);
    program.0.pause();
    assert_eq!(program.look().outline.pop().unwrap().kind, RowKind::Failed);
    assert_eq!(program.evaluate("sum"), "6");
}

#[test]
fn an_error_pauses_with_the_stack_alive_and_can_be_mended() {
    let broken = PROGRAM.replace("side: 3", "sid: 3");
    let mut program = Debugged::new("sol26", &broken);
    assert!(matches!(
        program.go(Motion::Continue),
        Progress::Paused(Reason::Fault(_))
    ));
    assert_eq!(program.stack(), ["Square»area", "Shape»twice", "Main»run"]);
    assert_eq!(
        program.look().delegation.notes,
        ["not understood; nearest: sid in a Square #1"]
    );
    program.evaluate("self side: 4");
    assert_eq!(program.go(Motion::Continue), Progress::Ended(None));
    assert_eq!(program.0.take_output(), "8");

    let mut program = Debugged::new("sol26", &broken);
    program.go(Motion::Continue);
    assert!(
        matches!(program.go(Motion::Continue), Progress::Ended(Some(fault)) if fault.status == 51)
    );
}

#[test]
fn a_program_waits_for_input_and_an_endless_one_pauses() {
    let mut program = Debugged::new(
        "sol26",
        "class Main : Object { run [| _ := (String read) print. _ := [| r := true. ] whileTrue: [|]. ] }",
    );
    assert_eq!(program.go(Motion::Continue), Progress::WaitingForInput);
    program.0.give_input("hello".into());
    assert_eq!(program.0.advance(1000), Progress::Busy);
    program.0.pause();
    assert_eq!(program.look().reason, Reason::Request);
    assert_eq!(program.0.take_output(), "hello");
}
