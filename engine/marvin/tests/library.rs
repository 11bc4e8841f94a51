//! Whatever the library is sent, it answers or fails. It never panics.

use solide_syntax::{Source, Sources};
use solide_vm::{Host, Input, Limits, Outcome, Purpose, Subject};

struct Deaf;

impl Host for Deaf {
    fn write(&mut self, _: &str) -> Result<(), String> {
        Ok(())
    }

    fn read_line(&mut self, _: usize) -> Input {
        Input::End
    }
}

const VALUES: [&str; 24] = [
    "nil",
    "true",
    "0",
    "-3",
    "4611686018427387903",
    "(2 raisedTo: 70)",
    "(1 / 3)",
    "0.5",
    "Float nan",
    "$ž",
    "''",
    "'až' copy",
    "#at:",
    "#(1 'b') copy",
    "[|:a| a]",
    "(| p* = [3] |) clone",
    "(1 to: 3)",
    "#(2 1) asOrderedCollection",
    "#(1) asSet",
    "Error new",
    "Array",
    "String",
    "Error",
    "Smalltalk",
];

#[test]
fn every_selector_survives_odd_arguments() {
    let limits = Limits {
        depth: 200,
        memory: 4 << 20,
        ..Limits::default()
    };
    let program = format!(
        "| v | v: OrderedCollection new. {} v: v asArray. v",
        VALUES.map(|value| format!("v add: {value}.")).concat()
    );
    let mut machine =
        solide_marvin::load(&Sources::from_iter([Source::new("a", program)]), limits).unwrap();
    assert_eq!(machine.run(u64::MAX, &mut Deaf), Outcome::Finished);
    let (start, mut random, mut outcomes) =
        (machine.snapshot(), fastrand::Rng::with_seed(3), [0; 2]);
    for index in 0..VALUES.len() {
        let objects = machine.objects();
        let receiver = objects.elements(machine.result()).unwrap()[index];
        let slots = objects
            .lookup_order(receiver, None)
            .flat_map(|place| objects.slots(place.object));
        let selectors = Vec::from_iter(
            slots
                .map(|slot| objects.name(slot.name).to_owned())
                .filter(|name| !name.ends_with("class*")),
        );
        for selector in selectors {
            let mut argument = || format!(" (v at: {}) ", random.usize(1..=VALUES.len()));
            let message: String = selector
                .split_inclusive(':')
                .map(|part| {
                    if part.ends_with(char::is_alphabetic) {
                        part.into()
                    } else {
                        part.to_owned() + &argument()
                    }
                })
                .collect();
            let source = Source::new("b", format!("(v at: {}) {message}", index + 1));
            let evaluation = machine
                .begin_evaluation(
                    Subject::Frame(machine.current().unwrap()),
                    Purpose::Value,
                    source,
                )
                .unwrap();
            // Squaring a number again and again is slow long before it fills the memory.
            let budget = if matches!(
                &*selector,
                "raisedTo:" | "**" | "printShowingDecimalPlaces:"
            ) {
                30
            } else {
                300
            };
            outcomes[usize::from(
                machine.run_down_to(evaluation.floor(), budget, &mut Deaf) == Outcome::Paused,
            )] += 1;
            machine.restore(start.clone());
        }
    }
    assert!(outcomes.iter().all(|&count| count > 300), "{outcomes:?}");
}
