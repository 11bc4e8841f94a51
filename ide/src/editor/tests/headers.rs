//! A SOLtest file: a header, an empty line, and code.

use super::*;

const TEST: &str = "*** Don't \"divide (\n!I! 53\n\nclass A : B { r [| x := 'a'. ] }\n";

/// The text and the capture of each highlight on a line.
fn highlights_on(editor: &mut Editor, line: usize) -> Vec<String> {
    parse(&mut editor.document);
    let text = editor.document.text();
    let highlights = editor.document.highlights(text.line_range(line));
    highlights
        .into_iter()
        .map(|found| format!("{}={}", text.slice(found.range), found.capture))
        .collect()
}

/// The highlights that the code of [`TEST`] has in a file of its own.
fn code_alone() -> Vec<String> {
    let highlights = highlights_on(&mut Editor::new(SOL, TEST.lines().last().unwrap()), 0);
    assert!(highlights.contains(&"'a'=string".to_owned()));
    highlights
}

#[test]
fn the_header_and_the_code_are_highlighted_at_their_own_lines() {
    let mut editor = Editor::new(SOLTEST, TEST);
    assert_eq!(
        highlights_on(&mut editor, 0),
        ["***=keyword", " Don't \"divide (=comment"]
    );
    assert_eq!(
        highlights_on(&mut editor, 1),
        ["!I!=keyword", " 53=comment"]
    );
    assert_eq!(highlights_on(&mut editor, 3), code_alone());
    assert_eq!(editor.document.highlights(0..2).len(), 1);
}

#[test]
fn the_code_starts_wherever_edits_put_the_empty_line() {
    let mut editor = Editor::new(SOLTEST, TEST);
    parse(&mut editor.document);
    editor.press("<end><ret>+++ it's");
    assert_eq!(highlights_on(&mut editor, 4), code_alone());
    editor.press("<down><down><del>");
    assert_eq!(highlights_on(&mut editor, 3)[0], "cla=keyword");
    editor.press("<undo>");
    assert_eq!(highlights_on(&mut editor, 4), code_alone());
}

#[test]
fn a_mark_never_ends_inside_a_character() {
    assert_eq!(
        highlights_on(&mut Editor::new(SOLTEST, "žžž\n\n"), 0),
        ["ž=keyword", "žž=comment"]
    );
}

#[test]
fn the_header_is_prose_and_opens_nothing_in_the_code() {
    check(SOLTEST, "*** ‸\n\nx", "a (b 'c", "*** a (b 'c‸\n\nx");
    check(SOLTEST, "*** a‸\n\nx", "<comment>", "*** a‸\n\nx");
    check(SOLTEST, "*** ‸", "a (b 'c", "*** a (b 'c‸");
    check(SOLTEST, "*** at: \"a\n\n‸", "b (", "*** at: \"a\n\nb (‸)");
    check(SOLTEST, "*** at: a\n\nb‸", "<ret>", "*** at: a\n\nb\n‸");
    check(SOLTEST, "*** (\n\n‸)", "<partner>", "*** (\n\n‸)");
}
