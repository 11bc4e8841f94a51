//! Random graphs of parents that change between sends. The caches, the lookup that the Delegation
//! pane makes afresh, and a model must agree on every send.

use std::fmt::Write as _;

use solide_debugger::{Breakpoint, Motion, Progress, Verdict};

use crate::Debugged;

const NAMES: usize = 5;

#[derive(Clone, Default)]
struct Object {
    parents: [Option<usize>; 2],
    /// What `x` answers, and whether it can be written.
    x: Option<(u32, bool)>,
}

fn holder(
    objects: &[Object],
    object: usize,
    seen: &mut Vec<usize>,
    fits: fn(&Object) -> bool,
) -> Option<usize> {
    if seen.contains(&object) {
        return None;
    }
    seen.push(object);
    let mut parents = objects[object].parents.into_iter().flatten();
    fits(&objects[object])
        .then_some(object)
        .or_else(|| parents.find_map(|parent| holder(objects, parent, seen, fits)))
}

/// A program whose second line makes every send of `x`, and what those answer.
fn program(random: &mut fastrand::Rng) -> (String, Vec<String>) {
    let mut text = String::from("| o0. o1. o2. o3. o4. ask | ask: (| x: o = (\n^o x\n) |).\n");
    let mut objects = vec![Object::default(); NAMES];
    let mut named = Vec::from_iter(0..NAMES);
    let mut answers = Vec::new();
    text += "o0: (| a*. b*. slotNotFound: m = ( ^0 ) |). o1: o0 clone. o2: o0 clone. o3: o0 clone. o4: o0 clone.\n";
    for number in 1..60 {
        let name = random.usize(..NAMES);
        let other = random.usize(..NAMES);
        let side = random.usize(..2);
        let object = named[name];
        let slot = ["a", "b"][side];
        let change = match random.u8(..10) {
            0..4 => {
                objects[object].parents[side] = Some(named[other]);
                format!("{slot}: o{other}")
            }
            4 => {
                objects[object].parents[side] = None;
                format!("{slot}: nil")
            }
            5 => {
                objects[object].x = Some((number, side == 0));
                [
                    format!("AddAssignSlot: #x value: {number}"),
                    format!("AddMethodSlot: #x value: [{number}]"),
                ][side]
                    .clone()
            }
            6 => {
                if let Some(holder) = holder(&objects, object, &mut Vec::new(), |object| {
                    object.x.is_some_and(|x| x.1)
                }) {
                    objects[holder].x = Some((number, true));
                }
                format!("x: {number}")
            }
            7 => {
                objects.push(objects[object].clone());
                named[other] = objects.len() - 1;
                format!("in: [|:o| o{other}: o clone]")
            }
            _ => objects[object]
                .x
                .take()
                .map_or("yourself", |_| "RemoveSlot: #x")
                .into(),
        };
        writeln!(text, "o{name} {change}.").unwrap();
        for name in [random.usize(..NAMES), name, name] {
            writeln!(text, "(ask x: o{name}) printNl.").unwrap();
            let holder = holder(&objects, named[name], &mut Vec::new(), |object| {
                object.x.is_some()
            });
            answers.push(
                holder
                    .and_then(|holder| objects[holder].x)
                    .map_or(0, |x| x.0)
                    .to_string(),
            );
        }
    }
    (text, answers)
}

#[test]
fn the_caches_the_pane_and_a_model_agree() {
    for seed in 0..12 {
        let (text, answers) = program(&mut fastrand::Rng::with_seed(seed));
        let mut plain = Debugged::new("marvin", &text);
        assert_eq!(plain.go(Motion::Continue), Progress::Ended(None));
        assert_eq!(
            Vec::from_iter(plain.0.take_output().lines()),
            answers,
            "{text}"
        );

        let mut watched = Debugged::new("marvin", &text);
        watched.0.set_breakpoints(&[Breakpoint::on_line("a", 1)]);
        for answer in answers {
            watched.go(Motion::Continue);
            let found = watched
                .look()
                .delegation
                .chain
                .into_iter()
                .find(|row| row.verdict == Verdict::Found);
            let shown = found.map_or("0".into(), |row| {
                row.source
                    .map_or(row.content, |block| block.text().replace(['[', ']'], ""))
            });
            assert_eq!(shown, answer, "{text}");
        }
    }
}
