//! Which files under a folder belong to the project: all but the hidden ones, those that git
//! ignores, and those that a package manager has put there.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use ignore::{DirEntry, WalkBuilder};

use super::tracked::tracked_files;
use super::{MOST_SEARCHED, ProgramError, ReadError};

/// A folder that holds one of these is a virtual environment of Python, or a cache.
const FOREIGN_MARKS: [&str; 2] = ["pyvenv.cfg", "CACHEDIR.TAG"];

/// A folder's files, the nearest to the top first, so that a caller who stops early has those.
pub fn project_files(root: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let mut builder = builder(root, |_| true);
    let depths = [(1, Some(1)), (2, Some(2)), (3, Some(3)), (4, None)];
    let walks = depths.map(|(least, most)| {
        let walk = builder.max_depth(most).build().flatten();
        walk.filter(move |entry| entry.depth() >= least)
    });
    let entries = walks.into_iter().flatten().map(DirEntry::into_path);
    entries.filter(|path| path.is_file())
}

/// All files under a folder, in no order. Only the subfolders that it `enters` are searched.
pub fn all_files(root: &Path, enters: fn(&Path) -> bool) -> Result<Vec<PathBuf>, ProgramError> {
    root.read_dir()
        .map_err(|error| ProgramError::unreadable(root, ReadError::Io(error)))?;
    let entries = Vec::from_iter(walk(root, enters).take(MOST_SEARCHED + 1));
    if entries.len() > MOST_SEARCHED {
        return Err(ProgramError::TooManyFiles(root.to_owned()));
    }
    let is_no_folder = |entry: &DirEntry| {
        entry.file_type().is_some_and(|kind| kind.is_file()) || !entry.path().is_dir()
    };
    let mut files = Vec::from_iter(
        entries
            .into_iter()
            .filter(is_no_folder)
            .map(DirEntry::into_path),
    );
    let tracked = tracked_files(root);
    if !tracked.is_empty() {
        let found =
            BTreeSet::from_iter(files.iter().filter_map(|path| path.strip_prefix(root).ok()));
        let is_searched = |path: &Path| {
            let mut folders = path
                .ancestors()
                .skip(1)
                .filter(|folder| folder.parent().is_some());
            path.iter()
                .all(|name| !name.as_encoded_bytes().starts_with(b"."))
                && folders
                    .all(|folder| !is_foreign(&root.join(folder)) && enters(&root.join(folder)))
        };
        let ignored = tracked
            .iter()
            .filter(|path| !found.contains(path.as_path()) && is_searched(path));
        let ignored = Vec::from_iter(
            ignored
                .map(|path| root.join(path))
                .filter(|path| path.is_file()),
        );
        files.extend(ignored);
    }
    Ok(files)
}

/// The folder and all under it, in no order. Only the subfolders that it `enters` are searched.
pub fn walk(root: &Path, enters: fn(&Path) -> bool) -> impl Iterator<Item = DirEntry> + use<> {
    builder(root, enters).build().flatten()
}

fn builder(root: &Path, enters: fn(&Path) -> bool) -> WalkBuilder {
    let real = root.canonicalize().unwrap_or_else(|_| root.into());
    let is_in_repository = real.ancestors().any(|folder| folder.join(".git").exists());
    let mut builder = WalkBuilder::new(root);
    // Without a repository, as in a downloaded archive, only the folder's own rules count.
    builder
        .ignore(false)
        .require_git(is_in_repository)
        .parents(is_in_repository)
        .git_global(is_in_repository);
    // Whoever names a folder of which git ignores all means what is in it.
    if builder.clone().max_depth(Some(1)).build().nth(1).is_none() {
        builder.standard_filters(false).hidden(true);
    }
    builder.filter_entry(move |entry| {
        let is_folder = entry.file_type().is_some_and(|kind| kind.is_dir());
        !is_folder || !is_foreign(entry.path()) && enters(entry.path())
    });
    builder
}

fn is_foreign(folder: &Path) -> bool {
    folder.ends_with("node_modules") || FOREIGN_MARKS.iter().any(|mark| folder.join(mark).exists())
}
