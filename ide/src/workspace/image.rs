//! Images as files: telling them from others, opening and saving them.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use solide_engine::Language;
use solide_engine::vm::{Limits, Machine, World};

use super::ReadError;
use super::save::save_bytes;

/// An image that has been opened.
pub struct Image {
    pub language: &'static Language,
    /// A machine that has the image's objects, and is about to run a program that does nothing.
    pub machine: Box<Machine>,
}

impl Image {
    /// Whether an ordinary file starts as an image does, whatever its name.
    pub fn is_at(path: &Path) -> bool {
        let mut start = [0; World::SIGNATURE.len()];
        let mut read = || File::open(path)?.read_exact(&mut start);
        path.is_file() && read().is_ok() && start == *World::SIGNATURE
    }

    /// Opens an image, and runs none of its code.
    pub fn open(path: &Path, limits: Limits) -> Result<Self, ReadError> {
        let mut file = File::open(path).map_err(ReadError::Io)?;
        let mut bytes = Vec::new();
        let mut read = |most: usize, bytes: &mut Vec<u8>| {
            let count = file.by_ref().take(most as u64).read_to_end(bytes);
            count.map_err(ReadError::Io)
        };
        // What is no image is not read to its end, which it may not have.
        read(World::SIGNATURE.len(), &mut bytes)?;
        if bytes == World::SIGNATURE && read(limits.memory, &mut bytes)? == limits.memory {
            return Err(ReadError::Image(format!(
                "is larger than the memory limit of {} MiB; raise that with --max-memory",
                limits.memory >> 20
            )));
        }
        let (language, machine) = Language::open_image(&bytes, limits).map_err(ReadError::Image)?;
        Ok(Self {
            language,
            machine: machine.into(),
        })
    }

    /// Writes an image for a program that runs in `folder`, or says why not.
    pub fn save(folder: &Path, path: &str, bytes: &[u8]) -> Result<(), String> {
        save_bytes(&folder.join(path), bytes).map_err(|error| error.to_string())
    }
}
