//! The files that git tracks. Git ignores none of them, whatever `.gitignore` says.
//!
//! The index is read here because running `git` in a repository can run that repository's code.

use std::fs;
use std::path::{Path, PathBuf};

use crate::os::files::path_from_bytes;

/// The tracked files under a folder, by their paths from it. An index of a rare kind gives none.
pub fn tracked_files(folder: &Path) -> Vec<PathBuf> {
    let read = || {
        let folder = folder.canonicalize().ok()?;
        let top = folder
            .ancestors()
            .find(|above| above.join(".git").exists())?;
        let inside = folder.strip_prefix(top).ok()?;
        let paths = paths_in(&fs::read(top.join(".git/index")).ok()?)?;
        let within = paths
            .iter()
            .filter_map(|path| path.strip_prefix(inside).ok());
        Some(within.map(Path::to_owned).collect())
    };
    read().unwrap_or_default()
}

/// Versions 2 and 3 of the index, with SHA-1, as `man gitformat-index` describes them.
fn paths_in(index: &[u8]) -> Option<Vec<PathBuf>> {
    const FLAGS: usize = 60;
    const HAS_MORE_FLAGS: u8 = 0x40;
    let [b'D', b'I', b'R', b'C', 0, 0, 0, 2 | 3, rest @ ..] = index else {
        return None;
    };
    let (count, mut entries) = rest.split_first_chunk()?;
    let mut paths = Vec::new();
    for _ in 0..u32::from_be_bytes(*count) {
        let start = FLAGS
            + if entries.get(FLAGS)? & HAS_MORE_FLAGS == 0 {
                2
            } else {
                4
            };
        let name = entries.get(start..)?.split(|&byte| byte == 0).next()?;
        paths.push(path_from_bytes(name.into()));
        entries = entries.get((start + name.len() + 1).next_multiple_of(8)..)?;
    }
    Some(paths)
}
