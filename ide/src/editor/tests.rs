//! Editing by example. In a marked text `‸` is the cursor and `«` the selection's other end.

use std::time::Duration;

use solide_grammar::Grammar;

use super::Motion::*;
use super::*;

fn parse(document: &mut Document) {
    document.set_grammar(Grammar::named("sol"));
    while !document.is_parsed() {
        document.parse_some(Duration::from_millis(1));
    }
}

fn document(marked: &str) -> Document {
    let mut document = Document::new(&marked.replace(['‸', '«'], ""));
    let cursor = marked.replace('«', "").find('‸').unwrap_or(0);
    let anchor = marked.replace('‸', "").find('«').unwrap_or(cursor);
    document.select(Selection { anchor, cursor });
    parse(&mut document);
    document
}

fn marked(document: &Document) -> String {
    let Selection { anchor, cursor } = document.selection();
    let mut text = document.text().to_string();
    text.insert(cursor, '‸');
    if anchor != cursor {
        text.insert(
            if anchor > cursor {
                anchor + '‸'.len_utf8()
            } else {
                anchor
            },
            '«',
        );
    }
    text
}

#[track_caller]
fn check(before: &str, action: impl FnOnce(&mut Document), after: &str) {
    let mut document = document(before);
    action(&mut document);
    assert_eq!(marked(&document), after);
}

fn moves(motions: &[Motion]) -> impl FnOnce(&mut Document) {
    move |document| {
        motions
            .iter()
            .for_each(|&motion| document.move_cursor(motion, false))
    }
}

fn typing(text: &str) -> impl FnOnce(&mut Document) {
    move |document| {
        text.chars()
            .for_each(|character| document.type_character(character))
    }
}

#[test]
fn the_cursor_steps_over_whole_graphemes() {
    check("‸e\u{301}👨‍👩‍👧\r\nx", moves(&[Right; 3]), "e\u{301}👨‍👩‍👧\r\n‸x");
    check("🇨🇿🇵🇱\r\n‸", moves(&[Left; 2]), "🇨🇿‸🇵🇱\r\n");
    check("a\r\n‸b", |d| d.delete(Left), "a‸b");
    check("‸e\u{301}x", |d| d.delete(Right), "‸x");
    check("a«bc‸d", moves(&[Left]), "a‸bcd");
}

#[test]
fn up_and_down_keep_the_screen_column() {
    check(
        "abcd‸e\n\n漢字x\n\ty",
        moves(&[Down(1); 2]),
        "abcde\n\n漢字‸x\n\ty",
    );
    check(
        "abcd‸e\n\n漢字x\n\ty",
        moves(&[Down(9)]),
        "abcde\n\n漢字x\n\t‸y",
    );
    check("a‸b", moves(&[Up(1)]), "‸ab");
}

#[test]
fn words_and_line_starts() {
    check("‸kůň_1 := b.", moves(&[WordRight; 2]), "kůň_1 :=‸ b.");
    check("a\n  b c‸", moves(&[WordLeft; 4]), "a‸\n  b c");
    check("  a‸", moves(&[LineStart]), "  ‸a");
    check("  ‸a", moves(&[LineStart]), "‸  a");
    check("one two‸", |d| d.delete(WordLeft), "one ‸");
    check("one two.", |d| d.select_word(5), "one «two‸.");
}

#[test]
fn new_lines_are_indented_in_the_text_s_own_manner() {
    check("  a‸", Document::new_line, "  a\n  ‸");
    check(
        "a {\r\n\trun [|‸]",
        Document::new_line,
        "a {\r\n\trun [|\r\n\t\t‸\r\n\t]",
    );
    check(
        "a {\n    b [ :x |‸",
        Document::new_line,
        "a {\n    b [ :x |\n        ‸",
    );
    check("  ‸", Document::new_line, "\n  ‸");
    check(
        "class A : B { \"[\" }‸",
        Document::new_line,
        "class A : B { \"[\" }\n‸",
    );
    check("  a [|\n    b.\n    ‸", typing("]"), "  a [|\n    b.\n  ]‸");
}

#[test]
fn lines_are_indented_and_outdented() {
    check("a«a\n\nb\n‸c", Document::indent, "  a«a\n\n  b\n‸c");
    check("a‸", Document::indent, "a ‸");
    check("«\ta\n b\nc‸", Document::outdent, "«a\nb\nc‸");
}

#[test]
fn a_paste_takes_the_text_s_line_ends_and_leaves_the_others() {
    check(
        "a\r\nb\r\nc\n«d‸",
        |d| d.paste("1\r2\n3"),
        "a\r\nb\r\nc\n1\r\n2\r\n3‸",
    );
}

#[test]
fn undo_goes_by_words_and_knows_the_saved_state() {
    let mut document = document("‸");
    typing("one tw")(&mut document);
    document.mark_saved();
    typing("o three")(&mut document);
    document.delete(Left);
    document.delete(Left);
    for (expected, modified) in [
        ("one two three‸", true),
        ("one two ‸", true),
        ("one tw‸", false),
        ("one ‸", true),
    ] {
        document.undo();
        assert_eq!(
            (&*marked(&document), document.is_modified()),
            (expected, modified)
        );
    }
    document.redo();
    assert!(!document.is_modified());
    document.undo();
    typing("x")(&mut document);
    assert!(document.is_modified() && !document.can_redo());
}

