//! Static errors: each mistake gives one diagnostic, with its status, at its place.

use solide_sol::Edition::{self, Sol25, Sol26};
use solide_syntax::{Source, Sources};

/// `expected` has the status and the marked text of each diagnostic.
#[track_caller]
fn check(edition: Edition, text: &str, expected: &[(u8, &str)]) {
    let mistakes = edition.check(&Sources::from_iter([Source::new("a", text)]));
    let found: Vec<_> = mistakes
        .iter()
        .map(|m| (m.status, &text[m.span.range()]))
        .collect();
    assert_eq!(found, expected, "{text}\n{mistakes:#?}");
}

fn with_main(classes: &str) -> String {
    format!("class Main : Object {{ run [|] }} {classes}")
}

fn method(text: &str) -> String {
    with_main(&format!("class A : Object {{ {text} }}"))
}

#[track_caller]
fn statuses(text: &str) -> Vec<u8> {
    let mistakes = Sol25.check(&Sources::from_iter([Source::new("a", text)]));
    mistakes.iter().map(|mistake| mistake.status).collect()
}

#[test]
fn one_slip_gives_one_error() {
    for (text, status) in [
        ("m [| x := 'a\\q'. ]", 21),
        ("m [| x := 1 # 2. ]", 21),
        ("m [| x := 1 y := x. ]", 22),
        ("m [ x := 1. y := x. ]", 22),
        ("m [| x := (1 plus: 2. y := x. ]", 22),
        ("m [| x := . y := x. ]", 22),
        ("m [| x := 1 plus : 2. ]", 22),
        ("m [| x := 1 asString print. ]", 22),
        ("m [| self := 1. ]", 22),
        ("m: [ : a | ]", 22),
        ("m [| x := 1. n [| y := 2. ]", 22),
        ("nil [|]", 22),
    ] {
        assert_eq!(statuses(&method(text)), [status], "{text}");
    }
}

#[test]
fn checking_goes_on_after_a_syntax_error() {
    assert_eq!(
        statuses(&method("m [| x := 1 y := z. ] n: [|]")),
        [22, 32, 33]
    );
}

#[test]
fn the_entry_point() {
    for text in [
        "",
        "class Main : Object { }",
        "class Main : Object { run: [ :x | ] }",
    ] {
        assert_eq!(statuses(text), [31], "{text}");
    }
    assert_eq!(
        statuses("class A : Object { run [|] } class Main : A { }"),
        []
    );
}

#[test]
fn names() {
    check(
        Sol25,
        &method("m [| x := x. y := B new. ]"),
        &[(32, "x"), (32, "B")],
    );
    check(
        Sol25,
        &method("m [| x := A make. y := A read. ]"),
        &[(32, "make"), (32, "read")],
    );
    check(Sol25, &with_main("class A : B { }"), &[(32, "B")]);
    check(Sol25, &method("m: [ :p | p := 1. ]"), &[(34, "p")]);
    check(Sol25, &method("a:b: [ :p :p | ]"), &[(35, "p")]);
    check(Sol25, &method("m [|] m [|]"), &[(35, "m")]);
    check(
        Sol25,
        &with_main("class Integer : Object { }"),
        &[(35, "Integer")],
    );
    assert_eq!(
        statuses(&with_main(
            "class A : B { } class B : A { } class C : A { }"
        )),
        [35]
    );
}

#[test]
fn only_sol26_has_closures() {
    let reads = method("m [| x := 1. y := [| z := x. ]. ]");
    check(Sol25, &reads, &[(32, "x")]);
    check(Sol26, &reads, &[]);
    let assigns = method("m: [ :p | y := [| p := 1. ]. ]");
    check(Sol25, &assigns, &[]);
    check(Sol26, &assigns, &[(34, "p")]);
}
