//! Finds a piece of text.

use std::ops::Range;

use super::Text;

/// Every place where `sought` stands. Letter case matters only if `sought` has a capital.
pub fn find_all(text: &Text, sought: &str) -> Vec<Range<usize>> {
    if sought.is_empty() {
        return Vec::new();
    }
    let text = text.to_string();
    let folding = (!sought.contains(char::is_uppercase))
        .then(|| {
            regex::RegexBuilder::new(&regex::escape(sought))
                .case_insensitive(true)
                .build()
        })
        .and_then(Result::ok);
    match folding {
        Some(pattern) => pattern
            .find_iter(&text)
            .map(|found| found.range())
            .collect(),
        None => text
            .match_indices(sought)
            .map(|(at, _)| at..at + sought.len())
            .collect(),
    }
}
