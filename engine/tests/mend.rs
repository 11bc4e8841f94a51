//! A stopped program takes changed methods, or refuses them and stays as it was.

#[path = "mend/samples.rs"]
mod samples;

use solide_engine::vm::{Host, Input, Limits, Machine, Outcome, Purpose, Subject, Unmended};
use solide_engine::{Language, Source, Sources};

use self::samples::{Edits, SAMPLES, Sample};

#[derive(Default)]
struct Console {
    output: String,
    image: Vec<u8>,
}

impl Host for Console {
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

/// A program of one file.
struct Run {
    name: &'static str,
    text: String,
    machine: Machine,
    console: Console,
}

impl Run {
    fn new(name: &'static str, text: &str) -> Self {
        let limits = Limits {
            stress_collector: true,
            ..Limits::default()
        };
        let machine = Language::of_path(name.as_ref())
            .unwrap()
            .load(&file(name, text), limits)
            .unwrap();
        Self {
            name,
            text: text.into(),
            machine,
            console: Console::default(),
        }
    }

    /// A run that is stopped at the `|` that each sample prints in the middle.
    fn halfway(sample: &Sample) -> Self {
        let mut run = Self::new(sample.name, sample.text);
        while !run.console.output.contains('|') {
            assert_eq!(
                run.machine.step(&mut run.console),
                Outcome::Paused,
                "{}",
                sample.name
            );
        }
        run.console.output.clear();
        run
    }

    fn mend(&mut self, edits: Edits) -> Result<Vec<String>, Unmended> {
        let text = edited(&self.text, edits);
        let mended = self.machine.mend(&file(self.name, &text))?;
        self.text = text;
        Ok(mended)
    }

    fn go(&mut self) -> Outcome {
        self.machine.run(1_000_000, &mut self.console)
    }

    /// What the program prints from here to its end.
    fn finish(&mut self) -> String {
        assert_eq!(self.go(), Outcome::Finished, "{}", self.text);
        std::mem::take(&mut self.console.output).replace('\n', "")
    }

