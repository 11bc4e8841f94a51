//! The console: the program's output, and the line being typed as its input or, once it has
//! finished, as an entry.

mod entries;
mod scrollback;
mod transcript;

use crossterm::event::KeyCode;
use ratatui::style::Style;
use solide_debugger::{Piece, Timeline};

use self::entries::Entries;
use self::transcript::Transcript;
use super::pane::{Pane, PaneCommand, PaneSpec};
use crate::ui::actions::{Action, Actions, Notice, PaneId, RunAction, Voice, needs};
use crate::ui::jobs::Jobs;
use crate::ui::model::Model;
use crate::ui::model::layout::Dock;
use crate::ui::terminal::{Canvas, Gesture, Input, Key, Pointer};
use crate::ui::widgets::LineInput;

pub const PANE: PaneSpec = PaneSpec::new(PaneId::CONSOLE, Dock::Bottom, &COMMANDS);

type Command = PaneCommand<Console>;

const COMMANDS: &[Command] = &[
    Command::new("Console pane", &["Alt+3"], |_, _| {
        Action::toggle(PaneId::CONSOLE)
    })
    .among_panes(),
    Command::new("Copy the console", &[], Console::copy)
        .when(
            |_, model| model.runner.state().is_some() || model.has_focus(PaneId::CONSOLE),
            "a run",
        )
        .before("Paste"),
    Command::new("End the input", &["Ctrl+D"], Console::end_input)
        .when(|_, model| model.runner.is_running(), needs::RUNNING)
        .hint_when(
            |_, model| model.runner.is_waiting_for_input(),
            4,
            "end the input",
        )
        .before("Evaluate…"),
];

/// The kinds of line that are typed here. Each has a history.
const INPUT: &str = "input";
const ENTRY: &str = "entry";

const INPUT_SIGN: &str = "input ▸ ";

struct Console {
    transcript: Transcript,
    typed: LineInput,
    entries: Entries,
    /// How many rows of the transcript the last frame had.
    height: usize,
}

impl Pane for Console {
    fn new(_: &Model, _: &Jobs) -> Self {
        Self {
            transcript: Transcript::default(),
            typed: LineInput::new(INPUT, ""),
            entries: Entries::default(),
            height: 0,
        }
    }

    fn takes_text(&self, model: &Model) -> bool {
        model.runner.is_running() || model.runner.has_ended()
    }

    fn has_key(&self, key: Key, model: &Model) -> bool {
        self.takes_text(model) && key.ctrl && matches!(key.code, KeyCode::Char('a' | 'c'))
    }

    fn update(&mut self, input: Input, model: &Model, out: &mut Actions) {
        match input {
            Input::Pointer(Pointer {
                gesture: Gesture::Scroll(rows),
                ..
            }) => self.transcript.shown.scroll(rows),
            Input::Key(key) => self.press(key, model, out),
            Input::Paste(pasted) if self.takes_text(model) => {
                // Terminals paste a line end as CR, LF or both.
                for (index, line) in pasted.replace("\r\n", "\n").split(['\r', '\n']).enumerate() {
                    if index > 0 {
                        self.submit_line(model, out);
                    }
                    self.typed.update(Input::Paste(line), &model.histories);
                }
            }
            Input::Pointer(_) | Input::Paste(_) => {}
        }
        self.entries.run_next(&model.runner, out);
    }

    fn observe(&mut self, notice: &Notice, model: &Model, out: &mut Actions) {
        match notice {
            Notice::RunStarted => {
                self.transcript = Transcript::default();
                self.start_typing(INPUT);
            }
            Notice::RunEnded => self.start_typing(ENTRY),
            Notice::Output(pieces) => pieces.iter().for_each(|piece| self.take(piece)),
            Notice::Said(voice, line) => self.say(*voice, line),
            Notice::WaitingForInput => {
                self.transcript.follow(&Timeline::default());
                self.typed = LineInput::new(INPUT, &self.typed.text());
            }
            Notice::Rewound => self.transcript.forget_last_words(),
            Notice::Inspected { .. } if let Some(inspection) = model.runner.inspection() => {
                self.transcript.follow(&inspection.timeline)
            }
            Notice::Replied(outcome) => {
                if let Some((voice, line)) = outcome
                    .as_ref()
                    .map(|outcome| entries::answer(outcome, &model.runner))
                {
                    self.say(voice, &line);
                }
                self.entries.run_next(&model.runner, out);
            }
            _ => {}
        }
    }

