//! Runs the programs in the folders beside this file, in every way that must give the same result.
//!
//! Each program and way is a test of its own, named like `marvin/array.marvin::stepped`. So
//! `cargo test --test programs marvin/array` tests one program, and the filter `::stepped` one way.

mod case;
mod command;
mod machine;
mod parsers;
mod reverse;

use std::path::Path;
use std::process::ExitCode;

use libtest_mimic::{Arguments, Trial};
use solide_engine::Language;

use case::Case;

/// A way to run a program: the end of the test's name, and the test.
type Way = (&'static str, fn(&Case));

const FOR_EVERY_LANGUAGE: &[Way] = &[
    ("run", command::run),
    ("collector_stress", machine::collector_stress),
    ("stepped", machine::stepped),
    ("profiled", machine::profiled),
    ("restored", machine::restored),
    ("reversed", reverse::reversed),
    ("damaged", parsers::damaged_source),
];

const WITH_A_COMPILER: &[Way] = &[
    ("compiled", command::compiled),
    ("compiled_unoptimised", command::compiled_unoptimised),
];

const WITH_XML: &[Way] = &[
    ("from_xml", machine::from_xml),
    ("damaged_xml", parsers::damaged_xml),
];

fn main() -> ExitCode {
    let mut trials = vec![
        plain_trial("all::walks_step_back", reverse::walks_step_back),
        plain_trial("all::damage_is_refused", parsers::damage_is_refused),
    ];
    for language in Language::all() {
        let paths = Case::paths(language);
        assert!(!paths.is_empty(), "{} has no programs", language.name());
        for path in paths {
            trials.extend(ways(language).map(|way| trial(language, &path, way)));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn ways(language: &Language) -> impl Iterator<Item = Way> {
    let mut ways = FOR_EVERY_LANGUAGE.to_vec();
    if language.compiler().is_some() {
        ways.extend(WITH_A_COMPILER);
    }
    if language.course_tools().is_some() {
        ways.extend(WITH_XML);
    }
    ways.into_iter()
}

fn trial(language: &Language, path: &Path, (way, test): Way) -> Trial {
    let file = path.file_name().unwrap().display();
    let name = format!("{}/{file}::{way}", language.name());
    let path = path.to_owned();
    // The file is read inside the test, so that malformed comments fail only this program.
    plain_trial(&name, move || test(&Case::read(path)))
}

/// A test that fails by panicking, as a `#[test]` function does.
fn plain_trial(name: &str, test: impl FnOnce() + Send + 'static) -> Trial {
    Trial::test(name, move || {
        test();
        Ok(())
    })
}
