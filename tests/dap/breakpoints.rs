//! Each kind of breakpoint, and the ways to name a place.

use serde_json::json;

use crate::SQUARES;
use crate::client::Client;

#[test]
fn those_set_before_the_launch_are_verified_by_it() {
    let mut client = Client::with(&[("a.cs", SQUARES), ("b.cs", "")]);
    let early = client.break_at("a.cs", json!([{"line": 5}, {"line": 99}]));
    assert_eq!(early[0]["reason"], "pending");
    client.ask("configurationDone", json!(null));
    client.ask("launch", json!({"program": "a.cs"}));
    let moved = client.event("breakpoint")["breakpoint"].take();
    assert_eq!(
        [&moved["id"], &moved["verified"], &moved["line"]],
        [&early[0]["id"], &json!(true), &json!(6)]
    );
    assert_eq!(client.event("breakpoint")["breakpoint"]["reason"], "failed");
    client.stops("breakpoint");
    assert_eq!(client.top()["line"], 6);
    assert_eq!(
        client.break_at("b.cs", json!([{"line": 1}]))[0]["verified"],
        false
    );
    client.go("continue", "breakpoint");
}

#[test]
fn conditions_counts_and_logs() {
    let mut client = Client::launched("a.cs", SQUARES);
    let set = client.break_at(
        "a.cs",
        json!([
            {"line": 6, "condition": "n == 2"},
            {"line": 11, "logMessage": "i is {i}"},
            {"line": 12, "hitCondition": "> 4"},
            {"line": 14, "condition": "nothing"},
            {"line": 9, "hitCondition": "% 2"},
            {"line": 10, "condition": "i =="},
        ]),
    );
    assert_eq!(set[4]["verified"], false);
    assert_eq!(set[5]["verified"], false);
    client.go("configurationDone", "breakpoint");
    assert_eq!(client.local("n")["value"], "2");
    client.go("continue", "breakpoint");
    assert_eq!(client.local("i")["value"], "5");
    client.go("reverseContinue", "breakpoint");
    client.go("reverseContinue", "entry");
    client.go("continue", "breakpoint");
    client.go("continue", "breakpoint");
    assert_eq!(
        client.output("console"),
        "i is 1\ni is 2\ni is 3\ni is 4\ni is 5\n"
    );
    assert_eq!(client.output("stdout"), "1\n5\n14\n30\n");
    client.go("continue", "breakpoint");
    assert!(
        client
            .output("stderr")
            .contains("the condition nothing has failed")
    );
}

#[test]
fn a_data_breakpoint_finds_the_write_of_a_zero() {
    let mut client = Client::launched("a.cs", SQUARES);
    client.go("configurationDone", "exception");
    let locals = client.scope(0);
    let p = client.local("p");
    let local = client.ask(
        "dataBreakpointInfo",
        json!({"variablesReference": locals["variablesReference"], "name": "p"}),
    );
    assert_eq!(local.get("dataId"), Some(&json!(null)));
    let sum = client.ask(
        "dataBreakpointInfo",
        json!({"variablesReference": p["variablesReference"], "name": "sum"}),
    );
    let set = client.ask("setDataBreakpoints", json!({"breakpoints": [{"dataId": sum["dataId"]}, {"dataId": "7"}, {"dataId": sum["dataId"], "accessType": "read"}]}));
    assert_eq!(
        [0, 1, 2].map(|index| set["breakpoints"][index]["verified"] == true),
        [true, false, false]
    );
    client.go("reverseContinue", "data breakpoint");
    assert_eq!(client.evaluate("watch", "p.sum"), "0");
    client.go("reverseContinue", "data breakpoint");
    assert_eq!(client.evaluate("watch", "sum"), "55");
    client.go("continue", "data breakpoint");
    client.go("continue", "exception");
    assert_eq!(
        client
            .output("stderr")
            .matches("at P.Main (a.cs:15:")
            .count(),
        1
    );
}

#[test]
fn the_filters_pass_an_error_and_hold_the_end() {
    let mut client = Client::launched("a.cs", SQUARES);
    client.ask("setExceptionBreakpoints", json!({"filters": []}));
    assert_eq!(client.finish("configurationDone"), 1);
    assert!(client.output("stderr").contains("a.cs:15"));

    let mut client = Client::launched("a.marvin", "1 printNl.\n2 printNl");
    client.ask("setExceptionBreakpoints", json!({"filters": ["end"]}));
    client.go("configurationDone", "end");
    client.go("stepBack", "step");
    assert_eq!(client.top()["line"], 2);
    client.go("continue", "end");
    assert_eq!(client.finish("continue"), 0);
    assert_eq!(client.output("stdout"), "1\n2\n");
}

#[test]
fn places_are_counted_and_spelt_as_the_client_asks() {
    let mut client = Client::uninitialized(&[("a ž.marvin", "1 printNl.\n'😀ž' size")]);
    client.ask(
        "initialize",
        json!({"linesStartAt1": false, "columnsStartAt1": false, "pathFormat": "uri"}),
    );
    client.event("initialized");
    let uri = format!("file://{}", client.path("a%20%C5%BE.marvin"));
    client.ask("launch", json!({"program": uri}));
    client.ask(
        "setBreakpoints",
        json!({"source": {"path": uri}, "breakpoints": [{"line": 1}]}),
    );
    client.go("configurationDone", "breakpoint");
    let top = client.top();
    assert_eq!(
        [&top["line"], &top["column"], &top["endColumn"]],
        [1, 6, 10]
    );
    assert_eq!(top["source"]["path"], uri);
}

#[test]
fn included_files_have_paths_and_embedded_ones_have_numbers() {
    let main = "#INCLUDE(\"lib/b.biom\")\ndef onSTART() f() end\n";
    let mut client = Client::with(&[
        ("p/a.bio", main),
        ("p/lib/b.biom", "def f()\n  PRINT(1)\nend\n"),
    ]);
    client.ask("launch", json!({"program": "p"}));
    client.break_at("p/lib/../lib/b.biom", json!([{"line": 2}]));
    client.go("configurationDone", "breakpoint");
    assert_eq!(client.top()["source"]["path"], client.path("p/lib/b.biom"));

    let mut client = Client::at_line("a.marvin", "#(1 2) inject: 0 into: [|:a. :b| a]", 1);
    client.ask(
        "stepIn",
        json!({"threadId": 1, "granularity": "instruction"}),
    );
    client.stops("step");
    let source = client.top()["source"].take();
    assert_eq!(source.get("path"), None);
    let text = client.ask(
        "source",
        json!({"sourceReference": source["sourceReference"]}),
    );
    assert!(text["content"].as_str().unwrap().contains("inject:"));
}
