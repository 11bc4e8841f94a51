//! Holds the grammars to their specifications.

mod bio;
mod c_sharp;
mod marvin;
mod mplus;
mod sol;

use super::*;

#[track_caller]
fn check(name: &str, wrap: impl Fn(&str) -> String, accepted: &[&str], rejected: &[&str]) {
    let grammar = Grammar::named(name).unwrap();
    for text in accepted {
        assert!(grammar.accepts(&wrap(text)), "should accept {text:?}");
    }
    for text in rejected {
        assert!(!grammar.accepts(&wrap(text)), "should reject {text:?}");
    }
}

#[test]
fn every_query_compiles() {
    for grammar in &GRAMMARS {
        assert!(grammar.highlights().pattern_count() > 0);
    }
    assert!(Grammar::named("cobol").is_none());
}
