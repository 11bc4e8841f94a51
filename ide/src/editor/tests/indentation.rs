//! How Enter, a closing bracket and a keyword indent a line.

use super::*;

#[test]
fn new_lines_are_indented_in_the_text_s_own_manner() {
    check(SOL, "  a‸", "<ret>", "  a\n  ‸");
    check(
        SOL,
        "a {\r\n\trun [|‸]",
        "<ret>",
        "a {\r\n\trun [|\r\n\t\t‸\r\n\t]",
    );
    check(
        SOL,
        "a {\n    b [ :x |‸",
        "<ret>",
        "a {\n    b [ :x |\n        ‸",
    );
    check(SOL, "  ‸", "<ret>", "\n  ‸");
    check(
        SOL,
        "class A : B { \"[\" }‸",
        "<ret>",
        "class A : B { \"[\" }\n‸",
    );
    check(SOL, "  a [|\n    b.\n    ‸", "]", "  a [|\n    b.\n  ]‸");
}

#[test]
fn a_keyword_send_goes_on_one_level_deeper_until_it_ends() {
    check(
        SOL,
        "  ‸",
        "x := a at: 1<ret>put: 2<ret>and: 3.<ret>y",
        "  x := a at: 1\n    put: 2\n    and: 3.\n  y‸",
    );
    check(SOL, "x :=‸", "<ret>1.<ret>", "x :=\n  1.\n‸");
    check(
        SOL,
        "x := a at: 1‸ put: 2.",
        "<ret>",
        "x := a at: 1\n  ‸put: 2.",
    );
    check(MARVIN, "a‸ at: 1 put: 2", "<ret>", "a\n  ‸at: 1 put: 2");
    check(MARVIN, "a at: 1.5‸", "<ret>", "a at: 1.5\n  ‸");
    check(
        MARVIN,
        "lobby AddSlot: #a‸",
        "<ret>",
        "lobby AddSlot: #a\n  ‸",
    );
}

#[test]
fn a_keyword_that_starts_a_line_goes_under_its_receiver() {
    check(MARVIN, "a isNil‸", "<ret>ifTrue:", "a isNil\n  ifTrue:‸");
    check(MARVIN, "a isNil.‸", "<ret>report:", "a isNil.\nreport:‸");
    check(
        MARVIN,
        "a = (\n  | b |‸\n)",
        "<ret>b:",
        "a = (\n  | b |\n  b:‸\n)",
    );
}

#[test]
fn blocks_as_arguments_keep_the_continuation() {
    check(
        SOL,
        "‸",
        "_ := c<ret>ifTrue: [|<ret>a := 1.<ret>]<ret>ifFalse: [| b := 2. ].<ret>",
        "_ := c\n  ifTrue: [|\n    a := 1.\n  ]\n  ifFalse: [| b := 2. ].\n‸",
    );
}

#[test]
fn a_continuation_that_was_lined_up_by_hand_is_followed() {
    check(
        SOL,
        "x := a at: 1\n       put: 2‸",
        "<ret>",
        "x := a at: 1\n       put: 2\n       ‸",
    );
}

#[test]
fn strings_and_comments_neither_end_nor_start_a_send() {
    check(
        SOL,
        "x := a at: '.' \"Done.\"‸",
        "<ret>",
        "x := a at: '.' \"Done.\"\n  ‸",
    );
    check(
        MARVIN,
        "'at: ' print \"put: \"‸",
        "<ret>",
        "'at: ' print \"put: \"\n‸",
    );
    check(
        MARVIN,
        "a at: $. \"\" why‸",
        "<ret>",
        "a at: $. \"\" why\n  ‸",
    );
    check(SOL, "\"Note: a‸\"", "<ret>", "\"Note: a\n‸\"");
}

#[test]
fn the_heads_of_classes_and_methods_are_no_sends() {
    check(SOL, "class A: B‸", "<ret>", "class A: B\n‸");
    check(
        SOL,
        "class A : B {\n  a [|]‸\n}",
        "<ret>at:put:<ret>",
        "class A : B {\n  a [|]\n  at:put:\n  ‸\n}",
    );
    let methods = format!("class A : B {{\n{}", "  at: [:a| b := a. ]\n".repeat(4000));
    check(
        SOL,
        &format!("{methods}  put:‸"),
        "<ret>",
        &format!("{methods}  put:\n  ‸"),
    );
}

#[test]
fn other_languages_have_no_continuations() {
    check(MINICS, "case a: b‸", "<ret>c:", "case a: b\nc:‸");
    check(MPLUS, "a := b‸", "<ret>", "a := b\n‸");
}

#[test]
fn the_end_of_a_list_of_slots_lines_up_with_its_start() {
    check(
        MARVIN,
        "‸",
        "a: (|<ret>b = [1].<ret>|).",
        "a: (|\n  b = [1].\n|).‸",
    );
    check(MARVIN, "a: (|\n  b.\n  ‸", "|)", "a: (|\n  b.\n|)‸");
}
