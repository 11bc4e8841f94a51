//! The whole state of the IDE, and how an event changes it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::mpsc::Sender;
use std::time::Duration;

use solide_engine::Language;
use solide_themes::{ColorDepth, Theme};

use super::UiError;
use super::checker::Checker;
use super::config::Config;
use super::event::Event;
use super::layout::Layout;
use super::memory::Memory;
use super::names::Departure;
use super::navigator::Navigator;
use super::overlays::{Overlay, Question};
use super::panes::{
    Chain, Console, ErrorList, Frames, Listing, Outliner, Pane, ProfileTable, ProjectTree, TestList,
};
use super::recovery::Recovery;
use super::route::Mouse;
use super::run::Runner;
use super::search::Search;
use super::tabs::Tabs;
use super::tour::Tour;
use super::widgets::ListState;
use crate::workspace::{Image, Project, ReadError, Trash, Watcher};

pub struct App {
    pub project: Project,
    pub tabs: Tabs,
    pub tree: ProjectTree,
    pub errors: ErrorList,
    pub runner: Runner,
    pub console: Console,
    pub breakpoint_list: ListState,
    pub profile: Option<ProfileTable>,
    pub tests: Option<TestList>,
    pub start_list: ListState,
    pub tour: Option<Tour>,
    pub frames: Frames,
    pub outliner: Outliner,
    pub chain: Chain,
    pub register_list: ListState,
    pub bytecode: Listing,
    pub search: Search,
    pub clipboard: Clipboard,
    pub layout: Layout,
    /// The last is on top, and takes all input.
    pub overlays: Vec<Box<dyn Overlay>>,
    pub mouse: Mouse,
    /// Shown in place of the hints until the next key or click.
    pub message: Option<Message>,
    pub config: Config,
    /// `None` if the project's state is not kept.
    pub memory: Option<Memory>,
    pub recovery: Option<Recovery>,
    pub trash: Option<Trash>,
    pub theme: Rc<Theme>,
    pub needs_drawing: bool,
    pub exit: Option<Exit>,
    pub checker: Checker,
    pub navigator: Navigator,
    /// Where jumps have come from, the latest last.
    pub trail: Vec<Departure>,
    /// For the threads that are yet to start.
    pub events: Sender<Event>,
    watcher: Option<Watcher>,
    watched: BTreeSet<PathBuf>,
}

/// Why the IDE ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Quit,
    Signal(i32),
}

pub struct Message {
    pub text: String,
    pub is_error: bool,
}

/// What was last copied. Terminals let a program write their clipboard but seldom read it, so
/// pasting from the outside is left to the terminal's own paste.
#[derive(Default)]
pub struct Clipboard {
    text: String,
    is_new: bool,
}

impl App {
    /// Opens `path`, or for an image only its project. The watcher and the checker report to `events`.
    pub fn new(
        path: &Path,
        language: Option<&'static Language>,
        config: Option<PathBuf>,
        depth: ColorDepth,
        events: &Sender<Event>,
    ) -> Result<Self, UiError> {
        let unreadable = |cause| UiError::Unreadable {
            path: path.to_owned(),
            cause,
        };
        let path = path
            .canonicalize()
            .map_err(|error| unreadable(ReadError::Io(error)))?;
        let project = if path.is_dir() {
            path.read_dir()
                .map_err(|error| unreadable(ReadError::Io(error)))?;
            Project::new(&path, language)
        } else {
            Project::around(&path, language)
        };
        let config = Config::new(config, depth);
        let disk_events = events.clone();
        let watcher = Watcher::new(move || drop(disk_events.send(Event::Disk)));
        let mut app = Self {
            tabs: Tabs::default(),
            tree: ProjectTree::new(project.root()),
            errors: ErrorList::default(),
            runner: Runner::default(),
            console: Console::default(),
            breakpoint_list: ListState::default(),
            profile: None,
            tests: None,
            start_list: ListState::default(),
            tour: None,
            frames: Frames::default(),
            outliner: Outliner::default(),
            chain: Chain::default(),
            register_list: ListState::default(),
            bytecode: Listing::default(),
            search: Search::default(),
            clipboard: Clipboard::default(),
            layout: Layout::default(),
            overlays: Vec::new(),
            mouse: Mouse::default(),
            message: None,
            theme: Rc::new(config.theme()),
            config,
            memory: None,
            recovery: None,
            trash: None,
            needs_drawing: true,
            exit: None,
            checker: Checker::start(project.clone(), events.clone()),
            navigator: Navigator::default(),
            trail: Vec::new(),
            events: events.clone(),
            watcher: None,
            watched: BTreeSet::new(),
            project,
        };
        if path.is_dir() {
            app.open_entry();
        } else if Image::is_at(&path) {
            app.tree.reveal(&path);
        } else {
            app.try_open_file(&path).map_err(unreadable)?;
        }
        match watcher {
            Ok(watcher) => app.watcher = Some(watcher),
            Err(error) => app.complain(format!("changes on disk will go unnoticed: {error}")),
        }
        app.load_settings();
        Ok(app)
    }

