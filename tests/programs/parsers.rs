//! Damages the programs at random. Nothing may panic, and both parsers must give one verdict.

use solide_engine::vm::Limits;
use solide_engine::{Language, Source, Sources, exit_status};
use solide_grammar::Grammar;

use crate::case::Case;

fn damaged(text: &str, random: &mut fastrand::Rng) -> String {
    let mut place = || text.floor_char_boundary(random.usize(..text.len()));
    let (at, from) = (place(), place());
    let piece = |start: usize, length| start..text.floor_char_boundary(start + length);
    let mut text_after = text.to_owned();
    text_after.replace_range(
        piece(at, random.usize(..4)),
        &text[piece(from, random.usize(..4))],
    );
    text_after
}

/// Checks a text, and holds the diagnostics to lie within it. Answers the errors' codes.
fn check(language: &Language, name: &str, text: &str) -> Vec<&'static str> {
    let sources = Sources::from_iter([Source::new(name, text)]);
    let mistakes = language.check(&sources);
    for mistake in &mistakes {
        assert!(
            text.get(mistake.span.range()).is_some(),
            "{mistake:?} in {text}"
        );
    }
    if exit_status(&mistakes) == 0 {
        assert!(language.load(&sources, Limits::default()).is_ok(), "{text}");
    }
    mistakes
        .iter()
        .filter(|mistake| !mistake.is_warning())
        .map(|mistake| mistake.code)
        .collect()
}

#[test]
fn tree_sitter_and_the_front_end_agree_on_what_is_well_formed() {
    let mut random = fastrand::Rng::with_seed(25);
    for case in Case::all() {
        let grammar = Grammar::named(case.language.grammar()).unwrap();
        assert!(grammar.accepts(&case.text), "{}", case.name());
        for _ in 0..25 {
            let text = damaged(&case.text, &mut random);
            let codes = check(case.language, &case.name(), &text);
            // This grammar is of a larger language, so it need only accept what the front end does.
            if case.language.grammar() == "c-sharp" {
                assert!(!codes.is_empty() || grammar.accepts(&text), "{text}");
                continue;
            }
            let is_malformed =
                |code: &&str| code.ends_with("::syntax") || code.ends_with("::lexical");
            assert_eq!(
                grammar.accepts(&text),
                !codes.iter().any(is_malformed),
                "{codes:?} in {text}"
            );
        }
    }
}

#[test]
fn damaged_xml_is_refused_or_loads() {
    let mut random = fastrand::Rng::with_seed(41);
    let mut refused = 0;
    for case in Case::all() {
        if let Some(tools) = case.language.course_tools() {
            let xml = tools.to_xml(&case.sources()).unwrap();
            for _ in 0..20 {
                refused += usize::from(
                    !check(case.language, "a.xml", &damaged(&xml, &mut random)).is_empty(),
                );
            }
        }
    }
    assert!(refused > 50, "the damage is too slight to test anything");
}
