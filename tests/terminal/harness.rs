//! Starts `solide` in a pseudo-terminal, types into it, and waits for what its screen shows.

use std::fs;
use std::io::{Read, Write};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, ExitStatus, MasterPty, PtySize};
use tempfile::TempDir;

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(30);

/// A running IDE or prompt, with a home folder of its own.
pub struct Ide {
    home: Rc<TempDir>,
    arguments: Vec<String>,
    child: Box<dyn Child + Send + Sync>,
    pty: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    terminal: vt100::Parser,
    /// Every byte that the IDE has written.
    transcript: Vec<u8>,
}

impl Ide {
    /// Opens a project called `demo` with these files, and waits for the first frame.
    pub fn open(files: &[(&str, &str)], columns: u16, rows: u16) -> Self {
        Self::open_with(&[], files, columns, rows)
    }

    /// Opens a project as [`Self::open`] does, with options on the command line.
    pub fn open_with(options: &[&str], files: &[(&str, &str)], columns: u16, rows: u16) -> Self {
        let home = home_with(files);
        let arguments = options.iter().chain(&["demo"]).map(|&word| word.into());
        let mut ide = Self::start(home.into(), arguments.collect(), columns, rows);
        ide.wait_for("F1 commands");
        ide
    }

    /// Starts a shell beside a project called `demo`. `$SOLIDE` is the binary.
    pub fn shell(files: &[(&str, &str)]) -> Self {
        let mut command = CommandBuilder::new("/bin/sh");
        command.env_clear();
        command.env("PATH", "/usr/bin:/bin");
        command.env("PS1", "shell> ");
        command.env("SOLIDE", env!("CARGO_BIN_EXE_solide"));
        let mut shell = Self::spawn(command, home_with(files).into(), 80, 24);
        shell.wait_for_end("shell>");
        shell
    }

    /// Starts `solide repl`, and waits until it reads.
    pub fn repl(language: &str) -> Self {
        let home = tempfile::tempdir().unwrap();
        fs::create_dir(home.path().join("demo")).unwrap();
        let arguments = ["repl", "--lang", language].map(String::from);
        let mut repl = Self::start(home.into(), arguments.into(), 80, 24);
        repl.wait_for_end(">");
        repl
    }

    /// Starts another IDE with the same home, on a file of the project.
    pub fn open_beside(&self, name: &str) -> Self {
        Self::start(self.home.clone(), vec![format!("demo/{name}")], 80, 24)
    }

    /// Starts `solide run` on the project.
    pub fn run_beside(&self) -> Self {
        Self::start(self.home.clone(), vec!["run".into(), "demo".into()], 80, 24)
    }

    /// Starts another prompt like this one, with the same home.
    pub fn again(&self) -> Self {
        let mut repl = Self::start(self.home.clone(), self.arguments.clone(), 80, 24);
        repl.wait_for_end(">");
        repl
    }

    fn start(home: Rc<TempDir>, arguments: Vec<String>, columns: u16, rows: u16) -> Self {
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_solide"));
        command.args(&arguments);
        command.env_clear();
        let mut ide = Self::spawn(command, home, columns, rows);
        ide.arguments = arguments;
        ide
    }

    fn spawn(mut command: CommandBuilder, home: Rc<TempDir>, columns: u16, rows: u16) -> Self {
        command.cwd(home.path());
        command.env("TERM", "xterm-256color");
        command.env("HOME", home.path());
        command.env("XDG_CONFIG_HOME", home.path().join("config"));
        command.env("XDG_STATE_HOME", home.path().join("state"));
        let size = PtySize {
            rows,
            cols: columns,
            ..PtySize::default()
        };
        let pair = portable_pty::native_pty_system().openpty(size).unwrap();
        let child = pair.slave.spawn_command(command).unwrap();

        let mut reader = pair.master.try_clone_reader().unwrap();
        let (sender, output) = mpsc::channel();
        thread::spawn(move || {
            let mut bytes = [0; 1 << 16];
            while let Ok(count @ 1..) = reader.read(&mut bytes) {
                if sender.send(bytes[..count].to_vec()).is_err() {
                    return;
                }
            }
        });
        Self {
            home,
            arguments: Vec::new(),
            child,
            keyboard: pair.master.take_writer().unwrap(),
            pty: pair.master,
            output,
            terminal: vt100::Parser::new(rows.try_into().unwrap(), columns.try_into().unwrap(), 0),
            transcript: Vec::new(),
        }
    }

