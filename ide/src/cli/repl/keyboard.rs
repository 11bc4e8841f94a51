//! The prompt's user at a terminal: line editing, history and Ctrl+C.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use etcetera::BaseStrategy;
use rustyline::error::ReadlineError;
use rustyline::{Config, DefaultEditor};
use solide_engine::Language;
use solide_engine::vm::Input;

use crate::cli::failure::Failure;
use crate::cli::report;
use crate::workspace::cause;

const MAX_HISTORY_ENTRIES: usize = 1000;

pub struct Keyboard {
    editor: DefaultEditor,
    /// Where the history is kept, or `None` once writing it has failed.
    history: Option<PathBuf>,
    interrupted: Arc<AtomicBool>,
}

impl Keyboard {
    pub fn open(language: &Language) -> Result<Self, Failure> {
        let unusable = |error: ReadlineError| {
            Failure::Unreadable(format!("cannot use the terminal: {}", reason(&error)))
        };
        let config = Config::builder()
            .max_history_size(MAX_HISTORY_ENTRIES)
            .map_err(unusable)?;
        let interrupted = Arc::new(AtomicBool::new(false));
        crate::os::signals::note_interrupts(interrupted.clone())
            .map_err(|error| unusable(error.into()))?;
        let state = etcetera::choose_base_strategy()
            .ok()
            .and_then(|folders| folders.state_dir());
        let mut keyboard = Self {
            editor: DefaultEditor::with_config(config.build()).map_err(unusable)?,
            history: state.map(|folder| folder.join("solide/history").join(language.name())),
            interrupted,
        };
        keyboard.with_history(|editor, path| {
            if path.exists() {
                editor.load_history(path)
            } else {
                Ok(())
            }
        });
        report::lines(&format!(
            "{}. Ctrl+C cancels an entry, and Ctrl+D ends.",
            language.title()
        ));
        Ok(keyboard)
    }

    /// A line that is typed after `sign`. There is no line yet if the user has interrupted.
    pub fn read(&mut self, sign: &str) -> Input {
        match self.editor.readline(sign) {
            Ok(line) => Input::Line(line),
            Err(ReadlineError::Eof) => Input::End,
            Err(ReadlineError::Interrupted) => {
                self.interrupted.store(true, Ordering::Relaxed);
                Input::Pending
            }
            Err(error) => Input::Failed(reason(&error)),
        }
    }

    /// Whether Ctrl+C was pressed since the last call.
    pub fn take_interruption(&self) -> bool {
        self.interrupted.swap(false, Ordering::Relaxed)
    }

    /// Adds an entry to the history. It is written at once, since the prompt may be killed.
    pub fn remember(&mut self, entry: &str) {
        if let Ok(true) = self.editor.add_history_entry(entry) {
            self.with_history(|editor, path| {
                path.parent().map(std::fs::create_dir_all).transpose()?;
                editor.append_history(path)
            });
        }
    }

    fn with_history(
        &mut self,
        act: impl FnOnce(&mut DefaultEditor, &PathBuf) -> rustyline::Result<()>,
    ) {
        if let Some(path) = &self.history
            && let Err(error) = act(&mut self.editor, path)
        {
            report::warning(&format!(
                "the history will not be kept in {}: {}",
                path.display(),
                reason(&error)
            ));
            self.history = None;
        }
    }
}

fn reason(error: &ReadlineError) -> String {
    match error {
        ReadlineError::Io(error) => cause(error),
        other => other.to_string(),
    }
}
