//! Every limit, from both sides.

use crate::{Folder, sol};

/// Nests `depth` sends of `down:` in `run`, and prints how many.
fn recursion(depth: usize) -> Folder {
    let program = format!(
        "class Main : Object {{
           down: [ :n |
             r := (n equalTo: 1) ifTrue: [| r := 1. ] ifFalse: [| r := (self down: (n minus: 1)) plus: 1. ].
           ]
           run [| _ := ((self down: {depth}) asString) print. ]
         }}"
    );
    Folder::with(&[("a.sol", &program)])
}

fn run(statements: &str, options: &str) -> crate::Done {
    Folder::with(&[("a.sol", &sol(statements))]).solide(&format!("run a.sol {options}"))
}

#[test]
fn call_depth() {
    recursion(200_000).solide("run a.sol").prints("200000");
    recursion(99)
        .solide("run a.sol --max-depth 100")
        .prints("99");
    recursion(100)
        .solide("run a.sol --max-depth 100")
        .fails(52, &["more than 100 sends"]);
}

#[test]
fn endless_recursion_shows_both_ends_of_the_stack() {
    let done = run("_ := self run.", "");
    done.fails(52, &["2000000", "--max-depth", "more frames"]);
    assert!(done.errors.lines().count() < 40);
}

#[test]
fn heap() {
    let forever = |body| format!("x := 'x'. n := 3. _ := [| r := true. ] whileTrue: [| {body} ].");
    for growth in [
        "x := (Object new) next: x.",
        "x := x concatenateWith: x.",
        "_ := self run.",
    ] {
        run(&forever(growth), "--max-memory 4").fails(52, &["4 MiB", "--max-memory"]);
    }
    let cycles =
        "_ := 300000 timesRepeat: [ :i | x := Object new. _ := x me: x. ]. _ := 'done' print.";
    run(cycles, "--max-memory 1").prints("done");
}

#[test]
fn nesting() {
    // The method's own block is the first level.
    let nested = |levels| {
        format!(
            "_ := {}'deep'{} print.",
            "(".repeat(levels),
            ")".repeat(levels)
        )
    };
    run(&nested(999), "").prints("deep");
    for levels in [1000, 100_000] {
        run(&nested(levels), "").fails(22, &["1000"]);
    }
}

#[test]
fn source_size() {
    let padded = |size: usize| {
        let program = sol("");
        Folder::with(&[("a.sol", &(" ".repeat(size - program.len()) + &program))])
            .solide("check a.sol")
    };
    padded(32 << 20).prints("");
    padded((32 << 20) + 1).fails(11, &["32 MiB"]);
}

#[test]
fn marvin_meets_the_limits_and_no_handler_hides_them() {
    let run = |program| {
        Folder::with(&[("a.marvin", program)]).solide("run a.marvin --max-memory 8 --max-depth 500")
    };
    run("[(| down = ( down ) |) down] ifError: [0]").fails(1, &["more than 500 sends"]);
    for growth in [
        "[Array new: 10000000] ifError: [0]",
        "1 << 100000000",
        "| s | s: 'x'. [s: s, s] repeat",
        "(||) at: 1e9 put: 0",
    ] {
        run(growth).fails(1, &["8 MiB"]);
    }
    // Each turn makes shapes that no other object has.
    run("20000 timesRepeat: [(||) clone AddParentSlot: #p value: (||) clone]. 1 printNl")
        .prints("1\n");
}
