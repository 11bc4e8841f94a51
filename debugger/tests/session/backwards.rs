//! Stepping back, the origins of values, and edits in the past.

use std::time::Duration;

use solide_debugger::{Breakpoint, Focus, Motion, Piece, Progress, Reason, Request, Sequel};

use solide_engine::{Source, Sources};

use crate::Debugged;

const SUMS: &str = "def twice(n)
  AS_LOC(sum, ADD(n, n))
  RET(sum)
end
def onSTART()
  AS_LOC(a, twice(1))
  PRINTLN(a)
  AS_LOC(b, twice(TO_INT(INPUT())))
  PRINTLN(b)
end";

const ACCOUNTS: &str = "class Account {
    public int share = 4;
    public int[] days = new int[3];
    public void Close() { share = 0; }
}
class P {
    static int Split(Account a, int sum) { return sum / a.share; }
    static void Main() {
        Account first = new Account(), second = new Account();
        int total = 5;
        for (int i = 0; i < 300; i++) { second.share = i; first.days[i % 2] = i; }
        first.Close();
        second.Close();
        total = Split(first, 12);
        Console.Write(total);
    }
}";

impl Debugged {
    fn back(&mut self, motion: Motion) -> Progress {
        self.0.reverse(motion);
        self.run_until_stopped()
    }

    #[track_caller]
    fn steps_back(&mut self, motion: Motion, expected: &[&str]) {
        for expression in expected {
            self.back(motion);
            assert_eq!(self.look().place.text(), *expression);
        }
    }

    /// The line, counted from 1, that a request leads to, and what it says.
    fn origin(
        &mut self,
        names: &[&str],
        request: fn(solide_debugger::Path) -> Request,
    ) -> (usize, String) {
        let words = self.ask(names, request).unwrap();
        (self.look().place.line() + 1, words)
    }

    fn value(&mut self, name: &str) -> String {
        self.look()
            .outline
            .into_iter()
            .find(|row| row.name == name)
            .unwrap()
            .value
    }
}

fn ended() -> Debugged {
    let mut program = Debugged::new("bio", SUMS);
    program.0.give_input("10".into());
    assert_eq!(program.go(Motion::Continue), Progress::Ended(None));
    assert_eq!(program.0.take_output(), "2\n20\n");
    program
}

fn failed() -> Debugged {
    let mut program = Debugged::new("minics", ACCOUNTS);
    assert!(matches!(
        program.go(Motion::Continue),
        Progress::Paused(Reason::Fault(_))
    ));
    program
}

#[test]
fn each_step_back_mirrors_its_step() {
    let mut program = ended();
    program.steps_back(
        Motion::Over,
        &[
            "PRINTLN(b)",
            "twice(TO_INT(INPUT()))",
            "TO_INT(INPUT())",
            "INPUT()",
            "PRINTLN(a)",
        ],
    );
    program.steps_back(Motion::Into, &["RET(sum)", "ADD(n, n)", "twice(1)"]);
    program.steps(Motion::Into, &["ADD(n, n)", "RET(sum)"]);
    program.steps_back(Motion::Out, &["twice(1)"]);
    assert!(
        matches!(program.back(Motion::Into), Progress::Paused(Reason::Found(words)) if words.contains("starts here"))
    );
    assert_eq!(program.look().place.text(), "twice(1)");
}

#[test]
fn a_replay_asks_for_no_input_and_repeats_no_output() {
    let mut program = ended();
    program.0.set_breakpoints(&[Breakpoint::on_line("a", 1)]);
    for (n, output_ahead, input_ahead) in [("10", 3, 0), ("1", 5, 1)] {
        assert_eq!(
            program.back(Motion::Continue),
            Progress::Paused(Reason::Breakpoint)
        );
        let timeline = program.0.timeline();
        assert_eq!(
            (
                program.value("n"),
                timeline.output_ahead,
                timeline.input_ahead,
                timeline.is_past
            ),
            (n.into(), output_ahead, input_ahead, true)
        );
    }
    program.0.set_breakpoints(&[]);
    assert_eq!(program.go(Motion::Continue), Progress::Ended(None));
    assert_eq!(
        (
            program.0.take_output(),
            program.value("b"),
            program.0.timeline().is_past
        ),
        (String::new(), "20".into(), false)
    );
}

