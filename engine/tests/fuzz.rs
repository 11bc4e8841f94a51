//! A seeded mutator for everything that the engine reads. Nothing may panic.
//!
//! Each test makes 150 inputs. `SOLIDE_FUZZ_SECONDS` makes it go on for that long instead.

use std::fs;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::time::{Duration, Instant};

use fastrand::Rng;
use solide_engine::vm::{Host, Input, Limits, Machine};
use solide_engine::{Language, Source, Sources};

const ODDITIES: [&str; 24] = [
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

struct Nobody;

impl Host for Nobody {
    fn write(&mut self, _: &str) -> Result<(), String> {
        Ok(())
    }

    fn read_line(&mut self, _: usize) -> Input {
        Input::Line("12".into())
    }
}

fn limits() -> Limits {
    Limits {
        depth: 500,
        memory: 2 << 20,
        ..Limits::default()
    }
}

fn language(name: &str) -> &'static Language {
    Language::named(name).unwrap()
}

fn programs(language: &str) -> Vec<String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../tests/programs")
        .join(language);
    let mut texts = Vec::from_iter(
        fs::read_dir(folder)
            .unwrap()
            .map(|entry| fs::read_to_string(entry.unwrap().path()).unwrap()),
    );
    texts.sort();
    texts
}

/// Words, numbers and single other characters.
fn pieces(text: &str) -> Vec<&str> {
    let ends = text
        .char_indices()
        .filter(|&(at, c)| !c.is_alphanumeric() || !text[..at].ends_with(char::is_alphanumeric))
        .map(|(at, _)| at);
    Vec::from_iter(ends.chain([text.len()]))
        .windows(2)
        .map(|pair| &text[pair[0]..pair[1]])
        .collect()
}

