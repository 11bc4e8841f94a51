//! SOL25 and its next edition, SOL26: small, class-based, purely object-oriented languages.

mod ast;
mod check;
mod describe;
mod fault;
mod hierarchy;
mod lexer;
mod library;
mod load;
mod lower;
mod mistake;
mod parser;
mod xml;

use std::path::Path;

use solide_syntax::{Diagnostic, Source, SourceId, Sources, Span};
use solide_vm::{Limits, Machine};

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
        self.checked(sources).err().unwrap_or_default()
    }

    /// A machine that is about to run the program. Its sources are the given ones, except that
    /// XML is replaced by the program as source, and then the library.
    ///
    /// # Errors
    /// The program's mistakes.
    pub fn load(self, sources: &Sources, limits: Limits) -> Result<Machine, Vec<Diagnostic>> {
        let (mut program, edition) = self.checked(sources)?;
        let (mut shown, mut is_listed) = (sources.clone(), false);
        if let Some((_, source)) = sources.iter().find(|(_, source)| is_xml(source)) {
            let name = format!(
                "{} as source.{}",
                source.name(),
                edition.title().to_lowercase()
            );
            shown = Sources::from_iter([Source::new(
                name,
                xml::list(&mut program, SourceId::default()),
            )]);
            is_listed = true;
        }
        load::load(shown, &program, edition, limits).map_err(|mut mistake| {
            if is_listed {
                mistake.span = Span::default();
            }
            vec![*mistake]
        })
    }

    fn checked(self, sources: &Sources) -> Result<(ast::Program, Edition), Vec<Diagnostic>> {
        let mut findings = Findings::default();
        let (program, edition) = self.parse(sources, &mut findings);
        check::check(
            &program.classes,
            &Hierarchy::new(&program.classes),
            edition,
            &mut findings,
        );
        findings.or_value((program, edition))
    }

    /// Whether a text defines the class Main, whatever else is wrong with it.
    pub fn defines_entry(self, text: &str) -> bool {
        let tokens = lexer::lex(SourceId::default(), text, self, &mut Findings::default()).list;
        tokens.windows(2).any(|pair| {
            &text[pair[0].span.range()] == "class" && &text[pair[1].span.range()] == "Main"
        })
    }

    /// The XML of a source, checked as far as the course's parser for this edition checks it.
    ///
    /// # Errors
    /// The mistakes, with the statuses of that parser.
    pub fn to_xml(self, sources: &Sources) -> Result<String, Vec<Diagnostic>> {
        let (program, edition) = match self {
            Edition::Sol25 => self.checked(sources)?,
            Edition::Sol26 => {
                let mut findings = Findings::default();
                let parsed = self.parse(sources, &mut findings);
                let with_status_1 = |mistake| Diagnostic {
                    status: 1,
                    ..mistake
                };
                findings
                    .or_value(parsed)
                    .map_err(|mistakes| Vec::from_iter(mistakes.into_iter().map(with_status_1)))?
            }
        };
        Ok(xml::write(&program, edition))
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
