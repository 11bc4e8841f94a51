//! Launching, stepping, pausing and ending.

use serde_json::json;

use crate::SQUARES;
use crate::client::Client;

const ECHO: &str = r#"using System;
class P { static int Main(string[] args) {
  Console.Write(args[0] + Console.ReadLine() + (Console.ReadLine() == null));
  return 7;
} }"#;

#[test]
fn input_is_a_file_or_a_text_or_at_its_end() {
    for (input, output) in [
        (json!("in.txt"), "<filedTrue"),
        (json!("typed"), "<typedTrue"),
        (json!(null), "<True"),
    ] {
        let mut client = Client::with(&[("p/a.txt", ECHO), ("p/in.txt", "filed\r\n")]);
        client.ask("launch", json!({"program": "a.txt", "lang": "minics", "cwd": "p", "args": ["<"], "input": input}));
        assert_eq!(client.finish("configurationDone"), 7);
        assert_eq!(client.output("stdout"), output);
        assert_eq!(
            client.output("console").contains("no file typed"),
            input == "typed"
        );
    }
}

#[test]
fn a_launch_that_fails_says_why_and_can_be_tried_again() {
    let mut client = Client::with(&[
        ("bad.cs", "class P {\n  static void Main() { x = 1; }\n}"),
        ("a.cs", SQUARES),
    ]);
    client.refuses("launch", json!({"program": "bad.cs"}), "bad.cs:2:24: ");
    client.refuses("launch", json!({"program": "none.cs"}), "cannot read");
    client.refuses(
        "launch",
        json!({"program": "a.cs", "lang": "cobol"}),
        "no language cobol",
    );
    client.refuses(
        "launch",
        json!({"program": "a.cs", "cwd": "none"}),
        "is no folder",
    );
    client.ask(
        "launch",
        json!({"program": "a.cs", "noDebug": true, "stopOnEntry": true}),
    );
    assert_eq!(
        client.break_at("a.cs", json!([{"line": 6}]))[0]["verified"],
        false
    );
    assert_eq!(client.finish("configurationDone"), 1);
    assert_eq!(client.output("stdout"), "1\n5\n14\n30\n55\n");
    assert!(client.output("stderr").contains("CS0103"));
    client.refuses("next", json!({"threadId": 1}), "has ended");
}

#[test]
fn a_step_is_a_send_unless_a_line_is_asked_for() {
    let mut client = Client::at_line("a.marvin", "(1 + 2 + 3) printNl.\n4 printNl", 1);
    client.go("next", "step");
    assert_eq!(client.top()["column"], 8);
    for (command, line) in [("next", 2), ("stepBack", 1)] {
        client.ask(command, json!({"threadId": 1, "granularity": "line"}));
        client.stops("step");
        assert_eq!(client.top()["line"], line);
    }
}

#[test]
fn an_endless_program_that_prints_is_paused_and_ended() {
    let mut client = Client::launched("a.marvin", "['again' displayNl] repeat");
    client.ask("configurationDone", json!({}));
    while client.output("stdout").is_empty() {
        client.listen();
    }
    client.refuses("stackTrace", json!({"threadId": 1}), "notStopped");
    client.refuses("next", json!({"threadId": 1}), "notStopped");
    assert_eq!(client.ask("threads", json!(null))["threads"][0]["id"], 1);
    client.go("pause", "pause");
    client.ask("continue", json!({"threadId": 1}));
    client.break_at("a.marvin", json!([{"line": 1}]));
    client.stops("breakpoint");
    client.ask("terminate", json!({}));
    client.event("terminated");
    client.ends(true);
}

#[test]
fn the_end_of_the_input_ends_a_running_program() {
    let mut client = Client::launched("a.marvin", "[1] repeat");
    client.ask("configurationDone", json!({}));
    client.ends(true);
}

#[test]
fn an_endless_evaluation_is_cancelled() {
    let mut client = Client::at_line("a.marvin", "1 printNl", 1);
    client.refuses(
        "evaluate",
        json!({"expression": "[1] repeat", "context": "watch"}),
        "too long",
    );
    let endless = client.send(
        "evaluate",
        json!({"expression": "[1] repeat", "context": "repl"}),
    );
    let waiting = client.send("evaluate", json!({"expression": "3 + 4"}));
    client.ask("cancel", json!({"requestId": endless}));
    assert_eq!(client.response(endless), Err("cancelled".into()));
    assert_eq!(client.response(waiting).unwrap()["result"], "7");
}

#[test]
fn tasks_are_threads() {
    let text = "Object o := Object.clone();\no.method(\"work\", Null) {\n  1.println();\n};\nFuture f := o.@work();\nf.value;\n";
    let mut client = Client::at_line("a.mplus", text, 3);
    assert_eq!(client.thread, 2);
    let threads = client.ask("threads", json!({}))["threads"].take();
    assert_eq!(threads[1], json!({"id": 2, "name": "task 1 (@work)"}));
    let main = client.ask("stackTrace", json!({"threadId": 1}))["stackFrames"][0].take();
    assert_eq!([&main["line"], &client.top()["line"]], [6, 3]);
    client.ask(
        "evaluate",
        json!({"frameId": main["id"], "expression": "f", "context": "hover"}),
    );
    assert_eq!(client.finish("continue"), 0);
}

#[test]
fn a_deep_stack_comes_in_pages() {
    let text = "class P {\n static int F(int n) {\n  if (n > 0) return F(n - 1);\n  return 0; }\n static void Main() { F(5000); } }";
    let mut client = Client::at_line("a.cs", text, 4);
    let page = client.ask(
        "stackTrace",
        json!({"threadId": 1, "startFrame": 5000, "levels": 20}),
    );
    assert_eq!(page["totalFrames"], 5002);
    assert_eq!(page["stackFrames"].as_array().unwrap().len(), 2);
    let n = client.ask(
        "evaluate",
        json!({"frameId": page["stackFrames"][0]["id"], "expression": "n", "context": "watch"}),
    );
    assert_eq!(n["result"], "5000");
}
