//! After any walk forwards and backwards, a program is as a fresh run to the same moment is.

use std::collections::HashSet;
use std::fmt::Write;
use std::time::Duration;

use solide_debugger::{Breakpoint, Focus, Motion, Progress, Reason, Request, Session};
use solide_engine::vm::{Limits, Machine, Moment, Outcome, TaskId, Value};

use crate::case::Case;
use crate::machine::Script;

/// The frames of the running task, the other tasks' places, and all objects that those and the globals lead to.
fn picture(machine: &Machine) -> String {
    let objects = machine.objects();
    let mut text = String::new();
    let mut pending = vec![objects.globals(), machine.result()];
    for task in machine.tasks() {
        writeln!(text, "{task} {}", machine.task_activity(task)).unwrap();
    }
    for depth in 1..=machine.depth() {
        let activation = machine.activations_in(depth).next().unwrap();
        writeln!(
            text,
            "{} {}",
            machine.name(activation),
            machine.function(activation).offset(activation.address)
        )
        .unwrap();
        pending.extend(
            machine
                .registers(depth)
                .filter(|(_, variable, _)| variable.is_some())
                .map(|(.., value)| value),
        );
    }
    let mut seen = HashSet::<Value>::new();
    while let Some(value) = pending.pop() {
        // Which symbol is the first depends on what has been evaluated.
        write!(
            text,
            "{:?} ",
            objects
                .identity(value)
                .filter(|_| objects.text(value).is_none())
        )
        .unwrap();
        if objects.identity(value).is_none() || seen.insert(value) {
            writeln!(text, "{}", machine.describe(value, 40)).unwrap();
            pending.extend(
                objects
                    .slots(value)
                    .iter()
                    .filter(|_| value.is_object())
                    .filter_map(|&slot| objects.read(value, slot)),
            );
            pending.extend(objects.elements(value).unwrap_or_default());
            pending.extend(machine.block_variables(value).map(|(_, value)| value));
        }
    }
    text
}

fn is_step(machine: &Machine) -> bool {
    machine.current().is_some_and(|here| {
        machine.mark(here).is_step && !machine.function(here).signature.is_library
    })
}

/// What a session has come to.
struct Stop {
    moment: Moment,
    picture: String,
    output: String,
    /// Where it was, if it has come by a step back into.
    came_from: Option<Moment>,
}

fn walk(case: &Case, random: &mut fastrand::Rng) -> Vec<Stop> {
    const MOTIONS: [Motion; 7] = [
        Motion::Into,
        Motion::Into,
        Motion::Over,
        Motion::Through,
        Motion::Out,
        Motion::Instruction,
        Motion::Continue,
    ];
    let mut session = Session::new(case.load(Limits::default()));
    session.set_seed(0);
    session.limit_history(4 * session.machine().size().max(1 << 20), Duration::ZERO);
    case.input
        .iter()
        .for_each(|line| session.give_input(line.clone()));
    session.end_input();
    let lines = case.text.lines().count();
    session
        .set_breakpoints(&[0; 3].map(|_| Breakpoint::on_line(&case.name(), random.usize(..lines))));
    let mut stops = Vec::new();
    let mut output = String::new();
    let budget = [200, 5000][random.usize(..2)];
    let mut progress = Progress::Paused(Reason::Start);
    for turn in 0..24 {
        let motion = MOTIONS[random.usize(..MOTIONS.len())];
        let mut came_from = None;
        match random.usize(..10) {
            _ if turn < 2 => session.resume(Motion::Continue),
            0 => session.go_to(random.u64(..=session.timeline().end)),
            1 => session.request(&Focus::default(), Request::Evaluate("\"text\"".into())),
            2..6 => session.resume(motion),
            _ => {
                let is_plain = motion == Motion::Into
                    && matches!(progress, Progress::Paused(_))
                    && session.machine().tasks().len() == 1;
                came_from = is_plain.then(|| session.machine().moment());
                session.reverse(motion);
            }
        }
        progress = std::iter::repeat_with(|| session.advance(budget))
            .find(|progress| *progress != Progress::Busy)
            .unwrap();
        output += &session.take_output();
        assert!(
            case.output.starts_with(&output),
            "{} has repeated its output",
            case.name()
        );
        if !matches!(
            progress,
            Progress::Ended(Some(_)) | Progress::Paused(Reason::Fault(_))
        ) {
            let so_far = output[..output.len() - session.timeline().output_ahead as usize].into();
            stops.push(Stop {
                moment: session.machine().moment(),
                picture: picture(session.machine()),
                output: so_far,
                came_from: came_from.filter(|_| progress == Progress::Paused(Reason::Step)),
            });
        }
    }
    stops
}

/// A walk in both directions meets only the states of a fresh run.
pub fn reversed(case: &Case) {
    checked_steps_back(case);
}

/// The walks of [`reversed`] step back often enough to test something.
///
/// Only the total counts, because a program of one statement has no step to go back to.
pub fn walks_step_back() {
    let mut steps_back = 0;
    for case in Case::all() {
        steps_back += checked_steps_back(&case);
        if steps_back > 50 {
            return;
        }
    }
    panic!("the walks have stepped back only {steps_back} times");
}

/// Walks through a program, and holds each stop to a fresh run at the same moment. Answers how many
/// steps back it has checked.
fn checked_steps_back(case: &Case) -> usize {
    let mut stops = walk(case, &mut case.random());
    let mut machine = case.load(Limits::default());
    let mut host = Script::of(case);
    let mut last_step = None;
    let mut steps_back = 0;
    let mut origins = Vec::from_iter(
        stops
            .iter()
            .filter_map(|stop| Some((stop.came_from?, stop.moment))),
    );
    let mut is_over = false;
    while !(stops.is_empty() && origins.is_empty()) {
        let now = machine.moment();
        for stop in stops.extract_if(.., |stop| stop.moment == now) {
            assert_eq!(
                (&stop.output, &stop.picture),
                (&host.output, &picture(&machine)),
                "{} at {now:?}",
                case.name()
            );
        }
        for (_, landing) in origins.extract_if(.., |(from, _)| *from == now) {
            assert_eq!(
                Some(landing),
                last_step,
                "{} back from {now:?}",
                case.name()
            );
            steps_back += 1;
        }
        if is_step(&machine) && machine.task() == TaskId::MAIN {
            last_step = Some(now);
        }
        assert!(
            !is_over || (stops.is_empty() && origins.is_empty()),
            "{} has met a moment that is not in its run",
            case.name()
        );
        is_over = !matches!(machine.step(&mut host), Outcome::Paused | Outcome::Halted);
    }
    steps_back
}
