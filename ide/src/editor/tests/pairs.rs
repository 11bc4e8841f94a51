//! Brackets and quotes that close themselves.

use super::*;

/// What opens and closes a pair in a language. In SOL and Marvin, double quotes make a comment.
fn pairs_of(language: &str) -> Vec<(char, char)> {
    let quotes = if [MPLUS, BIO].contains(&language) {
        "\""
    } else {
        "\"'"
    };
    let brackets = [('(', ')'), ('[', ']'), ('{', '}')];
    brackets
        .into_iter()
        .chain(quotes.chars().map(|quote| (quote, quote)))
        .collect()
}

fn for_each_pair(test: impl Fn(&str, char, char)) {
    for language in LANGUAGES {
        for (open, close) in pairs_of(language) {
            test(language, open, close);
        }
    }
}

#[test]
fn a_literal_is_typed_right_before_another() {
    for_each_pair(|language, open, close| {
        if open == close {
            let typed = format!("{open}a{open}, ");
            check(
                language,
                &format!("f(‸{open}b{open})"),
                &typed,
                &format!("f({typed}‸{open}b{open})"),
            );
            check(
                language,
                &format!("f(‸{open}b{open})"),
                &format!("{open}<bs>"),
                &format!("f(‸{open}b{open})"),
            );
            check(
                language,
                &format!("{open}a{open}‸{open}b{open}"),
                "<bs>",
                &format!("{open}a‸{open}b{open}"),
            );
        }
    });
}

#[test]
fn a_pair_closes_itself_and_is_stepped_over() {
    for_each_pair(|language, open, close| {
        check(
            language,
            "a ‸",
            &format!("{open}"),
            &format!("a {open}‸{close}"),
        );
        check(
            language,
            "a ‸",
            &format!("{open}{close}"),
            &format!("a {open}{close}‸"),
        );
        check(
            language,
            "a ‸.",
            &format!("{open}b{close}"),
            &format!("a {open}b{close}‸."),
        );
    });
    check(MINICS, "‸", "f(a[g(\"b\")]);", "f(a[g(\"b\")]);‸");
}

#[test]
fn an_empty_pair_is_deleted_whole() {
    for_each_pair(|language, open, close| {
        check(language, "a ‸", &format!("{open}<bs>"), "a ‸");
        check(language, "a ‸", &format!("{open}b<bs><bs>"), "a ‸");
        check(
            language,
            &format!("{open}‸b{close}"),
            "<bs>",
            &format!("‸b{close}"),
        );
        check(
            language,
            &format!("{open}‸{close}"),
            "<del>",
            &format!("{open}‸"),
        );
    });
    check(MINICS, "‸", "@\"<bs>", "@‸");
    check(SOL, "'a'‸'b'", "<bs>", "'a‸'b'");
    check(MINICS, "\"\\\"‸\"", "<bs>", "\"\\‸\"");
}

#[test]
fn a_selection_is_wrapped_and_stays_selected() {
    for_each_pair(|language, open, close| {
        check(
            language,
            "a «b c‸",
            &format!("{open}"),
            &format!("a {open}«b c‸{close}"),
        );
        check(
            language,
            "‸a\nb»",
            &format!("{open}"),
            &format!("{open}‸a\nb»{close}"),
        );
    });
    check(SOL, "«'a'‸", "([", "([«'a'‸])");
    check(SOL, "«a‸", ")", ")‸");
}

#[test]
fn nothing_pairs_in_strings_and_comments() {
    let literals = [
        (SOL, "'a ‸ b'"),
        (SOL, "\"a\n‸ b\""),
        (MARVIN, "'a\n‸ b'"),
        (MARVIN, "\"a ‸ b\""),
        (MARVIN, "\"\" a ‸"),
        (MPLUS, "\"a\\\" ‸ b\""),
        (MPLUS, "// a ‸\r\n"),
        (MINICS, "\"a ‸ b\""),
        (MINICS, "@\"a\n‸ b\""),
        (MINICS, "/* a\n‸ b */"),
        (MINICS, "// a ‸"),
        (BIO, "\"a ‸"),
        (BIO, "@ a ‸\n"),
    ];
    for (language, text) in literals {
        for (open, _) in pairs_of(language) {
            let typed = text.replace('‸', &format!("{open}‸"));
            check(language, text, &format!("{open}"), &typed);
            check(
                language,
                &text.replace('‸', "«x‸"),
                &format!("{open}"),
                &typed,
            );
        }
        check(
            language,
            &text.replace('‸', "(‸)"),
            "<bs>",
            &text.replace('‸', "‸)"),
        );
        check(
            language,
            &text.replace('‸', "(‸)"),
            ")",
            &text.replace('‸', "()‸)"),
        );
    }
}

