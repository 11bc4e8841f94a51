//! The answer to each request.

use std::path::Path;

use nucleo_matcher::Matcher;
use nucleo_matcher::pattern::{AtomKind, CaseMatching, Normalization, Pattern};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::protocol::{
    CodeActionParams, CompletionItem, CompletionKind, CompletionList, DocumentParams, ErrorCode,
    Location, Position, PositionParams, ReferenceParams, SymbolKind, TextEdit, Uri,
    WorkspaceSymbolParams,
};
use super::{RequestError, State, convert};
use crate::analysis::{self, Kind, Origin, Symbol, View};

const MAX_SYMBOLS: usize = 1000;

/// What the client has said that it can take.
#[derive(Default)]
pub struct ClientFeatures {
    snippets: bool,
    nested_symbols: bool,
    markdown: bool,
}

impl State {
    /// Answers `initialize`. It reads only the parameters that it needs, so that a client's dialect
    /// of the rest does no harm.
    pub(super) fn initialize(&mut self, params: Value) -> Result<Value, RequestError> {
        let Some(capabilities) = params.get("capabilities") else {
            return Err((
                ErrorCode::InvalidParams,
                "initialize lacks `capabilities`".into(),
            ));
        };
        let of_documents = &capabilities["textDocument"];
        self.features = ClientFeatures {
            snippets: of_documents["completion"]["completionItem"]["snippetSupport"] == true,
            nested_symbols: of_documents["documentSymbol"]["hierarchicalDocumentSymbolSupport"]
                == true,
            markdown: (of_documents["hover"]["contentFormat"].as_array())
                .is_some_and(|formats| formats.contains(&json!("markdown"))),
        };
        let folders = params["workspaceFolders"].as_array().into_iter().flatten();
        for uri in folders
            .map(|folder| &folder["uri"])
            .chain([&params["rootUri"]])
        {
            if let Some(uri) = uri
                .as_str()
                .and_then(|uri| Uri::try_from(uri.to_owned()).ok())
            {
                self.documents.add_folder(&uri);
            }
        }
        Ok(json!({
            "serverInfo": { "name": "solide", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": "utf-16",
                "textDocumentSync": { "openClose": true, "change": 1, "save": true },
                "documentSymbolProvider": true,
                "workspaceSymbolProvider": true,
                "definitionProvider": true,
                "referencesProvider": true,
                "hoverProvider": true,
                "completionProvider": {},
                "codeActionProvider": { "codeActionKinds": ["quickfix"] },
                "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
            },
        }))
    }

    pub(super) fn answer(&mut self, method: &str, params: Value) -> Result<Value, RequestError> {
        match method {
            "textDocument/documentSymbol" => self.call(params, Self::outline),
            "workspace/symbol" => self.call(params, Self::symbols),
            "textDocument/definition" => self.call(params, Self::definitions),
            "textDocument/references" => self.call(params, Self::references),
            "textDocument/completion" => self.call(params, Self::completions),
            "textDocument/hover" => self.call(params, Self::hover),
            "textDocument/codeAction" => self.call(params, Self::fixes),
            _ => Err((
                ErrorCode::MethodNotFound,
                format!("solide does not answer {method}"),
            )),
        }
    }

    fn call<P: DeserializeOwned, R: Serialize>(
        &mut self,
        params: Value,
        answer: fn(&mut Self, P) -> R,
    ) -> Result<Value, RequestError> {
        let params = serde_json::from_value(params)
            .map_err(|error| (ErrorCode::InvalidParams, error.to_string()))?;
        Ok(json!(answer(self, params)))
    }

    fn view(&mut self, uri: &Uri) -> Option<View> {
        let origin = self.documents.origin(uri)?;
        let project = self.documents.project_of(match &origin {
            Origin::Disk(path) => path,
            Origin::Library(name) => Path::new(name),
        });
        self.analyst.view(&project, &origin, &self.documents.texts)
    }

    fn place(&mut self, uri: &Uri, position: Position) -> Option<(View, usize)> {
        let view = self.view(uri)?;
        let offset = convert::offset(&view.file().source, position);
        Some((view, offset))
    }

