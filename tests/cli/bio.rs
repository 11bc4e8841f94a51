//! Includes, compiled files and suites.

use std::fs;
use std::path::Path;

use crate::{Folder, sol};

const PLANE: &str = "def vector(x=0.0, y=0.0) RET(CR_STRUCT(x, x, y, y)) end
def plus(a, b) RET(vector({ a.x + b.x }, y={ a.y + b.y })) end
";

const SUM: &str = r#"#INCLUDE("plane.biom")
def complain(error) PRINTLN(GET_ERR_OBJ(error)) end
def onSTART(args)
  ATTACH_TO_EVENT(onUNHANDLED_ERROR, complain)
  AS_LOC(count, SIZE(args), total, vector())
  IF({ count % 2 == 0 }, CALL(PRINTLN({ args[0] + " takes pairs" }), EXIT()))
  FOR(AS_LOC(at, 1), { at < count }, CALL(
    AS_LOC_RET_IF_ERR(x, TO_FLOAT({ args[at] }), y, TO_FLOAT({ args[at + 1] })),
    AS_LOC(total, plus(total, vector(x, y)))
  ), INC(at, 2))
  PRINTLN(ADD("Vector sum: ", TO_STR(total)))
end
"#;

fn vectors() -> Folder {
    Folder::with(&[("sum.bio", SUM), ("plane.biom", PLANE)])
}

fn start(calls: &str) -> String {
    format!("def onSTART()\n  {calls}\nend\n")
}

#[test]
fn a_program_of_two_files_sums_vectors() {
    let folder = vectors();
    folder.solide("build sum.bio").prints("");
    for path in ["sum.bio", ".", "a.cbio"] {
        folder
            .solide(&format!("run {path} -- 1.5 2.5 4 6.75 0.45 -2.4"))
            .prints("Vector sum: <x: 5.95, y: 6.85>\n");
        folder
            .solide(&format!("run {path} -- 1 one"))
            .prints("15\n");
    }
    folder
        .solide("run a.cbio -- 1")
        .prints("a.cbio takes pairs\n");
    folder.solide("check plane.biom").prints("");
    folder
        .solide("run plane.biom -- 1 2 3 4")
        .prints(&folder.solide("run . -- 1 2 3 4").output);
    fs::write(folder.0.path().join("spare.biom"), "").unwrap();
    folder.solide("run spare.biom").fails(1, &["onSTART"]);
}

#[test]
fn each_file_is_included_once_by_whatever_path() {
    let folder = Folder::with(&[]);
    let root = folder.0.path();
    let main = format!(
        "#INCLUDE(\"lib/a.biom\") #INCLUDE(\"{}/link.biom\")\n{}",
        root.display(),
        start("PRINT(a(), b())")
    );
    fs::create_dir(root.join("lib")).unwrap();
    for (name, text) in [
        ("main.bio", &*main),
        ("lib/a.biom", "#INCLUDE(\"./b.biom\") def a() RET(1) end"),
        (
            "lib/b.biom",
            "#INCLUDE(\"a.biom\") #INCLUDE(\"../main.bio\") def b() RET(2) end",
        ),
    ] {
        fs::write(root.join(name), text).unwrap();
    }
    std::os::unix::fs::symlink("lib/a.biom", root.join("link.biom")).unwrap();
    folder.solide("run main.bio").prints("1 2");
    fs::write(root.join("lib/b.biom"), "def b() c() end").unwrap();
    folder.solide("check main.bio").fails(
        1,
        &[
            "[lib/b.biom:1:9]",
            "from lib/a.biom:1, which is included from main.bio:1",
        ],
    );
}

#[test]
fn what_cannot_be_included_is_a_mistake_of_its_directive() {
    let main = ["gone.biom", ".", "binary.biom", "huge.biom"]
        .map(|path| format!("#INCLUDE(\"{path}\")\n"))
        .concat()
        + &start("DN()");
    let folder = Folder::with(&[("main.bio", &main), ("binary.biom", "\0")]);
    let huge = fs::File::create(folder.0.path().join("huge.biom")).unwrap();
    huge.set_len((32 << 20) + 1).unwrap();
    folder.solide("run ./main.bio").fails(
        1,
        &[
            "gone.biom cannot be included: no such file",
            "not an ordinary file",
            "binary file",
            "32 MiB",
        ],
    );
}

#[test]
fn a_clash_with_the_standard_library_is_shown_in_the_program() {
    let own = start("DN()");
    let directive = "#INCLUDE(\"<stdlib/test.biom>\")\n";
    for (text, place) in [
        (format!("{directive}{own}"), "a.bio:2:5"),
        (format!("{own}{directive}"), "a.bio:1:5"),
    ] {
        Folder::with(&[("a.bio", &text)])
            .solide("check a.bio")
            .fails(
                1,
                &["onSTART is defined twice", place, "<stdlib/test.biom>:"],
            );
    }
}

