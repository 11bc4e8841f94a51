//! Static errors: each mistake gives one diagnostic, at its place.

use solide_syntax::{Source, Sources};

#[test]
fn one_slip_gives_one_error() {
    for (text, code, marked) in [
        ("\"a\\q\".println(); 1;", "lexical", "\"a\\q\""),
        ("x = \"open;\n", "lexical", "\"open;"),
        ("a & b; 1;", "lexical", "&"),
        ("09;", "number", "09"),
        ("9223372036854775808;", "number", "9223372036854775808"),
        ("if(a) { b; } x = 1; y;", "syntax", "x"),
        ("if(a) {} else {}; y;", "syntax", "else"),
        ("return 1; y;", "syntax", "1"),
        ("f(1, ; y;", "syntax", ";"),
        ("x := [1, 2; 3 4; 5, 6]; y;", "syntax", "4"),
        ("{ a; ", "syntax", ";"),
        ("a.; b;", "syntax", ";"),
        ("[1, 2; 3; 4];", "ragged", "3"),
        ("a + b = 1;", "read_only", "a + b"),
        ("{ self = 1; };", "read_only", "self"),
        ("Number while := 1;", "read_only", "while"),
        ("{ a := 1; Number a := 2; };", "redeclared", "a"),
    ] {
        let mistakes = solide_mplus::check(&Sources::from_iter([Source::new("a", text)]));
        let found = Vec::from_iter(mistakes.iter().map(|mistake| {
            (
                &mistake.code["mplus::".len()..],
                &text[mistake.span.range()],
            )
        }));
        assert_eq!(found, [(code, marked)], "{text}");
    }
}

#[test]
fn a_long_chain_is_no_nesting_and_deep_nesting_is_refused() {
    let load = |text: String| {
        solide_mplus::load(
            &Sources::from_iter([Source::new("a", text)]),
            solide_vm::Limits::default(),
        )
        .map(drop)
    };
    for (start, link, end) in [
        ("0", " + 1", ""),
        ("if(a) {}", ".elseif(a) {}", ""),
        ("[0", ", 1", "]"),
        ("", "!", "a"),
    ] {
        assert!(
            load(format!("{start}{}{end}", link.repeat(100_000))).is_ok(),
            "{link}"
        );
    }
    for (open, close) in [("(", ")"), ("{", "}"), ("[|", "|]"), ("f(", ")")] {
        let nested = |levels| load(format!("{}1{}", open.repeat(levels), close.repeat(levels)));
        assert!(
            nested(1000).is_ok() && nested(1001).is_err() && nested(20_000).is_err(),
            "{open}"
        );
    }
}
