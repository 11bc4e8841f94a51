//! A client of the protocol, with the binary in a folder of its own.

use std::collections::VecDeque;
use std::io::{BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};
use solide_debugger::framing::{self, Frames};
use tempfile::TempDir;

pub struct Client {
    folder: TempDir,
    adapter: Child,
    inbox: Receiver<Value>,
    sent: u64,
    received: u64,
    /// The events that nobody has asked for yet, but for the output.
    events: VecDeque<Value>,
    output: Vec<Value>,
    pub thread: Value,
}

impl Client {
    pub fn uninitialized(files: &[(&str, &str)]) -> Self {
        let folder = TempDir::new().unwrap();
        for (name, text) in files {
            let path = folder.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        let mut adapter = Command::new(env!("CARGO_BIN_EXE_solide"))
            .arg("dap")
            .current_dir(folder.path())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let frames = Frames::new(BufReader::new(adapter.stdout.take().unwrap()));
        let (sender, inbox) = mpsc::sync_channel(0);
        std::thread::spawn(move || {
            frames
                .map(|body| serde_json::from_slice(&body.unwrap()).unwrap())
                .try_for_each(|message| sender.send(message))
        });
        Self {
            folder,
            adapter,
            inbox,
            sent: 0,
            received: 0,
            events: VecDeque::new(),
            output: Vec::new(),
            thread: json!(1),
        }
    }

    pub fn with(files: &[(&str, &str)]) -> Self {
        let mut client = Self::uninitialized(files);
        client.ask("initialize", json!({"adapterID": "solide"}));
        client.event("initialized");
        client
    }

    /// A client whose program waits for `configurationDone`.
    pub fn launched(name: &str, text: &str) -> Self {
        let mut client = Self::with(&[(name, text)]);
        client.ask("launch", json!({"program": name}));
        client
    }

    /// A client whose program is stopped at a line, and has no breakpoints.
    pub fn at_line(name: &str, text: &str, line: u32) -> Self {
        let mut client = Self::launched(name, text);
        client.break_at(name, json!([{"line": line}]));
        client.go("configurationDone", "breakpoint");
        client.break_at(name, json!([]));
        client
    }

    pub fn path(&self, name: &str) -> String {
        self.folder
            .path()
            .canonicalize()
            .unwrap()
            .join(name)
            .display()
            .to_string()
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.adapter
            .stdin
            .as_mut()
            .unwrap()
            .write_all(bytes)
            .unwrap();
    }

    pub fn frame(&mut self, body: &[u8]) {
        framing::write(self.adapter.stdin.as_mut().unwrap(), body).unwrap();
    }

    /// Sends a request, and answers the request's number.
    pub fn send(&mut self, command: &str, arguments: Value) -> u64 {
        self.sent += 1;
        self.frame(json!({"seq": self.sent, "type": "request", "command": command, "arguments": arguments}).to_string().as_bytes());
        self.sent
    }

    /// Takes in one message, and answers it if it is a response.
    #[track_caller]
    pub fn listen(&mut self) -> Option<Value> {
        let message = self
            .inbox
            .recv_timeout(Duration::from_secs(60))
            .unwrap_or_else(|_| panic!("silence after {:?} {:?}", self.events, self.output));
        self.received += 1;
        assert_eq!(message["seq"], self.received);
        match message["event"].as_str() {
            None => return Some(message),
            Some("output") => self.output.push(message["body"].clone()),
            Some(_) => self.events.push_back(message),
        }
        None
    }

    /// The next response, which must be to this request.
    #[track_caller]
    pub fn response(&mut self, request: u64) -> Result<Value, String> {
        loop {
            if let Some(response) = self.listen() {
                assert_eq!(response["request_seq"], request, "{response}");
                return match response["success"] == true {
                    true => Ok(response["body"].clone()),
                    false => Err(response["message"].as_str().unwrap().into()),
                };
            }
        }
    }

    #[track_caller]
    pub fn ask(&mut self, command: &str, arguments: Value) -> Value {
        let request = self.send(command, arguments);
        self.response(request).unwrap()
    }

    #[track_caller]
    pub fn refuses(&mut self, command: &str, arguments: Value, words: &str) {
        let request = self.send(command, arguments);
        let why = self.response(request).unwrap_err();
        assert!(why.contains(words), "no {words:?} in {why}");
    }

    /// The body of the next event, which must have this name. The events of threads are passed
    /// over.
    #[track_caller]
    pub fn event(&mut self, name: &str) -> Value {
        loop {
            match self.events.pop_front() {
                Some(event) if event["event"] == "thread" => {}
                Some(event) => {
                    assert_eq!(event["event"], name, "{event} {:?}", self.output);
                    return event["body"].clone();
                }
                None => assert_eq!(self.listen(), None),
            }
        }
    }

    pub fn output(&self, category: &str) -> String {
        let events = self
            .output
            .iter()
            .filter(|event| event["category"] == category);
        events
            .map(|event| event["output"].as_str().unwrap())
            .collect()
    }

    #[track_caller]
    pub fn stops(&mut self, reason: &str) -> Value {
        let stop = self.event("stopped");
        assert_eq!(stop["reason"], reason, "{stop}");
        self.thread = stop["threadId"].clone();
        stop
    }

    #[track_caller]
    pub fn go(&mut self, command: &str, reason: &str) -> Value {
        self.ask(command, json!({"threadId": self.thread}));
        self.stops(reason)
    }

    /// Runs the program to its end by `command`, and answers the exit status.
    #[track_caller]
    pub fn finish(&mut self, command: &str) -> Value {
        self.ask(command, json!({"threadId": self.thread}));
        let status = self.event("exited")["exitCode"].clone();
        self.event("terminated");
        status
    }

    #[track_caller]
    pub fn break_at(&mut self, name: &str, breakpoints: Value) -> Value {
        self.ask(
            "setBreakpoints",
            json!({"source": {"path": self.path(name)}, "breakpoints": breakpoints}),
        )["breakpoints"]
            .take()
    }

    #[track_caller]
    pub fn top(&mut self) -> Value {
        self.ask("stackTrace", json!({"threadId": self.thread, "levels": 1}))["stackFrames"][0]
            .take()
    }

    #[track_caller]
    pub fn scope(&mut self, index: usize) -> Value {
        let frame = self.top()["id"].take();
        self.ask("scopes", json!({"frameId": frame}))["scopes"][index].take()
    }

    #[track_caller]
    pub fn children(&mut self, parent: &Value, mut page: Value) -> Vec<Value> {
        page["variablesReference"] = parent["variablesReference"].clone();
        self.ask("variables", page)["variables"]
            .as_array()
            .unwrap()
            .clone()
    }

    #[track_caller]
    pub fn local(&mut self, name: &str) -> Value {
        let locals = self.scope(0);
        let all = self.children(&locals, json!({}));
        all.iter()
            .find(|variable| variable["name"] == name)
            .unwrap_or_else(|| panic!("no {name} in {all:?}"))
            .clone()
    }

    #[track_caller]
    pub fn set(&mut self, parent: &Value, name: &str, value: &str) -> Value {
        self.ask("setVariable", json!({"variablesReference": parent["variablesReference"], "name": name, "value": value}))["value"].take()
    }

    #[track_caller]
    pub fn evaluate(&mut self, context: &str, expression: &str) -> Value {
        self.ask(
            "evaluate",
            json!({"context": context, "expression": expression}),
        )["result"]
            .take()
    }

    /// Waits for the adapter to end by itself.
    #[track_caller]
    pub fn ends(&mut self, closes_input: bool) {
        let _input = self.adapter.stdin.take().filter(|_| !closes_input);
        while self.inbox.recv_timeout(Duration::from_secs(60)).is_ok() {}
        assert_eq!(self.inbox.try_recv(), Err(mpsc::TryRecvError::Disconnected));
        assert!(self.adapter.wait().unwrap().success());
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.adapter.kill().ok();
        self.adapter.wait().ok();
    }
}
