//! The files that exist only during a save, and what becomes of those that a killed save has left.
//!
//! | name | holds | if it is left over |
//! |---|---|---|
//! | `.solide-save-new-XXXXXX` | bytes that nothing depends on yet | it is removed |
//! | `.solide-save-old-XXXXXX-NAME` | all that NAME held before it was rewritten in place | it is offered |
//! | any other `.solide-save-…` | either; the first release did not say which | it is offered |
//!
//! A save keeps its files locked, so a file that can be locked is left over.

use std::ffi::OsStr;
use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use super::save::{SaveError, save_bytes};
use super::state_folder;
use crate::os::files::{Access, create_private_folder, path_from_bytes};

/// How the names of the files that exist only during a save begin.
pub const TEMPORARY_PREFIX: &str = ".solide-save-";
const UNFINISHED: &str = ".solide-save-new-";
const BACKUP: &str = ".solide-save-old-";
const RANDOM_LENGTH: usize = 6;

/// What a killed save has left, and may be all that there is of a file's text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Leftover {
    pub place: PathBuf,
    /// The file that the leftover is a backup of, if its name says.
    pub original: Option<PathBuf>,
}

/// A new, locked file in a folder, which is removed when the value is dropped.
pub(super) fn temporary(folder: &Path, access: Access) -> io::Result<NamedTempFile> {
    loop {
        let file = tempfile::Builder::new()
            .prefix(UNFINISHED)
            .rand_bytes(RANDOM_LENGTH)
            .permissions(access.into())
            .tempfile_in(folder)?;
        // Where the file system has no locks, the save goes on without one.
        file.as_file().lock().ok();
        // Another solide may have taken the file for a leftover before it was locked.
        if file.path().exists() {
            return Ok(file);
        }
    }
}

/// A synced and locked copy of the bytes of the file at `path`, in the `folder` that holds it or,
/// if that cannot be written, in solide's own.
pub(super) fn back_up(path: &Path, folder: &Path, bytes: &[u8]) -> io::Result<NamedTempFile> {
    let mut copy = temporary(folder, Access::OwnerOnly).or_else(|error| {
        let spare = spare_folder(folder).ok_or(error)?;
        create_private_folder(&spare)?;
        temporary(&spare, Access::OwnerOnly)
    })?;
    copy.as_file_mut().write_all(bytes)?;
    copy.as_file().sync_all()?;
    let unfinished = copy.path().file_name().unwrap_or_default();
    let mut name = unfinished.to_string_lossy().replace(UNFINISHED, BACKUP);
    let nameless = copy.path().with_file_name(&name);
    name.push('-');
    let mut name = OsStr::new(&name).to_owned();
    name.push(path.file_name().unwrap_or_default());
    // The name may be too long.
    let named = copy.path().with_file_name(name);
    let (file, place) = match copy.persist(&named) {
        Ok(file) => (file, named),
        Err(refused) => (refused.file.persist(&nameless)?, nameless),
    };
    Ok(NamedTempFile::from_parts(
        file,
        TempPath::try_from_path(place)?,
    ))
}

/// Removes what killed saves of a folder's files have left and nobody can miss, and lists the rest.
pub fn sweep(folder: &Path) -> Vec<Leftover> {
    let holders = [folder.to_owned()].into_iter().chain(spare_folder(folder));
    let entries = holders.flat_map(|holder| holder.read_dir().into_iter().flatten().flatten());
    entries
        .filter(|entry| {
            entry
                .file_name()
                .as_encoded_bytes()
                .starts_with(TEMPORARY_PREFIX.as_bytes())
        })
        .filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_file()))
        .filter_map(|entry| examine(entry.path(), folder))
        .collect()
}

fn examine(place: PathBuf, folder: &Path) -> Option<Leftover> {
    let file = File::open(&place).ok()?;
    let lock = file.try_lock();
    if matches!(lock, Err(TryLockError::WouldBlock)) || !place.exists() {
        return None;
    }
    let name = place.file_name()?.as_encoded_bytes();
    let original = name
        .strip_prefix(BACKUP.as_bytes())
        .and_then(|rest| rest.get(RANDOM_LENGTH + 1..))
        .map(|name| folder.join(path_from_bytes(name.into())));
    let is_same_as = |original: &Path| {
        original.is_file()
            && fs::read(original).is_ok_and(|bytes| fs::read(&place).is_ok_and(|own| own == bytes))
    };
    let is_worthless = name.starts_with(UNFINISHED.as_bytes())
        || file.metadata().is_ok_and(|file| file.len() == 0) && original.is_none()
        || original.as_deref().is_some_and(is_same_as);
    if !is_worthless {
        return Some(Leftover { place, original });
    }
    // Without a lock, the file may be that of a save under way.
    if lock.is_ok() {
        fs::remove_file(place).ok();
    }
    None
}

/// Where the backups of a folder's files go if that folder cannot be written.
fn spare_folder(folder: &Path) -> Option<PathBuf> {
    let key = crc32fast::hash(folder.canonicalize().ok()?.as_os_str().as_encoded_bytes());
    Some(state_folder()?.join(format!("backups/{key:08x}")))
}

impl Leftover {
    /// Makes a backup's bytes those of its file again, and removes the backup.
    pub fn put_back(&self, original: &Path) -> Result<(), SaveError> {
        save_bytes(original, &fs::read(&self.place)?)?;
        Ok(self.discard()?)
    }

    pub fn discard(&self) -> io::Result<()> {
        fs::remove_file(&self.place)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What a kill does: the lock goes, and the file stays.
    fn kill(mut file: NamedTempFile) {
        file.disable_cleanup(true);
        file.as_file().unlock().unwrap();
    }

    #[test]
    fn only_a_backup_that_differs_from_its_file_is_kept() {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        for (name, text) in [("whole", "old"), ("mixed", "neld")] {
            fs::write(folder.join(name), text).unwrap();
            kill(back_up(&folder.join(name), folder, b"old").unwrap());
        }
        kill(temporary(folder, Access::Usual).unwrap());
        let mixed = folder.join("mixed");
        let [leftover] = sweep(folder).try_into().unwrap();
        assert_eq!(leftover.original.as_ref(), Some(&mixed));
        leftover.put_back(&mixed).unwrap();
        assert_eq!(fs::read(mixed).unwrap(), b"old");
        assert_eq!(folder.read_dir().unwrap().count(), 2);
    }

    #[test]
    fn the_files_of_a_save_under_way_are_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        let new = temporary(folder, Access::Usual).unwrap();
        let backup = back_up(&folder.join("a"), folder, b"old").unwrap();
        assert_eq!(sweep(folder), []);
        assert!(new.path().exists() && backup.path().exists());
    }

    #[test]
    fn a_backup_whose_file_has_too_long_a_name_is_offered_without_it() {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        kill(back_up(&folder.join("a".repeat(250)), folder, b"old").unwrap());
        assert!(matches!(
            sweep(folder)[..],
            [Leftover { original: None, .. }]
        ));
    }
}
