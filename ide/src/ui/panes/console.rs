//! The console: the program's output, and the line being typed as its input.

use crossterm::event::KeyCode;
use ratatui::style::Style;
use solide_debugger::Command;

use super::PaneSpec;
use super::scrollback::{Scrollback, Voice};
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
    takes_text: |app| app.runner.is_running(),
    title: |_| "Console".into(),
    update,
    draw,
};

const PROMPT: &str = "input ▸ ";

#[derive(Default)]
pub struct Console {
    text: Scrollback,
    typed: LineInput,
    height: usize,
}

impl Console {
    pub fn clear(&mut self) {
        (self.text, self.typed) = Default::default();
    }

    pub fn write(&mut self, output: &str) {
        self.text.write(Voice::Program, output);
    }

    /// Adds a line of the IDE's own.
    pub fn say(&mut self, voice: Voice, line: &str) {
        self.text.end_line();
        self.text.write(voice, &format!("{line}\n"));
        self.text.scroll_to_end();
    }

    /// All that it holds.
    pub fn contents(&self) -> String {
        self.text.contents()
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
        self.console.text.write(Voice::Input, &format!("{line}\n"));
        self.console.text.scroll_to_end();
        self.runner.send(Command::Input(line));
    }
}

fn update(app: &mut App, input: Input) {
    let (page, is_typing) = (
        app.console.height.saturating_sub(1).max(1) as isize,
        app.runner.is_running(),
    );
    let text = &mut app.console.text;
    match input {
        Input::Pointer(Pointer {
            gesture: Gesture::Scroll(rows),
            ..
        }) => text.scroll(rows),
        Input::Pointer(_) => {}
        Input::Key(key) => match key.code {
            KeyCode::Up => text.scroll(-1),
            KeyCode::Down => text.scroll(1),
            KeyCode::PageUp => text.scroll(-page),
            KeyCode::PageDown => text.scroll(page),
            KeyCode::Home if key.ctrl || !is_typing => text.scroll_to_start(),
            KeyCode::End if key.ctrl || !is_typing => text.scroll_to_end(),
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
    let (theme, console) = (canvas.theme, &mut app.console);
    let is_asked = app.runner.state() == Some(State::WaitingForInput);
    let has_prompt = is_asked || (app.runner.is_running() && !console.typed.text().is_empty());
    console.height = canvas.height().saturating_sub(has_prompt.into());
    let rows = console
        .text
        .visible(canvas.width().saturating_sub(2), console.height);
    if rows.is_empty() && app.runner.state().is_none() {
        canvas.print(
            1,
            0,
            "Ctrl+R runs the program, and F10 steps through it.",
            theme.dim,
        );
    }
    for (y, row) in rows.iter().enumerate() {
        row.iter().fold(1, |x, (voice, text)| {
            let style = match voice {
                Voice::Program => Style::new(),
                Voice::Input => theme.console_input,
                Voice::Notice => theme.console_notice,
                Voice::Error => theme.console_error,
            };
            canvas.print(x, y, text, style)
        });
    }
    if has_prompt {
        let x = canvas.print(1, rows.len(), PROMPT, theme.console_input);
        console
            .typed
            .draw(&mut canvas.span(x, rows.len(), usize::MAX));
    }
    if console.text.is_scrolled() {
        canvas.print_right(
            console.height.saturating_sub(1),
            " ↓ more ",
            theme.title_focused,
        );
    }
}
