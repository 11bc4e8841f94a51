//! Each case is a program in which `§` is the cursor.

use std::path::Path;

use solide_engine::Language;

use super::names::Definition;
use super::*;

/// `marked` is the open file; `others` lie beside it.
fn view_among(name: &str, marked: &str, others: &[(&str, &str)]) -> (View, usize) {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().canonicalize().unwrap();
    for (name, text) in others {
        std::fs::write(root.join(name), text).unwrap();
    }
    let unsaved = Unsaved::from([(root.join(name), marked.replace('§', ""))]);
    let view = Analyst::default().view(
        &Project::new(&root, None),
        &Origin::Disk(root.join(name)),
        &unsaved,
    );
    (view.unwrap(), marked.find('§').unwrap_or(0))
}

fn view(extension: &str, marked: &str) -> (View, usize) {
    view_among(&format!("main.{extension}"), marked, &[])
}

/// The text has `«` before each definition of the name at the cursor, and `»` before each use.
#[track_caller]
fn check(extension: &str, marked: &str) {
    let (view, offset) = view(extension, &marked.replace(['«', '»'], ""));
    let definitions = view
        .definitions(offset)
        .into_iter()
        .map(|symbol| (symbol.location, '«'));
    let uses = view
        .references(offset)
        .into_iter()
        .map(|location| (location, '»'));
    let marks = definitions
        .chain(uses)
        .filter(|(location, _)| !location.file.is_library());
    let mut marks = Vec::from_iter(marks.map(|(location, mark)| (location.range.start, mark)));
    marks.sort();
    let mut text = view.file().source.text().to_owned();
    marks
        .iter()
        .rev()
        .for_each(|&(at, mark)| text.insert(at, mark));
    assert_eq!(text, marked.replace('§', ""));
}

fn outline(extension: &str, text: &str) -> String {
    let rows = view(extension, text).0.outline().into_iter();
    let rows = rows.map(|symbol| {
        format!(
            "{}{} {}",
            "-".repeat(symbol.depth),
            symbol.kind.word(),
            symbol.title()
        )
    });
    Vec::from_iter(rows).join(", ")
}

/// The first completions are `first`, and `absent` is not among any.
#[track_caller]
fn completes(extension: &str, marked: &str, first: &[&str], absent: &str) {
    let (view, offset) = view(extension, marked);
    let names = Vec::from_iter(
        view.completions(offset)
            .1
            .into_iter()
            .map(|completion| completion.name),
    );
    assert_eq!(names[..first.len().min(names.len())], *first, "{names:?}");
    assert!(!names.iter().any(|name| name == absent), "{names:?}");
}

#[test]
fn sol_names() {
    check(
        "sol26",
        "class A : Object { f [ :«a | b := [| c := »§a. ]. d := [ :a | e := a. ]. ] g [| a := 1. ] }",
    );
    check(
        "sol26",
        "class A : Object { f [| «r := 1. b := [| »§r := 2. ]. »r := »r. ] }",
    );
    check(
        "sol25",
        "class A : Object { f [| «§r := 1. b := [| r := 2. ]. »r := »r. ] }",
    );
    check(
        "sol25",
        "class A : Object { «at:put: [ :a :b |] at: [ :a | x := self »at: (a at: 1) §put: 2. ] } class B : A { «at:put: [ :a :b |] }",
    );
    check(
        "sol25",
        "class «A : Object { } class B : »§A { f [| x := »A new. ] }",
    );
    check(
        "sol25",
        "class A : Object { f [| x := self «»size: 1. size := self »§size. x := self »size: size. ] }",
    );
    assert_eq!(
        outline(
            "sol25",
            "class A : Object { f: [ :a | x := self size: 1. x := self f: 1. x := self at: 1 put: 2. ] }"
        ),
        "class A, -method A»f:, -field A»size"
    );
}

#[test]
fn marvin_names() {
    check(
        "marvin",
        "| «a | »a: 1. [|:a| a]. [»§a]. (| a. m = ( ^a ) |). 3 a",
    );
    check(
        "marvin",
        "(| at: «i put: v = ( ^»§i + v ). m: i = ( ^i ) |)",
    );
    check(
        "marvin",
        "(| «at: i put: v = ( »at: 1 put: 2 ) |) »§at: 1 put: (x at: 2). x perform: #»at:put:",
    );
    check(
        "marvin",
        "(| «size <- [1]. grow = ( »size: »§size + 1 ) |) »size",
    );
    check(
        "marvin",
        "lobby AddReadSlot: #«traits value: (| |). (| p* = [»§traits] |)",
    );
    assert_eq!(
        outline(
            "marvin",
            "| a | a: (| p* = [lobby]. + b = ( | c | ) |). lobby AddReadSlot: #t value: (| m = ( ) |)"
        ),
        "variable a, field a»p, method a»+, global t, -method t»m"
    );
}

