//! Steps through Marvin programs, and changes their objects while they are stopped.

use solide_debugger::{Motion, Progress, Reason, Request, RowKind};

use crate::Debugged;

const ENUMERATING: &str = "| finder |
finder: (| over: n = ( #(1 5) do: [|:each| each > n ifTrue: [^each]]. ^0 ) |).
#(1 2) inject: 0 into: [|:sum. :each| sum + each].
(finder over: 3) printNl";

#[test]
fn stepping_passes_through_the_library_into_the_users_block() {
    let mut program = Debugged::at_line("marvin", ENUMERATING, 3);
    program.steps(Motion::Into, &["sum + each"]);
    assert_eq!(program.stack(), ["[] in a", "a"]);
    program.steps(Motion::Into, &["]", "sum + each", "]", "finder over: 3"]);
}

#[test]
fn stepping_follows_a_return_from_a_block() {
    for motion in [Motion::Into, Motion::Over, Motion::Out] {
        let mut program = Debugged::at_line("marvin", ENUMERATING, 4);
        let test = "each > n ifTrue: [^each]";
        let all = "#(1 5) do: [|:each| each > n ifTrue: [^each]]";
        program.steps(
            Motion::Into,
            &[all, "each > n", test, "]", "each > n", test, "^each"],
        );
        assert_eq!(
            program.stack(),
            [
                "[] in finder»over:",
                "[] in finder»over:",
                "finder»over:",
                "a"
            ]
        );
        program.steps(motion, &["(finder over: 3) printNl"]);
        assert_eq!(program.look().registers[0].value, "5");
    }
}

const ANIMALS: &str = "| cat. dog. pet. list |
cat: (| speak = ( ^'meow' ) |). dog: (| speak = ( ^'woof' ) |).
pet: (| kind*. age = [1] |). pet kind: cat. list: (Array with: pet).
2 timesRepeat: [pet speak displayNl. halt].
pet age printNl";

fn halted() -> Debugged {
    let mut program = Debugged::new("marvin", ANIMALS);
    assert_eq!(program.go(Motion::Continue), Progress::Paused(Reason::Halt));
    program
}

fn set(text: &str) -> impl FnOnce(solide_debugger::Path) -> Request {
    move |path| Request::Set(path, text.into())
}

#[test]
fn a_changed_parent_and_slot_take_effect_at_a_send_that_was_cached() {
    let mut program = halted();
    program
        .ask(&["enclosing scopes", "pet", "kind*"], set("dog"))
        .unwrap();
    program
        .ask(&["enclosing scopes", "pet", "age"], set("pet age + 6"))
        .unwrap();
    program.go(Motion::Continue);
    assert_eq!(program.go(Motion::Continue), Progress::Ended(None));
    assert_eq!(program.0.take_output(), "meow\nwoof\n7\n");
}

#[test]
fn slots_are_added_and_removed_on_prototypes_only() {
    let mut program = halted();
    let pet = ["enclosing scopes", "pet"];
    let add = |text: &'static str| move |path| Request::AddSlots(path, text.into());
    program
        .ask(
            &pet,
            add("n <- [1 + 1]. speak = ( ^resend speak, n printString )"),
        )
        .unwrap();
    assert_eq!(
        program
            .ask(&pet, |path| Request::EvaluateIn(path, "speak".into()))
            .unwrap(),
        "'meow2'"
    );
    program
        .ask(&[pet[0], "pet", "speak"], Request::Remove)
        .unwrap();
    assert_eq!(program.evaluate("pet speak"), "'meow'");
    assert!(
        program
            .ask(&pet, add("n = 1"))
            .unwrap_err()
            .contains("brackets")
    );
    assert!(
        program
            .ask(&[pet[0], "list"], add("n"))
            .unwrap_err()
            .contains("only a prototype")
    );
}

#[test]
fn a_pinned_object_stays_and_its_referrers_are_listed() {
    let mut program = halted();
    let pet = ["enclosing scopes", "pet"];
    program.ask(&pet, Request::TogglePin).unwrap();
    program.ask(&pet, Request::FindReferrers).unwrap();
    let rows = |program: &mut Debugged, kind| {
        let rows = program
            .look()
            .outline
            .into_iter()
            .filter(|row| row.kind == kind);
        Vec::from_iter(
            rows.map(|row| format!("{} {}", row.name, row.value.split(" #").next().unwrap())),
        )
    };
    assert_eq!(
        rows(&mut program, RowKind::Referrer),
        ["pet a", "[1] #(pet)"]
    );
    program.steps(Motion::Into, &["pet speak", "^'meow'"]);
    assert_eq!(rows(&mut program, RowKind::Pinned), ["pinned pet"]);
}

#[test]
fn a_finished_program_is_a_prompt() {
    let mut program = Debugged::new("marvin", "| n | n: 20");
    assert_eq!(program.go(Motion::Continue), Progress::Ended(None));
    program
        .ask(&["n"], |_| {
            Request::Enter("| twice: x = ( ^x * 2 ) | n: n + 1".into())
        })
        .unwrap();
    assert_eq!(program.evaluate("twice: n"), "42");
}

#[test]
fn an_evaluation_has_handlers_of_its_own_only() {
    let mut program = Debugged::new("marvin", "[halt. 1] on: Error do: [0]");
    program.go(Motion::Continue);
    assert_eq!(program.evaluate("1 / 0"), "1 / 0 divides by zero");
    assert_eq!(program.evaluate("[1 / 0] ifError: [2]"), "2");
}
