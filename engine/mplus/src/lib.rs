//! Mplus: a language of typed prototypes for scientific work, with matrices and concurrent messages.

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

/// Every mistake that can be found without running the program.
pub fn check(sources: &Sources) -> Vec<Diagnostic> {
    checked(sources).err().unwrap_or_default()
}

/// A machine that is about to run each source in turn, the first one last.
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

/// Whether an entry at a prompt has a bracket that is still open.
pub fn is_unfinished(text: &str) -> bool {
    let tokens = lexer::lex(SourceId::default(), text, &mut Findings::default());
    tokens
        .iter()
        .map(|token| token.kind.nesting())
        .sum::<isize>()
        > 0
}

fn checked(sources: &Sources) -> Result<Vec<ast::Block>, Vec<Diagnostic>> {
    let mut findings = Findings::default();
    let files = Vec::from_iter(
        sources
            .iter()
            .map(|(id, source)| parser::parse(id, source.text(), &mut findings)),
    );
    files
        .iter()
        .for_each(|file| check::check(file, &mut findings));
    findings.or_value(files)
}

/// The part of the library that has source: the name that stack traces give each file, and its text.
pub const LIBRARY: [(&str, &str); 1] = [("<library>.mplus", include_str!("library/library.mplus"))];
