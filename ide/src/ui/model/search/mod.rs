//! What is sought, its matches in the text in focus, and the list of matches that can be replaced.

mod replacement;
mod scan;

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use self::replacement::{NotReplaced, Plan, Replacement};
pub use self::scan::{Found, Hit};
use super::editor::{Buffer, Editor, LoadedFile};
use crate::editor::Query;
use crate::ui::actions::{Action, Actions, Dialog, PaneId, SearchAction};
use crate::ui::jobs::{Jobs, Owner, Worker};
use crate::workspace::Project;

pub struct Search {
    project: Project,
    query: Query,
    replacement: String,
    /// Where the query matches in the text in focus, in order, while the find field is open.
    marked: Vec<Range<usize>>,
    listing: Option<Listing>,
    /// The number of the last scan. An older one gives up.
    asked: Arc<AtomicU64>,
    last_replacement: Option<Replacement>,
    worker: Worker<Outcome>,
}

/// The matches that the search form shows.
#[derive(Default)]
pub struct Listing {
    pub in_project: bool,
    /// The outcome of the last scan that has ended.
    pub found: Found,
    /// Whether `found` is for the query as it is now.
    pub is_done: bool,
    /// Why the matches were not replaced.
    pub objection: Option<String>,
}

enum Outcome {
    Scanned(u64, Found),
    /// The files of a plan that have no tab have been read.
    ReadyToReplace(Plan, Vec<LoadedFile>),
    /// The files of the last replacement that have no tab have been read.
    ReadyToUndo(Vec<LoadedFile>),
}

impl Search {
    pub fn new(project: Project, jobs: &Jobs) -> Self {
        Self {
            project,
            query: Query::default(),
            replacement: String::new(),
            marked: Vec::new(),
            listing: None,
            asked: Arc::default(),
            last_replacement: None,
            worker: Worker::new(jobs, Owner::Search),
        }
    }

    pub fn query(&self) -> &Query {
        &self.query
    }

    pub fn replacement(&self) -> &str {
        &self.replacement
    }

    pub fn marked(&self) -> &[Range<usize>] {
        &self.marked
    }

    pub fn listing(&self) -> Option<&Listing> {
        self.listing.as_ref()
    }

    pub fn can_undo(&self) -> bool {
        self.last_replacement.is_some()
    }

    /// Which of the marked matches is selected, in words.
    pub fn tally(&self, editor: &Editor) -> String {
        let selected = editor
            .text_in_focus()
            .map(|(_, view)| view.selection().range());
        self.tally_at(
            self.marked
                .iter()
                .position(|found| Some(found) == selected.as_ref()),
        )
    }

    pub fn apply(&mut self, action: SearchAction, editor: &Editor, out: &mut Actions) {
        match action {
            SearchAction::OpenField => {
                self.seek_selection(editor);
                self.mark(editor);
                out.focus(PaneId::EDITOR);
                out.push(Dialog::FindField);
            }
            SearchAction::OpenForm {
                in_project,
                replaces,
            } => {
                self.seek_selection(editor);
                self.listing = Some(Listing {
                    in_project,
                    ..Listing::default()
                });
                self.start_scan(editor);
                out.push(Dialog::SearchForm { replaces });
            }
            SearchAction::FindFrom(query, offset) => {
                self.query = query;
                self.select_match(editor, offset, true, out);
            }
            SearchAction::Step { forwards } => {
                self.step(editor, forwards, out);
            }
            SearchAction::Unmark => self.marked.clear(),
            SearchAction::FindAgain { forwards } => {
                let index = self.step(editor, forwards, out);
                out.inform(format!("{}: {}", self.query.sought, self.tally_at(index)));
                self.marked.clear();
                out.focus(PaneId::EDITOR);
            }
            SearchAction::List(query, replacement) => {
                self.query = query;
                self.replacement = replacement;
                self.restart_scan(editor, None);
            }
            SearchAction::Abandon => self.abandon(),
            SearchAction::ToggleHit(index) => {
                if let Some(hit) = self
                    .listing
                    .as_mut()
                    .and_then(|listing| listing.found.hits.get_mut(index))
                {
                    hit.is_skipped = !hit.is_skipped;
                }
            }
            SearchAction::GoToHit(index) => out.push(self.way_to_hit(index)),
            SearchAction::ReplaceListed => {
                let found = self
                    .listing
                    .as_ref()
                    .filter(|listing| listing.is_done)
                    .map(|listing| &listing.found);
                match found.ok_or(NotReplaced::Unfinished).and_then(Plan::new) {
                    Ok(plan) => self.read_closed(plan.paths(), editor, |closed| {
                        Outcome::ReadyToReplace(plan, closed)
                    }),
                    Err(why) => self.restart_scan(editor, Some(why)),
                }
            }
            SearchAction::UndoReplacement => {
                if let Some(replacement) = &self.last_replacement {
                    self.read_closed(replacement.paths(), editor, Outcome::ReadyToUndo);
                }
            }
        }
    }

