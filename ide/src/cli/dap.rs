//! `solide dap`: the files that the debug adapter asks for.

use std::io::{self, BufReader, BufWriter};
use std::path::{Path, PathBuf};

use clap::Args;
use solide_debugger::dap::{self, Files, Loaded, Wanted};
use solide_engine::Language;

use super::failure::Failure;
use super::run::LimitOptions;
use crate::workspace::{Image, Named, TextFile, cause};

#[derive(Args)]
pub struct Dap {
    #[command(flatten)]
    limits: LimitOptions,
}

impl Dap {
    pub fn execute(self) -> Result<(), Failure> {
        let input = BufReader::new(io::stdin());
        let output = BufWriter::new(io::stdout().lock());
        dap::serve(input, output, &Disk, self.limits.limits()).map_err(Failure::Unwritable)
    }
}

struct Disk;

impl Files for Disk {
    fn load(&self, wanted: Wanted) -> Result<Loaded, String> {
        let folder = std::path::absolute(wanted.folder.as_deref().unwrap_or(Path::new(".")))
            .map_err(|error| format!("cannot find the working folder: {}", cause(&error)))?;
        if !folder.is_dir() {
            return Err(format!(
                "the working folder {} is no folder",
                folder.display()
            ));
        }
        let path = PathBuf::from_iter(folder.join(&wanted.program).components());
        // A pipe or a device could be the protocol's own stream.
        if path.exists() && !path.is_file() && !path.is_dir() {
            return Err(format!("{} is neither a file nor a folder", path.display()));
        }
        let language = wanted.language.as_deref().map(language_named).transpose()?;
        let named = Named {
            paths: std::slice::from_ref(&path),
            language,
            working_folder: &folder,
        };
        let mut program = named
            .program()
            .map_err(|error| error.to_string().replace("with --lang", "with `lang`"))?;
        let home = path.parent().unwrap_or(&path);
        let mut notes = Vec::from_iter(named.remark_on(&program));
        for file in &mut program.files {
            if let Ok(short) = Path::new(&file.name).strip_prefix(home) {
                file.name = short.display().to_string();
            }
            if file.content.encoding.is_guess() {
                notes.push(format!(
                    "{} is not UTF-8; it is read as {}",
                    file.name, file.content.encoding
                ));
            }
        }
        let input = match wanted.input {
            Some(name) if !name.is_empty() && folder.join(&name).exists() => {
                read(&folder.join(name))?
            }
            Some(text) => {
                if !text.is_empty() && !text.contains('\n') {
                    notes.push(format!(
                        "there is no file {text}, so that text itself is the input"
                    ));
                }
                text
            }
            None => program
                .input
                .as_deref()
                .map(read)
                .transpose()?
                .unwrap_or_default(),
        };
        Ok(Loaded {
            language: program.language,
            sources: program.sources(),
            paths: program
                .files
                .iter()
                .map(|file| folder.join(&file.path))
                .collect(),
            arguments: program.arguments,
            input,
            notes,
            saver: Box::new(move |path, image| Image::save(&folder, path, image)),
        })
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| path.to_owned())
    }
}

fn language_named(name: &str) -> Result<&'static Language, String> {
    Language::named(name).ok_or_else(|| {
        let names = Vec::from_iter(Language::all().iter().map(Language::name));
        format!(
            "there is no language {name}; choose from {}",
            names.join(", ")
        )
    })
}

fn read(path: &Path) -> Result<String, String> {
    TextFile::read_ordinary(path)
        .map(|file| file.text)
        .map_err(|why| format!("cannot read {}: {why}", path.display()))
}
