//! Whatever a library is sent, it answers or fails. It never panics.

use solide_engine::vm::{Host, Input, Limits, Outcome, Purpose, Subject};
use solide_engine::{Language, Source, Sources};

struct NullHost;

impl Host for NullHost {
    fn write(&mut self, _: &str) -> Result<(), String> {
        Ok(())
    }

    fn read_line(&mut self, _: usize) -> Input {
        Input::End
    }
}

/// Sends each value all that it understands. `send` writes a send, with arguments of its choice.
fn sweep(
    language: &str,
    values: &[&str],
    send: impl Fn(&str, &str, &mut dyn FnMut() -> String) -> String,
) {
    let limits = Limits {
        depth: 200,
        memory: 4 << 20,
        ..Limits::default()
    };
    let mut machine = Language::named(language)
        .unwrap()
        .load(&Sources::from_iter([Source::new("a", "")]), limits)
        .unwrap();
    assert_eq!(machine.run(u64::MAX, &mut NullHost), Outcome::Finished);
    let start = machine.snapshot();
    let mut random = fastrand::Rng::with_seed(3);
    let mut outcomes = [0; 2];
    // Answers the selectors that the value understands.
    let mut evaluate = |text: &str, budget| {
        machine.restore(start.clone());
        let subject = Subject::Frame(machine.current().unwrap());
        let evaluation = machine
            .begin_evaluation(subject, Purpose::Value, Source::new("b", text))
            .expect(text);
        outcomes[usize::from(
            machine.run_down_to(evaluation.floor(), budget, &mut NullHost) == Outcome::Paused,
        )] += 1;
        let value = machine.end_evaluation(evaluation);
        let objects = machine.objects();
        let names = objects
            .lookup_order(value, None)
            .flat_map(|place| objects.slots(place.object))
            .map(|slot| objects.name(slot.name));
        Vec::from_iter(
            names
                .filter(|name| {
                    !(name.contains(' ') || name.ends_with("class*") || *name == "parent*")
                })
                .map(String::from),
        )
    };
    for value in values {
        for selector in evaluate(value, 300) {
            // Squaring a number again and again is slow long before it fills the memory.
            let budget = if matches!(
                &*selector,
                "raisedTo:" | "**" | "printShowingDecimalPlaces:"
            ) {
                30
            } else {
                300
            };
            evaluate(
                &send(value, &selector, &mut || {
                    format!("({})", values[random.usize(..values.len())])
                }),
                budget,
            );
        }
    }
    assert!(
        outcomes[0] > 100 && outcomes[1] >= values.len(),
        "{outcomes:?}"
    );
}

#[test]
fn of_marvin() {
    let values = [
        "nil",
        "true",
        "0",
        "-3",
        "4611686018427387903",
        "1e21",
        "1 / 3",
        "0.5",
        "Float nan",
        "$ž",
        "''",
        "'až' copy",
        "#at:",
        "#(1 'b') copy",
        "[|:a| a]",
        "(| p* = [3] |) clone",
        "1 to: 3",
        "#(2 1) asOrderedCollection",
        "#(1) asSet",
        "Error new",
        "Array",
        "String",
        "Error",
        "Smalltalk",
    ];
    sweep("marvin", &values, |receiver, selector, argument| {
        let parts = selector.split_inclusive(':').map(|part| {
            if part.ends_with(char::is_alphabetic) {
                part.into()
            } else {
                format!("{part} {} ", argument())
            }
        });
        format!("({receiver}) {}", String::from_iter(parts))
    });
}

#[test]
fn of_mplus() {
    let values = [
        "Null",
        "True",
        "0",
        "2",
        "-9223372036854775808",
        "0.5",
        "-9223372036854775808i",
        "2.5i",
        "\"\"",
        "\"až\"",
        "{ break; }",
        "[]",
        "[1, 2; 3, Null]",
        "[1, 2; 2, 4]",
        "[0.5i]",
        "[| Number, \"a\" |]",
        "Object.clone()",
        "Object",
        "Number",
        "Complex",
        "String",
        "Matrix",
        "Selector",
        "Block",
        "Mutex",
        "Future",
        "Cond",
        "1.@abs",
    ];
    for count in 0..4 {
        sweep("mplus", &values, |receiver, selector, argument| {
            format!(
                "({receiver}).{selector}({})",
                Vec::from_iter((0..count).map(|_| argument())).join(", ")
            )
        });
    }
}
