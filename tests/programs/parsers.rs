//! Damages the programs at random. Nothing may panic, and both parsers must give one verdict.

use solide_engine::vm::Limits;
use solide_engine::{Language, Source, Sources, exit_status};
use solide_grammar::Grammar;

use crate::case::Case;

fn damaged(text: &str, random: &mut fastrand::Rng) -> String {
    let mut place = || text.floor_char_boundary(random.usize(..text.len()));
    let at = place();
    let from = place();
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

/// Tree-sitter and the front end agree on what is well formed.
pub fn damaged_source(case: &Case) {
    let mut random = case.random();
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
        let is_malformed = |code: &&str| code.ends_with("::syntax") || code.ends_with("::lexical");
        assert_eq!(
            grammar.accepts(&text),
            !codes.iter().any(is_malformed),
            "{codes:?} in {text}"
        );
    }
}

/// Damaged XML is refused, or else it loads.
pub fn damaged_xml(case: &Case) {
    refusals_of_damaged_xml(case);
}

/// The damage of [`damaged_xml`] is refused often enough to test something.
pub fn damage_is_refused() {
    let refused: usize = Case::all()
        .filter(|case| case.language.course_tools().is_some())
        .map(|case| refusals_of_damaged_xml(&case))
        .sum();
    assert!(refused > 50, "the damage is too slight to test anything");
}

/// Checks 20 damaged copies of a program's XML, and answers how many are refused.
fn refusals_of_damaged_xml(case: &Case) -> usize {
    let mut random = case.random();
    let tools = case.language.course_tools().unwrap();
    let xml = tools.to_xml(&case.sources()).unwrap();
    (0..20)
        .filter(|_| !check(case.language, "a.xml", &damaged(&xml, &mut random)).is_empty())
        .count()
}
