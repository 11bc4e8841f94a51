//! The project's own programs, typed in key by key.

use std::fs;
use std::path::Path;

use solide_grammar::Grammar;

use super::*;

/// The paths and the texts of a language's programs in `folders`, but for those with syntax errors.
pub fn well_formed(language: &str, folders: &[&str]) -> Vec<(String, String)> {
    let extensions: &[&str] = match language {
        SOL => &["sol", "sol25", "sol26"],
        MINICS => &["cs"],
        BIO => &["bio", "biom", "biot"],
        _ => &[language],
    };
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut pending = Vec::from_iter(folders.iter().map(|folder| root.join(folder)));
    let mut programs = Vec::new();
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(
                fs::read_dir(path)
                    .unwrap()
                    .map(|entry| entry.unwrap().path()),
            );
        } else if extensions
            .iter()
            .any(|&extension| path.extension() == Some(extension.as_ref()))
        {
            programs.push((
                path.display().to_string(),
                fs::read_to_string(path).unwrap(),
            ));
        }
    }
    programs.retain(|(_, text)| Grammar::named(language).unwrap().accepts(text));
    assert!(!programs.is_empty(), "no programs in {language}");
    programs
}

#[test]
fn pairs_never_get_in_the_way_of_one_who_types_every_character() {
    for language in LANGUAGES {
        for (name, text) in well_formed(language, &["examples"]) {
            let mut editor = Editor::new(language, "");
            for line in text.lines() {
                for character in line.trim_start().chars() {
                    editor.type_character(character);
                }
                editor.run("ret");
            }
            let typed = editor.text();
            let lines = |text: &str| {
                Vec::from_iter(
                    text.trim_end()
                        .lines()
                        .map(|line| line.trim_start().to_owned()),
                )
            };
            assert_eq!(lines(&typed), lines(&text), "{name}");
        }
    }
}
