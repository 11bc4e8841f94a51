//! Lists the matches of a query in open texts and in the project's files. It runs on a thread.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::Path;

use crate::editor::{Query, Text};
use crate::ui::actions::Origin;
use crate::workspace::{TextFile, project_files};

const MOST_HITS: usize = 100_000;

#[derive(Default)]
pub struct Found {
    /// The texts with a hit, as they were when searched.
    pub texts: Vec<(Origin, Text)>,
    pub hits: Vec<Hit>,
    /// What is wrong with the query.
    pub mistake: Option<String>,
    /// Whether there are more hits than these.
    pub is_cut: bool,
}

pub struct Hit {
    /// An index of [`Found::texts`].
    pub text: usize,
    pub range: Range<usize>,
    pub replacement: String,
    pub is_skipped: bool,
}

/// Searches the `open` texts and, given a `root`, the other files under it, for as long as the
/// result `is_wanted`.
pub fn scan(
    query: &Query,
    replacement: &str,
    open: Vec<(Origin, Text)>,
    root: Option<&Path>,
    is_wanted: impl Fn() -> bool,
) -> Found {
    let mut found = Found::default();
    let pattern = match query.compile() {
        Ok(Some(pattern)) => pattern,
        Ok(None) => return found,
        Err(mistake) => {
            return Found {
                mistake: Some(mistake),
                ..found
            };
        }
    };
    let mut texts =
        BTreeMap::from_iter(open.into_iter().map(|(origin, text)| (origin, Some(text))));
    // A file that has several names is searched under one: an open one, or its real one.
    let real = |origin: &Origin| origin.path()?.canonicalize().ok();
    let mut seen = BTreeSet::from_iter(texts.keys().filter_map(real));
    let mut files = Vec::from_iter(
        root.into_iter()
            .flat_map(project_files)
            .take_while(|_| is_wanted()),
    );
    files.sort_by_cached_key(|path| path.is_symlink());
    let closed = files
        .into_iter()
        .map(Origin::File)
        .filter(|file| real(file).is_some_and(|path| seen.insert(path)));
    texts.extend(closed.map(|file| (file, None)));
    for (origin, open) in texts.into_iter().take_while(|_| is_wanted()) {
        let read = || Some(TextFile::read_ordinary(origin.path()?).ok()?.text);
        let Some(text) = open.as_ref().map(Text::to_string).or_else(read) else {
            continue;
        };
        if found.add(pattern.replacements(&text, replacement)) {
            found
                .texts
                .push((origin, open.unwrap_or_else(|| Text::new(&text))));
        }
        if found.is_cut {
            break;
        }
    }
    found
}

impl Found {
    /// Adds the hits of the next text, and tells whether it has any.
    fn add(&mut self, hits: impl Iterator<Item = (Range<usize>, String)>) -> bool {
        let text = self.texts.len();
        let before = self.hits.len();
        let hit = |(range, replacement)| Hit {
            text,
            range,
            replacement,
            is_skipped: false,
        };
        self.hits.extend(hits.map(hit).take(MOST_HITS + 1 - before));
        self.is_cut = self.hits.len() > MOST_HITS;
        self.hits.truncate(MOST_HITS);
        self.hits.len() > before
    }
}
