//! The intermediate code, its optimiser, and the file that holds it.

use fastrand::Rng;
use solide_vm::{Limits, Outcome};

use crate::{Console, run, run_in_all_ways, sources};

fn instructions(text: &str, optimises: bool) -> String {
    let listing = solide_bio::build(&sources("test.bio", text), optimises)
        .unwrap()
        .listing;
    let lines = listing.split_once("<Functions>\n").unwrap().1.lines();
    Vec::from_iter(lines.map(|line| {
        line.split_once("] ")
            .map_or(line, |(_, instruction)| instruction)
    }))
    .join(" ")
}

#[test]
fn named_arguments_are_pushed_as_written_and_then_ordered() {
    let text = "def add(arg1, arg2)\n   RETURN({ arg1 + arg2 })\nend\n\ndef onSTART()\n   AS_LOC(sum, add(arg2=10, arg1=20))\n   PRINTLN(sum)\nend\n";
    assert_eq!(
        instructions(text, true),
        "add,arg1,arg2 push,var:arg1,2,13,1 push,var:arg2,2,20,1 pop,2 call_loc,ADD,2,18,1 pop,1 call_loc,RETURN,2,4,1  \
         onSTART push,id:sum,6,11,1 push,int:10,6,25,1 push,int:20,6,34,1 pop,2 order,2,1 call,add,6,16,1 pop,2 call_loc,ASSIGN_LOCAL,6,4,1 clear_stack \
         push,var:sum,7,12,1 pop,1 call_loc,PRINTLN,7,4,1 clear_stack push,none:,-1,-1,-1 pop,1 call_loc,RETURN,-1,-1,-1"
    );
}

#[test]
fn the_optimiser_removes_what_has_no_effect() {
    let text = "def onSTART() DN() IF(false, EXIT()) IF(true, RAND(), EXIT()) RET() PRINT() end";
    assert_eq!(
        instructions(text, true),
        "onSTART pop,0 call_loc,RAND,1,47,1 clear_stack pop,0 call_loc,RETURN,1,63,1"
    );
    assert_eq!(instructions(text, false).split(' ').count(), 32);
    let statistics = solide_bio::build(&sources("p.bio", text), true)
        .unwrap()
        .statistics;
    assert!(
        statistics.contains("Removed lines of code: 83.87% (26)")
            && statistics.contains("bool jmp sequences: 16.13% (5)"),
        "{statistics}"
    );
}

/// A random call, with errors, assignments and exits at any depth.
fn random_call(random: &mut Rng, depth: usize, is_in_loop: bool) -> String {
    let call = |random: &mut Rng| random_call(random, depth.saturating_sub(1), is_in_loop);
    let name = ["a", "b", "s.x"][random.usize(..3)];
    let condition =
        ["true", "false", "{ a < 3 }", "{ b != 1 }", "a", "IS_LOC(s)"][random.usize(..6)];
    match random.usize(if depth == 0 { 0..7 } else { 0..15 }) {
        0 => "DN()".into(),
        1 => format!("INC({name})"),
        2 => format!("PRINT({name}, \"\")"),
        3 => format!("AS_LOC({name}, {})", random.usize(..4)),
        4 => format!("DIV(1, {name})"),
        5 if is_in_loop => ["BREAK()", "CONT()"][random.usize(..2)].into(),
        5 | 6 => format!("IF({{ a == 9 }}, RET({name}))"),
        7 | 8 => format!("IF({condition}, {})", call(random)),
        9 => format!("IF({condition}, {}, {})", call(random), call(random)),
        10 => format!("CALL({}, {})", call(random), call(random)),
        11 => format!("PRINT({name}, {}, {})", call(random), call(random)),
        12 => format!("AS_LOC({name}, {}, b, {name})", call(random)),
        13 => format!("pair(second={}, first={name})", call(random)),
        _ => format!(
            "FOR(AS_LOC(i{depth}, 0), {{ i{depth} < 3 }}, {}, INC(i{depth}))",
            random_call(random, depth - 1, true)
        ),
    }
}

