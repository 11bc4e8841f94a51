//! What recording costs, and how soon a step back answers after 100 million sends.

use std::time::{Duration, Instant};

use solide_debugger::{Breakpoint, Focus, Motion, Progress, Session, Trigger};
use solide_engine::vm::{Host, Input, Limits, Machine, Outcome};
use solide_engine::{Language, Source, Sources};

/// A program that keeps LIVE objects, and each of its 20 million turns has five sends.
const PROGRAM: &str = "class Node : Object {
  add: [:n | r := self total: ((self total) plus: n). ]
  unused [| r := 1 plus: 1. ]
}
class Main : Object {
  run [|
    kept := nil.
    _ := LIVE timesRepeat: [:i | kept := (Node new) next: kept. ].
    node := (Node new) total: 0.
    _ := 20000000 timesRepeat: [:i |
      _ := node add: i.
      _ := Node new.
    ].
    _ := node total.
  ]
}";

struct NullHost;

impl Host for NullHost {
    fn write(&mut self, _: &str) -> Result<(), String> {
        Ok(())
    }

    fn read_line(&mut self, _: usize) -> Input {
        Input::End
    }
}

fn load(live: usize) -> Machine {
    let sources =
        Sources::from_iter([Source::new("a", PROGRAM.replace("LIVE", &live.to_string()))]);
    Language::named("sol26")
        .expect("it is built in")
        .load(&sources, Limits::default())
        .expect("it is well formed")
}

/// Runs until the program stops, in the slices that the IDE uses.
fn run_until_stopped(session: &mut Session) {
    while session.advance(1 << 14) == Progress::Busy {}
}

fn timed(work: impl FnOnce()) -> Duration {
    let started = Instant::now();
    work();
    started.elapsed()
}

fn main() {
    println!(
        "| live objects | plain | recorded | ratio | history | first step back | slowest of the next 30 |\n|---|---|---|---|---|---|---|"
    );
    for live in [0, 10_000, 1_000_000] {
        let mut plain = Duration::MAX;
        let mut recorded = Duration::MAX;
        let mut last = None;
        for _ in 0..7 {
            let mut machine = load(live);
            plain = plain.min(timed(|| {
                while machine.run(1 << 18, &mut NullHost) == Outcome::OutOfBudget {}
            }));
            let session = last.insert(Session::new(load(live)));
            session.set_breakpoints(&[
                Breakpoint::on_line("a", 2),
                Trigger::Selector("unused".into()).into(),
            ]);
            session.resume(Motion::Continue);
            recorded = recorded.min(timed(|| run_until_stopped(session)));
        }
        let mut session = last.expect("it has run");
        let history = session.timeline().size as f64 / f64::from(1 << 20);
        let mut step_back = || {
            timed(|| {
                session.reverse(Motion::Into);
                run_until_stopped(&mut session);
                session.inspect(&Focus::default()).expect("it is paused");
            })
        };
        let first = step_back();
        let slowest = (0..30).map(|_| step_back()).max().unwrap_or_default();
        println!(
            "| {live} | {plain:.0?} | {recorded:.0?} | {:.2} | {history:.1} MiB | {first:.1?} | {slowest:.1?} |",
            recorded.div_duration_f64(plain)
        );
    }
}
