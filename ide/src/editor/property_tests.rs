//! What must hold after any edits, tried on seeded random ones.

use std::time::Duration;

use std::sync::LazyLock;

use fastrand::Rng;
use solide_grammar::Grammar;

use super::Motion::*;

use super::*;

const PROGRAM: &str = "\"kůň\r\n🐎\"\nclass Main : Object {\n\trun [|\n    x := self at: 1 put: '漢e\u{301}'.\r\n    y := [ :a | b := (a foo) bar. ].\n  ]\n}";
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

fn edit(document: &mut Document, program: &str, random: &mut Rng) {
    let motions = [
        Left,
        Right,
        WordLeft,
        WordRight,
        Up(1),
        Down(2),
        LineStart,
        LineEnd,
        Start,
        End,
    ];
    let motion = random.choice(motions).unwrap();
    let piece = random.choice(PIECES).unwrap();
    let offset = random.usize(..document.text().len() + 2);
    match random.u8(..18) {
        0 | 1 => document.select(Selection::at(offset)),
        2 => document.move_cursor(motion, random.bool()),
        3 => document.select_word(offset),
        4 => piece
            .chars()
            .for_each(|character| document.type_character(character)),
        5 => document.paste(piece),
        6 => document.delete(random.choice([Left, Right, WordLeft, WordRight]).unwrap()),
        7 => document.new_line(),
        8 => document.indent(),
        9 => document.outdent(),
        10 => document.undo(),
        11 => document.redo(),
        12 => document.set_breakpoint(document.cursor_line(), Some(Default::default())),
        13 => document.toggle_comment(),
        14 => document.duplicate_lines(),
        15 => document.move_lines(random.bool()),
        16 => {
            let (pattern, text) = (
                random.choice(&*PATTERNS).unwrap(),
                document.text().to_string(),
            );
            document.rewrite(pattern.replacements(&text, piece).take(3), None);
        }
        _ => {
            let lines = program
                .split_inclusive('\n')
                .map(|line| if random.u8(..4) == 0 { piece } else { line });
            let new: String = lines.collect();
            document.reload(&new);
            assert_eq!(document.text().to_string(), new);
        }
    }
}

#[test]
fn undoing_everything_restores_the_text_and_redoing_the_edits() {
    for seed in 0..200 {
        let (mut document, mut random) = (Document::new(PROGRAM), Rng::with_seed(seed));
        document.set_grammar(Grammar::named(PROGRAMS[seed as usize % PROGRAMS.len()].0));
        for _ in 0..60 {
            edit(&mut document, PROGRAM, &mut random);
            assert_eq!(
                document.text().snap(document.cursor()),
                document.cursor(),
                "seed {seed}"
            );
            assert!(
                document.breakpoints().is_sorted_by(|a, b| a.0 < b.0),
                "seed {seed}"
            );
        }
        let edited = document.text().clone();
        let mut steps = 0;
        while document.can_undo() {
            document.undo();
            steps += 1;
        }
        assert_eq!(document.text().to_string(), PROGRAM, "seed {seed}");
        (0..steps).for_each(|_| document.redo());
        assert_eq!(document.text(), &edited, "seed {seed}");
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
    let parse = |document: &mut Document| {
        document.set_grammar(Some(grammar));
        while !document.is_parsed() {
            document.parse_some(Duration::from_millis(1));
        }
    };
    let mut reused = 0;
    for seed in 0..200 {
        let (mut document, mut random) = (Document::new(program), Rng::with_seed(seed));
        parse(&mut document);
        for _ in 0..12 {
            // Few random edits leave a text without errors, and only then is the old tree kept.
            if random.bool() {
                document.reload(program);
                parse(&mut document);
            }
            let revision = document.revision();
            (0..random.u8(1..3)).for_each(|_| edit(&mut document, program, &mut random));
            document.parse_some(Duration::from_millis(1));
            reused += usize::from(document.is_parsed() && document.revision() != revision);
            parse(&mut document);
            let mut fresh = Document::new(&document.text().to_string());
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
