//! Mplus.

#[track_caller]
fn check(accepted: &[&str], rejected: &[&str]) {
    super::check("mplus", str::to_owned, accepted, rejected);
}

#[test]
fn statements() {
    check(
        &[
            "",
            ";;",
            "a; b",
            "{}",
            "{ a; ; b };",
            "a = 1",
            "a.b[1] = 2",
            "1 = 2",
            "// a \" (\n1",
        ],
        &[
            "a b",
            "a = b = c",
            "(a = 1)",
            "{ a",
            "}",
            "if(a) {} b",
            "return 1",
            "(a;)",
        ],
    );
}

#[test]
fn declarations() {
    check(
        &[
            "a := 1",
            "T a := 1",
            "T.U a.b := 1",
            "T a(1).@b[2] := 1",
            "a + b c := 1",
            "T Null := 1",
        ],
        &[
            "T a",
            "T a = 1",
            "T @a := 1",
            "T 1 := 1",
            "T a + b := 1",
            "T U a := 1",
            "a :=",
        ],
    );
}

#[test]
fn messages() {
    check(
        &[
            "a.b.c()",
            "a(1, 2) {}",
            "a {}.b {}",
            "@a",
            "1.@b(2)",
            "a.Null(1)",
            "self(1)",
            "!-!a * -1",
        ],
        &[
            "a.", "a.1", "a(1,)", "a {} {}", "a {} ()", "@ a", "Null(1)", "True {}", "+1", "a ! b",
        ],
    );
}

#[test]
fn grids_and_selectors() {
    check(
        &[
            "[]",
            "[||]",
            "[1, 2; 3]",
            "[| a; [1] |]",
            "a[1]",
            "a[:, 1:2][0]",
        ],
        &[
            "[1;]",
            "[;]",
            "[1,]",
            "[| 1 ]",
            "[| a ||]",
            "a[]",
            "a[1:]",
            "a[:1]",
            "a[1, 2, 3]",
        ],
    );
}

#[test]
fn literals() {
    check(
        &["0xFF", "1.5e-3i", "2i", "1.e", r#""a\n\t\"\\""#, "\"ž\""],
        &["0x", "1.", ".5", "1e", r#""\a""#, "\"a\nb\"", "'a'", "ž"],
    );
}
