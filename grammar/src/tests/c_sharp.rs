//! The grammar is another's, so only our query is held to anything.

use tree_sitter::{QueryCursor, StreamingIterator};

use super::Grammar;

#[test]
fn names_are_told_by_their_place() {
    let text = "class A : B { C F(ref D p) { E e = new G(); H(p.I('j')); } }";
    let grammar = Grammar::named("c-sharp").unwrap();
    let (tree, query) = (
        grammar.parser().parse(text, None).unwrap(),
        grammar.highlights(),
    );
    let (mut cursor, mut found) = (QueryCursor::new(), Vec::new());
    cursor
        .matches(query, tree.root_node(), text.as_bytes())
        .for_each(|matched| {
            found.extend(matched.captures().iter().map(|capture| {
                (
                    query.capture_names()[capture.index as usize],
                    &text[capture.node.byte_range()],
                )
            }));
        });
    for (name, expected) in [
        ("type", "A B C D E G"),
        ("function", "F"),
        ("function.call", "H I"),
        ("variable.parameter", "p"),
        ("keyword", "class new ref"),
        ("string", "'j'"),
    ] {
        let mut texts = Vec::from_iter(found.iter().filter(|it| it.0 == name).map(|it| it.1));
        texts.sort_unstable();
        texts.dedup();
        assert_eq!(texts.join(" "), expected);
    }
}