#[test]
fn breakpoints_and_marks_follow_the_text() {
    let mut document = document("a\n  ‸bb\nc\n");
    let places = |d: &Document| {
        (
            d.breakpoints().map(|(line, _)| line).collect::<Vec<_>>(),
            d.text().slice(d.marks()[0].range.clone()).into_owned(),
        )
    };
    document.set_breakpoint(1, Some(Default::default()));
    document.set_breakpoint(2, Some(Default::default()));
    document.set_breakpoint(99, Some(Default::default()));
    document.set_marks(vec![Mark { range: 4..6, id: 0 }]);
    document.new_line();
    assert_eq!(places(&document), (vec![2, 3], "bb".into()));
    document.undo();
    assert_eq!(places(&document), (vec![1, 2], "bb".into()));
    document.reload("x\ny\na\n  bb\nchanged\n");
    assert_eq!(places(&document), (vec![3, 4], "bb".into()));
    document.select_line(3);
    document.delete(Left);
    assert_eq!(places(&document), (vec![3], String::new()));
}

#[test]
fn brackets_match_across_strings_and_comments() {
    let partner = |text| document(text).matching_brackets().map(|pair| pair.1);
    assert_eq!(partner("class A:B{r‸[|x:=']'.\"]\"y:=[|].]}"), Some(30));
    assert_eq!(partner("class A:B{r[|]}‸"), Some(9));
    assert_eq!(partner("class A:B{r[|x:='‸()'.]}"), None);
    assert_eq!(partner("‸(("), None);
}

#[test]
fn lines_are_duplicated_and_moved_with_their_selection() {
    check("a\r\nb‸c", Document::duplicate_lines, "a\r\nbc\r\nb‸c");
    check("«a\nb\n‸c", Document::duplicate_lines, "a\nb\n«a\nb\n‸c");
    let [up, down] = [true, false].map(|upwards| move |it: &mut Document| it.move_lines(upwards));
    check("a\r\nb‸c", up, "b‸c\r\na");
    check("«a\nb‸\nlong", down, "long\n«a\nb‸");
    check("x\n«a\nb\n‸c", up, "«a\nb\n‸x\nc");
    check("a‸\nb\n", up, "a‸\nb\n");
    check("a\nb‸\n", down, "a\nb‸\n");
}

#[test]
fn a_commented_line_is_all_comment_and_comes_back_as_it_was() {
    let code = "  «a. \"note\"\r\n\r\n    \"b\" c \"d\"\r\n  e‸.";
    let comments = "  \"«a. \"\"note\"\"\"\r\n\r\n  \"  \"\"b\"\" c \"\"d\"\"\"\r\n  \"e‸.\"";
    check(code, Document::toggle_comment, comments);
    check(comments, Document::toggle_comment, code);
    check(
        "‸\"b\" c \"d\"",
        Document::toggle_comment,
        "\"\"‸\"b\"\" c \"\"d\"\"\"",
    );
}

#[test]
fn only_the_range_asked_for_is_highlighted() {
    let document = document("class A : B {\nat: [:i| x := self y. ]\n}");
    let highlights = document.highlights(document.text().line_range(1));
    let captures: Vec<_> = highlights
        .iter()
        .map(|h| h.capture)
        .filter(|c| !c.starts_with("punctuation"))
        .collect();
    assert_eq!(
        captures,
        [
            "function",
            "variable.parameter",
            "variable",
            "operator",
            "variable.builtin",
            "function.call"
        ]
    );
}

#[test]
fn a_long_text_is_parsed_aside_and_keeps_up_with_the_edits_meanwhile() {
    let text = format!("class A : B {{\n{}}}\n", "run [| x := 1. ]\n".repeat(10)).repeat(300);
    let highlights = |document: &mut Document| {
        while !document.is_parsed() {
            document.parse_some(Duration::from_millis(1));
        }
        document.highlights(0..400)
    };
    let typed = ["\"interrupted\" ", "class C : D { ", "} "];
    let (mut edited, mut afresh) = (
        Document::new(&text),
        Document::new(&(typed.concat() + &text)),
    );
    for document in [&mut edited, &mut afresh] {
        document.set_grammar(Grammar::named("sol"));
    }
    for piece in typed {
        edited.parse_some(Duration::ZERO);
        assert!(!edited.is_parsed());
        edited.paste(piece);
    }
    assert_eq!(highlights(&mut edited), highlights(&mut afresh));
    assert_eq!(edited.highlights(0..1)[0].capture, "comment");
}

#[test]
fn a_bracket_that_is_all_of_a_literal_does_not_count() {
    let text = "class A { int F() { return G(')', \")\", @\")\" /* ) */); } }";
    let mut document = Document::new(text);
    document.set_grammar(Grammar::named("c-sharp"));
    while !document.is_parsed() {
        document.parse_some(Duration::from_millis(1));
    }
    let close = text.rfind(')').unwrap();
    assert_eq!(document.unclosed_before(close, b')'), text.rfind('('));
}