#[test]
fn mplus_names() {
    check(
        "mplus",
        "x := 1; A.method(\"m\", [| Number, \"«x\" |]) { »§x + self.x; { x := 2; x; }; }; x;",
    );
    check(
        "mplus",
        "«x := 1; A.method(\"m\", Null) { »§x }; { y := »x; };",
    );
    check(
        "mplus",
        "A.method(\"«m\", Null) { 1 }; B.method(\"«m\", Null) { 2 }; a.»§m(); b.@»m;",
    );
    check(
        "mplus",
        "A.method(\"«add\", [| Object, \"o\" |]) { 1 }; a »§+ b;",
    );
    assert_eq!(
        outline(
            "mplus",
            "Object A := Object.clone(); Number A.n := 1; A.method(\"m\", Null) { y := 1; }; z := A.clone(); method(\"f\", Null) { 1 };"
        ),
        "class A, field A»n, method A»m, global z, function f"
    );
}

#[test]
fn minics_names() {
    check(
        "cs",
        "class A { int x; void F(int «x) { »§x++; this.x++; } void G() { x++; } }",
    );
    check(
        "cs",
        "class A { void F() { for (int «i = 0; ; »§i++) { } foreach (int i in a) i++; } }",
    );
    check(
        "cs",
        "class A { virtual void «F() { »F(); } } class B : A { override void «F() { a.»§F(); } }",
    );
    check(
        "cs",
        "class «A { »A(int x) { } »A F(»A[] a) { return new »§A(1); } }",
    );
    check("cs", "class A { void F(params int[] «all) { G(»§all); } }");
    assert_eq!(
        outline(
            "cs",
            "enum E { X } class A { int a, b; A() { } int P { get { return 1; } } void F() { int c; } }"
        ),
        "class E, -constant E»X, class A, -field A»a, -field A»b, -constructor A»A, -field A»P, -method A»F"
    );
}

#[test]
fn bio_names() {
    check(
        "bio",
        "def f(a) AS_LOC(b, a, «c, b) AS_LOC(»c, »§c.d) end def g(c) RET(c) end",
    );
    check(
        "bio",
        "def «f() »f() end def onSTART() »§f() FOREACH(a, »f) end",
    );
    check(
        "bio",
        "def f() AS_GLOB(«»n, 1) end def g() RET(GET_GLOB(»§n)) end",
    );
    check(
        "bio",
        "def f(n) AS_LOC(s, CR_STRUCT(«»n, n)) RET(s.»§n) end",
    );
    check("bio", "def f(t) UNPACK(a, «b, t) RET(»§b) end");
}

#[test]
fn definitions_lie_in_other_files_and_in_the_library() {
    let places = |name, marked, others: &[_]| {
        let (view, offset) = view_among(name, marked, others);
        let places = view.definitions(offset).into_iter().map(|symbol| {
            let Location { file, range } = &symbol.location;
            format!(
                "{} {} {}",
                file.source.name(),
                symbol.title(),
                &file.source.text()[range.clone()]
            )
        });
        Vec::from_iter(places).join(", ")
    };
    let other = [("b.sol25", "class B : Object { and: [ :a |] }")];
    assert_eq!(
        places(
            "a.sol25",
            "class Main : Object { run [| x := 1 §and: 2. ] }",
            &other
        ),
        "b.sol25 B»and: and:, <library>.sol True»and: and:, <library>.sol False»and: and:"
    );
    assert_eq!(
        places("a.marvin", "1 §isPrime", &[]),
        "<library>/numbers.marvin Integer»isPrime isPrime"
    );
    assert_eq!(
        places("a.mplus", "1.§println();", &[]),
        "<library>.mplus Object»println println"
    );
    assert_eq!(
        places("a.cs", "class A { void F() { Console.§ReadLine(); } }", &[]),
        "<library>.cs Console»ReadLine ReadLine"
    );
    assert_eq!(
        places(
            "a.bio",
            "#INCLUDE(\"b.biom\") def onSTART() §f() end",
            &[("b.biom", "def f() RET(1) end")]
        ),
        "b.biom f f"
    );
}

