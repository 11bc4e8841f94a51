//! What the client has open: its folders, and its texts, which take the place of the disk's.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;
use solide_engine::{Language, Source};

use super::convert;
use super::protocol::{
    DidChangeFoldersParams, DidChangeParams, DidOpenParams, DocumentParams, Uri,
};
use crate::analysis::{File, Origin};
use crate::workspace::{Project, Unsaved};

pub struct Documents {
    pub texts: Unsaved,
    /// The URI of each open document as the client spells it, and the document's version.
    handles: BTreeMap<PathBuf, (Uri, i32)>,
    folders: Vec<PathBuf>,
    language: Option<&'static Language>,
    /// Where the libraries' sources are written, because a client can open only files.
    libraries: Option<PathBuf>,
}

impl Documents {
    pub fn new(language: Option<&'static Language>) -> Self {
        let cache = etcetera::choose_base_strategy()
            .ok()
            .map(|folders| folders.cache_dir());
        Self {
            texts: Unsaved::new(),
            handles: BTreeMap::new(),
            folders: Vec::new(),
            language,
            libraries: cache.map(|cache| convert::real_path(&cache).join("solide").join("library")),
        }
    }

    pub fn add_folder(&mut self, uri: &Uri) {
        self.folders.extend(convert::path(uri));
    }

    pub fn change_folders(&mut self, params: DidChangeFoldersParams) {
        for removed in params.event.removed {
            self.folders
                .retain(|folder| Some(folder) != convert::path(&removed.uri).as_ref());
        }
        params
            .event
            .added
            .iter()
            .for_each(|added| self.add_folder(&added.uri));
    }

    pub fn open(&mut self, params: DidOpenParams) {
        let document = params.text_document;
        if let Some(Origin::Disk(path)) = self.origin(&document.uri) {
            self.handles
                .insert(path.clone(), (document.uri, document.version));
            self.texts.insert(path, document.text);
        }
    }

    pub fn change(&mut self, params: DidChangeParams) {
        let Some(path) = convert::path(&params.text_document.uri) else {
            return;
        };
        let (Some(text), Some(handle)) = (self.texts.get_mut(&path), self.handles.get_mut(&path))
        else {
            return;
        };
        handle.1 = params.text_document.version;
        // Whole texts are asked for, but a client that sends ranges all the same is understood.
        for change in params.content_changes {
            let range = change.range.map_or(0..text.len(), |range| {
                let source = Source::new("", &**text);
                let [start, end] =
                    [range.start, range.end].map(|end| convert::offset(&source, end));
                start..end.max(start)
            });
            text.replace_range(range, &change.text);
        }
    }

    pub fn close(&mut self, params: DocumentParams) {
        if let Some(path) = convert::path(&params.text_document.uri) {
            self.texts.remove(&path);
            self.handles.remove(&path);
        }
    }

    pub fn version(&self, path: &Path) -> Option<i32> {
        self.handles.get(path).map(|handle| handle.1)
    }

    /// The innermost of the client's folders that has the file, or else what the IDE would open for it.
    pub fn project_of(&self, path: &Path) -> Project {
        match self
            .folders
            .iter()
            .filter(|folder| path.starts_with(folder))
            .max()
        {
            Some(folder) => Project::new(folder, self.language),
            None => Project::around(path, self.language),
        }
    }

    /// The client's folders, and the projects of documents outside them.
    pub fn projects(&self) -> Vec<Project> {
        let of_folders = self
            .folders
            .iter()
            .map(|folder| Project::new(folder, self.language));
        let mut all =
            Vec::from_iter(of_folders.chain(self.texts.keys().map(|path| self.project_of(path))));
        all.sort_by(|a, b| a.root().cmp(b.root()));
        all.dedup_by(|inner, outer| inner.root().starts_with(outer.root()));
        all
    }

    pub fn origin(&self, uri: &Uri) -> Option<Origin> {
        let path = convert::path(uri)?;
        let mut names = Language::all()
            .iter()
            .flat_map(Language::library)
            .map(|file| file.name);
        let library = names.find(|name| {
            self.library_path(name)
                .is_some_and(|copy| convert::real_path(&copy) == path)
        });
        Some(library.map_or(Origin::Disk(path), Origin::Library))
    }

    pub fn uri(&self, path: &Path) -> Uri {
        let path = convert::real_path(path);
        self.handles
            .get(&path)
            .map_or_else(|| convert::uri(&path), |handle| handle.0.clone())
    }

    /// A file's URI; `None` for a file of the library that cannot be written out.
    pub fn uri_of(&self, file: &File) -> Option<Uri> {
        let path = match &file.origin {
            Origin::Disk(path) => return Some(self.uri(path)),
            Origin::Library(name) => self.library_path(name)?,
        };
        if !std::fs::read(&path).is_ok_and(|bytes| bytes == file.source.text().as_bytes()) {
            std::fs::create_dir_all(path.parent()?).ok()?;
            std::fs::write(&path, file.source.text()).ok()?;
        }
        Some(convert::uri(&path))
    }

    fn library_path(&self, name: &str) -> Option<PathBuf> {
        Some(
            self.libraries
                .as_ref()?
                .join(name.replace(['<', '>'], "").replace('/', "-")),
        )
    }
}
