//! Saves a file so that neither a crash nor a full disk loses the old text.
//!
//! The new bytes go to a file beside the old one, are synced, and take its place by a rename.
//! Where a rename would change what the file is (it has other hard links, or an owner that we
//! cannot give to a new file) or is not allowed, the file is rewritten in place, with a synced
//! copy of the old bytes at hand until that has succeeded.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::path::{Path, PathBuf};

use solide_engine::MAX_SOURCE_BYTES;

use super::TextFile;
use super::encoding::{EncodeError, Encoding};
use super::leftovers::{back_up, temporary};
use crate::os::files::{Access, copy_owner, has_other_hard_links};

/// Why a file was not saved. The message is the cause alone, to follow `cannot save NAME: `.
#[derive(Debug, thiserror::Error)]
pub enum SaveError {
    #[error(transparent)]
    Encoding(#[from] EncodeError),
    #[error("it could not be opened again, because {0}")]
    Unreadable(String),
    #[error("the file is read-only")]
    ReadOnly,
    #[error("it is not an ordinary file")]
    NotAFile,
    #[error("{}", super::cause(.0))]
    Io(#[from] io::Error),
    #[error("{}; its former text is kept in {}", super::cause(.error), .backup.display())]
    Interrupted { error: io::Error, backup: PathBuf },
}

/// Writes `file` to `path`, or to where the symbolic link at `path` leads.
pub fn save(path: &Path, file: &TextFile) -> Result<(), SaveError> {
    let bytes = file.encoding.encode(&file.text)?;
    match obstacle_to_reading(file, &bytes) {
        Some(why) => Err(SaveError::Unreadable(why)),
        None => save_bytes(path, &bytes),
    }
}

/// Why the `bytes` of a text would not be read as text again.
fn obstacle_to_reading(file: &TextFile, bytes: &[u8]) -> Option<String> {
    if bytes.len() > MAX_SOURCE_BYTES {
        return Some(format!(
            "it is larger than the limit of {} MiB",
            MAX_SOURCE_BYTES >> 20
        ));
    }
    // A wrong guess between narrow encodings leaves the text legible, and the user can correct it.
    let is_legible = |(_, found): (String, Encoding)| {
        found.encode(&file.text).is_ok_and(|again| again == bytes)
            || !found.is_wide() && !file.encoding.is_wide()
    };
    if Encoding::decode(bytes).is_ok_and(is_legible) {
        return None;
    }
    let Some((offset, character)) = file
        .text
        .char_indices()
        .find(|&(_, it)| file.encoding.is_binary(it))
    else {
        return Some("its encoding would not be recognised".into());
    };
    let line = file.text[..offset].matches('\n').count() + 1;
    Some(format!(
        "line {line} has the control character U+{:04X}",
        u32::from(character)
    ))
}

pub(super) fn save_bytes(path: &Path, bytes: &[u8]) -> Result<(), SaveError> {
    let path = follow_links(&std::path::absolute(path)?)?;
    let folder = path.parent().ok_or(SaveError::NotAFile)?;
    let old = match path.metadata() {
        Ok(old) => old,
        Err(error) if error.kind() == ErrorKind::NotFound => {
            fs::create_dir_all(folder)?;
            return Ok(replace(&path, folder, bytes, None)?);
        }
        Err(error) => return Err(error.into()),
    };
    if !old.is_file() {
        return Err(SaveError::NotAFile);
    }
    if old.permissions().readonly() {
        return Err(SaveError::ReadOnly);
    }
    // A rename asks only for the folder's permission. Opening the file asks for the file's.
    let target = File::options().read(true).write(true).open(&path)?;
    if !has_other_hard_links(&old) {
        match replace(&path, folder, bytes, Some(&old)) {
            Err(error)
                if matches!(
                    error.kind(),
                    ErrorKind::PermissionDenied | ErrorKind::ResourceBusy
                ) => {}
            outcome => return Ok(outcome?),
        }
    }
    rewrite(target, &path, folder, bytes)
}

/// The path that symbolic links lead to. Unlike `canonicalize`, this also follows a link whose
/// target does not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    const MAX_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(target) = path.read_link() else {
            return Ok(path);
        };
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

fn replace(path: &Path, folder: &Path, bytes: &[u8], old: Option<&Metadata>) -> io::Result<()> {
    let mut new = temporary(
        folder,
        if old.is_some() {
            Access::OwnerOnly
        } else {
            Access::Usual
        },
    )?;
    new.as_file_mut().write_all(bytes)?;
    if let Some(old) = old {
        copy_owner(old, new.as_file())?;
        new.as_file().set_permissions(old.permissions())?;
    }
    new.as_file().sync_all()?;
    new.persist(path)?;
    // Some file systems cannot sync a folder. The save has happened either way.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

fn rewrite(mut target: File, path: &Path, folder: &Path, bytes: &[u8]) -> Result<(), SaveError> {
    let mut former = Vec::new();
    target.read_to_end(&mut former)?;
    let mut backup = back_up(path, folder, &former)?;
    let Err(error) = overwrite(&mut target, bytes) else {
        return Ok(());
    };
    if overwrite(&mut target, &former).is_ok() {
        return Err(error.into());
    }
    backup.disable_cleanup(true);
    let backup = backup.path().to_owned();
    Err(SaveError::Interrupted { error, backup })
}

fn overwrite(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    file.rewind()?;
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

#[cfg(test)]
mod tests {
    use std::fs::Permissions;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

    use super::*;

    fn text(text: &str) -> TextFile {
        TextFile {
            text: text.into(),
            ..TextFile::default()
        }
    }

    fn folder_with_a(bytes: &[u8]) -> (tempfile::TempDir, PathBuf) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a");
        fs::write(&path, bytes).unwrap();
        (folder, path)
    }

    #[test]
    fn keeps_the_mode_and_the_encoding_and_leaves_nothing_behind() {
        let (folder, path) = folder_with_a(b"\x9Ea\r\nb\nc");
        fs::set_permissions(&path, Permissions::from_mode(0o751)).unwrap();
        let mut file = TextFile::read(&path).unwrap();
        file.text.push('š');
        save(&path, &file).unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"\x9Ea\r\nb\nc\x9A");
        assert_eq!(path.metadata().unwrap().mode() & 0o777, 0o751);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }

    #[test]
    fn follows_symbolic_links_even_to_nothing() {
        let (folder, _) = folder_with_a(b"old");
        for target in ["a", "absent"] {
            let link = folder.path().join(format!("to-{target}"));
            symlink(target, &link).unwrap();
            save(&link, &text("new")).unwrap();
            assert!(link.is_symlink());
            assert_eq!(fs::read(folder.path().join(target)).unwrap(), b"new");
        }
        let endless = folder.path().join("loop");
        symlink("loop", &endless).unwrap();
        assert!(
            save(&endless, &text(""))
                .unwrap_err()
                .to_string()
                .contains("loop")
        );
    }

    #[test]
    fn keeps_hard_links() {
        let (folder, path) = folder_with_a(b"the old text");
        let twin = folder.path().join("b");
        fs::hard_link(&path, &twin).unwrap();
        save(&path, &text("new")).unwrap();
        assert_eq!(fs::read(twin).unwrap(), b"new");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
    }

    #[test]
    fn whatever_is_saved_can_be_opened() {
        let (_folder, path) = folder_with_a(b"");
        let unmarked = Encoding::guess(b"a\0b\0");
        let mut random = fastrand::Rng::with_seed(13);
        let mut saved = 0;
        for encoding in Encoding::choices().into_iter().chain([unmarked]) {
            for _ in 0..300 {
                let letters = (0..random.usize(..5))
                    .map(|_| random.choice(['a', '\n', 'ž', '˙', 'ţ', '語', '\0', '\x01']));
                let text = letters.flatten().collect();
                let file = TextFile { text, encoding };
                let bytes = encoding.encode(&file.text).unwrap_or_default();
                if !bytes.is_empty() && obstacle_to_reading(&file, &bytes).is_none() {
                    let read = TextFile::read_from(&bytes[..]).unwrap();
                    assert!(read.text == file.text || encoding.is_legacy(), "{file:?}");
                    saved += 1;
                }
            }
        }
        assert!(saved > 500);
        assert_eq!(
            save(&path, &text("a\nb\0")).unwrap_err().to_string(),
            "it could not be opened again, because line 2 has the control character U+0000"
        );
    }

    #[test]
    fn a_refused_save_leaves_the_file_whole() {
        let (folder, path) = folder_with_a(b"\x9E");
        let mut file = TextFile::read(&path).unwrap();
        file.text.push('λ');
        assert!(matches!(save(&path, &file), Err(SaveError::Encoding(_))));
        fs::set_permissions(&path, Permissions::from_mode(0o444)).unwrap();
        assert!(matches!(
            save(&path, &text("new")),
            Err(SaveError::ReadOnly)
        ));
        assert!(matches!(
            save(folder.path(), &text("")),
            Err(SaveError::NotAFile)
        ));
        assert_eq!(fs::read(&path).unwrap(), b"\x9E");
    }
}
