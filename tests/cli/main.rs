//! Drives the binary's commands.

mod bio;
mod commands;
mod course;
mod encodings;
mod images;
mod limits;
mod lsp;
mod minics;
mod new;
mod profile;
mod repl;
mod repositories;
mod testing;
mod warnings;

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use tempfile::TempDir;

/// A folder to run solide in.
struct Folder(TempDir);

#[derive(Debug)]
struct Done {
    status: i32,
    output: String,
    errors: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = TempDir::new().unwrap();
        for (name, text) in files {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        Self(folder)
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_solide"));
        command
            .args(arguments.split_whitespace())
            .current_dir(self.0.path());
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    fn solide(&self, arguments: &str) -> Done {
        self.fed(arguments, "")
    }

    fn fed(&self, arguments: &str, input: &str) -> Done {
        let mut child = self.command(arguments).spawn().unwrap();
        // A command that fails early does not read.
        child.stdin.take().unwrap().write_all(input.as_bytes()).ok();
        let done = child.wait_with_output().unwrap();
        Done {
            status: done.status.code().expect("no signal ends it"),
            output: String::from_utf8(done.stdout).unwrap(),
            errors: String::from_utf8(done.stderr).unwrap(),
        }
    }
}

impl Done {
    #[track_caller]
    fn prints(&self, output: &str) {
        assert_eq!((self.status, &*self.output, &*self.errors), (0, output, ""));
    }

    #[track_caller]
    fn fails(&self, status: i32, fragments: &[&str]) {
        assert_eq!(self.status, status, "{}", self.errors);
        for fragment in fragments {
            assert!(
                self.errors.contains(fragment),
                "no {fragment:?} in {}",
                self.errors
            );
        }
    }
}

/// A SOL program whose `run` has these statements.
fn sol(statements: &str) -> String {
    format!("class Main : Object {{\n  run [|\n    {statements}\n  ]\n}}\n")
}