#[test]
fn an_edit_in_the_past_asks_first_and_then_discards_the_future() {
    let mut program = ended();
    program.steps_back(
        Motion::Over,
        &[
            "PRINTLN(b)",
            "twice(TO_INT(INPUT()))",
            "TO_INT(INPUT())",
            "INPUT()",
            "PRINTLN(a)",
        ],
    );
    assert_eq!(
        (program.evaluate("twice(a)"), program.0.timeline().is_past),
        ("4".into(), true)
    );
    let (focus, path) = program.open(&["a"]);
    for request in [
        Request::Set(path, "7".into()),
        Request::Evaluate("INC(a)".into()),
        Request::Evaluate("PRINT(1)".into()),
    ] {
        program.0.request(&focus, request);
        program.run_until_stopped();
        assert_eq!(
            (program.0.take_reply().unwrap().sequel, program.value("a")),
            (Some(Sequel::Consent), "2".into())
        );
    }
    program.0.request(
        &focus,
        Request::Confirmed(Request::Evaluate("INC(a)".into()).into()),
    );
    program.run_until_stopped();
    assert!(!program.0.timeline().is_past);
    program.go(Motion::Continue);
    assert_eq!(
        program.0.take_pieces(),
        [Piece::Retracted(5), Piece::Text("3\n20\n".into())]
    );

    // The edit is a part of the history now: it is undone on the way back, and made again.
    program.back(Motion::Continue);
    program.steps(Motion::Into, &["ADD(n, n)", "RET(sum)", "PRINTLN(a)"]);
    assert_eq!(program.value("a"), "3");
    program.steps_back(Motion::Into, &["RET(sum)"]);
    assert_eq!(
        (program.go(Motion::Continue), program.0.take_output()),
        (Progress::Ended(None), String::new())
    );
}

#[test]
fn from_an_error_the_write_of_a_slot_and_of_an_element_are_found() {
    assert_eq!(failed().origin(&["a", "share"], Request::GoToWrite).0, 4);
    let mut program = failed();
    program.origin(&["a", "share"], Request::GoToWrite);
    assert_eq!(program.stack()[1..], ["P.Main"]);
    assert_eq!(program.origin(&["this", "share"], Request::GoToWrite).0, 2);

    let mut program = failed();
    assert_eq!(
        (
            program.origin(&["a", "days", "[0]"], Request::GoToWrite).0,
            program.value("i")
        ),
        (11, "298".into())
    );
    assert_eq!(
        failed().origin(&["a", "days", "[2]"], Request::GoToWrite).0,
        3
    );

    let mut program = Debugged::at_line(
        "marvin",
        "| copy |\ncopy: (| size <- [1] |) clone.\ncopy size printNl",
        3,
    );
    let (line, words) = program.origin(&["copy", "size"], Request::GoToWrite);
    assert!(
        line == 2 && words.contains("since its object was made"),
        "{line} {words}"
    );
}

#[test]
fn a_variable_has_its_value_from_an_assignment_or_from_a_call() {
    let mut program = failed();
    assert_eq!(
        program.origin(&["sum"], Request::GoToWrite),
        (14, "sum gets that value from this call".into())
    );

    // The send that is to assign the variable has no answer yet.
    let mut program = failed();
    let main = program.look().stack.iter().rev().find_map(|row| {
        if let solide_debugger::StackRow::Activation { id, .. } = row {
            Some(*id)
        } else {
            None
        }
    });
    let focus = Focus {
        activation: main,
        ..Focus::default()
    };
    let total = program
        .0
        .inspect(&focus)
        .unwrap()
        .outline
        .into_iter()
        .find(|row| row.name == "total")
        .unwrap();
    program.0.request(&focus, Request::GoToWrite(total.path));
    program.run_until_stopped();
    assert_eq!(program.look().place.line() + 1, 10);
}

#[test]
fn a_variable_that_blocks_share_is_followed_through_its_cell() {
    let text = "class Main : Object {
  counter [|
    n := 1.
    n := 2.
    b := [:by |
      r := n plus: by.
      n := r.
    ].
  ]
  run [|
    c := self counter.
    x := c value: 10.
    x := c value: 20.
  ]
}";
    let mut program = Debugged::at_line("sol26", text, 6);
    assert_eq!(
        program
            .origin(&["enclosing scopes", "n"], Request::GoToWrite)
            .0,
        4
    );
    program.0.set_breakpoints(&[Breakpoint::on_line("a", 5)]);
    program.go(Motion::Continue);
    program.go(Motion::Continue);
    assert_eq!(
        program
            .origin(&["enclosing scopes", "n"], Request::GoToWrite)
            .0,
        7
    );
}

