//! The tree-sitter grammars and queries that serve the editor.
//!
//! Programs are checked and compiled by the front ends' own parsers, never by these.

mod bindings;
mod literals;

use std::sync::OnceLock;

use tree_sitter::{Parser, Query};
use tree_sitter_language::LanguageFn;

pub use literals::{Literal, LiteralEnd};

/// A language's syntax, with the queries over its trees.
pub struct Grammar {
    name: &'static str,
    comment: Comment,
    literals: &'static [Literal],
    has_keyword_sends: bool,
    language: LanguageFn,
    highlights_source: &'static str,
    highlights: OnceLock<Query>,
    names_source: &'static str,
    names: OnceLock<Query>,
}

/// How a line is made a comment.
#[derive(Clone, Copy, Debug)]
pub enum Comment {
    /// It runs from this mark to the end of the line.
    After(&'static str),
    /// It stands between two of this mark. Doubled, the mark ends one comment and starts the next.
    Between(char),
}

static GRAMMARS: [Grammar; 5] = [
    Grammar {
        name: "sol",
        comment: Comment::Between('"'),
        literals: literals::SOL,
        has_keyword_sends: true,
        language: bindings::SOL,
        highlights_source: include_str!("../sol/highlights.scm"),
        highlights: OnceLock::new(),
        names_source: include_str!("../sol/names.scm"),
        names: OnceLock::new(),
    },
    Grammar {
        name: "marvin",
        comment: Comment::After("\"\""),
        literals: literals::MARVIN,
        has_keyword_sends: true,
        language: bindings::MARVIN,
        highlights_source: include_str!("../marvin/highlights.scm"),
        highlights: OnceLock::new(),
        names_source: include_str!("../marvin/names.scm"),
        names: OnceLock::new(),
    },
    Grammar {
        name: "mplus",
        comment: Comment::After("//"),
        literals: literals::MPLUS,
        has_keyword_sends: false,
        language: bindings::MPLUS,
        highlights_source: include_str!("../mplus/highlights.scm"),
        highlights: OnceLock::new(),
        names_source: include_str!("../mplus/names.scm"),
        names: OnceLock::new(),
    },
    Grammar {
        name: "bio",
        comment: Comment::After("@"),
        literals: literals::BIO,
        has_keyword_sends: false,
        language: bindings::BIO,
        highlights_source: include_str!("../bio/highlights.scm"),
        highlights: OnceLock::new(),
        names_source: include_str!("../bio/names.scm"),
        names: OnceLock::new(),
    },
    Grammar {
        name: "c-sharp",
        comment: Comment::After("//"),
        literals: literals::C_SHARP,
        has_keyword_sends: false,
        language: tree_sitter_c_sharp::LANGUAGE,
        highlights_source: include_str!("../c-sharp/highlights.scm"),
        highlights: OnceLock::new(),
        names_source: include_str!("../c-sharp/names.scm"),
        names: OnceLock::new(),
    },
];

impl Grammar {
    /// The grammar called `name`, such as `sol`.
    pub fn named(name: &str) -> Option<&'static Grammar> {
        GRAMMARS.iter().find(|grammar| grammar.name == name)
    }

    /// How its comments are written.
    pub fn comment(&self) -> Comment {
        self.comment
    }

    /// Its kinds of string and comment. Where two could start at one place, the earlier does.
    pub fn literals(&self) -> &'static [Literal] {
        self.literals
    }

    /// Whether a send can be written as `at: 1 put: 2`, in statements that end with a period.
    pub fn has_keyword_sends(&self) -> bool {
        self.has_keyword_sends
    }

    /// A new parser for this grammar.
    pub fn parser(&self) -> Parser {
        let mut parser = Parser::new();
        parser
            .set_language(&self.language.into())
            .expect("the parser was generated for this version of tree-sitter");
        parser
    }

    /// The highlight query, compiled on first use. Of two captures of one node the later wins.
    pub fn highlights(&self) -> &Query {
        self.highlights.get_or_init(|| {
            Query::new(&self.language.into(), self.highlights_source)
                .expect("the embedded query fits its grammar")
        })
    }

    /// The highlight query, if it has been compiled already.
    pub fn compiled_highlights(&self) -> Option<&Query> {
        self.highlights.get()
    }

    /// The query for definitions, references and scopes, compiled on first use. README.md has its captures.
    pub fn names(&self) -> &Query {
        self.names.get_or_init(|| {
            Query::new(&self.language.into(), self.names_source)
                .expect("the embedded query fits its grammar")
        })
    }

    /// Whether `text` parses without an error.
    pub fn accepts(&self, text: &str) -> bool {
        let tree = self.parser().parse(text, None);
        tree.is_some_and(|tree| !tree.root_node().has_error())
    }
}

#[cfg(test)]
mod tests;
