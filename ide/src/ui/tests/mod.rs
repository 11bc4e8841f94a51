//! Drives the IDE through its real event handling, on a screen in memory.

mod debugging;
mod editing;
mod files;
mod first_minutes;
mod names;
mod panes;
mod random;
mod recovery;
mod search;
mod settings;
mod table;
mod test_list;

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
use solide_themes::ColorDepth;
use tempfile::TempDir;

use super::app::App;
use super::event::Event;
use super::screen;
use crate::editor::width;

const MAIN: &str = "class Main : Object {\n  run [|\n    x := 1.\n    y := x plus: 2.\n  ]\n}\n";

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(30);

struct Ide {
    app: App,
    terminal: Terminal<TestBackend>,
    events: Receiver<Event>,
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
        let (sender, events) = mpsc::channel();
        let config = Some(home.path().join("config.ron"));
        let mut app = App::new(
            &home.path().join("demo"),
            None,
            config,
            ColorDepth::TrueColor,
            &sender,
        )
        .unwrap();
        app.safeguard(&home.path().join("state"));
        let terminal = Terminal::new(TestBackend::new(80, 24)).unwrap();
        let mut ide = Self {
            app,
            terminal,
            events,
            home,
        };
        ide.settle();
        ide
    }

    fn path(&self, name: &str) -> PathBuf {
        self.app.project.root().join(name)
    }

    fn on_disk(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn settle(&mut self) {
        while self.app.navigator.is_waiting() {
            self.app.handle(self.events.recv_timeout(PATIENCE).unwrap());
        }
        self.app.settle();
        while !self.app.is_settled() {
            std::thread::sleep(Duration::from_micros(200));
            self.app.settle();
        }
        if std::mem::take(&mut self.app.needs_drawing) {
            self.terminal
                .draw(|frame| screen::draw(&mut self.app, frame))
                .unwrap();
        }
    }

    /// Handles events up to a wanted one, which is left to the caller.
    fn intercept(&mut self, is_wanted: impl Fn(&Event) -> bool) -> Event {
        loop {
            match self.events.recv_timeout(PATIENCE).unwrap() {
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
        self.send(terminal::Event::Resize(columns, rows))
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
            let Ok(event) = self.events.recv_timeout(PATIENCE) else {
                break;
            };
            self.app.handle(event);
            self.settle();
        }
        self.shows(text)
    }

    fn text(&self) -> String {
        self.app.tabs.active().unwrap().document.text().to_string()
    }

    fn breakpoints(&self) -> Vec<(String, usize)> {
        self.app
            .tabs
            .breakpoints()
            .map(|(origin, line, _)| (origin.title(), line))
            .collect()
    }
}

fn key(name: &str) -> KeyEvent {
    use KeyCode::*;
    let mut parts: Vec<_> = name.split('+').collect();
    let last = parts.pop().unwrap();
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