#[test]
fn completion_offers_what_can_stand_there_in_a_half_typed_statement() {
    let sol = |statement| {
        format!("class Tool : Object {{ tidy [|] run [ :tip | total := 1. {statement}\n ] }}")
    };
    completes("sol26", &sol("x := t§"), &["tip", "total", "Tool"], "tidy");
    completes(
        "sol26",
        &sol("x := total ti§"),
        &["tidy", "timesRepeat:"],
        "tip",
    );
    completes("sol26", &sol("x := total §"), &["run", "tidy"], "total");
    completes("sol26", &sol("x := Str§"), &["String"], "asString");
    completes("sol26", &sol("x := 'a' len§"), &["length"], "");
    completes("sol25", &sol("x := 'a' len§"), &[], "length");
    completes("sol26", &sol("x := 'to§'."), &[], "total");
    completes("sol26", &sol("\"to§\""), &[], "total");
    completes(
        "marvin",
        "| inner | [|:item| i§]",
        &["item", "inner"],
        "inject:into:",
    );
    completes("marvin", "| inner | inner inj§", &["inject:into:"], "inner");
    completes(
        "mplus",
        "size := 1; { side := 2; si§ };",
        &["side", "size"],
        "sin",
    );
    completes(
        "mplus",
        "size := 1; Matrix.§",
        &["equal", "noteq", "add", "sub"],
        "Matrix",
    );
    completes(
        "cs",
        "class A { int total; void F(int top) { to§\n } }",
        &["top", "total"],
        "ToUpper",
    );
    completes(
        "cs",
        "class A { int total; void F() { Console.§\n } }",
        &["Write", "WriteLine"],
        "A",
    );
    completes(
        "cs",
        "class A { void F() { Console.line§ } }",
        &["WriteLine", "ReadLine"],
        "",
    );
    completes(
        "cs",
        "class A { void F() { Console.W§ } }",
        &["Write"],
        "ToLower",
    );
    completes("bio", "def pull(part) p§ end", &["pull"], "part");
    completes("bio", "def pull(part) RET(pa§) end", &["part"], "");
}

#[test]
fn a_half_typed_statement_hides_no_symbol() {
    let mut lost = Vec::new();
    for (extension, program, statements) in [
        (
            "sol25",
            "class A : Object { f [| a := 1. § ] g [|] } class B : A { h [|] }",
            ["x", "x :=", "x := a at:", "x := (a b"],
        ),
        (
            "marvin",
            "(| f = ( 1. § ). g = ( 2 ) |). (| h = ( 3 ) |)",
            ["a at:", "a +", "^", "1 2"],
        ),
        (
            "mplus",
            "A.method(\"f\", Null) { 1; § }; A.method(\"g\", Null) { 2 };",
            ["a.", "x :=", "a +", "f(a,"],
        ),
        (
            "cs",
            "class A { void F() { G(); § } void G() { } } class B { }",
            ["a.", "int x =", "G(1,", "if ("],
        ),
        (
            "bio",
            "def f(a) g() § end def g() RET(1) end",
            ["g", "g(", "g(a,", "{ a +"],
        ),
    ] {
        for statement in statements {
            let found = outline(extension, &program.replace('§', statement));
            if !outline(extension, &program.replace('§', ""))
                .split(", ")
                .all(|row| found.contains(row))
            {
                lost.push(format!("{extension} {statement}: {found}"));
            }
        }
    }
    assert!(lost.is_empty(), "{lost:#?}");
}

#[test]
fn names_are_explained() {
    let explained = |extension, marked| {
        let (view, offset) = view(extension, marked);
        let all = view.explain(offset).into_iter();
        Vec::from_iter(all.map(|one| {
            format!(
                "{}: {}: {}",
                one.heading,
                one.signatures.join("; "),
                one.summary.unwrap_or("-")
            )
        }))
    };
    assert_eq!(
        explained(
            "sol25",
            "class A : Object { plus: [ :a | x := 1 §plus: 2. ] }"
        ),
        [
            "method of A: plus:: -",
            "built into Integer: plus: other: The sum."
        ]
    );
    assert_eq!(
        explained("bio", "def f() §SIZE(1) end"),
        ["built-in function: SIZE(container): How many elements or entries it has."]
    );
    assert_eq!(
        explained("bio", "def f(a, b=1) §f(1) end"),
        ["function: def f(a, b=1): -"]
    );
    assert_eq!(
        explained("mplus", "Matrix.§zeros(1, 2);"),
        ["built into Matrix: zeros(rows, cols): A matrix of zeros."]
    );
    let overloads = explained("cs", "class A { void F() { Math.§Log(1); } }");
    assert!(
        overloads[0].contains("Log(double x); public static double Log(double x, double radix)"),
        "{overloads:?}"
    );
}

