//! MiniC#: a statically typed subset of C# 1.2.
//!
//! `check` turns the syntax tree into a model of the types and a bound tree for each method, in
//! which every name is resolved and every conversion explicit. `lower` compiles that.

mod ast;
mod bound;
mod check;
mod constant;
mod decimal;
mod describe;
mod fault;
mod lexer;
mod library;
mod load;
mod lower;
mod mend;
mod mistake;
mod model;
mod parser;
mod runtime;

use solide_syntax::{Diagnostic, Findings, SourceId, Sources};
use solide_vm::{Limits, Machine};

/// Every error and warning that can be found without running the program.
pub fn check(sources: &Sources) -> Vec<Diagnostic> {
    let mut findings = Findings::default();
    check::check(&mut sources.clone(), &mut findings);
    mistake::without_repeats(findings.into_sorted())
}

/// A machine that is about to run `Main`.
///
/// # Errors
/// The program's errors, with its warnings.
pub fn load(given: &Sources, limits: Limits) -> Result<Machine, Vec<Diagnostic>> {
    let mut sources = given.clone();
    let mut findings = Findings::default();
    let files = Vec::from_iter(given.iter().map(|(id, _)| id));
    let loaded = check::check_then(
        &mut sources,
        &files,
        limits.only_runs,
        &mut findings,
        |program, bind, sources| Some(load::load(given, sources.clone(), program, bind?, limits)),
    );
    findings
        .or_value(loaded)
        .map_err(mistake::without_repeats)?
        .expect("it has no errors")
        .map_err(|mistake| vec![*mistake])
}

/// The mistakes of syntax in an expression that the debugger is to evaluate.
pub fn check_expression(text: &str) -> Vec<Diagnostic> {
    let mut findings = Findings::default();
    parser::parse_expression(SourceId::default(), text, &mut findings);
    findings.into_sorted()
}

/// Whether a text has a method `Main`.
pub fn defines_entry(text: &str) -> bool {
    let tokens = lexer::lex(SourceId::default(), text, &mut Findings::default());
    let is_entry = |three: &[lexer::Token]| {
        matches!(
            [0, 1, 2].map(|index| &text[three[index].span.range()]),
            ["void" | "int", "Main", "("]
        )
    };
    tokens.windows(3).any(is_entry)
}

/// The part of the library that has source: the name that stack traces give each file, and its text.
pub const LIBRARY: [(&str, &str); 1] = [("<library>.cs", library::SOURCE)];
