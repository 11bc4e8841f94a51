//! The language server: the checker and the analysis, for other editors.
//!
//! One thread reads messages. The other answers them in order, and checks the programs of the open
//! documents whenever the client pauses.

mod convert;
mod diagnostics;
mod documents;
mod protocol;
mod requests;

use std::io::{self, BufRead, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use serde_json::{Value, json};
use solide_debugger::framing::{self, Frames};
use solide_engine::Language;

use self::diagnostics::Published;
use self::documents::Documents;
use self::protocol::{ErrorCode, Message};
use crate::analysis::Analyst;

/// How long the client must pause before a check. Half-typed words are not worth an error.
const DEBOUNCE: Duration = Duration::from_millis(80);

/// Why a request is not answered.
type RequestError = (ErrorCode, String);

/// Serves one client until it leaves. Answers whether it shut the server down first.
pub fn serve(
    input: impl BufRead + Send + 'static,
    output: impl Write,
    language: Option<&'static Language>,
) -> io::Result<bool> {
    let (sender, inbox) = mpsc::channel();
    std::thread::spawn(move || Frames::new(input).try_for_each(|frame| sender.send(frame)));
    let mut server = Server {
        output,
        phase: Phase::New,
        is_stale: false,
        published: Published::default(),
        state: State {
            documents: Documents::new(language),
            analyst: Analyst::default(),
            features: requests::ClientFeatures::default(),
        },
    };
    loop {
        let patience = if server.is_stale {
            DEBOUNCE
        } else {
            Duration::MAX
        };
        match inbox.recv_timeout(patience) {
            Ok(frame) if server.handle_message(frame.as_deref())? => {}
            Err(RecvTimeoutError::Timeout) => server.publish()?,
            _ => return Ok(server.phase == Phase::ShutDown),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    New,
    Running,
    ShutDown,
}

struct Server<W> {
    output: W,
    phase: Phase,
    /// Whether a text has changed since the last check.
    is_stale: bool,
    published: Published,
    state: State,
}

/// What requests are answered from.
struct State {
    documents: Documents,
    analyst: Analyst,
    features: requests::ClientFeatures,
}

impl<W: Write> Server<W> {
    /// Handles one message, and answers whether the server is to go on.
    fn handle_message(&mut self, frame: Result<&[u8], &String>) -> io::Result<bool> {
        let value = frame.map_err(String::clone).and_then(|body| {
            serde_json::from_slice::<Value>(body)
                .map_err(|error| format!("this is not JSON: {error}"))
        });
        let value = match value {
            Ok(value) => value,
            Err(why) => {
                return self
                    .respond(Value::Null, Err((ErrorCode::ParseError, why)))
                    .map(|()| true);
            }
        };
        match Message::from(value) {
            Message::Request { id, method, params } => {
                let answer = self.answer(&method, params);
                self.respond(id, answer)?;
            }
            Message::Notification { method, .. } if method == "exit" => return Ok(false),
            Message::Notification { method, params } => {
                self.handle_notification(&method, params)?
            }
            Message::Response => {}
            Message::Invalid { id } => {
                let why = "a request has a method, and an id that is an integer or a string";
                self.respond(id, Err((ErrorCode::InvalidRequest, why.into())))?;
            }
        }
        Ok(true)
    }

    fn answer(&mut self, method: &str, params: Value) -> Result<Value, RequestError> {
        let refuse = |code, why: &str| Err((code, why.into()));
        match (self.phase, method) {
            (Phase::New, "initialize") => {
                let answer = self.state.initialize(params)?;
                self.phase = Phase::Running;
                Ok(answer)
            }
            (Phase::New, _) => refuse(
                ErrorCode::ServerNotInitialized,
                "the first request is initialize",
            ),
            (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server is shut down"),
            (Phase::Running, "initialize") => refuse(
                ErrorCode::InvalidRequest,
                "the server is initialized already",
            ),
            (Phase::Running, "shutdown") => {
                self.phase = Phase::ShutDown;
                self.is_stale = false;
                Ok(Value::Null)
            }
            (Phase::Running, _) => {
                catch_unwind(AssertUnwindSafe(|| self.state.answer(method, params))).unwrap_or_else(
                    |_| {
                        refuse(
                            ErrorCode::InternalError,
                            "solide has failed; its log says where",
                        )
                    },
                )
            }
        }
    }

    fn handle_notification(&mut self, method: &str, params: Value) -> io::Result<()> {
        if self.phase != Phase::Running {
            return Ok(());
        }
        let documents = &mut self.state.documents;
        let understood = match method {
            "textDocument/didOpen" => {
                serde_json::from_value(params).map(|params| documents.open(params))
            }
            "textDocument/didChange" => {
                serde_json::from_value(params).map(|params| documents.change(params))
            }
            "textDocument/didClose" => {
                serde_json::from_value(params).map(|params| documents.close(params))
            }
            "workspace/didChangeWorkspaceFolders" => {
                serde_json::from_value(params).map(|params| documents.change_folders(params))
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => Ok(()),
            _ => return Ok(()),
        };
        self.is_stale = true;
        understood.or_else(|error| {
            let message = format!("{method} is ignored: {error}");
            self.notify(
                "window/logMessage",
                json!({ "type": 1, "message": message }),
            )
        })
    }

    fn publish(&mut self) -> io::Result<()> {
        self.is_stale = false;
        for news in self.published.refresh(&self.state.documents) {
            self.notify("textDocument/publishDiagnostics", news)?;
        }
        Ok(())
    }

    fn notify(&mut self, method: &str, params: Value) -> io::Result<()> {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }))
    }

    /// Sends a response. `id` is null for what could not be read as a request.
    fn respond(&mut self, id: Value, answer: Result<Value, RequestError>) -> io::Result<()> {
        let mut response = json!({ "jsonrpc": "2.0", "id": id });
        match answer {
            // The result can be large, and `json!` would copy it.
            Ok(result) => response["result"] = result,
            Err((code, message)) => {
                response["error"] = json!({ "code": code as i32, "message": message });
            }
        }
        self.send(response)
    }

    fn send(&mut self, message: Value) -> io::Result<()> {
        framing::write(&mut self.output, &serde_json::to_vec(&message)?)
    }
}
