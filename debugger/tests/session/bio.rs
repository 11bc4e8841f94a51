//! Observers, error values and dictionaries.

use solide_debugger::{Focus, Motion, RowKind};

use crate::Debugged;

const EVENTS: &str = r#"def saved(name) DN() end
def audit(name) DN() end
def log(name)
  PRINT(name)
end
def twice(n, by=2) RET({ n * by }) end
def onSTART()
  ATTACH_TO_EVENT(saved, audit, audit, log, saved, log)
  AS_LOC(self, 4, d, CR_DICT("a", 1, "b", 2), e, CR_ERR("outer", 7, DIV(1, 0)), p.x, 1)
  saved("notes")
  AS_LOC(later, { self + p.x })
  PRINT(later)
end
"#;

fn at(line: usize) -> Debugged {
    Debugged::at_line("bio", EVENTS, line)
}

impl Debugged {
    /// The rows right below the last row that `names` leads to.
    fn parts(&mut self, names: &[&str]) -> Vec<String> {
        let (focus, path) = self.open(names);
        let rows = self.0.inspect(&focus).unwrap().outline.into_iter();
        rows.filter(|row| row.path.parent().as_ref() == Some(&path))
            .map(|row| format!("{} {}", row.name, row.value.split(" #").next().unwrap()))
            .collect()
    }

    fn observers(&mut self, typed: Option<&str>) -> Vec<String> {
        let focus = Focus {
            selector: typed.map(String::from),
            ..Focus::default()
        };
        let shown = self.0.inspect(&focus).unwrap().delegation;
        let rows = shown.chain.iter().map(|row| {
            format!("{} {} {:?}", row.depth, row.object, row.verdict).replace(" Unvisited", "")
        });
        rows.chain(shown.notes.clone()).collect()
    }
}

#[test]
fn an_observers_frame_names_its_event() {
    assert_eq!(at(4).stack(), ["log", "observes audit", "onSTART"]);
    assert_eq!(at(2).stack(), ["audit", "observes saved", "onSTART"]);
    assert_eq!(at(1).stack(), ["saved", "onSTART"]);
}

#[test]
fn observers_are_nested_and_cycles_marked() {
    let mut program = at(1);
    assert_eq!(
        program.observers(None),
        ["0 saved", "1 audit", "2 log", "1 log"]
    );
    assert_eq!(
        program.observers(Some("log")),
        ["0 log", "nothing observes it"]
    );
    assert_eq!(program.observers(Some("lag")), ["there is no function lag"]);
    program.evaluate("ATTACH_TO_EVENT(log, audit)");
    assert_eq!(
        program.observers(Some("log")),
        ["0 log", "1 audit", "2 log Cycle"]
    );
}

#[test]
fn an_error_shows_its_cause_and_trace() {
    let mut program = at(10);
    assert_eq!(
        program.parts(&["e"])[..2],
        ["message \"outer\"", "object 7"]
    );
    assert_eq!(
        program.parts(&["e", "cause"])[1..3],
        ["object 9", "cause none"]
    );
    assert_eq!(
        program.parts(&["e", "trace"]),
        ["[0] \"[In file a, line: 9, character: 50]: onSTART\""]
    );
}

#[test]
fn a_dictionary_shows_its_entries_in_pages() {
    let mut program = at(10);
    assert_eq!(program.parts(&["d"]), ["\"a\" 1", "\"b\" 2"]);
    program
        .evaluate("REMOVE_KEY(d, \"a\") FOR(AS_LOC(i, 0), i < 120, SET(d, TO_STR(i), i), INC(i))");
    let parts = program.parts(&["d"]);
    assert_eq!(
        [&parts[0], &parts[99], &parts[100]],
        ["\"b\" 2", "\"98\" 98", "… 21 more"]
    );
}

#[test]
fn only_the_programs_variables_are_listed() {
    let names = Vec::from_iter(at(4).look().outline.into_iter().map(|row| row.name));
    assert_eq!(names, ["name", "globals"]);
    let outline = at(10).look().outline;
    assert_eq!(
        outline.iter().find(|row| row.name == "later").unwrap().kind,
        RowKind::Unassigned
    );
}

#[test]
fn expressions_need_no_braces_and_variables_can_be_set() {
    let mut program = at(11);
    assert_eq!(program.evaluate("twice(self + 1) + d[\"b\"]"), "12");
    assert_eq!(program.evaluate("twice(by=3, n={ p.x })"), "3");
    assert!(program.evaluate("thrice(1)").contains("thrice"));
    assert!(program.evaluate("later").contains("no local variable"));
    program.set(&["self"], "self * 10").unwrap();
    program.set(&["p", "x"], "2").unwrap();
    assert!(program.set(&["e", "cause"], "e").is_err());
    assert_eq!(program.evaluate("INC(self)"), "41");
    assert_eq!(program.evaluate("self"), "41");
    while program.look().place.text() != "PRINT(later)" {
        program.go(Motion::Over);
    }
    // The pause was at the addition, when the field had been read.
    assert_eq!(
        program.evaluate("CR_TUP(later, p.x)").split(" #").next(),
        Some("( 42, 2 )")
    );
}

#[test]
fn a_variable_can_be_set_to_a_type_that_the_code_never_gives_it() {
    let text = "def onSTART()\n AS_LOC(n, 1)\n INC(n)\n AS_LOC(m, { n * 2 })\n PRINT(m)\nend";
    let mut program = Debugged::at_line("bio", text, 3);
    program.set(&["n"], "1.5").unwrap();
    while program.look().place.text() != "PRINT(m)" {
        program.go(Motion::Over);
    }
    assert_eq!(program.evaluate("m"), "5.0");
}
