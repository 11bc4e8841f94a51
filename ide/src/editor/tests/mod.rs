//! Editing by example: a marked text, some keys, and the marked text that they lead to.
//!
//! In a marked text `‸` is a cursor. A selection is `«text‸` or, made backwards, `‸text»`. Keys are
//! typed as they stand, but for names in angle brackets, which [`Editor::run`] lists.

mod brackets;
mod cursors;
mod folding;
mod harness;
mod headers;
mod highlighting;
mod history;
mod indentation;
mod lines;
mod literals;
mod marks;
mod motion;
mod pairs;
mod programs;
mod properties;
mod scrolling;
mod views;
mod wrapping;

use harness::{Editor, dialect, parse};

const SOL: &str = "sol";
const MARVIN: &str = "marvin";
const MPLUS: &str = "mplus";
const MINICS: &str = "c-sharp";
const BIO: &str = "bio";
const LANGUAGES: [&str; 5] = [SOL, MARVIN, MPLUS, MINICS, BIO];
/// SOL after a header.
const SOLTEST: &str = "soltest";
const PLAIN: &str = "plain";

/// Checks that `keys` lead from one marked text to another, and that undo and redo retrace them.
#[track_caller]
fn check(language: &str, before: &str, keys: &str, after: &str) {
    let mut editor = Editor::new(language, before);
    let original = editor.text();
    editor.press(keys);
    assert_eq!(editor.marked(), after, "{language}: {keys:?} in {before:?}");
    let edited = editor.text();
    let steps = editor.undo_all();
    assert_eq!(editor.text(), original, "undoing {keys:?}");
    editor.press(&"<redo>".repeat(steps));
    assert_eq!(editor.text(), edited, "redoing {keys:?}");
}
