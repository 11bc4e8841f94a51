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

/// Runs a MiniC# program whose `Main` has these statements.
fn minics(statements: &str, options: &str) -> crate::Done {
    let program = format!(
        "class P {{
           P next;
           P Same() {{ return this; }}
           static int Down(int n) {{ return n == 1 ? 1 : Down(n - 1) + 1; }}
           static void Main() {{ {statements} }}
         }}"
    );
    Folder::with(&[("a.cs", &program)]).solide(&format!("run a.cs {options}"))
}

#[test]
fn minics_nesting() {
    // The method's own block is the first level.
    for [open, inside, close] in [
        ["{", "x++;", "}"],
        ["(", "1", ")"],
        ["Down(", "1", ")"],
        ["a[", "1", "]"],
    ] {
        let nested = |levels: usize| {
            let nest = [&open.repeat(levels), inside, &close.repeat(levels)].concat();
            let statement = if open == "{" {
                nest
            } else {
                format!("x = {nest};")
            };
            minics(
                &format!("int x = 0; int[] a = {{0, 1}}; {statement} Console.Write(a[x]);"),
                "",
            )
        };
        nested(999).prints("1");
        for levels in [1000, 100_000] {
            let done = nested(levels);
            done.fails(1, &["1000 deep"]);
            assert_eq!(done.errors.matches("CS").count(), 1, "{open}");
        }
    }
}

#[test]
fn minics_chains_are_no_nesting() {
    for [start, link, end, output] in [
        ["x = x", " + x", ";", "100001"],
        ["x = new P()", ".Same()", " == null ? 2 : 3;", "3"],
        ["", "if (x == 0) x++; else ", "x = 4;", "4"],
        ["if (x > 0", " && x > 0", ") x = 5;", "5"],
        ["x = ", "x == 0 ? 0 : ", "6;", "6"],
    ] {
        let chain = [start, &link.repeat(100_000), end].concat();
        minics(&format!("int x = 1; {chain} Console.Write(x);"), "").prints(output);
    }
}

#[test]
fn minics_call_depth() {
    minics("Console.Write(Down(200000));", "").prints("200000");
    minics("Console.Write(Down(99));", "--max-depth 100").prints("99");
    minics("Console.Write(Down(100));", "--max-depth 100")
        .fails(1, &["StackOverflowException", "more than 100"]);
    minics("Main();", "").fails(1, &["2000000", "--max-depth", "more frames"]);
}

#[test]
fn minics_heap() {
    for growth in [
        "P p = null; for (;;) { P q = new P(); q.next = p; p = q; }",
        "for (string s = \"x\"; ; ) s += s;",
        "Console.Write(new long[1000000]);",
        "Console.Write(new byte[2000000000, 2000000000, 2000000000]);",
        "Console.Write(new string('x', 2000000000));",
        "Console.Write(\"{0,9000000}\", 1);",
    ] {
        minics(growth, "--max-memory 4").fails(1, &["OutOfMemoryException", "4 MiB"]);
    }
    minics("Console.Write(new long[400000].Length);", "--max-memory 4").prints("400000");
    let cycles =
        "for (int i = 0; i < 300000; i++) { P p = new P(); p.next = p; } Console.Write(1);";
    minics(cycles, "--max-memory 1").prints("1");
}

#[test]
fn minics_variables() {
    let declared = |count| {
        let variables =
            String::from_iter((1..count).map(|n| format!("int v{n} = v{} + 1;", n - 1)));
        minics(
            &format!("int v0 = 1; {variables} Console.Write(v{});", count - 1),
            "",
        )
    };
    declared(65_000).prints("65000");
    declared(66_000).fails(1, &["CS0204"]);
}

fn run_bio(functions: &str, calls: &str, options: &str) -> crate::Done {
    let text = format!("{functions}\ndef onSTART() {calls} end");
    Folder::with(&[("a.bio", &text)]).solide(&format!("run a.bio {options}"))
}

const DOWN: &str = "def down(n) IF({ n == 1 }, RET(1)) RET(ADD(down({ n - 1 }), 1)) end";
const DOUBLING: &str =
    "AS_LOC(s, \"x\") FOR(AS_LOC(i, 0), { i < 40 }, AS_LOC(s, { s + s }), INC(i))";

#[test]
fn bio_call_depth_and_heap() {
    run_bio(DOWN, "PRINT(down(200000))", "").prints("200000");
    run_bio(DOWN, "PRINT(down(99))", "--max-depth 100").prints("99");
    run_bio(DOWN, "PRINT(down(100))", "--max-depth 100")
        .fails(1, &["more than 100", "--max-depth"]);
    for growth in [
        DOUBLING,
        "CR_ARR(10000000)",
        "RANGE(0, 2000000000)",
        "down(0)",
    ] {
        run_bio(DOWN, growth, "--max-memory 4").fails(1, &["4 MiB", "--max-memory"]);
    }
    let cycles = "FOR(AS_LOC(i, 0), { i < 100000 }, CALL(AS_LOC(a, CR_ARR(4)), SET(a, 0, a)), INC(i)) PRINT(i)";
    run_bio("", cycles, "--max-memory 1").prints("100000");
}

#[test]
fn bio_tells_observers_once_that_the_stack_or_the_heap_is_full() {
    let chain = "FOR(AS_LOC(i, 0, a, none), { i >= 0 }, AS_LOC(a, CR_TUP(a)), INC(i))";
    for (growth, options, told) in [
        ("down(0)", "--max-depth 100", "21"),
        (DOUBLING, "--max-memory 4", "22"),
        (chain, "--max-memory 4", "22"),
        ("down(0)", "--max-memory 4", "22"),
    ] {
        let calls = format!("ATTACH_TO_EVENT(onUNHANDLED_ERROR, tell) {growth} PRINT(\"on\")");
        let run = |more| {
            run_bio(
                &format!("{DOWN} def tell(e) PRINT(GET_ERR_OBJ(e)) {more} end"),
                &calls,
                options,
            )
        };
        // An error that is observed is handled, but the second one is not.
        for (done, status) in [(run(""), 0), (run(growth), 1)] {
            assert_eq!(
                (done.status, &*done.output),
                (status, told),
                "{growth}\n{}",
                done.errors
            );
        }
    }
}

#[test]
fn bio_nesting_and_chains() {
    // The call and the braces are two levels.
    let nested = |levels| format!("PRINT({{ {}1{} }})", "(".repeat(levels), ")".repeat(levels));
    run_bio("", &nested(998), "").prints("1");
    for levels in [999, 100_000] {
        run_bio("", &nested(levels), "").fails(1, &["1000"]);
    }
    run_bio("", &format!("PRINT({{ 0{} }})", " + 1".repeat(100_000)), "").prints("100000");
}
