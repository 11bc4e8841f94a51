//! The console as a prompt on the objects of a finished run.

use std::collections::VecDeque;

use solide_debugger::{Command, Request};

use super::Voice;
use crate::ui::app::App;
use crate::ui::run::{Asker, State};
use crate::ui::widgets::LineInput;

/// The entries of the prompt: those to come, and those that can be recalled.
#[derive(Default)]
pub struct Entries {
    /// The lines so far of an entry that is unfinished.
    begun: String,
    /// Lines that were typed while an entry was running.
    waiting: VecDeque<String>,
    /// The lines of this and earlier runs, the latest last.
    history: Vec<String>,
    /// Which of them is recalled, and what had been typed before that.
    recalled: Option<(usize, String)>,
}

impl Entries {
    /// Whether nothing has ever been entered.
    pub fn is_unused(&self) -> bool {
        self.history.is_empty()
    }

    /// Drops all but the history.
    pub fn abandon(&mut self) {
        *self = Self {
            history: std::mem::take(&mut self.history),
            ..Self::default()
        };
    }

    /// Replaces `typed` with the line before or after it in the history.
    pub fn recall(&mut self, typed: &mut LineInput, step: isize) {
        let (index, draft) = self
            .recalled
            .take()
            .unwrap_or_else(|| (self.history.len(), typed.text()));
        let index = index.saturating_add_signed(step);
        *typed = LineInput::new(self.history.get(index).unwrap_or(&draft));
        self.recalled = (index < self.history.len()).then_some((index, draft));
    }
}

impl App {
    /// What stands before the line that is being typed.
    pub(super) fn entry_sign(&self) -> &'static str {
        self.signs()[usize::from(!self.console.entries.begun.is_empty())]
    }

    /// The language's signs. Among the program's output, a value always has one.
    fn signs(&self) -> [&'static str; 3] {
        let [first, next, value] = self
            .runner
            .prompt()
            .map_or(["> ", "… ", ""], |prompt| prompt.signs);
        [first, next, if value.is_empty() { "= " } else { value }]
    }

    /// Takes a line that was typed at the prompt.
    pub(super) fn enter_line(&mut self, line: String) {
        let entries = &mut self.console.entries;
        if !line.trim().is_empty() && entries.history.last() != Some(&line) {
            entries.history.push(line.clone());
        }
        entries.recalled = None;
        entries.waiting.push_back(line);
        self.send_next_entry();
    }

    /// Cancels the entry that runs, or else drops the one that is being typed.
    pub(super) fn cancel_entry(&mut self) {
        self.console.entries.abandon();
        if self.runner.state() == Some(State::Evaluating) {
            self.runner.send(Command::Pause);
        }
    }

    /// Reads waiting lines until they make an entry, unless the program is busy.
    pub fn send_next_entry(&mut self) {
        while self.runner.state() == Some(State::Ended)
            && let Some(line) = self.console.entries.waiting.pop_front()
        {
            self.console
                .say(Voice::Input, &format!("{}{line}", self.entry_sign()));
            let text = std::mem::take(&mut self.console.entries.begun) + &line + "\n";
            if self
                .runner
                .prompt()
                .is_some_and(|prompt| (prompt.is_unfinished)(&text))
            {
                self.console.entries.begun = text;
            } else if !text.trim().is_empty() {
                self.request(Request::Enter(text.trim().into()), Asker::Console);
            }
        }
    }

    /// Shows what has come of an entry.
    pub fn answer_entry(&mut self, outcome: Result<String, String>) {
        match outcome {
            Ok(value) => self
                .console
                .say(Voice::Program, &format!("{}{value}", self.signs()[2])),
            Err(why) => self.console.say(Voice::Error, &format!("✗ {why}")),
        }
        self.send_next_entry();
    }
}
