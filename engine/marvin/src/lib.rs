//! Marvin: a classless language between Self and Smalltalk.

mod ast;
mod check;
mod describe;
mod fault;
mod lexer;
mod library;
mod load;
mod lower;
mod mend;
mod mistake;
mod number;
mod parser;
mod runtime;

use solide_syntax::{Diagnostic, Findings, SourceId, Sources, TokenKind};
use solide_vm::{Limits, Machine};

use crate::lexer::Kind;

/// Every mistake that can be found without running the program.
pub fn check(sources: &Sources) -> Vec<Diagnostic> {
    checked(sources).err().unwrap_or_default()
}

/// A machine that is about to load and run each source in turn, the first one last.
///
/// # Errors
/// The program's mistakes.
pub fn load(sources: &Sources, limits: Limits) -> Result<Machine, Vec<Diagnostic>> {
    load::load(sources.clone(), &checked(sources)?, limits).map_err(|mistake| vec![*mistake])
}

/// The mistakes of syntax in an expression that the debugger is to evaluate.
pub fn check_expression(text: &str) -> Vec<Diagnostic> {
    let mut findings = Findings::default();
    parser::parse(SourceId::default(), text, &mut findings);
    findings.into_sorted()
}

/// Whether an entry at a prompt stops in the middle, so that another line is to follow.
pub fn is_unfinished(text: &str) -> bool {
    let tokens = lexer::lex(SourceId::default(), text, &mut Findings::default());
    let awaits_more = tokens
        .iter()
        .rfind(|token| token.kind != Kind::End)
        .is_some_and(|last| {
            let is_open_quote = text[last.span.range()]
                .trim_start_matches('#')
                .starts_with(['\'', '"']);
            matches!(last.kind, Kind::Keyword | Kind::Operator | Kind::Caret)
                || (last.kind == Kind::Invalid && is_open_quote)
        });
    let bars = tokens
        .iter()
        .filter(|token| token.kind == Kind::Bar)
        .count();
    let open: isize = tokens.iter().map(|token| token.kind.nesting()).sum();
    awaits_more || open > 0 || (tokens[0].kind == Kind::Bar && bars % 2 == 1)
}

fn checked(sources: &Sources) -> Result<Vec<ast::Program>, Vec<Diagnostic>> {
    let mut findings = Findings::default();
    let programs = sources.iter().map(|(id, source)| {
        let program = parser::parse(id, source.text(), &mut findings);
        check::check(&program, &mut findings);
        program
    });
    let programs = programs.collect();
    findings.or_value(programs)
}

/// The part of the library that has source: the name that stack traces give each file, and its text.
pub fn library() -> [(String, &'static str); 9] {
    library::sources()
}
