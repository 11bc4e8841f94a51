//! Images: a program's world of objects, as a file that outlives it.
//!
//! ```text
//! "MPLUSIMG"   version : 32   length of the rest : 64   its CRC-32 : 32   a World, by postcard
//! ```
//!
//! Numbers in the header are little-endian. Code is kept as source, and the library by name, so an
//! image does not depend on the bytecode, the heap's layout or the platform.

mod format;
mod load;
mod save;

use std::sync::Arc;

use crate::{ConstantId, Fault, Host, Machine, Objects, ShapeId, Trap, Value};

/// An image that has been read and found whole.
pub struct World(format::World);

/// The library's objects as they were before any program ran.
#[derive(Default)]
pub(crate) struct LibraryBaseline {
    named: Vec<(String, ConstantId, ShapeId)>,
    /// The fingerprint of what each constant held.
    constants: Vec<u64>,
}

impl World {
    /// What every image starts with.
    pub const SIGNATURE: &[u8; 8] = b"MPLUSIMG";
    const VERSION: u32 = 1;

    /// Reads an image.
    ///
    /// # Errors
    /// What is wrong with the image, in words that follow "it".
    pub fn read(bytes: &[u8]) -> Result<Self, String> {
        let mut rest = bytes
            .strip_prefix(Self::SIGNATURE)
            .ok_or("is no image: it does not start with MPLUSIMG")?;
        let mut number = |size: usize| {
            let bytes = rest
                .split_off(..size)
                .ok_or("is cut short within its header")?;
            Ok::<_, String>(
                bytes
                    .iter()
                    .rfold(0, |sum, &byte| sum << 8 | u64::from(byte)),
            )
        };
        let version = number(4)?;
        if version != Self::VERSION.into() {
            return Err(format!(
                "has format {version}, and this solide reads only format {}; a newer solide may open it",
                Self::VERSION
            ));
        }
        let length = number(8)?;
        let checksum = number(4)?;
        if (rest.len() as u64) < length {
            return Err(format!(
                "is cut short: {} bytes are missing",
                length - rest.len() as u64
            ));
        } else if rest.len() as u64 > length || checksum != crc32fast::hash(rest).into() {
            return Err("has been altered: its checksum does not match".into());
        }
        postcard::from_bytes(rest)
            .map(Self)
            .map_err(|error| format!("is damaged: {error}"))
    }

    /// The name of the image's language.
    pub fn language(&self) -> &str {
        &self.0.language
    }

    /// The image as a file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let body = postcard::to_allocvec(&self.0).expect("it is plain data");
        let length = body.len() as u64;
        let checksum = crc32fast::hash(&body);
        [
            Self::SIGNATURE,
            &Self::VERSION.to_le_bytes()[..],
            &length.to_le_bytes(),
            &checksum.to_le_bytes(),
            &body,
        ]
        .concat()
    }
}

impl Objects {
    /// Says that the library is complete, and what images call its objects. An image holds all that
    /// the library's objects reach, and of those objects themselves only what has changed since.
    pub fn name_library(&mut self, named: impl IntoIterator<Item = (String, Value)>) {
        let named = named
            .into_iter()
            .map(|(name, object)| (name, self.keep(object), self.shape(object)))
            .collect();
        let constants = self
            .constants
            .values
            .iter()
            .map(|&value| self.fingerprint(value))
            .collect();
        self.library_baseline = Arc::new(LibraryBaseline { named, constants });
    }
}

impl Machine {
    /// Writes the world to a file.
    ///
    /// # Errors
    /// The file cannot be written.
    pub fn save_world(&self, language: &str, path: &str, host: &mut dyn Host) -> Result<(), Trap> {
        let saved =
            save::save(self, language).and_then(|world| host.save(path, &World(world).to_bytes()));
        saved.map_err(|reason| {
            Fault::new(
                "solide::output",
                12,
                format!("the image {path} cannot be saved: {reason}"),
            )
            .into()
        })
    }

    /// Gives a machine of the same language, whose program has not run, the objects of an image.
    ///
    /// # Errors
    /// What is wrong with the image, in words that follow "it". The machine is then of no use.
    pub fn load_world(&mut self, world: &World) -> Result<(), String> {
        self.extend(|runtime, image| load::load(&world.0, runtime, image))
    }
}
