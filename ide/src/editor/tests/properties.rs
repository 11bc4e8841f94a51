//! What must hold after any edits, tried on seeded random ones.

use std::sync::LazyLock;
use std::time::Duration;

use fastrand::Rng;
use solide_grammar::Grammar;
use unicode_segmentation::UnicodeSegmentation;

use super::*;
use crate::editor::{
    Document, Query, Text, TextArea, View, cursors, editing, find, folding, motion,
};

const PROGRAM: &str = "\"kůň\r\n🐎\"\nclass Main : Object {\n\trun [|\n    x := self at: 1 put: '漢e\u{301}'.\r\n    y := [ :a | b := (a foo) bar. ].\n  ]\n}";
const WITH_HEADER: &str = "*** \"kůň\r\n!I! 53\n\nclass A : B {\n  r [| x := 'a'. ]\n\n}";
/// A text without errors for each grammar.
const PROGRAMS: [(&str, &str); 5] = [
    ("sol", PROGRAM),
    (
        "marvin",
        "\"kůň\r\n🐎\"\n| a |\na: (|\n\tname <- ['漢e\u{301}'].\r\n  twice = ( ^name, name ).\n|).\n\"\" end\na twice size + 1.5",
    ),
    (
        "mplus",
        "// kůň 🐎\r\nObject A := Object.clone();\nA.method(\"twice\", Null)\n{\n\treturn(\"漢e\u{301}\" + self.name);\r\n};\nA.twice().println();",
    ),
    (
        "bio",
        "@ kůň 🐎\r\ndef twice(a, b = 2)\n\tRETURN(MUL(a, b))\nend\r\ndef onSTART()\n  PRINTLN(\"漢e\u{301}\", twice(1.5))\nend",
    ),
    (
        "c-sharp",
        "/* kůň\r\n🐎 */\nclass A : B {\n\tint n = 1;\r\n  static void Main() {\n    if (n > 2) Write(\"漢e\u{301}\", 'c'); // end\n  }\n}",
    ),
];
const PIECES: [&str; 21] = [
    "/*",
    "*/",
    "(",
    "1",
    ";",
    "x",
    "\u{301}",
    "👨‍👩‍👧",
    "🇨",
    "漢",
    "\r",
    "\n",
    "\t",
    " ",
    "'",
    "\"",
    "[|",
    "]",
    " z := nil. ",
    "at: ",
    "class A : B {}",
];

static PATTERNS: LazyLock<[find::Pattern; 4]> = LazyLock::new(|| {
    [r"\w$", "^", r"\n.", r"\W{3}"].map(|sought| {
        let query = Query {
            sought: sought.into(),
            is_regex: true,
            ..Query::default()
        };
        query.compile().unwrap().unwrap()
    })
});

const MOTIONS: [&str; 10] = [
    "left", "right", "C-left", "C-right", "up", "down:2", "home", "end", "C-home", "C-end",
];

/// Makes a random edit or motion of those that need only one cursor.
fn edit(editor: &mut Editor, program: &str, random: &mut Rng) {
    let motion = random.choice(MOTIONS).unwrap();
    let piece = random.choice(PIECES).unwrap();
    let offset = random.usize(..editor.document.text().len() + 2);
    match random.u8(..18) {
        0 | 1 => editor.select(offset..offset),
        2 => editor.run(&format!(
            "{}{motion}",
            if random.bool() { "S-" } else { "" }
        )),
        3 => editor.select(motion::word_at(editor.document.text(), offset)),
        4 => piece
            .chars()
            .for_each(|character| editor.type_character(character)),
        5 => editor.run(&format!("paste:{piece}")),
        6 => editor.run(random.choice(["bs", "del", "C-bs", "C-del"]).unwrap()),
        7 => editor.run("ret"),
        8 => editor.run("tab"),
        9 => editor.run("outdent"),
        10 => editor.run("undo"),
        11 => editor.run("redo"),
        12 => {
            let line = editor.document.text().line_of(editor.view.cursor());
            editor
                .document
                .set_breakpoint(line, Some(Default::default()));
        }
        13 => editor.run("comment"),
        14 => editor.run("duplicate"),
        15 => editor.run(if random.bool() {
            "swap-up"
        } else {
            "swap-down"
        }),
        16 => {
            let pattern = random.choice(&*PATTERNS).unwrap();
            let text = editor.text();
            let mut elsewhere = editor.view.clone();
            editing::rewrite(
                &mut editor.document,
                &mut elsewhere,
                pattern.replacements(&text, piece).take(3),
            );
        }
        _ => {
            let lines = program
                .split_inclusive('\n')
                .map(|line| if random.u8(..4) == 0 { piece } else { line });
            let new: String = lines.collect();
            editor.document.reload(&new);
            assert_eq!(editor.text(), new);
        }
    }
    editor.view.catch_up(&editor.document);
}

