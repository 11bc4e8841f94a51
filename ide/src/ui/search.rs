//! Searches texts and files on a thread of its own, and replaces what was found.
//!
//! Replacing is an edit in each file's tab. Nothing reaches the disk until the user saves.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;

use super::app::App;
use super::event::Event;
use super::panes::Pane;
use super::tabs::{Origin, Tab};
use crate::editor::{Query, Text};
use crate::workspace::{TextFile, project_files};

const MOST_HITS: usize = 100_000;
/// Each takes a tab and, for its recovery copy, a file descriptor.
const MOST_REPLACED_FILES: usize = 200;

#[derive(Default)]
pub struct Search {
    pub query: Query,
    /// Where it stands in the active tab, in order, for as long as the find field is open.
    pub matches: Vec<Range<usize>>,
    pub replacement: String,
    /// The outcome of the last search that has ended.
    pub found: Found,
    /// The number of the last search. An older one gives up.
    asked: Arc<AtomicU64>,
    last_replaced: Vec<Replaced>,
}

#[derive(Default)]
pub struct Found {
    number: u64,
    /// Those with a hit, as they were when searched.
    pub texts: Vec<(Origin, Text)>,
    pub hits: Vec<Hit>,
    /// What is wrong with the query.
    pub mistake: Option<String>,
    /// Whether there are more hits than these.
    pub is_cut: bool,
}

pub struct Hit {
    /// An index of [`Found::texts`].
    pub text: usize,
    pub range: Range<usize>,
    pub replacement: String,
    pub is_skipped: bool,
}

struct Replaced {
    path: PathBuf,
    before: Text,
    after: Text,
    was_open: bool,
}

impl Search {
    /// Whether `found` answers the last request.
    pub fn is_done(&self) -> bool {
        self.found.number == self.asked.load(Ordering::Relaxed)
    }

    pub fn can_undo(&self) -> bool {
        !self.last_replaced.is_empty()
    }

    /// Stops the search, and drops its outcome.
    pub fn abandon(&mut self) {
        self.asked.fetch_add(1, Ordering::Relaxed);
        self.found = Found::default();
    }

    pub fn accept(&mut self, found: Found) {
        if found.number == self.asked.load(Ordering::Relaxed) {
            self.found = found;
        }
    }
}

impl App {
    /// Seeks the query in the active tab, or in all of the project with its open files as they now are.
    pub fn start_search(&mut self, in_project: bool) {
        let is_searched = |tab: &&Tab| match in_project {
            true => tab
                .path()
                .is_some_and(|path| path.starts_with(self.project.root())),
            false => self
                .tabs
                .active()
                .is_some_and(|active| active.origin == tab.origin),
        };
        let open = self.tabs.iter().filter(is_searched);
        let mut texts: BTreeMap<_, _> = open
            .map(|tab| (tab.origin.clone(), Some(tab.document.text().clone())))
            .collect();
        let root = in_project.then(|| self.project.root().to_owned());
        let Search {
            query,
            replacement,
            asked,
            ..
        } = &self.search;
        let (query, replacement, asked, events) = (
            query.clone(),
            replacement.clone(),
            asked.clone(),
            self.events.clone(),
        );
        let number = asked.fetch_add(1, Ordering::Relaxed) + 1;
        thread::spawn(move || {
            let is_wanted = || asked.load(Ordering::Relaxed) == number;
            let mut found = Found {
                number,
                ..Found::default()
            };
            let pattern = query
                .compile()
                .map_err(|mistake| found.mistake = Some(mistake));
            if let Ok(Some(pattern)) = pattern {
                // A file that has several names is searched under one: an open one, or its real one.
                let real = |origin: &Origin| origin.path()?.canonicalize().ok();
                let mut seen: BTreeSet<_> = texts.keys().filter_map(real).collect();
                let mut files: Vec<_> = root
                    .iter()
                    .flat_map(|root| project_files(root))
                    .take_while(|_| is_wanted())
                    .collect();
                files.sort_by_cached_key(|path| path.is_symlink());
                let files = files.into_iter().map(Origin::File);
                let closed = files.filter(|file| real(file).is_some_and(|path| seen.insert(path)));
                texts.extend(closed.map(|file| (file, None)));
                for (origin, open) in texts.into_iter().take_while(|_| is_wanted()) {
                    let read = || Some(TextFile::read_ordinary(origin.path()?).ok()?.text);
                    let Some(text) = open.as_ref().map(Text::to_string).or_else(read) else {
                        continue;
                    };
                    let hits = pattern.replacements(&text, &replacement);
                    if found.add(hits) {
                        found
                            .texts
                            .push((origin, open.unwrap_or_else(|| Text::new(&text))));
                    }
                    if found.is_cut {
                        break;
                    }
                }
            }
            let _ = events.send(Event::Found(found));
        });
    }