    fn draw(&mut self, model: &Model, canvas: &mut Canvas) {
        let theme = canvas.theme;
        let runner = &model.runner;
        let is_blank = self.typed.text().is_empty();
        let sign = match runner.has_ended() {
            true => Some(self.entries.sign(runner)),
            false => (runner.is_waiting_for_input() || runner.is_running() && !is_blank)
                .then_some(INPUT_SIGN),
        };
        self.height = canvas.height().saturating_sub(sign.is_some().into());
        let rows = self
            .transcript
            .shown
            .visible(canvas.width().saturating_sub(2), self.height);
        if rows.is_empty() && runner.state().is_none() {
            let advice = format!(
                "{} runs the program, and {} steps through it.",
                model.key_of("Run"),
                model.key_of("Step from the start")
            );
            canvas.print(1, 0, &advice, theme.dim);
        }
        for (y, row) in rows.iter().enumerate() {
            row.iter().fold(1, |x, (voice, text)| {
                let style = match voice {
                    Voice::Program => Style::new(),
                    Voice::Echo | Voice::Input => theme.console_input,
                    Voice::Log => theme.hint,
                    Voice::Notice => theme.console_notice,
                    Voice::Error => theme.console_error,
                };
                canvas.print(x, y, text, style)
            });
        }
        if let Some(sign) = sign {
            let y = rows.len();
            let x = canvas.print(1, y, sign, theme.console_input);
            if runner.has_ended() && is_blank && model.histories.of(ENTRY).is_empty() {
                canvas.print(
                    x,
                    y,
                    "type an expression: the objects are still there",
                    theme.dim,
                );
            }
            self.typed.draw(&mut canvas.span(x, y, usize::MAX));
        }
        if self.transcript.shown.is_scrolled() {
            canvas.print_right(
                self.height.saturating_sub(1),
                " ↓ more ",
                theme.title_focused,
            );
        }
    }
}

impl Console {
    /// At the prompt, the arrows recall entries and with Ctrl scroll. For a program's input it is
    /// the other way round.
    fn press(&mut self, key: Key, model: &Model, out: &mut Actions) {
        let page = self.height.saturating_sub(1).max(1) as isize;
        let is_typing = self.takes_text(model);
        let is_prompt = model.runner.has_ended();
        let recalls = is_typing && is_prompt != key.ctrl;
        let text = &mut self.transcript.shown;
        match key.code {
            KeyCode::Up if recalls => self.typed.recall(&model.histories, -1),
            KeyCode::Down if recalls => self.typed.recall(&model.histories, 1),
            KeyCode::Up => text.scroll(-1),
            KeyCode::Down => text.scroll(1),
            KeyCode::PageUp => text.scroll(-page),
            KeyCode::PageDown => text.scroll(page),
            KeyCode::Home if key.ctrl || !is_typing => text.scroll_to_start(),
            KeyCode::End if key.ctrl || !is_typing => text.scroll_to_end(),
            KeyCode::Char('c') if key.ctrl && is_prompt => {
                self.start_typing(ENTRY);
                out.push(model.runner.is_evaluating().then_some(RunAction::Pause));
            }
            KeyCode::Char('c') if key.ctrl && is_typing => out.push(RunAction::Stop),
            KeyCode::Enter if is_typing => self.submit_line(model, out),
            _ if is_typing => {
                self.typed.update(Input::Key(key), &model.histories);
            }
            _ => {}
        }
    }

    fn submit_line(&mut self, model: &Model, out: &mut Actions) {
        let kind = if model.runner.has_ended() {
            ENTRY
        } else {
            INPUT
        };
        let line = std::mem::replace(&mut self.typed, LineInput::new(kind, "")).text();
        out.push(Action::Remember(kind, line.clone()));
        if model.runner.has_ended() {
            return self.entries.add_line(line);
        }
        self.transcript.add(Voice::Echo, format!("{line}\n"));
        self.transcript.shown.scroll_to_end();
        out.push(RunAction::Input(line));
    }

    fn end_input(&mut self, model: &Model) -> Action {
        let mut out = Actions::default();
        if !self.typed.text().is_empty() {
            self.submit_line(model, &mut out);
        }
        Action::from(out).then(RunAction::EndInput)
    }

    fn copy(&mut self, _: &Model) -> Action {
        Action::Copy(self.transcript.shown.contents())
            .then(Action::inform("the console's text is copied"))
    }

    /// Drops what has been typed and has not run.
    fn start_typing(&mut self, kind: &'static str) {
        self.typed = LineInput::new(kind, "");
        self.entries = Entries::default();
    }

    fn take(&mut self, piece: &Piece) {
        match piece {
            Piece::Text(text) => self.transcript.add(Voice::Program, text.clone()),
            Piece::Log(lines) => self.transcript.add(
                Voice::Log,
                lines.lines().flat_map(|line| ["◆ ", line, "\n"]).collect(),
            ),
            Piece::Retracted(bytes) => self.transcript.retract(*bytes),
        }
    }

    /// Adds a line of the IDE's own.
    fn say(&mut self, voice: Voice, line: &str) {
        self.transcript.add(voice, format!("{line}\n"));
        self.transcript.shown.scroll_to_end();
    }
}
