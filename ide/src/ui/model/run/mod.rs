//! The program that runs under the IDE: starting it, commanding it, and hearing from it.

mod breakpoints;
mod files;
mod input;
mod launcher;
mod loader;
mod pipe;
mod places;
mod profile;
mod program;
mod replies;
mod reports;
mod state;
mod subject;

use std::fs::File;

use solide_debugger::{Command, Event, Focus, Inspection, Motion, Request, Timeline};
use solide_engine::Prompt;
use solide_engine::vm::{Limits, Stub};

use self::input::RunInput;
use self::launcher::{Launched, Launcher};
use self::loader::{Loaded, Loader};
use self::pipe::Piece;
use self::profile::RunProfile;
use self::program::Run;
use self::state::{Asker, Pending};
pub use self::state::{Rest, State};
use self::subject::{Prepared, Subject};
use super::editor::Editor;
use super::layout::Layout;
use super::{Breakpoints, Checker, Keymap};
use crate::ui::actions::{
    Action, Actions, BreakpointAction, EditorAction, InputSource, Notice, PaneId, Question,
    RunAction, Site, Start, Voice,
};
use crate::ui::jobs::{Hold, Jobs, Mailbox};
use crate::workspace::{Image, Project};

const NO_PART: &str = "this file is no part of the program";

/// What outlasts a run, and the run if there is one.
pub struct Runner {
    project: Project,
    jobs: Jobs,
    loader: Loader,
    launcher: Launcher,
    run: Option<Run>,
    /// The keys that are pressed during a mend are meant for the mended program.
    mending: Option<Hold>,
    profile: Option<RunProfile>,
    input: RunInput,
    pipe: Option<Mailbox<Piece>>,
    /// Which rows are open stays from run to run.
    focus: Focus,
}

/// What the runner may read of the rest of the IDE.
pub struct Surroundings<'a> {
    pub editor: &'a Editor,
    pub breakpoints: &'a Breakpoints,
    pub checker: &'a Checker,
    pub layout: &'a Layout,
    pub keymap: &'a Keymap,
    pub has_dialog: bool,
}

impl Runner {
    pub fn new(project: Project, limits: Limits, jobs: &Jobs) -> Self {
        Self {
            jobs: jobs.clone(),
            mending: None,
            loader: Loader::new(project.clone(), jobs),
            launcher: Launcher::new(project.clone(), limits, jobs),
            project,
            run: None,
            profile: None,
            input: RunInput::default(),
            pipe: None,
            focus: Focus::default(),
        }
    }

    pub fn state(&self) -> Option<&State> {
        self.run.as_ref().map(Run::state)
    }

    pub fn limits(&self) -> Limits {
        self.launcher.limits()
    }

    pub fn focus(&self) -> &Focus {
        &self.focus
    }

    pub fn profile(&self) -> Option<&RunProfile> {
        self.profile.as_ref()
    }

    /// Whether the program is on its way, so that what is typed in the console is its input.
    pub fn is_running(&self) -> bool {
        matches!(self.state(), Some(State::Running | State::WaitingForInput))
    }

    pub fn is_waiting_for_input(&self) -> bool {
        matches!(self.state(), Some(State::WaitingForInput))
    }

    /// Whether a run has started and not ended.
    pub fn is_under_way(&self) -> bool {
        self.run.as_ref().is_some_and(|run| !run.is_over())
    }

    /// Whether the objects of a finished run are there.
    pub fn has_ended(&self) -> bool {
        self.run.as_ref().is_some_and(Run::is_over)
    }

    /// Whether the program can take a request.
    pub fn is_at_rest(&self) -> bool {
        matches!(self.state(), Some(State::AtRest(_)))
    }

    /// Whether the program can take a step. A key that is pressed before a short step has been
    /// reported must count too.
    pub fn is_paused(&self) -> bool {
        self.is_under_way() && self.can_move()
    }

