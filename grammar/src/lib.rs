//! The tree-sitter grammars and queries that serve the editor.
//!
//! Programs are checked and compiled by the front ends' own parsers, never by these.

mod bindings;

use std::sync::OnceLock;

use tree_sitter::{Parser, Query};
use tree_sitter_language::LanguageFn;

/// A language's syntax, with the queries over its trees.
pub struct Grammar {
    name: &'static str,
    comment: Comment,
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
        language: bindings::SOL,
        highlights_source: include_str!("../sol/highlights.scm"),
        highlights: OnceLock::new(),
        names_source: include_str!("../sol/names.scm"),
        names: OnceLock::new(),
    },
    Grammar {
        name: "marvin",
        comment: Comment::After("\"\""),
        language: bindings::MARVIN,
        highlights_source: include_str!("../marvin/highlights.scm"),
        highlights: OnceLock::new(),
        names_source: include_str!("../marvin/names.scm"),
        names: OnceLock::new(),
    },
    Grammar {
        name: "mplus",
        comment: Comment::After("//"),
        language: bindings::MPLUS,
        highlights_source: include_str!("../mplus/highlights.scm"),
        highlights: OnceLock::new(),
        names_source: include_str!("../mplus/names.scm"),
        names: OnceLock::new(),
    },
    Grammar {
        name: "bio",
        comment: Comment::After("@"),
        language: bindings::BIO,
        highlights_source: include_str!("../bio/highlights.scm"),
        highlights: OnceLock::new(),
        names_source: include_str!("../bio/names.scm"),
        names: OnceLock::new(),
    },
    Grammar {
        name: "c-sharp",
        comment: Comment::After("//"),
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

    /// Likewise, if that takes no time.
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
