//! Relates the texts that a program was compiled from to the editor's, which may have been edited
//! since.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use solide_debugger::Trigger;
use solide_engine::{Source, Sources};

use crate::editor::{Bias, Document, Transaction};
use crate::testing;
use crate::ui::actions::{Origin, Site};
use crate::ui::model::editor::Editor;
use crate::workspace::Program;

#[derive(Clone, Default)]
pub struct ProgramFiles {
    /// As they were at the start or at the last mend.
    latest: BTreeMap<PathBuf, Arc<Source>>,
    /// As they were before. Older frames, and the past, still run these.
    older: Vec<(PathBuf, Arc<Source>)>,
}

impl ProgramFiles {
    pub fn new(program: &Program, sources: &Sources) -> Self {
        let paths = program.files.iter().map(|file| file.path.clone());
        Self {
            latest: paths
                .zip(sources.iter().map(|(id, _)| sources.shared(id)))
                .collect(),
            older: Vec::new(),
        }
    }

    /// Takes on the texts of a mend.
    pub fn advance(&mut self, mended: Self) {
        self.older
            .extend(std::mem::replace(&mut self.latest, mended.latest));
    }

    pub fn reads_like(&self, other: &Self) -> bool {
        let [own, other] = [self, other].map(|files| {
            files
                .latest
                .iter()
                .map(|(path, source)| (path, source.text()))
        });
        own.eq(other)
    }

    /// Whether the editor has another text for one of the files.
    pub fn differ_from(&self, editor: &Editor) -> bool {
        self.latest.iter().any(|(path, source)| {
            editor
                .file(path)
                .map(|buffer| buffer.document().text())
                .is_some_and(|text| {
                    !text.is(source.text())
                        && (text.len() != source.text().len()
                            || testing::as_compiled(path, &text.to_string()) != source.text())
                })
        })
    }

    /// Turns sites into triggers on the lines of the latest texts; `None` outside the program.
    pub fn triggers<'a>(&'a self, editor: &'a Editor) -> impl FnMut(&Site) -> Option<Trigger> + 'a {
        let mut ways_back = BTreeMap::new();
        move |site| match site {
            Site::Other(trigger) => Some(trigger.clone()),
            Site::Line(Origin::Text(title), line) => Some(Trigger::Line(title.clone(), *line)),
            Site::Line(Origin::File(path), line) => {
                let (path, source) = self.latest.get_key_value(path)?;
                let line = editor.file(path).map_or(*line, |buffer| {
                    let document = buffer.document();
                    let back = ways_back
                        .entry(path)
                        .or_insert_with(|| edits_since(source, document).inverted());
                    source.line_of(back.map(document.text().line_start(*line), Bias::After))
                });
                Some(Trigger::Line(source.name().into(), line))
            }
        }
    }

    pub fn source(&self, path: &Path) -> Option<&Arc<Source>> {
        self.latest.get(path)
    }

    /// The file whose source has a name, with its latest text.
    pub fn named(&self, name: &str) -> Option<(&PathBuf, &Arc<Source>)> {
        self.latest.iter().find(|(_, source)| source.name() == name)
    }

    /// The file of which a source is a version. A listing may have a file's name, but not its text.
    pub fn path_of(&self, source: &Arc<Source>) -> Option<PathBuf> {
        let older = self.older.iter().map(|(path, source)| (path, source));
        let is_same = |own: &Arc<Source>| {
            Arc::ptr_eq(own, source) || (own.name(), own.text()) == (source.name(), source.text())
        };
        self.latest
            .iter()
            .chain(older)
            .find(|(_, own)| is_same(own))
            .map(|(path, _)| path.clone())
    }
}

/// What turns the running text into the editor's.
pub fn edits_since(source: &Source, document: &Document) -> Transaction {
    if document.text().is(source.text()) {
        return Transaction::default();
    }
    Transaction::diff(source.text(), &document.text().to_string())
}
