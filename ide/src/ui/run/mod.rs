//! The program that runs under the IDE: starting it, commanding it, and hearing from it.
//!
//! The program lives on the debugger's thread. All that is here is what it last told.

mod events;
mod images;
mod requests;
mod sources;

use solide_debugger::{Breakpoint, Command, Focus, Inspection, Launch, Motion, Reason, Remote};
use solide_engine::vm::Limits;
use solide_engine::{Language, Prompt};

pub use self::requests::{Asker, Form};
pub use self::sources::Files;
use super::app::App;
use super::event::Event;
use super::panes::{Pane, ProfileTable, Voice};
use crate::workspace::{Image, Program, ProgramError, TextFile};

/// What outlasts a run, and the run if there is one.
#[derive(Default)]
pub struct Runner {
    run: Option<Run>,
    /// Counts the runs, so that the last words of a stopped one are ignored.
    launches: u64,
    pub limits: Limits,
    pub shows_library: bool,
    /// Which rows are open stays from run to run.
    pub focus: Focus,
    last_evaluated: String,
}

struct Run {
    remote: Remote,
    language: &'static Language,
    files: Files,
    /// The name of the image that it was started from.
    image: Option<String>,
    state: State,
    /// The last pause. It stays while the program moves, so that the panes do not flicker.
    inspection: Option<Box<Inspection>>,
    /// A plain run has none until it has paused.
    breakpoints: Option<Vec<Breakpoint>>,
    /// The version of the tabs' breakpoints that `breakpoints` was worked out from.
    breakpoints_seen: Option<u64>,
    /// Where the keys go back to at the next pause, if the console has borrowed them.
    pane_before_console: Option<Pane>,
    /// Who waits for a reply.
    asker: Option<Asker>,
    /// The program is over, and only its objects are left.
    has_ended: bool,
    /// The user has asked to see those objects.
    shows_objects: bool,
}

impl Run {
    fn state_at_rest(&self) -> State {
        if self.has_ended {
            State::Ended
        } else {
            State::Paused
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Running,
    /// Taking a step that will most likely be over before the next key.
    Stepping,
    WaitingForInput,
    Paused,
    /// Busy with a request.
    Evaluating,
    Ended,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Manner {
    Plain,
    Debugged,
    Profiled,
}

impl Runner {
    pub fn state(&self) -> Option<State> {
        self.run.as_ref().map(|run| run.state)
    }

    /// Whether the program is on its way, so that what is typed in the console is its input.
    pub fn is_running(&self) -> bool {
        matches!(self.state(), Some(State::Running | State::WaitingForInput))
    }

    /// Whether a run has started and not ended.
    pub fn is_under_way(&self) -> bool {
        self.run.as_ref().is_some_and(|run| !run.has_ended)
    }

    /// Whether the objects of a finished run are there.
    pub fn has_ended(&self) -> bool {
        self.run.as_ref().is_some_and(|run| run.has_ended)
    }

    /// Whether the program can take a request.
    pub fn is_at_rest(&self) -> bool {
        matches!(self.state(), Some(State::Paused | State::Ended))
    }

    /// Whether the panes that show frames belong on the screen.
    pub fn has_paused(&self) -> bool {
        self.run
            .as_ref()
            .is_some_and(|run| !run.has_ended && run.inspection.is_some())
    }

    /// Whether the panes that show objects do. After the end, they wait to be asked for.
    pub fn shows_objects(&self) -> bool {
        self.has_paused() || self.run.as_ref().is_some_and(|run| run.shows_objects)
    }

    /// Brings those panes back after the end.
    pub fn show_objects(&mut self) {
        if let Some(run) = &mut self.run {
            run.shows_objects = run.has_ended;
        }
    }

    /// What a prompt must know of the program's language.
    pub fn prompt(&self) -> Option<&'static Prompt> {
        self.run.as_ref()?.language.prompt()
    }

    /// What the panes show; `None` once that is out of date.
    pub fn inspection(&self) -> Option<&Inspection> {
        self.run
            .as_ref()
            .filter(|_| !self.is_running())?
            .inspection
            .as_deref()
    }

    pub fn send(&self, command: Command) {
        if let Some(run) = &self.run {
            run.remote.send(command);
        }
    }

    /// Changes what the panes look at. They are redrawn when the answer comes.
    pub fn look(&mut self, change: impl FnOnce(&mut Focus)) {
        change(&mut self.focus);
        self.send(Command::Look(self.focus.clone()));
    }

    /// A few words for the top line.
    pub fn status(&self) -> Option<&'static str> {
        Some(
            match (
                self.state()?,
                self.inspection().map(|inspection| &inspection.reason),
            ) {
                (State::WaitingForInput, _) => "waiting for input",
                (State::Evaluating, _) => "evaluating",
                (State::Ended, _) if self.run.as_ref()?.image.is_some() => "image",
                (State::Ended, _) => "finished",
                _ if self
                    .inspection()
                    .is_some_and(|inspection| inspection.is_deadlock) =>
                {
                    "paused at a deadlock"
                }
                (_, None) => "running",
                (_, Some(Reason::Halt)) => "paused at a halt",
                (_, Some(Reason::Breakpoint)) => "paused at a breakpoint",
                (_, Some(Reason::Fault(_))) => "paused at an error",
                (_, Some(_)) => "paused",
            },
        )
    }

    fn enter(&mut self, state: State) {
        if let Some(run) = &mut self.run {
            run.state = state;
        }
    }
}

impl App {
    /// Runs the program from its start, heeding no breakpoints until it pauses.
    pub fn run_plainly(&mut self) {
        self.launch(Motion::Continue, Manner::Plain);
    }

