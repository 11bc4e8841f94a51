//! The profiler's counts, on programs whose calls can be counted by hand.

use solide_debugger::Profile;

use super::*;

/// `fib(n)` makes `2 fib(n + 1) - 1` calls, each but the first after a subtraction.
const SOL: &str = "class Main : Object {
  fib: [ :n |
    r := (n greaterThan: 1)
      ifTrue: [| r := (self fib: (n minus: 1)) plus: (self fib: (n minus: 2)). ]
      ifFalse: [| r := n. ].
  ]
  run [|
    b := [ :i | r := self fib: 10. ].
    _ := 3 timesRepeat: b.
    _ := 1 divBy: 0.
  ]
}";

fn profiled(language: &str, text: &str) -> Debugged {
    let sources = Sources::from_iter([Source::new("a", text)]);
    let language = Language::named(language).unwrap();
    let mut machine = language.load(&sources, Limits::default()).unwrap();
    Profile::start(&mut machine);
    Debugged(Session::new(machine))
}

/// Holds a profile to these counts, which are summed over the rows of a name.
#[track_caller]
fn check(debugged: &Debugged, expected: &[(&str, u64)]) -> Profile {
    let profile = debugged.0.profile().unwrap();
    let all = Vec::from_iter(profile.rows.iter().map(|row| (&*row.name, row.calls)));
    for &(name, calls) in expected {
        let found: u64 = all
            .iter()
            .filter(|row| row.0 == name)
            .map(|row| row.1)
            .sum();
        assert_eq!(found, calls, "{name} in {all:?}");
    }
    for row in &profile.rows {
        assert!(
            row.own <= row.total && row.total <= profile.time,
            "{}",
            row.name
        );
    }
    profile
}

#[track_caller]
fn check_run(language: &str, text: &str, expected: &[(&str, u64)]) -> Profile {
    let mut debugged = profiled(language, text);
    assert_eq!(debugged.go(Motion::Continue), Progress::Ended(None));
    check(&debugged, expected)
}

#[test]
fn sol_counts_alike_through_a_pause_an_evaluation_and_a_retried_fault() {
    let mut debugged = profiled("sol26", SOL);
    debugged.0.set_breakpoints(&[Breakpoint::on_line("a", 4)]);
    debugged.go(Motion::Continue);
    check(&debugged, &[("Main»fib:", 10), ("Integer»minus:", 9)]);
    debugged.0.set_breakpoints(&[]);
    debugged
        .0
        .request(&Focus::default(), Request::Evaluate("self fib: 5".into()));
    debugged.run_until_stopped();
    assert_eq!(debugged.0.take_reply().unwrap().outcome, Ok("5".into()));
    debugged.go(Motion::Over);
    assert!(matches!(
        debugged.go(Motion::Continue),
        Progress::Paused(Reason::Fault(_))
    ));
    assert!(matches!(
        debugged.go(Motion::Continue),
        Progress::Ended(Some(_))
    ));
    let counts = [
        ("Main»run", 1),
        ("[] in Main»run", 3),
        ("Main»fib:", 3 * 177),
        ("Integer»minus:", 3 * 176),
        ("Integer»divBy:", 1),
    ];
    let profile = check(&debugged, &counts);
    let run = profile
        .rows
        .iter()
        .find(|row| row.name == "Main»run")
        .unwrap();
    assert_eq!(run.total, profile.time);
    let mut lines = Vec::from_iter(profile.lines.iter().map(|(place, _)| place.line() + 1));
    lines.sort();
    assert!(
        [3, 4, 5, 8, 9, 10].iter().all(|line| lines.contains(line)),
        "{lines:?}"
    );
}

