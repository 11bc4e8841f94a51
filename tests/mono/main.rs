//! Holds MiniC# to what Mono does with the programs in `cases/`, as `renew.py` has stored it.
//!
//! A file starts with its version. A case starts with `=== NAME` and the text of main.cs, and then:
//!
//! | section         | holds                                                                  |
//! |-----------------|------------------------------------------------------------------------|
//! | `--- NAME.cs`   | another file                                                           |
//! | `--- input`     | standard input                                                         |
//! | `--- arguments` | one on each line                                                       |
//! | `--- several`   | nothing. The case has several mistakes; others get only Mono's first error |
//! | `--- earlier`   | nothing. Mono points past the gap, and solide at the line before       |
//! | `--- outside`   | the feature that the one error, CS1644, must name, whatever Mono does  |
//! | `--- mono`      | the errors, or the warnings, output and exception; then the status     |

use std::fs;
use std::path::Path;
use std::process::Command;

use solide_engine::{Diagnostic, Language, Source, Sources};

struct Case {
    name: String,
    sections: Vec<(String, String)>,
}

impl Case {
    fn read(file: &str) -> Vec<Case> {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        let text = fs::read_to_string(root.join(format!("tests/mono/cases/{file}.cases"))).unwrap();
        let mut lines = text.lines();
        let mut cases = Vec::new();
        assert_eq!(lines.next(), Some("MiniC# cases, version 1"));
        for line in lines {
            if let Some(name) = line.strip_prefix("=== ") {
                let sections = vec![("main.cs".into(), String::new())];
                cases.push(Case {
                    name: name.into(),
                    sections,
                });
                continue;
            }
            let sections = &mut cases.last_mut().unwrap().sections;
            match line.strip_prefix("--- ") {
                Some(title) => sections.push((title.into(), String::new())),
                None => sections.last_mut().unwrap().1.extend([line, "\n"]),
            }
        }
        cases
    }

    fn section(&self, title: &str) -> Option<&str> {
        let found = self.sections.iter().find(|(other, _)| other == title);
        found.map(|(_, text)| text.as_str())
    }

    fn files(&self) -> impl Iterator<Item = &(String, String)> {
        self.sections
            .iter()
            .filter(|(title, _)| title.ends_with(".cs"))
    }

    /// What solide must do, in the lines of a stored answer.
    fn expected(&self) -> Vec<String> {
        if let Some(feature) = self.section("outside") {
            return vec![format!("outside {}", feature.trim()), "status 1".into()];
        }
        let answer = self.section("mono").expect("renew.py --new has been run");
        let mut lines = Vec::from_iter(answer.lines().map(String::from));
        let errors = lines
            .iter()
            .filter(|line| line.starts_with("error"))
            .count();
        if self.section("several").is_some() {
            lines[..errors].sort();
        } else if errors > 1 {
            lines.drain(1..errors);
        }
        lines
    }

    /// What solide does.
    fn actual(&self) -> Vec<String> {
        let sources = Sources::from_iter(
            self.files()
                .map(|(name, text)| Source::new(&**name, &**text)),
        );
        let (warnings, errors): (Vec<_>, Vec<_>) = minics()
            .check(&sources)
            .into_iter()
            .partition(Diagnostic::is_warning);
        let shown = |kind: &str, found: &Diagnostic| {
            let source = &sources[found.span.source];
            let line = source.text()[..found.span.range().start]
                .matches('\n')
                .count()
                + 1
                + usize::from(self.section("earlier").is_some());
            match self.section("outside").map(str::trim) {
                Some(feature) if found.code == "CS1644" && found.message.contains(feature) => {
                    format!("outside {feature}")
                }
                _ => format!("{kind} {}:{line} {}", source.name(), found.code),
            }
        };
        if errors.is_empty() {
            let warnings = warnings.iter().map(|warning| shown("warning", warning));
            return warnings.chain(self.run()).collect();
        }
        let mut lines = Vec::from_iter(errors.iter().map(|error| shown("error", error)));
        lines.sort();
        lines.push(format!("status {}", errors[0].status));
        lines
    }

