//! Gives libFuzzer's inputs to the target that `SOLIDE_FUZZ_TARGET` names.

#![no_main]

#[path = "../../engine/tests/fuzz/targets.rs"]
mod targets;

use std::path::Path;
use std::sync::LazyLock;
use std::{env, fs};

use targets::Target;

static NAME: LazyLock<String> =
    LazyLock::new(|| env::var("SOLIDE_FUZZ_TARGET").expect("SOLIDE_FUZZ_TARGET is not set"));
static TARGET: LazyLock<Target> =
    LazyLock::new(|| Target::named(&NAME).expect("SOLIDE_FUZZ_TARGET names no target"));

fn write_seeds() {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let corpus = here.join("corpus").join(&*NAME);
    fs::create_dir_all(&corpus).unwrap();
    for (number, seed) in (TARGET.seeds)(&here.join("../..")).iter().enumerate() {
        fs::write(corpus.join(format!("seed-{number}")), seed).unwrap();
    }
}

libfuzzer_sys::fuzz_target!(init: write_seeds(), |input: &[u8]| {
    (TARGET.read)(input);
});
