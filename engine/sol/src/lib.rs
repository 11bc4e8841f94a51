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
mod mend;
mod mistake;
mod parser;
mod runtime;
mod xml;

use std::path::Path;

use solide_syntax::{Diagnostic, Findings, Source, SourceId, Sources, Span, TokenKind};
use solide_vm::{Limits, Machine};

use crate::hierarchy::Hierarchy;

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
        self.checked(sources, Form::of(sources))
            .err()
            .unwrap_or_default()
    }

    /// A machine that is about to run the program. A source whose name ends in `.xml` is XML.
    ///
    /// # Errors
    /// The program's mistakes.
    pub fn load(self, sources: &Sources, limits: Limits) -> Result<Machine, Vec<Diagnostic>> {
        if Form::of(sources) == Form::Xml {
            return self.load_xml(sources, limits);
        }
        let (program, edition) = self.checked(sources, Form::Source)?;
        load::load(sources, None, &program, edition, limits).map_err(|mistake| vec![*mistake])
    }

    /// A machine that is about to run XML. Its source is the program written out as SOL.
    ///
    /// # Errors
    /// The program's mistakes.
    pub fn load_xml(self, sources: &Sources, limits: Limits) -> Result<Machine, Vec<Diagnostic>> {
        let (mut program, edition) = self.checked(sources, Form::Xml)?;
        let first = SourceId::default();
        let name = format!(
            "{}.{}",
            sources[first].name(),
            edition.title().to_lowercase()
        );
        let listed = Sources::from_iter([Source::new(name, xml::list(&mut program, first))]);
        // A place in that listing would mean nothing in the XML.
        let unplaced = |mistake: Box<Diagnostic>| {
            vec![Diagnostic {
                span: Span::default(),
                ..*mistake
            }]
        };
        load::load(sources, Some(listed), &program, edition, limits).map_err(unplaced)
    }

    /// The edition that XML names, even if it is malformed.
    pub fn declared_by(xml: &str) -> Option<Self> {
        xml::declared_edition(xml)
    }

    /// Whether XML is plainly another tool's: its root is not `program`, and it names no edition.
    pub fn is_foreign_xml(xml: &str) -> bool {
        xml::is_foreign(xml)
    }

    fn checked(
        self,
        sources: &Sources,
        form: Form,
    ) -> Result<(ast::Program, Edition), Vec<Diagnostic>> {
        let mut findings = Findings::default();
        let (program, edition) = self.parse(sources, form, &mut findings);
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

    /// The mistakes of syntax in an expression that the debugger is to evaluate.
    pub fn check_expression(self, text: &str) -> Vec<Diagnostic> {
        let mut findings = Findings::default();
        parser::parse_entry(SourceId::default(), text, self, &mut findings);
        findings.into_sorted()
    }

    /// Whether an entry at a prompt stops in the middle, so that another line is to follow.
    pub fn is_unfinished(self, text: &str) -> bool {
        use lexer::Kind;
        let tokens = lexer::lex(SourceId::default(), text, self, &mut Findings::default()).list;
        let count = |kind| tokens.iter().filter(|token| token.kind == kind).count();
        let last = tokens.iter().rfind(|token| token.kind != Kind::End);
        let awaits_more = last.is_some_and(|last| {
            matches!(last.kind, Kind::Colon | Kind::Assign)
                || text[last.span.range()].starts_with('"')
        });
        let awaits_body = text.trim_start().starts_with("class ") && count(Kind::OpenBrace) == 0;
        let open: isize = tokens.iter().map(|token| token.kind.nesting()).sum();
        awaits_more || awaits_body || open > 0 || count(Kind::OpenBrace) > count(Kind::CloseBrace)
    }

    /// The XML of a source, checked as far as the course's parser for this edition checks it.
    ///
    /// # Errors
    /// The mistakes, with the statuses of that parser.
    pub fn to_xml(self, sources: &Sources) -> Result<String, Vec<Diagnostic>> {
        let (program, edition) = match self {
            Edition::Sol25 => self.checked(sources, Form::Source)?,
            Edition::Sol26 => {
                let mut findings = Findings::default();
                let parsed = self.parse(sources, Form::Source, &mut findings);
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
    fn parse(
        self,
        sources: &Sources,
        form: Form,
        findings: &mut Findings,
    ) -> (ast::Program, Edition) {
        let mut whole = ast::Program::default();
        let mut edition = self;
        for (id, source) in sources.iter() {
            let part = if form == Form::Xml {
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

    fn from_title(title: &str) -> Option<Self> {
        [Self::Sol25, Self::Sol26]
            .into_iter()
            .find(|edition| edition.title().eq_ignore_ascii_case(title))
    }

    fn has_closures(self) -> bool {
        self == Self::Sol26
    }
}

/// How a program is written down.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Source,
    Xml,
}

impl Form {
    fn of(sources: &Sources) -> Self {
        let is_xml = |name: &str| {
            Path::new(name)
                .extension()
                .is_some_and(|found| found.eq_ignore_ascii_case("xml"))
        };
        if sources.iter().any(|(_, source)| is_xml(source.name())) {
            Form::Xml
        } else {
            Form::Source
        }
    }
}

/// The part of the library that has source: the name that stack traces give each file, and its text.
pub const LIBRARY: [(&str, &str); 1] = [(library::SOURCE_NAME, library::SOURCE)];
