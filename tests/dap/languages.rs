//! The same debugging run in each language.

use serde_json::json;

use crate::client::Client;

/// The program echoes a line of input, and then prints 12 divided by `n` for 3, for 4 and for 0.
/// `line` is that of the division, in `share`.
fn debug(name: &str, text: &str, line: u32, selector: &str, status: u8) {
    let mut client = Client::with(&[(name, text)]);
    client.ask(
        "launch",
        json!({"program": name, "input": "hello\n", "stopOnEntry": true}),
    );
    let set = client.break_at(name, json!([{"line": line}]));
    assert_eq!(
        (&set[0]["verified"], &set[0]["line"]),
        (&json!(true), &json!(line))
    );
    client.go("configurationDone", "entry");
    assert_eq!(
        client.go("continue", "breakpoint")["hitBreakpointIds"],
        json!([set[0]["id"]])
    );
    let top = client.top();
    assert_eq!(
        (&top["line"], &top["source"]["path"]),
        (&json!(line), &json!(client.path(name)))
    );
    assert!(top["name"].as_str().unwrap().contains("share"), "{top}");
    assert_eq!(client.local("n")["value"], "3");
    let registers = client.scope(1);
    assert_eq!(client.children(&registers, json!({}))[0]["name"], "RES");
    let delegation = client.scope(2);
    assert!(!client.children(&delegation, json!({})).is_empty());

    client.go("continue", "breakpoint");
    assert_eq!(client.evaluate("hover", "n"), "4");
    client.go("reverseContinue", "breakpoint");
    assert_eq!(client.evaluate("repl", "n"), "3");
    client.break_at(name, json!([]));
    client.go("stepOut", "step");
    let before = client.top();
    assert_ne!(before["line"], line);
    client.go("next", "step");
    client.go("stepBack", "step");
    let after = client.top();
    assert_eq!(
        (&after["line"], &after["column"]),
        (&before["line"], &before["column"])
    );

    client.ask(
        "setFunctionBreakpoints",
        json!({"breakpoints": [{"name": selector}]}),
    );
    client.go("continue", "function breakpoint");
    client.ask("setFunctionBreakpoints", json!({"breakpoints": []}));
    client.go("continue", "exception");
    let error = client.ask("exceptionInfo", json!({"threadId": 1}));
    let frames = client.ask("stackTrace", json!({"threadId": 1}));
    client.ask(
        "restartFrame",
        json!({"frameId": frames["stackFrames"][0]["id"]}),
    );
    client.stops("restart");
    assert_eq!(client.finish_after_error(), status);
    assert_eq!(
        Vec::from_iter(client.output("stdout").split_whitespace()),
        ["hello", "4", "3"]
    );
    assert!(
        client
            .output("stderr")
            .contains(error["details"]["message"].as_str().unwrap())
    );
    client.ask("disconnect", json!({}));
    client.ends(false);
}

impl Client {
    fn finish_after_error(&mut self) -> serde_json::Value {
        self.go("continue", "exception");
        self.finish("continue")
    }
}

#[test]
fn sol() {
    let text = r"class Main : Object {
  share: [:n |
    r := 12 divBy: n.
  ]
  show: [:v | _ := (v asString) print. _ := '\n' print. ]
  run [|
    _ := self show: (String read).
    _ := self show: (self share: 3).
    _ := self show: (self share: 4).
    _ := self show: (self share: 0).
  ]
}
";
    debug("a.sol25", text, 3, "share:", 53);
    debug("a.sol26", text, 3, "share:", 53);
}

#[test]
fn marvin() {
    let text = "| o |
o: (| share: n = (
  ^12 / n ) |).
Stdin nextLine displayNl.
(o share: 3) printNl.
(o share: 4) printNl.
(o share: 0) printNl";
    debug("a.marvin", text, 3, "share:", 1);
}

#[test]
fn mplus() {
    let text = r#"Object o := Object.clone();
o.method("share", [| Number, "n" |]) {
  return(12 / n);
};
"".read().println();
o.share(3).println();
o.share(4).println();
o.share(0).println();
"#;
    debug("a.mplus", text, 3, "share", 1);
}

#[test]
fn minics() {
    let text = "using System;
class P {
  static int share(int n) {
    return 12 / n;
  }
  static void Main() {
    Console.WriteLine(Console.ReadLine());
    Console.WriteLine(share(3));
    Console.WriteLine(share(4));
    Console.WriteLine(share(0));
  }
}
";
    debug("a.cs", text, 4, "share", 1);
}

#[test]
fn bio() {
    let text = r#"def share(n)
  AS_LOC(r, TO_INT(DIV(12, n)))
  DIV(12, n)
  RET(r)
end
def onSTART()
  PRINTLN(INPUT(""))
  PRINTLN(share(3))
  PRINTLN(share(4))
  PRINTLN(share(0))
end
"#;
    debug("a.bio", text, 2, "share", 1);
}
