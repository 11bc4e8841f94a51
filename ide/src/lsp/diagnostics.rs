//! Checks the programs of the open documents, and tells the client what has changed.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use solide_engine::Span;

use super::convert;
use super::documents::Documents;
use super::protocol::{Diagnostic, Location, Position, Range, RelatedInformation};

/// The diagnostics that the client was last sent, for the files that have any.
#[derive(Default)]
pub struct Published(Found);

/// The diagnostics of each file.
type Found = BTreeMap<PathBuf, Vec<Diagnostic>>;

impl Published {
    /// The diagnostics to send: those of the open documents always, and those of other files if
    /// they have changed.
    pub fn refresh(&mut self, documents: &Documents) -> Vec<Value> {
        let mut found = Found::new();
        for path in documents.texts.keys() {
            if !found.contains_key(path) {
                for (path, diagnostics) in check(documents, path) {
                    found.entry(path).or_insert(diagnostics);
                }
            }
        }
        for path in self.0.keys().chain(documents.texts.keys()) {
            found.entry(path.clone()).or_default();
        }
        let mut news = Vec::new();
        for (path, diagnostics) in found {
            let version = documents.version(&path);
            if self.0.remove(&path).unwrap_or_default() != diagnostics || version.is_some() {
                let mut params = json!({ "uri": documents.uri(&path), "diagnostics": diagnostics });
                if let Some(version) = version {
                    params["version"] = version.into();
                }
                news.push(params);
            }
            if !diagnostics.is_empty() {
                self.0.insert(path, diagnostics);
            }
        }
        news
    }
}

/// Checks the program that a file belongs to.
fn check(documents: &Documents, path: &Path) -> Found {
    let mut found = Found::new();
    let program = match documents
        .project_of(path)
        .program(Some(path), &documents.texts)
    {
        Ok(program) => program,
        Err(error) => {
            if let Some((path, position, message)) = error.located() {
                let start = Position {
                    line: position.line as u32,
                    character: position.column as u32,
                };
                found.insert(path, vec![error_at(Range { start, end: start }, message)]);
            }
            return found;
        }
    };
    let sources = program.sources();
    let paths = Vec::from_iter(
        program
            .files
            .iter()
            .map(|file| convert::real_path(&file.path)),
    );
    let range = |span: Span| convert::range(&sources[span.source], span.range());
    found.extend(paths.iter().map(|path| (path.clone(), Vec::new())));
    for mistake in program.language.check(&sources) {
        let severity = if mistake.is_warning() {
            Diagnostic::WARNING
        } else {
            Diagnostic::ERROR
        };
        let message = match mistake.hint {
            Some(hint) => format!("{}\n{hint}", mistake.message),
            None => mistake.message,
        };
        let related = mistake.note.and_then(|note| {
            let uri = documents.uri(paths.get(note.span.source.index())?);
            let location = Location {
                uri,
                range: range(note.span),
            };
            Some(RelatedInformation {
                location,
                message: note.message,
            })
        });
        let diagnostic = Diagnostic {
            severity,
            code: Some(mistake.code),
            related_information: Vec::from_iter(related),
            ..error_at(range(mistake.span), message)
        };
        found
            .entry(paths[mistake.span.source.index()].clone())
            .or_default()
            .push(diagnostic);
    }
    found
}

fn error_at(range: Range, message: String) -> Diagnostic {
    Diagnostic {
        range,
        severity: Diagnostic::ERROR,
        code: None,
        source: "solide",
        message,
        related_information: Vec::new(),
    }
}
