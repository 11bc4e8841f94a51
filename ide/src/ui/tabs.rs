//! The texts that are open in the editor, and the breakpoints of those that are not.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use solide_engine::Language;
use solide_grammar::Grammar;

use super::panes::Viewport;
use crate::editor::{Bias, Document, Terms, Text, Transaction};
use crate::workspace::{Fingerprint, TextFile};

#[derive(Default)]
pub struct Tabs {
    tabs: Vec<Tab>,
    active: usize,
    /// The file that was active last, which a read-only text does not displace.
    current_file: Option<PathBuf>,
    closed_breakpoints: BTreeMap<Origin, BTreeMap<usize, Terms>>,
}

/// Where a tab's text comes from. No two tabs have the same.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Origin {
    File(PathBuf),
    /// A read-only text that is no file, by its title.
    Text(String),
}

pub struct Tab {
    pub origin: Origin,
    pub document: Document,
    pub viewport: Viewport,
    /// What the file held when it was last read into the document, or saved.
    pub saved: TextFile,
    pub disk: Disk,
    /// Of the text that the edits started from: `saved`, unless they were recovered after that changed.
    pub basis: Fingerprint,
    /// Where the file really is, if it is reached by a symbolic link.
    target: Option<PathBuf>,
}

/// How the disk compares with [`Tab::saved`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Disk {
    Same,
    /// It holds something else, and the user has been asked about it.
    Changed,
    /// The file is gone, or is no longer readable text.
    Missing,
}

impl Tabs {
    pub fn iter(&self) -> impl Iterator<Item = &Tab> {
        self.tabs.iter()
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Tab> {
        self.tabs.iter_mut()
    }

    pub fn active(&self) -> Option<&Tab> {
        self.tabs.get(self.active)
    }

    pub fn active_mut(&mut self) -> Option<&mut Tab> {
        self.tabs.get_mut(self.active)
    }

    pub fn file(&self, path: &Path) -> Option<&Tab> {
        self.iter().find(|tab| tab.path() == Some(path))
    }

    pub fn file_mut(&mut self, path: &Path) -> Option<&mut Tab> {
        self.iter_mut().find(|tab| tab.path() == Some(path))
    }

    /// The open file that decides which program is meant.
    pub fn current_file(&self) -> Option<&Path> {
        self.current_file.as_deref()
    }

    /// The texts that take the place of the disk's in the program.
    pub fn texts(&self) -> Vec<(PathBuf, Text)> {
        let counts = |tab: &&Tab| {
            tab.disk != Disk::Missing
                || tab.document.is_modified()
                || tab.path() == self.current_file()
        };
        let text = |tab: &Tab| Some((tab.path()?.to_owned(), tab.document.text().clone()));
        self.iter().filter(counts).filter_map(text).collect()
    }

    /// A number that changes with [`Tabs::texts`] and [`Tabs::current_file`].
    pub fn version(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.current_file.hash(&mut hasher);
        self.iter()
            .for_each(|tab| (&tab.origin, tab.document.revision()).hash(&mut hasher));
        hasher.finish()
    }

    /// Brings a tab to the front, and tells whether there is such a tab.
    pub fn activate(&mut self, origin: &Origin) -> bool {
        let index = self.tabs.iter().position(|tab| tab.origin == *origin);
        index.inspect(|&index| self.activate_index(index)).is_some()
    }

    /// Goes so many tabs to the right, around the end.
    pub fn cycle(&mut self, step: isize) {
        let count = self.tabs.len().max(1) as isize;
        self.activate_index((self.active as isize + step).rem_euclid(count) as usize);
    }

    /// Opens a tab at the front, in place of any other of its origin.
    pub fn open(&mut self, mut tab: Tab) {
        self.close(&tab.origin);
        for (line, terms) in self
            .closed_breakpoints
            .remove(&tab.origin)
            .unwrap_or_default()
        {
            tab.document.set_breakpoint(line, Some(terms));
        }
        self.tabs.push(tab);
        self.activate_index(self.tabs.len() - 1);
    }

    /// Closes a tab, unsaved or not. Its breakpoints are kept, on their lines in the saved text.
    pub fn close(&mut self, origin: &Origin) {
        let Some(index) = self.tabs.iter().position(|tab| tab.origin == *origin) else {
            return;
        };
        let mut tab = self.tabs.remove(index);
        if tab.document.breakpoints().next().is_some() {
            tab.document.reload(&tab.saved.text);
            let kept = tab
                .document
                .breakpoints()
                .map(|(line, terms)| (line, terms.clone()));
            self.closed_breakpoints.insert(tab.origin, kept.collect());
        }
        self.current_file
            .take_if(|path| Some(&**path) == origin.path());
        self.activate_index(
            self.active
                .saturating_sub(usize::from(index <= self.active)),
        );
    }

    /// Follows a file or a folder to its new name.
    pub fn rename(&mut self, from: &Path, to: &Path) {
        let moved = |path: &Path| {
            Some(
                to.iter()
                    .chain(path.strip_prefix(from).ok()?)
                    .collect::<PathBuf>(),
            )
        };
        let follow = |origin: &Origin| {
            origin
                .path()
                .and_then(moved)
                .map_or_else(|| origin.clone(), Origin::File)
        };
        self.iter_mut()
            .for_each(|tab| tab.origin = follow(&tab.origin));
        let breakpoints = std::mem::take(&mut self.closed_breakpoints).into_iter();
        self.closed_breakpoints = breakpoints
            .map(|(origin, lines)| (follow(&origin), lines))
            .collect();
        self.current_file = self
            .current_file
            .take()
            .map(|path| moved(&path).unwrap_or(path));
    }

    /// Drops the tabs and the breakpoints of a deleted file or folder. Unsaved text stays open.
    pub fn forget(&mut self, deleted: &Path) {
        let is_gone = |origin: &Origin| origin.path().is_some_and(|path| path.starts_with(deleted));
        let gone: Vec<_> = self
            .iter()
            .filter(|tab| !tab.is_unsaved())
            .map(|tab| tab.origin.clone())
            .filter(is_gone)
            .collect();
        gone.iter().for_each(|origin| self.close(origin));
        self.closed_breakpoints.retain(|origin, _| !is_gone(origin));
    }

    /// Every breakpoint, in open and closed texts, with its line counted from 0.
    pub fn breakpoints(&self) -> impl Iterator<Item = (&Origin, usize, &Terms)> {
        let open = self.iter().flat_map(|tab| {
            tab.document
                .breakpoints()
                .map(move |(line, terms)| (&tab.origin, line, terms))
        });
        let closed = self.closed_breakpoints.iter();
        open.chain(closed.flat_map(|(origin, lines)| {
            lines
                .iter()
                .map(move |(&line, terms)| (origin, line, terms))
        }))
    }

    /// Sets one of [`Tabs::breakpoints`] or, without terms, removes it.
    pub fn set_breakpoint(&mut self, origin: &Origin, line: usize, terms: Option<Terms>) {
        if let Some(tab) = self.tabs.iter_mut().find(|tab| tab.origin == *origin) {
            return tab.document.set_breakpoint(line, terms);
        }
        let lines = self.closed_breakpoints.entry(origin.clone()).or_default();
        lines.remove(&line);
        lines.extend(terms.map(|terms| (line, terms)));
    }

    pub fn clear_breakpoints(&mut self) {
        self.iter_mut()
            .for_each(|tab| tab.document.clear_breakpoints());
        self.closed_breakpoints.clear();
    }

    fn activate_index(&mut self, index: usize) {
        self.active = index;
        if let Some(path) = self.active().and_then(Tab::path) {
            self.current_file = Some(path.to_owned());
        }
    }
}

impl Origin {
    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::File(path) => Some(path),
            Self::Text(_) => None,
        }
    }

    /// The name without its folder.
    pub fn title(&self) -> String {
        match self {
            Self::File(path) => path.file_name().unwrap_or_default().display().to_string(),
            Self::Text(title) => title.clone(),
        }
    }
}

