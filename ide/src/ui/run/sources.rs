//! Relates the texts that the program was compiled from to the editor's, which may have been
//! edited since.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use solide_debugger::{Breakpoint, Place};
use solide_engine::{Language, Source, Sources};

use crate::editor::{Bias, Document, Execution, Selection, Text, Transaction};
use crate::ui::app::App;
use crate::ui::tabs::{Origin, Tabs};
use crate::workspace::Program;

/// The program's files, as they were when it started.
#[derive(Clone, Default)]
pub struct Files(BTreeMap<PathBuf, Arc<Source>>);

impl Files {
    pub fn new(program: &Program, sources: &Sources) -> Self {
        let paths = program.files.iter().map(|file| file.path.clone());
        Self(
            paths
                .zip(sources.iter().map(|(id, _)| sources.shared(id)))
                .collect(),
        )
    }

    /// The editor's breakpoints, on the lines of the text that is running.
    pub fn breakpoints(&self, tabs: &Tabs) -> Vec<Breakpoint> {
        let mut lines = BTreeMap::<&Origin, Vec<usize>>::new();
        tabs.breakpoints()
            .for_each(|(origin, line)| lines.entry(origin).or_default().push(line));
        let mut breakpoints = Vec::new();
        for (origin, mut lines) in lines {
            let name = match origin {
                Origin::Text(title) => title,
                Origin::File(path) => {
                    let Some(source) = self.0.get(path) else {
                        continue;
                    };
                    if let Some(document) = tabs.file(path).map(|tab| &tab.document) {
                        let back = edits_since(source, document).inverted();
                        let original =
                            |line: usize| back.map(document.text().line_start(line), Bias::After);
                        lines
                            .iter_mut()
                            .for_each(|line| *line = source.line_of(original(*line)));
                    }
                    source.name()
                }
            };
            breakpoints.extend(
                lines
                    .into_iter()
                    .map(|line| Breakpoint::on_line(name, line)),
            );
        }
        breakpoints
    }

    pub fn source(&self, path: &Path) -> Option<&Arc<Source>> {
        self.0.get(path)
    }

    pub fn path_of(&self, source: &Arc<Source>) -> Option<PathBuf> {
        self.0
            .iter()
            .find(|(_, own)| Arc::ptr_eq(own, source))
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
            self.tabs
                .file(path)
                .is_some_and(|tab| !tab.document.text().is(source.text()))
        };
        self.runner
            .run
            .as_ref()
            .is_some_and(|run| !run.has_ended && run.files.0.iter().any(is_edited))
    }
}

/// What turns the running text into the editor's.
fn edits_since(source: &Source, document: &Document) -> Transaction {
    if document.text().is(source.text()) {
        return Transaction::default();
    }
    Transaction::diff(&Text::new(source.text()), &document.text().to_string())
}