    fn run(&self) -> Vec<String> {
        let folder = tempfile::tempdir().unwrap();
        self.files()
            .for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
        let input = folder.path().join("input");
        fs::write(&input, self.section("input").unwrap_or_default()).unwrap();
        let done = Command::new(env!("CARGO_BIN_EXE_solide"))
            .args(["run", ".", "--"])
            .args(self.section("arguments").unwrap_or_default().lines())
            .current_dir(folder.path())
            .stdin(fs::File::open(input).unwrap())
            .output()
            .unwrap();
        let [output, errors] =
            [done.stdout, done.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        let exception = errors
            .split(|c: char| !c.is_alphabetic())
            .find(|word| word.ends_with("Exception"));
        (output.split_inclusive('\n'))
            .map(|line| serde_json::to_string(line).unwrap())
            .chain(exception.map(|name| format!("exception {name}")))
            .chain([format!(
                "status {}",
                done.status.code().expect("no signal ends it")
            )])
            .collect()
    }
}

fn minics() -> &'static Language {
    Language::named("minics").unwrap()
}

/// Answers the stored results, so that a test can see that they are of the kind that it means.
fn agree(file: &str) -> Vec<Vec<String>> {
    let mut differences = String::new();
    let results = Vec::from_iter(Case::read(file).iter().map(|case| {
        let expected = case.expected();
        let [mono, ours] = [&expected, &case.actual()].map(|lines| lines.join("\n") + "\n");
        if mono != ours {
            let diff = similar::TextDiff::from_lines(&mono, &ours);
            differences += &format!(
                "=== {}\n{}",
                case.name,
                diff.unified_diff().context_radius(0)
            );
        }
        expected
    }));
    assert!(
        differences.is_empty(),
        "- is Mono, + is solide\n{differences}"
    );
    results
}

fn is_rejection(result: &[String]) -> bool {
    result[0].starts_with("error")
}

#[test]
fn programs_run_as_under_mono() {
    let results = agree("running");
    assert!(results.len() >= 60 && !results.iter().any(|result| is_rejection(result)));
}

#[test]
fn each_mistake_gets_monos_code_and_no_other() {
    let results = agree("rejected");
    assert!(results.len() >= 80 && results.iter().all(|result| is_rejection(result)));
}

#[test]
fn what_lies_outside_the_subset_is_named() {
    assert!(
        agree("outside")
            .iter()
            .all(|result| result[0].starts_with("outside"))
    );
}

#[test]
fn generated_expressions_have_monos_types_and_values() {
    let lines = agree("expressions").concat();
    assert!(lines.iter().filter(|line| line.starts_with('"')).count() >= 5000);
}

/// `ROUNDS` in the environment asks for more.
#[test]
fn damaged_programs_are_refused_or_load() {
    let rounds = std::env::var("ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(5);
    let mut loaded = 0;
    let cases = ["running", "rejected", "outside"].map(Case::read);
    for case in (0..rounds).flat_map(|_| cases.iter().flatten()) {
        let text = case.section("main.cs").unwrap();
        let mut pieces =
            Vec::from_iter(unicode_segmentation::UnicodeSegmentation::split_word_bounds(text));
        let words = Vec::from_iter((0..pieces.len()).filter(|&at| !pieces[at].trim().is_empty()));
        for _ in 0..random.usize(1..3) {
            let [at, from] = [(); 2].map(|()| words[random.usize(..words.len())]);
            pieces[at] = if random.u8(..4) == 0 {
                ""
            } else {
                pieces[from]
            };
        }
        let text = pieces.concat();
        let sources = Sources::from_iter([Source::new("main.cs", &*text)]);
        let load = std::panic::AssertUnwindSafe(|| minics().load(&sources, Default::default()));
        match std::panic::catch_unwind(load).unwrap_or_else(|_| panic!("{text}")) {
            Ok(_) => loaded += 1,
            Err(mistakes) => {
                let is_inside = |found: &Diagnostic| {
                    found.span.source == sources.iter().next().unwrap().0
                        && text.get(found.span.range()).is_some()
                };
                assert!(mistakes.iter().all(is_inside), "{mistakes:?} in {text}");
            }
        }
    }
    assert!(loaded > 0, "the damage is too heavy to reach the compiler");
}