#[test]
fn build_lists_counts_and_can_leave_the_code_as_it_is() {
    let folder = Folder::with(&[
        ("a.bio", &start("IF(false, PRINT(\"never\"))")),
        ("loop.bio", &start("FOR(DN(), true, DN())")),
    ]);
    let output = |flags| {
        let done = folder.solide(&format!("build a.bio {flags}"));
        assert_eq!(done.status, 0, "{}", done.errors);
        done.output
    };
    assert!(output("-d -c").contains("never") && !output("-d").contains("never"));
    assert_ne!(output("-s"), output("-s -c"));
    assert_eq!(output("-ds"), output("-d") + &output("-s"));
    folder
        .solide("build loop.bio -o loop.cbio")
        .fails(1, &["never ends"]);
    assert!(!folder.0.path().join("loop.cbio").exists());
    folder.solide("build loop.bio -c -o loop.cbio").prints("");
}

#[test]
fn build_refuses_what_it_cannot_or_must_not_write() {
    let folder = vectors();
    for source in ["sum.bio", "./plane.biom"] {
        folder
            .solide(&format!("build sum.bio -o {source}"))
            .fails(10, &["is a source"]);
    }
    assert_eq!(
        fs::read_to_string(folder.0.path().join("plane.biom")).unwrap(),
        PLANE
    );
    for output in [".", "sum.bio/a.cbio"] {
        folder
            .solide(&format!("build sum.bio -o {output}"))
            .fails(12, &["cannot write"]);
    }
    let other = Folder::with(&[("a.sol", &sol(""))]);
    other
        .solide("build a.sol")
        .fails(10, &["SOL26 is not compiled"]);
    other
        .solide("test a.sol")
        .fails(10, &["there is no test in a.sol"]);
}

#[test]
fn a_damaged_compiled_file_is_refused_in_few_words() {
    let folder = vectors();
    folder.solide("build sum.bio").prints("");
    let path = folder.0.path().join("a.cbio");
    let sound = fs::read(&path).unwrap();
    let with = |at: usize, byte| [&sound[..at], &[byte], &sound[at + 1..]].concat();
    for (bytes, reason) in [
        (sound[..100].to_vec(), "cut short"),
        (with(5, b'2'), "format 2"),
        (with(50, 0), "checksum"),
        (with(50, 0xFF), "checksum"),
        (vec![0xCA, 0xFE, 0, 0], "solide has not made it"),
        (Vec::new(), "solide has not made it"),
    ] {
        fs::write(&path, bytes).unwrap();
        let done = folder.solide("run a.cbio");
        done.fails(1, &[reason]);
        assert!(
            done.errors.len() < 300 && !done.errors.contains("UTF-8"),
            "{}",
            done.errors
        );
    }
}

#[test]
fn a_suite_names_its_failures() {
    let suite = "#INCLUDE(\"<stdlib/test.biom>\")\ndef test_good() bt_assert_true(true) end\ndef test_bad() bt_assert_eq(1, 2, \"so\") end\n";
    let folder = Folder::with(&[("a.biot", suite), ("a.bio", &start("PRINT(1)"))]);
    let done = folder.solide("test a.biot");
    done.fails(1, &[]);
    assert_eq!(
        done.output,
        "FAILED  a.biot: it ended with status 1, not 0\n    @ 1 of 2 tests failed\n      test_good\n      test_bad\n      [In file a.biot, line: 3, character: 16]: bt_assert_eq failed. Expected 2 got 1: \"so\"\n\n      SUMMARY\n      -----\n      These tests failed, with so many errors:\n      test_bad: 1\n\n1 test: 0 passed, 1 failed\n"
    );
    folder
        .solide("test a.bio")
        .fails(10, &["there is no test in a.bio"]);
}

#[test]
fn a_trace_says_which_event_has_called_an_observer() {
    let text = format!(
        "def saved() DN() end\ndef audit() DIV(1, 0) end\n{}",
        start("ATTACH_TO_EVENT(saved, audit) saved()")
    );
    Folder::with(&[("a.bio", &text)]).solide("run a.bio").fails(
        1,
        &["at audit (a.bio:2:13)\n     which observes saved\n  at onSTART"],
    );
}

#[test]
fn the_example_runs_and_its_suite_passes() {
    let folder = Folder::with(&[]);
    std::os::unix::fs::symlink(
        Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/warehouse"),
        folder.0.path().join("warehouse"),
    )
    .unwrap();
    folder.solide("run warehouse").prints("order: 4 × bolt\norder: 2 × hinge\n  hinge is running low\norder: 9 × bolt\n  refused: too few of bolt\norder: 1 × nail\n  refused: we have no nail\nbolt: <count: 6, minimum: 2>\nhinge: <count: 11, minimum: 3>\nreorders: 1\n");
    folder
        .solide("test warehouse")
        .prints("ok      stock.biot\n\n1 test: 1 passed, 0 failed\n");
    folder.solide("run warehouse/stock.biot").prints("test_taking_lowers_the_count\ntest_too_many_is_an_error\n\nSUMMARY\n-----\nAll tests passed: 2\n");
}