    /// The path of a file of the project.
    pub fn path(&self, name: &str) -> PathBuf {
        self.home.path().join("demo").join(name)
    }

    /// Types text as it is.
    pub fn write(&mut self, text: &str) -> &mut Self {
        self.keyboard.write_all(text.as_bytes()).unwrap();
        self
    }

    /// Presses keys, given by their names and set apart by spaces.
    pub fn press(&mut self, keys: &str) -> &mut Self {
        keys.split(' ')
            .fold(self, |ide, name| ide.write(&sequence(name)))
    }

    /// Waits for `text`, and clicks its first cell.
    #[track_caller]
    pub fn click(&mut self, text: &str) -> &mut Self {
        let screen = self.wait_for(text).screen();
        let find =
            |(y, line): (usize, &str)| Some((line[..line.find(text)?].chars().count() + 1, y));
        let (x, y) = (1..).zip(screen.lines()).find_map(find).unwrap();
        self.write(&format!("\x1b[<0;{x};{y}M\x1b[<0;{x};{y}m"))
    }

    pub fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        self.terminal
            .screen_mut()
            .set_size(rows.try_into().unwrap(), columns.try_into().unwrap());
        self.pty
            .resize(PtySize {
                rows,
                cols: columns,
                ..PtySize::default()
            })
            .unwrap();
        self
    }

    pub fn screen(&self) -> String {
        let screen = self.terminal.screen();
        let rows = screen.rows(0, screen.size().1.get());
        rows.map(|row| format!("{}\n", row.trim_end())).collect()
    }

    /// The screen with its colours.
    pub fn cells(&self) -> &vt100::Screen {
        self.terminal.screen()
    }

    /// Takes what the IDE draws until it has drawn nothing for a while.
    pub fn wait_for_quiet(&mut self) -> &mut Self {
        while let Ok(bytes) = self.output.recv_timeout(Duration::from_secs(1)) {
            self.terminal.process(&bytes);
            self.transcript.extend(bytes);
        }
        self
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> &mut Self {
        self.wait_until(text, |ide| ide.screen().contains(text))
    }

    #[track_caller]
    pub fn wait_for_no(&mut self, text: &str) -> &mut Self {
        self.wait_until(&format!("no {text}"), |ide| !ide.screen().contains(text))
    }

    /// Waits until `text` is the last that a prompt shows.
    #[track_caller]
    pub fn wait_for_end(&mut self, text: &str) -> &mut Self {
        self.read_until(text, |repl| repl.screen().trim_end().ends_with(text))
    }

    /// Waits until keys go to the line editor, which shows by its asking for bracketed paste.
    #[track_caller]
    pub fn wait_for_line_editor(&mut self) -> &mut Self {
        self.read_until("the line editor", |repl| {
            repl.terminal.screen().bracketed_paste()
        })
    }

    /// Waits until the IDE has written `bytes`, whether or not they show.
    #[track_caller]
    pub fn wait_for_output(&mut self, bytes: &str) -> &mut Self {
        self.wait_until(bytes, |ide| ide.transcript().contains(bytes))
    }

    /// Waits until `text` has been written, by the IDE or by another program.
    #[track_caller]
    pub fn wait_for_text(&mut self, text: &str) -> &mut Self {
        self.read_until(text, |shell| shell.transcript().contains(text))
    }

    pub fn transcript(&self) -> String {
        String::from_utf8_lossy(&self.transcript).into()
    }

    pub fn process_id(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    /// Waits for an IDE that has had no time to tidy up.
    pub fn wait_for_death(&mut self) {
        self.child.wait().unwrap();
    }

    /// Waits for the IDE to end, and checks that it has left the terminal as it found it.
    #[track_caller]
    pub fn wait_for_exit(&mut self) -> ExitStatus {
        loop {
            match self.output.recv_timeout(PATIENCE) {
                Ok(bytes) => {
                    self.terminal.process(&bytes);
                    self.transcript.extend(bytes);
                }
                Err(RecvTimeoutError::Disconnected) => break,
                Err(RecvTimeoutError::Timeout) => panic!("still running:\n{}", self.screen()),
            }
        }
        let screen = self.terminal.screen();
        assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        let modes = format!("{:?}", self.pty.get_termios().unwrap().local_flags);
        assert!(modes.contains("ICANON"), "still in raw mode: {modes}");
        self.child.wait().unwrap()
    }

    /// A frame may arrive in pieces, so the screen is judged only where one has ended.
    #[track_caller]
    pub fn wait_until(&mut self, what: &str, holds: impl Fn(&Self) -> bool) -> &mut Self {
        self.read_until(what, |ide| {
            ide.transcript.ends_with(b"\x1b[?2026l") && holds(ide)
        })
    }

    #[track_caller]
    fn read_until(&mut self, what: &str, holds: impl Fn(&Self) -> bool) -> &mut Self {
        let deadline = Instant::now() + PATIENCE;
        while !holds(self) {
            let Ok(bytes) = self
                .output
                .recv_timeout(deadline.saturating_duration_since(Instant::now()))
            else {
                panic!("waited in vain for {what:?}:\n{}", self.screen());
            };
            self.terminal.process(&bytes);
            self.transcript.extend(bytes);
        }
        self
    }
}

impl Drop for Ide {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            let _ = self.child.kill();
            let _ = self.child.wait();
        }
    }
}

