//! Checks the programs of the open documents, and tells the client what has changed.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Location, NumberOrString,
    Position, PublishDiagnosticsParams, Range,
};
use solide_engine::Span;

use super::convert;
use super::documents::Documents;

/// The diagnostics that the client was last sent, for the files that have any.
#[derive(Default)]
pub struct Published(Found);

/// The diagnostics of each file.
type Found = BTreeMap<PathBuf, Vec<Diagnostic>>;

impl Published {
    /// The diagnostics to send: those of the open documents always, and those of other files if
    /// they have changed.
    pub fn refresh(&mut self, documents: &Documents) -> Vec<PublishDiagnosticsParams> {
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
                news.push(PublishDiagnosticsParams::new(
                    documents.uri(&path),
                    diagnostics.clone(),
                    version,
                ));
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
    let program = match documents
        .project_of(path)
        .program(Some(path), &documents.texts)
    {
        Ok(program) => program,
        Err(error) => {
            return Found::from_iter(error.located().map(|(path, position, message)| {
                let position = Position::new(position.line as u32, position.column as u32);
                (
                    path,
                    vec![error_at(Range::new(position, position), message)],
                )
            }));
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
    let mut found = Found::from_iter(paths.iter().map(|path| (path.clone(), Vec::new())));
    for mistake in program.language.check(&sources) {
        let severity = if mistake.is_warning() {
            DiagnosticSeverity::WARNING
        } else {
            DiagnosticSeverity::ERROR
        };
        let message = match mistake.hint {
            Some(hint) => format!("{}\n{hint}", mistake.message),
            None => mistake.message,
        };
        let related = mistake.note.and_then(|note| {
            let uri = documents.uri(paths.get(note.span.source.index())?);
            let location = Location::new(uri, range(note.span));
            Some(vec![DiagnosticRelatedInformation {
                location,
                message: note.message,
            }])
        });
        let diagnostic = Diagnostic {
            severity: Some(severity),
            code: Some(NumberOrString::String(mistake.code.into())),
            related_information: related,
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
        severity: Some(DiagnosticSeverity::ERROR),
        source: Some("solide".into()),
        ..Diagnostic::new_simple(range, message)
    }
}