    fn location(
        &self,
        analysis::Location { file, range }: &analysis::Location,
    ) -> Option<Location> {
        Some(Location {
            uri: self.documents.uri_of(file)?,
            range: convert::range(&file.source, range.clone()),
        })
    }

    /// Converts many places. Finding a URI asks the file system, so neighbours in a file share one.
    fn locations(&self, places: &[analysis::Location]) -> Vec<Location> {
        let mut locations = Vec::new();
        for in_file in places.chunk_by(|a, b| a.file.origin == b.file.origin) {
            let Some(uri) = self.documents.uri_of(&in_file[0].file) else {
                continue;
            };
            locations.extend(in_file.iter().map(|place| {
                let range = convert::range(&place.file.source, place.range.clone());
                Location {
                    uri: uri.clone(),
                    range,
                }
            }));
        }
        locations
    }

    fn information(&self, symbol: &Symbol) -> Option<Value> {
        Some(json!({
            "name": symbol.name,
            "kind": kinds(symbol.kind).0 as u8,
            "containerName": symbol.owner.as_deref().unwrap_or_default(),
            "location": self.location(&symbol.location)?,
        }))
    }

    fn outline(&mut self, params: DocumentParams) -> Option<Vec<Value>> {
        let symbols = self.view(&params.text_document.uri)?.outline();
        Some(if self.features.nested_symbols {
            nested(&symbols, 0)
        } else {
            symbols
                .iter()
                .filter_map(|symbol| self.information(symbol))
                .collect()
        })
    }

    fn symbols(&mut self, params: WorkspaceSymbolParams) -> Vec<Value> {
        let pattern = Pattern::new(
            &params.query,
            CaseMatching::Ignore,
            Normalization::Smart,
            AtomKind::Fuzzy,
        );
        let mut matcher = Matcher::default();
        let mut buffer = Vec::new();
        let mut found = Vec::new();
        for project in self.documents.projects() {
            for symbol in self
                .analyst
                .project_symbols(&project, &self.documents.texts)
            {
                let score = pattern.score(
                    nucleo_matcher::Utf32Str::new(&symbol.name, &mut buffer),
                    &mut matcher,
                );
                found.extend(score.map(|score| (std::cmp::Reverse(score), symbol)));
            }
        }
        found.sort_by_key(|&(score, _)| score);
        found
            .iter()
            .take(MAX_SYMBOLS)
            .filter_map(|(_, symbol)| self.information(symbol))
            .collect()
    }

    fn definitions(&mut self, params: PositionParams) -> Option<Vec<Location>> {
        let (view, offset) = self.place(&params.text_document.uri, params.position)?;
        Some(
            view.definitions(offset)
                .iter()
                .filter_map(|symbol| self.location(&symbol.location))
                .collect(),
        )
    }

    fn references(&mut self, params: ReferenceParams) -> Option<Vec<Location>> {
        let (view, offset) = self.place(&params.text_document.uri, params.position)?;
        let uses = view.references(offset);
        let definitions = view
            .definitions(offset)
            .into_iter()
            .map(|symbol| symbol.location);
        let is_listed = |place: &analysis::Location| {
            uses.iter().any(|used| {
                used.range.start == place.range.start && used.file.origin == place.file.origin
            })
        };
        let definitions = Vec::from_iter(
            definitions.filter(|place| params.context.include_declaration && !is_listed(place)),
        );
        let mut locations = self.locations(&definitions);
        locations.extend(self.locations(&uses));
        Some(locations)
    }

    fn completions(&mut self, params: PositionParams) -> Option<CompletionList> {
        let (view, offset) = self.place(&params.text_document.uri, params.position)?;
        let (typed, completions) = view.completions(offset);
        let range = convert::range(&view.file().source, typed);
        let items = completions
            .into_iter()
            .enumerate()
            .map(|(index, completion)| {
                let pieces = completion.pieces();
                let is_snippet = self.features.snippets && pieces.len() > 1;
                let pieces = (1..).zip(pieces).map(|(stop, piece)| {
                    if is_snippet {
                        format!("{piece}${stop}")
                    } else {
                        piece
                    }
                });
                let new_text = Vec::from_iter(pieces).join(" ");
                CompletionItem {
                    label: completion.name,
                    kind: kinds(completion.kind).1 as u8,
                    detail: completion.detail,
                    documentation: completion.summary.map(String::from),
                    sort_text: format!("{index:06}"),
                    insert_text_format: is_snippet.then_some(CompletionItem::SNIPPET),
                    text_edit: TextEdit { range, new_text },
                }
            });
        Some(CompletionList {
            is_incomplete: false,
            items: items.collect(),
        })
    }