impl Tab {
    pub fn new(origin: Origin, saved: TextFile, language: Option<&'static Language>) -> Self {
        let mut tab = Self {
            target: origin
                .path()
                .filter(|path| path.is_symlink())
                .and_then(|path| path.canonicalize().ok()),
            origin,
            document: Document::new(&saved.text),
            viewport: Viewport::default(),
            basis: Fingerprint::of(&saved.text),
            saved,
            disk: Disk::Same,
        };
        tab.set_language(language);
        tab
    }

    /// Highlights the text as source in `language`. A file that stands alone is no source.
    pub fn set_language(&mut self, language: Option<&'static Language>) {
        let language = language
            .filter(|language| !self.path().is_some_and(|path| language.stands_alone(path)));
        self.document
            .set_grammar(language.and_then(|language| Grammar::named(language.grammar())));
    }

    pub fn path(&self) -> Option<&Path> {
        self.origin.path()
    }

    pub fn watched_paths(&self) -> impl Iterator<Item = &Path> {
        self.path().into_iter().chain(self.target.as_deref())
    }

    pub fn is_read_only(&self) -> bool {
        self.path().is_none()
    }

    /// Whether closing the tab would lose text that exists nowhere else.
    pub fn is_unsaved(&self) -> bool {
        self.document.is_modified() || self.disk == Disk::Missing
    }

    /// Where a line is in the text as it was last saved.
    pub fn saved_line(&self, line: usize) -> usize {
        if !self.document.is_modified() {
            return line;
        }
        let text = self.document.text();
        let offset =
            Transaction::diff(text, &self.saved.text).map(text.line_start(line), Bias::After);
        self.saved.text[..offset].matches('\n').count()
    }

    /// Takes on what the file now holds. The text before it is one undo away.
    pub fn reload(&mut self, file: TextFile) {
        self.document.reload(&file.text);
        self.mark_saved(file);
    }

    /// Notes that the disk holds the document's text, as `file`.
    pub fn mark_saved(&mut self, file: TextFile) {
        self.document.mark_saved();
        self.basis = Fingerprint::of(&file.text);
        (self.saved, self.disk) = (file, Disk::Same);
    }
}
