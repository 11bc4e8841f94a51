//! A test program, and what its comments say that it does.
//!
//! | comment            | means                                                        |
//! |--------------------|--------------------------------------------------------------|
//! | `"out: TEXT"`      | the next line of output                                      |
//! | `"in: TEXT"`       | the next line of input                                       |
//! | `"error: N TEXT"`  | it ends on this line, with status N and TEXT in the message  |
//!
//! A program that starts with a line comment, `//` or `@`, has them in comments of that kind.

use std::fs;
use std::path::{Path, PathBuf};

use solide_engine::vm::{Limits, Machine};
use solide_engine::{Language, Source, Sources};

pub struct Case {
    pub path: PathBuf,
    pub language: &'static Language,
    pub text: String,
    pub input: Vec<String>,
    pub output: String,
    pub error: Option<ExpectedError>,
}

pub struct ExpectedError {
    pub status: u8,
    pub line: usize,
    pub message: String,
}

impl Case {
    /// The programs of every language.
    pub fn all() -> impl Iterator<Item = Case> {
        Language::all().iter().flat_map(Case::paths).map(Case::read)
    }

    /// The programs of a language, which are in the folder of its name.
    pub fn paths(language: &Language) -> Vec<PathBuf> {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/programs");
        let entries = fs::read_dir(root.join(language.name())).unwrap();
        let mut paths = Vec::from_iter(entries.map(|entry| entry.unwrap().path()));
        paths.sort();
        paths
    }

    pub fn read(path: PathBuf) -> Case {
        let text = fs::read_to_string(&path).unwrap();
        let opener = ["// ", "@ "]
            .into_iter()
            .find(|opener| text.starts_with(opener))
            .unwrap_or("\"");
        let marked = |mark: &'static str| {
            (1..).zip(text.lines()).flat_map(move |(number, line)| {
                let pieces = Vec::from_iter(line.split(&format!("{opener}{mark}")).skip(1));
                pieces.into_iter().map(move |rest| {
                    (
                        number,
                        if opener == "\"" {
                            rest.split('"').next().unwrap()
                        } else {
                            rest.trim_end()
                        },
                    )
                })
            })
        };
        let error = marked("error: ").next().map(|(line, text)| {
            let (status, message) = text.split_once(' ').unwrap();
            ExpectedError {
                status: status.parse().unwrap(),
                line,
                message: message.into(),
            }
        });
        let output: String = marked("out: ")
            .map(|(_, text)| format!("{text}\n"))
            .collect();
        assert!(
            error.is_some() || !output.is_empty(),
            "{} expects nothing",
            path.display()
        );
        Case {
            language: Language::of_path(&path).unwrap(),
            input: marked("in: ").map(|(_, text)| text.into()).collect(),
            output,
            error,
            path,
            text,
        }
    }

    pub fn name(&self) -> String {
        self.path.file_name().unwrap().display().to_string()
    }

    /// Random numbers that depend only on the file's name, whichever other tests run.
    pub fn random(&self) -> fastrand::Rng {
        fastrand::Rng::with_seed(crc32fast::hash(self.name().as_bytes()).into())
    }

    pub fn sources(&self) -> Sources {
        Sources::from_iter([Source::new(self.name(), &self.text)])
    }

    pub fn load(&self, limits: Limits) -> Machine {
        let machine = self.language.load(&self.sources(), limits);
        machine.unwrap_or_else(|mistakes| panic!("{}: {mistakes:#?}", self.name()))
    }

    pub fn status(&self) -> u8 {
        self.error.as_ref().map_or(0, |error| error.status)
    }
}