    fn hover(&mut self, params: PositionParams) -> Option<Value> {
        let (view, offset) = self.place(&params.text_document.uri, params.position)?;
        let (kind, open, close) = match self.features.markdown {
            true => ("markdown", "```\n", "\n```"),
            false => ("plaintext", "", ""),
        };
        let paragraphs = Vec::from_iter(view.explain(offset).into_iter().map(|explanation| {
            format!(
                "{open}{}{close}\n{}",
                explanation.signatures.join("\n"),
                explanation.description()
            )
        }));
        let (_, range) = view.name_at(offset).filter(|_| !paragraphs.is_empty())?;
        Some(json!({
            "contents": { "kind": kind, "value": paragraphs.join("\n\n") },
            "range": convert::range(&view.file().source, range),
        }))
    }

    /// The fixes of the mistakes on the lines that are asked about.
    fn fixes(&mut self, params: CodeActionParams) -> Option<Vec<Value>> {
        let uri = params.text_document.uri;
        let asked = params.range;
        let view = self.view(&uri)?;
        let source = &view.file().source;
        let is_wanted = |kinds: Vec<String>| kinds.iter().any(|kind| kind == "quickfix");
        if !params.context.only.is_none_or(is_wanted) {
            return Some(Vec::new());
        }
        let [start, end] = [asked.start, asked.end].map(|end| convert::offset(source, end));
        let actions = view.fixes(start..end).into_iter().map(|(place, fix)| {
            let place = json!(convert::range(source, place));
            let mended = params
                .context
                .diagnostics
                .iter()
                .filter(|diagnostic| diagnostic["range"] == place);
            let edits = fix.edits.into_iter().map(|edit| TextEdit {
                range: convert::range(source, edit.range),
                new_text: edit.text,
            });
            json!({
                "title": fix.title,
                "kind": "quickfix",
                "diagnostics": Vec::from_iter(mended),
                "edit": { "changes": { uri.as_str(): Vec::from_iter(edits) } },
            })
        });
        Some(actions.collect())
    }
}

/// Each symbol, with those that lie inside it as its children.
fn nested(mut symbols: &[Symbol], depth: usize) -> Vec<Value> {
    /// Clients' JSON parsers give up at about four times this depth.
    const MAX_DEPTH: usize = 30;
    let mut trees = Vec::new();
    while let [symbol, rest @ ..] = symbols {
        let is_inside = |other: &&Symbol| {
            depth < MAX_DEPTH && other.depth > symbol.depth && other.whole.end <= symbol.whole.end
        };
        let children;
        (children, symbols) = rest.split_at(rest.iter().take_while(is_inside).count());
        let source = &symbol.location.file.source;
        trees.push(json!({
            "name": symbol.name,
            "detail": symbol.owner.as_deref().filter(|_| depth == 0).unwrap_or_default(),
            "kind": kinds(symbol.kind).0 as u8,
            "range": convert::range(source, symbol.whole.clone()),
            "selectionRange": convert::range(source, symbol.location.range.clone()),
            "children": nested(children, depth + 1),
        }));
    }
    trees
}

fn kinds(kind: Kind) -> (SymbolKind, CompletionKind) {
    match kind {
        Kind::Variable | Kind::Parameter | Kind::Global => {
            (SymbolKind::Variable, CompletionKind::Variable)
        }
        Kind::Field => (SymbolKind::Field, CompletionKind::Field),
        Kind::Constant => (SymbolKind::Constant, CompletionKind::Constant),
        Kind::Method => (SymbolKind::Method, CompletionKind::Method),
        Kind::Function => (SymbolKind::Function, CompletionKind::Function),
        Kind::Class => (SymbolKind::Class, CompletionKind::Class),
        Kind::Constructor => (SymbolKind::Constructor, CompletionKind::Constructor),
    }
}
