//! Runs a program through the `solide` binary, as a user does.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::case::Case;

/// A program does what its comments say.
pub fn run(case: &Case) {
    check(case, &case.path);
}

/// A program does the same when it is compiled to a file by `solide build`.
pub fn compiled(case: &Case) {
    build_and_check(case, &[]);
}

/// A program does the same when it is compiled with `-c`, which turns optimisation off.
pub fn compiled_unoptimised(case: &Case) {
    build_and_check(case, &["-c"]);
}

fn build_and_check(case: &Case, flags: &[&str]) {
    let compiler = case.language.compiler().unwrap();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a").with_extension(compiler.extension);
    let mut build = Command::new(env!("CARGO_BIN_EXE_solide"));
    build
        .arg("build")
        .arg(&case.path)
        .args(flags)
        .arg("-o")
        .arg(&path);
    assert!(build.status().unwrap().success(), "{}", case.name());
    check(case, &path);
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
    let name = case.name();
    let errors = String::from_utf8(done.stderr).unwrap();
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
