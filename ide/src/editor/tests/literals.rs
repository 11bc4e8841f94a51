//! The table of strings and comments, held to what tree-sitter sees in real programs.

use solide_grammar::Grammar;
use tree_sitter::Node;

use super::*;

/// Sets the bytes of the strings, characters and comments under `node`.
fn mark_literals(node: Node, text: &str, is_literal: &mut [bool]) {
    let range = node.byte_range();
    match node.kind() {
        "comment"
        | "string"
        | "character"
        | "character_literal"
        | "string_literal"
        | "verbatim_string_literal" => {
            is_literal[range].fill(true);
        }
        "symbol" if text[range.clone()].starts_with("#'") => {
            is_literal[range.start + 1..range.end].fill(true)
        }
        _ => {
            for child in node.children(&mut node.walk()) {
                mark_literals(child, text, is_literal);
            }
        }
    }
}

#[track_caller]
fn compare_with_tree(language: &str, name: &str, text: &str) {
    let tree = Grammar::named(language)
        .unwrap()
        .parser()
        .parse(text, None)
        .unwrap();
    assert!(!tree.root_node().has_error(), "{name}");
    let mut is_literal = vec![false; text.len()];
    mark_literals(tree.root_node(), text, &mut is_literal);
    let mut document = crate::editor::Document::new(text);
    document.set_dialect(dialect(language));
    let differing = (0..text.len()).find(|&offset| document.is_code(offset) == is_literal[offset]);
    assert_eq!(
        differing.map(|offset| document.text().line(document.text().line_of(offset))),
        None,
        "{name}"
    );
}

#[test]
fn the_table_agrees_with_the_trees_of_the_project_s_programs() {
    for language in LANGUAGES {
        for (name, text) in programs::well_formed(language, &["examples", "tests/programs"]) {
            compare_with_tree(language, &name, &text);
        }
    }
}

#[test]
fn the_table_agrees_with_the_trees_of_awkward_literals() {
    let texts = [
        (SOL, r#"class A : B { "" "'" r [| a := '"\'\\'. "\" ] }"#),
        (
            MARVIN,
            "$' , $\" , $$ , $ž , '\\' , 'a''\n\"' , #'(' \"'\n\" \"\" \"'\n, $\n",
        ),
        (MPLUS, "a := \"// \\\"\\\\\" / 2; // \"\nb := 1;"),
        (
            MINICS,
            "class A { /*/ \" **/ string s = @\"\\\"\"\n\" + '\"' + '\\'' + \"/*\\\\\"; // '\n }",
        ),
        (BIO, "def f()\n  g(\"@ \\\"\") @ \"\nend"),
    ];
    for (language, text) in texts {
        compare_with_tree(language, language, text);
    }
}
