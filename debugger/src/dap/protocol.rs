//! The protocol's messages, as far as they are used. Fields that are not named here are ignored.

use std::io::{self, Write};
use std::ops::Range;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value as Json, json};

use crate::framing;

/// The body of a response, or why the request has failed.
pub(super) type Answer = Result<Json, String>;

/// A request.
#[derive(Clone, Default)]
pub(super) struct Call {
    pub seq: i64,
    pub command: String,
    arguments: Json,
}

impl Call {
    /// Parses a request. If the message is not one, the error has as much of a request as a
    /// response needs.
    pub fn parse(frame: Result<Vec<u8>, String>) -> Result<Self, (Self, String)> {
        let mut message: Json = frame
            .and_then(|body| {
                serde_json::from_slice(&body)
                    .map_err(|error| format!("the message is not JSON: {error}"))
            })
            .map_err(|why| (Self::default(), why))?;
        let arguments = message
            .get_mut("arguments")
            .map(Json::take)
            .filter(|arguments| !arguments.is_null());
        let seq = message["seq"].as_i64();
        let command = message["command"].as_str();
        let call = Self {
            seq: seq.unwrap_or(0),
            command: command.unwrap_or_default().into(),
            arguments: arguments.unwrap_or(json!({})),
        };
        if seq.is_none() || command.is_none() || message["type"] != "request" {
            Err((call, "a request is an object with a number `seq`, the `type` \"request\" and a string `command`".into()))
        } else if !call.arguments.is_object() {
            Err((call, "the arguments are not an object".into()))
        } else {
            Ok(call)
        }
    }

    pub fn arguments<T: DeserializeOwned>(&self) -> Result<T, String> {
        serde_path_to_error::deserialize(&self.arguments)
            .map_err(|error| format!("wrong arguments of {}: {error}", self.command))
    }
}

/// The messages that are yet to be sent.
#[derive(Default)]
pub(super) struct Outbox {
    messages: Vec<Json>,
    sent: u64,
}

impl Outbox {
    /// The place that the next message gets.
    pub fn end(&self) -> usize {
        self.messages.len()
    }

    pub fn respond(&mut self, call: &Call, answer: Answer) {
        self.respond_at(self.end(), call, answer);
    }

    /// Puts a response before the events that its request has caused.
    pub fn respond_at(&mut self, place: usize, call: &Call, answer: Answer) {
        let (success, message, body) = match answer {
            Ok(body) => (true, None, body),
            Err(why) => (false, Some(why), json!({})),
        };
        self.messages.insert(place, json!({"type": "response", "request_seq": call.seq, "command": call.command, "success": success, "message": message, "body": body}));
    }

    pub fn event(&mut self, event: &str, body: Json) {
        self.messages
            .push(json!({"type": "event", "event": event, "body": body}));
    }

    pub fn output(&mut self, category: &str, text: &str) {
        self.event("output", json!({"category": category, "output": text}));
    }

    /// A line of the adapter's own for the user.
    pub fn note(&mut self, line: &str) {
        self.output("console", &format!("{line}\n"));
    }

    pub fn send(&mut self, output: &mut impl Write) -> io::Result<()> {
        for mut message in self.messages.drain(..) {
            self.sent += 1;
            message["seq"] = self.sent.into();
            drop_nulls(&mut message);
            framing::write(output, &serde_json::to_vec(&message)?)?;
        }
        Ok(())
    }
}

/// What is optional is left out. Only a `dataId` can be null.
fn drop_nulls(json: &mut Json) {
    match json {
        Json::Array(items) => items.iter_mut().for_each(drop_nulls),
        Json::Object(fields) => fields.retain(|name, value| {
            drop_nulls(value);
            !value.is_null() || name == "dataId"
        }),
        _ => {}
    }
}

/// The indices that a request for a page means. A count of 0 is all the rest.
pub(super) fn page(start: Option<usize>, count: Option<usize>) -> Range<usize> {
    let start = start.unwrap_or(0);
    start..start.saturating_add(count.filter(|&count| count > 0).unwrap_or(usize::MAX))
}

