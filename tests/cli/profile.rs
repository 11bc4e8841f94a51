//! `run --profile` and `--profile-folded`.

use super::*;

const DEEP: &str = "class P {
    static int Ping(int n) { if (n == 0) return 0; return Pong(n - 1); }
    static int Pong(int n) { return Ping(n - 1); }
    static void Main() { Console.WriteLine(Ping(100000)); }
}";

fn calls<'a>(done: &'a Done, name: &str) -> &'a str {
    let row = done
        .errors
        .lines()
        .find(|line| line.contains(&format!("  {name}  ")));
    row.expect(&done.errors).split_whitespace().next().unwrap()
}

#[test]
fn the_table_goes_to_standard_error_and_recursion_is_folded() {
    let folder = Folder::with(&[("a;b.cs", DEEP)]);
    let done = folder.solide("run a;b.cs --profile --profile-folded out");
    assert_eq!((done.status, &*done.output), (0, "0\n"));
    assert_eq!(
        ["P.Ping", "P.Pong"].map(|name| calls(&done, name)),
        ["50001", "50000"]
    );
    let folded = fs::read_to_string(folder.0.path().join("out")).unwrap();
    let stacks = folded.lines().map(|line| line.rsplit_once(' ').unwrap());
    let recursive = stacks
        .inspect(|(_, time)| assert!(time.parse::<u64>().unwrap() > 0))
        .filter(|(stack, _)| stack.contains("Ping"))
        .map(|(stack, _)| stack.replace(r"a\u{3b}b.cs", ""));
    assert_eq!(
        Vec::from_iter(recursive),
        [
            "P.Main (:4);P.Ping (:2)",
            "P.Main (:4);P.Ping (:2);P.Pong (:3)",
            "P.Main (:4);P.Ping (:2);P.Pong (:3);P.Ping (:2)"
        ]
    );
}

#[test]
fn a_program_that_fails_has_a_profile_and_keeps_its_status() {
    let folder = Folder::with(&[("a.sol25", &sol("x := (1 plus: 1) divBy: 0."))]);
    let plain = folder.solide("run a.sol25");
    let done = folder.solide("run a.sol25 --profile");
    done.fails(53, &[&plain.errors, "avg total", "a.sol25:3\n"]);
    assert_eq!(calls(&done, "Integer»divBy:"), "1");
}

#[test]
fn folded_stacks_come_without_the_table_and_need_a_writable_file() {
    let folder = Folder::with(&[("a.sol25", &sol("x := 'hi' print."))]);
    folder
        .solide("run a.sol25 --profile-folded out")
        .prints("hi");
    let folded = fs::read_to_string(folder.0.path().join("out")).unwrap();
    assert!(
        folded.contains("Main»run (a.sol25:2);String»print "),
        "{folded}"
    );
    let done = folder.solide("run a.sol25 --profile-folded missing/out");
    done.fails(12, &["cannot write missing/out"]);
    assert_eq!(done.output, "");
}
