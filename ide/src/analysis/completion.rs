//! The names that can stand at the cursor.
//!
//! A statement that is being typed is seldom well formed. So it is first completed with a
//! placeholder and whichever ending makes the best tree; that tree says what sort of name is due.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use solide_engine::{BuiltinKind, Language, Source};
use tree_sitter::Tree;

use super::File;
use super::names::{self, Kind, Names, Usage};
use super::view::{View, has_holder, kind_of};

/// What a statement may lack after the name at the cursor.
const ENDINGS: [&str; 8] = ["", ".", ";", "()", "();", ")", ");", ")."];

/// The largest text that is repaired. Beyond this size, trying each ending takes longer than anyone
/// waits.
const MAX_REPAIRED_BYTES: usize = 256 << 10;

/// A name that can be inserted.
#[derive(Clone, Debug)]
pub struct Completion {
    pub name: String,
    pub kind: Kind,
    /// The name's holder, its signature if it is a built-in function, or else the word for its
    /// kind.
    pub detail: String,
    pub summary: Option<&'static str>,
    /// The name that assigns the slot or the variable, or else the plain name.
    pub(super) writer: String,
}

impl Completion {
    /// What to insert, in pieces that each lack an argument if the name is a keyword selector.
    pub fn pieces(&self) -> Vec<String> {
        if self.name.ends_with(':') {
            self.name
                .split_inclusive(':')
                .map(|keyword| format!("{keyword} "))
                .collect()
        } else {
            vec![self.name.clone()]
        }
    }

    /// How well the completion continues what is typed, the lower the better: as a prefix, in any
    /// case, or by letters that it has in that order, from the start of one of its words.
    pub fn rank(&self, typed: &str) -> Option<u8> {
        let name = self.name.to_lowercase();
        let lower = typed.to_lowercase();
        let starts_word = |&(at, letter): &(usize, char)| {
            let before = self.name[..at].chars().next_back();
            before.is_none_or(|before| {
                !before.is_alphanumeric() || (before.is_lowercase() && letter.is_uppercase())
            })
        };
        let mut words = self.name.char_indices().filter(starts_word);
        let first =
            words.find(|&(_, letter)| lower.starts_with(&letter.to_lowercase().to_string()));
        let rest = first.map_or(String::new(), |(at, _)| self.name[at..].to_lowercase());
        let mut letters = rest.chars();
        let fits = [
            self.name.starts_with(typed),
            name.starts_with(&lower),
            lower
                .chars()
                .all(|typed| letters.any(|letter| letter == typed)),
        ];
        (0..)
            .zip(fits)
            .find(|&(_, fits)| fits)
            .map(|(rank, _)| rank)
    }
}

impl View {
    /// The start of a name that is typed before an offset, and what continues it, the likeliest first.
    pub fn completions(&self, offset: usize) -> (Range<usize>, Vec<Completion>) {
        let language = self.open.language;
        let text = self.open.source.text();
        let offset = text.floor_char_boundary(offset);
        let is_in_name = |c: char| c.is_alphanumeric() || c == '_';
        let start = text[..offset].trim_end_matches(is_in_name).len();
        let typed = &text[start..offset];
        let (repaired, tree) = repair(language, text, offset, typed.is_empty());
        let node = tree.root_node().descendant_for_byte_range(start, start + 1);
        let is_prose = node.is_some_and(|node| {
            ["comment", "string", "character"]
                .iter()
                .any(|kind| node.kind().contains(kind))
        });
        if is_prose || typed.starts_with(|c: char| c.is_ascii_digit()) {
            return (start..offset, Vec::new());
        }
        let view = self.with_open(File {
            origin: self.open.origin.clone(),
            language,
            names: Names::of(language, &tree, &repaired, 0),
            source: Source::new(self.open.source.name(), repaired),
        });
        let used = view
            .open
            .names
            .uses
            .iter()
            .find(|used| used.name.parts.iter().any(|part| part.start == start));
        let mut found = view.candidates(start, used.map_or(Usage::Implicit, |used| used.usage));
        found.retain(|completion| completion.rank(typed).is_some());
        let receiver = used.and_then(|used| used.name.owner.as_deref());
        let own = view.members_of(receiver.unwrap_or_default());
        found.sort_by_cached_key(|completion| {
            (completion.rank(typed), !own.contains(&*completion.name))
        });
        (start..offset, found)
    }