#[test]
fn a_name_that_nothing_defines_is_respelt() {
    let respelt = |extension, marked| {
        let (view, offset) = view(extension, marked);
        let mut text = view.file().source.text().to_owned();
        for edit in view.fixes(offset..offset).first()?.1.edits.iter().rev() {
            text.replace_range(edit.range.clone(), &edit.text);
        }
        Some(text)
    };
    assert_eq!(
        respelt("marvin", "a §inject: 0 itno: b").unwrap(),
        "a inject: 0 into: b"
    );
    assert_eq!(
        respelt("marvin", "| total | §totl: 1").unwrap(),
        "| total | total: 1"
    );
    assert_eq!(respelt("mplus", "1.§pritnln();").unwrap(), "1.println();");
    assert_eq!(respelt("mplus", "1.§print();"), None);
}

#[test]
fn all_that_a_library_defines_is_listed() {
    for language in Language::all() {
        let library = Analyst::default().library(language);
        let definitions = Vec::from_iter(
            library
                .files
                .iter()
                .flat_map(|file| &file.names.definitions),
        );
        let unexplained = definitions.iter().filter(|definition| {
            let name = &definition.name;
            let is_private = name.text.starts_with('_')
                || name
                    .owner
                    .as_ref()
                    .is_some_and(|owner| owner.starts_with('_'));
            let is_start =
                [Some(&name.text), name.owner.as_ref()].contains(&Some(&"Program".into()));
            matches!(definition.kind, Kind::Method | Kind::Class)
                && !is_private
                && !is_start
                && !name.text.contains(' ')
                && !library
                    .builtins
                    .iter()
                    .any(|builtin| builtin.name == name.text)
        });
        assert_eq!(
            Vec::from_iter(unexplained.map(|definition| &*definition.name.text)),
            [""; 0],
            "{}",
            language.name()
        );
    }
}

#[test]
fn all_that_is_listed_for_minics_is_in_its_library() {
    let library = Analyst::default().library(Language::named("minics").unwrap());
    let definitions = &library.files[0].names.definitions;
    let missing = library.builtins.iter().filter(|builtin| {
        let holders = builtin.holders.replace("simple types", "int, double");
        !holders.split(", ").all(|holder| {
            definitions.iter().any(|Definition { name, .. }| {
                name.text == builtin.name && name.owner.as_deref().unwrap_or_default() == holder
            })
        })
    });
    assert_eq!(
        Vec::from_iter(missing.map(|builtin| &*builtin.name)),
        [""; 0]
    );
}

#[test]
fn no_question_panics_in_a_damaged_example() {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    let mut analyst = Analyst::default();
    let mut random = fastrand::Rng::with_seed(8);
    let project = Project::new(&examples, None);
    let symbols = analyst.project_symbols(&project, &Unsaved::new());
    let files = BTreeMap::from_iter(
        symbols
            .iter()
            .map(|symbol| (symbol.location.file.source.name(), &symbol.location.file)),
    );
    assert!(files.len() >= 12);
    for file in files.into_values() {
        let Origin::Disk(path) = &file.origin else {
            unreachable!()
        };
        let mut text = file.source.text().to_owned();
        for _ in 0..6 {
            let at = text.floor_char_boundary(random.usize(..text.len()));
            let end = text.floor_char_boundary(at + random.usize(..12));
            text.replace_range(
                at..end,
                random.choice(["", "ž😀", "'", "(", "]", ":", "#"]).unwrap(),
            );
            let unsaved = Unsaved::from([(path.clone(), text.clone())]);
            let view = analyst
                .view(&Project::around(path, None), &file.origin, &unsaved)
                .unwrap();
            let symbols = view.outline().into_iter().chain(view.definitions(at));
            for Location { file, range } in symbols
                .map(|symbol| symbol.location)
                .chain(view.references(at))
            {
                assert!(file.source.text().get(range).is_some());
            }
            assert!(text.get(view.completions(at + 1).0).is_some());
            view.explain(at);
            view.fixes(at..at);
        }
    }
}
