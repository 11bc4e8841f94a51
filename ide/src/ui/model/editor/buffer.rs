//! An open text, and how it stands to its file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use solide_engine::Language;
use solide_grammar::Grammar;

use crate::editor::{Dialect, Document, HeaderFormat, StateId};
use crate::testing::{Test, soltest};
use crate::ui::actions::Origin;
use crate::workspace::{Fingerprint, Project, ReadError, TextFile};

/// What a tab of the editor shows.
pub struct Buffer {
    origin: Origin,
    document: Document,
    saved: Arc<TextFile>,
    disk: Disk,
    basis: Fingerprint,
    /// Where the file really is, if it is reached by a symbolic link.
    target: Option<PathBuf>,
}

/// How the disk compares with [`Buffer::saved`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Disk {
    Same,
    /// The file holds something else, and the user has been asked about it.
    Changed,
    /// The file is gone, or is no longer readable text.
    Missing,
}

/// All that the disk must be asked before a file can have a buffer.
pub struct LoadedFile {
    pub path: PathBuf,
    pub file: TextFile,
    dialect: Option<Dialect>,
    target: Option<PathBuf>,
}

impl LoadedFile {
    pub fn read(project: &Project, path: &Path) -> Result<Self, ReadError> {
        Ok(Self::with_content(
            project,
            path,
            TextFile::read_ordinary(path)?,
        ))
    }

    /// For a file whose content is known already.
    pub fn with_content(project: &Project, path: &Path, file: TextFile) -> Self {
        let target = path.canonicalize().ok().filter(|_| path.is_symlink());
        Self {
            path: path.into(),
            file,
            dialect: dialect_of(project, path),
            target,
        }
    }
}

/// How a file is to be highlighted and indented. This reads the project's `solide.ron`.
pub fn dialect_of(project: &Project, path: &Path) -> Option<Dialect> {
    if Test::with_own_program(project, path).is_some() {
        let header = HeaderFormat {
            mark_length: soltest::MARK_LENGTH,
            code_of: soltest::source_range,
        };
        let source = dialect_of(project, &path.with_extension(soltest::SOURCE_EXTENSION))?;
        return Some(Dialect {
            header: Some(header),
            ..source
        });
    }
    // A broken `solide.ron` is no reason to go without highlighting.
    let language = project
        .language_of(path)
        .ok()
        .or_else(|| Language::of_path(path));
    source_dialect(language.filter(|language| !language.stands_alone(path))?)
}

fn source_dialect(language: &Language) -> Option<Dialect> {
    Some(Dialect {
        grammar: Grammar::named(language.grammar())?,
        header: None,
    })
}

impl Buffer {
    pub fn of_file(
        LoadedFile {
            path,
            file,
            dialect,
            target,
        }: LoadedFile,
    ) -> Self {
        Self {
            target,
            ..Self::new(Origin::File(path), file, dialect)
        }
    }

    /// A read-only text that is no file.
    pub fn of_text(title: String, text: String, language: Option<&Language>) -> Self {
        Self::new(
            Origin::Text(title),
            TextFile {
                text,
                ..TextFile::default()
            },
            language.and_then(source_dialect),
        )
    }

    fn new(origin: Origin, saved: TextFile, dialect: Option<Dialect>) -> Self {
        let mut document = Document::new(&saved.text);
        document.set_dialect(dialect);
        Self {
            origin,
            document,
            basis: Fingerprint::of(&saved.text),
            saved: saved.into(),
            disk: Disk::Same,
            target: None,
        }
    }

    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    pub fn path(&self) -> Option<&Path> {
        self.origin.path()
    }

    pub fn document(&self) -> &Document {
        &self.document
    }

    pub fn document_mut(&mut self) -> &mut Document {
        &mut self.document
    }

    /// What the file held when it was last read into the document, or saved.
    pub fn saved(&self) -> &Arc<TextFile> {
        &self.saved
    }

    pub fn disk(&self) -> Disk {
        self.disk
    }

    /// The text that the edits started from. That is the saved one, unless the edits were
    /// recovered after the file had changed.
    pub fn basis(&self) -> Fingerprint {
        self.basis
    }

    /// The file's path, and the path that it is a symbolic link to.
    pub fn watched_paths(&self) -> impl Iterator<Item = &Path> {
        self.path().into_iter().chain(self.target.as_deref())
    }

    pub fn is_read_only(&self) -> bool {
        self.path().is_none()
    }

    /// Whether closing the tab would lose the user's edits. A file that another program has
    /// removed, as `git checkout` does, is no work of the user's.
    pub fn is_unsaved(&self) -> bool {
        self.document.is_modified()
    }

    /// Whether saving would change the disk.
    pub fn can_be_saved(&self) -> bool {
        self.document.is_modified() || self.disk == Disk::Missing
    }

    /// Notes how the disk compares with the saved text, and tells whether that is news.
    pub fn set_disk(&mut self, disk: Disk) -> bool {
        std::mem::replace(&mut self.disk, disk) != disk
    }

    /// Takes on what the file now holds. The text before it is one undo away.
    pub fn reload(&mut self, file: TextFile) {
        self.document.reload(&file.text);
        let state = self.document.checkpoint();
        self.mark_saved(state, file);
    }

    /// Notes that the disk holds a state of the document, as `file`.
    pub fn mark_saved(&mut self, state: StateId, file: TextFile) {
        self.document.mark_saved(state);
        self.basis = Fingerprint::of(&file.text);
        self.saved = file.into();
        self.disk = Disk::Same;
    }

    /// Makes a recovered text an edit of what the file now holds, if there is a file.
    pub fn recover(&mut self, on_disk: Option<TextFile>, copy: &TextFile, basis: Fingerprint) {
        match on_disk {
            Some(file) => self.reload(file),
            None => {
                self.disk = Disk::Missing;
                Arc::make_mut(&mut self.saved).encoding = copy.encoding;
            }
        }
        self.document.change_to(&copy.text);
        self.basis = basis;
    }

    pub(super) fn set_origin(&mut self, origin: Origin) {
        self.origin = origin;
    }
}
