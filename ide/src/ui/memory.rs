//! Keeps the breakpoints, the watches and the open files from one start of the IDE to the next.

use std::path::{Path, PathBuf};

use solide_debugger::Trigger;

use super::app::App;
use super::breakpoints::Site;
use super::overlays::Question;
use super::tabs::{Origin, Tab};
use crate::editor::Terms;
use crate::workspace::{EditorState, StateFile, StoredBreakpoint, StoredFile, StoredSite};

pub struct Memory {
    file: StateFile,
    stored: EditorState,
    /// The breakpoints that `stored` was worked out from, which tabs were modified then, and the open files.
    seen: Seen,
}

type Seen = (Vec<(Site, Terms)>, Vec<bool>, Vec<(PathBuf, bool)>);

impl App {
    /// Takes on the project's state from a folder, and keeps it there from now on.
    pub fn recall(&mut self, folder: &Path) {
        let file = StateFile::new(folder, self.project.root());
        let stored = match file.read() {
            Ok(stored) => stored,
            Err(error) => {
                let message = format!(
                    "Breakpoints, watches and open files are not remembered until this file is mended or deleted. {error}"
                );
                return self.show(Question::notice("Editor state", message));
            }
        };
        for StoredBreakpoint { on, terms } in stored.breakpoints.iter().cloned() {
            let site = match on {
                StoredSite::Line(path, line) => Site::Line(
                    Origin::File(self.project.root().join(path)),
                    line.saturating_sub(1),
                ),
                StoredSite::Listing(title, line) => {
                    Site::Line(Origin::Text(title), line.saturating_sub(1))
                }
                StoredSite::Selector(name) => Site::Other(Trigger::Selector(name)),
            };
            self.set_breakpoint(&site, Some(terms));
        }
        self.runner.watches.clone_from(&stored.watches);
        self.memory = Some(Memory {
            file,
            stored,
            seen: Default::default(),
        });
    }

    /// Opens the files that were open. The one that is open now stays in front, unless it `gives_way`.
    pub fn reopen_files(&mut self, gives_way: bool) {
        let Some(memory) = self.memory.as_ref().filter(|_| self.config.reopens_files()) else {
            return;
        };
        let files = memory.stored.files.clone();
        let first = self.tabs.active().map(|tab| tab.origin.clone());
        let (mut reopened, mut front) = (Vec::new(), None);
        for file in files {
            let path = self.project.root().join(&file.path);
            let origin = Origin::File(path.clone());
            // Opened again, it takes its old place among the tabs.
            if path.is_file() {
                self.tabs.close(&origin);
            }
            if self.try_open_file(&path).is_ok() {
                self.go_to(file.line.saturating_sub(1), file.column.saturating_sub(1));
                if file.is_in_front || front.is_none() {
                    front = Some(origin.clone());
                }
                reopened.push(origin);
            }
        }
        match (first, &front) {
            (Some(first), Some(_)) if gives_way => {
                if !reopened.contains(&first) {
                    self.tabs.close(&first);
                }
            }
            (Some(first), _) => front = Some(first),
            (None, _) => {}
        }
        if let Some(front) = front {
            self.tabs.activate(&front);
        }
    }

    fn stored_file(&self, tab: &Tab) -> Option<StoredFile> {
        let (path, document) = (tab.path()?, &tab.document);
        let within = path.strip_prefix(self.project.root()).unwrap_or(path);
        Some(StoredFile {
            path: within.to_str()?.into(),
            line: document.cursor_line() + 1,
            column: document.text().characters_before(document.cursor()) + 1,
            is_in_front: self.tabs.current_file() == Some(path),
        })
    }

    /// Writes the state, if it has changed. A cursor that has moved waits for another change, or the end.
    pub fn remember(&mut self) {
        let open = || {
            self.tabs.iter().filter_map(|tab| {
                Some((
                    tab.path()?.to_owned(),
                    self.tabs.current_file() == tab.path(),
                ))
            })
        };
        let modified = self.tabs.iter().map(|tab| tab.document.is_modified());
        let seen = (self.breakpoints(), modified.collect(), open().collect());
        let is_stale = |memory: &&Memory| {
            self.exit.is_some()
                || memory.seen != seen
                || memory.stored.watches != self.runner.watches
        };
        let Some(mut state) = self
            .memory
            .as_ref()
            .filter(is_stale)
            .map(|memory| memory.stored.clone())
        else {
            return;
        };
        let stored = |(site, terms): &(Site, Terms)| {
            Some(StoredBreakpoint {
                on: self.stored_site(site)?,
                terms: terms.clone(),
            })
        };
        state.breakpoints = seen.0.iter().filter_map(stored).collect();
        state.watches.clone_from(&self.runner.watches);
        state.files = self
            .tabs
            .iter()
            .filter_map(|tab| self.stored_file(tab))
            .collect();
        let Some(memory) = &mut self.memory else {
            return;
        };
        memory.seen = seen;
        if std::mem::replace(&mut memory.stored, state) != memory.stored
            && let Err(error) = memory.file.write(&memory.stored)
        {
            self.complain(format!(
                "breakpoints, watches and open files will not be remembered: {error}"
            ));
        }
    }

    fn stored_site(&self, site: &Site) -> Option<StoredSite> {
        Some(match site {
            Site::Line(Origin::File(path), line) => {
                let line = self
                    .tabs
                    .file(path)
                    .map_or(*line, |tab| tab.saved_line(*line));
                let path = path.strip_prefix(self.project.root()).unwrap_or(path);
                StoredSite::Line(path.to_str()?.into(), line.saturating_add(1))
            }
            Site::Line(Origin::Text(title), line) => {
                StoredSite::Listing(title.clone(), line.saturating_add(1))
            }
            Site::Other(Trigger::Selector(name)) => StoredSite::Selector(name.clone()),
            Site::Other(_) => return None,
        })
    }
}
