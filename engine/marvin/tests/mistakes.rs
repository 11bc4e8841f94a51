//! Static errors: each mistake gives one diagnostic, at its place.

use solide_syntax::{Source, Sources};

#[test]
fn one_slip_gives_one_error() {
    for (text, code, marked) in [
        ("x := 1. 2", "lexical", ":="),
        ("žába. 1", "lexical", "žába"),
        ("1. 'open", "lexical", "'open"),
        ("1. \"open", "lexical", "\"open"),
        ("3.14s2. 1", "number", "3.14s2"),
        ("2r12. 1", "number", "2r12"),
        ("[:a | a]. 1", "syntax", ":a"),
        ("| a b | 1", "syntax", "b"),
        ("(| a = 1. b |). 1", "syntax", "1"),
        ("(| a | 1). 2", "syntax", "1"),
        ("(| m = ( ^1. 2 ) |)", "syntax", "2"),
        ("(| m = ( resend ) |)", "syntax", ")"),
        ("(| self |)", "syntax", "self"),
        ("#(1 (2)). 3", "syntax", "("),
        ("(| :a |)", "misplaced_slot", ":a"),
        ("[| p* | 1]", "misplaced_slot", "p"),
        ("(| m = ( | n = ( ) | ) |)", "misplaced_slot", "n"),
        ("(| a. a |)", "redefined", "a"),
        ("(| at: i put: i = ( ) |)", "redefined", "i"),
    ] {
        let mistakes = solide_marvin::check(&Sources::from_iter([Source::new("a", text)]));
        let found = Vec::from_iter(mistakes.iter().map(|mistake| {
            (
                &mistake.code["marvin::".len()..],
                &text[mistake.span.range()],
            )
        }));
        assert_eq!(found, [(code, marked)], "{text}");
    }
}

#[test]
fn a_prompt_waits_for_the_rest_of_an_entry() {
    for (text, is_unfinished) in [
        ("(| a.", true),
        ("| a", true),
        ("'text", true),
        ("3 +", true),
        ("a at:", true),
        ("3 + 4", false),
        (")", false),
        ("", false),
    ] {
        assert_eq!(solide_marvin::is_unfinished(text), is_unfinished, "{text}");
    }
}

#[test]
fn a_long_chain_is_no_nesting_and_deep_nesting_is_refused() {
    let load = |text: String| {
        solide_marvin::load(
            &Sources::from_iter([Source::new("a", text)]),
            solide_vm::Limits::default(),
        )
        .map(drop)
    };
    assert!(load(format!("0{}", " + 1".repeat(100_000))).is_ok());
    for (open, close) in [("(", ")"), ("[", "]"), ("#(", ")"), ("true ifTrue: [", "]")] {
        let nested = |levels| load(format!("{}1{}", open.repeat(levels), close.repeat(levels)));
        assert!(nested(1000).is_ok(), "{open}");
        assert!(nested(1001).is_err() && nested(20_000).is_err(), "{open}");
    }
}
