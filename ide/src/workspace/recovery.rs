//! Copies of unsaved texts, in `XDG_STATE_HOME/solide/recovery`.
//!
//! A copy is one file, which its owner keeps locked. The system drops the lock however the owner
//! ends, so a copy that can be locked is an orphan. A new version is locked and synced before a
//! rename puts it in the place of the old one.

use std::collections::BTreeMap;
use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, Instant, SystemTime};

use serde::{Deserialize, Serialize};

use super::ron_file::{any_path, parse_versioned};
use super::{Encoding, TextFile, cause};
use crate::editor::Text;
use crate::os::files::{create_private_folder, is_same_file};

const VERSION: u32 = 1;
/// How long after a change its copy is written.
const DELAY: Duration = Duration::from_millis(250);
/// A file that is still being written has this extension. One that is older than a day never will be.
const UNFINISHED: &str = "part";
const DAY: Duration = Duration::from_secs(24 * 60 * 60);

/// Writes and removes one IDE's copies, on a thread that sleeps while nothing changes.
/// Dropping it waits until all is written.
pub struct Keeper {
    requests: Option<Sender<Request>>,
    thread: Option<JoinHandle<()>>,
}

/// An unsaved text.
pub struct Draft {
    pub project: PathBuf,
    pub path: PathBuf,
    pub encoding: Encoding,
    /// Of the file's text when the editing began.
    pub basis: Fingerprint,
    pub text: Text,
}

/// Tells whether a text is still the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub struct Fingerprint {
    length: usize,
    crc32: u32,
}

/// A copy whose owner has ended. No other IDE is offered it while this exists.
pub struct Orphan {
    pub path: PathBuf,
    pub basis: Fingerprint,
    pub content: TextFile,
    pub written: SystemTime,
    held: LockedCopy,
}

#[derive(Deserialize, Serialize)]
struct Stored {
    version: u32,
    #[serde(with = "any_path")]
    project: PathBuf,
    #[serde(with = "any_path")]
    path: PathBuf,
    encoding: Encoding,
    basis: Fingerprint,
    text: String,
}

/// A copy's file, and the lock on it.
struct LockedCopy {
    place: PathBuf,
    _lock: File,
}

enum Request {
    Keep(Draft),
    Remove(PathBuf),
    Adopt(PathBuf, LockedCopy),
    /// Write now, and then drop this sender.
    Flush {
        _done: Sender<()>,
    },
}

impl Fingerprint {
    pub fn of(text: &str) -> Self {
        Self {
            length: text.len(),
            crc32: crc32fast::hash(text.as_bytes()),
        }
    }
}

impl Keeper {
    /// `failed` is told the cause, on another thread, when writing starts to fail.
    pub fn start(folder: PathBuf, failed: impl Fn(String) + Send + 'static) -> Self {
        let (requests, inbox) = mpsc::channel();
        Self {
            requests: Some(requests),
            thread: Some(crate::background::spawn(move || {
                serve(&folder, &inbox, failed)
            })),
        }
    }

    /// Has a copy written shortly, in place of the last of that file.
    pub fn keep(&self, draft: Draft) {
        self.send(Request::Keep(draft));
    }

    /// Removes the copy of a file.
    pub fn remove(&self, path: PathBuf) {
        self.send(Request::Remove(path));
    }

    /// Takes an orphan for its own copy of that file, so that at no time is there none.
    pub fn adopt(&self, orphan: Orphan) {
        self.send(Request::Adopt(orphan.path, orphan.held));
    }

    /// Returns when all that was to be kept has been written, or has failed to be.
    pub fn flush(&self) {
        let (done, waiting) = mpsc::channel();
        self.send(Request::Flush { _done: done });
        waiting.recv().ok();
    }

