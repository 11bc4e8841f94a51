//! SOL25 and SOL26.

#[track_caller]
fn check(wrap: impl Fn(&str) -> String, accepted: &[&str], rejected: &[&str]) {
    super::check("sol", wrap, accepted, rejected);
}

fn method(text: &str) -> String {
    format!("class A : B {{ {text} }}")
}

fn expression(text: &str) -> String {
    method(&format!("run [| x := {text}. ]"))
}

#[test]
fn classes() {
    check(
        str::to_owned,
        &[
            "",
            "\"a\nb\"",
            "class A:B{}class C_1 : A {}",
            "class\"\"A:B{}",
        ],
        &[
            "classA : B {}",
            "class a : B {}",
            "class A {}",
            "class A : B {",
            "\"open",
            "x",
        ],
    );
}

#[test]
fn methods_and_blocks() {
    check(
        method,
        &[
            "a:b:[:x:y|]",
            "a: b: [ :x :y | ]",
            "run[|x:=1.y:=x.]",
            "_ [|]",
        ],
        &[
            "a : [:x|]",
            "a\"\": [:x|]",
            "a: [: x|]",
            "a: [:\"\"x|]",
            "a: b [|]",
            "a: [:X|]",
            "run []",
            "run [| x := 1 ]",
            "run [| x : = 1. ]",
            "run [| x print. ]",
        ],
    );
}

#[test]
fn sends() {
    check(
        expression,
        &[
            "a b",
            "a b:c d:(e f)",
            "A new",
            "[|] value",
            "-1 plus:+2",
            "((1))",
        ],
        &[
            "a b c", "a b c: 1", "a b: c d", "a b:", "a b : 1", "a B", "- 1", "()", "a:b",
        ],
    );
}

#[test]
fn strings() {
    check(
        expression,
        &["''", r"'\' \n \\'", "'\"'", "'kůň 🐎\x7f'"],
        &[r"'\t'", r"'\'", "'a\nb'", "'a\tb'", "'\0'", "'a\n\"\"'"],
    );
}

#[test]
fn reserved_words_name_nothing_but_their_neighbours_do() {
    for word in ["class", "self", "super", "nil", "true", "false"] {
        for template in [
            "@ [|]",
            "@: [:x|]",
            "a: [:@|]",
            "a [| @ := 1. ]",
            "a [| x := 1 @. ]",
            "a [| x := 1 @: 2. ]",
        ] {
            let near = [
                &format!("{word}x"),
                &format!("_{word}"),
                &word[..word.len() - 1],
                &word[..1],
            ];
            check(|name| method(&template.replace('@', name)), &near, &[word]);
        }
        let parts = ["a:@: [:x:y|]", "@:a: [:x:y|]", "a [| x := 1 b: 2 @: 3. ]"];
        check(|template| method(&template.replace('@', word)), &parts, &[]);
    }
    check(
        expression,
        &["self", "super a", "nil", "true", "false"],
        &["class"],
    );
}
