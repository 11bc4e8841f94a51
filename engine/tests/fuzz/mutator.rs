//! Seeded changes to sound inputs.

use fastrand::Rng;

const EDGE_CASES: [&str; 24] = [
    "\0",
    "\r",
    "\n",
    "\u{a0}",
    "\u{feff}",
    "ž",
    "𝒳",
    "\u{301}",
    "“",
    "\\",
    "\"",
    "'",
    "0",
    "-1",
    "2147483648",
    "4611686018427387904",
    "99999999999999999999999",
    "1e999",
    "0.0",
    "nil",
    "self",
    "super",
    "null",
    "((",
];

/// Words, numbers and single other characters.
pub fn pieces(text: &str) -> Vec<&str> {
    let ends = text
        .char_indices()
        .filter(|&(at, c)| !c.is_alphanumeric() || !text[..at].ends_with(char::is_alphanumeric))
        .map(|(at, _)| at);
    Vec::from_iter(ends.chain([text.len()]))
        .windows(2)
        .map(|pair| &text[pair[0]..pair[1]])
        .collect()
}

pub fn mutated(corpus: &[Vec<&str>], random: &mut Rng) -> String {
    let mut text = corpus[random.usize(..corpus.len())].clone();
    for _ in 0..1 + random.usize(..3) * random.usize(..3) {
        let at = random.usize(..text.len());
        let other = if random.bool() {
            text.clone()
        } else {
            corpus[random.usize(..corpus.len())].clone()
        };
        let from = random.usize(..other.len());
        let length = [1, 2, 5, 30][random.usize(..4)];
        let own = at..text.len().min(at + length);
        let theirs = &other[from..other.len().min(from + length)];
        // A word for a word of its kind mostly leaves the syntax whole, so the checker and the machine get their share.
        let kind = |piece: &str| {
            piece.chars().next().map(|c| {
                (
                    c.is_ascii_digit(),
                    c.is_uppercase(),
                    c.is_alphabetic(),
                    c.is_whitespace(),
                )
            })
        };
        match random.usize(..10) {
            0 if own.len() < text.len() => drop(text.drain(own)),
            1 => drop(text.splice(at..at, theirs.iter().copied())),
            2 => drop(text.splice(own, theirs.iter().copied())),
            3 => text[at] = EDGE_CASES[random.usize(..EDGE_CASES.len())],
            4 if random.usize(..8) == 0 => drop(text.splice(
                at..at,
                theirs[..theirs.len().min(5)].repeat(random.usize(..1200)),
            )),
            5 if random.usize(..8) == 0 => text.truncate(at + 1),
            _ => {
                text[at] = other[from..]
                    .iter()
                    .find(|piece| kind(piece) == kind(text[at]))
                    .unwrap_or(&text[at])
            }
        }
    }
    text.concat()
}

/// One of `corpus`, with up to three bytes changed.
pub fn damaged(corpus: &[Vec<u8>], random: &mut Rng) -> Vec<u8> {
    let mut bytes = corpus[random.usize(..corpus.len())].clone();
    for _ in 0..1 + random.usize(..3) {
        let at = random.usize(..bytes.len());
        let from = random.usize(..bytes.len());
        bytes[at] = [
            random.u8(..12),
            random.u8(..),
            bytes[from],
            bytes[at].wrapping_add(1),
        ][random.usize(..4)];
    }
    bytes
}
