//! Holds the owners of all state, and routes between them: input to overlays, commands and panes,
//! and actions and results to their owners. It decides nothing else.

mod dispatch;
mod input;

use std::fs::File;
use std::path::PathBuf;
use std::sync::mpsc::Sender;

use ratatui::Frame;
use solide_engine::vm::Limits;
use solide_themes::ColorDepth;

use self::input::Router;
use super::actions::{Action, Actions, Question, SettingsAction};
use super::files::{Files, Target};
use super::jobs::{Event, Jobs};
use super::model::Model;
use super::overlays::Overlay;
use super::panes::Panes;
use super::screen;
use super::settings::Settings;
use super::terminal::Emulator;
use crate::os::signals::Signal;

pub struct App {
    model: Model,
    panes: Panes,
    /// The last is on top, and takes all input.
    overlays: Vec<Box<dyn Overlay>>,
    files: Files,
    settings: Settings,
    router: Router,
    jobs: Jobs,
    needs_drawing: bool,
    wishes_to_suspend: bool,
    exit: Option<Exit>,
}

/// What the IDE knows of the user's machine.
pub struct Environment {
    /// The file of the settings, if the user has a home.
    pub settings: Option<PathBuf>,
    /// The folder for recovery copies, the trash and the projects' state.
    pub state: Option<PathBuf>,
    pub depth: ColorDepth,
    pub emulator: Emulator,
    /// Standard input, if that is meant for the programs that are run.
    pub piped_input: Option<File>,
    pub limits: Limits,
}

/// Why the IDE ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Quit,
    Signal(i32),
}

impl App {
    /// All other threads report to `events`.
    pub fn new(
        Target { project, content }: Target,
        environment: Environment,
        events: Sender<Event>,
    ) -> Self {
        let jobs = Jobs::new(events);
        let mut out = Actions::default();
        let settings = Settings::load(
            environment.settings,
            environment.depth,
            environment.emulator,
            &jobs,
            &mut out,
        );
        let mut model = Model::new(project, settings.preferences(), environment.limits, &jobs);
        if let Some(pipe) = environment.piped_input {
            model.runner.read_pipe(pipe);
        }
        let files = Files::start(
            content,
            environment.state.as_deref(),
            &mut model,
            &jobs,
            &mut out,
        );
        let panes = Panes::new(&model, &jobs);
        let mut app = Self {
            model,
            panes,
            overlays: Vec::new(),
            files,
            settings,
            router: Router::default(),
            jobs,
            needs_drawing: true,
            wishes_to_suspend: false,
            exit: None,
        };
        app.dispatch(out);
        app
    }

    pub fn exit(&self) -> Option<Exit> {
        self.exit
    }

    pub fn handle(&mut self, event: Event) {
        match event {
            Event::Terminal(event) => return self.take_input(event),
            Event::JobDone(owner) => self.deliver_result(owner),
            Event::Message(owner) => self.deliver_message(owner),
            Event::Panicked(message) => {
                let message = format!(
                    "Part of solide has failed. Save your work and start it again.\n{message}"
                );
                self.dispatch(Question::notice("Internal error", message).aside());
            }
            Event::Identified { kind, version } => {
                self.dispatch(SettingsAction::Identify { kind, version })
            }
            Event::NotCopied if self.model.preferences.keymap.emulator().lacks_clipboard() => self
                .dispatch(Action::inform(
                    "copied within solide only; for other programs, install wl-clipboard or xclip",
                )),
            Event::Signal(Signal::End(number)) => self.exit = Some(Exit::Signal(number)),
            Event::NotCopied | Event::Signal(_) => {}
        }
        self.needs_drawing = true;
        self.release_input();
    }

    /// Does what follows from a burst of events: once, however many there were.
    pub fn settle(&mut self) {
        let mut out = Actions::default();
        let (runner, around) = self.model.runner_mut(!self.overlays.is_empty());
        runner.keep_up(&around, &mut out);
        self.dispatch(out);
        self.needs_drawing |= self.model.keep_up();
        self.files.keep_up_with(&self.model);
    }

    /// Whether the IDE has nothing to do until the next event.
    pub fn is_settled(&self) -> bool {
        self.model.editor.is_parsed() && !self.needs_drawing
    }

    /// While the user waits for a quick job, no frame shows the state in between.
    pub fn wants_frame(&self) -> bool {
        self.needs_drawing && self.jobs.awaited().is_none_or(|wait| wait.is_slow)
    }

    pub fn draw(&mut self, frame: &mut Frame) {
        let present = self.panes.present(&self.model);
        self.model
            .layout
            .arrange(screen::room_for_panes(frame.area(), &self.model), &present);
        let mut out = Actions::default();
        for dock in self.model.layout.placed() {
            self.panes
                .get_mut(dock.front)
                .fit(dock.interior().as_size(), &self.model, &mut out);
        }
        self.dispatch(out);
        let hotspots = screen::draw(
            frame,
            &self.model,
            &mut self.panes,
            &mut self.overlays,
            self.jobs.awaited().as_ref(),
        );
        self.router.set_hotspots(hotspots);
        self.needs_drawing = false;
    }

    /// Whether the user has asked for the shell since this was last called.
    pub fn take_wish_to_suspend(&mut self) -> bool {
        std::mem::take(&mut self.wishes_to_suspend)
    }

    /// Returns when the recovery copies have the last edits.
    pub fn secure_unsaved_work(&mut self) {
        self.files.secure(&self.model);
    }

    /// The text that has been copied, if the terminal has not been given it yet.
    pub fn take_copied(&mut self) -> Option<&str> {
        self.model.clipboard.take_for_terminal()
    }
}

/// However the IDE ends, a panic included, the last edits reach their recovery copies.
impl Drop for App {
    fn drop(&mut self) {
        self.files
            .finish(&self.model, self.exit == Some(Exit::Quit));
    }
}

#[cfg(test)]
mod tests;
