//! Relates the texts that the program was compiled from to the editor's, which may have been
//! edited since.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use solide_debugger::{Place, Trigger};
use solide_engine::{Language, Source, Sources};

use crate::editor::{Bias, Document, Execution, Selection, Text, Transaction};
use crate::testing;
use crate::ui::app::App;
use crate::ui::breakpoints::Site;
use crate::ui::tabs::{Origin, Tab, Tabs};
use crate::workspace::Program;

/// The program's files.
#[derive(Clone, Default)]
pub struct Files {
    /// As they were at the start or at the last mend.
    latest: BTreeMap<PathBuf, Arc<Source>>,
    /// As they were before. Older frames, and the past, still run these.
    older: Vec<(PathBuf, Arc<Source>)>,
}

impl Files {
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
    pub fn advance(&mut self, mended: Files) {
        self.older
            .extend(std::mem::replace(&mut self.latest, mended.latest));
    }

    pub fn reads_like(&self, other: &Files) -> bool {
        let [own, other] = [self, other].map(|files| {
            files
                .latest
                .iter()
                .map(|(path, source)| (path, source.text()))
        });
        own.eq(other)
    }

    /// Turns sites into triggers on the lines of the latest texts; `None` outside the program.
    pub fn triggers<'a>(&'a self, tabs: &'a Tabs) -> impl FnMut(&Site) -> Option<Trigger> + 'a {
        let mut ways_back = BTreeMap::new();
        move |site| match site {
            Site::Other(trigger) => Some(trigger.clone()),
            Site::Line(Origin::Text(title), line) => Some(Trigger::Line(title.clone(), *line)),
            Site::Line(Origin::File(path), line) => {
                let (path, source) = self.latest.get_key_value(path)?;
                let line = tabs.file(path).map_or(*line, |Tab { document, .. }| {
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
    pub fn named(&self, name: &str) -> Option<(PathBuf, Arc<Source>)> {
        let (path, source) = self
            .latest
            .iter()
            .find(|(_, source)| source.name() == name)?;
        Some((path.clone(), source.clone()))
    }

    /// The file of which a source is a version. A listing may have a file's name, but not its text.
    pub fn path_of(&self, source: &Arc<Source>) -> Option<PathBuf> {
        let older = self.older.iter().map(|(path, source)| (path, source));
        let is_it = |own: &Arc<Source>| {
            Arc::ptr_eq(own, source) || (own.name(), own.text()) == (source.name(), source.text())
        };
        self.latest
            .iter()
            .chain(older)
            .find(|(_, own)| is_it(own))
            .map(|(path, _)| path.clone())
    }
}

impl App {
    /// Shows a place of the program in the editor, and gives that the keys.
    pub fn open_place(&mut self, place: &Place) -> Option<Execution> {
        let run = self.runner.run.as_ref()?;
        self.open_place_in(run.files.path_of(&place.source), run.language, place)
    }

    /// Likewise for a program that may be gone, given the place's file if it has one.
    pub fn open_place_in(
        &mut self,
        path: Option<PathBuf>,
        language: &'static Language,
        place: &Place,
    ) -> Option<Execution> {
        // The library, a program that came as XML, or a file that is gone.
        if path.is_none_or(|path| self.try_open_file(&path).is_err()) {
            self.open_text(place.source.name(), place.source.text(), Some(language));
        }
        let mut found = None;
        self.with_document(|document| {
            let edits = edits_since(&place.source, document);
            let [start, end, anchor] = [place.range.start, place.range.end, place.anchor]
                .map(|at| edits.map(at, Bias::After));
            let is_intact = document.text().slice(start..end) == place.text();
            let line_start = document
                .text()
                .indentation(document.text().line_of(anchor))
                .end;
            document.select(Selection::at(if is_intact {
                start.max(line_start)
            } else {
                line_start
            }));
            found = Some(Execution {
                range: if is_intact {
                    start..end
                } else {
                    anchor..anchor
                },
                anchor,
            });
        });
        found
    }

    /// Marks where the chosen activation is, leaving the keys where they are.
    pub(super) fn show_execution(&mut self) {
        let Some(place) = self
            .runner
            .inspection()
            .map(|inspection| inspection.place.clone())
        else {
            return;
        };
        self.clear_execution_mark();
        let layout = self.layout.clone();
        let execution = self.open_place(&place);
        self.layout = layout;
        if execution
            .as_ref()
            .is_some_and(|found| found.range.is_empty())
            && !place.range.is_empty()
        {
            self.inform(format!(
                "this frame runs older text: {}",
                place.text().lines().next().unwrap_or_default()
            ));
        }
        self.with_document(|document| document.set_execution(execution));
    }

    pub(super) fn clear_execution_mark(&mut self) {
        self.tabs
            .iter_mut()
            .for_each(|tab| tab.document.set_execution(None));
    }

    /// Whether the editor has text that the running program does not.
    pub fn runs_older_text(&self) -> bool {
        let is_edited = |(path, source): (&PathBuf, &Arc<Source>)| {
            self.tabs.file(path).is_some_and(|tab| {
                let text = tab.document.text();
                !text.is(source.text())
                    && (text.len() != source.text().len()
                        || testing::as_compiled(path, &text.to_string()) != source.text())
            })
        };
        self.runner
            .run
            .as_ref()
            .is_some_and(|run| !run.has_ended && run.files.latest.iter().any(is_edited))
    }
}

/// What turns the running text into the editor's.
pub(super) fn edits_since(source: &Source, document: &Document) -> Transaction {
    if document.text().is(source.text()) {
        return Transaction::default();
    }
    Transaction::diff(&Text::new(source.text()), &document.text().to_string())
}
