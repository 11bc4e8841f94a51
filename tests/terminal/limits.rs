//! Sources at and past the limits, in the editor.

#[path = "../limits/samples.rs"]
#[expect(dead_code, reason = "the rest is for running")]
mod samples;

use samples::SAMPLES;

use crate::harness::Ide;

#[test]
fn nesting_is_checked_and_can_be_edited_on_both_sides_of_its_limit() {
    for sample in &SAMPLES {
        for (levels, verdict) in [(1000, "No errors."), (1001, "1000"), (20_000, "1000")] {
            let mut ide = Ide::open(&[(sample.file, &sample.nested(levels))], 120, 24);
            ide.wait_for(verdict).write("QZ").wait_for("QZ");
        }
    }
}

#[test]
fn a_file_past_the_limit_of_size_is_not_opened() {
    let mut ide = Ide::open(&[("main.bio", &" ".repeat((32 << 20) + 1))], 120, 24);
    ide.wait_for("32 MiB");
}
