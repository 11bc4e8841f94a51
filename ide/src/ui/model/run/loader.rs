//! Reads what a run needs from the disk, off the UI thread: a program, an image or an input.

use std::path::{Path, PathBuf};

use solide_engine::Sources;
use solide_engine::vm::Limits;

use super::files::ProgramFiles;
use super::input::input_files;
use super::subject::{Prepared, Subject};
use crate::testing::Cases;
use crate::ui::actions::Start;
use crate::ui::jobs::{Jobs, Owner, Worker};
use crate::ui::model::editor::Editor;
use crate::workspace::{Image, Project, ReadError};

pub struct Loader {
    project: Project,
    worker: Worker<Loaded>,
}

pub enum Loaded {
    /// A program to start. Without a `Start`, it runs if a breakpoint could stop it, and else pauses at once.
    Program(Subject, Option<Start>, Result<Prepared, String>),
    /// The texts to mend the running program with.
    Mend(Result<(Sources, ProgramFiles), String>),
    /// An image, with its name.
    Image(String, Result<Image, ReadError>),
    InputFiles(Vec<PathBuf>),
    /// The input for the program that runs.
    Input(Result<String, String>),
}

impl Loader {
    pub fn new(project: Project, jobs: &Jobs) -> Self {
        Self {
            project,
            worker: Worker::new(jobs, Owner::Runner),
        }
    }

    pub fn take(&self) -> Option<Loaded> {
        self.worker.take()
    }

    pub fn read_program(
        &self,
        subject: Subject,
        start: Option<Start>,
        input_file: Option<&Path>,
        editor: &Editor,
    ) {
        let input_file = input_file.map(Path::to_owned);
        let texts = editor.snapshot();
        self.read("reading the program", move |project| {
            let prepared = subject.prepare(project, &texts.into_unsaved(), input_file.as_deref());
            Loaded::Program(subject, start, prepared)
        });
    }

    pub fn read_mend(&self, subject: Subject, editor: &Editor) {
        let texts = editor.snapshot();
        self.read("reading the program", move |project| {
            Loaded::Mend(
                subject
                    .program(project, &texts.into_unsaved())
                    .map(|program| {
                        let sources = program.sources();
                        let files = ProgramFiles::new(&program, &sources);
                        (sources, files)
                    }),
            )
        });
    }

    pub fn read_image(&self, path: PathBuf, limits: Limits) {
        let name = self.project.name_of(&path);
        self.read(format!("opening {name}"), move |_| {
            Loaded::Image(name, Image::open(&path, limits))
        });
    }

    pub fn list_input_files(&self) {
        self.read("looking for input files", |project| {
            Loaded::InputFiles(input_files(project))
        });
    }

    pub fn read_input(&self, path: PathBuf, editor: &Editor) {
        let texts = editor.snapshot();
        self.read("reading the input", move |project| {
            Loaded::Input(Cases::new(project, &texts.into_unsaved()).text_of(&path))
        });
    }

    fn read(
        &self,
        label: impl Into<String>,
        work: impl FnOnce(&Project) -> Loaded + Send + 'static,
    ) {
        let project = self.project.clone();
        self.worker.read(label, move || work(&project));
    }
}
