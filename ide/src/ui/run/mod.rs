//! The program that runs under the IDE: starting it, commanding it, and hearing from it.
//!
//! The program lives on the debugger's thread. All that is here is what it last told.

mod breakpoints;
mod events;
mod history;
mod images;
mod mending;
mod requests;
mod sources;
mod subject;

use solide_debugger::{
    Breakpoint, Command, Focus, Inspection, Launch, Motion, Reason, Remote, Request, Trigger,
};
use solide_engine::vm::Limits;
use solide_engine::{Language, Prompt};

pub use self::requests::{Asker, Form};
pub use self::sources::Files;
use self::subject::Subject;
use super::app::App;
use super::breakpoints::Site;
use super::event::Event;
use super::panes::{Pane, ProfileTable, Voice};
use crate::editor::Terms;
use crate::workspace::Image;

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
    /// The breakpoints that are not on lines.
    pub triggers: Vec<(Trigger, Terms)>,
    pub watches: Vec<String>,
    last_evaluated: String,
}

struct Run {
    remote: Remote,
    language: &'static Language,
    files: Files,
    subject: Subject,
    /// The name of the image that it was started from.
    image: Option<String>,
    state: State,
    /// The last pause. It stays while the program moves, so that the panes do not flicker.
    inspection: Option<Box<Inspection>>,
    /// A plain run has none until it has paused.
    breakpoints: Option<Vec<(Site, Breakpoint)>>,
    /// What `breakpoints` was worked out from.
    breakpoints_seen: Option<Vec<(Site, Terms)>>,
    /// Where the keys go back to at the next pause, if the console has borrowed them.
    pane_before_console: Option<Pane>,
    /// The request under way, and who waits for its reply.
    asker: Option<(Request, Asker)>,
    /// What it was last told to do is a way back.
    is_seeking: bool,
    /// The time that it was last sent to, if that was its last move.
    aim: Option<u64>,
    /// A file has been saved since the last mend.
    is_mend_due: bool,
    is_just_mended: bool,
    /// The user is writing the method that it lacks, and it goes on once that is mended in.
    awaits_method: bool,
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
    /// Busy with a request, or with a long way back.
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
                _ if self.is_seeking() => "searching the past",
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
                _ if self.is_in_the_past() => "paused in the past",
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
        self.launch(self.subject_in_editor(), Motion::Continue, Manner::Plain);
    }

    /// Likewise, with the profiler.
    pub fn run_profiled(&mut self) {
        self.launch(self.subject_in_editor(), Motion::Continue, Manner::Profiled);
    }

    /// Moves a paused program, or starts the program under the debugger.
    pub fn resume(&mut self, motion: Motion) {
        if !self.runner.is_under_way() {
            return self.launch(self.subject_in_editor(), motion, Manner::Debugged);
        }
        self.depart(Command::Resume(motion));
    }

    pub fn restart(&mut self) {
        let subject = match self.runner.run.as_ref().map(|run| &run.subject) {
            Some(test @ Subject::Test(_)) => test.clone(),
            _ => self.subject_in_editor(),
        };
        self.launch(subject, Motion::Continue, Manner::Debugged);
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

    fn launch(&mut self, subject: Subject, motion: Motion, manner: Manner) {
        if self.load(subject, manner) {
            self.set_going(Command::Resume(motion));
        }
    }

    /// Sets a paused or finished program going, in either direction.
    fn depart(&mut self, command: Command) {
        let Some(run) = &mut self.runner.run else {
            return;
        };
        run.breakpoints.get_or_insert_default();
        run.is_seeking = matches!(command, Command::Reverse(_) | Command::GoTo(_));
        run.aim = if let Command::GoTo(time) = command {
            Some(time)
        } else {
            None
        };
        (run.state, run.has_ended) = (State::Stepping, false);
        (run.is_just_mended, run.awaits_method) = (false, false);
        self.send_breakpoints();
        self.runner.focus.follow_execution();
        self.runner.send(command);
    }

    /// Replaces the run with one of this program, and tells whether it could.
    fn load(&mut self, subject: Subject, manner: Manner) -> bool {
        let with_input = |program| Ok((self.input_of(&subject, &program)?, program));
        let (input, program) = match self.program_of(&subject).and_then(with_input) {
            Ok(found) => found,
            Err(error) => {
                self.complain(error);
                return false;
            }
        };
        let (language, sources) = (program.language, program.sources());
        let files = Files::new(&program, &sources);
        let written = solide_debugger::Program::Written(language, sources, self.runner.limits);
        let Some(run) = self.start(written, language, files, manner == Manner::Profiled) else {
            return false;
        };
        run.subject = subject;
        run.breakpoints = (manner == Manner::Debugged).then(Vec::new);
        run.remote.send(Command::Arguments(program.arguments));
        if let Some(input) = input {
            input
                .lines()
                .for_each(|line| run.remote.send(Command::Input(line.into())));
            run.remote.send(Command::EndInput);
        }
        true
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
        self.runner.forget_objects();
        remote.send(Command::Watches(self.runner.watches.clone()));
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
            subject: Subject::Opened(None),
            asker: None,
            is_seeking: false,
            aim: None,
            is_mend_due: false,
            is_just_mended: false,
            awaits_method: false,
            has_ended: false,
            shows_objects: false,
        }))
    }

    fn set_going(&mut self, command: Command) {
        self.close_grid();
        self.runner.look(Focus::follow_execution);
        self.send_breakpoints();
        self.runner.enter(match command {
            Command::Resume(Motion::Continue) | Command::RunTo(_) => State::Running,
            _ => State::Stepping,
        });
        self.runner.send(command);
        self.console.clear();
        self.layout.focus(Pane::Console);
    }

    fn end_run(&mut self, voice: Voice, last_words: &str) {
        self.runner.run = None;
        self.runner.forget_objects();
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
