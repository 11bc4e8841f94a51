//! What must hold after any edits, tried on seeded random ones.

use fastrand::Rng;

use super::Motion::*;
use super::tests::parse;
use super::*;

const PROGRAM: &str = "\"kůň\r\n🐎\"\nclass Main : Object {\n\trun [|\n    x := self at: 1 put: '漢e\u{301}'.\r\n    y := [ :a | b := (a foo) bar. ].\n  ]\n}";
const PIECES: [&str; 16] = [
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

fn edit(document: &mut Document, random: &mut Rng) {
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
    match random.u8(..14) {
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
        _ => {
            let lines = PROGRAM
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
        for _ in 0..60 {
            edit(&mut document, &mut random);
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
    let mut reused = 0;
    for seed in 0..200 {
        let (mut document, mut random) = (Document::new(PROGRAM), Rng::with_seed(seed));
        parse(&mut document);
        for _ in 0..30 {
            let revision = document.revision();
            (0..random.u8(1..3)).for_each(|_| edit(&mut document, &mut random));
            document.parse_some();
            reused += usize::from(document.is_parsed() && document.revision() != revision);
            parse(&mut document);
            let mut fresh = Document::new(&document.text().to_string());
            parse(&mut fresh);
            let all = 0..fresh.text().len();
            assert_eq!(
                document.highlights(all.clone()),
                fresh.highlights(all),
                "seed {seed}"
            );
        }
    }
    assert!(
        reused > 300,
        "only {reused} of the trees compared were incremental"
    );
}
