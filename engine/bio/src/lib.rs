//! BIO: a procedural language in which every function is an event that others can observe.
//!
//! `code` makes and optimises the intermediate code of BIO's thesis, which is for a stack machine
//! and is what a .cbio file holds. `lower` translates that for the VM.

mod ast;
mod check;
mod code;
mod describe;
mod fault;
mod include;
mod lexer;
mod library;
mod load;
mod lower;
mod mend;
mod mistake;
mod parser;
mod runtime;

use solide_syntax::{Diagnostic, Findings, SourceId, Sources};
use solide_vm::{Limits, Machine};

use crate::check::Declarations;
use crate::code::{Program, Statistics};

pub use include::included_paths;

/// What the compiler makes of a program.
pub struct Built {
    /// The content of the program's .cbio file.
    pub file: String,
    /// The program's intermediate code, for people.
    pub listing: String,
    /// What the optimiser has done, for people.
    pub statistics: String,
}

/// Every mistake that can be found without running the program. A module needs no `onSTART`.
pub fn check(sources: &Sources) -> Vec<Diagnostic> {
    let is_module = sources[SourceId::default()]
        .name()
        .to_ascii_lowercase()
        .ends_with(".biom");
    let compiled = compile(
        sources,
        Options {
            optimises: true,
            needs_start: !is_module,
        },
    );
    compiled
        .and_then(|compiled| load::verify(&compiled))
        .err()
        .unwrap_or_default()
}

/// A machine that is about to run `onSTART`, of a program in source or of a .cbio file.
///
/// # Errors
/// The program's mistakes, or what is wrong with the file.
pub fn load(sources: &Sources, limits: Limits) -> Result<Machine, Vec<Diagnostic>> {
    load::load(
        sources,
        compile(
            sources,
            Options {
                optimises: true,
                needs_start: true,
            },
        )?,
        limits,
    )
}

/// Compiles a program to intermediate code.
///
/// # Errors
/// The program's mistakes. Only the optimiser finds endless loops.
pub fn build(sources: &Sources, optimises: bool) -> Result<Built, Vec<Diagnostic>> {
    let compiled = compile(
        sources,
        Options {
            optimises,
            needs_start: true,
        },
    )?;
    load::verify(&compiled)?;
    let files = Vec::from_iter(compiled.files.iter().map(|&id| &compiled.sources[id]));
    Ok(Built {
        file: code::file::write(&compiled.program, &files),
        listing: code::listing::list(&compiled.program, &files),
        statistics: compiled.statistics.to_string(),
    })
}

/// Each built-in function: its name and any alias, its parameters, and what it does.
pub fn builtins() -> impl Iterator<Item = (Vec<&'static str>, &'static str, &'static str)> {
    library::all().map(|builtin| {
        (
            builtin.names().collect(),
            builtin.parameters,
            builtin.summary,
        )
    })
}

#[derive(Clone, Copy)]
struct Options {
    optimises: bool,
    needs_start: bool,
}

/// A program in intermediate code.
struct Compiled {
    sources: Sources,
    /// The sources that the program's places count.
    files: Vec<SourceId>,
    program: Program,
    declarations: Declarations,
    statistics: Statistics,
}

/// The mistakes of syntax in an expression that the debugger is to evaluate.
pub fn check_expression(text: &str) -> Vec<Diagnostic> {
    let mut findings = Findings::default();
    parser::parse_entry(SourceId::default(), text, &mut findings);
    findings.into_sorted()
}

fn compile(sources: &Sources, options: Options) -> Result<Compiled, Vec<Diagnostic>> {
    let given = Vec::from_iter(sources.iter().map(|(id, _)| id));
    let mut sources = sources.clone();
    if code::file::is_compiled(&sources[SourceId::default()]) {
        let (program, files) =
            code::file::read(&mut sources).map_err(|why| vec![mistake::damaged(&why)])?;
        return Ok(Compiled {
            declarations: Declarations::of_code(&program),
            sources,
            files,
            program,
            statistics: Statistics::default(),
        });
    }
    compile_files(sources, &given, options)
}

fn compile_files(
    mut sources: Sources,
    given: &[SourceId],
    options: Options,
) -> Result<Compiled, Vec<Diagnostic>> {
    let mut findings = Findings::default();
    let mut gathered = include::gather(&mut sources, given, &mut findings);
    let declarations = Declarations::new(std::mem::take(&mut gathered.definitions), &mut findings);
    check::check(
        &declarations,
        gathered.first_library,
        gathered.is_whole,
        &mut findings,
    );
    if options.needs_start && gathered.is_whole {
        check::check_start(&declarations, &mut findings);
    }
    let mut program = Program::default();
    let mut statistics = Statistics::default();
    let files = Vec::from_iter(sources.iter().map(|(id, _)| id));
    if findings.is_empty() {
        program = code::generate(&declarations, gathered.first_library, &mut findings);
    }
    for function in program.functions.iter_mut().filter(|_| options.optimises) {
        code::optimise(function, &mut statistics);
        code::endless_loops(function)
            .for_each(|place| findings.add(mistake::endless(place.span(&files))));
    }
    let chained = |mistakes: Vec<Diagnostic>| {
        Vec::from_iter(
            mistakes
                .into_iter()
                .map(|mistake| gathered.move_out_of_library(mistake, &sources))
                .map(|mistake| gathered.chains.explain(mistake, &sources)),
        )
    };
    findings.or_value(()).map_err(chained)?;
    Ok(Compiled {
        sources,
        files,
        program,
        declarations,
        statistics,
    })
}

/// The part of the library that has source: the name that stack traces give each file, and its text.
pub const LIBRARY: [(&str, &str); 3] = library::STANDARD_FILES;
