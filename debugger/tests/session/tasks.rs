//! Programs with several tasks.

use solide_debugger::{Breakpoint, Focus, Motion, Progress, Reason, Request, StackRow};
use solide_engine::vm::{Limits, TaskId};
use solide_engine::{Language, Source, Sources};

use crate::Debugged;

const WORKERS: &str = r#"Object Worker := Object.clone();
Worker.method("count", [| Number, "to" |]) {
  Number i := 0;
  while({ i < to }) { i = i + 1; };
  i.println();
};
Future a := Worker.clone().@count(3000);
Future b := Worker.clone().@count(1500);
a.value;
"end".println();
"#;

fn in_task(task: u64) -> Focus {
    Focus {
        task: Some(TaskId(task)),
        ..Focus::default()
    }
}

fn breakpoints(lines: &[usize]) -> Vec<Breakpoint> {
    let at = |line| Breakpoint::on_line("a", line - 1);
    lines.iter().map(at).collect()
}

impl Debugged {
    /// Moves a task, and answers which task has paused, and at what.
    fn step_in(&mut self, task: u64, motion: Motion) -> (u64, String) {
        self.0.choose_task(&in_task(task));
        self.go(motion);
        let seen = self.look();
        (seen.task.0, seen.place.text().into())
    }
}

#[test]
fn tasks_are_listed_and_a_waiting_one_is_at_the_user_s_send() {
    let mut program = Debugged::at_line("mplus", WORKERS, 3);
    assert_eq!(
        program.stack(),
        [
            "main awaits 1",
            "1 (@count) running",
            "Worker»count",
            "@count",
            "2 (@count) ready"
        ]
    );
    let main = program.0.inspect(&in_task(0)).unwrap();
    assert_eq!(
        (main.place.text(), main.delegation.selector.as_deref()),
        ("a.value", Some("value"))
    );
    assert_eq!(
        program.stack_of(&in_task(0))[..3],
        ["main awaits 1", "a", "1 (@count) running"]
    );
    program
        .0
        .request(&in_task(2), Request::Evaluate("argument1".into()));
    program.run_until_stopped();
    assert_eq!(program.0.take_reply().unwrap().outcome.unwrap(), "1500");
    assert_eq!(program.evaluate("to"), "3000");
}

