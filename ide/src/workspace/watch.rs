//! Tells when something changes in a set of folders.
//!
//! Folders are watched rather than files, since a watch on a file ends when another program saves
//! it by a rename; and one by one rather than recursively, so that a huge project opens at once.
//! The folders on the way to them are watched too, for the moment when one is renamed or made anew.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use notify::{Config, Event, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher as _};

/// A burst of changes is reported when it has paused for this long,
const QUIET: Duration = Duration::from_millis(40);
/// or has gone on for this long.
const LONGEST_BURST: Duration = Duration::from_millis(400);

/// Watches folders until it is dropped. While nothing changes, nothing runs.
pub struct Watcher {
    watcher: RecommendedWatcher,
    /// The folders whose contents matter, whether or not they exist.
    wanted: Arc<Mutex<BTreeSet<PathBuf>>>,
    watched: BTreeSet<PathBuf>,
}

impl Watcher {
    /// Calls `changed`, on another thread, once after each burst of changes.
    pub fn new(changed: impl Fn() + Send + 'static) -> notify::Result<Self> {
        let (sender, changes) = mpsc::channel();
        let wanted = Arc::<Mutex<BTreeSet<PathBuf>>>::default();
        let folders = wanted.clone();
        let filter = move |event: notify::Result<Event>| {
            let folders = folders.lock().unwrap_or_else(PoisonError::into_inner);
            // An error or an event without a path may stand for lost events.
            let paths = event.map(|event| event.paths).unwrap_or_default();
            if paths.is_empty() || paths.iter().any(|path| concerns(path, &folders)) {
                sender.send(()).ok();
            }
        };
        let config = Config::default().with_event_kinds(EventKindMask::CORE);
        let watcher = RecommendedWatcher::new(filter, config)?;
        thread::spawn(move || {
            while changes.recv().is_ok() {
                let start = Instant::now();
                while start.elapsed() < LONGEST_BURST && changes.recv_timeout(QUIET).is_ok() {}
                changed();
            }
        });
        Ok(Self {
            watcher,
            wanted,
            watched: BTreeSet::new(),
        })
    }

    /// Watches the folders that now have these paths. Changes during the call may go unreported, so
    /// the caller looks at the disk afterwards.
    pub fn watch(&mut self, folders: &BTreeSet<PathBuf>) -> notify::Result<()> {
        // A watch stays with its folder, whatever has that folder's path by now.
        for folder in std::mem::take(&mut self.watched) {
            self.watcher.unwatch(&folder).ok();
        }
        let wanted = BTreeSet::from_iter(folders.iter().map(|folder| real_path(folder)));
        *self.wanted.lock().unwrap_or_else(PoisonError::into_inner) = wanted.clone();
        // Folders such as /home and /tmp are busy, and stay where they are.
        let is_needed = |path: &&Path| {
            let holds_missing = |folder: &PathBuf| folder.starts_with(path) && !folder.exists();
            path.components().count() > 2
                || wanted.contains(*path)
                || wanted.iter().any(holds_missing)
        };
        let all = BTreeSet::from_iter(wanted.iter().flat_map(|folder| folder.ancestors()));
        let mut outcome = Ok(());
        // From the outside in, so that a folder that appears meanwhile is either seen or reported.
        for folder in all.into_iter().filter(is_needed) {
            match self.watcher.watch(folder, RecursiveMode::NonRecursive) {
                Ok(()) => _ = self.watched.insert(folder.into()),
                Err(error) if matches!(error.kind, notify::ErrorKind::MaxFilesWatch) => {
                    outcome = Err(error)
                }
                // The folder is missing, or may not be read.
                Err(_) => {}
            }
        }
        outcome
    }
}

/// Whether a path lies in one of the folders, is one, or is on the way to one.
fn concerns(path: &Path, folders: &BTreeSet<PathBuf>) -> bool {
    path.parent().is_some_and(|parent| folders.contains(parent))
        || folders.iter().any(|folder| folder.starts_with(path))
}

/// A path without symbolic links, as far as it exists.
fn real_path(path: &Path) -> PathBuf {
    let resolve = |part: &Path| {
        Some(
            part.canonicalize()
                .ok()?
                .join(path.strip_prefix(part).ok()?),
        )
    };
    path.ancestors()
        .find_map(resolve)
        .unwrap_or_else(|| path.into())
}