    /// Likewise, with the profiler.
    pub fn run_profiled(&mut self) {
        self.launch(Motion::Continue, Manner::Profiled);
    }

    /// Moves a paused program, or starts the program under the debugger.
    pub fn resume(&mut self, motion: Motion) {
        if !self.runner.is_under_way() {
            return self.launch(motion, Manner::Debugged);
        }
        self.send_breakpoints();
        self.runner.focus.follow_execution();
        self.runner.send(Command::Resume(motion));
        self.runner.enter(State::Stepping);
    }

    pub fn restart(&mut self) {
        self.launch(Motion::Continue, Manner::Debugged);
    }

    pub fn stop(&mut self) {
        self.end_run(Voice::Notice, "Stopped.");
    }

    /// Lets go of a finished run.
    pub fn discard_objects(&mut self) {
        self.end_run(Voice::Notice, "The objects are discarded.");
    }

    pub fn toggle_library(&mut self) {
        self.runner.shows_library ^= true;
        self.runner
            .send(Command::ShowLibrary(self.runner.shows_library));
        self.inform(if self.runner.shows_library {
            "library frames are shown and stepped into"
        } else {
            "library frames are hidden"
        });
    }

    /// Tells the program about the breakpoints, if they have changed or moved.
    pub fn send_breakpoints(&mut self) {
        let Some(Run {
            remote,
            files,
            breakpoints: Some(sent),
            breakpoints_seen,
            ..
        }) = &mut self.runner.run
        else {
            return;
        };
        let version = Some(self.tabs.breakpoints_version());
        if std::mem::replace(breakpoints_seen, version) != version {
            let wanted = files.breakpoints(&self.tabs);
            if wanted != *sent {
                sent.clone_from(&wanted);
                remote.send(Command::Breakpoints(wanted));
            }
        }
    }

    fn launch(&mut self, motion: Motion, manner: Manner) {
        let (program, input) = match self.program_and_input() {
            Ok(found) => found,
            Err(error) => return self.complain(error.to_string()),
        };
        let (language, sources) = (program.language, program.sources());
        let files = Files::new(&program, &sources);
        let written = solide_debugger::Program::Written(language, sources, self.runner.limits);
        let Some(run) = self.start(written, language, files, manner == Manner::Profiled) else {
            return;
        };
        run.breakpoints = (manner == Manner::Debugged).then(Vec::new);
        run.remote.send(Command::Arguments(program.arguments));
        if let Some(input) = input {
            input
                .text
                .lines()
                .for_each(|line| run.remote.send(Command::Input(line.into())));
            run.remote.send(Command::EndInput);
        }
        self.set_going(motion);
    }

    /// Replaces the run with one that is held before its start.
    fn start(
        &mut self,
        program: solide_debugger::Program,
        language: &'static Language,
        files: Files,
        is_profiled: bool,
    ) -> Option<&mut Run> {
        let (number, events) = (self.runner.launches + 1, self.events.clone());
        let folder = self.project.root().to_owned();
        let launch = Launch {
            program,
            is_profiled,
            saver: Box::new(move |path, image| Image::save(&folder, path, image)),
        };
        let remote = match Remote::launch(launch, move |event| {
            drop(events.send(Event::Program(number, event)))
        }) {
            Ok(remote) => remote,
            Err(error) => {
                self.complain(format!("cannot start the program: {error}"));
                return None;
            }
        };
        self.runner.launches = number;
        self.profile = is_profiled.then(|| ProfileTable::new(files.clone(), language));
        remote.send(Command::ShowLibrary(self.runner.shows_library));
        self.clear_execution_mark();
        Some(self.runner.run.insert(Run {
            remote,
            language,
            files,
            image: None,
            state: State::Running,
            inspection: None,
            breakpoints: None,
            breakpoints_seen: None,
            pane_before_console: Some(Pane::Outliner),
            asker: None,
            has_ended: false,
            shows_objects: false,
        }))
    }

    fn set_going(&mut self, motion: Motion) {
        self.close_grid();
        self.runner.look(Focus::follow_execution);
        self.send_breakpoints();
        self.runner.send(Command::Resume(motion));
        self.runner.enter(if motion == Motion::Continue {
            State::Running
        } else {
            State::Stepping
        });
        self.console.clear();
        self.layout.focus(Pane::Console);
    }

    /// The program as the editor has it, saved or not.
    fn program_and_input(&self) -> Result<(Program, Option<TextFile>), ProgramError> {
        let unsaved = self
            .tabs
            .texts()
            .into_iter()
            .map(|(path, text)| (path, text.to_string()));
        let program = self
            .project
            .program(self.tabs.current_file(), &unsaved.collect())?;
        let read = |path: &std::path::PathBuf| {
            TextFile::read_ordinary(path).map_err(|cause| ProgramError::Unreadable {
                path: path.clone(),
                cause,
            })
        };
        let input = program.input.as_ref().map(read).transpose()?;
        Ok((program, input))
    }

    fn end_run(&mut self, voice: Voice, last_words: &str) {
        self.runner.run = None;
        self.take_leave(voice, last_words);
    }

    fn take_leave(&mut self, voice: Voice, last_words: &str) {
        // Letters that were meant as steps must not fall into the source.
        if self.layout.focused().needs_a_program() {
            self.layout.focus(Pane::Console);
        }
        self.clear_execution_mark();
        self.console.say(voice, last_words);
        self.layout.raise(Pane::Console);
    }
}
