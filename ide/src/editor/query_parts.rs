//! Splits a query of a syntax tree so that it takes linear time.
//!
//! At each child of a node, tree-sitter's queries look through the later children for a named one.
//! Thousands of unclosed brackets are one error node of nameless children, which makes that search
//! quadratic. So the children of such a node are queried one by one.

use std::ops::Range;

use tree_sitter::{Node, TreeCursor};

/// An error node with more children than this is never queried as a whole.
const MOST_CHILDREN: u32 = 256;

/// No pattern of a highlight query spans more levels of a tree than this.
const PATTERN_DEPTH: usize = 16;

/// Nodes to query, each with a range of bytes, that together cover `range` under `root`.
pub fn query_parts(root: Node<'_>, range: Range<usize>) -> Vec<(Node<'_>, Range<usize>)> {
    let mut cursor = root.walk();
    let mut parts = Vec::new();
    let mut roots = vec![near_ancestor(root, &range, &mut cursor)];
    while let Some(root) = roots.pop() {
        let mut start = range.start;
        for error in wide_errors(root, &range, &mut cursor) {
            if error != root {
                parts.push((root, start..error.start_byte()));
            }
            start = if error == root {
                range.end
            } else {
                error.end_byte()
            };
            roots.extend(children_in(error, &range, &mut cursor));
        }
        parts.push((root, start..range.end));
    }
    parts.retain(|(_, part)| !part.is_empty());
    parts
}

/// The node [`PATTERN_DEPTH`] levels above the smallest that holds `range`, or else `root`. A query
/// that starts there finds the same in `range`, and is spared thousands of enclosing brackets.
fn near_ancestor<'tree>(
    root: Node<'tree>,
    range: &Range<usize>,
    cursor: &mut TreeCursor<'tree>,
) -> Node<'tree> {
    let mut path = vec![root];
    cursor.reset(root);
    while cursor.goto_first_child_for_byte(range.start).is_some() {
        let node = cursor.node();
        if range.start < node.start_byte() || node.end_byte() < range.end {
            break;
        }
        path.push(node);
    }
    path[path.len().saturating_sub(PATTERN_DEPTH + 1)]
}

/// The outermost error nodes with too many children that overlap `range`, in order.
fn wide_errors<'tree>(
    root: Node<'tree>,
    range: &Range<usize>,
    cursor: &mut TreeCursor<'tree>,
) -> Vec<Node<'tree>> {
    let mut found = Vec::new();
    let mut pending = vec![root];
    while let Some(node) = pending.pop() {
        if node.is_error() && node.child_count() > MOST_CHILDREN {
            found.push(node);
        } else if node.has_error() {
            pending.extend(children_in(node, range, cursor));
        }
    }
    found.sort_by_key(Node::start_byte);
    found
}

/// The children of `parent` that overlap `range`.
fn children_in<'tree>(
    parent: Node<'tree>,
    range: &Range<usize>,
    cursor: &mut TreeCursor<'tree>,
) -> Vec<Node<'tree>> {
    cursor.reset(parent);
    let mut children = Vec::new();
    let mut has_child = cursor.goto_first_child_for_byte(range.start).is_some();
    while has_child && cursor.node().start_byte() < range.end {
        children.push(cursor.node());
        has_child = cursor.goto_next_sibling();
    }
    children
}