#[test]
fn code_goes_on_after_a_string_or_a_comment() {
    check(SOL, "\"it's\"‸", "(", "\"it's\"(‸)");
    check(MPLUS, "\"open\n‸", "(", "\"open\n(‸)");
    check(MINICS, "@\"\\\" /* \" */‸", "(", "@\"\\\" /* \" */(‸)");
    check(BIO, "@ \"\n‸", "(", "@ \"\n(‸)");
}

#[test]
fn a_paste_is_left_as_it_is() {
    for_each_pair(|language, open, close| {
        check(
            language,
            "«a‸",
            &format!("<paste:{open}>"),
            &format!("{open}‸"),
        );
        check(
            language,
            "‸",
            &format!("{open}<paste:{close}>"),
            &format!("{open}{close}‸{close}"),
        );
    });
}

#[test]
fn nothing_pairs_when_that_is_turned_off_or_the_text_is_plain() {
    for (language, setting) in [(SOL, "<no-pairs>"), (PLAIN, "")] {
        check(language, "‸", &format!("{setting}('"), "('‸");
        check(language, "(‸)", &format!("{setting})"), "()‸)");
        check(language, "(‸)", &format!("{setting}<bs>"), "‸)");
        check(language, "«a‸", &format!("{setting}("), "(‸");
    }
}

#[test]
fn nothing_closes_itself_against_a_word() {
    check(SOL, "‸a", "(", "(‸a");
    check(SOL, "‸a", "'<end>'", "'a'‸");
    check(SOL, "kůň‸", "'", "kůň'‸");
    check(MPLUS, "a ‸", "'", "a '‸");
}

#[test]
fn a_bracket_that_is_missing_is_typed_and_not_stepped_over() {
    check(MINICS, "f(g(a‸)", ")", "f(g(a)‸)");
    check(MINICS, "f(g(a‸), h(", ")", "f(g(a)‸), h(");
    check(MINICS, "f(a‸)", ")", "f(a)‸");
    check(MINICS, "f(‸a)", "g(<right>)", "f(g(a)‸)");
}

#[test]
fn an_escaped_quote_ends_no_string() {
    check(SOL, "‸", r"'it\'s'", r"'it\'s'‸");
    check(MINICS, "‸", r#""a\\""#, r#""a\\"‸"#);
    check(MINICS, "‸", r#"@"a\""#, r#"@"a\"‸"#);
    check(MINICS, "‸", r#"@"a""(b""#, r#"@"a""(b"‸"#);
    check(MINICS, "‸", r"'\''", r"'\''‸");
}

#[test]
fn marvin_s_characters_doubled_quotes_and_line_comments_come_out_as_typed() {
    for typed in [
        "$( , $' , $\"",
        "($))",
        "'it''s'",
        "\"\" a (note",
        "#(1 #'a b')",
    ] {
        check(MARVIN, "‸", typed, &format!("{typed}‸"));
    }
    check(MARVIN, "$‸'a'", "'", "$'‸'a'");
}

#[test]
fn a_bracket_that_enter_has_moved_down_is_not_doubled() {
    check(MINICS, "‸", "{<ret>a;<ret>}", "{\n  a;\n}‸");
    check(MINICS, "‸", "f(a,<ret>b);", "f(a,\n  b);‸");
    check(
        MINICS,
        "{\n  {\n    a;‸\n}",
        "<ret>}",
        "{\n  {\n    a;\n  }‸\n}",
    );
}

#[test]
fn a_bracket_that_has_lost_its_opening_one_gets_no_second_partner() {
    check(
        SOL,
        "class A : B ‸\n  a [| ]\n}",
        "{",
        "class A : B {‸\n  a [| ]\n}",
    );
    check(SOL, "x := (a b: ‸ c d).", "(", "x := (a b: (‸) c d).");
    check(
        SOL,
        "x := ‸ '(' , ')' \")\".",
        "(",
        "x := (‸) '(' , ')' \")\".",
    );
}
