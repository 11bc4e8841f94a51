//! The machine's invariants, held against every program.

use std::collections::VecDeque;

use solide_debugger::Profile;
use solide_engine::vm::{Host, Input, Limits, Machine, Outcome};
use solide_engine::{Source, Sources};

use crate::case::Case;

#[derive(Clone)]
pub struct Script {
    input: VecDeque<String>,
    pub output: String,
}

impl Script {
    pub fn of(case: &Case) -> Self {
        Self {
            input: case.input.iter().cloned().collect(),
            output: String::new(),
        }
    }
}

impl Host for Script {
    fn write(&mut self, text: &str) -> Result<(), String> {
        self.output += text;
        Ok(())
    }

    fn read_line(&mut self, _: usize) -> Input {
        self.input.pop_front().map_or(Input::End, Input::Line)
    }
}

/// Runs to the end by `advance`, holds the end to the case, and answers the clock.
#[track_caller]
fn finish(
    case: &Case,
    machine: &mut Machine,
    mut host: Script,
    advance: impl Fn(&mut Machine, &mut Script) -> Outcome,
) -> u64 {
    let status = loop {
        match advance(machine, &mut host) {
            Outcome::Finished => break 0,
            Outcome::Failed(fault) => break fault.status,
            _ => {}
        }
    };
    assert_eq!(
        (status, &host.output),
        (case.status(), &case.output),
        "{}",
        case.name()
    );
    machine.clock()
}

fn at_once(machine: &mut Machine, host: &mut Script) -> Outcome {
    machine.run(u64::MAX, host)
}

fn clock_at_end(case: &Case) -> u64 {
    finish(
        case,
        &mut case.load(Limits::default()),
        Script::of(case),
        at_once,
    )
}

/// Collecting after every allocation changes nothing.
pub fn collector_stress(case: &Case) {
    let limits = Limits {
        stress_collector: true,
        ..Limits::default()
    };
    finish(case, &mut case.load(limits), Script::of(case), at_once);
}

/// Stepping and small budgets end at the same tick as a plain run.
pub fn stepped(case: &Case) {
    let run = |advance: fn(&mut Machine, &mut Script) -> Outcome| {
        finish(
            case,
            &mut case.load(Limits::default()),
            Script::of(case),
            advance,
        )
    };
    let clocks = [
        run(|machine, host| machine.step(host)),
        run(|machine, host| machine.run(1, host)),
    ];
    assert_eq!(clocks, [clock_at_end(case); 2], "{}", case.name());
}

/// Profiling changes nothing, and the profile's times add up.
pub fn profiled(case: &Case) {
    let mut machine = case.load(Limits::default());
    Profile::start(&mut machine);
    let clock = finish(case, &mut machine, Script::of(case), at_once);
    assert_eq!(clock, clock_at_end(case), "{}", case.name());
    let profile = Profile::of(&machine).unwrap();
    let time = |line: String| line.rsplit(' ').next().unwrap().parse::<u128>().unwrap();
    let folded: u128 = Profile::folded_stacks(&machine).map(time).sum();
    assert_eq!(folded, profile.time.as_nanos(), "{}", case.name());
    for row in &profile.rows {
        assert!(
            row.own <= row.total && row.total <= profile.time,
            "{} in {}",
            row.name,
            case.name()
        );
    }
}

/// A run restored from a snapshot ends as the uninterrupted run does.
pub fn restored(case: &Case) {
    let end = clock_at_end(case);
    for midway in [end / 4, end / 2, end - 1] {
        let mut machine = case.load(Limits::default());
        let mut host = Script::of(case);
        while machine.clock() < midway {
            let outcome = machine.run(midway - machine.clock(), &mut host);
            assert!(
                matches!(outcome, Outcome::OutOfBudget | Outcome::Halted),
                "{}",
                case.name()
            );
        }
        let snapshot = machine.snapshot();
        assert_eq!(finish(case, &mut machine, host.clone(), at_once), end);
        machine.restore(snapshot);
        assert_eq!(machine.clock(), midway);
        assert_eq!(finish(case, &mut machine, host, at_once), end);
    }
}

/// A program does the same when it is loaded from its XML.
pub fn from_xml(case: &Case) {
    let tools = case.language.course_tools().unwrap();
    let xml = Source::new("program.xml", tools.to_xml(&case.sources()).unwrap());
    let machine = tools.load_xml(&Sources::from_iter([xml]), Limits::default());
    finish(case, &mut machine.unwrap(), Script::of(case), at_once);
}
