//! A seeded mutator for everything that the engine reads. Nothing may panic.
//!
//! Each test makes 150 inputs. `SOLIDE_FUZZ_SECONDS` makes it go on for that long instead.

mod mutator;
mod targets;

use std::panic::catch_unwind;
use std::path::Path;
use std::time::{Duration, Instant};

use fastrand::Rng;

use mutator::{damaged, mutated, pieces};
use targets::Target;

fn target_and_seeds(name: &str) -> (Target, Vec<Vec<u8>>) {
    let target = Target::named(name).unwrap();
    let seeds = (target.seeds)(&Path::new(env!("CARGO_MANIFEST_DIR")).join(".."));
    (target, seeds)
}

fn fuzz(target: &Target, make: impl Fn(&mut Rng) -> Vec<u8>) {
    let time = std::env::var("SOLIDE_FUZZ_SECONDS")
        .ok()
        .map(|seconds| Duration::from_secs(seconds.parse().unwrap()));
    let started = Instant::now();
    let mut verdicts = [0; 2];
    let mut failures = Vec::new();
    for seed in (0..).take_while(|&seed| time.map_or(seed < 150, |time| started.elapsed() < time)) {
        let input = make(&mut Rng::with_seed(seed));
        match catch_unwind(|| (target.read)(&input)) {
            Ok(is_accepted) => verdicts[usize::from(is_accepted)] += 1,
            Err(_) if failures.len() < 20 => {
                failures.push(format!("seed {seed}: {}", input.escape_ascii()))
            }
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

fn fuzz_texts(name: &str) {
    let (target, seeds) = target_and_seeds(name);
    let corpus = Vec::from_iter(
        seeds
            .iter()
            .map(|text| pieces(str::from_utf8(text).unwrap())),
    );
    fuzz(&target, |random| mutated(&corpus, random).into_bytes());
}

#[test]
fn sol() {
    fuzz_texts("sol");
}

#[test]
fn marvin() {
    fuzz_texts("marvin");
}

#[test]
fn mplus() {
    fuzz_texts("mplus");
}

#[test]
fn minics() {
    fuzz_texts("minics");
}

#[test]
fn bio() {
    fuzz_texts("bio");
}

#[test]
fn xml() {
    fuzz_texts("xml");
}

#[test]
fn cbio() {
    fuzz_texts("cbio");
}

#[test]
fn image() {
    let (target, seeds) = target_and_seeds("image");
    fuzz(&target, |random| damaged(&seeds, random));
}
