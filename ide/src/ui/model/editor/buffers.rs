//! The open texts in the order of their tabs, and the breakpoints of the texts that are closed.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use super::Buffer;
use crate::editor::BreakpointOptions;
use crate::ui::actions::Origin;

/// Names a buffer for as long as it is open, also across a rename.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BufferId(u64);

#[derive(Default)]
pub struct Buffers {
    /// Ids grow, so their order is that of the tabs.
    open: BTreeMap<BufferId, Buffer>,
    newest: BufferId,
    /// By their lines in the saved text.
    closed_breakpoints: BTreeMap<Origin, BTreeMap<usize, BreakpointOptions>>,
    /// Grows with every change of `closed_breakpoints`, and with every rename.
    revision: u64,
}

impl Buffers {
    pub fn iter(&self) -> impl Iterator<Item = (BufferId, &Buffer)> {
        self.open.iter().map(|(&id, buffer)| (id, buffer))
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (BufferId, &mut Buffer)> {
        self.open.iter_mut().map(|(&id, buffer)| (id, buffer))
    }

    pub fn get(&self, id: BufferId) -> Option<&Buffer> {
        self.open.get(&id)
    }

    pub fn get_mut(&mut self, id: BufferId) -> Option<&mut Buffer> {
        self.open.get_mut(&id)
    }

    pub fn id_of(&self, origin: &Origin) -> Option<BufferId> {
        self.iter()
            .find(|(_, buffer)| buffer.origin() == origin)
            .map(|(id, _)| id)
    }

    /// The tab so many places to the right of another, around the end.
    pub fn beside(&self, id: BufferId, step: isize) -> Option<BufferId> {
        let index = self.open.keys().position(|&other| other == id)? as isize;
        self.open
            .keys()
            .nth((index + step).rem_euclid(self.open.len() as isize) as usize)
            .copied()
    }

    /// The tab that takes the place of a closed one: the one to its left, or else the first.
    pub fn successor_of(&self, closed: BufferId) -> Option<BufferId> {
        self.open
            .range(..closed)
            .next_back()
            .or(self.open.first_key_value())
            .map(|(&id, _)| id)
    }

    /// Adds the last tab, which gets the breakpoints that were kept for its origin.
    pub fn add(&mut self, mut buffer: Buffer) -> BufferId {
        for (line, options) in self
            .closed_breakpoints
            .remove(buffer.origin())
            .unwrap_or_default()
        {
            buffer.document_mut().set_breakpoint(line, Some(options));
        }
        self.newest.0 += 1;
        self.open.insert(self.newest, buffer);
        self.newest
    }

    /// Closes a tab, unsaved or not. Its breakpoints are kept, on their lines in the saved text.
    pub fn remove(&mut self, id: BufferId) {
        let has_breakpoints = |buffer: &Buffer| buffer.document().breakpoints().next().is_some();
        if let Some(mut buffer) = self.open.remove(&id).filter(has_breakpoints) {
            let saved = buffer.saved().clone();
            buffer.document_mut().reload(&saved.text);
            let kept = buffer
                .document()
                .breakpoints()
                .map(|(line, options)| (line, options.clone()));
            self.closed_breakpoints
                .insert(buffer.origin().clone(), kept.collect());
        }
    }

    /// Follows a file or a folder to its new name.
    pub fn rename(&mut self, from: &Path, to: &Path) {
        let follow =
            |origin: &Origin| match origin.path().and_then(|path| path.strip_prefix(from).ok()) {
                Some(rest) => Origin::File(to.iter().chain(rest).collect::<PathBuf>()),
                None => origin.clone(),
            };
        for buffer in self.open.values_mut() {
            buffer.set_origin(follow(buffer.origin()));
        }
        let breakpoints = std::mem::take(&mut self.closed_breakpoints).into_iter();
        self.closed_breakpoints = breakpoints
            .map(|(origin, lines)| (follow(&origin), lines))
            .collect();
        self.revision += 1;
    }

    /// Every breakpoint, in open and closed texts, with its line counted from 0.
    pub fn breakpoints(&self) -> impl Iterator<Item = (&Origin, usize, &BreakpointOptions)> {
        let open = self.open.values().flat_map(|buffer| {
            buffer
                .document()
                .breakpoints()
                .map(move |(line, options)| (buffer.origin(), line, options))
        });
        let closed = self.closed_breakpoints.iter().flat_map(|(origin, lines)| {
            lines
                .iter()
                .map(move |(&line, options)| (origin, line, options))
        });
        open.chain(closed)
    }

    /// A number that changes when a breakpoint is set, changed or lost, but not when it only moves.
    pub fn breakpoints_version(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.revision.hash(&mut hasher);
        for (id, buffer) in self.iter() {
            (id, buffer.document().breakpoints_revision()).hash(&mut hasher);
        }
        hasher.finish()
    }

    /// Sets a breakpoint or, without options, removes it.
    pub fn set_breakpoint(
        &mut self,
        origin: &Origin,
        line: usize,
        options: Option<BreakpointOptions>,
    ) {
        if let Some(buffer) = self
            .open
            .values_mut()
            .find(|buffer| buffer.origin() == origin)
        {
            return buffer.document_mut().set_breakpoint(line, options);
        }
        let lines = self.closed_breakpoints.entry(origin.clone()).or_default();
        lines.remove(&line);
        lines.extend(options.map(|options| (line, options)));
        self.revision += 1;
    }

    pub fn clear_breakpoints(&mut self) {
        for buffer in self.open.values_mut() {
            buffer.document_mut().clear_breakpoints();
        }
        self.forget_closed_breakpoints(|_| true);
    }

    pub fn forget_closed_breakpoints(&mut self, is_forgotten: impl Fn(&Origin) -> bool) {
        self.closed_breakpoints
            .retain(|origin, _| !is_forgotten(origin));
        self.revision += 1;
    }
}
