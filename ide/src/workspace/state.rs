//! What the editor remembers of a project, in `XDG_STATE_HOME/solide/projects`.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;
use serde::{Deserialize, Serialize};

use super::ron_file::{read_versioned, write_ron};
use crate::editor::BreakpointOptions;

const VERSION: u32 = 1;

/// Every field has a default, so a new one needs no new version.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(default)]
pub struct EditorState {
    version: u32,
    pub breakpoints: Vec<StoredBreakpoint>,
    pub watches: Vec<String>,
    /// In the order of their tabs.
    pub files: Vec<StoredFile>,
    /// What has been typed at each kind of prompt, the latest last.
    pub histories: BTreeMap<String, Vec<String>>,
}

/// An open file and its cursor, counted from 1 in lines and characters.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub struct StoredFile {
    /// It starts at the project's folder.
    pub path: String,
    pub line: usize,
    pub column: usize,
    #[serde(default)]
    pub is_in_front: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub struct StoredBreakpoint {
    pub on: StoredSite,
    #[serde(default, rename = "terms")]
    pub options: BreakpointOptions,
}

/// Lines are counted from 1.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
pub enum StoredSite {
    /// In the saved text of a file, whose path starts at the project's folder.
    Line(String, usize),
    /// In a read-only text of this title.
    Listing(String, usize),
    Selector(String),
}

/// The file that holds one project's state.
#[derive(Clone)]
pub struct StateFile(PathBuf);

impl Default for EditorState {
    fn default() -> Self {
        Self {
            version: VERSION,
            breakpoints: Vec::new(),
            watches: Vec::new(),
            files: Vec::new(),
            histories: BTreeMap::new(),
        }
    }
}

impl EditorState {
    fn apply_change(&mut self, former: &Self, new: &Self) {
        if self == former {
            return self.clone_from(new);
        }
        merge(
            &mut self.breakpoints,
            &former.breakpoints,
            &new.breakpoints,
            |it| &it.on,
        );
        merge(&mut self.watches, &former.watches, &new.watches, |it| it);
        for (kind, lines) in &new.histories {
            let before = former.histories.get(kind).map_or(&[][..], Vec::as_slice);
            merge(
                self.histories.entry(kind.clone()).or_default(),
                before,
                lines,
                |it| it,
            );
        }
        if former.files != new.files {
            self.files.clone_from(&new.files);
        }
    }
}

/// Takes from `stored` what has gone between `former` and `new`, and adds what has come or changed.
fn merge<T: Clone + PartialEq, K: Ord>(
    stored: &mut Vec<T>,
    former: &[T],
    new: &[T],
    key: impl Fn(&T) -> &K,
) {
    let mut unmatched = BTreeMap::from_iter(former.iter().map(|item| (key(item), item)));
    let changed = Vec::from_iter(
        new.iter()
            .filter(|&item| unmatched.remove(key(item)) != Some(item)),
    );
    unmatched.extend(changed.iter().map(|&item| (key(item), item)));
    stored.retain(|item| !unmatched.contains_key(key(item)));
    stored.extend(changed.into_iter().cloned());
}

/// The folder of all that solide keeps for itself, if the user has a home.
pub fn state_folder() -> Option<PathBuf> {
    Some(
        etcetera::choose_base_strategy()
            .ok()?
            .state_dir()?
            .join("solide"),
    )
}

impl StateFile {
    /// The file in `folder` for the project at a canonical path.
    pub fn new(folder: &Path, project: &Path) -> Self {
        const LONGEST_NAME: usize = 40;
        let name = project.file_name().unwrap_or_default().to_string_lossy();
        let name = &name[..name.floor_char_boundary(LONGEST_NAME)];
        let key = crc32fast::hash(project.as_os_str().as_encoded_bytes());
        Self(folder.join(format!("{name}-{key:08x}.ron")))
    }

    /// A missing file holds the default.
    pub fn read(&self) -> Result<EditorState, String> {
        read_versioned::<_, VERSION>(&self.0)
    }

    /// Stores the change from `former` to `new`, and keeps what another IDE has stored meanwhile.
    /// A file that cannot be understood is left as it is.
    pub fn update(&self, former: &EditorState, new: &EditorState) -> Result<(), String> {
        let folder = self.0.parent().expect("the path was joined");
        // If the folder cannot be made or locked, the write says why or goes without the lock.
        let lock = fs::create_dir_all(folder).and_then(|()| File::open(folder));
        let _lock = lock.and_then(|folder| folder.lock().map(|()| folder));
        super::sweep(folder);
        let mut stored = self.read()?;
        stored.apply_change(former, new);
        write_ron(&self.0, &stored)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn format_1_is_read_and_survives_writing() {
        let folder = tempfile::tempdir().unwrap();
        let file = StateFile::new(folder.path(), Path::new("/work/demo"));
        fs::write(&file.0, include_str!("fixtures/state-1.ron")).unwrap();
        let state = file.read().unwrap();
        let found = state
            .breakpoints
            .iter()
            .map(|stored| format!("{:?} {}", stored.on, stored.options.describe()));
        assert_eq!(
            Vec::from_iter(found),
            [
                r#"Line("src/main.sol25", 4) "#,
                r#"Listing("main.xml", 2) off"#,
                r#"Selector("at:put:") if n > 2, from hit 3, log n is {n}"#
            ]
        );
        assert_eq!(state.watches, ["self size"]);
        let files = state
            .files
            .iter()
            .map(|it| (&*it.path, it.line, it.column, it.is_in_front));
        assert_eq!(
            Vec::from_iter(files),
            [("a.sol", 3, 5, true), ("lib/b.sol", 1, 1, false)]
        );
        file.update(&state, &state).unwrap();
        assert_eq!(file.read().unwrap(), state);
    }

    #[test]
    fn projects_of_one_name_have_files_of_their_own() {
        let [one, other] = ["/a/demo", "/b/demo"]
            .map(|project| StateFile::new(Path::new("state"), Path::new(project)).0);
        assert_ne!(one, other);
    }

    #[test]
    fn a_damaged_or_newer_file_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let file = StateFile::new(folder.path(), Path::new("/demo"));
        for (text, why) in [
            ("(version: 2, tabs: 1)", "needs a newer solide"),
            ("(version: 1, watches: [", ".ron:1:"),
        ] {
            fs::write(&file.0, text).unwrap();
            assert!(
                file.update(&EditorState::default(), &EditorState::default())
                    .unwrap_err()
                    .contains(why)
            );
            assert_eq!(fs::read_to_string(&file.0).unwrap(), text);
        }
    }
}