fn mutated(corpus: &[Vec<&str>], random: &mut Rng) -> String {
    let mut text = corpus[random.usize(..corpus.len())].clone();
    for _ in 0..1 + random.usize(..3) * random.usize(..3) {
        let (at, other) = (
            random.usize(..text.len()),
            if random.bool() {
                text.clone()
            } else {
                corpus[random.usize(..corpus.len())].clone()
            },
        );
        let (from, length) = (
            random.usize(..other.len()),
            [1, 2, 5, 30][random.usize(..4)],
        );
        let (own, theirs) = (
            at..text.len().min(at + length),
            &other[from..other.len().min(from + length)],
        );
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
            3 => text[at] = ODDITIES[random.usize(..ODDITIES.len())],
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

/// Gives `read` one input after another. It answers whether it has accepted one.
fn fuzz<T: std::fmt::Debug>(make: impl Fn(&mut Rng) -> T, read: impl Fn(&T) -> bool) {
    let time = std::env::var("SOLIDE_FUZZ_SECONDS")
        .ok()
        .map(|seconds| Duration::from_secs(seconds.parse().unwrap()));
    let (started, mut verdicts, mut failures) = (Instant::now(), [0; 2], Vec::new());
    for seed in (0..).take_while(|&seed| time.map_or(seed < 150, |time| started.elapsed() < time)) {
        let input = make(&mut Rng::with_seed(seed));
        match catch_unwind(AssertUnwindSafe(|| read(&input))) {
            Ok(is_accepted) => verdicts[usize::from(is_accepted)] += 1,
            Err(_) if failures.len() < 20 => failures.push(format!("seed {seed}: {input:?}")),
            Err(_) => break,
        }
    }
    println!("refused and accepted: {verdicts:?}");
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(
        verdicts.iter().all(|&count| count > 0),
        "the inputs are all of one kind"
    );
}

fn run_a_while(mut machine: Machine) {
    (0..3).for_each(|_| drop(machine.run(1000, &mut Nobody)));
    machine.describe(machine.result(), 80);
}

fn read_program(language: &Language, name: &str, text: &str) -> bool {
    let sources = Sources::from_iter([Source::new(name, text)]);
    let mistakes = language.check(&sources);
    for span in mistakes.iter().flat_map(|mistake| {
        mistake
            .note
            .iter()
            .map(|note| note.span)
            .chain([mistake.span])
    }) {
        sources.text(span);
    }
    let is_sound = mistakes.iter().all(|mistake| mistake.is_warning());
    if is_sound {
        run_a_while(
            language
                .load(
                    &sources,
                    Limits {
                        only_runs: text.len().is_multiple_of(2),
                        ..limits()
                    },
                )
                .unwrap(),
        );
    }
    is_sound
}

fn fuzz_texts(language: &Language, name: &str, texts: &[String]) {
    let corpus = Vec::from_iter(texts.iter().map(|text| pieces(text)));
    fuzz(
        |random| mutated(&corpus, random),
        |text| read_program(language, name, text),
    );
}

#[test]
fn sol() {
    let texts = [programs("sol25"), programs("sol26")].concat();
    let corpus = Vec::from_iter(texts.iter().map(|text| pieces(text)));
    fuzz(
        |random| {
            (
                ["sol25", "sol26"][random.usize(..2)],
                mutated(&corpus, random),
            )
        },
        |(edition, text)| read_program(language(edition), "a", text),
    );
}

#[test]
fn marvin() {
    fuzz_texts(language("marvin"), "a", &programs("marvin"));
}

#[test]
fn mplus() {
    fuzz_texts(language("mplus"), "a", &programs("mplus"));
}

#[test]
fn minics() {
    let benchmarks = ["richards", "deltablue", "nbody"].map(|name| {
        fs::read_to_string(format!(
            "{}/../tests/bench/programs/{name}.cs",
            env!("CARGO_MANIFEST_DIR")
        ))
        .unwrap()
    });
    fuzz_texts(
        language("minics"),
        "a",
        &[programs("minics"), benchmarks.into()].concat(),
    );
}

#[test]
fn bio() {
    fuzz_texts(language("bio"), "a", &programs("bio"));
}

#[test]
fn xml() {
    let sol = language("sol26");
    let as_xml = |text: &String| {
        sol.course_tools()
            .unwrap()
            .to_xml(&Sources::from_iter([Source::new("a", text)]))
            .ok()
    };
    fuzz_texts(
        sol,
        "a.xml",
        &Vec::from_iter(programs("sol26").iter().filter_map(as_xml)),
    );
}

/// The checksum is mended, or the rest of the loader would see nothing.
#[test]
fn compiled_bio() {
    let bio = language("bio");
    let built = |text: &String| {
        (bio.compiler().unwrap().build)(
            &Sources::from_iter([Source::new("a", text)]),
            text.len().is_multiple_of(2),
        )
        .unwrap()
        .file
    };
    let files = Vec::from_iter(programs("bio").iter().map(built));
    let corpus = Vec::from_iter(
        files
            .iter()
            .map(|file| pieces(file.lines().nth(1).unwrap())),
    );
    let sealed = |json: String| {
        format!(
            "CBIO 1 {:08x}\n{json}",
            crc32fast::hash(json.trim_end().as_bytes())
        )
    };
    fuzz(
        |random| sealed(mutated(&corpus, random)),
        |file| read_program(bio, "a.cbio", file),
    );
}

/// Likewise.
#[test]
fn images() {
    const HEADER: usize = 24;
    let fixtures: [&[u8]; 2] = [
        include_bytes!("fixtures/world-1.mplusimg"),
        include_bytes!("fixtures/world-1.marvinimg"),
    ];
    let damaged = |random: &mut Rng| {
        let mut image = fixtures[random.usize(..2)].to_vec();
        for _ in 0..1 + random.usize(..3) {
            let (at, from) = (
                random.usize(HEADER..image.len()),
                random.usize(HEADER..image.len()),
            );
            image[at] = [
                random.u8(..12),
                random.u8(..),
                image[from],
                image[at].wrapping_add(1),
            ][random.usize(..4)];
        }
        let checksum = crc32fast::hash(&image[HEADER..]);
        image[HEADER - 4..HEADER].copy_from_slice(&checksum.to_le_bytes());
        image
    };
    let look_around = |machine: Machine| {
        let objects = machine.objects();
        objects
            .slots(objects.globals())
            .iter()
            .filter_map(|&slot| objects.read(objects.globals(), slot))
            .for_each(|value| drop(machine.describe(value, 200)));
        run_a_while(machine);
    };
    fuzz(damaged, |image| {
        Language::open_image(image, limits())
            .map(|(_, machine)| look_around(machine))
            .is_ok()
    });
}
