//! Sources and places, as the client names them.

use std::path::PathBuf;
use std::sync::Arc;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::{Value as Json, json};
use solide_engine::{Source, Sources};

use super::Files;
use super::protocol::{Answer, Client, GetSource, SourceName};
use crate::Place;

/// Maps sources to the client's names for them. A source goes by its path if it is a file of the
/// program, and else by a number.
pub(super) struct SourceMap {
    client: Client,
    files: Vec<File>,
    /// The sources that the client has been told of, with their files. The numbers count from 1.
    announced: Vec<(Arc<Source>, Option<usize>)>,
}

struct File {
    source: Arc<Source>,
    path: PathBuf,
    identity: PathBuf,
}

/// A source, however the client has spelt it.
#[derive(Clone, PartialEq)]
pub(super) enum Origin {
    File(PathBuf),
    Number(usize),
}

impl Origin {
    pub fn of(name: &SourceName, files: &dyn Files) -> Result<Self, String> {
        match (name.source_reference, &name.path) {
            (Some(number @ 1..), _) => Ok(Self::Number(number)),
            (_, Some(path)) => Ok(Self::File(files.identity(&path_of(path)))),
            _ => Err("the source has neither a path nor a sourceReference".into()),
        }
    }
}

/// The path that a text means, which may be a path or a URI.
pub(super) fn path_of(text: &str) -> PathBuf {
    match text
        .strip_prefix("file://localhost")
        .or(text.strip_prefix("file://"))
    {
        Some(path) => percent_decode_str(path)
            .decode_utf8_lossy()
            .into_owned()
            .into(),
        None => text.into(),
    }
}

impl SourceMap {
    pub fn new(client: Client, sources: &Sources, paths: Vec<PathBuf>, files: &dyn Files) -> Self {
        let file = |((id, _), path): (_, PathBuf)| File {
            source: sources.shared(id),
            identity: files.identity(&path),
            path,
        };
        Self {
            client,
            files: sources.iter().zip(paths).map(file).collect(),
            announced: Vec::new(),
        }
    }

    pub fn find(&self, origin: &Origin) -> Result<&Source, String> {
        match origin {
            Origin::File(path) => self
                .files
                .iter()
                .find(|file| file.identity == *path)
                .map(|file| &*file.source)
                .ok_or_else(|| format!("{} is no part of the program", path.display())),
            Origin::Number(number) => number
                .checked_sub(1)
                .and_then(|index| self.announced.get(index))
                .map(|(source, _)| &**source)
                .ok_or_else(|| format!("there is no source {number}")),
        }
    }

    pub fn text(&self, asked: GetSource, files: &dyn Files) -> Answer {
        let SourceName {
            path,
            source_reference,
        } = asked.source.unwrap_or(SourceName {
            path: None,
            source_reference: None,
        });
        let name = SourceName {
            path,
            source_reference: source_reference.or(asked.source_reference),
        };
        Ok(json!({"content": self.find(&Origin::of(&name, files)?)?.text()}))
    }

    /// The fields that say where something is. It starts at its anchor: a send at its selector.
    pub fn place(&mut self, place: &Place) -> Json {
        let position = |offset| {
            let line = place.source.line_of(offset);
            let start = place
                .source
                .line_range(line)
                .map_or(offset, |range| range.start);
            let column = place.source.text()[start..offset].encode_utf16().count();
            (
                line + self.client.first_line(),
                column + self.client.first_column(),
            )
        };
        let start = position(place.anchor);
        let end = position(place.range.end.max(place.anchor));
        json!({"source": self.describe(&place.source), "line": start.0, "column": start.1, "endLine": end.0, "endColumn": end.1})
    }

    fn describe(&mut self, source: &Arc<Source>) -> Json {
        const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
            .remove(b'/')
            .remove(b'.')
            .remove(b'-')
            .remove(b'_')
            .remove(b'~');
        let known = self
            .announced
            .iter()
            .position(|(announced, _)| Arc::ptr_eq(announced, source));
        let index = known.unwrap_or_else(|| {
            let is_it = |file: &File| {
                file.source.name() == source.name() && file.source.text() == source.text()
            };
            self.announced
                .push((source.clone(), self.files.iter().position(is_it)));
            self.announced.len() - 1
        });
        let Some(file) = self.announced[index].1 else {
            return json!({"name": source.name(), "sourceReference": index + 1});
        };
        let mut path = self.files[file].path.display().to_string();
        if self.client.uses_uris() {
            path = format!("file://{}", utf8_percent_encode(&path, ESCAPED));
        }
        json!({"name": source.name(), "path": path})
    }
}
