//! What the grammar of BIO accepts and rejects.

use super::check;

#[test]
fn files() {
    check(
        "bio",
        str::to_owned,
        &[
            "",
            "@ only this",
            "#include(\"a\") def żółć(a, b=-1) { a } F() end",
            "def ending() define() end",
        ],
        &[
            "F()",
            "def f() end",
            "def f(a.b) F() end",
            "def end() F() end",
            "def f() #IMPORT(\"io\") end",
            "#INCLUDE(a)",
        ],
    );
}

#[test]
fn arguments() {
    check(
        "bio",
        |text| format!("def f() F({text}) end"),
        &[
            "",
            "a.b.end, -1.5, n=G(none)",
            r#""\d\"""#,
            "{ -a[1][b] ^ - 2 ^ 3 }",
            "{ a-1 <= (b | !c) }",
        ],
        &[
            "a,", "- 1", "-a", "1.", "a + b", "a.b=1", "a.b()", "true=1", "def", "{ G() }",
            "{ {a} }", "{}", "\"a\nb\"",
        ],
    );
}