    fn evaluate(&mut self, text: &str) -> String {
        let subject = Subject::Frame(self.machine.current().unwrap());
        let evaluation = self
            .machine
            .begin_evaluation(subject, Purpose::Value, Source::new("entry", text))
            .unwrap();
        let outcome = self
            .machine
            .run_down_to(evaluation.floor(), 100_000, &mut self.console);
        assert_eq!(outcome, Outcome::Paused, "{text}");
        let value = self.machine.end_evaluation(evaluation);
        self.machine.describe(value, 40)
    }
}

fn file(name: &str, text: &str) -> Sources {
    Sources::from_iter([Source::new(name, text)])
}

fn edited(text: &str, edits: Edits) -> String {
    edits.iter().fold(text.into(), |text: String, (old, new)| {
        assert!(text.contains(old), "{old} is not in {text}");
        text.replacen(old, new, 1)
    })
}

#[test]
fn a_running_caller_reaches_each_new_version_and_a_snapshot_keeps_its_own() {
    for sample in &SAMPLES {
        let mut run = Run::halfway(sample);
        let mut snapshots = vec![(run.machine.snapshot(), run.text.clone(), "111")];
        let clock = run.machine.clock();
        for (from, to, output) in [("1", "2", "212"), ("2", "3", "313")] {
            let [old, new] = sample.answering(from, to);
            assert_eq!(run.mend(&[(&old, &new)]).unwrap(), [sample.one.0]);
            snapshots.push((run.machine.snapshot(), run.text.clone(), output));
        }
        assert_eq!((run.machine.clock(), &*run.console.output), (clock, ""));
        assert_eq!(run.finish(), "313");
        for (snapshot, text, output) in snapshots {
            run.machine.restore(snapshot);
            assert!(run.machine.has_sources(&file(sample.name, &text)));
            assert_eq!(run.finish(), output, "{}", sample.name);
        }
    }
}

#[test]
fn new_methods_are_called_and_evaluated() {
    for sample in &SAMPLES {
        let mut run = Run::halfway(sample);
        let (edits, names, call) = sample.addition;
        assert_eq!(run.mend(edits).unwrap(), names);
        while run
            .machine
            .function(run.machine.current().unwrap())
            .signature
            .is_library
        {
            run.machine.step(&mut run.console);
        }
        assert_eq!(run.evaluate(call), "7");
        assert_eq!(run.finish(), "717", "{}", sample.name);
    }
}

#[test]
fn each_kind_of_change_takes_effect() {
    for sample in &SAMPLES {
        for (edits, output) in sample.taken {
            let mut run = Run::halfway(sample);
            assert!(!run.mend(edits).unwrap().is_empty(), "{edits:?}");
            assert_eq!(run.finish(), *output, "{edits:?}");
        }
    }
}

#[test]
fn a_program_that_has_not_started_runs_as_its_new_text_does() {
    for sample in &SAMPLES {
        for edits in sample
            .taken
            .iter()
            .map(|&(edits, _)| edits)
            .chain([sample.addition.0])
        {
            let mut run = Run::new(sample.name, sample.text);
            run.mend(edits).unwrap();
            assert_eq!(
                run.finish(),
                Run::new(sample.name, &run.text).finish(),
                "{edits:?}"
            );
        }
    }
}

/// A change can also come within the recursion, whose old frames go on with their sends to
/// `resend`.
#[test]
fn a_change_can_come_at_any_moment() {
    for sample in &SAMPLES {
        let mut run = Run::new(sample.name, sample.text);
        let [old, new] = sample.answering("1", "2");
        let sources = file(sample.name, &edited(sample.text, &[(&old, &new)]));
        let mut outputs = Vec::new();
        while !run.machine.is_finished() {
            let snapshot = run.machine.snapshot();
            let printed = run.console.output.clone();
            run.machine.mend(&sources).unwrap();
            outputs.push(run.finish());
            run.machine.restore(snapshot);
            run.console.output = printed;
            (0..5).for_each(|_| _ = run.machine.step(&mut run.console));
        }
        outputs.dedup();
        outputs.retain(|output| output != "111|111");
        assert_eq!(
            outputs,
            ["212|212", "112|212", "111|212", "111|112"],
            "{}",
            sample.name
        );
    }
}

#[test]
fn comments_move_later_calls_to_the_new_text() {
    for sample in &SAMPLES {
        let mut run = Run::halfway(sample);
        let files = run.machine.code().files().to_vec();
        assert!(run.mend(&[]).unwrap().is_empty());
        assert_eq!(run.machine.code().files(), files);
        assert!(run.mend(&[("", sample.comment)]).unwrap().is_empty());
        while run.machine.name(run.machine.current().unwrap()) != sample.one.0 {
            assert_eq!(run.machine.step(&mut run.console), Outcome::Paused);
        }
        let source = run.machine.mark(run.machine.current().unwrap()).span.source;
        assert_eq!(run.machine.code().files(), [source]);
        assert_eq!(run.machine.code().sources[source].text(), run.text);
    }
}

#[test]
fn a_refusal_says_why_and_changes_nothing() {
    for sample in &SAMPLES {
        let mut run = Run::halfway(sample);
        let [old, new] = sample.answering("1", "2");
        let size = |machine: &Machine| {
            (
                machine.code().functions().count(),
                machine.code().sources.iter().count(),
                machine.objects().size(),
            )
        };
        let before = size(&run.machine);
        for (edits, reason) in sample.refused {
            let mut edits = edits.to_vec();
            if edited(sample.text, &edits).contains(&old) {
                edits.push((&old, &new));
            }
            match run.mend(&edits) {
                Err(Unmended::NeedsRestart(why)) => assert_eq!(why, *reason),
                other => panic!("{edits:?}: {other:?}"),
            }
        }
        let faulty = file(
            sample.name,
            &edited(sample.text, &[(&old, &format!("{old} ) ]"))]),
        );
        let Err(Unmended::Mistakes(mistakes)) = run.machine.mend(&faulty) else {
            panic!("{} has a mistake", sample.name)
        };
        assert_eq!(
            mistakes,
            Language::of_path(sample.name.as_ref())
                .unwrap()
                .check(&faulty)
        );
        assert_eq!(size(&run.machine), before);
        assert_eq!(run.finish(), "111");
    }
}

#[test]
fn programs_that_are_not_in_source_are_refused() {
    let [sol, bio] = ["sol26", "bio"].map(|name| Language::named(name).unwrap());
    let xml = sol
        .course_tools()
        .unwrap()
        .to_xml(&file("a.sol", SAMPLES[0].text))
        .unwrap();
    let built = (bio.compiler().unwrap().build)(&file("a.bio", SAMPLES[4].text), true).unwrap();
    for (name, text, kind) in [
        ("a.xml", xml, "a program in XML"),
        ("a.cbio", built.file, "a compiled program"),
    ] {
        let mut run = Run::new(name, &text);
        assert!(run.mend(&[]).unwrap().is_empty());
        assert!(
            matches!(run.mend(&[("one", "two")]), Err(Unmended::NeedsRestart(why)) if why.starts_with(kind))
        );
    }
}

#[test]
fn one_file_of_several_is_mended() {
    let programs = [
        (
            "sol26",
            "class Main : Object { run [| _ := (((A new) n) asString) print. ] }",
            "class A : Object { n [| r := 1. ] }",
        ),
        (
            "marvin",
            "Transcript << a n",
            "lobby AddReadSlot: #a value: (| n = ( ^1 ) |)",
        ),
        ("mplus", "n().print();", "method(\"n\", Null) { 1 };"),
        (
            "minics",
            "class P { static void Main() { System.Console.Write(A.N()); } }",
            "class A { public static int N() { return 1; } }",
        ),
        ("bio", "def onSTART() PRINT(n()) end", "def n() RET(1) end"),
    ];
    for (language, main, other) in programs {
        let sources = |other: &str| {
            Sources::from_iter([Source::new("main", main), Source::new("other", other)])
        };
        let mut machine = Language::named(language)
            .unwrap()
            .load(&sources(other), Limits::default())
            .unwrap();
        let mut console = Console::default();
        let first = machine.code().files()[0];
        let faulty = sources(&other.replace('1', ") ]"));
        assert_eq!(
            machine
                .mend(&sources(&other.replace('1', "2")))
                .unwrap()
                .len(),
            1
        );
        assert!(
            matches!(machine.mend(&faulty), Err(Unmended::Mistakes(all)) if faulty[all[0].span.source].name() == "other")
        );
        assert_eq!(
            (machine.run(1000, &mut console), &*console.output),
            (Outcome::Finished, "2")
        );
        assert_eq!(machine.code().files()[0], first);
    }
}

#[test]
fn a_failed_send_succeeds_once_its_stub_is_filled_in() {
    // A program, the stub's title, a body, and the program with that body. Each then prints 7.
    let cases = [
        (
            "a.sol",
            "class Square : Object {\n    side [| r := 3. ] \"a note\"\n}\nclass Main : Object { run [| _ := (((Square new) at: 3 put: 4) asString) print. ] }",
            "Square»at:put:",
            "r := arg1 plus: arg2.",
            "\"a note\"\n    at:put: [:arg1 :arg2 |\n        r := arg1 plus: arg2.\n    ]\n}\n",
        ),
        (
            "a.sol",
            "class Main : Object { run [| _ := ((self n) asString) print. ] }\r\n",
            "Main»n",
            "r := 7.",
            "]\r\n  n [|\r\n    r := 7.\r\n  ]\r\n }",
        ),
        (
            "a.marvin",
            "| square |\nsquare: (|\n    side <- [3]\n|).\nTranscript << (square clone by: 2 and: 2)",
            "square»by:and:",
            "^side + arg1 + arg2",
            "[3].\n    by: arg1 and: arg2 = ( ^side + arg1 + arg2 )\n|)",
        ),
        (
            "a.marvin",
            "Transcript << ((| a = [3]. |) + 4)",
            "+",
            "^a + arg",
            "(| a = [3]. + arg = ( ^a + arg ). |)",
        ),
        (
            "a.marvin",
            "Transcript << (| |) n",
            "n",
            "^7",
            "(| n = ( ^7 ) |)",
        ),
        (
            "a.marvin",
            "Transcript << () n",
            "n",
            "^7",
            "(| n = ( ^7 ) |)",
        ),
        (
            "a.mplus",
            "Object Square := Object.clone();\nNumber Square.side := 3; // a note\nSquare s := Square.clone();\ns.grown(4, s).print();",
            "Square»grown",
            "return(arg2.side + arg1);",
            "note\n\nSquare.method(\"grown\", [| Number, \"arg1\"; Square, \"arg2\" |])\n{\n    return(arg2.side + arg1);\n};\nSquare s",
        ),
        (
            "a.mplus",
            "// a note\nn().print()",
            "n",
            "7",
            "note\nmethod(\"n\", Null)\n{\n    7\n};\n\nn()",
        ),
        (
            "a.mplus",
            "6.next().print()",
            "Number»next",
            "self + 1",
            "Number.method(\"next\", Null)\n{\n    self + 1\n};\n\n6",
        ),
    ];
    for (name, text, title, body, expected) in cases {
        let mut run = Run::new(name, text);
        assert_eq!(run.machine.method_stub(), None);
        assert!(matches!(run.go(), Outcome::Failed(_)), "{text}");
        let mut stub = run.machine.method_stub().expect(text);
        assert_eq!((&*stub.source, &*stub.title), (name, title));
        let with = |method: &str| [&text[..stub.offset], method, &text[stub.offset..]].concat();
        assert_eq!(run.mend(&[(text, &with(&stub.text))]).unwrap(), [title]);
        assert_eq!(run.machine.method_stub(), None);

        stub.text.insert_str(stub.cursor, body);
        let drafted = run.text.clone();
        let written = with(&stub.text);
        assert!(written.contains(expected), "{written}");
        assert_eq!(run.mend(&[(&drafted, &written)]).unwrap(), [title]);
        assert_eq!(
            [run.finish(), Run::new(name, &written).finish()],
            ["7", "7"]
        );
    }
}

#[test]
fn there_is_no_stub_where_no_text_could_hold_it() {
    for (name, text) in [
        ("a.sol", "class Main : Object { run [| _ := 3 area. ] }"),
        ("a.marvin", "3 area"),
        ("a.mplus", "Null.area()"),
        ("a.mplus", "1 / 0"),
    ] {
        let mut run = Run::new(name, text);
        assert!(matches!(run.go(), Outcome::Failed(_)));
        assert_eq!(run.machine.method_stub(), None, "{text}");
    }
}

#[test]
fn an_image_has_the_new_methods() {
    let marvin = (
        "lobby AddReadSlot: #kept value: copy. lobby saveImage: 'a'",
        "Transcript << (kept sum: 4)",
    );
    for (sample, (save, call)) in [
        (&SAMPLES[1], marvin),
        (&SAMPLES[2], ("saveImage(\"a\")", "copy.sum(4).print()")),
    ] {
        let mut run = Run::halfway(sample);
        run.mend(sample.addition.0).unwrap();
        run.finish();
        run.evaluate(save);
        run.machine = Language::open_image(&run.console.image, Limits::default())
            .unwrap()
            .1;
        run.finish();
        run.evaluate(call);
        assert_eq!(run.console.output, "17");
    }
}

#[test]
fn every_test_program_goes_on_alike_with_another_layout() {
    let folders =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/programs")).unwrap();
    let paths = folders.flat_map(|folder| folder.unwrap().path().read_dir().into_iter().flatten());
    let limits = Limits {
        depth: 2000,
        memory: 16 << 20,
        ..Limits::default()
    };
    let mut count = 0;
    for path in paths.map(|entry| entry.unwrap().path()) {
        let Some(language) =
            Language::of_path(&path).filter(|language| !language.stands_alone(&path))
        else {
            continue;
        };
        let text = std::fs::read_to_string(&path).unwrap();
        let Ok(mut machine) = language.load(&file("a", &text), limits) else {
            continue;
        };
        let start = machine.snapshot();
        let [mut plain, mut mended] = [(); 2].map(|()| Console::default());
        let outcome = machine.run(20_000, &mut plain);
        let half = machine.clock() / 2;
        machine.restore(start);
        for (budget, layout) in [(0, "\n"), (half, "\n\n")] {
            machine.run(budget, &mut mended);
            let names = machine.mend(&file("a", &format!("{text}{layout}")));
            assert!(
                names.as_ref().is_ok_and(Vec::is_empty),
                "{path:?}: {names:?}"
            );
        }
        let ending = machine.run(20_000 - machine.clock(), &mut mended);
        assert_eq!((ending, mended.output), (outcome, plain.output), "{path:?}");
        count += 1;
    }
    assert!(count > 50, "{count}");
}
