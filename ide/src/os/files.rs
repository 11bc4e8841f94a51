//! What the standard library cannot do with files and paths on every system.

use std::ffi::OsString;
use std::fs::{self, DirBuilder, File, Metadata, Permissions};
use std::io::{self, ErrorKind};
use std::os::unix::ffi::OsStringExt;
use std::os::unix::fs::{DirBuilderExt, MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};

use rustix::fs::{CWD, RenameFlags, renameat_with};
use rustix::io::Errno;

/// Who may read and write a new file.
#[derive(Clone, Copy)]
pub enum Access {
    OwnerOnly,
    /// As the user's other new files.
    Usual,
}

impl From<Access> for Permissions {
    fn from(access: Access) -> Self {
        Self::from_mode(match access {
            Access::OwnerOnly => 0o600,
            Access::Usual => 0o666,
        })
    }
}

/// The path whose `as_encoded_bytes` these are. They need not be UTF-8.
pub fn path_from_bytes(bytes: Vec<u8>) -> PathBuf {
    OsString::from_vec(bytes).into()
}

/// Makes a folder, and those on the way to it, which only its owner may enter.
pub fn create_private_folder(path: &Path) -> io::Result<()> {
    DirBuilder::new().recursive(true).mode(0o700).create(path)
}

/// Makes a symbolic link to `target` at `path`.
pub fn symlink(target: impl AsRef<Path>, path: impl AsRef<Path>) -> io::Result<()> {
    std::os::unix::fs::symlink(target, path)
}

/// Renames, and never overwrites.
pub fn rename_unless_taken(from: &Path, to: &Path) -> io::Result<()> {
    match renameat_with(CWD, from, CWD, to, RenameFlags::NOREPLACE) {
        // Network file systems lack the flag, and there looking first is the best to be had.
        Err(Errno::INVAL | Errno::NOSYS | Errno::NOTSUP) if to.symlink_metadata().is_ok() => {
            Err(ErrorKind::AlreadyExists.into())
        }
        Err(Errno::INVAL | Errno::NOSYS | Errno::NOTSUP) => fs::rename(from, to),
        outcome => Ok(outcome?),
    }
}

/// Whether two files of one file system are the same.
pub fn is_same_file(a: &Metadata, b: &Metadata) -> bool {
    a.ino() == b.ino()
}

pub fn has_other_hard_links(file: &Metadata) -> bool {
    file.nlink() != 1
}

/// Gives a file the owner and the group of another.
pub fn copy_owner(from: &Metadata, to: &File) -> io::Result<()> {
    let present = to.metadata()?;
    if present.uid() == from.uid() && present.gid() == from.gid() {
        return Ok(());
    }
    fchown(to, Some(from.uid()), Some(from.gid()))
}
