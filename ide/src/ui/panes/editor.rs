//! The editor pane's keys and mouse, and the commands that work on its text.

use crossterm::event::KeyCode;

use super::{Pane, PaneSpec, editor_view};
use crate::editor::{Document, Motion, Selection};
use crate::ui::app::App;
use crate::ui::input::{Gesture, Input, Key, Pointer};
use crate::ui::layout::Dock;
use crate::ui::overlays::Prompt;
use crate::ui::tabs::Tab;

pub const PANE: PaneSpec = PaneSpec {
    dock: Dock::Centre,
    small_dock: Dock::Centre,
    is_present: |_| true,
    takes_text: |app| app.tabs.active().is_some_and(|tab| !tab.is_read_only()),
    title: |_| "Editor".to_owned(),
    update,
    draw: editor_view::draw,
};

fn update(app: &mut App, input: Input) {
    let Some(tab) = app.tabs.active_mut() else {
        return super::start::update(app, input);
    };
    let is_writable = !tab.is_read_only();
    match input {
        Input::Pointer(pointer) => return point(app, pointer),
        Input::Paste(text) if is_writable => tab.document.paste(text),
        Input::Key(key) if press(tab, key) => {}
        Input::Key(key) if key.character().is_none() => return,
        _ => return app.complain("this text is read-only"),
    }
    tab.viewport.follow_cursor();
}

/// Tells whether the key meant something.
fn press(tab: &mut Tab, key: Key) -> bool {
    let (is_writable, page) = (!tab.is_read_only(), tab.viewport.page());
    let document = &mut tab.document;
    match key.code {
        KeyCode::Up => document.move_cursor(Motion::Up(1), key.shift),
        KeyCode::Down => document.move_cursor(Motion::Down(1), key.shift),
        KeyCode::PageUp => {
            tab.viewport.scroll(0, -(page as isize));
            document.move_cursor(Motion::Up(page), key.shift);
        }
        KeyCode::PageDown => {
            tab.viewport.scroll(0, page as isize);
            document.move_cursor(Motion::Down(page), key.shift);
        }
        KeyCode::Enter if is_writable => document.new_line(),
        KeyCode::Tab if is_writable && key.shift => document.outdent(),
        KeyCode::Tab if is_writable => document.indent(),
        _ => return edit_within_line(document, key, is_writable),
    }
    true
}

/// The keys that the editor shares with one-line fields. Tells whether `key` was one.
pub fn edit_within_line(document: &mut Document, key: Key, is_writable: bool) -> bool {
    let by_word = key.ctrl || key.alt;
    let motion = match key.code {
        KeyCode::Left | KeyCode::Backspace if by_word => Motion::WordLeft,
        KeyCode::Right | KeyCode::Delete if by_word => Motion::WordRight,
        KeyCode::Left | KeyCode::Backspace => Motion::Left,
        KeyCode::Right | KeyCode::Delete => Motion::Right,
        KeyCode::Home if key.ctrl => Motion::Start,
        KeyCode::End if key.ctrl => Motion::End,
        KeyCode::Home => Motion::LineStart,
        KeyCode::End => Motion::LineEnd,
        _ => {
            let typed = key.character().filter(|_| is_writable);
            return typed
                .inspect(|&character| document.type_character(character))
                .is_some();
        }
    };
    match key.code {
        KeyCode::Backspace | KeyCode::Delete if is_writable => document.delete(motion),
        KeyCode::Backspace | KeyCode::Delete => return false,
        _ => document.move_cursor(motion, key.shift),
    }
    true
}

fn point(app: &mut App, pointer: Pointer) {
    let Some(Tab {
        document, viewport, ..
    }) = app.tabs.active_mut()
    else {
        return;
    };
    let (line, column) = viewport.place_of(pointer);
    let offset = document.text().offset_at(line, column);
    if pointer.is_click() {
        viewport.is_selecting = !viewport.is_in_gutter(pointer);
    }
    match pointer.gesture {
        Gesture::Scroll(rows) => viewport.scroll(0, rows),
        Gesture::ScrollSideways(columns) => viewport.scroll(columns, 0),
        Gesture::Drag if !viewport.is_selecting => {}
        gesture if !viewport.is_selecting => match app.site_on(line) {
            Some(site) if gesture == Gesture::ShiftClick => app.edit_breakpoint(&site),
            Some(site) => app.toggle_breakpoint(&site),
            None => {}
        },
        Gesture::Click(1) => document.select(Selection::at(offset)),
        Gesture::Click(2) => document.select_word(offset),
        Gesture::Click(_) => document.select_line(line),
        Gesture::ShiftClick | Gesture::Drag => document.select(Selection {
            cursor: offset,
            ..document.selection()
        }),
    }
}

impl App {
    /// Does something to the active tab's document, and scrolls to the cursor.
    pub fn with_document(&mut self, action: impl FnOnce(&mut Document)) {
        if let Some(tab) = self.tabs.active_mut() {
            action(&mut tab.document);
            tab.viewport.follow_cursor();
        }
    }

    /// The active tab's selection, unless it is empty.
    pub fn selected_text(&self) -> Option<String> {
        let document = &self.tabs.active()?.document;
        Some(
            document
                .text()
                .slice(document.selection().range())
                .into_owned(),
        )
        .filter(|text| !text.is_empty())
    }

    /// Copies the selection or, without one, the cursor's line.
    pub fn copy(&mut self) {
        let Some(Tab { document, .. }) = self.tabs.active() else {
            return;
        };
        let (text, line) = (document.text(), document.cursor_line());
        let selection = document.selection();
        let range = if selection.is_empty() {
            text.line_start(line)..text.line_start(line + 1)
        } else {
            selection.range()
        };
        if !range.is_empty() {
            self.clipboard.copy(text.slice(range).into_owned());
        }
    }

    pub fn cut(&mut self) {
        self.copy();
        self.with_document(|document| {
            if document.selection().is_empty() {
                document.select_line(document.cursor_line());
            }
            document.paste("");
        });
    }

    pub fn ask_for_line(&mut self) {
        let Some(tab) = self.tabs.active() else {
            return;
        };
        let title = format!("Go to line (1 to {})", tab.document.text().line_count());
        self.show(Prompt::new(title, "", |app, answer| {
            let (line, column) = answer.split_once(':').unwrap_or((answer, "1"));
            let number = |text: &str| match text.trim().parse::<usize>() {
                Ok(number) => Ok(number.saturating_sub(1)),
                Err(_) => Err("type a line number, or line:column"),
            };
            let (line, column) = (number(line)?, number(column)?);
            app.go_to(line, column);
            Ok(())
        }));
    }

    /// Puts the cursor on a line of the active tab, after so many characters, and focuses it.
    pub fn go_to(&mut self, line: usize, characters: usize) {
        self.with_document(|document| {
            let text = document.text();
            let line = line.min(text.line_count() - 1);
            let skipped: usize = text
                .line(line)
                .chars()
                .take(characters)
                .map(char::len_utf8)
                .sum();
            document.select(Selection::at(text.line_start(line) + skipped));
        });
        self.layout.focus(Pane::Editor);
    }
}
