//! Runs the programs in the folders beside this file, in every way that must give the same result.

mod case;
mod machine;
mod parsers;
mod reverse;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use case::Case;

#[test]
fn every_program_does_what_its_comments_say() {
    for case in Case::all() {
        check(&case, &case.path);
    }
}

#[test]
fn a_compiled_program_does_the_same_with_optimisation_and_without() {
    let folder = tempfile::tempdir().unwrap();
    for case in Case::all() {
        let Some(compiler) = case.language.compiler() else {
            continue;
        };
        let path = folder.path().join("a").with_extension(compiler.extension);
        for flags in [&["-o"][..], &["-c", "-o"]] {
            let mut build = Command::new(env!("CARGO_BIN_EXE_solide"));
            build.arg("build").arg(&case.path).args(flags).arg(&path);
            assert!(build.status().unwrap().success(), "{}", case.name());
            check(&case, &path);
        }
    }
}

/// Runs a file, and holds it to the comments of a case.
fn check(case: &Case, path: &Path) {
    let mut child = Command::new(env!("CARGO_BIN_EXE_solide"))
        .arg("run")
        .arg(path)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(case.input.join("\n").as_bytes())
        .unwrap();
    let done = child.wait_with_output().unwrap();
    let (name, errors) = (case.name(), String::from_utf8(done.stderr).unwrap());
    let output = String::from_utf8(done.stdout).unwrap();
    for (got, expected) in output.lines().zip(case.output.lines()) {
        assert_eq!(got, expected, "{name}");
    }
    assert_eq!(
        done.status.code(),
        Some(case.status().into()),
        "{name}\n{errors}"
    );
    assert_eq!(output, case.output, "{name}");
    match &case.error {
        None => assert_eq!(errors, "", "{name}"),
        Some(error) => {
            assert!(errors.contains(&error.message), "{name}\n{errors}");
            assert!(
                errors.contains(&format!("{name}:{}:", error.line)),
                "{errors}"
            );
        }
    }
}
