//! The machine's only window on the world.

/// Everything that could make two runs of a program differ passes through here, so a run is
/// repeated exactly by giving the same answers again.
pub trait Host {
    /// Takes the program's output.
    ///
    /// # Errors
    /// The reason why the output cannot be written, which fails the program.
    fn write(&mut self, text: &str) -> Result<(), String>;

    /// The next line of input. A line of more than `longest` bytes may be cut after that many.
    fn read_line(&mut self, longest: usize) -> Input;

    /// The program's arguments.
    fn arguments(&mut self) -> Vec<String> {
        Vec::new()
    }

    /// The seed of the program's random numbers. The machine asks for it once.
    fn seed(&mut self) -> u64 {
        0
    }

    /// Replaces a file with an image, wholly or not at all.
    ///
    /// # Errors
    /// The reason why the file cannot be written.
    fn save(&mut self, _path: &str, _image: &[u8]) -> Result<(), String> {
        Err("no files can be written here".into())
    }
}

/// The answer to [`Host::read_line`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    /// A line without its line end.
    Line(String),
    /// The input has ended.
    End,
    /// There is no line yet: the machine stops, and asks again when it is resumed.
    Pending,
    /// The input cannot be read, for this reason.
    Failed(String),
}
