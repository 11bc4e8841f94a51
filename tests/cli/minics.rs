//! MiniC# at the command line.

use crate::{Done, Folder};

/// Runs a file or a folder of this repository.
fn run(path: &str) -> Done {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = Folder::with(&[]);
    std::os::unix::fs::symlink(root, folder.0.path().join("root")).unwrap();
    folder.solide(&format!("run root/{path}"))
}

#[test]
fn the_example_runs() {
    let done = run("examples/bank");
    assert_eq!((done.status, &*done.errors), (0, ""));
    assert!(
        done.output
            .contains("SavingsAccount 102 of Ada: 3,012.51\n")
    );
}

#[test]
fn a_run_time_error_has_its_position_and_its_stack() {
    for (name, stack) in [
        ("null_reference", &["Node.Main 7:17"][..]),
        ("index_out_of_range", &["Board.At 5:16", "Board.Main 10:27"]),
        ("bad_cast", &["Sum.Of 6:26", "Sum.Main 11:27"]),
        (
            "division_by_zero",
            &["Mean.Whole.get 5:30", "Mean.Main 8:27"],
        ),
        (
            "decimal_overflow",
            &["Doubling.Twice 5:9", "Doubling.Main 12:9"],
        ),
    ] {
        let done = run(&format!("tests/programs/minics/{name}.cs"));
        let frames = done.errors.lines().filter_map(|line| {
            let (method, place) = line.strip_prefix("  at ")?.split_once(' ')?;
            Some(format!(
                "{method} {}",
                place.split_once(".cs:")?.1.trim_end_matches(')')
            ))
        });
        assert_eq!(Vec::from_iter(frames), stack, "{}", done.errors);
    }
}
