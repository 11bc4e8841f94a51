//! Deleted files and folders, in `XDG_STATE_HOME/solide/trash`.
//!
//! Each has a folder there, with `label.ron` and the thing itself as `content`.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use serde::{Deserialize, Serialize};

use super::ron_file::{any_path, read_versioned, write_ron};
use super::tree::{TreeError, remove};
use crate::os::files::{create_private_folder, rename_unless_taken, symlink};

const VERSION: u32 = 1;
const LABEL: &str = "label.ron";
const CONTENT: &str = "content";

#[derive(Clone)]
pub struct Trash(PathBuf);

/// Something that can be brought back.
#[derive(Clone)]
pub struct Trashed {
    /// Where the file or the folder was.
    pub path: PathBuf,
    pub deleted: SystemTime,
    folder: PathBuf,
}

#[derive(Default, Deserialize, Serialize)]
struct Label {
    version: u32,
    #[serde(with = "any_path")]
    path: PathBuf,
    /// When the file or the folder was deleted, in seconds since 1970.
    deleted: u32,
}

impl Trash {
    /// How long a deleted thing is kept, at least.
    pub const DAYS: u64 = 30;

    pub fn new(folder: PathBuf) -> Self {
        Self(folder)
    }

    /// Takes a file, a link or a folder away, and drops what has been kept for long enough.
    pub fn put(&self, path: &Path) -> Result<(), TreeError> {
        let longest = Duration::from_secs(Self::DAYS * 24 * 60 * 60);
        for old in self
            .all()
            .filter(|it| it.deleted.elapsed().is_ok_and(|age| age > longest))
        {
            let _ = fs::remove_dir_all(old.folder);
        }
        create_private_folder(&self.0)?;
        let now = UNIX_EPOCH.elapsed().unwrap_or_default();
        // Names sort by time.
        let mut folder = tempfile::Builder::new()
            .prefix(&format!("{:020}-", now.as_nanos()))
            .tempdir_in(&self.0)?;
        let label = Label {
            version: VERSION,
            path: path.into(),
            deleted: now.as_secs().try_into().unwrap_or(u32::MAX),
        };
        write_ron(&folder.path().join(LABEL), &label).map_err(io::Error::other)?;
        let content = folder.path().join(CONTENT);
        let outcome = relocate(path, &content);
        // If only some of the original could be removed, the trash has the one whole copy.
        folder.disable_cleanup(content.symlink_metadata().is_ok());
        Ok(outcome?)
    }

    /// What was deleted within a folder, the latest first.
    pub fn within(&self, project: &Path) -> Vec<Trashed> {
        let mut found: Vec<_> = self
            .all()
            .filter(|it| it.path.starts_with(project))
            .collect();
        found.sort_by(|a, b| b.folder.cmp(&a.folder));
        found
    }

    fn all(&self) -> impl Iterator<Item = Trashed> {
        self.0
            .read_dir()
            .into_iter()
            .flatten()
            .flatten()
            .filter_map(|entry| {
                let folder = entry.path();
                let label: Label = read_versioned::<_, VERSION>(&folder.join(LABEL)).ok()?;
                let is_whole = label.version > 0 && folder.join(CONTENT).symlink_metadata().is_ok();
                let deleted = UNIX_EPOCH + Duration::from_secs(label.deleted.into());
                is_whole.then_some(Trashed {
                    path: label.path,
                    deleted,
                    folder,
                })
            })
    }
}

impl Trashed {
    /// Brings the file or the folder back, at a path where nothing is.
    pub fn restore(&self, to: &Path) -> io::Result<()> {
        relocate(&self.folder.join(CONTENT), to)?;
        let _ = fs::remove_dir_all(&self.folder);
        Ok(())
    }
}

/// Moves, also to another file system, and never overwrites.
fn relocate(from: &Path, to: &Path) -> io::Result<()> {
    match rename_unless_taken(from, to) {
        Err(error) if error.kind() == ErrorKind::CrossesDevices => {
            copy_whole(from, to)?;
            remove(from)
        }
        outcome => outcome,
    }
}

/// Copies a file or a folder. The copy gets its name only when it is complete.
fn copy_whole(from: &Path, to: &Path) -> io::Result<()> {
    let beside = tempfile::Builder::new()
        .prefix(super::leftovers::TEMPORARY_PREFIX)
        .tempdir_in(to.parent().unwrap_or(to))?;
    let partial = beside.path().join(CONTENT);
    copy(from, &partial)?;
    rename_unless_taken(&partial, to)
}

fn copy(from: &Path, to: &Path) -> io::Result<()> {
    let metadata = from.symlink_metadata()?;
    if metadata.is_symlink() {
        symlink(from.read_link()?, to)
    } else if metadata.is_dir() {
        fs::create_dir(to)?;
        for entry in from.read_dir()? {
            let entry = entry?;
            copy(&entry.path(), &to.join(entry.file_name()))?;
        }
        fs::set_permissions(to, metadata.permissions())
    } else if metadata.is_file() {
        fs::copy(from, to)?;
        let copy = File::open(to)?;
        copy.set_modified(metadata.modified()?)?;
        copy.sync_all()
    } else {
        Err(io::Error::other(format!(
            "{} is not an ordinary file",
            from.display()
        )))
    }
}

#[cfg(test)]
mod tests {
    use std::os::unix::fs::PermissionsExt;

    use super::*;

    #[test]
    fn format_1_is_read_and_what_is_old_goes_at_the_next_deletion() {
        let home = tempfile::tempdir().unwrap();
        let trash = Trash::new(home.path().join("trash"));
        let old = home.path().join("trash/old");
        fs::create_dir_all(old.join(CONTENT)).unwrap();
        fs::write(old.join(LABEL), include_str!("fixtures/trash-1.ron")).unwrap();
        assert_eq!(
            trash.within(Path::new("/demo"))[0].path,
            Path::new("/demo/lib")
        );
        for name in ["a", "b"] {
            fs::write(home.path().join(name), name).unwrap();
            trash.put(&home.path().join(name)).unwrap();
        }
        let kept = trash.within(Path::new("/"));
        assert_eq!(
            Vec::from_iter(kept.iter().map(|it| it.path.file_name().unwrap())),
            ["b", "a"]
        );
    }

    #[test]
    fn a_copy_for_another_file_system_keeps_links_and_modes_and_overwrites_nothing() {
        let home = tempfile::tempdir().unwrap();
        let [from, to] = ["from", "to"].map(|name| home.path().join(name));
        fs::create_dir_all(from.join("inner")).unwrap();
        fs::write(from.join("inner/a"), "text").unwrap();
        fs::set_permissions(from.join("inner/a"), fs::Permissions::from_mode(0o751)).unwrap();
        symlink("inner/a", from.join("link")).unwrap();
        copy_whole(&from, &to).unwrap();
        assert!(to.join("link").is_symlink());
        assert_eq!(fs::read(to.join("link")).unwrap(), b"text");
        assert_eq!(
            to.join("link").metadata().unwrap().permissions().mode() & 0o777,
            0o751
        );
        assert_eq!(
            copy_whole(&from, &to).unwrap_err().kind(),
            ErrorKind::AlreadyExists
        );
        assert_eq!(home.path().read_dir().unwrap().count(), 2);
    }
}
