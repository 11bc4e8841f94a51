//! The fixes that diagnostics carry make the text that was meant.

use solide_engine::{Language, Source, Sources};

/// `program` has `§` for the part that is `wrong` and that one fix makes `right`.
#[track_caller]
fn check(language: &str, program: &str, wrong: &str, right: &str) {
    let check = |text: &str| {
        let sources = Sources::from_iter([Source::new("a", text)]);
        let mut found = Language::named(language).unwrap().check(&sources);
        found.retain(|diagnostic| !diagnostic.is_warning());
        found
    };
    let mut text = program.replace('§', wrong);
    let found = check(&text);
    let fix = found.iter().find_map(|diagnostic| diagnostic.fix.as_ref());
    for edit in fix
        .unwrap_or_else(|| panic!("no fix in {found:?}"))
        .edits
        .iter()
        .rev()
    {
        text.replace_range(edit.range.clone(), &edit.text);
    }
    assert_eq!(text, program.replace('§', right));
    assert_eq!(check(&text), []);
}

#[test]
fn in_sol() {
    let program = "class Main : Object { run [| total := 1. § ] }";
    for (wrong, right) in [
        ("x := totl.", "x := total."),
        ("x := Intger new.", "x := Integer new."),
        ("x := 1 y := 2.", "x := 1. y := 2."),
        ("x := total asString", "x := total asString."),
        ("x := total\ny := 2.", "x := total.\ny := 2."),
        ("x := [ y := 1. ].", "x := [| y := 1. ]."),
        ("x := [ :a y := a. ].", "x := [ :a | y := a. ]."),
        (
            "x := ‘a’. y := '“b”'. z := ‚c‘.",
            "x := 'a'. y := '“b”'. z := 'c'.",
        ),
        ("„It’s so“ x := ‘it’s’.", "\"It’s so\" x := 'it’s'."),
        ("x := 'a’.\n", "x := 'a'.\n"),
    ] {
        check("sol25", program, wrong, right);
        check("sol26", program, wrong, right);
    }
}

#[test]
fn in_marvin() {
    check("marvin", "1 printNl§\n2 printNl", "", ".");
    check("marvin", "(| a <- [1]§ b |)", "", ".");
    check("marvin", "§ printNl", "‘a b’", "'a b'");
}

#[test]
fn in_mplus() {
    check("mplus", "x := 1§\nx.println();", "", ";");
    check("mplus", "if(True) { 1; }§ 2;", "", ";");
    check("mplus", "if(True) { 1; } §else { 2; };", "", ".");
    check("mplus", "§.println();", "“a ‘b’”", "\"a ‘b’\"");
    check("mplus", "§.println();", "‘a’", "\"a\"");
}

#[test]
fn in_minics() {
    let program = "using System; class P { static void Main() { int total = 1; § } }";
    for (wrong, right) in [
        ("totl++;", "total++;"),
        ("Console.Writeline(total);", "Console.WriteLine(total);"),
        ("strng s = null;", "string s = null;"),
        ("total++", "total++;"),
        ("int x = 1\nx++;", "int x = 1;\nx++;"),
        ("Console.Write(“a” + ‘b’);", "Console.Write(\"a\" + 'b');"),
    ] {
        check("minics", program, wrong, right);
    }
    check(
        "minics",
        "class P { int x = 1§\nstatic void Main() { } }",
        "",
        ";",
    );
}

#[test]
fn in_bio() {
    check("bio", "def onSTART() §(1) end", "PRINTNL", "PRINTLN");
    check("bio", "def onSTART() PRINTLN(§) end", "„a“", "\"a\"");
}
