//! A project's folder as a tree, and the changes that can be made to it.
//!
//! Only unfolded folders are read, so a large project costs no more than what shows of it.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};

use rustix::fs::{CWD, RenameFlags, renameat_with};
use rustix::io::Errno;

use super::save::TEMPORARY_PREFIX;

/// The visible rows of a folder tree. The first is the root, which is always unfolded.
pub struct FileTree {
    root: PathBuf,
    unfolded: BTreeSet<PathBuf>,
    rows: Vec<TreeRow>,
}

/// A file or a folder in a [`FileTree`].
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

impl FileTree {
    pub fn new(root: &Path) -> Self {
        let mut tree = Self {
            root: root.to_owned(),
            unfolded: BTreeSet::from([root.to_owned()]),
            rows: Vec::new(),
        };
        tree.refresh();
        tree
    }

    pub fn rows(&self) -> &[TreeRow] {
        &self.rows
    }

    /// Reads the unfolded folders again.
    pub fn refresh(&mut self) {
        self.rows.clear();
        let mut pending = vec![(self.root.clone(), true, 0)];
        while let Some((path, is_folder, depth)) = pending.pop() {
            let is_unfolded = is_folder && self.unfolded.contains(&path);
            if is_unfolded {
                let inside = children(&path).into_iter().rev();
                pending.extend(inside.map(|(child, is_folder)| (child, is_folder, depth + 1)));
            }
            self.rows.push(TreeRow {
                path,
                depth,
                is_folder,
                is_unfolded,
            });
        }
    }

    /// Folds or unfolds a folder.
    pub fn toggle(&mut self, folder: &Path) {
        if folder != self.root && !self.unfolded.remove(folder) {
            self.unfolded.insert(folder.to_owned());
        }
        self.refresh();
    }

    /// Unfolds the folders above `path`.
    pub fn reveal(&mut self, path: &Path) {
        let above = path
            .ancestors()
            .skip(1)
            .take_while(|folder| folder.starts_with(&self.root));
        self.unfolded.extend(above.map(Path::to_owned));
        self.refresh();
    }

    /// Makes an empty file, and any folders that `name`, a path within the project, goes through.
    pub fn create_file(&mut self, name: &str) -> Result<PathBuf, TreeError> {
        self.make(name, |path| File::create_new(path).map(drop))
    }

    /// Makes a folder.
    pub fn create_folder(&mut self, name: &str) -> Result<PathBuf, TreeError> {
        self.make(name, |path| fs::create_dir(path))
    }

    /// Renames or moves `from` to `name`, a path within the project.
    pub fn rename(&mut self, from: &Path, name: &str) -> Result<PathBuf, TreeError> {
        self.make(name, |to| rename_unless_taken(from, to))
    }

    /// Deletes a file, or a folder with all in it. Of a symbolic link, only the link goes.
    pub fn delete(&mut self, path: &Path) -> Result<(), TreeError> {
        if path == self.root || !path.starts_with(&self.root) {
            return Err(TreeError::Outside);
        }
        let outcome = remove(path);
        self.refresh();
        Ok(outcome?)
    }

    /// Has `make` put something at `name`, a path within the project.
    pub fn make(
        &mut self,
        name: &str,
        make: impl FnOnce(&Path) -> io::Result<()>,
    ) -> Result<PathBuf, TreeError> {
        let mut path = self.root.clone();
        for component in Path::new(name.trim()).components() {
            match component {
                Component::Normal(part) => path.push(part),
                Component::CurDir => {}
                _ => return Err(TreeError::Outside),
            }
        }
        let folder = path.parent().filter(|_| path != self.root);
        fs::create_dir_all(folder.ok_or(TreeError::NoName)?)?;
        make(&path)?;
        self.reveal(&path);
        Ok(path)
    }
}

pub(super) fn rename_unless_taken(from: &Path, to: &Path) -> io::Result<()> {
    match renameat_with(CWD, from, CWD, to, RenameFlags::NOREPLACE) {
        // Network file systems lack the flag, and there looking first is the best to be had.
        Err(Errno::INVAL | Errno::NOSYS | Errno::NOTSUP) if to.symlink_metadata().is_ok() => {
            Err(ErrorKind::AlreadyExists.into())
        }
        Err(Errno::INVAL | Errno::NOSYS | Errno::NOTSUP) => fs::rename(from, to),
        outcome => Ok(outcome?),
    }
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

/// The files under `root` that are neither hidden nor ignored by git, in no order.
pub fn project_files(root: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = ignore::Walk::new(root).flatten();
    entries
        .map(ignore::DirEntry::into_path)
        .filter(|path| path.is_file())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outline(tree: &FileTree) -> Vec<String> {
        let name =
            |row: &TreeRow| format!("{}{}", row.depth, row.path.file_name().unwrap().display());
        tree.rows()[1..].iter().map(name).collect()
    }

    #[test]
    fn lists_folders_first_and_only_what_is_unfolded() {
        let folder = tempfile::tempdir().unwrap();
        let mut tree = FileTree::new(folder.path());
        for name in ["B", "a", "z/inner", ".git/config"] {
            tree.create_file(name).unwrap();
        }
        assert_eq!(outline(&tree), ["1z", "2inner", "1a", "1B"]);
        tree.toggle(&folder.path().join("z"));
        assert_eq!(outline(&tree), ["1z", "1a", "1B"]);
    }

    #[test]
    fn never_overwrites_or_leaves_the_project() {
        let folder = tempfile::tempdir().unwrap();
        let mut tree = FileTree::new(folder.path());
        let a = tree.create_file("a").unwrap();
        let b = tree.create_file("b").unwrap();
        fs::write(&b, "kept").unwrap();
        assert!(matches!(tree.create_file("b"), Err(TreeError::Exists)));
        assert!(matches!(tree.create_folder("b"), Err(TreeError::Exists)));
        assert!(matches!(tree.rename(&a, "b"), Err(TreeError::Exists)));
        assert!(matches!(tree.rename(&a, "../a"), Err(TreeError::Outside)));
        assert!(matches!(tree.create_file(" "), Err(TreeError::NoName)));
        assert!(matches!(
            tree.delete(folder.path()),
            Err(TreeError::Outside)
        ));
        assert_eq!(fs::read(&b).unwrap(), b"kept");
        tree.rename(&a, "c/d").unwrap();
        assert_eq!(outline(&tree), ["1c", "2d", "1b"]);
    }

    #[test]
    fn deleting_a_link_spares_its_target() {
        let folder = tempfile::tempdir().unwrap();
        let mut tree = FileTree::new(folder.path());
        tree.create_file("real/a").unwrap();
        let link = folder.path().join("link");
        std::os::unix::fs::symlink("real", &link).unwrap();
        tree.delete(&link).unwrap();
        assert_eq!(outline(&tree), ["1real", "2a"]);
    }
}
