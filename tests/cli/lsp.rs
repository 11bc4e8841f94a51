//! `solide lsp`, spoken to as an editor would.

use std::io::{BufReader, Write};
use std::process::Child;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};
use solide_debugger::framing::{self, Frames};

use super::Folder;

struct Client {
    folder: Folder,
    server: Child,
    messages: Receiver<Value>,
    sent: u64,
}

impl Client {
    fn uninitialized(files: &[(&str, &str)]) -> Self {
        let folder = Folder::with(files);
        let mut command = folder.command("lsp");
        let mut server = command
            .env("XDG_CACHE_HOME", folder.0.path().join(".cache"))
            .spawn()
            .unwrap();
        let frames = Frames::new(BufReader::new(server.stdout.take().unwrap()));
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            frames
                .flatten()
                .try_for_each(|body| sender.send(serde_json::from_slice(&body).unwrap()))
        });
        Self {
            folder,
            server,
            messages,
            sent: 0,
        }
    }

    fn start(files: &[(&str, &str)]) -> Self {
        let mut client = Self::uninitialized(files);
        client.ask(
            "initialize",
            json!({ "capabilities": {}, "rootUri": client.uri("") }),
        );
        client.tell("initialized", json!({}));
        client
    }

    fn uri(&self, escaped: &str) -> String {
        format!(
            "file://{}/{escaped}",
            self.folder.0.path().canonicalize().unwrap().display()
        )
    }

    fn send(&mut self, body: &str) {
        framing::write(self.server.stdin.as_mut().unwrap(), body.as_bytes()).unwrap();
    }

    fn tell(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    fn wait_for(&self, is_it: impl Fn(&Value) -> bool) -> Value {
        let mut messages =
            std::iter::repeat_with(|| self.messages.recv_timeout(Duration::from_secs(60)).unwrap());
        messages.find(is_it).unwrap()
    }

    /// The result, or else the error's code.
    fn ask(&mut self, method: &str, params: Value) -> Value {
        self.sent += 1;
        self.send(
            &json!({ "jsonrpc": "2.0", "id": self.sent, "method": method, "params": params })
                .to_string(),
        );
        let response = self.wait_for(|message| message["id"] == self.sent);
        response
            .get("result")
            .unwrap_or(&response["error"]["code"])
            .clone()
    }

    fn ask_at(&mut self, method: &str, name: &str, line: u32, character: u32) -> Value {
        let position = json!({ "line": line, "character": character });
        let params = json!({
            "textDocument": { "uri": self.uri(name) },
            "position": position,
            "range": { "start": position, "end": position },
            "context": { "includeDeclaration": false, "triggerKind": 1, "diagnostics": [] },
        });
        self.ask(&format!("textDocument/{method}"), params)
    }

    fn open(&mut self, name: &str, text: &str) {
        let document =
            json!({ "uri": self.uri(name), "languageId": "", "version": 1, "text": text });
        self.tell("textDocument/didOpen", json!({ "textDocument": document }));
    }

    fn change(&mut self, name: &str, change: Value) {
        let document = json!({ "uri": self.uri(name), "version": 2 });
        self.tell(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        );
    }

    fn diagnostics(&self, name: &str) -> Value {
        self.wait_for(|message| message["params"]["uri"] == self.uri(name))["params"]["diagnostics"]
            .clone()
    }

    fn exit(mut self) -> Option<i32> {
        self.tell("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

const MAIN: &str = "class Main : Object { run [|\r\n x := '😀ž' equalTo: (Shape new).\r\n y := x and: x. z := x area. ] }";
const SHAPE: &str = "class Shape : Object { area [|] }";
/// `můj #1.sol25`.
const ODD: &str = "m%C5%AFj%20%231.sol25";

#[test]
fn an_unsaved_text_breaks_and_mends_a_file_that_is_not_open() {
    let mut client = Client::start(&[("můj #1.sol25", MAIN), ("shape.sol25", SHAPE)]);
    client.open("shape.sol25", "class Shap : Object { }");
    let found = client.diagnostics(ODD);
    assert_eq!(found[0]["range"], range(1, 22, 27));
    assert_eq!(
        found[0]["message"],
        "there is no class Shape\ndid you mean `Shap`?"
    );
    client.change(
        "shape.sol25",
        json!({ "range": range(0, 10, 10), "text": "e" }),
    );
    assert_eq!(client.diagnostics(ODD), json!([]));
    client.change("shape.sol25", json!({ "text": "" }));
    assert_eq!(client.diagnostics(ODD)[0]["code"], "sol::undefined");
    client.tell(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": client.uri("shape.sol25") } }),
    );
    assert_eq!(client.diagnostics(ODD), json!([]));
}

#[test]
fn names_are_found_across_files_and_in_the_library() {
    let mut client = Client::start(&[("můj #1.sol25", MAIN), ("shape.sol25", SHAPE)]);
    let shape = client.uri("shape.sol25");
    assert_eq!(
        client.ask_at("definition", ODD, 1, 22),
        json!([{ "uri": shape, "range": range(0, 6, 11) }])
    );
    assert_eq!(
        client.ask_at("references", "shape.sol25", 0, 24),
        json!([{ "uri": client.uri(ODD), "range": range(2, 23, 27) }])
    );
    assert_eq!(
        client.ask_at("documentSymbol", "shape.sol25", 0, 0)[1]["containerName"],
        "Shape"
    );
    assert_eq!(
        client.ask("workspace/symbol", json!({ "query": "are" }))[0]["location"]["uri"],
        shape
    );
    assert_eq!(
        client.ask_at("completion", ODD, 2, 25)["items"][0]["textEdit"],
        json!({ "range": range(2, 23, 25), "newText": "area" })
    );
    let hover = client.ask_at("hover", ODD, 2, 9);
    assert!(
        hover["contents"]["value"]
            .as_str()
            .unwrap()
            .starts_with("and: block\nbuilt into True, False: "),
        "{hover}"
    );

    let library = ".cache/solide/library/library.sol";
    let found = client.ask_at("definition", ODD, 2, 9);
    assert_eq!(found[1]["uri"], client.uri(library));
    let text = std::fs::read_to_string(client.folder.0.path().join(library)).unwrap();
    let line = found[1]["range"]["start"]["line"].as_u64().unwrap();
    assert!(
        text.lines()
            .nth(line as usize)
            .unwrap()
            .starts_with("  and:")
    );
    assert_eq!(client.ask_at("definition", library, line as u32, 3), found);
}

#[test]
fn mistakes_have_fixes_also_where_only_a_run_would_find_them() {
    let mut client = Client::start(&[]);
    client.open("a.mplus", "x := \"😀\"\nx.println();\n1.pritnln();");
    let uri = client.uri("a.mplus");
    let edits = |actions: Value| actions[0]["edit"]["changes"][&uri].clone();
    assert_eq!(
        edits(client.ask_at("codeAction", "a.mplus", 0, 0)),
        json!([{ "range": range(0, 9, 9), "newText": ";" }])
    );
    assert_eq!(
        edits(client.ask_at("codeAction", "a.mplus", 2, 3)),
        json!([{ "range": range(2, 2, 9), "newText": "println" }])
    );
}

#[test]
fn a_faulty_manifest_is_a_diagnostic() {
    let mut client = Client::start(&[("solide.ron", "(version: 1,\n entyr: 2)")]);
    client.open("a.marvin", "1");
    assert_eq!(
        client.diagnostics("solide.ron")[0]["range"]["start"]["line"],
        1
    );
}

#[test]
fn what_is_malformed_is_refused_and_the_server_goes_on() {
    let mut client = Client::uninitialized(&[("a.sol25", SHAPE)]);
    assert_eq!(client.ask_at("hover", "a.sol25", 0, 0), -32002);
    assert_eq!(client.ask("initialize", json!(3)), -32602);
    client.ask("initialize", json!({ "capabilities": {} }));
    assert_eq!(
        client.ask("initialize", json!({ "capabilities": {} })),
        -32600
    );
    for (body, code) in [
        ("{", -32700),
        ("[]", -32600),
        (r#"{"id": 1.5, "method": "exit"}"#, -32600),
    ] {
        client.send(body);
        assert_eq!(client.wait_for(|_| true)["error"]["code"], code, "{body}");
    }
    client
        .server
        .stdin
        .as_mut()
        .unwrap()
        .write_all(b"Content-Length: lots\r\n\r\n{}")
        .unwrap();
    assert_eq!(client.wait_for(|_| true)["error"]["code"], -32700);
    client.tell("textDocument/didOpen", json!({}));
    assert_eq!(client.wait_for(|_| true)["method"], "window/logMessage");
    client.change("never-opened.sol25", json!({ "text": "" }));
    assert_eq!(client.ask("textDocument/rename", json!({})), -32601);
    assert_eq!(
        client.ask("textDocument/definition", json!({ "position": "here" })),
        -32602
    );
    assert_eq!(
        client.ask_at("definition", "missing.sol25", 0, 0),
        Value::Null
    );
    assert_eq!(
        client.ask(
            "textDocument/documentSymbol",
            json!({ "textDocument": { "uri": "untitled:1" } })
        ),
        Value::Null
    );
    assert_eq!(
        client.ask_at("definition", "a.sol25", u32::MAX, u32::MAX),
        json!([])
    );
    assert_eq!(
        client.ask_at("definition", "a.sol25", 0, 7)[0]["range"],
        range(0, 6, 11)
    );
    assert_eq!(client.ask("shutdown", Value::Null), Value::Null);
    assert_eq!(client.ask_at("hover", "a.sol25", 0, 0), -32600);
    assert_eq!(client.exit(), Some(0));
}

#[test]
fn leaving_without_a_shutdown_is_status_1() {
    assert_eq!(Client::start(&[]).exit(), Some(1));
    assert_eq!(Folder::with(&[]).solide("lsp --stdio").status, 1);
}
