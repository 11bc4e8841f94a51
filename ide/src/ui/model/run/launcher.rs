//! Starts the debugger's thread for a program or an image, and receives what that thread tells.

use solide_debugger::{Command, Event, Launch, Motion, Profile, Program, Remote};
use solide_engine::vm::Limits;

use super::files::ProgramFiles;
use super::profile::RunProfile;
use super::program::Run;
use super::subject::Subject;
use super::{NO_PART, Surroundings};
use crate::ui::actions::{Actions, Start};
use crate::ui::jobs::{Jobs, Mailbox, Owner};
use crate::ui::model::editor::Editor;
use crate::workspace::{self, Image, Project};

pub struct Launcher {
    project: Project,
    limits: Limits,
    jobs: Jobs,
    /// Each run gets a new mailbox, so that the last events of the run before are dropped.
    events: Mailbox<Event>,
    shows_library: bool,
}

/// A run that is held before its start.
pub struct Launched {
    pub run: Run,
    pub profile: Option<RunProfile>,
    pub first_move: Command,
}

impl Launcher {
    pub fn new(project: Project, limits: Limits, jobs: &Jobs) -> Self {
        Self {
            project,
            limits,
            jobs: jobs.clone(),
            events: Mailbox::new(jobs, Owner::Runner),
            shows_library: false,
        }
    }

    pub fn limits(&self) -> Limits {
        self.limits
    }

    pub fn take_event(&self) -> Option<Event> {
        self.events.take()
    }

    /// Switches whether later runs show the library's frames, and returns the new setting.
    pub fn toggle_library(&mut self) -> bool {
        self.shows_library = !self.shows_library;
        self.shows_library
    }

    /// Without a `start`, the program runs if a breakpoint could stop it, and else pauses at once.
    pub fn launch_program(
        &mut self,
        subject: Subject,
        start: Option<Start>,
        program: workspace::Program,
        around: &Surroundings,
        out: &mut Actions,
    ) -> Option<Launched> {
        let language = program.language;
        let sources = program.sources();
        let files = ProgramFiles::new(&program, &sources);
        let start = start.unwrap_or_else(|| {
            let may_stop = subject.has_breakpoint(&program, &around.breakpoints.all(around.editor));
            Start::Debugged(if may_stop {
                Motion::Continue
            } else {
                Motion::Into
            })
        });
        let first_move = match &start {
            Start::Plain | Start::Profiled => Command::Resume(Motion::Continue),
            Start::Debugged(motion) => Command::Resume(*motion),
            Start::To(site) => {
                let Some(trigger) = files.triggers(around.editor)(site) else {
                    out.refuse(NO_PART);
                    return None;
                };
                Command::RunTo(trigger)
            }
        };
        let is_profiled = matches!(start, Start::Profiled);
        let written = Program::Written(language, sources, self.limits);
        let remote = self.spawn(written, is_profiled, out)?;
        let profile = is_profiled.then(|| RunProfile {
            profile: Profile::default(),
            files: files.clone(),
            language,
        });
        let mut run = Run::new(remote, subject, language, files, around.editor);
        if matches!(start, Start::Debugged(_) | Start::To(_)) {
            run.heed_breakpoints();
        }
        run.send(Command::Arguments(program.arguments));
        Some(Launched {
            run,
            profile,
            first_move,
        })
    }

    /// An image is a run that ends at once, and leaves its objects.
    pub fn launch_image(
        &mut self,
        name: String,
        image: Image,
        editor: &Editor,
        out: &mut Actions,
    ) -> Option<Launched> {
        let remote = self.spawn(Program::Loaded(image.machine), false, out)?;
        let subject = Subject::Image(name);
        let files = ProgramFiles::default();
        Some(Launched {
            run: Run::new(remote, subject, image.language, files, editor),
            profile: None,
            first_move: Command::Resume(Motion::Continue),
        })
    }

    fn spawn(&mut self, program: Program, is_profiled: bool, out: &mut Actions) -> Option<Remote> {
        let folder = self.project.root().to_owned();
        let launch = Launch {
            program,
            is_profiled,
            saver: Box::new(move |path, image| Image::save(&folder, path, image)),
        };
        let events = Mailbox::new(&self.jobs, Owner::Runner);
        match Remote::launch(launch, events.sender()) {
            Ok(remote) => {
                remote.send(Command::ShowLibrary(self.shows_library));
                self.events = events;
                Some(remote)
            }
            Err(error) => {
                out.show_error(format!("cannot start the program: {error}"));
                None
            }
        }
    }
}
