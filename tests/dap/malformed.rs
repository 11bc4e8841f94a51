//! Whatever is wrong with a request, it gets an error and the adapter lives on.

use serde_json::json;

use crate::SQUARES;
use crate::client::Client;

#[test]
fn broken_messages() {
    let mut client = Client::at_line("a.cs", SQUARES, 6);
    let deep = "[".repeat(100_000);
    for body in [
        &b"{"[..],
        b"",
        b"[]",
        b"7",
        b"\xff\xfe",
        br#"{"type": "request"}"#,
        deep.as_bytes(),
    ] {
        client.frame(body);
        client.response(0).unwrap_err();
    }
    for bytes in [
        "{\"seq\": 1}",
        "Length: 2\r\n\r\n{}",
        "Content-Length: many\r\n\r\n{}",
        "Content-Length: 99999999999\r\n\r\n{}",
        "Content-Length: 99999999999999999999999\r\n\r\n",
    ] {
        client.write(bytes.as_bytes());
        assert!(client.response(0).unwrap_err().contains("Content-Length"));
        assert_eq!(client.top()["line"], 6);
    }
}

#[test]
fn requests_out_of_turn() {
    let mut client = Client::uninitialized(&[("a.cs", SQUARES)]);
    client.refuses("launch", json!({"program": "a.cs"}), "before initialize");
    client.refuses("initialize", json!({"pathFormat": "dos"}), "pathFormat");
    client.ask("initialize", json!({}));
    client.refuses("initialize", json!({}), "already");
    for command in ["continue", "pause", "stackTrace", "terminate"] {
        client.refuses(command, json!({"threadId": 1}), "no program is launched");
    }
    client.ask("launch", json!({"program": "a.cs"}));
    client.refuses("launch", json!({"program": "a.cs"}), "already");
    client.refuses("next", json!({"threadId": 1}), "configurationDone");
    client.ends(true);
}

#[test]
fn wrong_arguments_and_stale_references() {
    let mut client = Client::at_line("a.cs", SQUARES, 6);
    let frame = client.top()["id"].take();
    let locals = client.scope(0);
    client.go("next", "step");
    let fresh = client.scope(0)["variablesReference"].take();
    for (command, arguments, words) in [
        ("dance", json!({}), "no command dance"),
        ("next", json!({}), "missing field `threadId`"),
        ("next", json!([1]), "not an object"),
        ("next", json!({"threadId": "one"}), "threadId: invalid type"),
        ("next", json!({"threadId": 0}), "no thread 0"),
        ("stackTrace", json!({"threadId": 9}), "no thread 9"),
        ("stackTrace", json!({"threadId": 1, "levels": -1}), "levels"),
        ("scopes", json!({"frameId": frame}), "stale"),
        ("restartFrame", json!({"frameId": 999}), "no reference"),
        ("variables", locals, "stale"),
        (
            "variables",
            json!({"variablesReference": 0}),
            "no reference",
        ),
        (
            "setVariable",
            json!({"variablesReference": fresh, "name": "z", "value": "1"}),
            "no z",
        ),
        ("evaluate", json!({"expression": "zork"}), "zork"),
        ("source", json!({"sourceReference": 99}), "no source"),
        ("setBreakpoints", json!({"source": {}}), "neither"),
        (
            "setExceptionBreakpoints",
            json!({"filters": ["all"]}),
            "no filter",
        ),
        (
            "exceptionInfo",
            json!({"threadId": 1}),
            "not stopped at an error",
        ),
    ] {
        client.refuses(command, arguments, words);
    }
    let set = client.break_at("a.cs", json!([{"line": 0}, {"line": u64::MAX}]));
    assert_eq!([&set[0]["verified"], &set[1]["verified"]], [false, false]);
    client.go("continue", "exception");
}
