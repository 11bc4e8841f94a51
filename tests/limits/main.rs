//! The limits that all languages share, from both sides, in a process that has a cap on its memory
//! and its time. What only one language has is in tests/cli/limits.rs.

mod samples;

use std::process::{Command, Output};

use samples::{SAMPLES, Sample};

/// Runs `solide COMMAND FILE OPTIONS`.
fn solide(command: &str, sample: &Sample, text: &str, options: &[&str]) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(sample.file);
    std::fs::write(&path, text).unwrap();
    let mut capped = Command::new("sh");
    capped.args([
        "-c",
        "ulimit -v 2000000 && ulimit -t 120 && exec \"$@\"",
        "sh",
        env!("CARGO_BIN_EXE_solide"),
        command,
    ]);
    let Output {
        status,
        stdout,
        stderr,
    } = capped.arg(path).args(options).output().unwrap();
    (
        status
            .code()
            .unwrap_or_else(|| panic!("{}: {status}", sample.file)),
        String::from_utf8(stdout).unwrap(),
        String::from_utf8(stderr).unwrap(),
    )
}

#[track_caller]
fn prints(sample: &Sample, text: &str, options: &[&str], number: usize) {
    assert_eq!(
        solide("run", sample, text, options),
        (0, number.to_string(), String::new()),
        "{}",
        sample.file
    );
}

#[track_caller]
fn fails(command: &str, sample: &Sample, text: &str, options: &[&str], words: &str) {
    let (status, _, errors) = solide(command, sample, text, options);
    assert!(
        (1..100).contains(&status) && errors.contains(words) && errors.len() < 20_000,
        "{}: {status} {errors:.2000}",
        sample.file
    );
}

#[test]
fn nesting() {
    for sample in &SAMPLES {
        prints(sample, &sample.nested(1000), &[], 1);
        assert_eq!(solide("check", sample, &sample.nested(1000), &[]).0, 0);
        for (command, levels) in [("run", 1001), ("check", 1001), ("check", 100_000)] {
            fails(command, sample, &sample.nested(levels), &[], "1000");
        }
    }
}

#[test]
fn a_chain_is_no_nesting() {
    for sample in SAMPLES.iter().filter(|sample| sample.has_operators) {
        prints(
            sample,
            &sample.printing(&format!("0{}", " + 1".repeat(100_000))),
            &[],
            100_000,
        );
    }
}

#[test]
fn source_size() {
    for sample in &SAMPLES {
        let padded = |size: usize| {
            let text = sample.printing("1");
            " ".repeat(size - text.len()) + &text
        };
        prints(sample, &padded(32 << 20), &[], 1);
        for command in ["run", "check"] {
            fails(command, sample, &padded((32 << 20) + 1), &[], "32 MiB");
        }
    }
}

#[test]
fn call_depth() {
    for sample in &SAMPLES {
        // The main function has a frame, and so has the call with 0.
        let with_frames =
            |frames: usize| sample.recursion.replace("COUNT", &(frames - 2).to_string());
        prints(sample, &with_frames(2_000_000), &[], 1_999_998);
        fails(
            "run",
            sample,
            &with_frames(2_000_001),
            &[],
            "more than 2000000",
        );
    }
}

#[test]
fn heap() {
    for sample in &SAMPLES {
        let doubled = |times: usize| sample.doubling.replace("COUNT", &times.to_string());
        prints(sample, &doubled(21), &["--max-memory", "8"], 1);
        fails("run", sample, &doubled(23), &["--max-memory", "8"], "8 MiB");
    }
}
