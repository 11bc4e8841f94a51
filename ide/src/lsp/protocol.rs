//! The protocol's messages, as far as they are used. Fields that are not named here are ignored.

use serde::{Deserialize, Serialize};
use serde_json::Value;

/// A message from the client.
pub enum Message {
    Request {
        id: Value,
        method: String,
        params: Value,
    },
    Notification {
        method: String,
        params: Value,
    },
    Response,
    /// JSON that is no message. `id` is null if the JSON has none.
    Invalid {
        id: Value,
    },
}

impl From<Value> for Message {
    fn from(mut message: Value) -> Self {
        let is_answer = message.get("result").is_some() || message.get("error").is_some();
        let mut take = |field| message.get_mut(field).map(Value::take);
        let params = take("params").unwrap_or_default();
        let is_id =
            |id: &Value| id.is_string() || id.as_i64().is_some_and(|id| i32::try_from(id).is_ok());
        match (take("id"), take("method")) {
            (None, Some(Value::String(method))) => Self::Notification { method, params },
            (Some(id), Some(Value::String(method))) if is_id(&id) => {
                Self::Request { id, method, params }
            }
            (Some(id), _) if is_id(&id) && is_answer => Self::Response,
            (id, _) => Self::Invalid {
                id: id.unwrap_or_default(),
            },
        }
    }
}

#[derive(Clone, Copy)]
pub enum ErrorCode {
    ParseError = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    InternalError = -32603,
    ServerNotInitialized = -32002,
}

/// A well-formed URI, as the client spells it.
#[derive(Clone, PartialEq, Deserialize, Serialize)]
#[serde(try_from = "String")]
pub struct Uri(String);

impl Uri {
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl TryFrom<String> for Uri {
    type Error = fluent_uri::ParseError;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        fluent_uri::Uri::parse(&text)?;
        Ok(Self(text))
    }
}

/// Both numbers count from 0, and `character` counts UTF-16 code units.
#[derive(Clone, Copy, PartialEq, Deserialize, Serialize)]
pub struct Position {
    pub line: u32,
    pub character: u32,
}

#[derive(Clone, Copy, PartialEq, Deserialize, Serialize)]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

#[derive(PartialEq, Serialize)]
pub struct Location {
    pub uri: Uri,
    pub range: Range,
}

/// A document or a folder.
#[derive(Deserialize)]
pub struct Identifier {
    pub uri: Uri,
}

/// The parameters of a message that names a document and nothing else.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DocumentParams {
    pub text_document: Identifier,
}

/// The parameters of a request about a place in a document.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct PositionParams {
    pub text_document: Identifier,
    pub position: Position,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DidOpenParams {
    pub text_document: DocumentItem,
}

#[derive(Deserialize)]
pub struct DocumentItem {
    pub uri: Uri,
    pub version: i32,
    pub text: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DidChangeParams {
    pub text_document: VersionedIdentifier,
    pub content_changes: Vec<ContentChange>,
}

#[derive(Deserialize)]
pub struct VersionedIdentifier {
    pub uri: Uri,
    pub version: i32,
}

#[derive(Deserialize)]
pub struct ContentChange {
    /// What is replaced; `None` for the whole text.
    pub range: Option<Range>,
    pub text: String,
}

#[derive(Deserialize)]
pub struct DidChangeFoldersParams {
    pub event: FoldersChange,
}

#[derive(Deserialize)]
pub struct FoldersChange {
    pub added: Vec<Identifier>,
    pub removed: Vec<Identifier>,
}

#[derive(Deserialize)]
pub struct WorkspaceSymbolParams {
    pub query: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ReferenceParams {
    pub text_document: Identifier,
    pub position: Position,
    pub context: ReferenceContext,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ReferenceContext {
    pub include_declaration: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct CodeActionParams {
    pub text_document: Identifier,
    pub range: Range,
    pub context: CodeActionContext,
}

#[derive(Deserialize)]
pub struct CodeActionContext {
    /// These go back to the client unchanged, with the fixes that mend them.
    pub diagnostics: Vec<Value>,
    /// The kinds of action that the client wants; `None` for all.
    pub only: Option<Vec<String>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct TextEdit {
    pub range: Range,
    pub new_text: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct CompletionList {
    pub is_incomplete: bool,
    pub items: Vec<CompletionItem>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct CompletionItem {
    pub label: String,
    pub kind: u8,
    pub detail: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub documentation: Option<String>,
    pub sort_text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub insert_text_format: Option<u8>,
    pub text_edit: TextEdit,
}

impl CompletionItem {
    /// The `insert_text_format` of a text with tab stops.
    pub const SNIPPET: u8 = 2;
}

#[derive(PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Diagnostic {
    pub range: Range,
    pub severity: u8,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code: Option<&'static str>,
    pub source: &'static str,
    pub message: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub related_information: Vec<RelatedInformation>,
}

impl Diagnostic {
    /// The `severity` of an error.
    pub const ERROR: u8 = 1;
    /// The `severity` of a warning.
    pub const WARNING: u8 = 2;
}

#[derive(PartialEq, Serialize)]
pub struct RelatedInformation {
    pub location: Location,
    pub message: String,
}

/// The number of a kind of name in a list of symbols.
pub enum SymbolKind {
    Class = 5,
    Method = 6,
    Field = 8,
    Constructor = 9,
    Function = 12,
    Variable = 13,
    Constant = 14,
}

/// The number of a kind of name in a list of completions.
pub enum CompletionKind {
    Method = 2,
    Function = 3,
    Constructor = 4,
    Field = 5,
    Variable = 6,
    Class = 7,
    Constant = 21,
}
