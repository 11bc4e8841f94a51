//! The one place where a text file is read.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use solide_engine::{Language, MAX_SOURCE_BYTES};

use super::Image;
use super::encoding::{DecodeError, Encoding};

/// A file's text, and how to store it again.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TextFile {
    /// The text, with the file's own line ends and without a byte-order mark.
    pub text: String,
    pub encoding: Encoding,
}

/// Why a file cannot be read. The message is the cause alone, to follow `cannot read NAME: `.
#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error("{}", super::cause(.0))]
    Io(io::Error),
    #[error("it is larger than the limit of {} MiB", MAX_SOURCE_BYTES >> 20)]
    TooLarge,
    #[error("it is not an ordinary file")]
    NotAFile,
    #[error(transparent)]
    NotText(#[from] DecodeError),
    #[error("it {0}")]
    Image(String),
}

impl TextFile {
    /// Reads whatever `path` names, waiting for it if it is a pipe.
    pub fn read(path: &Path) -> Result<Self, ReadError> {
        Self::read_from(File::open(path).map_err(ReadError::Io)?)
    }

    /// Reads an ordinary file, and refuses a pipe or a device, which might never answer.
    pub fn read_ordinary(path: &Path) -> Result<Self, ReadError> {
        require_ordinary(path)?;
        Self::read(path)
    }

    /// Reads an ordinary file in a given encoding.
    pub fn read_as(path: &Path, encoding: Encoding) -> Result<Self, ReadError> {
        require_ordinary(path)?;
        let (text, encoding) =
            encoding.read(&bytes_of(File::open(path).map_err(ReadError::Io)?)?)?;
        Ok(Self { text, encoding })
    }

    /// Reads an ordinary file that had a `former` encoding, which holds if the user chose it and it still fits.
    pub fn read_again(path: &Path, former: Encoding) -> Result<Self, ReadError> {
        let guessed = Self::read_ordinary(path);
        // Bytes that say what they are, or are valid UTF-8 beyond ASCII, leave nothing to choose.
        let is_open = |file: &Self| {
            file.encoding.is_guess() || file.encoding == Encoding::default() && file.text.is_ascii()
        };
        if former.is_chosen()
            && guessed.as_ref().map_or(true, |file| {
                is_open(file) && file.encoding.is_wide() == former.is_wide()
            })
        {
            return Self::read_as(path, former).or(guessed);
        }
        guessed
    }

    /// Like [`Self::read`], but a compiled file is taken whatever its bytes: its language says how it is damaged.
    pub fn read_for_program(path: &Path) -> Result<Self, ReadError> {
        if !Language::of_path(path).is_some_and(|language| language.is_compiled(path)) {
            return Self::read(path).map_err(|error| match error {
                ReadError::NotText(_) | ReadError::TooLarge if Image::is_at(path) => ReadError::Image("is an image, which has objects and no program; the IDE and `solide repl -i` open it".into()),
                other => other,
            });
        }
        let bytes = bytes_of(File::open(path).map_err(ReadError::Io)?)?;
        Ok(Self {
            text: String::from_utf8_lossy(&bytes).into(),
            ..Self::default()
        })
    }

    /// Reads a stream, such as standard input, to its end or to the size limit.
    pub fn read_from(stream: impl Read) -> Result<Self, ReadError> {
        let (text, encoding) = Encoding::decode(&bytes_of(stream)?)?;
        Ok(Self { text, encoding })
    }

    /// Whether the file at `path` holds exactly this text. Bytes are compared, because reading back
    /// what was saved may lead to another guess at the encoding.
    pub fn is_stored_at(&self, path: &Path) -> bool {
        let (Ok(bytes), Ok(file)) = (self.encoding.encode(&self.text), path.metadata()) else {
            return false;
        };
        file.is_file()
            && file.len() == bytes.len() as u64
            && std::fs::read(path).is_ok_and(|stored| stored == bytes)
    }
}

pub(super) fn require_ordinary(path: &Path) -> Result<(), ReadError> {
    let is_file = path.metadata().map_err(ReadError::Io)?.is_file();
    is_file.then_some(()).ok_or(ReadError::NotAFile)
}

fn bytes_of(stream: impl Read) -> Result<Vec<u8>, ReadError> {
    // Most source files then come in one read.
    let mut bytes = Vec::with_capacity(8 << 10);
    let mut limited = stream.take(MAX_SOURCE_BYTES as u64 + 1);
    limited.read_to_end(&mut bytes).map_err(ReadError::Io)?;
    if bytes.len() > MAX_SOURCE_BYTES {
        return Err(ReadError::TooLarge);
    }
    Ok(bytes)
}

impl ReadError {
    /// Whether there is no such file.
    pub fn is_missing(&self) -> bool {
        matches!(self, Self::Io(error) if error.kind() == io::ErrorKind::NotFound)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_size_limit_holds_from_both_sides() {
        let at_limit = TextFile::read_from(io::repeat(b' ').take(MAX_SOURCE_BYTES as u64));
        assert_eq!(at_limit.unwrap().text.len(), MAX_SOURCE_BYTES);
        let endless = TextFile::read_from(io::repeat(b' ')).unwrap_err();
        assert_eq!(endless.to_string(), "it is larger than the limit of 32 MiB");
    }

    #[test]
    fn what_is_no_file_is_refused() {
        let folder = tempfile::tempdir().unwrap();
        let missing = TextFile::read(&folder.path().join("a")).unwrap_err();
        assert!(missing.is_missing());
        assert_eq!(missing.to_string(), "no such file or directory");
        assert!(matches!(
            TextFile::read_ordinary(folder.path()),
            Err(ReadError::NotAFile)
        ));
    }
}