/// Waits for something that the screen does not show.
#[track_caller]
pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < PATIENCE, "waited in vain for {what}");
        thread::sleep(Duration::from_millis(20));
    }
}

/// A home folder with a project called `demo`.
fn home_with(files: &[(&str, &str)]) -> TempDir {
    let home = tempfile::tempdir().unwrap();
    let project = home.path().join("demo");
    fs::create_dir(&project).unwrap();
    for (name, text) in files {
        let path = project.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    home
}

/// What xterm sends for a key.
fn sequence(name: &str) -> String {
    let (modifier, key) = name.split_once('+').unwrap_or(("", name));
    let parameter = match modifier {
        "" => "",
        "Shift" => ";2",
        "Alt" => ";3",
        "Ctrl" => ";5",
        _ => panic!("no such modifier: {name}"),
    };
    let lettered = |letter| match parameter {
        "" => format!("\x1bO{letter}"),
        _ => format!("\x1b[1{parameter}{letter}"),
    };
    let numbered = |number| format!("\x1b[{number}{parameter}~");
    match (modifier, key) {
        (_, "Enter") => "\r".into(),
        (_, "Tab") => "\t".into(),
        (_, "Backspace") => "\x7f".into(),
        // The bare byte would join the next key as Alt. This form of it is unambiguous.
        (_, "Esc") => "\x1b[27u".into(),
        (_, "Up") => lettered('A'),
        (_, "Down") => lettered('B'),
        (_, "Right") => lettered('C'),
        (_, "Left") => lettered('D'),
        (_, "End") => lettered('F'),
        (_, "Home") => lettered('H'),
        (_, "Delete") => numbered(3),
        (_, "PageUp") => numbered(5),
        (_, "PageDown") => numbered(6),
        _ if key.len() > 1 => numbered(
            [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24]
                [key[1..].parse::<usize>().unwrap() - 1],
        ),
        ("Ctrl", _) => char::from(key.as_bytes()[0] & 0x1f).into(),
        ("Alt", _) => format!("\x1b{}", key.to_lowercase()),
        _ => key.into(),
    }
}