#[test]
fn optimising_and_leaving_out_checks_change_nothing() {
    let mut random = Rng::with_seed(6);
    let mut results = std::collections::BTreeSet::new();
    for _ in 0..300 {
        let body: String = (0..4)
            .map(|_| random_call(&mut random, 4, false) + "\n")
            .collect();
        let program = |start: &str| {
            format!(
                "def pair(first, second) RET(CR_TUP(first, second)) end def told(e) PRINT(e) end\ndef onSTART(any) ATTACH_TO_EVENT(onUNHANDLED_ERROR, told) {start}\n{body}end"
            )
        };
        let result = run_in_all_ways(&program(""));
        // After an UNPACK that may have assigned them, nothing is known of the variables.
        assert_eq!(
            run(&sources("p.bio", &program("IS_ERR(UNPACK(a, b, s, any))"))),
            result,
            "{body}"
        );
        results.insert(result);
    }
    assert!(results.len() > 200);
}

/// A file that format 1 wrote. It must run in every later version. Never renew it.
const FORMAT_1: &str = include_str!("../fixtures/format-1.cbio");

#[test]
fn a_file_of_format_1_runs() {
    assert_eq!(
        run(&sources("a.cbio", FORMAT_1)),
        "seen 1\nseen 3\n( 7, 1.5, true, none )\n[In file fixture.bio, line: 11, character: 14]: a condition must be a bool, but this is a string\n"
    );
}

#[test]
fn a_damaged_or_newer_file_is_refused_with_the_reason() {
    for (text, reason) in [
        (
            FORMAT_1.replacen("CBIO 1", "CBIO 2", 1),
            "format 2, which is newer",
        ),
        (FORMAT_1[..FORMAT_1.len() / 2].into(), "cut short"),
        (FORMAT_1.replacen("seen", "seem", 1), "checksum"),
        ("def onSTART() DN() end".into(), "solide has not made it"),
        (String::new(), "solide has not made it"),
    ] {
        let mistakes = solide_bio::load(&sources("a.cbio", &text), Limits::default())
            .err()
            .unwrap();
        assert!(mistakes[0].message.contains(reason), "{mistakes:?}");
    }
}

/// `SOLIDE_FUZZ_ROUNDS` makes the test longer.
#[test]
fn altered_code_with_a_right_checksum_is_refused_or_runs() {
    let rounds = std::env::var("SOLIDE_FUZZ_ROUNDS").map_or(1500, |rounds| rounds.parse().unwrap());
    let original: serde_json::Value =
        serde_json::from_str(FORMAT_1.lines().nth(1).unwrap()).unwrap();
    let mut random = Rng::with_seed(1);
    let mut counts = [0; 2];
    for _ in 0..rounds {
        let mut content = original.clone();
        let functions = content["program"]["functions"].as_array_mut().unwrap();
        let function = random.usize(..functions.len());
        let code = functions[function]["code"].as_array_mut().unwrap();
        for _ in 0..random.usize(..3) {
            let at = random.usize(..code.len());
            let other = random.usize(..code.len());
            code[at] = code[other].clone();
        }
        let mut json = content.to_string();
        if let Some((at, _)) = json
            .match_indices(|c: char| c.is_ascii_digit())
            .nth(random.usize(..800))
        {
            json.replace_range(at..=at, ["0", "1", "7", "99999999999"][random.usize(..4)]);
        }
        let file = format!("CBIO 1 {:08x}\n{json}", crc32fast::hash(json.as_bytes()));
        let loaded = solide_bio::load(
            &sources("a.cbio", &file),
            Limits {
                memory: 8 << 20,
                ..Limits::default()
            },
        );
        counts[usize::from(loaded.is_ok())] += 1;
        if let Ok(mut machine) = loaded {
            assert_ne!(machine.run(1000, &mut Console::default()), Outcome::Paused);
        }
    }
    assert!(
        counts.iter().all(|&count| count > rounds / 10),
        "{counts:?}"
    );
}
