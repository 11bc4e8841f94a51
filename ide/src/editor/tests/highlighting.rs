//! Highlights, and parsing on a thread.

use std::time::Duration;

use super::*;
use crate::editor::Highlight;

fn final_highlights(editor: &mut Editor) -> Vec<Highlight> {
    parse(&mut editor.document);
    editor.document.highlights(0..400)
}

#[test]
fn only_the_range_asked_for_is_highlighted() {
    let mut document = Editor::new(SOL, "class A : B {\nat: [:i| x := self y. ]\n}").document;
    parse(&mut document);
    let highlights = document.highlights(document.text().line_range(1));
    let captures = highlights.iter().map(|highlight| highlight.capture);
    let captures = Vec::from_iter(captures.filter(|capture| !capture.starts_with("punctuation")));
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
    let typed = ["\"interrupted\" ", "class C : D { ", "} "];
    let mut edited = Editor::new(SOL, &text);
    let mut afresh = Editor::new(SOL, &(typed.concat() + &text));
    for piece in typed {
        edited.document.parse_some(Duration::ZERO);
        assert!(!edited.document.is_parsed());
        edited.run(&format!("paste:{piece}"));
    }
    assert_eq!(final_highlights(&mut edited), final_highlights(&mut afresh));
    assert_eq!(edited.document.highlights(0..1)[0].capture, "comment");
}

#[test]
fn an_edit_at_many_cursors_is_highlighted_as_if_typed_afresh() {
    let mut edited = Editor::new(MARVIN, &"a‸ foo.\n".repeat(50));
    parse(&mut edited.document);
    edited.press(" at: 'x'");
    let mut afresh = Editor::new(MARVIN, &edited.text());
    assert_eq!(final_highlights(&mut edited), final_highlights(&mut afresh));
}

#[test]
fn every_token_among_hundreds_of_unclosed_brackets_is_highlighted_once() {
    let text = format!("'a' , {}'b' \"c\"", "(".repeat(600));
    let mut document = Editor::new(MARVIN, &text).document;
    parse(&mut document);
    let captures = |range| {
        Vec::from_iter(
            document
                .highlights(range)
                .iter()
                .map(|highlight| highlight.capture),
        )
    };
    let brackets = ["punctuation.bracket"; 600];
    assert_eq!(
        captures(0..text.len()),
        [
            &["string", "operator"],
            &brackets[..],
            &["string", "comment"]
        ]
        .concat()
    );
    assert_eq!(captures(300..310), brackets[..10]);
}

#[test]
fn a_long_text_that_is_replaced_whole_is_highlighted_again() {
    let mut editor = Editor::new(MARVIN, &format!("«{}‸", "a foo.\n".repeat(2000)));
    let before = final_highlights(&mut editor);
    assert_eq!(
        final_highlights(editor.press("<paste:'a'>")),
        [Highlight {
            range: 0..3,
            capture: "string"
        }]
    );
    assert_eq!(final_highlights(editor.press("<undo>")), before);
}

#[test]
fn a_part_of_deeply_nested_code_is_highlighted_as_in_the_whole() {
    let text = format!("{}Foo bar{}", "a b: (".repeat(100), ")".repeat(100));
    let mut document = Editor::new(MARVIN, &text).document;
    parse(&mut document);
    let whole = document.highlights(0..text.len());
    assert_eq!(whole.len(), 402);
    for highlight in whole {
        assert_eq!(document.highlights(highlight.range.clone()), [highlight]);
    }
}

#[test]
fn choosing_the_same_dialect_again_keeps_the_tree() {
    let mut document = Editor::new(SOL, "class A : B {}").document;
    parse(&mut document);
    document.set_dialect(dialect(SOL));
    assert!(document.is_parsed());
    document.set_dialect(dialect(SOLTEST));
    assert!(!document.is_parsed());
}