/// Like [`edit`], but may also add cursors, fold, scroll, or type what pairs and indents.
fn edit_or_change_view(editor: &mut Editor, program: &str, random: &mut Rng) {
    let offset = random.usize(..editor.document.text().len() + 2);
    let Editor { document, view, .. } = editor;
    match random.u8(..20) {
        0..3 => cursors::toggle_at(document, view, offset),
        3 => cursors::extend_to(document, view, offset),
        4 => _ = cursors::add_next_occurrence(document, view),
        5 => _ = folding::toggle(document, view),
        6 => _ = folding::toggle_at(document, view, document.text().line_of(offset)),
        7 => view.scroll(document, random.isize(-3..4), random.isize(-3..4)),
        8 => editor.run(
            random
                .choice(["above", "below", "partner", "cut", "indent"])
                .unwrap(),
        ),
        9..12 => editor.type_character(
            random
                .choice("()[]{}'\":|$\\".as_bytes())
                .map(|&byte| byte.into())
                .unwrap(),
        ),
        12 => editor.run(
            random
                .choice(["ret", "bs", "swap-up", "swap-down"])
                .unwrap(),
        ),
        _ => edit(editor, program, random),
    }
}

/// Checks a view's selections, and that its rows show each line that is not folded once.
fn assert_valid(document: &Document, view: &mut View, area: TextArea, seed: u64) {
    let text = document.text();
    view.fit(document, area);
    let all = view.selections().all();
    assert!(
        all.is_sorted_by(|a, b| a.range().end <= b.range().start && a != b),
        "seed {seed}"
    );
    for selection in all {
        assert_eq!(text.snap(selection.anchor), selection.anchor, "seed {seed}");
        assert_eq!(text.snap(selection.cursor), selection.cursor, "seed {seed}");
        assert!(
            view.rows(document)
                .at(selection.cursor)
                .holds(selection.cursor),
            "seed {seed}"
        );
    }
    let rows = view.visible_rows(document);
    assert!(!rows.is_empty(), "seed {seed}");
    for [row, next] in rows.array_windows() {
        let expected = if row.ends_line {
            text.line_start(row.line + row.folded_lines + 1)
        } else {
            row.range.end
        };
        assert_eq!(next.range.start, expected, "seed {seed}");
        assert_eq!(
            view.rows(document).previous(next).as_ref(),
            Some(row),
            "seed {seed}"
        );
    }
    let mut followed = view.clone();
    followed.follow_cursor();
    followed.fit(document, area);
    let (x, y) = followed
        .cell_of(document, view.cursor())
        .unwrap_or_else(|| panic!("seed {seed}: no cursor shows"));
    assert_eq!(
        followed.offset_at(document, x as isize, y as isize),
        view.cursor(),
        "seed {seed}"
    );
}

/// Checks that undoing every step leads to `program`, and redoing them to the present text.
fn assert_retraces(editor: &mut Editor, program: &str, seed: u64) {
    let edited = editor.text();
    let steps = editor.undo_all();
    assert_eq!(editor.text(), program, "seed {seed}");
    editor.press(&"<redo>".repeat(steps));
    assert_eq!(editor.text(), edited, "seed {seed}");
}

#[test]
fn undoing_everything_restores_the_text_and_redoing_the_edits() {
    for seed in 0..200 {
        let mut editor = Editor::new(PROGRAMS[seed as usize % PROGRAMS.len()].0, PROGRAM);
        let mut random = Rng::with_seed(seed);
        for _ in 0..60 {
            edit(&mut editor, PROGRAM, &mut random);
            let cursor = editor.view.cursor();
            assert_eq!(editor.document.text().snap(cursor), cursor, "seed {seed}");
            assert!(
                editor.breakpoint_lines().is_sorted_by(|a, b| a < b),
                "seed {seed}"
            );
        }
        assert_retraces(&mut editor, PROGRAM, seed);
    }
}

#[test]
fn a_long_text_is_changed_to_any_other_exactly() {
    for seed in 0..12 {
        let mut random = Rng::with_seed(seed);
        let distinct = random.choice([5, 3000, 100_000]).unwrap();
        let mut text = || {
            String::from_iter(
                (0..random.usize(..3000)).map(|_| format!("{}\n", random.u32(..distinct))),
            )
        };
        let old = text();
        let new = text();
        let mut editor = Editor::new(PLAIN, &old);
        editor.document.change_to(&new);
        assert_eq!(editor.text(), new, "seed {seed}");
        assert_retraces(&mut editor, &old, seed);
    }
}

