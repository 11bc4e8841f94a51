//! Images are saved and opened whole, and damaged ones are refused.

use solide_engine::vm::{Host, Input, Limits, Machine, Outcome, Purpose, Subject};
use solide_engine::{Language, Source, Sources};

#[derive(Default)]
struct Disk {
    output: String,
    image: Vec<u8>,
}

impl Host for Disk {
    fn write(&mut self, text: &str) -> Result<(), String> {
        self.output += text;
        Ok(())
    }

    fn read_line(&mut self, _: usize) -> Input {
        Input::End
    }

    fn save(&mut self, _: &str, image: &[u8]) -> Result<(), String> {
        self.image = image.into();
        Ok(())
    }
}

struct Sample {
    language: &'static str,
    program: &'static str,
    /// What the sample's program saved when format 1 was new. Never renew it.
    fixture: &'static [u8],
    save: &'static str,
    /// Entries, and what each prints or fails with.
    checks: &'static [(&'static str, &'static str)],
}

const SAMPLES: [Sample; 2] = [
    Sample {
        language: "mplus",
        program: include_str!("fixtures/world.mplus"),
        fixture: include_bytes!("fixtures/world-1.mplusimg"),
        save: "saveImage(\"again\")",
        checks: &[
            (
                "[| ring.after(4) == ring, ring.after(1) == ring |].print()",
                "[| True, False |]",
            ),
            (
                "[pair[0].value(), pair[1].value(), 4.double(), ring.minus(5, 3)].print()",
                "[42, 42, 8, 2]",
            ),
            (
                "(m * 2).print(); odd[0:4].print(); odd[5].value.print()",
                "[3.0, 4.0e300; 6.0, 8.0][| 9223372036854775807, 1+2i, \"zluť\", True, Null |]7",
            ),
            ("ring.next = 1", "next must be a Node, not the Number 1"),
            (
                "ring.after(ring)",
                "argument 1 of after must be a Number, not a Node",
            ),
        ],
    },
    Sample {
        language: "marvin",
        program: include_str!("fixtures/world.marvin"),
        fixture: include_bytes!("fixtures/world-1.marvinimg"),
        save: "saveImage: 'again'",
        checks: &[
            (
                "Transcript << leaf me name << leaf next << base tally count",
                "base!?427",
            ),
            (
                "Transcript << ((Things at: #half) + 1) << ((Things at: 'big') // 1e29) << (Things keys first == #half)",
                "(3/2)10true",
            ),
            (
                "(Things at: leaf) add: 2. Transcript print: (Things at: leaf)",
                "a SortedCollection(1 2 3)",
            ),
            (
                "[Mine signal] on: Error do: [|:e| Transcript print: e class]",
                "Mine",
            ),
        ],
    },
];

fn saved_by(language: &str, program: &str) -> Vec<u8> {
    let sources = Sources::from_iter([Source::new("world", program)]);
    let mut disk = Disk::default();
    let mut machine = Language::named(language)
        .unwrap()
        .load(&sources, Limits::default())
        .unwrap();
    let outcome = std::iter::repeat_with(|| machine.run(u64::MAX, &mut disk))
        .find(|outcome| *outcome != Outcome::OutOfBudget);
    assert_eq!(outcome, Some(Outcome::Finished));
    disk.image
}

fn open(image: &[u8], limits: Limits) -> Result<Machine, String> {
    let (_, mut machine) = Language::open_image(image, limits)?;
    assert_eq!(machine.run(100, &mut Disk::default()), Outcome::Finished);
    Ok(machine)
}

fn enter(machine: &mut Machine, entry: &str, budget: u64) -> Disk {
    let subject = Subject::Frame(machine.current().unwrap());
    let mut disk = Disk::default();
    let evaluation = machine
        .begin_evaluation(subject, Purpose::Prompt, Source::new("entry", entry))
        .unwrap();
    if let Outcome::Failed(fault) = machine.run_down_to(evaluation.floor(), budget, &mut disk) {
        disk.output += &fault.message;
    }
    machine.end_evaluation(evaluation);
    disk
}

#[test]
fn a_new_image_the_fixture_and_an_image_of_an_image_are_whole() {
    let stress = Limits {
        stress_collector: true,
        ..Limits::default()
    };
    for sample in SAMPLES {
        let again = enter(
            &mut open(sample.fixture, stress).unwrap(),
            sample.save,
            u64::MAX,
        )
        .image;
        for image in [
            &saved_by(sample.language, sample.program),
            sample.fixture,
            &again,
        ] {
            let mut machine = open(image, stress).unwrap();
            for (entry, expected) in sample.checks {
                assert_eq!(
                    enter(&mut machine, entry, u64::MAX).output,
                    *expected,
                    "{entry}"
                );
            }
        }
    }
}

#[test]
fn a_million_objects_in_one_chain_are_saved_and_opened() {
    let program = "Object Link := Object.clone(); Link Link.next := Null; Link head := Null; Number n := 0;
        while({ n < 1000000 }) { Link link := Link.clone(); link.next = head; head = link; n = n + 1; }; saveImage(\"chain\");";
    let image = saved_by("mplus", program);
    let count = "while({ !isNull(head) }) { head = head.next; n = n + 1; }; n.print();";
    assert_eq!(
        enter(
            &mut open(&image, Limits::default()).unwrap(),
            count,
            u64::MAX
        )
        .output,
        "2000000"
    );
    assert!(
        open(
            &image,
            Limits {
                memory: 4 << 20,
                ..Limits::default()
            }
        )
        .err()
        .unwrap()
        .contains("--max-memory")
    );
}

#[test]
fn a_truncated_altered_or_newer_image_is_refused() {
    let whole = SAMPLES[0].fixture;
    let changed = |at: usize| [&whole[..at], &[whole[at] + 1], &whole[at + 1..]].concat();
    for (image, reason) in [
        (whole[..5].into(), "no image"),
        (whole[..20].into(), "cut short"),
        (whole[..whole.len() - 1].into(), "1 bytes are missing"),
        (changed(100), "altered"),
        (changed(8), "format 2"),
    ] {
        let refusal = open(&image, Limits::default()).err().unwrap();
        assert!(refusal.contains(reason), "{refusal}");
    }
}

#[test]
fn damage_under_a_good_checksum_is_refused_or_harmless() {
    const HEADER: usize = 24;
    let mut random = fastrand::Rng::with_seed(4);
    let mut verdicts = [0; 2];
    let rounds = std::env::var("SOLIDE_FUZZ_ROUNDS").map_or(60, |rounds| rounds.parse().unwrap());
    for sample in (0..rounds).flat_map(|_| SAMPLES) {
        let mut image = sample.fixture.to_vec();
        image[random.usize(HEADER + sample.program.len()..sample.fixture.len())] = random.u8(..12);
        let checksum = crc32fast::hash(&image[HEADER..]);
        image[HEADER - 4..HEADER].copy_from_slice(&checksum.to_le_bytes());
        let opened = open(&image, Limits::default()).map(|mut machine| {
            for entry in sample
                .checks
                .iter()
                .map(|check| check.0)
                .chain([sample.save])
            {
                enter(&mut machine, entry, 10_000);
            }
        });
        verdicts[usize::from(opened.is_ok())] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 10), "{verdicts:?}");
}