    pub fn handle(&mut self, event: Event) {
        match event {
            Event::Terminal(event) => self.needs_drawing |= self.route(event),
            Event::Disk => {
                self.tree.refresh();
                self.follow_disk();
                self.checker.invalidate();
                self.watched.clear();
                self.needs_drawing = true;
            }
            Event::Entry(entry) => self.take_entry(entry),
            Event::Checked(report) => {
                self.checker.keep_up_with(&self.tabs);
                if self.checker.accept(&report) {
                    if self.errors.errors() == 0
                        && report.errors() > 0
                        && !self.runner.is_under_way()
                    {
                        self.layout.raise_among_tabs(Pane::Errors);
                    }
                    self.errors.replace(report, &mut self.tabs);
                    self.needs_drawing = true;
                }
            }
            Event::Answered(number, answer) => self.take_answer(number, answer),
            Event::Program(launch, event) => self.hear(launch, event),
            Event::Image(launch, name, image) => self.image_is_read(launch, &name, image),
            Event::Tests(number, news) => self.hear_of_tests(number, news),
            Event::Found(found) => {
                self.search.accept(found);
                self.needs_drawing = true;
            }
            Event::CopyFailed(cause) => self.warn_of_no_copy(&cause),
            Event::Panicked(message) => self.show(
                Question::notice(
                    "Internal error",
                    format!(
                        "Part of solide has failed. Save your work and start it again.\n{message}"
                    ),
                )
                .unprompted(),
            ),
            Event::Signal(signal) => self.exit = Some(Exit::Signal(signal)),
        }
    }

    /// Does what follows from a burst of events: once, however many there were.
    pub fn settle(&mut self) {
        self.checker.keep_up_with(&self.tabs);
        self.watch_folders();
        self.mend_if_due();
        self.send_breakpoints();
        self.remember();
        self.follow_tour();
        self.keep_unsaved();
        if let Some(tab) = self.tabs.active_mut() {
            self.needs_drawing |= tab.document.parse_some(Duration::ZERO);
        }
    }

    /// Whether [`App::settle`] has nothing left to do.
    pub fn is_settled(&self) -> bool {
        self.tabs
            .active()
            .is_none_or(|tab| tab.document.is_parsed())
    }

    pub fn show(&mut self, overlay: impl Overlay + 'static) {
        self.overlays.push(Box::new(overlay));
        self.needs_drawing = true;
    }

    /// Says something on the bottom line.
    pub fn inform(&mut self, text: impl Into<String>) {
        self.message = Some(Message {
            text: text.into(),
            is_error: false,
        });
        self.needs_drawing = true;
    }

    /// Says on the bottom line that something failed.
    pub fn complain(&mut self, text: impl Into<String>) {
        self.message = Some(Message {
            text: text.into(),
            is_error: true,
        });
        self.needs_drawing = true;
    }

    /// Watches the folders that show in the tree, and those of the open and the checked files.
    fn watch_folders(&mut self) {
        let files = self.tabs.iter().flat_map(|tab| tab.watched_paths());
        let folders = files
            .filter_map(Path::parent)
            .chain(self.tree.unfolded())
            .chain(self.errors.folders());
        let folders: BTreeSet<_> = folders.map(Path::to_owned).collect();
        if folders != self.watched {
            self.watched.clone_from(&folders);
            if let Some(Err(error)) = self.watcher.as_mut().map(|watcher| watcher.watch(folders)) {
                self.complain(format!("changes on disk may go unnoticed: {error}"));
            }
        }
    }
}

impl Clipboard {
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn copy(&mut self, text: String) {
        *self = Self { text, is_new: true };
    }

    /// The text, if the terminal has not been given it yet.
    pub fn take_for_terminal(&mut self) -> Option<&str> {
        std::mem::take(&mut self.is_new).then_some(&self.text)
    }
}