    pub fn can_go_back(&self) -> bool {
        self.can_move() && self.run.as_ref().is_some_and(|run| !run.is_image())
    }

    /// Whether the program is busy with a way back.
    pub fn is_seeking(&self) -> bool {
        self.run.as_ref().is_some_and(Run::is_seeking)
    }

    pub fn is_evaluating(&self) -> bool {
        matches!(self.state(), Some(State::Evaluating(..))) && !self.is_seeking()
    }

    /// Whether the panes that show frames belong on the screen.
    pub fn has_paused(&self) -> bool {
        self.run.as_ref().is_some_and(Run::has_paused)
    }

    /// Whether the panes that show objects do. After the end, they wait to be asked for.
    pub fn shows_objects(&self) -> bool {
        self.has_paused() || self.state().and_then(State::rest) == Some(Rest::Browsed)
    }

    /// Whether the program waits for input that an earlier run or a file could give it.
    pub fn could_reuse_input(&self) -> bool {
        self.is_waiting_for_input() && self.input.has_alternative()
    }

    /// What the panes show; `None` once that is out of date.
    pub fn inspection(&self) -> Option<&Inspection> {
        self.run.as_ref()?.inspection()
    }

    pub fn timeline(&self) -> Option<Timeline> {
        self.run.as_ref()?.timeline()
    }

    pub fn is_in_the_past(&self) -> bool {
        self.timeline().is_some_and(|timeline| timeline.is_past)
    }