#[test]
fn an_object_s_creation_is_found_and_a_search_in_vain_goes_nowhere() {
    let mut program = failed();
    assert_eq!(program.origin(&["a"], Request::GoToCreation).0, 9);
    assert_eq!(
        program.look().place.range.start,
        ACCOUNTS.find("new Account").unwrap()
    );

    let mut program = failed();
    let before = program.0.timeline();
    assert!(
        program
            .ask(&["globals"], Request::GoToCreation)
            .unwrap_err()
            .contains("before the history starts")
    );
    assert!(
        matches!(program.look().reason, Reason::Fault(_))
            && program.0.timeline().now == before.now
            && !program.0.timeline().is_past
    );
}

#[test]
fn the_end_by_an_error_leads_back_to_the_error() {
    let mut program = failed();
    assert!(matches!(
        program.go(Motion::Continue),
        Progress::Ended(Some(_))
    ));
    assert!(matches!(
        program.back(Motion::Over),
        Progress::Paused(Reason::Fault(_))
    ));
    assert_eq!(program.stack().len(), 2);
}

#[test]
fn a_pin_is_away_while_its_object_is_not_made() {
    let mut program = failed();
    program.ask(&["a", "days"], Request::TogglePin).unwrap();
    let label = program.value("pinned");
    program.back(Motion::Continue);
    assert!(
        program
            .look()
            .outline
            .iter()
            .all(|row| row.name != "pinned")
    );
    program.go(Motion::Continue);
    assert_eq!(program.value("pinned"), label);
}

#[test]
fn restarting_a_frame_undoes_its_effects() {
    let text = "def bump()\nAS_GLOB(n, ADD(GET_GLOB(n), 1))\nPRINT(GET_GLOB(n))\nRET()\nend\ndef onSTART() AS_GLOB(n, 0) bump() end";
    let mut program = Debugged::at_line("bio", text, 4);
    program.0.take_output();
    program.0.request(&Focus::default(), Request::RestartFrame);
    program.run_until_stopped();
    assert_eq!(
        (
            program.0.take_reply().unwrap().outcome,
            program.look().place.line()
        ),
        (Ok("restarted bump".into()), 1)
    );
    assert_eq!(program.evaluate("GET_GLOB(n)"), "0");
    program.go(Motion::Continue);
    assert_eq!(
        program.0.take_pieces(),
        [Piece::Retracted(1), Piece::Text("1".into())]
    );
}

#[test]
fn the_history_keeps_to_its_limit_and_a_way_back_can_be_cancelled() {
    let mut program = Debugged::new("minics", &ACCOUNTS.replace("300", "3000"));
    let limit = 5 * program.0.machine().size();
    program.0.limit_history(limit, Duration::ZERO);
    program.go(Motion::Continue);
    let end = program.0.timeline();
    assert!((limit / 2..=limit).contains(&end.size), "{end:?}");
    program.0.reverse(Motion::Continue);
    (0..3).for_each(|_| assert_eq!(program.0.advance(10), Progress::Busy));
    program.0.pause();
    assert!(matches!(
        program.run_until_stopped(),
        Progress::Paused(Reason::Fault(_))
    ));
    program.0.go_to(end.now / 2);
    program.run_until_stopped();
    assert!((1490..1510).contains(&program.value("i").parse().unwrap()));
}

#[test]
fn a_mended_method_runs_when_its_frame_is_restarted() {
    let mut program = failed();
    let mended = format!(
        "\n{}",
        ACCOUNTS.replace("sum / a.share", "sum / (a.share + 3)")
    );
    for request in [
        Request::Mend(Sources::from_iter([Source::new("a", mended)])),
        Request::RestartFrame,
    ] {
        program.0.request(&Focus::default(), request);
        program.run_until_stopped();
        program.0.take_reply().unwrap().outcome.unwrap();
    }
    // The line is counted in the new text, though the caller still runs the old one.
    program.0.set_breakpoints(&[Breakpoint::on_line("a", 12)]);
    assert_eq!(
        (program.go(Motion::Continue), program.0.take_output()),
        (Progress::Ended(None), "4".into())
    );
    program.back(Motion::Continue);
    assert_eq!(program.look().place.text(), "first.Close()");
}
