//! The editor pane: its keys, its tabs, and the start screen while no text is open.

mod decorations;
mod pointer;
mod start;
mod text;

use crossterm::event::KeyCode;
use ratatui::layout::Size;

use self::pointer::Drag;
use self::start::StartScreen;
use super::pane::{Pane, PaneSpec, Tab};
use crate::editor::typing::{self, Pairing};
use crate::editor::{Document, Motion, View, editing, lines, motion};
use crate::ui::actions::{Action, Actions, EditorAction, PaneId};
use crate::ui::jobs::Jobs;
use crate::ui::model::Model;
use crate::ui::model::editor::{Buffer, Disk};
use crate::ui::model::layout::Dock;
use crate::ui::terminal::{Canvas, Input, Key};
use crate::ui::widgets::LineKey;

/// The commands on the text work from other panes too, and so are in the menus' own tables.
pub const PANE: PaneSpec =
    PaneSpec::new::<EditorPane>(PaneId::EDITOR, Dock::Centre, &(&[] as &[_]));

#[derive(Default)]
struct EditorPane {
    start: StartScreen,
    /// What the mouse button last went down on.
    drag: Option<Drag>,
}

/// What a key does in a text.
#[derive(Clone, Copy)]
enum TextKey {
    InLine(LineKey),
    /// By so many rows down.
    Rows {
        down: isize,
        extends: bool,
    },
    /// By so many pages down.
    Pages {
        down: isize,
        extends: bool,
    },
    NewLine,
    Indent,
    Outdent,
}

impl Pane for EditorPane {
    fn new(_: &Model, _: &Jobs) -> Self {
        Self::default()
    }

    fn takes_text(&self, model: &Model) -> bool {
        model
            .editor
            .buffer()
            .is_some_and(|buffer| !buffer.is_read_only())
    }

    fn tabs(&self, model: &Model) -> Vec<Tab> {
        let front = model.editor.buffer().map(Buffer::origin);
        let tab = |buffer: &Buffer| Tab {
            title: title_of(buffer, model),
            origin: buffer.origin().clone(),
            is_in_front: Some(buffer.origin()) == front,
        };
        model.editor.buffers().map(tab).collect()
    }

    fn update(&mut self, input: Input, model: &Model, out: &mut Actions) {
        const READ_ONLY: &str = "this text is read-only";
        if model.editor.buffer().is_none() {
            return self.start.update(input, model, out);
        }
        let is_writable = self.takes_text(model);
        let pairing = model.preferences.pairing;
        match input {
            Input::Pointer(pointer) => pointer::update(pointer, &mut self.drag, model, out),
            Input::Paste(pasted) if is_writable => {
                let pasted = pasted.to_owned();
                out.push(Action::edit(move |document, view| {
                    editing::paste(document, view, &pasted)
                }));
            }
            Input::Paste(_) => out.show_error(READ_ONLY),
            Input::Key(key) => match TextKey::of(key) {
                Some(meaning) if is_writable || !meaning.changes_text() => {
                    out.push(Action::edit(move |document, view| {
                        meaning.apply(document, view, pairing)
                    }))
                }
                _ if key.character().is_some() => out.show_error(READ_ONLY),
                _ => {}
            },
        }
    }

    fn fit(&mut self, size: Size, _: &Model, out: &mut Actions) {
        out.push(EditorAction::Fit(size));
    }

    fn draw(&mut self, model: &Model, canvas: &mut Canvas) {
        if model.editor.buffer().is_none() {
            return self.start.draw(model, canvas);
        }
        for split in model.editor.split_views() {
            text::draw_split(&split, &title_of(split.buffer, model), model, canvas);
        }
    }
}

impl TextKey {
    fn of(key: Key) -> Option<Self> {
        let extends = key.shift;
        Some(match key.code {
            KeyCode::Up => Self::Rows { down: -1, extends },
            KeyCode::Down => Self::Rows { down: 1, extends },
            KeyCode::PageUp => Self::Pages { down: -1, extends },
            KeyCode::PageDown => Self::Pages { down: 1, extends },
            KeyCode::Enter => Self::NewLine,
            KeyCode::Tab if key.shift => Self::Outdent,
            KeyCode::Tab => Self::Indent,
            _ => Self::InLine(LineKey::of(key)?),
        })
    }

    fn changes_text(self) -> bool {
        !matches!(
            self,
            Self::InLine(LineKey::Move { .. }) | Self::Rows { .. } | Self::Pages { .. }
        )
    }

    fn apply(self, document: &mut Document, view: &mut View, pairing: Pairing) {
        match self {
            Self::InLine(key) => key.apply(document, view, pairing),
            Self::Rows { down, extends } => {
                let motion = if down < 0 {
                    Motion::Up(down.unsigned_abs())
                } else {
                    Motion::Down(down.unsigned_abs())
                };
                motion::move_cursors(document, view, motion, extends);
            }
            Self::Pages { down, extends } => {
                let down = down * view.page() as isize;
                view.scroll(document, 0, down);
                Self::Rows { down, extends }.apply(document, view, pairing);
            }
            Self::NewLine => typing::new_line(document, view),
            Self::Indent => typing::tab(document, view),
            Self::Outdent => lines::outdent(document, view),
        }
    }
}

/// A file's name, with its folder if another tab has that name too, and with what is amiss.
fn title_of(buffer: &Buffer, model: &Model) -> String {
    let mut title = buffer.origin().title();
    let is_ambiguous = model
        .editor
        .buffers()
        .filter(|other| other.origin().title() == title)
        .count()
        > 1;
    if let Some(path) = buffer.path().filter(|_| is_ambiguous) {
        title = model.project.name_of(path);
    }
    if buffer.disk() == Disk::Missing {
        title += " (gone)";
    }
    if buffer.is_unsaved() {
        title += " ●";
    }
    title
}
