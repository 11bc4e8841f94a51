//! The Profile pane and the hot lines.

use crate::harness::Ide;

const FIB: &str = "class P {
    static int Fib(int n) { if (n < 2) return n; return Fib(n - 1) + Fib(n - 2); }
    static int Add(int n) { return n + 1; }
    static void Main() {
        Add(Add(Fib(18)));
    }
}
";

fn profile(text: &str) -> Ide {
    let mut ide = Ide::open(&[("main.cs", text)], 80, 24);
    ide.wait_for("No errors.").press("Alt+F5");
    ide
}

/// The calls and the name in the table's first row.
fn first_row(ide: &Ide) -> (String, String) {
    let screen = ide.screen();
    let row = screen
        .lines()
        .skip_while(|line| !line.contains("avg own"))
        .nth(1)
        .unwrap();
    let words = Vec::from_iter(row.split_whitespace());
    (words[1].into(), words[10].into())
}

#[test]
fn the_table_sorts_and_jumps_and_an_edit_drops_the_hot_lines() {
    let mut ide = profile(FIB);
    ide.wait_for("▾own")
        .wait_for("8361")
        .wait_for("2█")
        .wait_for("reverse");
    ide.click("calls")
        .wait_for("▾calls")
        .press("r")
        .wait_for("▴calls");
    ide.click("name")
        .wait_for("▴name")
        .press("Down Up Enter")
        .wait_for("3:16  UTF-8");
    assert_eq!(first_row(&ide), ("2".into(), "P.Add".into()));
    ide.write(" ").wait_for_no("2█");
    ide.press("Alt+0 Right")
        .wait_for("▴source")
        .press("Enter")
        .wait_for("2:16  UTF-8");
    ide.press("Ctrl+R").wait_for_no("Profile");
}

#[test]
fn a_program_that_is_paused_or_stopped_has_a_profile() {
    let mut ide = profile(&FIB.replace("Add(Add(Fib(18)));", "Add(1); while (true) Fib(3);"));
    ide.wait_for("2█").press("F4").wait_for("paused");
    ide.press("Alt+0").wait_for("P.Add");
    ide.press("F5")
        .wait_for("running")
        .press("F2")
        .wait_for("Ctrl+R run");
    ide.click("P.Add").wait_for("3:16  UTF-8");
}