#[test]
fn a_read_that_waits_for_input_is_one_call() {
    let mut debugged = profiled(
        "sol25",
        "class Main : Object { run [| x := String read. ] }",
    );
    assert_eq!(debugged.go(Motion::Continue), Progress::WaitingForInput);
    assert_eq!(debugged.run_until_stopped(), Progress::WaitingForInput);
    debugged.0.give_input("a".into());
    assert_eq!(debugged.run_until_stopped(), Progress::Ended(None));
    check(&debugged, &[("Class of strings»read", 1)]);
}

#[test]
fn marvin_counts_through_non_local_returns_and_exceptions() {
    let text = "| o |
o: (| up* = [lobby].
  fib: n = ( ^n < 2 ifTrue: [n] ifFalse: [(self fib: n - 1) + (self fib: n - 2)] ).
  find = ( #(1 2 3 4) do: [|:each| each = 3 ifTrue: [^each]]. ^0 ).
  fail: n = ( ^n = 0 ifTrue: [self missing] ifFalse: [self fail: n - 1] ) |).
5 timesRepeat: [o find].
2 timesRepeat: [[o fail: 3] on: MessageNotUnderstood do: [|:e| 0]].
o fib: 10";
    let counts = [
        ("o»fib:", 177),
        ("Number»<", 177),
        ("o»find", 5),
        ("[] in o»find", 15),
        ("o»fail:", 8),
    ];
    let profile = check_run("marvin", text, &counts);
    // Frames that were left open would still have been there during the later calls.
    let total = |name| {
        profile
            .rows
            .iter()
            .find(|row| row.name == name)
            .unwrap()
            .total
    };
    assert!(total("o»find") + total("o»fail:") + total("o»fib:") <= profile.time);
}

#[test]
fn mplus_counts_across_tasks_and_up_to_an_exit() {
    let text = r#"Object a := Object.clone();
a.method("fib", [| Number, "n" |]) {
  if (n < 2) { return(n) };
  return(self.fib(n - 1) + self.fib(n - 2));
};
Object b := a.clone();
Future x := a.@fib(15);
Future y := b.@fib(16);
x.value + y.value;
exit(3);
a.fib(1);"#;
    let profile = check_run("mplus", text, &[("a»fib", 1973 + 3193), ("@fib", 2)]);
    let total = |name| {
        profile
            .rows
            .iter()
            .filter(move |row| row.name == name)
            .map(|row| row.total)
            .sum::<std::time::Duration>()
    };
    assert_eq!(total("a") + total("@fib"), profile.time);
}

#[test]
fn minics_counts_its_extern_methods_too() {
    let text = r#"class P {
    static bool Even(int n) { if (n == 0) return true; return Odd(n - 1); }
    static bool Odd(int n) { if (n == 0) return false; return Even(n - 1); }
    static int Fib(int n) { if (n < 2) return n; return Fib(n - 1) + Fib(n - 2); }
    static void Main() {
        for (int i = 0; i < 3; i++) Console.WriteLine(Fib(10) + "abc".Length);
        Even(101);
    }
}"#;
    let counts = [
        ("P.Main", 1),
        ("P.Fib", 3 * 177),
        ("P.Even", 51),
        ("P.Odd", 51),
        ("Console.WriteLine", 3),
        ("string.Length.get", 3),
    ];
    check_run("minics", text, &counts);
}

#[test]
fn bio_counts_its_built_ins_and_its_observers() {
    let text = "def fib(n)
    IF(LS(n, 2), RETURN(n))
    RETURN(ADD(fib(SUB(n, 1)), fib(SUB(n, 2))))
end
def event()
    DN()
end
def observer()
    PRINT(fib(10))
end
def onSTART()
    ATTACH_TO_EVENT(event, observer)
    event()
    event()
end";
    let counts = [
        ("onSTART", 1),
        ("event", 2),
        ("observer", 2),
        ("fib", 2 * 177),
        ("LS", 2 * 177),
        ("ADD", 2 * 88),
        ("SUB", 2 * 176),
        ("PRINT", 2),
        ("ATTACH_TO_EVENT", 1),
    ];
    check_run("bio", text, &counts);
}
