//! A project's folder as a tree, and the changes that can be made to it.
//!
//! Only unfolded folders are read, so a large project costs no more than what shows of it.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};

use super::leftovers::TEMPORARY_PREFIX;
use crate::os::files::rename_unless_taken;

/// A file or a folder in the tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TreeRow {
    pub path: PathBuf,
    pub depth: usize,
    pub is_folder: bool,
    pub is_unfolded: bool,
}

/// Why the tree was not changed.
#[derive(Debug, thiserror::Error)]
pub enum TreeError {
    #[error("a name is needed")]
    NoName,
    #[error("the name must stay inside the project")]
    Outside,
    #[error("something of that name exists already")]
    Exists,
    #[error("{}", super::cause(.0))]
    Io(io::Error),
}

impl From<io::Error> for TreeError {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::AlreadyExists => Self::Exists,
            _ => Self::Io(error),
        }
    }
}

/// The rows that show when some folders are `unfolded`. The first is the root, which always is.
pub fn list(root: &Path, unfolded: &BTreeSet<PathBuf>) -> Vec<TreeRow> {
    let mut rows = Vec::new();
    let mut pending = vec![(root.to_owned(), true, 0)];
    while let Some((path, is_folder, depth)) = pending.pop() {
        let is_unfolded = is_folder && (depth == 0 || unfolded.contains(&path));
        if is_unfolded {
            let inside = children(&path).into_iter().rev();
            pending.extend(inside.map(|(child, is_folder)| (child, is_folder, depth + 1)));
        }
        rows.push(TreeRow {
            path,
            depth,
            is_folder,
            is_unfolded,
        });
    }
    rows
}

/// Makes an empty file at `name`, a path within `root`.
pub fn create_file(root: &Path, name: &str) -> Result<PathBuf, TreeError> {
    if name.trim_end().ends_with('/') {
        return Err(TreeError::NoName);
    }
    create(root, name, |path| File::create_new(path).map(drop))
}

/// Makes a folder at `name`, a path within `root`.
pub fn create_folder(root: &Path, name: &str) -> Result<PathBuf, TreeError> {
    create(root, name, |path| fs::create_dir(path))
}

/// Renames or moves `from` to `name`, a path within `root`.
pub fn rename(root: &Path, from: &Path, name: &str) -> Result<PathBuf, TreeError> {
    create(root, name, |to| rename_unless_taken(from, to))
}

/// Deletes a file, or a folder with all in it. Of a symbolic link, only the link goes.
pub fn delete(root: &Path, path: &Path) -> Result<(), TreeError> {
    if path == root || !path.starts_with(root) {
        return Err(TreeError::Outside);
    }
    Ok(remove(path)?)
}

/// Has `make` put something at `name`, a path within `root`, after making the folders on the way.
pub fn create(
    root: &Path,
    name: &str,
    make: impl FnOnce(&Path) -> io::Result<()>,
) -> Result<PathBuf, TreeError> {
    let mut path = root.to_owned();
    for component in Path::new(name.trim()).components() {
        match component {
            Component::Normal(part) => path.push(part),
            Component::CurDir => {}
            _ => return Err(TreeError::Outside),
        }
    }
    let folder = path.parent().filter(|_| path != root);
    fs::create_dir_all(folder.ok_or(TreeError::NoName)?)?;
    make(&path)?;
    Ok(path)
}

pub(super) fn remove(path: &Path) -> io::Result<()> {
    if path.symlink_metadata()?.is_dir() {
        fs::remove_dir_all(path)
    } else {
        fs::remove_file(path)
    }
}

/// What a folder holds, and whether each is a folder: folders first, then by name.
fn children(folder: &Path) -> Vec<(PathBuf, bool)> {
    let shown = |entry: &fs::DirEntry| {
        let name = entry.file_name();
        name != ".git" && !name.to_string_lossy().starts_with(TEMPORARY_PREFIX)
    };
    let describe = |entry: fs::DirEntry| {
        let is_folder = entry
            .file_type()
            .is_ok_and(|kind| kind.is_dir() || kind.is_symlink() && entry.path().is_dir());
        (entry.path(), is_folder)
    };
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut children: Vec<_> = entries.filter(shown).map(describe).collect();
    children.sort_by_cached_key(|(path, is_folder)| {
        (
            !is_folder,
            path.to_string_lossy().to_lowercase(),
            path.clone(),
        )
    });
    children
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outline(root: &Path, unfolded: &[&str]) -> Vec<String> {
        let name =
            |row: &TreeRow| format!("{}{}", row.depth, row.path.file_name().unwrap().display());
        let unfolded = unfolded.iter().map(|name| root.join(name)).collect();
        list(root, &unfolded)[1..].iter().map(name).collect()
    }

    #[test]
    fn lists_folders_first_and_only_what_is_unfolded() {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path();
        for name in ["B", "a", "z/inner", ".git/config"] {
            create_file(root, name).unwrap();
        }
        assert_eq!(outline(root, &["z"]), ["1z", "2inner", "1a", "1B"]);
        assert_eq!(outline(root, &[]), ["1z", "1a", "1B"]);
    }

    #[test]
    fn never_overwrites_or_leaves_the_project() {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path();
        let a = create_file(root, "a").unwrap();
        let b = create_file(root, "b").unwrap();
        fs::write(&b, "kept").unwrap();
        assert!(matches!(create_file(root, "b"), Err(TreeError::Exists)));
        assert!(matches!(create_folder(root, "b"), Err(TreeError::Exists)));
        assert!(matches!(rename(root, &a, "b"), Err(TreeError::Exists)));
        assert!(matches!(rename(root, &a, "../a"), Err(TreeError::Outside)));
        assert!(matches!(create_file(root, " "), Err(TreeError::NoName)));
        assert!(matches!(delete(root, root), Err(TreeError::Outside)));
        assert_eq!(fs::read(&b).unwrap(), b"kept");
        rename(root, &a, "c/d").unwrap();
        assert_eq!(outline(root, &["c"]), ["1c", "2d", "1b"]);
    }

    #[test]
    fn deleting_a_link_spares_its_target() {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path();
        create_file(root, "real/a").unwrap();
        let link = root.join("link");
        std::os::unix::fs::symlink("real", &link).unwrap();
        delete(root, &link).unwrap();
        assert_eq!(outline(root, &["real"]), ["1real", "2a"]);
    }
}
