//! Drives the IDE through its real event handling, on a screen in memory.

mod cursors;
mod debugging;
mod disk;
mod editing;
mod files;
mod first_minutes;
mod jobs;
mod layers;
mod names;
mod panes;
mod prompts;
mod random;
mod recovery;
mod refusals;
mod run_input;
mod search;
mod settings;
mod soltest;
mod splits;
mod table;
mod terminals;
mod test_list;

use std::collections::VecDeque;
use std::fs;
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crossterm::event::{
    self as terminal, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::style::Style;
use solide_engine::Language;
use solide_engine::vm::Limits;
use solide_themes::{ColorDepth, Theme};
use tempfile::TempDir;

use super::{App, Environment, Exit};
use crate::editor::width;
use crate::os::signals::Signal;
use crate::ui::actions::{Action, PaneId};
use crate::ui::files::Target;
use crate::ui::jobs::{Event, FilesPart, Owner};
use crate::ui::terminal::Emulator;

const MAIN: &str = "class Main : Object {\n  run [|\n    x := 1.\n    y := x plus: 2.\n  ]\n}\n";

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(30);

struct Ide {
    app: App,
    terminal: Terminal<TestBackend>,
    events: Receiver<Event>,
    /// The messages that came while jobs were waited for. A test decides when they are handled.
    deferred: VecDeque<Event>,
    home: TempDir,
}

impl Ide {
    /// Opens a project of these files at 80×24. `../config.ron` holds the settings.
    fn open(files: &[(&str, &str)]) -> Self {
        let home = tempfile::tempdir().unwrap();
        fs::create_dir(home.path().join("demo")).unwrap();
        for (name, text) in files {
            let path = home.path().join("demo").join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        Self::start(home)
    }

    fn start(home: TempDir) -> Self {
        Self::start_at(home, "demo", None)
    }

    /// Starts as `solide PATH` does, for a path within `home`.
    fn start_at(home: TempDir, path: &str, language: Option<&'static Language>) -> Self {
        let (sender, events) = mpsc::channel();
        let limits = Limits::default();
        let target = Target::read(&home.path().join(path), language, limits).unwrap();
        let environment = Environment {
            settings: Some(home.path().join("config.ron")),
            state: Some(home.path().join("state")),
            depth: ColorDepth::TrueColor,
            emulator: Emulator::Other,
            piped_input: None,
            limits,
        };
        let app = App::new(target, environment, sender);
        let terminal = Terminal::new(TestBackend::new(80, 24)).unwrap();
        let mut ide = Self {
            app,
            terminal,
            events,
            deferred: VecDeque::new(),
            home,
        };
        ide.settle();
        ide
    }

    /// Ends without asking, and gives the home back.
    fn end(self) -> TempDir {
        drop(self.app);
        self.home
    }

    fn theme(&self) -> &Theme {
        &self.app.model.preferences.theme
    }

    fn path(&self, name: &str) -> PathBuf {
        self.app.model.project.root().join(name)
    }

    fn on_disk(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Waits for all jobs and for the highlights, and draws.
    fn settle(&mut self) {
        loop {
            self.app.settle();
            if self.is_mending()
                && let Some(event) = self.deferred.pop_front()
            {
                self.app.handle(event);
            } else if !self.app.jobs.is_idle() {
                match self.events.recv_timeout(PATIENCE).unwrap() {
                    event @ Event::JobDone(_) => self.app.handle(event),
                    other => self.deferred.push_back(other),
                }
            } else if self.app.model.editor.is_parsed() {
                return self.draw();
            } else {
                std::thread::sleep(Duration::from_micros(200));
            }
        }
    }

    fn is_mending(&self) -> bool {
        self.app
            .jobs
            .awaited()
            .is_some_and(|wait| wait.label == "mending")
    }

    fn draw(&mut self) {
        if self.app.wants_frame() {
            self.terminal.draw(|frame| self.app.draw(frame)).unwrap();
        }
    }

    fn next_event(&mut self) -> Option<Event> {
        self.deferred
            .pop_front()
            .or_else(|| self.events.recv_timeout(PATIENCE).ok())
    }

    /// Presses keys as in a burst: no job is waited for, and no frame is drawn.
    fn hurry(&mut self, keys: &str) -> &mut Self {
        for name in keys.split(' ') {
            self.app
                .handle(Event::Terminal(terminal::Event::Key(key(name))));
        }
        self
    }

    /// Handles events up to a wanted one, which is left to the caller.
    fn intercept(&mut self, is_wanted: impl Fn(&Event) -> bool) -> Event {
        loop {
            match self.next_event().unwrap() {
                event if is_wanted(&event) => return event,
                other => self.app.handle(other),
            }
        }
    }

    fn send(&mut self, event: terminal::Event) -> &mut Self {
        self.app.handle(Event::Terminal(event));
        self.settle();
        self
    }

    /// Presses keys, given by their names and set apart by spaces.
    fn press(&mut self, keys: &str) -> &mut Self {
        keys.split(' ')
            .fold(self, |ide, name| ide.send(terminal::Event::Key(key(name))))
    }

    fn write(&mut self, text: &str) -> &mut Self {
        text.chars().fold(self, |ide, character| {
            ide.send(terminal::Event::Key(KeyCode::Char(character).into()))
        })
    }

    /// Runs a command from the palette.
    fn command(&mut self, title: &str) -> &mut Self {
        self.press("F1").write(title).press("Enter")
    }

    fn mouse(&mut self, kind: MouseEventKind, (column, row): (u16, u16)) -> &mut Self {
        self.send(terminal::Event::Mouse(MouseEvent {
            kind,
            column,
            row,
            modifiers: KeyModifiers::NONE,
        }))
    }

    fn click(&mut self, text: &str) -> &mut Self {
        self.mouse(MouseEventKind::Down(MouseButton::Left), self.locate(text))
    }

    fn drag(&mut self, from: (u16, u16), to: (u16, u16)) -> &mut Self {
        self.mouse(MouseEventKind::Down(MouseButton::Left), from);
        self.mouse(MouseEventKind::Drag(MouseButton::Left), to)
    }

    fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        self.terminal.backend_mut().resize(columns, rows);
        self.app.handle(Event::Signal(Signal::Resize));
        self.settle();
        self
    }

    fn screen(&self) -> String {
        let buffer = self.terminal.backend().buffer();
        let mut screen = String::new();
        for row in buffer.content.chunks(buffer.area.width.into()) {
            let mut x = 0;
            while let Some(cell) = row.get(x) {
                screen += cell.symbol();
                x += width(cell.symbol());
            }
            screen.push('\n');
        }
        screen
    }

    /// The first cell of the first place where the screen shows `text`.
    #[track_caller]
    fn locate(&self, text: &str) -> (u16, u16) {
        let screen = self.screen();
        let find = |(y, line): (u16, &str)| Some((width(&line[..line.find(text)?]) as u16, y));
        let found = (0..).zip(screen.lines()).find_map(find);
        found.unwrap_or_else(|| panic!("no {text:?} on the screen:\n{screen}"))
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        self.locate(text);
        self
    }

    #[track_caller]
    fn lacks(&mut self, text: &str) -> &mut Self {
        assert!(
            !self.screen().contains(text),
            "{text:?} is on the screen:\n{}",
            self.screen()
        );
        self
    }

    /// Whether `style` lies over the first cell of `text`.
    #[track_caller]
    fn has_style(&self, text: &str, style: Style) -> bool {
        let shown = self.terminal.backend().buffer()[self.locate(text)].style();
        shown.patch(style) == shown
    }

    /// Handles the other threads' events until the screen shows `text`.
    #[track_caller]
    fn wait_for(&mut self, text: &str) -> &mut Self {
        while !self.screen().contains(text) {
            let Some(event) = self.next_event() else {
                break;
            };
            self.app.handle(event);
            self.settle();
        }
        self.shows(text)
    }

    fn text(&self) -> String {
        self.app
            .model
            .editor
            .buffer()
            .unwrap()
            .document()
            .text()
            .to_string()
    }

    fn breakpoints(&self) -> Vec<(String, usize)> {
        self.app
            .model
            .editor
            .breakpoints()
            .map(|(origin, line, _)| (origin.title(), line))
            .collect()
    }
}

fn key(name: &str) -> KeyEvent {
    use KeyCode::*;
    // The last part may be a plus itself.
    let start = name[..name.len() - 1].rfind('+').map_or(0, |plus| plus + 1);
    let last = &name[start..];
    let parts = Vec::from_iter(name[..start].split_terminator('+'));
    let named = [
        Enter, Esc, Tab, Backspace, Delete, Left, Right, Up, Down, Home, End, PageUp, PageDown,
    ];
    let code = match named.into_iter().find(|code| format!("{code:?}") == last) {
        Some(code) => code,
        None if last == "Space" => Char(' '),
        None if last.len() > 1 => F(last[1..].parse().unwrap()),
        None if parts.is_empty() => Char(last.parse().unwrap()),
        None => Char(last.to_lowercase().parse().unwrap()),
    };
    let modifier = |part: &&str| {
        KeyModifiers::from_name(&part.replace("Ctrl", "Control").to_uppercase()).unwrap()
    };
    KeyEvent::new(code, parts.iter().map(modifier).collect())
}
