//! Keeps the breakpoints and the watches from one start of the IDE to the next.

use std::path::Path;

use solide_debugger::Trigger;

use super::app::App;
use super::breakpoints::Site;
use super::overlays::Question;
use super::tabs::Origin;
use crate::editor::Terms;
use crate::workspace::{EditorState, StateFile, StoredBreakpoint, StoredSite};

pub struct Memory {
    file: StateFile,
    stored: EditorState,
    /// The breakpoints that `stored` was worked out from, and which tabs were modified then.
    seen: (Vec<(Site, Terms)>, Vec<bool>),
}

impl App {
    /// Takes on the project's state from a folder, and keeps it there from now on.
    pub fn recall(&mut self, folder: &Path) {
        let file = StateFile::new(folder, self.project.root());
        let stored = match file.read() {
            Ok(stored) => stored,
            Err(error) => {
                let message = format!(
                    "Breakpoints and watches are not remembered until this file is mended or deleted. {error}"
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

    /// Writes the state, if it has changed.
    pub fn remember(&mut self) {
        let modified = self.tabs.iter().map(|tab| tab.document.is_modified());
        let seen = (self.breakpoints(), modified.collect());
        let is_stale =
            |memory: &&Memory| memory.seen != seen || memory.stored.watches != self.runner.watches;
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
        let Some(memory) = &mut self.memory else {
            return;
        };
        memory.seen = seen;
        if std::mem::replace(&mut memory.stored, state) != memory.stored
            && let Err(error) = memory.file.write(&memory.stored)
        {
            self.complain(format!(
                "breakpoints and watches will not be remembered: {error}"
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
