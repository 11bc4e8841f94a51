//! Looking at values, and changing them.

use serde_json::{Value, json};

use crate::SQUARES;
use crate::client::Client;

fn shown(variables: &[Value]) -> Vec<String> {
    let text = |field: &Value| field.as_str().unwrap().to_owned();
    variables
        .iter()
        .map(|variable| text(&variable["name"]) + " " + &text(&variable["value"]))
        .collect()
}

#[test]
fn a_million_elements_come_in_pages_or_in_stretches() {
    let text = "class P { static void Main() {\n int[] a = new int[1000000];\n a[999999] = 5;\n a[0] = 1;\n System.Console.Write(a[999998]); } }";
    let mut client = Client::at_line("a.cs", text, 4);
    let array = client.local("a");
    assert_eq!(array["indexedVariables"], 1_000_000);
    let last = client.children(
        &array,
        json!({"filter": "indexed", "start": 999_998, "count": 100}),
    );
    assert_eq!(shown(&last), ["[999998] 0", "[999999] 5"]);
    assert!(
        client
            .children(
                &array,
                json!({"filter": "indexed", "start": u64::MAX, "count": u64::MAX})
            )
            .is_empty()
    );
    assert!(
        shown(&client.children(&array, json!({"filter": "named"})))
            .iter()
            .all(|row| !row.starts_with('['))
    );
    let stretches = client.children(&array, json!({"filter": "indexed"}));
    assert_eq!(stretches[999]["name"], "[999000..999999]");
    assert_eq!(
        shown(&client.children(&stretches[999], json!({})))[999],
        "[999999] 5"
    );
    assert_eq!(client.set(&array, "[999998]", "6 * 7"), "42");
    client.finish("continue");
    assert_eq!(client.output("stdout"), "42");
}

#[test]
fn grids_and_dictionaries_have_elements() {
    let text = "class P { static void Main() {\n int[,] g = new int[2, 3];\n g[1, 0] = 5;\n g[0, 0] = 1; } }";
    let mut client = Client::at_line("a.cs", text, 4);
    let grid = client.local("g");
    assert_eq!(
        shown(&client.children(&grid, json!({"start": 2, "count": 2}))),
        ["[0, 2] 0", "[1, 0] 5"]
    );
    let mut client = Client::at_line(
        "a.bio",
        "def onSTART()\n AS_LOC(d, CR_DICT(\"a\", 2, \"b\", 4))\n PRINT(d)\nend",
        3,
    );
    let dictionary = client.local("d");
    assert_eq!(
        shown(&client.children(&dictionary, json!({"start": 1}))),
        ["\"b\" 4"]
    );
}

#[test]
fn the_delegation_is_that_of_the_next_send() {
    let mut client = Client::at_line(
        "a.sol25",
        "class A : Object { f [| ] }\nclass Main : A { run [|\n _ := self f. ] }",
        3,
    );
    let scope = client.scope(2);
    assert_eq!(
        shown(&client.children(&scope, json!({})))[..4],
        [
            "selector f",
            "receiver a Main #1: not here",
            "1 class* Main: not here",
            "2 superclass* A: found a.sol25:1"
        ]
    );
}

#[test]
fn only_what_the_user_means_changes_the_past() {
    let mut client = Client::at_line("a.cs", SQUARES, 14);
    client.refuses(
        "evaluate",
        json!({"expression": "p.Add(1)", "context": "hover"}),
        "would change the program",
    );
    client.break_at("a.cs", json!([{"line": 11}]));
    client.go("reverseContinue", "breakpoint");
    client.refuses(
        "evaluate",
        json!({"expression": "p.sum = 1", "context": "watch"}),
        "would change the program",
    );
    assert_eq!(client.evaluate("repl", "p.sum"), "30");
    let p = client.ask("evaluate", json!({"expression": "p", "context": "watch"}));
    client.refuses(
        "setVariable",
        json!({"variablesReference": p["variablesReference"], "name": "sum", "value": "true"}),
        "int",
    );
    assert_eq!(client.output("console"), "");
    let p = client.local("p");
    assert_eq!(client.set(&p, "sum", "100"), "100");
    assert!(client.output("console").contains("has changed the past"));
    client.go("continue", "exception");
    client.go("reverseContinue", "breakpoint");
    client.evaluate("repl", "p.Add(1)");
    assert_eq!(
        client
            .output("console")
            .matches("has changed the past")
            .count(),
        2
    );
    client.go("continue", "exception");
    assert_eq!(client.output("stdout"), "1\n5\n14\n30\n55\n125\n126\n");
}

#[test]
fn a_watched_object_stays_open_to_changes() {
    let mut client = Client::at_line("a.cs", SQUARES, 14);
    let p = client.ask("evaluate", json!({"expression": "p", "context": "watch"}));
    client.evaluate("watch", "1 + 1");
    assert_eq!(client.set(&p, "sum", "3"), "3");
    assert_eq!(shown(&client.children(&p, json!({})))[0], "sum 3");
}