pub(super) fn capabilities() -> Json {
    json!({
        "supportsConfigurationDoneRequest": true,
        "supportsConditionalBreakpoints": true,
        "supportsHitConditionalBreakpoints": true,
        "supportsLogPoints": true,
        "supportsFunctionBreakpoints": true,
        "supportsDataBreakpoints": true,
        "supportsExceptionInfoRequest": true,
        "supportsDelayedStackTraceLoading": true,
        "supportsEvaluateForHovers": true,
        "supportsSetVariable": true,
        "supportsSteppingGranularity": true,
        "supportsStepBack": true,
        "supportsRestartFrame": true,
        "supportsCancelRequest": true,
        "supportsTerminateRequest": true,
        "exceptionBreakpointFilters": [
            {"filter": "error", "label": "Run-time errors", "default": true},
            {"filter": "end", "label": "The program's end", "default": false},
        ],
    })
}

/// The arguments of `initialize`.
#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Client {
    lines_start_at1: Option<bool>,
    columns_start_at1: Option<bool>,
    path_format: Option<PathFormat>,
    pub supports_variable_paging: Option<bool>,
}

impl Client {
    pub fn first_line(self) -> usize {
        self.lines_start_at1.unwrap_or(true).into()
    }

    pub fn first_column(self) -> usize {
        self.columns_start_at1.unwrap_or(true).into()
    }

    pub fn uses_uris(self) -> bool {
        matches!(self.path_format, Some(PathFormat::Uri))
    }
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
enum PathFormat {
    Path,
    Uri,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Launch {
    pub program: String,
    pub args: Option<Vec<String>>,
    pub input: Option<String>,
    pub lang: Option<String>,
    pub cwd: Option<String>,
    pub stop_on_entry: Option<bool>,
    pub no_debug: Option<bool>,
}

#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct SourceName {
    pub path: Option<String>,
    pub source_reference: Option<usize>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct GetSource {
    pub source: Option<SourceName>,
    pub source_reference: Option<usize>,
}

#[derive(Deserialize)]
pub(super) struct SetBreakpoints {
    pub source: SourceName,
    pub breakpoints: Option<Vec<OnLine>>,
    pub lines: Option<Vec<usize>>,
}

#[derive(Deserialize)]
pub(super) struct Several<T> {
    pub breakpoints: Vec<T>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct BreakpointOptions {
    pub condition: Option<String>,
    pub hit_condition: Option<String>,
    pub log_message: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct OnLine {
    pub line: usize,
    #[serde(flatten)]
    pub options: BreakpointOptions,
}

#[derive(Deserialize)]
pub(super) struct OnFunction {
    pub name: String,
    #[serde(flatten)]
    pub options: BreakpointOptions,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct OnData {
    pub data_id: String,
    pub access_type: Option<String>,
    #[serde(flatten)]
    pub options: BreakpointOptions,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct DataBreakpointInfo {
    pub variables_reference: Option<usize>,
    pub name: String,
}

#[derive(Deserialize)]
pub(super) struct SetExceptionBreakpoints {
    pub filters: Vec<String>,
}

/// The arguments of a step, and of whatever else needs only a thread.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct InThread {
    pub thread_id: u64,
    pub granularity: Option<Granularity>,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Granularity {
    Statement,
    Line,
    Instruction,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct InFrame {
    pub frame_id: usize,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct StackTrace {
    pub thread_id: u64,
    pub start_frame: Option<usize>,
    pub levels: Option<usize>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Variables {
    pub variables_reference: usize,
    pub filter: Option<Filter>,
    pub start: Option<usize>,
    pub count: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Filter {
    Indexed,
    Named,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct SetVariable {
    pub variables_reference: usize,
    pub name: String,
    pub value: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Evaluate {
    pub expression: String,
    pub frame_id: Option<usize>,
    pub context: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Cancel {
    pub request_id: Option<i64>,
}