    /// What a prompt must know of the program's language.
    pub fn prompt(&self) -> Option<&'static Prompt> {
        self.run.as_ref()?.language().prompt()
    }

    /// How often the breakpoint with an index among the IDE's has been hit, if the run heeds it.
    pub fn hits(&self, index: usize) -> Option<u64> {
        self.run.as_ref()?.hits(index)
    }

    /// The method that the paused program lacks, unless it is being written already.
    pub fn missing_method(&self, editor: &Editor) -> Option<&Stub> {
        self.run.as_ref()?.missing_method(editor)
    }

    /// Whether the editor has text that the running program does not.
    pub fn runs_older_text(&self, editor: &Editor) -> bool {
        self.run
            .as_ref()
            .is_some_and(|run| !run.is_over() && run.files().differ_from(editor))
    }

    /// A few words for the top line.
    pub fn status(&self) -> Option<&'static str> {
        self.run.as_ref().map(Run::status)
    }

    pub fn apply(&mut self, action: RunAction, around: &Surroundings, out: &mut Actions) {
        match action {
            RunAction::Start(start) => {
                self.load(self.subject_in(around.editor), Some(start), around)
            }
            RunAction::DebugTest { test, has_error } => self.load(
                Subject::Test(test),
                has_error.then_some(Start::Debugged(Motion::Continue)),
                around,
            ),
            RunAction::Restart => {
                let test = self
                    .run
                    .as_ref()
                    .map(Run::subject)
                    .filter(|subject| matches!(subject, Subject::Test(_)));
                let subject = test
                    .cloned()
                    .unwrap_or_else(|| self.subject_in(around.editor));
                self.load(subject, Some(Start::Debugged(Motion::Continue)), around);
            }
            RunAction::OpenImage(path) if self.is_under_way() => {
                let message = format!("Opening {} stops the program.", self.project.name_of(&path));
                out.push(
                    Question::new("Open an image", message)
                        .cancel()
                        .choice("Open", RunAction::ReadImage(path)),
                );
            }
            RunAction::OpenImage(path) | RunAction::ReadImage(path) => {
                self.loader.read_image(path, self.limits())
            }
            RunAction::Begin(command) => {
                self.look(Focus::follow_execution);
                if let Some(run) = &mut self.run {
                    run.begin(command, &self.focus, around);
                }
            }
            RunAction::Resume(motion) if !self.is_under_way() => {
                out.push(RunAction::Start(Start::Debugged(motion)))
            }
            RunAction::Resume(motion) => self.depart(Command::Resume(motion), around),
            RunAction::Reverse(motion) => self.depart(Command::Reverse(motion), around),
            RunAction::RunTo(site) => self.run_to(site, around, out),
            RunAction::GoToTime(time) if self.can_go_back() => {
                self.depart(Command::GoTo(time), around)
            }
            RunAction::GoToTime(_) => {}
            RunAction::Slide(twentieths) => out.push(
                self.run
                    .as_ref()
                    .and_then(|run| run.time_at(twentieths))
                    .map(RunAction::GoToTime),
            ),
            RunAction::Pause => self.send(Command::Pause),
            RunAction::Stop => self.drop_run("Stopped.", out),
            RunAction::DiscardObjects => self.drop_run("The objects are discarded.", out),
            RunAction::ShowObjects => self.run.iter_mut().for_each(Run::show_objects),
            RunAction::ShowWatches => out.raise(if self.shows_objects() {
                PaneId::OUTLINER
            } else {
                PaneId::BREAKPOINTS
            }),
            RunAction::ToggleLibrary => {
                let is_shown = self.launcher.toggle_library();
                self.send(Command::ShowLibrary(is_shown));
                out.inform(if is_shown {
                    "library frames are shown and stepped into"
                } else {
                    "library frames are hidden"
                });
            }
            RunAction::Input(line) => self.send(Command::Input(line)),
            RunAction::EndInput => self.send(Command::EndInput),
            RunAction::PickInput => self.loader.list_input_files(),
            RunAction::ChooseInput(source) => self.choose_input(source, around, out),
            RunAction::Look(change) => self.look(change),
            RunAction::ChooseTask(task, activation) => {
                out.push(Notice::TaskChosen);
                self.look(|focus| {
                    focus.task = Some(task);
                    focus.activation = activation;
                    focus.object = None;
                });
            }
            RunAction::Request(request) => self.request(request, Asker::Key, out),
            RunAction::Submit(form, text) => {
                let request = (form.request)(text.clone());
                self.request(request, Asker::Form(form, text), out)
            }
            RunAction::Enter(text) => self.request(Request::Enter(text), Asker::Console, out),
            RunAction::Consent => {
                if let Some(pending) = self.run.as_mut().and_then(Run::take_confirmed) {
                    self.request(pending.request, pending.asker, out);
                }
            }
            RunAction::Mend => {
                if let Some(run) = &self.run {
                    self.loader.read_mend(run.subject().clone(), around.editor);
                }
            }
            RunAction::CreateMethod => out.push(
                self.run
                    .as_mut()
                    .and_then(|run| run.create_method(around.editor)),
            ),
            RunAction::ShowPlace(place) => out.push(self.run.as_ref().map(|run| run.visit(&place))),
            RunAction::ShowProfiledPlace(place) => {
                out.push(self.profile.as_ref().map(|profile| profile.visit(&place)))
            }
            RunAction::ShowExecution { may_read } => out.push(
                self.run
                    .as_ref()
                    .and_then(|run| run.show_execution(may_read, around.editor)),
            ),
        }
    }

    /// Mends the program after a save, and tells it of new breakpoints and watches.
    pub fn keep_up(&mut self, around: &Surroundings, out: &mut Actions) {
        if let Some(run) = &mut self.run {
            if run.take_due_mend(around) {
                out.push(RunAction::Mend);
            }
            run.synchronize(&self.focus, around);
        }
    }

    /// Takes what has been read from the disk.
    pub fn receive_loaded(&mut self, around: &Surroundings, out: &mut Actions) {
        match self.loader.take() {
            Some(Loaded::Program(subject, start, Ok(prepared))) => {
                self.start(subject, start, prepared, around, out)
            }
            Some(Loaded::Program(.., Err(why)) | Loaded::Input(Err(why))) => out.show_error(why),
            Some(Loaded::Mend(Ok((sources, files)))) => {
                let run = self.run.as_ref();
                if run.is_some_and(|run| !files.reads_like(run.files())) {
                    self.request(Request::Mend(sources), Asker::Mend(files), out);
                    self.hold_input_while_mending();
                }
            }
            Some(Loaded::Mend(Err(why))) => out.refuse(format!("not mended: {why}")),
            Some(Loaded::Image(name, Ok(image))) => self.browse(name, image, around.editor, out),
            Some(Loaded::Image(name, Err(cause))) => out.push(
                Question::notice("Not opened", format!("Cannot open {name}: {cause}.")).late(),
            ),
            Some(Loaded::InputFiles(files)) => out.push(self.input.picker(
                files,
                !self.takes_chosen_input(),
                &self.project,
            )),
            Some(Loaded::Input(Ok(text))) => self.send_all(input::feed(&text)),
            None => {}
        }
    }

    /// Makes a pipe's lines the input of the runs.
    pub fn read_pipe(&mut self, pipe: File) {
        self.input.open_pipe();
        self.pipe = Some(pipe::start(pipe, &self.jobs));
    }

    pub fn receive_piped(&mut self, out: &mut Actions) {
        let commands =
            match self.pipe.as_ref().and_then(Mailbox::take) {
                Some(Piece::Lines(lines)) => self.input.add_piped(lines, false),
                Some(Piece::End(why)) => {
                    self.input.note_cut(why.clone());
                    out.push(why.map(|why| {
                        Action::show_error(format!("the piped input is cut short: {why}"))
                    }));
                    self.input.add_piped(Vec::new(), true)
                }
                None => return,
            };
        self.send_all(commands);
    }

    /// Takes what the program has told.
    pub fn receive_event(&mut self, around: &Surroundings, out: &mut Actions) {
        match (self.launcher.take_event(), &mut self.run) {
            // The last profile comes after the run has been stopped.
            (Some(Event::Profiled(newest)), _) => {
                if let Some(profile) = &mut self.profile {
                    profile.profile = newest;
                    out.push(Notice::Profiled);
                }
            }
            (Some(Event::Rejected(errors)), Some(_)) => {
                self.run = None;
                self.profile = None;
                reports::rejection(&errors, around, out);
            }
            (Some(event), Some(run)) => {
                let may_be_mend = matches!(event, Event::Replied(_));
                run.handle_event(event, around, out);
                if let Some(profile) = self.profile.as_mut().filter(|_| may_be_mend) {
                    profile.files = run.files().clone();
                }
            }
            _ => {}
        }
        self.hold_input_while_mending();
    }

    /// Shows an image's objects, with the prompt.
    pub fn browse(&mut self, name: String, image: Image, editor: &Editor, out: &mut Actions) {
        if let Some(launched) = self.launcher.launch_image(name, image, editor, out) {
            self.replace_run(launched, out);
        }
    }

    fn hold_input_while_mending(&mut self) {
        let is_mending = matches!(self.state(), Some(State::Evaluating(_, pending)) if matches!(pending.asker, Asker::Mend(_)));
        let hold = self.mending.take();
        self.mending = is_mending.then(|| hold.unwrap_or_else(|| self.jobs.hold("mending")));
    }

    fn can_move(&self) -> bool {
        matches!(self.state(), Some(State::AtRest(_) | State::Stepping))
    }

    fn subject_in(&self, editor: &Editor) -> Subject {
        Subject::of(editor.current_file(), &self.project)
    }

    /// A test always has its own input.
    fn load(&self, subject: Subject, start: Option<Start>, around: &Surroundings) {
        let input_file = self
            .input
            .file()
            .filter(|_| matches!(subject, Subject::Opened(_)));
        self.loader
            .read_program(subject, start, input_file, around.editor);
    }

    /// Replaces the run with one of a program that has been read.
    fn start(
        &mut self,
        subject: Subject,
        start: Option<Start>,
        prepared: Prepared,
        around: &Surroundings,
        out: &mut Actions,
    ) {
        let Prepared {
            program,
            input,
            unused_input,
        } = prepared;
        let has_own_input = matches!(subject, Subject::Test(_));
        let Some(launched) = self
            .launcher
            .launch_program(subject, start, program, around, out)
        else {
            return;
        };
        self.replace_run(launched, out);

        self.input.start_run(unused_input);
        if !has_own_input {
            out.push(
                self.input
                    .remark(&self.project, around.keymap)
                    .map(|remark| Notice::Said(Voice::Notice, remark)),
            );
        }
        let replayed = (!has_own_input).then(|| self.input.replay()).flatten();
        self.send_all(
            replayed
                .or(input.as_deref().map(input::feed))
                .unwrap_or_default(),
        );
    }

    /// Clears away what the run before has left, and then gives the new run its first move.
    fn replace_run(&mut self, launched: Launched, out: &mut Actions) {
        self.run = Some(launched.run);
        self.profile = launched.profile;
        out.push(BreakpointAction::ForgetObjects);
        out.push(EditorAction::ClearExecution);
        out.push(Notice::RunStarted);
        out.push(RunAction::Begin(launched.first_move));
        out.focus(PaneId::CONSOLE);
    }

    fn depart(&mut self, command: Command, around: &Surroundings) {
        if let Some(run) = &mut self.run {
            self.focus.follow_execution();
            run.depart(command, &self.focus, around);
        }
    }

    fn run_to(&mut self, site: Site, around: &Surroundings, out: &mut Actions) {
        if let Some(objection) = Breakpoints::objection_to(&site, around.keymap) {
            return out.push(objection);
        }
        let Some(run) = self.run.as_ref().filter(|run| !run.is_over()) else {
            return out.push(RunAction::Start(Start::To(site)));
        };
        let trigger = run.files().triggers(around.editor)(&site);
        match trigger {
            Some(trigger) => self.depart(Command::RunTo(trigger), around),
            None => out.refuse(NO_PART),
        }
    }

    fn request(&mut self, request: Request, asker: Asker, out: &mut Actions) {
        const WHY: &str = "the program is no longer paused";
        let pending = Pending { request, asker };
        let unsent = match &mut self.run {
            Some(run) => run.request(pending),
            None => Some(pending),
        };
        match unsent.map(|pending| pending.asker) {
            Some(Asker::Form(form, text)) => out.push(form.prompt().objecting(text, WHY)),
            Some(_) => out.refuse(WHY),
            None => {}
        }
    }

    /// Whether a source of input that is chosen now counts for the present run too.
    fn takes_chosen_input(&self) -> bool {
        self.is_under_way() && self.input.is_untouched()
    }

    fn choose_input(&mut self, source: InputSource, around: &Surroundings, out: &mut Actions) {
        let is_at_once = self.takes_chosen_input();
        self.input.choose(source);
        if is_at_once {
            if let Some(path) = self.input.file() {
                self.loader.read_input(path.into(), around.editor);
            }
            let replayed = self.input.replay();
            self.send_all(replayed.unwrap_or_default());
        }
        let runs = if is_at_once {
            "this run and the next ones"
        } else {
            "the next runs"
        };
        out.inform(format!(
            "the input of {runs} is {}",
            self.input.describe(&self.project)
        ));
    }

    fn drop_run(&mut self, last_words: &str, out: &mut Actions) {
        self.run = None;
        self.mending = None;
        out.push(BreakpointAction::ForgetObjects);
        reports::end(Voice::Notice, last_words, out);
    }

    fn look(&mut self, change: impl FnOnce(&mut Focus)) {
        change(&mut self.focus);
        self.send(Command::Look(self.focus.clone()));
    }

    fn send(&mut self, command: Command) {
        if let Some(run) = &self.run {
            self.input.record(&command);
            run.send(command);
        }
    }

    fn send_all(&mut self, commands: Vec<Command>) {
        for command in commands {
            self.send(command);
        }
    }
}