#[test]
fn a_step_stays_in_its_task_while_the_others_run() {
    let mut program = Debugged::at_line("mplus", WORKERS, 3);
    assert_eq!(
        program.step_in(2, Motion::Into),
        (2, "Worker.clone().@count(1500)".into())
    );
    assert_eq!(
        program.step_in(2, Motion::Into),
        (2, "Number i := 0".into())
    );
    assert_eq!(program.step_in(2, Motion::Over), (2, "while".into()));
    assert_eq!(program.step_in(2, Motion::Into), (2, "i < to".into()));
    assert_eq!(
        program.step_in(0, Motion::Over),
        (0, r#""end".println()"#.into())
    );
    assert_eq!(program.0.take_output(), "1500\n3000\n");
}

#[test]
fn another_task_s_breakpoint_ends_a_step_and_so_does_the_end_of_its_own_task() {
    let mut program = Debugged::at_line("mplus", WORKERS, 3);
    program.0.set_breakpoints(&breakpoints(&[5]));
    assert_eq!(program.step_in(0, Motion::Over), (2, "i.println()".into()));
    assert_eq!(program.look().reason, Reason::Breakpoint);
    let (task, _) = program.step_in(2, Motion::Out);
    assert_eq!((task, program.look().reason), (1, Reason::Step));
    assert_eq!(program.0.take_output(), "1500\n");
}

#[test]
fn a_deadlock_pauses_with_its_cycle_and_can_be_mended() {
    let text = r#"Mutex m := Mutex.clone(); m.lock();
        method("take", Null) { m.lock(); "taken".println(); };
        Future f := @take(); @take();
    "#;
    // A main program that waits for all tasks waits for the second one too.
    for (end, main, second) in [
        ("f.value;", "↺ main awaits 1", "2 (@take) behind 1"),
        ("", "↺ main awaits all", "↺ 2 (@take) behind 1"),
    ] {
        let mut program = Debugged::new("mplus", &format!("{text}{end}"));
        assert!(matches!(
            program.go(Motion::Continue),
            Progress::Paused(Reason::Fault(_))
        ));
        assert!(program.look().is_deadlock);
        assert_eq!(
            program.stack_of(&in_task(1)),
            [main, "↺ 1 (@take) lock of main", "take", "@take", second]
        );
        program.evaluate("m.unlock()");
        program.go(Motion::Continue);
        assert_eq!(program.0.take_output(), "taken\n");
        assert!(program.look().is_deadlock);
        assert!(matches!(
            program.go(Motion::Continue),
            Progress::Ended(Some(_))
        ));
        assert_eq!(program.evaluate("m.toString() == m.toString()"), "True");
    }
}

#[test]
fn a_failed_task_keeps_its_frames() {
    let text = r#"method("fail", [| Number, "n" |]) { n.frob() }; @fail(7).value;"#;
    let mut program = Debugged::new("mplus", text);
    program.go(Motion::Continue);
    assert_eq!(program.stack(), ["main running", "a", "1 (@fail) failed"]);
    let failed = program.0.inspect(&in_task(1)).unwrap();
    assert_eq!(failed.place.text(), "n.frob()");
    assert!(failed.delegation.is_in_vain() && !failed.is_deadlock);
    program
        .0
        .request(&in_task(1), Request::Evaluate("n * 6".into()));
    program.run_until_stopped();
    assert_eq!(program.0.take_reply().unwrap().outcome.unwrap(), "42");
}

#[test]
fn of_many_tasks_a_page_is_listed() {
    let text = "Number i := 0; while({ i < 120 }) { Lobby.@toString(); i = i + 1; };\ni.println();";
    let mut program = Debugged::at_line("mplus", text, 2);
    assert_eq!(program.stack().last().unwrap(), "71 more tasks");
    assert!(
        program
            .stack_of(&in_task(120))
            .contains(&"120 (@toString) behind 119".into())
    );
    let all = Focus {
        further_task_pages: 2,
        ..Focus::default()
    };
    assert_eq!(program.stack_of(&all).len(), 122);
}

#[test]
fn referrers_are_found_in_every_task() {
    let mut program = Debugged::at_line("mplus", WORKERS, 5);
    assert_eq!(program.look().task, TaskId(2));
    program.evaluate("3000");
    program.ask(&["3000"], Request::FindReferrers).unwrap();
    let rows = program.look().outline;
    let row = rows.iter().rfind(|row| row.name == "to").unwrap();
    assert_eq!(
        (row.activation.unwrap().0, &*row.value),
        (TaskId(1), "Worker»count of task 1")
    );
}

#[test]
fn a_breakpoint_reaches_a_method_that_is_compiled_while_running() {
    let text = "Block body := {\n  n.println();\n};\nmethod(\"show\", [| Number, \"n\" |], body);\nshow(1); show(2);";
    let mut program = Debugged::new("mplus", text);
    program.0.set_breakpoints(&breakpoints(&[2]));
    for n in ["1", "2"] {
        assert_eq!(
            program.go(Motion::Continue),
            Progress::Paused(Reason::Breakpoint)
        );
        assert_eq!(program.evaluate("n"), n);
    }
}

const RACE: &str = r#"Number total := 0;
Mutex lock := Mutex.clone();
Object Racer := Object.clone();
Racer.method("next", [| Number, "n" |]) { n + 1 };
Racer.method("race", [| String, "name"; Number, "laps" |]) {
  Number i := 0;
  while({ i < laps }) {
    total = self.next(total);
    if(i % 97 == 0) { lock.lock();
      (name + total.toString()).println(); lock.unlock(); };
    i = i + 1;
  };
};
Future a := Racer.clone().@race("a", 1300);
Racer.@race("b", 900); Racer.@race("c", 300);
Racer.race("m", 1100);
a.value;
total.println();
"#;

/// The output of the race if `resume` sets it going at every pause.
fn race(mut resume: impl FnMut(&mut Debugged, &mut fastrand::Rng) -> Motion) -> String {
    let sources = Sources::from_iter([Source::new("a", RACE)]);
    let machine = Language::named("mplus")
        .unwrap()
        .load(&sources, Limits::default());
    let mut program = Debugged(solide_debugger::Session::new(machine.unwrap()));
    let mut random = fastrand::Rng::with_seed(4);
    loop {
        let motion = resume(&mut program, &mut random);
        match program.go(motion) {
            Progress::Ended(None) => return program.0.take_output(),
            Progress::Paused(Reason::Step | Reason::Breakpoint) => {}
            other => panic!("{other:?}"),
        }
    }
}

fn any_task(program: &mut Debugged, random: &mut fastrand::Rng) -> Focus {
    let tasks = program
        .look()
        .stack
        .into_iter()
        .filter_map(|row| match row {
            StackRow::Task(task) => Some(task.id),
            _ => None,
        });
    Focus {
        task: random.choice(Vec::from_iter(tasks)),
        ..Focus::default()
    }
}

#[test]
fn nothing_that_the_debugger_does_changes_a_race() {
    use Motion::{Continue, Instruction, Into, Out, Over, Through};
    let plain = race(|_, _| Continue);
    assert!(
        !plain.ends_with("\n3600\n"),
        "no update was lost, so it is no race: {plain}"
    );
    for motions in [
        &[Into][..],
        &[Over],
        &[Through],
        &[Out, Into, Into],
        &[Instruction],
    ] {
        // Every pause is in the task whose turn it is, unless another is chosen.
        let stepped = race(|program, random| {
            if random.u8(..200) == 0 {
                let focus = any_task(program, random);
                program.0.inspect(&focus).unwrap();
            }
            random.choice(motions.iter().copied()).unwrap()
        });
        assert_eq!(stepped, plain, "{motions:?}");
    }
    let evaluated = race(|program, random| {
        program.0.set_breakpoints(&breakpoints(&[4, 10]));
        if random.u8(..20) == 0 {
            let focus = any_task(program, random);
            let texts = [
                "Number k := 0; while({ k < 1500 }) { k = k + 1; }",
                "total = 0; frob",
                "a.value; frob",
            ];
            let text = random.choice(texts).unwrap();
            program.0.request(&focus, Request::Evaluate(text.into()));
            program.run_until_stopped();
            assert_eq!(
                program.0.take_reply().unwrap().outcome.is_err(),
                text.ends_with("frob")
            );
        }
        Continue
    });
    assert_eq!(evaluated, plain);
}

#[test]
fn a_breakpoint_is_met_once_for_each_pass_however_the_turns_fall() {
    let mut pauses = 0;
    race(|program, _| {
        program.0.set_breakpoints(&breakpoints(&[4]));
        pauses += usize::from(program.0.inspect(&Focus::default()).unwrap().name == "Racer»next");
        Motion::Continue
    });
    assert_eq!(pauses, 3600);
}