    /// Selects a hit in the editor.
    pub fn go_to_hit(&mut self, index: usize) {
        let Found { texts, hits, .. } = &self.search.found;
        let (origin, range) = (texts[hits[index].text].0.clone(), hits[index].range.clone());
        if self.tabs.activate(&origin) || origin.path().is_some_and(|path| self.open_file(path)) {
            self.with_document(|document| document.select(range.into()));
            self.layout.focus(Pane::Editor);
        }
    }

    /// Makes the replacements that were found and not skipped: all of them or, saying why, none.
    pub fn replace_found(&mut self) -> Result<(), String> {
        let found = &self.search.found;
        if !self.search.is_done() {
            return Err("the search has not ended yet".into());
        } else if found.is_cut {
            return Err("there are too many matches; narrow the search".into());
        }
        let wanted: Vec<_> = found.hits.iter().filter(|hit| !hit.is_skipped).collect();
        let by_file: Vec<_> = wanted.chunk_by(|a, b| a.text == b.text).collect();
        if by_file.is_empty() {
            return Err("there is nothing to replace".into());
        } else if by_file.len() > MOST_REPLACED_FILES {
            return Err(format!(
                "at most {MOST_REPLACED_FILES} files can be changed at once"
            ));
        }
        let mut plans = Vec::new();
        for hits in by_file {
            let (origin, text) = &found.texts[hits[0].text];
            let path = origin.path().ok_or("this text is read-only")?;
            let closed = self
                .tabs
                .file(path)
                .is_none()
                .then(|| TextFile::read_ordinary(path).ok());
            let is_same = match &closed {
                Some(file) => file.as_ref().is_some_and(|file| text.is(&file.text)),
                None => self
                    .tabs
                    .file(path)
                    .is_some_and(|tab| tab.document.text() == text),
            };
            if !is_same {
                return Err(format!(
                    "{} has changed; look at the matches again",
                    self.project.name_of(path)
                ));
            }
            plans.push((path, text, closed.flatten(), hits));
        }
        let front = self.tabs.active().map(|tab| tab.origin.clone());
        let mut replaced = Vec::new();
        for (path, before, closed, hits) in plans {
            let was_open = closed.is_none();
            if let Some(file) = closed {
                self.tabs.open(Tab::new(
                    Origin::File(path.into()),
                    file,
                    self.language_of(path),
                ));
            }
            if let Some(Tab { document, .. }) = self.tabs.file_mut(path) {
                document.rewrite(
                    hits.iter()
                        .map(|hit| (hit.range.clone(), hit.replacement.clone())),
                    None,
                );
                replaced.push(Replaced {
                    path: path.into(),
                    before: before.clone(),
                    after: document.text().clone(),
                    was_open,
                });
            }
        }
        front.inspect(|front| _ = self.tabs.activate(front));
        let count = wanted.len();
        self.inform(match replaced.len() {
            1 => format!(
                "replaced {count} in {}; not saved yet",
                self.project.name_of(&replaced[0].path)
            ),
            files => format!("replaced {count} in {files} files; File, Save all writes them"),
        });
        self.search.last_replaced = replaced;
        Ok(())
    }

    /// Takes the last replacement back in every file that has not been changed since, saved or not.
    pub fn undo_replacement(&mut self) {
        let front = self.tabs.active().map(|tab| tab.origin.clone());
        let mut left = Vec::new();
        for Replaced {
            path,
            before,
            after,
            was_open,
        } in std::mem::take(&mut self.search.last_replaced)
        {
            let was_open = was_open && self.tabs.file(&path).is_some();
            let tab = self
                .try_open_file(&path)
                .ok()
                .and_then(|()| self.tabs.file_mut(&path));
            match tab.map(|tab| &mut tab.document) {
                Some(document) if *document.text() == before => {}
                Some(document) if *document.text() == after => document.go_back_to(&before),
                _ => left.push(self.project.name_of(&path)),
            }
            if !was_open && self.tabs.file(&path).is_some_and(|tab| !tab.is_unsaved()) {
                self.tabs.close(&Origin::File(path));
            }
        }
        front.inspect(|front| _ = self.tabs.activate(front));
        if left.is_empty() {
            self.inform("the replacement is undone");
        } else {
            self.complain(format!(
                "undone, except where changed since: {}",
                left.join(", ")
            ));
        }
    }
}

impl Found {
    /// Adds the hits of the next text, and tells whether it has any.
    fn add(&mut self, hits: impl Iterator<Item = (Range<usize>, String)>) -> bool {
        let (text, before) = (self.texts.len(), self.hits.len());
        let hit = |(range, replacement)| Hit {
            text,
            range,
            replacement,
            is_skipped: false,
        };
        self.hits.extend(hits.map(hit).take(MOST_HITS + 1 - before));
        self.is_cut = self.hits.len() > MOST_HITS;
        self.hits.truncate(MOST_HITS);
        self.hits.len() > before
    }
}