    /// Each name once: variables, the program's names, and then the built-in ones.
    pub(super) fn candidates(&self, offset: usize, usage: Usage) -> Vec<Completion> {
        let is_offered =
            |kind: Kind| usage.admits(kind) && (usage != Usage::Member || kind.is_member());
        let globals = self.globals().filter(|(file, definition)| {
            // The library's methods are among the built-ins.
            let is_public =
                definition.kind == Kind::Function && !definition.name.text.starts_with('_');
            // What is being typed may define a name, which is then no suggestion.
            let is_typed =
                Arc::ptr_eq(file, &self.open) && definition.name.parts[0].start == offset;
            !is_typed && (!file.is_library() || is_public)
        });
        let mut globals = Vec::from_iter(globals);
        globals.sort_by_key(|&(file, definition)| {
            (file.is_library(), definition.kind, &definition.name.text)
        });
        let globals = globals.into_iter().map(|(_, definition)| definition);
        let defined = self
            .open
            .names
            .variables_at(offset)
            .chain(globals)
            .map(|definition| Completion {
                name: definition.name.text.clone(),
                kind: definition.kind,
                detail: match &definition.name.owner {
                    Some(owner) if definition.kind.is_member() => owner.clone(),
                    _ => definition.kind.word().into(),
                },
                summary: None,
                writer: definition.writer(),
            });
        let builtins = self.library.builtins.iter();
        let builtins = builtins
            .filter(|builtin| usage == Usage::Member || builtin.kind != BuiltinKind::Message);
        let builtins = builtins.map(|builtin| Completion {
            name: builtin.name.clone(),
            kind: kind_of(builtin),
            detail: match builtin.kind {
                BuiltinKind::Class => Kind::Class.word().into(),
                BuiltinKind::Function => builtin.signature.clone(),
                _ => builtin.holders.into(),
            },
            summary: Some(builtin.summary),
            writer: builtin.name.clone(),
        });
        let mut seen = HashSet::new();
        let found = defined.chain(builtins).filter(|completion| {
            let is_word = completion
                .name
                .starts_with(|c: char| c.is_alphabetic() || c == '_');
            is_word && is_offered(completion.kind) && seen.insert(completion.name.clone())
        });
        found.collect()
    }

    fn members_of(&self, owner: &str) -> HashSet<&str> {
        let defined = self.globals().map(|(_, definition)| &definition.name);
        let defined = defined.filter(|name| name.owner.as_deref() == Some(owner));
        let builtins = self
            .library
            .builtins
            .iter()
            .filter(|builtin| !owner.is_empty() && has_holder(builtin, owner));
        defined
            .map(|name| &*name.text)
            .chain(builtins.map(|builtin| &*builtin.name))
            .collect()
    }
}

/// The text with a name at the offset and the best ending after it, and its tree.
fn repair(language: &Language, text: &str, offset: usize, lacks_name: bool) -> (String, Tree) {
    let placeholder = if lacks_name { "x" } else { "" };
    let tried = if text.len() > MAX_REPAIRED_BYTES {
        1
    } else {
        ENDINGS.len()
    };
    let mut best: Option<(usize, String, Tree)> = None;
    for ending in &ENDINGS[..tried] {
        let repaired = [&text[..offset], placeholder, ending, &text[offset..]].concat();
        let tree = names::parse(language, &repaired);
        let damage = error_size(&tree);
        if best.as_ref().is_none_or(|best| damage < best.0) {
            best = Some((damage, repaired, tree));
        }
        if damage == 0 {
            break;
        }
    }
    let (_, repaired, tree) = best.expect("one ending is always tried");
    (repaired, tree)
}

/// How much of a tree is in error.
fn error_size(tree: &Tree) -> usize {
    let mut damage = 0;
    let mut damaged = vec![tree.root_node()];
    while let Some(node) = damaged.pop() {
        if node.is_error() || node.is_missing() {
            damage += 1 + node.byte_range().len();
        } else {
            damaged.extend(
                node.children(&mut node.walk())
                    .filter(|child| child.has_error()),
            );
        }
    }
    damage
}