    /// The orphans of a project, the newest first, and what is wrong with any file that is left alone.
    pub fn orphans(folder: &Path, project: &Path) -> (Vec<Orphan>, Option<String>) {
        let mut orphans = Vec::new();
        let mut trouble = None;
        for entry in folder.read_dir().into_iter().flatten().flatten() {
            let place = entry.path();
            if place.extension().is_some_and(|it| it == UNFINISHED) {
                let age = entry
                    .metadata()
                    .and_then(|it| it.modified())
                    .map(|it| it.elapsed());
                if matches!(age, Ok(Ok(age)) if age > DAY) {
                    let _ = fs::remove_file(place);
                }
                continue;
            }
            match Orphan::claim(&place, project) {
                Ok(orphan) => orphans.extend(orphan),
                Err(error) if error.kind() == io::ErrorKind::NotFound => {}
                Err(error) if error.kind() == io::ErrorKind::Other => {
                    trouble = Some(error.to_string())
                }
                Err(error) => trouble = Some(format!("{}: {}", place.display(), cause(&error))),
            }
        }
        orphans.sort_by_key(|orphan| std::cmp::Reverse(orphan.written));
        (orphans, trouble)
    }

    fn send(&self, request: Request) {
        // This fails only after a panic of the thread, of which the user has been told.
        let _ = self
            .requests
            .as_ref()
            .map(|requests| requests.send(request));
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        self.requests = None;
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

impl Orphan {
    pub fn discard(self) {
        self.held.remove();
    }

    fn claim(place: &Path, project: &Path) -> io::Result<Option<Self>> {
        let mut file = File::open(place)?;
        let mut text = String::new();
        file.read_to_string(&mut text)?;
        let stored: Stored =
            parse_versioned::<_, VERSION>(place, &text).map_err(io::Error::other)?;
        if stored.project != project && !stored.path.starts_with(project) {
            return Ok(None);
        }
        // Where the file system has no locks, offering too much is the lesser harm.
        let is_owned = matches!(file.try_lock(), Err(TryLockError::WouldBlock));
        let metadata = file.metadata()?;
        // The owner unlocks each version once it has put the next in its place.
        if is_owned || !is_same_file(&place.metadata()?, &metadata) {
            return Ok(None);
        }
        Ok(Some(Self {
            path: stored.path,
            basis: stored.basis,
            content: TextFile {
                text: stored.text,
                encoding: stored.encoding,
            },
            written: metadata.modified()?,
            held: LockedCopy {
                place: place.into(),
                _lock: file,
            },
        }))
    }
}

impl LockedCopy {
    fn remove(self) {
        // A copy that stays is offered once more, which does no harm.
        let _ = fs::remove_file(self.place);
    }
}

fn serve(folder: &Path, inbox: &Receiver<Request>, failed: impl Fn(String)) {
    let mut held = BTreeMap::<PathBuf, LockedCopy>::new();
    // What could not be written stays here, and is tried again with the next change.
    let mut waiting = BTreeMap::new();
    let mut due = None::<Instant>;
    let mut delay = DELAY;
    let mut is_failing = false;
    loop {
        let request = match due.map(|due| due.checked_duration_since(Instant::now())) {
            Some(Some(left)) => inbox.recv_timeout(left),
            Some(None) => Err(RecvTimeoutError::Timeout),
            None => inbox.recv().map_err(RecvTimeoutError::from),
        };
        match request {
            Ok(Request::Keep(draft)) => {
                waiting.insert(draft.path.clone(), draft);
                due.get_or_insert(Instant::now() + delay);
            }
            Ok(Request::Remove(path)) => {
                waiting.remove(&path);
                held.remove(&path).into_iter().for_each(LockedCopy::remove);
            }
            Ok(Request::Adopt(path, copy)) => {
                waiting.remove(&path);
                held.insert(path, copy)
                    .into_iter()
                    .for_each(LockedCopy::remove);
            }
            Ok(Request::Flush { .. }) | Err(_) => {
                let start = Instant::now();
                let mut failure = None;
                waiting.retain(|path, draft| {
                    let written = write(folder, draft, held.get(path));
                    let kept = written.map(|copy| held.insert(path.clone(), copy));
                    kept.map_err(|error| failure = Some(error)).is_err()
                });
                let was_failing = std::mem::replace(&mut is_failing, failure.is_some());
                if let Some(error) = failure.filter(|_| !was_failing) {
                    failed(cause(&error));
                }
                if matches!(request, Err(RecvTimeoutError::Disconnected)) {
                    return;
                }
                // A huge text must not keep the disk busy all the time.
                due = None;
                delay = DELAY.max(start.elapsed() * 2);
            }
        }
    }
}

fn write(folder: &Path, draft: &Draft, former: Option<&LockedCopy>) -> io::Result<LockedCopy> {
    let stored = Stored {
        version: VERSION,
        project: draft.project.clone(),
        path: draft.path.clone(),
        encoding: draft.encoding,
        basis: draft.basis,
        text: draft.text.to_string(),
    };
    let text = ron::ser::to_string_pretty(&stored, Default::default()).map_err(io::Error::other)?;
    create_private_folder(folder)?;
    let mut new = tempfile::Builder::new()
        .prefix("copy-")
        .rand_bytes(12)
        .suffix(&format!(".{UNFINISHED}"))
        .tempfile_in(folder)?;
    // A copy without a lock is better than none.
    let _ = new.as_file().try_lock();
    new.as_file_mut().write_all(text.as_bytes())?;
    new.as_file().sync_all()?;
    let place = former.map_or_else(
        || new.path().with_extension("ron"),
        |held| held.place.clone(),
    );
    let _lock = new.persist(&place)?;
    Ok(LockedCopy { place, _lock })
}

#[cfg(test)]
mod tests {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;
    use std::os::unix::fs::MetadataExt;

    use super::*;

    fn keeper(folder: &Path) -> Keeper {
        Keeper::start(folder.into(), |cause| panic!("{cause}"))
    }

    fn draft(path: &Path) -> Draft {
        Draft {
            project: "/demo".into(),
            path: path.into(),
            encoding: Encoding::default(),
            basis: Fingerprint::of(""),
            text: Text::new("a\r\n\"\\\x1b🐎\n\r"),
        }
    }

    #[test]
    fn format_1_is_read() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(
            folder.path().join("a.ron"),
            include_str!("fixtures/recovery-1.ron"),
        )
        .unwrap();
        let (orphans, trouble) = Keeper::orphans(folder.path(), Path::new("/demo"));
        let Orphan {
            path,
            basis,
            content,
            ..
        } = &orphans[0];
        assert_eq!(
            (&**path, *basis, trouble),
            (Path::new("/demo/kůň.sol"), Fingerprint::of("a"), None)
        );
        assert_eq!(
            content.encoding.encode(&content.text).unwrap(),
            b"\xBE\r\na\n"
        );
    }

    #[test]
    fn a_copy_is_private_exact_and_offered_to_one_ide_of_its_project() {
        let home = tempfile::tempdir().unwrap();
        let folder = home.path().join("recovery");
        let project = Path::new("/demo");
        let path = Path::new(OsStr::from_bytes(b"/elsewhere/k\xF9\xF2"));
        keeper(&folder).keep(draft(path));
        assert!(Keeper::orphans(&folder, Path::new("/other")).0.is_empty());
        let orphan = Keeper::orphans(&folder, project).0.remove(0);
        assert!(orphan.path == path && draft(path).text.is(&orphan.content.text));
        for private in [&folder, &orphan.held.place] {
            assert_eq!(private.metadata().unwrap().mode() & 0o077, 0);
        }
        assert!(Keeper::orphans(&folder, project).0.is_empty());
        orphan.discard();
        assert_eq!(folder.read_dir().unwrap().count(), 0);
    }

    #[test]
    fn a_newer_copy_is_named_and_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let place = folder.path().join("a.ron");
        fs::write(&place, "(version: 2)").unwrap();
        let (_, trouble) = Keeper::orphans(folder.path(), Path::new("/demo"));
        assert!(trouble.unwrap().contains("needs a newer solide") && place.exists());
    }
}