    pub fn receive(&mut self, editor: &mut Editor, out: &mut Actions) {
        match self.worker.take() {
            Some(Outcome::Scanned(number, found)) => {
                if let Some(listing) = self
                    .listing
                    .as_mut()
                    .filter(|_| number == self.asked.load(Ordering::Relaxed))
                {
                    listing.found = found;
                    listing.is_done = true;
                }
            }
            Some(Outcome::ReadyToReplace(plan, closed)) => self.replace(plan, closed, editor, out),
            Some(Outcome::ReadyToUndo(closed)) => self.undo(closed, editor, out),
            None => {}
        }
    }

    /// Makes the selected text the one sought, if it lies within a line.
    fn seek_selection(&mut self, editor: &Editor) {
        let selected = editor
            .selected_text()
            .filter(|text| !text.contains(['\r', '\n']));
        // What the query has found is no reason to lose the query.
        let is_a_match = |text: &String| {
            self.query.is_regex && self.matches_in(text).first() == Some(&(0..text.len()))
        };
        if let Some(text) = selected.filter(|text| !is_a_match(text)) {
            self.query.sought = if self.query.is_regex {
                regex::escape(&text)
            } else {
                text
            };
        }
    }

    fn matches_in(&self, text: &str) -> Vec<Range<usize>> {
        self.query
            .compile()
            .ok()
            .flatten()
            .map_or_else(Vec::new, |pattern| pattern.find_all(text))
    }

    fn mark(&mut self, editor: &Editor) {
        self.marked = editor.buffer().map_or_else(Vec::new, |buffer| {
            self.matches_in(&buffer.document().text().to_string())
        });
    }

    fn step(&mut self, editor: &Editor, forwards: bool, out: &mut Actions) -> Option<usize> {
        let selected = editor.text_in_focus()?.1.selection().range();
        self.select_match(
            editor,
            if forwards {
                selected.end
            } else {
                selected.start
            },
            forwards,
            out,
        )
    }

    /// Selects the first match from `offset` on, or the last before it, going around the ends.
    /// Returns the index of that match.
    fn select_match(
        &mut self,
        editor: &Editor,
        offset: usize,
        forwards: bool,
        out: &mut Actions,
    ) -> Option<usize> {
        self.mark(editor);
        let count = self.marked.len();
        let next = self.marked.partition_point(|found| found.start < offset) + count;
        let index = next
            .saturating_sub(usize::from(!forwards))
            .checked_rem(count)?;
        out.push(select(self.marked[index].clone()));
        Some(index)
    }

    fn tally_at(&self, index: Option<usize>) -> String {
        match index {
            Some(index) => format!("{} of {}", index + 1, self.marked.len()),
            None if self.query.sought.is_empty() => String::new(),
            None if self.marked.is_empty() => {
                self.query.compile().err().unwrap_or("not found".into())
            }
            None => format!("{} found", self.marked.len()),
        }
    }

