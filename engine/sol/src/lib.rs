//! SOL25 and its next edition, SOL26: small, class-based, purely object-oriented languages.

mod ast;
mod check;
mod hierarchy;
mod lexer;
mod mistake;
mod parser;
mod xml;

use std::path::Path;

use solide_syntax::{Diagnostic, Source, SourceId, Sources};

use crate::hierarchy::Hierarchy;
use crate::mistake::Findings;

/// An edition of the language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edition {
    /// The edition of 2025.
    Sol25,
    /// SOL25 with closures and a larger library.
    Sol26,
}

impl Edition {
    /// Every mistake that can be found without running the program.
    pub fn check(self, sources: &Sources) -> Vec<Diagnostic> {
        let mut findings = Findings::default();
        let (program, edition) = self.parse(sources, &mut findings);
        check::check(
            &program.classes,
            &Hierarchy::new(&program.classes),
            edition,
            &mut findings,
        );
        findings.into_sorted()
    }

    /// Whether a text defines the class Main, whatever else is wrong with it.
    pub fn defines_entry(self, text: &str) -> bool {
        let tokens = lexer::lex(SourceId::default(), text, self, &mut Findings::default()).list;
        tokens.windows(2).any(|pair| {
            &text[pair[0].span.range()] == "class" && &text[pair[1].span.range()] == "Main"
        })
    }

    /// The XML of a source, checked as far as the course's parser for this edition checks it.
    pub fn to_xml(self, sources: &Sources) -> Result<String, Vec<Diagnostic>> {
        let mut findings = Findings::default();
        let (program, edition) = self.parse(sources, &mut findings);
        if self == Edition::Sol25 {
            check::check(
                &program.classes,
                &Hierarchy::new(&program.classes),
                edition,
                &mut findings,
            );
        }
        findings
            .or_value(())
            .map(|()| xml::write(&program, edition))
    }

    /// The classes of all sources, and their edition: XML declares its own.
    fn parse(self, sources: &Sources, findings: &mut Findings) -> (ast::Program, Edition) {
        let (mut whole, mut edition) = (ast::Program::default(), self);
        for (id, source) in sources.iter() {
            let part = if is_xml(source) {
                match xml::read(
                    id,
                    source,
                    xml::declared_edition(source.text()).unwrap_or(self),
                ) {
                    Ok((program, declared)) => {
                        edition = declared;
                        program
                    }
                    Err(diagnostic) => {
                        findings.add(*diagnostic);
                        continue;
                    }
                }
            } else {
                parser::parse(id, source.text(), self, findings)
            };
            whole.description = whole.description.or(part.description);
            whole.classes.extend(part.classes);
        }
        (whole, edition)
    }

    /// The name that the course uses, as in the XML's `language` attribute.
    pub const fn title(self) -> &'static str {
        match self {
            Self::Sol25 => "SOL25",
            Self::Sol26 => "SOL26",
        }
    }

    fn titled(title: &str) -> Option<Self> {
        [Self::Sol25, Self::Sol26]
            .into_iter()
            .find(|edition| edition.title().eq_ignore_ascii_case(title))
    }

    fn has_closures(self) -> bool {
        self == Self::Sol26
    }
}

fn is_xml(source: &Source) -> bool {
    Path::new(source.name())
        .extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("xml"))
}
