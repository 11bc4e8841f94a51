//! The console: the program's output, and the line being typed as its input or, once it has
//! finished, as an entry.

use crossterm::event::KeyCode;
use ratatui::style::Style;
use solide_debugger::{Command, Piece};

use super::PaneSpec;
use super::entries::Entries;
use super::scrollback::Voice;
use super::transcript::Transcript;
use crate::ui::app::App;
use crate::ui::canvas::Canvas;
use crate::ui::input::{Gesture, Input, Pointer};
use crate::ui::layout::Dock;
use crate::ui::run::State;
use crate::ui::widgets::LineInput;

pub const PANE: PaneSpec = PaneSpec {
    dock: Dock::Bottom,
    small_dock: Dock::Bottom,
    is_present: |_| true,
    takes_text,
    title: |_| "Console".into(),
    update,
    draw,
};

const PROMPT: &str = "input ▸ ";

#[derive(Default)]
pub struct Console {
    pub transcript: Transcript,
    typed: LineInput,
    pub(super) entries: Entries,
    height: usize,
}

impl Console {
    pub fn clear(&mut self) {
        self.transcript = Transcript::default();
        self.forget_typing();
    }

    pub fn forget_typing(&mut self) {
        self.typed = LineInput::default();
        self.entries.abandon();
    }

    pub fn take(&mut self, piece: Piece) {
        match piece {
            Piece::Text(text) => self.transcript.add(Voice::Program, text),
            Piece::Log(lines) => self.transcript.add(
                Voice::Log,
                lines.lines().flat_map(|line| ["◆ ", line, "\n"]).collect(),
            ),
            Piece::Retracted(bytes) => self.transcript.retract(bytes),
        }
    }

    /// Adds a line of the IDE's own.
    pub fn say(&mut self, voice: Voice, line: &str) {
        self.transcript.add(voice, format!("{line}\n"));
        self.transcript.shown.scroll_to_end();
    }

    /// All that it holds.
    pub fn contents(&self) -> String {
        self.transcript.shown.contents()
    }
}

impl App {
    pub fn end_input(&mut self) {
        if !self.console.typed.text().is_empty() {
            self.submit_line();
        }
        self.runner.send(Command::EndInput);
    }

    fn submit_line(&mut self) {
        let line = std::mem::take(&mut self.console.typed).text();
        if self.runner.has_ended() {
            return self.enter_line(line);
        }
        self.console
            .transcript
            .add(Voice::Echo, format!("{line}\n"));
        self.console.transcript.shown.scroll_to_end();
        self.runner.send(Command::Input(line));
    }
}

fn takes_text(app: &App) -> bool {
    app.runner.is_running() || app.runner.has_ended()
}

fn update(app: &mut App, input: Input) {
    let page = app.console.height.saturating_sub(1).max(1) as isize;
    let (is_typing, is_prompt) = (takes_text(app), app.runner.has_ended());
    let Console {
        transcript: Transcript { shown: text, .. },
        typed,
        entries,
        ..
    } = &mut app.console;
    match input {
        Input::Pointer(Pointer {
            gesture: Gesture::Scroll(rows),
            ..
        }) => text.scroll(rows),
        Input::Pointer(_) => {}
        Input::Key(key) => match key.code {
            KeyCode::Up if is_prompt && !key.ctrl => entries.recall(typed, -1),
            KeyCode::Down if is_prompt && !key.ctrl => entries.recall(typed, 1),
            KeyCode::Up => text.scroll(-1),
            KeyCode::Down => text.scroll(1),
            KeyCode::PageUp => text.scroll(-page),
            KeyCode::PageDown => text.scroll(page),
            KeyCode::Home if key.ctrl || !is_typing => text.scroll_to_start(),
            KeyCode::End if key.ctrl || !is_typing => text.scroll_to_end(),
            KeyCode::Char('c') if key.ctrl && is_prompt => {
                *typed = LineInput::default();
                app.cancel_entry();
            }
            KeyCode::Char('c') if key.ctrl && is_typing => app.stop(),
            KeyCode::Enter if is_typing => app.submit_line(),
            _ if is_typing => _ = app.console.typed.update(input),
            _ => {}
        },
        Input::Paste(pasted) if is_typing => {
            // Terminals paste a line end as CR, LF or both.
            for (index, line) in pasted.replace("\r\n", "\n").split(['\r', '\n']).enumerate() {
                if index > 0 {
                    app.submit_line();
                }
                app.console.typed.update(Input::Paste(line));
            }
        }
        Input::Paste(_) => {}
    }
}

fn draw(app: &mut App, canvas: &mut Canvas) {
    let advice = format!(
        "{} runs the program, and {} steps through it.",
        app.key_of("Run"),
        app.key_of("Step from the start")
    );
    let (theme, sign, console) = (canvas.theme, app.entry_sign(), &mut app.console);
    let is_asked = app.runner.state() == Some(State::WaitingForInput);
    let prompt = if app.runner.has_ended() {
        Some(sign)
    } else {
        (is_asked || (app.runner.is_running() && !console.typed.text().is_empty()))
            .then_some(PROMPT)
    };
    console.height = canvas.height().saturating_sub(prompt.is_some().into());
    let rows = console
        .transcript
        .shown
        .visible(canvas.width().saturating_sub(2), console.height);
    if rows.is_empty() && app.runner.state().is_none() {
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
    if let Some(prompt) = prompt {
        let x = canvas.print(1, rows.len(), prompt, theme.console_input);
        if app.runner.has_ended() && console.entries.is_unused() && console.typed.text().is_empty()
        {
            canvas.print(
                x,
                rows.len(),
                "type an expression: the objects are still there",
                theme.dim,
            );
        }
        console
            .typed
            .draw(&mut canvas.span(x, rows.len(), usize::MAX));
    }
    if console.transcript.shown.is_scrolled() {
        canvas.print_right(
            console.height.saturating_sub(1),
            " ↓ more ",
            theme.title_focused,
        );
    }
}