    fn restart_scan(&mut self, editor: &Editor, objection: Option<NotReplaced>) {
        if let Some(listing) = &mut self.listing {
            listing.objection = objection.map(|why| why.to_string());
        }
        self.start_scan(editor);
    }

    /// Seeks the query in the text in focus, or in all of the project with its open files as they are.
    fn start_scan(&mut self, editor: &Editor) {
        let Some(listing) = &mut self.listing else {
            return;
        };
        listing.is_done = false;
        let root = listing.in_project.then(|| self.project.root().to_owned());
        let is_searched = |buffer: &&Buffer| match &root {
            Some(root) => buffer.path().is_some_and(|path| path.starts_with(root)),
            None => editor
                .buffer()
                .is_some_and(|shown| shown.origin() == buffer.origin()),
        };
        let open = editor
            .buffers()
            .filter(is_searched)
            .map(|buffer| (buffer.origin().clone(), buffer.document().text().clone()))
            .collect();
        let query = self.query.clone();
        let replacement = self.replacement.clone();
        let asked = self.asked.clone();
        let number = asked.fetch_add(1, Ordering::Relaxed) + 1;
        self.worker.read_in_background(move || {
            let is_wanted = || asked.load(Ordering::Relaxed) == number;
            Outcome::Scanned(
                number,
                scan::scan(&query, &replacement, open, root.as_deref(), is_wanted),
            )
        });
    }

    fn abandon(&mut self) {
        self.asked.fetch_add(1, Ordering::Relaxed);
        self.listing = None;
    }

    fn way_to_hit(&self, index: usize) -> Option<Action> {
        let found = &self.listing.as_ref()?.found;
        let hit = found.hits.get(index)?;
        Some(Action::visit(
            found.texts[hit.text].0.clone(),
            select(hit.range.clone()),
        ))
    }

    /// Reads those of `paths` that have no tab.
    fn read_closed(
        &self,
        mut paths: Vec<PathBuf>,
        editor: &Editor,
        outcome: impl FnOnce(Vec<LoadedFile>) -> Outcome + Send + 'static,
    ) {
        paths.retain(|path| editor.file(path).is_none());
        let project = self.project.clone();
        self.worker.read("reading the files", move || {
            outcome(
                paths
                    .iter()
                    .filter_map(|path| LoadedFile::read(&project, path).ok())
                    .collect(),
            )
        });
    }

    fn replace(
        &mut self,
        plan: Plan,
        closed: Vec<LoadedFile>,
        editor: &mut Editor,
        out: &mut Actions,
    ) {
        let count = plan.edit_count();
        let replacement = match plan.carry_out(closed, editor) {
            Ok(replacement) => replacement,
            Err(path) => {
                return self.restart_scan(
                    editor,
                    Some(NotReplaced::Changed(self.project.name_of(&path))),
                );
            }
        };
        out.inform(match &replacement.paths()[..] {
            [path] => format!(
                "replaced {count} in {}; not saved yet",
                self.project.name_of(path)
            ),
            paths => format!(
                "replaced {count} in {} files; File, Save all writes them",
                paths.len()
            ),
        });
        self.last_replacement = Some(replacement);
        self.abandon();
    }

    fn undo(&mut self, closed: Vec<LoadedFile>, editor: &mut Editor, out: &mut Actions) {
        let Some(replacement) = self.last_replacement.take() else {
            return;
        };
        let left = Vec::from_iter(
            replacement
                .undo(closed, editor)
                .iter()
                .map(|path| self.project.name_of(path)),
        );
        if left.is_empty() {
            out.inform("the replacement is undone");
        } else {
            out.show_error(format!(
                "undone, except where changed since: {}",
                left.join(", ")
            ));
        }
        out.focus(PaneId::EDITOR);
    }
}

fn select(range: Range<usize>) -> Action {
    Action::edit(move |document, view| view.select(document, range))
}
