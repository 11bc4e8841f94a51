//! Tells when something changes in a set of folders.
//!
//! Folders are watched rather than files, since a watch on a file ends when another program saves
//! it by a rename; and one by one rather than recursively, so that a huge project opens at once.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use notify::{Config, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher as _};

/// A burst of changes is reported when it has paused for this long,
const QUIET: Duration = Duration::from_millis(40);
/// or has gone on for this long.
const LONGEST_BURST: Duration = Duration::from_millis(400);

/// Watches folders until it is dropped. While nothing changes, nothing runs.
pub struct Watcher {
    watcher: RecommendedWatcher,
    folders: BTreeSet<PathBuf>,
}

impl Watcher {
    /// Calls `changed`, on another thread, once after each burst of changes.
    pub fn new(changed: impl Fn() + Send + 'static) -> notify::Result<Self> {
        let (sender, changes) = mpsc::channel();
        let config = Config::default().with_event_kinds(EventKindMask::CORE);
        let watcher = RecommendedWatcher::new(sender, config)?;
        thread::spawn(move || {
            while changes.recv().is_ok() {
                let start = Instant::now();
                while start.elapsed() < LONGEST_BURST && changes.recv_timeout(QUIET).is_ok() {}
                changed();
            }
        });
        Ok(Self {
            watcher,
            folders: BTreeSet::new(),
        })
    }

    /// Watches exactly those of `folders` that exist and may be read.
    pub fn watch(&mut self, folders: BTreeSet<PathBuf>) -> notify::Result<()> {
        let wanted = folders
            .iter()
            .filter_map(|folder| folder.canonicalize().ok())
            .collect();
        for folder in self.folders.difference(&wanted) {
            // This fails if the folder is gone, and then so is its watch.
            let _ = self.watcher.unwatch(folder);
        }
        self.folders = wanted;
        // Watching again is harmless, and mends a watch whose folder was deleted and made anew.
        let outcomes = self
            .folders
            .iter()
            .map(|folder| self.watcher.watch(folder, RecursiveMode::NonRecursive));
        let mut errors: Vec<_> = outcomes.filter_map(Result::err).collect();
        errors.retain(|error| matches!(error.kind, notify::ErrorKind::MaxFilesWatch));
        errors.pop().map_or(Ok(()), Err)
    }
}