#[test]
fn graphemes_are_those_of_the_whole_text_wherever_the_rope_is_cut() {
    for seed in 0..4 {
        let mut random = Rng::with_seed(seed);
        let string = String::from_iter((0..1500).map(|_| random.choice(PIECES).unwrap()));
        let text = Text::new(&string);
        for (start, grapheme) in string.grapheme_indices(true) {
            let end = start + grapheme.len();
            assert_eq!(text.next_grapheme(start), end, "seed {seed}");
            assert_eq!(text.previous_grapheme(end), start, "seed {seed}");
            assert_eq!(text.snap(end - 1), start, "seed {seed}");
        }
    }
}

#[test]
fn two_views_with_cursors_folds_and_wrap_stay_valid() {
    for seed in 0..60 {
        let (language, program) = PROGRAMS[seed as usize % PROGRAMS.len()];
        let mut editor = Editor::new(language, program);
        let mut other = editor.view.clone();
        let mut random = Rng::with_seed(seed);
        let area = TextArea {
            width: random.usize(3..30),
            height: random.usize(1..8),
            wraps_lines: random.bool(),
        };
        for _ in 0..40 {
            edit_or_change_view(&mut editor, program, &mut random);
            assert_valid(&editor.document, &mut editor.view, area, seed);
            assert_valid(&editor.document, &mut other, area, seed);
            assert!(
                editor.breakpoint_lines().is_sorted_by(|a, b| a < b),
                "seed {seed}"
            );
            editor.document.forget_changes();
            if random.u8(..8) == 0 {
                std::mem::swap(&mut editor.view, &mut other);
            }
        }
        assert_retraces(&mut editor, program, seed);
        assert_valid(&editor.document, &mut other, area, seed);
    }
}

#[test]
fn strings_and_comments_are_found_after_edits_as_in_a_fresh_text() {
    for seed in 0..60 {
        let (language, program) = PROGRAMS
            .get(seed as usize % (PROGRAMS.len() + 1))
            .copied()
            .unwrap_or((SOLTEST, WITH_HEADER));
        let mut editor = Editor::new(language, program);
        let mut random = Rng::with_seed(seed);
        for _ in 0..20 {
            edit_or_change_view(&mut editor, program, &mut random);
            let fresh = Editor::new(language, &editor.text()).document;
            let differing = (0..fresh.text().len())
                .find(|&offset| editor.document.is_code(offset) != fresh.is_code(offset));
            assert_eq!(differing, None, "seed {seed}");
        }
    }
}

#[test]
fn a_text_with_a_header_is_highlighted_after_edits_as_a_fresh_one() {
    for seed in 0..40 {
        let mut editor = Editor::new(SOLTEST, WITH_HEADER);
        let mut random = Rng::with_seed(seed);
        for _ in 0..10 {
            edit_or_change_view(&mut editor, WITH_HEADER, &mut random);
            parse(&mut editor.document);
            let mut fresh = Editor::new(SOLTEST, &editor.text()).document;
            parse(&mut fresh);
            let all = 0..fresh.text().len();
            assert_eq!(
                editor.document.highlights(all.clone()),
                fresh.highlights(all),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn incremental_highlighting_equals_highlighting_afresh() {
    for (name, program) in PROGRAMS {
        compare_highlighting(name, program);
    }
}

fn compare_highlighting(name: &str, program: &str) {
    let grammar = Grammar::named(name).unwrap();
    assert!(grammar.accepts(program), "{name}");
    let mut reused = 0;
    for seed in 0..200 {
        let mut editor = Editor::new(name, program);
        let mut random = Rng::with_seed(seed);
        parse(&mut editor.document);
        for _ in 0..12 {
            // Few random edits leave a text without errors, and only then is the old tree kept.
            if random.bool() {
                editor.document.reload(program);
                editor.view.catch_up(&editor.document);
                parse(&mut editor.document);
            }
            let revision = editor.document.revision();
            (0..random.u8(1..3)).for_each(|_| edit(&mut editor, program, &mut random));
            let document = &mut editor.document;
            document.parse_some(Duration::from_millis(1));
            reused += usize::from(document.is_parsed() && document.revision() != revision);
            parse(document);
            let mut fresh = Editor::new(name, &document.text().to_string()).document;
            parse(&mut fresh);
            let all = 0..fresh.text().len();
            assert_eq!(
                document.highlights(all.clone()),
                fresh.highlights(all),
                "{name}, seed {seed}"
            );
        }
    }
    assert!(
        reused > 300,
        "{name}: only {reused} of the trees compared were incremental"
    );
}
