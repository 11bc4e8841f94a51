//! Every built-in function, by the cases of builtins.txt.

use crate::run_in_all_ways;

const CASES: &str = include_str!("builtins.txt");

/// What the cases may use.
const SETTING: &str = r#"
def event(a) PRINT("event") end
def observer() PRINT("observer ") end
def two(a, b) RET({ a + b }) end
def three(a, b, c) DN() end
def sum(el, obj) IF(NOT(HAS_FIELD(obj, sum)), AS_LOC(obj.sum, obj.add_par)) RET(INC(obj.sum, el.val)) end
def key(el) RET(el.key) end
def value()
  AS_LOC(arr, RANGE(1, 3), tup, CR_TUP(1, "a"), dict, CR_DICT("b", 1, "a", 2), s.x, 1, s.y.z, 2, i, 5, f, 1.5)
  AS_LOC(err, DIV(1, 0))
  RET(CASE)
end
def onSTART()
  AS_LOC(result, value())
  IF(IS_ERROR(result), PRINT("error", GET_ERR_OBJ(result)), PRINT(result))
end"#;

fn cases() -> impl Iterator<Item = (&'static str, &'static str)> {
    CASES
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('@'))
        .map(|line| line.split_once(" => ").unwrap())
}

#[test]
fn each_case_has_its_result() {
    let wrong = Vec::from_iter(cases().filter_map(|(call, expected)| {
        let result = run_in_all_ways(&SETTING.replace("CASE", call)).replace('\n', "⏎");
        (result != expected).then(|| format!("{call} => {result}"))
    }));
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn each_name_has_a_case_and_each_builtin_that_can_fail_has_one_of_that() {
    let never_fail = "CREATE_TUPLE ASSIGN_LOCAL ASSIGN_GLOBAL IS_LOCAL IS_GLOBAL RETURN EXIT BREAK CONTINUE CALL DN TO_STRING ASSERTS_ON ASSERTS_OFF RAND PRINT PRINTLN GET_USER_FUNCTIONS_NAMES CREATE_STRUCT IS_ERROR";
    for (names, ..) in solide_bio::builtins() {
        let is_called = |name: &str, call: &str| {
            call.split('(')
                .any(|before| before.rsplit([' ', ',']).next() == Some(name))
        };
        for name in &names {
            assert!(cases().any(|(call, _)| is_called(name, call)), "{name}");
        }
        let has = |fails: bool| {
            cases().any(|(call, result)| {
                result.starts_with("error ") == fails
                    && names.iter().any(|name| is_called(name, call))
            })
        };
        assert!(
            has(false) && (has(true) || never_fail.split(' ').any(|name| name == names[0])),
            "{names:?}"
        );
    }
    // The 123rd is the event onUNHANDLED_ERROR.
    assert_eq!(solide_bio::builtins().count(), 122);
}

#[test]
fn the_manual_lists_them_all() {
    let manual =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/bio.md")).unwrap();
    let rows = solide_bio::builtins().map(|(names, parameters, summary)| {
        format!(
            "| `{}({parameters})` | {} | {summary} |",
            names[0],
            names[1..].concat()
        )
    });
    let missing = Vec::from_iter(rows.filter(|row| !manual.contains(row)));
    assert!(
        missing.is_empty(),
        "docs/bio.md lacks\n{}",
        missing.join("\n")
    );
}
