//! Edits of whole lines, and line ends in what is pasted.

use super::*;

#[test]
fn lines_are_indented_and_outdented() {
    check(SOL, "a«a\n\nb\n‸c", "<tab>", "  a«a\n\n  b\n‸c");
    check(SOL, "a‸", "<tab>", "a ‸");
    check(SOL, "a‸", "<indent>", "  a‸");
    check(SOL, "«\ta\n b\nc‸", "<outdent>", "«a\nb\nc‸");
}

#[test]
fn a_paste_takes_the_text_s_line_ends_and_leaves_the_others() {
    check(
        SOL,
        "a\r\nb\r\nc\n«d‸",
        "<paste:1\r2\n3>",
        "a\r\nb\r\nc\n1\r\n2\r\n3‸",
    );
}

#[test]
fn lines_are_duplicated_and_moved_with_their_selection() {
    check(SOL, "a\r\nb‸c", "<duplicate>", "a\r\nbc\r\nb‸c");
    check(SOL, "«a\nb\n‸c", "<duplicate>", "a\nb\n«a\nb\n‸c");
    check(SOL, "a\r\nb‸c", "<swap-up>", "b‸c\r\na");
    check(SOL, "«a\nb‸\nlong", "<swap-down>", "long\n«a\nb‸");
    check(SOL, "x\n«a\nb\n‸c", "<swap-up>", "«a\nb\n‸x\nc");
    check(SOL, "a‸\nb\n", "<swap-up>", "a‸\nb\n");
    check(SOL, "a\nb‸\n", "<swap-down>", "a\nb‸\n");
}

#[test]
fn a_commented_line_is_all_comment_and_comes_back_as_it_was() {
    let code = "  «a. \"note\"\r\n\r\n    \"b\" c \"d\"\r\n  e‸.";
    let comments = "  \"«a. \"\"note\"\"\"\r\n\r\n  \"  \"\"b\"\" c \"\"d\"\"\"\r\n  \"e‸.\"";
    check(SOL, code, "<comment>", comments);
    check(SOL, comments, "<comment>", code);
    check(
        SOL,
        "‸\"b\" c \"d\"",
        "<comment>",
        "\"\"‸\"b\"\" c \"\"d\"\"\"",
    );
}

#[test]
fn each_language_has_its_own_line_comment() {
    for (language, mark) in [(MARVIN, "\"\""), (MPLUS, "//"), (MINICS, "//"), (BIO, "@")] {
        check(language, " a‸", "<comment>", &format!(" {mark} a‸"));
        check(language, " a‸", "<comment><comment>", " a‸");
    }
    check(PLAIN, "a‸", "<comment>", "a‸");
}
