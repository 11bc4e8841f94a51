//! What the user has named on the command line. It is read before the terminal is taken over, so
//! that a path that cannot be opened is an ordinary error.

use std::path::{Path, PathBuf};

use solide_engine::Language;
use solide_engine::vm::Limits;

use crate::ui::model::editor::LoadedFile;
use crate::workspace::{Image, Project, ReadError, Starter};

pub struct Target {
    pub project: Project,
    pub content: Content,
}

pub enum Content {
    Folder { is_empty: bool },
    File(LoadedFile),
    Image(PathBuf, Image),
}

impl Target {
    /// A project's folder, or a file or an image with the project around it.
    pub fn read(
        path: &Path,
        language: Option<&'static Language>,
        limits: Limits,
    ) -> Result<Self, ReadError> {
        let path = path.canonicalize().map_err(ReadError::Io)?;
        if path.is_dir() {
            path.read_dir().map_err(ReadError::Io)?;
            return Ok(Self {
                project: Project::new(&path, language),
                content: Content::Folder {
                    is_empty: Starter::fits(&path),
                },
            });
        }
        let project = Project::around(&path, language);
        let content = match Image::is_at(&path) {
            true => Content::Image(path.clone(), Image::open(&path, limits)?),
            false => Content::File(LoadedFile::read(&project, &path)?),
        };
        Ok(Self { project, content })
    }
}
