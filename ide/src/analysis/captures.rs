//! Runs `names.scm` over a tree, and gathers what it captures. grammar/README.md has the vocabulary.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use tree_sitter::{Node, Query, QueryCursor, QueryMatch, StreamingIterator, Tree};

/// The deepest level of a tree that is queried. A query's time grows with the square of the depth,
/// and a chain of operators is as deep as it is long.
const MAX_DEPTH: u32 = 1000;

/// Whether a node, by its id, is an odd child.
type Parities = HashMap<usize, bool>;

/// A name, and what a pattern says of it.
#[derive(Clone)]
pub struct Capture {
    /// The capture's name, such as `definition.class`.
    pub role: &'static str,
    pub name: String,
    /// Where the name is written: several places for a keyword selector.
    pub parts: Vec<Range<usize>>,
    pub whole: Range<usize>,
    /// Where a definition's signature ends, if the pattern says.
    pub signature_end: Option<usize>,
    pub owner: Option<Range<usize>>,
    pub writer: &'static str,
    pattern: usize,
}

pub struct Captures {
    /// The captured names, in the order of the text.
    pub names: Vec<Capture>,
    /// The range of each scope, and whether the scope is closed.
    pub scopes: Vec<(Range<usize>, bool)>,
}

impl Captures {
    /// Runs a query over the tree of `framed`. The first and the last `shift` bytes of `framed` are
    /// not of the text.
    pub fn of(query: &'static Query, tree: &Tree, framed: &str, shift: usize) -> Self {
        let mut cursor = QueryCursor::new();
        cursor.set_max_start_depth(Some(MAX_DEPTH));
        let mut matches = cursor.matches(query, tree.root_node(), framed.as_bytes());
        let mut scopes = Vec::new();
        let mut by_place = BTreeMap::<_, Capture>::new();
        let mut parities = Parities::new();
        while let Some(found) = matches.next() {
            let found = Match {
                query,
                found,
                framed,
                shift,
            };
            scopes.extend(found.scope());
            for capture in found.names(&mut parities) {
                // Uses and definitions compete for a name. The other roles come on top of both.
                let layer = ["implied", "label", "constructor"]
                    .iter()
                    .position(|role| capture.role.starts_with(role));
                let place = (capture.parts[0].start, layer);
                match by_place.entry(place) {
                    Entry::Occupied(other) if other.get().pattern > capture.pattern => {}
                    entry => {
                        entry.insert_entry(capture);
                    }
                }
            }
        }
        let mut names = Vec::<Capture>::new();
        let mut selectors = BTreeMap::new();
        for capture in by_place.into_values() {
            let key = (capture.whole.start, capture.whole.end, capture.pattern);
            let is_keyword = capture.name.ends_with(':');
            match selectors.get(&key).filter(|_| is_keyword) {
                Some(&first) => {
                    let first: &mut Capture = &mut names[first];
                    first.name += &capture.name;
                    first.parts.extend(capture.parts);
                }
                None => {
                    if is_keyword {
                        selectors.insert(key, names.len());
                    }
                    names.push(capture);
                }
            }
        }
        Self { names, scopes }
    }
}

struct Match<'a, 'tree> {
    query: &'static Query,
    found: &'a QueryMatch<'a, 'tree>,
    framed: &'a str,
    shift: usize,
}

impl<'tree> Match<'_, 'tree> {
    fn captures(&self) -> impl Iterator<Item = (&'static str, Node<'tree>)> {
        let names = self.query.capture_names();
        (self.found.captures().iter()).map(|capture| (names[capture.index as usize], capture.node))
    }

    fn node(&self, name: &str) -> Option<Node<'tree>> {
        self.captures()
            .find(|capture| capture.0 == name)
            .map(|capture| capture.1)
    }

    fn range(&self, node: Node) -> Range<usize> {
        let length = self.framed.len() - 2 * self.shift;
        let place = |offset: usize| offset.saturating_sub(self.shift).min(length);
        place(node.start_byte())..place(node.end_byte())
    }

    fn setting(&self, key: &str) -> Option<&'static str> {
        let settings = self.query.property_settings(self.found.pattern_index);
        let setting = settings.iter().find(|setting| &*setting.key == key)?;
        Some(setting.value.as_deref().unwrap_or_default())
    }

    fn scope(&self) -> Option<(Range<usize>, bool)> {
        let nodes = self
            .captures()
            .filter(|(name, _)| name.starts_with("scope"));
        nodes
            .map(|(name, node)| (self.range(node), name == "scope.closed"))
            .reduce(|(a, is_closed), (b, _)| (a.start.min(b.start)..a.end.max(b.end), is_closed))
    }

    fn names(&self, parities: &mut Parities) -> Vec<Capture> {
        let is_role = |name: &str| {
            !name.starts_with('_') && !["name", "owner", "body", "body.end"].contains(&name)
        };
        let (Some(node), Some((role, whole))) = (
            self.node("name"),
            self.captures().find(|(name, _)| is_role(name)),
        ) else {
            return Vec::new();
        };
        if self.setting("alternate").is_some() && !is_odd_child(node, parities) {
            return Vec::new();
        }
        let written = self.framed.get(node.byte_range()).unwrap_or_default();
        let is_trimmed = |c| self.setting("trim").is_some_and(|trim| trim.contains(c));
        let mut start =
            self.range(node).start + written.len() - written.trim_start_matches(is_trimmed).len();
        let written = written.trim_matches(is_trimmed);
        let separator = self.setting("split");
        let words = separator.map_or(vec![written], |separator| {
            written.split(separator).collect()
        });
        let signature_end = (self.node("body").map(|body| self.range(body).start))
            .or_else(|| self.node("body.end").map(|last| self.range(last).end));
        let words = words
            .into_iter()
            .filter(|word| !word.is_empty())
            .enumerate();
        let captures = words.map(|(index, word)| {
            let part = start..start + word.len();
            start = part.end + separator.map_or(0, str::len);
            Capture {
                role: if index == 0 { role } else { "reference.member" },
                name: self.setting("name").unwrap_or(word).into(),
                parts: vec![part],
                whole: self.range(whole),
                signature_end,
                owner: self.node("owner").map(|owner| self.range(owner)),
                writer: self.setting("writer").unwrap_or_default(),
                pattern: self.found.pattern_index,
            }
        });
        captures.collect()
    }
}

/// Whether an odd number of a node's siblings come before it, comments and punctuation aside. The
/// siblings are counted once for all of them.
fn is_odd_child(node: Node, known: &mut Parities) -> bool {
    if !known.contains_key(&node.id())
        && let Some(parent) = node.parent()
    {
        let mut cursor = parent.walk();
        let siblings = parent
            .named_children(&mut cursor)
            .filter(|sibling| !sibling.is_extra());
        known.extend(
            siblings
                .enumerate()
                .map(|(index, sibling)| (sibling.id(), index % 2 == 1)),
        );
    }
    known.get(&node.id()) == Some(&true)
}
