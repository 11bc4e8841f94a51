//! Conditions, hit counts, logs, breakpoints on selectors and objects, and watch expressions.

use solide_debugger::{
    Breakpoint, Focus, Motion, Path, Piece, Progress, Reason, Request, Sequel, Trigger,
};

use crate::Debugged;

const CELLS: &str = "class Cell : Object {
  fill: [:n |
    _ := self size: n.
  ]
}
class Main : Object {
  run [|
    a := Cell new. b := Cell new.
    _ := a fill: 0. _ := b fill: 0.
    _ := 50 timesRepeat: [:i |
      _ := a fill: i.
    ].
    _ := b fill: 7.
    _ := a fill: 8.
  ]
}";

fn in_loop() -> Breakpoint {
    Breakpoint::on_line("a", 10)
}

fn with(breakpoint: Breakpoint) -> Debugged {
    let mut program = Debugged::new("sol26", CELLS);
    program.0.set_breakpoints(&[breakpoint]);
    program
}

/// A program that is paused after both cells are filled once, with a breakpoint of a request about
/// the row.
fn with_trigger(names: &[&str], request: fn(Path) -> Request) -> Debugged {
    let mut program = with(Breakpoint::on_line("a", 9));
    program.go(Motion::Continue);
    let (focus, path) = program.open(names);
    program.0.request(&focus, request(path));
    let Some(Sequel::Trigger(trigger)) = program.0.take_reply().unwrap().sequel else {
        panic!()
    };
    program.0.set_breakpoints(&[trigger.into()]);
    program
}

#[test]
fn a_condition_holds_in_both_directions() {
    let mut program = with(Breakpoint {
        condition: Some("((i divBy: 20) multiplyBy: 20) equalTo: i".into()),
        ..in_loop()
    });
    for i in ["20", "40"] {
        assert_eq!(
            (program.go(Motion::Continue), program.evaluate("i")),
            (Progress::Paused(Reason::Breakpoint), i.into())
        );
    }
    program.0.reverse(Motion::Continue);
    assert_eq!(
        (program.run_until_stopped(), program.evaluate("i")),
        (Progress::Paused(Reason::Breakpoint), "20".into())
    );
    program.go(Motion::Continue);
    assert_eq!(program.look().hits, [2]);
}

#[test]
fn a_condition_that_fails_pauses_says_why_and_changes_nothing() {
    for (condition, why) in [
        ("i nothing", "does not understand"),
        ("i plus:", "expected"),
        ("i", "neither true nor false"),
        ("a fill: 99", "would change the program"),
        ("'x' print", "neither true nor false"),
        ("[| r := true. ] whileTrue: [|]", "too long"),
    ] {
        let mut program = with(Breakpoint {
            condition: Some(condition.into()),
            ..in_loop()
        });
        let progress = program.go(Motion::Continue);
        assert!(
            matches!(&progress, Progress::Paused(Reason::Trouble(words)) if words.contains(why)),
            "{condition}: {progress:?}"
        );
        assert_eq!(
            (program.evaluate("a size"), program.0.take_output()),
            ("0".into(), String::new())
        );
    }
}

#[test]
fn hits_are_counted_and_logged_once() {
    let mut program = with(Breakpoint {
        from_hit: 48,
        log: Some("size {a size}, {i nothing}".into()),
        ..in_loop()
    });
    program.go(Motion::Continue);
    let [Piece::Log(lines)] = &program.0.take_pieces()[..] else {
        panic!()
    };
    assert_eq!(
        Vec::from_iter(lines.lines().map(|line| &line[..10])),
        ["size 47, <", "size 48, <", "size 49, <"]
    );
    program.0.reverse(Motion::Continue);
    program.run_until_stopped();
    program.go(Motion::Continue);
    assert_eq!(
        (program.0.take_pieces(), program.look().hits),
        (vec![], vec![50])
    );
}

#[test]
fn a_selector_pauses_at_each_send_and_the_cursor_only_once() {
    let mut program = with(Trigger::Selector("new".into()).into());
    program.steps(Motion::Continue, &["Cell new", "Cell new"]);
    program.0.run_to(in_loop().trigger);
    program.run_until_stopped();
    assert_eq!(
        (program.evaluate("i"), program.go(Motion::Continue)),
        ("1".into(), Progress::Ended(None))
    );
}

#[test]
fn a_write_to_one_object_s_slot_pauses_in_both_directions() {
    let mut program = with_trigger(&["b", "size"], Request::TrapWrites);
    assert!(
        matches!(program.go(Motion::Continue), Progress::Paused(Reason::Found(words)) if words.starts_with("size of a Cell"))
    );
    assert_eq!(
        (program.evaluate("self size"), program.go(Motion::Continue)),
        ("7".into(), Progress::Ended(None))
    );
    for size in ["7", "0"] {
        program.0.reverse(Motion::Continue);
        program.run_until_stopped();
        assert_eq!(program.evaluate("self size"), size);
    }
}

#[test]
fn a_message_to_one_object_pauses() {
    let mut program = with_trigger(&["b"], Request::TrapMessages);
    program.steps(Motion::Continue, &["b fill: 7", "self size: n"]);
    assert_eq!(program.go(Motion::Continue), Progress::Ended(None));
}

#[test]
fn watches_are_shown_at_every_pause_and_change_nothing() {
    let mut program = with(in_loop());
    program
        .0
        .set_watches(["a size", "a fill: 99", "nobody"].map(String::from).into());
    for size in ["0", "1"] {
        program.go(Motion::Continue);
        let rows = program.0.inspect(&Focus::default()).unwrap().outline;
        let watched = Vec::from_iter(
            rows.iter()
                .skip_while(|row| row.name != "watches")
                .skip(1)
                .map(|row| &*row.value),
        );
        assert_eq!(watched[..2], [size, "it would change the program"]);
        assert!(watched[2].contains("nobody"));
    }
}
