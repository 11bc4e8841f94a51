//! Marvin.

#[track_caller]
fn check(accepted: &[&str], rejected: &[&str]) {
    super::check("marvin", str::to_owned, accepted, rejected);
}

#[test]
fn bodies() {
    check(
        &[
            "",
            "||",
            "| a | a. b.",
            "a. ^b.",
            "[]",
            "[|:a. :b| ^a]",
            "\"a\nb\" 1",
            "\"\" a \" (\n1",
        ],
        &[
            ".", "a..b", "^a. b", "^", "(^a)", "(a.)", "[:a | a]", "a. | b |", "a)", "\"open",
            "a := 1",
        ],
    );
}

#[test]
fn every_list_takes_every_kind_of_slot() {
    for list in ["| @ |", "[| @ |]", "(| @ |)", "(| m = (| @ |) |)"] {
        super::check(
            "marvin",
            |slots| list.replace('@', slots),
            &[
                "a. b.",
                ":a",
                "a = [1]. b<-[c d: 2]",
                "p*",
                "p* = [a]",
                "p*<-[a]",
                "m = ()",
                "+ a = ( a )",
                "= a = ()",
                "at: i put: v = (| t | ^t )",
                "self: a = ()",
                "selfish*. :sel. :resends",
            ],
            &[
                ".",
                "a b",
                "a = 1",
                "a = []",
                "a = [1.]",
                "a = [|:b| b]",
                "a <- ()",
                "a == [1]",
                "p *",
                "p\"c\"*",
                "p* = ()",
                "+ = ()",
                "at: = ()",
                "at: i",
                ": a",
                "self",
                ":self",
                "resend*",
                "at: self = ()",
            ],
        );
    }
}

#[test]
fn sends() {
    check(
        &[
            "a b c + d e - f g: h i + j k: l",
            "+ 1",
            "a: + 1",
            "a:b",
            "2*-1",
            "3 -1",
            "3--1",
            "a , b ; c \\\\ d",
            "resend a",
            "resend + 1",
            "resend a: resend b",
            "1 + resend a",
            "self self: 1",
        ],
        &[
            "a +",
            "a + + b",
            "a + - 1",
            "a: b: 1",
            "a : 1",
            "1 2",
            "a | b",
            "resend",
            "resend.a",
            "a resend",
            "a self",
            "1 + resend - 1",
            "a: resend b: 1",
        ],
    );
}

#[test]
fn literals() {
    check(
        &[
            "-1.5e-3",
            "16rFF.8",
            "2r9",
            "'it''s\n'",
            "$ ",
            "$\n",
            "$ž",
            "$'",
            "#a:b:",
            "#+",
            "#'a b'",
            "()",
            "#(1 -2 a b:c: + self resend $a 'b' #c #(d) () (| e |))",
        ],
        &[
            "'a''",
            "$",
            "#",
            "# a",
            "#1",
            "# (1)",
            "#((1))",
            "#([1])",
            "#(:a)",
            "(| a | a)",
            "{1}",
            "ž",
        ],
    );
}
